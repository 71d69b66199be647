//! `RTR::Native`: the parser, the engine's threads, and the few facts about the VM that Ruby does not tell.

mod convert;
mod internals;
mod parse;
mod print;
mod profile;
mod recorder;
mod reflect;
mod remote_world;
mod sandbox;
mod vocabulary;
mod worker;

use magnus::{Error, Module, RClass, RModule, Ruby, TypedData};

#[magnus::init]
fn init(ruby: &Ruby) -> Result<(), Error> {
    let native = ruby.define_module("RTR")?.define_module("Native")?;
    parse::define(native)?;
    print::define(native)?;
    profile::define(native)?;
    recorder::define(native)?;
    reflect::define(native)?;
    sandbox::define(native)?;
    vocabulary::define(native)?;
    worker::define(native)
}

/// Defines the class that wraps a `T`.
///
/// Left to itself, magnus finds that class at first use, by calling Ruby under a lock. A second thread that got there
/// meanwhile would wait for the lock with the GVL held, for ever.
fn define_wrapper<T: TypedData>(native: RModule, name: &str) -> Result<RClass, Error> {
    let ruby = Ruby::get_with(native);
    native.define_class(name, ruby.class_object())?;
    Ok(T::class(&ruby))
}
