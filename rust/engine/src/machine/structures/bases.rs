//! Calls of a recursive predicate, for structures of any size.
//!
//! In a heap where every `var_type` holds, a base, the call stays folded. In a later heap it is that same call if
//! nothing that it owns has changed, which is the frame rule. Otherwise its body is run.

use std::rc::Rc;

use rtr_ir::reason::Reason;
use rtr_ir::world::Method;
use rtr_smt::Term;

use super::changes::is_seen_in;
use super::claims::where_truthy;
use super::fold::Fold;
use crate::machine::{Args, Flow, Machine};
use crate::state::{Heap, Layers, Modifies, OBJECTS};
use crate::value::{Atom, Object, Value};

/// How many bodies of one predicate may run within each other.
const DEEPEST_UNFOLDING: u32 = 6;

#[derive(Clone)]
pub struct Call {
    pub method: Rc<Method>,
    /// The receiver, and then the arguments.
    pub inputs: Vec<Value>,
    /// Which summary says what it gives.
    pub summary: usize,
    /// The input that its body claims.
    pub root: Option<Rc<Object>>,
}

/// The same call in a base.
struct Candidate {
    fold: Rc<Fold>,
    /// Nothing that it owns there has changed.
    intact: Term,
    /// Nothing that any predicate reads has changed, so if it does not hold there it does not hold now.
    unchanged: Term,
}

impl Machine<'_, '_> {
    pub(super) fn call_folded(&mut self, method: &Rc<Method>, this: &Value, args: &Args) -> Flow {
        (self.findings.folded, self.findings.summarised, self.findings.approximate) = (true, true, true);
        if self.must_run_again() {
            return Err(self.stuck(Reason::Predicate("must be run again")));
        }
        let plain =
            args.positional.items(self).filter(|_| args.keywords.is_none() && args.block.truthy() == Term::FALSE);
        let positional = plain
            .ok_or_else(|| self.stuck(Reason::Predicate("gives a recursive predicate a block, keywords or a splat")))?;
        let mut inputs: Vec<Value> = [this].into_iter().chain(&positional).map(|value| self.narrow(value)).collect();
        if !method.predicate {
            inputs = inputs.iter().map(|input| self.by_value(input)).collect::<Flow<_>>()?;
        }
        let call = Call { summary: self.summary(method, &inputs)?, method: method.clone(), inputs, root: None };
        let value = self.call_by_root(&call)?;
        Ok(self.as_one(call.summary, value))
    }

    fn call_by_root(&mut self, call: &Call) -> Flow {
        let Some(position) = self.structures.summaries.root(call.summary) else {
            let is_end = call.inputs.len() > 1 && call.inputs[1..].iter().all(|value| value.is_nil() == Term::TRUE);
            return if is_end { self.call_at_end(call) } else { self.call_in_bases(call) };
        };
        self.each_case(&call.inputs[position], &mut |machine, atom| {
            let mut call = call.clone();
            call.inputs[position] = atom.clone().into();
            let Atom::Object(root) = atom else { return machine.call_at_end(&call) };
            call.root = Some(root.clone());
            machine.call_in_bases(&call)
        })
    }

    /// There is no object to claim, so the body is short.
    fn call_at_end(&mut self, call: &Call) -> Flow {
        if std::mem::replace(&mut self.structures.evaluation.is_at_end, true) {
            return self.call_in_bases(call);
        }
        let flow = self.run_call(call);
        self.structures.evaluation.is_at_end = false;
        flow
    }

    pub(super) fn run_call(&mut self, call: &Call) -> Flow {
        let inputs: Vec<Value> = call.inputs.iter().map(|input| self.as_argument(input)).collect();
        self.run_predicate(&call.method, &inputs[0], &Args::of(&inputs[1..]))
    }

