//! Linked structures: predicates that own objects, and the footprints that they give to methods and loops.

mod bases;
mod claims;
mod fold;
mod frames;
mod keys;
mod lemmas;
mod mould;
mod study;

use rtr_ir::Name;
use rtr_ir::world::ClassId;
use rtr_smt::Term;

pub use self::keys::mark_key;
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
    inquiry: claims::Inquiry,
    studies: study::Studies,
    folds: fold::Folds,
}

impl Structures {
    pub fn is_confined(&self) -> bool {
        self.footprint.is_some() || !self.loops.is_empty()
    }
}
