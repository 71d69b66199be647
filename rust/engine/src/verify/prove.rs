//! Shows that a run's obligations are impossible, pruning guessed invariants to an inductive set (Houdini) on the way.

use std::rc::Rc;

use num_bigint::BigInt;
use rtr_ir::report::Claim;
use rtr_smt::{Query, Term};

use super::run::{Obligation, Run};
use crate::machine::{Cases, Fault, Goal, Machine, Mode, Stage, Trouble};
use crate::oracle::{Outcome, Patience};
use crate::value::Atom;

/// Rounds of instantiation before any invariant is guessed, and after.
const QUICK_ROUNDS: u32 = 2;
const MOST_ROUNDS: u32 = 5;

pub struct Failure {
    pub fault: Rc<Fault>,
    /// The path to it, under the guesses that were kept.
    pub path: Term,
    pub switches: Vec<(Term, bool)>,
    /// The solver gave up, and did not find the path possible.
    pub undecided: bool,
}

pub struct Prover<'m, 'a, 'p> {
    machine: &'m mut Machine<'a, 'p>,
    open: Vec<Obligation>,
    cuts: Term,
    /// Whether each of the machine's goals is switched on.
    on: Vec<bool>,
}

impl<'m, 'a, 'p> Prover<'m, 'a, 'p> {
    pub fn new(machine: &'m mut Machine<'a, 'p>, run: &Run) -> Self {
        let case = machine.learned.cases.as_ref().map_or(Term::TRUE, Cases::condition);
        let small = small_integers(machine, run) & case;
        let simplify = if machine.findings.folded { Term::propagated } else { std::convert::identity };
        let within =
            |obligation: &Obligation| Obligation { path: simplify(obligation.path & small), ..obligation.clone() };
        let (cuts, open): (Vec<Obligation>, _) =
            run.obligations.iter().map(within).partition(|obligation| obligation.fault.trouble == Trouble::Cut);
        Prover { on: vec![false; machine.goals.len()], machine, open, cuts: Term::any(cuts.iter().map(|cut| cut.path)) }
    }

    pub fn may_be_cut(&mut self) -> bool {
        self.machine.oracle.may_hold(self.cuts)
    }

    pub fn find_failure(&mut self) -> Option<Failure> {
        let guessing = !self.machine.goals.is_empty();
        let mut failure =
            self.search(if guessing { (QUICK_ROUNDS, Patience::Brief) } else { (MOST_ROUNDS, Patience::Full) })?;
        for stage in [Stage::Linear, Stage::Products] {
            let is_due = self.machine.goals.iter().any(|goal| goal.stage == stage) && !self.is_overdue();
            if is_due && (self.prune_guesses(stage) || stage == Stage::Linear) {
                failure = self.search((MOST_ROUNDS, Patience::Full))?;
            }
        }
        Some(self.prefer_violation(failure))
    }

    /// A fault that belongs to no claim ends a path that the real program may go on with, so it spoils them all.
    pub fn claims_shown(&mut self) -> Vec<Claim> {
        let all = std::mem::take(&mut self.open);
        let mut holds = |claim: Option<Claim>| {
            self.open = all.iter().filter(|obligation| obligation.fault.claim == claim).cloned().collect();
            self.find_failure().is_none()
        };
        if holds(None) { Claim::ALL.into_iter().filter(|claim| holds(Some(*claim))).collect() } else { Vec::new() }
    }

    /// Some time is kept back for finding a counterexample.
    fn is_overdue(&self) -> bool {
        matches!(self.machine.task.mode, Mode::Prove { .. }) && self.machine.oracle.spent() > 0.6
    }

    fn switches(&self) -> Vec<(Term, bool)> {
        self.machine.goals.iter().zip(&self.on).map(|(goal, on)| (goal.switch, *on)).collect()
    }

    /// Most obligations fall to one query. Those that it finds possible are tried alone, with quantifiers.
    fn search(&mut self, (rounds, patience): (u32, Patience)) -> Option<Failure> {
        let mut together = true;
        while !self.open.is_empty() {
            let paths: Vec<Term> = self.open.iter().map(|obligation| obligation.path).collect();
            let (mut query, mut suspect) = (Query::new(self.switches()), 0);
            if together && paths.len() > 1 {
                match self.machine.oracle.ask(&mut query, &[Term::any(paths.iter().copied())], &paths, Patience::Brief)
                {
                    Outcome::Impossible => return None,
                    Outcome::Possible(model) => {
                        suspect = paths.iter().position(|path| model.get(*path) == Some(Term::TRUE)).unwrap_or(0);
                        if !query.has_quantifiers() {
                            return Some(self.failure(suspect, false));
                        }
                    }
                    Outcome::Undecided => together = false,
                }
            }
            match self.settle(paths[suspect], rounds, patience) {
                Outcome::Impossible => drop(self.open.remove(suspect)),
                outcome => return Some(self.failure(suspect, matches!(outcome, Outcome::Undecided))),
            }
        }
        None
    }

