//! Calls of a recursive predicate, for structures of any size.
//!
//! In a heap where every `var_type` holds, a base, the call stays folded. In a later heap it is that same call if
//! nothing that it owns has changed, which is the frame rule. Otherwise its body is run.

use std::rc::Rc;

use rtr_ir::world::Method;
use rtr_smt::Term;
use rustc_hash::FxHashMap;

use super::fold::Fold;
use super::study::Reads;
use crate::machine::{Args, Fault, Flow, Machine, Trouble};
use crate::state::{Change, Heap, Region, Use};
use crate::value::{Atom, Object, Origin, Value};

/// How much further a changed structure is unfolded than an unchanged one.
const EXTRA_DEPTH: u32 = 2;

pub struct Call {
    pub method: Rc<Method>,
    /// The receiver, and then the arguments.
    pub inputs: Vec<Value>,
    /// Which study says what it gives.
    pub study: usize,
}

/// Works out whether a call that was made in `base` would go the same way in a later heap.
struct Comparison<'c> {
    base: &'c Heap,
    /// With `None` the call may own anything.
    fold: Option<&'c Fold>,
    reads: &'c Reads,
    rounds: &'c [Term],
    known: FxHashMap<*const Change, Term>,
}

impl Machine<'_, '_> {
    pub(super) fn call_folded(&mut self, method: &Rc<Method>, this: &Value, args: &Args) -> Flow {
        (self.findings.folded, self.findings.summarised, self.findings.approximate) = (true, true, true);
        if self.learned.size() != self.learned_before {
            return Err(self.stuck("must be run again"));
        }
        let plain =
            args.positional.items(self).filter(|_| args.keywords.is_none() && args.block.truthy() == Term::FALSE);
        let positional = plain.ok_or_else(|| self.stuck("gives a recursive predicate a block, keywords or a splat"))?;
        let inputs: Vec<Value> = [this].into_iter().chain(&positional).map(|value| self.narrow(value)).collect();
        let call = Call { study: self.study(method, &inputs)?, method: method.clone(), inputs };
        let is_end = call.inputs.len() > 1 && call.inputs[1..].iter().all(|value| value.is_nil() == Term::TRUE);
        if is_end && self.structures.inquiry.unfolded == 0 && self.structures.folds.depth.is_none() {
            return self.unfold(&call, Term::FALSE);
        }
        self.try_bases(&call, &self.state.heap.bases(), Term::FALSE)
    }

    /// `decided` is where an earlier base has shown that the predicate does not hold.
    fn try_bases(&mut self, call: &Call, bases: &[Heap], decided: Term) -> Flow {
        let Some((base, later)) = bases.split_first() else { return self.unfold(call, decided) };
        let seen = Term::all(call.inputs.iter().map(|input| input.when(|atom| is_seen_in(base, atom).into())));
        let is_later = |input: &Value| {
            let mut objects = input.cases().iter().filter(|case| matches!(case.atom, Atom::Object(_))).peekable();
            objects.peek().is_some() && objects.all(|case| !is_seen_in(base, &case.atom))
        };
        if self.state.path.decide(seen) == Some(false) || call.inputs.iter().any(is_later) {
            return self.try_bases(call, later, decided);
        }
        let fold = self.fold(call, base)?;
        let unchanged = seen & self.is_intact(base, None);
        let is_last = self.state.path.decide(unchanged) == Some(true);
        let mut usable = fold.holds & if is_last { Term::TRUE } else { seen & self.is_intact(base, Some(&fold)) };
        if self.structures.folds.depth.is_none() && self.stating == 0 && !(is_last && self.memory.admitting) {
            usable = self.ask_whether(usable)?;
        }
        self.branch(
            usable,
            |machine| machine.claim_all(&fold.owned).map(|()| machine.embody(&fold.value)),
            |machine| machine.try_bases(call, if is_last { &[] } else { later }, decided | unchanged),
        )
    }

