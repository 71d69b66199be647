//! The type of a method, a block or a proc.

use serde::{Deserialize, Serialize};

use crate::{Name, Type};

/// One overload.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MethodType {
    /// Only the printer needs these, so a parsed overload has none.
    pub variables: Vec<TypeParameter>,
    pub function: Function,
    pub block: Option<Block>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TypeParameter {
    pub name: Name,
    pub bound: Option<Type>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Block {
    pub function: Function,
    pub is_required: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Function {
    pub required: Vec<Type>,
    pub optional: Vec<Type>,
    pub rest: Option<Type>,
    pub trailing: Vec<Type>,
    pub keywords: Vec<Keyword>,
    pub keyword_rest: Option<Type>,
    pub result: Type,
    /// Of the parameters other than keywords, in order, as far as they are known.
    pub names: Vec<Option<Name>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Keyword {
    pub name: Name,
    pub ty: Type,
    pub is_required: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Parameter {
    pub kind: ParameterKind,
    /// A keyword always has one.
    pub name: Option<Name>,
    /// For `Rest` and `KeywordRest`, the type of each value.
    pub ty: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ParameterKind {
    Required,
    Optional,
    Rest,
    Keyword,
    OptionalKeyword,
    KeywordRest,
}

impl MethodType {
    pub fn new(function: Function, block: Option<Block>) -> MethodType {
        MethodType { variables: Vec::new(), function, block }
    }

    /// It takes anything, and gives anything.
    pub fn untyped() -> MethodType {
        MethodType::new(Function::variadic(Type::Any), None)
    }
}

impl Function {
    pub fn new(required: Vec<Type>, result: Type) -> Function {
        let (optional, trailing, keywords, names) = Default::default();
        Function { required, optional, rest: None, trailing, keywords, keyword_rest: None, result, names }
    }

    /// It takes any positional arguments.
    pub fn variadic(result: Type) -> Function {
        Function { rest: Some(Type::Any), ..Function::new(Vec::new(), result) }
    }

    /// The parameters are in the order in which Ruby has them.
    pub fn of(parameters: impl IntoIterator<Item = Parameter>, result: Type) -> Function {
        let mut function = Function::new(Vec::new(), result);
        for Parameter { kind, name, ty } in parameters {
            match kind {
                ParameterKind::Keyword | ParameterKind::OptionalKeyword => {
                    let is_required = kind == ParameterKind::Keyword;
                    function.keywords.extend(name.map(|name| Keyword { name, ty, is_required }));
                    continue;
                }
                ParameterKind::Required if function.optional.is_empty() && function.rest.is_none() => {
                    function.required.push(ty);
                }
                ParameterKind::Required => function.trailing.push(ty),
                ParameterKind::Optional => function.optional.push(ty),
                ParameterKind::Rest => function.rest = Some(ty),
                ParameterKind::KeywordRest => function.keyword_rest = Some(ty),
            }
            function.names.push(name);
        }
        function
    }

    /// The same parameters and result, each with another type.
    pub fn map<'a>(&'a self, mut change: impl FnMut(&'a Type) -> Type) -> Function {
        Function {
            required: self.required.iter().map(&mut change).collect(),
            optional: self.optional.iter().map(&mut change).collect(),
            rest: self.rest.as_ref().map(&mut change),
            trailing: self.trailing.iter().map(&mut change).collect(),
            keywords: self.keywords.iter().map(|it| Keyword { ty: change(&it.ty), ..it.clone() }).collect(),
            keyword_rest: self.keyword_rest.as_ref().map(&mut change),
            result: change(&self.result),
            names: self.names.clone(),
        }
    }

    /// The converse of `of`.
    pub fn parameters(&self) -> Vec<Parameter> {
        let mut names = self.names.iter().cloned();
        let mut each = |kind, types: &[Type]| -> Vec<Parameter> {
            types.iter().map(|ty| Parameter { kind, name: names.next().flatten(), ty: ty.clone() }).collect()
        };
        let keyword = |Keyword { name, ty, is_required }| {
            let kind = if is_required { ParameterKind::Keyword } else { ParameterKind::OptionalKeyword };
            Parameter { kind, name: Some(name), ty }
        };
        [
            each(ParameterKind::Required, &self.required),
            each(ParameterKind::Optional, &self.optional),
            each(ParameterKind::Rest, self.rest.as_slice()),
            each(ParameterKind::Required, &self.trailing),
            self.keywords.iter().cloned().map(keyword).collect(),
            each(ParameterKind::KeywordRest, self.keyword_rest.as_slice()),
        ]
        .concat()
    }
}
