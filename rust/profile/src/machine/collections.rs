//! Arrays and hashes: making them, reading their elements, and changing them.

use rtr_ir::code::{Entry, Node};

use super::{Arguments, Machine, Subject};
use crate::names::{ClassId, ContextId, Symbol, Type, address};
use crate::types::{Atom, parts};

/// In this many contexts of a method, a literal has contents of its own.
const SEPARATE_CONTENTS: usize = 6;

impl<'a> Machine<'a> {
    /// A collection that is filled later. All who hold it share its contents.
    pub(super) fn empty_collection(&mut self, site: &'a Node, class: ClassId) -> Type {
        let context = Some(self.frame.context).filter(|&id| id != ContextId::NO_CONTEXT).filter(|id| {
            let Subject::Method(method) = self.contexts[*id].subject else { return true };
            self.methods[method].contexts.iter().take(SEPARATE_CONTENTS).any(|other| other == id)
        });
        let count = self.program.classes[class].parameters.len();
        let argument = |index| {
            let key = (address(site), context, index);
            let cell = self.memo.contents.get(&key).copied().unwrap_or_else(|| self.new_cell());
            self.memo.contents.insert(key, cell);
            self.types.one(Atom::Contents(cell))
        };
        let arguments: Vec<_> = (0..count).map(argument).collect();
        self.types.instance(class, &arguments)
    }

    /// What a type argument stands for now.
    pub fn contents(&mut self, argument: Type) -> Type {
        let mut all = self.types.filter(argument, |atom| !matches!(atom, Atom::Contents(_)));
        for atom in self.types.atoms(argument) {
            if let Atom::Contents(cell) = *atom {
                let held = self.read(cell);
                all = self.types.union(&[all, held, Type::LOOSE]);
            }
        }
        all
    }

    /// Puts values into a collection, and gives its type afterwards.
    pub(super) fn insert(&mut self, collection: Atom, added: &[Type]) -> Type {
        let Atom::Instance(class, arguments) = self.types.widen(collection) else { return self.types.one(collection) };
        let mut arguments = self.types.list(arguments).to_vec();
        for (argument, &value) in arguments.iter_mut().zip(added) {
            let value = self.stored(value);
            let mut is_shared = false;
            for atom in self.types.atoms(*argument) {
                if let Atom::Contents(cell) = *atom {
                    self.write(cell, value);
                    is_shared = true;
                }
            }
            *argument = if is_shared { *argument } else { self.types.join(*argument, value) };
        }
        self.types.instance(class, &arguments)
    }

    pub(super) fn gather(&mut self, items: &Arguments) -> Type {
        let Some(splat) = items.splat else { return self.types.tuple(&items.positional) };
        let known = self.types.union(&items.positional);
        let element = self.types.join(known, splat);
        self.types.array(element)
    }

    /// The elements of `*list`, where nil stands for `for_nil`.
    pub(super) fn spread(&mut self, list: Type, for_nil: &[Type]) -> Arguments {
        let mut element = Type::EMPTY;
        let list = if self.types.atoms(list).len() > 1 { self.types.without(list, Atom::Nil) } else { list };
        let is_alone = self.types.atoms(list).len() == 1;
        for &atom in self.types.atoms(list) {
            let more = match (atom, self.program.class_of(atom)) {
                (Atom::Tuple(items), _) if is_alone => {
                    let mark = if self.is_exact(list) { Type::EMPTY } else { Type::LOOSE };
                    let positional = self.types.list(items).iter().map(|&item| self.types.join(item, mark)).collect();
                    return Arguments { positional, ..Arguments::default() };
                }
                (Atom::Nil, _) if self.is_exact(list) => return Arguments::of(for_nil),
                (Atom::Nil, _) => Type::EMPTY,
                (_, Some(class)) if self.program.is_a(class, ClassId::ARRAY) => self.view(atom, ClassId::ARRAY)[0],
                (_, Some(class)) if for_nil.is_empty() && self.program.is_a(class, ClassId::ENUMERABLE) => {
                    self.view(atom, ClassId::ENUMERABLE)[0]
                }
                (_, Some(class)) if !self.may_convert(class, if for_nil.is_empty() { "to_a" } else { "to_ary" }) => {
                    if is_alone && self.is_exact(list) {
                        return Arguments::of(&[list]);
                    }
                    self.types.one(atom)
                }
                _ => Type::UNTYPED,
            };
            element = self.types.join(element, more);
        }
        Arguments { splat: Some(self.types.loosen(element)), ..Arguments::default() }
    }

    pub(super) fn may_convert(&mut self, class: ClassId, method: &str) -> bool {
        self.program.has_method(class, method) || self.program.is_open(class)
    }

    pub(super) fn entries(&mut self, entries: &'a [Entry]) -> Type {
        let (mut fields, mut is_record) = (Vec::new(), true);
        let (mut keys, mut values) = (Type::EMPTY, Type::EMPTY);
        for entry in entries {
            let (key, value) = match entry {
                Entry::Pair(key, value) => {
                    let (key, value) = (self.eval(key), self.eval(value));
                    match self.types.only(key) {
                        Some(Atom::Symbol(name)) => fields.push((name, value)),
                        _ => is_record = false,
                    }
                    (key, value)
                }
                Entry::Splat(hash) => {
                    let hash = self.eval(hash);
                    let more = self.as_record(hash);
                    is_record &= more.is_some();
                    fields.extend(more.into_iter().flatten());
                    (self.argument_of(hash, ClassId::HASH, 0), self.argument_of(hash, ClassId::HASH, 1))
                }
            };
            (keys, values) = (self.types.join(keys, key), self.types.join(values, value));
        }
        if is_record { self.types.record(&fields) } else { self.types.hash(keys, values) }
    }

    pub(super) fn as_record(&self, ty: Type) -> Option<Vec<(Symbol, Type)>> {
        if let Some(Atom::Record(keys, values)) = self.types.only(ty) {
            Some(self.types.fields(keys, values))
        } else {
            None
        }
    }

    /// One type argument of whatever in `ty` is a `class`.
    pub fn argument_of(&mut self, ty: Type, class: ClassId, index: usize) -> Type {
        let mut all = Type::EMPTY;
        for &atom in self.types.atoms(ty).iter().filter(|&&atom| atom != Atom::Nil) {
            let argument = self.view(atom, class)[index];
            all = self.types.join(all, argument);
        }
        all
    }

    /// The value for a Symbol, if the Hash is a record that has it.
    pub(super) fn record_field(&self, hash: Atom, key: Type) -> Option<Type> {
        let (Atom::Record(keys, values), Some(Atom::Symbol(key))) = (hash, self.types.only(key)) else { return None };
        Some(self.types.list(values)[self.types.keys(keys).iter().position(|&other| other == key)?])
    }

    pub(super) fn has_default(&self, hash: Atom) -> bool {
        let values = self.types.list(parts(hash)).last().map_or(&[][..], |&values| self.types.atoms(values));
        values.iter().any(|atom| matches!(atom, Atom::Contents(cell) if self.defaulted.contains(cell)))
    }
}
