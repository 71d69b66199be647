//! An untyped constructor or Struct is given made-up values. A violation that is owed to their class refutes nothing.

use super::constructors::is_variadic;
use rtr_ir::code::Parameters;
use std::rc::Rc;

use rtr_ir::Name;
use rtr_ir::reason::Reason;
use rtr_ir::replay::{Blueprint, Replay};
use rtr_ir::world::{ClassId, Contents, Datum, Definition, Method};
use rtr_smt::Term;

use super::build;
use crate::machine::{FailureKind, Fault, Machine, Mode, Policy, Task};
use crate::value::Value;
use crate::verify::{Session, run};

/// An object of the example, and a position among its constructor's arguments, its members or its elements.
#[derive(Clone, Copy)]
struct Place(usize, usize);

#[derive(Default)]
struct Trial {
    /// The objects were made, and nothing asked for the class of a stranger meanwhile.
    is_built: bool,
    is_admitted: bool,
    violations: Vec<Rc<Fault>>,
    is_stuck: bool,
    /// Something asked for the class or the identity of a stranger.
    meets_stranger: bool,
    /// It read a field that nothing gives a type, or whose value does not fit the inferred one.
    reads_untyped: bool,
    /// It found nil in a field that has no `var_type`.
    reads_nil: bool,
    /// The Strings and Symbols in the code that it ran.
    words: Vec<Name>,
}

impl Trial {
    /// Whether code raised for the class of something. The values that are tried are never nil, so a nil is the code's own.
    fn is_refused(&self) -> bool {
        let is_about_class =
            |fault: &Rc<Fault>| matches!(&fault.reason, Reason::Accident(exception) if exception.is_about_class());
        !self.is_admitted || self.violations.iter().any(is_about_class)
    }

    /// Whether a value did not fit a type.
    fn is_mismatched(&self) -> bool {
        self.violations.iter().any(|fault| fault.condition.is_some())
    }
}

