//! Blocks and procs.
//!
//! A block's code always runs where it is written, with the locals that it finds there. Whoever calls it from
//! elsewhere leaves arguments in its closure and reads the closure's result, so no state is ever captured.

use std::mem::{replace, take};

use rtr_ir::code::{self, Body, CallStyle, Kind, Node};

use super::calls::Site;
use super::control::MAX_ROUNDS;
use super::findings::{Failures, Fault};
use super::state::Slot;
use super::{Arguments, Lexical, Machine};
use crate::names::{CellId, ClosureId, ContextId, Symbol, Type, address, push};
use crate::types::Atom;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Block {
    #[default]
    None,
    /// Written at this call.
    Literal(ClosureId),
    Value(Type),
    /// `&receiver.method(:name)`.
    Method(Type, Symbol),
}

pub struct Closure<'a> {
    /// `None` for one that RBS describes.
    pub body: Option<&'a Body>,
    /// One for each number of arguments.
    pub calls: Vec<Arguments>,
    pub result: CellId,
    /// What `instance_eval` makes `self`. The context that holds the block reads this cell, to be woken by it.
    pub(super) receivers: CellId,
    pub(super) is_lambda: bool,
    /// It was given to code that is out of sight.
    has_escaped: bool,
    /// What its callers rescue.
    excused: Failures,
    /// A core method ran it, at the call that it is written on.
    pub(super) has_run: bool,
    /// A method of the program took it, at that call.
    pub(super) is_passed: bool,
}

impl<'a> Machine<'a> {
    pub(super) fn closure(&mut self, body: &'a Body) -> ClosureId {
        self.closure_at(address(body), Some(self.frame.context), Some(body))
    }

    pub(super) fn closure_at(&mut self, site: usize, context: Option<ContextId>, body: Option<&'a Body>) -> ClosureId {
        self.memo.closures.get(&(site, context)).copied().unwrap_or_else(|| {
            let (result, receivers, excused) = (self.new_cell(), self.new_cell(), Failures::default());
            let [is_lambda, has_escaped, has_run, is_passed] = [false; 4];
            let closure = Closure {
                body,
                calls: Vec::new(),
                result,
                receivers,
                is_lambda,
                has_escaped,
                excused,
                has_run,
                is_passed,
            };
            let id = ClosureId(push(&mut self.closures, closure));
            self.memo.closures.insert((site, context), id);
            id
        })
    }

    pub(super) fn lambda(&mut self, body: &'a Body) -> Type {
        let id = self.closure(body);
        self.closures[id].is_lambda = true;
        self.run_closure(id);
        self.types.one(Atom::Proc(id))
    }

    /// The block as a value, for a callee that keeps or calls it.
    pub(super) fn pass(&mut self, block: Block) -> Type {
        match block {
            Block::None => Type::NIL,
            Block::Literal(id) => {
                self.closures[id].is_passed = true;
                self.types.one(Atom::Proc(id))
            }
            Block::Value(ty) if self.types.is_blank(ty) => Type::UNTYPED,
            Block::Value(ty) => ty,
            Block::Method(..) => Type::UNTYPED,
        }
    }

    pub(super) fn escape(&mut self, procs: Type) {
        for atom in self.types.atoms(procs) {
            if let Atom::Proc(id) = *atom
                && !replace(&mut self.closures[id].has_escaped, true)
            {
                self.wake(self.closures[id].receivers);
            }
        }
    }

    /// Hands the block to a callee of which nothing is known, and which may call it with anything.
    pub(super) fn escape_block(&mut self, given: &Arguments) -> Type {
        let block = self.pass(given.block);
        self.escape(block);
        Type::UNTYPED
    }

    pub(super) fn yield_to_block(&mut self, node: &'a Node, written: &'a code::Arguments) -> Type {
        let given = self.arguments(written);
        self.call_block(node, Block::Value(self.frame.block), &given)
    }

