//! Symbolic Ruby values: a guarded union, with one case for each class or object that the value may be.

mod flags;
mod float;
mod object;
mod proc;
mod rebase;
mod seq;
mod skolem;
mod source;
mod table;
mod type_bound;
mod untyped;

use std::rc::Rc;

pub use flags::{ConstructedField, Construction, FlagMap, Flags, ObjectFlags, Site, has_default};
pub use float::Float;
pub use object::{Made, Object, Origin, Past, View};
pub use proc::Proc;
pub use rebase::Rebase;
use rtr_ir::Name;
use rtr_ir::world::ClassId;
use rtr_kernel::Path;
pub use rtr_regexp::Regexp;
use rtr_smt::Term;
pub use seq::Seq;
pub use skolem::Skolem;
pub use source::Source;
pub use table::{Key, Table};
pub use type_bound::{Bindings, Kind, Shape, TypeBound};
pub use untyped::{AccessPath, PathId, Remainder, Selector, Speculation};

/// On the path that holds it, exactly one guard is true. A value with no cases is on no real path.
#[derive(Clone)]
pub struct Value(Rc<[Case]>);

#[derive(Clone)]
pub struct Case {
    pub guard: Term,
    pub atom: Atom,
}

#[derive(Clone)]
pub enum Atom {
    Nil,
    Bool(Term),
    Int(Term),
    Float(Float),
    Rational(Term),
    Symbol(Term),
    Object(Rc<Object>),
    Module(ClassId),
    Proc(Rc<Proc>),
    Regexp(Rc<Regexp>),
    /// An object of some class that no other case stands for, by its identity.
    Other(Term),
    /// What an instance variable holds before it is first set.
    Unset,
    /// The contents of a String.
    Text(Term),
    /// The contents of an Array.
    Seq(Seq),
    /// The contents of a Hash or a Set.
    Table(Table),
}

impl From<Atom> for Value {
    fn from(atom: Atom) -> Value {
        Value(Rc::new([Case { guard: Term::TRUE, atom }]))
    }
}

impl FromIterator<Case> for Value {
    fn from_iter<I: IntoIterator<Item = Case>>(cases: I) -> Value {
        let mut merged: Vec<Case> = Vec::new();
        for case in cases.into_iter().filter(|case| case.guard != Term::FALSE) {
            let joined = merged.iter_mut().find_map(|old| Some((Atom::merge(case.guard, &case.atom, &old.atom)?, old)));
            match joined {
                Some((atom, old)) => *old = Case { guard: old.guard | case.guard, atom },
                None => merged.push(case),
            }
        }
        Value(merged.into())
    }
}

impl Value {
    pub fn nil() -> Value {
        Atom::Nil.into()
    }

    pub fn none() -> Value {
        Value(Rc::new([]))
    }

    pub fn bool(value: impl Into<Term>) -> Value {
        Atom::Bool(value.into()).into()
    }

    pub fn int(value: impl Into<Term>) -> Value {
        Atom::Int(value.into()).into()
    }

    pub fn symbol(name: &str) -> Value {
        Atom::Symbol(Term::text(name)).into()
    }

    pub fn cases(&self) -> &[Case] {
        &self.0
    }

    pub fn only(&self) -> Option<&Atom> {
        match self.cases() {
            [case] => Some(&case.atom),
            _ => None,
        }
    }

    pub fn objects(&self) -> impl Iterator<Item = (Term, &Rc<Object>)> {
        self.cases().iter().filter_map(|case| match &case.atom {
            Atom::Object(object) => Some((case.guard, object)),
            _ => None,
        })
    }

    pub fn as_name(&self) -> Option<Name> {
        match self.only()? {
            Atom::Symbol(name) => name.as_text(),
            _ => None,
        }
    }

