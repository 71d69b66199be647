//! What only the lowering of a whole file gives: definitions, and values that are known by their class alone.

use std::sync::Arc;

use crate::Name;
use crate::code::{Body, ConstantScope, Node};

#[derive(Debug)]
pub enum Outline {
    Class {
        constant: Constant,
        superclass: Option<Node>,
        body: Arc<Body>,
    },
    Module {
        constant: Constant,
        body: Arc<Body>,
    },
    /// `class << object`.
    SingletonClass {
        object: Node,
        body: Arc<Body>,
    },
    /// `def name`, or `def receiver.name`.
    Method {
        receiver: Option<Node>,
        name: Name,
        body: Arc<Body>,
    },
    Alias {
        new: Node,
        old: Node,
    },
    Undefine(Vec<Node>),
    /// Gives the value that it stores.
    SetConstant {
        constant: Constant,
        value: Node,
    },
    /// `defined?(operand)`.
    Defined(Node),
    /// Evaluates the operands, and gives some instance of a core class.
    InstanceOf {
        class: &'static str,
        operands: Vec<Node>,
    },
}

#[derive(Debug)]
pub struct Constant {
    pub scope: ConstantScope,
    pub name: Name,
}
