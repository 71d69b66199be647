//! Guesses at a loop's invariants. Each has a switch, which the prover turns off unless the guess is inductive.
//!
//! They speak of every round but the first, whose state is known exactly.

use rtr_smt::{Function, Role, Sort, Substitution, Term};

use super::carried::{Carried, Rule};
use super::numbers::{Measure, class_guesses, number};
use super::summary::Round;
use crate::machine::{Candidate, Machine, Stage};

pub struct Candidates<'r> {
    pub round: &'r Round,
    /// What is known at the end of the round, which is where the machine is.
    pub context: Term,
    /// What holds at the start of the symbolic round.
    pub assumed: Vec<Term>,
    /// The switches of the guesses that a variable only rises, or only falls.
    trends: Vec<(Term, &'r Carried, bool)>,
}

impl<'r> Candidates<'r> {
    pub fn new(machine: &mut Machine, round: &'r Round, context: Term) -> Candidates<'r> {
        let mut guesses = Candidates { round, context, assumed: Vec::new(), trends: Vec::new() };
        let (mut classes, mut measures) = (Vec::new(), Vec::new());
        for carried in round.carried.iter().filter(|carried| !is_exact(carried)) {
            let (now, left) = (carried.after_first(machine, round.index), machine.value_at(&carried.place));
            classes.extend(class_guesses(&now));
            guesses.about_elements(machine, &now, &left);
            if machine.is_thorough() {
                guesses.about_types(machine, carried, &now, &left);
            }
            if let Some(measure) = Measure::of(machine, carried, round.index, &left) {
                measures.push(measure);
                guesses.about_trend(machine, carried);
            }
        }
        guesses.propose(machine, classes, Stage::Linear);
        guesses.about_numbers(machine, &measures);
        guesses
    }

    /// How the state after an earlier round compares with the state now.
    pub fn since(&self, machine: &mut Machine, earlier: Term) -> Term {
        let trend = |&(switch, carried, rises): &(Term, &Carried, bool)| {
            switch.implies(ordered(machine, carried, (earlier + 1, self.round.index), rises))
        };
        Term::all(self.trends.iter().map(trend).collect::<Vec<Term>>())
    }

    /// Each guess is about the start of the symbolic round, and is shown of the next.
    pub fn propose(&mut self, machine: &mut Machine, mut guesses: Vec<Term>, stage: Stage) {
        guesses.sort();
        guesses.dedup();
        let mut next = Substitution::of_index(self.round.index, self.round.index + 1);
        for guess in guesses.into_iter().filter(|guess| !guess.is_constant()) {
            self.assumed.push(machine.candidate(self.context, !next.apply(guess), stage).implies(guess));
        }
    }

    fn about_trend(&mut self, machine: &mut Machine, carried: &'r Carried) {
        let index = self.round.index;
        for rises in [true, false] {
            let broken = !index.is_zero() & !ordered(machine, carried, (index, index + 1), rises);
            self.trends.push((machine.candidate(self.context, broken, Stage::Linear), carried, rises));
        }
    }
}

impl Machine<'_, '_> {
    /// Gives the switch of a guess that stands unless it can be `broken` in the `context`.
    pub(in crate::machine) fn candidate(&mut self, context: Term, broken: Term, stage: Stage) -> Term {
        self.add_candidate(context, broken, stage, false)
    }

    /// The same for a guess that may rest on what is known of every element.
    pub(super) fn quantified_candidate(&mut self, context: Term, broken: Term, stage: Stage) -> Term {
        self.add_candidate(context, broken, stage, true)
    }

    fn add_candidate(&mut self, context: Term, broken: Term, stage: Stage, quantified: bool) -> Term {
        let switch = Function::fresh("guess", Role::Switch).apply(Sort::Bool, &[]);
        self.candidates.push(Candidate { switch, context, broken, stage, quantified, suspends: Vec::new() });
        switch
    }
}

fn is_exact(carried: &Carried) -> bool {
    match &carried.rule {
        Rule::Counter(_) => true,
        Rule::Appended(collected) => collected.is_steady(),
        Rule::General(..) => false,
    }
}

fn ordered(machine: &mut Machine, carried: &Carried, (earlier, later): (Term, Term), rises: bool) -> Term {
    let mut at = |round| number(&carried.after_first(machine, round));
    let (Some((was, before)), Some((is, after))) = (at(earlier), at(later)) else { return Term::TRUE };
    was.implies(is & if rises { before.le(after) } else { before.ge(after) })
}
