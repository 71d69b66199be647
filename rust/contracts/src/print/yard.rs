//! YARD's tags, as `@!method` directives in a Ruby file that defines nothing.

use super::notation::{Notation, Style};
use super::{by_subject, is_method_name};
use crate::summary::{self, Overload};
use crate::text::join;
use crate::{Classes, Contract, Method, Parameter, ParameterKind, Recording, Visibility};

pub fn yard(recording: &Recording) -> String {
    let all: Vec<_> = by_subject(recording).concat().into_iter().filter(|(it, _)| is_method_name(&it.name)).collect();
    let class = |methods: &[(&Method, &Contract)]| {
        let owner = &methods[0].0.owner;
        let directives = methods.iter().map(|(method, contract)| directive(&recording.classes, method, contract));
        let keyword = if recording.classes.is_module(owner) { "module" } else { "class" };
        format!("{keyword} {owner}\n{}end\n", join(directives, "\n"))
    };
    join(all.chunk_by(|(a, _), (b, _)| a.owner == b.owner).map(class), "\n")
}

fn directive(classes: &Classes, method: &Method, contract: &Contract) -> String {
    let prefix = if method.singleton { "self." } else { "" };
    let mut lines = tags(classes, method, contract);
    match contract.visibility {
        Visibility::Private => lines.push("@!visibility private".to_owned()),
        Visibility::Protected => lines.push("@!visibility protected".to_owned()),
        Visibility::Public => {}
    }
    let heading = format!("  # @!method {prefix}{}\n", heading(method, |_| true));
    heading + &join(lines.iter().map(|line| format!("  #   {line}\n")), "")
}

/// Without the `#`.
pub(super) fn tags(classes: &Classes, method: &Method, contract: &Contract) -> Vec<String> {
    let notation = Notation::new(Style::Yard, classes, None);
    let overloads = summary::overloads(classes, &method.parameters, &contract.calls);
    let is_overloaded = overloads.len() > 1;
    let mut lines = Vec::new();
    for overload in overloads.into_iter().map(Overload::without_variable) {
        let is_given = |index: usize| !overload.slots[index].types.is_empty();
        lines.extend(is_overloaded.then(|| format!("@overload {}", heading(method, is_given))));
        let indent = if is_overloaded { "  " } else { "" };
        lines.extend(overload_tags(&notation, method, &overload).into_iter().map(|tag| format!("{indent}{tag}")));
    }
    lines
}

fn overload_tags(notation: &Notation<'_>, method: &Method, overload: &Overload) -> Vec<String> {
    let mut tags = Vec::new();
    for (index, slot) in overload.slots.iter().enumerate().filter(|(_, slot)| !slot.types.is_empty()) {
        let ty = match (method.parameters[index].0, notation.union(&slot.types)) {
            (ParameterKind::Rest, ty) => format!("Array<{ty}>"),
            (ParameterKind::KeywordRest, ty) => format!("Hash{{Symbol => {ty}}}"),
            (_, ty) => ty,
        };
        tags.push(format!("@param {} [{ty}]", name_of(&method.parameters[index], index)));
    }
    if let Some(block) = &overload.block {
        let arguments = block.arguments.iter().flatten().enumerate();
        tags.extend(arguments.map(|(index, slot)| format!("@yieldparam arg{index} [{}]", notation.union(&slot.types))));
        tags.push(format!("@yieldreturn [{}]", notation.union(&block.result)));
    }
    let is_initializer = !method.singleton && &*method.name == "initialize";
    tags.push(format!(
        "@return [{}]",
        if is_initializer { "void".to_owned() } else { notation.union(&overload.result) }
    ));
    tags
}

fn heading(method: &Method, is_given: impl Fn(usize) -> bool) -> String {
    let parameters = method.parameters.iter().enumerate().filter(|(index, _)| is_given(*index));
    let written = parameters.map(|(index, parameter)| match (parameter.0, name_of(parameter, index)) {
        (ParameterKind::Required | ParameterKind::Optional, name) => name,
        (ParameterKind::Rest, name) => format!("*{name}"),
        (ParameterKind::Keyword | ParameterKind::OptionalKeyword, name) => format!("{name}:"),
        (ParameterKind::KeywordRest, name) => format!("**{name}"),
    });
    format!("{}({})", method.name, join(written, ", "))
}

fn name_of(parameter: &Parameter, index: usize) -> String {
    parameter.1.as_ref().map_or_else(|| format!("arg{index}"), ToString::to_string)
}