impl Session<'_> {
    pub fn is_fair(&mut self, task: Task, example: &Replay) -> bool {
        if example.objects.iter().any(|it| self.may_omit_something(it))
            && self.trial(task, example, Policy::Strict).reads_nil
        {
            return false;
        }
        let places = self.made_up_places(example);
        let has_elements = places.iter().any(|at| matches!(example.objects[at.0].contents, Contents::Array { .. }));
        let needs_none = |trial: Trial| !trial.reads_untyped && !trial.is_stuck && !has_elements;
        places.is_empty()
            || needs_none(self.trial(task, example, Policy::Strict))
            || places.iter().all(|at| {
                self.is_blameless(task, example, *at)
                    || self.suits_uses(task, example, *at)
                    || self.is_converted(task, example, *at)
            })
    }

    /// Nothing says that an untyped constructor can do without the block that it names, or with so few of its `*args`.
    fn may_omit_something(&mut self, blueprint: &Blueprint) -> bool {
        let initialize = self.program.method(blueprint.class, &"initialize".into(), None);
        let Some(Method { definition: Definition::Source { code }, contracts, .. }) = initialize.as_deref() else {
            return false;
        };
        let is_open = |it: &Parameters| it.block.is_some() || is_variadic(it);
        contracts.is_empty() && self.program.body(code).is_some_and(|body| is_open(&body.parameters))
    }

    fn made_up_places(&mut self, example: &Replay) -> Vec<Place> {
        let mut places = Vec::new();
        for (index, blueprint) in example.objects.clone().iter_mut().enumerate() {
            let is_receiver = matches!(example.receiver, Datum::Built { index: receiver } if receiver == index);
            // Nothing says what the receiver holds if it is of a subclass of Array. Other Arrays have types.
            if matches!(blueprint.contents, Contents::Array { .. })
                && (!is_receiver || blueprint.class == self.program.core.array)
            {
                continue;
            }
            let (class, Some(values)) = (blueprint.class, made_of(blueprint)) else { continue };
            if !self.has_typed_constructor(class) {
                places.extend((0..values.len()).map(|position| Place(index, position)));
            }
        }
        places
    }

    /// Whether the contract says what the value may be, or any other value would break the method too.
    fn is_blameless(&mut self, task: Task, example: &Replay, place: Place) -> bool {
        let trial = self.trial(task, &self.with_object(example, place, Contents::Unknown), Policy::Strict);
        trial.is_built
            && (!trial.is_admitted || !trial.violations.is_empty() && !trial.is_stuck && !trial.meets_stranger)
    }

    /// Whether the code treats the value as one of its class: as a Symbol that it names, or as a number.
    fn suits_uses(&mut self, task: Task, example: &Replay, place: Place) -> bool {
        let own = self.trial(task, example, Policy::ClassesOnly);
        if own.is_refused() || own.is_mismatched() {
            return false;
        }
        match made_of(&mut example.objects[place.0].clone()).map(|values| &values[place.1]) {
            Some(Datum::Symbol { name }) => own.words.contains(name),
            // A String answers to most of what numbers share with collections, and a Float only to arithmetic.
            Some(Datum::Integer { .. } | Datum::Float { .. }) => {
                let text = self.trial(
                    task,
                    &self.with_object(example, place, Contents::String { text: "a".into() }),
                    Policy::ClassesOnly,
                );
                let float = with(example, place, Datum::Float { bits: 1_f64.to_bits() });
                (text.is_refused()
                    || text.is_mismatched() && !self.trial(task, &float, Policy::ClassesOnly).is_refused())
                    && !self.works_as_pair(task, example, place)
            }
            _ => false,
        }
    }

    /// Whether the code makes a number of it, as by `to_i`: a Float or its digits break the method in the same way,
    /// and other text does not.
    fn is_converted(&mut self, task: Task, example: &Replay, place: Place) -> bool {
        let value = made_of(&mut example.objects[place.0].clone()).map(|values| values[place.1].clone());
        let Some(Datum::Integer { digits }) = value else { return false };
        let [spelt, other] = [&*digits, "a"].map(|text| {
            self.trial(task, &self.with_object(example, place, Contents::String { text: text.into() }), Policy::Strict)
        });
        let float = Datum::Float { bits: digits.parse::<f64>().unwrap_or(f64::NAN).to_bits() };
        let [own, float] = [example, &with(example, place, float)].map(|it| self.trial(task, it, Policy::Strict));
        let reasons = |trial: &Trial| trial.violations.iter().map(|it| it.reason.to_string()).collect::<Vec<_>>();
        let is_clean = other.is_admitted && other.violations.is_empty() && !other.is_stuck;
        is_clean
            && !own.is_refused()
            && !own.violations.is_empty()
            && [spelt, float].iter().all(|it| reasons(it) == reasons(&own))
    }

    /// Taking a number apart, as `a, b = pair` does, raises nothing and gives nil.
    fn works_as_pair(&mut self, task: Task, example: &Replay, place: Place) -> bool {
        let items = vec![Datum::Integer { digits: "1".into() }; 2];
        let trial = self.trial(task, &self.with_object(example, place, Contents::Array { items }), Policy::Strict);
        trial.is_admitted && trial.violations.is_empty() && !trial.is_stuck
    }

    fn with_object(&self, example: &Replay, place: Place, contents: Contents) -> Replay {
        let core = self.program.core;
        let mut changed = with(example, place, Datum::Built { index: example.objects.len() });
        changed.objects.push(Blueprint {
            class: if matches!(contents, Contents::Array { .. }) { core.array } else { core.string },
            contents,
            fields: Vec::new(),
            constructor: None,
        });
        changed
    }

    fn trial(&mut self, task: Task, example: &Replay, policy: Policy) -> Trial {
        let trial = self.with_machine(Task { mode: Mode::Concrete, ..task }, |machine| {
            let mut is_built = false;
            machine.policy = policy;
            let run = run::concretely(machine, |machine| {
                let inputs = build::inputs(machine, example)?;
                is_built = !machine.findings.reach.meets_stranger;
                machine.findings.untyped_reads.clear();
                Ok(inputs)
            });
            let meets_stranger = machine.findings.reach.meets_stranger;
            let possible = run.obligations.all().iter().filter(|obligation| machine.solver.may_hold(obligation.path));
            let (violations, others): (Vec<_>, Vec<_>) =
                possible.map(|it| it.fault.clone()).partition(|fault| fault.kind == FailureKind::Violation);
            let reads_nil = machine.findings.untyped_reads.iter().any(|(.., value)| value.is_nil() == Term::TRUE);
            let reads_untyped = !std::mem::take(&mut machine.findings.untyped_reads)
                .into_iter()
                .all(|(class, name, value)| fits_inferred(machine, class, &name, &value));
            let (is_admitted, is_stuck) = (run.admitted == Term::TRUE, !others.is_empty());
            let words = std::mem::take(&mut machine.findings.words);
            Trial { is_built, is_admitted, violations, is_stuck, meets_stranger, reads_untyped, reads_nil, words }
        });
        trial.unwrap_or(Trial { reads_untyped: true, ..Trial::default() })
    }
}

fn fits_inferred(machine: &mut Machine, class: ClassId, name: &Name, value: &Value) -> bool {
    machine.context.speculate_from(crate::state::State { path: Default::default(), ..machine.context.state().clone() });
    let Some((ty, bindings)) = machine.written_type(class, name) else { return false };
    machine.fits(value, &ty, &bindings).is_ok_and(|fits| fits == Term::TRUE)
}

fn with(example: &Replay, Place(index, position): Place, other: Datum) -> Replay {
    let mut changed = example.clone();
    made_of(&mut changed.objects[index]).into_iter().for_each(|values| values[position] = other.clone());
    changed
}

fn made_of(blueprint: &mut Blueprint) -> Option<&mut Vec<Datum>> {
    match &mut blueprint.contents {
        Contents::Struct { values } | Contents::Array { items: values } => Some(values),
        _ => blueprint.constructor.as_mut(),
    }
}
