//! A guess at what a value or a call looks like. It holds no terms, so it outlives the run that it was made for.

use std::rc::Rc;

use rtr_ir::Name;
use rtr_ir::code::{Kind, Node};
use rtr_ir::signature::ParameterKind;
use rtr_ir::specs::Assumed;
use rtr_ir::world::ClassId;
use rtr_smt::Op;
use rtr_types::{Parameter, Type};

#[derive(Clone, PartialEq)]
pub enum Sketch {
    Nil,
    Bool,
    Integer,
    Float,
    Symbol,
    String,
    Array(Rc<Sketch>, Sizes),
    Tuple(Vec<Sketch>),
    /// This constant, of that class.
    Exactly(Rc<Sketch>, Op),
    Hash(Keys, Vec<ParameterSketch>),
    Proc,
    Module(ClassId, Name),
    Instance(Rc<Blueprint>),
    /// An instance whose writers of these names are then given these values.
    Linked(Rc<Blueprint>, Vec<(Name, Sketch)>),
    /// Of a class that is not known, with these methods.
    Duck(Vec<Name>),
    Either(Vec<Sketch>),
    /// Of none of the classes that the code tests for. It reaches the code's own complaints, and shows no bug.
    Outsider(Rc<Sketch>),
}

/// What the code says of an Array's size.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Sizes {
    /// How many elements its literal indices take for granted.
    pub least: usize,
    /// The largest number that its size is compared with.
    pub compared: usize,
}

/// The class of a Hash's keys.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Keys {
    #[default]
    Symbols,
    Strings,
}

/// How to make an object.
#[derive(Clone, PartialEq)]
pub struct Blueprint {
    pub class: ClassId,
    pub name: Name,
    /// A call of `new`, or of a class method that makes one. `None` if none was seen to return.
    /// The object is then put together from `fields`.
    pub constructor: Option<Rc<CallSketch>>,
    /// The same call with constants.
    pub example: Option<Rc<CallSketch>>,
    pub fields: Vec<(Name, Sketch)>,
}

#[derive(Clone, PartialEq)]
pub struct CallSketch {
    pub name: Name,
    pub slots: Vec<ParameterSketch>,
    pub block: bool,
    /// What each String and Symbol is, where unknown ones take too much work.
    pub word: Option<Name>,
    /// What each number is, for the same reason.
    pub number: Option<i64>,
}

/// A parameter, or a key of a Hash.
#[derive(Clone, PartialEq)]
pub struct ParameterSketch {
    pub name: Name,
    pub kind: ParameterKind,
    pub sketch: Sketch,
    /// Where the method tests it for nil, as a byte offset.
    pub tested: Option<u32>,
    pub arbitrary: bool,
}

impl Sketch {
    pub const ANY_HASH: Sketch = Sketch::Hash(Keys::Symbols, Vec::new());

    /// What goes with a literal.
    pub fn like(literal: &Node) -> Option<Sketch> {
        Some(match literal.kind {
            Kind::Bool(_) => Sketch::Bool,
            Kind::Integer(_) => Sketch::Integer,
            Kind::Float(_) => Sketch::Float,
            Kind::Symbol(_) => Sketch::Symbol,
            Kind::String { .. } | Kind::Concat(_) | Kind::Regexp { .. } => Sketch::String,
            Kind::Array(_) => Sketch::Array(Rc::new(Sketch::Integer), Sizes::default()),
            Kind::Hash(_) => Sketch::ANY_HASH,
            Kind::Lambda(_) => Sketch::Proc,
            _ => return None,
        })
    }

    /// With the first of the classes that the code tests for in the place of them all.
    pub fn usual(self) -> Sketch {
        match self {
            Sketch::Either(mut members) => members.swap_remove(0).usual(),
            Sketch::Array(element, sizes) => Sketch::Array(Rc::new((*element).clone().usual()), sizes),
            _ => self,
        }
    }

    /// Whether an example would make it any simpler.
    pub fn has_example(&self) -> bool {
        match self {
            Sketch::Instance(blueprint) | Sketch::Linked(blueprint, _) => {
                blueprint.example.is_some() && blueprint.example != blueprint.constructor
            }
            Sketch::Array(part, _) => part.has_example(),
            Sketch::Either(members) => members.iter().any(Sketch::has_example),
            _ => false,
        }
    }

    fn has_text(&self) -> bool {
        match self {
            Sketch::String | Sketch::Symbol => true,
            Sketch::Array(part, _) | Sketch::Outsider(part) => part.has_text(),
            Sketch::Hash(_, slots) => slots.iter().any(|parameter| parameter.sketch.has_text()),
            Sketch::Either(members) => members.iter().any(Sketch::has_text),
            _ => false,
        }
    }

    pub fn ty(&self) -> Type {
        match self {
            Sketch::Nil => Type::Nil,
            Sketch::Bool => Type::Bool,
            Sketch::Integer => Type::plain("Integer"),
            Sketch::Float => Type::plain("Float"),
            Sketch::Symbol => Type::plain("Symbol"),
            Sketch::String => Type::plain("String"),
            Sketch::Array(element, _) => Type::named("Array", vec![element.ty()]),
            Sketch::Tuple(_) => Type::plain("Array"),
            Sketch::Hash(..) => Type::plain("Hash"),
            Sketch::Proc => Type::plain("Proc"),
            Sketch::Module(..) => Type::plain("Module"),
            Sketch::Instance(blueprint) | Sketch::Linked(blueprint, _) => Type::plain(&blueprint.name),
            Sketch::Duck(names) if names.is_empty() => Type::Any,
            Sketch::Duck(names) => Type::Duck(names.clone()),
            Sketch::Either(members) => Type::union(members.iter().map(Sketch::ty)),
            Sketch::Outsider(sketch) | Sketch::Exactly(sketch, _) => sketch.ty(),
        }
    }
}

impl CallSketch {
    /// The call that omits all that it may.
    pub fn shortest(&self) -> CallSketch {
        let mut shortest = self.clone();
        shortest.slots.retain(|parameter| matches!(parameter.kind, ParameterKind::Required | ParameterKind::Keyword));
        shortest
    }

    /// `None` if that changes nothing.
    pub fn with_word(&self, word: &Name) -> Option<CallSketch> {
        let is_open = self.word.is_none() && self.slots.iter().any(|parameter| parameter.sketch.has_text());
        is_open.then(|| CallSketch { word: Some(word.clone()), ..self.clone() })
    }
}

impl ParameterSketch {
    pub fn assumed(&self) -> Assumed {
        let parameter = Parameter { kind: self.kind, name: Some(self.name.clone()), ty: self.sketch.ty() };
        Assumed { parameter, arbitrary: self.arbitrary }
    }
}
