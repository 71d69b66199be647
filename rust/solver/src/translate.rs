//! Terms to Z3's, and its values back.

use std::fmt::Write;

use num_bigint::BigInt;
use num_rational::BigRational;
use rtr_smt::wire::Definition;
use rtr_smt::{MAX_CHARACTER, Op, Pattern, Sort, Term};
use rustc_hash::FxHashMap;
use z3::ast::{Ast, Bool, Dynamic, Int, Real, Regexp};
use z3::{FuncDecl, Model, Solver};

/// Digits kept of an irrational value.
const PRECISION: usize = 30;

#[derive(Default)]
pub struct Translator {
    /// The order in which they are dropped steers Z3's later searches, so it must not be random.
    terms: FxHashMap<Term, Dynamic>,
    /// Operators that the `z3` crate has no method for, by the example that they were read from.
    operators: FxHashMap<&'static str, FuncDecl>,
}

impl Translator {
    pub fn forget(&mut self) {
        self.terms.clear();
    }

    pub fn size(&self) -> usize {
        self.terms.len()
    }

    pub fn formula(&self, term: Term) -> Bool {
        self.terms[&term].as_bool().expect("a formula")
    }

    pub fn define(&mut self, definition: &Definition) {
        let args: Vec<Dynamic> = definition.args.iter().map(|arg| self.terms[arg].clone()).collect();
        let translated = self.translate(&definition.op, definition.sort, &args);
        self.terms.insert(definition.term, translated);
    }

    pub fn value(&self, model: &Model, term: Term) -> Option<Op> {
        let value = model.eval(&self.terms[&term], true)?;
        if let Some(formula) = value.as_bool() {
            return formula.as_bool().map(Op::Bool);
        }
        if let Some(text) = value.as_string() {
            return read_text(model, &text).map(|text| Op::Text(text.into()));
        }
        // Printing a value costs more than a small query does.
        if let Some(small) = value.as_int().and_then(|number| number.as_i64()) {
            return Some(Op::Number(BigInt::from(small).into()));
        }
        if let Some((above, below)) = value.as_real().and_then(|number| number.as_rational()) {
            return Some(Op::Number(BigRational::new(above.into(), below.into())));
        }
        let exact = read_number(&value.to_string());
        exact.or_else(|| read_number(value.as_real()?.approx(PRECISION).trim_end_matches('?'))).map(Op::Number)
    }

    fn translate(&mut self, op: &Op, sort: Sort, args: &[Dynamic]) -> Dynamic {
        let bools = || args.iter().filter_map(Dynamic::as_bool).collect::<Vec<Bool>>();
        let ints: Vec<Int> = args.iter().filter_map(Dynamic::as_int).collect();
        let reals: Vec<Real> = args.iter().filter_map(Dynamic::as_real).collect();
        let texts: Vec<z3::ast::String> = args.iter().filter_map(Dynamic::as_string).collect();
        match (op, reals.is_empty()) {
            (Op::Bool(value), _) => Bool::from_bool(*value).into(),
            (Op::Number(number), _) if sort == Sort::Int => Int::from_big_int(number.numer()).into(),
            (Op::Number(number), _) => Real::from_big_rational(number).into(),
            (Op::Text(text), _) => literal(text.chars().map(u32::from)).into(),
            (Op::Apply(function), _) => {
                let domain: Vec<z3::Sort> = args.iter().map(Ast::get_sort).collect();
                let name = format!("{}/{:?}", function.name.escape_default(), function.role);
                apply(&FuncDecl::new(name, &domain.iter().collect::<Vec<_>>(), &z3_sort(sort)), args)
            }
            (Op::Not, _) => bools()[0].not().into(),
            (Op::And, _) => Bool::and(&bools()).into(),
            (Op::Or, _) => Bool::or(&bools()).into(),
            (Op::Ite, _) => bools()[0].ite(&args[1], &args[2]),
            (Op::Eq, _) => args[0].eq(&args[1]).into(),
            (Op::Forall { .. }, _) => Bool::fresh_const("forall").into(),
            (Op::Le, true) => ints[0].le(&ints[1]).into(),
            (Op::Le, false) => reals[0].le(&reals[1]).into(),
            (Op::Add, true) => Int::add(&ints).into(),
            (Op::Add, false) => Real::add(&reals).into(),
            (Op::Mul, true) => Int::mul(&ints).into(),
            (Op::Mul, false) => Real::mul(&reals).into(),
            (Op::Div, true) => ints[0].div(&ints[1]).into(),
            (Op::Div, false) => reals[0].div(&reals[1]).into(),
            (Op::Mod, _) => ints[0].modulo(&ints[1]).into(),
            (Op::ToReal, _) => ints[0].to_real().into(),
            (Op::Floor, _) => reals[0].to_int().into(),
            (Op::Concat, _) => z3::ast::String::concat(&texts).into(),
            (Op::Length, _) => texts[0].length().into(),
            (Op::Substring, _) => texts[0].substr(ints[0].clone(), ints[1].clone()).into(),
            (Op::StartsWith, _) => texts[1].prefix(&texts[0]).into(),
            (Op::EndsWith, _) => texts[1].suffix(&texts[0]).into(),
            (Op::Contains, _) => texts[0].contains(&texts[1]).into(),
            (Op::Before, _) => texts[0].str_lt(&texts[1]).into(),
            (Op::IndexOf, _) => apply(self.operator("(str.indexof s s n) n"), args),
            (Op::Digits, _) => apply(self.operator("(str.from_int n) s"), args),
            (Op::Code, _) => apply(self.operator("(str.to_code s) n"), args),
            (Op::Matches(pattern), _) => {
                let language = parse(&format!("(str.in_re s {})", spell(pattern))).children()[1].clone();
                let membership = texts[0].regex_matches(&Regexp::empty());
                apply(&membership.decl(), &[args[0].clone(), language])
            }
        }
    }

