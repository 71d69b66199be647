//! Random terms, as they are written, with no simplification.

use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::term::Sort::{Bool, Int, Real, Text};
use crate::term::{Function, Op, Pattern, Role, Sort, Term};

/// An operator, its sort, and those of its operands.
type Rule = (Op, Sort, &'static [Sort]);

#[rustfmt::skip]
const ARITHMETIC: &[Rule] = &[
    (Op::Not, Bool, &[Bool]), (Op::And, Bool, &[Bool, Bool]), (Op::And, Bool, &[Bool, Bool, Bool]),
    (Op::Or, Bool, &[Bool, Bool]), (Op::Or, Bool, &[Bool, Bool, Bool]), (Op::Ite, Bool, &[Bool, Bool, Bool]),
    (Op::Eq, Bool, &[Bool, Bool]), (Op::Eq, Bool, &[Int, Int]), (Op::Eq, Bool, &[Real, Real]),
    (Op::Le, Bool, &[Int, Int]), (Op::Le, Bool, &[Int, Int]), (Op::Le, Bool, &[Real, Real]),
    (Op::Add, Int, &[Int, Int]), (Op::Add, Int, &[Int, Int, Int]), (Op::Mul, Int, &[Int, Int]),
    (Op::Ite, Int, &[Bool, Int, Int]), (Op::Ite, Int, &[Bool, Int, Int]), (Op::Floor, Int, &[Real]),
    (Op::Add, Real, &[Real, Real]), (Op::Mul, Real, &[Real, Real]), (Op::Ite, Real, &[Bool, Real, Real]),
    (Op::ToReal, Real, &[Int]),
];
const DIVISION: &[Rule] = &[(Op::Div, Int, &[Int, Int]), (Op::Mod, Int, &[Int, Int]), (Op::Div, Real, &[Real, Real])];
#[rustfmt::skip]
const TEXT: &[Rule] = &[
    (Op::Eq, Bool, &[Text, Text]), (Op::StartsWith, Bool, &[Text, Text]), (Op::EndsWith, Bool, &[Text, Text]),
    (Op::Contains, Bool, &[Text, Text]), (Op::Before, Bool, &[Text, Text]),
    (Op::Length, Int, &[Text]), (Op::IndexOf, Int, &[Text, Text, Int]), (Op::Code, Int, &[Text]),
    (Op::Concat, Text, &[Text, Text]), (Op::Substring, Text, &[Text, Int, Int]), (Op::Digits, Text, &[Int]),
    (Op::Ite, Text, &[Bool, Text, Text]),
];

pub struct Generator {
    random: fastrand::Rng,
    rules: Vec<Rule>,
    /// Most simplifications need a part to occur twice, so these are used again.
    made: Vec<Term>,
    index: Option<Term>,
    /// Whether constants may be at the edges of machine integers.
    has_edges: bool,
}

impl Generator {
    /// Each uses a random few of the operators, so that those meet each other often.
    pub fn new(seed: u64) -> Generator {
        let mut random = fastrand::Rng::with_seed(seed);
        let share = [0.25, 0.5, 1.0][random.usize(..3)];
        let rules = [ARITHMETIC, DIVISION, TEXT].concat().into_iter().filter(|_| random.f64() < share).collect();
        Generator { has_edges: random.u8(..4) == 0, random, rules, made: Vec::new(), index: None }
    }

    /// From now on no term is huge or undefined, so that sums of them can be worked out.
    pub fn keep_small(&mut self) {
        (self.has_edges, self.rules) = (false, ARITHMETIC.to_vec());
    }

    pub fn prefer_logic(&mut self) {
        self.rules.extend(ARITHMETIC.iter().filter(|rule| rule.2.iter().all(|sort| *sort == Bool)).cloned());
    }

    pub fn prefer_text(&mut self) {
        self.rules.extend([TEXT, TEXT, TEXT].concat());
    }

    /// Later terms may use it, and read a collection at it.
    pub fn add_index(&mut self) -> Term {
        *self.index.insert(Function::new("i", Role::Index).apply(Int, &[]))
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    pub fn term(&mut self, sort: Sort, depth: u32) -> Term {
        let earlier: Vec<Term> = self.made.iter().copied().filter(|term| term.sort() == sort).collect();
        let rules: Vec<Rule> = self.rules.iter().filter(|rule| rule.1 == sort).cloned().collect();
        let term = match self.random.u8(..20) {
            0..5 if !earlier.is_empty() && depth < 2 => return self.pick(&earlier),
            5..8 if depth < 3 => self.leaf(sort),
            _ if depth == 0 || rules.is_empty() => self.leaf(sort),
            8 | 9 if sort == Bool && rules.iter().any(|rule| rule.2[0] == Text) => {
                Term::raw(Op::Matches(Arc::new(self.pattern(2))), Bool, &[self.term(Text, depth - 1)])
            }
            _ => {
                let (op, _, operands) = self.pick(&rules);
                Term::raw(op, sort, &operands.iter().map(|sort| self.term(*sort, depth - 1)).collect::<Vec<Term>>())
            }
        };
        self.made.extend((depth < 2 && self.made.len() < 8).then_some(term));
        term
    }

    /// Of a variable, or a sum of their multiples, with a constant.
    pub fn comparison(&mut self) -> Term {
        let [x, n] =
            [("x", Role::Plain), ("n", Role::Natural)].map(|(name, role)| Function::new(name, role).apply(Int, &[]));
        let (left, right) = (self.pick(&[x, x, n, n, x + n, x * 2 - n, n * -3]), self.integer());
        let test = Term::raw(self.pick(&[Op::Le, Op::Le, Op::Eq]), Bool, &[left, right]);
        if self.random.bool() { test } else { Term::raw(Op::Not, Bool, &[test]) }
    }

    pub fn pattern(&mut self, depth: u32) -> Pattern {
        let (count, least) = (self.random.usize(..4), self.random.u32(..3));
        match self.random.u8(..if depth == 0 { 5 } else { 11 }) {
            0 | 1 => Pattern::Literal(self.pick(&["", "a", "a", "b", "ab", "é"]).into()),
            2 | 3 => Pattern::Class(self.pick(&[&[][..], &[(97, 97)], &[(97, 98)], &[(48, 57), (98, 300)]]).to_vec()),
            4 => Pattern::Anything,
            5 | 6 => Pattern::Sequence((0..count).map(|_| self.pattern(depth - 1)).collect()),
            7 | 8 => Pattern::Choice((0..count).map(|_| self.pattern(depth - 1)).collect()),
            _ => Pattern::Repeat(
                Box::new(self.pattern(depth - 1)),
                least,
                self.pick(&[None, Some(least), Some(least + 1)]),
            ),
        }
    }

    fn leaf(&mut self, sort: Sort) -> Term {
        match (self.random.u8(..10), sort, self.index) {
            (0, Bool, _) => self.random.bool().into(),
            (0..4, Int, _) => self.integer(),
            (0..4, Real, _) => {
                Term::real(BigRational::new(self.random.i8(-4..=4).into(), self.random.i8(1..=2).into()))
            }
            (0..4, Text, _) => Term::text(self.pick(&["", "a", "a", "b", "ab", "aba", "1", "0", "é"])),
            (4..7, Int, Some(index)) => index,
            (4..7, Bool, Some(index)) => Term::raw(self.pick(&[Op::Le, Op::Eq]), Bool, &[index, self.leaf(Int)]),
            (7 | 8, _, Some(index)) => {
                let offset = Term::apply("offset", Int, &[]);
                let position = self.pick(&[index, index, index + 1, index + offset, offset - index, index * 2]);
                Function::new(format!("{sort:?}s"), Role::Element).apply(sort, &[position])
            }
            (9, Int, _) => Function::new("n", Role::Natural).apply(Int, &[]),
            _ => Term::apply(&format!("{sort:?}{}", self.random.u8(..3)), sort, &[]),
        }
    }

    fn integer(&mut self) -> Term {
        let small = self.pick(&[-3, -2, -1, -1, 0, 0, 0, 1, 1, 2, 3]);
        if !self.has_edges || self.random.bool() {
            return Term::int(small);
        }
        Term::int((BigInt::from(self.pick(&[1, -1])) << self.pick(&[63, 64, 126, 127])) + small)
    }
}
