//! What is known at one point of a method: the types of its locals, and of the instance variables that it has seen.

use crate::names::{Symbol, Type};
use crate::types::Types;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    Field(Symbol),
    /// With the number of blocks around it.
    Local(u32, Symbol),
}

#[derive(Clone, Default, PartialEq)]
pub struct State {
    /// Sorted.
    slots: Vec<(Slot, Type)>,
    /// Control does not get here.
    pub is_dead: bool,
}

impl State {
    pub const DEAD: State = State { slots: Vec::new(), is_dead: true };

    pub fn get(&self, slot: Slot) -> Option<Type> {
        self.position(slot).ok().map(|index| self.slots[index].1)
    }

    pub fn set(&mut self, slot: Slot, ty: Type) {
        match self.position(slot) {
            Ok(index) => self.slots[index].1 = ty,
            Err(index) => self.slots.insert(index, (slot, ty)),
        }
    }

    pub fn retain(&mut self, mut keep: impl FnMut(Slot, &mut Type) -> bool) {
        self.slots.retain_mut(|(slot, ty)| keep(*slot, ty));
    }

    pub fn locals(&self) -> Vec<Slot> {
        self.slots.iter().map(|entry| entry.0).filter(|slot| matches!(slot, Slot::Local(..))).collect()
    }

    /// Forgets the locals of blocks deeper than `level`.
    pub fn leave(&mut self, level: u32) {
        self.retain(|slot, _| !matches!(slot, Slot::Local(inner, _) if inner > level));
    }

    /// A local that only one side set may be nil, though the code usually knows when it is not.
    pub fn merge(&mut self, other: &State, types: &mut Types<'_>) {
        if other.is_dead || self.slots == other.slots {
            self.is_dead &= other.is_dead;
            return;
        }
        if self.is_dead {
            return self.clone_from(other);
        }
        self.retain(|slot, ty| {
            let theirs = other.get(slot);
            *ty = types.join(*ty, theirs.unwrap_or(Type::LOOSE_NIL));
            theirs.is_some() || matches!(slot, Slot::Local(..))
        });
        for &(slot, ty) in &other.slots {
            if let (Slot::Local(..), Err(index)) = (slot, self.position(slot)) {
                self.slots.insert(index, (slot, types.join(ty, Type::LOOSE_NIL)));
            }
        }
    }

    /// Merges the state after one round of a loop, and says whether another is needed. Which round a value belongs
    /// to is not known, so whatever changes is loose.
    pub fn merge_round(&mut self, other: &State, types: &mut Types<'_>) -> bool {
        let before = self.clone();
        self.merge(other, types);
        for (slot, ty) in &mut self.slots {
            if before.get(*slot) != Some(*ty) {
                *ty = types.loosen(*ty);
            }
        }
        *self != before
    }

    fn position(&self, slot: Slot) -> Result<usize, usize> {
        self.slots.binary_search_by_key(&slot, |entry| entry.0)
    }
}
