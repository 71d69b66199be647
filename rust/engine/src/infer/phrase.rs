//! Terms as Ruby expressions over the inputs' names.

use num_traits::{One, Signed, Zero};
use rtr_smt::{Op, Sort, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::transcript;

/// Past these, an expression is no help to a reader.
const LONGEST: usize = 90;
const DEEPEST: u32 = 7;

#[derive(Default)]
pub struct Names {
    names: FxHashMap<Term, String>,
    /// The texts that are the names of Symbols.
    pub symbols: FxHashSet<Term>,
}

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Choice,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Prefix,
    Atom,
}

struct Phrase(String, Binding);

impl Phrase {
    fn within(self, binding: Binding) -> String {
        if self.1 < binding { format!("({})", self.0) } else { self.0 }
    }
}

struct Writer<'n> {
    names: &'n Names,
    /// Instance variables are meant as they were on entry.
    old: bool,
    depth: u32,
}

impl Names {
    pub fn add(&mut self, term: Term, name: String) {
        self.names.insert(term, name);
    }

    /// As one of several conditions. `None` if it speaks of something that has no name, or is too long.
    pub fn condition(&self, term: Term) -> Option<String> {
        Writer { names: self, old: false, depth: 0 }.within(term, Binding::And)
    }

    pub fn whole(&self, term: Term) -> Option<String> {
        Writer { names: self, old: false, depth: 0 }.within(term, Binding::Choice)
    }

    /// As one side of an equation about the state on exit.
    pub fn outcome(&self, term: Term, old: bool) -> Option<String> {
        Writer { names: self, old, depth: 0 }.within(term, Binding::Sum)
    }

    pub fn mentions_any(&self, term: Term) -> bool {
        let mut found = false;
        term.walk(|part| {
            found |= self.names.contains_key(&part);
            !found
        });
        found
    }
}

