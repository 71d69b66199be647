//! Prints RBS that every release of the rbs gem reads.

use crate::{
    Applied, Class, ClassKind, Declaration, Function, MethodType, Parameter, ParameterKind, Side, Type, TypeParameter,
    is_method_name, join,
};

/// Old releases do not take these as a parameter's name.
const RESERVED: &str = "alias as attr_accessor attr_reader attr_writer bool bot class def end extend false in include \
    instance interface module nil out prepend private public self singleton top true type unchecked untyped use void \
    __todo__";

/// A whole file.
pub fn declarations(all: &[Declaration]) -> String {
    join(paragraphs(all), |line| line + "\n", "")
}

pub fn method_type(method: &MethodType) -> String {
    let variable = |TypeParameter { name, bound }: &TypeParameter| match bound {
        Some(bound) => format!("{name} < {}", ty(bound)),
        None => name.to_string(),
    };
    let variables = match &method.variables[..] {
        [] => String::new(),
        all => format!("[{}] ", join(all, variable, ", ")),
    };
    let block = method.block.as_ref().map_or(String::new(), |block| {
        format!(" {}{{ {} }}", if block.is_required { "" } else { "?" }, function(&block.function, ""))
    });
    variables + &function(&method.function, &block)
}

pub fn ty(it: &Type) -> String {
    match it {
        Type::Any | Type::Duck(_) => "untyped".into(),
        Type::Void => "void".into(),
        Type::Bottom => "bot".into(),
        Type::Nil => "nil".into(),
        Type::Bool => "bool".into(),
        Type::Receiver => "self".into(),
        Type::Instance => "instance".into(),
        Type::Class => "class".into(),
        Type::Truth(truth) => truth.to_string(),
        Type::Symbol(name) if is_method_name(name) => format!(":{name}"),
        Type::Symbol(_) => "Symbol".into(),
        Type::Literal(name) | Type::Variable(name) => name.to_string(),
        Type::Named(named) | Type::Alias(named) => applied(named),
        Type::Singleton(name) => format!("singleton({name})"),
        Type::Union(members) => match &members[..] {
            [present, Type::Nil] => format!("{}?", operand(present)),
            _ => join(members, operand, " | "),
        },
        Type::Tuple(items) => format!("[{}]", join(items, ty, ", ")),
        Type::Record(fields) => format!("{{ {} }}", join(fields, |(key, it)| format!("{key}: {}", ty(it)), ", ")),
        Type::Proc(it) => format!("^{}", function(it, "")),
    }
}

/// `None` if RBS has no way to write it. A declaration of such a method is left out.
pub fn method_name(name: &str) -> Option<String> {
    let is_self = name.strip_suffix(['?', '!', '=']).unwrap_or(name) == "self";
    if is_method_name(name) && !is_self || name == "`" {
        return Some(name.to_owned());
    }
    let is_quotable = name.chars().all(|it| it == ' ' || it.is_ascii_graphic() && !"`\\".contains(it));
    (is_quotable && !name.is_empty() && !name.starts_with([' ', ':'])).then(|| format!("`{name}`"))
}

/// In parentheses, if it would otherwise run on into what follows.
fn operand(it: &Type) -> String {
    match it {
        Type::Union(members) if matches!(members[..], [_, Type::Nil]) => ty(it),
        Type::Union(_) | Type::Proc(_) => format!("({})", ty(it)),
        _ => ty(it),
    }
}

fn applied(Applied { name, arguments }: &Applied) -> String {
    if arguments.is_empty() { name.to_string() } else { format!("{name}[{}]", join(arguments, ty, ", ")) }
}

fn function(it: &Function, block: &str) -> String {
    format!("({}){block} -> {}", join(&it.parameters(), parameter, ", "), operand(&it.result))
}

