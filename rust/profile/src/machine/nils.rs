//! Nils from a failed search or an unset variable, which are reported only where they are nearly certain.
//!
//! A library rules such nils out in ways that types do not show. So they count only where the top level of a file
//! calls the method, and the method has tested nothing yet.

use rtr_ir::code::{Item, Kind, Node};

use super::Machine;
use super::state::State;
use crate::names::{ClassId, Symbol, Type};
use crate::types::Atom;

/// Core methods that give nil when they find nothing.
const SEARCHES: [&str; 8] = ["find", "detect", "find_index", "index", "rindex", "bsearch", "match", "=~"];

impl Machine<'_> {
    pub(super) fn is_unguarded(&self) -> bool {
        let Some(method) = self.frame.method.filter(|&method| self.body_of(method).is_some()) else { return false };
        let is_called = self.contexts[self.frame.context].is_called_from_file && !self.methods[method].is_started;
        is_called && !self.frame.has_tested
    }

    /// The method may be the first to be called, and then it sees the nil that `initialize` stored.
    pub(super) fn is_surely_nilable(&self, held: Type) -> bool {
        let is_first = self.frame.trace.edges.is_empty() && !self.frame.has_called;
        is_first && self.is_unguarded() && matches!(self.types.atoms(held), [Atom::Nil] | [Atom::Nil, _])
    }

    /// As for a misspelt instance variable: no code of any class assigns it.
    pub(super) fn is_never_set(&mut self, class: ClassId, name: Symbol) -> bool {
        let setter = self.symbol("instance_variable_set");
        let is_reflective = self.called_names.contains(&setter);
        let is_in_sight = !self.program.request.is_partial && !self.program.has_unseen_code && !is_reflective;
        is_in_sight
            && self.is_unguarded()
            && self.is_final(class)
            && self.program.classes.iter().all(|class| !class.assigned.contains(&name))
    }

    /// Whether the node, whose value is being used at once, is a search such as `list.find { ... }` or `text[/a/]`.
    pub(super) fn is_unchecked_search(&self, node: &Node) -> bool {
        let Kind::Call(call) = &node.kind else { return false };
        let has_pattern =
            matches!(call.arguments.positional.first(), Some(Item::One(Node { kind: Kind::Regexp { .. }, .. })));
        (SEARCHES.contains(&&*call.name) || &*call.name == "[]" && has_pattern) && self.is_unguarded()
    }

    /// For the two sides of a branch, this state and `other`: a local that only one has set is nil in the other.
    pub(super) fn declare_unset_locals(&mut self, mut other: State) -> State {
        for slot in [self.frame.state.locals(), other.locals()].concat() {
            for state in [&mut self.frame.state, &mut other] {
                if !state.is_dead && state.get(slot).is_none() {
                    state.set(slot, Type::NIL);
                }
            }
        }
        other
    }
}
