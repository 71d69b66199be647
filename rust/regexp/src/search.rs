//! Searches a constant text, backtracking as Onigmo does.

use crate::characters::Characters;
use crate::quirks;
use crate::tree::{Anchor, Expression, Part};

/// A search that takes more steps than this is left unknown.
const MOST_STEPS: u32 = 4_000;

/// Where each group starts and ends.
pub type Spans = Vec<Option<(usize, usize)>>;

pub enum Outcome {
    Found(Spans),
    Absent,
    Unknown,
}

impl Expression {
    /// The first match that starts at the character `from` or later.
    pub fn first_match(&self, text: &str, from: usize) -> Outcome {
        if self.folds && !text.is_ascii() {
            return Outcome::Unknown;
        }
        let text: Vec<char> = text.chars().collect();
        let mut search = Search { text: &text, spans: vec![None; self.names.len()], steps: 0 };
        let is_found = (from..=text.len()).any(|start| search.part(&self.root, start, &|_, _| true));
        let may_look_back = !is_found && from < text.len() && quirks::may_search_backwards(&self.root);
        if may_look_back && (0..from).any(|start| search.part(&self.root, start, &|_, _| true)) {
            return Outcome::Unknown;
        }
        match is_found {
            _ if search.steps >= MOST_STEPS => Outcome::Unknown,
            true => Outcome::Found(search.spans),
            false => Outcome::Absent,
        }
    }
}

struct Search<'a> {
    text: &'a [char],
    spans: Spans,
    steps: u32,
}

/// What must match after a part.
type Rest<'r, 'a> = &'r dyn Fn(&mut Search<'a>, usize) -> bool;

impl<'a> Search<'a> {
    fn part(&mut self, part: &Part, at: usize, rest: Rest<'_, 'a>) -> bool {
        self.steps += 1;
        match part {
            _ if self.steps >= MOST_STEPS => false,
            Part::One(characters) => self.is_among(characters, at) && rest(self, at + 1),
            Part::Sequence(parts) => self.sequence(parts, at, rest),
            Part::Choice(parts) => parts.iter().any(|part| self.part(part, at, rest)),
            Part::Repeat { part, least, most, is_lazy } => self.repeat((part, *is_lazy), (*least, *most), at, rest),
            Part::Group(number, part) => self.part(part, at, &|search, end| {
                search.trying(|search| {
                    search.spans[*number] = Some((at, end));
                    rest(search, end)
                })
            }),
            Part::Atomic(part) => self.trying(|search| search.first_end(part, at).is_some_and(|end| rest(search, end))),
            Part::Look { part, is_ahead, is_wanted } => self.trying(|search| {
                let is_there = match is_ahead {
                    true => search.first_end(part, at).is_some(),
                    false => (0..=at).any(|start| search.part(part, start, &|_, end| end == at)),
                };
                is_there == *is_wanted && rest(search, at)
            }),
            Part::Anchor(anchor) => self.holds(*anchor, at) && rest(self, at),
            Part::Backreference(number) => self.spans[*number].is_some_and(|(from, to)| {
                self.text[at..].starts_with(&self.text[from..to]) && rest(self, at + to - from)
            }),
            Part::Unknown => self.give_up(),
        }
    }

    /// What a failed attempt captured is forgotten.
    fn trying(&mut self, attempt: impl FnOnce(&mut Self) -> bool) -> bool {
        let earlier = self.spans.clone();
        let is_found = attempt(self);
        if !is_found {
            self.spans = earlier;
        }
        is_found
    }

    fn first_end(&mut self, part: &Part, at: usize) -> Option<usize> {
        let reached = std::cell::Cell::new(at);
        let note = |_: &mut Self, end| {
            reached.set(end);
            true
        };
        self.part(part, at, &note).then(|| reached.get())
    }

    fn sequence(&mut self, parts: &[Part], at: usize, rest: Rest<'_, 'a>) -> bool {
        let Some((first, others)) = parts.split_first() else { return rest(self, at) };
        self.part(first, at, &|search, next| search.sequence(others, next, rest))
    }

    fn repeat(
        &mut self,
        (part, is_lazy): (&Part, bool),
        (least, most): (u32, Option<u32>),
        at: usize,
        rest: Rest<'_, 'a>,
    ) -> bool {
        let fewer = (least.saturating_sub(1), most.map(|most| most.saturating_sub(1)));
        // Onigmo has rules of its own for a round that matches nothing, unless it is the last that is allowed.
        let again = |search: &mut Self, next| match next == at && most != Some(1) {
            true => search.give_up(),
            false => search.repeat((part, is_lazy), fewer, next, rest),
        };
        let more = |search: &mut Self| most != Some(0) && search.part(part, at, &again);
        match (least, is_lazy) {
            (1.., _) => more(self),
            (0, false) => more(self) || rest(self, at),
            (0, true) => rest(self, at) || more(self),
        }
    }

    fn is_among(&mut self, characters: &Characters, at: usize) -> bool {
        self.text.get(at).is_some_and(|letter| characters.has(*letter).unwrap_or_else(|| self.give_up()))
    }

    fn holds(&mut self, anchor: Anchor, at: usize) -> bool {
        let after = &self.text[at..];
        match anchor {
            Anchor::TextStart => at == 0,
            Anchor::LineStart => at == 0 || self.text[at - 1] == '\n' && !after.is_empty(),
            Anchor::TextEnd => after.is_empty(),
            Anchor::LastLineEnd => matches!(after, [] | ['\n']),
            Anchor::LineEnd => matches!(after, [] | ['\n', ..]),
            Anchor::Boundary(is_wanted) => {
                let word = Characters::named("word").unwrap_or_default();
                ((at > 0 && self.is_among(&word, at - 1)) != self.is_among(&word, at)) == is_wanted
            }
        }
    }

    fn give_up(&mut self) -> bool {
        self.steps = MOST_STEPS;
        false
    }
}
