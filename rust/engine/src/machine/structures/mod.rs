//! Linked structures: predicates that own objects, and the footprints that they give to methods and loops.

mod bases;
mod changes;
mod claims;
mod every;
mod fold;
mod frames;
mod functions;
mod lemmas;
mod link;
mod members;
mod rows;
mod sorts;
mod summaries;

use rtr_ir::Name;
use rtr_ir::world::ClassId;
use rtr_smt::Term;
use rustc_hash::FxHashMap;

pub use self::members::mark_key;
use crate::state::Footprint;

/// Which predicate it is.
pub type PredicateKey = (ClassId, Name);

#[derive(Default)]
pub struct Structures {
    /// What the method under proof may write, if its contract calls a predicate.
    pub footprint: Option<Footprint>,
    /// The same for each loop that is run by its invariant, with its symbolic round.
    pub loops: Vec<(Term, Footprint)>,
    pub lemmas: lemmas::Lemmas,
    evaluation: claims::Evaluation,
    summaries: summaries::Summaries,
    folds: fold::Folds,
    /// Some folded call gives an Array of Arrays.
    has_rows: bool,
    arguments: functions::Arguments,
    /// Whether each doubt that was put to the solver was ruled out.
    answers: FxHashMap<Term, bool>,
}

impl Structures {
    pub fn is_confined(&self) -> bool {
        self.footprint.is_some() || !self.loops.is_empty()
    }
}
