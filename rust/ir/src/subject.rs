//! What is to be verified, and the annotations as the user gave them.

use serde::Deserialize;

use crate::Name;
use crate::report::Claim;
use crate::world::{ClassId, Method, ScopeId};

#[derive(Clone, Debug, Deserialize)]
pub struct Subject {
    /// Such as `Clock#tick`.
    pub label: String,
    /// Receivers are instances of this class, module or singleton class.
    pub class: ClassId,
    /// The name that was annotated.
    pub name: Name,
    /// The class's own method if it has one, even below a prepended module, with the contracts to verify.
    pub method: Method,
    pub core: CoreClasses,
    /// `RUBY_VERSION`.
    pub ruby: Name,
    pub dump: Option<Dump>,
    pub probe: Option<Probe>,
    /// The seconds that whoever asks can wait, if that is less than its time limit.
    #[serde(default)]
    pub patience: Option<f64>,
}

/// Asks for one run in one mode, in place of a verdict. The differential test compares that run with a real one.
#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Probe {
    pub mode: ProbeMode,
    /// Only violations of this claim count. `None` stands for those that belong to no claim.
    pub claim: Option<Claim>,
    /// The callees that were taken by their signatures need not be proved.
    pub trusts_callees: bool,
    /// The work that the run may take, in the units of the solver's meter, which are the same on any machine.
    pub allowance: Option<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ProbeMode {
    Summaries,
    /// Summaries, with the costlier guesses at invariants.
    Thorough,
    Signatures,
    Bounded,
    Concrete,
}

/// The classes of literals, which nearly every proof needs.
#[derive(Clone, Copy, Debug, Deserialize)]
pub struct CoreClasses {
    pub basic_object: ClassId,
    pub object: ClassId,
    pub nil: ClassId,
    pub true_class: ClassId,
    pub false_class: ClassId,
    pub integer: ClassId,
    pub float: ClassId,
    pub rational: ClassId,
    pub symbol: ClassId,
    pub string: ClassId,
    pub array: ClassId,
    pub hash: ClassId,
    pub range: ClassId,
    pub regexp: ClassId,
    pub proc: ClassId,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Dump {
    Ir,
    Smt,
}

/// The text of a signature, a type or an invariant.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Deserialize)]
pub struct Annotation {
    pub text: Name,
    pub file: Name,
    pub line: i32,
    /// Where its names are looked up.
    pub scope: ScopeId,
}

#[derive(Clone, Debug, Deserialize)]
pub struct Contract {
    pub signature: Annotation,
    /// The module that asks this of its includers, if that is where it comes from.
    pub required_by: Option<ClassId>,
    /// `verify: false`.
    pub trusted: bool,
    pub modular: bool,
    pub pure: bool,
    /// For each binder, or `self`, the fields that may be written.
    pub modifies: Option<Vec<(Name, Vec<Name>)>>,
    pub raises: Option<Vec<ClassId>>,
    pub pure_blocks: bool,
    pub real_floats: bool,
    /// `records: :valid`.
    #[serde(default)]
    pub valid_records: bool,
    pub int_bits: Option<u32>,
    pub bound: Option<u32>,
    /// In seconds.
    pub timeout: Option<f64>,
    /// The time limit was given for this very method.
    #[serde(default)]
    pub has_own_timeout: bool,
}
