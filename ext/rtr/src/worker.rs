//! `RTR::Native::Worker`: a native thread that owns a `Verifier` and never touches a Ruby value.
//!
//! Ruby drives it by `tell` and `poll`, so the program's exceptions and interrupts never cross a Rust frame.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::ffi::c_void;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;
use std::{mem, process, ptr, thread};

use magnus::{Error, Module, Object, RArray, RModule, Ruby, Value, function, method};
use rtr_engine::{Cancel, Verifier};
use rtr_ir::reason::Reason;
use rtr_ir::report::Report;
use rtr_ir::specs::Inference;
use rtr_ir::world::Asked;
use serde_json::Value as Tree;

use crate::convert::{from_ruby, to_ruby, tree_of};
use crate::remote_world::{Message, RemoteWorld, decode, promptly};

const THREAD_NAME: &str = "rtr-engine";
/// Most questions follow each other this closely, and giving up the GVL can cost a busy thread's whole time slice.
const WAIT_WITH_GVL: Duration = Duration::from_millis(1);
/// How long an interrupt may have to wait.
const WAIT_WITHOUT_GVL: Duration = Duration::from_millis(20);

thread_local! {
    static CATCHING: Cell<bool> = const { Cell::new(false) };
    static PANIC_PLACE: RefCell<String> = const { RefCell::new(String::new()) };
}

pub fn define(native: RModule) -> Result<(), Error> {
    quieten_engine_panics();
    let worker = crate::define_wrapper::<Worker>(native, "Worker")?;
    worker.define_singleton_method("start", function!(Worker::start, 1))?;
    worker.define_method("tell", method!(Worker::tell, 1))?;
    worker.define_method("poll", method!(Worker::poll, 0))?;
    worker.define_method("stop", method!(Worker::stop, 0))
}

pub fn engine_thread(stack_megabytes: usize) -> thread::Builder {
    thread::Builder::new().name(THREAD_NAME.to_owned()).stack_size(stack_megabytes << 20)
}

#[magnus::wrap(class = "RTR::Native::Worker", free_immediately)]
struct Worker {
    pid: u32,
    link: RefCell<Option<Link>>,
}

struct Link {
    to_engine: Sender<Tree>,
    from_engine: Receiver<Message>,
    cancel: Cancel,
    /// That of the question which Ruby is answering.
    presumed: Cell<Option<Arc<Tree>>>,
}

impl Worker {
    fn start(ruby: &Ruby, solver: PathBuf) -> Result<Worker, Error> {
        let (to_engine, from_ruby) = mpsc::channel();
        let (to_ruby, from_engine) = mpsc::channel();
        let cancel = Cancel::default();
        let link = Link { to_engine, from_engine, cancel: cancel.clone(), presumed: Cell::new(None) };
        engine_thread(256)
            .spawn(move || serve(RemoteWorld::new(to_ruby, from_ruby), &solver, &cancel))
            .map_err(|error| Error::new(ruby.exception_thread_error(), error.to_string()))?;
        Ok(Worker { pid: process::id(), link: RefCell::new(Some(link)) })
    }

    /// Sends a subject to an idle engine, or the answer to its question.
    ///
    /// False if the engine has presumed another answer. The worker is then stopped, as all its work is in doubt.
    fn tell(ruby: &Ruby, worker: &Worker, data: Value) -> Result<bool, Error> {
        let tree = from_ruby(ruby, data)?;
        let agreed = worker.with_link(ruby, |link| match link.presumed.take() {
            Some(presumed) => Some(*presumed == tree),
            None => link.to_engine.send(tree).ok().map(|()| true),
        })?;
        if !agreed {
            worker.stop();
        }
        Ok(agreed)
    }

    /// The engine's next message as `[name, body]`, or nil if it has none after a short wait.
    fn poll(ruby: &Ruby, worker: &Worker) -> Result<Option<RArray>, Error> {
        let message = worker.with_link(ruby, |link| {
            let received = promptly(&link.from_engine)
                .map_or_else(|| link.from_engine.recv_timeout(WAIT_WITH_GVL), Ok)
                .or_else(|error| without_gvl(|| link.from_engine.recv_timeout(WAIT_WITHOUT_GVL)).unwrap_or(Err(error)));
            match received {
                Ok(mut message) => {
                    link.presumed.set(message.presumed.take());
                    Some(Some(message))
                }
                Err(RecvTimeoutError::Timeout) => Some(None),
                Err(RecvTimeoutError::Disconnected) => None,
            }
        })?;
        let Some(Message { name, body, .. }) = message else { return Ok(None) };
        let pair = ruby.ary_new_capa(2);
        pair.push(ruby.sym_new(name))?;
        pair.push(to_ruby(ruby, &body)?)?;
        Ok(Some(pair))
    }

