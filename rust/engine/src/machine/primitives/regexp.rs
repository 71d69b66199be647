//! Regular expressions that are regular, in the part of the syntax where Onigmo and `regex-syntax` agree.

use std::rc::Rc;
use std::sync::Arc;

use regex_syntax::ast::{
    self, AssertionKind, Ast, ClassAsciiKind, ClassPerlKind, ClassSet, ClassSetItem, GroupKind, LiteralKind,
    RepetitionKind, RepetitionRange,
};
use rtr_smt::{MAX_CHARACTER, Pattern, Sort, Term};

use super::Primitive::Function as F;
use super::{Row, truth};
use crate::machine::{Flow, Machine};
use crate::value::{Atom, Regexp, Value};

pub const ROWS: &[Row] = &[
    ("__matches?", F(matches)),
    ("__ascii?", F(|machine, args| truth(is_ascii(machine.text(&args[0])?)))),
    ("__dynamic_regexp", F(compile)),
];

const IGNORE_CASE: u32 = 1;
const DOT_MATCHES_NEWLINE: u32 = 4;
const FIXED_ENCODING: u32 = 16;
const NEWLINE: u32 = 10;
const BEYOND_ASCII: (u32, u32) = (128, MAX_CHARACTER);

type Ranges = Vec<(u32, u32)>;

/// `(regexp, string)`: whether it matches anywhere.
fn matches(machine: &mut Machine, args: &[Value]) -> Flow {
    let text = machine.text(&args[1])?;
    machine.each_case(&args[0], &mut |machine, atom| {
        let Atom::Regexp(regexp) = atom else { return Err(machine.stuck("uses a Regexp that is not known")) };
        let unknown = Term::apply(&format!("/{}/{}", regexp.source, regexp.options), Sort::Bool, &[text]);
        let unknown = unknown & envelope(regexp).map_or(Term::TRUE, |pattern| text.matches(&Arc::new(pattern)));
        let known = language(regexp).map(|pattern| text.matches(&Arc::new(pattern)));
        // Past ASCII, letters fold in ways that depend on their neighbours.
        let exact = if regexp.options & IGNORE_CASE == 0 { Term::TRUE } else { is_ascii(text) };
        machine.findings.approximate |= known.is_none() || exact != Term::TRUE;
        truth(known.map_or(unknown, |known| exact.ite(known, unknown)))
    })
}

/// `(string, options)`. Only an expression that can be translated is known to raise no RegexpError.
fn compile(machine: &mut Machine, args: &[Value]) -> Flow {
    let (source, options) = (machine.text(&args[0])?.as_text(), machine.integer(&args[1])?.as_usize());
    let regexp = source.zip(options).map(|(source, options)| Regexp { source, options: options as u32 });
    match regexp.filter(|regexp| language(regexp).is_some()) {
        Some(regexp) => Ok(Atom::Regexp(Rc::new(regexp)).into()),
        None => Err(machine.stuck("makes a Regexp of a String that is not a plain constant")),
    }
}

pub(super) fn is_ascii(text: Term) -> Term {
    text.matches(&Arc::new(Pattern::Repeat(Box::new(Pattern::Class(vec![(0, 127)])), 0, None)))
}

/// The strings that the expression is found in.
pub(super) fn language(regexp: &Regexp) -> Option<Pattern> {
    let (translator, tree) = parse(regexp)?;
    whole(&translator, &tree)
}

/// A language that holds all of those strings, for an expression that has no exact one.
fn envelope(regexp: &Regexp) -> Option<Pattern> {
    // An atomic group only gives up matches. In a class or after a backslash, those characters are not a group.
    let pieces: Vec<&str> = regexp.source.split("(?>").collect();
    let is_outside = |end: usize| {
        let before = pieces[..=end].concat();
        !before.ends_with('\\') && !before.contains("\\]") && before.matches('[').count() == before.matches(']').count()
    };
    let source = (0..pieces.len() - 1).all(is_outside).then(|| pieces.join("(?:"))?;
    let (translator, tree) = parse(&Regexp { source: source.into(), options: regexp.options })?;
    whole(&Translator { loose: true, ..translator }, &tree)
}

fn whole(translator: &Translator, tree: &Ast) -> Option<Pattern> {
    match tree {
        Ast::Alternation(choice) => {
            choice.asts.iter().map(|part| translator.anywhere(part)).collect::<Option<_>>().map(Pattern::Choice)
        }
        _ => translator.anywhere(tree),
    }
}

pub(super) fn parse(regexp: &Regexp) -> Option<(Translator, Ast)> {
    let folds = regexp.options & IGNORE_CASE != 0;
    if regexp.options & !(IGNORE_CASE | DOT_MATCHES_NEWLINE | FIXED_ENCODING) != 0 || folds && !regexp.source.is_ascii()
    {
        return None;
    }
    let translator = Translator { folds, loose: false, dot_matches_newline: regexp.options & DOT_MATCHES_NEWLINE != 0 };
    Some((translator, ast::parse::Parser::new().parse(&respell(&regexp.source)?).ok()?))
}

