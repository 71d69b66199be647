//! `RTR::Native::Recording`: loads, saves, prints and queries.

use std::borrow::Cow;
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;

use magnus::{Error, ExceptionClass, Module, Object, RArray, RModule, Ruby, Value, function, method};
use rtr_contracts::{Recording, print, query, store};
use serde_json::json;

use crate::convert::{plain_data, text, to_ruby, tree_of};
use crate::profile::Declarations;

#[magnus::wrap(class = "RTR::Native::Recording", free_immediately)]
pub struct RubyRecording(Arc<Recording>);

impl From<Recording> for RubyRecording {
    fn from(recording: Recording) -> RubyRecording {
        RubyRecording(Arc::new(recording))
    }
}

pub fn define(native: RModule) -> Result<(), Error> {
    let class = crate::define_wrapper::<RubyRecording>(native, "Recording")?;
    class.define_singleton_method("load", function!(load, 1))?;
    class.define_singleton_method("settle", function!(settle, 1))?;
    class.define_method("save", method!(save, 1))?;
    class.define_method("size", method!(|this: &RubyRecording| this.0.methods.len(), 0))?;
    class.define_method("gems", method!(gems, 0))?;
    class.define_method("files", method!(files, 0))?;
    class.define_method("without", method!(without, 1))?;
    class.define_method("with_one_version", method!(with_one_version, 1))?;
    class.define_method("rbs", method!(rbs, 1))?;
    class.define_method("declarations", method!(declarations, 1))?;
    class.define_method("annotations", method!(annotations, 0))?;
    class.define_method("yard", method!(yard, 0))?;
    class.define_method("json", method!(json, 0))?;
    class.define_method("entries", method!(entries, 0))?;
    class.define_method("query", method!(ask, 1))?;
    class.define_method("signature", method!(signature, 3))?;
    class.define_method("field_type", method!(field_type, 3))
}

/// An `RTR::Recorder::Error`.
pub fn failure(ruby: &Ruby, message: impl Display) -> Error {
    let class = || -> Result<ExceptionClass, Error> {
        ruby.class_object().const_get::<_, RModule>("RTR")?.const_get::<_, RModule>("Recorder")?.const_get("Error")
    };
    Error::new(class().unwrap_or_else(|_| ruby.exception_runtime_error()), message.to_string())
}

/// Merges the files.
fn load(ruby: &Ruby, paths: RArray) -> Result<RubyRecording, Error> {
    let mut recording = Recording::default();
    for path in paths.to_vec::<PathBuf>()? {
        recording.merge(guarded(ruby, || store::load(&path))?.map_err(|error| failure(ruby, error))?);
    }
    Ok(recording.into())
}

fn save(ruby: &Ruby, this: &RubyRecording, path: PathBuf) -> Result<(), Error> {
    guarded(ruby, || store::save(&path, Recording::clone(&this.0)))?.map_err(|error| failure(ruby, error))
}

fn settle(ruby: &Ruby, path: PathBuf) -> Result<(), Error> {
    guarded(ruby, || store::settle(&path))?.map_err(|error| failure(ruby, error))
}

fn files(this: &RubyRecording) -> Vec<String> {
    this.0.files().iter().map(ToString::to_string).collect()
}

fn without(this: &RubyRecording, files: Vec<String>) -> RubyRecording {
    this.0.without(&files).into()
}

fn gems(this: &RubyRecording) -> Vec<String> {
    this.0.gems().iter().map(ToString::to_string).collect()
}

fn with_one_version(this: &RubyRecording, wanted: Vec<String>) -> RubyRecording {
    match this.0.with_one_version(&wanted) {
        Cow::Borrowed(_) => RubyRecording(this.0.clone()),
        Cow::Owned(kept) => kept.into(),
    }
}

fn annotations(ruby: &Ruby, this: &RubyRecording) -> Result<String, Error> {
    guarded(ruby, || print::annotations(&this.0))
}

fn yard(ruby: &Ruby, this: &RubyRecording) -> Result<String, Error> {
    guarded(ruby, || print::yard(&this.0))
}

fn json(ruby: &Ruby, this: &RubyRecording) -> Result<String, Error> {
    guarded(ruby, || print::json(&this.0))
}

fn rbs(ruby: &Ruby, this: &RubyRecording, library: Value) -> Result<String, Error> {
    let library = plain_data(ruby, library)?;
    guarded(ruby, || print::rbs(&this.0, &library))
}

fn declarations(ruby: &Ruby, this: &RubyRecording, library: Value) -> Result<Declarations, Error> {
    let library = plain_data(ruby, library)?;
    guarded(ruby, || Declarations(print::declarations(&this.0, &library)))
}

fn entries(ruby: &Ruby, this: &RubyRecording) -> Result<Value, Error> {
    to_ruby(ruby, &guarded(ruby, || tree_of(print::entries(&this.0)))?)
}

fn ask(ruby: &Ruby, this: &RubyRecording, question: Value) -> Result<Value, Error> {
    let question = text(ruby, question)?;
    let answers = guarded(ruby, || query::ask(&this.0, &question))?.map_err(|why| failure(ruby, why))?;
    to_ruby(ruby, &answers.iter().map(|answer| json!([answer.to_string(), answer])).collect())
}

fn signature(ruby: &Ruby, this: &RubyRecording, owner: Value, singleton: bool, name: Value) -> Result<Value, Error> {
    let (owner, name) = (text(ruby, owner)?, text(ruby, name)?);
    to_ruby(ruby, &guarded(ruby, || tree_of(print::signature(&this.0, &owner, singleton, &name)))?)
}

fn field_type(ruby: &Ruby, this: &RubyRecording, owner: Value, singleton: bool, name: Value) -> Result<Value, Error> {
    let (owner, name) = (text(ruby, owner)?, text(ruby, name)?);
    to_ruby(ruby, &guarded(ruby, || tree_of(print::field_type(&this.0, &owner, singleton, &name)))?)
}

/// Left to magnus, a panic would be Ruby's `fatal`.
fn guarded<T>(ruby: &Ruby, work: impl FnOnce() -> T) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|_| failure(ruby, "internal error in the recorder"))
}
