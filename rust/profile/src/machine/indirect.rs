//! Calls and jumps that the program leaves to Ruby: delegators, method objects, comparison, and `throw`.

use rtr_ir::code::{CallStyle, Item, Kind, Node};

use super::blocks::Block;
use super::calls::Site;
use super::findings::Failures;
use super::{Arguments, Delegate, Machine};
use crate::names::{CellId, Symbol, Type};
use crate::types::Atom;

/// Delegators may lead to one another.
const MAX_DELEGATIONS: usize = 4;

impl<'a> Machine<'a> {
    /// It reports no error, since the call is not written anywhere.
    pub(super) fn call_by_name(&mut self, node: &'a Node, receiver: Type, name: Symbol, given: &Arguments) -> Type {
        let site = Site { node, name, style: CallStyle::Private };
        self.perhaps(|this| this.excusing(Failures::ALL, |this| this.dispatch(site, receiver, given)))
    }

    pub(super) fn call_delegate(&mut self, delegate: Delegate<'a>, receiver: Atom, given: &Arguments) -> Type {
        let (Delegate { node, target, name }, itself) = (delegate, self.types.one(receiver));
        if self.is_declaring || self.frame.delegations == MAX_DELEGATIONS {
            return self.escape_block(given);
        }
        self.frame.delegations += 1;
        let holder = match self.text(target).starts_with('@') {
            true => self.field_of(itself, target),
            false => self.call_by_name(node, itself, target, &Arguments::default()),
        };
        let value = self.call_by_name(node, holder, name, given);
        self.frame.delegations -= 1;
        self.types.loosen_union(value)
    }

    /// For the `method(:name)` after an `&`.
    pub(super) fn method_as_block(&mut self, value: &'a Node) -> Option<Block> {
        let Kind::Call(call) = &value.kind else { return None };
        let [Item::One(Node { kind: Kind::Symbol(name), .. })] = &call.arguments.positional[..] else { return None };
        (&*call.name == "method").then(|| Block::Method(self.eval(&call.receiver), self.symbol(name)))
    }

    /// Comparable and `sort` give the program's own `<=>` its arguments.
    pub(super) fn compare(&mut self, node: &'a Node, receiver: Atom, other: Type) {
        let name = self.symbol("<=>");
        let found = self.program.class_of(receiver).and_then(|class| self.program.find_method(class, name));
        if found.is_some_and(|found| found.entry.source.is_some()) {
            let receiver = self.types.one(receiver);
            self.call_by_name(node, receiver, name, &Arguments::of(&[other]));
        }
    }

    pub(super) fn throw(&mut self, given: &Arguments) -> Type {
        if let Some(cell) = self.thrown_to(given.first()) {
            self.write(cell, given.after_first().first());
        }
        self.frame.state.is_dead = true;
        Type::EMPTY
    }

    pub(super) fn catch(&mut self, node: &'a Node, given: &Arguments) -> Type {
        let value = self.call_block(node, given.block, &Arguments::of(&[Type::UNTYPED]));
        let cell = self.thrown_to(given.first()).filter(|_| !self.program.request.is_partial);
        let thrown = cell.map_or(Type::UNTYPED, |cell| self.read(cell));
        self.types.union(&[value, thrown, Type::LOOSE])
    }

    fn thrown_to(&mut self, tag: Type) -> Option<CellId> {
        let Atom::Symbol(tag) = self.types.only(tag)? else { return None };
        let cell = self.thrown.get(&tag).copied().unwrap_or_else(|| self.new_cell());
        self.thrown.insert(tag, cell);
        Some(cell)
    }
}
