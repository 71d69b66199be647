//! Guesses at a loop's invariants. Each has a switch, which the prover turns off unless the guess is inductive.
//!
//! They speak of every round but the first, whose state is known exactly.

use rtr_smt::{Function, Linear, Role, Sort, Substitution, Term};

use super::carried::{Carried, Rule};
use super::summary::Round;
use crate::machine::{Goal, Machine};
use crate::state::Field;
use crate::value::{Atom, Seq, Value};

const MOST_BOUNDS: usize = 14;

pub struct Guesses {
    /// What holds at the start of the symbolic round.
    pub now: Term,
    /// The switches of the guesses that a variable, by its position, only rises or only falls.
    trends: Vec<(Term, usize, bool)>,
}

/// A number that the loop changes, on the paths where it is one.
#[derive(Clone, Copy)]
struct Measure {
    guard: Term,
    now: Term,
    start: Option<Term>,
    /// What a round adds.
    step: Option<Term>,
}

impl Guesses {
    /// How the state after an earlier round compares with the state now.
    pub fn since(&self, machine: &mut Machine, round: &Round, earlier: Term) -> Term {
        let trend = |&(switch, position, rises): &(Term, usize, bool)| {
            switch.implies(ordered(machine, &round.carried[position], (earlier + 1, round.index), rises))
        };
        Term::all(self.trends.iter().map(trend).collect::<Vec<Term>>())
    }
}

impl Machine<'_, '_> {
    /// `context` is what is known at the end of the round, which is where the machine is.
    pub(super) fn guess_invariants(&mut self, round: &Round, context: Term) -> Guesses {
        let index = round.index;
        let (mut linear, mut products, mut measures, mut assumed, mut trends) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (position, carried) in round.carried.iter().enumerate() {
            if matches!(carried.rule, Rule::Counter(_))
                || matches!(&carried.rule, Rule::Appended(collected) if collected.is_steady())
            {
                continue;
            }
            let now = carried.later(self, index).unwrap_or_else(|| carried.measure(self, index));
            let left = self.value_at(&carried.place);
            linear.extend(class_guesses(&now));
            assumed.extend(self.guess_elements(&now, &left, context));
            let Some((guard, term)) = number(&now).filter(|(_, term)| term.mentions(index)) else { continue };
            let step = number(&left).zip(number(&carried.value)).map(|((_, left), (_, head))| left - head);
            let start = number(&carried.measure(self, 0.into())).map(|(_, start)| start);
            measures.push(Measure { guard, now: term, start, step });
            for rises in [true, false] {
                let broken = !index.is_zero() & !ordered(self, carried, (index, index + 1), rises);
                trends.push((self.goal(context, broken, false, false), position, rises));
            }
        }
        let bounds = if measures.is_empty() { Vec::new() } else { self.bounds_in_scope(round) };
        for (position, measure) in measures.iter().enumerate() {
            linear.extend(
                bounds
                    .iter()
                    .flat_map(|bound| comparisons(measure.now, *bound))
                    .map(|guess| measure.guard.implies(guess)),
            );
            linear.extend(measures[..position].iter().flat_map(|other| relations(measure, other)));
            linear.extend(self.growth(measure, index));
            products.extend(closed_form(measure, index));
        }
        linear.sort();
        linear.dedup();
        let mut next = Substitution::of_index(index, index + 1);
        for (guess, nonlinear) in
            linear.into_iter().map(|guess| (guess, false)).chain(products.into_iter().map(|guess| (guess, true)))
        {
            if !guess.is_constant() {
                assumed.push(self.goal(context, !next.apply(guess), nonlinear, false).implies(guess));
            }
        }
        Guesses { now: Term::all(assumed), trends }
    }

    pub(in crate::machine) fn goal(&mut self, context: Term, broken: Term, nonlinear: bool, quantified: bool) -> Term {
        let switch = Function::fresh("guess", Role::Switch).apply(Sort::Bool, &[]);
        self.goals.push(Goal { switch, context, broken, nonlinear, quantified });
        switch
    }

