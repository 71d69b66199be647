//! Random formulas, each built along with its value at every point of a small box, against which it is decided.

use super::{Decision, decide};
use crate::term::{self, Sort, Term};

const REACH: i128 = 4;
const SIDE: i128 = 2 * REACH + 1;

/// A term, and its value at each point.
struct Tabled(Term, Vec<i128>);

struct Generator {
    random: fastrand::Rng,
    scale: i128,
}

fn variable(axis: u32) -> Tabled {
    let values = (0..SIDE.pow(3)).map(|point| point / SIDE.pow(axis) % SIDE - REACH);
    Tabled(Term::apply(&format!("x{axis}"), Sort::Int, &[]), values.collect())
}

fn constant(value: i128) -> Tabled {
    Tabled(Term::int(value), vec![value; SIDE.pow(3) as usize])
}

fn combine(left: Tabled, right: Tabled, build: fn(Term, Term) -> Term, compute: fn(i128, i128) -> i128) -> Tabled {
    Tabled(build(left.0, right.0), left.1.into_iter().zip(right.1).map(|(a, b)| compute(a, b)).collect())
}

fn choose(test: Tabled, then: Tabled, otherwise: Tabled) -> Tabled {
    let values = (0..test.1.len()).map(|point| if test.1[point] == 1 { then.1[point] } else { otherwise.1[point] });
    Tabled(test.0.ite(then.0, otherwise.0), values.collect())
}

impl Generator {
    fn number(&mut self, depth: u32) -> Tabled {
        let divisor = constant([2, 3, 7, -2][self.random.usize(..4)]);
        match self.random.u8(..if depth == 0 { 4 } else { 12 }) {
            0 => constant(self.random.i128(-5..=5) * self.scale),
            1..4 => {
                let factor = constant([1, 1, -1, 2, -3, self.scale][self.random.usize(..6)]);
                combine(variable(self.random.u32(..3)), factor, |a, b| a * b, |a, b| a * b)
            }
            4..7 => combine(self.number(depth - 1), self.number(depth - 1), |a, b| a + b, |a, b| a + b),
            7 => combine(self.number(depth - 1), variable(0), |a, b| a * b, |a, b| a * b),
            8 => combine(self.number(depth - 1), divisor, Term::divide, i128::div_euclid),
            9 => combine(self.number(depth - 1), divisor, Term::modulo, i128::rem_euclid),
            _ => choose(self.formula(depth - 1), self.number(depth - 1), self.number(depth - 1)),
        }
    }

    fn formula(&mut self, depth: u32) -> Tabled {
        match self.random.u8(..if depth == 0 { 4 } else { 9 }) {
            0 => combine(self.number(depth), self.number(depth), Term::le, |a, b| (a <= b).into()),
            1 => combine(self.number(depth), self.number(depth), Term::lt, |a, b| (a < b).into()),
            2 => combine(self.number(depth), self.number(depth), Term::equals, |a, b| (a == b).into()),
            3 => combine(self.number(depth), self.number(depth), |a, b| !a.equals(b), |a, b| (a != b).into()),
            4 => combine(self.formula(depth - 1), self.formula(depth - 1), |a, b| !(a & b), |a, b| 1 - (a & b)),
            5 | 6 => combine(self.formula(depth - 1), self.formula(depth - 1), |a, b| a | b, |a, b| a | b),
            7 => combine(self.formula(depth - 1), self.formula(depth - 1), Term::equals, |a, b| (a == b).into()),
            _ => choose(self.formula(depth - 1), self.formula(depth - 1), self.formula(depth - 1)),
        }
    }
}

/// How many were found unsatisfiable, and how many satisfiable.
fn agreements(scale: i128) -> (u32, u32) {
    let (mut generator, mut counts) = (Generator { random: fastrand::Rng::with_seed(1), scale }, (0, 0));
    for round in 0..3000 {
        term::reset();
        let variables = [0, 1, 2].map(|axis| variable(axis).0);
        let formulas = [0, 1, 1, 2].map(|depth| generator.formula(depth));
        let inside = variables.map(|variable| variable.ge(Term::int(-REACH)) & variable.le(Term::int(REACH)));
        let assertions: Vec<Term> = formulas.iter().map(|formula| formula.0).chain(inside).collect();
        let holds_at = |point: i128| formulas.iter().all(|formula| formula.1[point as usize] == 1);
        match decide(&assertions, &variables) {
            Some(Decision::Unsatisfiable) => {
                assert!(!(0..SIDE.pow(3)).any(holds_at), "round {round} has a solution");
                counts.0 += 1;
            }
            Some(Decision::Satisfiable(values)) => {
                let place =
                    |point, value: &Term| point * SIDE + i128::try_from(value.as_int().unwrap()).unwrap() + REACH;
                assert!(holds_at(values.iter().rev().fold(0, place)), "round {round} has a false solution");
                counts.1 += 1;
            }
            None => {}
        }
    }
    counts
}

#[test]
fn it_agrees_with_trying_every_point() {
    let (impossible, possible) = agreements(1);
    assert!(impossible > 500 && possible > 500, "{impossible} and {possible} were decided");
}

#[test]
fn it_agrees_where_its_arithmetic_would_overflow() {
    let (impossible, possible) = agreements((1 << 61) + 1);
    assert!(impossible > 50 && possible > 50, "{impossible} and {possible} were decided");
}

#[test]
fn a_function_is_not_given_two_values_at_one_argument() {
    let (x, y) = (variable(0).0, variable(1).0);
    let differ = Term::apply("f", Sort::Int, &[x]).lt(Term::apply("f", Sort::Int, &[y]));
    assert!(decide(&[x.equals(y), differ], &[]).is_none());
    assert!(matches!(decide(&[x.lt(y), differ], &[]), Some(Decision::Satisfiable(_))));
}
