//! Text that was loaded, and places in it.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// A file, an evaluated string, or the text of an annotation.
#[derive(Debug, Deserialize)]
pub struct Source {
    pub file: String,
    /// The line that Ruby gives to the start of `text`.
    pub first_line: i32,
    pub text: String,
}

/// A range of bytes in a source.
#[derive(Clone)]
pub struct Span {
    pub source: Arc<Source>,
    pub start: u32,
    pub end: u32,
}

/// The first line of a span, ready to be shown. `from` and `to` are byte offsets in `text`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Place {
    pub file: String,
    pub line: i32,
    pub text: String,
    pub from: usize,
    pub to: usize,
}

impl Span {
    pub fn is(&self, other: &Span) -> bool {
        Arc::ptr_eq(&self.source, &other.source) && (self.start, self.end) == (other.start, other.end)
    }

    pub fn text(&self) -> &str {
        self.source.text.get(self.start as usize..self.end as usize).unwrap_or_default()
    }

    pub fn line(&self) -> i32 {
        self.source.first_line + self.before().matches('\n').count() as i32
    }

    pub fn place(&self) -> Place {
        let before = self.before();
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        let text = self.source.text[line_start..].lines().next().unwrap_or_default();
        let from = (before.len() - line_start).min(text.len());
        let to = (from + self.text().len()).min(text.len());
        Place { file: self.source.file.clone(), line: self.line(), text: text.to_owned(), from, to }
    }

    fn before(&self) -> &str {
        self.source.text.get(..self.start as usize).unwrap_or_default()
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}", self.source.file, self.line())
    }
}
