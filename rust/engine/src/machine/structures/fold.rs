//! A folded call: whether it holds, what it owns and what it gives are unknown functions of its inputs.
//!
//! Where it holds, its body ran to the end. Running the body opens it, which links it to the calls that it makes.
//! A call in a condition is opened at once, and the calls below it as the code looks into their objects.

use std::cell::Cell;
use std::rc::Rc;

use rtr_kernel::{Justification, axiom};
use rtr_smt::{Function, Role, Sort, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::bases::Call;
use super::link::Link;
use super::sorts::Snapshot;
use crate::machine::{FailureKind, Flow, Jump, Machine};
use crate::state::{Change, Extent, Heap, Region, every_object};
use crate::value::{Object, Skolem, Value};

/// A structure that the code has been all round may be a cycle.
const DEEPEST_LINK: u32 = 6;

#[derive(Default)]
pub struct Folds {
    /// While bodies are run for links: how many, and how deep the calls that the innermost makes are opened.
    linking: Option<(u32, u32)>,
    known: FxHashMap<Instance, Rc<Fold>>,
    by_root: FxHashMap<Term, Vec<Rc<Fold>>>,
    /// The identities of the objects that the code has looked into.
    visited: FxHashSet<Term>,
}

pub struct Fold {
    pub call: Call,
    pub holds: Term,
    pub owned: Region,
    pub value: Snapshot,
    extent: Rc<Extent>,
    base: Heap,
    rounds: Vec<Term>,
    /// Stands for the link, which is true on any path that has these inputs.
    linked: Term,
    is_used: Cell<bool>,
    is_open: Cell<bool>,
}

#[derive(PartialEq, Eq, Hash)]
struct Instance {
    summary: usize,
    base: *const Change,
    terms: Vec<Term>,
    objects: Vec<*const Object>,
}

impl Folds {
    pub fn is_linking(&self) -> bool {
        self.linking.is_some()
    }

    pub fn is_visited(&self, object: &Object) -> bool {
        self.visited.contains(&object.id)
    }
}

impl Machine<'_, '_> {
    pub(super) fn fold(&mut self, call: &Call, base: &Heap) -> Flow<Rc<Fold>> {
        let mut args = base.rounds().to_vec();
        let mut name = format!("{}/{}@{}", call.method.name, call.summary, base.time());
        for (position, input) in call.inputs.iter().enumerate() {
            let terms = self.spell_input(call.summary, position, input)?;
            name.push_str(&format!(":{}", terms.len()));
            args.extend(terms);
        }
        let guards = call.inputs.iter().flat_map(Value::cases).map(|case| case.guard);
        let instance = Instance {
            summary: call.summary,
            base: base.change(),
            terms: args.iter().chain(self.rounds()).copied().chain(guards).collect(),
            objects: call.inputs.iter().flat_map(Value::objects).map(|(_, object)| Rc::as_ptr(object)).collect(),
        };
        if let Some(fold) = self.structures.folds.known.get(&instance) {
            return Ok(fold.clone());
        }
        let fold = Rc::new(self.new_fold(call, base, name, args)?);
        let folds = &mut self.structures.folds;
        folds.known.insert(instance, fold.clone());
        call.root.iter().for_each(|root| folds.by_root.entry(root.id).or_default().push(fold.clone()));
        Ok(fold)
    }

    /// Lets this path know whatever opening the fold shows, now or later.
    pub(super) fn link_fold(&mut self, fold: &Fold) -> Flow<()> {
        let folds = &self.structures.folds;
        let depth = folds.linking.map_or(self.learned.unfolding, |(_, depth)| depth);
        if depth > 0 || fold.call.root.as_ref().is_some_and(|root| folds.is_visited(root)) {
            self.open(fold, depth.saturating_sub(1));
        }
        fold.is_used.set(true);
        self.assume(fold.linked, Justification::Definition)
    }

    /// The code reads or writes a field of the value.
    pub fn visit(&mut self, owner: &Value) {
        if !self.learned.predicates || !self.is_proving() || self.is_in_definition() || self.axiom_depth > 0 {
            return;
        }
        for (_, object) in owner.objects().filter(|(_, object)| !object.is_collection()) {
            if self.structures.folds.visited.insert(object.id) {
                self.open_folds_at(object);
            }
        }
    }

    pub(super) fn open_folds_at(&mut self, root: &Object) {
        for fold in self.structures.folds.by_root.get(&root.id).cloned().unwrap_or_default() {
            if fold.is_used.get() && self.rounds().starts_with(&fold.rounds) {
                let rounds = std::mem::replace(self.context.rounds_mut(), fold.rounds.clone());
                self.open(&fold, 0);
                *self.context.rounds_mut() = rounds;
            }
        }
    }

    /// Runs a predicate's body in `heap`, on no path. It leaves no trace but the terms that it makes.
    pub(super) fn apart_in<T>(&mut self, heap: &Heap, depth: u32, work: impl FnOnce(&mut Self) -> T) -> T {
        let (doubts, span, watched) = (self.findings.doubts.len(), self.span.clone(), self.memory.annotated.len());
        let linking = self.structures.folds.linking;
        self.structures.folds.linking = Some((linking.map_or(1, |(count, _)| count + 1), depth));
        let is_assuming = std::mem::replace(&mut self.memory.is_assuming, true);
        let (calls, rescuing) = (std::mem::take(&mut self.calls), std::mem::take(&mut self.rescuing));
        self.spec_depth += 1;
        let result = self.speculate_in(heap, |machine| machine.unobserved(work));
        self.spec_depth -= 1;
        (self.calls, self.rescuing) = (calls, rescuing);
        (self.structures.folds.linking, self.memory.is_assuming, self.span) = (linking, is_assuming, span);
        self.memory.annotated.truncate(watched);
        self.findings.doubts.truncate(doubts);
        result
    }

    fn new_fold(&mut self, call: &Call, base: &Heap, name: String, args: Vec<Term>) -> Flow<Fold> {
        let holds = Term::apply(&format!("{name}.holds"), Sort::Bool, &args);
        let (owns, classes) =
            (Function::new(format!("{name}.owns"), Role::Plain), self.structures.summaries.claimed.clone());
        let extent = Rc::new(Extent { owns, args: args.clone(), time: base.time(), classes });
        let value =
            self.snapshot(call.summary, &Skolem { exists: holds, ..Skolem::new(name, args, base, base.time()) });
        if matches!(value, Snapshot::Nothing) && self.structures.summaries.is_under_way() {
            return Err(self.context.contradict(Justification::Hypothesis));
        }
        Ok(Fold {
            call: call.clone(),
            holds,
            owned: if call.method.predicate { Region::of_extent(&extent) } else { Region::default() },
            value,
            extent,
            base: base.clone(),
            rounds: self.rounds().to_vec(),
            linked: self.fresh("linked", Sort::Bool),
            is_used: Cell::new(false),
            is_open: Cell::new(false),
        })
    }

    /// The calls that its body makes are opened `below` deep.
    fn open(&mut self, fold: &Fold, below: u32) {
        let is_too_deep = self.structures.folds.linking.is_some_and(|(count, _)| count >= DEEPEST_LINK);
        if is_too_deep || fold.is_open.replace(true) {
            return;
        }
        let ran = self.apart_in(&fold.base, below, |machine| {
            let mark = machine.context.exits().len();
            let (flow, region) = machine.claiming(|machine| machine.run_call(&fold.call));
            let stuck = machine
                .take_exits(mark, |jump| matches!(jump, Jump::Fault(fault) if fault.kind != FailureKind::Violation));
            let undecided = Term::any(stuck.iter().map(|exit| exit.state.path.term()));
            let Ok(body) = flow else { return undecided };
            let link = Link { returned: machine.fresh("returned", Sort::Bool) };
            link.state(machine.context.path().term().propagated());
            if fold.call.method.predicate {
                link.state(every_object(|point| fold.extent.has(point).equals(region.has(point))));
            }
            machine.link_snapshot(link, &fold.value, &body);
            undecided | link.returned
        });
        axiom(fold.linked, (fold.linked & fold.holds).implies(ran), Justification::Definition);
    }
}
