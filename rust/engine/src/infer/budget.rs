//! How much work a method may take. It is counted and not timed, so a busy machine finds the same specs.

use rtr_kernel::Interrupt;
use rtr_smt::{within_allowance, work_done};

/// The allowance of one piece of work, in thousands of the meter's units.
#[derive(Clone, Copy, PartialEq)]
pub enum Stage {
    /// Seeing whether a constructor or a changing method returns. It serves a whole class, so no method pays for it.
    Settle = 3_000,
    Explore = 5_000,
    /// Exploring a simpler scenario, or a further state.
    Retry = 2_500,
    /// Putting an exploration into words, or finding inputs for its errors.
    Report = 8_000,
    /// Trying one such input.
    Check = 4_000,
}

/// In the same units. Past the first, no further guess or state is tried; past the second, no further error.
const ENOUGH: f64 = 12_000.0;
const ALL: f64 = 40_000.0;

#[derive(Clone, Copy)]
pub struct Budget {
    /// The meter's units in one of ours.
    scale: f64,
    spent: f64,
}

impl Budget {
    pub fn new(effort: f64) -> Budget {
        Budget { scale: 1000.0 * effort, spent: 0.0 }
    }

    pub fn is_ample(&self) -> bool {
        self.spent < ENOUGH
    }

    pub fn is_gone(&self) -> bool {
        self.spent >= ALL
    }

    /// `None` if the work is too large.
    pub fn spend<T>(&mut self, stage: Stage, work: impl FnOnce() -> T) -> Option<T> {
        let before = work_done();
        let outcome = self.allow(stage, work);
        if stage != Stage::Settle {
            self.spent += (work_done() - before) as f64 / self.scale;
        }
        outcome
    }

    /// For a part of what is being paid for, which has an allowance of its own.
    pub fn allow<T>(self, stage: Stage, work: impl FnOnce() -> T) -> Option<T> {
        match Interrupt::catch(|| within_allowance((f64::from(stage as u32) * self.scale) as u64, work)) {
            Ok(outcome) => outcome,
            Err(Interrupt::Exhausted) => None,
            Err(interrupt) => interrupt.raise(),
        }
    }
}
