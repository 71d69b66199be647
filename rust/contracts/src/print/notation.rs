//! Types and parameter lists in each format's notation.

use std::collections::BTreeSet;

use super::{Library, is_identifier};
use crate::summary::Slot;
use crate::text::join;
use crate::{Classes, Name, Parameter, ParameterKind, Type, Union};

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Rbs,
    Annotation,
    Yard,
}

#[derive(Clone, Copy)]
pub struct Notation<'a> {
    style: Style,
    classes: &'a Classes,
    /// The class in whose body the text will stand.
    scope: Option<&'a Name>,
    /// Given when the text must pass `rbs validate`.
    library: Option<&'a Library>,
}

impl<'a> Notation<'a> {
    pub fn new(style: Style, classes: &'a Classes, scope: Option<&'a Name>) -> Notation<'a> {
        Notation { style, classes, scope, library: None }
    }

    pub fn against(self, library: &'a Library) -> Notation<'a> {
        Notation { library: Some(library), ..self }
    }

    /// An empty union is one of which nothing was seen.
    pub fn union(&self, union: &Union) -> String {
        let members = self.members(union);
        match (self.style, &members[..]) {
            (Style::Rbs, [only, nil]) if nil == "nil" => format!("{only}?"),
            (Style::Rbs, _) => members.join(" | "),
            (Style::Annotation, _) => members.join(" or "),
            (Style::Yard, _) => members.join(", "),
        }
    }

    /// In parentheses, if it has several members.
    pub fn grouped(&self, union: &Union) -> String {
        let text = self.union(union);
        if self.members(union).len() > 1 && !text.ends_with('?') { format!("({text})") } else { text }
    }

    pub fn parameters(&self, parameters: &[Parameter], slots: &[Slot]) -> String {
        let given = parameters.iter().zip(slots).filter(|(_, slot)| !slot.types.is_empty());
        let mut odd_keywords = Union::new();
        let mut texts = Vec::new();
        for (Parameter(kind, name), slot) in given {
            let name = name.as_deref().filter(|name| is_identifier(name));
            let (ty, mark) = (self.grouped(&slot.types), if slot.may_be_omitted { "?" } else { "" });
            let label = name.filter(|_| self.style == Style::Rbs).map(parameter_label).unwrap_or_default();
            match (kind, name) {
                (ParameterKind::Required | ParameterKind::Optional, _) => texts.push(format!("{mark}{ty}{label}")),
                (ParameterKind::Rest, _) => texts.push(format!("*{ty}{label}")),
                (ParameterKind::KeywordRest, _) if odd_keywords.is_empty() => texts.push(format!("**{ty}{label}")),
                (ParameterKind::KeywordRest, _) | (_, None) => odd_keywords.extend(slot.types.iter().cloned()),
                (_, Some(name)) if self.style == Style::Rbs => texts.push(format!("{mark}{name}: {ty}")),
                (_, Some(name)) => texts.push(format!("{name}: {mark}{ty}")),
            }
        }
        texts.extend((!odd_keywords.is_empty()).then(|| format!("**{}", self.grouped(&odd_keywords))));
        texts.join(", ")
    }

    pub fn block_parameters(&self, slots: &[Slot]) -> String {
        self.parameters(&vec![Parameter(ParameterKind::Required, None); slots.len()], slots)
    }

    /// With as many `untyped` as RBS wants of this class.
    pub fn applied(&self, name: &Name) -> String {
        match self.library.map_or(0, |library| library.arity(name)) {
            0 => self.path(name),
            arity => format!("{}[{}]", self.path(name), vec!["untyped"; arity].join(", ")),
        }
    }

    fn members(&self, union: &Union) -> Vec<String> {
        let has = |class| union.iter().any(|member| member.is(class));
        let mut members: Vec<_> = union.iter().filter(|member| !member.is_keyword()).map(|it| self.ty(it)).collect();
        let truth = match (has("TrueClass"), has("FalseClass")) {
            (true, true) => Some(self.choose("bool", "%bool", "Boolean")),
            (true, false) => Some("true"),
            (false, true) => Some("false"),
            (false, false) => None,
        };
        members.extend(truth.into_iter().chain(has("NilClass").then_some("nil")).map(str::to_owned));
        let mut seen = BTreeSet::new();
        members.retain(|member| seen.insert(member.clone()));
        if members.is_empty() || seen.contains(self.any()) { vec![self.any().to_owned()] } else { members }
    }

    fn ty(&self, ty: &Type) -> String {
        match (ty, self.style) {
            (Type::Instance(name) | Type::Singleton(name), Style::Rbs) if !name.is_ascii() => self.any().to_owned(),
            (Type::Instance(name), _) => self.applied(name),
            (Type::Collection(name, parts), style) => {
                let parts: Vec<_> = parts.iter().map(|part| self.union(part)).collect();
                match style {
                    Style::Rbs => format!("{}[{}]", self.path(name), parts.join(", ")),
                    Style::Yard if &**name == "Hash" => format!("Hash{{{}}}", parts.join(" => ")),
                    _ => format!("{}<{}>", self.path(name), parts.join(", ")),
                }
            }
            (Type::Singleton(name), Style::Rbs) => format!("singleton({})", self.path(name)),
            (Type::Singleton(name), _) if self.classes.is_module(name) => self.path(&"Module".into()),
            (Type::Singleton(name), Style::Yard) => format!("Class<{name}>"),
            (Type::Singleton(_), _) => self.path(&"Class".into()),
            (Type::Duck(methods), Style::Rbs) => interface_name(methods),
            (Type::Duck(methods), Style::Yard) => join(methods.iter().take(3).map(|name| format!("#{name}")), ""),
            (Type::Duck(methods), Style::Annotation) if methods.iter().any(|name| is_identifier(name)) => {
                let names = methods.iter().filter(|name| is_identifier(name)).take(3);
                format!("[{}]", join(names.map(|name| format!("{name}: (*%any) -> %any")), ", "))
            }
            (Type::Variable, Style::Rbs) => self.variable(),
            (Type::Unknown | Type::Variable | Type::Duck(_), _) => self.any().to_owned(),
        }
    }

    /// A letter that names no class.
    pub fn variable(&self) -> String {
        let mut names = (0..).map(|number| if number == 0 { "T".to_owned() } else { format!("T{number}") });
        names.find(|name| self.classes.get(name).is_none()).unwrap_or_default()
    }

    /// From the top level, if a nearer constant has the same name.
    fn path(&self, name: &Name) -> String {
        let head = name.split("::").next().unwrap_or(name);
        let hides = |outer: &str| self.classes.get(&format!("{outer}::{head}")).is_some();
        let is_hidden = self.scope.is_some_and(|scope| {
            scope.match_indices("::").any(|(end, _)| hides(&scope[..end]))
                || self.classes.ancestors(scope).iter().any(|ancestor| hides(ancestor))
                || self.library.is_some_and(|library| library.hides(scope, head))
        });
        format!("{}{name}", if is_hidden { "::" } else { "" })
    }

    fn any(&self) -> &'static str {
        self.choose("untyped", "%any", "Object")
    }

    fn choose(&self, rbs: &'static str, annotation: &'static str, yard: &'static str) -> &'static str {
        match self.style {
            Style::Rbs => rbs,
            Style::Annotation => annotation,
            Style::Yard => yard,
        }
    }
}

