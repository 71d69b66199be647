//! Guesses about the numbers and sizes that a loop changes.

use rtr_smt::{Function, Linear, Sort, Summand, Term};

use super::candidates::Candidates;
use super::carried::{Carried, Rule};
use crate::machine::{Machine, Stage};
use crate::state::Field;
use crate::value::{Atom, Value};

const MOST_BOUNDS: usize = 14;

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
    pub fn of(machine: &mut Machine, carried: &Carried, index: Term, left: &Value) -> Option<Measure> {
        let (guard, now) = number(&carried.after_first(machine, index)).filter(|(_, now)| now.mentions(index))?;
        let head = number(&carried.value).map(|(is_number, head)| is_number.ite(head, zero_like(head)));
        let step = number(left).zip(head).map(|((_, left), head)| left - head);
        let start = number(&carried.measure(machine, 0.into())).map(|(_, start)| start);
        Some(Measure { guard, now, start, step })
    }

    /// That it grows no faster, or no slower, than some rate; and that it keeps its remainder.
    fn growth(&self, index: Term, thresholds: &[Term]) -> Vec<Term> {
        let Some(start) = self.start else { return Vec::new() };
        let gain = self.now - start;
        let rates = thresholds.iter().copied().chain([1.into(), (-1).into(), 2.into()]);
        let mut guesses: Vec<Term> = rates.flat_map(|rate| [gain.le(rate * index), gain.ge(rate * index)]).collect();
        let is_small = |number: &&Term| number.as_usize().is_some_and(|number| (2..=16).contains(&number));
        let moduli = thresholds.iter().filter(is_small).filter(|_| gain.sort() == Sort::Int);
        guesses.extend(moduli.map(|modulus| gain.modulo(*modulus).is_zero()));
        guesses
    }

    fn relations(&self, other: &Measure) -> Vec<Term> {
        let mut guesses = comparisons(self.now, other.now).to_vec();
        guesses.extend([self.now.le(other.now + 1), other.now.le(self.now + 1)]);
        if let (Some(ours), Some(theirs)) = (self.start, other.start) {
            let (ours, theirs) = (self.now - ours, other.now - theirs);
            guesses.extend([(ours + theirs).le(0), (ours + theirs).ge(0), ours.le(theirs), ours.ge(theirs)]);
        }
        guesses.into_iter().map(|guess| other.guard.implies(guess)).collect()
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

impl Candidates<'_> {
    pub(super) fn about_numbers(&mut self, machine: &mut Machine, measures: &[Measure]) {
        let (index, mut linear, mut products) = (self.round.index, Vec::new(), Vec::new());
        let bounds = if measures.is_empty() { Vec::new() } else { self.bounds_in_scope(machine) };
        for (position, measure) in measures.iter().enumerate() {
            let mut plain: Vec<Term> = bounds.iter().flat_map(|bound| comparisons(measure.now, *bound)).collect();
            plain.extend(measures[..position].iter().flat_map(|other| measure.relations(other)));
            plain.extend(measure.growth(index, &machine.thresholds));
            let mut multiplied = Vec::from_iter(measure.closed_form(index));
            if let Some([sum, product]) =
                machine.learned.thorough.then(|| measure.sums(index, &machine.steady_sources)).flatten()
            {
                plain.push(sum);
                multiplied.extend((product != sum).then_some(product));
            }
            linear.extend(plain.into_iter().map(|guess| measure.guard.implies(guess)));
            products.extend(multiplied.into_iter().map(|guess| measure.guard.implies(guess)));
        }
        self.propose(machine, linear, Stage::Linear);
        self.propose(machine, products, Stage::Products);
    }

    /// The numbers that a variable is likely to stay on one side of.
    fn bounds_in_scope(&self, machine: &mut Machine) -> Vec<Term> {
        let (round, mut bounds) = (self.round, vec![Term::int(0), Term::int(1)]);
        let starts = round.carried.iter().map(|carried| match carried.rule {
            Rule::Counter(_) => &carried.value,
            _ => &carried.entry,
        });
        for (position, value) in starts.chain(round.head.locals.iter().map(|(_, _, value)| value)).enumerate() {
            let sized = value.objects().any(|(_, object)| object.is_collection()) && value.only().is_some();
            let value = if sized { machine.read_in(&round.head.heap, value, &Field::Contents) } else { value.clone() };
            let usable =
                |term: &Term| position < round.carried.len() || !term.is_constant() && !term.mentions(round.index);
            bounds.extend(number(&value).map(|(_, term)| term).filter(usable).filter(|term| !bounds.contains(term)));
        }
        bounds.truncate(MOST_BOUNDS);
        bounds.extend(&machine.thresholds);
        bounds
    }
}

/// The value's number, or its length, and when it has one.
pub fn number(value: &Value) -> Option<(Term, Term)> {
    value.cases().iter().find_map(|case| match &case.atom {
        Atom::Int(term) | Atom::Rational(term) => Some((case.guard, *term)),
        Atom::Float(float) => Some((case.guard & !float.nan, float.value)),
        Atom::Seq(seq) => Some((case.guard, seq.len())),
        Atom::Table(table) => Some((case.guard, table.len())),
        Atom::Text(text) => Some((case.guard, text.length())),
        _ => None,
    })
}

fn zero_like(number: Term) -> Term {
    if number.sort() == Sort::Int { Term::int(0) } else { Term::int(0).to_real() }
}

pub fn comparisons(term: Term, bound: Term) -> [Term; 4] {
    [term.le(bound), term.lt(bound), term.ge(bound), term.gt(bound)]
}

pub fn class_guesses(value: &Value) -> Vec<Term> {
    let per_case = value.cases().iter().flat_map(|case| match &case.atom {
        Atom::Bool(truth) => vec![!case.guard, case.guard.implies(*truth), case.guard.implies(!*truth)],
        Atom::Float(float) => {
            vec![!case.guard, case.guard.implies(!float.nan), case.guard.implies(!float.is_infinite())]
        }
        _ => vec![!case.guard],
    });
    per_case.filter(|guess| !guess.is_constant()).collect()
}
