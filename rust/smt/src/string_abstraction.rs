//! An over-approximation of a query: its strings are uninterpreted tokens, with lengths and a few axioms.
//!
//! If that is unsatisfiable, so is the query. Z3 tells that at once, where its theory of strings would often search
//! until it ran out of steps.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::substitute::rebuild;
use crate::term::{Op, Sort, Term};

/// The count of digits is known exactly up to this many.
const MOST_DIGITS: u32 = 6;
/// A language with no more strings than this is taken as a list of them.
const MOST_WORDS: usize = 8;
const MOST_CONSTANTS: usize = 24;

#[derive(Default)]
pub struct StringAbstraction {
    done: FxHashMap<Term, Term>,
    /// The abstract assertions, and the axioms of the terms in them.
    assertions: Vec<Term>,
    /// How many of the real assertions those cover.
    covered: usize,
    /// Axioms that are yet to be abstracted.
    pending: Vec<Term>,
    /// Terms that only axioms mention get fewer axioms of their own, so that the process ends.
    is_in_axioms: bool,
    /// The constants that some string is compared with.
    constants: Vec<Term>,
    /// The tests of one unknown string, each of which gets an axiom for its outcome on each constant.
    tests: Vec<Term>,
    /// Equations and matches, which say which letters a string has.
    letter_constraints: Vec<Term>,
    paired: FxHashSet<(Term, Term)>,
    /// Nothing is said of a string but its length.
    pub(crate) is_coarse: bool,
}

impl StringAbstraction {
    /// Whether an operator needs the theory of strings for more than lengths.
    pub fn hides(op: &Op) -> bool {
        matches!(
            op,
            Op::Concat
                | Op::Substring
                | Op::IndexOf
                | Op::StartsWith
                | Op::EndsWith
                | Op::Contains
                | Op::Before
                | Op::Digits
                | Op::Code
                | Op::Matches(_)
        )
    }

    /// Abstracts the assertions, which may only have grown since the last call, and the extra formulas in `more`.
    pub fn apply(&mut self, assertions: &[Term], more: &[Term], letters: &[char]) -> (Vec<Term>, Vec<Term>) {
        self.is_in_axioms = false;
        for assertion in &assertions[self.covered..] {
            let abstracted = self.abstract_term(*assertion);
            self.assertions.push(abstracted);
        }
        self.covered = assertions.len();
        let more = more.iter().map(|term| self.abstract_term(*term)).collect();
        self.is_in_axioms = true;
        self.pair_up(letters);
        while !self.pending.is_empty() {
            for axiom in std::mem::take(&mut self.pending) {
                let abstracted = self.abstract_term(axiom);
                self.assertions.extend((abstracted != Term::TRUE).then_some(abstracted));
            }
            self.pair_up(letters);
        }
        (self.assertions.clone(), more)
    }

    pub fn constants(&self) -> &[Term] {
        &self.constants
    }

    fn abstract_term(&mut self, term: Term) -> Term {
        if let Some(done) = self.done.get(&term) {
            return *done;
        }
        let node = term.node();
        if matches!(node.op, Op::Forall { .. }) {
            return term;
        }
        let args: Vec<Term> = node.args.iter().map(|arg| self.abstract_term(*arg)).collect();
        let is_textual = node.sort == Sort::Text || node.args.iter().any(|arg| arg.sort() == Sort::Text);
        let abstracted = match &node.op {
            op if is_textual && !matches!(op, Op::Ite | Op::Eq) => token(op, node.sort, &args),
            _ if args == node.args => term,
            op => Term::raw(op.clone(), abstract_sort(node.sort), &args),
        };
        self.done.insert(term, abstracted);
        if is_textual {
            self.describe(term, abstracted);
        }
        abstracted
    }

    /// Queues the axioms of a term that has just been abstracted.
    fn describe(&mut self, term: Term, abstracted: Term) {
        let (op, args) = (term.op(), term.args());
        match op {
            // Distinct constants get distinct numbers, and so distinct tokens.
            Op::Text(_) => {
                let number = Term::apply("which text", Sort::Int, &[abstracted]);
                self.assertions.push(number.equals(Term::int(term.0)));
            }
            Op::Eq if !self.is_in_axioms || args.iter().any(|arg| arg.op() == Op::Digits) => {
                let new = args.iter().filter(|arg| arg.is_constant() && !self.constants.contains(arg));
                let room = MOST_CONSTANTS - self.constants.len();
                self.constants.extend(new.take(room).copied().collect::<Vec<Term>>());
                self.letter_constraints.push(term);
            }
            Op::Matches(_) if !self.is_in_axioms => {
                self.tests.push(term);
                self.letter_constraints.push(term);
            }
            Op::StartsWith | Op::EndsWith | Op::Contains if args[0].is_constant() != args[1].is_constant() => {
                self.tests.push(term)
            }
            _ => {}
        }
        if term.sort() == Sort::Text {
            self.pending.push(raw_length(term).equals(length(term)));
        }
        self.pending.extend(if self.is_coarse { about_lengths(term) } else { axioms(term) });
    }