impl Writer<'_> {
    fn within(&self, term: Term, binding: Binding) -> Option<String> {
        let deeper = (self.depth < DEEPEST).then_some(Writer { depth: self.depth + 1, ..*self })?;
        Some(deeper.phrase(term)?.within(binding)).filter(|text| text.len() <= LONGEST)
    }

    fn phrase(&self, term: Term) -> Option<Phrase> {
        if let Some(name) = self.names.names.get(&term) {
            let name = if self.old && name.starts_with('@') { format!("old({name})") } else { name.clone() };
            return Some(if name.contains(' ') {
                Phrase(name, Binding::Comparison)
            } else {
                Phrase(name, Binding::Atom)
            });
        }
        let args = term.args();
        let joined = |operator: &str, binding, inner| {
            let parts = args.iter().map(|arg| self.within(*arg, inner)).collect::<Option<Vec<_>>>()?;
            Some(Phrase(parts.join(operator), binding))
        };
        let call = |name: &str| {
            let argument = args
                .get(1)
                .map_or(Some(String::new()), |arg| Some(format!("({})", self.within(*arg, Binding::Choice)?)))?;
            Some(Phrase(format!("{}.{name}{argument}", self.within(args[0], Binding::Atom)?), Binding::Atom))
        };
        match term.op() {
            Op::Bool(_) | Op::Number(_) | Op::Text(_) => Some(Phrase(transcript::constant(term), Binding::Atom)),
            Op::Not => self.negation(args[0]),
            Op::And => joined(" && ", Binding::And, Binding::And),
            Op::Or => joined(" || ", Binding::Or, Binding::And),
            Op::Ite => {
                let parts = args.iter().map(|arg| self.within(*arg, Binding::Or)).collect::<Option<Vec<_>>>()?;
                Some(Phrase(format!("{} ? {} : {}", parts[0], parts[1], parts[2]), Binding::Choice))
            }
            Op::Eq | Op::Le if let Some(plainer) = without_choice(term) => self.phrase(plainer),
            Op::Eq => self.comparison(args[0], "==", args[1]),
            Op::Le => self.comparison(args[0], "<=", args[1]),
            Op::Add => self.sum(&args),
            Op::Mul if is_negation(term) => {
                Some(Phrase(format!("-{}", self.within(args[1], Binding::Atom)?), Binding::Prefix))
            }
            Op::Mul => joined(" * ", Binding::Product, Binding::Prefix),
            // The solver's division is Ruby's only for a positive divisor.
            Op::Div if args[1].as_int().is_some_and(|divisor| divisor.is_positive()) => {
                joined(" / ", Binding::Product, Binding::Prefix)
            }
            Op::Mod if args[1].as_int().is_some_and(|divisor| divisor.is_positive()) => {
                joined(" % ", Binding::Product, Binding::Prefix)
            }
            Op::ToReal => self.phrase(args[0]),
            Op::Concat if !args.iter().any(|arg| self.names.symbols.contains(arg)) => {
                joined(" + ", Binding::Sum, Binding::Sum)
            }
            Op::Length => call("size"),
            Op::Digits => call("to_s"),
            Op::StartsWith => call("start_with?"),
            Op::EndsWith => call("end_with?"),
            Op::Contains => call("include?"),
            _ => None,
        }
    }

    fn negation(&self, term: Term) -> Option<Phrase> {
        match (term.op(), &term.args()[..]) {
            (Op::Or, parts) => {
                let parts = parts.iter().map(|part| self.within(!*part, Binding::And)).collect::<Option<Vec<_>>>()?;
                Some(Phrase(parts.join(" && "), Binding::And))
            }
            (Op::Eq | Op::Le, _) if let Some(plainer) = without_choice(term) => self.phrase(!plainer),
            (Op::Eq, [left, right]) => self.comparison(*left, "!=", *right),
            (Op::Le, [left, right]) => self.comparison(*left, ">", *right),
            (Op::And, parts) => {
                let parts = parts.iter().map(|part| self.within(!*part, Binding::And)).collect::<Option<Vec<_>>>()?;
                Some(Phrase(parts.join(" || "), Binding::Or))
            }
            _ => Some(Phrase(format!("!{}", self.within(term, Binding::Atom)?), Binding::Prefix)),
        }
    }

    /// Terms keep a sum on the left and a constant on the right. What is subtracted goes back to the right.
    fn comparison(&self, left: Term, operator: &str, right: Term) -> Option<Phrase> {
        let (mut left, mut right) =
            if left.is_constant() && operator != "<=" && operator != ">" { (right, left) } else { (left, right) };
        let mut operator = operator;
        if left.op() == Op::Add {
            let (minus, plus): (Vec<Term>, Vec<Term>) = left.args().into_iter().partition(|part| is_negative(*part));
            if let (Some(kept), Some(moved)) = (total(&plus), total(&minus)) {
                let is_strict = right.sort() == Sort::Int && right.as_int().is_some_and(|limit| (-limit).is_one());
                (operator, right) = match operator {
                    "<=" if is_strict => ("<", -moved),
                    ">" if is_strict => (">=", -moved),
                    _ => (operator, right - moved),
                };
                left = kept;
            }
        } else if right.sort() == Sort::Int && right.as_int().is_some_and(|limit| (-limit).is_one()) {
            (operator, right) = match operator {
                "<=" => ("<", 0.into()),
                ">" => (">=", 0.into()),
                _ => (operator, right),
            };
        }
        let text = self.within(left, Binding::Sum)?;
        if let (Some(whole), true) =
            (text.strip_suffix(".size"), right.as_number().is_some_and(|limit| limit.is_zero()))
        {
            let not = if operator == "==" || operator == "<=" { "" } else { "!" };
            return Some(Phrase(format!("{not}{whole}.empty?"), Binding::Prefix)).filter(|_| left.op() != Op::Add);
        }
        let other = match right.as_text() {
            Some(name) if self.names.symbols.contains(&left) => transcript::symbol(&name),
            _ => self.within(right, Binding::Sum)?,
        };
        Some(Phrase(format!("{text} {operator} {other}"), Binding::Comparison))
    }

    fn sum(&self, parts: &[Term]) -> Option<Phrase> {
        let mut parts = parts.to_vec();
        parts.sort_by_key(|part| is_negative(*part));
        let mut text = self.within(parts[0], Binding::Product)?;
        for part in &parts[1..] {
            let (sign, size) = if is_negative(*part) { ('-', -*part) } else { ('+', *part) };
            text = format!("{text} {sign} {}", self.within(size, Binding::Product)?);
        }
        Some(Phrase(text, Binding::Sum))
    }
}

fn total(parts: &[Term]) -> Option<Term> {
    parts.iter().copied().reduce(|sum, part| sum + part)
}

fn is_negative(term: Term) -> bool {
    let factor = if term.op() == Op::Mul { term.args()[0] } else { term };
    factor.as_number().is_some_and(|number| number.is_negative())
}

fn is_negation(term: Term) -> bool {
    term.args()[0].as_number().is_some_and(|factor| (-factor).is_one())
}

/// `(c ? 1 : x) <= 0` is `!c && x <= 0`.
pub fn without_choice(comparison: Term) -> Option<Term> {
    let [choice, constant] = comparison.args()[..] else { return None };
    let [test, then, otherwise] = choice.args()[..] else { return None };
    let compare = |side: Term| if comparison.op() == Op::Le { side.le(constant) } else { side.equals(constant) };
    let is_partly_settled = constant.is_constant() && (then.is_constant() || otherwise.is_constant());
    (matches!(comparison.op(), Op::Eq | Op::Le) && choice.op() == Op::Ite && is_partly_settled)
        .then(|| test & compare(then) | !test & compare(otherwise))
}
