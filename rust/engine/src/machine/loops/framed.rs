//! A loop whose invariant calls a predicate. The invariant is all that is kept of the rounds before.
//!
//! It is shown when it is first reached. One round then starts from any state in which it holds, and shows it again
//! when it is next reached. The loop may change only what the invariant owned at first, so the rest is framed.

use rtr_ir::reason::Reason;
use rtr_ir::source::Span;
use rtr_smt::{Function, Role, Sort, Term};

use super::plan::{Form, Iteration, Place, Plan};
use super::summary::{MOST_TRIALS, Round};
use crate::machine::{Args, FailureKind, Fault, Flow, Jump, Machine, Stopped};
use crate::state::{Change, Footprint, Path, Region};
use crate::value::{Atom, Shape, Value};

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

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    /// Finding the invariants.
    Scout,
    Show,
    /// With the number of exits, and the time, at the start of the round.
    Assume(usize, u32),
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
            (cut.phase, cut.bound.clone(), self.span.clone(), self.findings.doubts.len());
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
                    let owned = owned.unwrap_or_default().settled_on(&self.state.path);
                    self.cut().owned.get_or_insert_default().add(Term::TRUE, &owned);
                    if is_last {
                        let label = self.cut().labels.1;
                        return Err(self.jump(Jump::To(label), Value::nil()));
                    }
                }
                Phase::Assume(mark, started) => {
                    let holds = self.as_assumption(holds).0?;
                    self.assume(holds)?;
                    if is_last {
                        self.begin_at_cut(mark, started)?;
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
        self.state.path = self.reach_cut(run)?;
        let footprint = Footprint { region: self.cut().owned.take().unwrap_or_default(), since: self.tick() };
        self.cut().bound = Some(footprint.clone());
        let (entry, span) = (self.checkpoint(), self.span.clone());
        let index = Function::fresh("round", Role::Index).apply(Sort::Int, &self.rounds);
        let mut plan = Plan { since: self.tick(), ..Plan::default() };
        for _ in 0..MOST_TRIALS {
            self.require_var_types("begins a loop")?;
            self.structures.loops.push((index, footprint.clone()));
            let is_covered = self.in_round(index, |machine| machine.try_any_round(run, &mut plan, index));
            self.structures.loops.pop();
            if is_covered {
                return Err(Stopped);
            }
            self.undo(&entry);
            self.memory.annotated.retain(|object| !object.id.mentions(index));
        }
        Err(self.fault(Fault::new(
            FailureKind::Stuck,
            Reason::UnsupportedLoop("has a loop whose variables change class too often"),
            &span,
        )))
    }

    /// Runs as far as the cut, and goes back. Gives the path that got there; the others have left the loop.
    fn reach_cut(&mut self, run: RunRound) -> Flow<Path> {
        let (start, label) = (self.state.clone(), self.cut().labels.1);
        self.cut().phase = Phase::Show;
        self.labelled(label, |machine| {
            run(machine).and_then(|_| {
                Err(machine
                    .stuck(Reason::UnsupportedLoop("may finish a round of a loop without meeting its invariant")))
            })
        })?;
        Ok(std::mem::replace(&mut self.state, start).path)
    }

    /// Whether the plan covered the round. If not, it has been widened.
    fn try_any_round(&mut self, run: RunRound, plan: &mut Plan, index: Term) -> bool {
        let (entry, escapes, noticed) = (self.state.clone(), self.memory.escapes.len(), self.one_way_changes());
        let (weight, mark) = (plan.weight(), self.exits.len());
        let Ok(round) = self.begin_any_round(plan, index) else { return true };
        self.cut().phase = Phase::Assume(self.exits.len(), round.started);
        let finished = run(self).and_then(|_| self.require_var_types("ends a round of a loop"));
        if finished.is_ok() {
            self.widen(plan, &round);
            plan.allocates |= self.state.heap.since(round.started).iter().any(|layer| layer.change().allocates());
            let end = std::mem::replace(&mut self.state, entry);
            self.generalise(plan, round.iteration());
            self.state = end;
        }
        let newly_shared = self.memory.escapes[escapes..].iter().any(|born| *born <= round.started);
        if plan.weight() != weight || newly_shared || noticed != self.one_way_changes() {
            return false;
        }
        let left = self.exits.split_off(mark);
        self.exits.extend(left.into_iter().filter(|exit| exit.state.path.term() != Term::FALSE));
        if finished.is_ok() {
            self.reach_cut(run).ok();
        }
        true
    }

    fn begin_any_round(&mut self, plan: &Plan, index: Term) -> Flow<Round> {
        let entries: Vec<Value> = plan.places.iter().map(|(place, _)| self.value_at(place)).collect();
        let (view, outer) = (self.state.heap.clone(), self.rounds[..self.rounds.len() - 1].to_vec());
        self.scatter_all(plan);
        let carry = |((place, form), entry): (&(Place, Form), Value)| {
            let entry = if matches!(form, Form::Counter(_)) { entry } else { Value::none() };
            self.carry(place, form, entry, (&outer, Iteration { index, since: plan.since }), &view)
        };
        let carried = plan.places.iter().zip(entries).map(carry).collect();
        let mut changed = self.cut().bound.clone().expect("the loop's footprint");
        if !plan.wild {
            changed.region = Region::default();
        }
        self.havoc_region(changed, plan.allocates);
        for (place, _) in &plan.places {
            if let Place::Field(object, _) = place {
                self.assume_var_types(object)?;
            }
        }
        Ok(Round::without_history(Iteration { index, since: plan.since }, self.tick(), self.state.clone(), carried))
    }

    /// What left the round before its cut did so from a state that may be no real one. `reach_cut` has the real exits.
    fn begin_at_cut(&mut self, mark: usize, started: u32) -> Flow<()> {
        self.cut().phase = Phase::Passed;
        self.exits[mark..].iter_mut().for_each(|exit| exit.state.path = exit.state.path.and(Term::FALSE));
        let is_tracked = |change: &Change| match (change, self.rounds.last()) {
            (Change::Write { object, .. }, Some(round)) if !object.id.mentions(*round) => true,
            _ => change.spares(started),
        };
        match self.state.heap.since(started).iter().all(|layer| is_tracked(layer.change())) {
            true => Ok(()),
            false => {
                Err(self
                    .stuck(Reason::UnsupportedLoop("changes an object between the start of a round and its invariant")))
            }
        }
    }

    /// Makes each place stand for its value on entry too, and no object stand for itself alone.
    fn generalise(&mut self, plan: &mut Plan, iteration: Iteration) {
        plan.wild |= plan.scattered.extract_if(.., |(_, field, _)| !field.is_hidden()).count() > 0;
        for (place, form) in &mut plan.places {
            let mut shape = match form {
                Form::Counter(_) => continue,
                Form::Appended { .. } => Shape::default(),
                Form::Rewritten(shape) | Form::General(shape) => std::mem::take(shape),
            };
            let entry = self.value_at(place);
            self.join_shape(&mut shape, &entry, iteration, 0);
            let is_node = |atom: &mut Atom| matches!(atom, Atom::Object(object) if !object.is_collection());
            for atom in shape.fixed.extract_if(.., is_node).collect::<Vec<Atom>>() {
                if let Atom::Object(object) = atom {
                    self.join_object(&mut shape, &object, iteration, 0);
                }
            }
            *form = Form::General(shape);
        }
    }
}
