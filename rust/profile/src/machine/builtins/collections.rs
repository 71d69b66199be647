//! Tuples and records, and the methods of collections whose results depend on the elements in ways RBS cannot say.

use rtr_ir::code::Kind;

use crate::machine::blocks::Block;
use crate::machine::calls::Site;
use crate::machine::control::MAX_ROUNDS;
use crate::machine::expressions::integer_literal;
use crate::machine::findings::Failures;
use crate::machine::{Arguments, Machine};
use crate::names::{ClassId, Type};
use crate::program::classes::Found;
use crate::types::{Atom, parts};

/// How far `flatten` looks.
const MAX_NESTING: usize = 4;

impl<'a> Machine<'a> {
    pub(super) fn collection_method(
        &mut self,
        site: Site<'a>,
        receiver: Atom,
        found: Found<'a>,
        given: &Arguments,
    ) -> Option<Type> {
        if given.splat.is_some() {
            return None;
        }
        match found.owner {
            ClassId::ARRAY => {
                self.tuple_method(site, receiver, given).or_else(|| self.list_method(site, receiver, given))
            }
            ClassId::ENUMERABLE => self.list_method(site, receiver, given),
            ClassId::HASH => self.hash_method(site, receiver, given),
            _ => self.map_with_index(site, receiver, given),
        }
    }

    /// `list.map.with_index { ... }`. The Enumerator's type does not say that it collects the block's results.
    fn map_with_index(&mut self, site: Site<'a>, receiver: Atom, given: &Arguments) -> Option<Type> {
        let Kind::Call(source) = &site.receiver()?.kind else { return None };
        let is_indexed = matches!(self.text(site.name), "with_index" | "each_with_index") && given.block != Block::None;
        if !is_indexed || !matches!(&*source.name, "map" | "collect") || source.arguments.block.is_some() {
            return None;
        }
        let element = self.view(receiver, ClassId::ENUMERABLE)[0];
        let result = self.call_block(site.node, given.block, &Arguments::of(&[element, Type::INTEGER]));
        Some(self.types.array(result))
    }

    fn tuple_method(&mut self, site: Site<'a>, receiver: Atom, given: &Arguments) -> Option<Type> {
        let Atom::Tuple(items) = receiver else { return None };
        let items = self.types.list(items);
        let index = match (self.text(site.name), given.positional.len()) {
            ("[]" | "at" | "fetch", 1) => integer_literal(site.written(given, 0)?)?,
            ("first", 0) => 0,
            ("last", 0) => -1,
            ("min" | "max", 0) if given.block == Block::None && !items.is_empty() => {
                let any = self.types.union(items);
                return Some(self.types.loosen_union(any));
            }
            _ => return None,
        };
        let index = usize::try_from(if index < 0 { index + items.len() as i64 } else { index }).ok();
        Some(index.and_then(|index| items.get(index).copied()).unwrap_or(Type::LOOSE_NIL))
    }

    fn list_method(&mut self, site: Site<'a>, receiver: Atom, given: &Arguments) -> Option<Type> {
        let (name, count, has_block) = (self.text(site.name), given.positional.len(), given.block != Block::None);
        let is_ordering = matches!(name, "sort" | "sort!" | "min" | "max" | "minmax") && !has_block;
        if !is_ordering && !matches!(name, "compact" | "flatten" | "to_h" | "sum" | "inject" | "reduce" | "grep") {
            return None;
        }
        let element =
            self.yielded_by_each(site.node, receiver).unwrap_or_else(|| self.view(receiver, ClassId::ENUMERABLE)[0]);
        let element = match (name, count, has_block) {
            _ if is_ordering => {
                self.types.atoms(element).iter().for_each(|&atom| self.compare(site.node, atom, element));
                return None;
            }
            ("compact", 0, _) => self.types.without(element, Atom::Nil),
            ("flatten", 0, _) => self.leaves(element, MAX_NESTING),
            ("grep", 1, false) => match self.types.only(given.first())? {
                Atom::Class(class) => self.instance_of(class),
                _ => self.types.without(element, Atom::Nil),
            },
            ("to_h", 0, false) => {
                let pair = self.spread(element, &[]);
                let part = |index: usize| pair.positional.get(index).copied().or(pair.splat).unwrap_or(Type::UNTYPED);
                return Some(self.types.hash(part(0), part(1)));
            }
            ("sum", 0 | 1, _) => {
                let term = if has_block {
                    self.call_block(site.node, given.block, &Arguments::of(&[element]))
                } else {
                    element
                };
                let (start, plus) = (given.positional.first().copied().unwrap_or(Type::INTEGER), self.symbol("+"));
                let operator = Block::Value(self.types.one(Atom::Symbol(plus)));
                let total = self.excusing(Failures::ALL, |this| this.fold(site, start, term, operator));
                return Some(self.types.loosen_union(total));
            }
            ("inject" | "reduce", 0, true) => return Some(self.fold(site, element, element, given.block)),
            ("inject" | "reduce", 1, true) => return Some(self.fold(site, given.first(), element, given.block)),
            ("inject" | "reduce", 1 | 2, false) => {
                let start = if count == 2 { given.first() } else { element };
                return Some(self.fold(site, start, element, Block::Value(given.positional[count - 1])));
            }
            _ => return None,
        };
        Some(self.types.array(element))
    }

