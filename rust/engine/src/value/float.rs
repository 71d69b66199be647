//! A Float as a real number, with tags for NaN and the sign of zero. The infinities are plus and minus 2^1024.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};
use rtr_smt::Term;

#[derive(Clone, Copy)]
pub struct Float {
    pub nan: Term,
    /// Matters only when the value is zero.
    pub minus_zero: Term,
    pub value: Term,
}

impl Float {
    pub fn infinity() -> Term {
        Term::real(BigRational::from_integer(BigInt::from(1) << 1024))
    }

    pub fn of_real(value: Term) -> Float {
        Float { nan: Term::FALSE, minus_zero: Term::FALSE, value: value.to_real() }
    }

    pub fn of(number: f64) -> Float {
        let value = match BigRational::from_float(number) {
            Some(exact) => Term::real(exact),
            None if number.is_nan() => Term::real(BigRational::zero()),
            None if number > 0.0 => Float::infinity(),
            None => -Float::infinity(),
        };
        Float { nan: number.is_nan().into(), minus_zero: (number == 0.0 && number.is_sign_negative()).into(), value }
    }

    /// The real number that a Float's shortest decimal spells.
    pub fn of_decimal(number: f64) -> Option<Float> {
        let text = format!("{number:e}");
        let (digits, exponent) = text.split_once('e')?;
        let places = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
        let whole = BigRational::from_integer(digits.replace('.', "").parse().ok()?);
        let scale = BigRational::from_integer(10.into()).pow(exponent.parse::<i32>().ok()? - places);
        Some(Float::of_real(Term::real(whole * scale)))
    }

    /// The nearest Float, if this is a constant.
    pub fn as_f64(self) -> Option<f64> {
        if self.nan.as_bool()? {
            return Some(f64::NAN);
        }
        let value = self.value.as_number()?;
        if value.is_zero() {
            return Some(if self.minus_zero.as_bool()? { -0.0 } else { 0.0 });
        }
        Some(value.to_f64().unwrap_or(if value.is_negative() { f64::NEG_INFINITY } else { f64::INFINITY }))
    }

    pub fn is_infinite(self) -> Term {
        !self.nan & (self.value.ge(Float::infinity()) | self.value.le(-Float::infinity()))
    }

    pub fn is_zero(self) -> Term {
        !self.nan & self.value.is_zero()
    }

    pub fn sign_bit(self) -> Term {
        self.value.lt(0) | self.value.is_zero() & self.minus_zero
    }

    pub fn negated(self) -> Float {
        Float { nan: self.nan, minus_zero: !self.minus_zero, value: -self.value }
    }

    pub fn merge(test: Term, then: Float, otherwise: Float) -> Float {
        Float {
            nan: test.ite(then.nan, otherwise.nan),
            minus_zero: test.ite(then.minus_zero, otherwise.minus_zero),
            value: test.ite(then.value, otherwise.value),
        }
    }

    pub fn coincides(self, other: Float) -> Term {
        let alike = self.value.equals(other.value) & self.minus_zero.equals(other.minus_zero);
        self.nan.equals(other.nan) & (self.nan | alike)
    }
}
