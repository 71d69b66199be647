//! Calls into other gems. They are followed like any others, and trusted only where that leads nowhere.

use rtr_ir::assumption::Assumption;
use std::rc::Rc;

use rtr_ir::Name;
use rtr_ir::reason::Reason;
use rtr_ir::world::{ClassId, Method};
use rtr_smt::{Term, work_done};
use rustc_hash::FxHashSet;

use super::Args;
use crate::machine::{FailureKind, Flow, Jump, Machine, Mode};
use crate::value::{Origin, Value};

/// In the meter's units. A call that takes more is unlikely to leave enough for the rest of a plain claim.
const MOST_WORK: u64 = 5_000_000;

/// The same for all the calls into their subclasses of String, Array and Hash.
const MOST_WORK_IN_SUBCLASSES: u64 = 3_000_000;

type Key = (ClassId, Name);

/// Such a subclass is an input only because something has loaded it, and an application has dozens.
#[derive(Clone, Copy, Default, PartialEq)]
enum Subclasses {
    #[default]
    Unmet,
    Followed {
        work: u64,
    },
    Excluded,
}

#[derive(Default)]
pub struct Libraries {
    /// The methods that are not followed.
    closed: FxHashSet<Key>,
    /// Those under which a run has got stuck, or has done much of its work.
    obstacles: FxHashSet<Key>,
    /// The outermost one that is being followed, and the work that had been done when it was called.
    running: Option<(Key, u64)>,
    subclasses: Subclasses,
    /// The work that had been done when a subclass's method was called, if one is being followed.
    in_subclass: Option<u64>,
}

impl Libraries {
    pub fn closed_count(&self) -> usize {
        self.closed.len() + usize::from(self.excludes_subclasses())
    }

    pub fn excludes_subclasses(&self) -> bool {
        self.subclasses == Subclasses::Excluded
    }

    /// True if the run is to be made again without them.
    pub fn exclude_costly_subclasses(&mut self) -> bool {
        let (Subclasses::Followed { work }, Some(started)) = (self.subclasses, self.in_subclass) else { return false };
        if work + work_done() - started > MOST_WORK_IN_SUBCLASSES {
            self.running = None;
            self.exclude_subclasses();
        }
        self.excludes_subclasses()
    }

    /// False if no method of one has been followed.
    pub fn exclude_subclasses(&mut self) -> bool {
        let is_news = matches!(self.subclasses, Subclasses::Followed { .. });
        if is_news {
            self.subclasses = Subclasses::Excluded;
            self.obstacles.clear();
        }
        is_news
    }

    /// False if there are none.
    pub fn close_obstacles(&mut self) -> bool {
        if !self.obstacles.is_empty() && self.exclude_subclasses() {
            return true;
        }
        let before = self.closed.len();
        self.closed.extend(self.obstacles.drain());
        self.closed.len() > before
    }

    pub fn is_call_costly(&self) -> bool {
        self.running.as_ref().is_some_and(|(_, started)| work_done() - started > MOST_WORK)
    }

    /// Also for a run that is abandoned in the middle of one.
    pub fn end_run(&mut self) {
        self.in_subclass = None;
        self.end_call(false);
    }

    fn end_call(&mut self, is_stuck: bool) {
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
        let is_incidental =
            this.objects().next().is_some() && this.objects().all(|(_, it)| it.is_collection() && it.made().is_none());
        let is_foreign = method.library.as_ref().is_some_and(|library| &**library != "ruby" || is_incidental)
            && self.is_foreign(method)
            && method.contracts.is_empty();
        let libraries = &self.learned.libraries;
        if is_foreign
            && libraries.in_subclass.is_none()
            && !libraries.excludes_subclasses()
            && self.policy.is_strict()
            && this.objects().any(|(_, it)| matches!(it.origin, Origin::Unknown(_)))
            && self.program.class(method.owner).library.is_some()
        {
            return self.follow_subclass(&|machine| machine.call_source(method, this, args, follow));
        }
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

    fn follow_subclass(&mut self, follow: &dyn Fn(&mut Self) -> Flow) -> Flow {
        let libraries = &mut self.learned.libraries;
        let (started, work) =
            (work_done(), if let Subclasses::Followed { work } = libraries.subclasses { work } else { 0 });
        (libraries.subclasses, libraries.in_subclass) = (Subclasses::Followed { work }, Some(started));
        let flow = follow(self);
        let libraries = &mut self.learned.libraries;
        (libraries.subclasses, libraries.in_subclass) =
            (Subclasses::Followed { work: work + work_done() - started }, None);
        flow
    }

    /// Leaves the subclasses of `core` that are the program's own, or its gem's.
    pub(in crate::machine) fn exclude_foreign(&mut self, core: ClassId, subclasses: &mut Vec<ClassId>) {
        let (own, before) = (&self.task.subject.method.library, subclasses.len());
        subclasses.retain(|class| {
            let library = &self.program.class(*class).library;
            library.is_none() || library == own
        });
        if subclasses.len() < before {
            let name = self.program.class(core).name.clone();
            self.context.list(Assumption::NoForeignSubclass(name));
        }
    }

    /// Whether it is in a gem, and not the subject's own.
    pub(in crate::machine) fn is_foreign(&self, method: &Method) -> bool {
        method.library.is_some() && method.library != self.task.subject.method.library
    }
}
