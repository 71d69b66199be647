//! A pure core method on constants is asked of Ruby itself, which is exact where a model is not.

use rtr_ir::premise::Premise;
use std::sync::LazyLock;

use rtr_ir::world::{Datum, Layout, Literal};
use rtr_smt::{MAX_CHARACTER, Op, Term};
use rustc_hash::FxHashSet;

use super::Args;
use crate::machine::{Flow, Machine};
use crate::program::answered;
use crate::value::{Atom, Seq, Value};

/// Of the constants that the path compares a receiver with.
const MOST_CANDIDATES: usize = 8;

static KEYS: LazyLock<FxHashSet<String>> = LazyLock::new(|| {
    let lines = include_str!("../../../prelude/computed.txt").lines().filter(|line| !line.starts_with('#'));
    let keys = lines.filter_map(|line| line.split_once(' '));
    keys.flat_map(|(owner, names)| names.split(' ').map(move |name| format!("{owner}{name}"))).collect()
});

impl Machine<'_, '_> {
    /// `otherwise` is for the receivers and arguments that are not constants.
    pub(super) fn compute(
        &mut self,
        key: &str,
        this: &Value,
        args: &Args,
        otherwise: &dyn Fn(&mut Self) -> Flow,
    ) -> Flow {
        // A run on constants is what the catalogue compares the models by.
        let applies =
            !self.is_concrete() && self.policy.is_strict() && KEYS.contains(key) && !self.task.contract.real_floats;
        let operands = args
            .positional
            .literal()
            .filter(|_| applies && args.keywords.is_none() && args.block.truthy() == Term::FALSE);
        let Some(operands) =
            operands.and_then(|all| all.iter().map(|one| self.literal(one)).collect::<Option<Vec<_>>>())
        else {
            return otherwise(self);
        };
        let receivers = match key.starts_with("Kernel#") {
            true => vec![(Term::TRUE, Literal::Immediate { datum: Datum::Nil })],
            false => match self.literal(this) {
                Some(literal) => vec![(Term::TRUE, literal)],
                // The others may depend on the encoding that an ASCII String is marked with.
                None if ["case", "capitalize"].iter().any(|end| key.ends_with(end)) => self.likely_constants(this),
                None => Vec::new(),
            },
        };
        self.compute_for(key, &receivers, &operands, otherwise)
    }

    fn compute_for(
        &mut self,
        key: &str,
        receivers: &[(Term, Literal)],
        operands: &[Literal],
        otherwise: &dyn Fn(&mut Self) -> Flow,
    ) -> Flow {
        let Some(((guard, receiver), others)) = receivers.split_first() else { return otherwise(self) };
        let result = answered(self.program.world.compute(key, &[std::slice::from_ref(receiver), operands].concat()));
        let rest = |machine: &mut Self| machine.compute_for(key, others, operands, otherwise);
        match result.filter(is_spellable) {
            Some(result) => self.branch(*guard, |machine| Ok(machine.value_of(&result)), rest),
            None => rest(self),
        }
    }

    fn literal(&mut self, value: &Value) -> Option<Literal> {
        let datum = match self.narrow(value).only()? {
            Atom::Nil => Datum::Nil,
            Atom::Int(number) => Datum::Integer { digits: number.as_number()?.to_string() },
            Atom::Float(float) => Datum::Float { bits: float.as_f64()?.to_bits() },
            Atom::Symbol(name) => Datum::Symbol { name: name.as_text()? },
            // One that was there before may be ASCII in any encoding.
            Atom::Object(object)
                if object.class == self.program.core.string
                    && object.made().is_some_and(|made| made.template.is_none()) =>
            {
                return Some(Literal::Text { text: self.plain_text(value)?.as_text()?.to_string() });
            }
            _ => return None,
        };
        Some(Literal::Immediate { datum })
    }

    /// The constants that the path suggests a String may be, each with the condition that it is.
    fn likely_constants(&mut self, string: &Value) -> Vec<(Term, Literal)> {
        let (Some(text), mut found) = (self.plain_text(string).filter(|_| !self.solver.is_plain()), Vec::new()) else {
            return Vec::new();
        };
        self.context.path().term().walk(|term| {
            let sides = if term.op() == Op::Eq { term.args() } else { Vec::new() };
            let constant =
                sides.iter().find_map(|side| side.as_text()).filter(|it| sides.contains(&text) && it.is_ascii());
            found.extend(constant.map(|constant| (term, Literal::Text { text: constant.to_string() })));
            found.len() < MOST_CANDIDATES
        });
        found
    }

    fn plain_text(&mut self, string: &Value) -> Option<Term> {
        let string = self.narrow(string);
        let is_plain = |atom: &Atom| matches!(atom, Atom::Object(object) if object.layout == Layout::String);
        if !string.cases().iter().all(|case| is_plain(&case.atom)) {
            return None;
        }
        self.presume_of(Premise::ValidUtf8, &string, Term::TRUE);
        if let Atom::Text(text) = self.contents_by_layout(&string).only()? { Some(*text) } else { None }
    }

    fn value_of(&mut self, literal: &Literal) -> Value {
        match literal {
            Literal::Immediate { datum } => self.datum(datum, &"".into()),
            Literal::Text { text } => self.new_string(Term::text(text.as_str())),
            Literal::List { items } => {
                let items = items.iter().map(|item| self.value_of(item)).collect();
                self.new_array(Seq::of(items))
            }
        }
    }
}

fn is_spellable(literal: &Literal) -> bool {
    match literal {
        Literal::Immediate { .. } => true,
        Literal::Text { text } => text.chars().all(|letter| letter as u32 <= MAX_CHARACTER),
        Literal::List { items } => items.iter().all(is_spellable),
    }
}
