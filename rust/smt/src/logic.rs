//! Booleans, choice, equality and quantifiers.

use std::ops::{BitAnd, BitOr, Not};

use crate::arithmetic;
use crate::term::{Function, Instances, Op, Role, Sort, Term};

/// A comparison is pushed into a choice between constants only up to this size.
const MOST_CHOICES: u8 = 16;

impl From<bool> for Term {
    fn from(value: bool) -> Term {
        if value { Term::TRUE } else { Term::FALSE }
    }
}

impl Term {
    pub fn as_bool(self) -> Option<bool> {
        (self.0 < 2).then_some(self == Term::TRUE)
    }

    pub fn all(terms: impl IntoIterator<Item = Term>) -> Term {
        junction(Op::And, terms)
    }

    pub fn any(terms: impl IntoIterator<Item = Term>) -> Term {
        junction(Op::Or, terms)
    }

    pub fn conjuncts(self) -> Vec<Term> {
        let node = self.node();
        match node.op {
            Op::And => node.args.clone(),
            Op::Bool(true) => Vec::new(),
            Op::Not if node.args[0].node().op == Op::Or => {
                node.args[0].args().into_iter().flat_map(|term| (!term).conjuncts()).collect()
            }
            _ => vec![self],
        }
    }

    /// For an equation of an integer or a string with a constant: that term, and the constant.
    pub fn as_pin(self) -> Option<(Term, Term)> {
        let node = self.node();
        let (Op::Eq, &[left, right]) = (&node.op, &node.args[..]) else { return None };
        let (term, value) = if left.is_constant() { (right, left) } else { (left, right) };
        (value.is_constant() && matches!(value.sort(), Sort::Int | Sort::Text)).then_some((term, value))
    }

    pub fn implies(self, other: Term) -> Term {
        !self | other
    }

    pub fn ite(self, then: Term, otherwise: Term) -> Term {
        if self == Term::TRUE || then == otherwise {
            return then;
        }
        if self == Term::FALSE {
            return otherwise;
        }
        let node = self.node();
        if node.op == Op::Not {
            return node.args[0].ite(otherwise, then);
        }
        let (then, otherwise) = (then.given(self, true), otherwise.given(self, false));
        match (then.as_bool(), otherwise.as_bool()) {
            _ if then == otherwise => then,
            (Some(true), _) => self | otherwise,
            (Some(false), _) => !self & otherwise,
            (_, Some(true)) => !self | then,
            (_, Some(false)) => self & then,
            _ if let Some((test, rest)) = otherwise.choice_of(then) => (self | test).ite(then, rest),
            _ => Term::raw(Op::Ite, then.sort(), &[self, then, otherwise]),
        }
    }

    pub fn equals(self, other: Term) -> Term {
        if self == other {
            return Term::TRUE;
        }
        if self.is_constant() && other.is_constant() {
            return self.as_number().is_some_and(|number| Some(number) == other.as_number()).into();
        }
        if let Some(decided) = self.distribute(other, Term::equals) {
            return decided;
        }
        match (self.sort(), self.as_bool(), other.as_bool()) {
            (Sort::Int | Sort::Real, ..) => arithmetic::equal(self, other),
            (_, Some(_), _) => self.ite(other, !other),
            (_, _, Some(_)) => other.ite(self, !self),
            (Sort::Bool, ..) if self == !other => Term::FALSE,
            (sort, ..) if sort == Sort::Text && self.length().equals(other.length()) == Term::FALSE => Term::FALSE,
            _ => Term::raw(Op::Eq, Sort::Bool, &[self.min(other), self.max(other)]),
        }
    }

    /// That `body` holds of each natural number below `limit`. It is always tried at the `hints`.
    ///
    /// Queries use it only to learn instances, so its being false tells them nothing.
    pub fn forall(limit: Term, hints: &[Term], body: impl FnOnce(Term) -> Term) -> Term {
        let bound = Function::fresh("each", Role::Index).apply(Sort::Int, &[]);
        Term::quantify(Instances::AtReads, [&[bound, limit, body(bound)], hints].concat())
    }

    /// The same, but tried at the hints alone.
    pub fn forall_at_hints(limit: Term, hints: &[Term], body: impl FnOnce(Term) -> Term) -> Term {
        let bound = Function::fresh("each", Role::Index).apply(Sort::Int, &[]);
        Term::quantify(Instances::AtHints, [&[bound, limit, body(bound)], hints].concat())
    }

