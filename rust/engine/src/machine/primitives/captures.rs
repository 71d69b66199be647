//! The groups of a regular expression: what each may capture in any text, and what it does in a constant one.

use std::sync::Arc;

use regex_syntax::ast::{AssertionKind, Ast, GroupKind, Repetition};
use rtr_smt::{Pattern, Term};

use super::Primitive::Function as F;
use super::regexp::{self, Translator};
use super::{Row, truth};
use crate::machine::{Flow, Machine};
use crate::value::{Atom, Regexp, Seq, Value};

pub const ROWS: &[Row] = &[
    ("__group_names", F(names)),
    ("__group_fits?", F(fits)),
    ("__anchored?", F(anchored)),
    ("__first_match", F(first_match)),
];

/// A search that takes more steps than this is left unknown.
const MOST_STEPS: u32 = 4_000;

/// An expression that is understood.
struct Expression {
    translator: Translator,
    tree: Ast,
    groups: Vec<Group>,
}

struct Group {
    /// Its number if every group counted.
    index: u32,
    name: Option<String>,
    language: Option<Pattern>,
    /// It takes part in every match.
    certain: bool,
}

type Span = Option<(usize, usize)>;

fn known(machine: &mut Machine, value: &Value) -> Flow<Regexp> {
    match machine.narrow(value).only() {
        Some(Atom::Regexp(regexp)) => Ok(Regexp { source: regexp.source.clone(), options: regexp.options }),
        _ => Err(machine.stuck("uses a Regexp that is not known")),
    }
}

fn expression(machine: &mut Machine, value: &Value) -> Flow<Option<Expression>> {
    known(machine, value).map(|regexp| Expression::of(&regexp))
}

/// `(regexp)`: a name or nil for each group, the whole match first. Nil if the groups are not known.
fn names(machine: &mut Machine, args: &[Value]) -> Flow {
    let Some(expression) = expression(machine, &args[0])? else { return Ok(Value::nil()) };
    let names = expression.groups.iter().map(|group| group.name.as_deref().map_or_else(Value::nil, Value::symbol));
    Ok(machine.new_array(Seq::of(names.collect())))
}

/// `(regexp, number, string or nil)`: false only if that group cannot capture that.
fn fits(machine: &mut Machine, args: &[Value]) -> Flow {
    let (expression, number) = (expression(machine, &args[0])?, machine.integer(&args[1])?.as_usize());
    let Some((expression, number)) = expression.zip(number) else { return truth(Term::TRUE) };
    let group = &expression.groups[number];
    machine.branch(
        args[2].is_nil(),
        |_| truth((!group.certain).into()),
        |machine| {
            let text = machine.text(&machine.narrow(&args[2]))?;
            let exact = if expression.translator.folds { regexp::is_ascii(text) } else { Term::TRUE };
            truth(group.language.clone().map_or(Term::TRUE, |language| !exact | text.matches(&Arc::new(language))))
        },
    )
}

/// `(regexp, at the start)`: whether every match is known to touch that end of the text.
fn anchored(machine: &mut Machine, args: &[Value]) -> Flow {
    let Some(expression) = expression(machine, &args[0])? else { return truth(Term::FALSE) };
    let (part, kind) = match args[1].truthy() {
        Term::TRUE => (parts(&expression.tree).first(), AssertionKind::StartText),
        _ => (parts(&expression.tree).last(), AssertionKind::EndText),
    };
    truth(matches!(part, Some(Ast::Assertion(assertion)) if assertion.kind == kind).into())
}

/// `(regexp, string, from)`: where the first match starts and then each group's text, or nil. False if not known.
fn first_match(machine: &mut Machine, args: &[Value]) -> Flow {
    let expression = expression(machine, &args[0])?;
    let (text, from) = (machine.text(&args[1])?.as_text(), machine.integer(&args[2])?.as_usize());
    let (Some(expression), Some(text), Some(from)) = (expression, text, from) else { return truth(Term::FALSE) };
    if expression.translator.folds && !text.is_ascii() {
        return truth(Term::FALSE);
    }
    let letters: Vec<char> = text.chars().collect();
    let spans = vec![None; expression.groups.len()];
    let mut search = Search { expression: &expression, text: &letters, spans, steps: 0 };
    let found = (from..=letters.len()).find(|start| search.starts_at(*start));
    let Some(start) = found.filter(|_| search.steps < MOST_STEPS) else {
        return if search.steps < MOST_STEPS { Ok(Value::nil()) } else { truth(Term::FALSE) };
    };
    let mut captured = |(from, to)| machine.new_string(Term::text(letters[from..to].iter().collect::<String>()));
    let groups = search.spans.iter().map(|span| span.map_or_else(Value::nil, &mut captured));
    let items = [Value::int(Term::int(start))].into_iter().chain(groups).collect();
    Ok(machine.new_array(Seq::of(items)))
}

fn parts(tree: &Ast) -> &[Ast] {
    if let Ast::Concat(sequence) = tree { &sequence.asts } else { std::slice::from_ref(tree) }
}

