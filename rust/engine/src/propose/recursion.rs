//! The shapes of a recursion's arguments and result, and candidates for what holds before each call and after it.

use rtr_smt::{Op, Term};

use super::Observer;
use super::invariants::{Hints, about_classes};
use super::numbers::comparisons;
use super::shapes::join_shape;
use crate::certificate::{Iteration, RecursionCertificate};
use crate::value::{Shape, Value};

const MOST_BASE_CASES: usize = 4;

/// A value, and its number or size with the condition that it has one.
pub type Measured = (Value, Option<(Term, Term)>);

/// A certificate that covers a call with these values too, unless the old one seems to. `first` are the outermost call's.
pub fn with_call(
    observer: &mut dyn Observer,
    old: &RecursionCertificate,
    (first, values): (&[Value], &[Value]),
    iteration: Iteration,
) -> Option<RecursionCertificate> {
    let mut new = old.clone();
    for (shape, (first, value)) in new.inputs.iter_mut().zip(first.iter().zip(values)) {
        if shape.is_some() || !value.is_plainly(first) {
            for value in [first, value] {
                join_shape(observer, shape.get_or_insert_default(), value, iteration, 0);
            }
        }
    }
    (weight(&new) != weight(old)).then_some(new)
}

pub fn with_result(
    observer: &mut dyn Observer,
    old: &RecursionCertificate,
    result: &Value,
    iteration: Iteration,
) -> Option<RecursionCertificate> {
    let mut new = old.clone();
    join_shape(observer, &mut new.result, result, iteration, 0);
    (weight(&new) != weight(old)).then_some(new)
}

/// Candidates about the `inputs` that vary, and about the `result`.
///
/// `starts` are the sizes at the outermost call. The body `returned` that value, and calls itself where it `recurs`.
pub fn candidates(
    (inputs, result): (&[Measured], &Measured),
    starts: &[Term],
    (returned, recurs): (Option<&Value>, Term),
    hints: &Hints,
) -> [Vec<Term>; 2] {
    let bounds = [&[0.into(), 1.into()], &hints.thresholds[..], starts].concat();
    let compared = |(guard, size): (Term, Term), others: &[Term]| {
        others.iter().flat_map(|other| comparisons(size, *other)).map(|it| guard.implies(it)).collect::<Vec<Term>>()
    };
    let (mut before, mut sizes) = (Vec::new(), Vec::<Term>::new());
    for (input, magnitude) in inputs {
        before.extend(about_classes(input));
        before.extend(magnitude.iter().flat_map(|magnitude| compared(*magnitude, &[&bounds[..], &sizes].concat())));
        sizes.extend(magnitude.map(|(_, size)| size));
    }
    let mut after = about_classes(&result.0);
    if let Some(magnitude) = result.1 {
        let sums = sizes.iter().enumerate().flat_map(|(position, a)| sizes[..position].iter().map(|b| *a + *b));
        let base_cases = returned.and_then(Value::magnitude).map_or(Vec::new(), |(_, term)| base_cases(term));
        let others: Vec<Term> = bounds.iter().chain(&sizes).copied().chain(sums).chain(base_cases).collect();
        after.extend(compared(magnitude, &others));
    }
    let after = after.into_iter().flat_map(|formula| [recurs.implies(formula), recurs | formula]).collect();
    [before, after].map(|mut formulas: Vec<Term>| {
        formulas.retain(|formula| !formula.is_constant());
        formulas
    })
}

fn weight(RecursionCertificate { inputs, result }: &RecursionCertificate) -> usize {
    result.weight() + inputs.iter().flatten().map(Shape::weight).map(|weight| 1 + weight).sum::<usize>()
}

/// The results that owe nothing to a recursive call.
fn base_cases(result: Term) -> Vec<Term> {
    let mut found = Vec::new();
    result.walk(|term| {
        let mut is_recursive = false;
        term.walk(|part| {
            is_recursive |= matches!(part.op(), Op::Apply(function) if function.name.starts_with("result"));
            !is_recursive
        });
        if term.op() != Op::Ite && term.sort() == result.sort() && !is_recursive && found.len() < MOST_BASE_CASES {
            found.push(term);
        }
        term.op() == Op::Ite
    });
    found
}
