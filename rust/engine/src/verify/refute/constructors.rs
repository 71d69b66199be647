//! Finds arguments for `new` that make a counterexample's objects.
//!
//! That reads better than `allocate`, and it is the only way to know that an undeclared field can hold its value.

use rtr_ir::Name;
use rtr_ir::code::Parameters;
use rtr_ir::replay::{Blueprint, Replay};
use rtr_ir::world::{ClassId, Contents, Datum, Definition, Layout};
use rtr_smt::Term;

use super::build::Builder;
use crate::machine::{Findings, Flow, Machine, Mode, Task};
use crate::value::Value;
use crate::verify::Session;

/// Of the fields' values, among the arguments of a constructor that does not name them.
const MOST_PLACED: usize = 3;

impl Session<'_> {
    pub fn with_constructors(&mut self, task: Task, example: &Replay, findings: &Findings) -> Replay {
        let mut example = example.clone();
        for index in 0..example.objects.len() {
            let mut blueprint = example.objects[index].clone();
            let is_unborn = &*task.subject.name == "initialize"
                && matches!(example.receiver, Datum::Built { index: receiver } if receiver == index);
            if is_unborn
                || blueprint.constructor.is_some()
                || !matches!(blueprint.contents, Contents::Plain)
                || self.program.layout(blueprint.class) != Layout::Plain
            {
                continue;
            }
            let class = blueprint.class;
            let is_undeclared = |name: &Name| findings.undeclared.contains(&(class, name.clone()));
            for (name, value) in blueprint.fields.iter_mut().filter(|(name, _)| is_undeclared(name)) {
                if !self.is_plausible(class, name, value, findings) {
                    *value = one();
                }
            }
            let construction = self.learned.constructions.get(&class);
            let is_frozen = findings.premises.meets_frozen && construction.is_some_and(|it| it.freezes_anything());
            // No blueprint can give a table a default proc, or have it compare by identity.
            let needs_new = |name: &Name| {
                construction.and_then(|it| it.fields.get(name)).is_some_and(|held| held.is_beyond_literals())
            };
            let declared: Vec<(Name, Datum)> =
                blueprint.fields.iter().filter(|(name, _)| !is_undeclared(name) && !needs_new(name)).cloned().collect();
            let guesses = self.guess_arguments(&blueprint);
            let mut search = |fields: &[(Name, Datum)]| {
                guesses.iter().find(|guess| self.makes(task, &example, &blueprint, guess, fields)).cloned()
            };
            let constructor = search(&blueprint.fields).or_else(|| {
                // Without one, an undeclared field is left unset, and any object that `new` makes is better than that.
                let is_better = declared.len() < blueprint.fields.len() || is_frozen;
                is_better.then(|| search(&declared).or_else(|| search(&[])))?
            });
            example.objects[index] = Blueprint { fields: declared, constructor, ..blueprint };
        }
        example
    }

    pub(super) fn has_typed_constructor(&mut self, class: ClassId) -> bool {
        self.program.method(class, &"initialize".into(), None).is_some_and(|method| !method.contracts.is_empty())
    }

    /// Whether anything suggests that an undeclared field holds values of this class.
    fn is_plausible(&mut self, class: ClassId, name: &Name, value: &Datum, findings: &Findings) -> bool {
        match value {
            _ if self.has_typed_constructor(class) => true,
            Datum::Integer { .. } => true,
            Datum::Symbol { name } if findings.words.contains(name) => true,
            _ => findings
                .inferred_fields
                .iter()
                .any(|(owner, field, ty)| (*owner, field) == (class, name) && !ty.contains("%any")),
        }
    }

    /// Parameters are matched with fields by name, and then by position.
    fn guess_arguments(&mut self, blueprint: &Blueprint) -> Vec<Vec<Datum>> {
        let initialize = self.program.method(blueprint.class, &"initialize".into(), None);
        let Some(Definition::Source { code }) = initialize.as_ref().map(|method| &method.definition) else {
            return vec![Vec::new()];
        };
        let Some(body) = self.program.body(code) else { return Vec::new() };
        let scalars: Vec<&(Name, Datum)> =
            blueprint.fields.iter().filter(|(_, value)| !matches!(value, Datum::Built { .. })).collect();
        let (parameters, one) = (&body.parameters, one());
        if is_variadic(parameters) {
            let values: Vec<&Datum> = scalars.iter().take(MOST_PLACED).map(|(_, value)| value).collect();
            return (0..=MOST_PLACED + 1).flat_map(|count| placements(&values, count)).chain([Vec::new()]).collect();
        }
        let argument = |(position, name): (usize, &Name)| {
            let named = scalars.iter().find(|(field, _)| field[1..] == **name);
            named.or(scalars.get(position)).map_or(one.clone(), |(_, value)| value.clone())
        };
        let all: Vec<Datum> = parameters
            .required
            .iter()
            .chain(parameters.optional.iter().map(|(name, _)| name))
            .enumerate()
            .map(argument)
            .collect();
        let ones = vec![one.clone(); parameters.required.len()];
        (parameters.required.len()..=all.len()).map(|count| all[..count].to_vec()).chain([ones]).collect()
    }

    fn makes(
        &mut self,
        task: Task,
        example: &Replay,
        blueprint: &Blueprint,
        arguments: &[Datum],
        fields: &[(Name, Datum)],
    ) -> bool {
        let trial = [Blueprint { constructor: Some(arguments.to_vec()), ..blueprint.clone() }];
        let made = self.with_machine(Task { mode: Mode::Concrete, ..task }, |machine| {
            let object = Builder::new(&trial).value(machine, &Datum::Built { index: 0 })?;
            let exact = object.only().is_some() && object.objects().any(|(_, object)| object.class == blueprint.class);
            let alike = fields
                .iter()
                .map(|(name, wanted)| holds(machine, example, &object, name, wanted))
                .collect::<Flow<Vec<bool>>>()?;
            Ok(exact && !alike.contains(&false) && machine.context.exits().is_empty() && !machine.findings.effects)
        });
        matches!(made, Some(Flow::<bool>::Ok(true)))
    }
}

