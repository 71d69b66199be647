//! The sum of a term over a range of its index, in a form that equal sums share.
//!
//! A sum is split into multiples of simple ones. Each of those is a difference of two prefix sums, whose function is named
//! for its addend, so the sum of a slice, of a concatenation or of a multiple is related to that of the whole.

use std::collections::BTreeMap;

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use rustc_hash::FxHashMap;

use crate::linear::Linear;
use crate::substitute::Substitution;
use crate::term::{Function, Op, Role, Sort, Term};

const MOST_SPLITS: u32 = 24;
/// A prefix sum up to a constant position is unfolded this many times.
const MOST_UNFOLDINGS: usize = 4;

/// A term, as a linear combination of addends. Each counts only where its guard holds.
pub struct Summand {
    index: Term,
    sort: Sort,
    /// The factor of each guard and addend.
    parts: BTreeMap<(Term, Term), BigRational>,
    splits: u32,
}

/// From `from` up to `to`, where `provided` holds.
struct Stretch {
    provided: Term,
    from: Term,
    to: Term,
}

impl Summand {
    /// `None` if the term has too many cases.
    pub fn new(index: Term, term: Term) -> Option<Summand> {
        let mut summand = Summand { index, sort: term.sort(), parts: BTreeMap::new(), splits: 0 };
        summand.add(Term::TRUE, term, &BigRational::one())?;
        summand.parts.retain(|_, factor| !factor.is_zero());
        Some(summand)
    }

    /// The terms that it adds multiples of.
    pub fn addends(&self) -> impl Iterator<Item = Term> {
        self.parts.keys().map(|(_, addend)| *addend)
    }

    /// The sum for each index below `limit`.
    pub fn total(&self, limit: Term) -> Term {
        self.total_by(limit, |_| false)
    }

    /// The same, with a product for each addend that is the same at every index. Products make queries slow.
    pub fn multiplied_out(&self, limit: Term) -> Term {
        self.total_by(limit, |addend| !addend.mentions(self.index))
    }

    fn total_by(&self, limit: Term, multiplies: impl Fn(Term) -> bool) -> Term {
        let zero = Term::number(BigRational::zero(), self.sort);
        self.parts.iter().fold(zero, |total, (&(guard, addend), factor)| {
            let mut stretch = Stretch { provided: Term::TRUE, from: 0.into(), to: limit };
            let guard = Term::all(guard.conjuncts().into_iter().filter(|test| !stretch.narrow(self.index, *test)));
            let sum = match guard == Term::TRUE && (addend.is_constant() || multiplies(addend)) {
                true => addend * (stretch.to - stretch.from),
                false => running_total(self.index, guard.ite(addend, zero), &stretch),
            };
            let is_empty = stretch.to.lt(stretch.from);
            total + (stretch.provided & !is_empty).ite(sum, zero) * Term::number(factor.clone(), self.sort)
        })
    }

    fn add(&mut self, guard: Term, term: Term, factor: &BigRational) -> Option<()> {
        let Linear { constant, coefficients } = Linear::of(term);
        let one = Term::number(BigRational::one(), self.sort);
        let mut addends = coefficients.into_iter().chain((!constant.is_zero()).then_some((one, constant)));
        addends.try_for_each(|(addend, coefficient)| self.add_one(guard, addend, factor * coefficient))
    }

    fn add_one(&mut self, guard: Term, addend: Term, factor: BigRational) -> Option<()> {
        if guard == Term::FALSE {
            return Some(());
        }
        if let Some(test) = self.test_of_place(guard).or_else(|| self.test_of_place(addend)) {
            self.split()?;
            return [(test, true), (!test, false)].into_iter().try_for_each(|(side, truth)| {
                let settled = |term: Term| {
                    term.rewritten(&mut FxHashMap::default(), &|part| (part == test).then(|| truth.into()))
                };
                let (guard, addend) = (settled(guard), settled(addend));
                self.add(side & guard, addend, &factor)
            });
        }
        match addend.args()[..] {
            [test, then, otherwise] if addend.op() == Op::Ite && addend.mentions(self.index) => {
                self.split()?;
                self.add(guard, otherwise, &factor)?;
                self.add(guard & test, then - otherwise, &factor)
            }
            _ => {
                *self.parts.entry((guard, addend)).or_default() += factor;
                Some(())
            }
        }
    }

    fn split(&mut self) -> Option<()> {
        self.splits += 1;
        (self.splits <= MOST_SPLITS).then_some(())
    }

