//! The heap, as a log of changes over an unknown start. Aliasing never forks a path: a read asks each write.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rtr_smt::{Sort, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Domain, Path};

/// The latest layer, and through it all that came before.
pub struct Heap<D: Domain>(Rc<Layer<D>>);

/// The object is kept so that its address is not used again.
type Reads<D> =
    FxHashMap<(*const <D as Domain>::Object, <D as Domain>::Field), (Rc<<D as Domain>::Object>, <D as Domain>::Value)>;

struct Layer<D: Domain> {
    change: Change<D>,
    time: u32,
    /// The round of each loop that the change was made in.
    rounds: Vec<Term>,
    reads: RefCell<Reads<D>>,
    versions: [OnceCell<Term>; 2],
}

pub enum Change<D: Domain> {
    Start,
    /// Something that was not followed may have changed these fields.
    Havoc {
        before: Heap<D>,
        modifies: D::Modifies,
    },
    Write {
        before: Heap<D>,
        guard: Term,
        object: Rc<D::Object>,
        field: D::Field,
        value: D::Value,
    },
    Merge {
        test: Term,
        then: Heap<D>,
        otherwise: Heap<D>,
    },
}

impl<D: Domain> Clone for Heap<D> {
    fn clone(&self) -> Self {
        Heap(self.0.clone())
    }
}

impl<D: Domain> Heap<D> {
    pub(crate) fn new(change: Change<D>, time: u32, rounds: Vec<Term>) -> Self {
        Heap(Rc::new(Layer { change, time, rounds, reads: RefCell::default(), versions: Default::default() }))
    }

    pub(crate) fn merge(test: Term, then: &Self, otherwise: &Self) -> Self {
        if then.is(otherwise) {
            return then.clone();
        }
        let time = then.time().max(otherwise.time());
        Heap::new(Change::Merge { test, then: then.clone(), otherwise: otherwise.clone() }, time, Vec::new())
    }

    pub fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    pub fn change(&self) -> &Change<D> {
        &self.0.change
    }

    /// What the layer forgets, if it is a havoc.
    pub fn modifies(&self) -> Option<&D::Modifies> {
        match self.change() {
            Change::Havoc { modifies, .. } => Some(modifies),
            Change::Start | Change::Write { .. } | Change::Merge { .. } => None,
        }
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

    /// The layers that were added after `time`.
    pub fn since(&self, time: u32) -> Vec<Self> {
        self.layers(&Path::default(), |_| true, |layer| layer.time() > time)
    }

    /// The layers on this path that are `wanted`, going on only below those that it `passes`.
    pub fn layers(&self, path: &Path, passes: impl Fn(&Self) -> bool, wanted: impl Fn(&Self) -> bool) -> Vec<Self> {
        let (mut seen, mut layers, mut pending) = (FxHashSet::default(), Vec::new(), vec![self]);
        while let Some(heap) = pending.pop() {
            if wanted(heap) && seen.insert(Rc::as_ptr(&heap.0)) {
                layers.push(heap.clone());
                match heap.change() {
                    _ if !passes(heap) => {}
                    Change::Start => {}
                    Change::Havoc { before, .. } | Change::Write { before, .. } => pending.push(before),
                    Change::Merge { test, then, otherwise } => match path.has_steps().then(|| path.decide(*test)) {
                        Some(Some(outcome)) => pending.push(if outcome { then } else { otherwise }),
                        _ => pending.extend([then, otherwise]),
                    },
                }
            }
        }
        layers
    }

    /// A condition under which the field is still as it was in `origin`.
    pub fn unchanged_since(&self, origin: &Self, object: &D::Object, field: &D::Field) -> Term {
        self.unchanged(origin, object, field, &mut FxHashMap::default())
    }

    fn unchanged(
        &self,
        origin: &Self,
        object: &D::Object,
        field: &D::Field,
        known: &mut FxHashMap<*const Layer<D>, Term>,
    ) -> Term {
        if self.is(origin) || self.time() < origin.time() {
            return self.is(origin).into();
        }
        if let Some(term) = known.get(&Rc::as_ptr(&self.0)) {
            return *term;
        }
        let mut unless = |changed: Term, before: &Self| match changed {
            Term::TRUE => Term::FALSE,
            _ => !changed & before.unchanged(origin, object, field, known),
        };
        let term = match self.change() {
            Change::Start => Term::FALSE,
            Change::Havoc { before, modifies } => unless(D::reaches(modifies, self.time(), object, field), before),
            Change::Write { before, field: set, .. } if set != field => unless(Term::FALSE, before),
            Change::Write { before, guard, object: written, .. } => unless(*guard & D::same(written, object), before),
            Change::Merge { test, then, otherwise } => {
                test.ite(unless(Term::FALSE, then), unless(Term::FALSE, otherwise))
            }
        };
        known.insert(Rc::as_ptr(&self.0), term);
        term
    }

    /// Equal in two heaps only if they agree: on all objects, or on those that are not private.
    pub fn version(&self, counts_private: bool) -> Term {
        *self.0.versions[usize::from(counts_private)].get_or_init(|| match self.change() {
            Change::Merge { test, then, otherwise } => {
                test.ite(then.version(counts_private), otherwise.version(counts_private))
            }
            Change::Write { before, object, .. } if !counts_private && D::is_private(object, self.time()) => {
                before.version(false)
            }
            Change::Havoc { before, modifies } if D::is_empty(modifies) => before.version(counts_private),
            _ => Term::apply(&format!("heap{}", self.time()), Sort::Int, self.rounds()),
        })
    }

    /// What an earlier read of the field gave here.
    pub fn recall(&self, object: &Rc<D::Object>, field: &D::Field) -> Option<D::Value> {
        let reads = self.0.reads.borrow();
        if reads.is_empty() {
            return None;
        }
        reads.get(&(Rc::as_ptr(object), field.clone())).map(|(_, value)| value.clone())
    }

    /// Whether it is the layer's first.
    pub(crate) fn remember(&self, object: &Rc<D::Object>, field: &D::Field, value: &D::Value) -> bool {
        let mut reads = self.0.reads.borrow_mut();
        let is_first = reads.is_empty();
        reads.insert((Rc::as_ptr(object), field.clone()), (object.clone(), value.clone()));
        is_first
    }

    pub(crate) fn forget_reads(&self) {
        drop(self.0.reads.take());
    }
}
