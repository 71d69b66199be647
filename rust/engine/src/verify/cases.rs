//! Deciding a property case by case. Merging the paths of a tree or a heap makes every later step ask about them all.

use rtr_ir::report::{Report, Verdict};

use super::attempt::Wanted;
use super::{Session, absorb, run};
use crate::machine::{Cases, FailureKind, Mode, Task};

/// Five values can be ordered in 541 ways.
const MOST_CASES: usize = 800;
/// For the loops and recursions that the case at hand does not settle.
const BOUND: u32 = 5;
const SHALLOW_BOUND: u32 = 2;
const MOST_SMALL_CASES: usize = 24;

impl Session<'_> {
    /// `None` if it is no property, or is better decided whole.
    pub(super) fn decide_by_cases(&mut self, task: Task) -> Option<Report> {
        if &*task.subject.name != "property" || !self.repeats_by_inputs(task) {
            return None;
        }
        self.learned.cases = Some(Cases::default());
        let report = self.try_each_case(Task { mode: Mode::Bounded(BOUND), ..task });
        self.learned.cases = Some(Cases::default());
        let report = report.or_else(|| self.search_small_cases(Task { mode: Mode::Bounded(SHALLOW_BOUND), ..task }));
        self.learned.cases = None;
        report
    }

    /// A proof about a structure of any size is slow to fail, so a shallow bug is looked for first.
    fn search_small_cases(&mut self, task: Task) -> Option<Report> {
        for _ in 0..MOST_SMALL_CASES {
            let attempt = self.attempt(task, Wanted::Example)?;
            if attempt.failure.is_some() {
                self.learned.cases = None;
                return self.refute(task, &attempt);
            }
            if !self.learned.cases.as_mut()?.advance() {
                break;
            }
        }
        None
    }

    /// Whether its inputs decide how long some loop or recursion goes on, in a run that is quick enough to make often.
    fn repeats_by_inputs(&mut self, task: Task) -> bool {
        let is_cut = self.with_machine(Task { mode: Mode::Bounded(0), ..task }, |machine| {
            let obligations = run::symbolically(machine).obligations;
            !machine.has_rounded() && obligations.all().iter().any(|it| it.fault.kind == FailureKind::Bound)
        });
        task.contract.int_bits.is_none() && is_cut.unwrap_or(true)
    }

    fn try_each_case(&mut self, task: Task) -> Option<Report> {
        let mut proof: Option<Report> = None;
        for _ in 0..MOST_CASES {
            let attempt = self.attempt(task, Wanted::Example)?;
            if attempt.failure.is_some() {
                self.learned.cases = None;
                return self.refute(task, &attempt);
            }
            if attempt.cut || !attempt.findings.dependencies.is_empty() || self.solver.spent() > 0.7 {
                return None;
            }
            let part = Some(self.discharge(task, &attempt)).filter(|part| part.verdict == Verdict::Proved)?;
            match &mut proof {
                Some(whole) => {
                    whole.closed &= part.closed;
                    absorb(whole, part);
                }
                None => proof = Some(part),
            }
            if !self.learned.cases.as_mut()?.advance() {
                return proof;
            }
        }
        None
    }
}
