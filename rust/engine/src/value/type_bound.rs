//! What is known of a value that is yet to be made up.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use std::sync::Arc;

use rtr_ir::Name;
use rtr_ir::signature::Type;
use rtr_ir::world::{ClassId, ScopeId};

use rtr_smt::Term;

use super::{AccessPath, Atom, Flags, PathId, Selector, Value};
use crate::state::Heap;

#[derive(Clone)]
pub enum TypeBound {
    Any,
    Typed(Arc<Type>, Bindings),
    Shaped(Rc<Shape>),
    /// Its class is guessed from its uses.
    Untyped(Rc<AccessPath>),
}

/// What the names in a type mean.
#[derive(Clone)]
pub struct Bindings {
    pub this: Value,
    pub scope: ScopeId,
    pub binders: Vec<(Name, Value)>,
    /// The heap that `old` reads.
    pub entry: Option<Heap>,
    /// For a type that was inferred: what it is the type of. In such a type, `%any` stands for an untyped value.
    pub inferred_for: Option<Rc<AccessPath>>,
    /// The type is a stand-in's. Its `%any` has no case for a bare BasicObject, which no column or request holds.
    pub is_stand_ins: bool,
}

/// The classes that a value was seen to have, with those of its contents.
#[derive(Clone, Default)]
pub struct Shape {
    /// Tells it from other shapes, whose cases are numbered differently.
    pub id: u32,
    pub any: bool,
    pub kinds: BTreeSet<Kind>,
    /// The names of particular Symbols.
    pub names: BTreeSet<Term>,
    /// Particular objects, modules and procs.
    pub fixed: Vec<Atom>,
    /// Other objects, with the shape of their contents.
    pub objects: BTreeMap<ClassId, Shape>,
    /// Those that they may have.
    pub flags: Flags,
    /// For the contents of an object: it may have come from outside the run.
    pub given: bool,
    /// None of those existed when the loop or call began.
    pub all_new: bool,
    /// The elements of a `Seq`, or the values of a `Table`.
    pub items: Option<Box<Shape>>,
    pub keys: Option<Box<Shape>>,
    /// For the contents of an object that is no collection: what is known of its undeclared fields.
    pub fields: BTreeMap<Name, Shape>,
    /// The shape of each element, while every `Seq` has been a short literal of one length.
    pub tuple: Option<Vec<Shape>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Nil,
    Bool,
    Int,
    Float,
    Rational,
    Symbol,
    Regexp,
    Other,
    Untyped(PathId),
    Unset,
    Text,
    Seq,
    Table,
}

impl TypeBound {
    /// For a part of the value, which has that type if the value's type gives it one.
    pub fn part(&self, ty: Option<&Arc<Type>>, selector: Selector) -> TypeBound {
        let whole = match self {
            TypeBound::Typed(_, bindings) => bindings.inferred_for.as_ref(),
            TypeBound::Untyped(path) => Some(path),
            TypeBound::Any | TypeBound::Shaped(_) => None,
        };
        let inferred_for = whole.map(|path| path.then(selector));
        match (self, ty) {
            (TypeBound::Typed(_, bindings), Some(ty)) => {
                TypeBound::Typed(ty.clone(), Bindings { inferred_for, ..bindings.clone() })
            }
            _ => inferred_for.map_or(TypeBound::Any, TypeBound::Untyped),
        }
    }
}

impl Kind {
    /// Those of an object of no known class, which may be any of several.
    pub fn of_stranger(identity: Term) -> impl Iterator<Item = Kind> {
        let identities = Value::from(Atom::Other(identity)).strangers();
        identities.into_iter().map(|identity| PathId::of(identity).map_or(Kind::Other, Kind::Untyped))
    }
}

impl Bindings {
    pub fn new(this: Value, scope: ScopeId) -> Bindings {
        Bindings { this, scope, binders: Vec::new(), entry: None, inferred_for: None, is_stand_ins: false }
    }

    pub fn bind(&mut self, name: &Name, value: &Value) {
        self.binders.retain(|(bound, _)| bound != name);
        self.binders.push((name.clone(), value.clone()));
    }

    /// Whether all that the type mentions means the same in both.
    pub fn agree_on(&self, other: &Bindings, ty: &Type) -> bool {
        let same = |a: &Value, b: &Value| a.is_identical(b) || a.coincides(b) == Term::TRUE;
        let within = |ours: &Bindings, theirs: &Bindings| {
            let mut mentioned = ours.binders.iter().filter(|(name, _)| ty.mentions_binder(name));
            mentioned.all(|(name, value)| theirs.binders.iter().any(|(bound, its)| bound == name && same(value, its)))
        };
        let has_same_past = matches!((&self.entry, &other.entry), (Some(ours), Some(theirs)) if ours.is(theirs));
        (!ty.mentions_self() || same(&self.this, &other.this))
            && (has_same_past || !ty.mentions_old())
            && within(self, other)
            && within(other, self)
    }

    pub fn with(&self, binder: Option<&Name>, value: &Value) -> Bindings {
        let mut bindings = self.clone();
        binder.into_iter().for_each(|name| bindings.bind(name, value));
        bindings
    }
}

impl Shape {
    /// Grows whenever the shape does.
    pub fn weight(&self) -> usize {
        let nested =
            self.objects.values().chain(self.fields.values()).chain(self.items.as_deref()).chain(self.keys.as_deref());
        let own = usize::from(self.any)
            + self.flags.count()
            + usize::from(self.given)
            + usize::from(!self.all_new && !self.objects.is_empty())
            + self.kinds.len()
            + self.names.len()
            + self.fixed.len();
        let loose = if self.items.is_some() { 1000 } else { 0 };
        own + loose + nested.chain(self.tuple.iter().flatten()).map(|shape| 1 + shape.weight()).sum::<usize>()
    }

    pub fn bound(part: Option<&Shape>) -> TypeBound {
        TypeBound::Shaped(Rc::new(part.cloned().unwrap_or_default()))
    }
}
