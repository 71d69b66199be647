//! Intervals, which settle many comparisons without a solver.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use crate::term::{Function, Node, Op, Role, Sort, Term};

/// What an integer term lies between, whatever its variables are.
#[derive(Clone, Copy, Default)]
pub struct Bounds {
    low: Option<i128>,
    high: Option<i128>,
}

impl Bounds {
    pub fn meet(self, other: Bounds) -> Bounds {
        Bounds { low: self.low.max(other.low), high: self.high.into_iter().chain(other.high).min() }
    }

    fn plus(self, other: Bounds) -> Bounds {
        let add = |a: Option<i128>, b: Option<i128>| a?.checked_add(b?);
        Bounds { low: add(self.low, other.low), high: add(self.high, other.high) }
    }

    fn times(self, factor: i128) -> Bounds {
        let (low, high) =
            (self.low.and_then(|low| low.checked_mul(factor)), self.high.and_then(|high| high.checked_mul(factor)));
        if factor < 0 { Bounds { low: high, high: low } } else { Bounds { low, high } }
    }

    pub(crate) fn of(op: &Op, args: &[&Node]) -> Bounds {
        let both = |a: Option<i128>, b: Option<i128>, join: fn(i128, i128) -> Option<i128>| join(a?, b?);
        let number = |position: usize| match &args[position].op {
            Op::Number(number) => number.numer().to_i128(),
            _ => None,
        };
        let (low, high) = match op {
            Op::Number(number) => (number.numer().to_i128(), number.numer().to_i128()),
            Op::Apply(Function { role: Role::Natural | Role::Index, .. }) | Op::Length => (Some(0), None),
            Op::IndexOf | Op::Code => (Some(-1), None),
            Op::Add => return args.iter().map(|arg| arg.bounds).reduce(Bounds::plus).unwrap_or_default(),
            Op::Mul if let Some(factor) = number(0) => return args[1].bounds.times(factor),
            Op::Div if let Some(divisor @ 1..) = number(1) => {
                let divide = |end: Option<i128>| Some(end?.div_euclid(divisor));
                (divide(args[0].bounds.low), divide(args[0].bounds.high))
            }
            Op::Mod if let Some(divisor @ 1..) = number(1) => (Some(0), Some(divisor - 1)),
            Op::Ite => (
                both(args[1].bounds.low, args[2].bounds.low, |a, b| Some(a.min(b))),
                both(args[1].bounds.high, args[2].bounds.high, |a, b| Some(a.max(b))),
            ),
            _ => (None, None),
        };
        Bounds { low, high }
    }

    pub(crate) fn above(self, number: &BigRational) -> bool {
        self.low.is_some_and(|low| BigInt::from(low) > *number.numer())
    }

    pub(crate) fn below(self, number: &BigRational) -> bool {
        self.high.is_some_and(|high| BigInt::from(high) < *number.numer())
    }
}

impl Term {
    /// The integer term that this comparison limits, and how.
    pub fn as_limit(self) -> Option<(Term, Bounds)> {
        let outer = self.node();
        let node = if outer.op == Op::Not { outer.args[0].node() } else { outer.clone() };
        let [term, limit] = node.args[..] else { return None };
        let limit = limit.node().bounds.low.filter(|_| limit.is_constant() && term.sort() == Sort::Int)?;
        let (low, high) = match (&outer.op, &node.op) {
            (Op::Le, _) => (None, Some(limit)),
            (Op::Eq, _) => (Some(limit), Some(limit)),
            (Op::Not, Op::Le) => (Some(limit.checked_add(1)?), None),
            _ => return None,
        };
        Some((term, Bounds { low, high }))
    }

    /// The truth of a comparison, given what else is known of the terms in it.
    pub fn decide_by(self, known: &dyn Fn(Term) -> Bounds) -> Option<bool> {
        let (term, wanted) = self.as_limit()?;
        let actual = term.bounds_by(known);
        let both = actual.meet(wanted);
        if both.low.zip(both.high).is_some_and(|(low, high)| low > high) {
            return Some(false);
        }
        (both.low == actual.low && both.high == actual.high).then_some(true)
    }

    fn bounds_by(self, known: &dyn Fn(Term) -> Bounds) -> Bounds {
        let node = self.node();
        let own = match node.op {
            Op::Add => node.args.iter().map(|arg| arg.bounds_by(known)).reduce(Bounds::plus),
            Op::Mul if node.args[0].is_constant() => {
                node.args[0].node().bounds.low.map(|factor| node.args[1].bounds_by(known).times(factor))
            }
            _ => None,
        };
        own.unwrap_or(node.bounds).meet(known(self))
    }
}
