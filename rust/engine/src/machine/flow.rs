//! Forking paths, leaving them and joining them again.

use std::rc::Rc;

use rtr_ir::reason::{Message, Reason};
use rtr_kernel::{Justification, Stopped};

use rtr_smt::Term;

use super::Machine;
use crate::state::{Exit, FailureKind, Fault, Heap, Jump, Raised, RaisedClass, Ruby, State, Suspended};
use crate::value::{Atom, Case, Value};

pub type Flow<T = Value> = Result<T, Stopped>;

/// A point that a trial can be undone to.
pub struct Checkpoint {
    kernel: rtr_kernel::Checkpoint<Ruby>,
    doubts: usize,
}

impl Machine<'_, '_> {
    pub fn assume(&mut self, condition: Term, justification: Justification) -> Flow<()> {
        self.context.assume(condition, justification)
    }

    /// Sets aside the path that gave the value, to be joined with others.
    pub fn outcome(&mut self, flow: Flow) -> Option<(Suspended, Value)> {
        flow.ok().map(|value| (self.context.suspend(), value))
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { kernel: self.context.checkpoint(), doubts: self.findings.doubts.len() }
    }

    pub fn undo(&mut self, checkpoint: &Checkpoint) {
        self.context.roll_back(&checkpoint.kernel);
        self.findings.doubts.truncate(checkpoint.doubts);
    }

    /// Undoes a trial that is followed by the same code's real run, which uses its premises again.
    pub fn undo_trial(&mut self, checkpoint: &Checkpoint) {
        self.context.roll_back_trial(&checkpoint.kernel);
        self.findings.doubts.truncate(checkpoint.doubts);
    }

    /// Runs `work` in the heap on no path in particular, and undoes it. The loops that it ran keep their candidates.
    pub fn speculate_in<T>(&mut self, heap: &Heap, work: impl FnOnce(&mut Self) -> T) -> T {
        let entry = self.context.checkpoint();
        self.context.speculate_from(State { path: Default::default(), heap: heap.clone(), ..entry.state().clone() });
        let result = work(self);
        self.context.roll_back_paths(&entry);
        result
    }

    /// A choice that the path may have made already.
    pub fn choose(&self, test: Term, then: Term, otherwise: Term) -> Term {
        self.context.path().decide(test).map_or(test, Term::from).ite(then, otherwise)
    }

    pub fn branch(
        &mut self,
        test: Term,
        then: impl FnOnce(&mut Self) -> Flow,
        otherwise: impl FnOnce(&mut Self) -> Flow,
    ) -> Flow {
        match self.context.path().decide(test).or_else(|| self.decide_by_case(test)) {
            Some(true) => return then(self),
            Some(false) => return otherwise(self),
            None => {}
        }
        let other = self.context.fork(test);
        let first = then(self);
        let first = self.outcome(first);
        self.context.resume(other);
        let second = otherwise(self);
        let second = self.outcome(second);
        self.join(first.into_iter().chain(second))
    }

    /// Goes on only where `test` is false. Where it is true, `leave` makes an exit.
    pub fn leave_if(&mut self, test: Term, leave: impl FnOnce(&mut Self) -> Stopped) -> Flow<()> {
        self.branch(test, |machine| Err(leave(machine)), |_| Ok(Value::none())).map(drop)
    }

    /// Runs `each` on every group of the value's cases that `group` gives the same answer for.
    pub fn split<K: PartialEq>(
        &mut self,
        value: &Value,
        group: impl Fn(&mut Self, &Atom) -> K,
        each: &mut dyn FnMut(&mut Self, K, Value) -> Flow,
    ) -> Flow {
        let value = self.narrow(value);
        let first = value.cases().first().ok_or_else(|| self.unreachable())?;
        let key = group(self, &first.atom);
        if value.cases().len() == 1 {
            return each(self, key, value);
        }
        let (mut groups, mut outcomes) = (Vec::<(K, Vec<Case>)>::new(), Vec::new());
        for case in value.cases() {
            let key = group(self, &case.atom);
            match groups.iter_mut().find(|(known, _)| *known == key) {
                Some((_, cases)) => cases.push(case.clone()),
                None => groups.push((key, vec![case.clone()])),
            }
        }
        let last = groups.len() - 1;
        for (position, (key, cases)) in groups.into_iter().enumerate() {
            let rest = (position < last).then(|| self.context.fork(Term::any(cases.iter().map(|case| case.guard))));
            let flow = each(self, key, cases.into_iter().collect::<Value>().retain(|_| true));
            outcomes.extend(self.outcome(flow));
            rest.into_iter().for_each(|rest| self.context.resume(rest));
        }
        self.join(outcomes)
    }

