//! A summary of a recursive method that has no signature, and changes nothing that it did not make.
//!
//! The body is run once, as the call whose number is a symbol. Its arguments and its result are functions of that
//! number. Their shapes, and candidates about them, are shown at each call and each return, and assumed the other way round.

use std::sync::Arc;

use rtr_ir::code::Body;
use rtr_kernel::{Justification, Stage, axiom};
use rtr_smt::{Function, Role, Sort, Substitution, Term};

use crate::certificate::{Iteration, RecursionCertificate};
use crate::machine::{Flow, Machine};
use crate::propose;
use crate::state::{Field, Heap, Layers, Path, State};
use crate::value::{Atom, Shape, Skolem, Value};

const MOST_TRIALS: u32 = 10;

pub struct Induction {
    pub body: Arc<Body>,
    iteration: Iteration,
    outer: Vec<Term>,
    heap: Heap,
    rescuing: u32,
    /// The receiver, the block and the arguments of the outermost call.
    first: Vec<Value>,
    certificate: RecursionCertificate,
    /// The certificate was replaced during this trial, which is therefore to be undone.
    is_stale: bool,
    name: String,
    sites: Vec<CallSite>,
}

/// A recursive call.
struct CallSite {
    index: Term,
    path: Path,
    /// That the arguments of the call with that index are those that were passed.
    passed: Term,
    /// Stands for what is known of its result.
    returned: Term,
}

enum Trial {
    Covered(Flow),
    Again,
    HasEffects,
}

type Enter<'e> = &'e dyn Fn(&mut Machine, &[Value]) -> Flow;

impl Induction {
    fn adopt(&mut self, wider: Option<RecursionCertificate>) {
        if let Some(wider) = wider {
            (self.certificate, self.is_stale) = (wider, true);
        }
    }
}

impl Machine<'_, '_> {
    /// `None` if the method is not of the kind that can be summarised. Nothing has happened then.
    pub(super) fn summarise_recursion(&mut self, body: &Arc<Body>, values: &[Value], enter: Enter) -> Option<Flow> {
        if let Some(at) = self.inductions.iter().position(|induction| Arc::ptr_eq(&induction.body, body)) {
            let fits = self.inductions[at].first.len() == values.len() && self.inductions[at].rescuing == self.rescuing;
            return fits.then(|| self.call_summary(at, values));
        }
        let (entry, at) = (self.checkpoint(), self.inductions.len());
        let index = Function::fresh("call", Role::Index).apply(Sort::Int, self.rounds());
        self.inductions.push(Induction {
            body: body.clone(),
            iteration: Iteration { index, since: self.context.now() },
            outer: self.rounds().to_vec(),
            heap: self.context.heap().clone(),
            rescuing: self.rescuing,
            first: values.to_vec(),
            certificate: RecursionCertificate { inputs: vec![None; values.len()], result: Shape::default() },
            is_stale: false,
            name: String::new(),
            sites: Vec::new(),
        });
        // The calls that led here are no part of the cycle.
        let callers = self.calls.split_off(1.min(self.calls.len()));
        let mut outcome = None;
        for _ in 0..MOST_TRIALS {
            match self.try_summary(at, values, enter) {
                Trial::Covered(flow) => outcome = Some(flow),
                Trial::Again => {
                    self.undo(&entry);
                    continue;
                }
                Trial::HasEffects => self.undo(&entry),
            }
            break;
        }
        self.calls.extend(callers);
        self.inductions.truncate(at);
        outcome
    }

