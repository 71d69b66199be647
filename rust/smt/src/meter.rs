//! Counts the work done on terms, which is the same on any machine, and stops it at a limit.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};

use crate::term::with_meter;

/// A unit is one look at a term, and takes some 10 ns.
pub(crate) struct Meter {
    done: Cell<u64>,
    limit: Cell<u64>,
}

struct OverLimit;

/// The units that this thread has spent since its last `reset`.
pub fn work_done() -> u64 {
    with_meter(|meter| meter.done.get())
}

/// Counts work that makes no terms.
pub fn charge(units: u64) {
    with_meter(|meter| meter.charge(units));
}

/// `None` if `work` was stopped, which it is as it makes a term. An inner allowance takes the place of an outer one.
pub fn within_allowance<T>(allowance: u64, work: impl FnOnce() -> T) -> Option<T> {
    let outer = with_meter(|meter| meter.limit.replace(meter.done.get().saturating_add(allowance)));
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    with_meter(|meter| meter.limit.set(outer));
    match outcome {
        Err(payload) if !payload.is::<OverLimit>() => panic::resume_unwind(payload),
        outcome => outcome.ok(),
    }
}

impl Default for Meter {
    fn default() -> Meter {
        Meter { done: Cell::new(0), limit: Cell::new(u64::MAX) }
    }
}

impl Meter {
    pub fn charge(&self, units: u64) {
        self.done.set(self.done.get() + units);
    }

    pub fn enforce(&self) {
        if self.done.get() > self.limit.get() {
            panic::resume_unwind(Box::new(OverLimit));
        }
    }
}
