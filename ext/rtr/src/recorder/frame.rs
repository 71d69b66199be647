//! CRuby's trace events and control frames. None of this is public API, so `layout` tests it before it is used.

use std::ffi::c_void;

use rb_sys::{ID, VALUE, ruby_value_type};
use rtr_contracts::Visibility;

use super::object::Object;

unsafe extern "C" {
    // These are exported for debuggers and for the objspace extension.
    fn rb_iseq_path(iseq: VALUE) -> VALUE;
    fn rb_iseq_realpath(iseq: VALUE) -> VALUE;
    fn rb_iseqw_new(iseq: VALUE) -> VALUE;
    fn rb_proc_get_iseq(proc: VALUE, is_proc: *mut i32) -> VALUE;
    fn rb_objspace_reachable_objects_from(
        object: VALUE,
        visit: unsafe extern "C" fn(VALUE, *mut c_void),
        data: *mut c_void,
    );
}

pub const CALL: u32 = rb_sys::RUBY_EVENT_CALL;
pub const RETURN: u32 = rb_sys::RUBY_EVENT_RETURN;
pub const BLOCK_CALL: u32 = rb_sys::RUBY_EVENT_B_CALL;
pub const BLOCK_RETURN: u32 = rb_sys::RUBY_EVENT_B_RETURN;
pub const C_RETURN: u32 = rb_sys::RUBY_EVENT_C_RETURN;

const OUTERMOST_ENVIRONMENT: VALUE = 0x2;
const C_FRAME: VALUE = 0x80;
const LAMBDA: VALUE = 0x100;
const KIND_MASK: VALUE = 0x7fff_0001;
const C_FUNCTION: VALUE = 0x5555_0001;
/// The operand of the `throw` that a `return` compiles to, in a block or a `rescue`.
const THROW_RETURN: VALUE = 1;

/// `rb_trace_arg_t`, as far as it is read.
#[repr(C)]
pub struct Event {
    pub kind: u32,
    context: *const Context,
    frame: *const Frame,
    receiver: VALUE,
    id: ID,
    /// These two are filled in for a C method. For others they are worked out on demand.
    called_id: ID,
    class: VALUE,
    value: VALUE,
}

/// `rb_execution_context_t`: there is one for each Fiber.
#[repr(C)]
struct Context {
    stack: *const VALUE,
    stack_size: usize,
}

/// The start of `rb_control_frame_t`. A callee's frame lies just below its caller's.
#[repr(C)]
pub struct Frame {
    pc: *const VALUE,
    sp: *const VALUE,
    iseq: VALUE,
    receiver: VALUE,
    /// It points at the flags, which follow the locals, the method entry, and the block or the outer environment.
    ep: *const VALUE,
}

/// An instruction sequence.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Iseq(VALUE);

#[repr(C)]
struct IseqBody {
    kind: u32,
    size: u32,
    instructions: *const VALUE,
}

/// The block that a method was given.
#[derive(Clone, Copy, PartialEq)]
pub enum Given {
    Nothing,
    /// A Symbol, or something written in C.
    Opaque,
    Code(Iseq),
}

impl Event {
    pub fn context(&self) -> usize {
        self.context.addr()
    }

    pub fn frame(&self) -> &Frame {
        // SAFETY: every event has a frame, which outlives it.
        unsafe { &*self.frame }
    }

    pub fn receiver(&self) -> Object {
        // SAFETY: the frame holds it.
        unsafe { Object::from_raw(self.receiver) }
    }

    /// What is being returned. It is nil if the frame is being unwound.
    pub fn value(&self) -> Object {
        // SAFETY: it is a live value, or the mark for "undefined".
        unsafe { Object::from_raw(self.value) }
    }

    /// The class and the name of a C method or an attribute, as cheaply as they can be had.
    pub fn c_method(&self) -> (VALUE, ID) {
        (self.class, self.called_id)
    }

    /// The method's owner, and the Symbol that it was called by.
    pub fn method(&self) -> (Object, Object) {
        let event = (&raw const *self).cast_mut().cast();
        // SAFETY: this is the trace argument that they expect. They write only to fields that are not cached here.
        unsafe {
            let owner = rb_sys::rb_tracearg_defined_class(event);
            (Object::from_raw(owner), Object::from_raw(rb_sys::rb_tracearg_callee_id(event)))
        }
    }

