//! The types that a contract mentions, which a loop's variables are guessed to keep.

use std::sync::Arc;

use rtr_ir::signature::{Form, Signature, Type};

use crate::machine::{Machine, Qualifiers};
use crate::value::Bindings;

const MOST_TYPES: usize = 5;

pub fn of(machine: &mut Machine, signature: &Signature, bindings: &Bindings) -> Qualifiers {
    let mut wholes = vec![(signature.result.clone(), bindings.clone())];
    for (_, annotation) in &machine.program.class(machine.task.subject.class).var_types {
        wholes.push((machine.program.library.ty(annotation), Bindings::new(bindings.this.clone(), annotation.scope)));
    }
    let mut elements = Vec::new();
    for (ty, bindings) in &wholes {
        elements.extend(element_types(ty).into_iter().map(|element| (element, bindings.clone())));
    }
    wholes.truncate(MOST_TYPES);
    elements.truncate(MOST_TYPES);
    Qualifiers { wholes, elements }
}

/// Those of the collections in the type, at any depth.
fn element_types(ty: &Type) -> Vec<Arc<Type>> {
    let within = |types: &[Arc<Type>]| types.iter().flat_map(|ty| element_types(ty)).collect::<Vec<_>>();
    match &ty.form {
        Form::Named { arguments, .. } => [arguments.clone(), within(arguments)].concat(),
        Form::Union { members: parts } | Form::Tuple { items: parts } => within(parts),
        Form::Record { fields } => fields.iter().flat_map(|(_, ty)| element_types(ty)).collect(),
        Form::Bound { base, .. } => element_types(base),
        _ => Vec::new(),
    }
}
