//! What a method's text does with its parameters and instance variables. It only guides guesses, so it may be wrong.

use std::collections::{BTreeMap, BTreeSet};

use rtr_ir::Name;
use rtr_ir::source::Span;
use rtr_ir::world::ClassId;

use super::sketch::{Keys, Sizes, Sketch};

/// The uses of one value.
#[derive(Clone, Default)]
pub struct Evidence {
    pub calls: BTreeSet<Name>,
    /// The methods that it is asked whether it has.
    pub asked: BTreeSet<Name>,
    /// What it is compared with, combined with, or defaults to.
    pub likes: Vec<Sketch>,
    /// The classes that it is tested for.
    pub classes: Vec<ClassId>,
    /// Where it is first tested for nil or truth, as a byte offset.
    pub tested: Option<u32>,
    /// `to_s` is called on it.
    pub is_spelt: bool,
    /// It is tested for nil in so many words, so it is no flag.
    pub is_optional: bool,
    pub element: Option<Box<Evidence>>,
    /// The uses of what its methods give.
    pub members: BTreeMap<Name, Evidence>,
    /// The literal Symbols or Strings that it is indexed by.
    pub keys: BTreeMap<Name, Evidence>,
    pub key_class: Keys,
    pub sizes: Sizes,
    pub onward: Vec<Onward>,
}

/// Somewhere that the value goes, whose uses are its own too.
#[derive(Clone, PartialEq)]
pub enum Onward {
    Field(ClassId, Name),
    Argument { class: ClassId, method: Name, after: Option<ClassId>, position: usize },
}

/// The uses in one body, by the name of the parameter or instance variable.
#[derive(Default)]
pub struct Survey {
    pub uses: BTreeMap<Name, Evidence>,
    /// The instance variables that it sets, or whose collections it changes.
    pub changes: BTreeSet<Name>,
    /// Those that it sets to something other than a literal.
    pub computed: BTreeSet<Name>,
    /// The branches that are taken only when a parameter is of some core class.
    pub classed: Vec<(Name, Span)>,
    pub own_calls: BTreeSet<Name>,
    /// The methods that it calls on `self`, on a class, or by `super`.
    pub callees: Vec<(ClassId, Name, Option<ClassId>)>,
    pub yields: bool,
}

impl Evidence {
    /// Whether the value is tested for nil stays a matter for the method that was given it.
    pub fn absorb(&mut self, other: &Evidence) {
        self.calls.extend(other.calls.iter().cloned());
        self.asked.extend(other.asked.iter().cloned());
        extend_with_new(&mut self.likes, &other.likes);
        extend_with_new(&mut self.classes, &other.classes);
        extend_with_new(&mut self.onward, &other.onward);
        self.is_spelt |= other.is_spelt;
        if self.keys.is_empty() {
            self.key_class = other.key_class;
        }
        self.sizes.least = self.sizes.least.max(other.sizes.least);
        self.sizes.compared = self.sizes.compared.max(other.sizes.compared);
        if let Some(element) = &other.element {
            self.element.get_or_insert_default().absorb(element);
        }
        for (ours, theirs) in [(&mut self.keys, &other.keys), (&mut self.members, &other.members)] {
            for (name, value) in theirs {
                let own = ours.entry(name.clone()).or_default();
                own.absorb(value);
                own.tested = own.tested.or(value.tested);
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.calls.is_empty() && self.likes.is_empty() && self.classes.is_empty() && self.element.is_none()
    }
}

pub fn extend_with_new<T: Clone + PartialEq>(list: &mut Vec<T>, more: &[T]) {
    for item in more {
        if !list.contains(item) {
            list.push(item.clone());
        }
    }
}
