//! Proposes certificates and candidate invariants for loops and recursion. Nothing here is trusted.
//!
//! It sees a run only through an `Observer`, which can neither assume anything nor end a path. What it proposes is
//! checked, so a fault here can cost a proof, and cannot make a false one.

pub mod frames;
pub mod houdini;
pub mod invariants;
mod numbers;
pub mod recursion;
pub mod shapes;

use std::rc::Rc;

use rtr_ir::Name;
use rtr_ir::world::ClassId;
use rtr_smt::{Sort, Term};

use crate::certificate::Place;
use crate::state::{Field, State};
use crate::value::{Flags, Object, Source, TypeBound, Value};

pub trait Observer: Source {
    fn state(&self) -> &State;

    fn tick(&mut self) -> u32;

    fn fresh(&self, hint: &str, sort: Sort) -> Term;

    /// A value that stands for all within the bound.
    fn sample(&mut self, type_bound: &TypeBound) -> Value;

    fn is_certain(&mut self, condition: Term) -> bool;

    /// Gives up the knowledge that nothing else can reach the value.
    fn escape(&mut self, value: &Value);

    fn flags_of(&mut self, object: &Rc<Object>) -> Flags;

    fn is_given(&self, object: &Rc<Object>) -> bool;

    /// The time at which the method under proof began.
    fn entry(&self) -> u32;

    fn has_var_type(&mut self, class: ClassId, field: &Name) -> bool;

    fn has_invariants(&mut self, class: ClassId) -> bool;
}

impl dyn Observer + '_ {
    fn read(&mut self, owner: &Value, field: &Field) -> Value {
        self.read_in(&self.state().heap.clone(), owner, field)
    }

    fn value_at(&mut self, place: &Place) -> Value {
        let state = self.state().clone();
        place.value_in(self, &state)
    }
}
