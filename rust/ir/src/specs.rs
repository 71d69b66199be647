//! Inferring what a method with no annotations does: the request, the extra questions, and the specs.

use rtr_types::{Parameter, Type};
use serde::{Deserialize, Serialize};

use crate::Name;
use crate::source::Place;
use crate::subject::Subject;
use crate::world::{Asked, ClassId};

#[derive(Clone, Debug, Deserialize)]
pub struct Inquiry {
    /// Its method has no contracts.
    pub subject: Subject,
    /// Scales the work that it may take.
    pub effort: f64,
    /// A backstop.
    pub seconds: f64,
}

/// What inference asks of the running program, besides what a `World` answers.
pub trait Directory {
    /// The program's classes whose instances have all these public methods.
    fn answerers(&mut self, names: &[Name]) -> Asked<Vec<ClassId>>;
    /// The methods that an instance of the class has, and Object has not.
    fn method_names(&mut self, class: ClassId) -> Asked<Vec<Name>>;
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct Inference {
    /// What the method was taken to need of each parameter.
    pub parameters: Vec<Assumed>,
    /// The classes that the receiver's instance variables were seen to have.
    pub fields: Vec<(Name, Type)>,
    /// What keeps accidental errors away, if that can be put as Ruby.
    pub requirement: Option<String>,
    pub specs: Vec<Spec>,
    /// Why some paths were not followed. Each completes "it".
    pub gaps: Vec<String>,
    /// The complaint, if the solver cannot start.
    pub no_solver: Option<String>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Assumed {
    #[serde(flatten)]
    pub parameter: Parameter,
    /// The code gave no sign of what it should be.
    pub arbitrary: bool,
}

#[derive(Clone, Debug, Serialize)]
pub struct Spec {
    /// Conditions on the parameters and the receiver, in Ruby.
    pub conditions: Vec<String>,
    /// False if there are further conditions that cannot be put as Ruby.
    pub exact: bool,
    pub ending: Ending,
}

#[derive(Clone, Debug, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Ending {
    /// `facts` speak of the result as `r`.
    Success {
        ty: Type,
        facts: Vec<String>,
    },
    Error {
        exception: Name,
        place: Place,
    },
    Bug(Suspect),
}

/// An accidental error that a run on constants ends in.
#[derive(Clone, Debug, Serialize)]
pub struct Suspect {
    pub exception: Name,
    pub message: String,
    pub place: Place,
    /// Of the call that fails.
    pub last_line: i32,
    /// The method or constant that is not found.
    pub missing: Option<Name>,
    pub culprit: Culprit,
    pub ruby: String,
    pub inputs: Vec<(Name, String)>,
    /// Its Ruby is known to have no effects. It is then a bug only if a real run shows it.
    pub is_runnable: bool,
    /// It fails only at some times, so the real run must set the clock.
    pub is_timely: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Culprit {
    /// It is a bug only if the real error speaks of nil.
    Nil,
    Zero,
    /// A core method refuses an argument that the code made.
    Argument,
    /// The call fails whatever the classes of the inputs.
    Call,
}
