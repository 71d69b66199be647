//! A folded call: whether it holds, what it owns and what it gives are unknown functions of its inputs.
//!
//! Where it holds, its body ran to the end. Running the body, to some depth, links it to the calls that it makes.

use std::rc::Rc;

use rtr_smt::{Function, Role, Sort, Term};
use rustc_hash::FxHashMap;

use super::bases::Call;
use super::mould::{Image, Link};
use crate::machine::{Args, Dead, Flow, Jump, Machine, Slot, Trouble};
use crate::state::{Change, Extent, Heap, Path, Region, State, Use};
use crate::value::{Atom, Object, Value};

#[derive(Default)]
pub struct Folds {
    /// While a body is run for a link: how deep the calls that it makes are linked.
    pub depth: Option<u32>,
    made: FxHashMap<Occasion, Rc<Fold>>,
}

pub struct Fold {
    pub holds: Term,
    pub owned: Region,
    /// Those of them that it claims itself, as far as that is known.
    pub nearest: Region,
    pub value: Image,
    /// Stands for the link, which is true on any path that has these inputs.
    linked: Term,
    /// Keeps the addresses in its `Occasion` from being used again.
    _inputs: Vec<Value>,
}

#[derive(PartialEq, Eq, Hash)]
struct Occasion {
    study: usize,
    base: *const Change,
    depth: u32,
    terms: Vec<Term>,
    objects: Vec<*const Object>,
}

impl Machine<'_, '_> {
    pub(super) fn fold(&mut self, call: &Call, base: &Heap) -> Flow<Rc<Fold>> {
        let mut args = base.rounds().to_vec();
        let mut name = format!("{}/{}@{}", call.method.name, call.study, base.time());
        for (position, input) in call.inputs.iter().enumerate() {
            let terms = self.spell_input(call.study, position, input)?;
            name.push_str(&format!(":{}", terms.len()));
            args.extend(terms);
        }
        let cases = || call.inputs.iter().flat_map(|input| input.cases());
        let occasion = Occasion {
            study: call.study,
            base: base.change(),
            depth: self.structures.folds.depth.unwrap_or(self.learned.unfolding),
            terms: args.iter().chain(&self.rounds).copied().chain(cases().map(|case| case.guard)).collect(),
            objects: cases()
                .filter_map(|case| if let Atom::Object(object) = &case.atom { Some(Rc::as_ptr(object)) } else { None })
                .collect(),
        };
        let fold = match self.structures.folds.made.get(&occasion) {
            Some(fold) => fold.clone(),
            None => {
                let fold = Rc::new(self.new_fold(call, base, (name, args), occasion.depth)?);
                self.structures.folds.made.insert(occasion, fold.clone());
                fold
            }
        };
        self.assume(fold.linked).map(|()| fold)
    }

    fn new_fold(&mut self, call: &Call, base: &Heap, (name, args): (String, Vec<Term>), depth: u32) -> Flow<Fold> {
        let holds = Term::apply(&format!("{name}.holds"), Sort::Bool, &args);
        let (owns, classes) =
            (Function::new(format!("{name}.owns"), Role::Plain), self.structures.studies.claimed.clone());
        let extent = Rc::new(Extent { owns, args: args.clone(), time: base.time(), classes });
        let slot = Slot { exists: holds, ..Slot::new(name, args, base, base.time()) };
        let (linked, opened) = match depth.checked_sub(1) {
            Some(below) => self.link_fold(call, &extent, &slot, below),
            None => (Term::TRUE, None),
        };
        let (value, nearest) = opened.unwrap_or_else(|| (self.image(call.study, &slot, None), Region::default()));
        if matches!(value, Image::Nothing) && self.structures.studies.is_under_way() {
            return Err(Dead);
        }
        Ok(Fold { holds, owned: Region::of_extent(&extent), nearest, value, linked, _inputs: call.inputs.clone() })
    }

    fn link_fold(&mut self, call: &Call, extent: &Extent, slot: &Slot, below: u32) -> (Term, Option<(Image, Region)>) {
        let (linked, returned) = (self.fresh("linked", Sort::Bool), self.fresh("returned", Sort::Bool));
        let (ran, value) = self.apart_in(&slot.heap, below, |machine| {
            let mark = machine.exits.len();
            let (flow, region) = machine
                .claiming(|machine| machine.run_predicate(&call.method, &call.inputs[0], &Args::of(&call.inputs[1..])));
            let stuck = machine
                .take_exits(mark, |jump| matches!(jump, Jump::Fault(fault) if fault.trouble != Trouble::Violation));
            let undecided = Term::any(stuck.iter().map(|exit| exit.state.path.term()));
            let Ok(body) = flow else { return (undecided, None) };
            let same_objects = Use::Assumed.of_all(|point| extent.has(point).equals(region.has(point)));
            returned.attach(returned.implies(machine.state.path.term() & same_objects));
            (undecided | returned, Some((machine.image(call.study, slot, Some(Link { returned, body })), region)))
        });
        linked.attach((linked & slot.exists).implies(ran));
        (linked, value)
    }

    /// Runs a predicate's body in `heap`, on no path. It leaves no trace but the terms that it makes.
    pub(super) fn apart_in<T>(&mut self, heap: &Heap, depth: u32, work: impl FnOnce(&mut Self) -> T) -> T {
        let clean = State { path: Path::default(), locals: self.state.locals.clone(), heap: heap.clone() };
        let (entry, span, watched) = (self.checkpoint(), self.span.clone(), self.memory.annotated.len());
        self.state = clean;
        let depth = self.structures.folds.depth.replace(depth);
        let admitting = std::mem::replace(&mut self.memory.admitting, true);
        self.judging += 1;
        let result = self.aside(work);
        self.judging -= 1;
        (self.structures.folds.depth, self.memory.admitting, self.span) = (depth, admitting, span);
        self.memory.annotated.truncate(watched);
        self.undo_keeping_goals(&entry);
        result
    }
}
