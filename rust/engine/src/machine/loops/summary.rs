//! Covers any number of rounds by running one whose number is a symbol, from a certificate that is checked after it.

use rtr_ir::reason::Reason;
use rtr_kernel::{CheckedStep, History, Justification, Stage, axiom};
use rtr_smt::{Function, Op, Role, Sort, Term};

use super::check::RoundCheck;
use super::invariants::Invariants;
use crate::certificate::{Appending, Carried, Iteration, LoopCertificate, Place, Round, Rule};
use crate::machine::{Exit, FailureKind, Fault, Flow, Jump, Machine, Stopped};
use crate::propose;
use crate::state::{Change, Heap, Layers, Modifies};
use crate::value::{Atom, Object, Shape, Value};

const MOST_TRIALS: u32 = 12;
const MOST_WITNESSES: usize = 2;

/// How a round that was run from a certificate came out.
pub enum Trial {
    /// Every path has left by an exit, or has finished a round that is covered.
    Covered(Stopped),
    /// It must be undone, and run again from this one.
    Again(LoopCertificate),
}

/// What a later part of a round can bring about, that an earlier part would have had to know.
pub struct OneWayChanges {
    escapes: usize,
    others: (bool, usize, bool),
}

impl Machine<'_, '_> {
    /// Every path leaves by an exit.
    pub(in crate::machine) fn summarise(&mut self, run: &dyn Fn(&mut Self) -> Flow) -> Flow {
        self.findings.summarised = true;
        self.findings.summaries += 1;
        self.findings.approximate = true;
        if self.steps > 2_000 {
            self.prune()?;
        }
        Err(self.until_covered(&|machine, certificate, iteration| machine.try_round(run, certificate, iteration)))
    }

    /// Runs trials, each from the certificate that was proposed after the one before.
    pub(super) fn until_covered(&mut self, trial: &dyn Fn(&mut Self, &LoopCertificate, Iteration) -> Trial) -> Stopped {
        let (entry, span) = (self.checkpoint(), self.span.clone());
        let index = Function::fresh("round", Role::Index).apply(Sort::Int, self.rounds());
        let (iteration, mut certificate) = (Iteration { index, since: self.tick() }, LoopCertificate::default());
        self.tick();
        for _ in 0..MOST_TRIALS {
            match self.in_round(index, |machine| trial(machine, &certificate, iteration)) {
                Trial::Covered(stopped) => return stopped,
                Trial::Again(wider) => certificate = wider,
            }
            self.undo_trial(&entry);
            self.memory.annotated.retain(|object| !object.id.mentions(index));
        }
        self.fault(Fault::new(
            FailureKind::Stuck,
            Reason::UnsupportedLoop("has a loop whose variables change class too often"),
            &span,
        ))
    }

    fn try_round(
        &mut self,
        run: &dyn Fn(&mut Self) -> Flow,
        certificate: &LoopCertificate,
        iteration: Iteration,
    ) -> Trial {
        let (noticed, mark, hinted) = (self.one_way_changes(), self.context.exits().len(), self.findings.hinted);
        let (round, history) = self.begin_round(certificate, iteration);
        let ran = run(self);
        let disturbs = self.context.exits()[mark..].iter().any(|exit| self.disturbs_on_leaving(exit, &round));
        if ran.is_ok()
            && let Some(wider) = propose::frames::widened(self, certificate, &round, disturbs)
        {
            return Trial::Again(wider);
        }
        // The check comes first, since it shows which objects outlive their round.
        let checked = ran
            .and_then(|_| RoundCheck { certificate, round: &round, disturbs, is_framed: false }.run(self))
            .and_then(|checked| self.settle_round(certificate, &round).map(|()| checked));
        if self.has_changed_since(&noticed, &round) {
            return Trial::Again(certificate.clone());
        }
        let stopped = match checked {
            Ok(checked) => self.close(&round, history, checked, self.findings.hinted > hinted),
            Err(stopped) => history.close_empty(stopped),
        };
        match round.carried.iter().any(Carried::was_read) {
            true => Trial::Again(propose::frames::without_read_arrays(certificate, &round)),
            false => Trial::Covered(stopped),
        }
    }

