//! Where a run is: the conditions that led here, the local variables and the heap. States are cheap to copy.

mod frame;
mod heap;
mod locals;
mod region;

pub use frame::{Frame, Home, MatchKeeper};
pub use heap::{Change, Field, Heap, Reach, Scope};
pub use locals::Locals;
pub use region::{Extent, Footprint, OBJECTS, Region, every_object, note_birth};
pub use rtr_kernel::Path;
use rtr_smt::Term;

#[derive(Clone)]
pub struct State {
    pub path: Path,
    pub locals: Locals,
    pub heap: Heap,
}

impl State {
    /// Joins two states whose paths exclude each other. Also gives the condition that picks the first.
    pub fn merge(first: &State, second: &State) -> (Term, State) {
        let (test, path) = Path::merge(&first.path, &second.path);
        let locals = Locals::merge(test, &first.locals, &second.locals);
        (test, State { path, locals, heap: Heap::merge(test, &first.heap, &second.heap) })
    }
}