    /// That no element is nil, and that each is on one side of a number in the contract.
    fn guess_elements(&mut self, now: &Value, left: &Value, context: Term) -> Vec<Term> {
        let (Some(now), Some(left)) = (elements(now), elements(left)) else { return Vec::new() };
        let witness = self.fresh("element", Sort::Int);
        let (sample, last) = (now.at(self, witness), left.at(self, witness));
        let (has_nil, has_number) = (sample.is_nil() != Term::FALSE, number(&sample).is_some());
        let bounds: Vec<Term> = self.landmarks.iter().copied().chain([0.into()]).filter(|_| has_number).collect();
        let guesses = |element: &Value| -> Vec<Term> {
            let sides = |bound: &Term| {
                number(element).map_or([Term::TRUE; 4], |(guard, number)| {
                    comparisons(number, *bound).map(|side| guard.implies(side))
                })
            };
            bounds.iter().flat_map(sides).chain(has_nil.then(|| !element.is_nil())).collect()
        };
        let switches: Vec<Term> = guesses(&last)
            .into_iter()
            .map(|holds| self.goal(context, witness.is_below(left.len()) & !holds, false, true))
            .collect();
        vec![Term::forall(now.len(), &[], |position| {
            let element = self.in_round(position, |machine| now.at(machine, position));
            Term::all(switches.iter().zip(guesses(&element)).map(|(switch, holds)| switch.implies(holds)))
        })]
    }

    /// The numbers that a variable is likely to stay on one side of.
    fn bounds_in_scope(&mut self, round: &Round) -> Vec<Term> {
        let mut bounds = vec![Term::int(0), Term::int(1)];
        let starts = round.carried.iter().flat_map(|carried| match carried.rule {
            Rule::Counter(_) => vec![carried.value.clone()],
            _ => vec![carried.entry.clone()],
        });
        let locals = round.head.locals.iter().map(|(_, _, value)| value.clone());
        let values: Vec<Value> = starts.chain(locals).collect();
        for (position, value) in values.iter().enumerate() {
            let sized = value.objects().any(|(_, object)| object.is_collection()) && value.only().is_some();
            let value = if sized { self.read_in(&round.head.heap, value, &Field::Contents) } else { value.clone() };
            let usable =
                |term: &Term| position < round.carried.len() || !term.is_constant() && !term.mentions(round.index);
            bounds.extend(number(&value).map(|(_, term)| term).filter(usable).filter(|term| !bounds.contains(term)));
        }
        bounds.truncate(MOST_BOUNDS);
        bounds.extend(&self.landmarks);
        bounds
    }

    /// That it grows no faster, or no slower, than some rate; and that it keeps its remainder.
    fn growth(&self, measure: &Measure, index: Term) -> Vec<Term> {
        let Some(start) = measure.start else { return Vec::new() };
        let gain = measure.now - start;
        let rates = self.landmarks.iter().copied().chain([1.into(), (-1).into(), 2.into()]);
        let mut guesses: Vec<Term> = rates.flat_map(|rate| [gain.le(rate * index), gain.ge(rate * index)]).collect();
        let moduli = self.landmarks.iter().filter(|number| {
            gain.sort() == Sort::Int && number.as_usize().is_some_and(|number| (2..=16).contains(&number))
        });
        guesses
            .extend(moduli.filter(|number| number.sort() == Sort::Int).map(|modulus| gain.modulo(*modulus).is_zero()));
        guesses.into_iter().map(|guess| measure.guard.implies(guess)).collect()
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

fn elements(value: &Value) -> Option<Seq> {
    match value.only()? {
        Atom::Seq(seq) => Some(seq.clone()),
        Atom::Table(table) => Some(table.values.clone()),
        _ => None,
    }
}

fn ordered(machine: &mut Machine, carried: &Carried, (earlier, later): (Term, Term), rises: bool) -> Term {
    let mut at = |round| number(&carried.later(machine, round).unwrap_or_else(|| carried.measure(machine, round)));
    let (Some((was, before)), Some((is, after))) = (at(earlier), at(later)) else { return Term::TRUE };
    was.implies(is & if rises { before.le(after) } else { before.ge(after) })
}

fn relations(a: &Measure, b: &Measure) -> Vec<Term> {
    let mut guesses = comparisons(a.now, b.now).to_vec();
    guesses.extend([a.now.le(b.now + 1), b.now.le(a.now + 1)]);
    if let (Some(x), Some(y)) = (a.start, b.start) {
        let (p, q) = (a.now - x, b.now - y);
        guesses.extend([(p + q).le(0), (p + q).ge(0), p.le(q), p.ge(q)]);
    }
    guesses.into_iter().map(|guess| (a.guard & b.guard).implies(guess)).collect()
}

/// The sum of steps that are the same in each round, or that rise evenly.
fn closed_form(measure: &Measure, index: Term) -> Option<Term> {
    let (start, mut step) = (measure.start?, Linear::of(measure.step.filter(|step| step.sort() == Sort::Int)?));
    let rise = step.coefficients.remove(&index).map_or(Term::int(0), |rise| Term::int(rise.to_integer()));
    let base = step.into_term(Sort::Int);
    let sum_twice = rise * (index * index - index) + base * index * 2;
    (!base.mentions(index)).then(|| measure.guard.implies(((measure.now - start) * 2).equals(sum_twice)))
}