    /// A base tells nothing of why a predicate holds, so one that is to be shown is unfolded all the same.
    fn unfold(&mut self, call: &Call, decided: Term) -> Flow {
        let is_linking = self.structures.folds.depth.is_some();
        let is_spent = is_linking || self.structures.inquiry.unfolded >= self.learned.unfolding + EXTRA_DEPTH;
        if is_spent || self.memory.admitting {
            self.leave_if(decided, |machine| machine.refuse("a predicate does not hold"))?;
        }
        if is_spent {
            let message =
                format!("needs {} of a structure that it may have changed far down", self.label(&call.method));
            let hint = "state what is true of it in a lemma, and use that with `RTR.assert`";
            return Err(self.fault(Fault::new(Trouble::Stuck, message, &self.span).hinting(hint)));
        }
        self.structures.inquiry.unfolded += 1;
        let flow = self.run_predicate(&call.method, &call.inputs[0], &Args::of(&call.inputs[1..]));
        self.structures.inquiry.unfolded -= 1;
        flow
    }

    /// A constant, if the solver finds the test to be one. That keeps values free of choices that cannot arise.
    fn ask_whether(&mut self, test: Term) -> Flow<Term> {
        for (outcome, condition) in [(Term::TRUE, test), (Term::FALSE, !test)] {
            if self.is_certain(condition) {
                return self.assume(condition).map(|()| outcome);
            }
        }
        Ok(test)
    }

    fn is_intact(&self, base: &Heap, fold: Option<&Fold>) -> Term {
        let reads = &self.structures.studies.reads;
        Comparison { base, fold, reads, rounds: &self.rounds, known: FxHashMap::default() }.intact(&self.state.heap)
    }
}

impl Comparison<'_> {
    fn intact(&mut self, heap: &Heap) -> Term {
        if heap.is(self.base) || heap.time() < self.base.time() {
            return heap.is(self.base).into();
        }
        if let Some(term) = self.known.get(&std::ptr::from_ref(heap.change())) {
            return *term;
        }
        let term = match heap.change() {
            Change::Start | Change::Havoc { .. } => Term::FALSE,
            Change::Merge { test, then, otherwise } => test.ite(self.intact(then), self.intact(otherwise)),
            Change::Scatter { class, field, .. } if self.reads.contains_key(&(*class, field.clone())) => Term::FALSE,
            Change::Scatter { before, .. } => self.intact(before),
            Change::Write { before, guard, object, field, .. } => {
                let touched = match (self.reads.get(&(object.class, field.clone())), self.fold) {
                    _ if is_hidden_from(self.base, object) => Term::FALSE,
                    (None, _) => Term::FALSE,
                    (Some(read), Some(fold)) if read.only_if_owned && !fold.nearest.names(object) => {
                        fold.owned.contains(object)
                    }
                    (Some(_), _) => Term::TRUE,
                };
                !(*guard & touched) & self.intact(before)
            }
            Change::Reshape { before, scope } => self.is_clear_of(&scope.footprint.region) & self.intact(before),
        };
        self.known.insert(heap.change(), term);
        term
    }

    fn is_clear_of(&self, changed: &Region) -> Term {
        let mut at_risk = self.reads.iter().filter(|((class, _), _)| changed.may_hold(*class)).peekable();
        match self.fold {
            _ if at_risk.peek().is_none() => Term::TRUE,
            Some(fold) if at_risk.all(|(_, read)| read.only_if_owned) => {
                fold.owned.is_apart_from(changed, Use::Tested(self.rounds))
            }
            _ => Term::FALSE,
        }
    }
}

/// Whether it was there in `base`, and its `var_type`s were known to hold.
fn is_seen_in(base: &Heap, atom: &Atom) -> bool {
    let Atom::Object(object) = atom else { return true };
    object.past.is_none()
        && match &object.origin {
            Origin::Made(_) => !is_hidden_from(base, object),
            Origin::Unknown(view) => view.born <= base.time(),
            Origin::Existing { .. } => true,
            Origin::Copy { .. } => false,
        }
}

/// Whether no field in `base` can lead to it.
fn is_hidden_from(base: &Heap, object: &Object) -> bool {
    object.past.is_none() && object.made().is_some_and(|made| made.escaped.get() >= base.time())
}
