//! Compares what each caller assumed of a callee's effects with what the callee's own proof found.

use rtr_ir::Name;
use rtr_ir::assumption::Assumption;
use rtr_ir::reason::Reason;

use super::Session;
use crate::machine::{Findings, MethodKey, Summary, Task};
use crate::value::Flags;

impl Session<'_> {
    /// Keeps the effects of a proof, for those that rely on it.
    pub(super) fn record_effects(&mut self, task: Task, assumptions: &[Assumption], findings: &Findings) {
        let taken: Flags = assumptions.iter().filter_map(Assumption::premise).map(Flags::denied_by).collect();
        let Summary { presumes, leaves, .. } = &findings.summary;
        let summary = Summary {
            presumes: presumes.only(taken),
            leaves: if findings.read_only { Default::default() } else { leaves.clone() },
            ..findings.summary.clone()
        };
        self.summaries.entry(task.key()).or_default().extend(&summary);
    }

    /// Why the proof does not stand, if some call in it or below it assumed too much.
    pub(super) fn unmet_assumption(&self, task: Task) -> Option<Reason> {
        self.effects_with_callees(&task.key()).calls.iter().find_map(|call| {
            let (effects, name) = (self.effects_with_callees(&call.callee), &call.callee.2);
            if effects.minds(&call.passes) {
                return Some(Reason::UnusualArgument(format!("`{name}`")));
            }
            (call.writes && !effects.changes.is_empty()).then(|| Reason::LeavesFrozen(name.clone()))
        })
    }

    /// A callee that leaves flags where the proof took there to be none. Later runs will know of them.
    pub(super) fn learn_from_callees(&mut self, task: Task, findings: &Findings) -> Option<Name> {
        let (own, mut culprit) = (self.effects_with_callees(&task.key()), None);
        for call in findings.summary.calls.iter().filter(|call| call.writes) {
            let leaves = self.effects_with_callees(&call.callee).leaves;
            if own.depends_on(&leaves) && !findings.knew_leaves.covers(&leaves) {
                self.learned.leaves.extend(&leaves);
                culprit = Some(call.callee.2.clone());
            }
        }
        culprit
    }

    /// A method has the effects of all that it calls.
    fn effects_with_callees(&self, method: &MethodKey) -> Summary {
        let mut whole = self.summaries.get(method).cloned().unwrap_or_default();
        let mut next = 0;
        while let Some(call) = whole.calls.get(next) {
            if let Some(summary) = self.summaries.get(&call.callee) {
                whole.extend(summary);
            }
            next += 1;
        }
        whole
    }
}
