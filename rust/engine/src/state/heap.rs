//! The heap, as a log of changes over an unknown start. Aliasing never forks a path: a read asks each write.

use std::cell::{OnceCell, RefCell};
use std::fmt;
use std::rc::Rc;

use rtr_ir::Name;
use rtr_ir::world::ClassId;
use rtr_smt::{Sort, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Path;
use super::region::{Footprint, is_new};
use crate::machine::Machine;
use crate::value::{Object, TypeBound, Value};

#[derive(Clone)]
pub struct Heap(Rc<Layer>);

/// The object is kept so that its address is not used again.
type Reads = FxHashMap<(*const Object, Field), (Rc<Object>, Value)>;

struct Layer {
    change: Change,
    time: u32,
    /// The round of each loop that the change was made in.
    rounds: Vec<Term>,
    reads: RefCell<Reads>,
    versions: [OnceCell<Term>; 2],
}

pub enum Change {
    Start,
    /// Code that was not followed may have changed all that it could reach.
    Havoc {
        before: Heap,
    },
    /// The same, but only within a scope. It says nothing of class invariants.
    HavocRegion {
        before: Heap,
        scope: Rc<Scope>,
    },
    /// Earlier rounds of a loop may have set this field, in any object of the class, to something of this type bound.
    HavocField {
        before: Heap,
        class: ClassId,
        field: Field,
        type_bound: TypeBound,
        reach: Reach,
    },
    Write {
        before: Heap,
        guard: Term,
        object: Rc<Object>,
        field: Field,
        value: Value,
    },
    Merge {
        test: Term,
        then: Heap,
        otherwise: Heap,
    },
}

/// How far the writes that a `HavocField` stands for go.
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

impl Change {
    pub fn allocates(&self) -> bool {
        match self {
            Change::Write { field, object, .. } => *field == Field::Alive && !object.is_collection(),
            Change::HavocRegion { scope, .. } => scope.allocates,
            Change::Havoc { .. } => true,
            Change::Start | Change::HavocField { .. } | Change::Merge { .. } => false,
        }
    }

    /// Whether it leaves alone all that existed at `time`.
    pub fn spares(&self, time: u32) -> bool {
        match self {
            Change::Write { object, .. } => object.made_after(time),
            Change::HavocRegion { scope, .. } => scope.footprint.region.is_empty(),
            Change::Merge { .. } => true,
            Change::Start | Change::Havoc { .. } | Change::HavocField { .. } => false,
        }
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

impl Heap {
    pub fn new(change: Change, time: u32, rounds: Vec<Term>) -> Heap {
        Heap(Rc::new(Layer { change, time, rounds, reads: RefCell::default(), versions: Default::default() }))
    }

    pub fn merge(test: Term, then: &Heap, otherwise: &Heap) -> Heap {
        if then.is(otherwise) {
            return then.clone();
        }
        let time = then.time().max(otherwise.time());
        Heap::new(Change::Merge { test, then: then.clone(), otherwise: otherwise.clone() }, time, Vec::new())
    }

    pub fn is(&self, other: &Heap) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    pub fn change(&self) -> &Change {
        &self.0.change
    }

    /// When its latest change was made.
    pub fn time(&self) -> u32 {
        self.0.time
    }

    pub fn rounds(&self) -> &[Term] {
        &self.0.rounds
    }

    /// True on the paths where this layer was added.
    pub fn happened(&self) -> Term {
        match self.change() {
            Change::Start => Term::TRUE,
            _ => Term::apply(&format!("havoc{}", self.time()), Sort::Bool, self.rounds()),
        }
    }

    /// The layers in which every `var_type` holds, oldest first, back to where all was forgotten.
    pub fn bases(&self, path: &Path) -> Vec<Heap> {
        let passes = |layer: &Heap| !matches!(layer.change(), Change::Havoc { .. });
        let mut bases = self.layers(path, passes, |_| true);
        bases.retain(|layer| {
            matches!(layer.change(), Change::Start | Change::Havoc { .. } | Change::HavocRegion { .. })
        });
        bases.sort_by_key(Heap::time);
        bases
    }

    /// The test of the latest merge that the path leaves open, and whose sides differ in more than collections.
    pub fn latest_fork(&self, path: &Path) -> Option<Term> {
        let (mut at, mut known) = (self, FxHashMap::default());
        loop {
            at = match at.latest_of_note(path, &mut known).change() {
                Change::Start | Change::Havoc { .. } => return None,
                Change::Merge { test, .. } => return Some(*test),
                Change::HavocRegion { before, .. }
                | Change::HavocField { before, .. }
                | Change::Write { before, .. } => before,
            };
        }
    }

    fn latest_of_note<'h>(&'h self, path: &Path, known: &mut FxHashMap<*const Layer, &'h Heap>) -> &'h Heap {
        let mut at = self;
        while let Change::Write { before, field, .. } = at.change()
            && field.is_hidden()
        {
            at = before;
        }
        let Change::Merge { test, then, otherwise } = at.change() else { return at };
        if let Some(found) = known.get(&Rc::as_ptr(&at.0)) {
            return found;
        }
        let found = match path.decide(*test) {
            Some(outcome) => if outcome { then } else { otherwise }.latest_of_note(path, known),
            None => {
                let first = then.latest_of_note(path, known);
                if first.is(otherwise.latest_of_note(path, known)) { first } else { at }
            }
        };
        known.insert(Rc::as_ptr(&at.0), found);
        found
    }

    /// Whether it is one of those, but for objects that nothing else can reach.
    pub fn is_base(&self) -> bool {
        let mut at = self;
        while let Change::Write { before, object, .. } = at.change()
            && object.made().is_some_and(|made| made.escaped.get() == u32::MAX)
        {
            at = before;
        }
        matches!(at.change(), Change::Start | Change::Havoc { .. } | Change::HavocRegion { .. })
    }

    pub fn recall(&self, object: &Rc<Object>, field: &Field) -> Option<Value> {
        let reads = self.0.reads.borrow();
        if reads.is_empty() {
            return None;
        }
        reads.get(&(Rc::as_ptr(object), field.clone())).map(|(_, value)| value.clone())
    }

    pub fn remember(&self, machine: &mut Machine, object: &Rc<Object>, field: &Field, value: &Value) {
        if self.0.reads.borrow().is_empty() {
            let layer = self.0.clone();
            machine.on_drop(move || drop(layer.reads.take()));
        }
        self.0.reads.borrow_mut().insert((Rc::as_ptr(object), field.clone()), (object.clone(), value.clone()));
    }

    /// The layers that were added after `time`.
    pub fn since(&self, time: u32) -> Vec<Heap> {
        self.layers(&Path::default(), |_| true, |layer| layer.time() > time)
    }

    /// The layers on this path that are `wanted`, going on only below those that it `passes`.
    fn layers(&self, path: &Path, passes: impl Fn(&Heap) -> bool, wanted: impl Fn(&Heap) -> bool) -> Vec<Heap> {
        let mut seen = FxHashSet::default();
        let mut layers = Vec::new();
        let mut pending = vec![self];
        while let Some(heap) = pending.pop() {
            if wanted(heap) && seen.insert(Rc::as_ptr(&heap.0)) {
                layers.push(heap.clone());
                match heap.change() {
                    _ if !passes(heap) => {}
                    Change::Start => {}
                    Change::Havoc { before }
                    | Change::HavocRegion { before, .. }
                    | Change::HavocField { before, .. }
                    | Change::Write { before, .. } => pending.push(before),
                    Change::Merge { test, then, otherwise } => match path.has_steps().then(|| path.decide(*test)) {
                        Some(Some(outcome)) => pending.push(if outcome { then } else { otherwise }),
                        _ => pending.extend([then, otherwise]),
                    },
                }
            }
        }
        layers
    }

    /// The condition under which the field is still as it was in `origin`.
    pub fn unchanged_since(&self, origin: &Heap, object: &Object, field: &Field) -> Term {
        self.unchanged(origin, object, field, &mut FxHashMap::default())
    }

    fn unchanged(
        &self,
        origin: &Heap,
        object: &Object,
        field: &Field,
        known: &mut FxHashMap<*const Layer, Term>,
    ) -> Term {
        if self.is(origin) || self.time() < origin.time() {
            return self.is(origin).into();
        }
        if let Some(term) = known.get(&Rc::as_ptr(&self.0)) {
            return *term;
        }
        let mut further = |heap: &Heap| heap.unchanged(origin, object, field, known);
        let term = match self.change() {
            Change::Start | Change::Havoc { .. } => Term::FALSE,
            Change::HavocRegion { before, scope } => !scope.reaches(object) & further(before),
            Change::HavocField { class, field: set, reach, .. }
                if *class == object.class && set == field && !reach.spares(object) =>
            {
                Term::FALSE
            }
            Change::Write { before, guard, object: written, field: set, .. } if set == field => {
                !(*guard & written.same(object)) & further(before)
            }
            Change::HavocField { before, .. } | Change::Write { before, .. } => further(before),
            Change::Merge { test, then, otherwise } => test.ite(further(then), further(otherwise)),
        };
        known.insert(Rc::as_ptr(&self.0), term);
        term
    }

    /// Equal in two heaps only if they agree: on all objects, or on those that were not made in this run.
    pub fn version(&self, counting_made: bool) -> Term {
        *self.0.versions[usize::from(counting_made)].get_or_init(|| match self.change() {
            Change::Merge { test, then, otherwise } => {
                test.ite(then.version(counting_made), otherwise.version(counting_made))
            }
            Change::Write { before, object, .. }
                if !counting_made && object.made().is_some_and(|made| made.escaped.get() >= self.time()) =>
            {
                before.version(false)
            }
            Change::HavocRegion { before, scope } if scope.footprint.region.is_empty() => before.version(counting_made),
            _ => Term::apply(&format!("heap{}", self.time()), Sort::Int, self.rounds()),
        })
    }
}
