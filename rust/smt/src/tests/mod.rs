//! The simplifications are trusted, so each is compared with plain evaluation, on random terms at random points.

mod evaluate;
mod generate;

use std::sync::Arc;

use num_rational::BigRational;
use num_traits::Zero;

use self::evaluate::{Point, Value};
use self::generate::Generator;
use crate::bounds::Bounds;
use crate::string_abstraction;
use crate::substitute::{Substitution, rebuild};
use crate::sums::Summand;
use crate::term::{self, Function, Op, Role, Sort, Term};

const ROUNDS: u64 = 3000;
const POINTS: u64 = 12;

/// `ROUNDS=1000000` makes a longer run. Each round has a new arena, since the order of its terms steers the simplifier.
fn each_round(mut check: impl FnMut(&mut Generator, &[Point])) {
    for round in 0..std::env::var("ROUNDS").map_or(ROUNDS, |count| count.parse().unwrap()) {
        term::reset();
        let points: Vec<Point> = (0..POINTS).map(|at| Point::new(round * POINTS + at)).collect();
        check(&mut Generator::new(round), &points);
    }
}

/// The term, made again by the simplifying constructors.
fn simplified(term: Term) -> Term {
    rebuild(term, term.args().into_iter().map(simplified).collect())
}

fn parts(term: Term) -> Vec<Term> {
    let mut parts = Vec::new();
    term.walk(|part| {
        parts.push(part);
        true
    });
    parts
}

/// A term that divides by zero may become anything.
fn assert_same(plain: Term, simple: Term, points: &[Point]) {
    assert_eq!(plain.sort(), simple.sort(), "{plain:?} became {simple:?}");
    for point in points.iter().filter(|point| !point.divides_by_zero(plain)) {
        assert_eq!(point.value(plain), point.value(simple), "{plain:?} became {simple:?}, at {point:?}");
    }
}

fn assert_valid(formula: Term, points: &[Point]) {
    for point in points.iter().filter(|point| !point.divides_by_zero(formula)) {
        assert!(point.holds(formula), "{formula:?} is false at {point:?}");
    }
}

#[test]
fn constructors_keep_the_value() {
    each_round(|generator, points| {
        for sort in [Sort::Bool, Sort::Bool, Sort::Int, Sort::Real, Sort::Text] {
            let plain = generator.term(sort, 3);
            assert_same(plain, simplified(plain), points);
        }
    });
}

#[test]
fn derived_operators_mean_what_they_say() {
    each_round(|generator, points| {
        let sorts = [generator.pick(&[Sort::Int, Sort::Real]), generator.pick(&[Sort::Int, Sort::Real])];
        let [left, right] = sorts.map(|sort| simplified(generator.term(sort, 2)));
        for point in points.iter().filter(|point| !point.divides_by_zero(left) && !point.divides_by_zero(right)) {
            let (a, b, zero) = (point.number(left), point.number(right), BigRational::zero());
            let tests = [left.lt(right), left.ge(right), left.gt(right), left.equals(right), left.is_below(right)];
            let truths = [a < b, a >= b, a > b, a == b, zero <= a && a < b];
            assert_eq!(tests.map(|test| point.holds(test)), truths, "{left:?} and {right:?} at {point:?}");
            let numbers = [&a + &b, &a - &b, &a * &b, -&a, a.clone().max(-&a)];
            let terms = [left + right, left - right, left * right, -left, left.abs()];
            assert_eq!(terms.map(|term| point.number(term)), numbers, "{left:?} and {right:?} at {point:?}");
        }
    });
}

#[test]
fn integers_lie_within_their_bounds() {
    each_round(|generator, points| {
        let term = simplified(generator.term(Sort::Int, 3));
        for point in points.iter().filter(|point| !point.divides_by_zero(term)) {
            let (bounds, value) = (term.node().bounds, point.number(term));
            assert!(!bounds.above(&value) && !bounds.below(&value), "{term:?} at {point:?}");
        }
    });
}

#[test]
fn a_comparison_is_decided_rightly_by_others() {
    let mut decided = 0;
    each_round(|generator, points| {
        let comparisons = [(); 8].map(|()| simplified(generator.comparison()));
        for point in points {
            let is_known = |other: &&Term| point.holds(**other);
            let limits: Vec<_> = comparisons[1..].iter().filter(is_known).filter_map(|it| it.as_limit()).collect();
            let known = |term: Term| {
                limits.iter().filter(|limit| limit.0 == term).fold(Bounds::default(), |all, limit| all.meet(limit.1))
            };
            if let Some(truth) = comparisons[0].decide_by(&known) {
                assert_eq!(truth, point.holds(comparisons[0]), "{comparisons:?} at {point:?}");
                decided += 1;
            }
        }
    });
    assert!(decided > ROUNDS, "{decided} were decided");
}

