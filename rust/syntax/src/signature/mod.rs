//! The grammar of annotations.
//!
//! ```text
//! signature  = "(" parameter,* ")" [["?"] "{" signature "}"] "->" type
//! parameter  = ["?" | "*" | "**"] type | label ["?"] type
//! type       = bound ("or" bound)*
//! bound      = primary ("or" primary)* [binder] ["{" ruby "}" | "{{" ruby "}}"]
//! primary    = "nil" | "self" | "true" | "false" | "%" name | symbol | integer | constant ["<" type,+ ">"]
//!            | "(" type ")" | "[" type,* "]" | "[" (label signature),+ "]"
//!            | "{" (label type),* "}" | "{" signature "}"
//! ```

mod cursor;
mod parameters;
mod refinements;
mod types;

use std::sync::Arc;

use rtr_ir::Name;
use rtr_ir::signature::{Refinement, Signature, Type};
use rtr_ir::source::Source;

use self::cursor::Cursor;
use crate::SyntaxError;
use crate::lower::Olds;
use crate::stack::with_room_for;

const MAX_LENGTH: usize = 16 << 10;
const MAX_NESTING: usize = 24;

type Parse<T> = Result<T, SyntaxError>;

pub fn parse_signature(source: &Arc<Source>) -> Result<Signature, SyntaxError> {
    parse_all(source, "the signature", Parser::signature)
}

pub fn parse_type(source: &Arc<Source>) -> Result<Arc<Type>, SyntaxError> {
    parse_all(source, "the type", Parser::ty)
}

/// A class invariant is a refinement with no braces and no binder.
pub fn parse_invariant(source: &Arc<Source>) -> Result<Refinement, SyntaxError> {
    parse_all(source, "the invariant", Parser::invariant)
}

struct Parser<'a> {
    source: &'a Arc<Source>,
    cursor: Cursor<'a>,
    /// The binders that a refinement here would see.
    binders: Vec<Name>,
    olds: Olds,
    nesting: usize,
}

fn parse_all<'a, T>(source: &'a Arc<Source>, what: &str, rule: fn(&mut Parser<'a>) -> Parse<T>) -> Parse<T> {
    if source.text.len() > MAX_LENGTH {
        return Err(SyntaxError::new(format!("{what} is longer than {MAX_LENGTH} bytes"), 0));
    }
    with_room_for(&source.text, || {
        let mut parser =
            Parser { source, cursor: Cursor::new(&source.text), binders: Vec::new(), olds: None, nesting: 0 };
        let parsed = rule(&mut parser)?;
        if parser.cursor.rest().is_empty() {
            Ok(parsed)
        } else {
            Err(parser.cursor.expected(&format!("the end of {what}")))
        }
    })
}

impl Parser<'_> {
    fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        if self.nesting == MAX_NESTING {
            return Err(self.cursor.error(format!("types are nested more than {MAX_NESTING} deep")));
        }
        self.nesting += 1;
        let parsed = rule(self);
        self.nesting -= 1;
        parsed
    }

    /// Items with commas between them, up to and including `close`.
    fn list<T>(&mut self, close: &str, mut item: impl FnMut(&mut Self) -> Parse<T>) -> Parse<Vec<T>> {
        let mut items = Vec::new();
        while !self.cursor.take(close) {
            items.push(item(self)?);
            if !self.cursor.take(",") && !self.cursor.sees(close) {
                return Err(self.cursor.expected(&format!("`,` or `{close}`")));
            }
        }
        Ok(items)
    }
}
