//! Branches, loops, jumps and exceptions.

use std::mem::{replace, take};

use rtr_ir::code::{Handler, Intrinsic, Item, Kind, Node, Variable};

use super::findings::Failures;
use super::state::State;
use super::{Exit, Frame, Machine};
use crate::names::{ClassId, MethodId, Type};
use crate::program::classes;
use crate::types::Atom;

/// Types grow for a few rounds at most. This only guards against one that keeps changing shape.
pub const MAX_ROUNDS: usize = 8;

impl<'a> Machine<'a> {
    pub(super) fn branch(&mut self, test: &'a Node, then: &'a Node, otherwise: &'a Node) -> Type {
        if !self.asks_about_includer(test) {
            return self.either_branch(test, then, otherwise);
        }
        let either = self.excusing(Failures::ALL, |this| this.either_branch(test, then, otherwise));
        self.types.loosen_union(either)
    }

    /// Whether a mixin's test, such as `acts_like?(:time)`, is about its includer, which may only ever take one branch.
    fn asks_about_includer(&self, test: &Node) -> bool {
        let Kind::Call(call) = &test.kind else { return false };
        let is_mixin =
            |method: MethodId| self.program.classes[self.methods[method].owner].kind == classes::Kind::Module;
        matches!(call.receiver.kind, Kind::SelfValue)
            && call.name.ends_with('?')
            && matches!(&call.arguments.positional[..], [Item::One(Node { kind: Kind::Symbol(_), .. })])
            && self.frame.method.is_some_and(is_mixin)
    }

    fn either_branch(&mut self, test: &'a Node, then: &'a Node, otherwise: &'a Node) -> Type {
        let is_first = self.is_unguarded() && self.frame.level == 0;
        let falsy = self.test(test).1;
        let value = self.eval(then);
        let state = replace(&mut self.frame.state, falsy);
        let other = self.eval(otherwise);
        let state = if is_first { self.declare_unset_locals(state) } else { state };
        let either = self.arrive(other, Exit { value, state });
        // `a&.b` is nil only if `a` is, which the code goes on to test in its own way.
        if matches!(test.kind, Kind::Intrinsic(Intrinsic::IsNil, _)) { self.types.loosen_union(either) } else { either }
    }

    pub(super) fn logical(&mut self, node: &'a Node) -> Type {
        let (value, falsy) = self.test(node);
        self.frame.state.merge(&falsy, &mut self.types);
        value
    }

