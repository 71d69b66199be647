//! IEEE 754 over the reals. A rounding is an unknown near the exact result, which never crosses another Float.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;
use rtr_ir::reason::Reason;
use rtr_kernel::{Interrupt, Justification, axiom};
use rtr_smt::{Linear, Op, Sort, Term};

use super::Primitive::Function as F;
use super::{Row, numbers, truth};
use crate::machine::{Flow, Machine};
use crate::value::{Atom, Float, Skolem, Value};

/// Each anchor adds two comparisons to each rounding.
const MOST_ANCHORS: usize = 24;
const QUOTIENT: &str = "whole_quotient";

pub const ROWS: &[Row] = &[
    (
        "__float",
        F(|machine, args| {
            machine.each_case(&args[0], &mut |machine, atom| Ok(Atom::Float(machine.float_of(atom)).into()))
        }),
    ),
    (
        "__negated",
        F(|_, args| {
            Ok(args[0].flat_map(|atom| {
                if let Atom::Float(float) = atom { Atom::Float(float.negated()).into() } else { Value::none() }
            }))
        }),
    ),
    ("__nan?", F(|_, args| test(&args[0], |float| float.nan))),
    ("__sign_bit?", F(|_, args| test(&args[0], Float::sign_bit))),
    (
        "__infinite?",
        F(|machine, args| {
            test(&args[0], |float| {
                if machine.task.contract.real_floats || as_quotient(float.value).is_some() {
                    Term::FALSE
                } else {
                    float.is_infinite()
                }
            })
        }),
    ),
    ("__math", F(math)),
];

type Unary = fn(f64) -> f64;

#[derive(Default)]
pub struct Roundings {
    /// Each exact value, and what it was rounded to.
    pairs: Vec<(Term, Term)>,
    /// Values that are known to be Floats.
    anchors: Vec<Term>,
}

fn test(value: &Value, property: impl Fn(Float) -> Term) -> Flow {
    truth(value.when(|atom| if let Atom::Float(float) = atom { property(*float) } else { Term::FALSE }))
}

/// `(name, x)`: a function of the C library. Only the square root is rounded the same way everywhere.
fn math(machine: &mut Machine, args: &[Value]) -> Flow {
    let name = args[0].as_name().expect("the name of a function");
    machine.each_case(&args[1], &mut |machine, atom| {
        let operand = machine.float_of(atom);
        let computed = operand
            .as_f64()
            .filter(|_| &*name == "sqrt" && !machine.task.contract.real_floats || machine.is_concrete())
            .and_then(|x| {
                let functions: [(&str, Unary); 10] = [
                    ("sqrt", f64::sqrt),
                    ("cbrt", f64::cbrt),
                    ("log", f64::ln),
                    ("log2", f64::log2),
                    ("log10", f64::log10),
                    ("exp", f64::exp),
                    ("sin", f64::sin),
                    ("cos", f64::cos),
                    ("tan", f64::tan),
                    ("atan", f64::atan),
                ];
                functions.iter().find(|(known, _)| **known == *name).map(|(_, function)| function(x))
            });
        Ok(Atom::Float(match computed {
            Some(result) => machine.float(result),
            None => machine.unknown_float(&name, &[operand.nan, operand.sign_bit(), operand.value]),
        })
        .into())
    })
}

fn power_of_two(exponent: i32) -> Term {
    Term::real(BigRational::from_integer(2.into()).pow(exponent))
}

fn signed_infinity(negative: Term) -> Term {
    negative.ite(-Float::infinity(), Float::infinity())
}

impl Machine<'_, '_> {
    pub fn float(&mut self, number: f64) -> Float {
        if self.task.contract.real_floats {
            return Float::of_decimal(number).unwrap_or_else(|| Interrupt::GiveUp(Reason::NotReal(number)).raise());
        }
        let float = Float::of(number);
        self.anchor(float.value);
        float
    }

    pub fn generate_float(&mut self, skolem: &Skolem) -> Float {
        let value = skolem.term("float", Sort::Real);
        if self.task.contract.real_floats {
            return Float::of_real(value);
        }
        axiom(value, is_float(value), Justification::Model);
        if skolem.args.len() <= 1 {
            self.anchor(value);
        }
        Float { nan: skolem.term("nan", Sort::Bool), minus_zero: skolem.term("minus_zero", Sort::Bool), value }
    }

    pub fn unknown_float(&mut self, name: &str, args: &[Term]) -> Float {
        self.findings.approximate = true;
        self.generate_float(&Skolem::new(name.into(), args.to_vec(), self.context.heap(), 0))
    }

    /// Relates every rounding to the Floats that were met after it.
    pub fn anchor_roundings(&mut self) {
        for (position, &(exact, rounded)) in self.floats.pairs.iter().enumerate() {
            self.floats.anchors.iter().for_each(|anchor| {
                axiom(rounded, keeps_order((exact, rounded), (*anchor, *anchor)), Justification::Model)
            });
            self.floats.pairs[position.saturating_sub(4)..position]
                .iter()
                .for_each(|other| axiom(rounded, keeps_order((exact, rounded), *other), Justification::Model));
        }
    }

