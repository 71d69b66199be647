//! Object flags: the ways in which an object may differ from an ordinary one, as inputs are taken to be.

use std::collections::BTreeMap;
use std::ops::{BitAnd, BitOr, BitOrAssign};
use std::rc::Rc;

use rtr_ir::Name;
use rtr_ir::premise::Premise;
use rtr_ir::world::{ClassId, Layout};

use super::Atom;
use crate::state::Field;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Flags(u8);

/// Which flags objects may have, by the field that holds them and by their own class. `None` stands for any.
#[derive(Clone, Default, PartialEq)]
pub struct FlagMap(Option<Rc<Vec<(Location, Flags)>>>);

type Location = (Option<Field>, Option<ClassId>);

/// The flags that an unknown value may have, and those of all that it holds.
#[derive(Clone, Default)]
pub struct ObjectFlags {
    pub own: Flags,
    /// It speaks of the value too.
    pub held: FlagMap,
    /// The field that the value was found in.
    pub field: Option<Field>,
}

/// Where an unknown value was found: in a field, `depth` collections down.
#[derive(Clone)]
pub struct Site {
    pub class: ClassId,
    pub field: Name,
    pub depth: u32,
    /// Where the field's owner was found.
    pub outer: Option<Rc<Site>>,
}

/// How a class's constructor leaves an object.
#[derive(Default)]
pub struct Construction {
    pub own: Flags,
    /// The constants that it may have as its default, if it is a Hash.
    pub defaults: Vec<Atom>,
    pub fields: BTreeMap<Name, ConstructedField>,
}

/// What a constructor leaves in a field, at any depth.
#[derive(Default)]
pub struct ConstructedField {
    pub flags: FlagMap,
    /// For each field of a class that holds a Hash, the constants that it may have as its default. Nil may be one.
    pub defaults: BTreeMap<(ClassId, Name), Vec<Atom>>,
}

impl Flags {
    pub const NONE: Flags = Flags(0);
    pub const FROZEN: Flags = Flags(1);
    /// A Hash has a default, or a default proc.
    pub const DEFAULT: Flags = Flags(1 << 1);
    pub const BY_IDENTITY: Flags = Flags(1 << 2);
    /// A Range lacks an end.
    pub const OPEN: Flags = Flags(1 << 3);
    /// A String is not UTF-8.
    pub const FOREIGN_TEXT: Flags = Flags(1 << 4);
    /// An exception was raised by Ruby.
    pub const ACCIDENTAL: Flags = Flags(1 << 5);
    /// All that it holds is `UNKNOWN`.
    pub const HOLDS_UNKNOWN: Flags = Flags(1 << 6);
    /// Those of a result. Nothing can be done with the other two, so they are left to premises.
    pub const UNKNOWN: Flags = Flags(0x7f & !Flags::BY_IDENTITY.0 & !Flags::FOREIGN_TEXT.0);

    /// Those that a method with no model may set.
    pub const SUSPECTED: Flags = Flags(Flags::FROZEN.0 | Flags::DEFAULT.0 | Flags::FOREIGN_TEXT.0);

    /// Those that mean something of such an object.
    pub fn of_layout(layout: Layout) -> Flags {
        match layout {
            Layout::String => Flags::FROZEN | Flags::FOREIGN_TEXT,
            Layout::Hash => Flags::FROZEN | Flags::HOLDS_UNKNOWN | Flags::DEFAULT | Flags::BY_IDENTITY,
            Layout::Set => Flags::FROZEN | Flags::HOLDS_UNKNOWN | Flags::BY_IDENTITY,
            Layout::Range => Flags::OPEN | Flags::HOLDS_UNKNOWN,
            Layout::Exception => Flags::FROZEN | Flags::HOLDS_UNKNOWN | Flags::ACCIDENTAL,
            Layout::Array
            | Layout::Plain
            | Layout::Struct
            | Layout::Native
            | Layout::Regexp
            | Layout::Proc
            | Layout::Module => Flags::FROZEN | Flags::HOLDS_UNKNOWN,
        }
    }

    /// The flag that the premise says an input does not have.
    pub fn denied_by(premise: Premise) -> Flags {
        match premise {
            Premise::NotFrozen => Flags::FROZEN,
            Premise::NoDefault => Flags::DEFAULT,
            Premise::NotByIdentity => Flags::BY_IDENTITY,
            Premise::BothEnds => Flags::OPEN,
            Premise::ValidUtf8 => Flags::FOREIGN_TEXT,
            _ => Flags::NONE,
        }
    }

    pub fn is_empty(self) -> bool {
        self == Flags::NONE
    }

    /// Whether it has any of them.
    pub fn has(self, others: Flags) -> bool {
        !(self & others).is_empty()
    }

    pub fn covers(self, others: Flags) -> bool {
        self & others == others
    }

    pub fn without(self, others: Flags) -> Flags {
        Flags(self.0 & !others.0)
    }

    pub fn only_if(self, condition: bool) -> Flags {
        if condition { self } else { Flags::NONE }
    }

    pub fn count(self) -> usize {
        self.0.count_ones() as usize
    }
}

impl BitOr for Flags {
    type Output = Flags;

    fn bitor(self, other: Flags) -> Flags {
        Flags(self.0 | other.0)
    }
}

impl BitAnd for Flags {
    type Output = Flags;

    fn bitand(self, other: Flags) -> Flags {
        Flags(self.0 & other.0)
    }
}

