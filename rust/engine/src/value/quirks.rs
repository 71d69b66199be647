//! How a constructor leaves an object, and what it holds, other than inputs are taken to be.

use std::collections::BTreeMap;
use std::rc::Rc;

use rtr_ir::Name;
use rtr_ir::world::ClassId;

use super::Atom;

#[derive(Clone, Default)]
pub struct Quirks {
    pub frozen: bool,
    /// The constants that a Hash may have as its default, nil among them.
    pub defaults: Vec<Atom>,
    /// It may have a default proc, or a default that is no constant.
    pub any_default: bool,
    pub by_identity: bool,
    /// A Range may lack an end.
    pub open: bool,
    /// Those of an Array's elements, or a Hash's values.
    pub items: Option<Rc<Quirks>>,
    pub fields: BTreeMap<Name, Rc<Quirks>>,
}

/// Where an unknown value was found: in a field, `depth` collections down.
#[derive(Clone)]
pub struct Site {
    pub class: ClassId,
    pub field: Name,
    pub depth: u32,
}

impl Quirks {
    pub fn has_default(&self) -> bool {
        self.any_default || self.defaults.iter().any(|default| !matches!(default, Atom::Nil))
    }

    /// Of the object itself.
    pub fn is_odd(&self) -> bool {
        self.frozen || self.has_default() || self.by_identity || self.open
    }

    pub fn is_empty(&self) -> bool {
        !self.is_odd() && self.items.iter().chain(self.fields.values()).all(|inner| inner.is_empty())
    }

    /// Whether a Hash or a Set that is built from its entries and a constant default may be one that the program never has.
    pub fn is_beyond_literals(&self) -> bool {
        self.any_default
            || self.defaults.len() > 1
            || self.by_identity
            || self.items.as_ref().is_some_and(|items| items.is_beyond_literals())
    }

    pub fn freezes_anything(&self) -> bool {
        self.frozen || self.fields.values().any(|held| held.frozen)
    }
}