    /// The axioms that join a term with a letter or a constant, which may be met in either order.
    fn pair_up(&mut self, letters: &[char]) {
        if self.is_coarse {
            return;
        }
        for (&constraint, &letter) in
            self.letter_constraints.iter().flat_map(|it| letters.iter().map(move |letter| (it, letter)))
        {
            if self.paired.insert((constraint, Term::text(letter.to_string()))) {
                self.pending.push(constraint.implies(letter_axiom(constraint, letter)));
            }
        }
        for (test, &constant) in
            self.tests.iter().flat_map(|it| self.constants.iter().map(move |constant| (it, constant)))
        {
            let args: Vec<Term> =
                test.args().into_iter().map(|arg| if arg.is_constant() { arg } else { constant }).collect();
            let unsettled = Term::raw(test.op(), Sort::Bool, &args);
            if self.paired.insert((unsettled, Term::TRUE)) {
                self.pending.push(unsettled.equals(rebuild(*test, args)));
            }
        }
    }
}

/// The same term, with an uninterpreted function for its operator.
fn token(op: &Op, sort: Sort, args: &[Term]) -> Term {
    let name = match op {
        Op::Apply(function) => format!("~{} {:?}", function.name, function.role),
        // A search with no arguments stands for its pattern, which is too long to be a name.
        Op::Matches(_) => format!("~matches{}", Term::raw(op.clone(), Sort::Bool, &[]).0),
        _ => format!("~{op:?}"),
    };
    Term::apply(&name, abstract_sort(sort), args)
}

fn abstract_sort(sort: Sort) -> Sort {
    if sort == Sort::Text { Sort::Token } else { sort }
}

fn raw_length(text: Term) -> Term {
    Term::raw(Op::Length, Sort::Int, &[text])
}

pub(crate) fn length(text: Term) -> Term {
    match (text.op(), &text.args()[..]) {
        (Op::Substring, &[whole, start, count]) => {
            let room = whole.length() - start;
            (start.is_below(whole.length()) & count.gt(0)).ite(count.le(room).ite(count, room), 0.into())
        }
        _ => text.length(),
    }
}

fn about_lengths(term: Term) -> Vec<Term> {
    match (term.op(), &term.args()[..]) {
        (Op::Length, _) => axioms(term),
        (Op::Digits, &[number]) => vec![number.ge(0).equals(term.length().gt(0))],
        (Op::IndexOf, &[text, part, start]) => vec![
            Term::raw(Op::Le, Sort::Bool, &[(-1).into(), term]),
            term.ge(0).implies(term.ge(start) & (term + part.length()).le(text.length())),
            start.is_zero().implies(term.ge(0).equals(text.contains(part))),
        ],
        (Op::Matches(pattern), &[text]) => vec![term.implies(text.length().ge(Term::int(pattern.lengths().0)))],
        (Op::StartsWith | Op::EndsWith | Op::Contains, &[text, part]) => {
            vec![term.implies(part.length().le(text.length()))]
        }
        _ => Vec::new(),
    }
}