    /// Runs code that may be skipped.
    pub(super) fn perhaps<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.frame.state.clone();
        let result = work(self);
        self.frame.state.merge(&before, &mut self.types);
        result
    }

    /// Joins the state of another path to the current one.
    pub(super) fn arrive(&mut self, value: Type, exit: Exit) -> Type {
        self.frame.state.merge(&exit.state, &mut self.types);
        self.types.join(exit.value, value)
    }

    pub(super) fn jump(&mut self, value: &'a Node, target: for<'f> fn(&'f mut Frame<'a>) -> &'f mut Exit) -> Type {
        let value = self.eval(value);
        let state = replace(&mut self.frame.state, State::DEAD);
        let exit = target(&mut self.frame);
        exit.value = self.types.join(exit.value, value);
        exit.state.merge(&state, &mut self.types);
        Type::EMPTY
    }

    pub(super) fn repeat(&mut self, test: &'a Node, body: &'a Node, body_first: bool) -> Type {
        let outer = (take(&mut self.frame.broken), take(&mut self.frame.continued));
        if body_first {
            self.round(body);
        }
        let (mut head, mut finished, mark) = (self.frame.state.clone(), State::DEAD, self.frame.trace.mark());
        for _ in 0..MAX_ROUNDS {
            self.frame.trace.rewind(mark);
            self.frame.state.clone_from(&head);
            finished = self.test(test).1;
            self.round(body);
            if !head.merge_round(&self.frame.state, &mut self.types) {
                break;
            }
        }
        let value = if finished.is_dead { Type::EMPTY } else { Type::NIL };
        self.frame.state = finished;
        self.frame.continued = outer.1;
        let broken = replace(&mut self.frame.broken, outer.0);
        self.arrive(value, broken)
    }

    fn round(&mut self, body: &'a Node) {
        self.eval(body);
        let continued = take(&mut self.frame.continued);
        self.arrive(Type::EMPTY, continued);
    }

    pub(super) fn retry(&mut self) -> Type {
        let state = replace(&mut self.frame.state, State::DEAD);
        self.frame.retried.merge(&state, &mut self.types);
        Type::EMPTY
    }

    pub(super) fn rescue(&mut self, body: &'a Node, handlers: &'a [Handler], otherwise: Option<&'a Node>) -> Type {
        let exceptions: Vec<_> = handlers.iter().map(|handler| self.exceptions(handler)).collect();
        let rescued = exceptions.iter().fold(Failures::default(), |all, &ty| all.with(self.failures_among(ty)));
        let outer = replace(&mut self.frame.retried, State::DEAD);
        let (mut head, mut value, mark) = (self.frame.state.clone(), Type::EMPTY, self.frame.trace.mark());
        for _ in 0..MAX_ROUNDS {
            self.frame.trace.rewind(mark);
            self.frame.state.clone_from(&head);
            let raised;
            (value, raised) = self.excusing(rescued, |this| this.interruptible(body));
            value = otherwise.map_or(value, |otherwise| self.eval(otherwise));
            for (handler, &exception) in handlers.iter().zip(&exceptions) {
                let state = replace(&mut self.frame.state, raised.clone());
                if let Some(local) = &handler.variable {
                    self.set(&Variable::Local(local.clone()), exception);
                }
                let handled = self.eval(&handler.body);
                value = self.arrive(handled, Exit { value, state });
            }
            if !head.merge_round(&replace(&mut self.frame.retried, State::DEAD), &mut self.types) {
                break;
            }
        }
        self.frame.retried = outer;
        value
    }

    pub(super) fn ensure(&mut self, body: &'a Node, cleanup: &'a Node) -> Type {
        let (value, raised) = self.interruptible(body);
        let finished = replace(&mut self.frame.state, raised);
        self.eval(cleanup);
        self.frame.state = finished;
        self.eval(cleanup);
        value
    }

    /// Also gives the state in which an exception may leave the code.
    fn interruptible(&mut self, body: &'a Node) -> (Type, State) {
        self.frame.interrupted.push(self.frame.state.clone());
        let value = self.eval(body);
        let mut raised = self.frame.interrupted.pop().unwrap_or_default();
        raised.leave(self.frame.level);
        (value, raised)
    }

    fn exceptions(&mut self, handler: &'a Handler) -> Type {
        if handler.classes.is_empty() {
            return self.instance_of(ClassId::STANDARD_ERROR);
        }
        let listed = self.perhaps(|this| this.items(&handler.classes));
        let mut all = Type::EMPTY;
        for classes in listed.positional.into_iter().chain(listed.splat) {
            for atom in self.types.atoms(classes) {
                let instance = if let Atom::Class(class) = *atom { self.instance_of(class) } else { Type::UNTYPED };
                all = self.types.join(all, instance);
            }
        }
        self.types.loosen_union(all)
    }

    fn failures_among(&mut self, exceptions: Type) -> Failures {
        let mut all = Failures::default();
        for (failure, name) in Failures::RAISED {
            let raised = self.program.class_at(name, self.program.top);
            let is_caught = |atom: &Atom| match (*atom, raised) {
                (Atom::Instance(class, _), Some(raised)) => self.program.is_a(raised, class),
                _ => true,
            };
            if self.types.atoms(exceptions).iter().any(is_caught) {
                all = all.with(failure);
            }
        }
        all
    }
}
