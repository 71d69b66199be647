//! What each changed place holds at the start of a round, as a function of the round's number.

use std::rc::Rc;

use rtr_smt::{Function, Role, Term};

use super::collected::Collected;
use super::{Form, Iteration, Place};
use crate::state::Heap;
use crate::value::{Atom, Shape, Skolem, Source, TypeBound, Value};

pub struct Carried {
    pub place: Place,
    pub entry: Value,
    /// At the start of the symbolic round.
    pub value: Value,
    pub rule: Rule,
    /// The size of an Array that keeps it.
    size: Option<Term>,
}

pub enum Rule {
    Counter(Term),
    Appended(Rc<Collected>),
    /// The family's arguments lack the round.
    General(TypeBound, Box<Skolem>),
}

impl Carried {
    /// `outer` are the rounds of the loops around this one. Objects are as they were in `heap`, at `time`.
    pub fn new(
        source: &mut dyn Source,
        (place, form): &(Place, Form),
        entry: Value,
        (outer, Iteration { index, since }): (&[Term], Iteration),
        (heap, time): (&Heap, u32),
    ) -> Carried {
        let rule = match form {
            Form::Counter(step) => Rule::Counter(*step),
            Form::Appended { steady } => Rule::Appended(Collected::new(*steady, outer, index)),
            Form::General(shape) | Form::Rewritten(shape) => {
                let name = match place {
                    Place::Local(_, name) => Function::fresh(name, Role::Plain).name,
                    Place::Field(_, field) => Function::fresh(&field.to_string(), Role::Plain).name,
                };
                let skolem = Skolem::new(name.to_string(), outer.to_vec(), heap, time);
                Rule::General(Shape::bound(Some(shape)), Box::new(Skolem { since, ..skolem }))
            }
        };
        let size = entry.magnitude().map(|(_, size)| size).filter(|_| matches!(form, Form::Rewritten(_)));
        let mut carried = Carried { place: place.clone(), entry, value: Value::none(), rule, size };
        carried.value = match (&carried.rule, carried.entry.only()) {
            (Rule::Appended(collected), Some(Atom::Seq(start))) => Atom::Seq(start.concat(&collected.items())).into(),
            _ => carried.measure(source, index),
        };
        carried
    }

    /// Whether its value in each round is known without any invariant.
    pub fn is_exact(&self) -> bool {
        match &self.rule {
            Rule::Counter(_) => true,
            Rule::Appended(collected) => collected.is_steady(),
            Rule::General(..) => false,
        }
    }

    /// That the round after this one begins with what this one `left`.
    pub fn link(&self, source: &mut dyn Source, round: Term, left: &Value) -> Term {
        match (&self.rule, left.only(), self.value.only()) {
            (Rule::Appended(collected), Some(Atom::Seq(left)), Some(Atom::Seq(head))) => {
                collected.count(round + 1).equals(collected.count(round) + left.len() - head.len())
            }
            _ => self.later(source, round + 1).map_or(Term::TRUE, |next| agree(source, &next, left)),
        }
    }

    pub fn was_read(&self) -> bool {
        matches!(&self.rule, Rule::Appended(collected) if collected.was_read())
    }

    /// What it holds at the start of a round other than the first, if it is `General`.
    pub fn later(&self, source: &mut dyn Source, round: Term) -> Option<Value> {
        let Rule::General(type_bound, skolem) = &self.rule else { return None };
        let value = source
            .fresh_value(type_bound, &Skolem { args: [&skolem.args[..], &[round]].concat(), ..Skolem::clone(skolem) });
        Some(match (self.size, value.only()) {
            (Some(size), Some(Atom::Seq(items))) => Atom::Seq(items.slice(0.into(), size)).into(),
            _ => value,
        })
    }

    /// The same, or else its measure.
    pub fn after_first(&self, source: &mut dyn Source, round: Term) -> Value {
        self.later(source, round).unwrap_or_else(|| self.measure(source, round))
    }

    /// For an Array that is appended to, how many elements it has gained.
    pub fn measure(&self, source: &mut dyn Source, round: Term) -> Value {
        match (&self.rule, self.entry.only()) {
            (Rule::Counter(step), Some(Atom::Int(start))) => Value::int(*start + *step * round),
            (Rule::Appended(collected), _) => Value::int(collected.count(round)),
            _ => Value::merge(round.is_zero(), &self.entry, &self.later(source, round).unwrap_or_else(Value::none)),
        }
    }
}

fn agree(source: &mut dyn Source, unknown: &Value, actual: &Value) -> Term {
    match (unknown.only(), actual.only()) {
        (Some(Atom::Seq(unknown)), Some(Atom::Seq(actual))) => {
            let same = |index| source.in_round(index, |it| covers(&unknown.at(it, index), &actual.at(it, index)));
            unknown.len().equals(actual.len()) & Term::forall(unknown.len(), &[], same)
        }
        (Some(Atom::Table(unknown)), Some(Atom::Table(actual))) => unknown.len().equals(actual.len()),
        _ => covers(unknown, actual),
    }
}

/// A shape may stand for a value by a case that says less, and then nothing links the two.
pub fn covers(unknown: &Value, actual: &Value) -> Term {
    actual.when(|actual| {
        let alike = |unknown: &Atom| match (unknown, actual) {
            (Atom::Object(a), Atom::Object(b)) => a.class == b.class,
            (Atom::Module(_), _) => unknown.is_same_reference(actual),
            (Atom::Seq(_) | Atom::Table(_) | Atom::Proc(_) | Atom::Regexp(_), _) => false,
            _ => std::mem::discriminant(unknown) == std::mem::discriminant(actual),
        };
        if unknown.cases().iter().any(|case| alike(&case.atom)) {
            unknown.when(|unknown| unknown.coincides(actual))
        } else {
            Term::TRUE
        }
    })
}