/// What is true of the term, in operators that the abstraction keeps.
pub(crate) fn axioms(term: Term) -> Vec<Term> {
    let empty = Term::text("");
    match (term.op(), &term.args()[..]) {
        // These are built raw, since the simplifier takes them for granted.
        (Op::Length, &[text]) => vec![
            Term::raw(Op::Le, Sort::Bool, &[0.into(), term]),
            Term::raw(Op::Eq, Sort::Bool, &[0.into(), term]).implies(text.equals(empty)),
        ],
        (Op::Concat, &[front, back]) => vec![
            front.length().is_zero().implies(term.equals(back)),
            back.length().is_zero().implies(term.equals(front)),
        ],
        (Op::Substring, &[whole, ..]) => vec![term.length().equals(whole.length()).implies(term.equals(whole))],
        (Op::Digits, &[number]) => {
            let fits = |count: u32| number.lt(Term::int(10_i64.pow(count))).equals(term.length().le(Term::int(count)));
            let spells = |small: i32| number.equals(small.into()).equals(term.equals(Term::int(small).digits()));
            (1..=MOST_DIGITS)
                .map(fits)
                .chain([number.ge(0).equals(term.length().gt(0)), spells(0), spells(1)])
                .collect()
        }
        (Op::IndexOf, &[text, part, start]) => vec![
            Term::raw(Op::Le, Sort::Bool, &[(-1).into(), term]),
            term.ge(0).implies(term.ge(start) & (term + part.length()).le(text.length()) & text.contains(part)),
            start
                .is_zero()
                .implies(term.ge(0).equals(text.contains(part)) & term.is_zero().equals(text.starts_with(part))),
        ],
        (Op::Matches(pattern), &[text]) => {
            if let Some(words) = pattern.words(MOST_WORDS) {
                return vec![term.equals(Term::any(words.into_iter().map(|word| text.equals(Term::text(word)))))];
            }
            let (least, most) = pattern.lengths();
            let is_short = most.map_or(Term::TRUE, |most| text.length().le(Term::int(most)));
            vec![term.implies(text.length().ge(Term::int(least)) & is_short)]
        }
        (op @ (Op::StartsWith | Op::EndsWith | Op::Contains), &[text, part]) => {
            let first = part.as_text().and_then(|part| part.chars().next()).map(String::from);
            let has_first = first.map_or(Term::TRUE, |first| text.contains(Term::text(first)));
            let is_all = text.length().equals(part.length());
            vec![
                term.implies(text.contains(part) & has_first & part.length().le(text.length())),
                (term & is_all).equals(text.equals(part)),
                part.length().is_zero().implies(term),
                search_in(term, &op, text, part),
                search_for(term, &op, text, part),
            ]
        }
        _ => Vec::new(),
    }
}

/// What a search finds in a text that is made of others.
fn search_in(found: Term, op: &Op, text: Term, part: Term) -> Term {
    let within = |text: Term| rebuild(found, vec![text, part]);
    match (text.op(), &text.args()[..]) {
        (Op::Ite, &[test, then, otherwise]) => found.equals(test.ite(within(then), within(otherwise))),
        (Op::Concat, &[front, back]) if *op == Op::Contains => {
            let either = within(front) | within(back);
            either.implies(found) & (found & part.length().le(1)).implies(either)
        }
        (Op::Concat, &[front, back]) => {
            let near = if *op == Op::StartsWith { front } else { back };
            within(near).implies(found) & (found & part.length().le(near.length())).implies(within(near))
        }
        (Op::Substring, &[whole, start, count]) => {
            let shares_end = match op {
                Op::StartsWith => start.is_zero(),
                Op::EndsWith => start.ge(0) & (start + count).ge(whole.length()),
                _ => return found.implies(within(whole)),
            };
            shares_end.implies(found.equals(within(whole) & part.length().le(text.length())))
        }
        (Op::Digits, _)
            if part.as_text().is_some_and(|part| part.contains(|letter: char| !letter.is_ascii_digit())) =>
        {
            !found
        }
        _ => Term::TRUE,
    }
}

/// A search for a piece of a text finds it where it was cut from.
fn search_for(found: Term, op: &Op, text: Term, part: Term) -> Term {
    match (part.op(), &part.args()[..]) {
        (Op::Ite, &[test, then, otherwise]) if !text.is_constant() && text.op() != Op::Ite => {
            found.equals(test.ite(rebuild(found, vec![text, then]), rebuild(found, vec![text, otherwise])))
        }
        (Op::Substring, &[whole, start, count]) => {
            let is_placed = match op {
                Op::StartsWith => start.is_zero(),
                Op::EndsWith => (start + count).ge(whole.length()),
                _ => Term::TRUE,
            };
            (is_placed & rebuild(found, vec![text, whole])).implies(found)
        }
        _ => Term::TRUE,
    }
}

/// What an equation or a match says of one letter.
pub(crate) fn letter_axiom(constraint: Term, letter: char) -> Term {
    let (args, part) = (constraint.args(), Term::text(letter.to_string()));
    let Op::Matches(pattern) = constraint.op() else { return args[0].contains(part).equals(args[1].contains(part)) };
    if !pattern.alphabet().iter().any(|(low, high)| (*low..=*high).contains(&(letter as u32))) {
        return !args[0].contains(part);
    }
    if pattern.needs(letter) { args[0].contains(part) } else { Term::TRUE }
}
