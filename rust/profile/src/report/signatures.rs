//! A method's contexts as overloads. Two are merged only where that loses nothing, until there are too many.

use rtr_types::{self as written, Block, Function, MethodType, Name, Parameter, ParameterKind, is_identifier};

use super::Reporter;
use crate::machine::show::{Notation, Style, union};
use crate::machine::{Code, Machine};
use crate::names::{ClassId, ContextId, MethodId, Type};
use crate::program::Scoped;
use crate::types::Atom;

const MAX_OVERLOADS: usize = 6;

/// The members of a union. With none, it is unknown.
type Members = Vec<written::Type>;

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
    pub(super) fn overloads(&mut self, method: MethodId, style: Style) -> Vec<MethodType> {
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
        let layout = layout(self.machine, method);
        let is_initialize = self.machine.text(self.machine.methods[method].name) == "initialize";
        let types: Vec<_> = all.into_iter().map(|it| method_type(it, &layout, is_initialize, style)).collect();
        if types.is_empty() { vec![MethodType::untyped()] } else { types }
    }
}

/// The kind of each parameter, with its name if it is a keyword.
fn layout(machine: &Machine<'_>, method: MethodId) -> Vec<(ParameterKind, Option<Name>)> {
    use ParameterKind::{Keyword, KeywordRest, Optional, OptionalKeyword, Required, Rest};

    let repeated = |kind, count| std::iter::repeat_n((kind, None), count);
    match machine.methods[method].code {
        Code::Body(body) | Code::Block(body) => {
            let it = &body.parameters;
            let keywords = (it.keywords.iter())
                .map(|(name, default)| (if default.is_some() { OptionalKeyword } else { Keyword }, Some(name.clone())));
            (repeated(Required, it.required.len()).chain(repeated(Optional, it.optional.len())))
                .chain(repeated(Rest, it.rest.iter().len()).chain(repeated(Required, it.trailing.len())))
                .chain(keywords.chain(repeated(KeywordRest, it.keyword_rest.iter().len())))
                .collect()
        }
        Code::Writer(_) => repeated(Required, 1).collect(),
        Code::Members(fields) => repeated(Optional, fields.len()).collect(),
        Code::Delegate(_) | Code::Unknown => repeated(Rest, 1).collect(),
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
    let layout = layout(machine, method);
    let parameter = |(index, (kind, _)): (usize, (ParameterKind, _))| {
        let ty = bound.get(index).copied().unwrap_or(Type::EMPTY);
        let ty = match kind {
            ParameterKind::Rest => machine.argument_of(ty, ClassId::ARRAY, 0),
            ParameterKind::KeywordRest => machine.argument_of(ty, ClassId::HASH, 1),
            _ => ty,
        };
        machine.members(ty, style)
    };
    let parameters = layout.into_iter().enumerate().map(parameter).collect();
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

fn method_type(
    overload: Overload,
    layout: &[(ParameterKind, Option<Name>)],
    is_initialize: bool,
    style: Style,
) -> MethodType {
    let parameters = (layout.iter().cloned().zip(overload.parameters))
        .filter(|((_, name), _)| name.as_deref().is_none_or(is_identifier))
        .map(|((kind, name), members)| Parameter { kind, name, ty: union(members) });
    let block = overload.block.map(|mut parts| {
        let result = union(parts.pop().unwrap_or_default());
        Block {
            function: Function::new(parts.into_iter().map(union).collect(), result),
            is_required: !overload.lacks_block,
        }
    });
    let result = match (is_initialize, overload.never_returns) {
        (true, _) => style.pick(written::Type::Void, written::Type::Receiver),
        (_, true) => written::Type::Bottom,
        _ => union(overload.result),
    };
    MethodType::new(Function::of(parameters, result), block)
}
