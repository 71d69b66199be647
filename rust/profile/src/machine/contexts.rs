//! Entering a method of the program: one context for each combination of classes, up to a limit.

use rtr_ir::code::Body;
use rtr_ir::source::Span;
use rtr_syntax::rbs;

use super::blocks::Block;
use super::findings::{Edge, Failures, Outcome, Trace};
use super::{Arguments, Code, FUEL, Frame, Machine};
use crate::names::{CellId, ClassId, ContextId, FileId, MethodId, Type, push};
use crate::program::Scoped;
use crate::types::Atom;

/// How many contexts one call may be split into.
const MAX_SPLIT: usize = 12;
/// The same limit for a method that has so many contexts that further ones are shared.
const MAX_CROWDED_SPLIT: usize = 2;
/// Entering a context costs about as much as evaluating this many nodes.
const CALL_COST: u32 = 4;
/// Past this many contexts, a method has one more for each class of receiver, which takes all further arguments.
const MAX_SEPARATE: usize = 32;
/// Past this many, all further instances share one.
const MAX_RECEIVERS: usize = 56;
const MAX_CLASS_RECEIVERS: usize = 200;
/// Deeper calls wait in the queue.
const MAX_DEPTH: usize = 120;
/// For this many runs a result replaces the last, which came from less knowledge. Then results are joined, to converge.
const REVISABLE_RUNS: u32 = 8;
/// After this much work in all, precision is traded for time: fewer contexts, each with fewer runs.
const COARSEN_AFTER: u64 = 16_000_000;
const COARSE_SEPARATE: usize = 6;
const MIN_RUNS: u32 = 4;
const MAX_RUNS: u32 = 40;
/// A context that has evaluated this many nodes in all is not run again.
const MAX_WORK: u32 = 60_000;

impl ContextId {
    /// The current context between runs.
    pub const NO_CONTEXT: ContextId = ContextId(u32::MAX);
}

#[derive(Clone, Copy)]
pub enum Subject {
    File(FileId),
    Method(MethodId),
}

pub struct Context<'a> {
    pub subject: Subject,
    pub receiver: Type,
    /// In the order of the parameter list.
    pub parameters: Vec<Type>,
    /// The same, with defaults filled in.
    pub bound: Vec<Type>,
    pub block: Type,
    /// What it passed to its block, and what came back.
    pub yielded: Option<(Vec<Type>, Type)>,
    pub declared: Option<Scoped<'a, rbs::MethodType>>,
    pub result: CellId,
    pub never_returns: bool,
    /// It stands for many calls, whose arguments are pooled.
    pub is_shared: bool,
    pub trace: Trace<'a>,
    /// The top level of a file calls it.
    pub(super) is_called_from_file: bool,
    pub(super) is_stale: bool,
    pub(super) is_parked: bool,
    pub(super) runs: u32,
    is_running: bool,
    work: u32,
}

impl<'a> Machine<'a> {
    pub(super) fn run_file(&mut self, file: FileId) {
        let id = self.memo.files.get(&file).copied().unwrap_or_else(|| {
            let main = self.types.one(Atom::of(ClassId::OBJECT));
            let id = self.new_context(Subject::File(file), main, Vec::new(), Type::NIL);
            self.memo.files.insert(file, id);
            self.roots.push(id);
            id
        });
        if self.contexts[id].runs == 0 {
            self.run(id);
        }
    }

    pub(super) fn enter(&mut self, span: &'a Span, method: MethodId, receiver: Atom, given: &Arguments) -> Outcome {
        if self.is_declaring {
            return Ok(Type::EMPTY);
        }
        let parameters = self.bind_method(method, given)?;
        let receiver = self.types.one(receiver);
        let block = self.pass(given.block);
        let is_loose = parameters.iter().any(|&ty| self.is_loose_union(ty));
        let is_crowded = self.is_crowded(method);
        let (combinations, unions) = self.split(&parameters, if is_crowded { MAX_CROWDED_SPLIT } else { MAX_SPLIT });
        self.frame.fuel = self.frame.fuel.saturating_sub(CALL_COST * combinations.len() as u32);
        // Classes that come from two unions may never meet.
        let is_guess = is_loose || unions > 1 || given.splat.is_some();
        let excused = if is_guess { Failures::ALL } else { self.frame.excused };
        let (mut result, mut never_returns) = (Type::EMPTY, true);
        for parameters in combinations {
            let callee = self.context(method, receiver, parameters, block);
            let context = &mut self.contexts[callee];
            context.is_called_from_file |= self.frame.method.is_none();
            if context.runs == 0 || context.is_stale && matches!(given.block, Block::Literal(_)) {
                self.run(callee);
            }
            let value = self.read(self.contexts[callee].result);
            result = self.types.join(result, value);
            let context = &self.contexts[callee];
            never_returns &= context.never_returns;
            let excused = if context.is_shared { Failures::ALL } else { excused };
            if context.is_shared {
                result = self.types.loosen(result);
            }
            self.frame.trace.edges.push(Edge { span, callee, excused });
        }
        if self.body_of(method).is_some() {
            self.forget_fields();
        }
        self.frame.state.is_dead |= never_returns;
        Ok(if is_guess { self.types.loosen_union(result) } else { result })
    }

