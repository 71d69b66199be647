//! Terms as conjunctions and negations of linear constraints. What is neither becomes a variable that may be anything.

use std::ops::Not;

use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use super::eliminate::{MOST_VARIABLES, Sum};
use super::search::Solution;
use crate::certificate::Step;
use crate::term::{Op, Sort, Term};

const MOST_TERMS: usize = 240;

#[derive(Clone, Copy)]
pub struct Literal {
    pub gate: usize,
    pub truth: bool,
}

#[allow(clippy::large_enum_variant, reason = "most gates are constraints, and boxing each would cost more")]
pub enum Gate {
    All(Vec<Literal>, Origin),
    /// With the steps that give the constraint, and its negation.
    AtMostZero(Sum, [Step; 2]),
    Free,
}

/// What a conjunction was made for, which says how a certificate splits on its being false.
#[derive(Clone, Copy)]
pub enum Origin {
    /// Its parts are operands of this formula, and settle its truth.
    Operands(Term),
    /// Its parts deny each of the two ways in which this choice holds.
    Choice(Term),
    /// Its parts are the two inequalities of this equation.
    Equation(Term),
    /// It defines a variable, and is never false.
    Definition,
}

#[derive(Default)]
pub struct Encoding {
    pub gates: Vec<Gate>,
    /// For each gate that stands for a formula: that formula, and its truth when the gate is true.
    pub labels: FxHashMap<usize, (Term, bool)>,
    /// What is true of each variable that stands for a choice or a quotient.
    pub meanings: Vec<Option<Literal>>,
    formulas: FxHashMap<Term, Literal>,
    sums: FxHashMap<Term, Sum>,
    /// By dividend and divisor, so that a remainder shares its quotient.
    quotients: FxHashMap<(Term, i64), Sum>,
    terms: usize,
}

impl Not for Literal {
    type Output = Literal;

    fn not(self) -> Literal {
        Literal { truth: !self.truth, ..self }
    }
}

pub fn small_integer(term: Term) -> Option<i64> {
    match &term.node().op {
        Op::Number(number) if term.sort() == Sort::Int => number.numer().to_i64().filter(|number| *number != i64::MIN),
        _ => None,
    }
}

impl Encoding {
    /// `None` if it is too large.
    pub fn formula(&mut self, term: Term) -> Option<Literal> {
        if let Some(known) = self.formulas.get(&term) {
            return Some(*known);
        }
        self.count_term()?;
        let node = term.node();
        let literal = match (&node.op, &node.args[..]) {
            (Op::Bool(truth), _) => Literal { truth: *truth, ..self.all(Vec::new(), Origin::Operands(term)) },
            (Op::Not, &[inner]) => !self.formula(inner)?,
            (Op::And, args) => {
                let parts = args.iter().map(|arg| self.formula(*arg)).collect::<Option<_>>()?;
                self.all(parts, Origin::Operands(term))
            }
            (Op::Or, args) => {
                let denials = args.iter().map(|arg| Some(!self.formula(*arg)?)).collect::<Option<_>>()?;
                !self.all(denials, Origin::Operands(term))
            }
            (Op::Ite, &[test, then, otherwise]) => {
                let parts = (self.formula(test)?, self.formula(then)?, self.formula(otherwise)?);
                self.choice(term, parts)
            }
            (Op::Eq, &[left, right]) if left.sort() == Sort::Bool => {
                let (left, right) = (self.formula(left)?, self.formula(right)?);
                self.choice(term, (left, right, !right))
            }
            (Op::Eq, &[left, right]) if left.sort() == Sort::Int => {
                let (left, right) = ((left, self.sum(left)?), (right, self.sum(right)?));
                self.equal(left, right, Origin::Equation(term))?
            }
            (Op::Le, &[left, right]) if left.sort() == Sort::Int => {
                let (left, right) = ((left, self.sum(left)?), (right, self.sum(right)?));
                self.at_most(left, right)?
            }
            _ => self.gate(Gate::Free),
        };
        self.labels.entry(literal.gate).or_insert((term, literal.truth));
        self.formulas.insert(term, literal);
        Some(literal)
    }

    /// A truth is 1 or 0. What the solution does not speak of is 0.
    pub fn value_in(&self, solution: &Solution, term: Term) -> i64 {
        if let Some(literal) = self.formulas.get(&term) {
            return (solution.truths[literal.gate] == Some(literal.truth)).into();
        }
        let variable = self.sums.get(&term).and_then(|sum| sum.factors.iter().position(|factor| *factor != 0));
        variable.map_or(0, |variable| solution.point[variable])
    }

