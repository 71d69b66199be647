//! What an expression says of a symbolic text.

use std::sync::Arc;

use rtr_smt::{Pattern, Term};

use crate::language::Side;
use crate::tree::{Expression, Placement};

/// Formulas on either side of "the expression matches somewhere in the text".
pub struct Bounds {
    is_ascii: Term,
    certain: Term,
    possible: Term,
    possible_in_ascii: Term,
}

impl Bounds {
    pub fn is_exact(&self) -> bool {
        self.certain == self.possible
    }

    /// Whether it matches. `unknown` decides for a text that lies between the bounds.
    pub fn formula(&self, unknown: Term) -> Term {
        let certain = self.certain;
        let between = |possible: Term| if certain == possible { certain } else { certain | unknown & possible };
        self.is_ascii.ite(between(self.possible_in_ascii), between(self.possible))
    }
}

impl Expression {
    pub fn bounds(&self, text: Term) -> Bounds {
        let [certain, possible, possible_in_ascii] = [Side::Certain, Side::Possible, Side::PossibleInAscii]
            .map(|side| text.matches(&Arc::new(side.anywhere(&self.root))));
        Bounds { is_ascii: is_ascii(text), certain, possible, possible_in_ascii }
    }

    /// True only if a match that is not empty starts wherever the letter stands.
    pub fn takes_letter(&self, letter: Term) -> Term {
        if self.least_size() == 0 { Term::FALSE } else { letter.matches(&Arc::new(Side::Certain.alone(&self.root))) }
    }

    /// False only if no match has the letter in it.
    pub fn may_take_letter(&self, letter: Term) -> Term {
        letter.matches(&Arc::new(Pattern::Class(Side::Possible.alone(&self.root).alphabet())))
    }
}

impl Placement<'_> {
    /// False only if the group cannot capture the text.
    pub fn may_capture(&self, text: Term) -> Term {
        text.matches(&Arc::new(Side::Possible.alone(self.part)))
    }
}

pub fn is_ascii(text: Term) -> Term {
    text.matches(&Arc::new(Pattern::Repeat(Box::new(Pattern::Class(vec![(0, 127)])), 0, None)))
}
