//! Runs a script on the machine: makes its receiver and arguments, plays its history, and makes its call.

use std::cell::Cell;
use std::rc::Rc;

use rtr_ir::Name;
use rtr_ir::code::CallStyle;
use rtr_smt::Term;

use super::draft::{Argument, Input, Message, Script};
use super::sketch::Keys;
use crate::machine::{Args, Flow, Machine};
use crate::state::Field;
use crate::value::{Atom, Float, Key, Proc, Seq, Table, Value};

#[derive(Clone, Copy, PartialEq)]
pub enum Staging {
    Plain,
    /// The nils and zeros in the fields of arguments become unknown objects. A failure that needs one was handed in.
    Masked,
}

impl Staging {
    /// Gives the receiver and the arguments of the script's call.
    pub fn prepare(self, machine: &mut Machine, script: &Script) -> Flow<(Value, Args)> {
        let receiver = match &script.receiver {
            Input::New(blueprint, new, _) => self.send(machine, &Atom::Module(blueprint.class).into(), new)?,
            other => self.value(machine, other)?,
        };
        for (made, message) in &script.history {
            let make = |machine: &mut Machine| self.send(machine, &receiver, message).map(|_| Value::nil());
            machine.branch(*made, make, |_| Ok(Value::nil()))?;
        }
        Ok((receiver, self.args(machine, &script.call)?))
    }

    pub fn run(self, machine: &mut Machine, script: &Script) -> Flow {
        let (receiver, args) = self.prepare(machine, script)?;
        machine.send(&receiver, &script.call.name, args, CallStyle::Private)
    }

    fn send(self, machine: &mut Machine, receiver: &Value, message: &Message) -> Flow {
        let args = self.args(machine, message)?;
        machine.send(receiver, &message.name, args, CallStyle::Public)
    }

    fn args(self, machine: &mut Machine, message: &Message) -> Flow<Args> {
        let (keywords, positional): (Vec<Argument>, _) =
            message.arguments.iter().cloned().partition(|argument| argument.is_keyword);
        let mut args = Args::of(&[]);
        for Argument { given, input, .. } in &positional {
            let value = self.value_if(machine, *given, input)?;
            args.positional = args.positional.concat(&Seq::optional(*given, value));
        }
        args.keywords = (!keywords.is_empty()).then(|| self.table(machine, Keys::Symbols, &keywords)).transpose()?;
        args.block = message.block.map_or_else(Value::nil, giving);
        Ok(args)
    }

    fn table(self, machine: &mut Machine, keys: Keys, pairs: &[Argument]) -> Flow<Table> {
        pairs.iter().try_fold(Table::default(), |table, Argument { name, given, input, .. }| {
            let value = self.value_if(machine, *given, input)?;
            let text = Term::text(name.clone());
            Ok(match keys {
                Keys::Symbols => table.append_if(*given, Key::symbol(text), Value::symbol(name), value),
                Keys::Strings => table.append_if(*given, Key::string(text), machine.new_string(text), value),
            })
        })
    }

    fn value_if(self, machine: &mut Machine, wanted: Term, input: &Input) -> Flow {
        machine.branch(wanted, |machine| self.value(machine, input), |_| Ok(Value::none()))
    }

    fn value(self, machine: &mut Machine, input: &Input) -> Flow {
        Ok(match input {
            Input::Nil => Value::nil(),
            Input::Bool(truth) => Value::bool(*truth),
            Input::Integer(number) => Value::int(*number),
            Input::Float(number) => Atom::Float(Float::of_real(*number)).into(),
            Input::Symbol(name) => Atom::Symbol(*name).into(),
            Input::String(text) => machine.new_string(*text),
            Input::Array(size, items) => {
                let items = Seq::of(items.iter().map(|item| self.value(machine, item)).collect::<Flow<_>>()?);
                machine.new_array(if size.is_constant() { items } else { resized(&items, *size) })
            }
            Input::Hash(keys, pairs) => self.table(machine, *keys, pairs).map(|table| machine.new_hash(table))?,
            Input::Proc(result) => giving(*result),
            Input::Module(module, _) => Atom::Module(*module).into(),
            Input::New(blueprint, new, links) => {
                let object = self.send(machine, &Atom::Module(blueprint.class).into(), new)?;
                for (name, link) in links {
                    let args = Args::of(&[self.value(machine, link)?]);
                    machine.send(&object, &format!("{name}=").into(), args, CallStyle::Public)?;
                }
                for (name, _) in blueprint.fields.iter().filter(|_| self == Staging::Masked) {
                    mask(machine, &object, name)?;
                }
                object
            }
            Input::Assembled(class, fields) => {
                let object = machine.allocate(*class);
                for (name, input) in fields {
                    let value = self.value(machine, input)?;
                    machine.write(&object, &Field::Variable(name.clone()), &value);
                }
                object
            }
            Input::Unknown(identity) => Atom::Other(*identity).into(),
            Input::Either(cases) => self.either(machine, cases)?,
        })
    }

    fn either(self, machine: &mut Machine, cases: &[(Term, Input)]) -> Flow {
        match cases {
            [] => Ok(Value::none()),
            [(_, last)] => self.value(machine, last),
            [(guard, first), others @ ..] => {
                machine.branch(*guard, |machine| self.value(machine, first), |machine| self.either(machine, others))
            }
        }
    }
}

pub fn resized(items: &Seq, size: Term) -> Seq {
    let source = items.clone();
    Seq::derived(size, vec![items.clone()], move |machine, index| source.at(machine, index))
}

fn giving(result: Term) -> Value {
    Atom::Proc(Rc::new(Proc::Script { actions: Vec::new(), results: vec![Value::int(result)], calls: Cell::new(0) }))
        .into()
}

fn mask(machine: &mut Machine, object: &Value, name: &Name) -> Flow<()> {
    let value = machine.field(object, name)?;
    if matches!(value.only(), Some(Atom::Nil)) || value.coincides(&Value::int(0)) == Term::TRUE {
        machine.write(object, &Field::Variable(name.clone()), &Atom::Other(0.into()).into());
    }
    Ok(())
}
