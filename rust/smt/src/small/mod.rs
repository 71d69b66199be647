//! Decides small queries about integers on the spot, in a tenth of the time that the trip to Z3 takes.
//!
//! `encode` weakens the query to Booleans over linear inequalities, so a contradiction there is one in the query.
//! A solution counts only once `evaluate` has found it to satisfy the query itself. Anything else is left to Z3.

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
    let goals = assertions.iter().map(|assertion| encoding.formula(*assertion)).collect::<Option<_>>()?;
    let solution = match search::run(&encoding, goals)? {
        Found::Nothing => return Some(Decision::Unsatisfiable),
        Found::Solution(solution) => solution,
    };
    let mut interpretation = Interpretation::new(|leaf| encoding.value_in(&solution, leaf));
    for assertion in assertions {
        interpretation.value(*assertion).filter(|truth| *truth == 1)?;
    }
    wanted.iter().map(|term| interpretation.constant(*term)).collect::<Option<_>>().map(Decision::Satisfiable)
}
