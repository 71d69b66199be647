//! The elements of an unknown collection are made when they are first read. This is all that such a read may do.

use rtr_smt::Term;

use super::{Key, Seq, Skolem, TypeBound, Value};
use crate::state::{Field, Heap};

pub trait Source {
    /// Counts a unit of work. It may interrupt the run.
    fn step(&mut self);

    fn check_limits(&mut self);

    /// Has a cycle of references broken when the run is over.
    fn on_drop(&mut self, finalizer: Box<dyn FnOnce()>);

    fn rounds_mut(&mut self) -> &mut Vec<Term>;

    fn fresh_value(&mut self, type_bound: &TypeBound, skolem: &Skolem) -> Value;

    fn read_in(&mut self, heap: &Heap, owner: &Value, field: &Field) -> Value;

    fn copy_of(&mut self, value: &Value, heap: &Heap, time: u32) -> Value;

    /// An Array that takes its heap with it, so that it can be read on any path.
    fn detached_array(&mut self, items: Seq) -> Value;

    fn key_in(&mut self, heap: &Heap, value: &Value) -> Key;

    fn fingerprint(&mut self, value: &Value) -> Option<[Term; 3]>;

    /// Whether claims about every key are made, and so must be tried at each that is looked up.
    fn quantifies_keys(&self) -> bool;

    fn note_approximation(&mut self);
}

impl dyn Source + '_ {
    pub fn in_round<T>(&mut self, round: Term, work: impl FnOnce(&mut Self) -> T) -> T {
        self.rounds_mut().push(round);
        let result = work(self);
        self.rounds_mut().pop();
        result
    }
}
