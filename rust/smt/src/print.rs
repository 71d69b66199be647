//! Terms and queries as text, for people who work on the engine.

use std::fmt::{self, Write};

use rustc_hash::FxHashMap;

use crate::query::Query;
use crate::term::{Op, Term};

impl fmt::Debug for Term {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let args: Vec<String> = self.args().iter().map(|arg| format!("{arg:?}")).collect();
        out.write_str(&spell(*self, &args))
    }
}

impl Term {
    /// The top of the term, which is enough to tell it by.
    pub fn brief(self) -> String {
        fn down_to(term: Term, depth: u32) -> String {
            let below = |arg: &Term| if depth == 0 { "_".into() } else { down_to(*arg, depth - 1) };
            spell(term, &term.args().iter().map(below).collect::<Vec<String>>())
        }
        down_to(self, 3)
    }
}

impl Query {
    pub fn display(&self, more: &[Term]) -> impl fmt::Display {
        fmt::from_fn(move |out| {
            let mut names = FxHashMap::default();
            for assertion in self.assertions.iter().chain(more) {
                let text = abbreviate(*assertion, &mut names, out)?;
                writeln!(out, "(assert {text})")?;
            }
            out.write_str("(check-sat)\n")
        })
    }
}

/// Long terms are defined once and then named, since they are shared many times over.
fn abbreviate(term: Term, names: &mut FxHashMap<Term, String>, out: &mut impl Write) -> Result<String, fmt::Error> {
    if let Some(name) = names.get(&term) {
        return Ok(name.clone());
    }
    let args = term.args().into_iter().map(|arg| abbreviate(arg, names, out)).collect::<Result<Vec<_>, _>>()?;
    let mut text = spell(term, &args);
    if text.len() > 90 {
        writeln!(out, "(define-const t{} {:?} {text})", term.0, term.sort())?;
        text = format!("t{}", term.0);
    }
    names.insert(term, text.clone());
    Ok(text)
}

fn spell(term: Term, args: &[String]) -> String {
    let head = match term.op() {
        Op::Bool(value) => value.to_string(),
        Op::Number(number) => number.to_string(),
        Op::Text(text) => format!("{text:?}"),
        Op::Apply(function) => function.name.to_string(),
        Op::Eq => "=".into(),
        Op::Le => "<=".into(),
        Op::Add => "+".into(),
        Op::Mul => "*".into(),
        Op::Matches(pattern) => format!("matches {pattern:?}"),
        other => format!("{other:?}").to_lowercase(),
    };
    if args.is_empty() { head } else { format!("({head} {})", args.join(" ")) }
}
