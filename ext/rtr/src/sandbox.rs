//! `RTR::Native::Sandbox`: what a forked child does to cut itself off, and how its parent ends it.
//!
//! All but `reap` are for the child alone.

mod descriptors;
#[cfg(all(target_os = "linux", target_pointer_width = "64", any(target_arch = "x86_64", target_arch = "aarch64")))]
mod kernel;
mod limits;

#[cfg(not(all(
    target_os = "linux",
    target_pointer_width = "64",
    any(target_arch = "x86_64", target_arch = "aarch64")
)))]
mod kernel {
    pub fn seal(_usable: &[std::ops::RangeInclusive<std::os::fd::RawFd>]) -> bool {
        false
    }
}

use std::io;
use std::os::fd::RawFd;
use std::sync::atomic::{AtomicI32, Ordering};

use magnus::rb_sys::AsRawValue;
use magnus::{Error, Module, Object, RClass, RModule, RString, Ruby, Value, function};

/// The pipe to the parent.
static CHANNEL: AtomicI32 = AtomicI32::new(-1);

/// The kind of frame that says why the run was stopped. See lib/rtr/sandbox/channel.rb.
const STOPPED: u8 = b's';

pub fn define(native: RModule) -> Result<(), Error> {
    let sandbox = native.define_module("Sandbox")?;
    sandbox.define_singleton_method("isolate", function!(isolate, 6))?;
    sandbox.define_singleton_method("transmit", function!(transmit, 2))?;
    sandbox.define_singleton_method("peak_bytes", function!(limits::peak_bytes, 0))?;
    sandbox.define_singleton_method("mark_frozen", function!(mark_frozen, 2))?;
    sandbox.define_singleton_method("leave", function!(leave, 0))?;
    sandbox.define_singleton_method("reap", function!(reap, 1))
}

/// Whether the kernel now seals this process. What is written to `outputs` goes nowhere, and `kept` stay open.
fn isolate(
    ruby: &Ruby,
    parent: libc::pid_t,
    (channel, kept): (RawFd, Vec<RawFd>),
    outputs: Vec<RawFd>,
    (seconds, cpu_seconds): (u32, u32),
    bytes: u64,
    by_kernel: bool,
) -> Result<bool, Error> {
    CHANNEL.store(channel, Ordering::Relaxed);
    let isolated = || -> io::Result<bool> {
        limits::detach(parent);
        let usable = descriptors::cut(channel, &kept, &outputs)?;
        limits::protect_shared_memory()?;
        limits::cap(seconds, cpu_seconds, bytes);
        Ok(by_kernel && kernel::seal(&usable))
    };
    isolated().map_err(|error| Error::new(ruby.exception_io_error(), error.to_string()))
}

fn transmit(kind: u8, payload: RString) {
    // SAFETY: no Ruby code runs while the bytes are borrowed.
    write_frame(kind, unsafe { payload.as_slice() });
}

/// It allocates nothing, so a signal handler may call it.
fn write_frame(kind: u8, payload: &[u8]) {
    let [a, b, c, d] = u32::try_from(payload.len()).unwrap_or(u32::MAX).to_be_bytes();
    for mut rest in [&[kind, a, b, c, d], payload] {
        while !rest.is_empty() {
            // SAFETY: the pointer and the length are those of one slice.
            let written = unsafe { libc::write(CHANNEL.load(Ordering::Relaxed), rest.as_ptr().cast(), rest.len()) };
            match usize::try_from(written) {
                Ok(count) => rest = &rest[count..],
                Err(_) if was_interrupted() => {}
                Err(_) => leave(),
            }
        }
    }
}

#[cfg_attr(not(target_os = "linux"), allow(dead_code))]
fn stop(reason: &str) {
    write_frame(STOPPED, reason.as_bytes());
    leave();
}

/// Lets a frozen class take a method, and freezes it again. Anything but a module is left alone.
fn mark_frozen(module: Value, frozen: bool) {
    if RClass::from_value(module).is_none() && RModule::from_value(module).is_none() {
        return;
    }
    let flag = rb_sys::ruby_fl_type::RUBY_FL_FREEZE as rb_sys::VALUE;
    // SAFETY: a module is on the heap and starts with its flags, and we hold the GVL.
    let flags = unsafe { &mut (*(module.as_raw() as *mut rb_sys::RBasic)).flags };
    *flags = if frozen { *flags | flag } else { *flags & !flag };
}

/// Ends the process, with no exit hook, finalizer or flush.
fn leave() {
    // SAFETY: it takes any status, and does not return.
    unsafe { libc::_exit(0) }
}

/// Kills a child and waits for it, leaving `$?` alone. Gives the signal that ended it, if that is known.
fn reap(child: libc::pid_t) -> Option<i32> {
    let mut status = 0;
    // SAFETY: `status` outlives the calls. The program may have reaped the child, and then its id is not signalled.
    let reaped = unsafe {
        let mut reaped = libc::waitpid(child, &mut status, libc::WNOHANG);
        if reaped == 0 {
            libc::kill(child, libc::SIGKILL);
        }
        while reaped == 0 || (reaped < 0 && was_interrupted()) {
            reaped = libc::waitpid(child, &mut status, 0);
        }
        reaped
    };
    (reaped == child && libc::WIFSIGNALED(status)).then(|| libc::WTERMSIG(status))
}

fn was_interrupted() -> bool {
    io::Error::last_os_error().kind() == io::ErrorKind::Interrupted
}
