//! Sums in a normal form, so that `i + 1 - 1` is `i`.

use std::collections::BTreeMap;

use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::term::{Op, Sort, Term};

#[derive(Clone, Default)]
pub struct Linear {
    pub constant: BigRational,
    /// No coefficient is zero.
    pub coefficients: BTreeMap<Term, BigRational>,
}

impl Linear {
    pub fn of(term: Term) -> Linear {
        let mut sum = Linear::default();
        sum.add(term, &BigRational::one());
        sum
    }

    pub fn difference(left: Term, right: Term) -> Linear {
        let mut sum = Linear::of(left);
        sum.add(right, &-BigRational::one());
        sum
    }

    pub fn add(&mut self, term: Term, factor: &BigRational) {
        let node = term.node();
        let times = |number: &BigRational| product(number, factor);
        match &node.op {
            Op::Number(number) => self.constant = sum(&self.constant, &times(number)),
            Op::Add => node.args.iter().for_each(|arg| self.add(*arg, factor)),
            Op::Mul if let Op::Number(number) = &node.args[0].node().op => self.add(node.args[1], &times(number)),
            _ => {
                let coefficient =
                    self.coefficients.remove(&term).map_or_else(|| factor.clone(), |old| sum(&old, factor));
                if !coefficient.is_zero() {
                    self.coefficients.insert(term, coefficient);
                }
            }
        }
    }

    pub fn into_term(self, sort: Sort) -> Term {
        let monomial = |(term, coefficient): (Term, BigRational)| match coefficient.is_one() {
            true => term,
            false => Term::raw(Op::Mul, sort, &[Term::number(coefficient, sort), term]),
        };
        let mut args: Vec<Term> = self.coefficients.into_iter().map(monomial).collect();
        if args.is_empty() || !self.constant.is_zero() {
            args.push(Term::number(self.constant, sort));
        }
        if args.len() == 1 { args[0] } else { Term::raw(Op::Add, sort, &args) }
    }
}

/// Nearly all numbers are whole, and a ratio's own arithmetic looks for common divisors even then.
fn sum(left: &BigRational, right: &BigRational) -> BigRational {
    if left.is_integer() && right.is_integer() { (left.numer() + right.numer()).into() } else { left + right }
}

fn product(left: &BigRational, right: &BigRational) -> BigRational {
    if left.is_integer() && right.is_integer() { (left.numer() * right.numer()).into() } else { left * right }
}