    pub fn each_case(&mut self, value: &Value, each: &mut dyn FnMut(&mut Self, &Atom) -> Flow) -> Flow {
        self.split(value, |machine, _| machine.tick(), &mut |machine, _, case| each(machine, &case.cases()[0].atom))
    }

    /// Drops the cases that the path rules out.
    pub fn narrow(&self, value: &Value) -> Value {
        value.on(self.context.path())
    }

    /// The outcomes must exclude each other, and be in the order in which they forked.
    pub fn join(&mut self, outcomes: impl IntoIterator<Item = (Suspended, Value)>) -> Flow {
        self.context.join(outcomes.into_iter().collect())
    }

    /// Runs code that may jump to `label`.
    pub fn labelled(&mut self, label: u32, run: impl FnOnce(&mut Self) -> Flow) -> Flow {
        let mark = self.context.exits().len();
        let flow = run(self);
        let jumps = self.take_exits(mark, |jump| matches!(jump, Jump::To(target) if *target == label));
        if jumps.is_empty() {
            return flow;
        }
        let normal = self.outcome(flow);
        self.join(jumps.into_iter().map(|exit| (exit.state, exit.value)).chain(normal))
    }

    pub fn take_exits(&mut self, mark: usize, wanted: impl Fn(&Jump) -> bool) -> Vec<Exit> {
        self.context.take_exits(mark, wanted)
    }

    pub fn jump(&mut self, jump: Jump, value: Value) -> Stopped {
        let is_violation = matches!(&jump, Jump::Fault(fault) if fault.kind == FailureKind::Violation);
        let stopped = self.context.exit(jump, value);
        if is_violation {
            self.may_fail_check(Term::TRUE).ok();
        }
        stopped
    }

    /// A failed check ends a real run by a `throw`. That runs each `ensure`, which must be safe too.
    pub(super) fn may_fail_check(&mut self, fails: Term) -> Flow<()> {
        if !self.is_concrete() || self.spec_depth > 0 || self.rescuing == 0 {
            return Ok(());
        }
        let (class, span) = (RaisedClass::Foreign, self.span.clone());
        let raised = Raised { class, accidental: false, message: "a check fails".into(), span };
        self.leave_if(fails, |machine| machine.jump(Jump::Raise(Rc::new(raised)), Value::nil()))
    }

    pub fn fault(&mut self, fault: Fault) -> Stopped {
        self.jump(Jump::Fault(Rc::new(fault)), Value::nil())
    }

    pub fn stuck(&mut self, reason: Reason) -> Stopped {
        self.fault(Fault::new(FailureKind::Stuck, reason, &self.span))
    }

    /// For a path that the engine's own invariants rule out. A proof shows it impossible like any other.
    pub fn unreachable(&mut self) -> Stopped {
        if self.policy.is_strict() {
            self.stuck(Reason::NoValue)
        } else {
            self.context.contradict(Justification::Search)
        }
    }

    /// An accidental error.
    pub fn raise(&mut self, class: &str, message: impl Into<Message>) -> Stopped {
        if self.is_concrete() && (class == "FrozenError" || class.starts_with("NoMatchingPattern")) {
            // Its message inspects the culprit, and all that that holds.
            self.findings.effects |= self.has_made_inspector();
        }
        let (class, span) = (RaisedClass::Named(class.into()), self.span.clone());
        self.jump(Jump::Raise(Rc::new(Raised { class, accidental: true, message: message.into(), span })), Value::nil())
    }

    /// Asks the solver whether this path can be taken at all, before something costly is done on it.
    pub fn prune(&mut self) -> Flow<()> {
        // With predicates, a path is slow to show possible.
        if self.findings.folded { Ok(()) } else { self.context.prune(self.solver) }
    }

    /// The same where it only saves work, so that asking in vain takes no more of that than running does.
    pub fn prune_now_and_then(&mut self) -> Flow<()> {
        let before = rtr_smt::work_done();
        if before < self.next_pruning || self.findings.folded {
            return Ok(());
        }
        self.context.prune_roughly(self.solver)?;
        self.next_pruning = rtr_smt::work_done() + (rtr_smt::work_done() - before);
        Ok(())
    }

    pub fn is_plainly_certain(&mut self, condition: Term) -> bool {
        let path = self.context.path();
        path.decide(condition).unwrap_or_else(|| !self.solver.may_hold_roughly(path.term() & !condition))
    }

    pub fn is_certain(&mut self, condition: Term) -> bool {
        self.context.is_certain(self.solver, condition)
    }
}
