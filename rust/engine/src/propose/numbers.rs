//! Candidates about the numbers and sizes that a loop changes.

use rtr_smt::{Function, Linear, Sort, Summand, Term};

use super::invariants::Hints;
use crate::certificate::{Carried, Round, Rule};
use crate::state::Field;
use crate::value::{Source, Value};

const MOST_BOUNDS: usize = 14;

pub const COMPARISONS: [fn(Term, Term) -> Term; 4] = [Term::le, Term::lt, Term::ge, Term::gt];

/// A number that the loop changes, on the paths where it is one.
#[derive(Clone, Copy)]
pub struct Measure {
    guard: Term,
    now: Term,
    start: Option<Term>,
    /// What a round adds.
    step: Option<Term>,
}

impl Measure {
    /// `left` is what the symbolic round leaves.
    pub fn of(source: &mut dyn Source, carried: &Carried, index: Term, left: &Value) -> Option<Measure> {
        let (guard, now) = carried.after_first(source, index).magnitude().filter(|(_, now)| now.mentions(index))?;
        let head = carried.value.magnitude().map(|(is_number, head)| is_number.ite(head, zero_like(head)));
        let step = left.magnitude().zip(head).map(|((_, left), head)| left - head);
        let start = carried.measure(source, 0.into()).magnitude().map(|(_, start)| start);
        Some(Measure { guard, now, start, step })
    }

    /// That it grows no faster, or no slower, than some rate; and that it keeps its remainder.
    fn growth(&self, index: Term, thresholds: &[Term]) -> Vec<Term> {
        let Some(start) = self.start else { return Vec::new() };
        let gain = self.now - start;
        let rates = thresholds.iter().copied().chain([1.into(), (-1).into(), 2.into()]);
        let mut formulas: Vec<Term> = rates.flat_map(|rate| [gain.le(rate * index), gain.ge(rate * index)]).collect();
        let is_small = |number: &&Term| number.as_usize().is_some_and(|number| (2..=16).contains(&number));
        let moduli = thresholds.iter().filter(is_small).filter(|_| gain.sort() == Sort::Int);
        formulas.extend(moduli.map(|modulus| gain.modulo(*modulus).is_zero()));
        formulas
    }

    fn relations(&self, other: &Measure) -> Vec<Term> {
        let mut formulas = comparisons(self.now, other.now).to_vec();
        formulas.extend([self.now.le(other.now + 1), other.now.le(self.now + 1)]);
        if let (Some(ours), Some(theirs)) = (self.start, other.start) {
            let (ours, theirs) = (self.now - ours, other.now - theirs);
            formulas.extend([(ours + theirs).le(0), (ours + theirs).ge(0), ours.le(theirs), ours.ge(theirs)]);
        }
        formulas.into_iter().map(|formula| other.guard.implies(formula)).collect()
    }

    /// The sum of steps that are the same in each round, or that rise evenly.
    fn closed_form(&self, index: Term) -> Option<Term> {
        let (start, mut step) = (self.start?, Linear::of(self.step.filter(|step| step.sort() == Sort::Int)?));
        let rise = step.coefficients.remove(&index).map_or(Term::int(0), |rise| Term::int(rise.to_integer()));
        let base = step.into_term(Sort::Int);
        let sum_twice = rise * (index * index - index) + base * index * 2;
        (!base.mentions(index)).then(|| ((self.now - start) * 2).equals(sum_twice))
    }

    /// That it is the sum of its steps, which relates it to any other sum of the same things: without products, and with.
    fn sums(&self, index: Term, identities: &[Function]) -> Option<[Term; 2]> {
        let steps = Summand::new(index, self.step?.unwrapped(identities))
            .filter(|steps| steps.addends().all(|addend| addend != self.now))?;
        let gain = self.start.map_or(self.now, |start| self.now - start);
        Some([steps.total(index), steps.multiplied_out(index)].map(|total| gain.equals(total)))
    }
}

/// The linear candidates, and those with products.
pub fn candidates(source: &mut dyn Source, round: &Round, measures: &[Measure], hints: &Hints) -> [Vec<Term>; 2] {
    let (index, mut linear, mut products) = (round.iteration.index, Vec::new(), Vec::new());
    let bounds = if measures.is_empty() { Vec::new() } else { bounds_in_scope(source, round, hints) };
    for (position, measure) in measures.iter().enumerate() {
        let mut plain: Vec<Term> = bounds.iter().flat_map(|bound| comparisons(measure.now, *bound)).collect();
        plain.extend(measures[..position].iter().flat_map(|other| measure.relations(other)));
        plain.extend(measure.growth(index, &hints.thresholds));
        let mut multiplied = Vec::from_iter(measure.closed_form(index));
        if let Some([sum, product]) = hints.wants_sums.then(|| measure.sums(index, &hints.identities)).flatten() {
            plain.push(sum);
            multiplied.extend((product != sum).then_some(product));
        }
        linear.extend(plain.into_iter().map(|formula| measure.guard.implies(formula)));
        products.extend(multiplied.into_iter().map(|formula| measure.guard.implies(formula)));
    }
    [linear, products]
}

pub fn comparisons(term: Term, bound: Term) -> [Term; 4] {
    COMPARISONS.map(|compare| compare(term, bound))
}

/// The numbers that a variable is likely to stay on one side of.
fn bounds_in_scope(source: &mut dyn Source, round: &Round, hints: &Hints) -> Vec<Term> {
    let (head, mut bounds) = (&round.step.head, vec![Term::int(0), Term::int(1)]);
    let starts = round.carried.iter().map(|carried| match carried.rule {
        Rule::Counter(_) => &carried.value,
        _ => &carried.entry,
    });
    for (position, value) in starts.chain(head.locals.iter().map(|(_, _, value)| value)).enumerate() {
        let sized = value.objects().any(|(_, object)| object.is_collection()) && value.only().is_some();
        let value = if sized { source.read_in(&head.heap, value, &Field::Contents) } else { value.clone() };
        let usable = |term: &Term| {
            position < round.carried.len() || !term.is_constant() && !term.mentions(round.iteration.index)
        };
        bounds.extend(value.magnitude().map(|(_, term)| term).filter(usable).filter(|term| !bounds.contains(term)));
    }
    bounds.truncate(MOST_BOUNDS);
    bounds.extend(&hints.thresholds);
    bounds
}

fn zero_like(number: Term) -> Term {
    if number.sort() == Sort::Int { Term::int(0) } else { Term::int(0).to_real() }
}