/// Whether `*args` is all that takes positional arguments.
pub(super) fn is_variadic(parameters: &Parameters) -> bool {
    parameters.rest.is_some() && parameters.required.is_empty() && parameters.optional.is_empty()
}

/// Each list of so many arguments that has all the values, in any order.
fn placements(values: &[&Datum], count: usize) -> Vec<Vec<Datum>> {
    let (Some((value, others)), 1..) = (values.split_first(), count) else {
        return Vec::from_iter(values.is_empty().then(|| vec![one(); count]));
    };
    let inserted =
        |list: Vec<Datum>| (0..count).map(move |at| [&list[..at], &[(*value).clone()], &list[at..]].concat());
    placements(others, count - 1).into_iter().flat_map(inserted).collect()
}

fn one() -> Datum {
    Datum::Integer { digits: "1".into() }
}

fn holds(machine: &mut Machine, example: &Replay, object: &Value, name: &Name, wanted: &Datum) -> Flow<bool> {
    let actual = machine.field(object, name)?;
    let Datum::Built { index } = wanted else {
        return Ok(actual.coincides(&machine.datum(wanted, name)) == Term::TRUE);
    };
    // An empty collection that nothing else refers to is as good as any other.
    let Blueprint { class, contents, .. } = &example.objects[*index];
    let empty = match contents {
        Contents::Array { items } | Contents::Set { items } => items.is_empty(),
        Contents::Hash { pairs, .. } => pairs.is_empty(),
        _ => false,
    };
    let uses = super::vary::data(&mut example.clone())
        .into_iter()
        .filter(|datum| matches!(datum, Datum::Built { index: other } if other == index))
        .count();
    let is_alike = empty && uses == 1 && actual.objects().any(|(_, object)| object.class == *class);
    Ok(is_alike && machine.helper("__empty?", &[actual])?.truthy() == Term::TRUE)
}
