//! Random formulas, each built along with its value at every point of a small box, against which it is decided.

use super::encode::Encoding;
use super::search::{self, Found};
use super::{Decision, decide};
use crate::certificate::{Certificate, Step};
use crate::term::{self, Op, Sort, Term};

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

/// Formulas about the points of the box, and the assertions that they hold there.
struct Problem {
    formulas: [Tabled; 4],
    assertions: Vec<Term>,
}

impl Problem {
    fn each(scale: i128, mut check: impl FnMut(Problem, &mut Generator)) {
        let mut generator = Generator { random: fastrand::Rng::with_seed(1), scale };
        for _ in 0..3000 {
            term::reset();
            let inside =
                [0, 1, 2].map(|axis| variable(axis).0).map(|it| it.ge(Term::int(-REACH)) & it.le(Term::int(REACH)));
            let formulas = [0, 1, 1, 2].map(|depth| generator.formula(depth));
            let assertions = formulas.iter().map(|formula| formula.0).chain(inside).collect();
            check(Problem { formulas, assertions }, &mut generator);
        }
    }

    fn holds_at(&self, point: i128) -> bool {
        self.formulas.iter().all(|formula| formula.1[point as usize] == 1)
    }

    fn has_solution(&self) -> bool {
        (0..SIDE.pow(3)).any(|point| self.holds_at(point))
    }

    fn certificate(&self) -> Option<Certificate> {
        match search::run(&mut Encoding::default(), &self.assertions)? {
            Found::Nothing(certificate) => Some(certificate),
            Found::Solution(_) => None,
        }
    }
}

/// How many were found unsatisfiable, and how many satisfiable.
fn agreements(scale: i128) -> (u32, u32) {
    let mut counts = (0, 0);
    Problem::each(scale, |problem, _| match decide(&problem.assertions, &[0, 1, 2].map(|axis| variable(axis).0)) {
        Some(Decision::Unsatisfiable) => {
            assert!(!problem.has_solution(), "{:?} has a solution", problem.assertions);
            counts.0 += 1;
        }
        Some(Decision::Satisfiable(values)) => {
            let place = |point, value: &Term| point * SIDE + i128::try_from(value.as_int().unwrap()).unwrap() + REACH;
            assert!(problem.holds_at(values.iter().rev().fold(0, place)), "{:?} is false there", problem.assertions);
            counts.1 += 1;
        }
        None => assert!(problem.certificate().is_none(), "the certificate of {:?} is rejected", problem.assertions),
    });
    counts
}

