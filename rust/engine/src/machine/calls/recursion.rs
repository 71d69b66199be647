//! Calls to a method that is already running.

use std::rc::Rc;
use std::sync::Arc;

use rtr_ir::code::Body;
use rtr_ir::reason::Reason;
use rtr_ir::world::{Code, Method};

use super::Args;
use crate::machine::{FailureKind, Fault, Flow, Machine, Mode};
use crate::value::Value;

/// How deep a recursion on constants is simply followed.
const MOST_FOLLOWED: usize = 24;

impl Machine<'_, '_> {
    /// Whether following the call might never end. It will if nothing unknown decided to make it.
    pub(super) fn is_recurring(&self, body: &Arc<Body>) -> bool {
        if self.inductions.iter().any(|induction| Arc::ptr_eq(&induction.body, body))
            || self.adversary.returned_from(body)
        {
            return true;
        }
        let running: Vec<_> = self.calls.iter().filter(|call| Arc::ptr_eq(&call.body, body)).collect();
        running.last().is_some_and(|last| {
            !last.path.is(self.context.path()) || running.len() >= MOST_FOLLOWED && !self.is_concrete()
        })
    }

    pub(super) fn recur(
        &mut self,
        method: &Rc<Method>,
        code: &Code,
        body: &Arc<Body>,
        this: &Value,
        args: &Args,
    ) -> Flow {
        if self.learn_function(method) {
            return Err(self.stuck(Reason::Predicate("uses a recursive method in a contract")));
        }
        let summarising = self.inductions.iter().any(|induction| Arc::ptr_eq(&induction.body, body));
        if !summarising {
            self.prune()?;
        }
        let depth = self.calls.iter().filter(|call| Arc::ptr_eq(&call.body, body)).count() as u32;
        let kind = match self.task.mode {
            Mode::Bounded(bound) if depth <= bound => return self.enter(method, code, body, this, args),
            Mode::Bounded(_) => FailureKind::Bound,
            Mode::Prove { .. } | Mode::Concrete => FailureKind::Stuck,
        };
        self.findings.summarised = true;
        if kind == FailureKind::Stuck {
            self.require_no_lemma("a recursion with no signature")?;
        }
        if let (Mode::Prove { .. }, None, Some(positional)) =
            (self.task.mode, &args.keywords, args.positional.items(self))
            && self.catches.is_empty()
        {
            self.findings.approximate = true;
            let enter = |machine: &mut Machine, values: &[Value]| {
                machine.enter(
                    method,
                    code,
                    body,
                    &values[0],
                    &Args { block: values[1].clone(), ..Args::of(&values[2..]) },
                )
            };
            if let Some(flow) =
                self.summarise_recursion(body, &[vec![this.clone(), args.block.clone()], positional].concat(), &enter)
            {
                return flow;
            }
        }
        let reason = Reason::Recursion(self.callee(method));
        Err(self.fault(Fault::new(kind, reason, &self.span)))
    }
}
