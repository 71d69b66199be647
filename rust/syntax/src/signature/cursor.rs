//! The tokens of an annotation. Refinements are Ruby, so the text cannot be cut up ahead of the parser.

use super::Parse;
use crate::SyntaxError;

/// Longer ones come before their prefixes.
const OPERATORS: [&str; 28] = [
    "[]=", "[]", "<=>", "===", "==", "=~", "!=", "!~", "<<", ">>", "<=", ">=", "**", "+@", "-@", "+", "-", "*", "/",
    "%", "&", "|", "^", "<", ">", "~", "!", "`",
];

/// Always rests at the start of a token, or at the end.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    text: &'a str,
    pub offset: usize,
    /// Where the last token ended.
    pub end: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Cursor<'a> {
        let mut cursor = Cursor { text, offset: 0, end: 0 };
        cursor.advance(0);
        cursor
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    /// Takes `length` bytes, and skips the space after them.
    pub fn advance(&mut self, length: usize) -> &'a str {
        let (token, rest) = self.rest().split_at(length);
        self.end = self.offset + length;
        self.offset = self.text.len() - rest.trim_start().len();
        token
    }

    pub fn sees(&self, token: &str) -> bool {
        self.rest().starts_with(token)
    }

    pub fn take(&mut self, token: &str) -> bool {
        self.sees(token).then(|| self.advance(token.len())).is_some()
    }

    pub fn expect(&mut self, token: &str, purpose: &str) -> Parse<()> {
        if self.take(token) { Ok(()) } else { Err(self.expected(&format!("`{token}` {purpose}"))) }
    }

    /// The identifier that comes next, which may be empty.
    pub fn word(&self) -> &'a str {
        word(self.rest())
    }

    pub fn take_word(&mut self, expected: &str) -> bool {
        self.word() == expected && self.take(expected)
    }

    /// Takes `name:`, where the name may be that of any method.
    pub fn label(&mut self) -> Option<&'a str> {
        let name = method_name(self.rest())?;
        let after = &self.rest()[name.len()..];
        (after.starts_with(':') && !after.starts_with("::")).then(|| self.advance(name.len() + 1))?;
        Some(name)
    }

    /// Takes `:name`, `:@name`, `:+` or `:"any text"`.
    pub fn symbol(&mut self) -> Option<&'a str> {
        let rest = self.rest().strip_prefix(':')?;
        if let Some(quote @ ('"' | '\'')) = rest.chars().next() {
            let (name, _) = rest[1..].split_once(quote).filter(|(name, _)| !name.contains(['\\', '#']))?;
            self.advance(name.len() + 3);
            return Some(name);
        }
        let sigil = ["@@", "@", "$"].iter().find(|sigil| rest.starts_with(**sigil)).map_or(0, |sigil| sigil.len());
        let length = sigil + method_name(&rest[sigil..])?.len();
        Some(&self.advance(length + 1)[1..])
    }

    pub fn error(&self, message: impl Into<String>) -> SyntaxError {
        SyntaxError::new(message, self.offset)
    }

    pub fn expected(&self, what: &str) -> SyntaxError {
        let found = match (self.word(), self.rest().chars().next()) {
            (_, None) => "the text ends".to_owned(),
            _ if self.sees("->") => "found `->`".to_owned(),
            ("", Some(character)) => format!("found `{character}`"),
            (word, _) => format!("found `{word}`"),
        };
        self.error(format!("expected {what}, but {found}"))
    }
}

pub fn word(text: &str) -> &str {
    let is_part = |character: char| character.is_alphanumeric() || character == '_';
    &text[..text.len() - text.trim_start_matches(is_part).len()]
}

fn method_name(text: &str) -> Option<&str> {
    let stem = word(text);
    if stem.is_empty() {
        return OPERATORS.into_iter().find(|operator| text.starts_with(operator));
    }
    let after = &text[stem.len()..];
    let has_suffix = after.starts_with(['?', '!', '=']) && !after.starts_with("=>");
    (!stem.starts_with(|first: char| first.is_ascii_digit())).then(|| &text[..stem.len() + usize::from(has_suffix)])
}
