//! A summary of a recursive method that has no signature, and changes nothing that it did not make.
//!
//! The body is run once, as the call whose number is a symbol. Its arguments and its result are functions of that
//! number, and guesses about them are shown at each call and each return, and assumed the other way round.

use std::sync::Arc;

use rtr_ir::code::Body;
use rtr_smt::{Function, Op, Role, Sort, Substitution, Term};

use crate::machine::loops::{Iteration, class_guesses, comparisons, number};
use crate::machine::{Flow, Machine, Skolem, Stage, Stopped};
use crate::state::{Field, Heap, Path, State};
use crate::value::{Atom, Shape, Value};

const MOST_TRIALS: u32 = 10;

pub struct Induction {
    pub body: Arc<Body>,
    index: Term,
    outer: Vec<Term>,
    heap: Heap,
    started: u32,
    rescuing: u32,
    /// For the receiver, the block and each argument: its value at the outermost call, and its shape if it varies.
    inputs: Vec<(Value, Option<Shape>)>,
    result: Shape,
    name: String,
    sites: Vec<Site>,
}

/// A recursive call.
struct Site {
    index: Term,
    path: Path,
    /// That the arguments of the call with that index are those that were passed.
    passed: Term,
    /// Stands for what is known of its result.
    returned: Term,
}

type Enter<'e> = &'e dyn Fn(&mut Machine, &[Value]) -> Flow;

impl Induction {
    fn weight(&self) -> usize {
        self.result.weight()
            + self.inputs.iter().filter_map(|(_, shape)| shape.as_ref()).map(|shape| 1 + shape.weight()).sum::<usize>()
    }
}

impl Machine<'_, '_> {
    /// `None` if the method is not of the kind that can be summarised. Nothing has happened then.
    pub(super) fn summarise_recursion(&mut self, body: &Arc<Body>, values: &[Value], enter: Enter) -> Option<Flow> {
        if let Some(at) = self.inductions.iter().position(|induction| Arc::ptr_eq(&induction.body, body)) {
            let fits =
                self.inductions[at].inputs.len() == values.len() && self.inductions[at].rescuing == self.rescuing;
            return fits.then(|| self.call_summary(at, values));
        }
        let (entry, at) = (self.checkpoint(), self.inductions.len());
        self.inductions.push(Induction {
            body: body.clone(),
            index: Function::fresh("call", Role::Index).apply(Sort::Int, &self.rounds),
            outer: self.rounds.clone(),
            heap: self.state.heap.clone(),
            started: self.clock,
            rescuing: self.rescuing,
            inputs: values.iter().map(|value| (value.clone(), None)).collect(),
            result: Shape::default(),
            name: String::new(),
            sites: Vec::new(),
        });
        // The calls that led here are no part of the cycle.
        let callers = self.calls.split_off(1.min(self.calls.len()));
        let mut outcome = None;
        for _ in 0..MOST_TRIALS {
            match self.try_summary(at, values, enter) {
                Ok(None) => self.undo(&entry),
                Ok(flow) => {
                    outcome = flow;
                    break;
                }
                Err(Stopped) => break,
            }
        }
        if outcome.is_none() {
            self.undo(&entry);
        }
        self.calls.extend(callers);
        self.inductions.truncate(at);
        outcome
    }

    /// `Ok(None)` if the shapes had to be widened, and `Err` if the method has effects.
    fn try_summary(&mut self, at: usize, values: &[Value], enter: Enter) -> Flow<Option<Flow>> {
        let (before, mark, name) = (self.state.clone(), self.exits.len(), format!("recursion{}", self.tick()));
        let induction = &mut self.inductions[at];
        (induction.name, induction.sites) = (name, Vec::new());
        let (index, weight, started) = (induction.index, induction.weight(), induction.started);
        let oddities = self.memory.oddities.count();
        let inside = self.fresh("inside", Sort::Bool);
        let called = self.in_round(index, |machine| machine.fresh("called", Sort::Bool));
        self.state.path = before.path.and(inside).and(called);
        let (head, inputs) = (self.state.path.clone(), self.ghost_inputs(at, index));
        let result: Flow = self.in_round(index, |machine| {
            let result = enter(machine, &inputs)?;
            let mut shape = std::mem::take(&mut machine.inductions[at].result);
            machine.join_shape(&mut shape, &result, Iteration { index, since: started }, 0);
            machine.inductions[at].result = shape;
            machine.require_settled("itself").map(|()| result)
        });
        let ends = self.exits[mark..].iter().map(|exit| &exit.state).chain(result.is_ok().then_some(&self.state));
        let untouched = |state: &State| {
            let own = |layer: &Heap| layer.change().spares(started);
            let kept = |(frame, name, value): (u32, &rtr_ir::Name, &Value)| {
                frame > started || before.locals.get(frame, name).is_some_and(|was| was.is_identical(value))
            };
            state.heap.since(started).iter().all(own) && state.locals.iter().all(kept)
        };
        if !ends.into_iter().all(untouched) {
            return Err(Stopped);
        }
        let ghost = self.ghost(at, None, index);
        let returning =
            result.as_ref().map_or(Term::FALSE, |result| self.state.path.term() & self.resembles(at, &ghost, result));
        self.state = State { path: before.path.and(!inside), ..before };
        let flow = self.call_summary(at, values);
        if self.inductions[at].weight() != weight || self.memory.oddities.count() != oddities {
            return Ok(None);
        }
        self.guess_summary(at, (called, &head), (returning, result.ok()));
        Ok(Some(flow))
    }

