//! `RTR::Native::Tracer`: puts a tracer on the VM's events, and takes it off again.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::rc::Rc;

use magnus::error::ErrorType;
use magnus::gc::Marker;
use magnus::rb_sys::AsRawValue;
use magnus::typed_data::Obj;
use magnus::value::{BoxValue, ReprValue};
use magnus::{DataTypeFunctions, Error, Module, Object, RModule, Ruby, TypedData, Value, function, method};
use rb_sys::VALUE;

use super::alarm::Alarm;
use super::attribute::Attribute;
use super::code::Code;
use super::frame::{self, Event};
use super::layout;
use super::log::Log;
use super::recording::{RubyRecording, failure};
use super::roots::Roots;
use super::targets::{CMethod, Need};
use super::tracer::Tracer;
use crate::convert::plain_data;

#[derive(TypedData)]
#[magnus(class = "RTR::Native::Tracer", mark, free_immediately)]
struct RubyTracer(Rc<Session>);

// SAFETY: its methods and its hook belong to the main Ractor, whose lock is held whenever they run.
unsafe impl Send for RubyTracer {}

impl DataTypeFunctions for RubyTracer {
    fn mark(&self, marker: &Marker) {
        self.0.roots.mark(marker);
    }
}

struct Session {
    roots: Rc<Roots>,
    tracer: RefCell<Tracer>,
    /// While it runs, this keeps the Ruby object alive, and so the roots marked.
    running: RefCell<Option<BoxValue<Value>>>,
    has_failed: Cell<bool>,
}

pub fn define(native: RModule) -> Result<(), Error> {
    let class = crate::define_wrapper::<RubyTracer>(native, "Tracer")?;
    class.define_singleton_method("start", function!(start, 4))?;
    class.define_singleton_method("alarm", function!(|pipe, problem: String| Alarm(pipe).raise(problem), 2))?;
    class.define_method("stop", method!(RubyTracer::stop, 0))?;
    class.define_method("recording", method!(RubyTracer::recording, 0))
}

fn start(
    ruby: &Ruby,
    selection: Value,
    journal: Option<PathBuf>,
    alarm: Option<PathBuf>,
    attributes: bool,
) -> Result<Obj<RubyTracer>, Error> {
    let selection = plain_data(ruby, selection)?;
    let layout = layout::measure(ruby)?.ok_or_else(|| {
        failure(ruby, "cannot record here: this Ruby's frames are not as expected, or this is a TracePoint's handler")
    })?;
    let roots = Rc::<Roots>::default();
    let tracer = RefCell::new(Tracer::new(roots.clone(), layout, selection, Log::new(journal, Alarm(alarm))));
    let session = Rc::new(Session { roots, tracer, running: RefCell::new(None), has_failed: Cell::new(false) });
    let object = ruby.obj_wrap(RubyTracer(session.clone()));
    session.running.replace(Some(BoxValue::new(object.as_value())));
    let events = frame::CALL | frame::RETURN | frame::BLOCK_CALL | frame::BLOCK_RETURN;
    let events = events | if attributes { frame::C_RETURN } else { 0 };
    // SAFETY: the hook has a count of the session to itself, which `stop` gives up.
    unsafe { frame::add_hook(on_event, events, Rc::into_raw(session) as VALUE | 1) };
    Ok(object)
}

impl RubyTracer {
    fn stop(&self) {
        if self.0.running.take().is_some() {
            frame::remove_hook(on_event, Rc::as_ptr(&self.0) as VALUE | 1);
            // SAFETY: this is the hook's count, and the hook is gone.
            unsafe { Rc::decrement_strong_count(Rc::as_ptr(&self.0)) };
        }
    }

    /// All that it has seen so far.
    fn recording(ruby: &Ruby, this: &RubyTracer) -> Result<RubyRecording, Error> {
        let tracer = this.0.tracer.try_borrow_mut().ok().filter(|_| !this.0.has_failed.get());
        tracer
            .ok_or_else(|| failure(ruby, "an internal error stopped the tracer"))?
            .recording()
            .map(RubyRecording::from)
    }
}

unsafe extern "C" fn on_event(data: VALUE, event: *const Event) {
    let session = (data & !1) as *const Session;
    // SAFETY: the data is what `start` gave, and the event is the VM's.
    let (need, event) = unsafe { ((*session).handle(&*event), &*event) };
    let Some(need) = need else { return };
    // SAFETY: another thread may stop the tracer while Ruby's code runs, so this takes a count of its own.
    let session = unsafe {
        Rc::increment_strong_count(session);
        Rc::from_raw(session)
    };
    if let Err(error) = Session::learn(session, event, need) {
        pass_on(error);
    }
}

impl Session {
    #[inline(always)]
    fn handle(&self, event: &Event) -> Option<Need> {
        let mut tracer = self.tracer.try_borrow_mut().ok().filter(|_| !self.has_failed.get())?;
        self.unless_panicking(|| tracer.handle(event).err())?
    }

    #[cold]
    fn learn(self: Rc<Self>, event: &Event, first: Need) -> Result<(), Error> {
        let mut next = Some(first);
        while let Some(need) = next {
            let is_met = self.unless_panicking(|| self.meet(need)).unwrap_or(Ok(None))?.is_some();
            next = is_met.then(|| self.handle(event)).flatten();
        }
        Ok(())
    }

    /// The tracer is not borrowed while Ruby's code runs, so that other threads go on being traced.
    fn meet(&self, need: Need) -> Result<Option<()>, Error> {
        let tracer = || self.tracer.try_borrow_mut().ok().filter(|_| self.running.borrow().is_some());
        Ok(match need {
            Need::Code(iseq) => {
                let code = Code::read(iseq)?;
                tracer().map(|mut tracer| tracer.targets.learn_code(&self.roots, iseq, code))
            }
            Need::Attribute(method) => {
                let CMethod { owner, name, key } = *method;
                let attribute = Attribute::read(&Ruby::get_with(owner.value()), owner, name)?;
                tracer().map(|mut tracer| {
                    let Tracer { targets, log, .. } = &mut *tracer;
                    targets.learn_attribute(log, key, name, attribute);
                })
            }
        })
    }

    #[inline(always)]
    fn unless_panicking<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        catch_unwind(AssertUnwindSafe(work)).inspect_err(|_| self.has_failed.set(true)).ok()
    }
}

/// A signal, a `Thread#raise` or a `Thread#kill` that arrived while Ruby's code ran is the program's own, and goes on.
/// A stack that overflows there is not: the call is left unrecorded.
fn pass_on(error: Error) {
    // SAFETY: it takes the GVL's holder, which a hook is.
    let is_overflow = error.is_kind_of(unsafe { Ruby::get_unchecked() }.exception_sys_stack_error());
    let jump = match error.error_type() {
        ErrorType::Jump(tag) => Err(*tag as i32),
        ErrorType::Exception(exception) if !is_overflow => Ok(exception.as_raw()),
        _ => return,
    };
    drop(error);
    // SAFETY: no Rust frame between here and the VM has anything left to drop.
    unsafe {
        match jump {
            Ok(exception) => rb_sys::rb_exc_raise(exception),
            Err(tag) => rb_sys::rb_jump_tag(tag),
        }
    }
}