    fn fold(&mut self, site: Site<'a>, start: Type, element: Type, step: Block) -> Type {
        let (mut total, mark) = (start, self.frame.trace.mark());
        for _ in 0..MAX_ROUNDS {
            self.frame.trace.rewind(mark);
            let next = self.call_block(site.node, step, &Arguments::of(&[total, element]));
            let either = self.types.join(total, next);
            let either = self.types.loosen_union(either);
            if std::mem::replace(&mut total, either) == either {
                break;
            }
        }
        total
    }

    fn leaves(&mut self, element: Type, depth: usize) -> Type {
        let mut all = Type::EMPTY;
        for &atom in self.types.atoms(element) {
            let leaf = match self.program.class_of(atom) {
                Some(ClassId::ARRAY) if depth == 0 => Type::UNTYPED,
                Some(ClassId::ARRAY) => {
                    let inner = self.view(atom, ClassId::ARRAY)[0];
                    self.leaves(inner, depth - 1)
                }
                _ => self.types.one(atom),
            };
            all = self.types.join(all, leaf);
        }
        all
    }

    fn hash_method(&mut self, site: Site<'a>, receiver: Atom, given: &Arguments) -> Option<Type> {
        let key = given.first();
        match (self.text(site.name), given.positional.len(), receiver) {
            ("[]" | "fetch" | "dig", 1, _)
                if self.record_field(receiver, key).is_some() && given.block == Block::None =>
            {
                // Someone who shares the Hash may have changed it.
                let value = self.record_field(receiver, key)?;
                Some(if self.types.atoms(value).iter().any(|&atom| atom <= Atom::False) {
                    self.types.loosen(value)
                } else {
                    value
                })
            }
            ("[]" | "delete", 1, Atom::Record(..)) if matches!(self.types.only(key), Some(Atom::Symbol(_))) => {
                self.record_field(receiver, key).is_none().then_some(Type::LOOSE_NIL)
            }
            // Nothing can have checked that a Hash which is written on the spot has the key.
            ("[]", 1, _)
                if key == Type::STRING && site.receiver().is_some_and(|it| matches!(it.kind, Kind::Hash(_))) =>
            {
                let value = self.view(receiver, ClassId::HASH)[1];
                let is_literal = site.string(given, 0).is_some();
                Some(self.types.join(value, if is_literal { Type::LOOSE_NIL } else { Type::NIL }))
            }
            ("dig", 2.., _) => {
                let inner = self.hash_method(site, receiver, &Arguments::of(&[key]))?;
                let rest = given.after_first();
                let outcomes: Vec<_> =
                    self.types.atoms(inner).iter().map(|&atom| self.dig(site, atom, &rest)).collect();
                let either = self.types.union(&outcomes);
                Some(self.types.loosen_union(either))
            }
            ("[]" | "dig", 1, _) => {
                // A default's block may store the key.
                if self.has_default(receiver) {
                    self.insert(receiver, &[key]);
                }
                let value = self.view(receiver, ClassId::HASH)[1];
                Some(self.types.join(value, if self.has_default(receiver) { Type::LOOSE } else { Type::LOOSE_NIL }))
            }
            ("merge", _, Atom::Record(keys, values)) if given.block == Block::None => {
                let mut fields = self.types.fields(keys, values);
                for &other in given.positional.iter().chain(&given.keywords) {
                    fields.extend(self.as_record(other)?);
                }
                Some(self.types.record(&fields))
            }
            ("[]=" | "store", 2, Atom::Record(keys, values)) => {
                let Atom::Symbol(name) = self.types.only(key)? else { return None };
                let record =
                    self.types.record(&[self.types.fields(keys, values), vec![(name, given.positional[1])]].concat());
                self.retype(site.receiver()?, receiver, record);
                Some(given.positional[1])
            }
            _ => None,
        }
    }

    fn dig(&mut self, site: Site<'a>, within: Atom, keys: &Arguments) -> Type {
        match self.program.class_of(within) {
            Some(ClassId::NIL) => Type::LOOSE_NIL,
            Some(ClassId::HASH) => self.hash_method(site, within, keys).unwrap_or(Type::UNTYPED),
            _ => Type::UNTYPED,
        }
    }

    pub(super) fn new_hash(&mut self, site: Site<'a>, given: &Arguments) -> Type {
        let ty = self.empty_collection(site.node, ClassId::HASH);
        let Some(hash) = self.types.only(ty) else { return ty };
        let default = match given.block {
            Block::None if given.positional.is_empty() => return ty,
            Block::None => given.first(),
            block => {
                let key = self.view(hash, ClassId::HASH)[0];
                self.call_block(site.node, block, &Arguments::of(&[ty, key]))
            }
        };
        if let Some(Atom::Contents(cell)) = self.types.list(parts(hash)).last().and_then(|&it| self.types.only(it)) {
            self.defaulted.insert(cell);
        }
        self.insert(hash, &[Type::EMPTY, default])
    }
}
