//! YARD's tags, as `@!method` directives in a Ruby file that defines nothing.

use rtr_types::{Applied, Type, is_method_name};

use super::notation::{Notation, Style};
use super::{by_subject, is_initializer};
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
        let text = match (method.parameters[index].0, ty(&notation.union(&slot.types))) {
            (ParameterKind::Rest, each) => format!("Array<{each}>"),
            (ParameterKind::KeywordRest, each) => format!("Hash{{Symbol => {each}}}"),
            (_, whole) => whole,
        };
        tags.push(format!("@param {} [{text}]", name_of(&method.parameters[index], index)));
    }
    if let Some(block) = &overload.block {
        let arguments = block.arguments.iter().flatten().enumerate();
        tags.extend(
            arguments.map(|(index, slot)| format!("@yieldparam arg{index} [{}]", ty(&notation.union(&slot.types)))),
        );
        tags.push(format!("@yieldreturn [{}]", ty(&notation.union(&block.result))));
    }
    let result = if is_initializer(method) { Type::Void } else { notation.union(&overload.result) };
    tags.push(format!("@return [{}]", ty(&result)));
    tags
}

fn ty(it: &Type) -> String {
    match it {
        Type::Void => "void".into(),
        Type::Nil => "nil".into(),
        Type::Bool => "Boolean".into(),
        Type::Truth(truth) => truth.to_string(),
        Type::Named(Applied { name, arguments }) => match &arguments[..] {
            [] => name.to_string(),
            _ if &**name == "Hash" => format!("Hash{{{}}}", join(arguments.iter().map(ty), " => ")),
            _ => format!("{name}<{}>", join(arguments.iter().map(ty), ", ")),
        },
        Type::Singleton(name) => format!("Class<{name}>"),
        Type::Duck(methods) => join(methods.iter().map(|name| format!("#{name}")), ""),
        Type::Union(members) => join(members.iter().map(ty), ", "),
        _ => "Object".into(),
    }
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
