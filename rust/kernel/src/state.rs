//! Where a run is: the conditions that led here, the local variables and the heap. States are cheap to copy.

use rtr_smt::Term;

use crate::{Domain, Heap, Merge, Path};

pub struct State<D: Domain> {
    pub path: Path,
    pub locals: D::Locals,
    pub heap: Heap<D>,
}

impl<D: Domain> Clone for State<D> {
    fn clone(&self) -> Self {
        State { path: self.path.clone(), locals: self.locals.clone(), heap: self.heap.clone() }
    }
}

impl<D: Domain> State<D> {
    /// Joins two states whose paths exclude each other. Also gives the condition that picks the first.
    pub(crate) fn merge(first: &Self, second: &Self) -> (Term, Self) {
        let (test, path) = Path::merge(&first.path, &second.path);
        let locals = D::Locals::merge(test, &first.locals, &second.locals);
        (test, State { path, locals, heap: Heap::merge(test, &first.heap, &second.heap) })
    }
}
