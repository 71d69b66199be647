//! A loop whose invariant calls a predicate. The invariant is all that is kept of the rounds before.
//!
//! It is shown when it is first reached. One round then starts from any state in which it holds, and shows it again
//! when it is next reached. The loop may change only what the invariant owned at first, so the rest is framed.

use rtr_ir::reason::Reason;
use rtr_ir::source::Span;
use rtr_kernel::{Justification, Step};
use rtr_smt::Term;

use super::check::RoundCheck;
use super::summary::Trial;
use crate::certificate::{Form, Iteration, LoopCertificate, Place, Round};
use crate::machine::{Args, FailureKind, Fault, Flow, Jump, Machine};
use crate::propose;
use crate::state::{Change, Footprint, Heap, Layers, Region, Ruby};
use crate::value::Value;

type RunRound<'r> = &'r dyn Fn(&mut Machine) -> Flow;

/// The place in a round that is just after its last invariant.
pub struct CutPoint {
    /// The label of its loop, and the one that it jumps to.
    labels: (u32, u32),
    phase: Phase,
    last: Option<Span>,
    owned: Option<Region>,
    bound: Option<Footprint>,
}

#[derive(Clone)]
enum Phase {
    /// Finding the invariants.
    Scout,
    Show,
    Assume(Step<Ruby>),
    Passed,
}

impl Machine<'_, '_> {
    /// `None` if it is another kind of loop. Nothing has happened then.
    pub(super) fn loop_by_invariant(&mut self, label: u32, run: RunRound) -> Option<Flow> {
        if !self.learned.predicates || self.spec_depth > 0 || !self.tells_time() {
            return None;
        }
        let (entry, labels) = (self.checkpoint(), (label, self.tick()));
        self.cut_points.push(CutPoint { labels, phase: Phase::Scout, last: None, owned: None, bound: None });
        run(self).ok();
        self.undo(&entry);
        let flow = self.cut().owned.take().map(|_| self.run_by_invariant(run));
        self.cut_points.pop();
        flow
    }

    /// `RTR.invariant`. `None` if its loop is another kind.
    pub fn pass_cut(&mut self, args: &Args) -> Option<Flow> {
        let innermost = self.loops.last().map(|(_, label)| *label);
        let cut = self.cut_points.last().filter(|cut| Some(cut.labels.0) == innermost && self.spec_depth == 0)?;
        let (phase, bound, span, doubts) =
            (cut.phase.clone(), cut.bound.clone(), self.span.clone(), self.findings.doubts.len());
        let is_last = cut.last.as_ref().is_some_and(|last| last.is(&span));
        let holds = |machine: &mut Self| machine.with_footprint(bound, |machine| machine.asserted(&args.block));
        Some((|| {
            match phase {
                Phase::Scout => {
                    let owned = holds(self).1;
                    (self.cut().last, self.cut().owned) = (Some(span), owned.or(self.cut().owned.take()));
                }
                Phase::Show => {
                    let (holds, owned) = holds(self);
                    let fault = Fault::new(FailureKind::Stuck, Reason::InvariantNotShown, &span);
                    self.leave_if(!holds?, |machine| machine.violation(fault, doubts))?;
                    let owned = owned.unwrap_or_default().settled_on(self.context.path());
                    self.cut().owned.get_or_insert_default().add(Term::TRUE, &owned);
                    if is_last {
                        let label = self.cut().labels.1;
                        return Err(self.jump(Jump::To(label), Value::nil()));
                    }
                }
                Phase::Assume(step) => {
                    let holds = self.as_assumption(holds).0?;
                    self.assume(holds, Justification::Hypothesis)?;
                    if is_last {
                        self.begin_at_cut(&step)?;
                    }
                }
                Phase::Passed => {
                    return Err(self.stuck(Reason::UnsupportedLoop("meets an invariant twice in one round of a loop")));
                }
            }
            Ok(Value::nil())
        })())
    }

    fn cut(&mut self) -> &mut CutPoint {
        self.cut_points.last_mut().expect("a loop that is run by its invariant")
    }