fn parameter(Parameter { kind, name, ty: it }: &Parameter) -> String {
    let name = name.as_deref().unwrap_or_default();
    let is_usable = name.starts_with(|first: char| first.is_ascii_lowercase())
        && !RESERVED.split_whitespace().any(|word| word == name);
    let label = if is_usable { format!(" {name}") } else { String::new() };
    match kind {
        ParameterKind::Required if !is_usable => ty(it),
        ParameterKind::Required => format!("{}{label}", operand(it)),
        ParameterKind::Optional => format!("?{}{label}", operand(it)),
        ParameterKind::Rest => format!("*{}{label}", operand(it)),
        ParameterKind::Keyword => format!("{name}: {}", operand(it)),
        ParameterKind::OptionalKeyword => format!("?{name}: {}", operand(it)),
        ParameterKind::KeywordRest => format!("**{}{label}", operand(it)),
    }
}

/// Lines, with an empty one between declarations of different sorts, and around each class.
fn paragraphs(all: &[Declaration]) -> Vec<String> {
    let sort = |declaration: &Declaration| match declaration {
        Declaration::Class(_) | Declaration::Private => None,
        Declaration::Mixin { .. } => Some("mixins"),
        Declaration::Method { .. } | Declaration::MethodAlias { .. } => Some("methods"),
        _ => Some("values"),
    };
    let runs = all.chunk_by(|one, next| sort(one).is_some() && sort(one) == sort(next));
    let runs = runs.map(|run| run.iter().filter_map(lines).flatten().collect::<Vec<_>>());
    runs.filter(|run| !run.is_empty()).collect::<Vec<_>>().join(&String::new())
}

fn lines(declaration: &Declaration) -> Option<Vec<String>> {
    let prefix = |side: &Side| if *side == Side::Singleton { "self." } else { "" };
    let line = match declaration {
        Declaration::Class(it) => return Some(class(it)),
        Declaration::Method { name, side, overloads, extends_earlier } => {
            let head = format!("def {}{}", prefix(side), method_name(name)?);
            let texts = overloads.iter().map(method_type).chain(extends_earlier.then(|| "...".to_owned()));
            let line = |(index, text)| match index {
                0 => format!("{head}: {text}"),
                _ => format!("{:1$}| {text}", "", head.len()),
            };
            return Some(texts.enumerate().map(line).collect());
        }
        Declaration::ClassAlias { new, old } => format!("class {new} = {old}"),
        Declaration::Constant { name, ty: it } => format!("{name}: {}", ty(it)),
        Declaration::TypeAlias { name, parameters, ty: it } => {
            format!("type {} = {}", generic(name, parameters), ty(it))
        }
        Declaration::Variable { name, side, ty: it } => format!("{}{name}: {}", prefix(side), ty(it)),
        Declaration::MethodAlias { new, old, side } => {
            format!("alias {0}{1} {0}{2}", prefix(side), method_name(new)?, method_name(old)?)
        }
        Declaration::Mixin { module, side: Side::Singleton, .. } => format!("extend {}", applied(module)),
        Declaration::Mixin { module, is_prepended: true, .. } => format!("prepend {}", applied(module)),
        Declaration::Mixin { module, .. } => format!("include {}", applied(module)),
        Declaration::Private => "private".to_owned(),
    };
    Some(vec![line])
}

fn class(Class { kind, name, parameters, superclass, members }: &Class) -> Vec<String> {
    let keyword = match kind {
        ClassKind::Class => "class",
        ClassKind::Module => "module",
        ClassKind::Interface => "interface",
    };
    let parent = superclass.as_ref().map_or(String::new(), |parent| format!(" < {}", applied(parent)));
    let body = paragraphs(members).into_iter().map(|line| if line.is_empty() { line } else { format!("  {line}") });
    [format!("{keyword} {}{parent}", generic(name, parameters))].into_iter().chain(body).chain(["end".into()]).collect()
}

fn generic(name: &str, parameters: &[crate::Name]) -> String {
    if parameters.is_empty() { name.to_owned() } else { format!("{name}[{}]", parameters.join(", ")) }
}
