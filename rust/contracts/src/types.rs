//! The type of one value, and unions of them.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::{Name, Union};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Type {
    /// Stands for any one class. Only summaries have it.
    Variable,
    Instance(Name),
    /// An Array, Hash, Set or Range, with the types sampled from it. The unions of an empty one are empty.
    Collection(Name, Arc<[Union]>),
    /// The class or module itself.
    Singleton(Name),
    /// Whatever answers these methods. Only summaries have it.
    Duck(BTreeSet<Name>),
    /// A value that could not be read, or that lay too deep.
    Unknown,
}

impl Type {
    pub fn instance(name: &str) -> Type {
        Type::Instance(name.into())
    }

    /// The class of an instance or a collection.
    pub fn class(&self) -> Option<&Name> {
        match self {
            Type::Instance(name) | Type::Collection(name, _) => Some(name),
            _ => None,
        }
    }

    pub fn is(&self, class: &str) -> bool {
        self.class().is_some_and(|name| &**name == class)
    }

    /// These are never folded into an ancestor.
    pub(crate) fn is_nil_or_boolean(&self) -> bool {
        self.is("NilClass") || self.is("TrueClass") || self.is("FalseClass")
    }

    /// Whether each value of `other` is one of this type, with no regard to inheritance.
    pub(crate) fn covers(&self, other: &Type) -> bool {
        match (self, other) {
            (Type::Unknown, _) => true,
            (Type::Collection(name, ours), Type::Collection(other_name, theirs)) => {
                name == other_name
                    && ours.len() == theirs.len()
                    && ours.iter().zip(theirs.iter()).all(|(a, b)| covers(a, b))
            }
            _ => self == other,
        }
    }

    /// A collection's class alone.
    pub(crate) fn erased(&self) -> Type {
        self.class().map_or_else(|| self.clone(), |name| Type::Instance(name.clone()))
    }

    /// The elements of an Array or the values of a Hash, which is what a `*rest` or a `**rest` was given.
    pub(crate) fn contents(&self) -> Union {
        match self {
            Type::Collection(_, parts) => parts.last().cloned().unwrap_or_default(),
            _ => Union::from([Type::Unknown]),
        }
    }

    /// Visits this type and all those inside it.
    pub(crate) fn walk(&self, visit: &mut impl FnMut(&Type)) {
        visit(self);
        if let Type::Collection(_, parts) = self {
            parts.iter().flatten().for_each(|part| part.walk(visit));
        }
    }
}

pub(crate) fn covers(wide: &Union, narrow: &Union) -> bool {
    narrow.iter().all(|member| wide.contains(member) || wide.iter().any(|candidate| candidate.covers(member)))
}
