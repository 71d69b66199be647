//! The values of integer and Boolean terms, given a guess at each application of a function. A truth is 1 or 0.

use rustc_hash::FxHashMap;

use super::encode::small_integer;
use crate::term::{Function, Op, Sort, Term};

const MOST_TERMS: usize = 2000;

pub struct Interpretation<Guess> {
    guess: Guess,
    /// The first guess for some arguments stands, so that each function is one.
    functions: FxHashMap<(Function, Sort, Vec<i64>), i64>,
    values: FxHashMap<Term, i64>,
}

impl<Guess: Fn(Term) -> i64> Interpretation<Guess> {
    pub fn new(guess: Guess) -> Self {
        Interpretation { guess, functions: FxHashMap::default(), values: FxHashMap::default() }
    }

    pub fn constant(&mut self, term: Term) -> Option<Term> {
        let value = self.value(term)?;
        Some(if term.sort() == Sort::Bool { (value == 1).into() } else { Term::int(value) })
    }

    /// `None` for what is not about integers, for a division by zero, and on overflow.
    pub fn value(&mut self, term: Term) -> Option<i64> {
        if let Some(known) = self.values.get(&term) {
            return Some(*known);
        }
        let node = term.node();
        if !matches!(node.sort, Sort::Bool | Sort::Int) || self.values.len() > MOST_TERMS {
            return None;
        }
        if matches!(node.op, Op::Forall { .. }) {
            return Some((self.guess)(term));
        }
        let args: Vec<i64> = node.args.iter().map(|arg| self.value(*arg)).collect::<Option<_>>()?;
        let value = match (&node.op, &args[..]) {
            (Op::Bool(truth), _) => (*truth).into(),
            (Op::Number(_), _) => small_integer(term)?,
            (Op::Apply(function), _) => {
                *self.functions.entry((function.clone(), node.sort, args)).or_insert_with(|| (self.guess)(term))
            }
            (Op::Not, &[truth]) => 1 - truth,
            (Op::And, truths) => (!truths.contains(&0)).into(),
            (Op::Or, truths) => truths.contains(&1).into(),
            (Op::Ite, &[1, chosen, _] | &[0, _, chosen]) => chosen,
            (Op::Eq, &[left, right]) => (left == right).into(),
            (Op::Le, &[left, right]) => (left <= right).into(),
            (Op::Add, parts) => parts.iter().try_fold(0, |sum: i64, part| sum.checked_add(*part))?,
            (Op::Mul, &[left, right]) => left.checked_mul(right)?,
            (Op::Div, &[left, right]) => left.checked_div_euclid(right)?,
            (Op::Mod, &[left, right]) => left.checked_rem_euclid(right)?,
            _ => return None,
        };
        self.values.insert(term, value);
        Some(value)
    }
}
