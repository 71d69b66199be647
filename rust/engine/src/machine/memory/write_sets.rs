//! What is declared of an object from an earlier round is stated in the heap from before its loop. That is right only
//! of declarations that read nothing which the loop changes.

use std::rc::Rc;

use rtr_ir::world::ClassId;
use rustc_hash::FxHashMap;

use crate::machine::Machine;
use crate::state::Field;
use crate::value::Value;

/// Fields, in any object of a class.
pub type Changes = Rc<[(ClassId, Field)]>;

#[derive(Default)]
pub struct WriteSets {
    /// What each loop changes, by the `born` of the values that stand for its earlier rounds.
    changes: FxHashMap<u32, Changes>,
    /// For each fact that is being worked out: what it must not read, and whether it has.
    watches: Vec<(Changes, bool)>,
}

impl WriteSets {
    pub fn note_loop(&mut self, births: impl Iterator<Item = u32>, changes: &Changes) {
        self.changes.extend(births.filter(|_| !changes.is_empty()).map(|born| (born, changes.clone())));
    }

    pub(super) fn note_read(&mut self, owner: &Value, field: &Field) {
        for (changes, was_read) in &mut self.watches {
            *was_read |= owner.objects().any(|(_, object)| changes.contains(&(object.class, field.clone())));
        }
    }
}

impl Machine<'_, '_> {
    /// `None` if the work read what may have changed, since the heap that a value of this birth is seen in.
    pub fn if_steady<T>(&mut self, born: u32, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let Some(changes) = self.memory.write_sets.changes.get(&born).cloned() else { return Some(work(self)) };
        self.memory.write_sets.watches.push((changes, false));
        let result = work(self);
        self.memory.write_sets.watches.pop().filter(|(_, was_read)| !was_read).map(|_| result)
    }
}