#[test]
fn propagation_keeps_the_truth() {
    let mut changed = 0;
    each_round(|generator, points| {
        generator.prefer_logic();
        let [context, other] =
            [(); 2].map(|()| Term::all([1, 1, 2].map(|depth| simplified(generator.term(Sort::Bool, depth)))));
        let whole = context & other;
        assert_same(whole, whole.propagated(), points);
        assert_same(whole, Term::raw(Op::And, Sort::Bool, &whole.conjuncts()), points);
        assert_same(whole, Term::raw(Op::And, Sort::Bool, &[context, other.assuming(context)]), points);
        changed += u64::from(whole.propagated() != whole);
    });
    assert!(changed > ROUNDS / 50, "{changed} were changed");
}

#[test]
fn substitution_is_evaluation_at_the_new_index() {
    each_round(|generator, points| {
        let value = simplified(generator.term(Sort::Int, 1));
        let index = generator.add_index();
        let sort = generator.pick(&[Sort::Bool, Sort::Int, Sort::Text]);
        let term = simplified(generator.term(sort, 3));
        let instance = Substitution::of_index(index, value).apply(term);
        for point in points.iter().filter(|point| !point.divides_by_zero(value) && point.holds(value.ge(0))) {
            let moved = point.with(index, point.value(value));
            if !moved.divides_by_zero(term) {
                assert_eq!(moved.value(term), point.value(instance), "{term:?} with {value:?}, at {point:?}");
            }
        }
    });
}

#[test]
fn a_total_is_the_sum_of_its_terms() {
    let mut summed = 0;
    each_round(|generator, points| {
        generator.keep_small();
        let limit = simplified(generator.term(Sort::Int, 1));
        let index = generator.add_index();
        let sort = generator.pick(&[Sort::Int, Sort::Int, Sort::Real]);
        let term = simplified(generator.term(sort, 3));
        let Some(summand) = Summand::new(index, term) else { return };
        let totals = [summand.total(limit), summand.multiplied_out(limit)];
        for point in &points[..4] {
            let places = (0..point.small(limit)).map(|at| point.with(index, Value::int(at)));
            let sum: BigRational = places.map(|place| place.number(term)).sum();
            for total in totals {
                assert_eq!(sum, point.number(total), "{term:?} below {limit:?} became {total:?}, at {point:?}");
                let prefix_sums = parts(total).into_iter().filter(|part| matches!(part.op(), Op::Apply(_)));
                prefix_sums.flat_map(Term::facts).for_each(|fact| assert!(point.holds(fact), "{fact:?} at {point:?}"));
            }
        }
        summed += 1;
    });
    assert!(summed > ROUNDS / 2, "{summed} were summed");
}

#[test]
fn what_is_stated_of_strings_is_true() {
    each_round(|generator, points| {
        let sort = generator.pick(&[Sort::Bool, Sort::Int, Sort::Text]);
        generator.prefer_text();
        let letter = generator.pick(&['a', 'b', '1']);
        for term in parts(simplified(generator.term(sort, 3))) {
            let points: Vec<Point> = points.iter().filter(|point| !point.divides_by_zero(term)).cloned().collect();
            [term.facts(), string_abstraction::axioms(term)]
                .concat()
                .into_iter()
                .for_each(|it| assert_valid(it, &points));
            if let Some(pattern) = term.as_match() {
                assert_same(term, pattern, &points);
            }
            if term.sort() == Sort::Text {
                assert_same(Term::raw(Op::Length, Sort::Int, &[term]), string_abstraction::length(term), &points);
                assert_same(Term::raw(Op::Code, Sort::Int, &[term]), term.code(), &points);
            }
            if matches!(term.op(), Op::Eq | Op::Matches(_)) && term.args()[0].sort() == Sort::Text {
                assert_valid(term.implies(string_abstraction::letter_axiom(term, letter)), &points);
            }
        }
    });
}

#[test]
fn a_pattern_matches_a_constant_as_backtracking_does() {
    each_round(|generator, points| {
        let pattern = Arc::new(generator.pattern(3));
        for point in points {
            let Value::Text(text) = point.value(Function::new("s", Role::Plain).apply(Sort::Text, &[])) else {
                continue;
            };
            let text = Term::text(String::from_iter(text));
            let plain = Term::raw(Op::Matches(pattern.clone()), Sort::Bool, &[text]);
            assert_eq!(text.matches(&pattern), point.holds(plain).into(), "{plain:?}");
        }
    });
}
