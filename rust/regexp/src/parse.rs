//! Reads Onigmo's syntax as Ruby has it. Whatever is rare, depends on the version, or meets a quirk is refused.

use crate::characters::Characters;
use crate::quirks;
use crate::tree::{Anchor, Expression, Part};

pub const IGNORE_CASE: u32 = 1;
pub const EXTENDED: u32 = 2;
pub const DOT_MATCHES_NEWLINE: u32 = 4;
const FIXED_ENCODING: u32 = 16;
/// A Regexp with this, and with no byte past ASCII, takes the encoding of the text.
const NO_ENCODING: u32 = 32;
const MOST_REPEATS: u32 = 1_000;
const DEEPEST: u32 = 100;

pub struct Parser<'a> {
    pub rest: &'a str,
    options: u32,
    names: Vec<Option<String>>,
    /// Where some groups have names, the others capture nothing.
    only_named: bool,
    /// The groups that have ended.
    closed: Vec<usize>,
    folds: bool,
    depth: u32,
}

/// `None` unless it is valid, and is understood.
pub fn parse(source: &str, options: u32) -> Option<Expression> {
    let known = IGNORE_CASE | EXTENDED | DOT_MATCHES_NEWLINE | FIXED_ENCODING | NO_ENCODING;
    let may_be_unicode = !source.is_ascii() || source.contains("\\p") || source.contains("\\u");
    if options & !known != 0 || options & NO_ENCODING != 0 && may_be_unicode {
        return None;
    }
    let read = |only_named| {
        let (names, closed) = (vec![None], Vec::new());
        let mut parser = Parser { rest: source, options, names, only_named, closed, folds: false, depth: 0 };
        let root = Part::Group(0, parser.choice()?.into());
        (parser.rest.is_empty() && !quirks::may_skip_starts(&root)).then_some(Expression {
            root,
            names: parser.names,
            folds: parser.folds,
        })
    };
    read(false).and_then(|plain| if plain.names.iter().any(Option::is_some) { read(true) } else { Some(plain) })
}

/// Applies flags such as `i-mx`.
pub fn with_flags(options: u32, flags: &str) -> Option<u32> {
    let bit =
        |flag| [('i', IGNORE_CASE), ('x', EXTENDED), ('m', DOT_MATCHES_NEWLINE)].into_iter().find(|it| it.0 == flag);
    let bits = |flags: &str| flags.chars().try_fold(0, |bits, flag| Some(bits | bit(flag)?.1));
    let (on, off) = flags.split_once('-').unwrap_or((flags, ""));
    Some((options | bits(on)?) & !bits(off)?)
}

impl<'a> Parser<'a> {
    pub fn next(&mut self) -> Option<char> {
        let letter = self.rest.chars().next()?;
        self.rest = &self.rest[letter.len_utf8()..];
        Some(letter)
    }

    pub fn eat(&mut self, start: &str) -> bool {
        self.rest.strip_prefix(start).map(|rest| self.rest = rest).is_some()
    }

