//! Values that no annotation and no write gives a class, by the way in which a run comes to them.

use std::collections::BTreeSet;
use std::rc::Rc;

use rtr_ir::Name;
use rtr_ir::world::ClassId;
use rtr_smt::{Op, Sort, Term};

use super::{Atom, Value};

const TAG: &str = "untyped";

/// A field of a class, or the result of one of its methods, and then a way into what that holds.
#[derive(Clone, PartialEq)]
pub struct AccessPath {
    pub class: ClassId,
    pub root: Name,
    pub selectors: Vec<Selector>,
}

#[derive(Clone, PartialEq)]
pub enum Selector {
    Element,
    Key,
    Value,
    /// The value for one constant key, as the program spells that.
    Entry(Name),
    Result(Name),
}

/// What is known, or guessed, of the values at one path.
pub struct Speculation {
    pub path: Rc<AccessPath>,
    /// Each of these has a case of its own.
    pub classes: BTreeSet<ClassId>,
    /// Those that the program's writes put there.
    pub written: Vec<ClassId>,
    /// Those that other paths have in its place, as the right side of a `||=` has.
    pub alternatives: Vec<ClassId>,
    pub remainder: Remainder,
}

/// What becomes of the values that are of none of the classes.
#[derive(Clone, Copy, PartialEq)]
pub enum Remainder {
    /// Nothing has needed a class of them yet.
    Open,
    /// The program asks what they answer to, so it expects more than one class.
    Duck,
    /// A use has needed a class, and there are taken to be no others.
    Excluded,
}

/// Numbers an `AccessPath`. It is part of the identity of each value there, so it survives merges and substitution.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct PathId(pub usize);

impl AccessPath {
    pub fn then(&self, selector: Selector) -> Rc<AccessPath> {
        Rc::new(AccessPath { selectors: [&self.selectors[..], &[selector]].concat(), ..self.clone() })
    }

    /// Whether it leads into a collection.
    pub fn is_inside(&self) -> bool {
        self.selectors.last().is_some_and(|selector| !matches!(selector, Selector::Result(_)))
    }

    pub fn passes_a_call(&self) -> bool {
        !self.root.starts_with(['@', '$']) || self.selectors.iter().any(|it| matches!(it, Selector::Result(_)))
    }

    /// `root` describes where it begins.
    pub fn describe(&self, root: String) -> String {
        self.selectors.iter().fold(root, |outer, selector| match selector {
            Selector::Element => format!("each element of {outer}"),
            Selector::Key => format!("each key of {outer}"),
            Selector::Value => format!("each value of {outer}"),
            Selector::Entry(key) => format!("the value for {key} in {outer}"),
            Selector::Result(name) => format!("the result of `{name}` on {outer}"),
        })
    }
}

impl PathId {
    pub fn tag(self, identity: Term) -> Term {
        Term::apply(TAG, Sort::Int, &[Term::int(self.0), identity])
    }

    pub fn of(identity: Term) -> Option<PathId> {
        let is_tagged = matches!(identity.op(), Op::Apply(function) if &*function.name == TAG);
        is_tagged.then(|| identity.args()[0].as_usize().map(PathId))?
    }
}

impl Value {
    /// Whether it is nothing but untyped values.
    pub fn is_untyped(&self) -> bool {
        matches!(self.only(), Some(Atom::Other(_))) && self.untyped_paths().len() == self.strangers().len()
    }

    /// The paths of the untyped values that it may be.
    pub fn untyped_paths(&self) -> Vec<PathId> {
        match self.cases().iter().any(|case| matches!(case.atom, Atom::Other(_))) {
            true => self.strangers().into_iter().filter_map(PathId::of).collect(),
            false => Vec::new(),
        }
    }
}
