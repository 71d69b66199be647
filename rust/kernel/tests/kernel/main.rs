//! The kernel alone, driven by an interpreter for a toy language. No query here needs Z3.

mod programs;
mod promises;
mod toy;