    fn is_crowded(&self, method: MethodId) -> bool {
        self.methods[method].contexts.len() >= if self.work < COARSEN_AFTER { MAX_SEPARATE } else { COARSE_SEPARATE }
    }

    fn is_loose_union(&self, ty: Type) -> bool {
        let atoms = self.types.atoms(ty);
        self.types.has(ty, Atom::Loose) && (atoms.len() > 1 || atoms == [Atom::Nil])
    }

    /// Gives the combinations, and how many parameters were taken apart.
    fn split(&mut self, parameters: &[Type], limit: usize) -> (Vec<Vec<Type>>, usize) {
        let (mut combinations, mut unions) = (vec![Vec::new()], 0);
        for &ty in parameters {
            let mut choices = self.choices(ty);
            if choices.len() * combinations.len() > limit {
                choices = vec![self.types.loosen(ty)];
            }
            unions += usize::from(choices.len() > 1);
            let extend = |start: &Vec<Type>| choices.iter().map(|&ty| [start, &[ty][..]].concat()).collect::<Vec<_>>();
            combinations = combinations.iter().flat_map(extend).collect();
        }
        (combinations, unions)
    }

    fn choices(&mut self, ty: Type) -> Vec<Type> {
        if self.types.is_blank(ty) || self.types.has(ty, Atom::Untyped) {
            return vec![self.types.tighten(ty)];
        }
        let is_bool = self.types.has(ty, Atom::True) && self.types.has(ty, Atom::False);
        let atoms = self.types.atoms(ty).iter().filter(|atom| !is_bool || !matches!(atom, Atom::True | Atom::False));
        atoms.map(|&atom| self.types.one(atom)).chain(is_bool.then_some(Type::BOOL)).collect()
    }

    pub(super) fn context(
        &mut self,
        method: MethodId,
        receiver: Type,
        parameters: Vec<Type>,
        block: Type,
    ) -> ContextId {
        let key = (method, [&parameters[..], &[receiver, block]].concat());
        if let Some(&id) = self.memo.contexts.get(&key) {
            return id;
        }
        if self.is_crowded(method) {
            return self.shared_context(method, receiver, &parameters, block);
        }
        let id = self.new_context(Subject::Method(method), receiver, parameters, block);
        self.memo.contexts.insert(key, id);
        id
    }

    fn shared_context(&mut self, method: MethodId, mut receiver: Type, parameters: &[Type], block: Type) -> ContextId {
        let limit = match self.types.only(receiver) {
            Some(Atom::Class(_)) => MAX_CLASS_RECEIVERS,
            _ => MAX_RECEIVERS,
        };
        if self.methods[method].contexts.len() >= limit && !self.memo.contexts.contains_key(&(method, vec![receiver])) {
            receiver = self.instance_of(self.methods[method].owner);
        }
        let id = self.memo.contexts.get(&(method, vec![receiver])).copied().unwrap_or_else(|| {
            let any_block = self.types.join(Type::UNTYPED, Type::NIL);
            let id =
                self.new_context(Subject::Method(method), receiver, vec![Type::LOOSE; parameters.len()], any_block);
            self.contexts[id].is_shared = true;
            self.memo.contexts.insert((method, vec![receiver]), id);
            id
        });
        self.escape(block);
        let pairs = self.contexts[id].parameters.iter().zip(parameters);
        let pooled: Vec<_> = pairs.map(|(&old, &new)| self.types.join(old, new)).collect();
        if pooled != self.contexts[id].parameters {
            self.contexts[id].parameters = pooled;
            self.schedule(id);
        }
        id
    }

