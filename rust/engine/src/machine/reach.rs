//! Whether a run depends on more than its immediate arguments and the code. If it does not, a guard that has tested
//! those arguments has tested all that the proof used.

use super::Machine;
use crate::value::{Atom, Object, Proc, Value};

#[derive(Default)]
pub struct Reach {
    /// It used something that other code can change or imitate.
    pub goes_outside: bool,
    pub dispatches_on_self: bool,
    /// Something turned on the class or the identity of an object whose class is not known.
    pub meets_stranger: bool,
    receiver: Option<Value>,
}

impl Machine<'_, '_> {
    pub fn note_receiver(&mut self, this: &Value) {
        self.findings.reach.receiver = Some(this.clone());
    }

    /// `inputs` are the receiver, the block and then the arguments. A block matters only once it is used.
    pub fn note_arguments(&mut self, inputs: &[Value]) {
        let mut cases = inputs[2..].iter().flat_map(Value::cases);
        self.findings.reach.goes_outside |= !cases.all(|case| is_immediate(&case.atom));
    }

    pub(super) fn note_test_of(&mut self, value: &Value) {
        self.findings.reach.meets_stranger |= value.cases().iter().any(|case| matches!(case.atom, Atom::Other(_)));
    }

    /// For reads that only decide what else is to be checked.
    pub(super) fn without_reaching<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let goes_outside = self.findings.reach.goes_outside;
        let result = work(self);
        self.findings.reach.goes_outside = goes_outside;
        result
    }

    /// For each read and write.
    pub(super) fn note_access(&mut self, object: &Object) {
        self.findings.reach.goes_outside |= !object.made_after(self.memory.entry);
    }

    /// For each value whose class decides something.
    pub(super) fn note_dispatch(&mut self, atom: &Atom) {
        let core = self.program.core;
        let is_core = |class| [core.array, core.hash, core.string, core.range].contains(&class);
        let reach = &mut self.findings.reach;
        let is_self = reach.receiver.iter().flat_map(Value::cases).any(|case| case.atom.is_same_reference(atom));
        reach.dispatches_on_self |= is_self;
        reach.meets_stranger |= matches!(atom, Atom::Other(_));
        reach.goes_outside |= !match atom {
            // Nothing tells when one of the program's methods is made private, so only Ruby's own classes will do.
            Atom::Object(object) => is_self || object.made_after(self.memory.entry) && is_core(object.class),
            Atom::Module(_) => is_self,
            Atom::Proc(proc) => match &**proc {
                Proc::Closure { frame, .. } => frame.id != 0,
                proc => matches!(proc, Proc::Symbol(_)),
            },
            _ => is_immediate(atom),
        };
    }
}

fn is_immediate(atom: &Atom) -> bool {
    matches!(atom, Atom::Nil | Atom::Bool(_) | Atom::Int(_) | Atom::Float(_) | Atom::Rational(_) | Atom::Symbol(_))
}
