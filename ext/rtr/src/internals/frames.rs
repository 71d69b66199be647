//! The frames on the current Fiber's stack, and the places in a method's instructions that they can be at.

use std::ffi::c_void;
use std::sync::LazyLock;

use rb_sys::{ID, VALUE};

use super::{MethodEntry, MethodKind, RawEntry, Tag, is_tagged};

unsafe extern "C" {
    static ruby_api_version: [i32; 3];
}

/// `None` on a Ruby that this was not written for, where no frame is ever read.
static LAYOUT: LazyLock<Option<Layout>> = LazyLock::new(|| {
    // SAFETY: it is a constant.
    match unsafe { ruby_api_version } {
        [3, 1, _] => Some(Layout { context_in_thread: 5, frame: 8 }),
        [3, 2, _] => Some(Layout { context_in_thread: 6, frame: 8 }),
        [3, 3 | 4, _] | [4, 0, _] => Some(Layout { context_in_thread: 6, frame: 7 }),
        _ => None,
    }
});

/// Only Ruby 3.1 has one.
static CONSTANT_COUNTER: LazyLock<usize> = LazyLock::new(|| {
    // SAFETY: the name is a C string.
    unsafe { libc::dlsym(libc::RTLD_DEFAULT, c"ruby_vm_global_constant_state".as_ptr()) }.expose_provenance()
});

const KIND_MASK: VALUE = 0x7fff_0001;
const RUN_AS_METHOD: VALUE = 0x40;
const POINTER_TAG: VALUE = 0x3;

/// In words.
#[derive(Clone, Copy)]
struct Layout {
    context_in_thread: usize,
    frame: usize,
}

#[repr(C)]
struct RawContext {
    stack: *const VALUE,
    stack_size: usize,
    frame: *const RawFrame,
}

#[repr(C)]
struct RawFrame {
    position: Position,
    stack_pointer: *const VALUE,
    iseq: VALUE,
    receiver: VALUE,
    /// Points at the flags, which follow the method entry and the enclosing environment.
    environment: *const VALUE,
}

#[repr(C)]
struct RawSequence {
    flags: VALUE,
    wrapper: VALUE,
    body: *const RawBody,
}

#[repr(C)]
struct RawBody {
    kind: u32,
    size: u32,
    instructions: *const VALUE,
}

/// The address just after an instruction. Instructions are not on Ruby's heap, and so never move.
pub type Position = usize;

#[derive(PartialEq)]
enum Kind {
    Method,
    Block,
    Function,
    FunctionBlock,
    Other,
}

/// It is good until control goes back to Ruby.
#[derive(Clone, Copy)]
pub struct Frame {
    raw: *const RawFrame,
    words: usize,
    bottom: *const VALUE,
}

impl Frame {
    /// The frame of the native method that is running.
    pub fn current() -> Option<Frame> {
        let layout = (*LAYOUT)?;
        // SAFETY: a Thread is typed data, and on these Rubies that word of it points at its running context.
        let context = unsafe {
            let thread: *mut c_void = rb_sys::RTYPEDDATA_GET_DATA(rb_sys::rb_thread_current());
            thread.cast::<*const RawContext>().add(layout.context_in_thread).read().as_ref()?
        };
        let bottom = context.stack.wrapping_add(context.stack_size);
        (context.stack..bottom).contains(&context.frame.cast()).then_some(Frame {
            raw: context.frame,
            words: layout.frame,
            bottom,
        })
    }

    pub fn caller(self) -> Option<Frame> {
        let next = self.raw.cast::<VALUE>().wrapping_add(self.words);
        (next < self.bottom).then_some(Frame { raw: next.cast(), ..self })
    }

    pub fn position(self) -> Position {
        self.fields().position
    }

    /// The name that a `def` was called by.
    pub fn called_name(self) -> Option<ID> {
        (self.kind() == Kind::Method).then(|| self.entry()).flatten().map(|entry| entry.called_id as ID)
    }

