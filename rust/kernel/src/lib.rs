//! The trusted core of the verifier.

mod interrupt;
mod path;
mod session;

pub use interrupt::Interrupt;
pub use path::Path;
pub use session::{Outcome, ResourceLimit, SolverSession};
