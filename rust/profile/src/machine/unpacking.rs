//! Taking a value apart, in multiple assignment and for a block's parameters.
//!
//! A target that is left over is nil. That is sure only while the method has tested nothing, since a test of one
//! target, or of the whole, tells of the others.

use rtr_ir::code::{Intrinsic, Kind, Node};

use super::state::Slot;
use super::{Arguments, Machine};
use crate::names::{ClassId, Type};
use crate::types::Atom;

impl<'a> Machine<'a> {
    /// Puts what the program's own `to_ary` or `to_a` gives in the place of each object that has one.
    pub(super) fn converted(&mut self, node: &'a Node, value: Type, conversion: &str) -> Type {
        let (name, mut all) = (self.symbol(conversion), value);
        for &atom in self.types.atoms(value) {
            let Some(class) = self.program.class_of(atom) else { continue };
            let is_own = self.program.find_method(class, name).is_some_and(|found| found.entry.source.is_some());
            if is_own && !self.program.is_a(class, ClassId::ARRAY) {
                let object = self.types.one(atom);
                let list = self.call_by_name(node, object, name, &Arguments::default());
                // With nil it declines, and stands for itself.
                let declined = if self.types.has(list, Atom::Nil) { Type::UNTYPED } else { Type::EMPTY };
                let parts = [self.types.without(all, atom), self.types.without(list, Atom::Nil), declined];
                all = self.types.union(&parts);
            }
        }
        all
    }

    /// The Array from which a multiple assignment reads.
    pub(super) fn destructure(&mut self, node: &'a Node, value: Type) -> Type {
        let value = self.converted(node, value, "to_ary");
        let mut items = self.spread(value, &[Type::NIL]);
        let is_sure = self.is_exact(value) && !self.frame.has_tested;
        if self.types.has(value, Atom::Nil) {
            let nil = if is_sure { Type::NIL } else { Type::LOOSE_NIL };
            items.positional.iter_mut().chain(&mut items.splat).for_each(|item| *item = self.types.join(*item, nil));
        }
        let list = self.gather(&items);
        if is_sure { list } else { self.types.loosen(list) }
    }

    /// What lies past the end of a tuple. A pattern has tested the length, so there it is no sure nil.
    pub(super) fn left_over(&mut self, holder: &Node, list: Type) -> Type {
        if self.is_exact(list) && self.is_unpacked(holder) { Type::NIL } else { Type::LOOSE_NIL }
    }

    /// Remembers the variable, if its value comes from a multiple assignment.
    pub(super) fn note_unpacked(&mut self, slot: Slot, value: &Node) {
        let is_share = match &value.kind {
            Kind::Intrinsic(Intrinsic::Destructure, _) => true,
            Kind::Intrinsic(Intrinsic::ItemAt | Intrinsic::TrailingItem, operands) => self.is_unpacked(&operands[0]),
            Kind::Get(_) => self.is_unpacked(value),
            _ => false,
        };
        if is_share && !self.frame.unpacked.contains(&slot) {
            self.frame.unpacked.push(slot);
        }
    }

    /// Before a test.
    pub(super) fn doubt_unpacked(&mut self) {
        for slot in std::mem::take(&mut self.frame.unpacked) {
            if let Some(ty) = self.frame.state.get(slot).filter(|&ty| self.types.has(ty, Atom::Nil)) {
                self.frame.state.set(slot, self.types.loosen(ty));
            }
        }
    }

    fn is_unpacked(&mut self, holder: &Node) -> bool {
        !self.frame.unpacked.is_empty()
            && self.slots_behind(holder).iter().any(|slot| self.frame.unpacked.contains(slot))
    }
}
