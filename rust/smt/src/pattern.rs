//! What a regular language says of its strings.

use crate::term::Pattern;
use crate::text::MAX_CHARACTER;

impl Pattern {
    /// The ranges of the characters that its strings may have.
    pub fn alphabet(&self) -> Vec<(u32, u32)> {
        match self {
            Pattern::Literal(text) => text.chars().map(|letter| (letter as u32, letter as u32)).collect(),
            Pattern::Class(ranges) => ranges.clone(),
            Pattern::Sequence(parts) | Pattern::Choice(parts) => parts.iter().flat_map(Pattern::alphabet).collect(),
            Pattern::Repeat(part, ..) => part.alphabet(),
            Pattern::Anything => vec![(0, MAX_CHARACTER)],
        }
    }

    /// True only if each of its strings has the character.
    pub(crate) fn needs(&self, letter: char) -> bool {
        match self {
            Pattern::Literal(text) => text.contains(letter),
            Pattern::Class(ranges) => ranges.iter().all(|range| *range == (letter as u32, letter as u32)),
            Pattern::Sequence(parts) => parts.iter().any(|part| part.needs(letter)),
            Pattern::Choice(parts) => parts.iter().all(|part| part.needs(letter)),
            Pattern::Repeat(part, least, _) => *least > 0 && part.needs(letter),
            Pattern::Anything => false,
        }
    }

    /// All of its strings, if there are at most `most`.
    pub(crate) fn words(&self, most: usize) -> Option<Vec<String>> {
        let few = |words: Vec<String>| (words.len() <= most).then_some(words);
        match self {
            Pattern::Literal(text) => Some(vec![text.clone()]),
            Pattern::Class(ranges) => {
                let codes = ranges.iter().flat_map(|(low, high)| *low..=*high).take(most + 1);
                few(codes.map(|code| char::from_u32(code).map(String::from)).collect::<Option<_>>()?)
            }
            Pattern::Choice(parts) => {
                few(parts.iter().map(|part| part.words(most)).collect::<Option<Vec<_>>>()?.concat())
            }
            Pattern::Sequence(parts) => parts.iter().try_fold(vec![String::new()], |fronts, part| {
                let backs = part.words(most)?;
                few(fronts.iter().flat_map(|front| backs.iter().map(move |back| format!("{front}{back}"))).collect())
            }),
            Pattern::Repeat(part, 0, Some(1)) => few([vec![String::new()], part.words(most)?].concat()),
            Pattern::Repeat(..) | Pattern::Anything => None,
        }
    }

    /// No string is shorter than the first, or longer than the second.
    pub(crate) fn lengths(&self) -> (u64, Option<u64>) {
        match self {
            Pattern::Literal(text) => (text.chars().count() as u64, Some(text.chars().count() as u64)),
            Pattern::Class(_) => (1, Some(1)),
            Pattern::Sequence(parts) => parts.iter().map(Pattern::lengths).fold((0, Some(0)), |sum, part| {
                (sum.0.saturating_add(part.0), sum.1.zip(part.1).and_then(|(a, b)| a.checked_add(b)))
            }),
            Pattern::Choice(parts) => {
                let widen =
                    |a: (u64, Option<u64>), b: (u64, Option<u64>)| (a.0.min(b.0), a.1.zip(b.1).map(|(a, b)| a.max(b)));
                parts.iter().map(Pattern::lengths).reduce(widen).unwrap_or((1, Some(0)))
            }
            Pattern::Repeat(part, least, most) => {
                let (shortest, longest) = part.lengths();
                let longest = longest.zip(*most).and_then(|(length, most)| length.checked_mul(most.into()));
                (shortest.saturating_mul((*least).into()), longest)
            }
            Pattern::Anything => (0, None),
        }
    }

    /// The positions where a match can end, given those where it can start.
    pub(crate) fn ends(&self, text: &[char], starts: Vec<bool>) -> Vec<bool> {
        let step = |starts: Vec<bool>, fits: &dyn Fn(char) -> bool| -> Vec<bool> {
            [false].into_iter().chain(text.iter().zip(starts).map(|(next, start)| start && fits(*next))).collect()
        };
        let union = |a: Vec<bool>, b: Vec<bool>| a.into_iter().zip(b).map(|(a, b)| a || b).collect::<Vec<bool>>();
        match self {
            Pattern::Literal(literal) => literal.chars().fold(starts, |at, wanted| step(at, &|next| next == wanted)),
            Pattern::Class(ranges) => {
                // The solver's last character stands for all that lie past it.
                let code = |next: char| (next as u32).min(MAX_CHARACTER);
                step(starts, &|next| ranges.iter().any(|(low, high)| (*low..=*high).contains(&code(next))))
            }
            Pattern::Sequence(parts) => parts.iter().fold(starts, |at, part| part.ends(text, at)),
            Pattern::Choice(parts) => {
                parts.iter().map(|part| part.ends(text, starts.clone())).fold(vec![false; starts.len()], union)
            }
            Pattern::Repeat(part, least, most) => {
                let mut reached = (0..*least).fold(starts, |at, _| part.ends(text, at));
                for _ in *least..most.unwrap_or(u32::MAX) {
                    let further = union(part.ends(text, reached.clone()), reached.clone());
                    if further == reached {
                        break;
                    }
                    reached = further;
                }
                reached
            }
            Pattern::Anything => {
                let first = starts.iter().position(|start| *start).unwrap_or(starts.len());
                (0..starts.len()).map(|position| position >= first).collect()
            }
        }
    }
}
