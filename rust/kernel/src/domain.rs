//! All that the kernel needs to know of a language, and of its interpreter.

use std::hash::Hash;
use std::rc::Rc;

use rtr_smt::Term;

use crate::{Context, Heap};

pub trait Merge: Clone {
    /// Stands for `then` where the test is true, and for `otherwise` elsewhere.
    fn merge(test: Term, then: &Self, otherwise: &Self) -> Self;
}

pub trait Domain: Sized + 'static {
    type Value: Merge;
    type Locals: Merge + Default;
    type Object;
    type Field: Clone + Eq + Hash;
    /// A set of fields of objects, which a havoc forgets.
    type Modifies;
    /// Where a path that leaves early is going.
    type Jump;

    /// The condition under which the two are one object.
    fn same(one: &Self::Object, other: &Self::Object) -> Term;

    fn is_made_after(object: &Self::Object, time: u32) -> bool;

    /// Whether a write to this field is what makes its object.
    fn allocates(field: &Self::Field) -> bool;

    /// The condition under which a havoc at `time` changes the field.
    fn reaches(modifies: &Self::Modifies, time: u32, object: &Self::Object, field: &Self::Field) -> Term;

    /// Whether it has no field of any object that exists.
    fn is_empty(modifies: &Self::Modifies) -> bool;

    /// Whether nothing in the heap could lead to the object at that time.
    fn is_private(object: &Self::Object, time: u32) -> bool;
}

/// Whatever drives a context. It says what a field holds where no write does.
pub trait Interpreter<D: Domain> {
    fn context(&mut self) -> &mut Context<D>;

    /// What the field holds at the start, or just after a havoc that reaches it.
    fn unknown_field(&mut self, layer: &Heap<D>, object: &Rc<D::Object>, field: &D::Field) -> D::Value;

    fn field_at_birth(&mut self, object: &Rc<D::Object>, field: &D::Field) -> D::Value;

    /// The heap has no record of the object's making: it is from an earlier round of a loop, or from another path.
    fn field_before_birth(&mut self, object: &Rc<D::Object>, field: &D::Field) -> D::Value;

    /// Counts a unit of work. It may interrupt the run.
    fn charge(&mut self);
}
