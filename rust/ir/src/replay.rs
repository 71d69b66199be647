//! A counterexample, as the VM is asked to build it and run it.

use serde::{Deserialize, Serialize};

use crate::Name;
use crate::reason::Code;
use crate::world::{ClassId, Contents, Datum, ObjectId};

#[derive(Clone, Debug, Serialize)]
pub struct Replay {
    /// The objects to make. They may refer to each other, in cycles too.
    pub objects: Vec<Blueprint>,
    /// For `initialize`, an object with no fields.
    pub receiver: Datum,
    pub positional: Vec<Datum>,
    pub keywords: Vec<(Name, Datum)>,
    pub block: Option<Datum>,
    /// The arguments to call the result with, if it is a proc.
    pub then: Option<Vec<Datum>>,
    /// Which of the subject's contracts it breaks.
    pub overload: usize,
    /// The existing objects that it is expected to write to, which its inputs may not reach.
    pub written: Vec<ObjectId>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Blueprint {
    pub class: ClassId,
    pub contents: Contents,
    pub fields: Vec<(Name, Datum)>,
    /// Arguments for which `new` is known to make just this object and do nothing else. They are never `Built`.
    pub constructor: Option<Vec<Datum>>,
}

/// What a real run broke.
#[derive(Clone, Debug, Deserialize)]
pub struct Violation {
    pub code: Code,
    /// Such as "the result 60 is not { 0 <= r < 60 }".
    pub reason: String,
    /// The class of the exception that escaped, if one did.
    pub exception: Option<String>,
}

#[derive(Clone, Debug, Deserialize)]
pub struct Replayed {
    pub counterexample: Counterexample,
    /// `None` if it broke nothing, was stopped, or the inputs do not fit the contract.
    pub violation: Option<Violation>,
    /// The sandbox let the run come to its end.
    pub finished: bool,
    /// It ran out of time.
    pub exhausted: bool,
    /// It showed no violation, but its inputs could be made, fit, and hold the very values that were asked for.
    pub as_planned: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Counterexample {
    /// Each input by its parameter's name, with `self` first if it has state.
    pub inputs: Vec<(String, String)>,
    pub ruby: String,
    pub confirmed: bool,
}

/// A call with no arguments that a counterexample's proc makes.
#[derive(Clone, Debug, Serialize)]
pub struct CallbackAction {
    pub target: Target,
    pub name: Name,
}

#[derive(Clone, Debug, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Target {
    Argument { position: usize },
    Object { datum: Datum },
}