/// Named for its first methods. The digest keeps it apart from those with the same first ones, and from RBS's own.
pub fn interface_name(methods: &BTreeSet<Name>) -> String {
    let words = methods.iter().filter(|name| name.starts_with(|first: char| first.is_ascii_alphabetic())).take(2);
    let words = words.flat_map(|name| name.split(|character: char| !character.is_ascii_alphanumeric()));
    let title = join(words.filter(|word| !word.is_empty()).map(|word| word[..1].to_uppercase() + &word[1..]), "");
    let digest = join(methods, " ").bytes().fold(0u32, |sum, byte| sum.wrapping_mul(31).wrapping_add(byte.into()));
    format!("_{}_{:06x}", if title.is_empty() { "Operators" } else { &title }, digest % (1 << 24))
}

/// Old releases of RBS do not take their own keywords as a parameter's name.
fn parameter_label(name: &str) -> String {
    const KEYWORDS: &str = "alias as attr_accessor attr_reader attr_writer bool bot class def end extend false in \
        include instance interface module nil out prepend private public self singleton top true type unchecked \
        untyped use void __todo__";
    let is_plain = name.starts_with(|first: char| first.is_ascii_lowercase());
    if is_plain && !KEYWORDS.split_whitespace().any(|keyword| keyword == name) {
        format!(" {name}")
    } else {
        String::new()
    }
}
