//! Arithmetic and comparison between Integers, Rationals and Floats.

use rtr_kernel::{Justification, axiom};
use rtr_smt::{Function, Role, Sort, Term};

use super::Primitive::Function as F;
use super::{Row, truth};
use crate::machine::{Flow, Machine};
use crate::value::{Atom, Float, Value};

pub const OPERATORS: [&str; 11] = ["+", "-", "*", "/", "%", "==", "<", "<=", ">", ">=", "<=>"];

pub const ROWS: &[Row] = &[
    ("__exact", F(|machine, args| exact(machine, &args[0]).map(|number| Atom::Rational(number.to_real()).into()))),
    ("__floor", F(|machine, args| exact(machine, &args[0]).map(|number| Value::int(super::floats::floor(number))))),
    ("__numerator", F(|machine, args| exact(machine, &args[0]).map(|number| Value::int(fraction(machine, number).0)))),
    (
        "__denominator",
        F(|machine, args| exact(machine, &args[0]).map(|number| Value::int(fraction(machine, number).1))),
    ),
    (
        "__real?",
        F(|machine, args| {
            machine.note_numeric_use(&args[0]);
            truth(args[0].when(|atom| is_number(atom).into()))
        }),
    ),
];

pub fn operate(machine: &mut Machine, name: &'static str, left: &Value, right: &Value) -> Flow {
    machine.note_numeric_use(right);
    machine.each_case(left, &mut |machine, a| {
        let group = |machine: &mut Machine, b: &Atom| is_number(b).then(|| machine.tick());
        machine.split(
            right,
            group,
            &mut |machine, numeric, right| match (a, right.only().filter(|_| numeric.is_some())) {
                (_, None) => {
                    machine.helper("__operate_on_other", &[Value::symbol(name), a.clone().into(), right.clone()])
                }
                (_, Some(b)) if name.starts_with(['<', '=', '>']) => Ok(compare(machine, name, a, b)),
                (Atom::Int(a), Some(Atom::Int(b))) => integers(machine, name, *a, *b).map(Value::int),
                (Atom::Int(a) | Atom::Rational(a), Some(Atom::Int(b) | Atom::Rational(b))) => {
                    reals(machine, name, a.to_real(), b.to_real()).map(|result| Atom::Rational(result).into())
                }
                (_, Some(b)) => machine.float_arithmetic(name, a, b).map(|result| Atom::Float(result).into()),
            },
        )
    })
}

pub fn reals(machine: &mut Machine, name: &str, a: Term, b: Term) -> Flow<Term> {
    Ok(match name {
        "/" => a.divide(nonzero(machine, b)?),
        "%" => a - b * a.divide(nonzero(machine, b)?).floor(),
        _ => ring(name, a, b),
    })
}

/// The number that an Integer, a Rational or a finite Float is.
pub fn exact(machine: &mut Machine, value: &Value) -> Flow<Term> {
    let terms = machine.expect(value, "a number", is_number)?.flat_map(|atom| match atom {
        Atom::Float(Float { value: term, .. }) | Atom::Int(term) | Atom::Rational(term) => {
            Atom::Rational(term.to_real()).into()
        }
        _ => Value::none(),
    });
    if let Some(Atom::Rational(term)) = terms.only() { Ok(*term) } else { Err(machine.unreachable()) }
}

fn is_number(atom: &Atom) -> bool {
    matches!(atom, Atom::Int(_) | Atom::Float(_) | Atom::Rational(_))
}

fn integers(machine: &mut Machine, name: &str, a: Term, b: Term) -> Flow<Term> {
    // Ruby rounds toward negative infinity; SMT-LIB's div does not when the divisor is negative.
    Ok(match name {
        "/" => nonzero(machine, b).map(|_| machine.choose(b.gt(0), a.divide(b), (-a).divide(-b)))?,
        "%" => nonzero(machine, b).map(|_| machine.choose(b.gt(0), a.modulo(b), -(-a).modulo(-b)))?,
        _ => ring(name, a, b),
    })
}

fn ring(name: &str, a: Term, b: Term) -> Term {
    match name {
        "+" => a + b,
        "-" => a - b,
        _ => a * b,
    }
}

fn nonzero(machine: &mut Machine, divisor: Term) -> Flow<Term> {
    machine.leave_if(divisor.is_zero(), |machine| machine.raise("ZeroDivisionError", "divided by 0")).map(|()| divisor)
}

fn compare(machine: &mut Machine, name: &str, left: &Atom, right: &Atom) -> Value {
    let (a, b, unordered) = match (left, right) {
        (Atom::Int(a) | Atom::Rational(a), Atom::Int(b) | Atom::Rational(b)) => (*a, *b, Term::FALSE),
        // An Integer is compared exactly. A Rational is rounded first.
        (Atom::Float(a), Atom::Int(b)) => (machine.beside(*a, *b), *b, a.nan),
        (Atom::Int(a), Atom::Float(b)) => (*a, machine.beside(*b, *a), b.nan),
        _ => {
            let (a, b) = (machine.float_of(left), machine.float_of(right));
            (a.value, b.value, a.nan | b.nan)
        }
    };
    let holds = match name {
        "==" if a.sort() == b.sort() => a.equals(b),
        "==" => a.to_real().equals(b.to_real()),
        "<" => a.lt(b),
        "<=" => a.le(b),
        ">" => a.gt(b),
        ">=" => a.ge(b),
        _ => {
            return Value::merge(
                unordered,
                &Value::nil(),
                &Value::int(a.lt(b).ite((-1).into(), a.gt(b).ite(1.into(), 0.into()))),
            );
        }
    };
    Value::bool(!unordered & holds)
}

fn fraction(machine: &mut Machine, number: Term) -> (Term, Term) {
    if let Some(constant) = number.as_number() {
        return (Term::int(constant.numer().clone()), Term::int(constant.denom().clone()));
    }
    machine.findings.approximate = true;
    let denominator = Function::new("denominator", Role::Natural).apply(Sort::Int, &[number]) + 1;
    let (numerator, whole) = (Term::apply("numerator", Sort::Int, &[number]), number.floor().to_real().equals(number));
    axiom(numerator, numerator.equals(number * denominator), Justification::Model);
    axiom(denominator.args()[0], whole.equals(denominator.equals(1.into())), Justification::Model);
    (numerator, denominator)
}
