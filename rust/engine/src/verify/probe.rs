//! One run in one mode, with no search and no replay, for the differential test.
//!
//! The verdict is `refuted` if the run has a path that breaks the claim, whether or not a real run could take it.

use std::rc::Rc;

use rtr_ir::report::{Claim, Report, Verdict};
use rtr_ir::subject::{Probe, ProbeMode, Subject};

use super::prove::{Failure, Prover};
use super::refute::{build, extract};
use super::run::{self, Run};
use super::{Session, explain};
use crate::machine::{Fault, Findings, Machine, Mode, Task, Trouble};

const BOUND: u32 = 3;

/// What a run noticed, if nothing in it breaks the claim. Otherwise the verdict.
type Outcome = Result<Findings, Box<Report>>;

impl Session<'_> {
    pub(super) fn probe(&mut self, subject: &Subject, probe: Probe) -> Report {
        let mode = match probe.mode {
            ProbeMode::Summaries | ProbeMode::Thorough => Mode::Prove { by_signature: false },
            ProbeMode::Signatures => Mode::Prove { by_signature: true },
            ProbeMode::Bounded => Mode::Bounded(BOUND),
            ProbeMode::Concrete => Mode::Concrete,
        };
        let task = Task { subject, contract: &subject.method.contracts[0], overload: 0, mode };
        self.learned.thorough = probe.mode == ProbeMode::Thorough;
        let outcome = match mode {
            Mode::Concrete => self.probe_concretely(task, probe.claim),
            _ => self.with_run(task, |machine, run| outcome(machine, run, probe.claim)),
        };
        match outcome {
            None => Report::unknown(explain::TOO_LARGE),
            Some(Err(report)) => *report,
            Some(Ok(mut findings)) => {
                findings.dependencies.retain(|_| !probe.trusts_callees);
                self.discharge(task, &findings)
            }
        }
    }

    /// Runs an input that the solver finds for the precondition.
    fn probe_concretely(&mut self, task: Task, claim: Option<Claim>) -> Option<Outcome> {
        let no_input = || Err(Box::new(Report::unknown("the solver gave no input for its precondition")));
        let example = self.with_run(Task { mode: Mode::Bounded(0), ..task }, |machine, run| {
            let fault = Rc::new(Fault::new(Trouble::Stuck, "is called", &machine.span));
            extract(machine, &run, &Failure { fault, path: run.admitted, switches: Vec::new(), undecided: false })
        })?;
        let Some(example) = example else { return Some(no_input()) };
        self.with_machine(task, |machine| {
            let run = run::concretely(machine, |machine| build::inputs(machine, &example));
            if run.inputs.is_some() { outcome(machine, run, claim) } else { no_input() }
        })
    }
}

fn outcome(machine: &mut Machine, mut run: Run, claim: Option<Claim>) -> Outcome {
    run.obligations.retain(|it| it.fault.trouble != Trouble::Violation || it.fault.claim == claim);
    let mut prover = Prover::new(machine, &run);
    let report = match prover.find_failure() {
        Some(Failure { undecided: true, .. }) => Report::unknown("the solver gave up"),
        Some(Failure { fault, .. }) => {
            let verdict = if fault.trouble == Trouble::Violation { Verdict::Refuted } else { Verdict::Unknown };
            Report::new(verdict, Some(format!("it {}", fault.message)))
        }
        None if prover.may_be_cut() => Report::new(Verdict::Bounded, None),
        None => return Ok(std::mem::take(&mut machine.findings)),
    };
    Err(Box::new(report))
}