    /// Every path leaves by an exit.
    fn run_by_invariant(&mut self, run: RunRound) -> Flow {
        (self.findings.summarised, self.findings.approximate) = (true, true);
        self.findings.hinted += 1;
        self.require_no_lemma("a loop")?;
        let start = self.context.state().clone();
        self.reach_cut(run)?;
        self.context.revert_to(&start);
        let footprint = Footprint { region: self.cut().owned.take().unwrap_or_default(), since: self.tick() };
        self.cut().bound = Some(footprint.clone());
        self.require_var_types("begins a loop")?;
        Err(self.until_covered(&|machine, certificate, iteration| {
            machine.structures.loops.push((iteration.index, footprint.clone()));
            let trial = machine.try_any_round(run, certificate, iteration);
            machine.structures.loops.pop();
            trial
        }))
    }

    /// Runs as far as the cut point, and shows the invariant there. The other paths leave the loop.
    fn reach_cut(&mut self, run: RunRound) -> Flow {
        let label = self.cut().labels.1;
        self.cut().phase = Phase::Show;
        self.labelled(label, |machine| {
            run(machine).and_then(|_| {
                Err(machine
                    .stuck(Reason::UnsupportedLoop("may finish a round of a loop without meeting its invariant")))
            })
        })
    }

    fn try_any_round(&mut self, run: RunRound, certificate: &LoopCertificate, iteration: Iteration) -> Trial {
        let (entry, noticed) = (self.context.state().clone(), self.one_way_changes());
        let round = match self.begin_any_round(certificate, iteration) {
            Ok(round) => round,
            Err(stopped) => return Trial::Covered(stopped),
        };
        self.cut().phase = Phase::Assume(round.step.clone());
        let ran = run(self).and_then(|_| self.require_var_types("ends a round of a loop"));
        if ran.is_ok()
            && let Some(wider) = propose::frames::widened_from(self, certificate, &round, &entry)
        {
            return Trial::Again(wider);
        }
        let checked =
            ran.and_then(|()| RoundCheck { certificate, round: &round, disturbs: true, is_framed: true }.run(self));
        if self.has_changed_since(&noticed, &round) {
            return Trial::Again(certificate.clone());
        }
        self.context.drop_cancelled_exits(&round.step);
        let shown = checked.and_then(|checked| self.reach_cut(run).map(|_| checked));
        Trial::Covered(shown.map_or_else(|stopped| stopped, |checked| self.context.end_step(checked)))
    }

    /// With no history, a shape must stand for the value on entry too.
    fn begin_any_round(&mut self, certificate: &LoopCertificate, iteration: Iteration) -> Flow<Round> {
        let mut entries = Vec::new();
        for (place, form) in &certificate.places {
            let entry = self.value_at(place);
            let is_covered = match form {
                Form::Counter(_) => Term::TRUE,
                Form::General(shape) => self.has_shape(&entry, shape, iteration),
                Form::Appended { .. } | Form::Rewritten(_) => Term::FALSE,
            };
            self.leave_if(!is_covered, |machine| machine.fault(machine.unconfirmed()))?;
            entries.push(if matches!(form, Form::Counter(_)) { entry } else { Value::none() });
        }
        let before = self.context.heap().clone();
        self.forget_fields(certificate);
        let carried = self.carry(certificate, entries, iteration, &before);
        let mut changed = self.cut().bound.clone().expect("the loop's footprint");
        if !certificate.havocs {
            changed.region = Region::default();
        }
        self.havoc_region(changed, certificate.allocates);
        for (place, _) in &certificate.places {
            if let Place::Field(object, _) = place {
                self.assume_var_types(object)?;
            }
        }
        Ok(Round { iteration, step: self.context.begin_step(), carried })
    }

    /// What left the round before its cut did so from a state that may be no real one. `reach_cut` has the real exits.
    fn begin_at_cut(&mut self, step: &Step<Ruby>) -> Flow<()> {
        self.cut().phase = Phase::Passed;
        self.context.pass_cut_point(step);
        let is_tracked = |layer: &Heap| match (layer.change(), self.rounds().last()) {
            (Change::Write { object, .. }, Some(round)) if !object.id.mentions(*round) => true,
            _ => layer.spares(step.started),
        };
        match self.context.heap().since(step.started).iter().all(is_tracked) {
            true => Ok(()),
            false => {
                Err(self
                    .stuck(Reason::UnsupportedLoop("changes an object between the start of a round and its invariant")))
            }
        }
    }
}
