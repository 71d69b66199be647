//! The order in which a run's obligations and candidate invariants are put to the kernel.

use std::rc::Rc;

use num_bigint::BigInt;
use rtr_ir::report::Claim;
use rtr_kernel::{Basis, Effort, Obligations, Prover, ResourceLimit, Stage};
use rtr_smt::Term;

use super::run::Run;
use crate::machine::{Cases, FailureKind, Fault, Machine, Mode};
use crate::propose::houdini;
use crate::value::Atom;

/// How often quantifiers are instantiated before any candidate is tried, and after.
const FEW_INSTANTIATIONS: u32 = 2;
const MOST_INSTANTIATIONS: u32 = 5;
/// The rest of a method's time is kept back for finding a counterexample.
const SHARE_OF_PROVING: f64 = 0.6;

pub type Failure = rtr_kernel::Failure<Rc<Fault>>;

pub struct Search<'m, 'a, 'p> {
    machine: &'m mut Machine<'a, 'p>,
    pub prover: Prover<Rc<Fault>>,
    pub effort: Effort,
}

/// A fault that belongs to no claim ends a path that the real program may go on with, so it spoils them all.
pub fn claims_shown(machine: &mut Machine, run: &Run) -> Vec<Claim> {
    let mut invariants = None;
    let mut holds = |claim: Option<Claim>| {
        let mut search = Search::new(machine, run, run.obligations.clone().part(|fault| fault.claim == claim));
        search.prover.candidates = invariants.take().unwrap_or(search.prover.candidates);
        search.find_failure();
        invariants = Some(search.prover.candidates.clone());
        search.prover.is_discharged()
    };
    if holds(None) { Claim::ALL.into_iter().filter(|claim| holds(Some(*claim))).collect() } else { Vec::new() }
}

impl<'m, 'a, 'p> Search<'m, 'a, 'p> {
    pub fn new(machine: &'m mut Machine<'a, 'p>, run: &Run, obligations: Obligations<Rc<Fault>>) -> Self {
        let case = small_integers(machine, run) & machine.learned.cases.as_ref().map_or(Term::TRUE, Cases::condition);
        let mut prover = Prover::new(obligations, case, |fault| fault.kind == FailureKind::Bound);
        if machine.findings.folded {
            prover.propagate();
        }
        let effort = Effort {
            instantiations: MOST_INSTANTIATIONS,
            widenings: machine.learned.unfolding,
            limit: ResourceLimit::Full,
            deadline: None,
            share: if matches!(machine.task.mode, Mode::Prove { .. }) { SHARE_OF_PROVING } else { f64::INFINITY },
        };
        Search { machine, prover, effort }
    }

    pub fn may_be_cut(&mut self) -> bool {
        self.prover.may_pass_bound(self.machine.solver)
    }

    pub fn find_failure(&mut self) -> Option<Failure> {
        let first = if self.prover.candidates.is_empty() { self.effort } else { self.brief(FEW_INSTANTIATIONS) };
        let mut failure = self.prover.discharge(self.machine.solver, first).err()?;
        for stage in [Stage::Linear, Stage::Contents, Stage::Products] {
            let (solver, candidates) = (&mut *self.machine.solver, &mut self.prover.candidates);
            let is_due = candidates.all().iter().any(|it| it.stage == stage) && !self.effort.is_overdue(solver);
            if is_due && (houdini::prune(solver, candidates, stage) || stage == Stage::Linear) {
                failure = self.prover.discharge(solver, self.effort).err()?;
            }
        }
        Some(self.prefer_violation(failure))
    }

    pub fn basis(&mut self) -> Basis {
        // With predicates, a path is slow to show possible.
        let share = if self.machine.findings.folded { 0.0 } else { SHARE_OF_PROVING };
        self.machine.context.ledger().basis(self.machine.solver, &self.prover.candidates, share)
    }

    pub fn is_past_deadline(&self) -> bool {
        self.effort.deadline.is_some_and(|deadline| rtr_smt::work_done() > deadline)
    }

    fn brief(&self, instantiations: u32) -> Effort {
        Effort { instantiations, limit: ResourceLimit::Brief, ..self.effort }
    }

    /// A path that is stuck says less than one that is wrong.
    fn prefer_violation(&mut self, failure: Failure) -> Failure {
        if failure.fault.kind == FailureKind::Violation || self.machine.findings.hinted > 0 {
            return failure;
        }
        self.prover.search_among(|fault| fault.kind == FailureKind::Violation);
        self.machine.findings.doubts.insert(0, failure.fault.clone());
        let effort = self.brief(1);
        let violation = self.prover.discharge(self.machine.solver, effort).err();
        violation.filter(|violation| !violation.undecided).unwrap_or(failure)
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
