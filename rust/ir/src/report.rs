//! What the engine concludes about one subject.

use serde::Serialize;

use crate::Name;
use crate::assumption::Assumption;
use crate::reason::{Code, Reason};
use crate::replay::{Counterexample, Replay};
use crate::source::Place;
use crate::world::ClassId;

/// From best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    Proved,
    Bounded,
    Unknown,
    Refuted,
}

#[derive(Clone, Debug, Serialize)]
pub struct Report {
    pub verdict: Verdict,
    pub code: Option<Code>,
    pub reason: Option<String>,
    /// The class of the exception that escapes, if that is the violation.
    pub exception: Option<String>,
    /// What the user can do about it.
    pub help: Option<String>,
    /// The annotations that `help` speaks of. Ruby writes them out, as only it knows how to name a class.
    pub proposals: Vec<Proposal>,
    /// The limits within which a `bounded` subject holds, until they are made part of `reason`.
    #[serde(skip)]
    pub within: Option<String>,
    /// The code at fault, and then the condition that it broke.
    pub marks: Vec<Mark>,
    pub assumptions: Vec<Assumption>,
    /// The proof rests on something that nothing enforces, so the result must stay checked.
    pub keep_checks: bool,
    /// The parts of the contract that were proved, whatever the verdict. None, if `keep_checks`.
    pub shown: Vec<Claim>,
    /// The proof followed every call, and none was made by `send`.
    pub closed: bool,
    /// It is proved with no assumption, from arguments that are numbers, Symbols, nil, true or false, and from the code.
    pub self_contained: bool,
    /// The proof called a method on the receiver, or asked for its class.
    pub dispatches_on_self: bool,
    /// It is proved, and changes nothing that it did not make.
    pub read_only: bool,
    pub counterexample: Option<Counterexample>,
    /// Inputs that the solver proposed, from which a search by real runs can start. Only an undecided report has any.
    pub examples: Vec<Replay>,
    pub dump: Option<String>,
}

#[derive(Clone, Debug, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Proposal {
    /// A signature with `verify: false`.
    Trust { owner: ClassId, name: Name, result: String, pure: bool, raises_nothing: bool },
    /// A `var_type`, with the type that was inferred if there is one.
    Declare { owner: ClassId, name: Name, inferred: Option<Name> },
}

#[derive(Clone, Debug, Serialize, serde::Deserialize)]
pub struct Mark {
    pub place: Place,
    pub label: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Claim {
    Result,
    Posts,
    /// The `var_type`s and invariants, on exit.
    State,
    Raises,
    /// Each annotated callee, block and proc gets arguments that fit.
    Calls,
}

impl Claim {
    pub const ALL: [Claim; 5] = [Claim::Result, Claim::Posts, Claim::State, Claim::Raises, Claim::Calls];
}

impl Report {
    pub fn new(verdict: Verdict, reason: Option<&Reason>) -> Report {
        Report {
            verdict,
            code: reason.map(Reason::code),
            reason: reason.map(Reason::sentence),
            exception: reason.and_then(Reason::exception).map(|exception| exception.class.clone()),
            help: reason.and_then(Reason::help),
            proposals: Vec::new(),
            within: None,
            marks: Vec::new(),
            assumptions: Vec::new(),
            keep_checks: false,
            shown: Vec::new(),
            closed: false,
            self_contained: false,
            dispatches_on_self: false,
            read_only: false,
            counterexample: None,
            examples: Vec::new(),
            dump: None,
        }
    }

    pub fn unknown(reason: Reason) -> Report {
        Report::new(Verdict::Unknown, Some(&reason))
    }
}