/// Changes one node, or one step of a leaf. `terms` are those that it may put in.
fn tamper(certificate: &mut Certificate, terms: &[Term], random: &mut fastrand::Rng) {
    let term = terms[random.usize(..terms.len())];
    match (random.u8(..8), &mut *certificate) {
        (0, _) => *certificate = Certificate::Falsified(term),
        (1, Certificate::Either(_, cases) | Certificate::Unequal(_, cases)) => {
            *certificate = cases[random.usize(..2)].clone()
        }
        (2, Certificate::Either(split, _) | Certificate::Unequal(split, _)) => *split = term,
        (_, Certificate::Either(_, cases) | Certificate::Unequal(_, cases)) => {
            tamper(&mut cases[random.usize(..2)], terms, random)
        }
        (_, Certificate::Infeasible(steps)) => {
            let at = random.usize(..steps.len());
            steps[at] = match steps[at] {
                Step::Ordered(low, high) => [Step::Ordered(high, low), Step::Ordered(term, high)][random.usize(..2)],
                Step::RemainderFloor(dividend, divisor) => Step::RemainderCeiling(dividend, -divisor),
                Step::RemainderCeiling(dividend, divisor) => Step::RemainderCeiling(dividend, divisor - 1),
                Step::Combination([first, _]) => Step::Combination([first, (random.usize(..=at), random.u64(..3))]),
            };
        }
        _ => *certificate = Certificate::Infeasible(vec![Step::Ordered(term, terms[random.usize(..terms.len())])]),
    }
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

#[test]
fn no_certificate_is_accepted_of_formulas_that_have_a_solution() {
    let mut rejected = 0;
    Problem::each(1, |mut problem, generator| {
        let Some(certificate) = problem.certificate() else { return };
        let mut terms = Vec::new();
        Term::raw(Op::And, Sort::Bool, &problem.assertions).walk(|term| {
            terms.push(term);
            true
        });
        // A near miss: one of the formulas is dropped or negated, and the certificate is of the rest as they were.
        let at = generator.random.usize(..problem.formulas.len());
        let Tabled(formula, values) = &problem.formulas[at];
        let negated = Tabled(!*formula, values.iter().map(|truth| 1 - truth).collect());
        problem.formulas[at] = if generator.random.bool() { negated } else { Tabled(Term::TRUE, constant(1).1) };
        problem.assertions[at] = problem.formulas[at].0;
        if !problem.has_solution() {
            return;
        }
        for changes in (0..4).cycle().take(40) {
            let mut forged = certificate.clone();
            (0..changes).for_each(|_| tamper(&mut forged, &terms, &mut generator.random));
            assert!(!forged.refutes(&problem.assertions), "{:?} has a solution", problem.assertions);
            rejected += 1;
        }
    });
    assert!(rejected > 10_000, "{rejected} were tried");
}

#[test]
fn the_checker_takes_no_step_on_trust() {
    let (x, y) = (variable(0).0, variable(1).0);
    let at_most = |low, high| Term::raw(Op::Le, Sort::Bool, &[low, high]);
    let sum = |factors: [u64; 2]| Step::Combination([(0, factors[0]), (1, factors[1])]);
    let cycle = |last| Certificate::Infeasible(vec![Step::Ordered(x, y), Step::Ordered(y, x), last]);
    let strict = [at_most(x, y), at_most(y + 1, x)];
    let below = |last| Certificate::Infeasible(vec![Step::Ordered(x, y), Step::Ordered(y + 1, x), last]);
    assert!(below(sum([1, 1])).refutes(&strict));
    assert!(!below(sum([1, 2])).refutes(&strict), "a variable is left");
    assert!(!below(sum([0, 0])).refutes(&strict), "0 <= 0 is true");
    assert!(!below(Step::Combination([(0, 1), (2, 1)])).refutes(&strict), "a step uses itself");
    assert!(!below(sum([1, 1])).refutes(&[strict[1]]), "a premise is not assumed");
    assert!(!cycle(sum([1, 1])).refutes(&[at_most(x, y), at_most(y, x)]), "they may be equal");
    assert!(!Certificate::Clash.refutes(&[strict[0]]));
    assert!(!Certificate::Infeasible(vec![Step::RemainderCeiling(Term::int(0), 0)]).refutes(&[]), "the divisor is 0");
}

#[test]
fn the_checker_rounds_only_integers() {
    for (sort, is_impossible) in [(Sort::Int, true), (Sort::Real, false)] {
        let [zero, one] = [0, 1].map(|number| Term::number(num_bigint::BigInt::from(number).into(), sort));
        let x = Term::apply("x", sort, &[]);
        let between = [[x, zero], [one, x]].map(|sides| !Term::raw(Op::Le, Sort::Bool, &sides));
        let steps = vec![Step::Ordered(zero, x), Step::Ordered(x, one), Step::Combination([(0, 1), (1, 1)])];
        assert_eq!(Certificate::Infeasible(steps).refutes(&between), is_impossible);
    }
}

#[test]
fn the_checker_rejects_what_overflows() {
    // 0 <= 1, times 3 * 2 ** 126, would wrap round to a positive number.
    let (low, high) = (Term::int(0), Term::int(1));
    let scaled = |at, factor| Step::Combination([(at, factor), (at, 0)]);
    let steps = vec![Step::Ordered(low, high), scaled(0, 1 << 63), scaled(1, 1 << 63), scaled(2, 3)];
    assert!(!Certificate::Infeasible(steps).refutes(&[Term::raw(Op::Le, Sort::Bool, &[low, high])]));
}