    /// What comes before `end`, which is passed too.
    pub fn until(&mut self, end: &str) -> Option<&'a str> {
        let (before, after) = self.rest.split_once(end)?;
        self.rest = after;
        Some(before)
    }

    pub fn deeper<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.depth += 1;
        let result = (self.depth < DEEPEST).then(|| read(self))?;
        self.depth -= 1;
        result
    }

    pub fn ignores_case(&mut self) -> bool {
        self.folds |= self.options & IGNORE_CASE != 0;
        self.options & IGNORE_CASE != 0
    }

    pub fn groups(&self) -> usize {
        self.names.len()
    }

    fn choice(&mut self) -> Option<Part> {
        let mut choices = vec![self.deeper(Self::sequence)?];
        while self.eat("|") {
            choices.push(self.deeper(Self::sequence)?);
        }
        if choices.len() == 1 { choices.pop() } else { Some(Part::Choice(choices)) }
    }

    fn sequence(&mut self) -> Option<Part> {
        let mut parts = Vec::new();
        self.skip_blanks()?;
        while !self.rest.is_empty() && !self.rest.starts_with(['|', ')']) {
            let part = self.atom()?;
            self.skip_blanks()?;
            parts.push(self.repeated(part)?);
            self.skip_blanks()?;
        }
        if parts.len() == 1 { parts.pop() } else { Some(Part::Sequence(parts)) }
    }

    fn skip_blanks(&mut self) -> Option<()> {
        while self.options & EXTENDED != 0 {
            self.rest = self.rest.trim_start_matches([' ', '\t', '\n', '\r', '\x0c']);
            if !self.eat("#") {
                break;
            }
            let (comment, rest) = self.rest.split_once('\n').unwrap_or((self.rest, ""));
            // Ruby 3.1 reads the escapes of bytes even in a comment.
            let is_byte = |escaped: &str| escaped.chars().next().is_none_or(|it| "xucCM01234567".contains(it));
            if comment.split('\\').skip(1).any(is_byte) {
                return None;
            }
            self.rest = rest;
        }
        Some(())
    }

    fn atom(&mut self) -> Option<Part> {
        if self.interval().is_some() {
            return None;
        }
        Some(match self.next()? {
            '*' | '+' | '?' => return None,
            '^' => Part::Anchor(Anchor::LineStart),
            '$' => Part::Anchor(Anchor::LineEnd),
            '.' => Part::One(Characters::dot(self.options & DOT_MATCHES_NEWLINE != 0)),
            '[' => self.bracketed()?,
            '(' => self.group()?,
            '\\' => self.escape()?,
            letter => self.literal(letter)?,
        })
    }

    fn literal(&mut self, letter: char) -> Option<Part> {
        let mut characters = Characters::between(letter, letter)?;
        if self.ignores_case() {
            characters = characters.folded()?;
            characters.may_merge = "filst".contains(letter.to_ascii_lowercase());
        }
        Some(Part::One(characters))
    }

    fn escape(&mut self) -> Option<Part> {
        if let Some(characters) = self.escaped_set() {
            // Only a property follows the case of its letters.
            return Some(if characters.is_vague && self.ignores_case() {
                Part::Unknown
            } else {
                Part::One(characters)
            });
        }
        if let Some(letter) = self.escaped_letter() {
            return self.literal(letter);
        }
        Some(match self.next()? {
            'A' => Part::Anchor(Anchor::TextStart),
            'z' => Part::Anchor(Anchor::TextEnd),
            'Z' => Part::Anchor(Anchor::LastLineEnd),
            letter @ ('b' | 'B') => Part::Anchor(Anchor::Boundary(letter == 'b')),
            'R' | 'X' => Part::Unknown,
            'k' if self.eat("<") => {
                let name = self.until(">")?;
                self.backreference(self.names.iter().position(|known| known.as_deref() == Some(name))?)?
            }
            digit @ '1'..='9' if !self.only_named && !self.rest.starts_with(|next: char| next.is_ascii_digit()) => {
                self.backreference(digit.to_digit(10)? as usize)?
            }
            _ => return None,
        })
    }

    fn backreference(&mut self, group: usize) -> Option<Part> {
        self.closed
            .contains(&group)
            .then(|| if self.ignores_case() { Part::Unknown } else { Part::Backreference(group) })
    }

    fn group(&mut self) -> Option<Part> {
        if !self.eat("?") {
            return if self.only_named { self.inside() } else { self.capture(None) };
        }
        let looks = [("=", true, true), ("!", true, false), ("<=", false, true), ("<!", false, false)];
        if let Some((_, is_ahead, is_wanted)) = looks.into_iter().find(|(start, ..)| self.eat(start)) {
            let part = self.inside()?;
            return (is_ahead || may_look_behind(&part)).then(|| Part::Look { part: part.into(), is_ahead, is_wanted });
        }
        if self.eat(">") {
            return Some(Part::Atomic(self.inside()?.into()));
        }
        if self.eat("<") {
            let name = self.until(">")?;
            let is_plain = name.starts_with(|first: char| !first.is_ascii_digit())
                && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
            let is_new = !self.names.iter().any(|known| known.as_deref() == Some(name));
            return (is_plain && is_new).then(|| self.capture(Some(name.into())))?;
        }
        self.flagged()
    }

    /// `(?i:...)`, or `(?i)`, which takes in all the rest of the group around it.
    fn flagged(&mut self) -> Option<Part> {
        let (flags, rest) = self.rest.split_at(self.rest.find([':', ')'])?);
        let outer = self.options;
        (self.options, self.rest) = (with_flags(outer, flags)?, &rest[1..]);
        let part = if rest.starts_with(':') { self.inside() } else { self.choice().filter(|_| !flags.is_empty()) };
        // Newer Rubies take comments out beforehand, and let a bare `(?x)` reach past the end of its group.
        let may_leak = rest.starts_with(')') && (self.options ^ outer) & EXTENDED != 0 && self.rest.contains('#');
        self.options = outer;
        // It is a level of its own, so a look behind cannot choose between its lengths.
        part.filter(|_| !may_leak)
            .map(|part| if let Part::Choice(_) = part { Part::Sequence(vec![part]) } else { part })
    }

    fn inside(&mut self) -> Option<Part> {
        self.choice().filter(|_| self.eat(")"))
    }

    fn capture(&mut self, name: Option<String>) -> Option<Part> {
        let number = self.names.len();
        self.names.push(name);
        let part = self.inside()?;
        self.closed.push(number);
        Some(Part::Group(number, part.into()))
    }

    fn repeated(&mut self, part: Part) -> Option<Part> {
        let signs = [("?", (0, Some(1))), ("*", (0, None)), ("+", (1, None))];
        let sign = signs.into_iter().find(|(sign, _)| self.eat(sign)).map(|(_, counts)| counts);
        let Some((least, most)) = sign.or_else(|| self.interval()) else { return Some(part) };
        // After a single count, a `?` is another quantifier.
        let is_lazy = most != Some(least) && self.eat("?");
        let is_possessive = sign.is_some() && !is_lazy && self.eat("+");
        let is_usual = match part {
            Part::Anchor(_) | Part::Look { .. } => false,
            // Onigmo may repeat nothing for ever.
            Part::Sequence(ref parts) => !parts.is_empty(),
            // Onigmo joins two quantifiers into one, and not always faithfully if one is lazy.
            Part::Repeat { is_lazy: inner, .. } => !inner && !is_lazy,
            _ => true,
        } && !quirks::may_count_empty_captures(&part, least, most);
        if !is_usual || most.is_some_and(|most| most < least.max(1)) || most.unwrap_or(least) > MOST_REPEATS {
            return None;
        }
        let repeat = Part::Repeat { part: part.into(), least, most, is_lazy };
        Some(if is_possessive { Part::Atomic(repeat.into()) } else { repeat })
    }

    /// `{2}`, `{2,}`, `{,3}` or `{2,3}`. Any other brace is plain text.
    fn interval(&mut self) -> Option<(u32, Option<u32>)> {
        let (counts, rest) = self.rest.strip_prefix('{')?.split_once('}')?;
        let (least, most) = counts.split_once(',').unwrap_or((counts, counts));
        let digits = [least, most].concat();
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        self.rest = rest;
        let count = |text: &str| (!text.is_empty()).then(|| text.parse().unwrap_or(u32::MAX));
        Some((count(least).unwrap_or(0), count(most)))
    }
}

/// Onigmo looks behind only for a fixed number of characters, or for one of several such choices.
fn may_look_behind(part: &Part) -> bool {
    let is_single = |part: &Part| {
        matches!(part, Part::One(set) if !set.may_merge)
            || matches!(part, Part::Anchor(Anchor::TextStart | Anchor::LineStart))
    };
    let is_fixed =
        |part: &Part| is_single(part) || matches!(part, Part::Sequence(parts) if parts.iter().all(is_single));
    is_fixed(part) || matches!(part, Part::Choice(parts) if parts.iter().all(is_fixed))
}
