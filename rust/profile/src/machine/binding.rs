//! Arguments, and how they are shared out among parameters.

use rtr_ir::code::{self, BlockArgument, Item, Parameters};

use super::blocks::Block;
use super::findings::{Failures, Fault, fault};
use super::state::Slot;
use super::{Code, Machine};
use crate::names::{ClassId, MethodId, Symbol, Type};
use crate::types::Atom;

#[derive(Clone, Default, PartialEq)]
pub struct Arguments {
    pub positional: Vec<Type>,
    /// Any number of further arguments, of this type.
    pub splat: Option<Type>,
    /// A record, or a Hash whose keys are not known.
    pub keywords: Option<Type>,
    pub block: Block,
}

impl Arguments {
    pub fn of(positional: &[Type]) -> Arguments {
        Arguments { positional: positional.to_vec(), ..Arguments::default() }
    }

    pub fn unknown() -> Arguments {
        Arguments { splat: Some(Type::UNTYPED), ..Arguments::default() }
    }

    pub fn first(&self) -> Type {
        self.positional.first().copied().or(self.splat).unwrap_or(Type::NIL)
    }

    pub fn after_first(&self) -> Arguments {
        Arguments { positional: self.positional.iter().skip(1).copied().collect(), ..*self }
    }
}

pub fn wrong_count<T>(given: usize, least: usize, most: Option<usize>) -> Result<T, Fault> {
    let expected = match most {
        Some(most) if most == least => least.to_string(),
        Some(most) => format!("{least}..{most}"),
        None => format!("{least}+"),
    };
    fault(Failures::ARGUMENT, format!("wrong number of arguments (given {given}, expected {expected})"))
}

impl<'a> Machine<'a> {
    pub(super) fn arguments(&mut self, written: &'a code::Arguments) -> Arguments {
        let mut given = self.items(&written.positional);
        if !written.keywords.is_empty() {
            let keywords = self.entries(&written.keywords);
            given.keywords = (keywords != self.types.record(&[])).then_some(keywords);
        }
        given.block = match &written.block {
            None => Block::None,
            Some(BlockArgument::Literal(body)) => Block::Literal(self.closure(body)),
            Some(BlockArgument::Value(value)) if let Some(method) = self.method_as_block(value) => method,
            Some(BlockArgument::Value(value)) => match self.eval(value) {
                Type::NIL => Block::None,
                ty => Block::Value(ty),
            },
        };
        given
    }

    pub(super) fn items(&mut self, items: &'a [Item]) -> Arguments {
        let mut all = Arguments::default();
        for item in items {
            let (known, more) = match item {
                Item::One(node) => (vec![self.eval(node)], None),
                Item::Splat(node) => {
                    let list = self.eval(node);
                    let list = self.converted(node, list, "to_a");
                    let spread = self.spread(list, &[]);
                    (spread.positional, spread.splat)
                }
            };
            if all.splat.is_none() {
                all.positional.extend(known);
                all.splat = more;
            } else {
                let later: Vec<_> = known.into_iter().chain(more).chain(all.splat).collect();
                let later = self.types.union(&later);
                all.splat = Some(self.types.loosen_union(later));
            }
        }
        all
    }

    /// One type for each parameter but the block.
    pub(super) fn bind_method(&mut self, method: MethodId, given: &Arguments) -> Result<Vec<Type>, Fault> {
        let count = given.positional.len() + usize::from(given.keywords.is_some());
        let expect = |wanted| match given.splat {
            None if count != wanted => wrong_count(count, wanted, Some(wanted)),
            _ => Ok(given.positional.iter().copied().chain(given.keywords).chain(given.splat).take(wanted).collect()),
        };
        match self.methods[method].code {
            Code::Body(body) | Code::Block(body) => {
                self.check_count(&body.parameters, given)?;
                self.check_keywords(&body.parameters, given)?;
                Ok(self.bind(&body.parameters, given))
            }
            Code::Reader(_) => expect(0),
            Code::Writer(_) => expect(1),
            Code::Members(fields) if given.positional.len() > fields.len() => wrong_count(count, 0, Some(fields.len())),
            Code::Members(fields) => Ok(self.bind_members(fields, given)),
            Code::Delegate(_) | Code::Unknown => Ok(Vec::new()),
        }
    }

    fn bind_members(&mut self, fields: &[Symbol], given: &Arguments) -> Vec<Type> {
        let member = |(index, &field): (usize, &Symbol)| match given.keywords {
            Some(keywords) if given.positional.is_empty() => {
                let name = self.symbol(&self.text(field)[1..]);
                self.keyword(keywords, name)
            }
            keywords => given.positional.get(index).copied().or(given.splat).or(keywords).unwrap_or(Type::ABSENT),
        };
        fields.iter().enumerate().map(member).collect()
    }

    pub(super) fn unknown_parameters(&mut self, method: MethodId) -> Vec<Type> {
        let keywords = self.body_of(method).filter(|body| takes_keywords(&body.parameters));
        let keywords = keywords.map(|_| self.types.hash(Type::SYMBOL, Type::UNTYPED));
        self.bind_method(method, &Arguments { keywords, ..Arguments::unknown() }).unwrap_or_default()
    }

    pub(super) fn check_count(&mut self, parameters: &Parameters, given: &Arguments) -> Result<(), Fault> {
        let least = parameters.required.len() + parameters.trailing.len();
        let most = parameters.rest.is_none().then_some(least + parameters.optional.len());
        let count = given.positional.len();
        let as_hash = given.keywords.filter(|_| !takes_keywords(parameters));
        // A `**hash` that is empty passes nothing.
        let surely = count + usize::from(as_hash.is_some_and(|hash| self.as_record(hash).is_some()));
        let at_most = count + usize::from(as_hash.is_some());
        // A tuple that was spread may have ended in keywords.
        let slack = usize::from(takes_keywords(parameters) && given.keywords.is_none() && self.ends_in_hash(given));
        if given.splat.is_none() && at_most < least || most.is_some_and(|most| surely > most + slack) {
            return wrong_count(surely, least, most);
        }
        Ok(())
    }

