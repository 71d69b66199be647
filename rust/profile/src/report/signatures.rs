//! A method's contexts as overloads. Two are merged only where that loses nothing, until there are too many.

use super::Reporter;
use crate::machine::show::{Notation, Style, is_label};
use crate::machine::{Code, Machine};
use crate::names::{ClassId, ContextId, MethodId, Type};
use crate::program::Scoped;
use crate::types::Atom;

const MAX_OVERLOADS: usize = 6;

/// The members of a union. With none, it is unknown.
type Members = Vec<String>;

#[derive(Clone, PartialEq)]
struct Overload {
    parameters: Vec<Members>,
    /// What the block is given, and last what it gives.
    block: Option<Vec<Members>>,
    lacks_block: bool,
    result: Members,
    never_returns: bool,
}

impl Overload {
    fn absorb(&mut self, other: Overload) {
        self.parameters.iter_mut().zip(other.parameters).for_each(|(mine, theirs)| unite(mine, theirs));
        unite(&mut self.result, other.result);
        match (&mut self.block, other.block) {
            (Some(mine), Some(theirs)) if mine.len() == theirs.len() => {
                mine.iter_mut().zip(theirs).for_each(|(mine, theirs)| unite(mine, theirs));
            }
            (mine @ None, theirs) => *mine = theirs,
            _ => {}
        }
        self.lacks_block |= other.lacks_block;
        self.never_returns &= other.never_returns;
    }

    fn can_absorb(&self, other: &Overload) -> bool {
        let pairs = || self.parameters.iter().zip(&other.parameters);
        let is_vaguer = pairs().all(|(mine, theirs)| theirs.is_empty() || theirs.iter().all(|it| mine.contains(it)));
        let has_same_result = same(&self.result, &other.result) && self.never_returns == other.never_returns;
        match pairs().filter(|(mine, theirs)| !same(mine, theirs)).count() {
            0 => self.block.is_some() == other.block.is_some() || has_same_result,
            _ if is_vaguer && other.parameters.iter().any(Vec::is_empty) => true,
            differences => has_same_result && (differences == 1 || is_vaguer),
        }
    }
}

fn same(left: &Members, right: &Members) -> bool {
    left.len() == right.len() && left.iter().all(|member| right.contains(member))
}

fn unite(members: &mut Members, more: Members) {
    for member in more {
        if !members.contains(&member) {
            members.push(member);
        }
    }
}

impl Reporter<'_, '_> {
    pub(super) fn overloads(&mut self, method: MethodId, style: Style) -> Vec<String> {
        let contexts = self.machine.methods[method].contexts.clone();
        let live = contexts.into_iter().filter(|&context| self.is_live[context]);
        let mut pending: Vec<_> = live.map(|context| overload(self.machine, method, context, style)).collect();
        // A call that only raises says nothing of what the method is for.
        if pending.iter().any(|it| !it.never_returns) {
            pending.retain(|it| !it.never_returns);
        }
        pending.reverse();
        let mut all: Vec<Overload> = Vec::new();
        while let Some(next) = pending.pop() {
            match all.iter().position(|it| it.can_absorb(&next) || next.can_absorb(it)) {
                Some(index) => {
                    let mut merged = all.remove(index);
                    merged.absorb(next);
                    pending.push(merged);
                }
                None => all.push(next),
            }
        }
        if all.len() > MAX_OVERLOADS {
            all.split_off(1).into_iter().for_each(|other| all[0].absorb(other));
        }
        // An annotation that declares no block admits one, so it must admit what comes of having one too.
        if style.notation == Notation::Annotation {
            let with_block: Members =
                all.iter().filter(|it| it.block.is_some()).flat_map(|it| it.result.clone()).collect();
            let known_without = all.iter_mut().filter(|it| it.block.is_none() && !it.result.is_empty());
            known_without.for_each(|it| unite(&mut it.result, with_block.clone()));
        }
        let prefixes = prefixes(self.machine, method);
        let is_initialize = self.machine.text(self.machine.methods[method].name) == "initialize";
        let texts: Vec<_> = all.into_iter().map(|it| spell(it, &prefixes, is_initialize, style)).collect();
        if texts.is_empty() { vec![format!("(*{0}) -> {0}", style.unknown())] } else { texts }
    }
}

