//! Interprets a Ruby program on types instead of values, and gives its signatures and the calls that can fail.
//!
//! `program` holds what is declared, `machine` runs the IR until nothing changes, and `report` prints the outcome.

mod machine;
mod names;
mod program;
mod report;
mod request;
mod types;

use std::sync::atomic::AtomicBool;

use machine::Machine;
use program::{Arenas, Program};
pub use request::{Diagnostic, Profile, Request, Step};

/// The stack that `profile` needs at worst. Only the pages that it touches cost memory.
pub const STACK_MEGABYTES: usize = 512;

/// Fails only if the RBS of Ruby's core is missing. Once cancelled, it soon ends with an incomplete profile.
pub fn profile(request: &Request, is_cancelled: &AtomicBool) -> Result<Profile, String> {
    let arenas = Arenas::default();
    let mut program = Program::new(&arenas, request);
    program.load_signatures()?;
    let mut machine = Machine::new(program, is_cancelled);
    machine.solve();
    Ok(report::report(&mut machine))
}
