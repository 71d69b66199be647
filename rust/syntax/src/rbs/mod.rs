//! RBS as plain data. Names are as they were written, and are resolved by whoever knows the classes.

mod convert;

use rtr_ir::Name;

pub use self::convert::{parse, parse_method_type, parse_type};

#[derive(Debug)]
pub enum Declaration {
    Class(Class),
    /// `class New = Old`.
    ClassAlias {
        new: Name,
        old: Name,
    },
    Constant {
        name: Name,
        ty: Type,
    },
    TypeAlias {
        name: Name,
        parameters: Vec<Name>,
        ty: Type,
    },
    /// An instance, class or global variable, told apart by its sigil.
    Variable {
        name: Name,
        side: Side,
        ty: Type,
    },
    Method {
        name: Name,
        side: Side,
        overloads: Vec<MethodType>,
        extends_earlier: bool,
    },
    MethodAlias {
        new: Name,
        old: Name,
        side: Side,
    },
    /// `include` and `prepend`, or on the singleton side `extend`.
    Mixin {
        module: Applied,
        side: Side,
    },
}

#[derive(Debug)]
pub struct Class {
    pub kind: ClassKind,
    pub name: Name,
    pub parameters: Vec<Name>,
    pub superclass: Option<Applied>,
    pub members: Vec<Declaration>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ClassKind {
    Class,
    Module,
    Interface,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    Instance,
    Singleton,
}

/// A name such as `::A::B`, with its type arguments.
#[derive(Clone, Debug)]
pub struct Applied {
    pub name: Name,
    pub arguments: Vec<Type>,
}

#[derive(Clone, Debug)]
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
    Literal(&'static str),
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
    Union(Vec<Type>),
    Tuple(Vec<Type>),
    Record(Vec<(Name, Type)>),
    Proc(Box<Function>),
}

#[derive(Clone, Debug)]
pub struct MethodType {
    pub function: Function,
    pub block: Option<Block>,
}

#[derive(Clone, Debug)]
pub struct Block {
    pub function: Function,
    pub is_required: bool,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub required: Vec<Type>,
    pub optional: Vec<Type>,
    pub rest: Option<Type>,
    pub trailing: Vec<Type>,
    pub keywords: Vec<Keyword>,
    pub keyword_rest: Option<Type>,
    pub result: Type,
}

#[derive(Clone, Debug)]
pub struct Keyword {
    pub name: Name,
    pub ty: Type,
    pub is_required: bool,
}

impl Function {
    pub fn new(required: Vec<Type>, result: Type) -> Function {
        let (optional, trailing, keywords) = Default::default();
        Function { required, optional, rest: None, trailing, keywords, keyword_rest: None, result }
    }
}

impl Type {
    pub fn named(name: &str, arguments: Vec<Type>) -> Type {
        Type::Named(Applied { name: name.into(), arguments })
    }
}
