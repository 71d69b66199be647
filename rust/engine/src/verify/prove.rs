//! Shows that a run's obligations are impossible, with the help of the guessed invariants that turn out to hold.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::time::Instant;

use num_bigint::BigInt;
use rtr_ir::premise::Premise;
use rtr_ir::report::Claim;
use rtr_kernel::{Outcome, ResourceLimit};
use rtr_smt::{Query, Term};

use super::houdini;
use super::run::{Obligation, Run};
use crate::machine::{Cases, FailureKind, Fault, Machine, Mode, Stage, sizes_fit};
use crate::value::Atom;

/// Rounds of instantiation before any invariant is guessed, and after.
const QUICK_ROUNDS: u32 = 2;
const MOST_ROUNDS: u32 = 5;
/// A premise with more uses than this is listed without asking whether any can be reached.
const MOST_USES: usize = 64;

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
    /// Whether each of the candidates is switched on.
    on: Vec<bool>,
    /// When to give up, if other things are worth trying first.
    pub deadline: Option<Instant>,
}

impl<'m, 'a, 'p> Prover<'m, 'a, 'p> {
    pub fn new(machine: &'m mut Machine<'a, 'p>, run: &Run) -> Self {
        let case = machine.learned.cases.as_ref().map_or(Term::TRUE, Cases::condition);
        let small = small_integers(machine, run) & case;
        let simplify = if machine.findings.folded { Term::propagated } else { std::convert::identity };
        let within =
            |obligation: &Obligation| Obligation { path: simplify(obligation.path & small), ..obligation.clone() };
        let (cuts, open): (Vec<Obligation>, _) =
            run.obligations.iter().map(within).partition(|obligation| obligation.fault.kind == FailureKind::Bound);
        Prover {
            on: vec![false; machine.candidates.len()],
            deadline: None,
            machine,
            open,
            cuts: Term::any(cuts.iter().map(|cut| cut.path)),
        }
    }

    pub fn may_be_cut(&mut self) -> bool {
        self.machine.solver.may_hold(self.cuts)
    }

    pub fn find_failure(&mut self) -> Option<Failure> {
        let guessing = !self.machine.candidates.is_empty();
        let mut failure = self.search(if guessing {
            (QUICK_ROUNDS, ResourceLimit::Brief)
        } else {
            (MOST_ROUNDS, ResourceLimit::Full)
        })?;
        for stage in [Stage::Linear, Stage::Contents, Stage::Products] {
            let is_due = self.machine.candidates.iter().any(|candidate| candidate.stage == stage) && !self.is_overdue();
            if is_due && (houdini::prune(self.machine, &mut self.on, stage) || stage == Stage::Linear) {
                failure = self.search((MOST_ROUNDS, ResourceLimit::Full))?;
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

    /// The premises that are used on some path which an input can take.
    pub fn premises_taken(&mut self, admitted: Term) -> Vec<Premise> {
        let mut uses: BTreeMap<Premise, Vec<Term>> = BTreeMap::new();
        let premises = &self.machine.findings.premises;
        for premise in &premises.in_facts {
            uses.insert(*premise, vec![admitted]);
        }
        for (premise, path, condition) in &premises.uses {
            let known = uses.entry(*premise).or_default();
            if known.len() <= MOST_USES && !known.contains(&admitted) {
                known.push(path.term() & *condition);
            }
        }
        uses.retain(|_, uses| uses.len() > MOST_USES || uses.contains(&admitted) || self.may_reach(uses));
        uses.into_keys().collect()
    }

    fn may_reach(&mut self, paths: &[Term]) -> bool {
        let path = Term::any(paths.iter().copied());
        if path.is_constant() || self.machine.findings.folded || self.machine.solver.spent() > 0.6 {
            return path != Term::FALSE;
        }
        let mut query = Query::new(self.switches());
        query.assert(path & sizes_fit(path));
        query.instantiate();
        query.abstract_strings();
        !matches!(self.machine.solver.ask(&mut query, &[], &[], ResourceLimit::Glance), Outcome::Impossible)
    }

    pub fn is_past_deadline(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() > deadline)
    }

    /// Some time is kept back for finding a counterexample.
    fn is_overdue(&self) -> bool {
        self.is_past_deadline()
            || matches!(self.machine.task.mode, Mode::Prove { .. }) && self.machine.solver.spent() > 0.6
    }

    fn switches(&self) -> Vec<(Term, bool)> {
        self.machine.candidates.iter().zip(&self.on).map(|(candidate, on)| (candidate.switch, *on)).collect()
    }

    /// Most obligations fall to one query. Those that it finds possible are tried alone, with quantifiers.
    fn search(&mut self, (rounds, limit): (u32, ResourceLimit)) -> Option<Failure> {
        let mut together = true;
        while !self.open.is_empty() {
            let paths: Vec<Term> = self.open.iter().map(|obligation| obligation.path).collect();
            let (mut query, mut suspect) = (Query::new(self.switches()), 0);
            if together && paths.len() > 1 {
                match self.machine.solver.ask(
                    &mut query,
                    &[Term::any(paths.iter().copied())],
                    &paths,
                    ResourceLimit::Brief,
                ) {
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
            match self.settle(paths[suspect], rounds, limit) {
                Outcome::Impossible => drop(self.open.remove(suspect)),
                outcome => return Some(self.failure(suspect, matches!(outcome, Outcome::Undecided))),
            }
        }
        None
    }

    fn settle(&mut self, path: Term, rounds: u32, limit: ResourceLimit) -> Outcome {
        let mut query = Query::new(self.switches());
        query.assert(path);
        let outcome = self.instantiate_until_impossible(&mut query, rounds, limit);
        // Strings that the solver is stuck on may be beside the point.
        if matches!(outcome, Outcome::Undecided)
            && query.abstract_strings()
            && let Outcome::Impossible = self.instantiate_until_impossible(&mut query, rounds, limit)
        {
            return Outcome::Impossible;
        }
        outcome
    }

    fn instantiate_until_impossible(&mut self, query: &mut Query, rounds: u32, limit: ResourceLimit) -> Outcome {
        let mut outcome = self.machine.solver.ask(query, &[], &[], limit);
        for round in 0..rounds {
            if !matches!(outcome, Outcome::Possible(_)) || self.is_overdue() {
                break;
            }
            let is_wider = round < self.machine.learned.unfolding && query.widen();
            if !query.instantiate() && !is_wider {
                break;
            }
            outcome = self.machine.solver.ask(query, &[], &[], limit);
        }
        outcome
    }

    fn failure(&self, position: usize, undecided: bool) -> Failure {
        let Obligation { path, fault } = self.open[position].clone();
        Failure { fault, path, switches: self.switches(), undecided }
    }

    /// A path that is stuck says less than one that is wrong.
    fn prefer_violation(&mut self, failure: Failure) -> Failure {
        if failure.fault.kind == FailureKind::Violation || self.machine.findings.hinted > 0 {
            return failure;
        }
        self.open.retain(|obligation| obligation.fault.kind == FailureKind::Violation);
        self.machine.findings.doubts.insert(0, failure.fault.clone());
        self.search((1, ResourceLimit::Brief)).filter(|violation| !violation.undecided).unwrap_or(failure)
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
