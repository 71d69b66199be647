//! The regular languages that lie on either side of an expression. For most expressions they are the same.

use rtr_smt::Pattern;

use crate::tree::{Anchor, Part};

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    /// Only what it is known to match.
    Certain,
    /// All that it may match.
    Possible,
    /// The same, if the text is ASCII.
    PossibleInAscii,
}

/// Whether a language takes in what comes before the part, and what comes after it.
#[derive(Clone, Copy)]
struct Context {
    before: bool,
    after: bool,
}

const ALONE: Context = Context { before: false, after: false };

impl Side {
    /// The texts that the part is found in.
    pub fn anywhere(self, part: &Part) -> Pattern {
        self.language(part, Context { before: true, after: true }, part.least_size() > 0)
    }

    /// What the part itself matches, wherever it stands.
    pub fn alone(self, part: &Part) -> Pattern {
        self.language(part, ALONE, false)
    }

    /// `consumes` says that no match of the whole expression is empty.
    fn language(self, part: &Part, context: Context, consumes: bool) -> Pattern {
        let Context { before, after } = context;
        let around = |middle: Pattern| {
            let any = |wanted: bool| wanted.then_some(Pattern::Anything);
            sequence(any(before).into_iter().chain([middle]).chain(any(after)))
        };
        let unless_certain =
            |possible: Pattern| if self == Side::Certain { Pattern::Choice(Vec::new()) } else { possible };
        match part {
            Part::One(characters) => around(match self {
                Side::Possible if characters.may_merge => optional(Pattern::Class(characters.possible())),
                Side::Possible => Pattern::Class(characters.possible()),
                Side::Certain | Side::PossibleInAscii => Pattern::Class(characters.certain()),
            }),
            Part::Sequence(parts) if parts.is_empty() => around(sequence([])),
            Part::Sequence(parts) => sequence(parts.iter().enumerate().map(|(at, part)| {
                self.language(
                    part,
                    Context { before: before && at == 0, after: after && at + 1 == parts.len() },
                    consumes,
                )
            })),
            Part::Choice(parts) => {
                Pattern::Choice(parts.iter().map(|part| self.language(part, context, consumes)).collect())
            }
            Part::Repeat { part, least, most, .. } => around(Pattern::Repeat(self.alone(part).into(), *least, *most)),
            Part::Group(_, part) => self.language(part, context, consumes),
            // Only what follows it could have used another of its matches.
            Part::Atomic(part) if after => self.language(part, context, consumes),
            Part::Atomic(part) => unless_certain(self.language(part, context, consumes)),
            Part::Look { part, is_ahead, is_wanted: true } if if *is_ahead { after } else { before } => {
                let inner = self.language(part, Context { before: !is_ahead, after: *is_ahead }, false);
                let other = (before && after).then_some(Pattern::Anything);
                if *is_ahead {
                    sequence(other.into_iter().chain([inner]))
                } else {
                    sequence([inner].into_iter().chain(other))
                }
            }
            Part::Anchor(anchor) => {
                self.anchored(*anchor, context, consumes).unwrap_or_else(|| unless_certain(around(sequence([]))))
            }
            Part::Look { .. } => unless_certain(around(sequence([]))),
            Part::Backreference(_) | Part::Unknown => unless_certain(Pattern::Anything),
        }
    }

    /// An anchor at an end of the expression says what the text has beyond that end.
    fn anchored(self, anchor: Anchor, Context { before, after }: Context, consumes: bool) -> Option<Pattern> {
        let newline = || Pattern::Literal("\n".into());
        let any = |wanted: bool| if wanted { Pattern::Anything } else { sequence([]) };
        Some(match anchor {
            Anchor::TextStart if before => any(after),
            // No line starts at the very end, which only a match of nothing could notice.
            Anchor::LineStart if before && self == Side::Certain && !consumes => any(after),
            Anchor::LineStart if before => sequence([optional(sequence([Pattern::Anything, newline()])), any(after)]),
            Anchor::TextEnd if after => any(before),
            Anchor::LastLineEnd if after => sequence([any(before), optional(newline())]),
            Anchor::LineEnd if after => sequence([any(before), optional(sequence([newline(), Pattern::Anything]))]),
            _ => return None,
        })
    }
}

fn optional(pattern: Pattern) -> Pattern {
    Pattern::Repeat(pattern.into(), 0, Some(1))
}

fn sequence(parts: impl IntoIterator<Item = Pattern>) -> Pattern {
    let flat = |part| if let Pattern::Sequence(inner) = part { inner } else { vec![part] };
    Pattern::Sequence(parts.into_iter().flat_map(flat).collect())
}
