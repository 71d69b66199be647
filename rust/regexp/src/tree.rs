//! A regular expression as Ruby reads it, and what its shape alone says of its matches.

use crate::characters::Characters;

pub struct Expression {
    pub(crate) root: Part,
    /// Each group's name. The whole match is group 0.
    pub names: Vec<Option<String>>,
    /// Some of it ignores case. Past ASCII, letters then fold in ways that depend on their neighbours.
    pub(crate) folds: bool,
}

pub enum Part {
    One(Characters),
    Sequence(Vec<Part>),
    Choice(Vec<Part>),
    Repeat {
        part: Box<Part>,
        least: u32,
        most: Option<u32>,
        is_lazy: bool,
    },
    Group(usize, Box<Part>),
    /// Its first match is the only one that is tried.
    Atomic(Box<Part>),
    Look {
        part: Box<Part>,
        is_ahead: bool,
        is_wanted: bool,
    },
    Anchor(Anchor),
    Backreference(usize),
    /// It captures nothing, and what it matches is not known.
    Unknown,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Anchor {
    TextStart,
    LineStart,
    TextEnd,
    /// At the end, or before a newline that is.
    LastLineEnd,
    LineEnd,
    Boundary(bool),
}

/// Where a group stands in its expression.
pub struct Placement<'a> {
    pub(crate) part: &'a Part,
    /// It takes part in every match.
    pub is_certain: bool,
    /// How many characters of a match, at least, are outside it. `None` if it may lie outside the match itself.
    pub margin: Option<u32>,
}

impl Expression {
    /// No match has fewer characters.
    pub fn least_size(&self) -> u32 {
        self.root.least_size()
    }

    /// Whether every match is known to touch the start of the text, or else its end.
    pub fn is_anchored(&self, at_start: bool) -> bool {
        self.root.is_anchored(at_start)
    }

    pub fn group(&self, number: usize) -> Option<Placement<'_>> {
        self.root.place(number)
    }

    /// Short texts that it is likely to match.
    pub fn samples(&self) -> [String; 2] {
        [true, false].map(|full| self.root.sample(full))
    }
}

impl Part {
    pub fn children(&self) -> &[Part] {
        match self {
            Part::Sequence(parts) | Part::Choice(parts) => parts,
            Part::Repeat { part, .. } | Part::Group(_, part) | Part::Atomic(part) | Part::Look { part, .. } => {
                std::slice::from_ref(part)
            }
            Part::One(_) | Part::Anchor(_) | Part::Backreference(_) | Part::Unknown => &[],
        }
    }

    /// Whether the test holds of it, or of any part inside it.
    pub fn any(&self, test: &impl Fn(&Part) -> bool) -> bool {
        test(self) || self.children().iter().any(|part| part.any(test))
    }

    /// No match has fewer characters.
    pub fn least_size(&self) -> u32 {
        let sizes = self.children().iter().map(Part::least_size);
        match self {
            Part::One(characters) => u32::from(!characters.may_merge),
            Part::Choice(_) => sizes.min().unwrap_or(0),
            Part::Repeat { part, least, .. } => part.least_size().saturating_mul(*least),
            Part::Look { .. } => 0,
            _ => sizes.fold(0, u32::saturating_add),
        }
    }

    /// Whether every match touches the start of the text, or else its end.
    pub fn is_anchored(&self, at_start: bool) -> bool {
        match self {
            Part::Anchor(anchor) => *anchor == if at_start { Anchor::TextStart } else { Anchor::TextEnd },
            Part::Sequence(parts) => {
                (if at_start { parts.first() } else { parts.last() }).is_some_and(|part| part.is_anchored(at_start))
            }
            Part::Choice(_) | Part::Group(..) | Part::Atomic(_) => {
                self.children().iter().all(|part| part.is_anchored(at_start))
            }
            _ => false,
        }
    }

    pub fn place(&self, group: usize) -> Option<Placement<'_>> {
        if let Part::Group(number, part) = self
            && *number == group
        {
            return Some(Placement { part, is_certain: true, margin: Some(0) });
        }
        let (child, inner) = self.children().iter().find_map(|child| Some((child, child.place(group)?)))?;
        Some(match self {
            Part::Sequence(_) => {
                let others = self.least_size() - child.least_size();
                Placement { margin: inner.margin.map(|margin| margin.saturating_add(others)), ..inner }
            }
            Part::Choice(_) | Part::Repeat { least: 0, .. } => Placement { is_certain: false, ..inner },
            Part::Look { is_wanted, .. } => {
                Placement { is_certain: inner.is_certain && *is_wanted, margin: None, ..inner }
            }
            _ => inner,
        })
    }

    /// A short text that it is likely to match. A `full` one has the optional parts, and the last of each choice.
    pub fn sample(&self, full: bool) -> String {
        match self {
            Part::One(characters) => characters.sample(if full { "1bB " } else { "0aA " }).into_iter().collect(),
            Part::Choice(parts) => parts[if full { parts.len() - 1 } else { 0 }].sample(full),
            Part::Repeat { part, least, most, .. } => {
                let count = if full { most.filter(|most| *most <= 3).unwrap_or(1).max(*least) } else { *least };
                part.sample(full).chars().take(32).collect::<String>().repeat(count as usize)
            }
            Part::Look { is_wanted: false, .. } => String::new(),
            _ => self.children().iter().map(|part| part.sample(full)).collect(),
        }
    }
}
