//! One step stands for any number, if it begins in a state that covers them all and ends in such a state again.
//!
//! A certificate says what the steps change, and to what. Anyone may propose one. It is checked here, against the step
//! that began from it, and only then may that step's path end.

use rtr_smt::Term;

use crate::{Context, Domain, Heap, Interpreter, State, Stopped};

/// A step that is being run.
pub struct Step<D: Domain> {
    /// The time at which it began.
    pub started: u32,
    pub head: State<D>,
    exits: usize,
}

/// Shows that the current path has finished a step, and that its certificate covers it.
#[must_use]
pub struct CheckedStep(());

pub trait Certificate<D: Domain, I: ?Sized> {
    /// The condition under which this change, made during the step, is one that the next step allows for.
    fn covers_change(&self, interpreter: &mut I, step: &Step<D>, layer: &Heap<D>) -> Term;

    /// The condition under which each variable is as it was, or is listed and holds what the next step allows for.
    fn covers_variables(&self, interpreter: &mut I, step: &Step<D>) -> Term;

    /// Where the path goes on which either is false.
    fn failure(&self, interpreter: &mut I) -> (D::Jump, D::Value);
}

impl<D: Domain> Clone for Step<D> {
    fn clone(&self) -> Self {
        Step { started: self.started, head: self.head.clone(), exits: self.exits }
    }
}

impl<D: Domain> Context<D> {
    /// The current state must be one that the certificate gave.
    pub fn begin_step(&mut self) -> Step<D> {
        Step { started: self.tick(), head: self.state().clone(), exits: self.exits().len() }
    }

    /// The step has come to its cut point, where its invariant is assumed. What left before that did so from a state
    /// that may be no real one, and the caller must run that part of the step from each real state instead.
    pub fn pass_cut_point(&mut self, step: &Step<D>) {
        self.cancel_exits(step.exits);
    }

    /// Until the step is over they stay in their places, which whatever may catch them has counted.
    pub fn drop_cancelled_exits(&mut self, step: &Step<D>) {
        self.drop_impossible_exits(step.exits);
    }

    /// The next step is covered already, so the path ends here.
    pub fn end_step(&mut self, CheckedStep(()): CheckedStep) -> Stopped {
        self.stop()
    }
}

/// Goes on where the certificate covers what the current path did in the step. Elsewhere it makes an exit.
pub fn check_step<D: Domain, I: Interpreter<D>>(
    interpreter: &mut I,
    step: &Step<D>,
    certificate: &impl Certificate<D, I>,
) -> Result<CheckedStep, Stopped> {
    let mut covered = vec![certificate.covers_variables(interpreter, step)];
    for layer in interpreter.context().heap().since(step.started) {
        covered.push(certificate.covers_change(interpreter, step, &layer));
    }
    let covered = Term::all(covered);
    let known = interpreter.context().path().decide(covered);
    if known != Some(true) {
        let (jump, value) = certificate.failure(interpreter);
        let context = interpreter.context();
        if known == Some(false) {
            return Err(context.exit(jump, value));
        }
        let rest = context.fork(!covered);
        context.exit(jump, value);
        context.resume(rest);
    }
    Ok(CheckedStep(()))
}
