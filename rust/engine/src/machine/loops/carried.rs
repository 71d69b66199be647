//! What each changed place holds at the start of a round, as a function of the round's number.

use std::rc::Rc;

use rtr_smt::{Function, Role, Sort, Term};

use super::collected::Collected;
use super::numbers::number;
use super::plan::{Form, Iteration, Place};
use crate::machine::{Machine, Skolem};
use crate::state::{Change, Heap};
use crate::value::{Atom, Seq, Shape, TypeBound, Value};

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
    General(TypeBound, Skolem),
}

impl Carried {
    /// Forces a read of what a round appended, in case that depends on the Array itself.
    ///
    /// An object in it is seen as its own round left it, so later rounds must leave it alone.
    pub fn is_unread(&self, machine: &mut Machine, added: &Seq, objects_stay: bool) -> bool {
        let anywhere = machine.fresh("anywhere", Sort::Int);
        let holds_objects = added.at(machine, anywhere).objects().next().is_some();
        (objects_stay || !holds_objects) && !self.was_read()
    }

    pub fn was_read(&self) -> bool {
        matches!(&self.rule, Rule::Appended(collected) if collected.was_read())
    }

    /// What it holds at the start of a round other than the first, if it is `General`.
    pub fn later(&self, machine: &mut Machine, round: Term) -> Option<Value> {
        let Rule::General(type_bound, skolem) = &self.rule else { return None };
        let value =
            machine.fresh_value(type_bound, &Skolem { args: [&skolem.args[..], &[round]].concat(), ..skolem.clone() });
        Some(match (self.size, value.only()) {
            (Some(size), Some(Atom::Seq(items))) => Atom::Seq(items.slice(0.into(), size)).into(),
            _ => value,
        })
    }

    /// The same, or else its measure.
    pub fn after_first(&self, machine: &mut Machine, round: Term) -> Value {
        self.later(machine, round).unwrap_or_else(|| self.measure(machine, round))
    }

    /// For an Array that is appended to, how many elements it has gained.
    pub fn measure(&self, machine: &mut Machine, round: Term) -> Value {
        match (&self.rule, self.entry.only()) {
            (Rule::Counter(step), Some(Atom::Int(start))) => Value::int(*start + *step * round),
            (Rule::Appended(collected), _) => Value::int(collected.count(round)),
            _ => Value::merge(round.is_zero(), &self.entry, &self.later(machine, round).unwrap_or_else(Value::none)),
        }
    }
}

impl Machine<'_, '_> {
    /// `outer` are the rounds of the loops around this one.
    pub(super) fn carry(
        &mut self,
        place: &Place,
        form: &Form,
        entry: Value,
        (outer, Iteration { index: round, since }): (&[Term], Iteration),
        view: &Heap,
    ) -> Carried {
        let name = match place {
            Place::Local(_, name) => name.to_string(),
            Place::Field(_, field) => field.to_string(),
        };
        let rule = match form {
            Form::Counter(step) => Rule::Counter(*step),
            Form::Appended { steady } => Rule::Appended(Collected::new(*steady, outer, round)),
            Form::General(shape) | Form::Rewritten(shape) => {
                let skolem =
                    Skolem::new(Function::fresh(&name, Role::Plain).name.to_string(), outer.to_vec(), view, self.clock);
                Rule::General(Shape::bound(Some(shape)), Skolem { since, ..skolem })
            }
        };
        let size = number(&entry).map(|(_, size)| size).filter(|_| matches!(form, Form::Rewritten(_)));
        let mut carried = Carried { place: place.clone(), entry, value: Value::none(), rule, size };
        carried.value = match (&carried.rule, carried.entry.only()) {
            (Rule::Appended(collected), Some(Atom::Seq(start))) => Atom::Seq(start.concat(&collected.items())).into(),
            _ => carried.measure(self, round),
        };
        match place {
            Place::Local(frame, name) => self.state.locals.set(*frame, name, carried.value.clone()),
            Place::Field(object, field) => {
                let (before, object, field) = (self.state.heap.clone(), object.clone(), field.clone());
                self.push_change(Change::Write {
                    before,
                    guard: Term::TRUE,
                    object,
                    field,
                    value: carried.value.clone(),
                });
            }
        }
        carried
    }

    /// That the next round begins with what this one left.
    pub(super) fn link(&mut self, carried: &Carried, round: Term) -> Term {
        let left = self.value_at(&carried.place);
        match (&carried.rule, left.only(), carried.value.only()) {
            (Rule::Appended(collected), Some(Atom::Seq(left)), Some(Atom::Seq(head))) => {
                collected.count(round + 1).equals(collected.count(round) + left.len() - head.len())
            }
            _ => carried.later(self, round + 1).map_or(Term::TRUE, |next| self.agree(&next, &left)),
        }
    }

    fn agree(&mut self, unknown: &Value, actual: &Value) -> Term {
        match (unknown.only(), actual.only()) {
            (Some(Atom::Seq(unknown)), Some(Atom::Seq(actual))) => {
                let same = |machine: &mut Self, index| covers(&unknown.at(machine, index), &actual.at(machine, index));
                unknown.len().equals(actual.len())
                    & Term::forall(unknown.len(), &[], |index| self.in_round(index, |machine| same(machine, index)))
            }
            (Some(Atom::Table(unknown)), Some(Atom::Table(actual))) => unknown.len().equals(actual.len()),
            _ => covers(unknown, actual),
        }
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
