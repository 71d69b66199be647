//! This gem's own annotations.

use super::notation::{Notation, Style};
use super::{by_subject, is_method_name};
use crate::summary::{self, Overload, collapse_field};
use crate::text::join;
use crate::{Classes, Contract, Method, Recording, Union};

/// A Ruby file to load after the program's own.
pub fn annotations(recording: &Recording) -> String {
    let mut text = "require \"rtr\"\n".to_owned();
    let mut last_owner = None;
    for mut definitions in by_subject(recording) {
        definitions.retain(|(method, _)| !method.anonymous);
        let Some(&(method, contract)) = definitions.first() else { continue };
        if last_owner.replace(&method.owner) != Some(&method.owner) {
            text += "\n";
        }
        if definitions.len() > 1 {
            text += &format!("# {} was recorded with different parameter lists.\n", method.subject().escape_debug());
            continue;
        }
        let name = match method.singleton {
            true => quoted(&format!("self.{}", method.name)),
            false if is_method_name(&method.name) => format!(":{}", method.name),
            false => format!(":{}", quoted(&method.name)),
        };
        let line = |signature: String| format!("RTR.type {}, {name}, '{signature}'\n", method.owner);
        text += &join(signatures(&recording.classes, method, contract).into_iter().map(line), "");
    }
    text
}

/// One signature for all the calls of a method that returned. It is `None` if the method has several definitions.
pub fn signature(recording: &Recording, owner: &str, singleton: bool, name: &str) -> Option<String> {
    let named: Vec<_> = recording.definitions(owner, singleton, name).filter(|(method, _)| !method.anonymous).collect();
    let [(method, contract)] = named[..] else { return None };
    let overload = summary::joined(&recording.classes, &method.parameters, &contract.calls)?;
    Some(method_type(&recording.classes, method, &overload))
}

pub fn field_type(recording: &Recording, owner: &str, singleton: bool, name: &str) -> Option<String> {
    let types = collapse_field(&recording.classes, &recording.field_types(owner, singleton, name));
    (!types.is_empty()).then(|| Notation::new(Style::Annotation, &recording.classes, Some(&owner.into())).union(&types))
}

pub(super) fn signatures(classes: &Classes, method: &Method, contract: &Contract) -> Vec<String> {
    let overloads = summary::overloads(classes, &method.parameters, &contract.calls);
    let mut overloads: Vec<_> = overloads.into_iter().map(Overload::without_variable).collect();
    // An annotation that declares no block admits one, so it must admit what came of having one too.
    let with_block: Union = overloads.iter().filter(|it| it.block.is_some()).flat_map(|it| it.result.clone()).collect();
    overloads.iter_mut().filter(|it| it.block.is_none()).for_each(|it| it.result.extend(with_block.iter().cloned()));
    let mut texts: Vec<_> = overloads.iter().map(|it| method_type(classes, method, it)).collect();
    texts.dedup();
    texts
}

fn method_type(classes: &Classes, method: &Method, overload: &Overload) -> String {
    let notation = Notation::new(Style::Annotation, classes, Some(&method.owner));
    // A declared block is checked at run time, so one whose arguments are in doubt is left undeclared.
    let block = overload.block.as_ref().filter(|block| !block.is_inexact).and_then(|block| {
        let parameters = notation.block_parameters(block.arguments.as_ref()?);
        let mark = if block.is_optional { "?" } else { "" };
        Some(format!(" {mark}{{ ({parameters}) -> {} }}", notation.union(&block.result)))
    });
    let is_initializer = !method.singleton && &*method.name == "initialize";
    let result = if is_initializer { "self".to_owned() } else { notation.union(&overload.result) };
    format!("({}){} -> {result}", notation.parameters(&method.parameters, &overload.slots), block.unwrap_or_default())
}

fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\\', "\\\\").replace('\'', "\\'"))
}
