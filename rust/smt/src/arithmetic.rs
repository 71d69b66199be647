//! Integers and reals. Where one operand is a real, the other is made one.

use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Euclid, One, Signed, ToPrimitive, Zero};

use crate::linear::Linear;
use crate::term::{Op, Sort, Term};

impl From<i32> for Term {
    fn from(value: i32) -> Term {
        Term::int(value)
    }
}

impl Term {
    pub fn int(value: impl Into<BigInt>) -> Term {
        Term::number(BigRational::from_integer(value.into()), Sort::Int)
    }

    pub fn real(value: BigRational) -> Term {
        Term::number(value, Sort::Real)
    }

    pub(crate) fn number(value: BigRational, sort: Sort) -> Term {
        crate::size::admit_number(&value);
        Term::raw(Op::Number(value), sort, &[])
    }

    pub fn as_number(self) -> Option<BigRational> {
        match &self.node().op {
            Op::Number(number) => Some(number.clone()),
            _ => None,
        }
    }

    pub fn as_int(self) -> Option<BigInt> {
        self.as_number().filter(BigRational::is_integer).map(|number| number.to_integer())
    }

    pub fn as_usize(self) -> Option<usize> {
        self.as_int()?.to_usize()
    }

    pub fn le(self, other: impl Into<Term>) -> Term {
        let (left, right, sort) = align(self, other.into());
        if let (Op::Number(left), Op::Number(right)) = (&left.node().op, &right.node().op) {
            return (left <= right).into();
        }
        if let Some(decided) = left.distribute(right, |left, right| left.le(right)) {
            return decided;
        }
        if let (Some(left), Some(right)) = (left.whole(), right.whole()) {
            return left.le(right);
        }
        let mut sum = Linear::difference(left, right);
        let limit = -std::mem::take(&mut sum.constant);
        let Some(leading) = sum.coefficients.values().next() else { return (!limit.is_negative()).into() };
        if sort == Sort::Int && leading.is_negative() {
            // One form for a comparison and its negation lets paths that contradict themselves fold away.
            return !(right + 1).le(left);
        }
        let sum = sum.into_term(sort);
        let bounds = sum.node().bounds;
        match () {
            () if bounds.above(&limit) => Term::FALSE,
            () if bounds.below(&(&limit + BigInt::one())) => Term::TRUE,
            () if limit == -BigRational::one()
                && sort == Sort::Int
                && let Some(sign) = sum.is_negative(&mut 48) =>
            {
                sign
            }
            () => Term::raw(Op::Le, Sort::Bool, &[sum, Term::number(limit, sort)]),
        }
    }

    /// For a choice between terms whose signs are known, such as a position that is -1 where a key is absent.
    fn is_negative(self, budget: &mut u32) -> Option<Term> {
        *budget = budget.checked_sub(1)?;
        let (node, zero) = (self.node(), BigRational::zero());
        match node.args[..] {
            _ if node.bounds.below(&zero) => Some(Term::TRUE),
            _ if node.bounds.above(&-BigRational::one()) => Some(Term::FALSE),
            [test, then, otherwise] if node.op == Op::Ite => {
                Some(test.ite(then.is_negative(budget)?, otherwise.is_negative(budget)?))
            }
            _ => None,
        }
    }

    pub fn lt(self, other: impl Into<Term>) -> Term {
        !other.into().le(self)
    }

    pub fn ge(self, other: impl Into<Term>) -> Term {
        other.into().le(self)
    }

    pub fn gt(self, other: impl Into<Term>) -> Term {
        !self.le(other)
    }

    pub fn is_zero(self) -> Term {
        self.equals(Term::number(BigRational::zero(), self.sort()))
    }

    /// `0 <= self < limit`.
    pub fn is_below(self, limit: Term) -> Term {
        self.ge(0) & self.lt(limit)
    }

    pub fn abs(self) -> Term {
        self.lt(0).ite(-self, self)
    }

    /// Euclidean division of integers; exact division of reals. By zero it gives some value.
    pub fn divide(self, divisor: Term) -> Term {
        let (left, right, sort) = align(self, divisor);
        match (left.as_number(), right.as_number().filter(|number| !number.is_zero())) {
            (_, Some(right)) if sort == Sort::Real || right.abs().is_one() => left * Term::number(right.recip(), sort),
            (Some(left), Some(right)) => Term::int(left.numer().div_euclid(right.numer())),
            _ if sort == Sort::Int && right.is_negation() => -left.divide(-right),
            _ if sort == Sort::Int
                && let Some((times, rest)) = left.multiples_of(right) =>
            {
                times + rest.divide(right)
            }
            (Some(zero), _) if zero.is_zero() => left,
            _ => Term::raw(Op::Div, sort, &[left, right]),
        }
    }

