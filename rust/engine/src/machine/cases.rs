//! Taking the inputs one case at a time, so that the structures which a property builds keep one shape in each run.
//!
//! A run that meets a test of its inputs takes it to be true, and leaves the other case for a later run.

use rtr_kernel::Interrupt;
use rtr_smt::{Op, Term};
use rustc_hash::FxHashMap;

use super::Machine;

/// A run that needs more is most likely in a loop that its inputs control.
const MOST_CONDITIONS: usize = 32;

/// Between them, the case at hand, those that are pending and those that are done cover all inputs.
#[derive(Default)]
pub struct Cases {
    current: Vec<Term>,
    pending: Vec<Vec<Term>>,
    /// Each run asks much the same as the one before.
    possible: FxHashMap<Term, bool>,
}

impl Cases {
    pub fn condition(&self) -> Term {
        Term::all(self.current.iter().copied())
    }

    /// False if none is left.
    pub fn advance(&mut self) -> bool {
        self.pending.pop().map(|next| self.current = next).is_some()
    }
}

impl Machine<'_, '_> {
    /// The outcome of the test in the case at hand, which is narrowed if need be. `None` if the paths are to be merged.
    pub fn decide_by_case(&mut self, test: Term) -> Option<bool> {
        let cases = self.learned.cases.as_mut()?;
        if test.is_constant() || self.memory.is_assuming || !is_about_arguments(test) {
            return None;
        }
        if let Some(known) = cases.current.iter().find(|known| [test, !test].contains(known)) {
            return Some(*known == test);
        }
        let path = self.context.path().term().conjuncts().into_iter().filter(|step| is_about_arguments(*step));
        let context = Term::all(path) & cases.condition();
        for (outcome, opposite) in [(true, context & !test), (false, context & test)] {
            if !*cases.possible.entry(opposite).or_insert_with(|| self.solver.may_hold(opposite)) {
                return Some(outcome);
            }
        }
        if cases.current.len() >= MOST_CONDITIONS {
            Interrupt::Exhausted.raise();
        }
        cases.pending.push([&cases.current[..], &[!test]].concat());
        cases.current.push(test);
        Some(true)
    }
}

/// Only the arguments, and what they hold at the start, have the same names in every run.
fn is_about_arguments(condition: Term) -> bool {
    let mut plain = true;
    condition.walk(|term| {
        if let Op::Apply(function) = term.op() {
            let is_held = function.name.starts_with("contents@0.")
                && term.args().first().is_some_and(|owner| !owner.is_constant());
            plain &= is_held || function.name.starts_with("argument");
        }
        plain
    });
    plain
}
