//! The effects that a run turns out to have, beyond what its contract says. A caller that took the method by its
//! signature assumed none of them, so the two are compared once both are proved.

use rtr_ir::Name;
use rtr_ir::world::ClassId;

use crate::value::{FlagMap, Flags};

/// The class of the receiver, the owner and the name.
pub type MethodKey = (ClassId, ClassId, Name);

#[derive(Clone, Default)]
pub struct Summary {
    /// The flags that it may set on objects that it did not make.
    pub changes: Flags,
    /// Those that it may set or clear.
    pub overwrites: Flags,
    /// Where it may leave objects that have flags.
    pub leaves: FlagMap,
    /// The flags that it takes its inputs not to have.
    pub presumes: FlagMap,
    /// Those that it needs absent for the sake of callees whose proofs are not at hand.
    pub demands: Flags,
    /// The methods that it took by their signatures and that are proved along with it. It may be one of them.
    pub calls: Vec<Call>,
}

#[derive(Clone)]
pub struct Call {
    pub callee: MethodKey,
    /// The flags of all that the callee can reach.
    pub passes: FlagMap,
    /// The callee was taken to change things.
    pub writes: bool,
}

impl Summary {
    pub fn extend(&mut self, other: &Summary) {
        let Summary { changes, overwrites, leaves, presumes, demands, calls } = other;
        self.changes |= *changes;
        self.overwrites |= *overwrites;
        self.demands |= *demands;
        self.leaves.extend(leaves);
        self.presumes.extend(presumes);
        calls.iter().for_each(|call| self.add_call(call));
    }

    pub fn add_call(&mut self, call: &Call) {
        match self.calls.iter_mut().find(|known| known.callee == call.callee) {
            Some(known) => {
                known.passes.extend(&call.passes);
                known.writes |= call.writes;
            }
            None => self.calls.push(call.clone()),
        }
    }

    /// Whether the method takes for granted something that is false of objects with these flags.
    pub fn minds(&self, flags: &FlagMap) -> bool {
        flags.meets(&self.presumes) || flags.all().has(self.demands)
    }

    /// Whether it would have gone otherwise, had it known that other code leaves these.
    pub fn depends_on(&self, leaves: &FlagMap) -> bool {
        // No premise tells when one of these two was relied on.
        self.minds(leaves) || leaves.all().has(Flags::ACCIDENTAL | Flags::HOLDS_UNKNOWN)
    }

    /// Whether some call is yet to be compared with what its callee does.
    pub fn needs_comparing(&self) -> bool {
        self.calls.iter().any(|call| !call.passes.is_empty() || !self.changes.is_empty())
    }
}