    pub(super) fn call_block(&mut self, node: &'a Node, block: Block, given: &Arguments) -> Type {
        let procs = match block {
            Block::None => return Type::EMPTY,
            Block::Literal(id) => return self.run_here(id, given, None),
            Block::Method(receiver, name) => return self.call_by_name(node, receiver, name, given),
            Block::Value(procs) => self.types.without(procs, Atom::Nil),
        };
        let mut result = Type::EMPTY;
        for &atom in self.types.atoms(procs) {
            let value = match atom {
                Atom::Proc(id) => self.call_closure(id, given),
                Atom::Symbol(name) => {
                    let site = Site { node, name, style: CallStyle::Public };
                    self.perhaps(|this| {
                        this.dispatch(site, given.first(), &Arguments { splat: None, ..given.after_first() })
                    })
                }
                _ => Type::UNTYPED,
            };
            result = self.types.join(result, value);
        }
        if procs == self.types.without(self.frame.block, Atom::Nil) {
            self.note_yield(given, result);
        }
        self.forget_fields();
        result
    }

    pub(super) fn note_yield(&mut self, given: &Arguments, result: Type) {
        let (mut all, old) = self.contexts[self.frame.context].yielded.take().unwrap_or((Vec::new(), Type::EMPTY));
        all.resize(all.len().max(given.positional.len()), Type::EMPTY);
        all.iter_mut().zip(&given.positional).for_each(|(old, &new)| *old = self.types.join(*old, new));
        self.contexts[self.frame.context].yielded = Some((all, self.types.join(old, result)));
    }

    pub(super) fn check_lambda(&mut self, id: ClosureId, given: &Arguments) -> Result<(), Fault> {
        let body = self.closures[id].body.filter(|_| self.closures[id].is_lambda);
        body.map_or(Ok(()), |body| self.check_count(&body.parameters, given))
    }

    pub(super) fn call_closure(&mut self, id: ClosureId, given: &Arguments) -> Type {
        self.escape_block(given);
        let closure = &mut self.closures[id];
        let shape = |call: &Arguments| (call.positional.len(), call.splat.is_some(), call.keywords.is_some());
        let known = closure.calls.iter().position(|call| shape(call) == shape(given));
        let old = known.map(|index| closure.calls.swap_remove(index));
        let mut new = Arguments { block: Block::None, ..given.clone() };
        if let Some(old) = &old {
            let values = new.positional.iter_mut().chain(&mut new.splat).chain(&mut new.keywords);
            for (value, &earlier) in values.zip(old.positional.iter().chain(&old.splat).chain(&old.keywords)) {
                let either = self.types.join(earlier, *value);
                *value = if either == earlier { either } else { self.types.loosen_union(either) };
            }
        }
        let has_changed = old.as_ref() != Some(&new) || !closure.excused.covers(self.frame.excused);
        closure.excused = closure.excused.with(self.frame.excused);
        closure.calls.push(new);
        let (receivers, result) = (closure.receivers, closure.result);
        if has_changed {
            self.wake(receivers);
        }
        let value = self.read(result);
        self.types.loosen_union(value)
    }

    /// Runs a block with whatever it has been called with so far, and says whether its result grew.
    pub(super) fn run_closure(&mut self, id: ClosureId) -> bool {
        let Some(body) = self.closures[id].body.filter(|_| !self.is_declaring) else { return false };
        let receivers = self.read(self.closures[id].receivers);
        let closure = &self.closures[id];
        let (mut calls, is_lambda, excused) = (closure.calls.clone(), closure.is_lambda, closure.excused);
        let mut lexical = self.frame.lexical;
        if closure.has_escaped || calls.is_empty() {
            let splat = Some(if closure.has_escaped { Type::UNTYPED } else { Type::EMPTY });
            calls.push(Arguments { splat, ..Arguments::default() });
            (lexical.doubts_receiver, lexical.definee) = (true, None);
        }
        if receivers != Type::EMPTY {
            lexical = self.evaluating_in(receivers);
        }
        // It may run later, when a local that is nil now has been set.
        let types = &mut self.types;
        let before = self.frame.state.clone();
        self.frame.state.retain(|slot, ty| {
            *ty = if types.has(*ty, Atom::Nil) || types.atoms(*ty).len() > 1 { types.loosen(*ty) } else { *ty };
            matches!(slot, Slot::Local(..))
        });
        self.frame.has_called = true;
        let value = self.excusing(excused, |this| this.run_block(body, &calls, lexical, is_lambda));
        self.frame.state.merge(&before, &mut self.types);
        self.write(self.closures[id].result, value)
    }

