//! Turns the VM's events into signatures. It runs no Ruby code and makes no Ruby object, so nothing can interrupt it.

use std::rc::Rc;

use magnus::Error;
use rtr_contracts::{ParameterKind, Recording, Selection};

use super::arguments::{Caller, Presence, Presences, Reader};
use super::classes::ClassTable;
use super::code::Code;
use super::frame::{self, Event, Frame, Given};
use super::layout::Layout;
use super::log::{Argument, ListId, Log, Run, Signature};
use super::object::Object;
use super::roots::Roots;
use super::stack::{OpenCall, OpenRun, Stacks};
use super::targets::{Need, Target, TargetId, Targets};
use super::types::{TypeId, TypeTable};

/// A block is credited to the calls that were given it, among so many of the innermost.
const BLOCK_REACH: usize = 24;
const MAX_YIELDED: usize = 8;
/// A method's fields are read on so many of its first returns, on each new signature, and then now and again.
const EAGER_RETURNS: u32 = 128;
const FIELD_INTERVAL: u32 = 61;

pub struct Tracer {
    pub targets: Targets,
    pub log: Log,
    roots: Rc<Roots>,
    layout: Layout,
    reader: Reader,
    types: TypeTable,
    stacks: Stacks,
    scratch: Vec<Argument>,
}

impl Tracer {
    pub fn new(roots: Rc<Roots>, layout: Layout, selection: Selection, log: Log) -> Tracer {
        Tracer {
            targets: Targets::new(selection),
            log,
            types: TypeTable::new(ClassTable::new(roots.clone())),
            roots,
            layout,
            reader: Reader::new(layout),
            stacks: Stacks::default(),
            scratch: Vec::new(),
        }
    }

    /// If it needs something, it has changed nothing.
    #[inline]
    pub fn handle(&mut self, event: &Event) -> Result<(), Need> {
        if self.roots.take_collection() {
            self.forget_addresses();
        }
        self.stacks.switch_to(event.context());
        match event.kind {
            frame::CALL => self.enter(event)?,
            frame::BLOCK_CALL => self.enter_block(event)?,
            frame::RETURN => self.leave(event),
            frame::BLOCK_RETURN => self.leave_block(event),
            _ => self.leave_attribute(event)?,
        }
        Ok(())
    }

    pub fn recording(&mut self) -> Result<Recording, Error> {
        self.log.recording(&mut self.types, &self.targets.selection)
    }

    #[cold]
    #[inline(never)]
    fn forget_addresses(&mut self) {
        self.types.forget_addresses();
        self.targets.forget_addresses();
    }

    fn enter(&mut self, event: &Event) -> Result<(), Need> {
        let frame = event.frame();
        let called = self.targets.called(&mut self.types.classes, &mut self.log, event)?;
        let Some((id, iseq)) = called.zip(frame.iseq()) else { return Ok(()) };
        self.scratch.clear();
        if self.targets.get(id).has_defaults {
            self.read_optional_arguments(event, id)?;
        }
        let Target { code, has_defaults, last, .. } = self.targets.get(id);
        if !has_defaults {
            for slot in &code.slots {
                let ty = slot.local.map_or(TypeId::UNKNOWN, |local| self.types.of(code.get(frame, local)));
                self.scratch.push(Argument::passed(ty));
            }
        }
        if code.returns_by_throw {
            frame.forget_callee(self.layout.frame_size);
        }
        let given = frame.given().or_else(|| code.block.map(|local| Given::of(code.get(frame, local))));
        let given = given.unwrap_or(Given::Nothing);
        let runs = if given == Given::Nothing { Vec::new() } else { self.stacks.spare.pop().unwrap_or_default() };
        let as_before = last.get().map(|it| it.arguments).filter(|&list| self.log.is_list(list, &self.scratch));
        let arguments = as_before.unwrap_or_else(|| self.log.list(&self.scratch));
        self.stacks.current.drop_below(frame.address() + 1);
        let call = OpenCall { frame: frame.address(), iseq, target: id, arguments, given, runs, returning: None };
        self.stacks.current.calls.push(call);
        Ok(())
    }

