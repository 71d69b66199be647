//! Ruby's regular expressions: searches of constant text, and formulas about symbolic text.
//!
//! Nothing here guesses. Syntax that is not understood does not parse, a search that cannot be followed is
//! [`Outcome::Unknown`], and a formula errs only in the direction that its comment gives.

mod brackets;
mod characters;
mod formulas;
mod language;
mod parse;
mod quirks;
mod search;
mod spelling;
mod tree;

use std::sync::Arc;

pub use formulas::{Bounds, is_ascii};
pub use search::{Outcome, Spans};
pub use tree::{Expression, Placement};

/// What `Regexp#source` and `Regexp#options` give.
pub struct Regexp {
    pub source: Arc<str>,
    pub options: u32,
}

impl Regexp {
    /// Stands for any Regexp, and for another each time that it is used.
    pub fn unknown() -> Regexp {
        Regexp { source: "".into(), options: u32::MAX }
    }

    pub fn is_unknown(&self) -> bool {
        self.options == u32::MAX
    }
    /// `None` unless it is valid, and is understood.
    pub fn parse(&self) -> Option<Expression> {
        parse::parse(&self.source, self.options)
    }
}