    fn try_summary(&mut self, at: usize, values: &[Value], enter: Enter) -> Trial {
        let (before, mark, name) =
            (self.context.state().clone(), self.context.exits().len(), format!("recursion{}", self.tick()));
        let induction = &mut self.inductions[at];
        (induction.name, induction.sites, induction.is_stale) = (name, Vec::new(), false);
        let (Iteration { index, since }, leaves) = (induction.iteration, self.findings.summary.leaves.weight());
        let outside = self.context.begin_side_path();
        let called = self.in_round(index, |machine| machine.fresh("called", Sort::Bool));
        let entered = self.assume(called, Justification::Definition);
        let (head, inputs) = (self.context.path().clone(), self.ghost_inputs(at, index));
        let result = entered.and_then(|()| {
            self.in_round(index, |machine| {
                let result = enter(machine, &inputs)?;
                machine.require_result_shape(at, &result)?;
                machine.require_settled("itself").map(|()| result)
            })
        });
        let exits = self.context.exits()[mark..].iter().map(|exit| &*exit.state);
        if !exits.chain(result.is_ok().then_some(self.context.state())).all(|end| is_untouched(&before, end, since)) {
            return Trial::HasEffects;
        }
        let (ghost, returned) = (self.ghost(at, None, index), result.as_ref().ok().cloned());
        let returning =
            returned.as_ref().map_or(Term::FALSE, |it| self.context.path().term() & self.resembles(at, &ghost, it));
        self.context.end_side_path(outside, result.map(drop));
        let flow = self.call_summary(at, values);
        if self.inductions[at].is_stale || self.findings.summary.leaves.weight() != leaves {
            return Trial::Again;
        }
        self.state_candidates(at, (called, &head), (returning, returned));
        Trial::Covered(flow)
    }

    fn require_result_shape(&mut self, at: usize, result: &Value) -> Flow<()> {
        let (certificate, iteration) = (self.inductions[at].certificate.clone(), self.inductions[at].iteration);
        let wider = propose::recursion::with_result(self, &certificate, result, iteration);
        self.inductions[at].adopt(wider);
        self.require_covered(at, |machine| machine.has_shape(result, &certificate.result, iteration))
    }

    fn require_input_shapes(&mut self, at: usize, values: &[Value]) -> Flow<()> {
        let Induction { certificate, first, iteration, .. } = &self.inductions[at];
        // No argument counts as new.
        let (certificate, first, iteration) =
            (certificate.clone(), first.clone(), Iteration { since: u32::MAX, ..*iteration });
        let values: Vec<Value> = values.iter().map(|value| self.narrow(value)).collect();
        let wider = propose::recursion::with_call(self, &certificate, (&first, &values), iteration);
        self.inductions[at].adopt(wider);
        self.require_covered(at, |machine| {
            let covered =
                certificate.inputs.iter().zip(values.iter().zip(&first)).map(|(shape, (value, first))| match shape {
                    Some(shape) => machine.has_shape(value, shape, iteration),
                    None => value.is_plainly(first).into(),
                });
            Term::all(covered.collect::<Vec<Term>>())
        })
    }

    /// A trial that will be undone needs no check.
    fn require_covered(&mut self, at: usize, condition: impl FnOnce(&mut Self) -> Term) -> Flow<()> {
        let is_covered = if self.inductions[at].is_stale { Term::TRUE } else { condition(self) };
        self.leave_if(!is_covered, |machine| machine.fault(machine.unconfirmed()))
    }

    fn call_summary(&mut self, at: usize, values: &[Value]) -> Flow {
        values.iter().filter(|value| value.objects().next().is_some()).for_each(|value| self.escape(value));
        self.require_settled("itself")?;
        self.require_input_shapes(at, values)?;
        let (index, mut passed) = (Function::fresh("site", Role::Natural).apply(Sort::Int, self.rounds()), Term::TRUE);
        for position in self.varying(at) {
            let ghost = self.ghost(at, Some(position), index);
            passed = passed & self.resembles(at, &ghost, &values[position]);
        }
        let (returned, path) = (self.fresh("returned", Sort::Bool), self.context.path().clone());
        self.inductions[at].sites.push(CallSite { index, path, passed, returned });
        let type_bound = Shape::bound(Some(&self.inductions[at].certificate.result));
        let skolem = Skolem { since: self.tick(), born: self.tick(), ..self.result_skolem("result") };
        let (ghost, result) = (self.ghost(at, None, index), self.fresh_value(&type_bound, &skolem));
        if result.cases().is_empty() {
            // No call has been seen to return.
            return Err(self.context.contradict(Justification::Hypothesis));
        }
        let linked = self.resembles(at, &ghost, &result);
        self.assume(passed & returned & linked, Justification::Hypothesis).map(|()| result)
    }

