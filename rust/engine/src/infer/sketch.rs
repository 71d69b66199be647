//! A guess at what a value or a call looks like. It holds no terms, so it outlives the run that it was made for.

use std::rc::Rc;

use rtr_ir::Name;
use rtr_ir::code::{Kind, Node};
use rtr_ir::signature::ParameterKind;
use rtr_ir::specs::Assumed;
use rtr_ir::world::ClassId;

#[derive(Clone, PartialEq)]
pub enum Sketch {
    Nil,
    Bool,
    Integer,
    Float,
    Symbol,
    String,
    /// With at least this many elements.
    Array(Rc<Sketch>, usize),
    Hash(Vec<Slot>),
    Proc,
    Module(ClassId, Name),
    Instance(Rc<Blueprint>),
    /// Of a class that is not known, with these methods.
    Duck(Vec<Name>),
    Either(Vec<Sketch>),
    /// Of none of the classes that the code tests for. It reaches the code's own complaints, and shows no bug.
    Outsider(Rc<Sketch>),
}

/// How to make an object.
#[derive(PartialEq)]
pub struct Blueprint {
    pub class: ClassId,
    pub name: Name,
    /// `None` if `new` was not seen to return. The object is then put together from `fields`.
    pub constructor: Option<Rc<CallSketch>>,
    pub fields: Vec<(Name, Sketch)>,
}

#[derive(Clone, PartialEq)]
pub struct CallSketch {
    pub name: Name,
    pub slots: Vec<Slot>,
    pub block: bool,
}

/// A parameter, or a key of a Hash.
#[derive(Clone, PartialEq)]
pub struct Slot {
    pub name: Name,
    pub kind: ParameterKind,
    pub sketch: Sketch,
    /// Where the method tests it for nil, as a byte offset.
    pub tested: Option<u32>,
    pub arbitrary: bool,
}

impl Sketch {
    /// What goes with a literal.
    pub fn like(literal: &Node) -> Option<Sketch> {
        Some(match literal.kind {
            Kind::Bool(_) => Sketch::Bool,
            Kind::Integer(_) => Sketch::Integer,
            Kind::Float(_) => Sketch::Float,
            Kind::Symbol(_) => Sketch::Symbol,
            Kind::String { .. } | Kind::Concat(_) | Kind::Regexp { .. } => Sketch::String,
            Kind::Array(_) => Sketch::Array(Rc::new(Sketch::Integer), 0),
            Kind::Hash(_) => Sketch::Hash(Vec::new()),
            Kind::Lambda(_) => Sketch::Proc,
            _ => return None,
        })
    }

    /// As a signature writes it.
    pub fn ty(&self) -> String {
        match self {
            Sketch::Nil => "nil".into(),
            Sketch::Bool => "%bool".into(),
            Sketch::Integer => "Integer".into(),
            Sketch::Float => "Float".into(),
            Sketch::Symbol => "Symbol".into(),
            Sketch::String => "String".into(),
            Sketch::Array(element, _) => format!("Array<{}>", element.ty()),
            Sketch::Hash(_) => "Hash".into(),
            Sketch::Proc => "Proc".into(),
            Sketch::Module(..) => "Module".into(),
            Sketch::Instance(blueprint) => blueprint.name.to_string(),
            Sketch::Duck(names) if names.is_empty() => "%any".into(),
            Sketch::Duck(names) => {
                format!(
                    "[{}]",
                    names.iter().map(|name| format!("{name}: (*%any) -> %any")).collect::<Vec<_>>().join(", ")
                )
            }
            Sketch::Either(members) => members.iter().map(Sketch::ty).collect::<Vec<_>>().join(" or "),
            Sketch::Outsider(sketch) => sketch.ty(),
        }
    }
}

impl CallSketch {
    /// This call, and then the one that omits all that it may.
    pub fn and_shortest(self) -> Vec<CallSketch> {
        let mut shortest = self.clone();
        shortest.slots.retain(|slot| matches!(slot.kind, ParameterKind::Required | ParameterKind::Keyword));
        if shortest == self { vec![self] } else { vec![self, shortest] }
    }
}

impl Slot {
    pub fn assumed(&self) -> Assumed {
        let prefix = match self.kind {
            ParameterKind::Required => String::new(),
            ParameterKind::Optional => "?".into(),
            ParameterKind::Rest => "*".into(),
            ParameterKind::Keyword => format!("{}: ", self.name),
            ParameterKind::OptionalKeyword => format!("{}: ?", self.name),
            ParameterKind::KeywordRest => "**".into(),
        };
        Assumed { name: self.name.clone(), prefix, ty: self.sketch.ty(), arbitrary: self.arbitrary }
    }
}
