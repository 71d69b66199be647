//! What must be known of a recursive predicate before it can be folded: what it gives, claims and reads.
//!
//! Its body is run on any inputs of the classes that it is given, in any heap, until that shows nothing new.

use std::rc::Rc;

use rtr_ir::reason::Reason;
use rtr_ir::world::{ClassId, Method};
use rtr_smt::{Function, Role, Sort, Term};
use rustc_hash::FxHashMap;

use super::sorts::PredicateSort;
use crate::certificate::Iteration;
use crate::machine::{Args, FailureKind, Fault, Flow, Jump, Machine};
use crate::state::{Field, Layers, Modifies, Region};
use crate::value::{Atom, Flags, Kind, Object, Origin, Shape, Skolem, Value};

const MOST_TRIALS: u32 = 12;

pub type Reads = FxHashMap<(ClassId, Field), Read>;

pub struct Read {
    /// A predicate that reads it of an object has claimed that object.
    pub only_if_owned: bool,
}

#[derive(Default)]
pub struct Summaries {
    all: Vec<Summary>,
    /// The classes of the objects that any of them claims.
    pub claimed: Vec<ClassId>,
    pub reads: Reads,
    under_way: bool,
    /// The summary whose body is running, and its inputs.
    trial: Option<(usize, Vec<Value>)>,
    /// Why they cannot be folded.
    objection: Option<Rc<Fault>>,
}

struct Summary {
    method: Rc<Method>,
    /// For the receiver, and then the arguments.
    inputs: Vec<Shape>,
    sort: PredicateSort,
    /// Which of them its body claims first.
    root: Option<usize>,
    reads_fields: bool,
}

impl Summaries {
    pub fn is_under_way(&self) -> bool {
        self.under_way
    }

    pub fn sort(&self, summary: usize) -> &PredicateSort {
        &self.all[summary].sort
    }

    pub fn root(&self, summary: usize) -> Option<usize> {
        self.all[summary].root
    }

    /// Whether it is a function of its inputs alone. So is each that it calls, or some field would have been read.
    pub fn reads_nothing(&self, summary: usize) -> bool {
        let is_plain = |summary: &Summary| summary.method.predicate || !summary.reads_fields;
        !self.under_way && !self.all[summary].method.predicate && self.all.iter().all(is_plain)
    }

    fn weight(&self) -> usize {
        let own = |summary: &Summary| {
            let inputs: usize = summary.inputs.iter().map(Shape::weight).sum();
            1 + inputs + summary.sort.weight() + usize::from(summary.root.is_some())
        };
        self.claimed.len() + self.all.iter().map(own).sum::<usize>()
    }
}

impl Machine<'_, '_> {
    /// The summary that covers this call.
    pub(super) fn summary(&mut self, method: &Rc<Method>, inputs: &[Value]) -> Flow<usize> {
        let (weight, all) = (self.structures.summaries.weight(), &mut self.structures.summaries.all);
        let is_its = |summary: &Summary| {
            summary.method.owner == method.owner
                && summary.method.name == method.name
                && summary.inputs.len() == inputs.len()
        };
        let at = all.iter().position(is_its).unwrap_or_else(|| {
            all.push(Summary {
                method: method.clone(),
                inputs: vec![Shape::default(); inputs.len()],
                sort: PredicateSort::Nothing,
                root: None,
                reads_fields: false,
            });
            all.len() - 1
        });
        let mut shapes = std::mem::take(&mut all[at].inputs);
        let widened = shapes.iter_mut().zip(inputs).try_for_each(|(shape, input)| self.widen_input(shape, input));
        self.structures.summaries.all[at].inputs = shapes;
        widened?;
        let summaries = &mut self.structures.summaries;
        if !summaries.under_way && summaries.objection.is_none() && summaries.weight() != weight {
            summaries.under_way = true;
            self.structures.summaries.objection = self.summarise_all().err();
            self.structures.summaries.under_way = false;
        }
        match self.structures.summaries.objection.clone() {
            Some(fault) => Err(self.jump(Jump::Fault(fault), Value::nil())),
            None => Ok(at),
        }
    }

    /// Terms that are equal only for the same input, and as few as its classes allow.
    pub(super) fn spell_input(&mut self, summary: usize, position: usize, input: &Value) -> Flow<Vec<Term>> {
        if let Some(Atom::Seq(items)) = input.only() {
            return Ok(vec![self.spell_items(summary, items), items.len()]);
        }
        let Shape { kinds, fixed, objects, .. } = &self.structures.summaries.all[summary].inputs[position];
        // No object's identity is 0.
        let number = |atom: &Atom| match atom {
            Atom::Object(object) => object.id,
            Atom::Int(number) => *number,
            _ => 0.into(),
        };
        let cases = input.cases().iter().rev();
        let one = cases.fold(None, |rest, case| {
            Some(rest.map_or(number(&case.atom), |rest| case.guard.ite(number(&case.atom), rest)))
        });
        match (fixed.len(), kinds.iter().copied().collect::<Vec<Kind>>().as_slice(), objects.len()) {
            (1, [], 0) => Ok(Vec::new()),
            (0, [] | [Kind::Nil], _) | (0, [Kind::Int], 0) => Ok(vec![one.ok_or_else(|| self.unreachable())?]),
            _ => self
                .fingerprint(input)
                .map(Vec::from)
                .ok_or_else(|| self.stuck(Reason::Predicate("gives a recursive predicate a proc"))),
        }
    }

