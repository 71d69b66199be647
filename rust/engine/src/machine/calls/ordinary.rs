//! A callee is proved for ordinary inputs, which its signature does not say. A caller that relies on it must show that.

use std::rc::Rc;

use rtr_ir::reason::Reason;
use rtr_ir::world::Layout;
use rtr_smt::Term;

use crate::machine::effects::{Call, MethodKey};
use crate::machine::memory::Keys;
use crate::machine::{Flow, Machine};
use crate::value::{FlagMap, Flags, Object, Origin, Value};

impl Machine<'_, '_> {
    /// For a callee that is proved along with its caller. Its own proof tells which premises it takes.
    pub(super) fn note_passed(&mut self, callee: MethodKey, passed: &[Value], writes: bool) {
        let mut passes = FlagMap::default();
        for (object, flags, _) in self.flags_reached(passed) {
            passes.add(None, Some(object.class), flags);
            // What is in a field with no `var_type` cannot be listed.
            if let (Origin::Unknown(view), false) = (&object.origin, object.is_collection()) {
                passes.extend(&view.flags.held);
            }
            let is_opaque = flags.has(Flags::HOLDS_UNKNOWN) && !object.is_collection() && !object.is_immutable();
            passes.add(None, None, Flags::UNKNOWN.only_if(is_opaque));
            let may_hold_text = flags.has(Flags::HOLDS_UNKNOWN) && object.layout == Layout::Native;
            passes.add(None, Some(self.program.core.string), Flags::FROZEN.only_if(may_hold_text));
        }
        if writes {
            self.findings.summary.leaves.extend(&passes);
        }
        self.findings.summary.add_call(&Call { callee, passes, writes });
    }

    /// For one whose proof is not at hand. It may have taken any premise, though that on freezing only if it `writes`.
    pub(super) fn require_ordinary(&mut self, passed: &[Value], writes: bool, label: &str) -> Flow<()> {
        // It may also have relied on today's values, and on the defaults that constructors give.
        if self.findings.summary.overwrites.has(Flags::DEFAULT) || self.has_changed_settings() {
            return Err(self.stuck(Reason::UnusualArgument(label.into())));
        }
        let denied = Flags::DEFAULT | Flags::OPEN | Flags::BY_IDENTITY | Flags::FOREIGN_TEXT;
        let denied = denied | Flags::FROZEN.only_if(writes);
        self.findings.summary.demands |= denied;
        let is_denied =
            |object: &Object, flags: Flags| flags.has(denied.without(Flags::FROZEN.only_if(object.is_immutable())));
        let reached = self.flags_reached(passed).into_iter().filter(|(object, flags, _)| is_denied(object, *flags));
        let unusual = Term::any(reached.map(|(.., condition)| condition));
        self.leave_if(unusual, |machine| machine.stuck(Reason::UnusualArgument(label.into())))
    }

    /// The flags of all that the values lead to, each with the condition under which it is there.
    fn flags_reached(&mut self, values: &[Value]) -> Vec<(Rc<Object>, Flags, Term)> {
        // What a constructor leaves inside an object, the callee's proof finds there too.
        let may_hold_flags = |machine: &mut Self, object: &Rc<Object>| match &object.origin {
            Origin::Unknown(view) => {
                machine.initial_flags(object).has(Flags::HOLDS_UNKNOWN)
                    || !(view.flags.held.is_empty() && machine.findings.summary.leaves.is_empty())
            }
            _ => true,
        };
        let mut found = Vec::new();
        for part in self.reachable(values, Keys::Excluded, &may_hold_flags) {
            for (guard, object) in part.value.objects() {
                for (flags, condition) in self.flag_conditions(object) {
                    let condition = part.guard & guard & condition;
                    if self.context.path().decide(condition) != Some(false) {
                        found.push((object.clone(), flags, condition));
                    }
                }
            }
        }
        found
    }
}
