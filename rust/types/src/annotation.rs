//! Prints this gem's own annotations. What their grammar cannot say is widened.

use crate::{Applied, Function, MethodType, Parameter, ParameterKind, Side, Type, is_method_name, join};

/// The first line of a file of statements.
pub const PREAMBLE: &str = "require \"rtr\"\n";

/// The Ruby that gives a method a signature.
pub fn type_statement(owner: &str, side: Side, name: &str, signature: &str) -> String {
    let name = match side {
        Side::Singleton => quoted(&format!("self.{name}")),
        Side::Instance => symbol(name),
    };
    format!("RTR.type {owner}, {name}, {}", quoted(signature))
}

/// The Ruby that gives an instance variable a type.
pub fn var_type_statement(owner: &str, field: &str, it: &Type) -> String {
    format!("RTR.var_type {owner}, :{field}, {}", quoted(&ty(it)))
}

pub fn method_type(method: &MethodType) -> String {
    let block = method.block.as_ref().map_or(String::new(), |block| {
        format!(" {}{{ {} }}", if block.is_required { "" } else { "?" }, function(&block.function, ""))
    });
    function(&method.function, &block)
}

/// In parentheses, with each name as a binder. The precondition goes on the last parameter, which sees all the others.
pub fn bound_parameters(parameters: &[Parameter], precondition: Option<&str>) -> String {
    let is_binder =
        |name: &&str| name.starts_with(|first: char| first == '_' || first.is_alphabetic() && !first.is_uppercase());
    let bound = |it: &Parameter| match it.name.as_deref().filter(is_binder) {
        Some(name) => format!("{} {name}", parameter(it)),
        None => parameter(it),
    };
    let refinement = precondition.filter(|_| !parameters.is_empty()).map_or(String::new(), |it| format!(" {{ {it} }}"));
    format!("({}{refinement})", join(parameters, bound, ", "))
}

pub fn ty(it: &Type) -> String {
    match it {
        Type::Any | Type::Void | Type::Instance | Type::Variable(_) | Type::Alias(_) => "%any".into(),
        Type::Bottom => "%bot".into(),
        Type::Nil => "nil".into(),
        Type::Bool => "%bool".into(),
        Type::Receiver => "self".into(),
        Type::Class | Type::Singleton(_) => "Module".into(),
        Type::Truth(truth) => truth.to_string(),
        Type::Symbol(name) if is_method_name(name) => format!(":{name}"),
        Type::Symbol(_) => "Symbol".into(),
        Type::Literal(name) => name.to_string(),
        Type::Named(Applied { name, arguments }) if arguments.is_empty() => name.to_string(),
        Type::Named(Applied { name, arguments }) => format!("{name}<{}>", join(arguments, ty, ", ")),
        Type::Duck(names) if names.is_empty() => "%any".into(),
        Type::Duck(names) => {
            format!("[{}]", join(names, |name| format!("{name}: {}", method_type(&MethodType::untyped())), ", "))
        }
        Type::Union(members) => join(members, ty, " or "),
        Type::Tuple(items) => format!("[{}]", join(items, ty, ", ")),
        Type::Record(fields) => format!("{{ {} }}", join(fields, |(key, it)| format!("{key}: {}", ty(it)), ", ")),
        Type::Proc(it) => format!("{{ {} }}", function(it, "")),
    }
}

fn function(it: &Function, block: &str) -> String {
    format!("({}){block} -> {}", join(&it.parameters(), parameter, ", "), ty(&it.result))
}

fn parameter(Parameter { kind, name, ty: it }: &Parameter) -> String {
    let name = name.as_deref().unwrap_or_default();
    let operand = if let Type::Union(_) = it { format!("({})", ty(it)) } else { ty(it) };
    match kind {
        ParameterKind::Required => ty(it),
        ParameterKind::Optional => format!("?{operand}"),
        ParameterKind::Rest => format!("*{operand}"),
        ParameterKind::Keyword => format!("{name}: {operand}"),
        ParameterKind::OptionalKeyword => format!("{name}: ?{operand}"),
        ParameterKind::KeywordRest => format!("**{operand}"),
    }
}

fn symbol(name: &str) -> String {
    if is_method_name(name) { format!(":{name}") } else { format!(":{}", quoted(name)) }
}

fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\\', "\\\\").replace('\'', "\\'"))
}
