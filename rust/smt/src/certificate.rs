//! Proofs that formulas about integers cannot all hold, and their checker.
//!
//! The checker is trusted, and whatever finds a certificate is not. It reads the formulas themselves, shares no code
//! with `small`, and rejects a certificate whose arithmetic overflows.

use std::collections::BTreeMap;

use num_integer::Integer;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use crate::term::{Op, Sort, Term};

/// A tableau: a tree of case splits, each leaf of which contradicts what is assumed on the way to it.
#[derive(Clone)]
pub enum Certificate {
    /// The assumptions have a formula both true and false.
    Clash,
    /// The assumptions give this formula one truth, and its operands give it the other.
    Falsified(Term),
    /// A cutting-planes proof, whose last inequality is false whatever its variables are.
    Infeasible(Vec<Step>),
    /// The formula is true, or it is false.
    Either(Term, Box<[Certificate; 2]>),
    /// This equation of integers is assumed false, so its left side is the greater, or the less.
    Unequal(Term, Box<[Certificate; 2]>),
}

/// Gives an inequality, which is then rounded to integers.
#[derive(Clone, Copy)]
pub enum Step {
    /// The first term is at most the second, or is below it if that is assumed.
    Ordered(Term, Term),
    /// The remainder of this dividend and divisor is at least 0.
    RemainderFloor(Term, i64),
    /// It is less than the divisor.
    RemainderCeiling(Term, i64),
    /// The sum of two earlier inequalities, each by its position and times a factor.
    Combination([(usize, u64); 2]),
}

impl Certificate {
    /// True only if no interpretation satisfies all the assertions.
    pub fn refutes(&self, assertions: &[Term]) -> bool {
        let assumptions: Vec<(Term, bool)> = assertions.iter().map(|assertion| (*assertion, true)).collect();
        Branch::default().closes_assuming(&assumptions, self)
    }
}

/// What is assumed at one node of the tableau.
#[derive(Clone, Default)]
struct Branch {
    truths: FxHashMap<Term, bool>,
    /// `(low, high, gap)` says that `low + gap <= high`.
    orders: Vec<(Term, Term, i128)>,
}

impl Branch {
    fn closes_assuming(mut self, assumptions: &[(Term, bool)], certificate: &Certificate) -> bool {
        let is_consistent = assumptions.iter().all(|&(formula, truth)| self.assume(formula, truth));
        !is_consistent || self.closes(certificate)
    }

    fn closes(self, certificate: &Certificate) -> bool {
        match certificate {
            Certificate::Clash => false,
            Certificate::Falsified(formula) => {
                self.truth(*formula).is_some_and(|truth| self.truth_by_operands(*formula) == Some(!truth))
            }
            Certificate::Infeasible(steps) => self.derive(steps).is_some_and(|last| last.is_positive_constant()),
            Certificate::Either(formula, cases) => {
                formula.sort() == Sort::Bool
                    && self.clone().closes_assuming(&[(*formula, true)], &cases[0])
                    && self.closes_assuming(&[(*formula, false)], &cases[1])
            }
            Certificate::Unequal(equation, cases) => match (&equation.node().op, &equation.node().args[..]) {
                (Op::Eq, &[left, right]) if left.sort() == Sort::Int && self.truth(*equation) == Some(false) => {
                    self.clone().closes_if_below(right, left, &cases[0]) && self.closes_if_below(left, right, &cases[1])
                }
                _ => false,
            },
        }
    }

    fn closes_if_below(mut self, low: Term, high: Term, certificate: &Certificate) -> bool {
        self.orders.push((low, high, 1));
        self.closes(certificate)
    }

    /// Assumes the formula and what follows from it without a split. False if that clashes with what is assumed.
    fn assume(&mut self, formula: Term, truth: bool) -> bool {
        if let Some(before) = self.truths.insert(formula, truth) {
            return before == truth;
        }
        let node = formula.node();
        match (&node.op, &node.args[..], truth) {
            (Op::Not, &[inner], _) => return self.assume(inner, !truth),
            (Op::And, parts, true) | (Op::Or, parts, false) => {
                return parts.iter().all(|part| self.assume(*part, truth));
            }
            // An order is used only through `Linear::plus`, which takes nothing but integers.
            (Op::Le, &[left, right], true) => self.orders.push((left, right, 0)),
            (Op::Le, &[left, right], false) => self.orders.push((right, left, 1)),
            (Op::Eq, &[left, right], true) => self.orders.extend([(left, right, 0), (right, left, 0)]),
            _ => {}
        }
        true
    }

    fn truth(&self, formula: Term) -> Option<bool> {
        match (&formula.node().op, &formula.node().args[..]) {
            (Op::Not, &[inner]) => self.truth(inner).map(|truth| !truth),
            _ => self.truths.get(&formula).copied(),
        }
    }

    fn truth_by_operands(&self, formula: Term) -> Option<bool> {
        let node = formula.node();
        match (&node.op, &node.args[..]) {
            (Op::Bool(truth), _) => Some(*truth),
            (Op::And, parts) => parts.iter().all(|part| self.truth(*part) == Some(true)).then_some(true),
            (Op::Or, parts) => parts.iter().all(|part| self.truth(*part) == Some(false)).then_some(false),
            (Op::Eq, &[left, right]) => Some(self.truth(left)? == self.truth(right)?),
            _ => self.truth(self.chosen(formula)?),
        }
    }

