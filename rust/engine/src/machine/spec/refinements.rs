//! Evaluating refinements.

use rtr_ir::world::{Definition, Method};
use std::rc::Rc;

use rtr_ir::reason::Reason;
use rtr_ir::signature::Refinement;
use rtr_kernel::{Justification, axiom};
use rtr_smt::{Sort, Term};

use crate::machine::{Exit, FailureKind, Fault, Flow, Jump, Machine, Stopped};
use crate::program::ROW_SCOPE;
use crate::state::{Frame, Heap, Home, Suspended};
use crate::value::{Bindings, Skolem, Value};

/// Refinements bring facts, which bring refinements. Past this depth they are left out.
const DEEPEST_FACT: u32 = 5;

/// The conditions under which a test comes out each way.
pub struct Test {
    pub passes: Term,
    pub fails: Term,
    pub undecided: Term,
}

impl Machine<'_, '_> {
    pub fn holds(&mut self, refinement: &Refinement, bindings: &Bindings) -> Flow<Term> {
        if !self.policy.checks_refinements() {
            return Ok(Term::TRUE);
        }
        let home = Home { prelude: bindings.scope == ROW_SCOPE, ..Home::new(self.tick(), Some(bindings.scope)) };
        if let Some(heap) = &bindings.entry {
            home.entry.get_or_init(|| (heap.clone(), None));
        }
        let frame = Frame::outermost(bindings.this.clone(), home);
        let (outer, span) = (std::mem::replace(&mut self.frame, frame.clone()), self.span.clone());
        let truth = self.eval_spec(|machine| {
            bindings
                .binders
                .iter()
                .for_each(|(name, value)| machine.context.locals_mut().set(frame.id, name, value.clone()));
            machine.labelled(frame.id, |machine| machine.eval(&refinement.body.code))
        });
        (self.frame, self.span) = (outer, span);
        truth
    }

    /// Whether the code gives a truthy value. It is false where it raises, and whatever it changes is put back.
    pub fn eval_spec(&mut self, run: impl FnOnce(&mut Self) -> Flow) -> Flow<Term> {
        // The refinements in a stand-in's types are no part of the claim.

        let is_stand_in = |method: &Rc<Method>| matches!(method.definition, Definition::Model { .. });
        let is_lazy = self.axiom_depth > 0 && !self.findings.ghost_fields.is_empty();
        if !self.frame.home.prelude && !self.frame.home.method.as_ref().is_some_and(is_stand_in) && !is_lazy {
            self.solver.expect_refined_claim();
        }
        self.truth_of(run)
    }

    fn truth_of(&mut self, run: impl FnOnce(&mut Self) -> Flow) -> Flow<Term> {
        let (before, mark) = (self.context.state().clone(), self.context.exits().len());
        self.spec_depth += 1;
        let rescuing = std::mem::take(&mut self.rescuing);
        let normal = run(self).map(|value| {
            let holds = self.test(&value);
            (self.context.suspend(), holds)
        });
        self.rescuing = rescuing;
        self.spec_depth -= 1;
        let concrete = self.is_concrete();
        let passes_on =
            |fault: &Fault| fault.kind == FailureKind::Bound || concrete && fault.kind == FailureKind::Stuck;
        let exits = self.take_exits(mark, |jump| !matches!(jump, Jump::Fault(fault) if passes_on(fault)));
        let mut outcomes: Vec<(Suspended, Term)> = exits.into_iter().filter_map(|exit| self.truth_at(exit)).collect();
        outcomes.extend(normal);
        let restored = |(path, truth): (Suspended, Term)| (path.reverted_to(&before), Value::bool(truth));
        self.join(outcomes.into_iter().map(restored)).map(|value| value.truthy())
    }

    pub fn and_then(&mut self, first: Term, second: impl FnOnce(&mut Self) -> Flow<Term>) -> Flow<Term> {
        self.branch(first, |machine| second(machine).map(Value::bool), |_| Ok(Value::bool(false)))
            .map(|value| value.truthy())
    }

    pub fn or_else(&mut self, first: Term, second: impl FnOnce(&mut Self) -> Flow<Term>) -> Flow<Term> {
        self.branch(first, |_| Ok(Value::bool(true)), |machine| second(machine).map(Value::bool))
            .map(|value| value.truthy())
    }

    /// Reports a broken condition. If doubts arose since there were `doubts` of them, they are the likelier cause.
    pub fn violation(&mut self, fault: Fault, doubts: usize) -> Stopped {
        let fault = self.findings.doubts.get(doubts).cloned().unwrap_or_else(|| Rc::new(fault));
        self.jump(Jump::Fault(fault), Value::nil())
    }

    /// A truth that the engine cannot tell.
    pub(super) fn doubt(&mut self, reason: Reason) -> Flow<Term> {
        self.truth_of(|machine| Err(machine.stuck(reason)))
    }

    /// Attaches to `terms` that the condition holds in the family's heap, wherever the family exists.
    pub(super) fn state_facts(
        &mut self,
        terms: &[Term],
        skolem: &Skolem,
        condition: impl FnOnce(&mut Self) -> Flow<Term>,
    ) {
        if skolem.exists == Term::FALSE {
            return;
        }
        if self.axiom_depth >= DEEPEST_FACT {
            self.findings.approximate = true;
            return;
        }
        let Some(fact) = self.if_steady(skolem.born, |machine| machine.as_fact(&skolem.heap, condition)) else {
            return;
        };
        terms.iter().for_each(|term| axiom(*term, skolem.exists.implies(fact), Justification::Declaration));
    }

    /// What may be said, on any path, of a heap in which the condition is known to hold.
    pub fn as_fact(&mut self, heap: &Heap, condition: impl FnOnce(&mut Self) -> Flow<Term>) -> Term {
        let candidates = self.context.candidates().len();
        let test = self.as_assumption(|machine| machine.test_apart(heap, condition));
        self.context.candidates_mut().guard_from(candidates).implies(test.passes | test.undecided)
    }

    /// Evaluates the condition in the heap, on no path in particular.
    pub fn test_apart(&mut self, heap: &Heap, condition: impl FnOnce(&mut Self) -> Flow<Term>) -> Test {
        let (mark, span) = (self.context.exits().len(), self.span.clone());
        self.axiom_depth += 1;
        let test = self.speculate_in(heap, |machine| {
            let (ended, truth) = machine
                .unobserved(condition)
                .map_or((Term::FALSE, Term::FALSE), |truth| (machine.context.path().term(), truth));
            let undecided = Term::any(machine.context.exits()[mark..].iter().map(|exit| exit.state.path.term()));
            Test { passes: ended & truth, fails: ended & !truth, undecided }
        });
        self.axiom_depth -= 1;
        self.span = span;
        test
    }

    fn truth_at(&mut self, exit: Exit) -> Option<(Suspended, Term)> {
        let doubt = match exit.jump {
            Jump::Fault(fault) if fault.kind == FailureKind::Stuck => fault,
            Jump::To(_) | Jump::Retry => {
                Rc::new(Fault::new(FailureKind::Stuck, Reason::Unsupported("jumps out of a condition"), &self.span))
            }
            Jump::Fault(_) | Jump::Raise(_) => return Some((exit.state, Term::FALSE)),
        };
        let path = match self.findings.folded && self.must_run_again() {
            true => exit.state,
            false => self.context.rule_out(self.solver, exit.state, self.findings.folded)?,
        };
        self.findings.doubts.push(doubt);
        Some((path, self.guess("holds", Sort::Bool)))
    }
}
