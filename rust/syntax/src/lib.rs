//! Ruby source and signature text to IR.
//!
//! Lowering is exact or it is refused: a construct whose meaning cannot be given in full, or differs between the
//! supported versions of Ruby, becomes `Kind::Unsupported`. Only `lower_file` relaxes that.

mod definitions;
mod index;
mod lower;
mod parsed;
mod print;
pub mod rbs;
mod signature;
mod stack;

use std::fmt;

pub use parsed::{Parsed, lower_file};
pub use print::print;
pub use signature::{parse_invariant, parse_signature, parse_type};
pub use stack::MAX_TEXT;

#[derive(Clone, Debug, PartialEq)]
pub struct SyntaxError {
    pub message: String,
    /// In bytes, from the start of the source's text.
    pub offset: usize,
}

impl SyntaxError {
    fn new(message: impl Into<String>, offset: usize) -> SyntaxError {
        SyntaxError { message: message.into(), offset }
    }

    /// The first thing that Prism objected to, in text that began at `base`.
    fn first_in(result: &ruby_prism::ParseResult<'_>, base: usize) -> Option<SyntaxError> {
        result.errors().next().map(|error| SyntaxError::of(&error, base))
    }

    fn of(error: &ruby_prism::Diagnostic<'_>, base: usize) -> SyntaxError {
        SyntaxError::new(String::from_utf8_lossy(error.message()), base + error.location().start() as usize)
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for SyntaxError {}

fn name_of(id: ruby_prism::ConstantId<'_>) -> rtr_ir::Name {
    String::from_utf8_lossy(id.as_slice()).into()
}

/// Options that make Prism read these names as local variables.
fn with_locals(locals: &[rtr_ir::Name]) -> ruby_prism::Options {
    let locals = locals.iter().map(|name| name.as_bytes().to_vec()).collect();
    ruby_prism::Options::default().partial_script(true).scope(ruby_prism::Scope::default().locals(locals))
}