    fn disturbs_on_leaving(&self, exit: &Exit, round: &Round) -> bool {
        let goes_on = match exit.jump {
            Jump::To(_) | Jump::Retry => true,
            Jump::Raise(_) => self.rescuing > 0,
            Jump::Fault(_) => false,
        };
        let disturbs = |layer: &Heap| match layer.change() {
            Change::Write { object, .. } if !object.id.mentions(round.iteration.index) => false,
            _ => !layer.spares(round.step.started),
        };
        goes_on && exit.state.heap.since(round.step.started).iter().any(disturbs)
    }

    pub(super) fn one_way_changes(&self) -> OneWayChanges {
        let counts = self.adversary.pinned.len()
            + self.findings.summary.leaves.weight()
            + self.findings.summary.overwrites.count();
        let others = (self.memory.has_lost_track(), counts, self.adversary.unchecked.is_empty());
        OneWayChanges { escapes: self.memory.escapes.len(), others }
    }

    pub(super) fn has_changed_since(&self, noticed: &OneWayChanges, round: &Round) -> bool {
        self.memory.escapes[noticed.escapes..].iter().any(|born| *born <= round.step.started)
            || noticed.others != self.one_way_changes().others
    }

    pub(super) fn value_at(&mut self, place: &Place) -> Value {
        let state = self.context.state().clone();
        place.value_in(self, &state)
    }

    pub(super) fn forget_fields(&mut self, certificate: &LoopCertificate) {
        for (class, field, shape) in &certificate.fields {
            let (class, field, type_bound) = (*class, field.clone(), Shape::bound(Some(shape)));
            self.forget(Modifies::Field { class, field, type_bound, reach: certificate.reach });
        }
    }

    /// Sets each place to what it holds at the start of the symbolic round. Objects are as they were in `heap`.
    pub(super) fn carry(
        &mut self,
        certificate: &LoopCertificate,
        entries: Vec<Value>,
        iteration: Iteration,
        heap: &Heap,
    ) -> Vec<Carried> {
        let outer = self.rounds()[..self.rounds().len() - 1].to_vec();
        let carry = |(place, entry)| {
            let time = self.context.now();
            let carried = Carried::new(self, place, entry, (&outer, iteration), (heap, time));
            match &carried.place {
                Place::Local(frame, name) => self.context.locals_mut().set(*frame, name, carried.value.clone()),
                Place::Field(object, field) => self.context.write(Term::TRUE, object, field, &carried.value),
            }
            carried
        };
        certificate.places.iter().zip(entries).map(carry).collect()
    }

    fn begin_round(&mut self, certificate: &LoopCertificate, iteration: Iteration) -> (Round, History) {
        let entries: Vec<Value> = certificate.places.iter().map(|(place, _)| self.value_at(place)).collect();
        let lose_track = |machine: &mut Self| {
            if certificate.havocs {
                machine.forget_heap();
            }
            machine.forget_fields(certificate);
            Ok(Value::nil())
        };
        let (before, began) = (self.context.heap().clone(), self.tick());
        self.branch(iteration.index.is_zero(), |_| Ok(Value::nil()), lose_track).ok();
        let heap = if certificate.havocs { self.context.heap().clone() } else { before };
        let carried = self.carry(certificate, entries, iteration, &heap);
        if !certificate.havocs {
            self.memory.write_sets.note_loop(began..=self.context.now(), &certificate.write_set());
        }
        let history = History::open(&mut self.context);
        (Round { iteration, step: self.context.begin_step(), carried }, history)
    }

    /// Later rounds take for granted the declarations of any object that they cannot tell apart.
    fn settle_round(&mut self, certificate: &LoopCertificate, round: &Round) -> Flow<()> {
        let wanted = |object: &Object| certificate.havocs || object.id.mentions(round.iteration.index);
        self.check_settled(wanted, &|machine, what, condition, _| {
            let fault = Fault::new(
                FailureKind::Stuck,
                Reason::Unsettled("may end a round of a loop".into(), what),
                &machine.span,
            );
            machine.fault(fault.breaking(condition))
        })
    }