    /// Its number, or its length, and when it has one.
    pub fn magnitude(&self) -> Option<(Term, Term)> {
        self.cases().iter().find_map(|case| match &case.atom {
            Atom::Int(term) | Atom::Rational(term) => Some((case.guard, *term)),
            Atom::Float(float) => Some((case.guard & !float.nan, float.value)),
            Atom::Seq(seq) => Some((case.guard, seq.len())),
            Atom::Table(table) => Some((case.guard, table.len())),
            Atom::Text(text) => Some((case.guard, text.length())),
            _ => None,
        })
    }

    /// An Array's elements, or a table's keys and then its values.
    pub fn sequences(&self) -> Vec<Seq> {
        match self.only() {
            Some(Atom::Seq(seq)) => vec![seq.clone()],
            Some(Atom::Table(table)) => vec![table.keys.clone(), table.values.clone()],
            _ => Vec::new(),
        }
    }

    /// Drops the cases that the path rules out.
    pub fn on(&self, path: &Path) -> Value {
        match self.cases() {
            [case] if case.guard == Term::TRUE => self.clone(),
            cases => match cases.iter().find(|case| path.decide(case.guard) == Some(true)) {
                Some(case) => case.atom.clone().into(),
                None => self.retain(|case| path.decide(case.guard).is_none()),
            },
        }
    }

    /// Whether the two are one allocation, which is how unchanged variables are told.
    pub fn is_identical(&self, other: &Value) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    /// Whether it is `other`, or has only cases that `other` has, without a solver's help.
    pub fn is_plainly(&self, other: &Value) -> bool {
        let is_in_other = |case: &Case| {
            other.cases().iter().any(|own| case.guard == own.guard && own.atom.coincides(&case.atom) == Term::TRUE)
        };
        self.is_identical(other) || self.cases().iter().all(is_in_other)
    }

    /// The condition under which the value is a case that passes `test`.
    pub fn when(&self, mut test: impl FnMut(&Atom) -> Term) -> Term {
        let outcomes: Vec<Term> = self.cases().iter().map(|case| test(&case.atom)).collect();
        if outcomes.iter().all(|outcome| *outcome == Term::TRUE) {
            return Term::TRUE;
        }
        let pairs = || self.cases().iter().zip(&outcomes);
        let mut failing = pairs().filter(|(_, outcome)| **outcome != Term::TRUE);
        if let (Some((case, outcome)), None, 2..) = (failing.next(), failing.next(), outcomes.len()) {
            return !case.guard | *outcome;
        }
        Term::any(pairs().map(|(case, outcome)| case.guard & *outcome))
    }

    pub fn truthy(&self) -> Term {
        self.when(|atom| match atom {
            Atom::Nil | Atom::Unset => Term::FALSE,
            Atom::Bool(value) => *value,
            _ => Term::TRUE,
        })
    }

    pub fn is_nil(&self) -> Term {
        self.when(|atom| matches!(atom, Atom::Nil).into())
    }

    /// The identities of the objects of no known class that it may be.
    pub fn strangers(&self) -> Vec<Term> {
        let mut found = Vec::new();
        for case in self.cases() {
            let Atom::Other(identity) = case.atom else { continue };
            identity.walk(|term| {
                let is_choice = matches!(term.op(), rtr_smt::Op::Ite);
                found.extend((!is_choice && term.sort() == identity.sort()).then_some(term));
                is_choice && term.sort() == identity.sort()
            });
        }
        found
    }

    pub fn merge(test: Term, then: &Value, otherwise: &Value) -> Value {
        if test == Term::TRUE || then.is_identical(otherwise) || otherwise.cases().is_empty() {
            return then.clone();
        }
        if test == Term::FALSE || then.cases().is_empty() {
            return otherwise.clone();
        }
        let mut rest: Vec<&Case> = otherwise.cases().iter().collect();
        let mut cases = Vec::new();
        for case in then.cases() {
            let partner =
                rest.iter().enumerate().find_map(|(at, other)| Some((at, Atom::merge(test, &case.atom, &other.atom)?)));
            cases.push(match partner {
                Some((at, atom)) => Case { guard: test.ite(case.guard, rest.remove(at).guard), atom },
                None => Case { guard: test & case.guard, atom: case.atom.clone() },
            });
        }
        cases.extend(rest.into_iter().map(|case| Case { guard: !test & case.guard, atom: case.atom.clone() }));
        cases.retain(|case| case.guard != Term::FALSE);
        Value(cases.into())
    }

