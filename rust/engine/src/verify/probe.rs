//! One run in one mode, with no search and no replay, for the differential test.
//!
//! The verdict is `refuted` if the run has a path that breaks the claim, whether or not a real run could take it.

use std::rc::Rc;

use rtr_ir::reason::Reason;
use rtr_ir::report::{Report, Verdict};
use rtr_ir::subject::{Probe, ProbeMode, Subject};

use super::Session;
use super::attempt::{Attempt, Wanted, conclude};
use super::refute::build;
use super::run::{self, Run};
use crate::machine::{FailureKind, Fault, Machine, Mode, Task};

const BOUND: u32 = 3;

impl Session<'_> {
    pub(super) fn probe(&mut self, subject: &Subject, probe: Probe) -> Report {
        rtr_smt::within_allowance(probe.allowance.unwrap_or(u64::MAX), || self.run_probe(subject, probe))
            .unwrap_or_else(|| Report::unknown(Reason::TooManyPaths))
    }

    fn run_probe(&mut self, subject: &Subject, probe: Probe) -> Report {
        let mode = match probe.mode {
            ProbeMode::Summaries | ProbeMode::Thorough => Mode::Prove { by_signature: false },
            ProbeMode::Signatures => Mode::Prove { by_signature: true },
            ProbeMode::Bounded => Mode::Bounded(BOUND),
            ProbeMode::Concrete => Mode::Concrete,
        };
        let task = Task { subject, contract: &subject.method.contracts[0], overload: 0, mode };
        self.learned.thorough = probe.mode == ProbeMode::Thorough;
        let attempt = match mode {
            Mode::Concrete => self.attempt_concretely(task).ok_or(Reason::NoInput),
            _ => self.attempt(task, Wanted::Verdict).ok_or(Reason::TooManyPaths),
        };
        match attempt {
            Err(reason) => Report::unknown(reason),
            Ok(Attempt { failure: Some(failure), .. }) if failure.undecided => {
                Report::unknown(Reason::Undecided(failure.fault.reason.clone().into()))
            }
            Ok(Attempt { failure: Some(failure), .. }) => {
                let is_violation = failure.fault.kind == FailureKind::Violation;
                let verdict = if is_violation { Verdict::Refuted } else { Verdict::Unknown };
                Report::new(verdict, Some(&failure.fault.reason))
            }
            Ok(Attempt { cut: true, .. }) => Report::new(Verdict::Bounded, None),
            Ok(mut attempt) => {
                attempt.findings.dependencies.retain(|_| !probe.trusts_callees);
                self.discharge(task, &attempt)
            }
        }
    }

    fn attempt_concretely(&mut self, task: Task) -> Option<Attempt> {
        let example = self.attempt(Task { mode: Mode::Bounded(0), ..task }, Wanted::Example)?.example?;
        self.with_machine(task, |machine| {
            let run = run::concretely(machine, |machine| build::inputs(machine, &example));
            run.inputs.is_some().then(|| conclude(machine, &run, Wanted::Verdict, false))
        })?
    }
}

/// Leaves only the obligations that the subject's probe is about, if it has one.
pub(super) fn focused(machine: &Machine, mut run: Run) -> Run {
    let Some(probe) = machine.task.subject.probe else { return run };
    if probe.mode == ProbeMode::Concrete && !machine.is_concrete() {
        // This run is made only to find an input, and any will do.
        let fault = Rc::new(Fault::new(FailureKind::Violation, Reason::FalseAssertion, &machine.span));
        run.obligations = run.obligations.part(|_| false);
        run.obligations.add(run.admitted, fault);
    } else {
        run.obligations =
            run.obligations.part(|fault| fault.kind != FailureKind::Violation || fault.claim == probe.claim);
    }
    run
}
