//! The current path's variables and heap.

use std::rc::Rc;

use rtr_smt::Term;

use super::Context;
use crate::{Change, Domain, Heap, State};

impl<D: Domain> Context<D> {
    pub fn locals(&self) -> &D::Locals {
        &self.state.locals
    }

    pub fn locals_mut(&mut self) -> &mut D::Locals {
        &mut self.state.locals
    }

    pub fn heap(&self) -> &Heap<D> {
        &self.state.heap
    }

    /// The heap before any change.
    pub fn start(&self) -> &Heap<D> {
        &self.start
    }

    /// Sets the field where the guard is true.
    pub fn write(&mut self, guard: Term, object: &Rc<D::Object>, field: &D::Field, value: &D::Value) {
        let (before, object, field, value) = (self.heap().clone(), object.clone(), field.clone(), value.clone());
        self.push(Change::Write { before, guard, object, field, value });
    }

    /// Forgets what the fields hold.
    pub fn havoc(&mut self, modifies: D::Modifies) {
        self.push(Change::Havoc { before: self.heap().clone(), modifies });
        self.assume_later(self.heap().happened());
    }

    /// Stays on this path, with the variables and the heap of another time. A specification looks back by this, and
    /// takes back whatever it changed.
    pub fn revert_to(&mut self, other: &State<D>) {
        self.state = State { path: self.state.path.clone(), ..other.clone() };
    }

    /// The same for the heap alone. Gives the heap that it replaces.
    pub fn revert_heap(&mut self, other: &Heap<D>) -> Heap<D> {
        std::mem::replace(&mut self.state.heap, other.clone())
    }

    /// Makes later reads of the field in this layer give the same value.
    pub fn remember(&mut self, layer: &Heap<D>, object: &Rc<D::Object>, field: &D::Field, value: &D::Value) {
        if layer.remember(object, field, value) {
            self.memoised.push(layer.clone());
        }
    }

    fn push(&mut self, change: Change<D>) {
        self.state.heap = Heap::new(change, self.tick(), self.rounds.clone());
    }
}
