//! Interned, simplifying SMT terms, and the client of the solver process. Nothing here has heard of Ruby.
//!
//! Terms live in an arena that belongs to the thread, so that they can be combined with operators.

mod arithmetic;
mod bounds;
mod certificate;
mod client;
mod concretisation;
mod letters;
mod linear;
mod logic;
mod meter;
mod pattern;
mod points;
mod print;
mod propagate;
mod query;
mod size;
mod small;
mod string_abstraction;
mod substitute;
mod sums;
mod term;
#[cfg(test)]
mod tests;
mod text;
mod universals;
pub mod wire;

pub use bounds::Bounds;
pub use client::{Answer, COST_OF_A_STEP, Cancel, Effort, Failure, Model, Solver};
pub use linear::Linear;
pub use meter::{Backstop, charge, set_backstop, within_allowance, work_done};
pub use points::Space;
pub use query::Query;
pub use size::Oversized;
pub use substitute::Substitution;
pub use sums::Summand;
pub use term::{Function, Op, Pattern, Role, Sort, Term, forget_facts, reset};
pub use text::MAX_CHARACTER;
