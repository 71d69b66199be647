//! Counts the work done on terms, which is the same on any machine, and stops it at a limit.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};

use std::time::Instant;

use crate::term::with_meter;
use crate::{Cancel, Oversized};

/// How many units pass between two looks at the backstop.
const BETWEEN_LOOKS: u64 = 1 << 20;

/// A unit is one look at a term, and takes some 10 ns.
pub(crate) struct Meter {
    done: Cell<u64>,
    limit: Cell<u64>,
    backstop: RefCell<Option<Backstop>>,
    next_look: Cell<u64>,
}

/// Stops a step that goes on making terms, though its caller never gets to look at its own limits.
pub struct Backstop {
    pub work: u64,
    pub deadline: Instant,
    pub cancel: Cancel,
}

/// Gives the one that was there before. Past a backstop, making a term unwinds with `Oversized`.
pub fn set_backstop(backstop: Option<Backstop>) -> Option<Backstop> {
    with_meter(|meter| meter.backstop.replace(backstop))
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
        Meter { done: Cell::new(0), limit: Cell::new(u64::MAX), backstop: RefCell::new(None), next_look: Cell::new(0) }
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
        if self.done.get() >= self.next_look.get() {
            self.look();
        }
    }

    #[cold]
    fn look(&self) {
        let done = self.done.get();
        self.next_look.set(done + BETWEEN_LOOKS);
        let is_past = |it: &Backstop| done > it.work || it.cancel.is_cancelled() || Instant::now() > it.deadline;
        if self.backstop.borrow().as_ref().is_some_and(is_past) {
            panic::resume_unwind(Box::new(Oversized));
        }
    }
}