    /// The frame at an address, if that is one of this Fiber's frames that are under way.
    pub fn frame_at(&self, address: usize) -> Option<&Frame> {
        // SAFETY: the context outlives the event, and its frames fill its stack from this one to the end.
        unsafe {
            let end = (*self.context).stack.add((*self.context).stack_size).addr();
            (self.frame.addr()..=end - size_of::<Frame>()).contains(&address).then(|| &*(address as *const Frame))
        }
    }
}

impl Frame {
    pub fn address(&self) -> usize {
        (&raw const *self).addr()
    }

    pub fn receiver(&self) -> VALUE {
        self.receiver
    }

    pub fn iseq(&self) -> Option<Iseq> {
        (self.iseq != 0 && !self.pc.is_null() && self.flags() & C_FRAME == 0).then_some(Iseq(self.iseq))
    }

    pub fn is_c_function(&self) -> bool {
        self.flags() & KIND_MASK == C_FUNCTION
    }

    /// In words. It is past the instruction that is running, or one word into the one that an event is about.
    pub fn offset(&self, iseq: Iseq) -> u32 {
        (self.pc.addr().wrapping_sub(iseq.body().instructions.addr()) / size_of::<VALUE>()) as u32
    }

    /// # Safety
    /// `count` must be the number of the frame's locals, and the one at `index` must be a parameter.
    pub unsafe fn local(&self, index: usize, count: usize) -> Object {
        // SAFETY: the locals end three words before `ep`.
        unsafe { Object::from_raw(*self.ep.sub(2 + count - index)) }
    }

    /// It tells this method from any other, until the next collection.
    pub fn method_key(&self) -> VALUE {
        self.environment(2)
    }

    /// For a method's frame.
    pub fn visibility(&self) -> Visibility {
        const METHOD_ENTRY: VALUE = 6;
        // SAFETY: the slot holds the method entry, or the holder of `$~`, whose second word is the method entry.
        let flags = unsafe {
            let held = self.method_key() as *const VALUE;
            if (*held >> 12) & 0xf == METHOD_ENTRY { *held } else { *(*held.add(1) as *const VALUE) }
        };
        match (flags >> 16) & 3 {
            2 => Visibility::Private,
            3 => Visibility::Protected,
            _ => Visibility::Public,
        }
    }

    /// A method made by `define_method` has a block's frame, with no room for a block of its own.
    pub fn given(&self) -> Option<Given> {
        (self.flags() & OUTERMOST_ENVIRONMENT != 0).then(|| match (self.environment(1), self.captured()) {
            (0, _) => Given::Nothing,
            (_, Some([_, _, iseq])) => Given::Code(Iseq(*iseq)),
            (handler, None) if handler & 3 == 3 => Given::Opaque,
            // SAFETY: any other handler is a Proc or a Symbol, which the frame holds.
            (handler, None) => Given::of(unsafe { Object::from_raw(handler) }),
        })
    }

    /// Of two closures with the same code, whether `block` can be running the one that this method was given.
    pub fn may_have_given(&self, block: &Frame) -> bool {
        self.captured().is_none_or(|[_, environment, _]| *environment == block.environment(1) & !3)
    }

    /// For a block that is being unwound by its own `return`: the value.
    pub fn returning(&self) -> Option<Object> {
        // SAFETY: a frame that is left has run an instruction, and `throw` leaves its value on the stack.
        unsafe {
            (*self.pc.sub(1) == THROW_RETURN && self.flags() & LAMBDA == 0).then(|| Object::from_raw(*self.sp.sub(1)))
        }
    }

    /// Whether this block is written inside that call.
    pub fn is_within(&self, method: &Frame) -> bool {
        let mut ep = self.ep;
        // SAFETY: an environment that is not the outermost links to the one around it, and keeps it alive.
        unsafe {
            while ep != method.ep && *ep & OUTERMOST_ENVIRONMENT == 0 {
                ep = (*ep.sub(1) & !3) as *const VALUE;
            }
        }
        ep == method.ep
    }

    /// Makes sure that what `returning_from_rescue` finds was left during this call.
    pub fn forget_callee(&self, frame_size: usize) {
        if let Some(callee) = self.last_callee(frame_size) {
            // SAFETY: it is unused space in the VM's stack, which the next call overwrites.
            unsafe { (*callee).iseq = 0 };
        }
    }

