//! Strings of code points, with SMT-LIB's meaning for positions that are out of range.

use std::sync::Arc;

use num_traits::Signed;

use crate::term::{Function, Op, Pattern, Role, Sort, Term};

/// The last code point that the solver's strings can hold.
pub const MAX_CHARACTER: u32 = 0x2ffff;

impl Term {
    pub fn text(text: impl Into<Arc<str>>) -> Term {
        let text = text.into();
        crate::size::admit_text(&text);
        Term::raw(Op::Text(text), Sort::Text, &[])
    }

    pub fn as_text(self) -> Option<Arc<str>> {
        match &self.node().op {
            Op::Text(text) => Some(text.clone()),
            _ => None,
        }
    }

    pub fn concat(self, other: Term) -> Term {
        match (self.as_text().as_deref(), other.as_text().as_deref()) {
            (Some(left), Some(right)) => Term::text([left, right].concat()),
            (Some(""), _) => other,
            (_, Some("")) => self,
            _ => Term::raw(Op::Concat, Sort::Text, &[self, other]),
        }
    }

    pub fn length(self) -> Term {
        let node = self.node();
        match &node.op {
            Op::Text(text) => Term::int(text.chars().count()),
            Op::Concat => node.args[0].length() + node.args[1].length(),
            Op::Ite if (2..16).contains(&node.choices) => {
                node.args[0].ite(node.args[1].length(), node.args[2].length())
            }
            _ => Term::raw(Op::Length, Sort::Int, &[self]),
        }
    }

    pub fn substring(self, start: Term, count: Term) -> Term {
        match (self.as_text(), start.as_usize(), count.as_usize()) {
            (Some(text), Some(start), Some(count)) => {
                Term::text(text.chars().skip(start).take(count).collect::<String>())
            }
            (_, Some(0), _) if count == self.length() => self,
            _ if start.lt(0) | count.le(0) == Term::TRUE => Term::text(""),
            _ => Term::raw(Op::Substring, Sort::Text, &[self, start, count]),
        }
    }

    /// Where `part` first occurs at or after `start`, or -1.
    pub fn index_of(self, part: Term, start: Term) -> Term {
        let (Some(text), Some(part), Some(start)) = (self.as_text(), part.as_text(), start.as_usize()) else {
            let position = Term::raw(Op::IndexOf, Sort::Int, &[self, part, start]);
            if start == Term::int(0) && part.length() == Term::int(1) {
                position
                    .attach(position.ge(0).ite(!self.substring(start, position).contains(part), !self.contains(part)));
            }
            return position;
        };
        let offsets = text.char_indices().map(|(offset, _)| offset).chain([text.len()]);
        let found = offsets.enumerate().skip(start).find(|(_, offset)| text[*offset..].starts_with(&*part));
        found.map_or(Term::int(-1), |(position, _)| Term::int(position))
    }

    pub fn starts_with(self, part: Term) -> Term {
        if part.op() == Op::Substring && part.args()[..2] == [self, Term::int(0)] {
            return Term::TRUE;
        }
        self.relate(part, Op::StartsWith, |text, part| text.starts_with(part))
    }

    pub fn ends_with(self, part: Term) -> Term {
        self.relate(part, Op::EndsWith, |text, part| text.ends_with(part))
    }

    pub fn contains(self, part: Term) -> Term {
        self.relate(part, Op::Contains, |text, part| text.contains(part))
    }

    /// Strictly earlier, by code points.
    pub fn before(self, other: Term) -> Term {
        self.relate(other, Op::Before, |text, other| text < other)
    }

    /// The decimal digits of an integer; empty if it is negative.
    pub fn digits(self) -> Term {
        match self.as_int() {
            Some(number) if number.is_negative() => Term::text(""),
            Some(number) => Term::text(number.to_string()),
            None => Term::raw(Op::Digits, Sort::Text, &[self]),
        }
    }

    /// The code point of a string of one character, or -1.
    pub fn code(self) -> Term {
        match self.as_text().map(|text| text.chars().collect::<Vec<char>>()).as_deref() {
            Some([only]) => Term::int(*only as u32),
            Some(_) => Term::int(-1),
            // The solver's last character stands for all those after it too.
            None => {
                let code = Term::raw(Op::Code, Sort::Int, &[self]);
                let beyond = Function::new("beyond", Role::Natural).apply(Sort::Int, &[self]);
                code.ge(Term::int(MAX_CHARACTER)).ite(code + beyond, code)
            }
        }
    }

    /// Whether the whole string is in the language.
    pub fn matches(self, pattern: &Arc<Pattern>) -> Term {
        if let (Op::Ite, [test, then, otherwise]) = (self.op(), &self.args()[..])
            && (then.is_constant() || otherwise.is_constant())
        {
            return test.ite(then.matches(pattern), otherwise.matches(pattern));
        }
        let Some(text) = self.as_text() else { return Term::raw(Op::Matches(pattern.clone()), Sort::Bool, &[self]) };
        let text: Vec<char> = text.chars().collect();
        let starts = (0..=text.len()).map(|position| position == 0).collect();
        pattern.ends(&text, starts)[text.len()].into()
    }

    /// The same test of a constant part, as a pattern. The solver joins patterns far better than it mixes the two.
    pub(crate) fn as_match(self) -> Option<Term> {
        let node = self.node();
        let part = Pattern::Literal(node.args.get(1)?.as_text()?.to_string());
        let parts = match node.op {
            Op::StartsWith => vec![part, Pattern::Anything],
            Op::EndsWith => vec![Pattern::Anything, part],
            Op::Contains => vec![Pattern::Anything, part, Pattern::Anything],
            _ => return None,
        };
        Some(node.args[0].matches(&Arc::new(Pattern::Sequence(parts))))
    }

    fn relate(self, other: Term, op: Op, test: fn(&str, &str) -> bool) -> Term {
        match (self.as_text(), other.as_text()) {
            (Some(left), Some(right)) => test(&left, &right).into(),
            (_, part) if op != Op::Before && (self == other || part.as_deref() == Some("")) => Term::TRUE,
            _ if let (Op::Ite, [choice, then, otherwise]) = (self.op(), &self.args()[..])
                && other.is_constant()
                && (then.is_constant() || otherwise.is_constant()) =>
            {
                choice.ite(then.relate(other, op.clone(), test), otherwise.relate(other, op, test))
            }
            _ => Term::raw(op, Sort::Bool, &[self, other]),
        }
    }
}