/// Rewrites the escapes that only Ruby has. `\Z` borrows the spelling of `\B`, which is refused first.
fn respell(source: &str) -> Option<String> {
    let (mut text, mut letters) = (String::new(), source.chars());
    while let Some(letter) = letters.next() {
        match (letter, (letter == '\\').then(|| letters.next()).flatten()) {
            (_, None) => text.push(letter),
            (_, Some('h')) => text.push_str("[0-9a-fA-F]"),
            (_, Some('Z')) => text.push_str("\\B"),
            (_, Some(next))
                if "AzdDsSwWntrfv".contains(next) || next.is_ascii_punctuation() && !"<>".contains(next) =>
            {
                text.extend([letter, next])
            }
            (_, Some(next @ ('<' | '>' | ' '))) => text.push(next),
            _ => return None,
        }
    }
    // Counts with spaces are plain text in Ruby.
    let spaced_count =
        text.split('{').skip(1).any(|rest| rest.split('}').next().is_some_and(|count| count.contains(' ')));
    (!spaced_count && !text.contains("(?P")).then_some(text)
}

pub(super) struct Translator {
    pub folds: bool,
    dot_matches_newline: bool,
    /// It may admit too much.
    loose: bool,
}

impl Translator {
    fn anywhere(&self, whole: &Ast) -> Option<Pattern> {
        let mut parts =
            if let Ast::Concat(sequence) = whole { &sequence.asts[..] } else { std::slice::from_ref(whole) };
        let assertion = |part: Option<&Ast>| {
            if let Some(Ast::Assertion(assertion)) = part { Some(assertion.kind.clone()) } else { None }
        };
        let start =
            assertion(parts.first()).filter(|kind| matches!(kind, AssertionKind::StartText | AssertionKind::StartLine));
        parts = &parts[usize::from(start.is_some())..];
        let end = assertion(parts.last());
        parts = &parts[..parts.len() - usize::from(end.is_some())];
        let body = Pattern::Sequence(parts.iter().map(|part| self.pattern(part)).collect::<Option<_>>()?);
        let newline = || Pattern::Literal("\n".into());
        let maybe = |parts: Vec<Pattern>| Pattern::Repeat(Box::new(Pattern::Sequence(parts)), 0, Some(1));
        let before = match start {
            None => Pattern::Anything,
            Some(AssertionKind::StartText) => Pattern::Sequence(Vec::new()),
            // No line starts at the very end, which only a match of nothing could notice.
            Some(_) if Term::text("").matches(&Arc::new(body.clone())) == Term::TRUE => return None,
            Some(_) => maybe(vec![Pattern::Anything, newline()]),
        };
        let after = match end {
            None => Pattern::Anything,
            Some(AssertionKind::EndText) => Pattern::Sequence(Vec::new()),
            Some(AssertionKind::NotWordBoundary) => maybe(vec![newline()]),
            Some(AssertionKind::EndLine) => maybe(vec![newline(), Pattern::Anything]),
            Some(_) => return None,
        };
        Some(Pattern::Sequence(vec![before, body, after]))
    }

    pub fn pattern(&self, part: &Ast) -> Option<Pattern> {
        let each = |parts: &[Ast]| parts.iter().map(|part| self.pattern(part)).collect::<Option<Vec<Pattern>>>();
        Some(match part {
            Ast::Empty(_) => Pattern::Sequence(Vec::new()),
            // One character past ASCII may stand for several letters, and one in a class may be matched by several.
            Ast::Literal(literal) if self.loose && self.folds => {
                let ranges = [self.folded(vec![(code(literal)?, code(literal)?)]), vec![BEYOND_ASCII]].concat();
                Pattern::Repeat(Box::new(Pattern::Class(ranges)), 0, Some(1))
            }
            Ast::ClassBracketed(_) if self.loose && self.folds => Pattern::Anything,
            Ast::Literal(literal) => Pattern::Class(self.folded(vec![(code(literal)?, code(literal)?)])),
            Ast::Dot(_) if self.dot_matches_newline => Pattern::Class(complement(Vec::new())),
            Ast::Dot(_) => Pattern::Class(complement(vec![(NEWLINE, NEWLINE)])),
            Ast::ClassPerl(class) => Pattern::Class(perl(class)),
            Ast::ClassBracketed(class) => Pattern::Class(self.bracketed(class)?),
            Ast::Concat(sequence) => Pattern::Sequence(each(&sequence.asts)?),
            Ast::Alternation(choice) => Pattern::Choice(each(&choice.asts)?),
            Ast::Group(group) if matches!(&group.kind, GroupKind::NonCapturing(flags) if !flags.items.is_empty()) => {
                return None;
            }
            Ast::Group(group) => self.pattern(&group.ast)?,
            // In Ruby a second quantifier makes the first possessive.
            Ast::Repetition(repetition) if matches!(*repetition.ast, Ast::Repetition(_)) => return None,
            Ast::Repetition(repetition) => {
                let (least, most) = match repetition.op.kind {
                    RepetitionKind::ZeroOrOne => (0, Some(1)),
                    RepetitionKind::ZeroOrMore => (0, None),
                    RepetitionKind::OneOrMore => (1, None),
                    RepetitionKind::Range(RepetitionRange::Exactly(_)) if !repetition.greedy => return None,
                    RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
                    RepetitionKind::Range(RepetitionRange::AtLeast(least)) => (least, None),
                    RepetitionKind::Range(RepetitionRange::Bounded(least, most)) => (least, Some(most)),
                };
                Pattern::Repeat(Box::new(self.pattern(&repetition.ast)?), least, most)
            }
            Ast::Flags(_) | Ast::Assertion(_) | Ast::ClassUnicode(_) => return None,
        })
    }

