//! The rules by which a loop's candidate invariants are assumed of one round, and shown of the next.

use std::sync::Arc;

use rtr_ir::signature::Type;
use rtr_kernel::{Recurrence, Stage};
use rtr_smt::{Sort, Term};

use crate::certificate::{Carried, ElementTest, Place, Round, Rule};
use crate::machine::Machine;
use crate::propose;
use crate::state::Field;
use crate::value::{Atom, Bindings, Value};

type Qualifier = (Arc<Type>, Bindings);

/// The types in the contract, which what a loop builds is likely to have all along.
#[derive(Clone, Default)]
pub struct Qualifiers {
    pub wholes: Vec<Qualifier>,
    pub elements: Vec<Qualifier>,
}

pub struct Invariants<'r> {
    pub round: &'r Round,
    /// What is known at the end of the round, which is where the machine is.
    pub context: Term,
    /// The switches of the candidates that a variable only rises, or only falls.
    trends: Vec<(Term, &'r Carried, bool)>,
}

impl<'r> Invariants<'r> {
    pub fn state(machine: &mut Machine, round: &'r Round, recurrence: &mut Recurrence) -> Invariants<'r> {
        let hints = propose::invariants::Hints { wants_sums: machine.learned.thorough, ..machine.hints.clone() };
        let proposed = propose::invariants::candidates(machine, round, &hints);
        let mut invariants = Invariants { round, context: recurrence.context, trends: Vec::new() };
        for (variable, tests) in &proposed.elements {
            recurrence.assume_switched(invariants.of_elements(machine, &round.carried[*variable], tests));
        }
        let is_thorough = machine.is_thorough();
        for carried in round.carried.iter().filter(|carried| is_thorough && !carried.is_exact()) {
            recurrence.assume_switched(invariants.of_types(machine, carried));
        }
        for (variable, rises) in proposed.trends {
            invariants.add_trend(machine, &round.carried[variable], rises);
        }
        for (stage, formulas) in &proposed.formulas {
            recurrence.propose(&mut machine.context, formulas, *stage);
        }
        invariants
    }

    /// How the state after an earlier round compares with the state now.
    pub fn since(&self, machine: &mut Machine, earlier: Term) -> Term {
        let trend = |&(switch, carried, rises): &(Term, &Carried, bool)| {
            switch.implies(ordered(machine, carried, (earlier + 1, self.round.iteration.index), rises))
        };
        Term::all(self.trends.iter().map(trend).collect::<Vec<Term>>())
    }

    /// Gives the switch of a candidate that stands unless the end of the round can have it `broken`.
    pub fn add(&self, machine: &mut Machine, broken: Term, stage: Stage, is_quantified: bool) -> Term {
        machine.context.candidates_mut().add(self.context, broken, stage, is_quantified)
    }

    /// The variable at the start of any round but the first, and as this round leaves it.
    pub fn ends(&self, machine: &mut Machine, carried: &Carried) -> (Value, Value) {
        (carried.after_first(machine, self.round.iteration.index), machine.value_at(&carried.place))
    }

    fn add_trend(&mut self, machine: &mut Machine, carried: &'r Carried, rises: bool) {
        let index = self.round.iteration.index;
        let broken = !index.is_zero() & !ordered(machine, carried, (index, index + 1), rises);
        self.trends.push((self.add(machine, broken, Stage::Linear, false), carried, rises));
    }

    fn of_elements(&self, machine: &mut Machine, carried: &Carried, tests: &[ElementTest]) -> Term {
        let (now, left) = self.ends(machine, carried);
        let (Some(now), Some(left)) = (now.sequences().pop(), left.sequences().pop()) else { return Term::TRUE };
        let witness = machine.fresh("element", Sort::Int);
        let last = left.at(machine, witness);
        let mut switched = Vec::new();
        for test in tests.iter().filter(|test| !test.mentions(self.round.iteration.index)) {
            let broken = witness.is_below(left.len()) & !test.holds_of(&last);
            switched.push((self.add(machine, broken, Stage::Linear, true), test));
        }
        Term::forall(now.len(), &[], |position| {
            let element = machine.in_round(position, |machine| now.at(machine, position));
            Term::all(switched.iter().map(|(switch, test)| switch.implies(test.holds_of(&element))))
        })
    }

    /// That the variable, or each of its elements, fits one of the contract's types.
    fn of_types(&self, machine: &mut Machine, carried: &Carried) -> Term {
        let (Qualifiers { wholes, elements }, (now, left)) = (machine.qualifiers.clone(), self.ends(machine, carried));
        let (before, after): (Value, Value) = match &carried.place {
            Place::Field(owner, Field::Contents) => {
                (Atom::Object(owner.clone()).into(), Atom::Object(owner.clone()).into())
            }
            _ => (now.clone(), left.clone()),
        };
        let mut assumed = Vec::new();
        for ty in &wholes {
            if let Some(switch) = self.add_fit(machine, Term::TRUE, &after, ty) {
                assumed.push(switch.implies(self.fits_at_head(machine, &before, ty)));
            }
        }
        let sequences = now.sequences().into_iter().zip(left.sequences());
        for (now, left) in sequences.filter(|_| matches!(carried.rule, Rule::General(..))) {
            let witness = machine.fresh("element", Sort::Int);
            let last = left.at(machine, witness);
            for ty in &elements {
                let Some(switch) = self.add_fit(machine, witness.is_below(left.len()), &last, ty) else { continue };
                assumed.push(switch.implies(Term::forall(now.len(), &[], |position| {
                    machine.in_round(position, |machine| {
                        let element = now.at(machine, position);
                        self.fits_at_head(machine, &element, ty)
                    })
                })));
            }
        }
        Term::all(assumed)
    }

    /// The switch of the candidate that the value fits at the end of the round, unless its classes alone decide that.
    /// A type with a loop of its own costs too much.
    fn add_fit(&self, machine: &mut Machine, present: Term, value: &Value, (ty, bindings): &Qualifier) -> Option<Term> {
        let (before, heap) = (machine.checkpoint(), machine.context.heap().clone());
        machine.findings.summarised = false;
        let test = machine.test_apart(&heap, |machine| machine.fits(value, ty, bindings));
        let has_loops = std::mem::replace(&mut machine.findings.summarised, true);
        machine.undo(&before);
        let is_useful = !has_loops && test.passes != Term::FALSE && test.fails != Term::FALSE;
        is_useful.then(|| self.add(machine, present & (test.fails | test.undecided), Stage::Contents, true))
    }

    fn fits_at_head(&self, machine: &mut Machine, value: &Value, (ty, bindings): &Qualifier) -> Term {
        machine.as_fact(&self.round.step.head.heap, |machine| machine.fits(value, ty, bindings))
    }
}

fn ordered(machine: &mut Machine, carried: &Carried, (earlier, later): (Term, Term), rises: bool) -> Term {
    let mut at = |round| carried.after_first(machine, round).magnitude();
    let (Some((was, before)), Some((is, after))) = (at(earlier), at(later)) else { return Term::TRUE };
    was.implies(is & if rises { before.le(after) } else { before.ge(after) })
}
