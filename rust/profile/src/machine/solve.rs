//! The order of work: collect definitions, run the files, and then start whatever nothing has called.

use std::sync::atomic::Ordering;

use rtr_ir::code::{Body, Kind};
use rtr_ir::walk::walk;

use super::{Arguments, Code, Machine};
use crate::names::{CellId, ContextId, MethodId, Type};
use crate::program::classes::Origin;

/// A definition may depend on one in a later file, which may do the same.
const DECLARING_PASSES: usize = 2;
/// Starting methods may define others, or leave others uncalled.
const ROUNDS: usize = 4;
const BATCHES: usize = 8;
/// For each context, how much work is done between two looks at which of them are live.
const WORK_PER_LIVENESS_CHECK: u64 = 4;

impl Machine<'_> {
    pub fn solve(&mut self) {
        let request = self.program.request;
        let mut files = self.program.load_given_files();
        files.splice(..0, request.libraries.iter().filter_map(|feature| self.program.require(feature)));
        for pass in 0..=DECLARING_PASSES {
            self.is_declaring = pass < DECLARING_PASSES;
            // Something else must load it, as Rails does for an application's files.
            self.program.has_unseen_code |= std::mem::take(&mut self.lacks_ancestor) && !self.is_declaring;
            if !self.is_declaring && !request.wanted.is_empty() {
                return;
            }
            self.queue.clear();
            self.contexts.iter_mut().for_each(|context| (context.runs, context.is_stale) = (0, false));
            files.iter().for_each(|&file| self.run_file(file));
        }
        self.settle();
        for _ in 0..ROUNDS {
            if !self.start_uncalled() {
                break;
            }
            self.settle();
        }
    }

    pub(super) fn schedule(&mut self, id: ContextId) {
        if id != ContextId::NO_CONTEXT && !std::mem::replace(&mut self.contexts[id].is_stale, true) {
            self.queue.push_back(id);
        }
    }

    /// A context that nothing calls any more is parked, until something does.
    fn drain(&mut self) {
        let (mut is_live, mut next_check) = (Vec::new(), self.work);
        while let Some(id) = self.queue.pop_front() {
            if self.work >= next_check {
                (is_live, next_check) =
                    (self.live_contexts(), self.work + WORK_PER_LIVENESS_CHECK * self.contexts.len() as u64);
            }
            let context = &mut self.contexts[id];
            context.is_parked = context.is_stale && context.runs > 0 && is_live.get(id.0 as usize) == Some(&false);
            if context.is_stale && !context.is_parked && !self.is_cancelled.load(Ordering::Relaxed) {
                self.run(id);
            }
            if self.queue.is_empty() {
                is_live = self.live_contexts();
                let parked =
                    self.contexts.iter().zip(&is_live).zip(0..).filter(|((it, is_live), _)| it.is_parked && **is_live);
                self.queue
                    .extend(parked.map(|(_, id)| ContextId(id)).filter(|_| !self.is_cancelled.load(Ordering::Relaxed)));
            }
        }
    }

    /// Runs to a fixed point. A lookup that failed may succeed once a module has been mixed in, so it is retried.
    fn settle(&mut self) {
        self.drain();
        for _ in 0..ROUNDS {
            let generation = self.program.generation;
            let cells: Vec<CellId> = self.missing.values().copied().collect();
            cells.into_iter().for_each(|cell| self.wake(cell));
            self.drain();
            if generation == self.program.generation {
                break;
            }
        }
    }

    /// Methods whose name is called nowhere go first, since they may give the others real arguments.
    fn start_uncalled(&mut self) -> bool {
        let is_live = self.live_contexts();
        let mut waiting: Vec<_> = (0..self.methods.len() as u32).map(MethodId).collect();
        waiting.retain(|&id| {
            let method = &self.methods[id];
            let is_called = method.contexts.iter().any(|&context| is_live[context]);
            let is_partial = self.program.request.is_partial;
            !method.is_started && (method.is_given || !is_partial) && (!is_called || is_partial && self.is_exposed(id))
        });
        waiting.sort_by_cached_key(|&id| self.urgency(id));
        let batch = waiting.len().div_ceil(BATCHES).max(1);
        let first_new = self.contexts.len() as u32;
        let mut urgency = 0;
        for (index, &id) in waiting.iter().enumerate() {
            // Readers of what has changed run again once for a batch, and not once for each method.
            if std::mem::replace(&mut urgency, self.urgency(id)) != urgency || index % batch == 0 {
                self.drain();
            }
            let is_called_now = self.methods[id].contexts.last().is_some_and(|context| context.0 >= first_new);
            if !is_called_now || self.program.request.is_partial && self.is_exposed(id) {
                self.start(id);
            }
        }
        !waiting.is_empty()
    }

    fn urgency(&self, id: MethodId) -> u8 {
        let method = &self.methods[id];
        let name =
            if self.text(method.name) == "initialize" { self.program.names.find("new") } else { Some(method.name) };
        let has_caller = name.is_some_and(|name| self.called_names.contains(&name));
        // One that a caller could give something to waits for that caller.
        let is_ready = |body: &Body| body.parameters.required.is_empty() && (!has_caller || takes_nothing(body));
        match method.code {
            Code::Body(body) if self.is_exposed(id) && is_ready(body) => 0,
            Code::Body(_) | Code::Block(_) if !has_caller => 1,
            Code::Body(_) | Code::Block(_) => 3 - u8::from(self.is_exposed(id)),
            _ => 4,
        }
    }

    fn is_exposed(&self, id: MethodId) -> bool {
        let method = &self.methods[id];
        !self.program.classes[method.owner].methods.get(&method.name).is_some_and(|entry| entry.is_private())
    }

    fn start(&mut self, id: MethodId) {
        self.methods[id].is_started = true;
        let (owner, name) = (self.methods[id].owner, self.methods[id].name);
        let receiver = self.instance_of(owner);
        let entry = self.program.classes[owner].methods.get(&name).copied().unwrap_or_default();
        if entry.origin == Origin::Project && !entry.overloads.is_empty() && entry.source == Some(id) {
            return entry.overloads.iter().for_each(|&overload| self.start_declared(id, receiver, overload));
        }
        let recorded = if entry.origin == Origin::Recording { entry.overloads } else { &[] };
        let calls: Vec<Arguments> = recorded.iter().map(|&overload| self.example(overload, receiver, true)).collect();
        let mut all: Vec<_> = calls.iter().filter_map(|call| self.bind_method(id, call).ok()).collect();
        if let (Code::Writer(field), false) = (self.methods[id].code, self.program.request.is_partial) {
            // A writer that nothing calls is taken to be for what the variable already holds.
            let held = self.field_of(receiver, field);
            all.push(vec![self.types.join(held, Type::UNTYPED)]);
        }
        if all.is_empty() {
            all.push(self.unknown_parameters(id));
        }
        for parameters in all {
            let block = self.types.join(Type::UNTYPED, Type::NIL);
            let context = self.context(id, receiver, parameters, block);
            self.roots.push(context);
            if self.contexts[context].runs == 0 {
                self.run(context);
            }
        }
    }

    /// Contexts made from types that have grown since are left behind, with nothing calling them.
    pub fn live_contexts(&self) -> Vec<bool> {
        let mut is_live = vec![false; self.contexts.len()];
        let mut pending = self.roots.clone();
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut is_live[id], true) {
                pending.extend(self.contexts[id].trace.edges.iter().map(|edge| edge.callee));
            }
        }
        is_live
    }
}

fn takes_nothing(body: &Body) -> bool {
    let (it, mut yields) = (&body.parameters, false);
    walk(&body.code, &mut |node| yields |= matches!(node.kind, Kind::Yield(_)));
    let has_catch_all = it.rest.is_some() || it.keyword_rest.is_some() || it.block.is_some();
    it.named_count() == 0 && it.keywords.is_empty() && !has_catch_all && !yields
}