    /// A base tells nothing of why a predicate holds, so one that is to be shown is unfolded unless it is known to.
    fn call_in_bases(&mut self, call: &Call) -> Flow {
        let candidates = self.candidates(call)?;
        if self.structures.folds.is_linking() {
            return self.try_in_turn(call, &candidates);
        }
        for (position, candidate) in candidates.iter().enumerate() {
            if self.axiom_depth > 0 && candidates[0].unchanged != Term::TRUE {
                break;
            }
            if self.memory.is_assuming && candidate.unchanged == Term::TRUE {
                return self.try_in_turn(call, &candidates[position..]);
            }
            if self.is_known(candidate.fold.holds & candidate.intact) {
                return self.use_fold(&candidate.fold);
            }
        }
        let is_visited = call.root.as_ref().is_some_and(|root| self.structures.folds.is_visited(root));
        let (all, blind) = self.structures.evaluation.unfolded;
        if all >= DEEPEST_UNFOLDING || !is_visited && blind >= self.learned.unfolding {
            return self.try_in_turn(call, &candidates);
        }
        call.root.iter().for_each(|root| self.open_folds_at(root));
        self.structures.evaluation.unfolded = (all + 1, blind + u32::from(!is_visited));
        let flow = self.run_call(call);
        self.structures.evaluation.unfolded = (all, blind);
        flow
    }

    /// Oldest first, so that one structure has one name for as long as it is left alone.
    fn candidates(&mut self, call: &Call) -> Flow<Vec<Candidate>> {
        if self.structures.summaries.reads_nothing(call.summary) {
            return Ok(vec![Candidate {
                fold: self.fold(call, &self.start())?,
                intact: Term::TRUE,
                unchanged: Term::TRUE,
            }]);
        }
        let mut bases = self.context.heap().bases(self.context.path());
        if self.structures.folds.is_linking() {
            let forgets = |base: &Heap| matches!(base.modifies(), Some(Modifies::Region(_))) && !base.spares(0);
            bases.drain(..bases.iter().rposition(forgets).unwrap_or(0));
        }
        let mut candidates = Vec::new();
        for base in &bases {
            let seen = Term::all(call.inputs.iter().map(|input| input.when(|atom| is_seen_in(base, atom).into())));
            if self.context.path().decide(seen) == Some(false) {
                continue;
            }
            let (fold, unchanged) = (self.fold(call, base)?, seen & self.is_intact(base, None));
            if self.context.path().decide(unchanged) == Some(true) {
                candidates.push(Candidate { fold, intact: Term::TRUE, unchanged: Term::TRUE });
                break;
            }
            let intact = seen & self.is_intact(base, Some(&fold));
            if self.context.path().decide(intact) != Some(false) {
                candidates.push(Candidate { fold, intact, unchanged });
            }
        }
        Ok(candidates)
    }

    /// Leaves it to the solver which of them serves.
    fn try_in_turn(&mut self, call: &Call, candidates: &[Candidate]) -> Flow {
        let Some((first, later)) = candidates.split_first() else {
            let predicate = self.label(&call.method);
            return Err(self.stuck(Reason::DeepChange(predicate)));
        };
        if first.unchanged == Term::TRUE {
            return self.use_fold(&first.fold);
        }
        self.leave_if(first.unchanged & !first.fold.holds, |machine| machine.refuse("a predicate does not hold"))?;
        self.branch(
            first.fold.holds & first.intact,
            |machine| machine.use_fold(&first.fold),
            |machine| machine.try_in_turn(call, later),
        )
    }

    fn use_fold(&mut self, fold: &Fold) -> Flow {
        self.claim_all(&fold.owned)?;
        self.leave_if(!fold.holds, |machine| machine.refuse("a predicate does not hold"))?;
        self.link_fold(fold)?;
        let value = self.materialise(&fold.value);
        Ok(if fold.call.method.predicate { where_truthy(&value) } else { value })
    }

    /// Like `is_certain`, for a question about shapes, which the elements of their values seldom bear on.
    pub fn is_known(&mut self, condition: Term) -> bool {
        self.context.path().decide(condition).unwrap_or_else(|| {
            if self.must_run_again() {
                return false;
            }
            let doubt = (self.context.path().term() & !condition).propagated();
            *self.structures.answers.entry(doubt).or_insert_with(|| !self.solver.may_hold_within(OBJECTS, doubt))
        })
    }
}
