//! Guesses about the elements of a collection that a loop changes, and guesses that the contract's own types suggest.

use std::sync::Arc;

use rtr_ir::signature::Type;
use rtr_smt::{Sort, Term};

use super::candidates::Candidates;
use super::carried::{Carried, Rule};
use super::numbers::{comparisons, number};
use super::plan::Place;
use crate::machine::{Machine, Stage};
use crate::state::{Field, Heap};
use crate::value::{Atom, Bindings, Seq, Value};

/// The types in the contract, which what a loop builds is likely to have all along.
#[derive(Clone, Default)]
pub struct Qualifiers {
    pub wholes: Vec<(Arc<Type>, Bindings)>,
    pub elements: Vec<(Arc<Type>, Bindings)>,
}

impl Candidates<'_> {
    /// That no element is nil, and that each is on one side of a number in the contract.
    pub(super) fn about_elements(&mut self, machine: &mut Machine, now: &Value, left: &Value) {
        let (Some(now), Some(left)) = (sequences(now).pop(), sequences(left).pop()) else { return };
        let witness = machine.fresh("element", Sort::Int);
        let (sample, last) = (now.at(machine, witness), left.at(machine, witness));
        let (has_nil, has_number) = (sample.is_nil() != Term::FALSE, number(&sample).is_some());
        let bounds: Vec<Term> = machine.thresholds.iter().copied().chain([0.into()]).filter(|_| has_number).collect();
        let guesses = |element: &Value| -> Vec<Term> {
            let is_on_side = |bound: Term, side: usize| {
                element.when(|atom| match number(&atom.clone().into()) {
                    Some((is_number, number)) => is_number.implies(comparisons(number, bound)[side]),
                    None => Term::TRUE,
                })
            };
            let sides = |bound: &Term| [0, 1, 2, 3].map(|side| is_on_side(*bound, side));
            bounds.iter().flat_map(sides).chain(has_nil.then(|| !element.is_nil())).collect()
        };
        let candidate = |holds: Term| {
            machine.quantified_candidate(self.context, witness.is_below(left.len()) & !holds, Stage::Linear)
        };
        let switches: Vec<Term> = guesses(&last).into_iter().map(candidate).collect();
        self.assumed.push(Term::forall(now.len(), &[], |position| {
            let element = machine.in_round(position, |machine| now.at(machine, position));
            Term::all(switches.iter().zip(guesses(&element)).map(|(switch, holds)| switch.implies(holds)))
        }));
    }

    /// That the variable, or each of its elements, fits one of the contract's types.
    pub(super) fn about_types(&mut self, machine: &mut Machine, carried: &Carried, now: &Value, left: &Value) {
        let Qualifiers { wholes, elements } = machine.qualifiers.clone();
        let (before, after): (Value, Value) = match &carried.place {
            Place::Field(owner, Field::Contents) => {
                (Atom::Object(owner.clone()).into(), Atom::Object(owner.clone()).into())
            }
            _ => (now.clone(), left.clone()),
        };
        for ty in &wholes {
            if let Some(switch) = self.candidate_of_fit(machine, Term::TRUE, &after, ty) {
                self.assumed.push(switch.implies(assumed_fit(machine, &self.round.head.heap, &before, ty)));
            }
        }
        if !matches!(carried.rule, Rule::General(..)) {
            return;
        }
        for (now, left) in sequences(now).iter().zip(sequences(left)) {
            let witness = machine.fresh("element", Sort::Int);
            let last = left.at(machine, witness);
            for ty in &elements {
                let Some(switch) = self.candidate_of_fit(machine, witness.is_below(left.len()), &last, ty) else {
                    continue;
                };
                let each_fits = Term::forall(now.len(), &[], |position| {
                    machine.in_round(position, |machine| {
                        let element = now.at(machine, position);
                        assumed_fit(machine, &self.round.head.heap, &element, ty)
                    })
                });
                self.assumed.push(switch.implies(each_fits));
            }
        }
    }

    /// The switch of the guess that the value fits at the end of the round, unless its classes alone decide that.
    /// A type with a loop of its own costs too much.
    fn candidate_of_fit(
        &self,
        machine: &mut Machine,
        present: Term,
        value: &Value,
        (ty, bindings): &(Arc<Type>, Bindings),
    ) -> Option<Term> {
        let (before, heap) = (machine.checkpoint(), machine.state.heap.clone());
        machine.findings.summarised = false;
        let test = machine.test_apart(&heap, |machine| machine.fits(value, ty, bindings));
        let has_loops = std::mem::replace(&mut machine.findings.summarised, true);
        machine.undo(&before);
        let is_useful = !has_loops && test.passes != Term::FALSE && test.fails != Term::FALSE;
        let broken = present & (test.fails | test.undecided);
        is_useful.then(|| machine.quantified_candidate(self.context, broken, Stage::Contents))
    }
}

fn assumed_fit(machine: &mut Machine, heap: &Heap, value: &Value, (ty, bindings): &(Arc<Type>, Bindings)) -> Term {
    machine.as_fact(heap, |machine| machine.fits(value, ty, bindings))
}

/// An Array's elements, or a table's keys and then its values.
fn sequences(value: &Value) -> Vec<Seq> {
    match value.only() {
        Some(Atom::Seq(seq)) => vec![seq.clone()],
        Some(Atom::Table(table)) => vec![table.keys.clone(), table.values.clone()],
        _ => Vec::new(),
    }
}
