//! Another gem's constant tables that are not frozen. An opaque call is taken to leave them at today's value, unless
//! it may have been given them. The program's own may be changed by any callback.

use rtr_ir::world::ObjectId;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::machine::Machine;
use crate::state::{Change, Heap};
use crate::value::{Object, Origin, Value};

#[derive(Default)]
pub struct Constants {
    /// Each of their collections, with the one that it was found in.
    held: FxHashMap<ObjectId, Option<ObjectId>>,
    /// The objects that were stored somewhere, or handed to code that is not followed.
    escaped: FxHashSet<ObjectId>,
    /// The times of the havocs that stand for opaque calls.
    calls: FxHashSet<u32>,
}

impl Constants {
    pub(super) fn note_escape(&mut self, object: ObjectId) {
        self.escaped.insert(object);
    }

    pub(super) fn note_within(&mut self, collection: ObjectId, item: &Value) {
        if self.held.contains_key(&collection) {
            self.note(item, Some(collection));
        }
    }

    /// The heap before the layer, if that stands for a call which leaves the object alone.
    pub(super) fn look_past<'h>(&self, layer: &'h Heap, object: &Object) -> Option<&'h Heap> {
        let (Origin::Existing { object, .. }, Change::Havoc { before, .. }) = (&object.origin, layer.change()) else {
            return None;
        };
        (self.calls.contains(&layer.time()) && self.is_out_of_reach(*object)).then_some(before)
    }

    fn note(&mut self, value: &Value, outer: Option<ObjectId>) {
        for (_, object) in value.objects().filter(|(_, object)| object.is_collection()) {
            if let Origin::Existing { object, .. } = object.origin {
                self.held.entry(object).or_insert(outer);
            }
        }
    }

    fn is_out_of_reach(&self, object: ObjectId) -> bool {
        !self.escaped.contains(&object)
            && self.held.get(&object).is_some_and(|outer| outer.is_none_or(|outer| self.is_out_of_reach(outer)))
    }
}

impl Machine<'_, '_> {
    pub(in crate::machine) fn note_constant(&mut self, value: &Value) {
        if self.frame.home.method.as_ref().is_some_and(|method| self.is_foreign(method)) {
            self.memory.constants.note(value, None);
        }
    }

    /// After an opaque call that began at the time `since`. A block that it may have run can name any constant.
    pub(in crate::machine) fn note_opaque_call(&mut self, since: u32) {
        if self.memory.last_forgotten > since && !self.adversary.has_shared() {
            self.memory.constants.calls.insert(self.memory.last_forgotten);
        }
    }
}