    /// Replaces each case with a value.
    pub fn flat_map(&self, mut each: impl FnMut(&Atom) -> Value) -> Value {
        let Some((last, others)) = self.cases().split_last() else { return self.clone() };
        others.iter().rev().fold(each(&last.atom), |rest, case| Value::merge(case.guard, &each(&case.atom), &rest))
    }

    /// The value on a path where only some of its cases are left.
    pub fn retain(&self, mut keep: impl FnMut(&Case) -> bool) -> Value {
        let kept: Vec<Case> = self.cases().iter().filter(|case| keep(case)).cloned().collect();
        match &kept[..] {
            [case] if case.guard != Term::TRUE => case.atom.clone().into(),
            _ if kept.len() == self.cases().len() => self.clone(),
            _ => Value(kept.into()),
        }
    }

    /// That the two stand for the same thing, to the bit. Contents are not compared.
    pub fn coincides(&self, other: &Value) -> Term {
        self.when(|left| other.when(|right| left.coincides(right)))
    }
}

impl Atom {
    /// `None` if the two must stay separate cases.
    fn merge(test: Term, then: &Atom, otherwise: &Atom) -> Option<Atom> {
        Some(match (then, otherwise) {
            (Atom::Nil, Atom::Nil) | (Atom::Unset, Atom::Unset) => then.clone(),
            (Atom::Bool(a), Atom::Bool(b)) => Atom::Bool(test.ite(*a, *b)),
            (Atom::Int(a), Atom::Int(b)) => Atom::Int(test.ite(*a, *b)),
            (Atom::Rational(a), Atom::Rational(b)) => Atom::Rational(test.ite(*a, *b)),
            (Atom::Symbol(a), Atom::Symbol(b)) => Atom::Symbol(test.ite(*a, *b)),
            (Atom::Other(a), Atom::Other(b)) => Atom::Other(test.ite(*a, *b)),
            (Atom::Text(a), Atom::Text(b)) => Atom::Text(test.ite(*a, *b)),
            (Atom::Float(a), Atom::Float(b)) => Atom::Float(Float::merge(test, *a, *b)),
            (Atom::Seq(a), Atom::Seq(b)) => Atom::Seq(Seq::merge(test, a, b)),
            (Atom::Table(a), Atom::Table(b)) => Atom::Table(Table::merge(test, a, b)),
            _ if then.is_same_reference(otherwise) => then.clone(),
            (Atom::Regexp(a), Atom::Regexp(b)) if a.is_unknown() && b.is_unknown() => then.clone(),
            _ => return None,
        })
    }

    pub fn is_same_reference(&self, other: &Atom) -> bool {
        match (self, other) {
            (Atom::Object(a), Atom::Object(b)) => Rc::ptr_eq(a, b),
            (Atom::Module(a), Atom::Module(b)) => a == b,
            (Atom::Proc(a), Atom::Proc(b)) => Rc::ptr_eq(a, b),
            (Atom::Regexp(a), Atom::Regexp(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }

    pub fn coincides(&self, other: &Atom) -> Term {
        match (self, other) {
            (Atom::Nil, Atom::Nil) | (Atom::Unset, Atom::Unset) => Term::TRUE,
            (Atom::Bool(a), Atom::Bool(b))
            | (Atom::Int(a), Atom::Int(b))
            | (Atom::Rational(a), Atom::Rational(b))
            | (Atom::Symbol(a), Atom::Symbol(b))
            | (Atom::Other(a), Atom::Other(b))
            | (Atom::Text(a), Atom::Text(b)) => a.equals(*b),
            (Atom::Float(a), Atom::Float(b)) => a.coincides(*b),
            (Atom::Object(a), Atom::Object(b)) => Term::from(a.class == b.class) & a.id.equals(b.id),
            _ => self.is_same_reference(other).into(),
        }
    }
}
