//! Decides small queries about integers on the spot, in a tenth of the time that the trip to Z3 takes.
//!
//! `encode` weakens the query to Booleans over linear inequalities, and `search` looks for a solution of those.
//! Neither is trusted. A contradiction counts only once its certificate has been checked against the query itself, and
//! a solution once `evaluate` has found it to satisfy the query. Anything else is left to Z3.

mod certify;
mod eliminate;
mod encode;
mod evaluate;
mod search;
#[cfg(test)]
mod tests;

use self::encode::Encoding;
use self::evaluate::Interpretation;
use self::search::Found;
use crate::term::Term;

pub enum Decision {
    Unsatisfiable,
    /// A constant for each wanted term.
    Satisfiable(Vec<Term>),
}

pub fn decide(assertions: &[Term], wanted: &[Term]) -> Option<Decision> {
    let mut encoding = Encoding::default();
    let solution = match search::run(&mut encoding, assertions)? {
        Found::Nothing(certificate) => return certificate.refutes(assertions).then_some(Decision::Unsatisfiable),
        Found::Solution(solution) => solution,
    };
    let mut interpretation = Interpretation::new(|leaf| encoding.value_in(&solution, leaf));
    for assertion in assertions {
        interpretation.value(*assertion).filter(|truth| *truth == 1)?;
    }
    wanted.iter().map(|term| interpretation.constant(*term)).collect::<Option<_>>().map(Decision::Satisfiable)
}