    fn bracketed(&self, class: &ast::ClassBracketed) -> Option<Ranges> {
        let ClassSet::Item(item) = &class.kind else { return None };
        let mut ranges = self.folded(self.members(item)?);
        if self.loose && !class.negated {
            ranges.push(BEYOND_ASCII);
        }
        Some(if class.negated { complement(ranges) } else { ranges })
    }

    fn members(&self, item: &ClassSetItem) -> Option<Ranges> {
        match item {
            ClassSetItem::Literal(literal) => Some(vec![(code(literal)?, code(literal)?)]),
            ClassSetItem::Range(range) => Some(vec![(code(&range.start)?, code(&range.end)?)]),
            ClassSetItem::Perl(class) => Some(perl(class)),
            ClassSetItem::Ascii(class) if self.loose && !class.negated => match class.kind {
                ClassAsciiKind::Space => Some(vec![(9, 13), (32, 32)]),
                ClassAsciiKind::Digit => Some(vec![(48, 57)]),
                ClassAsciiKind::Upper => Some(vec![(65, 90)]),
                ClassAsciiKind::Lower => Some(vec![(97, 122)]),
                ClassAsciiKind::Alpha => Some(vec![(65, 90), (97, 122)]),
                ClassAsciiKind::Alnum => Some(vec![(48, 57), (65, 90), (97, 122)]),
                _ => None,
            },
            ClassSetItem::Bracketed(class) if !class.negated && !self.loose => self.bracketed(class),
            // Where a dash that is not part of a range may stand differs between the two.
            ClassSetItem::Union(union)
                if union.items.iter().rev().skip(1).rev().skip(1).any(is_bare_dash)
                    || union.items.iter().take(2).all(is_bare_dash) =>
            {
                None
            }
            ClassSetItem::Union(union) => {
                Some(union.items.iter().map(|item| self.members(item)).collect::<Option<Vec<_>>>()?.concat())
            }
            _ => None,
        }
    }

    fn folded(&self, mut ranges: Ranges) -> Ranges {
        let other_case =
            |&(low, high): &(u32, u32)| [(65, 90), (97, 122)].map(|(first, last)| (low.max(first), high.min(last)));
        let mirrored: Ranges = ranges
            .iter()
            .flat_map(other_case)
            .filter(|(low, high)| low <= high)
            .map(|(low, high)| (low ^ 32, high ^ 32))
            .collect();
        if self.folds {
            ranges.extend(mirrored);
        }
        ranges
    }
}

fn is_bare_dash(item: &ClassSetItem) -> bool {
    matches!(item, ClassSetItem::Literal(literal) if literal.c == '-' && literal.kind == LiteralKind::Verbatim)
}

fn code(literal: &ast::Literal) -> Option<u32> {
    Some(literal.c as u32).filter(|code| *code < MAX_CHARACTER)
}

fn perl(class: &ast::ClassPerl) -> Ranges {
    let ranges = match class.kind {
        ClassPerlKind::Digit => vec![(48, 57)],
        ClassPerlKind::Space => vec![(9, 13), (32, 32)],
        ClassPerlKind::Word => vec![(48, 57), (65, 90), (95, 95), (97, 122)],
    };
    if class.negated { complement(ranges) } else { ranges }
}

fn complement(mut ranges: Ranges) -> Ranges {
    ranges.sort_unstable();
    let (mut gaps, mut next) = (Vec::new(), 0);
    for (low, high) in ranges.into_iter().chain([(MAX_CHARACTER + 1, MAX_CHARACTER + 1)]) {
        if low > next {
            gaps.push((next, low - 1));
        }
        next = next.max(high + 1);
    }
    gaps
}