    /// Says what is known of the earlier rounds, and ends this one. It `is_hinted` if it met an `RTR.invariant`.
    fn close(&mut self, round: &Round, history: History, checked: CheckedStep, is_hinted: bool) -> Stopped {
        let (index, ran) = (round.iteration.index, history.ran());
        let left: Vec<Value> = round.carried.iter().map(|carried| self.value_at(&carried.place)).collect();
        let links: Vec<Term> = round.carried.iter().zip(&left).map(|(it, left)| it.link(self, index, left)).collect();
        let mut recurrence = history.recur(&self.context, checked, Term::all(links));
        let (finished, mut occasional) = (recurrence.finished, Vec::new());
        for (carried, left) in round.carried.iter().zip(&left) {
            if let (Rule::Appended(collected), Some(Atom::Seq(left)), Some(Atom::Seq(head))) =
                (&carried.rule, left.only(), carried.value.only())
            {
                let (added, heap) = (left.after(head).unwrap_or_default(), self.context.heap().clone());
                collected.define(self, Appending { added, heap, finished, ran });
                self.hints.identities.extend(collected.steady_origin());
            }
            if !carried.is_exact() && (matches!(carried.rule, Rule::Appended(_)) || changes_sometimes(left, index)) {
                occasional.push(carried);
            }
        }
        // Variables that change together, as a best item and its score do, have their last change in common.
        let together = (occasional.len() > 1).then_some(&occasional[..]);
        let groups = occasional.chunks(1).take(MOST_WITNESSES).chain(together);
        let (mut hints, witnesses): (Vec<Term>, Vec<Term>) = groups.map(|group| self.last_change(group, index)).unzip();
        axiom(ran, ran.implies(Term::all(witnesses)), Justification::Definition);
        hints.extend((is_hinted || !round.carried.iter().all(Carried::is_exact)).then(|| index - 1));
        hints.sort();

        let invariants = Invariants::state(self, round, &mut recurrence);
        if self.is_thorough() {
            let origins: Vec<Term> = round.carried.iter().map(|it| invariants.origins(self, it, finished)).collect();
            // They need no proof, but are costly enough to wait for their stage.
            let is_due = self.context.candidates_mut().add(recurrence.context, Term::FALSE, Stage::Contents, false);
            axiom(ran, (ran & is_due).implies(index.is_zero() | Term::all(origins)), Justification::Hypothesis);
        }
        // An invariant stands in for the earlier rounds, and rounds that rewrite an Array are too large to try widely.
        let is_rewritten =
            |it: &Carried| matches!((&it.rule, it.value.only()), (Rule::General(..), Some(Atom::Seq(_))));
        let at_reads = !is_hinted && !round.carried.iter().any(is_rewritten);
        recurrence.close(self, (&hints, at_reads), |machine, earlier| invariants.since(machine, earlier))
    }

    /// If any of the variables has changed at all, there was a last round that changed one. Gives that round too.
    fn last_change(&mut self, variables: &[&Carried], index: Term) -> (Term, Term) {
        let witness = Function::fresh("changed", Role::Natural).apply(Sort::Int, self.rounds());
        let mut agree = |one: Term, other: Term| {
            let each =
                variables.iter().map(|carried| carried.measure(self, one).coincides(&carried.measure(self, other)));
            Term::all(each.collect::<Vec<Term>>())
        };
        let was_last = witness.lt(index) & agree(witness + 1, index) & !agree(witness, witness + 1);
        (witness, agree(index, 0.into()) | was_last)
    }
}

/// Whether a round that leaves this in a variable may have left it as it was.
fn changes_sometimes(left: &Value, index: Term) -> bool {
    let is_conditional = |term: Term| {
        let mut found = false;
        term.walk(|part| {
            found |= part.op() == Op::Ite && part.args()[0] != index.is_zero();
            matches!(part.op(), Op::Add | Op::Ite)
        });
        found
    };
    left.cases().iter().all(|case| !matches!(case.atom, Atom::Seq(_) | Atom::Table(_)))
        && left.cases().iter().any(|case| match &case.atom {
            Atom::Int(term) | Atom::Rational(term) => is_conditional(*term),
            Atom::Float(float) => is_conditional(float.value),
            Atom::Bool(term) => !term.is_constant(),
            _ => left.cases().len() > 1,
        })
}