    /// The caller of `Class#new` if this is its frame, and otherwise this one.
    pub fn past_new(self, new: ID) -> Option<Frame> {
        // SAFETY: it is set before any extension loads.
        let class = unsafe { rb_sys::rb_cClass };
        let is_new = |entry: &RawEntry| entry.owner == class && entry.called_id as ID == new;
        if self.kind() == Kind::Function && self.entry().is_some_and(is_new) { self.caller() } else { Some(self) }
    }

    /// The frame that a block was written in, if only Ruby's own methods stand between the two.
    pub fn enclosing(self) -> Option<Frame> {
        if self.kind() != Kind::Block {
            return None;
        }
        let home = self.word(1) & !POINTER_TAG;
        std::iter::successors(self.caller(), |frame| frame.caller())
            .find(|frame| !frame.is_core())
            .filter(|frame| frame.fields().environment.addr() == home as usize)
    }

    /// Newer Rubies write `Integer#times` and `Array#each` in Ruby, as all do `Kernel#tap`.
    fn is_core(self) -> bool {
        // SAFETY: they are set before any extension loads.
        let owners = unsafe { [rb_sys::rb_cInteger, rb_sys::rb_cArray, rb_sys::rb_mKernel] };
        match self.kind() {
            Kind::Function | Kind::FunctionBlock => true,
            Kind::Method => self.entry().is_some_and(|entry| owners.contains(&entry.owner)),
            Kind::Block | Kind::Other => false,
        }
    }

    fn kind(self) -> Kind {
        match self.word(0) & KIND_MASK {
            0x1111_0001 => Kind::Method,
            0x2222_0001 if self.word(0) & RUN_AS_METHOD == 0 => Kind::Block,
            0x5555_0001 => Kind::Function,
            0x6666_0001 => Kind::FunctionBlock,
            _ => Kind::Other,
        }
    }

    /// Once a frame has set `$~`, the holder of that has the entry.
    fn entry<'a>(self) -> Option<&'a RawEntry> {
        let mut value = self.word(2);
        if is_tagged(value, Tag::SpecialVariables) {
            // SAFETY: the tag says what it is, and the entry follows its flags.
            value = unsafe { (value as *const VALUE).add(1).read() };
        }
        // SAFETY: the tag says that it is a method entry, and the frame keeps it alive.
        is_tagged(value, Tag::MethodEntry).then(|| unsafe { &*(value as *const RawEntry) })
    }

    fn word(self, below_flags: usize) -> VALUE {
        // SAFETY: every frame has an environment, which ends with these three words.
        unsafe { self.fields().environment.sub(below_flags).read() }
    }

    fn fields<'a>(self) -> &'a RawFrame {
        // SAFETY: it lies between the top frame and the bottom of the stack, a whole number of frames along.
        unsafe { &*self.raw }
    }
}

/// The instructions of a method or of a block in it.
#[derive(Clone, Copy)]
pub struct Instructions<'a>(&'a [VALUE]);

impl<'a> Instructions<'a> {
    pub fn of(method: &'a MethodEntry<'_>) -> Option<Self> {
        (method.kind() == MethodKind::Def && LAYOUT.is_some()).then(|| Self::read(method.definition.body[0])).flatten()
    }

    pub fn size(self) -> usize {
        self.0.len()
    }

    pub fn position(self, offset: usize) -> Option<Position> {
        Some(self.0.get(..offset)?.as_ptr_range().end.addr())
    }

    /// # Safety
    /// A call with a literal block must end at the offset, so that the word before it is that block.
    pub unsafe fn block_before(self, offset: usize) -> Option<Self> {
        Self::read(*self.0.get(offset.checked_sub(1)?)?)
    }

    fn read(sequence: VALUE) -> Option<Self> {
        // SAFETY: the tag says that it is an instruction sequence, and its method keeps it alive.
        is_tagged(sequence, Tag::Sequence).then(|| unsafe {
            let body = &*(*(sequence as *const RawSequence)).body;
            Instructions(std::slice::from_raw_parts(body.instructions, body.size as usize))
        })
    }
}

/// How many times any constant has changed, on a Ruby that counts that.
pub fn constant_count() -> Option<u64> {
    // SAFETY: if the symbol exists it is that counter, and the GVL is held.
    unsafe { std::ptr::with_exposed_provenance::<u64>(*CONSTANT_COUNTER).as_ref() }.copied()
}
