//! Annotations for the guards, read by the same parser that proofs use.

use std::sync::Arc;

use magnus::{Error, Object, RModule, Ruby, Value, function};
use rtr_ir::source::Source;
use rtr_syntax::SyntaxError;
use serde::Serialize;
use serde_json::{Value as Tree, json};

use crate::convert::{text, to_ruby, tree_of};
use crate::worker::quietly_caught;

const STACK_BYTES: usize = 32 << 20;

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_singleton_method("parse_signature", function!(signature, 1))?;
    native.define_singleton_method("json_problem", function!(json_problem, 1))?;
    native.define_singleton_method("parse_type", function!(single_type, 1))?;
    native.define_singleton_method("parse_invariant", function!(invariant, 1))
}

fn signature(ruby: &Ruby, annotation: Value) -> Result<Value, Error> {
    parse(ruby, annotation, rtr_syntax::parse_signature)
}

fn single_type(ruby: &Ruby, annotation: Value) -> Result<Value, Error> {
    parse(ruby, annotation, rtr_syntax::parse_type)
}

fn invariant(ruby: &Ruby, annotation: Value) -> Result<Value, Error> {
    parse(ruby, annotation, rtr_syntax::parse_invariant)
}

/// Ruby's own parser does not say which line it objects to.
fn json_problem(ruby: &Ruby, json: Value) -> Result<Option<String>, Error> {
    Ok(serde_json::from_str::<Tree>(&text(ruby, json)?).err().map(|error| error.to_string()))
}

type Parser<T> = fn(&Arc<Source>) -> Result<T, SyntaxError>;

/// Gives `{ tree: }` or `{ error:, offset: }`. It parses on a stack of its own, since a Fiber's stack is small.
fn parse<T: Serialize + 'static>(ruby: &Ruby, annotation: Value, parser: Parser<T>) -> Result<Value, Error> {
    let source = Arc::new(Source { file: String::new(), first_line: 1, text: text(ruby, annotation)? });
    let failure = |message: &str, offset: usize| json!({ "error": message, "offset": offset });
    let parse = || match parser(&source) {
        Ok(parsed) => json!({ "tree": tree_of(parsed) }),
        Err(error) => failure(&error.message, error.offset),
    };
    let outcome: Tree = quietly_caught(|| stacker::grow(STACK_BYTES, parse))
        .unwrap_or_else(|_| failure("an internal error stopped the parser", 0));
    to_ruby(ruby, &outcome)
}
