//! What to profile, and what was found.

use std::collections::BTreeMap;
use std::path::PathBuf;

use rtr_ir::source::Place;
use rtr_types::{Declaration, MethodType, Type};
use serde::{Deserialize, Serialize};

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub struct Request {
    pub files: Vec<PathBuf>,
    /// Where `require` finds source.
    pub load_path: Vec<PathBuf>,
    /// Features to require first.
    pub libraries: Vec<String>,
    /// The rbs gem's directory, which holds `core` and `stdlib`.
    pub rbs_root: PathBuf,
    /// The project's own RBS files.
    pub signatures: Vec<PathBuf>,
    /// What was recorded of the program and its gems.
    #[serde(skip)]
    pub recordings: Vec<Declaration>,
    /// What this Ruby has built in, since its RBS has gaps. A line is `Array#push -1`, `File.open -1` or `Math::PI`.
    pub built_in: String,
    /// Assume that code which is not in sight may call any public method of the files with anything. What they require
    /// is followed only from there.
    pub is_partial: bool,
    /// Methods whose declared signatures are wanted, such as `String#center`. If any are, no method is analysed.
    pub wanted: Vec<String>,
}

#[derive(Debug, Default, Serialize)]
pub struct Profile {
    pub rbs: String,
    /// Annotations, as Ruby.
    pub annotations: String,
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    /// Files that could not be read or parsed.
    pub problems: Vec<Diagnostic>,
    /// Types that an annotation can write, by names such as `Clock@sec` and `Clock.@zone`. Only for a partial program.
    pub fields: BTreeMap<String, Type>,
    /// The overloads of each wanted method that is declared, likewise.
    pub signatures: BTreeMap<String, Vec<MethodType>>,
}

#[derive(Debug, Serialize)]
pub struct Diagnostic {
    pub message: String,
    pub place: Place,
    /// The calls that led here, innermost first.
    pub chain: Vec<Step>,
}

#[derive(Debug, Serialize)]
pub struct Step {
    /// The method that was called, with the types of its arguments.
    pub call: String,
    pub place: Place,
}
