//! The profiler, on a thread of its own, since it needs a deep stack and may take seconds.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use magnus::{Error, Object, RModule, Ruby, Value, function};
use rtr_profile::{Request, STACK_MEGABYTES};
use rtr_types::Declaration;
use serde_json::json;

use crate::convert::{plain_data, to_ruby, tree_of};
use crate::worker::{engine_thread, without_gvl};

/// How long an interrupt may have to wait.
const POLL_INTERVAL: Duration = Duration::from_millis(20);

/// What a recording declares, on its way to the profiler.
#[magnus::wrap(class = "RTR::Native::Declarations", free_immediately)]
pub struct Declarations(pub Vec<Declaration>);

pub fn define(native: RModule) -> Result<(), Error> {
    crate::define_wrapper::<Declarations>(native, "Declarations")?;
    native.define_singleton_method("profile", function!(profile, 2))
}

/// Gives `{ profile: }` or `{ error: }`.
fn profile(ruby: &Ruby, request: Value, recorded: Option<&Declarations>) -> Result<Value, Error> {
    let recordings = recorded.map_or(Vec::new(), |declarations| declarations.0.clone());
    let request = Request { recordings, ..plain_data(ruby, request)? };
    let is_cancelled = Arc::new(AtomicBool::new(false));
    let (sender, receiver) = mpsc::channel();
    let flag = is_cancelled.clone();
    engine_thread(STACK_MEGABYTES)
        .spawn(move || _ = sender.send(rtr_profile::profile(&request, &flag)))
        .map_err(|error| Error::new(ruby.exception_thread_error(), error.to_string()))?;
    let outcome = loop {
        match without_gvl(|| receiver.recv_timeout(POLL_INTERVAL)) {
            Some(Ok(Ok(profile))) => break json!({ "profile": tree_of(profile) }),
            Some(Ok(Err(message))) => break json!({ "error": message }),
            Some(Err(RecvTimeoutError::Disconnected)) => {
                break json!({ "error": "an internal error stopped the profiler" });
            }
            Some(Err(RecvTimeoutError::Timeout)) | None => {
                ruby.thread_check_ints().inspect_err(|_| is_cancelled.store(true, Ordering::Relaxed))?;
            }
        }
    };
    to_ruby(ruby, &outcome)
}
