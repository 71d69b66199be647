//! The tracer's dealings with the garbage collector.
//!
//! Most of its caches are keyed by address and keep nothing alive. They are emptied after each marking, which is
//! before any address can be reused: what the program touches after a marking survives the sweep that follows it.

use std::cell::{Cell, RefCell};

use magnus::gc::Marker;

use super::object::Object;

#[derive(Default)]
pub struct Roots {
    pinned: RefCell<Vec<Object>>,
    was_marked: Cell<bool>,
}

impl Roots {
    /// Keeps it alive, and in its place, for as long as the tracer lives.
    pub fn pin(&self, object: Object) {
        self.pinned.borrow_mut().push(object);
    }

    pub fn mark(&self, marker: &Marker) {
        self.was_marked.set(true);
        self.pinned.borrow().iter().for_each(|object| marker.mark(object.value()));
    }

    /// Whether the collector has marked since the last time that this was asked.
    #[inline]
    pub fn take_collection(&self) -> bool {
        self.was_marked.replace(false)
    }
}
