//! Loops. Every iterator in the prelude is a `while`, so this is the only kind.

mod check;
mod framed;
mod invariants;
mod origins;
mod summary;

pub use framed::CutPoint;
pub use invariants::Qualifiers;
use rtr_ir::code::{Kind, Node};
use rtr_ir::reason::Reason;
use rtr_smt::Term;

use super::{FailureKind, Fault, Flow, Jump, Machine, Mode};
use crate::value::Value;

/// A loop on constants is simply run, if it ends within this many rounds and steps.
const MOST_UNROLLED: u32 = 40;
const UNROLLING_STEPS: u32 = 20_000;

#[derive(Clone, Copy)]
struct Loop<'n> {
    test: &'n Node,
    body: &'n Node,
    label: u32,
}

impl Machine<'_, '_> {
    pub(super) fn eval_while(&mut self, test: &Node, body: &Node, body_first: bool) -> Flow {
        let this = Loop { test, body, label: self.tick() };
        self.tick();
        self.loops.push((self.frame.id, this.label));
        let flow = self.labelled(this.label, |machine| {
            if body_first {
                machine.run_loop_body(this)?;
            }
            match machine.task.mode {
                Mode::Prove { .. } => machine.unroll_constant(this).and_then(|()| machine.run_any_number(this)),
                Mode::Bounded(bound) => machine.unroll(this, bound, FailureKind::Bound),
                Mode::Concrete => machine.unroll(this, 3, FailureKind::Stuck),
            }
        });
        self.loops.pop();
        flow
    }

    fn run_any_number(&mut self, this: Loop) -> Flow {
        // The prelude's other loops run over collections, and so they end.
        if !self.frame.home.prelude || matches!(this.test.kind, Kind::Bool(_)) {
            self.require_no_lemma("a loop")?;
        }
        let round = |machine: &mut Machine| machine.run_round(this);
        self.loop_by_invariant(this.label, &round).unwrap_or_else(|| self.summarise(&|machine| round(machine)))
    }

    /// Only rounds that depend on something unknown count towards the bound.
    fn unroll(&mut self, this: Loop, bound: u32, kind: FailureKind) -> Flow {
        let (span, mut rounds) = (self.span.clone(), 0);
        loop {
            let before = self.context.path().clone();
            let test = self.eval_test(this.test)?;
            self.leave_unless(this, test)?;
            if rounds >= bound && (test != Term::TRUE || matches!(this.test.kind, Kind::Bool(_))) {
                return Err(self.fault(Fault::new(
                    kind,
                    Reason::LongLoop("has a loop that may run longer than was tried"),
                    &span,
                )));
            }
            self.run_loop_body(this)?;
            rounds += u32::from(
                test != Term::TRUE || matches!(this.test.kind, Kind::Bool(_)) && !before.is(self.context.path()),
            );
        }
    }

    /// Runs the loop to its end if its test is a constant in each round. If not, nothing has happened.
    fn unroll_constant(&mut self, this: Loop) -> Flow<()> {
        let (start, steps) = (self.checkpoint(), self.steps);
        for _ in 0..=MOST_UNROLLED {
            let before = self.context.path().clone();
            let test = self.eval_test(this.test)?;
            if test.as_bool().is_none() || self.steps - steps > UNROLLING_STEPS {
                break;
            }
            self.leave_unless(this, test)?;
            self.run_loop_body(this)?;
            if matches!(this.test.kind, Kind::Bool(_)) && !before.is(self.context.path()) {
                break;
            }
        }
        self.undo(&start);
        Ok(())
    }

    fn run_round(&mut self, this: Loop) -> Flow {
        let test = self.eval_test(this.test)?;
        self.leave_unless(this, test)?;
        self.run_loop_body(this)
    }

    fn leave_unless(&mut self, this: Loop, test: Term) -> Flow<()> {
        self.leave_if(!test, |machine| machine.jump(Jump::To(this.label), Value::nil()))
    }

    fn run_loop_body(&mut self, this: Loop) -> Flow {
        self.note_round(&self.frame.home.clone());
        self.labelled(this.label + 1, |machine| machine.eval(this.body))
    }
}