    /// Fills `scratch`, for a method that may have been given fewer arguments than it has parameters.
    #[inline(never)]
    fn read_optional_arguments(&mut self, event: &Event, id: TargetId) -> Result<(), Need> {
        let (frame, Target { code, callee, .. }) = (event.frame(), self.targets.get(id));
        let caller = self.caller(event)?;
        let passed = caller.as_ref().and_then(|caller| self.reader.to_method(caller, *callee, code));
        let mut presences = Presences::new(code, frame, passed.unwrap_or_default());
        for slot in &code.slots {
            let value = slot.local.map(|local| code.get(frame, local));
            let presence = value.map_or(Presence::Passed, |value| presences.next(slot, value));
            let ty = value.filter(|_| presence != Presence::Omitted).map(|value| self.types.of(value));
            self.scratch.push(Argument::new(ty.unwrap_or(TypeId::UNKNOWN), presence));
        }
        Ok(())
    }

    fn leave(&mut self, event: &Event) {
        let frame = event.frame();
        self.stacks.current.drop_below(frame.address());
        let is_this = |call: &mut OpenCall| call.frame == frame.address() && Some(call.iseq) == frame.iseq();
        let Some(call) = self.stacks.current.calls.pop_if(is_this) else { return };
        let (id, target) = (call.target, self.targets.get(call.target));

        // A frame that is unwound reports nil, be it by an exception or by a `return` from a block or a `rescue`.
        let result = if event.value() != Object::NIL || target.code.is_exit(frame.offset(call.iseq)) {
            Some(self.types.of(event.value()))
        } else {
            let rescued = target.code.returns_by_throw.then(|| frame.returning_from_rescue(self.layout.frame_size));
            rescued.flatten().map(|value| self.types.of(value)).or(call.returning)
        };
        let is_new = match (target.method, call.given) {
            (Some(method), Given::Nothing) => {
                let signature = Signature { method, arguments: call.arguments, block: None, result };
                target.last.replace(Some(signature)) != Some(signature) && self.log.add(&self.types, signature)
            }
            (None, Given::Nothing) => false,
            _ => self.add_with_block(call, result),
        };
        if result.is_some() {
            let count = &self.targets.get(id).returns;
            let returns = count.replace(count.get().wrapping_add(1));
            if is_new || returns < EAGER_RETURNS || returns.is_multiple_of(FIELD_INTERVAL) {
                self.read_fields(event.receiver(), id);
            }
        }
        self.log.flush(&mut self.types);
    }

    /// Adds a signature for each distinct run of the call's block, and says whether any is new.
    #[inline(never)]
    fn add_with_block(&mut self, mut call: OpenCall, result: Option<TypeId>) -> bool {
        if call.given == Given::Opaque {
            call.runs.push(Run { arguments: self.log.list(&[]), is_exact: false, result: Some(TypeId::UNKNOWN) });
        }
        let mut is_new = false;
        if let Some(method) = self.targets.get(call.target).method {
            let never_run = call.runs.is_empty().then_some(None);
            for run in call.runs.iter().copied().map(Some).chain(never_run) {
                let signature = Signature { method, arguments: call.arguments, block: Some(run), result };
                is_new |= self.log.add(&self.types, signature);
            }
        }
        call.runs.clear();
        self.stacks.spare.push(call.runs);
        is_new
    }

    #[inline(never)]
    fn read_fields(&mut self, receiver: Object, id: TargetId) {
        for &(name, field) in &self.targets.get(id).fields {
            let ty = self.types.of(receiver.field(name));
            self.log.add_field(&self.types, field, ty);
        }
    }

    fn enter_block(&mut self, event: &Event) -> Result<(), Need> {
        let frame = event.frame();
        let Some(iseq) = frame.iseq().filter(|_| !self.stacks.current.calls.is_empty()) else { return Ok(()) };
        self.stacks.current.drop_below(frame.address());
        let depth = self.stacks.current.calls.len();
        let mut yielded = None;
        for index in depth.saturating_sub(BLOCK_REACH)..depth {
            let call = &self.stacks.current.calls[index];
            if call.given != Given::Code(iseq) || !frame_of(event, call).is_some_and(|it| it.may_have_given(frame)) {
                continue;
            }
            if yielded.is_none() {
                yielded = self.yielded(event)?;
            }
            let run =
                |(arguments, is_exact)| OpenRun { frame: frame.address(), iseq, call: index, arguments, is_exact };
            self.stacks.current.runs.extend(yielded.map(run));
        }
        Ok(())
    }

