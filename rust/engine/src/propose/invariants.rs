//! Candidate invariants of a loop. They speak of every round but the first, whose state is known exactly.

use rtr_kernel::Stage;
use rtr_smt::{Function, Sort, Term};

use super::Observer;
use super::numbers::{self, COMPARISONS, Measure};
use crate::certificate::{CandidateInvariants, ElementTest, Round};
use crate::value::{Atom, Value};

/// What a run knows that suggests candidates.
#[derive(Clone, Default)]
pub struct Hints {
    /// The numbers that the contract mentions.
    pub thresholds: Vec<Term>,
    /// The functions that say which round an element came from, for loops that append one in each round.
    pub identities: Vec<Function>,
    /// The cheap candidates fell short.
    pub wants_sums: bool,
}

/// The observer is at the end of the round.
pub fn candidates(observer: &mut dyn Observer, round: &Round, hints: &Hints) -> CandidateInvariants {
    let (index, mut found) = (round.iteration.index, CandidateInvariants::default());
    let (mut classes, mut measures) = (Vec::new(), Vec::new());
    for (variable, carried) in round.carried.iter().enumerate().filter(|(_, carried)| !carried.is_exact()) {
        let (now, left) = (carried.after_first(observer, index), observer.value_at(&carried.place));
        classes.extend(about_classes(&now));
        found.elements.extend(about_elements(observer, &now, hints).map(|tests| (variable, tests)));
        if let Some(measure) = Measure::of(observer, carried, index, &left) {
            measures.push(measure);
            found.trends.extend([(variable, true), (variable, false)]);
        }
    }
    let [linear, products] = numbers::candidates(observer, round, &measures, hints);
    found.formulas = vec![(Stage::Linear, classes), (Stage::Linear, linear), (Stage::Products, products)];
    for (_, formulas) in &mut found.formulas {
        formulas.sort();
        formulas.dedup();
    }
    found
}

/// That a case cannot occur, that a Bool keeps its value, and that a Float is a finite number.
pub fn about_classes(value: &Value) -> Vec<Term> {
    let per_case = value.cases().iter().flat_map(|case| match &case.atom {
        Atom::Bool(truth) => vec![!case.guard, case.guard.implies(*truth), case.guard.implies(!*truth)],
        Atom::Float(float) => {
            vec![!case.guard, case.guard.implies(!float.nan), case.guard.implies(!float.is_infinite())]
        }
        _ => vec![!case.guard],
    });
    per_case.filter(|formula| !formula.is_constant()).collect()
}

/// That no element is nil, and that each is on one side of a number in the contract.
fn about_elements(observer: &mut dyn Observer, collection: &Value, hints: &Hints) -> Option<Vec<ElementTest>> {
    let anywhere = observer.fresh("element", Sort::Int);
    let sample = collection.sequences().pop()?.at(observer, anywhere);
    let bounds = hints.thresholds.iter().copied().chain([0.into()]).filter(|_| sample.magnitude().is_some());
    let sides = bounds.flat_map(|bound| COMPARISONS.map(|compare| ElementTest::Compares(compare, bound)));
    Some(sides.chain((sample.is_nil() != Term::FALSE).then_some(ElementTest::NotNil)).collect())
}