    /// A `rescue` has a frame but no events. When it has just left by `return`, its frame is still there to be read.
    pub fn returning_from_rescue(&self, frame_size: usize) -> Option<Object> {
        // SAFETY: the frame lies in the VM's stack. Its pointers are followed only if its code is part of this method.
        unsafe {
            let callee = &*self.last_callee(frame_size)?;
            let is_own = callee.iseq != 0 && callee.iseq != self.iseq && Iseq(self.iseq).holds(callee.iseq);
            (is_own && !callee.pc.is_null() && *callee.pc.sub(1) == THROW_RETURN)
                .then(|| Object::from_raw(*callee.sp.sub(1)))
        }
    }

    fn last_callee(&self, frame_size: usize) -> Option<*mut Frame> {
        Some(self.address() - frame_size).filter(|&address| address > self.sp.addr()).map(|address| address as _)
    }

    /// The receiver, environment and code of a literal block.
    fn captured(&self) -> Option<&[VALUE; 3]> {
        let handler = self.environment(1);
        // SAFETY: with this tag, a method's handler points into the frame of its caller.
        (self.flags() & OUTERMOST_ENVIRONMENT != 0 && handler & 3 == 1)
            .then(|| unsafe { &*((handler & !3) as *const _) })
    }

    fn flags(&self) -> VALUE {
        self.environment(0)
    }

    fn environment(&self, back: usize) -> VALUE {
        // SAFETY: every environment ends with these three words.
        unsafe { *self.ep.sub(back) }
    }
}

impl Given {
    /// From the value of a `&block` parameter.
    pub fn of(block: Object) -> Given {
        // SAFETY: the first takes any value, and the second a Proc.
        match unsafe { (rb_sys::rb_obj_is_proc(block.raw()) != 0).then(|| rb_proc_get_iseq(block.raw(), &mut 0)) } {
            None if block == Object::NIL => Given::Nothing,
            None | Some(0) => Given::Opaque,
            Some(iseq) => Given::Code(Iseq(iseq)),
        }
    }
}

impl Iseq {
    pub fn object(self) -> Object {
        // SAFETY: it came from a frame that is under way, or it is pinned.
        unsafe { Object::from_raw(self.0) }
    }

    /// The real one, if it has one.
    pub fn path(self) -> Object {
        // SAFETY: both only read the sequence, which holds what they give.
        unsafe {
            let real = Object::from_raw(rb_iseq_realpath(self.0));
            if real.is(ruby_value_type::RUBY_T_STRING) { real } else { Object::from_raw(rb_iseq_path(self.0)) }
        }
    }

    /// Its RubyVM::InstructionSequence. This allocates, so it must run under `protect`.
    pub fn wrapper(self) -> VALUE {
        // SAFETY: it is given a live sequence.
        unsafe { rb_iseqw_new(self.0) }
    }

    /// In words.
    pub fn size(self) -> u32 {
        self.body().size
    }

    fn body(&self) -> &IseqBody {
        // SAFETY: a sequence's third word points at its body.
        unsafe { &**(self.0 as *const *const IseqBody).add(2) }
    }

    fn holds(self, wanted: VALUE) -> bool {
        unsafe extern "C" fn visit(value: VALUE, search: *mut c_void) {
            // SAFETY: this is the pair below, which nothing else uses during the traversal.
            let (wanted, found) = unsafe { &mut *search.cast::<(VALUE, bool)>() };
            *found |= value == *wanted;
        }

        let mut search = (wanted, false);
        // SAFETY: we hold the GVL, outside a collection, and the callback touches only `search`.
        unsafe { rb_objspace_reachable_objects_from(self.0, visit, (&raw mut search).cast()) };
        search.1
    }
}

pub type Hook = unsafe extern "C" fn(VALUE, *const Event);

/// # Safety
/// `data` must be what the hook expects, until `remove_hook`. The collector sees it, so it must look like a Fixnum.
pub unsafe fn add_hook(hook: Hook, events: u32, data: VALUE) {
    unsafe extern "C" {
        fn rb_add_event_hook2(hook: Hook, events: u32, data: VALUE, flags: u32);
    }
    const SAFE: u32 = 1;
    const RAW_ARGUMENT: u32 = 4;
    // SAFETY: with that flag, a hook is called with its data and the event.
    unsafe { rb_add_event_hook2(hook, events, data, SAFE | RAW_ARGUMENT) }
}

pub fn remove_hook(hook: Hook, data: VALUE) {
    // SAFETY: the function is only compared, whatever its type.
    unsafe {
        rb_sys::rb_remove_event_hook_with_data(std::mem::transmute::<Hook, rb_sys::rb_event_hook_func_t>(hook), data)
    };
}
