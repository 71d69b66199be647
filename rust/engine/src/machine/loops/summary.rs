//! Covers any number of rounds by running one whose number is a symbol.
//!
//! Whatever the body makes up is a function of that number, so the round's path, quantified over the earlier numbers,
//! is the loop's exact history. Queries use a few instances of it; guessed invariants supply the induction.

use rtr_ir::reason::Reason;
use rtr_smt::{Function, Op, Role, Sort, Substitution, Term};

use super::candidates::Candidates;
use super::carried::{Carried, Rule};
use super::collected::Body;
use super::plan::{Form, Iteration, Plan};
use crate::machine::{Exit, FailureKind, Fault, Flow, Jump, Machine, Stage, Stopped};
use crate::state::{Change, Heap, State};
use crate::value::{Atom, Object, Shape, Value};

pub const MOST_TRIALS: u32 = 12;
const MOST_WITNESSES: usize = 2;

pub struct Round {
    pub index: Term,
    /// The time at which the body began.
    pub started: u32,
    since: u32,
    pub head: State,
    /// How many `RTR.invariant`s had been met by then.
    hints: u32,
    pub carried: Vec<Carried>,
    /// These stand in the path for what is known of the earlier rounds, and of this one, until the body has been run.
    history: Term,
    invariant: Term,
}

impl Round {
    pub fn without_history(
        Iteration { index, since }: Iteration,
        started: u32,
        head: State,
        carried: Vec<Carried>,
    ) -> Round {
        Round { index, started, since, head, hints: 0, carried, history: Term::TRUE, invariant: Term::TRUE }
    }

    pub fn iteration(&self) -> Iteration {
        Iteration { index: self.index, since: self.since }
    }
}

impl Machine<'_, '_> {
    /// Every path leaves by an exit.
    pub(in crate::machine) fn summarise(&mut self, run: &dyn Fn(&mut Self) -> Flow) -> Flow {
        self.findings.summarised = true;
        self.findings.approximate = true;
        if self.steps > 2_000 {
            self.prune()?;
        }
        let (entry, span) = (self.checkpoint(), self.span.clone());
        let index = Function::fresh("round", Role::Index).apply(Sort::Int, &self.rounds);
        let mut plan = Plan { since: self.tick(), ..Plan::default() };
        self.tick();
        for _ in 0..MOST_TRIALS {
            if self.in_round(index, |machine| machine.try_round(run, &mut plan, index)) {
                return Err(Stopped);
            }
            self.undo_trial(&entry);
            self.memory.annotated.retain(|object| !object.id.mentions(index));
        }
        Err(self.fault(Fault::new(
            FailureKind::Stuck,
            Reason::UnsupportedLoop("has a loop whose variables change class too often"),
            &span,
        )))
    }

    /// Whether the plan covered the round. If not, it has been widened.
    fn try_round(&mut self, run: &dyn Fn(&mut Self) -> Flow, plan: &mut Plan, index: Term) -> bool {
        let (weight, escapes, noticed) = (plan.weight(), self.memory.escapes.len(), self.one_way_changes());
        let (mark, round) = (self.exits.len(), self.begin_round(plan, index));
        // Widening comes first, since it shows which objects outlive their round.
        let finished = run(self).and_then(|_| {
            self.widen(plan, &round);
            self.settle_round(plan, &round)
        });
        let appends = plan.places.iter().any(|(_, form)| matches!(form, Form::Appended { .. }));
        plan.disturbs |= appends && self.exits[mark..].iter().any(|exit| self.disturbs_on_leaving(exit, &round));
        let newly_shared = self.memory.escapes[escapes..].iter().any(|born| *born <= round.started);
        if plan.weight() != weight || newly_shared || noticed != self.one_way_changes() {
            return false;
        }
        match finished {
            Ok(()) => self.close(&round),
            Err(Stopped) => round.history.attach(round.history.implies(index.is_zero())),
        }
        plan.give_up_on_read_arrays(&round);
        plan.weight() == weight
    }

    fn disturbs_on_leaving(&self, exit: &Exit, round: &Round) -> bool {
        let goes_on = match exit.jump {
            Jump::To(_) | Jump::Retry => true,
            Jump::Raise(_) => self.rescuing > 0,
            Jump::Fault(_) => false,
        };
        let disturbs = |layer: &Heap| match layer.change() {
            Change::Write { object, .. } if !object.id.mentions(round.index) => false,
            change => !change.spares(round.started),
        };
        goes_on && exit.state.heap.since(round.started).iter().any(disturbs)
    }

    /// What a later part of the body can bring about, that an earlier part would have had to know.
    pub(super) fn one_way_changes(&self) -> (bool, usize, bool) {
        (
            self.memory.has_lost_track(),
            self.adversary.pinned.len() + self.memory.oddities.count(),
            self.adversary.unchecked.is_empty(),
        )
    }

    pub(super) fn scatter_all(&mut self, plan: &Plan) {
        for (class, field, shape) in &plan.scattered {
            let (before, type_bound) = (self.state.heap.clone(), Shape::bound(Some(shape)));
            self.push_change(Change::HavocField {
                before,
                class: *class,
                field: field.clone(),
                type_bound,
                reach: plan.reach,
            });
            self.state.path = self.state.path.and(self.state.heap.happened());
        }
    }