    fn sum(&mut self, term: Term) -> Option<Sum> {
        if let Some(known) = self.sums.get(&term) {
            return Some(*known);
        }
        self.count_term()?;
        let node = term.node();
        let sum = match (&node.op, &node.args[..]) {
            (Op::Number(_), _) => Sum::constant(small_integer(term)?),
            (Op::Add, args) => args.iter().try_fold(Sum::default(), |sum, arg| sum.plus(&self.sum(*arg)?, 1))?,
            (Op::Mul, &[factor, other]) if let Some(factor) = small_integer(factor) => {
                Sum::default().plus(&self.sum(other)?, factor)?
            }
            (Op::Div, &[dividend, divisor]) if let Some(divisor @ 1..) = small_integer(divisor) => {
                self.quotient(dividend, divisor)?
            }
            (Op::Mod, &[dividend, divisor]) if let Some(divisor @ 1..) = small_integer(divisor) => {
                self.sum(dividend)?.plus(&self.quotient(dividend, divisor)?, -divisor)?
            }
            (Op::Ite, &[test, then, otherwise]) => {
                let test = self.formula(test)?;
                let (then, otherwise) = ((then, self.sum(then)?), (otherwise, self.sum(otherwise)?));
                self.variable_such_that(|encoding, chosen| {
                    let mut is = |branch| encoding.equal((term, chosen), branch, Origin::Definition);
                    let parts = (test, is(then)?, is(otherwise)?);
                    Some(encoding.choice(term, parts))
                })?
            }
            _ => Sum::variable(self.variable()?),
        };
        self.sums.insert(term, sum);
        Some(sum)
    }

    fn quotient(&mut self, dividend: Term, divisor: i64) -> Option<Sum> {
        if let Some(known) = self.quotients.get(&(dividend, divisor)) {
            return Some(*known);
        }
        let whole = self.sum(dividend)?;
        let quotient = self.variable_such_that(|encoding, quotient| {
            let rest = whole.plus(&quotient, -divisor)?;
            let limits = [
                Gate::AtMostZero(Sum::default().plus(&rest, -1)?, [Step::RemainderFloor(dividend, divisor); 2]),
                Gate::AtMostZero(
                    rest.plus(&Sum::constant(1 - divisor), 1)?,
                    [Step::RemainderCeiling(dividend, divisor); 2],
                ),
            ];
            let limits = limits.map(|limit| encoding.gate(limit));
            Some(encoding.all(limits.to_vec(), Origin::Definition))
        })?;
        self.quotients.insert((dividend, divisor), quotient);
        Some(quotient)
    }

    fn variable(&mut self) -> Option<usize> {
        self.meanings.push(None);
        Some(self.meanings.len() - 1).filter(|variable| *variable < MOST_VARIABLES)
    }

    fn variable_such_that(&mut self, meaning: impl FnOnce(&mut Encoding, Sum) -> Option<Literal>) -> Option<Sum> {
        let variable = self.variable()?;
        self.meanings[variable] = Some(meaning(self, Sum::variable(variable))?);
        Some(Sum::variable(variable))
    }

    fn at_most(&mut self, (left, low): (Term, Sum), (right, high): (Term, Sum)) -> Option<Literal> {
        let steps = [Step::Ordered(left, right), Step::Ordered(right, left)];
        Some(self.gate(Gate::AtMostZero(low.plus(&high, -1)?, steps)))
    }

    fn equal(&mut self, left: (Term, Sum), right: (Term, Sum), origin: Origin) -> Option<Literal> {
        let both = vec![self.at_most(left, right)?, self.at_most(right, left)?];
        Some(self.all(both, origin))
    }

    fn choice(&mut self, term: Term, (test, then, otherwise): (Literal, Literal, Literal)) -> Literal {
        let ways = [[test, then], [!test, otherwise]].map(|way| !self.all(way.to_vec(), Origin::Operands(term)));
        !self.all(ways.to_vec(), Origin::Choice(term))
    }

    fn all(&mut self, parts: Vec<Literal>, origin: Origin) -> Literal {
        self.gate(Gate::All(parts, origin))
    }

    fn gate(&mut self, gate: Gate) -> Literal {
        self.gates.push(gate);
        Literal { gate: self.gates.len() - 1, truth: true }
    }

    fn count_term(&mut self) -> Option<()> {
        self.terms += 1;
        (self.terms <= MOST_TERMS).then_some(())
    }
}
