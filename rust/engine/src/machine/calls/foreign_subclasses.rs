//! Other gems' subclasses of String, Array and Hash. One is an input only because something has loaded it, and an
//! application has dozens. They are followed while that is cheap, and else left out, which the verdict says.

use rtr_ir::assumption::Assumption;
use rtr_ir::world::{ClassId, Method};
use rtr_smt::work_done;

use crate::machine::{Flow, Machine};
use crate::value::{Origin, Value};

/// In the meter's units, for all the calls of their methods.
const MOST_WORK: u64 = 3_000_000;
/// With so many, their cases alone slow each step of a run.
const MANY: usize = 8;
/// The share of its allowance after which a subject is taken to have been slowed by that.
const SHARE_OF_MANY: f64 = 0.15;

#[derive(Default)]
pub struct ForeignSubclasses {
    are_excluded: bool,
    are_many: bool,
    /// Those that a type or a test names. They and their own subclasses are never left out.
    named: Vec<ClassId>,
    /// Spent in their methods. `None` if none has been called.
    work: Option<u64>,
    /// The work that had been done when the one that is being followed was called.
    running: Option<u64>,
}

impl ForeignSubclasses {
    /// Grows when a run must be made again.
    pub fn size(&self) -> usize {
        if self.are_excluded { 1 + self.named.len() } else { 0 }
    }

    /// False if that would change nothing that a run has followed.
    pub fn exclude(&mut self) -> bool {
        self.work.is_some() && !std::mem::replace(&mut self.are_excluded, true)
    }

    /// True if the run is to be made again without them.
    pub fn exclude_if_costly(&mut self, spent: f64) -> bool {
        let work = self.work.unwrap_or(0) + self.running.map_or(0, |started| work_done() - started);
        let are_costly = work > MOST_WORK || self.are_many && spent > SHARE_OF_MANY;
        are_costly && !std::mem::replace(&mut self.are_excluded, true)
    }

    pub fn end_run(&mut self) {
        self.running = None;
    }
}

impl Machine<'_, '_> {
    /// Of the subclasses of a class that is named, those that need a case.
    pub(in crate::machine) fn admit_subclasses(&mut self, base: ClassId, subclasses: Vec<ClassId>) -> Vec<ClassId> {
        let core = self.program.core;
        if ![core.string, core.array, core.hash].contains(&base) {
            let named = &mut self.learned.subclasses.named;
            named.extend((self.program.class(base).library.is_some() && !named.contains(&base)).then_some(base));
            return subclasses;
        }
        let (own, named) = (&self.task.subject.method.library, &self.learned.subclasses.named);
        let (kept, foreign): (Vec<_>, Vec<_>) = subclasses.iter().partition(|class| {
            let class = self.program.class(**class);
            class.library.is_none() || class.library == *own || class.ancestors.iter().any(|it| named.contains(it))
        });
        self.learned.subclasses.are_many |= foreign.len() >= MANY && self.policy.is_strict();
        if foreign.is_empty() || !self.learned.subclasses.are_excluded {
            return subclasses;
        }
        let name = self.program.class(base).name.clone();
        self.context.list(Assumption::NoForeignSubclass(name));
        kept
    }

    pub(super) fn count_subclass_work(
        &mut self,
        method: &Method,
        this: &Value,
        follow: &dyn Fn(&mut Self) -> Flow,
    ) -> Flow {
        let is_theirs = self.is_foreign(method)
            && self.policy.is_strict()
            && this.objects().any(|(_, it)| it.is_collection() && matches!(it.origin, Origin::Unknown(_)))
            && self.program.class(method.owner).library.is_some();
        if !is_theirs || self.learned.subclasses.running.is_some() {
            return follow(self);
        }
        let started = work_done();
        self.learned.subclasses.running = Some(started);
        self.learned.subclasses.work.get_or_insert(0);
        let flow = follow(self);
        let subclasses = &mut self.learned.subclasses;
        (subclasses.running, subclasses.work) = (None, subclasses.work.map(|work| work + work_done() - started));
        flow
    }
}
