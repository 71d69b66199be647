//! Parsed annotations. Proofs read them as they are; guards are given their serialised form.

use std::sync::Arc;

pub use rtr_types::ParameterKind;
use serde::Serialize;

use crate::Name;
use crate::code::Body;
use crate::source::Span;

#[derive(Debug, Serialize)]
pub struct Signature {
    pub parameters: Vec<Parameter>,
    pub block: Option<BlockType>,
    pub result: Arc<Type>,
}

#[derive(Debug, Serialize)]
pub struct Parameter {
    pub kind: ParameterKind,
    /// Set for `Keyword` and `OptionalKeyword`.
    pub keyword: Option<Name>,
    /// For `Rest` and `KeywordRest`, the type of each value.
    pub ty: Arc<Type>,
}

#[derive(Debug, Serialize)]
pub struct BlockType {
    pub optional: bool,
    pub signature: Arc<Signature>,
}

#[derive(Debug, Serialize)]
pub struct Type {
    pub form: Form,
    /// As the user wrote it.
    pub text: String,
    #[serde(skip)]
    pub span: Span,
}

#[derive(Debug, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Form {
    Nil,
    SelfType,
    Bool,
    Any,
    Bottom,
    /// `true` or `false`.
    Truth {
        value: bool,
    },
    Symbol {
        name: Name,
    },
    Integer {
        digits: String,
    },
    /// A class, a module, or any constant that answers `===`. `%integer`, `%real` and `%numeric` are spelt this way.
    Named {
        absolute: bool,
        path: Vec<Name>,
        arguments: Vec<Arc<Type>>,
    },
    /// `name` begins with `%`.
    Alias {
        name: Name,
    },
    Union {
        members: Vec<Arc<Type>>,
    },
    Tuple {
        items: Vec<Arc<Type>>,
    },
    Record {
        fields: Vec<(Name, Arc<Type>)>,
    },
    Duck {
        methods: Vec<(Name, Arc<Signature>)>,
    },
    Proc {
        signature: Arc<Signature>,
    },
    /// Later refinements see `binder` if this is a whole parameter, or a member of a union that is one.
    Bound {
        base: Arc<Type>,
        binder: Option<Name>,
        refinement: Option<Refinement>,
    },
}

#[derive(Debug, Serialize)]
pub struct Refinement {
    /// Plain Ruby with the same meaning: chains and implications are spelt out, and the nth `old` is `__old[n]`.
    pub ruby: String,
    /// The plain Ruby of each `old` expression.
    pub olds: Vec<String>,
    /// It has no parameters: the binders are its own local variables, set before it runs.
    #[serde(skip)]
    pub body: Arc<Body>,
}

impl Type {
    /// The binders that later refinements see.
    pub fn binders(&self) -> Vec<&Name> {
        match &self.form {
            Form::Bound { base, binder, .. } => binder.iter().chain(base.binders()).collect(),
            Form::Union { members } => members.iter().flat_map(|member| member.binders()).collect(),
            _ => Vec::new(),
        }
    }
}