    pub(crate) fn quantify(tried: Instances, args: Vec<Term>) -> Term {
        let is_limited = matches!(tried, Instances::AtHints | Instances::AtReads);
        if args[2] == Term::TRUE || is_limited && args[1].le(0) == Term::TRUE {
            return Term::TRUE;
        }
        Term::raw(Op::Forall { tried }, Sort::Bool, &args)
    }

    /// Compares a choice between constants with a constant, by comparing each.
    pub(crate) fn distribute(self, other: Term, compare: fn(Term, Term) -> Term) -> Option<Term> {
        let (left, right) = (self.node(), other.node());
        let (args, flipped) = match (left.choices, right.choices) {
            (2..=MOST_CHOICES, 1) => (&left.args, false),
            (1, 2..=MOST_CHOICES) => (&right.args, true),
            _ => return None,
        };
        let side = |choice: Term| if flipped { compare(self, choice) } else { compare(choice, other) };
        Some(args[0].ite(side(args[1]), side(args[2])))
    }

    /// The condition under which this choice gives `outcome`, and what it gives otherwise.
    fn choice_of(self, outcome: Term) -> Option<(Term, Term)> {
        let node = self.node();
        (node.op == Op::Ite && node.args[1] == outcome && node.sort == Sort::Text).then(|| (node.args[0], node.args[2]))
    }

    /// This term where `test` has that outcome, as far as its top operator shows.
    fn given(self, test: Term, outcome: bool) -> Term {
        let node = self.node();
        match node.op {
            _ if self == test => outcome.into(),
            Op::Not if node.args[0] == test => (!outcome).into(),
            Op::Ite if node.args[0] == test => node.args[if outcome { 1 } else { 2 }],
            _ => self,
        }
    }
}

fn junction(op: Op, terms: impl IntoIterator<Item = Term>) -> Term {
    let (neutral, dual) = if op == Op::And { (Term::TRUE, Op::Or) } else { (Term::FALSE, Op::And) };
    let mut args = Vec::new();
    for term in terms {
        match term.as_bool() {
            Some(_) if term == neutral => {}
            Some(_) => return term,
            None if term.node().op == op => args.extend(&term.node().args),
            None => args.push(term),
        }
    }
    args.sort_unstable();
    args.dedup();
    if args.len() < 2 {
        return args.pop().unwrap_or(neutral);
    }
    crate::charge(args.len() as u64);
    let has = |term: &Term| args.binary_search(term).is_ok();
    let present = |term: Term| has(&term) || term.node().op == op && term.node().args.iter().all(has);
    // Of `x == 1 && x != 2`, which a lookup in a table makes for each row, only the first says anything.
    let pins: Vec<(Term, Term)> = args.iter().filter(|_| op == Op::And).filter_map(|term| term.as_pin()).collect();
    let is_ruled_out = |term: Term| {
        term.as_pin().is_some_and(|(sought, value)| pins.iter().any(|pin| pin.0 == sought && pin.1 != value))
    };
    let mut kept = Vec::with_capacity(args.len());
    for &term in &args {
        let node = term.node();
        if node.op == Op::Not && present(node.args[0]) {
            return !neutral;
        }
        if !pins.is_empty() {
            if is_ruled_out(term) {
                return Term::FALSE;
            }
            if node.op == Op::Not && node.args[0].conjuncts().into_iter().any(is_ruled_out) {
                continue;
            }
        }
        // a && (a || b) is a.
        if node.op != dual || !node.args.iter().any(|part| present(*part)) {
            kept.push(term);
        }
    }
    if kept.len() == 1 { kept[0] } else { Term::raw(op, Sort::Bool, &kept) }
}

impl Not for Term {
    type Output = Term;

    fn not(self) -> Term {
        if let Some(value) = self.as_bool() {
            return (!value).into();
        }
        let node = self.node();
        if node.op == Op::Not { node.args[0] } else { Term::raw(Op::Not, Sort::Bool, &[self]) }
    }
}

impl BitAnd for Term {
    type Output = Term;

    fn bitand(self, other: Term) -> Term {
        Term::all([self, other])
    }
}

impl BitOr for Term {
    type Output = Term;

    fn bitor(self, other: Term) -> Term {
        Term::any([self, other])
    }
}
