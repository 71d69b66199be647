//! The receiver and arguments that stand for all that fit the contract.

use rtr_ir::assumption::Assumption;
use rtr_ir::reason::Reason;
use rtr_ir::signature::{ParameterKind, Signature};
use rtr_ir::world::{Definition, Layout, Visibility};
use rtr_kernel::Justification;
use rtr_smt::Sort;

use crate::machine::{Args, Flow, Machine};
use crate::value::{Atom, Bindings, Skolem, TypeBound, Value};

const NESTING: u32 = 3;

#[derive(Clone)]
pub struct Inputs {
    pub args: Args,
    /// With the receiver, and the signature's binders.
    pub bindings: Bindings,
    /// In a counterexample: what to call the proc that it returns with.
    pub then: Option<Args>,
}

pub fn symbolic(machine: &mut Machine, signature: &Signature) -> Flow<Inputs> {
    let mut bindings = Bindings::new(receiver(machine)?, machine.task.contract.signature.scope);
    machine.note_receiver(&bindings.this);
    let mut args = machine.generate_arguments(
        signature,
        &mut bindings,
        &input_skolem(machine, "argument"),
        Justification::Precondition,
    )?;
    if gathers_keywords(machine, signature) {
        args.keywords = args.keywords.map(|keywords| keywords.in_any_order());
    }
    for value in machine.passed(&Value::nil(), &args) {
        machine.without_premises(|machine| read_declarations(machine, &value, NESTING));
    }
    Ok(Inputs { args, bindings, then: None })
}

/// An element's refinement is read when the element is. It may say that the element is frozen, which must be known
/// before other code has had the chance to move it.
fn read_declarations(machine: &mut Machine, value: &Value, depth: u32) {
    for (_, object) in value.objects().filter(|(_, object)| depth > 0 && object.has_declared_contents()) {
        if let Some(items) = machine.items_of(object) {
            let first = items.at(machine, 0.into());
            read_declarations(machine, &first, depth - 1);
        }
    }
}

pub fn constructs(machine: &Machine) -> bool {
    &*machine.task.subject.name == "initialize"
}

/// Whether the method may see the order in which its caller wrote them.
fn gathers_keywords(machine: &mut Machine, signature: &Signature) -> bool {
    let Definition::Source { code } = &machine.task.subject.method.definition else { return false };
    let named = machine.program.body(code).map_or(0, |body| body.parameters.keywords.len());
    signature
        .parameters
        .iter()
        .filter(|parameter| parameter.keyword.is_some() || parameter.kind == ParameterKind::KeywordRest)
        .count()
        > named + 1
}

fn input_skolem(machine: &Machine, name: &str) -> Skolem {
    Skolem::new(name.into(), Vec::new(), &machine.start(), 0).ordinary()
}

fn receiver(machine: &mut Machine) -> Flow {
    let (class, skolem) = (machine.task.subject.class, input_skolem(machine, "self"));
    let known = machine.instance_classes(class);
    let classes = known.clone().filter(|classes| !classes.is_empty()).unwrap_or_else(|| vec![class]);
    let mut this = machine.generate_instance(&classes, &TypeBound::Any, &skolem);
    // A top-level method is a function: everything inherits it, and next to nothing cares what it is called on.
    if class == machine.program.core.object && machine.task.subject.method.visibility == Visibility::Private {
        machine.context.list(Assumption::TopLevelReceiver);
    } else if known.is_none() && !machine.program.class(class).is_module {
        this = Value::merge(
            skolem.term("exact", Sort::Bool),
            &this,
            &Atom::Other(skolem.term("unknown", Sort::Int)).into(),
        );
    }
    if !constructs(machine) {
        return Ok(this);
    }
    machine.each_case(&this, &mut |machine, atom| match atom {
        Atom::Object(object) if object.layout != Layout::Native => Ok(machine.allocate(object.class)),
        _ => Err(machine.stuck(Reason::NoModelOfObject("initializes an object that has no model"))),
    })
}
