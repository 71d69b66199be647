//! Bitwise and, and powers, on integers of any size.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use rtr_ir::reason::Reason;
use rtr_kernel::{Justification, axiom};
use rtr_smt::{Linear, Sort, Term};

use super::Primitive::Function as F;
use super::Row;
use crate::machine::{Flow, Machine};
use crate::value::Value;

pub const ROWS: &[Row] = &[
    ("__and", F(|machine, args| Ok(Value::int(operands(machine, args).map(|(a, b)| and(machine, a, b))?)))),
    (
        "__power",
        F(|machine, args| {
            operands(machine, args).and_then(|(base, exponent)| power(machine, base, exponent)).map(Value::int)
        }),
    ),
];

/// Ruby gives Infinity, or runs out of memory, not far past this many bits.
const LARGEST_POWER: u64 = 1 << 16;
const WORD_SIZES: [u64; 6] = [1, 8, 16, 32, 64, 128];

fn operands(machine: &mut Machine, args: &[Value]) -> Flow<(Term, Term)> {
    Ok((machine.integer(&args[0])?, machine.integer(&args[1])?))
}

fn bit_value(position: u64) -> Term {
    Term::int(BigInt::from(1) << position)
}

fn and(machine: &mut Machine, a: Term, b: Term) -> Term {
    let is_complement = |term: Term| Linear::of(term).coefficients.values().all(Signed::is_negative);
    match (a.as_int(), b.as_int()) {
        (Some(a), Some(b)) => Term::int(a & b),
        (_, Some(mask)) => masked(a, &mask),
        (Some(mask), _) => masked(b, &mask),
        _ if a == b => a,
        _ if is_complement(b) => a - and(machine, a, -b - 1),
        _ if is_complement(a) => and(machine, b, a),
        _ => unknown_and(machine, a.min(b), a.max(b)),
    }
}

/// Each run of ones in the mask keeps one field of the number.
fn masked(number: Term, mask: &BigInt) -> Term {
    if mask.is_negative() {
        return number - masked(number, &!mask);
    }
    let edges = (0..=mask.bits())
        .filter(|position| mask.bit(*position) != (*position > 0 && mask.bit(position - 1)))
        .collect::<Vec<u64>>();
    edges.chunks(2).fold(Term::int(0), |sum, run| {
        sum + number.divide(bit_value(run[0])).modulo(bit_value(run[1] - run[0])) * bit_value(run[0])
    })
}

fn unknown_and(machine: &mut Machine, a: Term, b: Term) -> Term {
    let result = Term::apply("and", Sort::Int, &[a, b]);
    let bounded_by = |operand: Term| {
        operand.ge(0).implies(result.ge(0) & result.le(operand))
            & operand.equals((-1).into()).implies(result.equals(a + b + 1))
    };
    let both_negative = (a.lt(0) & b.lt(0)).implies(result.le(a) & result.le(b) & result.gt(a + b));
    axiom(
        result,
        bounded_by(a) & bounded_by(b) & both_negative & a.equals(b).implies(result.equals(a)),
        Justification::Model,
    );
    axiom(result, (a + b).equals(result * 2).implies(a.equals(b)), Justification::Model);
    // With either operand again, it and the operators that are sums with it give something simple.
    for (one, other) in [(a, b), (b, a)] {
        let absorbed = [
            (result, result),
            (a + b - result, one),
            (a + b - result * 2, one - result),
            (other - result, Term::int(0)),
        ];
        for (number, outcome) in absorbed {
            let again = Term::apply("and", Sort::Int, &[number.min(one), number.max(one)]);
            axiom(again, again.equals(outcome), Justification::Model);
        }
    }
    // `a | b` has no more bits than the wider of the two.
    let fit = |limit: Term| (a.is_below(limit) & b.is_below(limit)).implies((a + b - result).lt(limit));
    axiom(result, Term::all(WORD_SIZES.map(|size| fit(bit_value(size)))), Justification::Model);
    axiom(result, result.equals(Term::apply("and", Sort::Int, &[b, a])), Justification::Model);
    // Both are split into bits only if one of them is known to have few.
    let width = [4, 9, 16, 32]
        .into_iter()
        .find(|width| machine.is_plainly_certain(a.is_below(bit_value(*width)) | b.is_below(bit_value(*width))));
    let Some(width) = width else {
        machine.findings.approximate = true;
        return result;
    };
    let bit = |number: Term, position: u64| Term::apply(&format!("bit{position}"), Sort::Bool, &[number]);
    let low_bits = |number: Term| {
        (0..width).fold(Term::int(0), |sum, position| sum + bit(number, position).ite(bit_value(position), 0.into()))
    };
    let spelt = [a, b, result].map(|number| {
        number.is_below(bit_value(width)).ite(number, number.modulo(bit_value(width))).equals(low_bits(number))
    });
    axiom(
        result,
        Term::all(
            (0..width).map(|position| bit(result, position).equals(bit(a, position) & bit(b, position))).chain(spelt),
        ),
        Justification::Model,
    );
    // The other operators are sums with this one, and their bits are as plain.
    let derived = |position: u64| {
        let (x, y, of) = (bit(a, position), bit(b, position), |number: Term| bit(number, position));
        of(a - result).equals(x & !y)
            & of(b - result).equals(y & !x)
            & of(a + b - result).equals(x | y)
            & of(a + b - result * 2).equals(!x.equals(y))
    };
    axiom(result, Term::all((0..width).map(derived)), Justification::Model);
    result
}

/// The exponent is not negative.
fn power(machine: &mut Machine, base: Term, exponent: Term) -> Flow<Term> {
    match (base.as_int(), exponent.as_int().and_then(|exponent| exponent.to_u32())) {
        (Some(base), Some(exponent)) if base.bits() * u64::from(exponent) <= LARGEST_POWER => {
            return Ok(Term::int(base.pow(exponent)));
        }
        (Some(_), _) if exponent.is_constant() => {
            return Err(machine.stuck(Reason::PartialModel("takes a power that is very large".into())));
        }
        (None, Some(exponent @ 0..=8)) => return Ok((0..exponent).fold(Term::int(1), |product, _| product * base)),
        _ => {}
    }
    machine.findings.approximate = true;
    let of = |exponent: Term| Term::apply("power", Sort::Int, &[base, exponent]);
    let (result, odd) = (of(exponent), exponent.modulo(2.into()).equals(1.into()));
    let signs = base.ge(1).implies(result.ge(1))
        & base.ge(2).implies(result.gt(exponent))
        & (base.ge(0) | !odd).implies(result.ge(0));
    let step = exponent.is_zero().ite(result.equals(1.into()), result.equals(base * of(exponent - 1)));
    let mut facts = vec![signs, step, result.is_zero().equals(base.is_zero() & exponent.gt(0))];
    if let Some(constant) = base.as_int().filter(|base| (2..=8).contains(&base.bits())) {
        let known = |at: u32| Term::int(constant.pow(at));
        facts.extend((0..=64).map(|at| match constant.is_positive() {
            true => {
                exponent.le(Term::int(at)).implies(result.le(known(at)))
                    & exponent.ge(Term::int(at)).implies(result.ge(known(at)))
            }
            false => exponent.equals(Term::int(at)).implies(result.equals(known(at))),
        }));
    }
    axiom(result, exponent.ge(0).implies(Term::all(facts)), Justification::Model);
    Ok(result)
}