    pub(super) fn float_of(&mut self, atom: &Atom) -> Float {
        match atom {
            Atom::Float(float) => *float,
            Atom::Int(number) | Atom::Rational(number) if self.task.contract.real_floats => Float::of_real(*number),
            Atom::Int(number) => {
                let is_exact = number.abs().le(Term::int(1_i64 << 53));
                match number.as_int().and_then(|number| BigRational::from_integer(number).to_f64()) {
                    Some(constant) => self.float(constant),
                    None if self.is_certain(is_exact) => Float::of_real(*number),
                    None => {
                        Float::of_real(is_exact.ite(
                            number.to_real(),
                            self.round(number.to_real(), &[power_of_two(53), -power_of_two(53)]),
                        ))
                    }
                }
            }
            Atom::Rational(number) => self.rational_to_float(*number),
            _ => {
                let rounds = self.rounds().to_vec();
                self.unknown_float("float", &rounds)
            }
        }
    }

    /// What to compare an Integer with. An infinity is beyond any, however large.
    pub(super) fn beside(&mut self, float: Float, integer: Term) -> Term {
        match integer.as_int() {
            _ if self.task.contract.real_floats => float.value,
            Some(constant) if constant.bits() <= 1000 => {
                if constant.bits() <= 53 {
                    self.anchor(integer.to_real());
                }
                float.value
            }
            _ => {
                float.is_infinite().ite((integer + float.value.lt(0).ite((-1).into(), 1.into())).to_real(), float.value)
            }
        }
    }

    pub(super) fn float_arithmetic(&mut self, name: &str, left: &Atom, right: &Atom) -> Flow<Float> {
        let (a, b) = (self.float_of(left), self.float_of(right));
        if self.task.contract.real_floats {
            return numbers::reals(self, name, a.value, b.value).map(Float::of_real);
        }
        if name == "%" {
            return self.float_modulo(left, a, b);
        }
        if let (Some(x), Some(y)) = (a.as_f64(), b.as_f64()) {
            let results = [("+", x + y), ("-", x - y), ("*", x * y), ("/", x / y)];
            return Ok(
                self.float(results.iter().find(|(known, _)| *known == name).map_or(f64::NAN, |(_, result)| *result))
            );
        }
        let b = if name == "-" { b.negated() } else { b };
        let [a_infinite, b_infinite] = [a, b].map(|it| it.is_infinite() & (!self.is_representable(it.value)).into());
        let opposite = !a.sign_bit().equals(b.sign_bit());
        let operands = [a.value, b.value, -a.value, -b.value];
        let (undefined, minus_zero, value) = match name {
            "+" | "-" => {
                let sum = self.round(a.value + b.value, &operands[..2]);
                // A sum that is not zero is never too small to be a Float.
                axiom(
                    sum,
                    sum.is_zero().implies((a.value + b.value).is_zero() | !is_float(a.value) | !is_float(b.value)),
                    Justification::Model,
                );
                (
                    a_infinite & b_infinite & opposite,
                    a.sign_bit() & b.sign_bit(),
                    a_infinite.ite(a.value, b_infinite.ite(b.value, sum)),
                )
            }
            "*" => {
                let product =
                    (a_infinite | b_infinite).ite(signed_infinity(opposite), self.round(a.value * b.value, &operands));
                (a_infinite & b.is_zero() | a.is_zero() & b_infinite, opposite, product)
            }
            _ => {
                let rounded = self.round(a.value.divide(b.value), &[a.value, -a.value, power_of_two(0)]);
                if let Some(value) = self.whole_quotient(a, b, rounded) {
                    return Ok(Float { nan: Term::FALSE, minus_zero: opposite, value });
                }
                let quotient = b_infinite.ite(Term::int(0).to_real(), rounded);
                (
                    a_infinite & b_infinite | a.is_zero() & b.is_zero(),
                    opposite,
                    (a_infinite | b.is_zero()).ite(signed_infinity(opposite), quotient),
                )
            }
        };
        Ok(Float { nan: a.nan | b.nan | undefined, minus_zero, value })
    }

    /// Another name for the quotient, if it is of an Integer that a Float holds exactly by a positive one.
    fn whole_quotient(&mut self, dividend: Float, divisor: Float, rounded: Term) -> Option<Term> {
        let whole = |float: Float| {
            let sum = Linear::of(float.value);
            let is_whole = sum.coefficients.iter().all(|(term, factor)| term.op() == Op::ToReal && factor.is_integer());
            (is_whole && sum.constant.is_integer() && float.nan == Term::FALSE).then(|| float.value.floor())
        };
        let (a, b, limit) = (whole(dividend)?, whole(divisor)?, Term::int(1_i64 << 53));
        let quotient = Term::apply(QUOTIENT, Sort::Real, &[a, b]);
        self.is_certain(a.abs().lt(limit) & b.gt(0) & b.le(limit)).then(|| {
            axiom(quotient, quotient.equals(rounded), Justification::Definition);
            quotient
        })
    }

