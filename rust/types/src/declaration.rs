//! What an RBS file declares.

use crate::{Applied, MethodType, Name, Type};

#[derive(Clone, Debug)]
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
        is_prepended: bool,
    },
    /// The methods after it are private. The parser leaves it out.
    Private,
}

#[derive(Clone, Debug)]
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

impl Side {
    pub fn of(is_singleton: bool) -> Side {
        if is_singleton { Side::Singleton } else { Side::Instance }
    }
}
