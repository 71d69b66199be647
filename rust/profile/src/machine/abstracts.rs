//! Abstract methods: stubs that subclasses override. A stub says nothing of what a call takes or gives.

use rtr_ir::code::{Item, Kind, Node};

use super::calls::{MAX_SUBCLASSES, Site};
use super::findings::Failures;
use super::{Arguments, Machine};
use crate::names::{ClassId, MethodId, Symbol, Type};
use crate::program::classes::Found;
use crate::types::Atom;

impl<'a> Machine<'a> {
    /// `None` unless the method is abstract for this receiver. One with a signature is held to that.
    pub(super) fn call_abstract(
        &mut self,
        site: Site<'a>,
        receiver: Atom,
        found: Found<'a>,
        given: &Arguments,
    ) -> Option<Type> {
        let stub = found.entry.source.filter(|_| found.entry.overloads.is_empty() && !self.is_declaring)?;
        let class = self.program.class_of(receiver)?;
        let overriders = self.overriders(class, site.name, stub);
        if overriders.is_empty() {
            return None;
        }
        // The class may have instances of its own all the same.
        let own =
            self.perhaps(|this| this.excusing(Failures::ALL, |this| this.call_found(site, receiver, found, given)));
        let theirs = match overriders.len() <= MAX_SUBCLASSES {
            true => self.call_subclasses(site, &overriders, given),
            false => self.escape_block(given),
        };
        Some(self.types.union(&[own.unwrap_or(Type::EMPTY), theirs, Type::LOOSE]))
    }

    pub(super) fn is_abstract(&mut self, method: MethodId) -> bool {
        !self.overriders(self.methods[method].owner, self.methods[method].name, method).is_empty()
    }

    /// The descendants that have another method in its place, if it is a stub.
    fn overriders(&mut self, class: ClassId, name: Symbol, method: MethodId) -> Vec<ClassId> {
        if class == ClassId::OBJECT || !self.body_of(method).is_some_and(|body| is_stub(&body.code)) {
            return Vec::new();
        }
        let mut all = self.program.descendants(class);
        all.retain(|&it| self.program.find_method(it, name).is_some_and(|found| found.entry.source != Some(method)));
        all
    }
}

/// Whether it is empty, or only raises NotImplementedError.
fn is_stub(code: &Node) -> bool {
    match &code.kind {
        Kind::Nil => true,
        Kind::Sequence(steps) => steps.iter().all(is_stub),
        Kind::Call(call) if matches!(&*call.name, "raise" | "fail") => {
            matches!(call.arguments.positional.first(), Some(Item::One(error)) if is_not_implemented(error))
        }
        _ => false,
    }
}

fn is_not_implemented(error: &Node) -> bool {
    match &error.kind {
        Kind::Constant(_, name) => &**name == "NotImplementedError",
        Kind::Call(call) => &*call.name == "new" && is_not_implemented(&call.receiver),
        _ => false,
    }
}