    /// The test of a choice in the term that depends on where the index is, and not on what is read there.
    fn test_of_place(&self, term: Term) -> Option<Term> {
        let mut found = None;
        term.walk(|part| {
            let is_relevant = found.is_none() && part.mentions(self.index);
            if is_relevant && part.op() == Op::Ite {
                let test = part.args()[0];
                found = (!test.mentions(self.index) || boundary(self.index, test).is_some()).then_some(test);
            }
            is_relevant
        });
        found
    }
}

impl Stretch {
    /// Whether the test could be made part of the range.
    fn narrow(&mut self, index: Term, test: Term) -> bool {
        if !test.mentions(index) {
            self.provided = self.provided & test;
            return true;
        }
        let Some((from, to)) = boundary(index, test) else { return false };
        self.from = from.map_or(self.from, |from| from.le(self.from).ite(self.from, from));
        self.to = to.map_or(self.to, |to| to.le(self.to).ite(to, self.to));
        true
    }
}

/// The first index that passes the test, and the first after those that do.
fn boundary(index: Term, test: Term) -> Option<(Option<Term>, Option<Term>)> {
    let is_negated = test.op() == Op::Not;
    let plain = if is_negated { !test } else { test };
    let [left, right] = plain.args()[..] else { return None };
    if !matches!(plain.op(), Op::Le | Op::Eq) || left.sort() != Sort::Int {
        return None;
    }
    let (is_rising, offset) = placed(index, left - right)?;
    let edge = if is_rising { -offset } else { offset };
    match (plain.op(), is_negated, is_rising) {
        (Op::Eq, true, _) => edge.is_zero().as_bool().filter(|is_first| *is_first).map(|_| (Some(1.into()), None)),
        (Op::Eq, false, _) => Some((Some(edge), Some(edge + 1))),
        (_, false, true) => Some((None, Some(edge + 1))),
        (_, true, true) => Some((Some(edge + 1), None)),
        (_, false, false) => Some((Some(edge), None)),
        (_, true, false) => Some((None, Some(edge))),
    }
}

/// For `offset + index` or `offset - index`: whether it is the first, and the offset.
fn placed(index: Term, term: Term) -> Option<(bool, Term)> {
    let mut sum = Linear::of(term);
    let step = sum.coefficients.remove(&index).filter(|step| step.abs().is_one())?;
    Some((step.is_positive(), sum.into_term(Sort::Int))).filter(|(_, offset)| !offset.mentions(index))
}

/// The sum over the stretch. It is indexed by the position that the addend reads, so that slices share a function.
fn running_total(index: Term, addend: Term, Stretch { from, to, .. }: &Stretch) -> Term {
    let mut read = None;
    addend.walk(|part| {
        if read.is_none() && matches!(part.op(), Op::Apply(Function { role: Role::Element, .. })) {
            read = part.args().last().and_then(|position| placed(index, *position));
        }
        read.is_none()
    });
    let place = Function::new("place", Role::Bound).apply(Sort::Int, &[]);
    let (at_place, from, to) = match read.unwrap_or((true, 0.into())) {
        (true, offset) => (place - offset, *from + offset, *to + offset),
        (false, offset) => (offset - place, offset - *to + 1, offset - *from + 1),
    };
    let addend = Substitution::of_index(index, at_place).apply(addend);

    let mut parameters = Vec::new();
    let pattern = abstracted(addend, place, &mut parameters, &mut FxHashMap::default());
    let function = Function::new(format!("total{}", pattern.0), Role::Plain);
    let before = |end: Term| function.apply(addend.sort(), &[&parameters[..], &[end]].concat());
    for end in [from, to] {
        for back in 0..end.as_usize().map_or(1, |end| end.min(MOST_UNFOLDINGS)) {
            let last = end - Term::int(back + 1);
            let added = Substitution::of_variable(place, last).apply(addend);
            before(last + 1).attach(before(last + 1).equals(before(last) + added));
        }
    }
    before(to) - before(from)
}

/// The term with a numbered variable for each part that does not depend on the place. Those become `parameters`.
fn abstracted(term: Term, place: Term, parameters: &mut Vec<Term>, done: &mut FxHashMap<Term, Term>) -> Term {
    if term == place || term.is_constant() {
        return term;
    }
    if let Some(known) = done.get(&term) {
        return *known;
    }
    let pattern = if term.mentions(place) {
        let args: Vec<Term> = term.args().into_iter().map(|arg| abstracted(arg, place, parameters, done)).collect();
        Term::raw(term.op(), term.sort(), &args)
    } else {
        parameters.push(term);
        Term::apply(&format!("parameter{}", parameters.len()), term.sort(), &[])
    };
    done.insert(term, pattern);
    pattern
}
