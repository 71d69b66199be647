//! From recorded types to those that a format can write.

use std::collections::BTreeSet;

use rtr_types::{self as written, Applied, Function, is_identifier};

use super::Library;
use crate::summary::Slot;
use crate::text::join;
use crate::{Classes, Name, Parameter, ParameterKind, Type, Union};

/// An annotation or a tag lists no more of a duck type's methods.
const MOST_DUCK_METHODS: usize = 3;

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
    pub fn union(&self, union: &Union) -> written::Type {
        if union.is_empty() {
            return written::Type::Any;
        }
        let has = |class| union.iter().any(|member| member.is(class));
        let truth = match (has("TrueClass"), has("FalseClass")) {
            (true, true) => Some(written::Type::Bool),
            (false, false) => None,
            _ if self.style == Style::Annotation => Some(written::Type::Bool),
            (truth, _) => Some(written::Type::Truth(truth)),
        };
        let others = union.iter().filter(|member| !member.is_nil_or_boolean()).map(|it| self.ty(it));
        written::Type::union(others.chain(truth).chain(has("NilClass").then_some(written::Type::Nil)))
    }

    /// Only the parameters that some call gave.
    pub fn function(&self, parameters: &[Parameter], slots: &[Slot], result: written::Type) -> Function {
        use written::ParameterKind as Kind;

        let given = parameters.iter().zip(slots).filter(|(_, slot)| !slot.types.is_empty());
        let (mut all, mut odd_keywords) = (Vec::with_capacity(slots.len()), Union::new());
        for (Parameter(kind, name), slot) in given {
            let name = name.clone().filter(|name| is_identifier(name));
            let kind = match (kind, &name) {
                (ParameterKind::Required | ParameterKind::Optional, _) if slot.may_be_omitted => Kind::Optional,
                (ParameterKind::Required | ParameterKind::Optional, _) => Kind::Required,
                (ParameterKind::Rest, _) => Kind::Rest,
                (ParameterKind::KeywordRest, _) if odd_keywords.is_empty() => Kind::KeywordRest,
                // A keyword that cannot be written counts among the rest.
                (ParameterKind::KeywordRest, _) | (_, None) => {
                    odd_keywords.extend(slot.types.iter().cloned());
                    continue;
                }
                _ if slot.may_be_omitted => Kind::OptionalKeyword,
                _ => Kind::Keyword,
            };
            all.push(written::Parameter { kind, name, ty: self.union(&slot.types) });
        }
        if !odd_keywords.is_empty() {
            all.push(written::Parameter { kind: Kind::KeywordRest, name: None, ty: self.union(&odd_keywords) });
        }
        Function::of(all, result)
    }

    pub fn block_function(&self, slots: &[Slot], result: &Union) -> Function {
        self.function(&vec![Parameter(ParameterKind::Required, None); slots.len()], slots, self.union(result))
    }

    /// With as many `untyped` as RBS wants of this class.
    pub fn applied(&self, name: &Name) -> Applied {
        let arity = self.library.map_or(0, |library| library.arity(name));
        Applied { name: self.path(name), arguments: vec![written::Type::Any; arity] }
    }

    fn ty(&self, ty: &Type) -> written::Type {
        let plain = |name: &str| written::Type::plain(&self.path(name));
        match (ty, self.style) {
            (Type::Instance(name) | Type::Singleton(name), Style::Rbs) if !name.is_ascii() => written::Type::Any,
            (Type::Instance(name), Style::Yard) if &**name == "Object" => written::Type::Any,
            (Type::Instance(name), Style::Annotation) => {
                self.classes.visible(name).map_or(written::Type::Any, |it| plain(it))
            }
            (Type::Instance(name), _) => written::Type::Named(self.applied(name)),
            (Type::Collection(name, parts), _) => {
                written::Type::named(&self.path(name), parts.iter().map(|part| self.union(part)).collect())
            }
            (Type::Singleton(name), Style::Rbs) => written::Type::Singleton(self.path(name)),
            (Type::Singleton(name), _) if self.classes.is_module(name) => plain("Module"),
            (Type::Singleton(name), Style::Yard) => written::Type::Singleton(name.clone()),
            (Type::Singleton(_), _) => plain("Class"),
            (Type::Duck(methods), Style::Rbs) => written::Type::plain(&interface_name(methods)),
            (Type::Duck(methods), style) => {
                let names = methods.iter().filter(|name| style == Style::Yard || is_identifier(name));
                let names: Vec<_> = names.take(MOST_DUCK_METHODS).cloned().collect();
                if names.is_empty() { written::Type::Any } else { written::Type::Duck(names) }
            }
            (Type::Variable, Style::Rbs) => written::Type::Variable(self.variable()),
            (Type::Unknown | Type::Variable, _) => written::Type::Any,
        }
    }

    /// A letter that names no class.
    pub fn variable(&self) -> Name {
        let mut names = (0..).map(|number| if number == 0 { "T".to_owned() } else { format!("T{number}") });
        names.find(|name| self.classes.get(name).is_none()).unwrap_or_default().into()
    }

    /// From the top level, if a nearer constant has the same name.
    fn path(&self, name: &str) -> Name {
        let head = name.split("::").next().unwrap_or(name);
        let hides = |outer: &str| outer != "Object" && self.classes.has_own(outer, head);
        let is_hidden = self.scope.is_some_and(|scope| {
            scope.match_indices("::").any(|(end, _)| hides(&scope[..end]))
                || self.classes.ancestors(scope).iter().any(|ancestor| hides(ancestor))
                || self.library.is_some_and(|library| library.hides(scope, head))
        });
        format!("{}{name}", if is_hidden { "::" } else { "" }).into()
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