    /// The remainder of `divide`, which is never negative.
    pub fn modulo(self, divisor: Term) -> Term {
        match (self.as_int(), divisor.as_int().filter(|number| !number.is_zero())) {
            (Some(left), Some(right)) => Term::int(left.rem_euclid(&right)),
            (_, Some(right)) if right.abs().is_one() => Term::int(0),
            (_, Some(_)) if self.is_below(divisor) == Term::TRUE => self,
            _ if divisor.is_negation() => self.modulo(-divisor),
            _ if let Some((_, rest)) = self.multiples_of(divisor) => rest.modulo(divisor),
            (Some(zero), _) if zero.is_zero() => self,
            _ => Term::raw(Op::Mod, Sort::Int, &[self, divisor]),
        }
    }

    pub fn to_real(self) -> Term {
        match self.as_number() {
            _ if self.sort() == Sort::Real => self,
            Some(number) => Term::real(number),
            None => Term::raw(Op::ToReal, Sort::Real, &[self]),
        }
    }

    pub fn floor(self) -> Term {
        match self.as_number() {
            _ if self.sort() == Sort::Int => self,
            Some(number) => Term::int(number.floor().to_integer()),
            None => self.whole().unwrap_or_else(|| Term::raw(Op::Floor, Sort::Int, &[self])),
        }
    }

    fn is_negation(self) -> bool {
        let node = self.node();
        node.op == Op::Mul && node.args[0].as_number().is_some_and(|factor| factor.is_negative())
    }

    /// Splits a sum into `times * divisor + rest`, where some of its products plainly have that factor.
    fn multiples_of(self, divisor: Term) -> Option<(Term, Term)> {
        let (mut times, mut rest) = (Linear::default(), Linear::of(self));
        let before = rest.coefficients.len();
        rest.coefficients.retain(|term, coefficient| {
            let node = term.node();
            let cofactor = match node.args[..] {
                _ if *term == divisor => Some(Term::int(1)),
                [a, b] if node.op == Op::Mul && (a == divisor || b == divisor) => {
                    Some(if a == divisor { b } else { a })
                }
                _ => None,
            };
            cofactor.inspect(|cofactor| times.add(*cofactor, coefficient)).is_none()
        });
        (rest.coefficients.len() < before).then(|| (times.into_term(Sort::Int), rest.into_term(Sort::Int)))
    }

    /// The integer that a real plainly is.
    fn whole(self) -> Option<Term> {
        let node = self.node();
        match &node.op {
            Op::ToReal => Some(node.args[0]),
            Op::Number(number) if node.sort == Sort::Real && number.is_integer() => {
                Some(Term::int(number.to_integer()))
            }
            _ => None,
        }
    }
}

pub(crate) fn equal(left: Term, right: Term) -> Term {
    let (left, right, sort) = align(left, right);
    let mut sum = Linear::difference(left, right);
    let value = -std::mem::take(&mut sum.constant);
    match sum.coefficients.values().next() {
        None => return value.is_zero().into(),
        Some(leading) if leading.is_negative() => return equal(right, left),
        Some(_) => {}
    }
    let sum = sum.into_term(sort);
    let bounds = sum.node().bounds;
    if bounds.above(&value) || bounds.below(&value) {
        return Term::FALSE;
    }
    Term::raw(Op::Eq, Sort::Bool, &[sum, Term::number(value, sort)])
}

fn align(left: Term, right: Term) -> (Term, Term, Sort) {
    if left.sort() == right.sort() { (left, right, left.sort()) } else { (left.to_real(), right.to_real(), Sort::Real) }
}

impl<T: Into<Term>> Add<T> for Term {
    type Output = Term;

    fn add(self, other: T) -> Term {
        let (left, right, sort) = align(self, other.into());
        let mut sum = Linear::of(left);
        sum.add(right, &BigRational::one());
        sum.into_term(sort)
    }
}

impl<T: Into<Term>> Sub<T> for Term {
    type Output = Term;

    fn sub(self, other: T) -> Term {
        let (left, right, sort) = align(self, other.into());
        Linear::difference(left, right).into_term(sort)
    }
}

impl<T: Into<Term>> Mul<T> for Term {
    type Output = Term;

    fn mul(self, other: T) -> Term {
        let (left, right, sort) = align(self, other.into());
        let (factor, term) = match (left.as_number(), right.as_number()) {
            (Some(factor), _) => (factor, right),
            (_, Some(factor)) => (factor, left),
            _ => return Term::raw(Op::Mul, sort, &[left.min(right), left.max(right)]),
        };
        let mut product = Linear::default();
        product.add(term, &factor);
        product.into_term(sort)
    }
}

impl Neg for Term {
    type Output = Term;

    fn neg(self) -> Term {
        Term::int(0) - self
    }
}
