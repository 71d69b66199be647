//! The profiler, on a thread of its own, since it needs a deep stack and may take seconds.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use magnus::{Error, Object, RModule, Ruby, Value, function};
use rtr_profile::{Request, STACK_MEGABYTES};
use serde_json::json;

use crate::convert::{from_ruby, to_ruby, tree_of};
use crate::worker::{engine_thread, without_gvl};

/// How long an interrupt may have to wait.
const PATIENCE: Duration = Duration::from_millis(20);

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_singleton_method("profile", function!(profile, 1))
}

/// Gives `{ profile: }` or `{ error: }`.
fn profile(ruby: &Ruby, request: Value) -> Result<Value, Error> {
    let request: Request = serde_json::from_value(from_ruby(ruby, request)?)
        .map_err(|error| Error::new(ruby.exception_arg_error(), error.to_string()))?;
    let is_cancelled = Arc::new(AtomicBool::new(false));
    let (sender, receiver) = mpsc::channel();
    let flag = is_cancelled.clone();
    engine_thread(STACK_MEGABYTES)
        .spawn(move || _ = sender.send(rtr_profile::profile(&request, &flag)))
        .map_err(|error| Error::new(ruby.exception_thread_error(), error.to_string()))?;
    let outcome = loop {
        match without_gvl(|| receiver.recv_timeout(PATIENCE)) {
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