    pub(super) fn new_context(
        &mut self,
        subject: Subject,
        receiver: Type,
        parameters: Vec<Type>,
        block: Type,
    ) -> ContextId {
        let context = Context {
            subject,
            receiver,
            bound: parameters.clone(),
            parameters,
            block,
            yielded: None,
            declared: None,
            result: self.new_cell(),
            never_returns: false,
            is_shared: false,
            trace: Trace::default(),
            is_called_from_file: false,
            is_stale: false,
            is_parked: false,
            runs: 0,
            is_running: false,
            work: 0,
        };
        let id = ContextId(push(&mut self.contexts, context));
        if let Subject::Method(method) = subject {
            self.methods[method].contexts.push(id);
        }
        id
    }

    pub(super) fn run(&mut self, id: ContextId) {
        let context = &mut self.contexts[id];
        if context.is_running || self.depth >= MAX_DEPTH {
            return self.schedule(id);
        }
        if context.runs >= MAX_RUNS
            || (context.work >= MAX_WORK || self.work >= COARSEN_AFTER) && context.runs >= MIN_RUNS
        {
            let result = context.result;
            // What it last found came from types that have grown since.
            context.trace.findings.clear();
            context.trace.edges.iter_mut().for_each(|edge| edge.excused = Failures::ALL);
            let unsure = if self.program.request.is_partial { Type::UNTYPED } else { Type::LOOSE };
            self.write(result, unsure);
            return;
        }
        (context.is_running, context.is_stale, context.yielded) = (true, false, None);
        context.runs += 1;
        let frame = Frame::new(id, context.receiver, self.program.top);
        let caller = std::mem::replace(&mut self.frame, frame);
        self.depth += 1;
        let value = match self.contexts[id].subject {
            Subject::File(file) => self.eval(&self.program.files.bodies[file].code),
            Subject::Method(method) => self.run_method(id, method),
        };
        self.depth -= 1;
        let mut frame = std::mem::replace(&mut self.frame, caller);
        if frame.fuel == 0 {
            frame.trace.findings.clear();
        }
        let context = &mut self.contexts[id];
        (context.is_running, context.trace) = (false, frame.trace);
        self.work += u64::from(FUEL - frame.fuel + CALL_COST);
        context.work += if self.is_declaring { 0 } else { FUEL - frame.fuel };
        let (result, is_revisable) = (context.result, context.runs <= REVISABLE_RUNS);
        let never_returns = frame.state.is_dead && (is_revisable || context.never_returns);
        if std::mem::replace(&mut context.never_returns, never_returns) != never_returns {
            self.wake(result);
        }
        let value = if is_revisable { value } else { self.types.join(self.peek(result), value) };
        self.replace(result, value);
    }

    fn run_method(&mut self, id: ContextId, method: MethodId) -> Type {
        let parameters = self.contexts[id].parameters.clone();
        let scope = self.methods[method].scope;
        (self.frame.method, self.frame.block) = (Some(method), self.contexts[id].block);
        (self.frame.lexical.scope, self.frame.lexical.definee) = (scope, Some(scope.class));
        match self.methods[method].code {
            Code::Body(body) => self.run_body(id, body, &parameters),
            Code::Block(body) => {
                (self.frame.level, self.frame.state) = self.methods[method].captured.clone();
                self.run_body(id, body, &parameters)
            }
            Code::Reader(field) => self.field(field),
            Code::Writer(field) => self.set_field(field, parameters[0]),
            Code::Members(fields) => {
                for (&field, &given) in fields.iter().zip(&parameters) {
                    let value = self.types.without(given, Atom::Absent);
                    let value = if value == given { value } else { self.types.join(value, Type::NIL) };
                    self.set_field(field, value);
                }
                Type::NIL
            }
            Code::Delegate(_) | Code::Unknown => Type::UNTYPED,
        }
    }

    fn run_body(&mut self, id: ContextId, body: &'a Body, parameters: &[Type]) -> Type {
        self.contexts[id].bound = self.assign_parameters(&body.parameters, parameters, self.frame.block);
        let value = self.eval(&body.code);
        let exits = [&mut self.frame.returned, &mut self.frame.continued, &mut self.frame.broken].map(std::mem::take);
        let value = exits.into_iter().fold(value, |value, exit| self.arrive(value, exit));
        if let Some(declared) = self.contexts[id].declared {
            self.check_result(body, declared, value);
        }
        value
    }
}
