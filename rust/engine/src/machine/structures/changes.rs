//! Whether a call of a predicate that was made in a base would go the same way in the heap as it is now.

use rtr_smt::Term;
use rustc_hash::FxHashMap;

use super::fold::Fold;
use super::summaries::Reads;
use crate::machine::Machine;
use crate::state::{Change, Field, Heap, Modifies, Path, Region};
use crate::value::{Atom, Object, Origin};

struct Comparison<'c> {
    base: &'c Heap,
    /// With `None` the call may own anything.
    fold: Option<&'c Fold>,
    reads: &'c Reads,
    path: &'c Path,
    known: FxHashMap<*const Change, Term>,
}

impl Machine<'_, '_> {
    pub(super) fn is_intact(&self, base: &Heap, fold: Option<&Fold>) -> Term {
        let (reads, path) = (&self.structures.summaries.reads, self.context.path());
        Comparison { base, fold, reads, path, known: FxHashMap::default() }.intact(self.context.heap())
    }
}

impl Comparison<'_> {
    fn intact(&mut self, heap: &Heap) -> Term {
        if heap.is(self.base) || heap.time() < self.base.time() {
            return heap.is(self.base).into();
        }
        if let Some(term) = self.known.get(&std::ptr::from_ref(heap.change())) {
            return *term;
        }
        let term = match heap.change() {
            Change::Start | Change::Havoc { modifies: Modifies::Everything, .. } => Term::FALSE,
            Change::Merge { test, then, otherwise } => match self.path.decide(*test) {
                Some(outcome) => self.intact(if outcome { then } else { otherwise }),
                None => test.ite(self.intact(then), self.intact(otherwise)),
            },
            Change::Havoc { before, modifies: Modifies::Field { class, field, .. } } => {
                if self.reads.contains_key(&(*class, field.clone())) { Term::FALSE } else { self.intact(before) }
            }
            Change::Write { before, guard, object, field, .. } => match self.is_touched_by(object, field) {
                Term::FALSE => self.intact(before),
                touched => !(self.path.decide(*guard).map_or(*guard, Term::from) & touched) & self.intact(before),
            },
            Change::Havoc { before, modifies: Modifies::Region(scope) } => {
                self.is_clear_of(&scope.footprint.region) & self.intact(before)
            }
        };
        self.known.insert(heap.change(), term);
        term
    }

    fn is_touched_by(&self, object: &Object, field: &Field) -> Term {
        let is_root = |fold: &Fold| fold.call.root.as_ref().is_some_and(|root| root.same(object) == Term::TRUE);
        match (self.reads.get(&(object.class, field.clone())), self.fold) {
            (None, _) => Term::FALSE,
            _ if is_hidden_from(self.base, object) => Term::FALSE,
            (Some(read), Some(fold)) if read.only_if_owned && !is_root(fold) => fold.owned.contains(object),
            (Some(_), _) => Term::TRUE,
        }
    }

    fn is_clear_of(&self, changed: &Region) -> Term {
        let mut at_risk = self.reads.iter().filter(|((class, _), _)| changed.may_hold(*class)).peekable();
        match self.fold {
            _ if at_risk.peek().is_none() => Term::TRUE,
            Some(fold) if at_risk.all(|(_, read)| read.only_if_owned) && !changed.shares_a_part(&fold.owned) => {
                fold.owned.is_apart_from(changed)
            }
            _ => Term::FALSE,
        }
    }
}

/// Whether it was there in `base`, and its `var_type`s were known to hold.
pub fn is_seen_in(base: &Heap, atom: &Atom) -> bool {
    let Atom::Object(object) = atom else { return true };
    object.past.is_none()
        && match &object.origin {
            Origin::Made(_) => !is_hidden_from(base, object),
            Origin::Unknown(view) => view.born <= base.time(),
            Origin::Existing { .. } => true,
            Origin::Copy { .. } => false,
        }
}

/// Whether no field in `base` can lead to it.
fn is_hidden_from(base: &Heap, object: &Object) -> bool {
    object.past.is_none() && object.is_private_at(base.time())
}
