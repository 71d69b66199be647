//! The value of a term as SMT-LIB defines it, by the plainest means.

use std::hash::BuildHasher;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Euclid, Signed, ToPrimitive, Zero};
use rustc_hash::FxBuildHasher;

use crate::term::{Function, Op, Pattern, Role, Sort, Term};

#[derive(Clone, Debug, PartialEq, Hash)]
pub enum Value {
    Bool(bool),
    Number(BigRational),
    Text(Vec<char>),
}

/// An interpretation: each function gives small values, by a hash of the seed and its arguments.
#[derive(Clone, Debug)]
pub struct Point {
    seed: u64,
    fixed: Vec<(Term, Value)>,
}

impl Value {
    pub fn int(number: impl Into<BigInt>) -> Value {
        Value::Number(number.into().into())
    }
}

impl Point {
    pub fn new(seed: u64) -> Point {
        Point { seed, fixed: Vec::new() }
    }

    pub fn with(&self, variable: Term, value: Value) -> Point {
        Point { seed: self.seed, fixed: [&[(variable, value)], &self.fixed[..]].concat() }
    }

    pub fn holds(&self, formula: Term) -> bool {
        self.value(formula) == Value::Bool(true)
    }

    pub fn number(&self, term: Term) -> BigRational {
        let Value::Number(number) = self.value(term) else { panic!("{term:?} is not a number") };
        number
    }

    pub fn small(&self, term: Term) -> i64 {
        self.number(term).to_i64().unwrap()
    }

    /// The branch that a choice does not take is left out, since callers guard their divisions so.
    pub fn divides_by_zero(&self, term: Term) -> bool {
        match (term.op(), &term.args()[..]) {
            (Op::Ite, &[test, then, otherwise]) => {
                self.divides_by_zero(test) || self.divides_by_zero(if self.holds(test) { then } else { otherwise })
            }
            (Op::Div | Op::Mod, &[_, divisor]) if self.number(divisor).is_zero() => true,
            (_, args) => args.iter().any(|arg| self.divides_by_zero(*arg)),
        }
    }

    pub fn value(&self, term: Term) -> Value {
        use Value::{Bool, Number, Text};
        if let Some((_, value)) = self.fixed.iter().find(|(variable, _)| *variable == term) {
            return value.clone();
        }
        let args: Vec<Value> = term.args().into_iter().map(|arg| self.value(arg)).collect();
        let position = |number: &BigRational| number.numer().to_usize().or(number.is_positive().then_some(usize::MAX));
        let find = |text: &[char], part: &[char], start| (start..=text.len()).find(|at| text[*at..].starts_with(part));
        match (term.op(), &args[..]) {
            (Op::Bool(truth), _) => Bool(truth),
            (Op::Number(number), _) => Number(number),
            (Op::Text(text), _) => Text(text.chars().collect()),
            (Op::Apply(function), _) => self.apply(&function, term.sort(), &args),
            (Op::Not, [Bool(truth)]) => Bool(!truth),
            (Op::And, _) => Bool(!args.contains(&Bool(false))),
            (Op::Or, _) => Bool(args.contains(&Bool(true))),
            (Op::Ite, [Bool(true), chosen, _] | [Bool(false), _, chosen]) => chosen.clone(),
            (Op::Eq, [left, right]) => Bool(left == right),
            (Op::Le, [Number(left), Number(right)]) => Bool(left <= right),
            (Op::Add, _) => {
                Number(args.iter().filter_map(|arg| if let Number(number) = arg { Some(number) } else { None }).sum())
            }
            (Op::Mul, [Number(left), Number(right)]) => Number(left * right),
            (Op::Div | Op::Mod, [_, Number(zero)]) if zero.is_zero() => Value::int(7),
            (Op::Div, [Number(left), Number(right)]) if term.sort() == Sort::Real => Number(left / right),
            (Op::Div, [Number(left), Number(right)]) => Value::int(left.numer().div_euclid(right.numer())),
            (Op::Mod, [Number(left), Number(right)]) => Value::int(left.numer().rem_euclid(right.numer())),
            (Op::ToReal, [number]) => number.clone(),
            (Op::Floor, [Number(number)]) => Number(number.floor()),
            (Op::Concat, [Text(front), Text(back)]) => Text([&front[..], back].concat()),
            (Op::Length, [Text(text)]) => Value::int(text.len()),
            (Op::Substring, [Text(text), Number(start), Number(count)]) => {
                let (start, count) = position(start).zip(position(count)).unwrap_or((0, 0));
                Text(text.iter().skip(start).take(count).copied().collect())
            }
            (Op::IndexOf, [Text(text), Text(part), Number(start)]) => {
                position(start).and_then(|start| find(text, part, start)).map_or(Value::int(-1), Value::int)
            }
            (Op::StartsWith, [Text(text), Text(part)]) => Bool(text.starts_with(part)),
            (Op::EndsWith, [Text(text), Text(part)]) => Bool(text.ends_with(part)),
            (Op::Contains, [Text(text), Text(part)]) => Bool(find(text, part, 0).is_some()),
            (Op::Before, [Text(left), Text(right)]) => Bool(left < right),
            (Op::Digits, [Number(number)]) if number.is_negative() => Text(Vec::new()),
            (Op::Digits, [Number(number)]) => Text(number.to_string().chars().collect()),
            (Op::Code, [Text(text)]) => Value::int(if let [only] = text[..] { only as i64 } else { -1 }),
            (Op::Matches(pattern), [Text(text)]) => Bool(matches(&pattern, text)),
            _ => panic!("{term:?} is ill-sorted"),
        }
    }

