//! Errors. One counts only if a chain of calls leads to it on which nothing rescues it and nothing was guessed.

use std::collections::{BTreeMap, VecDeque};

use rtr_ir::source::Span;

use super::Reporter;
use crate::machine::Subject;
use crate::machine::findings::Failures;
use crate::names::ContextId;
use crate::request::{Diagnostic, Step};

/// How a context was first reached.
#[derive(Clone, Copy)]
enum Arrival<'a> {
    Root,
    Call(ContextId, &'a Span),
}

impl<'a> Reporter<'_, 'a> {
    pub(super) fn diagnostics(&mut self, failures: &[Failures]) -> Vec<Diagnostic> {
        let mut all = BTreeMap::new();
        for &failure in failures {
            let (order, arrivals) = self.search(failure);
            for id in order {
                let findings = self.machine.contexts[id].trace.findings.iter().filter(|it| it.fault.failure == failure);
                for (span, message) in findings.map(|it| (it.span, it.fault.message.clone())).collect::<Vec<_>>() {
                    let key = (&span.source.file, span.start, span.end);
                    all.entry(key).or_insert_with(|| Diagnostic {
                        message,
                        place: self.places.of(span),
                        chain: self.chain(id, &arrivals),
                    });
                }
            }
        }
        all.into_values().collect()
    }

    /// Breadth first, so that each chain is a shortest one.
    fn search(&self, failure: Failures) -> (Vec<ContextId>, Vec<Option<Arrival<'a>>>) {
        let (mut order, mut arrivals) = (Vec::new(), vec![None; self.machine.contexts.len()]);
        let mut pending: VecDeque<_> = self.machine.roots.iter().map(|&root| (root, Arrival::Root)).collect();
        while let Some((id, arrival)) = pending.pop_front() {
            if arrivals[id].is_none() {
                arrivals[id] = Some(arrival);
                order.push(id);
                let edges = self.machine.contexts[id].trace.edges.iter().filter(|edge| !edge.excused.covers(failure));
                pending.extend(edges.map(|edge| (edge.callee, Arrival::Call(id, edge.span))));
            }
        }
        (order, arrivals)
    }

    fn chain(&mut self, mut id: ContextId, arrivals: &[Option<Arrival<'a>>]) -> Vec<Step> {
        let mut steps = Vec::new();
        while let (Some(Arrival::Call(caller, span)), Subject::Method(method)) =
            (arrivals[id.0 as usize], self.machine.contexts[id].subject)
        {
            let machine = &mut *self.machine;
            let label = machine.label(machine.methods[method].owner, machine.methods[method].name);
            let types: Vec<_> = machine.contexts[id].bound.clone().into_iter().map(|ty| machine.show(ty)).collect();
            steps.push(Step { call: format!("{label}({})", types.join(", ")), place: self.places.of(span) });
            id = caller;
        }
        steps
    }
}