impl Expression {
    fn of(regexp: &Regexp) -> Option<Expression> {
        regexp::language(regexp)?;
        let (translator, tree) = regexp::parse(regexp)?;
        let mut groups = Vec::new();
        collect(&translator, &tree, true, &mut groups);
        // Where some groups have names, the others capture nothing.
        if groups.iter().any(|group| group.name.is_some()) {
            groups.retain(|group| group.name.is_some());
        }
        let consuming = parts(&tree).iter().filter(|part| !matches!(part, Ast::Assertion(_)));
        let language = consuming.map(|part| translator.pattern(part)).collect::<Option<_>>().map(Pattern::Sequence);
        groups.insert(0, Group { index: 0, name: None, language, certain: true });
        Some(Expression { translator, tree, groups })
    }
}

fn collect(translator: &Translator, part: &Ast, certain: bool, groups: &mut Vec<Group>) {
    match part {
        Ast::Concat(all) => all.asts.iter().for_each(|part| collect(translator, part, certain, groups)),
        Ast::Alternation(any) => any.asts.iter().for_each(|part| collect(translator, part, false, groups)),
        Ast::Repetition(repetition) => {
            let needed = matches!(translator.pattern(part), Some(Pattern::Repeat(_, 1.., _)));
            collect(translator, &repetition.ast, certain && needed, groups);
        }
        Ast::Group(group) => {
            if let Some(index) = group.capture_index() {
                let name =
                    if let GroupKind::CaptureName { name, .. } = &group.kind { Some(name.name.clone()) } else { None };
                groups.push(Group { index, name, language: translator.pattern(&group.ast), certain });
            }
            collect(translator, &group.ast, certain, groups);
        }
        _ => {}
    }
}

/// Backtracks as Onigmo does. Each step is given what must match after it.
struct Search<'a> {
    expression: &'a Expression,
    text: &'a [char],
    spans: Vec<Span>,
    steps: u32,
}

type Rest<'r, 'a> = &'r dyn Fn(&mut Search<'a>, usize) -> bool;

impl<'a> Search<'a> {
    fn starts_at(&mut self, start: usize) -> bool {
        self.part(&self.expression.tree, start, &|search, end| {
            search.spans[0] = Some((start, end));
            true
        })
    }

    fn part(&mut self, part: &'a Ast, at: usize, rest: Rest<'_, 'a>) -> bool {
        self.steps += 1;
        match part {
            _ if self.steps >= MOST_STEPS => false,
            Ast::Empty(_) => rest(self, at),
            Ast::Concat(all) => self.sequence(&all.asts, at, rest),
            Ast::Alternation(any) => any.asts.iter().any(|part| self.part(part, at, rest)),
            Ast::Assertion(assertion) => self.holds(&assertion.kind, at) && rest(self, at),
            Ast::Group(group) => {
                let number = self.expression.groups.iter().position(|it| Some(it.index) == group.capture_index());
                self.part(&group.ast, at, &|search, end| {
                    let Some(number) = number else { return rest(search, end) };
                    let earlier = search.spans[number].replace((at, end));
                    let found = rest(search, end);
                    if !found {
                        search.spans[number] = earlier;
                    }
                    found
                })
            }
            _ => match (part, self.expression.translator.pattern(part)) {
                (Ast::Repetition(repetition), Some(Pattern::Repeat(_, least, most))) => {
                    self.repeat(repetition, (least, most), at, rest)
                }
                (_, Some(Pattern::Class(ranges))) => {
                    let is_in = |next: &char| ranges.iter().any(|(low, high)| (*low..=*high).contains(&(*next as u32)));
                    self.text.get(at).is_some_and(is_in) && rest(self, at + 1)
                }
                _ => self.give_up(),
            },
        }
    }

    fn sequence(&mut self, parts: &'a [Ast], at: usize, rest: Rest<'_, 'a>) -> bool {
        let Some((first, others)) = parts.split_first() else { return rest(self, at) };
        self.part(first, at, &|search, next| search.sequence(others, next, rest))
    }

    fn repeat(&mut self, it: &'a Repetition, (least, most): (u32, Option<u32>), at: usize, rest: Rest<'_, 'a>) -> bool {
        let fewer = (least.saturating_sub(1), most.map(|most| most.saturating_sub(1)));
        // Onigmo has rules of its own for a round that matches nothing.
        let again =
            |search: &mut Self, next| if next == at { search.give_up() } else { search.repeat(it, fewer, next, rest) };
        let more = |search: &mut Self| most != Some(0) && search.part(&it.ast, at, &again);
        match (least, it.greedy) {
            (1.., _) => more(self),
            (0, true) => more(self) || rest(self, at),
            (0, false) => rest(self, at) || more(self),
        }
    }

    fn holds(&mut self, kind: &AssertionKind, at: usize) -> bool {
        let after = &self.text[at..];
        match kind {
            AssertionKind::StartText => at == 0,
            AssertionKind::EndText => after.is_empty(),
            AssertionKind::StartLine => at == 0 || self.text[at - 1] == '\n' && !after.is_empty(),
            AssertionKind::EndLine => matches!(after, [] | ['\n', ..]),
            // This is how `\Z` was respelt.
            AssertionKind::NotWordBoundary => matches!(after, [] | ['\n']),
            _ => self.give_up(),
        }
    }

    fn give_up(&mut self) -> bool {
        self.steps = MOST_STEPS;
        false
    }
}
