//! The one place where a call that is not followed changes the state.

use std::rc::Rc;

use rtr_ir::assumption::Assumption;
use rtr_ir::reason::Reason;
use rtr_smt::{Sort, Term};

use super::{CallSite, Effects, Error, ErrorOrigin, LastMatch, Reads, Writes};
use crate::machine::{Flow, Jump, Machine, Raised, RaisedClass};
use crate::value::{Atom, Proc, Value};

impl Machine<'_, '_> {
    /// Goes on where the call returns. Its result is for the caller to make.
    pub fn apply(&mut self, effects: Effects, call: &CallSite) -> Flow<()> {
        // No `..` here: a new effect must not compile until it is handled.
        let Effects { reads, retains, writes, freezes, raises, calls_back, throws, sets_last_match, deterministic } =
            effects;
        let label = call.label;
        let writes = self.within_reach(writes, calls_back, &call.passed)?;
        self.permit(&writes, label)?;
        if !deterministic && self.must_be_deterministic() {
            return Err(self.stuck(Reason::ImpureCallee(label.into())));
        }
        if freezes {
            return Err(self.stuck(Reason::FreezesAnything(label.into())));
        }
        if retains || !matches!(writes, Writes::Nothing) {
            call.passed.iter().try_for_each(|value| self.hand_over(value))?;
        }
        self.prepare_for(reads, call)?;
        self.perform(writes, calls_back, label)?;
        match sets_last_match {
            LastMatch::Nobody => {}
            LastMatch::Caller => self.set_last_match(&Atom::Unset.into())?,
            LastMatch::Anyone => self.forget_matches()?,
        }
        if throws {
            self.may_throw()?;
        }
        for (position, error) in raises.into_iter().enumerate() {
            let part = if position == 0 { "raises".into() } else { format!("raises{position}") };
            self.may_raise(error, call.outcome.term(&part, Sort::Bool), label)?;
        }
        Ok(())
    }

    /// Declarations are shown on a normal exit alone, which matters if the method goes on after another kind.
    pub fn note_unsettled_raise(&mut self) {
        if self.rescuing > 0 && self.memory.has_effects() {
            self.context.list(Assumption::StateAfterRaise);
        }
    }

    /// Whether the body of a `pure:` method is running, or that of a predicate.
    pub fn must_be_deterministic(&self) -> bool {
        self.task.contract.pure && self.spec_depth == 0 && self.memory.permits.is_some()
            || self.is_summarising_predicate()
    }

    /// Lets other code reach the value.
    fn hand_over(&mut self, value: &Value) -> Flow<()> {
        let has_signature = |atom: &Atom| matches!(atom, Atom::Proc(proc) if !matches!(**proc, Proc::Input(None)));
        let unfit = value.cases().iter().filter(|case| has_signature(&case.atom)).map(|case| case.guard);
        self.leave_if(Term::any(unfit), |machine| {
            machine.stuck(Reason::UnsupportedBlock("passes a block to code that cannot be followed"))
        })?;
        self.note_stored(None, value);
        self.escape(&value.retain(|case| !matches!(case.atom, Atom::Proc(_))));
        Ok(())
    }

    fn prepare_for(&mut self, reads: Reads, call: &CallSite) -> Flow<()> {
        let exempt = match reads {
            Reads::Inputs => return Ok(()),
            Reads::AllButInvariantsOf(receiver) => Some(receiver),
            Reads::Anything => None,
        };
        if self.policy.is_strict() {
            self.watch_reachable(&call.passed);
        }
        let Some(receiver) = exempt else { return self.require_settled(call.label) };
        if self.memory.exempt.as_ref().is_some_and(|exempt| exempt.coincides(&receiver) != Term::TRUE) {
            self.require_exempt_settled(call.label)?;
        }
        let outer = self.memory.exempt.replace(receiver);
        let flow = self.require_settled(call.label);
        self.memory.exempt = outer;
        flow
    }

    fn may_raise(&mut self, Error { class, origin }: Error, raises: Term, label: &str) -> Flow<()> {
        let accidental = origin == ErrorOrigin::Accidental;
        let message = match &class {
            RaisedClass::Named(_) => format!("as {label} may"),
            RaisedClass::Known(class) | RaisedClass::Below(class) => {
                format!("{} (as {label} says that it may)", self.program.class(*class).name)
            }
            RaisedClass::Overflow | RaisedClass::Unknown | RaisedClass::Foreign => format!("{label} may raise"),
        };
        self.findings.approximate |= accidental && self.task.contract.raises.is_none();
        self.note_unsettled_raise();
        let raised = Raised { class, accidental, message: message.into(), span: self.span.clone() };
        self.leave_if(raises, |machine| machine.jump(Jump::Raise(Rc::new(raised)), Value::nil()))
    }
}
