//! Types as annotations, for `RTR::PlainType`. A type is passed as its tree of plain data.

use magnus::{Error, Object, RModule, Ruby, Value, function};
use rtr_types::{Parameter, Side, Type, annotation};

use crate::convert::{plain_data, text, to_ruby, tree_of};

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_singleton_method("unite_types", function!(unite_types, 1))?;
    native.define_singleton_method("print_type", function!(print_type, 1))?;
    native.define_singleton_method("print_signature", function!(print_signature, 1))?;
    native.define_singleton_method("print_parameters", function!(print_parameters, 2))?;
    native.define_singleton_method("print_type_statement", function!(print_type_statement, 4))?;
    native.define_singleton_method("print_var_type_statement", function!(print_var_type_statement, 3))
}

fn unite_types(ruby: &Ruby, types: Value) -> Result<Value, Error> {
    to_ruby(ruby, &tree_of(Type::union(plain_data::<Vec<Type>>(ruby, types)?)))
}

fn print_type(ruby: &Ruby, ty: Value) -> Result<String, Error> {
    Ok(annotation::ty(&plain_data(ruby, ty)?))
}

fn print_signature(ruby: &Ruby, method: Value) -> Result<String, Error> {
    Ok(annotation::method_type(&plain_data(ruby, method)?))
}

fn print_parameters(ruby: &Ruby, parameters: Value, precondition: Value) -> Result<String, Error> {
    let (parameters, precondition): (Vec<Parameter>, Option<String>) =
        (plain_data(ruby, parameters)?, plain_data(ruby, precondition)?);
    Ok(annotation::bound_parameters(&parameters, precondition.as_deref()))
}

fn print_type_statement(
    ruby: &Ruby,
    owner: Value,
    singleton: bool,
    name: Value,
    signature: Value,
) -> Result<String, Error> {
    let side = Side::of(singleton);
    Ok(annotation::type_statement(&text(ruby, owner)?, side, &text(ruby, name)?, &text(ruby, signature)?))
}

fn print_var_type_statement(ruby: &Ruby, owner: Value, field: Value, ty: Value) -> Result<String, Error> {
    Ok(annotation::var_type_statement(&text(ruby, owner)?, &text(ruby, field)?, &plain_data(ruby, ty)?))
}
