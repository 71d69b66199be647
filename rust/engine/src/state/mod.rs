//! What a state holds when the language is Ruby.

mod frame;
mod heap;
mod jump;
mod locals;
mod region;

pub use frame::{Frame, Home, MatchKeeper};
pub use heap::{Field, HELD, Layers, Modifies, Reach, Scope, WALL_CLOCK};
pub use jump::{FailureKind, Fault, Jump, Raised, RaisedClass};
pub use locals::Locals;
pub use region::{Extent, Footprint, OBJECTS, Region, every_object, note_birth};
pub use rtr_kernel::Path;
use rtr_kernel::{Domain, Merge};
use rtr_smt::Term;

use crate::value::{Object, Value};

pub struct Ruby;

pub type Context = rtr_kernel::Context<Ruby>;
pub type State = rtr_kernel::State<Ruby>;
pub type Heap = rtr_kernel::Heap<Ruby>;
pub type Change = rtr_kernel::Change<Ruby>;
pub type Exit = rtr_kernel::Exit<Ruby>;
pub type Suspended = rtr_kernel::Suspended<Ruby>;

impl Domain for Ruby {
    type Value = Value;
    type Locals = Locals;
    type Object = Object;
    type Field = Field;
    type Modifies = Modifies;
    type Jump = Jump;

    fn same(one: &Object, other: &Object) -> Term {
        one.same(other)
    }

    fn is_made_after(object: &Object, time: u32) -> bool {
        object.made_after(time)
    }

    fn allocates(field: &Field) -> bool {
        *field == Field::Alive
    }

    fn reaches(modifies: &Modifies, time: u32, object: &Object, field: &Field) -> Term {
        modifies.reaches(time, object, field)
    }

    fn is_empty(modifies: &Modifies) -> bool {
        modifies.is_empty()
    }

    fn is_private(object: &Object, time: u32) -> bool {
        object.is_private_at(time)
    }
}

impl Merge for Value {
    fn merge(test: Term, then: &Value, otherwise: &Value) -> Value {
        Value::merge(test, then, otherwise)
    }
}

impl Merge for Locals {
    fn merge(test: Term, then: &Locals, otherwise: &Locals) -> Locals {
        Locals::merge(test, then, otherwise)
    }
}
