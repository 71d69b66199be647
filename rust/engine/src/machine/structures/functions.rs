//! Plain recursive methods in a contract that has predicates, such as one that says where an element belongs.
//!
//! They are folded as predicates are, but own nothing and may give any value. An Array that one is given counts by
//! its elements, so two calls with equal Arrays are one call.

use std::rc::Rc;

use rtr_ir::reason::Reason;
use rtr_ir::world::{Definition, Method};
use rtr_kernel::{Justification, axiom};
use rtr_smt::{Sort, Space, Term};

use crate::machine::{Args, Flow, Machine};
use crate::value::{Atom, Seq, Value};

/// The Arrays that such methods have been given, each with the summary that it is for and the number that stands for it.
#[derive(Default)]
pub struct Arguments(Vec<(usize, Seq, Term)>);

impl Machine<'_, '_> {
    /// A method calls itself. True if it is one of these, and the run is to be made again.
    pub fn learn_function(&mut self, method: &Method) -> bool {
        self.may_fold(method) && self.learned.functions.insert((method.owner, method.name.clone()))
    }

    /// `None` if the call is not to be folded.
    pub fn call_function(&mut self, method: &Rc<Method>, this: &Value, args: &Args) -> Option<Flow> {
        let is_folded = self.may_fold(method) && self.learned.functions.contains(&(method.owner, method.name.clone()));
        is_folded.then(|| self.call_folded(method, this, args))
    }

    /// Such a call may give the very Array that it was given, and its fold never does. Nor are rows told apart.
    pub fn require_plain_identity(&mut self, receiver: &Value) -> Flow<()> {
        let goes_by_value = !self.learned.functions.is_empty() || self.structures.has_rows;
        match goes_by_value && receiver.objects().any(|(_, object)| object.is_collection()) {
            true => Err(self.stuck(Reason::Predicate(
                "asks which object a collection is, where a contract knows it only by its elements",
            ))),
            false => Ok(()),
        }
    }

    /// The input with its Arrays as they are now, whatever happens to them later.
    pub(super) fn by_value(&mut self, input: &Value) -> Flow {
        let collections = input.retain(|case| matches!(&case.atom, Atom::Object(object) if object.is_collection()));
        if collections.cases().is_empty() {
            return Ok(input.clone());
        }
        let is_array = |atom: &Atom| matches!(atom, Atom::Object(object) if object.class == self.program.core.array);
        if input.cases().iter().all(|case| is_array(&case.atom)) && self.is_plainly_built(input) {
            let (items, anywhere) = (self.seq(input)?, self.fresh("anywhere", Sort::Int));
            let is_plain = |atom: &Atom| matches!(atom, Atom::Nil | Atom::Bool(_) | Atom::Int(_) | Atom::Symbol(_));
            if items.at(self, anywhere).cases().iter().all(|case| is_plain(&case.atom)) {
                return Ok(Atom::Seq(items).into());
            }
        }
        Err(self.stuck(Reason::Predicate(
            "gives a recursive method in a contract a collection other than an Array of Integers or Symbols",
        )))
    }

    /// Undoes `by_value`.
    pub(super) fn as_argument(&mut self, input: &Value) -> Value {
        input.flat_map(|atom| match atom {
            Atom::Seq(items) => self.new_array(items.clone()),
            _ => atom.clone().into(),
        })
    }

    /// A number that is the same for Arrays with the same elements.
    pub(super) fn spell_items(&mut self, summary: usize, items: &Seq) -> Term {
        let known = self.structures.arguments.0.iter().filter(|(own, ..)| *own == summary);
        let known: Vec<(Seq, Term)> = known.map(|(_, items, number)| (items.clone(), *number)).collect();
        if let Some((_, number)) = known.iter().find(|(other, _)| other.is(items)) {
            return *number;
        }
        let number = self.fresh("array", Sort::Int);
        if !self.is_summarising_predicate() {
            for (other, theirs) in known {
                let same = self.same_items(items, &other);
                axiom(number, same.implies(number.equals(theirs)), Justification::Definition);
            }
            self.structures.arguments.0.push((summary, items.clone(), number));
        }
        number
    }

    fn same_items(&mut self, first: &Seq, second: &Seq) -> Term {
        let index = Space::POSITIONS.variable(self.rounds().len());
        let items = self.in_round(index, |machine| [first, second].map(|items| items.at(machine, index)));
        let same = match items.each_ref().map(Value::only) {
            [Some(first), Some(second)] => first.coincides(second),
            _ => match items.map(|item| self.fingerprint(&item)) {
                [Some(first), Some(second)] => Term::all(first.into_iter().zip(second).map(|(a, b)| a.equals(b))),
                _ => Term::FALSE,
            },
        };
        first.len().equals(second.len()) & Space::POSITIONS.all(index, index.is_below(first.len()).implies(same))
    }

    fn may_fold(&self, method: &Method) -> bool {
        self.learned.predicates
            && self.spec_depth > 0
            && self.rescuing == 0
            && self.is_proving()
            && !method.predicate
            && matches!(method.definition, Definition::Source { .. })
            && method.contracts.is_empty()
    }
}
