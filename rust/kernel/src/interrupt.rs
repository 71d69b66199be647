//! Leaving a verification at once, from however deep. It unwinds, without the panic hook.

use std::panic::{self, AssertUnwindSafe};

use rtr_ir::reason::Reason;

pub enum Interrupt {
    Cancelled,
    /// The verdict is `unknown`, for this reason.
    GiveUp(Reason),
    /// Something else has decided the subject.
    Superseded,
    /// This run is too large, but another may still decide the method.
    Exhausted,
}

impl Interrupt {
    pub fn raise(self) -> ! {
        panic::resume_unwind(Box::new(self))
    }

    pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, Interrupt> {
        panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| match payload.downcast::<Interrupt>() {
            Ok(interrupt) => *interrupt,
            Err(other) if other.is::<rtr_smt::Oversized>() => Interrupt::Exhausted,
            Err(other) => panic::resume_unwind(other),
        })
    }
}
