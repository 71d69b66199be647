//! Calls into other gems. They are followed like any others, and trusted only where that leads nowhere.

use crate::value::Value;
use std::rc::Rc;

use rtr_ir::Name;
use rtr_ir::reason::Reason;
use rtr_ir::world::{ClassId, Method};
use rtr_smt::{Term, work_done};
use rustc_hash::FxHashSet;

use super::Args;
use crate::machine::{FailureKind, Flow, Jump, Machine, Mode};

/// In the meter's units. A call that takes more is unlikely to leave enough for the rest of a plain claim.
const MOST_WORK: u64 = 5_000_000;

type Key = (ClassId, Name);

#[derive(Default)]
pub struct Libraries {
    /// The methods that are not followed.
    closed: FxHashSet<Key>,
    /// Those under which a run has got stuck, or has done much of its work.
    obstacles: FxHashSet<Key>,
    /// The outermost one that is being followed, and the work that had been done when it was called.
    running: Option<(Key, u64)>,
}

impl Libraries {
    pub fn closed_count(&self) -> usize {
        self.closed.len()
    }

    pub fn has_obstacles(&self) -> bool {
        !self.obstacles.is_empty()
    }

    /// For when what made them obstacles may be gone.
    pub fn forget_obstacles(&mut self) {
        self.obstacles.clear();
        self.running = None;
    }

    /// False if there are none.
    pub fn close_obstacles(&mut self) -> bool {
        let before = self.closed.len();
        self.closed.extend(self.obstacles.drain());
        self.closed.len() > before
    }

    pub fn is_call_costly(&self) -> bool {
        self.running.as_ref().is_some_and(|(_, started)| work_done() - started > MOST_WORK)
    }

    /// Also for a run that is abandoned in the middle of one.
    pub fn end_call(&mut self, is_stuck: bool) {
        let is_obstacle = is_stuck || self.is_call_costly();
        self.obstacles.extend(self.running.take().filter(|_| is_obstacle).map(|(key, _)| key));
    }
}

impl Machine<'_, '_> {
    pub(super) fn call_source(
        &mut self,
        method: &Rc<Method>,
        this: &Value,
        args: &Args,
        follow: &dyn Fn(&mut Self) -> Flow,
    ) -> Flow {
        // A subclass of String, Array or Hash is an input only because something has loaded it.
        let is_incidental =
            this.objects().next().is_some() && this.objects().all(|(_, it)| it.is_collection() && it.made().is_none());
        let is_foreign = method.library.as_ref().is_some_and(|library| &**library != "ruby" || is_incidental)
            && self.is_foreign(method)
            && method.contracts.is_empty();
        let may_trust = matches!(self.task.mode, Mode::Prove { .. }) && self.policy.is_strict() && self.spec_depth == 0;
        // The subject's own block would run unseen.
        if !is_foreign || !may_trust || args.block.truthy() != Term::FALSE || self.learned.libraries.running.is_some() {
            return follow(self);
        }
        let key = (method.owner, method.name.clone());
        if self.learned.libraries.closed.contains(&key) {
            self.require_arity(method, args)?;
            let (label, result) = (self.label(method), self.library_result(method.owner, &method.name, this));
            let why = Reason::OpaqueCall(self.callee(method), "is in another gem, and could not be followed".into());
            return self.call_opaque_giving(&result, (&label, why), this, args);
        }
        let mark = self.context.exits().len();
        self.learned.libraries.running = Some((key, work_done()));
        let flow = follow(self);
        let is_stuck = |jump: &Jump| matches!(jump, Jump::Fault(fault) if fault.kind == FailureKind::Stuck);
        let is_stuck = self.context.exits().iter().skip(mark).any(|exit| is_stuck(&exit.jump));
        self.learned.libraries.end_call(is_stuck);
        flow
    }

    /// Whether it is in a library, and not in the subject's own.
    pub(in crate::machine) fn is_foreign(&self, method: &Method) -> bool {
        method.library.is_some() && method.library != self.task.subject.method.library
    }
}