    /// Abandons the work in hand. The thread ends by itself.
    fn stop(&self) {
        let Some(link) = self.link.try_borrow_mut().ok().and_then(|mut link| link.take()) else { return };
        if self.pid == process::id() {
            link.cancel.cancel();
        } else {
            // After a fork, a lock in there may be held by a thread that no longer exists.
            mem::forget(link);
        }
    }

    fn with_link<T>(&self, ruby: &Ruby, action: impl FnOnce(&Link) -> Option<T>) -> Result<T, Error> {
        let link = self.link.borrow();
        let outcome = link.as_ref().filter(|_| self.pid == process::id()).and_then(action);
        outcome.ok_or_else(|| Error::new(ruby.exception_thread_error(), "the engine's thread is gone"))
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.stop();
    }
}

/// A request with an `inquiry` asks for specs. Any other is a subject to verify.
fn serve(world: RemoteWorld, solver: &Path, cancel: &Cancel) -> Asked<()> {
    let mut kept: Option<Verifier> = None;
    loop {
        let mut request = world.receive()?;
        world.enter(request.get_mut("epoch").map(Tree::take).filter(|epoch| !epoch.is_null()));
        let inquiry = request.get_mut("inquiry").map(Tree::take);
        let infers = inquiry.is_some();
        // A verifier that panicked is in no known state, so it is not put back.
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
            let mut verifier = kept.take().unwrap_or_else(|| Verifier::new(solver.to_owned()));
            verifier.warm_up();
            let report = match inquiry {
                Some(inquiry) => {
                    tree_of(verifier.infer(&mut &world, &mut &world, &decode("inquiry", &inquiry), cancel)?)
                }
                None => tree_of(verifier.verify(&mut &world, &decode("subject", &request), cancel)?),
            };
            kept = Some(verifier);
            Ok(report)
        }));
        let failure = |error: String| match infers {
            true => {
                tree_of(Inference { gaps: vec![format!("met an internal error: {error}")], ..Inference::default() })
            }
            false => tree_of(Report::unknown(Reason::InternalError(error))),
        };
        world.tell("report", outcome.unwrap_or_else(|payload| Ok(failure(internal_error(payload.as_ref()))))?)?;
    }
}

fn internal_error(payload: &(dyn Any + Send)) -> String {
    let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
    format!("{}{}", text.unwrap_or("a panic"), PANIC_PLACE.take())
}

/// For work on one of Ruby's threads, where a panic would otherwise be printed.
pub fn quietly_caught<T>(work: impl FnOnce() -> T) -> thread::Result<T> {
    CATCHING.set(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    CATCHING.set(false);
    outcome
}

/// The hook belongs to this library's own copy of std, so other extensions are not affected.
fn quieten_engine_panics() {
    let default = panic::take_hook();
    panic::set_hook(Box::new(move |info| match info.location() {
        Some(place) if CATCHING.get() || thread::current().name() == Some(THREAD_NAME) => {
            PANIC_PLACE.set(format!(" ({place})"));
        }
        _ => default(info),
    }));
}

/// Lets other Ruby threads run during `work`, which must be brief and must not touch Ruby.
///
/// Gives `None` if an interrupt was already pending; Ruby handles it once we return.
pub fn without_gvl<F: FnOnce() -> T, T>(work: F) -> Option<T> {
    unsafe extern "C" fn run<F: FnOnce() -> T, T>(slot: *mut c_void) -> *mut c_void {
        // SAFETY: this is the slot below, which outlives the call and is not otherwise borrowed during it.
        let (work, outcome) = unsafe { &mut *slot.cast::<(Option<F>, Option<T>)>() };
        *outcome = work.take().and_then(|work| panic::catch_unwind(AssertUnwindSafe(work)).ok());
        ptr::null_mut()
    }

    let mut slot: (Option<F>, Option<T>) = (Some(work), None);
    // SAFETY: we hold the GVL, and this form of the call does not handle interrupts, so it cannot jump.
    unsafe { rb_sys::rb_thread_call_without_gvl2(Some(run::<F, T>), (&raw mut slot).cast(), None, ptr::null_mut()) };
    slot.1
}
