//! Spells a refinement out as plain Ruby, by replacing pieces of its text.

use std::ops::Range;

use rtr_ir::source::Span;

pub enum Piece {
    Text(String),
    /// Part of the original, with the replacements inside it made too.
    Original(Range<u32>),
}

impl From<&str> for Piece {
    fn from(text: &str) -> Piece {
        Piece::Text(text.to_owned())
    }
}

impl From<&Span> for Piece {
    fn from(span: &Span) -> Piece {
        Piece::Original(span.start..span.end)
    }
}

/// Replacements may nest, but a piece of one is always shorter than what it replaces.
#[derive(Default)]
pub struct Rewrites(Vec<(Range<u32>, Vec<Piece>)>);

impl Rewrites {
    pub fn replace(&mut self, span: &Span, pieces: Vec<Piece>) {
        self.0.push((span.start..span.end, pieces));
    }

    pub fn render(&self, text: &str, range: Range<u32>) -> String {
        let slice = |from: u32, to: u32| text.get(from as usize..to as usize).unwrap_or_default();
        let mut ruby = String::new();
        let mut done = range.start;
        while let Some((replaced, pieces)) = self.first_within(done..range.end) {
            ruby += slice(done, replaced.start);
            for piece in pieces {
                match piece {
                    Piece::Text(piece) => ruby += piece,
                    Piece::Original(part) => ruby += &self.render(text, part.clone()),
                }
            }
            done = replaced.end;
        }
        ruby + slice(done, range.end)
    }

    fn first_within(&self, range: Range<u32>) -> Option<&(Range<u32>, Vec<Piece>)> {
        let inside = self.0.iter().filter(|(replaced, _)| range.start <= replaced.start && replaced.end <= range.end);
        inside.min_by_key(|(replaced, _)| (replaced.start, std::cmp::Reverse(replaced.end)))
    }
}
