//! Which of the subject's own calls the work and the faults fall under. Only the help of a verdict depends on it.

use rtr_smt::work_done;
use std::rc::Rc;

use rtr_ir::reason::Reason;
use rtr_ir::source::Span;
use rtr_ir::world::{ClassId, Definition, Method};

use super::{Flow, Jump, Machine};
use crate::state::Home;
use crate::value::{Atom, Value};

/// A call in the subject's own code, and what became of it in all the runs so far.
pub struct Call {
    pub method: Rc<Method>,
    pub span: Span,
    /// Spent in following it. A call that is slow to follow also makes the most for the solver to get through.
    pub work: u64,
    /// The classes of what it was seen to return. `None` stands for one that is not known.
    pub results: Vec<Option<ClassId>>,
    /// Where something went wrong or was not known under it.
    pub faults: Vec<Span>,
    /// A loop or a recursion under it was summarised.
    pub repeats: bool,
}

/// It outlives each run, since one that is too large is left by unwinding.
#[derive(Default)]
pub struct Attribution {
    pub calls: Vec<Call>,
    /// Each place where the subject's own code calls anything, with the work that went there and not into its block.
    pub steps: Vec<(Span, u64)>,
    /// The work of the subject's bodies, with that of their calls.
    pub work: u64,
    /// What is running, and when it was last charged. The work is `None` outside a body.
    call: Option<usize>,
    step: Option<usize>,
    charged: Option<u64>,
}

impl Attribution {
    pub fn begin_body(&mut self) {
        self.charged = Some(work_done());
    }

    pub fn end_body(&mut self) {
        self.charge();
        (self.call, self.step, self.charged) = (None, None, None);
    }

    fn charge(&mut self) {
        let Some(charged) = &mut self.charged else { return };
        let now = work_done();
        let spent = now - std::mem::replace(charged, now);
        self.work += spent;
        self.call.inspect(|at| self.calls[*at].work += spent);
        self.step.inspect(|at| self.steps[*at].1 += spent);
    }

    fn call_at(&mut self, method: &Rc<Method>, span: &Span) -> usize {
        let is_it =
            |call: &Call| call.span.is(span) && call.method.owner == method.owner && call.method.name == method.name;
        self.calls.iter().position(is_it).unwrap_or_else(|| {
            let (method, span, work) = (method.clone(), span.clone(), 0);
            self.calls.push(Call { method, span, work, results: Vec::new(), faults: Vec::new(), repeats: false });
            self.calls.len() - 1
        })
    }

    fn step_at(&mut self, span: &Span) -> usize {
        self.steps.iter().position(|(known, _)| known.is(span)).unwrap_or_else(|| {
            self.steps.push((span.clone(), 0));
            self.steps.len() - 1
        })
    }
}

impl Machine<'_, '_> {
    /// Makes a call, and keeps its account if it is the subject's own call of a method that could be trusted.
    pub(super) fn attributing(&mut self, method: &Rc<Method>, call: impl FnOnce(&mut Self) -> Flow) -> Flow {
        if !self.is_in_own_code() {
            return call(self);
        }
        if matches!(method.definition, Definition::Builtin { .. }) {
            let (span, flow) = (self.span.clone(), call(self));
            self.note_missing_model(method, &span);
            return flow;
        }
        if !matches!(method.definition, Definition::Source { .. } | Definition::Opaque { .. }) {
            return call(self);
        }
        let at = self.learned.attribution.call_at(method, &self.span);
        self.learned.attribution.charge();
        self.learned.attribution.call = Some(at);
        let (exits, doubts, summaries) =
            (self.context.exits().len(), self.findings.doubts.len(), self.findings.summaries);
        let flow = call(self);
        self.learned.attribution.charge();
        self.learned.attribution.call = None;

        let results = flow.as_ref().map(|result| self.classes_in(result)).unwrap_or_default();
        let exits = self.context.exits().iter().skip(exits).filter_map(|exit| match &exit.jump {
            Jump::Fault(fault) => Some(&fault.span),
            Jump::Raise(raised) => Some(&raised.span),
            Jump::To(_) | Jump::Retry => None,
        });
        let call = &mut self.learned.attribution.calls[at];
        call.repeats |= self.findings.summaries > summaries;
        for span in exits.chain(self.findings.doubts.iter().skip(doubts).map(|doubt| &doubt.span)) {
            if !call.faults.iter().any(|known| known.is(span)) {
                call.faults.push(span.clone());
            }
        }
        for class in results {
            if !call.results.contains(&class) {
                call.results.push(class);
            }
        }
        flow
    }

    /// Runs the call that is written at `span`, whatever it turns out to reach.
    pub(super) fn attributing_step(&mut self, span: &Span, step: impl FnOnce(&mut Self) -> Flow) -> Flow {
        if self.frame.home.prelude || !self.is_in_own_code() {
            return step(self);
        }
        let attribution = &mut self.learned.attribution;
        attribution.charge();
        let at = attribution.step_at(span);
        let outer = attribution.step.replace(at);
        let flow = step(self);
        self.learned.attribution.charge();
        self.learned.attribution.step = outer;
        flow
    }

    fn is_in_own_code(&self) -> bool {
        let Attribution { charged, call, .. } = self.learned.attribution;
        charged.is_some() && call.is_none() && self.calls.len() == 1 && self.spec_depth == 0
    }

    /// One of Ruby's own methods is worth trusting only if it has no model at all.
    fn note_missing_model(&mut self, method: &Rc<Method>, span: &Span) {
        let Some(Jump::Fault(fault)) = self.context.exits().last().map(|exit| &exit.jump) else { return };
        let is_its = match (&fault.reason, &method.definition) {
            (Reason::NoModel(missing), Definition::Builtin { key, .. }) => **missing == **key,
            (reason, _) => matches!(reason, Reason::NativeCall(..)),
        };
        if is_its && fault.span.is(span) {
            let at = self.learned.attribution.call_at(method, span);
            self.learned.attribution.calls[at].faults = vec![span.clone()];
        }
    }

    /// Notes a body that is run as a round of a summarised loop. If it is the subject's, it can take an invariant.
    pub(super) fn note_round(&mut self, home: &Home) {
        if !self.rounds().is_empty() && self.spec_depth == 0 && !home.prelude {
            let subject = &self.task.subject.method;
            let is_subject = |method: &Rc<Method>| method.owner == subject.owner && method.name == subject.name;
            self.findings.has_own_loop |= home.method.as_ref().is_some_and(is_subject);
        }
    }

    /// Unlike a dispatch, this is nothing that a proof depends on.
    fn classes_in(&self, value: &Value) -> Vec<Option<ClassId>> {
        let core = self.program.core;
        let class = |atom: &Atom| match atom {
            Atom::Nil => Some(core.nil),
            Atom::Bool(_) => Some(core.true_class),
            Atom::Int(_) => Some(core.integer),
            Atom::Float(_) => Some(core.float),
            Atom::Rational(_) => Some(core.rational),
            Atom::Symbol(_) => Some(core.symbol),
            Atom::Object(object) => Some(object.class),
            _ => None,
        };
        value.cases().iter().map(|case| class(&case.atom)).collect()
    }
}
