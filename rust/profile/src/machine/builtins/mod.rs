//! Core methods whose effect RBS cannot describe. Each function gives `None` to leave the call to the RBS.

mod collections;
mod modules;
mod objects;

use super::calls::Site;
use super::findings::Outcome;
use super::{Arguments, Machine};
use crate::names::{ClassId, Symbol, Type};
use crate::program::classes::Found;
use crate::types::Atom;

impl<'a> Machine<'a> {
    pub(super) fn built_in(
        &mut self,
        site: Site<'a>,
        receiver: Atom,
        found: Found<'a>,
        given: &Arguments,
    ) -> Option<Outcome> {
        let name = self.text(site.name);
        let specific = match receiver {
            Atom::Class(class) if matches!(name, "new" | "allocate" | "define") => {
                return self.construct(site, class, found, given);
            }
            Atom::Class(class) => self.module_method(site, class, found, given),
            Atom::Proc(id)
                if name == "call"
                    && let Err(fault) = self.check_lambda(id, given) =>
            {
                return Some(Err(fault));
            }
            Atom::Proc(_) | Atom::Instance(ClassId::PROC, _) => self.proc_method(site, receiver, given),
            // Older RBS says that these give nil.
            _ if found.owner == ClassId::MODULE && name.starts_with("attr") => Some(Type::UNTYPED),
            _ if self.is_declaring => None,
            _ if found.owner == ClassId::COMPARABLE && name != "==" => {
                self.compare(site.node, receiver, given.first());
                None
            }
            _ => self.collection_method(site, receiver, found, given),
        };
        let is_universal = matches!(found.owner, ClassId::KERNEL | ClassId::OBJECT | ClassId::BASIC_OBJECT)
            || receiver == Atom::Class(ClassId::KERNEL)
            || matches!(name, "freeze" | "dup" | "clone");
        specific.map(Ok).or_else(|| is_universal.then(|| self.object_method(site, receiver, given)).flatten())
    }

    /// Whether it is a core method that is modelled by its name, which an alias would lose.
    pub(super) fn is_built_in(&self, name: Symbol) -> bool {
        matches!(self.text(name), "raise" | "fail" | "new" | "send" | "__send__" | "class" | "loop" | "lambda" | "proc")
    }

    /// The names that an argument may be, if it is a literal String or only Symbols.
    fn names_in(&mut self, site: Site<'a>, given: &Arguments, index: usize) -> Option<Vec<Symbol>> {
        if let Some(text) = site.string(given, index) {
            return Some(vec![self.symbol(text)]);
        }
        let atoms = self.types.atoms(*given.positional.get(index).or(given.splat.as_ref())?).iter();
        atoms.map(|atom| if let Atom::Symbol(name) = atom { Some(*name) } else { None }).collect()
    }
}