    fn apply(&self, function: &Function, sort: Sort, args: &[Value]) -> Value {
        if let Some(addend) = function.name.strip_prefix("total") {
            return self.prefix_sum(Term(addend.parse().unwrap()), args);
        }
        let mut random = fastrand::Rng::with_seed(FxBuildHasher.hash_one((self.seed, &function.name, args)));
        match sort {
            Sort::Bool => Value::Bool(random.bool()),
            Sort::Int if matches!(function.role, Role::Natural | Role::Index) => Value::int(random.u8(..5)),
            Sort::Int | Sort::Token => Value::int(random.i8(-4..=4)),
            Sort::Real => Value::Number(BigRational::new(random.i8(-6..=6).into(), random.i8(1..=3).into())),
            Sort::Text => {
                Value::Text((0..random.u8(..4)).map(|_| ['a', 'a', 'b', '1', 'é'][random.usize(..5)]).collect())
            }
        }
    }

    /// The meaning that `sums` intends for its functions: the addend's sum from position 0 up to the last argument.
    fn prefix_sum(&self, addend: Term, args: &[Value]) -> Value {
        let Some((Value::Number(end), parameters)) = args.split_last() else { panic!("a prefix sum has an end") };
        let mut point = self.clone();
        addend.walk(|part| {
            if let Op::Apply(function) = part.op()
                && let Some(number) = function.name.strip_prefix("parameter")
            {
                point = point.with(part, parameters[number.parse::<usize>().unwrap() - 1].clone());
            }
            true
        });
        let (place, end) = (Function::new("place", Role::Bound).apply(Sort::Int, &[]), end.to_i64().unwrap());
        let sum = |range: std::ops::Range<i64>| -> BigRational {
            range.map(|at| point.with(place, Value::int(at)).number(addend)).sum()
        };
        Value::Number(sum(0..end) - sum(end..0))
    }
}

fn matches(pattern: &Pattern, text: &[char]) -> bool {
    let splits = |front: &Pattern, back: Pattern, first: usize| {
        (first..=text.len()).any(|at| matches(front, &text[..at]) && matches(&back, &text[at..]))
    };
    match pattern {
        Pattern::Literal(literal) => literal.chars().eq(text.iter().copied()),
        Pattern::Class(ranges) => {
            matches!(text, [only] if ranges.iter().any(|it| (it.0..=it.1).contains(&(*only as u32))))
        }
        Pattern::Sequence(parts) if parts.is_empty() => text.is_empty(),
        Pattern::Sequence(parts) => splits(&parts[0], Pattern::Sequence(parts[1..].to_vec()), 0),
        Pattern::Choice(parts) => parts.iter().any(|part| matches(part, text)),
        Pattern::Repeat(_, 0, most) if text.is_empty() || *most == Some(0) => text.is_empty(),
        Pattern::Repeat(part, least, most) => {
            let rest = Pattern::Repeat(part.clone(), least.saturating_sub(1), most.map(|most| most - 1));
            splits(part, rest, usize::from(*least == 0))
        }
        Pattern::Anything => true,
    }
}
