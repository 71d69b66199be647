//! One symbolic run, and what the solver makes of it.

use rtr_ir::assumption::Assumption;

use rtr_ir::replay::Replay;
use rtr_ir::report::{Report, Verdict};
use rtr_kernel::{Basis, Inhabited, Interrupt, Proof, Shortfall, WORK_OF_A_SECOND};

use super::prove::{Failure, Search};
use super::{Session, refute, run, vacuity};
use crate::machine::{Findings, Machine, Task};

const MOST_RESTARTS: u32 = 40;
/// Most proofs about loops take less. One that takes more is likely to be of something false.
const HASTE: u64 = (0.1 * WORK_OF_A_SECOND) as u64;

pub struct Attempt {
    pub findings: Findings,
    pub assumptions: Vec<Assumption>,
    pub proof: Result<Proof, Shortfall>,
    pub failure: Option<Failure>,
    /// An input for the failure, or else any that fits the contract.
    pub example: Option<Replay>,
    /// Some path went past the bound.
    pub cut: bool,
    /// The proof was broken off, and may yet succeed.
    pub is_unfinished: bool,
}

impl Attempt {
    pub fn is_undecided(&self) -> bool {
        self.failure.as_ref().is_some_and(|failure| failure.undecided)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Verdict,
    Example,
    /// Unless something was summarised, and the solver found the failure possible.
    ExampleIfExact,
    /// The same, but a proof about loops is broken off if it is slow.
    Haste,
}

impl Session<'_> {
    /// `None` if the run is too large.
    pub(super) fn attempt(&mut self, task: Task, wanted: Wanted) -> Option<Attempt> {
        for _ in 0..MOST_RESTARTS {
            let (known, volatile) = (self.learned.size(), self.learned.volatile.len());

            let is_outermost = self.under_way.len() == 1;
            let attempt = self.with_machine(task, |machine| {
                let run = run::symbolically(machine);
                (machine.learned.size() == known).then(|| conclude(machine, &run, wanted, is_outermost))
            });
            // A run that has learned something may be smaller the next time.
            let attempt = attempt.or((self.learned.size() != known).then_some(None))?;
            // Those that were proved may have relied on what is now known to change.
            if self.learned.volatile.len() != volatile {
                self.assumed.retain(|key| self.under_way.contains(key));
            }
            if attempt.as_ref().is_some_and(|it| !self.study_constructors(task, &it.findings.premises.doubters)) {
                let example = attempt.as_ref().and_then(|it| it.example.as_ref());
                self.examples.extend(example.filter(|_| self.under_way.len() == 1).cloned());
                return attempt;
            }
        }
        None
    }

    pub(super) fn proof(&mut self, task: Task) -> Option<Report> {
        let attempt = self.attempt(task, Wanted::Verdict);
        self.proof_from(task, attempt)
    }

    pub(super) fn proof_from(&mut self, task: Task, attempt: Option<Attempt>) -> Option<Report> {
        let attempt = attempt.filter(|attempt| attempt.failure.is_none())?;
        Some(self.discharge(task, &attempt)).filter(|report| report.verdict == Verdict::Proved)
    }

    /// `None` if the work is too large.
    pub fn with_machine<T>(&mut self, task: Task, work: impl FnOnce(&mut Machine) -> T) -> Option<T> {
        // Each run names its inputs and its heaps as the last did.
        rtr_smt::forget_facts();
        self.solver.announce(task.mode);
        let outer = rtr_smt::set_backstop(Some(self.solver.backstop()));
        let outcome =
            Interrupt::catch(|| work(&mut Machine::new(&mut self.program, &mut self.solver, &mut self.learned, task)));
        rtr_smt::set_backstop(outer);
        self.learned.attribution.end_body();
        self.learned.libraries.end_call(false);
        self.learned.subclasses.end_run();
        match outcome {
            Ok(result) => Some(result),
            Err(Interrupt::Exhausted) => {
                self.solver.check_end();
                None
            }
            Err(interrupt) => interrupt.raise(),
        }
    }

    /// Runs that go on past this share of the method's time count as too large, and leave the rest to others.
    pub(super) fn within_share<T>(&mut self, share: f64, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.solver.limit;
        self.solver.limit = outer.min(self.solver.spent() + share);
        let result = work(self);
        self.solver.limit = outer;
        result
    }
}

/// A callee is called, so it is enough that its parameters alone do not rule out every input.
pub(super) fn conclude(machine: &mut Machine, run: &run::Run, wanted: Wanted, is_outermost: bool) -> Attempt {
    let Findings { summarised, folded, .. } = machine.findings;
    let mut search = Search::new(machine, run, run.obligations.clone());
    search.effort.deadline = (wanted == Wanted::Haste && summarised && !folded).then(|| rtr_smt::work_done() + HASTE);
    let (failure, cut) = (search.find_failure(), search.may_be_cut());
    let is_unfinished = failure.is_some() && search.is_past_deadline();
    let basis = if failure.is_none() { search.basis() } else { Basis::default() };
    let prover = search.prover;
    let is_wanted = |failure: &&Failure| match wanted {
        Wanted::Verdict => false,
        Wanted::Example => true,
        Wanted::ExampleIfExact | Wanted::Haste => !summarised || failure.undecided && !folded && !is_unfinished,
    };
    let example = failure.as_ref().filter(is_wanted).and_then(|failure| refute::extract(machine, run, failure));
    let assumptions = if failure.is_none() { basis.assumptions() } else { machine.context.ledger().listed() }.to_vec();
    let findings = std::mem::take(&mut machine.findings);
    let proof = prover.finish(basis, || match is_outermost {
        true => vacuity::inputs(machine, run),
        false => Inhabited::check(machine.solver, run.admitted),
    });
    Attempt { findings, assumptions, proof, failure, example, cut, is_unfinished }
}
