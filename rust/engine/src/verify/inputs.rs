//! The receiver and arguments that stand for all that fit the contract.

use std::rc::Rc;

use rtr_ir::signature::{Parameter, ParameterKind, Signature};
use rtr_ir::world::Layout;
use rtr_smt::{Sort, Term};

use crate::machine::{Args, Flow, Machine, Slot};
use crate::value::{Atom, Bindings, Key, Kind, Outline, Proc, Seq, Shape, Table, Value};

#[derive(Clone)]
pub struct Inputs {
    pub args: Args,
    /// With the receiver, and the signature's binders.
    pub bindings: Bindings,
}

pub fn symbolic(machine: &mut Machine, signature: &Signature) -> Flow<Inputs> {
    let this = receiver(machine)?;
    let mut inputs =
        Inputs { args: Args::of(&[]), bindings: Bindings::new(this, machine.task.contract.signature.scope) };
    // An optional argument can be given only if those before it are.
    let mut all_given = Term::TRUE;
    for (position, parameter) in signature.parameters.iter().enumerate() {
        let slot = input_slot(machine, &format!("argument{position}"));
        let outline = Outline::Typed(parameter.ty.clone(), inputs.bindings.clone());
        match parameter.kind {
            ParameterKind::Required | ParameterKind::Keyword => add(machine, &mut inputs, parameter, Term::TRUE, slot)?,
            ParameterKind::OptionalKeyword => {
                add(machine, &mut inputs, parameter, slot.term("given", Sort::Bool), slot)?
            }
            ParameterKind::Optional => {
                all_given = all_given & slot.term("given", Sort::Bool);
                add(machine, &mut inputs, parameter, all_given, slot)?;
            }
            ParameterKind::Rest => {
                let rest = slot.sequence("item", outline, all_given.ite(slot.natural("size"), 0.into()));
                inputs.args.positional = inputs.args.positional.concat(&rest);
            }
            ParameterKind::KeywordRest => {
                let rest = other_keywords(machine, signature, outline, &slot)?;
                let named = inputs.args.keywords.take().unwrap_or_default();
                inputs.args.keywords = Some(machine.table_union(&named, &rest)?);
            }
        }
    }
    let declared = signature.block.as_ref().map(|block| (block.signature.clone(), inputs.bindings.clone()));
    let given = Term::apply("block.given", Sort::Bool, &[])
        | signature.block.as_ref().is_some_and(|block| !block.optional).into();
    inputs.args.block = Value::merge(given, &Atom::Proc(Rc::new(Proc::Input(declared))).into(), &Value::nil());
    Ok(inputs)
}

pub fn constructs(machine: &Machine) -> bool {
    &*machine.task.subject.name == "initialize"
}

fn input_slot(machine: &Machine, name: &str) -> Slot {
    Slot::new(name.into(), Vec::new(), &machine.start(), 0).ordinary()
}

fn receiver(machine: &mut Machine) -> Flow {
    let (class, slot) = (machine.task.subject.class, input_slot(machine, "self"));
    let known = machine.instance_classes(class);
    let classes = known.clone().filter(|classes| !classes.is_empty()).unwrap_or_else(|| vec![class]);
    let mut this = machine.generate_instance(&classes, &Outline::Any, &slot);
    if known.is_none() && !machine.program.class(class).is_module {
        this =
            Value::merge(slot.term("exact", Sort::Bool), &this, &Atom::Other(slot.term("unknown", Sort::Int)).into());
    }
    if !constructs(machine) {
        return Ok(this);
    }
    machine.each_case(&this, &mut |machine, atom| match atom {
        Atom::Object(object) if object.layout != Layout::Native => Ok(machine.allocate(object.class)),
        _ => Err(machine.stuck("initializes an object that has no model")),
    })
}

fn add(machine: &mut Machine, inputs: &mut Inputs, parameter: &Parameter, given: Term, slot: Slot) -> Flow<()> {
    let outline = Outline::Typed(parameter.ty.clone(), inputs.bindings.clone());
    let value = machine.branch(
        given,
        |machine| machine.input_of(&outline, &Slot { exists: given, ..slot }),
        |_| Ok(Value::none()),
    )?;
    inputs.bindings.bind_parameter(parameter, given, &value);
    match &parameter.keyword {
        Some(keyword) => {
            let (table, key) =
                (inputs.args.keywords.take().unwrap_or_default(), Key::symbol(Term::text(keyword.clone())));
            inputs.args.keywords = Some(table.append_if(given, key, Value::symbol(keyword), value));
        }
        None => inputs.args.positional = inputs.args.positional.concat(&Seq::optional(given, value)),
    }
    Ok(())
}

fn other_keywords(machine: &mut Machine, signature: &Signature, values: Outline, slot: &Slot) -> Flow<Table> {
    let symbols = Shape { kinds: [Kind::Symbol].into(), ..Default::default() };
    let table = slot.table(Outline::Shaped(Rc::new(symbols)), Some(values));
    for keyword in signature.parameters.iter().filter_map(|parameter| parameter.keyword.clone()) {
        let position = table.position(machine, Key::symbol(Term::text(keyword)));
        machine.assume(position.lt(0))?;
    }
    Ok(table)
}