    pub(super) fn evaluating_in(&mut self, receivers: Type) -> Lexical<'a> {
        match self.types.only(receivers) {
            Some(Atom::Class(class)) => self.inside(class),
            _ => Lexical { receiver: self.types.loosen_union(receivers), definee: None, ..self.frame.lexical },
        }
    }

    /// For a core method, which calls the block before it returns.
    pub(super) fn run_here(&mut self, id: ClosureId, given: &Arguments, lexical: Option<Lexical<'a>>) -> Type {
        self.closures[id].has_run = true;
        let Some(body) = self.closures[id].body else { return Type::UNTYPED };
        self.run_block(body, std::slice::from_ref(given), lexical.unwrap_or(self.frame.lexical), false)
    }

    /// Leaves the state as it is after any number of runs.
    fn run_block(&mut self, body: &'a Body, calls: &[Arguments], lexical: Lexical<'a>, is_lambda: bool) -> Type {
        let mut values: Vec<Type> = Vec::new();
        for call in calls {
            let more = self.bind_block(body, call, is_lambda);
            values.resize(more.len(), Type::EMPTY);
            values.iter_mut().zip(more).for_each(|(value, more)| *value = self.types.join(*value, more));
        }
        if calls.len() > 1 {
            values.iter_mut().for_each(|value| *value = self.types.loosen(*value));
        }
        let (level, outer) = (self.frame.level, replace(&mut self.frame.lexical, lexical));
        let continued = take(&mut self.frame.continued);
        let exits = is_lambda.then(|| (take(&mut self.frame.returned), take(&mut self.frame.broken)));
        let (mut head, mut result, mark) = (self.frame.state.clone(), Type::EMPTY, self.frame.trace.mark());
        for _ in 0..MAX_ROUNDS {
            self.frame.trace.rewind(mark);
            self.frame.level = level + 1;
            if lexical.receiver != outer.receiver {
                self.frame.state.retain(|slot, _| matches!(slot, Slot::Local(..)));
            }
            self.assign_parameters(&body.parameters, &values, Type::UNTYPED);
            result = self.eval(&body.code);
            let mut ends = vec![take(&mut self.frame.continued)];
            ends.extend(
                is_lambda.then(|| [take(&mut self.frame.returned), take(&mut self.frame.broken)]).into_iter().flatten(),
            );
            result = ends.into_iter().fold(result, |result, exit| self.arrive(result, exit));
            self.frame.state.leave(level);
            let has_grown = head.merge_round(&self.frame.state, &mut self.types);
            self.frame.state.clone_from(&head);
            if !has_grown {
                break;
            }
        }
        (self.frame.level, self.frame.lexical, self.frame.continued) = (level, outer, continued);
        if let Some(exits) = exits {
            (self.frame.returned, self.frame.broken) = exits;
        } else if matches!(body.code.kind, Kind::Return(_)) {
            // `fetch(index) { return nil }` hands on a core method's miss, which callers rule out in their own ways.
            self.frame.returned.value = self.types.loosen(self.frame.returned.value);
        }
        result
    }

    fn bind_block(&mut self, body: &'a Body, given: &Arguments, is_lambda: bool) -> Vec<Type> {
        let parameters = &body.parameters;
        let count = parameters.named_count();
        let takes_apart = count > 1 || parameters.trailing_comma || count == 1 && parameters.rest.is_some();
        match given.positional[..] {
            [only] if takes_apart && given.splat.is_none() && (!is_lambda || parameters.required.len() > 1) => {
                let only = self.converted(&body.code, only, "to_ary");
                let spread = self.spread(only, &[Type::NIL]);
                self.bind(parameters, &spread)
            }
            _ => self.bind(parameters, given),
        }
    }
}