impl BitOrAssign for Flags {
    fn bitor_assign(&mut self, other: Flags) {
        self.0 |= other.0;
    }
}

impl FromIterator<Flags> for Flags {
    fn from_iter<I: IntoIterator<Item = Flags>>(all: I) -> Flags {
        all.into_iter().fold(Flags::NONE, BitOr::bitor)
    }
}

impl FlagMap {
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub fn add(&mut self, field: Option<&Field>, class: Option<ClassId>, flags: Flags) {
        if flags.is_empty() {
            return;
        }
        let (entries, location) = (Rc::make_mut(self.0.get_or_insert_default()), (field.cloned(), class));
        match entries.iter_mut().find(|(known, _)| *known == location) {
            Some((_, known)) => *known |= flags,
            None => entries.push((location, flags)),
        }
    }

    pub fn extend(&mut self, other: &FlagMap) {
        other.entries().for_each(|((field, class), flags)| self.add(field.as_ref(), *class, *flags));
    }

    /// Those of an object of this class, which was found in this field or in none.
    pub fn at(&self, field: Option<&Field>, class: ClassId) -> Flags {
        let applies = |(its_field, its_class): &Location| {
            its_field.as_ref().is_none_or(|it| Some(it) == field) && its_class.is_none_or(|it| it == class)
        };
        self.entries().filter(|(location, _)| applies(location)).map(|(_, flags)| *flags).collect()
    }

    pub fn all(&self) -> Flags {
        self.entries().map(|(_, flags)| *flags).collect()
    }

    /// The part that is about these flags.
    pub fn only(&self, wanted: Flags) -> FlagMap {
        let mut part = FlagMap::default();
        self.entries().for_each(|((field, class), flags)| part.add(field.as_ref(), *class, *flags & wanted));
        part
    }

    pub fn covers(&self, other: &FlagMap) -> bool {
        let mut both = self.clone();
        both.extend(other);
        both.weight() == self.weight()
    }

    /// Whether some object may have a flag in both, wherever it is held.
    pub fn meets(&self, other: &FlagMap) -> bool {
        self.entries().any(|((_, ours), flags)| {
            other.entries().any(|((_, theirs), its)| flags.has(*its) && ours.zip(*theirs).is_none_or(|(a, b)| a == b))
        })
    }

    /// Grows whenever the map does.
    pub fn weight(&self) -> usize {
        self.entries().map(|(_, flags)| flags.count()).sum()
    }

    fn entries(&self) -> impl Iterator<Item = &(Location, Flags)> {
        self.0.iter().flat_map(|entries| entries.iter())
    }
}

impl From<Flags> for ObjectFlags {
    fn from(own: Flags) -> ObjectFlags {
        ObjectFlags { own, ..ObjectFlags::default() }
    }
}

impl Site {
    /// This one, and then those of the objects that lead to it.
    pub fn outwards(&self) -> impl Iterator<Item = &Site> {
        std::iter::successors(Some(self), |site| site.outer.as_deref())
    }
}

impl Construction {
    /// Whether it contradicts no premise.
    pub fn is_ordinary(&self) -> bool {
        self.own.is_empty()
            && !has_default(&self.defaults)
            && self.fields.values().all(|field| field.flags.is_empty() && !field.has_default())
    }

    pub fn freezes_anything(&self) -> bool {
        self.own.has(Flags::FROZEN) || self.fields.values().any(|field| field.flags.all().has(Flags::FROZEN))
    }
}

impl ConstructedField {
    pub fn has_default(&self) -> bool {
        self.defaults.values().any(|defaults| has_default(defaults))
    }

    /// Whether a Hash or a Set that is built from its entries and a constant default may be one that the program never has.
    pub fn is_beyond_literals(&self) -> bool {
        self.flags.all().has(Flags::DEFAULT | Flags::BY_IDENTITY | Flags::FOREIGN_TEXT)
            || self.defaults.values().any(|defaults| defaults.len() > 1)
    }
}

pub fn has_default(defaults: &[Atom]) -> bool {
    defaults.iter().any(|default| !matches!(default, Atom::Nil))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_location_with_no_field_or_class_speaks_of_all() {
        let (mut map, name) = (FlagMap::default(), Field::named("@name"));
        map.add(Some(&name), Some(ClassId(1)), Flags::FROZEN);
        map.add(None, Some(ClassId(2)), Flags::DEFAULT);
        map.add(Some(&Field::Contents), None, Flags::OPEN);
        assert_eq!(map.at(Some(&name), ClassId(1)), Flags::FROZEN);
        assert_eq!(map.at(None, ClassId(1)), Flags::NONE);
        assert_eq!(map.at(Some(&Field::Contents), ClassId(2)), Flags::DEFAULT | Flags::OPEN);
    }

    #[test]
    fn maps_meet_in_a_class_and_a_flag() {
        let of = |class: Option<u32>, flags| {
            let mut map = FlagMap::default();
            map.add(None, class.map(ClassId), flags);
            map
        };
        assert!(of(Some(1), Flags::UNKNOWN).meets(&of(None, Flags::FROZEN)));
        assert!(!of(Some(1), Flags::FROZEN).meets(&of(Some(2), Flags::FROZEN)));
        assert!(!of(Some(1), Flags::FROZEN).meets(&of(Some(1), Flags::DEFAULT)));
    }
}
