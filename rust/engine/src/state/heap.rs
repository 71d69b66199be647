//! What Ruby's heap is made of, and the questions that are asked of its log.

use std::fmt;
use std::rc::Rc;

use rtr_ir::Name;
use rtr_ir::world::ClassId;
use rtr_smt::Term;
use rustc_hash::FxHashMap;

use super::region::{Footprint, is_new};
use super::{Change, Heap, Path};
use crate::value::{Object, TypeBound};

/// The field for the String that a StringIO or a StringScanner works on. Other code may give it another.
pub const HELD: &str = "@__held";
/// Stands for what a Time's own zone makes of its instant.
pub const WALL_CLOCK: &str = "@__wall_clock";

/// What a havoc forgets.
pub enum Modifies {
    /// All that code which was not followed could reach.
    Everything,
    /// The same, but only within a scope. It says nothing of class invariants.
    Region(Scope),
    /// Earlier rounds of a loop may have set this field, in any object of the class, to something within the bound.
    Field { class: ClassId, field: Field, type_bound: TypeBound, reach: Reach },
}

/// How far the writes that a havoc of one field stands for go.
#[derive(Clone, Copy, Default)]
pub struct Reach {
    /// They may change the size of an Array.
    pub resizes: bool,
    /// They may be to an object that was there when the method began.
    pub touches_inputs: bool,
}

impl Reach {
    pub fn spares(self, object: &Object) -> bool {
        !self.touches_inputs && object.is_input()
    }
}

pub struct Scope {
    pub footprint: Footprint,
    /// If not, only the footprint's region counts.
    pub allocates: bool,
    /// Some objects that are known to be outside the region.
    pub spared: Vec<Rc<Object>>,
}

impl Scope {
    /// A collection has no `var_type`s, so a new one may as well have been there all along.
    pub fn reaches(&self, object: &Object) -> Term {
        let counts_if_new = self.allocates && !object.is_collection() && object.made().is_none();
        let new = if counts_if_new { is_new(object, self.footprint.since) } else { Term::FALSE };
        let is_spared = self.spared.iter().any(|spared| spared.class == object.class && spared.id == object.id);
        if is_spared { new } else { new | self.footprint.region.contains(object) }
    }
}

impl Modifies {
    pub fn reaches(&self, time: u32, object: &Object, field: &Field) -> Term {
        let is_permanent = matches!(field, Field::Frozen | Field::Alive)
            || object.is_immutable()
                && field.is_hidden()
                && !matches!(field, Field::Variable(name) if [HELD, WALL_CLOCK].contains(&&**name));
        match self {
            _ if object.is_private_at(time) => Term::FALSE,
            Modifies::Field { class, field: set, reach, .. } => {
                (*class == object.class && set == field && !reach.spares(object)).into()
            }
            Modifies::Everything | Modifies::Region(_) if is_permanent => Term::FALSE,
            Modifies::Everything => Term::TRUE,
            Modifies::Region(scope) => scope.reaches(object),
        }
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Modifies::Region(scope) if scope.footprint.region.is_empty())
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Field {
    /// An instance variable, a Struct's member, or a global. The prelude's own begin with `@__`.
    Variable(Name),
    Contents,
    Frozen,
    /// Set when an object is made, so that it is known on which paths there is one.
    Alive,
}

impl Field {
    pub fn named(name: &str) -> Field {
        Field::Variable(name.into())
    }

    pub fn is_hidden(&self) -> bool {
        !matches!(self, Field::Variable(name) if !name.starts_with("@__"))
    }
}

impl fmt::Display for Field {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Field::Variable(name) => name,
            Field::Contents => "contents",
            Field::Frozen => "frozen",
            Field::Alive => "alive",
        })
    }
}

pub trait Layers {
    /// Whether this layer makes an object that is no collection.
    fn allocates(&self) -> bool;

    /// Whether this layer leaves alone all that existed at `time`.
    fn spares(&self, time: u32) -> bool;

    /// Whether every `var_type` holds in this layer, as it does at the start and after other code has run.
    fn is_settled(&self) -> bool;

    /// Whether it is such a layer, but for objects that nothing else can reach.
    fn is_base(&self) -> bool;

    /// The layers that are settled, oldest first, back to where all was forgotten.
    fn bases(&self, path: &Path) -> Vec<Heap>;

    /// The test of the latest merge that the path leaves open, and whose sides differ in more than collections.
    fn latest_fork(&self, path: &Path) -> Option<Term>;
}

impl Layers for Heap {
    fn allocates(&self) -> bool {
        match self.change() {
            Change::Write { field, object, .. } => *field == Field::Alive && !object.is_collection(),
            Change::Havoc { modifies: Modifies::Region(scope), .. } => scope.allocates,
            Change::Havoc { modifies: Modifies::Everything, .. } => true,
            Change::Start | Change::Havoc { modifies: Modifies::Field { .. }, .. } | Change::Merge { .. } => false,
        }
    }

    fn spares(&self, time: u32) -> bool {
        match self.change() {
            Change::Write { object, .. } => object.made_after(time),
            Change::Havoc { modifies, .. } => modifies.is_empty(),
            Change::Merge { .. } => true,
            Change::Start => false,
        }
    }

    fn is_settled(&self) -> bool {
        matches!(
            self.change(),
            Change::Start | Change::Havoc { modifies: Modifies::Everything | Modifies::Region(_), .. }
        )
    }

    fn is_base(&self) -> bool {
        let mut at = self;
        while let Change::Write { before, object, .. } = at.change()
            && object.is_private_at(u32::MAX)
        {
            at = before;
        }
        at.is_settled()
    }

    fn bases(&self, path: &Path) -> Vec<Heap> {
        let mut bases = self.layers(path, |layer| !matches!(layer.modifies(), Some(Modifies::Everything)), |_| true);
        bases.retain(Heap::is_settled);
        bases.sort_by_key(Heap::time);
        bases
    }

    fn latest_fork(&self, path: &Path) -> Option<Term> {
        let (mut at, mut known) = (self, FxHashMap::default());
        loop {
            at = match latest_of_note(at, path, &mut known).change() {
                Change::Start | Change::Havoc { modifies: Modifies::Everything, .. } => return None,
                Change::Merge { test, .. } => return Some(*test),
                Change::Havoc { before, .. } | Change::Write { before, .. } => before,
            };
        }
    }
}

fn latest_of_note<'h>(heap: &'h Heap, path: &Path, known: &mut FxHashMap<*const Change, &'h Heap>) -> &'h Heap {
    let mut at = heap;
    while let Change::Write { before, field, .. } = at.change()
        && field.is_hidden()
    {
        at = before;
    }
    let Change::Merge { test, then, otherwise } = at.change() else { return at };
    if let Some(found) = known.get(&std::ptr::from_ref(at.change())) {
        return found;
    }
    let found = match path.decide(*test) {
        Some(outcome) => latest_of_note(if outcome { then } else { otherwise }, path, known),
        None => {
            let first = latest_of_note(then, path, known);
            if first.is(latest_of_note(otherwise, path, known)) { first } else { at }
        }
    };
    known.insert(at.change(), found);
    found
}
