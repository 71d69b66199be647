//! Makes a counterexample's objects in the machine, as the VM will.

use std::cell::Cell;
use std::rc::Rc;

use rtr_ir::replay::{Blueprint, CallbackAction, Replay, Target};
use rtr_ir::world::{Contents, Datum};
use rtr_smt::Term;

use crate::machine::{Args, Flow, Machine};
use crate::state::Field;
use crate::value::{Atom, Proc, Seq, Table, Value};

pub struct Builder<'r> {
    blueprints: &'r [Blueprint],
    built: Vec<Option<Value>>,
}

pub fn inputs(machine: &mut Machine, example: &Replay) -> Flow<(Value, Args, Option<Args>)> {
    let mut builder = Builder::new(&example.objects);
    let this = builder.value(machine, &example.receiver)?;
    let mut args = Args::of(&builder.values(machine, &example.positional)?);
    if !example.keywords.is_empty() {
        let pairs: Vec<(Datum, Datum)> = example
            .keywords
            .iter()
            .map(|(name, value)| (Datum::Symbol { name: name.clone() }, value.clone()))
            .collect();
        args.keywords = Some(builder.table(machine, &pairs)?);
    }
    args.block = builder.value(machine, example.block.as_ref().unwrap_or(&Datum::Nil))?;
    let then = example.then.as_ref().map(|data| builder.values(machine, data)).transpose()?;
    Ok((this, args, then.map(|values| Args::of(&values))))
}

impl<'r> Builder<'r> {
    pub fn new(blueprints: &'r [Blueprint]) -> Builder<'r> {
        Builder { blueprints, built: vec![None; blueprints.len()] }
    }

    pub fn value(&mut self, machine: &mut Machine, datum: &Datum) -> Flow {
        let Datum::Built { index } = *datum else { return Ok(machine.datum(datum, &"the receiver".into())) };
        if let Some(value) = &self.built[index] {
            return Ok(value.clone());
        }
        let blueprint = &self.blueprints[index];
        let object = match (&blueprint.constructor, &blueprint.contents) {
            (Some(arguments), _) => {
                let arguments = self.values(machine, arguments)?;
                machine.send_public(&Atom::Module(blueprint.class).into(), "new", &arguments)?
            }
            (_, Contents::Script { results, actions }) => {
                let mut calls = Vec::new();
                for CallbackAction { target, name } in actions {
                    calls.push((
                        match target {
                            Target::Argument { position } => Ok(*position),
                            Target::Object { datum } => Err(self.value(machine, datum)?),
                        },
                        name.clone(),
                    ));
                }
                Atom::Proc(Rc::new(Proc::Script {
                    actions: calls,
                    results: self.values(machine, results)?,
                    calls: Cell::new(0),
                }))
                .into()
            }
            // Only a trial has one: it stands for whatever else the value might be.
            (_, Contents::Unknown) => return Ok(Atom::Other(Term::int(0)).into()),
            _ => machine.allocate(blueprint.class),
        };
        self.built[index] = Some(object.clone());
        if blueprint.constructor.is_none() {
            self.fill(machine, &object, blueprint)?;
        }
        Ok(object)
    }

    fn values(&mut self, machine: &mut Machine, data: &[Datum]) -> Flow<Vec<Value>> {
        data.iter().map(|datum| self.value(machine, datum)).collect()
    }

    fn table(&mut self, machine: &mut Machine, pairs: &[(Datum, Datum)]) -> Flow<Table> {
        pairs.iter().try_fold(Table::default(), |table, (key, value)| {
            let (key, value) = (self.value(machine, key)?, self.value(machine, value)?);
            machine.table_store(&table, &key, value)
        })
    }

    fn fill(&mut self, machine: &mut Machine, object: &Value, blueprint: &Blueprint) -> Flow<()> {
        let mut fields = blueprint.fields.clone();
        let contents = match &blueprint.contents {
            Contents::Plain | Contents::Script { .. } => None,
            Contents::String { text } => Some(Atom::Text(Term::text(text.as_str()))),
            Contents::Array { items } => Some(Atom::Seq(Seq::of(self.values(machine, items)?))),
            Contents::Hash { pairs, default } => {
                fields.push(("@__default".into(), default.clone()));
                Some(Atom::Table(self.table(machine, pairs)?))
            }
            Contents::Set { items } => {
                let pairs: Vec<(Datum, Datum)> =
                    items.iter().map(|item| (item.clone(), Datum::Bool { value: true })).collect();
                Some(Atom::Table(self.table(machine, &pairs)?))
            }
            Contents::Range { from, to, exclusive } => {
                fields.extend([
                    ("@__begin".into(), from.clone()),
                    ("@__end".into(), to.clone()),
                    ("@__exclusive".into(), Datum::Bool { value: *exclusive }),
                ]);
                None
            }
            Contents::Struct { values } => {
                fields
                    .extend(machine.program.class(blueprint.class).members.iter().cloned().zip(values.iter().cloned()));
                None
            }
            Contents::Native { fields: state } => {
                fields.extend(state.iter().cloned());
                None
            }
            Contents::Regexp { .. }
            | Contents::Proc { .. }
            | Contents::ByIdentity
            | Contents::ForeignText
            | Contents::Unknown => {
                return Err(machine.unreachable());
            }
        };
        contents.into_iter().for_each(|contents| machine.write(object, &Field::Contents, &contents.into()));
        for (name, datum) in fields {
            let value = self.value(machine, &datum)?;
            machine.write(object, &Field::Variable(name), &value);
        }
        machine.memory.assembled.push(object.clone());
        Ok(())
    }
}
