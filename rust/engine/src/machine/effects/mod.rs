//! What a call that is not followed may do. Each kind of call describes itself as an `Effects`, and `apply` does the rest.
//!
//! The default is "anything". Whoever narrows it must have a proof of that, or list it as an assumption.

mod apply;
mod summary;
mod writes;

use rtr_ir::world::ClassId;
pub use summary::{Call, MethodKey, Summary};

use super::RaisedClass;
use super::memory::Permit;
use crate::state::Footprint;
use crate::value::{Skolem, Value};

pub struct Effects {
    pub reads: Reads,
    /// It may store or return what it is given, so that other code can reach that afterwards.
    pub retains: bool,
    pub writes: Writes,
    /// It may freeze an object, or change a default, an encoding or how keys are compared.
    pub freezes: bool,
    pub raises: Vec<Error>,
    /// It may run the procs that other code has got hold of.
    pub calls_back: bool,
    pub throws: bool,
    pub sets_last_match: LastMatch,
    /// Equal inputs, in equal heaps, give equal outcomes.
    pub deterministic: bool,
}

/// What it may look at. It takes the declarations of all that for granted, so they must hold when it is called.
pub enum Reads {
    /// Only what it is given, of which it needs no `var_type` and no invariant.
    Inputs,
    /// Anything, but it does not need this object's invariants.
    AllButInvariantsOf(Value),
    Anything,
}

pub enum Writes {
    Nothing,
    /// The declarations of their owners hold afterwards.
    Fields(Vec<Permit>),
    /// The contents of these collections, or the state that C keeps for these objects and no model describes.
    /// One that is frozen raises FrozenError.
    OwnState(Vec<Value>),
    /// All the objects of a footprint, and these fields besides.
    Region(Footprint, Vec<Permit>),
    /// All that it can reach. Unless it calls back, it starts from what it is given.
    Reachable,
}

#[derive(Clone)]
pub struct Error {
    pub class: RaisedClass,
    pub origin: ErrorOrigin,
}

#[derive(Clone, Copy, PartialEq)]
pub enum ErrorOrigin {
    /// Ruby or a core method may have raised it.
    Accidental,
    /// A `raise` in Ruby code did.
    Written,
}

/// Whose `$~` it may set.
#[derive(Clone, Copy)]
pub enum LastMatch {
    Nobody,
    Caller,
    Anyone,
}

/// One call that is not followed.
pub struct CallSite<'a> {
    /// Names the callee in a reason.
    pub label: &'a str,
    /// The receiver, the block and the arguments, but for the procs that have been shared under a signature.
    pub passed: Vec<Value>,
    /// Names how the call ends.
    pub outcome: &'a Skolem,
}

impl Default for Effects {
    fn default() -> Effects {
        Effects {
            reads: Reads::Anything,
            retains: true,
            writes: Writes::Reachable,
            freezes: true,
            raises: vec![Error::accidental(RaisedClass::Unknown)],
            calls_back: true,
            throws: true,
            sets_last_match: LastMatch::Anyone,
            deterministic: false,
        }
    }
}

impl Error {
    pub fn accidental(class: RaisedClass) -> Error {
        Error { class, origin: ErrorOrigin::Accidental }
    }

    pub fn written(class: RaisedClass) -> Error {
        Error { class, origin: ErrorOrigin::Written }
    }
}

impl super::Machine<'_, '_> {
    /// What a callee with `raises:` may raise. That does not say who raises it, and Ruby may raise any class of its own.
    pub(super) fn declared_errors(&mut self, declared: &[ClassId]) -> Vec<Error> {
        let mut errors = Vec::new();
        for &class in declared {
            let classes: Vec<_> = match self.program.descendants(class) {
                Some(below) => [class].into_iter().chain(below).map(|it| (it, RaisedClass::Known(it))).collect(),
                None => vec![(class, RaisedClass::Below(class))],
            };
            errors.extend(classes.into_iter().map(|(class, raised)| match self.program.class(class).is_native_error {
                true => Error::accidental(raised),
                false => Error::written(raised),
            }));
        }
        errors
    }
}
