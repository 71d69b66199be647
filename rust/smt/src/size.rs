//! Folding constants doubles their size with each `x * x` or `s + s`, faster than any clock is looked at.

use std::panic;

use num_rational::BigRational;

const MOST_BITS: u64 = 1 << 16;
const MOST_BYTES: usize = 1 << 20;

/// What is unwound with, without the panic hook, in place of making such a constant, or any term past a backstop.
pub struct Oversized;

pub(crate) fn admit_number(number: &BigRational) {
    admit(number.numer().bits().max(number.denom().bits()) <= MOST_BITS);
}

pub(crate) fn admit_text(text: &str) {
    admit(text.len() <= MOST_BYTES);
}

fn admit(fits: bool) {
    if !fits {
        panic::resume_unwind(Box::new(Oversized));
    }
}