    /// The positions of the inputs that differ from call to call.
    fn varying(&self, at: usize) -> Vec<usize> {
        let inputs = &self.inductions[at].certificate.inputs;
        (0..inputs.len()).filter(|position| inputs[*position].is_some()).collect()
    }

    fn ghost_inputs(&mut self, at: usize, index: Term) -> Vec<Value> {
        let mut inputs = self.inductions[at].first.clone();
        for position in self.varying(at) {
            inputs[position] = self.ghost(at, Some(position), index);
        }
        inputs
    }

    /// An input of the call with this index, or its result.
    fn ghost(&mut self, at: usize, input: Option<usize>, index: Term) -> Value {
        let Induction { certificate, name, outer, heap, iteration, .. } = &self.inductions[at];
        let shape = input.map_or(Some(&certificate.result), |position| certificate.inputs[position].as_ref());
        let skolem = Skolem::new(format!("{name}.{input:?}"), [&outer[..], &[index]].concat(), heap, iteration.since);
        self.fresh_value(&Shape::bound(shape), &skolem)
    }

    /// That the two have the same class, and the same number or size.
    fn resembles(&mut self, at: usize, ghost: &Value, actual: &Value) -> Term {
        let (then, now) = (self.inductions[at].heap.clone(), self.context.heap().clone());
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
        let measured = value.flat_map(|atom| match atom {
            Atom::Object(object) if object.is_collection() => {
                self.read_in(heap, &atom.clone().into(), &Field::Contents)
            }
            _ => atom.clone().into(),
        });
        measured.magnitude()
    }

    /// What holds before a call is shown at each site and assumed in the body, and what holds after it the other way round.
    fn state_candidates(
        &mut self,
        at: usize,
        (called, head): (Term, &Path),
        (returning, returned): (Term, Option<Value>),
    ) {
        let Induction { iteration: Iteration { index, .. }, ref heap, ref first, .. } = self.inductions[at];
        let (heap, first, sites) = (heap.clone(), first.clone(), std::mem::take(&mut self.inductions[at].sites));
        let starts: Vec<Term> = first.iter().filter_map(|value| Some(self.size_in(&heap, value)?.1)).collect();
        let varying = self.varying(at);
        let mut measured = |input| {
            let ghost = self.ghost(at, input, index);
            let size = self.size_in(&heap, &ghost);
            (ghost, size)
        };
        let (inputs, result) = (varying.into_iter().map(Some).map(&mut measured).collect::<Vec<_>>(), measured(None));
        let recurs = sites.first().filter(|_| sites.len() > 1).map_or(Term::TRUE, |it| Term::all(it.path.since(head)));
        let [before, after] =
            propose::recursion::candidates((&inputs, &result), &starts, (returned.as_ref(), recurs), &self.hints);

        let mut switched = |context, broken, formula: Term| {
            self.context.candidates_mut().add(context, broken, Stage::Linear, false).implies(formula)
        };
        let after: Vec<Term> = after.into_iter().map(|formula| switched(returning, !formula, formula)).collect();
        let at_site = |site: &CallSite| (site.path.term() & site.passed, Substitution::of_index(index, site.index));
        let mut at_sites: Vec<(Term, Substitution)> = sites.iter().map(at_site).collect();
        let shown_at_sites = |formula| {
            let broken = Term::any(at_sites.iter_mut().map(|(context, at_site)| *context & !at_site.apply(formula)));
            switched(Term::TRUE, broken, formula)
        };
        let before: Vec<Term> = before.into_iter().map(shown_at_sites).collect();
        axiom(called, called.implies(Term::all(before)), Justification::Hypothesis);
        for (site, (_, at_site)) in sites.iter().zip(&mut at_sites) {
            let known = at_site.apply(Term::all(after.iter().copied()));
            axiom(site.returned, site.returned.implies(known), Justification::Hypothesis);
        }
    }
}

/// Whether nothing that existed at `time` differs between the two.
fn is_untouched(before: &State, after: &State, time: u32) -> bool {
    after.heap.since(time).iter().all(|layer| layer.spares(time))
        && after.locals.iter().all(|(frame, name, value)| {
            frame > time || before.locals.get(frame, name).is_some_and(|was| was.is_identical(value))
        })
}