    /// What an `Ite` comes to, if the truth of its test is assumed.
    fn chosen(&self, choice: Term) -> Option<Term> {
        match (&choice.node().op, &choice.node().args[..]) {
            (Op::Ite, &[test, then, otherwise]) => Some(if self.truth(test)? { then } else { otherwise }),
            _ => None,
        }
    }

    /// The sum that the last step shows to be at most zero.
    fn derive(&self, steps: &[Step]) -> Option<Linear> {
        let mut derived: Vec<Linear> = Vec::with_capacity(steps.len());
        for step in steps {
            let at_most_zero = match *step {
                Step::Ordered(low, high) => Linear::constant(self.gap(low, high)?).plus(low, 1)?.plus(high, -1)?,
                Step::RemainderFloor(dividend, divisor) => Linear::constant(0).plus_remainder(dividend, divisor, -1)?,
                Step::RemainderCeiling(dividend, divisor) => {
                    Linear::constant(1 - i128::from(divisor)).plus_remainder(dividend, divisor, 1)?
                }
                Step::Combination(parts) => parts.iter().try_fold(Linear::constant(0), |sum, &(at, factor)| {
                    sum.plus_linear(derived.get(at)?, factor.into())
                })?,
            };
            derived.push(at_most_zero.rounded());
        }
        derived.pop()
    }

    /// The most that `high` is known to exceed `low` by.
    fn gap(&self, low: Term, high: Term) -> Option<i128> {
        let are_equal = self.chosen(low) == Some(high) || self.chosen(high) == Some(low);
        let gaps = self.orders.iter().filter(|order| (order.0, order.1) == (low, high)).map(|order| order.2);
        gaps.chain(are_equal.then_some(0)).max()
    }
}

/// An integer that linear arithmetic does not look into.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Variable {
    Term(Term),
    /// Rounded down. The divisor is positive.
    Quotient(Term, i64),
}

/// A constant plus multiples of variables. No factor is zero, or the least `i128`, which has no absolute value.
struct Linear {
    factors: BTreeMap<Variable, i128>,
    constant: i128,
}

impl Linear {
    fn constant(constant: i128) -> Linear {
        Linear { factors: BTreeMap::new(), constant }
    }

    fn is_positive_constant(&self) -> bool {
        self.factors.is_empty() && self.constant > 0
    }

    /// `self + term * times`. `None` if the term is not an integer.
    fn plus(self, term: Term, times: i128) -> Option<Linear> {
        let node = term.node();
        match (&node.op, &node.args[..]) {
            _ if node.sort != Sort::Int => None,
            (Op::Number(_), _) => self.plus_linear(&Linear::constant(integer(term)?.into()), times),
            (Op::Add, parts) => parts.iter().try_fold(self, |sum, part| sum.plus(*part, times)),
            (Op::Mul, &[factor, other]) if let Some(factor) = integer(factor) => {
                self.plus(other, times.checked_mul(factor.into())?)
            }
            (Op::Div, &[dividend, divisor]) if let Some(divisor @ 1..) = integer(divisor) => {
                self.plus_variable(Variable::Quotient(dividend, divisor), times)
            }
            (Op::Mod, &[dividend, divisor]) if let Some(divisor @ 1..) = integer(divisor) => {
                self.plus_remainder(dividend, divisor, times)
            }
            _ => self.plus_variable(Variable::Term(term), times),
        }
    }

    /// The remainder is `dividend - divisor * quotient`.
    fn plus_remainder(self, dividend: Term, divisor: i64, times: i128) -> Option<Linear> {
        let factor = times.checked_mul(-i128::from(divisor)).filter(|_| divisor > 0)?;
        self.plus(dividend, times)?.plus_variable(Variable::Quotient(dividend, divisor), factor)
    }

    fn plus_linear(mut self, other: &Linear, times: i128) -> Option<Linear> {
        self.constant = self.constant.checked_add(other.constant.checked_mul(times)?)?;
        let add = |sum: Linear, (variable, factor): (&Variable, &i128)| {
            sum.plus_variable(*variable, factor.checked_mul(times)?)
        };
        other.factors.iter().try_fold(self, add)
    }

    fn plus_variable(mut self, variable: Variable, times: i128) -> Option<Linear> {
        match self.factors.remove(&variable).unwrap_or(0).checked_add(times)? {
            i128::MIN => return None,
            0 => {}
            factor => drop(self.factors.insert(variable, factor)),
        }
        Some(self)
    }

    /// The Chvátal-Gomory cut: for integers, `2x + 1 <= 0` gives `x + 1 <= 0`.
    fn rounded(mut self) -> Linear {
        let divisor = self.factors.values().fold(0, |divisor, factor| factor.gcd(&divisor));
        if divisor > 1 {
            self.factors.values_mut().for_each(|factor| *factor /= divisor);
            self.constant = Integer::div_ceil(&self.constant, &divisor);
        }
        self
    }
}

fn integer(term: Term) -> Option<i64> {
    match &term.node().op {
        Op::Number(number) if number.is_integer() => number.numer().to_i64(),
        _ => None,
    }
}