    fn begin_round(&mut self, plan: &Plan, index: Term) -> Round {
        let entries: Vec<Value> = plan.places.iter().map(|(place, _)| self.value_at(place)).collect();
        let lose_track = |machine: &mut Self| {
            if plan.wild {
                machine.forget_heap();
            }
            machine.scatter_all(plan);
            Ok(Value::nil())
        };
        let (before, began) = (self.state.heap.clone(), self.tick());
        self.branch(index.is_zero(), |_| Ok(Value::nil()), lose_track).ok();
        let outer = self.rounds[..self.rounds.len() - 1].to_vec();
        let view = if plan.wild { self.state.heap.clone() } else { before };
        let carry = |((place, form), entry)| {
            self.carry(place, form, entry, (&outer, Iteration { index, since: plan.since }), &view)
        };
        let carried = plan.places.iter().map(|(place, form)| (place, form)).zip(entries).map(carry).collect();
        if !plan.wild {
            self.memory.write_sets.note_loop(began..=self.clock, &plan.changes());
        }
        let (history, invariant) = (self.fresh("history", Sort::Bool), self.fresh("invariant", Sort::Bool));
        self.state.path = self.state.path.and(history);
        let head = self.state.clone();
        self.state.path = self.state.path.and(invariant);
        Round {
            index,
            since: plan.since,
            hints: self.findings.hinted,
            started: self.tick(),
            head,
            carried,
            history,
            invariant,
        }
    }

    /// Later rounds take for granted the declarations of any object that they cannot tell apart.
    fn settle_round(&mut self, plan: &Plan, round: &Round) -> Flow<()> {
        let wanted = |object: &Object| plan.wild || object.id.mentions(round.index);
        self.check_settled(wanted, &|machine, what, condition, _| {
            let fault = Fault::new(
                FailureKind::Stuck,
                Reason::Unsettled("may end a round of a loop".into(), what),
                &machine.span,
            );
            machine.fault(fault.breaking(condition))
        })
    }

    /// Defines what the two stand-ins stood for.
    fn close(&mut self, round: &Round) {
        let index = round.index;
        let links = Term::all(round.carried.iter().map(|carried| self.link(carried, index)).collect::<Vec<Term>>());
        let steps = Term::all(self.state.path.since(&round.head.path));
        let finished = steps & links;
        let (mut hints, mut occasional) = (Vec::new(), Vec::new());
        for carried in &round.carried {
            let left = self.value_at(&carried.place);
            match (&carried.rule, left.only(), carried.value.only()) {
                (Rule::Counter(_), ..) => continue,
                (Rule::Appended(collected), Some(Atom::Seq(left)), Some(Atom::Seq(head))) => {
                    let added = left.after(head).unwrap_or_default();
                    let body = Body { added, heap: self.state.heap.clone(), finished, ran: round.history };
                    collected.define(self, body);
                    if collected.is_steady() {
                        continue;
                    }
                }
                _ => {}
            }
            hints.push(index - 1);
            if matches!(carried.rule, Rule::Appended(_)) || changes_sometimes(&left, index) {
                occasional.push(carried);
            }
        }
        // Variables that change together, as a best item and its score do, have their last change in common.
        let together = (occasional.len() > 1).then_some(&occasional[..]);
        let groups = occasional.chunks(1).take(MOST_WITNESSES).chain(together);
        let (rounds, witnesses): (Vec<Term>, Vec<Term>) = groups.map(|group| self.last_change(group, index)).unzip();
        hints.extend(rounds);
        let guesses = Candidates::new(self, round, self.state.path.term() & links);
        let counted = Term::all(steps.conjuncts().into_iter().filter(|step| only_counts(*step, index)));
        let previous = Substitution::of_index(index, index - 1).apply(counted);
        let guessed = Term::all(guesses.assumed.iter().copied());
        round.invariant.attach(round.invariant.implies(index.is_zero() | previous & guessed));
        if self.is_thorough() {
            let origins: Vec<Term> = round.carried.iter().map(|it| guesses.origins(self, it, finished)).collect();
            // They are no guess, but are costly enough to wait for their stage.
            let is_due = self.candidate(guesses.context, Term::FALSE, Stage::Contents);
            round.history.attach((round.history & is_due).implies(index.is_zero() | Term::all(origins)));
        }
        let hinted = self.findings.hinted > round.hints;
        if hinted {
            hints.push(index - 1);
        }
        hints.sort();
        hints.dedup();
        // An invariant stands in for the earlier rounds, and rounds that rewrite an Array are too large to try widely.
        let rewrites = round
            .carried
            .iter()
            .any(|carried| matches!((&carried.rule, carried.value.only()), (Rule::General(..), Some(Atom::Seq(_)))));
        let quantify = if hinted || rewrites { Term::forall_at_hints } else { Term::forall };
        let each_round =
            |earlier| Substitution::of_index(index, earlier).apply(finished) & guesses.since(self, earlier);
        round.history.attach(round.history.implies(quantify(index, &hints, each_round) & Term::all(witnesses)));
    }

    /// If any of the variables has changed at all, there was a last round that changed one. Gives that round too.
    fn last_change(&mut self, variables: &[&Carried], index: Term) -> (Term, Term) {
        let witness = Function::fresh("changed", Role::Natural).apply(Sort::Int, &self.rounds);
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

/// Whether the condition depends on the round by its number alone.
fn only_counts(condition: Term, index: Term) -> bool {
    let mut plain = true;
    condition.walk(|term| {
        plain &= term == index || !matches!(term.op(), Op::Apply(_) | Op::Forall { .. }) || !term.mentions(index);
        plain && !matches!(term.op(), Op::Apply(_))
    });
    plain
}