    pub fn is_summarising_predicate(&self) -> bool {
        self.structures.summaries.under_way
    }

    pub(super) fn note_claimed(&mut self, value: &Value) {
        let summaries = &mut self.structures.summaries;
        for (_, object) in value.objects() {
            if summaries.under_way && !summaries.claimed.contains(&object.class) {
                summaries.claimed.push(object.class);
            }
            if let Some((at, inputs)) = &summaries.trial {
                let is_it = |input: &Value| input.objects().any(|(_, own)| Rc::ptr_eq(own, object));
                summaries.all[*at].root = summaries.all[*at].root.or(inputs.iter().position(is_it));
            }
        }
    }

    fn widen_input(&mut self, shape: &mut Shape, input: &Value) -> Flow<()> {
        let others = input.retain(|case| !matches!(case.atom, Atom::Object(_)));
        // An Array's length is no part of what is summarised.
        if matches!(input.only(), Some(Atom::Seq(_))) {
            shape.items.get_or_insert_default();
        }
        self.widen_shape(shape, &others, Iteration { index: Term::TRUE, since: u32::MAX })?;
        shape.flags = Flags::UNKNOWN;
        for (_, object) in input.objects() {
            shape.objects.entry(object.class).or_default().any = true;
        }
        Ok(())
    }

    fn summarise_all(&mut self) -> Result<(), Rc<Fault>> {
        for _ in 0..MOST_TRIALS {
            let (weight, count) = (self.structures.summaries.weight(), self.structures.summaries.all.len());
            (0..count).try_for_each(|at| self.try_body(at, false))?;
            if self.structures.summaries.weight() == weight {
                (0..count).try_for_each(|at| self.try_body(at, true))?;
            }
            if self.structures.summaries.weight() == weight {
                return Ok(());
            }
        }
        Err(Rc::new(Fault::new(
            FailureKind::Stuck,
            Reason::Predicate("has a recursive predicate whose value keeps changing kind"),
            &self.span,
        )))
    }

    /// The `last` trial links the calls that it makes, since the body may read what those claim.
    fn try_body(&mut self, at: usize, last: bool) -> Result<(), Rc<Fault>> {
        let index = Function::fresh("call", Role::Index).apply(Sort::Int, self.rounds());
        let iteration = Iteration { index, since: self.tick() };

        self.apart_in(&self.start(), last.into(), |machine| {
            machine.in_round(index, |machine| {
                let mark = machine.context.exits().len();
                machine.context.havoc(Modifies::Everything);
                machine.run_summary(at, iteration, last).ok();
                machine.take_exits(mark, |_| true).into_iter().try_for_each(|exit| match exit.jump {
                    Jump::Fault(fault) if fault.kind != FailureKind::Violation => {
                        if machine.solver.may_hold(exit.state.path.term()) { Err(fault) } else { Ok(()) }
                    }
                    _ => Ok(()),
                })
            })
        })
    }

    fn run_summary(&mut self, at: usize, iteration: Iteration, last: bool) -> Flow<()> {
        let Summary { method, inputs, .. } = &self.structures.summaries.all[at];
        let (method, shapes, heap) = (method.clone(), inputs.clone(), self.context.heap().clone());
        let input = |(position, shape): (usize, &Shape)| {
            let skolem =
                Skolem::new(format!("input{position}@{}", heap.time()), vec![iteration.index], &heap, heap.time());
            let input = self.fresh_value(&Shape::bound(Some(shape)), &skolem);
            self.as_argument(&input)
        };
        let inputs: Vec<Value> = shapes.iter().enumerate().map(input).collect();
        let started = self.tick();
        self.structures.evaluation.reads = Some(Vec::new());
        self.structures.summaries.trial = Some((at, inputs.clone()));
        let (flow, owned) =
            self.claiming(|machine| machine.run_predicate(&method, &inputs[0], &Args::of(&inputs[1..])));
        self.structures.summaries.trial = None;
        let reads = self.structures.evaluation.reads.take().unwrap_or_default();
        let value = flow?;

        if !self.context.heap().since(started).iter().all(|layer| layer.spares(started)) {
            return Err(self.stuck(Reason::Predicate(
                "has a predicate, or a recursive method in a contract, that changes something",
            )));
        }
        let mut sort = std::mem::take(&mut self.structures.summaries.all[at].sort);
        let widened = self.widen_sort(&mut sort, &value, iteration);
        self.structures.summaries.all[at].sort = sort;
        if last {
            self.structures.summaries.all[at].reads_fields |= self.classify(reads, &owned, iteration.since);
        }
        widened
    }

    /// Notes which fields it reads, and whether it reads them only of what it owns. False if it reads none.
    fn classify(&mut self, reads: Vec<(Term, Rc<Object>, Field)>, owned: &Region, since: u32) -> bool {
        let mut strays = FxHashMap::<(ClassId, Field), Term>::default();
        for (condition, object, field) in reads {
            if !object.made_after(since) && !matches!(object.origin, Origin::Existing { frozen: true, .. }) {
                let stray = strays.entry((object.class, field)).or_insert(Term::FALSE);
                *stray = *stray | condition & !owned.contains(&object);
            }
        }
        let reads_any = !strays.is_empty();
        let none_strays = self.is_known(!Term::any(strays.values().copied()));
        for (place, stray) in strays {
            let only_if_owned = none_strays || self.is_known(!stray);
            self.structures.summaries.reads.entry(place).or_insert(Read { only_if_owned }).only_if_owned &=
                only_if_owned;
        }
        reads_any
    }
}