    fn operator(&mut self, equation: &'static str) -> &FuncDecl {
        self.operators.entry(equation).or_insert_with(|| parse(&format!("(= {equation})")).children()[0].decl())
    }
}

fn apply(function: &FuncDecl, args: &[Dynamic]) -> Dynamic {
    function.apply(&args.iter().map(|arg| arg as &dyn Ast).collect::<Vec<_>>())
}

fn parse(formula: &str) -> Bool {
    let reader = Solver::new();
    reader.from_string(format!("(declare-const s String) (declare-const n Int) (assert {formula})"));
    reader.get_assertions().remove(0)
}

fn z3_sort(sort: Sort) -> z3::Sort {
    match sort {
        Sort::Bool => z3::Sort::bool(),
        Sort::Int => z3::Sort::int(),
        Sort::Real => z3::Sort::real(),
        Sort::Text => z3::Sort::string(),
        Sort::Token => z3::Sort::uninterpreted("Token".into()),
    }
}

fn escape(codes: impl IntoIterator<Item = u32>) -> String {
    codes.into_iter().fold(String::new(), |mut text, code| {
        write!(text, "\\u{{{:x}}}", code.min(MAX_CHARACTER)).ok();
        text
    })
}

fn literal(codes: impl IntoIterator<Item = u32>) -> z3::ast::String {
    escape(codes).parse().expect("no NUL in an escaped string")
}

fn spell(pattern: &Pattern) -> String {
    let join = |operator: &str, neutral: &str, parts: Vec<String>| {
        format!("({operator} {neutral} {neutral} {})", parts.join(" "))
    };
    let range = |&(low, high): &(u32, u32)| format!("(re.range \"{}\" \"{}\")", escape([low]), escape([high]));
    match pattern {
        Pattern::Literal(text) => format!("(str.to_re \"{}\")", escape(text.chars().map(u32::from))),
        Pattern::Class(ranges) => join("re.union", "re.none", ranges.iter().map(range).collect()),
        Pattern::Sequence(parts) => join("re.++", "(str.to_re \"\")", parts.iter().map(spell).collect()),
        Pattern::Choice(parts) => join("re.union", "re.none", parts.iter().map(spell).collect()),
        Pattern::Repeat(part, 0, None) => format!("(re.* {})", spell(part)),
        Pattern::Repeat(part, least, None) => format!("(re.++ ((_ re.^ {least}) {0}) (re.* {0}))", spell(part)),
        Pattern::Repeat(part, least, Some(most)) => format!("((_ re.loop {least} {most}) {})", spell(part)),
        Pattern::Anything => "re.all".into(),
    }
}

/// Z3's escapes are ambiguous next to a real backslash, so the length says which reading is meant.
fn read_text(model: &Model, value: &z3::ast::String) -> Option<String> {
    let escaped = value.as_string()?;
    let mut rest = escaped.as_str();
    let mut text = String::new();
    while let Some((before, after)) = rest.split_once("\\u{") {
        let (digits, after) = after.split_once('}')?;
        text.push_str(before);
        text.push(char::from_u32(u32::from_str_radix(digits, 16).ok()?).unwrap_or(char::REPLACEMENT_CHARACTER));
        rest = after;
    }
    text.push_str(rest);
    (model.eval(&value.length(), true)?.as_u64()? == text.chars().count() as u64).then_some(text)
}

/// Reads `5`, `-2.5`, `(- 5)` and `(/ 1.0 3.0)`.
fn read_number(text: &str) -> Option<BigRational> {
    let decimal = |word: &str| {
        let (whole, fraction) = word.split_once('.').unwrap_or((word, ""));
        let digits: BigInt = [whole, fraction].concat().parse().ok()?;
        Some(BigRational::new(digits, BigInt::from(10).pow(fraction.len() as u32)))
    };
    let words =
        text.split(|letter: char| "()/-".contains(letter) || letter.is_whitespace()).filter(|word| !word.is_empty());
    let size = words.map(decimal).collect::<Option<Vec<_>>>()?.into_iter().reduce(|above, below| above / below)?;
    Some(if text.contains('-') { -size } else { size })
}
