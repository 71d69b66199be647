//! The tracer, and recordings as Ruby objects. lib/rtr/recorder.rb is their only user.

mod alarm;
mod arguments;
mod attribute;
mod classes;
mod code;
mod constants;
mod frame;
mod hook;
mod layout;
mod log;
mod object;
mod recording;
mod roots;
mod stack;
mod targets;
mod tracer;
mod types;

use magnus::{Error, RModule};

pub fn define(native: RModule) -> Result<(), Error> {
    hook::define(native)?;
    recording::define(native)
}
