//! The type of a value.

use serde::{Deserialize, Serialize};

use crate::{Function, Name};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Type {
    /// `untyped`, `top`, and what has no form of its own here.
    Any,
    Void,
    Bottom,
    Nil,
    Bool,
    Truth(bool),
    Symbol(Name),
    /// An Integer or String literal, by the name of its class.
    Literal(Name),
    /// `self`.
    Receiver,
    /// `instance`.
    Instance,
    /// `class`.
    Class,
    Variable(Name),
    /// A class, a module or an interface.
    Named(Applied),
    Alias(Applied),
    Singleton(Name),
    /// Whatever has these methods.
    Duck(Vec<Name>),
    /// RBS's `A?` is a union of `A` and `nil`.
    Union(Vec<Type>),
    Tuple(Vec<Type>),
    Record(Vec<(Name, Type)>),
    Proc(Box<Function>),
}

/// A name such as `::A::B`, with its type arguments.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Applied {
    pub name: Name,
    pub arguments: Vec<Type>,
}

impl Type {
    pub fn named(name: &str, arguments: Vec<Type>) -> Type {
        Type::Named(Applied { name: name.into(), arguments })
    }

    pub fn plain(name: &str) -> Type {
        Type::named(name, Vec::new())
    }

    /// It is flat, has no member twice, and is `Any` if a member is.
    pub fn union(types: impl IntoIterator<Item = Type>) -> Type {
        let mut members = Vec::new();
        for ty in types {
            for member in ty.members() {
                if !members.contains(member) {
                    members.push(member.clone());
                }
            }
        }
        match members.len() {
            0 => Type::Bottom,
            1 => members.remove(0),
            _ if members.contains(&Type::Any) => Type::Any,
            _ => Type::Union(members),
        }
    }

    /// Of it as a union, at any depth.
    pub fn members(&self) -> Vec<&Type> {
        match self {
            Type::Bottom => Vec::new(),
            Type::Union(members) => members.iter().flat_map(Type::members).collect(),
            _ => vec![self],
        }
    }

    /// Without type arguments.
    pub fn erased(&self) -> Type {
        match self {
            Type::Named(applied) => Type::plain(&applied.name),
            Type::Union(members) => Type::union(members.iter().map(Type::erased)),
            _ => self.clone(),
        }
    }
}
