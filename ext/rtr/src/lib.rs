//! `RTR::Native`: the parser, the engine's threads, and the few facts about the VM that Ruby does not tell.

mod convert;
mod internals;
mod parse;
mod profile;
mod recorder;
mod reflect;
mod remote_world;
mod sandbox;
mod worker;

use magnus::{Error, Module, Ruby};

#[magnus::init]
fn init(ruby: &Ruby) -> Result<(), Error> {
    let native = ruby.define_module("RTR")?.define_module("Native")?;
    parse::define(native)?;
    profile::define(native)?;
    recorder::define(native)?;
    reflect::define(native)?;
    sandbox::define(native)?;
    worker::define(ruby, native)
}
