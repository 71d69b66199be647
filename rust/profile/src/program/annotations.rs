//! This gem's annotations as RBS, less their refinements.

use std::sync::Arc;

use rtr_ir::signature::{Form, Signature, Type};
use rtr_ir::source::Source;
use rtr_syntax::rbs::{self, Block, Function, MethodType};
use rtr_types::Parameter;

pub fn parse_signature(text: &str) -> Option<MethodType> {
    let signature = rtr_syntax::parse_signature(&source(text)).ok()?;
    let block =
        signature.block.as_ref().map(|it| Block { function: function(&it.signature), is_required: !it.optional });
    Some(MethodType::new(function(&signature), block))
}

pub fn parse_type(text: &str) -> Option<rbs::Type> {
    rtr_syntax::parse_type(&source(text)).ok().map(|parsed| ty(&parsed))
}

fn source(text: &str) -> Arc<Source> {
    Arc::new(Source { file: String::new(), first_line: 1, text: text.to_owned() })
}

fn function(signature: &Signature) -> Function {
    let parameters =
        signature.parameters.iter().map(|it| Parameter { kind: it.kind, name: it.keyword.clone(), ty: ty(&it.ty) });
    Function::of(parameters, ty(&signature.result))
}

fn ty(annotated: &Type) -> rbs::Type {
    let each = |types: &[Arc<Type>]| types.iter().map(|it| ty(it)).collect();
    match &annotated.form {
        Form::Nil => rbs::Type::Nil,
        Form::SelfType => rbs::Type::Receiver,
        Form::Bool => rbs::Type::Bool,
        Form::Bottom => rbs::Type::Bottom,
        Form::Any | Form::Alias { .. } | Form::Duck { .. } => rbs::Type::Any,
        Form::Truth { value } => rbs::Type::Truth(*value),
        Form::Symbol { name } => rbs::Type::Symbol(name.clone()),
        Form::Integer { .. } => rbs::Type::Literal("Integer".into()),
        Form::Named { absolute, path, arguments } => {
            rbs::Type::named(&format!("{}{}", if *absolute { "::" } else { "" }, path.join("::")), each(arguments))
        }
        Form::Union { members } => rbs::Type::Union(each(members)),
        Form::Tuple { items } => rbs::Type::Tuple(each(items)),
        Form::Record { fields } => rbs::Type::Record(fields.iter().map(|(key, it)| (key.clone(), ty(it))).collect()),
        Form::Proc { signature } => rbs::Type::Proc(function(signature).into()),
        Form::Bound { base, .. } => ty(base),
    }
}
