//! This gem's own annotations.

use rtr_types::{Block, MethodType, Side, Type, annotation};

use super::notation::{Notation, Style};
use super::{by_subject, is_initializer};
use crate::summary::{self, Overload, collapse_field};
use crate::{Classes, Contract, Method, Recording, Union, is_support};

/// A Ruby file to load after the program's own.
pub fn annotations(recording: &Recording) -> String {
    let mut text = annotation::PREAMBLE.to_owned();
    let mut last_owner = None;
    for mut definitions in by_subject(recording) {
        definitions.retain(|(method, contract)| can_be_annotated(&recording.classes, method, contract));
        let Some(&(method, contract)) = definitions.first() else { continue };
        if last_owner.replace(&method.owner) != Some(&method.owner) {
            text += "\n";
        }
        if definitions.len() > 1 {
            text += &format!("# {} was recorded with different parameter lists.\n", method.subject().escape_debug());
            continue;
        }
        for signature in signatures(&recording.classes, method, contract) {
            text += &annotation::type_statement(&method.owner, Side::of(method.singleton), &method.name, &signature);
            // The program may load a part of itself only on demand.
            text += &format!(", recorded: true if defined?({})\n", method.owner);
        }
    }
    text
}

/// Whether it is the program's own, and a line of Ruby can name it.
fn can_be_annotated(classes: &Classes, method: &Method, contract: &Contract) -> bool {
    !method.anonymous && !classes.is_hidden(&method.owner) && (method.gem.is_some() || !is_support(&contract.file))
}

/// One signature for all the calls of a method that returned. It is `None` if the method has several definitions.
pub fn signature(recording: &Recording, owner: &str, singleton: bool, name: &str) -> Option<MethodType> {
    let named: Vec<_> = recording.definitions(owner, singleton, name).filter(|(method, _)| !method.anonymous).collect();
    let [(method, contract)] = named[..] else { return None };
    let overload = summary::joined(&recording.classes, &method.parameters, &contract.calls)?;
    Some(method_type(&recording.classes, method, &overload))
}

pub fn field_type(recording: &Recording, owner: &str, singleton: bool, name: &str) -> Option<Type> {
    let types = collapse_field(&recording.classes, &recording.field_types(owner, singleton, name));
    (!types.is_empty()).then(|| Notation::new(Style::Annotation, &recording.classes, Some(&owner.into())).union(&types))
}

pub(super) fn signatures(classes: &Classes, method: &Method, contract: &Contract) -> Vec<String> {
    let overloads = summary::overloads(classes, &method.parameters, &contract.calls);
    let mut overloads: Vec<_> = overloads.into_iter().map(Overload::without_variable).collect();
    // An annotation that declares no block admits one, so it must admit what came of having one too.
    let with_block: Union = overloads.iter().filter(|it| it.block.is_some()).flat_map(|it| it.result.clone()).collect();
    overloads.iter_mut().filter(|it| it.block.is_none()).for_each(|it| it.result.extend(with_block.iter().cloned()));
    let mut texts: Vec<_> =
        overloads.iter().map(|it| annotation::method_type(&method_type(classes, method, it))).collect();
    texts.dedup();
    texts
}

fn method_type(classes: &Classes, method: &Method, overload: &Overload) -> MethodType {
    let notation = Notation::new(Style::Annotation, classes, Some(&method.owner));
    // A declared block is checked at run time, so one whose arguments are in doubt is left undeclared.
    let block = overload.block.as_ref().filter(|block| !block.is_inexact).and_then(|block| {
        let function = notation.block_function(block.arguments.as_ref()?, &block.result);
        Some(Block { function, is_required: !block.is_optional })
    });
    let result = if is_initializer(method) { Type::Receiver } else { notation.union(&overload.result) };
    MethodType::new(notation.function(&method.parameters, &overload.slots, result), block)
}
