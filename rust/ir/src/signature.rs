//! Parsed annotations. Proofs read them as they are; guards are given their serialised form.

use std::sync::Arc;

pub use rtr_types::ParameterKind;
use serde::Serialize;

use crate::Name;
use crate::code::{Body, Kind, Variable};
use crate::source::Span;
use crate::walk::walk;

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

impl Signature {
    /// Those of the parameters, the block and the result.
    pub fn types(&self) -> Vec<&Type> {
        let of_block = self.block.iter().flat_map(|block| block.signature.types());
        self.parameters.iter().map(|parameter| &*parameter.ty).chain(of_block).chain([&*self.result]).collect()
    }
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

    /// The types that are written directly inside it.
    pub fn parts(&self) -> Vec<&Type> {
        match &self.form {
            Form::Nil | Form::SelfType | Form::Bool | Form::Any | Form::Bottom => Vec::new(),
            Form::Truth { .. } | Form::Symbol { .. } | Form::Integer { .. } | Form::Alias { .. } => Vec::new(),
            Form::Named { arguments: parts, .. } | Form::Union { members: parts } | Form::Tuple { items: parts } => {
                parts.iter().map(|part| &**part).collect()
            }
            Form::Record { fields } => fields.iter().map(|(_, ty)| &**ty).collect(),
            Form::Duck { methods } => methods.iter().flat_map(|(_, signature)| signature.types()).collect(),
            Form::Proc { signature } => signature.types(),
            Form::Bound { base, .. } => vec![base],
        }
    }

    /// Whether it, or any type inside it, passes the test.
    pub fn any(&self, passes: &dyn Fn(&Type) -> bool) -> bool {
        passes(self) || self.parts().into_iter().any(|part| part.any(passes))
    }

    /// Whether it may say more than which classes a value and its parts have.
    pub fn is_refined(&self) -> bool {
        self.any(&|ty| ty.refinement().is_some() || matches!(ty.form, Form::Alias { .. }))
    }

    /// Whether its meaning may depend on the receiver. A refinement may call any of that one's methods.
    pub fn mentions_self(&self) -> bool {
        self.is_refined() || self.any(&|ty| matches!(ty.form, Form::SelfType))
    }

    pub fn mentions_old(&self) -> bool {
        self.any(&|ty| ty.refinement().is_some_and(|refinement| !refinement.olds.is_empty()))
    }

    pub fn mentions_binder(&self, name: &str) -> bool {
        self.any(&|ty| ty.refinement().is_some_and(|refinement| refinement.reads(name)))
    }

    /// Whether the two mean the same wherever their names do. Types with signatures in them are only themselves.
    pub fn is_same(&self, other: &Type) -> bool {
        if std::ptr::eq(self, other) {
            return true;
        }
        let is_same_form = match (&self.form, &other.form) {
            (Form::Nil, Form::Nil) | (Form::SelfType, Form::SelfType) | (Form::Bool, Form::Bool) => true,
            (Form::Any, Form::Any) | (Form::Bottom, Form::Bottom) => true,
            (Form::Union { .. }, Form::Union { .. }) | (Form::Tuple { .. }, Form::Tuple { .. }) => true,
            (Form::Truth { value: a }, Form::Truth { value: b }) => a == b,
            (Form::Symbol { name: a }, Form::Symbol { name: b })
            | (Form::Alias { name: a }, Form::Alias { name: b }) => a == b,
            (Form::Integer { digits: a }, Form::Integer { digits: b }) => a == b,
            (Form::Named { absolute: a, path: x, .. }, Form::Named { absolute: b, path: y, .. }) => a == b && x == y,
            (Form::Record { fields: a }, Form::Record { fields: b }) => a.iter().zip(b).all(|(a, b)| a.0 == b.0),
            (Form::Bound { binder: a, refinement: x, .. }, Form::Bound { binder: b, refinement: y, .. }) => {
                a == b && x.as_ref().map(Refinement::meaning) == y.as_ref().map(Refinement::meaning)
            }
            _ => false,
        };
        let (ours, theirs) = (self.parts(), other.parts());
        is_same_form && ours.len() == theirs.len() && ours.into_iter().zip(theirs).all(|(a, b)| a.is_same(b))
    }

    fn refinement(&self) -> Option<&Refinement> {
        if let Form::Bound { refinement, .. } = &self.form { refinement.as_ref() } else { None }
    }
}

impl Refinement {
    /// Whether it may read a local variable of this name.
    fn reads(&self, name: &str) -> bool {
        let mut reads = false;
        walk(&self.body.code, &mut |node| {
            reads |= match &node.kind {
                Kind::Get(Variable::Local(local)) => &*local.name == name,
                // The walk does not go into the defaults of parameters.
                Kind::Lambda(body) => body.parameters.has_defaults(),
                Kind::Call(call) => call.arguments.literal_block().is_some_and(|body| body.parameters.has_defaults()),
                _ => false,
            }
        });
        reads
    }

    fn meaning(&self) -> (&str, &[String], Vec<bool>) {
        // The same word is a variable in one signature, and a call in another.
        let mut variables = Vec::new();
        walk(&self.body.code, &mut |node| variables.push(matches!(node.kind, Kind::Get(_))));
        (&self.ruby, &self.olds, variables)
    }
}