    fn call_summary(&mut self, at: usize, values: &[Value]) -> Flow {
        values.iter().filter(|value| value.objects().next().is_some()).for_each(|value| self.escape(value));
        self.require_settled("itself")?;
        let round = Iteration { index: self.inductions[at].index, since: u32::MAX };
        for (position, value) in values.iter().enumerate() {
            let (first, shape) = self.inductions[at].inputs[position].clone();
            let value = self.narrow(value);
            if shape.is_some()
                || !(value.is_identical(&first)
                    || value.cases().iter().all(|case| {
                        first
                            .cases()
                            .iter()
                            .any(|own| case.guard == own.guard && own.atom.coincides(&case.atom) == Term::TRUE)
                    }))
            {
                let mut shape = shape.unwrap_or_default();
                [&first, &value].into_iter().for_each(|value| self.join_shape(&mut shape, value, round, 0));
                self.inductions[at].inputs[position].1 = Some(shape);
            }
        }
        let index = Function::fresh("site", Role::Natural).apply(Sort::Int, &self.rounds);
        let varying = |(position, _): &(usize, &Value)| self.inductions[at].inputs[*position].1.is_some();
        let varying: Vec<(usize, &Value)> = values.iter().enumerate().filter(varying).collect();
        let mut passed = Term::TRUE;
        for (position, value) in varying {
            let ghost = self.ghost(at, Some(position), index);
            passed = passed & self.resembles(at, &ghost, value);
        }
        let returned = self.fresh("returned", Sort::Bool);
        self.inductions[at].sites.push(Site { index, path: self.state.path.clone(), passed, returned });
        let type_bound = Shape::bound(Some(&self.inductions[at].result));
        let skolem = Skolem { since: self.tick(), born: self.tick(), ..self.result_skolem("result") };
        let (ghost, result) = (self.ghost(at, None, index), self.fresh_value(&type_bound, &skolem));
        if result.cases().is_empty() {
            return Err(Stopped);
        }
        let linked = self.resembles(at, &ghost, &result);
        self.assume(passed & returned & linked).map(|()| result)
    }

    fn ghost_inputs(&mut self, at: usize, index: Term) -> Vec<Value> {
        let inputs = self.inductions[at].inputs.clone();
        inputs
            .into_iter()
            .enumerate()
            .map(|(position, (first, shape))| shape.map_or(first, |_| self.ghost(at, Some(position), index)))
            .collect()
    }

    /// An input of the call with this index, or its result.
    fn ghost(&mut self, at: usize, input: Option<usize>, index: Term) -> Value {
        let induction = &self.inductions[at];
        let shape = input.map_or(Some(&induction.result), |position| induction.inputs[position].1.as_ref());
        let skolem = Skolem::new(
            format!("{}.{input:?}", induction.name),
            [&induction.outer[..], &[index]].concat(),
            &induction.heap,
            induction.started,
        );
        self.fresh_value(&Shape::bound(shape), &skolem)
    }

    /// That the two have the same class, and the same number or size.
    fn resembles(&mut self, at: usize, ghost: &Value, actual: &Value) -> Term {
        let (then, now) = (self.inductions[at].heap.clone(), self.state.heap.clone());
        actual.when(|actual| {
            let alike = |ghost: &Atom| match (ghost, actual) {
                (Atom::Object(a), Atom::Object(b)) => a.class == b.class,
                (Atom::Module(_), _) => ghost.is_same_reference(actual),
                _ => std::mem::discriminant(ghost) == std::mem::discriminant(actual),
            };
            if !ghost.cases().iter().any(|case| alike(&case.atom)) {
                return Term::TRUE;
            }
            ghost.when(|ghost| match ghost {
                Atom::Object(_) if alike(ghost) => {
                    let sizes =
                        self.size_in(&then, &ghost.clone().into()).zip(self.size_in(&now, &actual.clone().into()));
                    sizes.map_or(Term::TRUE, |((_, a), (_, b))| a.equals(b))
                }
                _ => ghost.coincides(actual),
            })
        })
    }