    /// What a block's parameters hold, fitted to the number of values that were yielded if that is known.
    fn yielded(&mut self, event: &Event) -> Result<Option<(ListId, bool)>, Need> {
        let frame = event.frame();
        let Some(iseq) = frame.iseq() else { return Ok(None) };
        let Some(code) = self.targets.code(iseq)? else { return Ok(None) };
        let count = self.caller(event)?.and_then(|caller| self.reader.to_block(&caller));
        let (mut received, mut length) = ([TypeId::UNKNOWN; MAX_YIELDED], 0);
        for_each_positional(code, frame, |value| {
            received.get_mut(length).map(|slot| *slot = self.types.of(value)).inspect(|()| length += 1);
        });
        let takes_apart = code.slots.iter().filter(|slot| slot.parameter.0 <= ParameterKind::Rest).count() > 1;
        if count == Some(1) && takes_apart {
            // It was an Array, unless the others are nil, when it may have been the first value itself.
            let is_padded = received[..length].iter().skip(1).all(|&ty| self.types.get(ty).is("NilClass"));
            received[0] = if is_padded { TypeId::UNKNOWN } else { self.types.array_of(&received[..length]) };
        }
        let exact = count.filter(|&count| count <= MAX_YIELDED);
        self.scratch.clear();
        self.scratch.extend(received[..exact.unwrap_or(length)].iter().map(|&ty| Argument::passed(ty)));
        Ok(Some((self.log.list(&self.scratch), exact.is_some())))
    }

    fn leave_block(&mut self, event: &Event) {
        let frame = event.frame();
        let stack = &mut self.stacks.current;
        stack.drop_below(frame.address());
        while let Some(run) = stack.runs.pop_if(|run| run.frame == frame.address()) {
            // A `break` reports its value too, but that is not the block's result.
            let code = self.targets.code(run.iseq).ok().flatten().filter(|_| frame.iseq() == Some(run.iseq));
            let Some((code, call)) = code.zip(stack.calls.get_mut(run.call)) else { continue };
            let result = code.is_exit(frame.offset(run.iseq)).then(|| self.types.of(event.value()));
            let run = Run { arguments: run.arguments, is_exact: run.is_exact, result };
            if !call.runs.contains(&run) {
                call.runs.push(run);
            }
        }
        if let Some(value) = (event.value() == Object::NIL).then(|| frame.returning()).flatten() {
            let is_left = |call: &&mut OpenCall| {
                self.targets.get(call.target).code.returns_by_throw
                    && frame_of(event, call).is_some_and(|method| frame.is_within(method))
            };
            if let Some(call) = stack.calls.iter_mut().rev().find(is_left) {
                call.returning = Some(self.types.of(value));
            }
        }
    }

    #[inline(never)]
    fn leave_attribute(&mut self, event: &Event) -> Result<(), Need> {
        let Some(attribute) = self.targets.attribute(&mut self.types.classes, event)? else { return Ok(()) };
        let ty = self.types.of(event.value());
        let arguments = self.log.list(Some(Argument::passed(ty)).filter(|_| attribute.is_writer).as_slice());
        if self.log.add(&self.types, Signature { method: attribute.method, arguments, block: None, result: Some(ty) }) {
            self.log.add_field(&self.types, attribute.field, ty);
        }
        self.log.flush(&mut self.types);
        Ok(())
    }

    fn caller(&self, event: &Event) -> Result<Option<Caller>, Need> {
        let Some((frame, iseq, is_indirect)) = self.reader.calling_frame(event) else { return Ok(None) };
        Ok(self.targets.code(iseq)?.map(|code| Caller { code: code.clone(), offset: frame.offset(iseq), is_indirect }))
    }
}

fn frame_of<'a>(event: &'a Event, call: &OpenCall) -> Option<&'a Frame> {
    event.frame_at(call.frame).filter(|frame| frame.iseq() == Some(call.iseq))
}

fn for_each_positional(code: &Code, frame: &Frame, mut visit: impl FnMut(Object)) {
    for (kind, local) in code.slots.iter().filter_map(|slot| Some((slot.parameter.0, slot.local?))) {
        let value = code.get(frame, local);
        match kind {
            ParameterKind::Required | ParameterKind::Optional => visit(value),
            ParameterKind::Rest => value.elements().into_iter().flatten().take(MAX_YIELDED).for_each(|it| visit(*it)),
            _ => {}
        }
    }
}
