//! Which of the subject's own calls the work and the faults fall under. Only the help of a verdict depends on it.

use std::rc::Rc;

use rtr_ir::source::Span;
use rtr_ir::world::{ClassId, Definition, Method};

use super::{Flow, Jump, Machine};
use crate::state::Home;
use crate::value::{Atom, Value};

/// A call in the subject's own code, and what became of it in all the runs so far.
pub struct Call {
    pub method: Rc<Method>,
    pub span: Span,
    /// In the meter's units. The terms that a call makes are also what the solver has to get through.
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
    /// The work of the subject's bodies, with that of their calls.
    pub work: u64,
    /// The meter as the running body began, and as its running call did.
    body: Option<u64>,
    call: Option<(usize, u64)>,
}

impl Attribution {
    pub fn begin_body(&mut self) {
        self.body = Some(rtr_smt::work_done());
    }

    /// Charges whatever is running.
    pub fn end_body(&mut self) {
        self.end_call();
        self.work += self.body.take().map_or(0, work_since);
    }

    fn begin_call(&mut self, method: &Rc<Method>, span: &Span) -> usize {
        let is_it =
            |call: &Call| call.span.is(span) && call.method.owner == method.owner && call.method.name == method.name;
        let at = self.calls.iter().position(is_it).unwrap_or_else(|| {
            let (method, span) = (method.clone(), span.clone());
            self.calls.push(Call { method, span, work: 0, results: Vec::new(), faults: Vec::new(), repeats: false });
            self.calls.len() - 1
        });
        self.call = Some((at, rtr_smt::work_done()));
        at
    }

    fn end_call(&mut self) {
        if let Some((at, started)) = self.call.take() {
            self.calls[at].work += work_since(started);
        }
    }
}

impl Machine<'_, '_> {
    /// Makes a call, and keeps its account if it is the subject's own call of a method that could be trusted.
    pub(super) fn attributing(&mut self, method: &Rc<Method>, call: impl FnOnce(&mut Self) -> Flow) -> Flow {
        let Attribution { body, call: running, .. } = self.learned.attribution;
        let is_own = body.is_some() && running.is_none() && self.calls.len() == 1 && self.spec_depth == 0;
        if !is_own || !matches!(method.definition, Definition::Source { .. } | Definition::Opaque { .. }) {
            return call(self);
        }
        let at = self.learned.attribution.begin_call(method, &self.span);
        let (exits, doubts, summaries) =
            (self.context.exits().len(), self.findings.doubts.len(), self.findings.summaries);
        let flow = call(self);
        self.learned.attribution.end_call();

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

fn work_since(started: u64) -> u64 {
    rtr_smt::work_done().saturating_sub(started)
}
