//! What is tried for a method with predicates, once its first proof has failed.

use rtr_ir::report::Report;

use super::attempt::{Attempt, Wanted};
use super::{Session, explain};
use crate::machine::{Mode, Task};

/// How deep a call of a predicate is opened at objects that the code leaves alone.
pub const FIRST_UNFOLDING: u32 = 1;
const DEEPER_UNFOLDING: u32 = 2;
/// A tree of this depth is already large.
const DEFAULT_BOUND: u32 = 3;
/// A list can be searched further, for as long as each step costs less than this on the meter.
const FURTHEST_BOUND: u32 = 5;
const LITTLE_WORK: u64 = 3_000_000;
/// A search this far costs less than a deeper proof.
const SHALLOW_BOUND: u32 = 2;

impl Session<'_> {
    /// `verdict` says why the `first` attempt is no proof.
    pub(super) fn decide_with_predicates(&mut self, task: Task, first: &Attempt, mut verdict: Report) -> Report {
        let last = task.contract.bound.unwrap_or(FURTHEST_BOUND);
        let (mut doubtful, mut has_tried_harder) = (None, false);
        // Of a method that another relies on, only a proof is of use.
        let searches = self.under_way.len() == 1;
        for bound in (last.min(1)..=last).filter(|_| searches) {
            if bound > SHALLOW_BOUND
                && !std::mem::replace(&mut has_tried_harder, true)
                && let Some(proof) = self.prove_harder(task, first)
            {
                return proof;
            }
            let started = rtr_smt::work_done();
            let Some(attempt) = self.attempt(Task { mode: Mode::Bounded(bound), ..task }, Wanted::Example) else {
                break;
            };
            if let Some(refutation) = self.refute(task, &attempt) {
                return refutation;
            }
            // A real fault may lie just past a doubt.
            if attempt.failure.is_some() || doubtful.is_some() {
                doubtful.get_or_insert(attempt);
                if bound < SHALLOW_BOUND {
                    continue;
                }
                break;
            }
            if !attempt.cut && task.contract.int_bits.is_none() {
                return self.discharge(task, &attempt);
            }
            verdict = explain::bounded(verdict, attempt.assumptions, Some(bound), task.contract.int_bits);
            self.fallback = Some(verdict.clone());
            if task.contract.bound.is_none() && bound >= DEFAULT_BOUND && rtr_smt::work_done() - started > LITTLE_WORK {
                break;
            }
        }
        let proof = if has_tried_harder { None } else { self.prove_harder(task, first) };
        proof.or_else(|| self.refute_nearby(task, &doubtful?)).unwrap_or(verdict)
    }

    /// With predicates opened further, or else with the other choice between a callee's body and its signature.
    fn prove_harder(&mut self, task: Task, first: &Attempt) -> Option<Report> {
        let deeper = first.failure.is_some().then(|| self.prove_unfolding(task, DEEPER_UNFOLDING)).flatten();
        let by_signatures = Task { mode: Mode::Prove { by_signature: true }, ..task };
        deeper.or_else(|| first.findings.inlined.then(|| self.prove_unfolding(by_signatures, FIRST_UNFOLDING))?)
    }

    fn prove_unfolding(&mut self, task: Task, depth: u32) -> Option<Report> {
        self.learned.unfolding = depth;
        let attempt = self.attempt(task, Wanted::Verdict);
        self.learned.unfolding = FIRST_UNFOLDING;
        self.proof_from(task, attempt)
    }
}
