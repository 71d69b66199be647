//! `$~` and its kin. It is a variable of a method's frame, which the core methods that it calls set.
//!
//! It holds a MatchData or nil, and is unset where it is not known.

use std::rc::Rc;

use rtr_ir::code::Body;
use rtr_ir::reason::Reason;
use rtr_ir::world::Code;
use rtr_smt::{Sort, Term};

use super::Primitive::Function as F;
use super::{Row, truth};
use crate::machine::{FailureKind, Fault, Flow, Machine};
use crate::state::MatchKeeper;
use crate::value::{Atom, Value};

const NAME: &str = "$~";

pub const ROWS: &[Row] = &[
    ("__match_wanted?", F(|machine, _| truth(matches!(machine.frame.home.last_match, MatchKeeper::Frame(_)).into()))),
    ("__last_match", F(|machine, _| Ok(machine.last_match()))),
    ("__set_last_match", F(|machine, args| machine.set_last_match(&args[0]).map(|()| Value::nil()))),
];

impl Machine<'_, '_> {
    /// Begins a method's `$~`. Keeping it has a cost, so a method whose text does not name it goes without.
    pub fn keep_matches(&mut self, frame: u32, code: &Code, body: &Body) -> MatchKeeper {
        // A block that became a method shares it with the place where it was written.
        if code.closure.is_some() {
            return MatchKeeper::Unknown;
        }
        let text = body.span.text();
        let is_of_a_match = |name: &str| name.starts_with(|sign: char| "123456789~&`'+".contains(sign));
        if !text.split('$').skip(1).any(is_of_a_match) && !text.contains("last_match") && !text.contains("(?<") {
            return MatchKeeper::Nobody;
        }
        self.context.locals_mut().set(frame, &NAME.into(), Value::nil());
        MatchKeeper::Frame(frame)
    }

    /// A model's helpers are part of it. Any other call that it makes may pass through a method written in Ruby.
    pub fn match_keeper_for_builtin(&self, key: &str) -> MatchKeeper {
        let is_direct = !self.frame.home.prelude || key.starts_with("Kernel#__");
        if is_direct { self.frame.home.last_match } else { MatchKeeper::Unknown }
    }

    /// `None` for any other global.
    pub fn match_variable(&mut self, name: &str) -> Option<Flow> {
        let part = match &name[1..] {
            "~" | "`" | "'" | "+" => Value::symbol(&name[1..]),
            "&" => Value::int(Term::int(0)),
            digits => Value::int(Term::int(digits.parse::<u32>().ok().filter(|number| *number > 0)?)),
        };
        let data = self.last_match();
        let unknown = |machine: &mut Self| {
            let doubt = Fault::new(FailureKind::Stuck, Reason::UnknownMatch(name.to_string()), &machine.span);
            if name == NAME {
                return Err(machine.fault(doubt));
            }
            machine.prune()?;
            machine.findings.doubts.push(Rc::new(doubt));
            let (matched, text) = (machine.guess("matched", Sort::Bool), machine.fresh("group", Sort::Text));
            Ok(Value::merge(matched, &machine.new_string(text), &Value::nil()))
        };
        let known = |machine: &mut Self| machine.helper("__part_of_match", &[machine.narrow(&data), part]);
        Some(self.branch(data.when(|atom| matches!(atom, Atom::Unset).into()), unknown, known))
    }

    pub fn set_last_match(&mut self, data: &Value) -> Flow<()> {
        match self.frame.home.last_match {
            MatchKeeper::Frame(frame) => self.set_in_frame(frame, &NAME.into(), data),
            MatchKeeper::Nobody => Ok(()),
            MatchKeeper::Unknown => self.forget_matches(),
        }
    }

    /// Something may have set the `$~` of any method that is running.
    pub fn forget_matches(&mut self) -> Flow<()> {
        let kept = self.context.locals().iter().filter(|(_, name, _)| ***name == *NAME);
        let frames: Vec<u32> = kept.map(|(frame, ..)| frame).collect();
        frames.into_iter().try_for_each(|frame| self.set_in_frame(frame, &NAME.into(), &Atom::Unset.into()))
    }

    fn last_match(&mut self) -> Value {
        let MatchKeeper::Frame(frame) = self.frame.home.last_match else { return Atom::Unset.into() };
        self.adversary.note_read(frame, &NAME.into());
        self.context.locals().get(frame, NAME).map_or(Atom::Unset.into(), |data| self.narrow(data))
    }
}