    fn settle(&mut self, path: Term, rounds: u32, patience: Patience) -> Outcome {
        let mut query = Query::new(self.switches());
        query.assert(path);
        for round in 0.. {
            let outcome = self.machine.oracle.ask(&mut query, &[], &[], patience);
            if !matches!(outcome, Outcome::Possible(_)) || round == rounds || self.is_overdue() {
                return outcome;
            }
            let is_wider = round < self.machine.learned.unfolding && query.widen();
            if !query.instantiate() && !is_wider {
                return outcome;
            }
        }
        Outcome::Undecided
    }

    fn failure(&self, position: usize, undecided: bool) -> Failure {
        let Obligation { path, fault } = self.open[position].clone();
        Failure { fault, path, switches: self.switches(), undecided }
    }

    /// A path that is stuck says less than one that is wrong.
    fn prefer_violation(&mut self, failure: Failure) -> Failure {
        if failure.fault.trouble == Trouble::Violation || self.machine.findings.hinted > 0 {
            return failure;
        }
        self.open.retain(|obligation| obligation.fault.trouble == Trouble::Violation);
        self.machine.findings.doubts.insert(0, failure.fault.clone());
        self.search((1, Patience::Brief)).filter(|violation| !violation.undecided).unwrap_or(failure)
    }

    /// Switches a stage's guesses on, and then off again those that a round can break. Whether any are left.
    fn prune_guesses(&mut self, stage: Stage) -> bool {
        let goals = std::mem::take(&mut self.machine.goals);
        // Those that are on already are inductive without the new ones.
        let mut doubtful: Vec<usize> = (0..goals.len()).filter(|at| goals[*at].stage == stage).collect();
        doubtful.iter().for_each(|at| self.on[*at] = true);
        loop {
            let mut contexts: Vec<Term> = doubtful.iter().map(|at| goals[*at].context).collect();
            contexts.dedup();
            let before = doubtful.len();
            for context in &contexts {
                while self.prune_once(&goals, *context, &mut doubtful) {}
            }
            if doubtful.len() == before || contexts.len() == 1 {
                break;
            }
        }
        self.machine.goals = goals;
        !doubtful.is_empty()
    }

    /// Whether it switched any off.
    fn prune_once(&mut self, goals: &[Goal], context: Term, doubtful: &mut Vec<usize>) -> bool {
        let members: Vec<usize> = doubtful.iter().copied().filter(|at| goals[*at].context == context).collect();
        let broken: Vec<Term> = members.iter().map(|at| goals[*at].broken).collect();
        let suspended = members.iter().flat_map(|at| &goals[*at].suspends).map(|premise| (*premise, false));
        let mut query = Query::new(goals.iter().zip(&self.on).map(|(goal, on)| (goal.switch, *on)).chain(suspended));
        query.assert(context & Term::any(broken.iter().copied()));
        if members.iter().any(|at| goals[*at].quantified) {
            query.instantiate();
        }
        let mut lost: Vec<usize> = match self.machine.oracle.ask(&mut query, &[], &broken, Patience::Brief) {
            Outcome::Impossible => return false,
            Outcome::Possible(model) => {
                members.iter().copied().filter(|at| model.get(goals[*at].broken) != Some(Term::FALSE)).collect()
            }
            Outcome::Undecided => Vec::new(),
        };
        if lost.is_empty() {
            lost = members;
        }
        lost.iter().for_each(|at| self.on[*at] = false);
        doubtful.retain(|at| !lost.contains(at));
        true
    }
}

/// What `int_bits:` says of the Integer arguments.
fn small_integers(machine: &mut Machine, run: &Run) -> Term {
    let (Mode::Bounded(_), Some(bits), Some(inputs)) = (machine.task.mode, machine.task.contract.int_bits, &run.inputs)
    else {
        return Term::TRUE;
    };
    let limit = Term::int(BigInt::from(1) << bits.clamp(1, 4096).saturating_sub(1));
    let fits =
        |atom: &Atom| if let Atom::Int(number) = *atom { number.ge(-limit) & number.lt(limit) } else { Term::TRUE };
    let arguments = inputs.args.positional.items(machine).unwrap_or_default();
    Term::all(
        arguments.iter().chain(inputs.bindings.binders.iter().map(|(_, value)| value)).map(|value| value.when(fits)),
    )
}
