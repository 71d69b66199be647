//! A Regexp as text.

use crate::Regexp;
use crate::parse::{DOT_MATCHES_NEWLINE, EXTENDED, IGNORE_CASE, parse, with_flags};

impl Regexp {
    /// Whether a literal's source keeps the backslash before a slash depends on how it was written.
    pub fn written(&self) -> Option<String> {
        (!self.source.contains('/')).then(|| self.source.to_string())
    }

    /// What `Regexp#to_s` gives, and so what interpolation puts in another Regexp.
    pub fn embeddable(&self) -> Option<String> {
        let (source, options) = without_outer_group(&self.source, self.options)?;
        let is_printable = source.chars().all(|letter| letter.is_ascii_graphic() || " \t\n".contains(letter));
        let may_end_in_comment =
            options & EXTENDED != 0 && source.rsplit('\n').next().is_some_and(|it| it.contains('#'));
        if !is_printable || may_end_in_comment {
            return None;
        }
        let flags = |is_on: bool| -> String {
            let all = [(DOT_MATCHES_NEWLINE, 'm'), (IGNORE_CASE, 'i'), (EXTENDED, 'x')];
            all.into_iter().filter(|(bit, _)| (options & bit != 0) == is_on).map(|(_, flag)| flag).collect()
        };
        let dash = if flags(false).is_empty() { "" } else { "-" };
        Some(format!("(?{}{dash}{}:{})", flags(true), flags(false), with_slashes_escaped(source)))
    }
}

/// Ruby merges the flags of a group that holds the whole expression with the Regexp's own.
fn without_outer_group(source: &str, options: u32) -> Option<(&str, u32)> {
    let Some(rest) = source.strip_prefix("(?").filter(|rest| !rest.starts_with(['<', '=', '!', '>'])) else {
        return Some((source, options));
    };
    let (flags, rest) = rest.split_once(':')?;
    let inner_options = with_flags(options, flags)?;
    parse(source, options)?;
    let inner = rest.strip_suffix(')').filter(|inner| parse(inner, inner_options).is_some());
    Some(inner.map_or((source, options), |inner| (inner, inner_options)))
}

fn with_slashes_escaped(source: &str) -> String {
    let (mut text, mut is_escaped) = (String::new(), false);
    for letter in source.chars() {
        if letter == '/' && !is_escaped {
            text.push('\\');
        }
        text.push(letter);
        is_escaped = letter == '\\' && !is_escaped;
    }
    text
}