    fn ends_in_hash(&mut self, given: &Arguments) -> bool {
        let is_forwarding =
            self.frame.method.and_then(|it| self.body_of(it)).is_some_and(|it| it.parameters.rest.is_some());
        is_forwarding && given.positional.last().is_some_and(|&last| self.as_record(last).is_some())
    }

    fn check_keywords(&mut self, parameters: &Parameters, given: &Arguments) -> Result<(), Fault> {
        let fields = match given.keywords {
            _ if parameters.keywords.is_empty() => return Ok(()),
            None if given.splat.is_some() || self.ends_in_hash(given) => return Ok(()),
            None => Vec::new(),
            Some(keywords) => match self.as_record(keywords) {
                Some(fields) => fields,
                None => return Ok(()),
            },
        };
        let names: Vec<_> = fields.iter().map(|field| self.text(field.0)).collect();
        let mut required = parameters.keywords.iter().filter(|(_, default)| default.is_none());
        if let Some((name, _)) = required.find(|(name, _)| !names.contains(&&**name)) {
            return fault(Failures::ARGUMENT, format!("missing keyword :{name}"));
        }
        match names.iter().find(|name| !parameters.keywords.iter().any(|(known, _)| **known == ***name)) {
            Some(name) if parameters.keyword_rest.is_none() => {
                fault(Failures::ARGUMENT, format!("unknown keyword :{name}"))
            }
            _ => Ok(()),
        }
    }

    /// Shares out whatever is given, as a block does. What is missing is nil.
    pub(super) fn bind(&mut self, parameters: &Parameters, given: &Arguments) -> Vec<Type> {
        let mut values = given.positional.clone();
        values.extend(given.keywords.filter(|_| !takes_keywords(parameters)));
        let (leading, trailing) = (parameters.required.len(), parameters.trailing.len());
        let filler = given.splat.unwrap_or(Type::LOOSE_NIL);
        let needed = if given.splat.is_some() { leading } else { leading + trailing };
        values.resize(values.len().max(needed), filler);
        let last = match given.splat {
            Some(splat) => vec![splat; trailing],
            None => values.split_off(values.len() - trailing),
        };
        let mut middle = values.split_off(leading).into_iter();
        let omitted = self.types.join(Type::ABSENT, given.splat.unwrap_or(Type::EMPTY));
        values.extend(parameters.optional.iter().map(|_| middle.next().unwrap_or(omitted)));
        if parameters.rest.is_some() {
            values.push(self.gather(&Arguments {
                positional: middle.collect(),
                splat: given.splat,
                ..Arguments::default()
            }));
        }
        values.extend(last);
        self.bind_keywords(parameters, given, &mut values);
        values
    }

    fn bind_keywords(&mut self, parameters: &Parameters, given: &Arguments, values: &mut Vec<Type>) {
        if !takes_keywords(parameters) {
            return;
        }
        let keywords = given.keywords.unwrap_or_else(|| self.types.record(&[]));
        let names: Vec<_> = parameters.keywords.iter().map(|(name, _)| self.symbol(name)).collect();
        for (&name, (_, default)) in names.iter().zip(&parameters.keywords) {
            let value = self.keyword(keywords, name);
            values.push(if default.is_some() { value } else { self.types.without(value, Atom::Absent) });
        }
        if parameters.keyword_rest.is_some() {
            values.push(match self.as_record(keywords) {
                Some(mut fields) => {
                    fields.retain(|field| !names.contains(&field.0));
                    self.types.record(&fields)
                }
                None => keywords,
            });
        }
    }

    fn keyword(&mut self, keywords: Type, name: Symbol) -> Type {
        match self.as_record(keywords) {
            Some(fields) => fields.iter().find(|field| field.0 == name).map_or(Type::ABSENT, |field| field.1),
            None => {
                let value = self.argument_of(keywords, ClassId::HASH, 1);
                let value = if self.types.atoms(value).len() == 1 { value } else { Type::UNTYPED };
                self.types.union(&[value, Type::ABSENT, Type::LOOSE])
            }
        }
    }

    /// Sets the locals, evaluating defaults, and gives their types.
    pub(super) fn assign_parameters(&mut self, parameters: &'a Parameters, values: &[Type], block: Type) -> Vec<Type> {
        let plain = |name| (name, None);
        let all = (parameters.required.iter().map(plain))
            .chain(parameters.optional.iter().map(|(name, default)| (name, Some(default))))
            .chain(parameters.rest.iter().chain(&parameters.trailing).map(plain))
            .chain(parameters.keywords.iter().map(|(name, default)| (name, default.as_ref())))
            .chain(parameters.keyword_rest.iter().map(plain));
        let mut bound = Vec::with_capacity(values.len());
        for ((name, default), &given) in all.zip(values) {
            let mut value = self.types.without(given, Atom::Absent);
            if let Some(default) = default.filter(|_| value != given) {
                let default = self.perhaps(|this| this.eval(default));
                value = self.types.join(value, default);
            }
            let slot = Slot::Local(self.frame.level, self.symbol(name));
            self.frame.state.set(slot, value);
            bound.push(value);
        }
        if let Some(name) = &parameters.block {
            let slot = Slot::Local(self.frame.level, self.symbol(name));
            self.frame.state.set(slot, block);
        }
        bound
    }
}

fn takes_keywords(parameters: &Parameters) -> bool {
    !parameters.keywords.is_empty() || parameters.keyword_rest.is_some()
}
