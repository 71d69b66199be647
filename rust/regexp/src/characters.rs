//! The sets of characters that a regular expression lists.

use rtr_smt::MAX_CHARACTER;

pub type Ranges = Vec<(u32, u32)>;

const LAST_ASCII: u32 = 127;
const DIGITS: &[(u32, u32)] = &[(48, 57)];
const HEX_DIGITS: &[(u32, u32)] = &[(48, 57), (65, 70), (97, 102)];
const UPPER: &[(u32, u32)] = &[(65, 90)];
const LOWER: &[(u32, u32)] = &[(97, 122)];
const SPACES: &[(u32, u32)] = &[(9, 13), (32, 32)];
const WIDE_SPACES: &[(u32, u32)] = &[
    (0x85, 0x85),
    (0xa0, 0xa0),
    (0x1680, 0x1680),
    (0x2000, 0x200a),
    (0x2028, 0x2029),
    (0x202f, 0x202f),
    (0x205f, 0x205f),
    (0x3000, 0x3000),
];
const WORD: &[(u32, u32)] = &[(48, 57), (65, 90), (95, 95), (97, 122)];

#[derive(Clone, Default)]
pub struct Characters {
    ranges: Ranges,
    /// Which characters past ASCII it has is not known.
    pub is_vague: bool,
    /// Ignoring case, one character may match it together with its neighbour, as `ß` matches `ss`.
    pub may_merge: bool,
    /// It was written as `.`.
    pub is_dot: bool,
}

impl Characters {
    pub fn between(low: char, high: char) -> Option<Characters> {
        (low <= high && (high as u32) < MAX_CHARACTER).then(|| Characters::of(&[&[(low as u32, high as u32)]]))
    }

    pub fn dot(takes_newline: bool) -> Characters {
        let excluded = Characters::of(&[if takes_newline { &[] } else { &[(10, 10)] }]);
        Characters { is_dot: true, ..excluded.complement() }
    }

    /// What `\d` and its kin stand for.
    pub fn escaped(letter: char) -> Option<Characters> {
        let listed = Characters::of(&[match letter.to_ascii_lowercase() {
            'd' => DIGITS,
            'h' => HEX_DIGITS,
            's' => SPACES,
            'w' => WORD,
            _ => return None,
        }]);
        Some(if letter.is_ascii_uppercase() { listed.complement() } else { listed })
    }

    /// What `[[:alpha:]]` or `\p{Alpha}` and their kin stand for.
    pub fn named(name: &str) -> Option<Characters> {
        let vague = |parts: &[&[(u32, u32)]]| Characters { is_vague: true, ..Characters::of(parts) };
        Some(match name {
            "space" => Characters::of(&[SPACES, WIDE_SPACES]),
            "ascii" => vague(&[&[(0, LAST_ASCII)]]),
            "xdigit" => vague(&[HEX_DIGITS]),
            "digit" => vague(&[DIGITS]),
            "upper" => vague(&[UPPER]),
            "lower" => vague(&[LOWER]),
            "alpha" => vague(&[UPPER, LOWER]),
            "alnum" => vague(&[DIGITS, UPPER, LOWER]),
            "word" => vague(&[WORD]),
            "blank" => vague(&[&[(9, 9), (32, 32)]]),
            "cntrl" => vague(&[&[(0, 31), (127, 127)]]),
            "graph" => vague(&[&[(33, 126)]]),
            "print" => vague(&[&[(32, 126)]]),
            _ => return None,
        })
    }

    pub fn add(&mut self, other: Characters) {
        self.ranges.extend(other.ranges);
        self.is_vague |= other.is_vague;
    }

    pub fn complement(mut self) -> Characters {
        self.ranges.sort_unstable();
        let (mut gaps, mut next) = (Vec::new(), 0);
        for (low, high) in self.ranges.into_iter().chain([(MAX_CHARACTER + 1, MAX_CHARACTER + 1)]) {
            if low > next {
                gaps.push((next, low - 1));
            }
            next = next.max(high + 1);
        }
        Characters { ranges: gaps, ..self }
    }

    /// For `[^...]` inside another class. Past ASCII, Onigmo negates it wrongly if it reaches there.
    pub fn nested_complement(self) -> Characters {
        let is_vague = self.is_vague || self.ranges.iter().any(|(_, high)| *high > LAST_ASCII);
        Characters { is_vague, ..self.complement() }
    }

    /// With the other case of each letter. `None` unless they are all ASCII, since others may stand for several.
    pub fn folded(mut self) -> Option<Characters> {
        if self.is_vague || self.ranges.iter().any(|(_, high)| *high > LAST_ASCII) {
            return None;
        }
        let letters = |&(low, high): &(u32, u32)| [UPPER[0], LOWER[0]].map(|(from, to)| (low.max(from), high.min(to)));
        let letters = self.ranges.iter().flat_map(letters).filter(|(low, high)| low <= high);
        let mirrored: Ranges = letters.map(|(low, high)| (low ^ 32, high ^ 32)).collect();
        self.is_vague = !mirrored.is_empty();
        self.ranges.extend(mirrored);
        Some(self)
    }

    /// `None` if that is not known.
    pub fn has(&self, letter: char) -> Option<bool> {
        let code = (letter as u32).min(MAX_CHARACTER);
        (letter.is_ascii() || !self.is_vague)
            .then(|| self.ranges.iter().any(|(low, high)| (*low..=*high).contains(&code)))
    }

    /// Those that it is known to have.
    pub fn certain(&self) -> Ranges {
        let last = if self.is_vague { LAST_ASCII } else { MAX_CHARACTER };
        self.ranges.iter().filter(|(low, _)| *low <= last).map(|&(low, high)| (low, high.min(last))).collect()
    }

    /// Those that it may have.
    pub fn possible(&self) -> Ranges {
        self.certain().into_iter().chain(self.is_vague.then_some((LAST_ASCII + 1, MAX_CHARACTER))).collect()
    }

    /// The first of `favourites` that it has, or else any.
    pub fn sample(&self, favourites: &str) -> Option<char> {
        let first = self.ranges.first().and_then(|(low, _)| char::from_u32(*low));
        favourites.chars().find(|letter| self.has(*letter) == Some(true)).or(first)
    }

    fn of(parts: &[&[(u32, u32)]]) -> Characters {
        Characters { ranges: parts.concat(), ..Characters::default() }
    }
}
