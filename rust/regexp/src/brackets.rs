//! Reads the parts of a regular expression that stand for one character: `[a-z]`, `\d` and `\n`.

use crate::characters::Characters;
use crate::parse::Parser;
use crate::tree::Part;

impl Parser<'_> {
    /// The opening bracket has been read.
    pub fn bracketed(&mut self) -> Option<Part> {
        let is_negated = self.eat("^");
        let listed = self.members()?;
        let listed = if self.ignores_case() { listed.folded() } else { Some(listed) };
        Some(listed.map_or(Part::Unknown, |listed| Part::One(if is_negated { listed.complement() } else { listed })))
    }

    /// The backslash has been read. Nothing more is, unless it stands for a set.
    pub fn escaped_set(&mut self) -> Option<Characters> {
        if let Some((name, rest)) = self.rest.strip_prefix("p{").and_then(|rest| rest.split_once('}')) {
            return Characters::named(&name.to_ascii_lowercase()).inspect(|_| self.rest = rest);
        }
        Characters::escaped(self.rest.chars().next()?).inspect(|_| self.rest = &self.rest[1..])
    }

    /// The same for one character. A byte past ASCII is not one.
    pub fn escaped_letter(&mut self) -> Option<char> {
        let start = self.rest;
        let code = match self.next()? {
            'x' => self.code(16, 1..=2).filter(char::is_ascii),
            'u' if self.eat("{") => self.code(16, 1..=6).filter(|_| self.eat("}")),
            'u' => self.code(16, 4..=4),
            '0' => self.code(8, 0..=2),
            // With fewer digits, or a hundred groups, it is a backreference.
            '1' if self.groups() < 100 => {
                self.rest = start;
                self.code(8, 3..=3)
            }
            letter if letter.is_ascii_punctuation() || letter == ' ' => Some(letter),
            letter => "tnvfrae".find(letter).and_then(|at| "\t\n\x0b\x0c\r\x07\x1b".chars().nth(at)),
        };
        if code.is_none() {
            self.rest = start;
        }
        code
    }

    fn code(&mut self, radix: u32, lengths: std::ops::RangeInclusive<usize>) -> Option<char> {
        let length = self.rest.chars().take(*lengths.end()).take_while(|digit| digit.is_digit(radix)).count();
        let (digits, rest) = self.rest.split_at(length);
        self.rest = rest;
        char::from_u32(u32::from_str_radix(digits, radix).unwrap_or(0)).filter(|_| lengths.contains(&length))
    }

    fn members(&mut self) -> Option<Characters> {
        // A closing bracket that comes first is a member.
        let is_bracket = !self.rest.starts_with("]-") && self.eat("]");
        let mut all = if is_bracket { Characters::between(']', ']') } else { self.member(true) }?;
        while !self.eat("]") {
            all.add(self.member(false)?);
        }
        Some(all)
    }

    fn member(&mut self, is_first: bool) -> Option<Characters> {
        let start = self.rest;
        let set = if self.eat("[:") {
            Some(Characters::named(self.until(":]")?)?)
        } else if self.eat("[") {
            let is_negated = self.eat("^");
            let inner = self.deeper(Self::members)?;
            Some(if is_negated { inner.nested_complement() } else { inner })
        } else {
            self.eat("\\").then(|| self.escaped_set()).flatten()
        };
        if set.is_some() {
            // Ruby lets no range begin with a set.
            return set.filter(|_| !self.is_at_range());
        }
        self.rest = start;
        let low = self.letter()?;
        if !self.is_at_range() {
            return Characters::between(low, low);
        }
        // A dash after a range or a set is itself, but whether it may then begin a range is unclear.
        self.eat("-");
        Characters::between(low, self.letter()?).filter(|_| is_first || !start.starts_with('-'))
    }

    fn is_at_range(&self) -> bool {
        self.rest.starts_with('-') && !self.rest.starts_with("-]")
    }

    fn letter(&mut self) -> Option<char> {
        match self.next()? {
            '\\' if self.eat("b") => Some('\x08'),
            '\\' => self.escaped_letter(),
            '[' | ']' => None,
            '&' if self.rest.starts_with('&') => None,
            letter => Some(letter),
        }
    }
}