    /// Whether the run has rounded anything, which makes each of its queries slow.
    pub fn has_rounded(&self) -> bool {
        !self.floats.pairs.is_empty()
    }

    fn float_modulo(&mut self, left: &Atom, a: Float, b: Float) -> Flow<Float> {
        self.leave_if(b.is_zero(), |machine| machine.raise("ZeroDivisionError", "divided by 0"))?;
        if !matches!(left, Atom::Float(_)) {
            self.leave_if(b.is_infinite() | b.nan | matches!(left, Atom::Rational(_)).into(), |machine| {
                machine.stuck(Reason::PartialModel("takes a modulus by a Float".into()))
            })?;
        }
        if let (Some(x), Some(y)) = (a.as_f64(), b.as_f64()) {
            return Ok(self.float(if y * (x % y) < 0.0 { x % y + y } else { x % y }));
        }
        let exact = a.value - b.value * a.value.divide(b.value).floor();
        let unbounded = (a.value.is_zero() | a.sign_bit().equals(b.sign_bit())).ite(a.value, b.value);
        let value = b.is_infinite().ite(unbounded, self.round(exact, &[b.value]));
        Ok(Float { nan: a.nan | b.nan | a.is_infinite(), minus_zero: a.sign_bit(), value })
    }

    /// Ruby divides two Floats, so the result may be a few places from the nearest.
    fn rational_to_float(&mut self, number: Term) -> Float {
        let small = |part: &BigInt| part.to_f64().filter(|_| part.bits() <= 53);
        if let Some((above, below)) =
            number.as_number().and_then(|number| small(number.numer()).zip(small(number.denom())))
        {
            return self.float(above / below);
        }
        self.findings.approximate = true;
        let near = Term::apply("near", Sort::Real, &[number]);
        axiom(near, (near - number).abs().le(number.abs() * power_of_two(-50)), Justification::Model);
        Float { nan: Term::FALSE, minus_zero: number.lt(0), value: self.round(near, &[]) }
    }

    /// Whether it is a whole number of at most 53 bits, over a small power of two.
    fn is_representable(&mut self, exact: Term) -> bool {
        let sum = Linear::of(exact);
        let scale = sum.coefficients.values().chain([&sum.constant]).map(BigRational::denom).max().cloned();
        let is_dyadic =
            |number: &BigRational| number.denom().magnitude().count_ones() == 1 && number.denom().bits() < 64;
        sum.coefficients.iter().all(|(term, factor)| term.op() == Op::ToReal && is_dyadic(factor))
            && is_dyadic(&sum.constant)
            && scale.is_some_and(|scale| self.is_certain((exact * Term::int(scale)).abs().le(power_of_two(53))))
    }

    fn round(&mut self, exact: Term, neighbours: &[Term]) -> Term {
        if self.is_representable(exact) {
            return exact;
        }
        self.findings.approximate = true;
        let rounded = Term::apply("round", Sort::Real, &[exact]);
        let overflows = exact.abs().ge(Float::infinity() - power_of_two(970));
        let near = (rounded - exact).abs().le(exact.abs() * power_of_two(-53) + power_of_two(-1075));
        axiom(
            rounded,
            overflows
                .ite(rounded.equals(signed_infinity(exact.lt(0))), near & rounded.abs().le(Float::of(f64::MAX).value)),
            Justification::Model,
        );
        let thresholds = self
            .hints
            .thresholds
            .iter()
            .filter(|number| number.as_int().is_some_and(|whole| whole.bits() <= 53))
            .map(|number| number.to_real());
        for anchor in
            neighbours.iter().chain(&self.floats.anchors).copied().chain(thresholds).chain([Term::int(0).to_real()])
        {
            axiom(rounded, keeps_order((exact, rounded), (anchor, anchor)), Justification::Model);
        }
        self.floats.pairs.push((exact, rounded));
        rounded
    }

    fn anchor(&mut self, value: Term) {
        if self.floats.anchors.len() < MOST_ANCHORS && !self.floats.anchors.contains(&value) && !self.is_concrete() {
            self.floats.anchors.push(value);
        }
    }
}

fn is_float(value: Term) -> Term {
    value.abs().le(Float::of(f64::MAX).value) | value.abs().equals(Float::infinity())
}

fn keeps_order((exact, rounded): (Term, Term), (other, its_rounding): (Term, Term)) -> Term {
    exact.le(other).implies(rounded.le(its_rounding)) & exact.ge(other).implies(rounded.ge(its_rounding))
}

/// The dividend and the divisor, if the term is what `whole_quotient` gave.
fn as_quotient(term: Term) -> Option<(Term, Term)> {
    matches!(term.op(), Op::Apply(function) if &*function.name == QUOTIENT).then(|| (term.args()[0], term.args()[1]))
}

/// A quotient of whole Floats is never rounded to an Integer, nor past one. Pages are counted in this way.
pub fn floor(number: Term) -> Term {
    match (as_quotient(number), as_quotient(-number)) {
        (Some((dividend, divisor)), _) => dividend.divide(divisor),
        (_, Some((dividend, divisor))) => (-dividend).divide(divisor),
        _ => number.floor(),
    }
}
