//! Inputs are taken to be ordinary: unfrozen, with no Hash default and no open Range. So is whatever is met later, unless
//! the run has itself put something odd where that could have come from.

use std::rc::Rc;

use rtr_ir::Name;
use rtr_ir::world::ClassId;
use rtr_smt::Op;
use rustc_hash::FxHashSet;

use crate::machine::Machine;
use crate::state::Field;
use crate::value::{Atom, Object, Origin, Quirks, Value};

/// The hidden field that a lenient run sets for `compare_by_identity`.
pub const BY_IDENTITY: &str = "@__by_identity";

/// Where an odd object may be found.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Haunt {
    Field(Name),
    /// Wherever there is an object of this class.
    Class(ClassId),
}

#[derive(Default)]
pub struct Oddities {
    haunts: FxHashSet<Haunt>,
    /// Those that something was taken from as if they were not.
    trusted: FxHashSet<Haunt>,
    /// Something that is known to be odd has been left in one, and not just the result of a call.
    has_known: bool,
    /// The odd objects that the run made, by the time of their birth.
    made: FxHashSet<u32>,
}

impl Oddities {
    pub fn count(&self) -> usize {
        self.haunts.len()
    }

    pub fn has_known(&self) -> bool {
        self.has_known
    }

    fn haunt(&mut self, haunt: Haunt, is_known: bool) {
        self.haunts.insert(haunt);
        self.has_known |= is_known;
    }

    /// What code that runs again, as a recursion or a shared proc does, should have known from its start.
    pub fn missed(&self) -> impl Iterator<Item = Haunt> {
        self.haunts.intersection(&self.trusted).cloned()
    }
}

impl Machine<'_, '_> {
    pub fn is_ordinary(&mut self, object: &Object) -> bool {
        let asked_about = matches!(object.id.op(), Op::Apply(function) if self.learned.unusual.contains(&function));
        matches!(object.origin, Origin::Unknown(_)) && self.holds_ordinary(object) && !asked_about
    }

    /// What its own constructor, or that of the object which holds it, is known to make of an unknown object.
    pub fn quirks_of(&self, object: &Object) -> Option<Rc<Quirks>> {
        let Origin::Unknown(view) = &object.origin else { return None };
        let held = view.site.as_ref().and_then(|site| {
            let field = self.learned.quirks.get(&site.class)?.fields.get(&site.field)?;
            (0..site.depth).try_fold(field, |outer, _| outer.items.as_ref())
        });
        let own = self.learned.quirks.get(&object.class).filter(|own| own.is_odd());
        held.filter(|held| held.is_odd()).or(own).cloned()
    }

    /// Whether an unknown value in the field, at some time after the start, is ordinary.
    pub(super) fn is_ordinary_field(&mut self, object: &Object, field: &Field, born: u32) -> bool {
        let is_clear = match field {
            Field::Variable(name) if born > 0 => self.is_clear(Haunt::Field(name.clone())),
            _ => true,
        };
        is_clear && self.holds_ordinary(object)
    }

    pub(super) fn note_oddities(&mut self, object: &Object, field: &Field, value: &Value) {
        if makes_odd(field, value) {
            self.memory.oddities.made.extend(object.made().map(|made| made.born));
            if object.made().is_none_or(|made| made.escaped.get() != u32::MAX) {
                self.memory.oddities.haunt(Haunt::Class(object.class), true);
            }
        }
        if let Field::Variable(name) = field {
            self.note_odd_ones(value, |_| Haunt::Field(name.clone()));
        }
    }

    pub(in crate::machine) fn has_left_oddities(&self) -> bool {
        !self.memory.oddities.haunts.is_empty()
    }

    /// The fields that the run has put something odd in.
    pub(in crate::machine) fn odd_fields(&self) -> Vec<Name> {
        let name = |haunt: &Haunt| if let Haunt::Field(name) = haunt { Some(name.clone()) } else { None };
        self.memory.oddities.haunts.iter().filter_map(name).collect()
    }

    /// Whether it is an object that the run did not make, and that nothing says is ordinary.
    pub(in crate::machine) fn came_odd(&mut self, object: &Object) -> bool {
        object.made().is_none() && self.is_odd(object)
    }

    /// For an element of a collection, or something that other code is given.
    pub(in crate::machine) fn note_loose_oddities(&mut self, value: &Value) {
        self.note_odd_ones(value, |object| Haunt::Class(object.class));
    }

    fn note_odd_ones(&mut self, value: &Value, haunt: impl Fn(&Object) -> Haunt) {
        for (_, object) in value.objects() {
            if self.is_odd(object) {
                self.memory.oddities.haunt(haunt(object), !matches!(object.origin, Origin::Unknown(_)));
            }
        }
    }

    pub(in crate::machine) fn is_odd(&mut self, object: &Object) -> bool {
        match &object.origin {
            Origin::Made(made) => {
                self.memory.oddities.made.contains(&made.born)
                    || made.template.as_ref().is_some_and(|(original, _)| original.is_table() && self.is_odd(original))
            }
            Origin::Unknown(_) => !self.is_ordinary(object) || self.quirks_of(object).is_some(),
            Origin::Existing { .. } => true,
            Origin::Copy { .. } => false,
        }
    }

    fn holds_ordinary(&mut self, object: &Object) -> bool {
        let Origin::Unknown(view) = &object.origin else { return true };
        view.ordinary && (view.born == 0 || self.is_clear(Haunt::Class(object.class)))
    }

    fn is_clear(&mut self, haunt: Haunt) -> bool {
        let is_clear = !self.memory.oddities.haunts.contains(&haunt) && !self.learned.haunts.contains(&haunt);
        if is_clear {
            self.memory.oddities.trusted.insert(haunt);
        }
        is_clear
    }
}

fn makes_odd(field: &Field, value: &Value) -> bool {
    let mut blanks = value.cases().iter().map(|case| matches!(case.atom, Atom::Nil | Atom::Unset));
    match field {
        Field::Frozen => true,
        Field::Variable(name) if name.starts_with("@__default") => !blanks.all(|is_blank| is_blank),
        Field::Variable(name) if ["@__begin", "@__end"].contains(&&**name) => blanks.any(|is_blank| is_blank),
        _ => false,
    }
}