/// What comes before each parameter's type.
fn prefixes(machine: &Machine<'_>, method: MethodId) -> Vec<Option<String>> {
    let repeated = |prefix: &str, count| std::iter::repeat_n(Some(prefix.to_owned()), count);
    match machine.methods[method].code {
        Code::Body(body) | Code::Block(body) => {
            let it = &body.parameters;
            let keywords = it.keywords.iter().map(|(name, default)| {
                is_label(name).then(|| format!("{}{name}: ", if default.is_some() { "?" } else { "" }))
            });
            (repeated("", it.required.len()).chain(repeated("?", it.optional.len())))
                .chain(repeated("*", it.rest.iter().len()).chain(repeated("", it.trailing.len())))
                .chain(keywords.chain(repeated("**", it.keyword_rest.iter().len())))
                .collect()
        }
        Code::Writer(_) => repeated("", 1).collect(),
        Code::Members(fields) => repeated("?", fields.len()).collect(),
        Code::Delegate(_) | Code::Unknown => repeated("*", 1).collect(),
        Code::Reader(_) => Vec::new(),
    }
}

fn overload(machine: &mut Machine<'_>, method: MethodId, id: ContextId, style: Style) -> Overload {
    let context = &machine.contexts[id];
    let (bound, block, never_returns) = (context.bound.clone(), context.block, context.never_returns);
    let (mut yielded, mut result) = (context.yielded.clone(), machine.peek(context.result));
    if let Some(Scoped(declared, scope)) = context.declared {
        let declared = machine.instantiate_alone(Scoped(&declared.function.result, scope), context.receiver);
        result = if declared == Type::UNTYPED { result } else { declared };
    }
    if let (None, Some(Atom::Proc(closure))) = (&yielded, machine.types.only(block)) {
        let closure = &machine.closures[closure];
        yielded = closure.calls.first().map(|call| (call.positional.clone(), machine.peek(closure.result)));
    }
    let prefixes = prefixes(machine, method);
    let parameter = |(index, prefix): (usize, Option<String>)| {
        let ty = bound.get(index).copied().unwrap_or(Type::EMPTY);
        let ty = match prefix.as_deref() {
            Some("*") => machine.argument_of(ty, ClassId::ARRAY, 0),
            Some("**") => machine.argument_of(ty, ClassId::HASH, 1),
            _ => ty,
        };
        machine.members(ty, style)
    };
    let parameters = prefixes.into_iter().enumerate().map(parameter).collect();
    let yielded = yielded.filter(|_| block != Type::NIL);
    let signature =
        yielded.map(|(given, result)| given.into_iter().chain([result]).map(|ty| machine.members(ty, style)).collect());
    let lacks_block = machine.types.has(block, Atom::Nil) && !must_yield(machine, method);
    Overload { parameters, block: signature, lacks_block, result: machine.members(result, style), never_returns }
}

/// Whether it yields without asking if it can.
fn must_yield(machine: &Machine<'_>, method: MethodId) -> bool {
    machine
        .body_of(method)
        .is_some_and(|body| body.parameters.block.is_none() && !body.span.text().contains("block_given?"))
}

fn spell(overload: Overload, prefixes: &[Option<String>], is_initialize: bool, style: Style) -> String {
    let parameter = |(prefix, members): (&Option<String>, Members)| {
        let (prefix, ty) = (prefix.as_ref()?, style.union(members, prefix.as_ref().is_some_and(|it| !it.is_empty())));
        // An annotation writes `key: ?A` for RBS's `?key: A`.
        Some(match prefix.strip_prefix('?').filter(|rest| !rest.is_empty()) {
            Some(keyword) => style.pick(format!("{prefix}{ty}"), format!("{keyword}?{ty}")),
            None => format!("{prefix}{ty}"),
        })
    };
    let parameters: Vec<_> = prefixes.iter().zip(overload.parameters).filter_map(parameter).collect();
    let block = overload.block.map(|mut parts| {
        let result = style.union(parts.pop().unwrap_or_default(), true);
        let given: Vec<_> = parts.into_iter().map(|members| style.union(members, false)).collect();
        format!(" {}{{ ({}) -> {result} }}", if overload.lacks_block { "?" } else { "" }, given.join(", "))
    });
    let result = match (is_initialize, overload.never_returns) {
        (true, _) => style.pick("void", "self").to_owned(),
        (_, true) => style.pick("bot", "%bot").to_owned(),
        _ => style.union(overload.result, true),
    };
    format!("({}){} -> {result}", parameters.join(", "), block.unwrap_or_default())
}
