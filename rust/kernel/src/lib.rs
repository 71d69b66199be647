//! The trusted core of the verifier. It owns the path, the heap, axioms and obligations, and alone makes a [`Proof`].
//!
//! An interpreter drives a [`Context`], which keeps three promises whatever that interpreter does:
//!
//! - **No path is lost.** A path that is set aside becomes a [`Suspended`], which cannot be copied, and each must come
//!   back. A path ends only in an exit, in a justified contradiction, or in a step of an induction that was checked.
//! - **Nothing is assumed without a [`Justification`].**
//! - **A candidate invariant counts only once the solver has shown it inductive.**
//!
//! It knows nothing of Ruby. A [`Domain`] says what values and objects are.

mod candidates;
mod context;
mod domain;
mod heap;
mod history;
mod induction;
mod interrupt;
mod justification;
mod ledger;
mod path;
mod proof;
mod prover;
mod read;
mod session;
mod state;

pub use candidates::{Candidate, Candidates, Stage};
pub use context::{Checkpoint, Context, Exit, SidePath, Stopped, Suspended};
pub use domain::{Domain, Interpreter, Merge};
pub use heap::{Change, Heap};
pub use history::{History, Recurrence};
pub use induction::{Certificate, CheckedStep, Step, check_step};
pub use interrupt::Interrupt;
pub use justification::{Justification, axiom};
pub use ledger::{Basis, Ledger, sizes_fit};
pub use path::Path;
pub use proof::{Inhabited, Proof, Shortfall};
pub use prover::{Effort, Failure, Obligation, Obligations, Prover};
pub use read::read;
pub use session::{Outcome, ResourceLimit, SolverSession, TextPrecision, WORK_OF_A_SECOND};
pub use state::State;