    fn size_in(&mut self, heap: &Heap, value: &Value) -> Option<(Term, Term)> {
        number(&value.flat_map(|atom| match atom {
            Atom::Object(object) if object.is_collection() => {
                self.read_in(heap, &atom.clone().into(), &Field::Contents)
            }
            _ => atom.clone().into(),
        }))
    }

    fn guess_summary(&mut self, at: usize, (called, head): (Term, &Path), (returning, result): (Term, Option<Value>)) {
        let Induction { index, ref heap, ref inputs, .. } = self.inductions[at];
        let (heap, inputs, sites) = (heap.clone(), inputs.clone(), std::mem::take(&mut self.inductions[at].sites));
        let mut bounds: Vec<Term> = [0.into(), 1.into()].into_iter().chain(self.thresholds.clone()).collect();
        bounds.extend(
            inputs.iter().filter_map(|(first, _)| self.size_in(&heap, first)).map(|(_, size)| size).collect::<Vec<_>>(),
        );
        let (mut before, mut measures) = (Vec::new(), Vec::<Term>::new());
        for position in (0..inputs.len()).filter(|position| inputs[*position].1.is_some()) {
            let ghost = self.ghost(at, Some(position), index);
            before.extend(class_guesses(&ghost));
            let Some((guard, size)) = self.size_in(&heap, &ghost) else { continue };
            before.extend(
                bounds
                    .iter()
                    .chain(&measures)
                    .flat_map(|bound| comparisons(size, *bound))
                    .map(|guess| guard.implies(guess)),
            );
            measures.push(size);
        }
        let ghost = self.ghost(at, None, index);
        let mut after = class_guesses(&ghost);
        if let Some((guard, size)) = self.size_in(&heap, &ghost) {
            let sums =
                measures.iter().enumerate().flat_map(|(position, a)| measures[..position].iter().map(|b| *a + *b));
            let base_cases = result.as_ref().and_then(number).map_or(Vec::new(), |(_, term)| leaves(term, &sites));
            let others: Vec<Term> = bounds.iter().chain(&measures).copied().chain(sums).chain(base_cases).collect();
            after.extend(
                others.into_iter().flat_map(|other| comparisons(size, other)).map(|guess| guard.implies(guess)),
            );
        }
        let recurs =
            sites.first().filter(|_| sites.len() > 1).map_or(Term::TRUE, |site| Term::all(site.path.since(head)));
        let after = after
            .iter()
            .flat_map(|guess| [recurs.implies(*guess), recurs | *guess])
            .filter(|guess| !guess.is_constant());
        let known_after = Term::all(
            after
                .collect::<Vec<_>>()
                .into_iter()
                .map(|guess| self.candidate(returning, !guess, Stage::Linear).implies(guess))
                .collect::<Vec<_>>(),
        );
        let mut at_sites: Vec<(Term, Substitution)> = sites
            .iter()
            .map(|site| (site.path.term() & site.passed, Substitution::of_index(index, site.index)))
            .collect();
        let mut known_before = Vec::new();
        for guess in before.into_iter().filter(|guess| !guess.is_constant()) {
            let broken = Term::any(at_sites.iter_mut().map(|(context, at_site)| *context & !at_site.apply(guess)));
            known_before.push(self.candidate(Term::TRUE, broken, Stage::Linear).implies(guess));
        }
        called.attach(called.implies(Term::all(known_before)));
        for (site, (_, at_site)) in sites.iter().zip(&mut at_sites) {
            site.returned.attach(site.returned.implies(at_site.apply(known_after)));
        }
    }
}

/// The results that owe nothing to a recursive call.
fn leaves(result: Term, sites: &[Site]) -> Vec<Term> {
    let mut found = Vec::new();
    result.walk(|term| {
        let mut inner = false;
        term.walk(|part| {
            inner |=
                matches!(part.op(), Op::Apply(function) if function.name.starts_with("result")) && !sites.is_empty();
            !inner
        });
        if term.op() != Op::Ite && term.sort() == result.sort() && !inner && found.len() < 4 {
            found.push(term);
        }
        term.op() == Op::Ite
    });
    found
}
