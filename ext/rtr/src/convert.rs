//! Plain data to Ruby and back, by way of serde's tree. Hash keys are Symbols; Symbols are read as strings.

use magnus::r_hash::ForEach;
use magnus::rb_sys::{AsRawValue, FromRawValue};
use magnus::value::{Qfalse, Qtrue, ReprValue};
use magnus::{Error, Float, Integer, IntoValue, RArray, RHash, RString, Ruby, Symbol, Value};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value as Tree};

pub fn tree_of(data: impl Serialize) -> Tree {
    serde_json::to_value(data).expect("the IR has only string keys")
}

pub fn to_ruby(ruby: &Ruby, tree: &Tree) -> Result<Value, Error> {
    Ok(match tree {
        Tree::Null => ruby.qnil().as_value(),
        Tree::Bool(truth) => truth.into_value_with(ruby),
        Tree::Number(number) => match (number.as_i64(), number.as_u64()) {
            (Some(signed), _) => signed.into_value_with(ruby),
            (None, Some(unsigned)) => unsigned.into_value_with(ruby),
            (None, None) => number.as_f64().into_value_with(ruby),
        },
        Tree::String(text) => ruby.str_new(text).as_value(),
        Tree::Array(items) => {
            let array = ruby.ary_new_capa(items.len());
            for item in items {
                array.push(to_ruby(ruby, item)?)?;
            }
            array.as_value()
        }
        Tree::Object(fields) => {
            let hash = ruby.hash_new();
            for (key, field) in fields {
                hash.aset(ruby.sym_new(key.as_str()), to_ruby(ruby, field)?)?;
            }
            hash.as_value()
        }
    })
}

pub fn plain_data<T: DeserializeOwned>(ruby: &Ruby, value: Value) -> Result<T, Error> {
    serde_json::from_value(from_ruby(ruby, value)?)
        .map_err(|error| Error::new(ruby.exception_arg_error(), error.to_string()))
}

pub fn from_ruby(ruby: &Ruby, value: Value) -> Result<Tree, Error> {
    if value.is_nil() {
        Ok(Tree::Null)
    } else if Qtrue::from_value(value).is_some() {
        Ok(Tree::Bool(true))
    } else if Qfalse::from_value(value).is_some() {
        Ok(Tree::Bool(false))
    } else if let Some(integer) = Integer::from_value(value) {
        integer.to_i64().map(Tree::from).or_else(|_| integer.to_u64().map(Tree::from))
    } else if let Some(float) = Float::from_value(value) {
        Ok(float.to_f64().into())
    } else if let Some(array) = RArray::from_value(value) {
        (0..array.len()).map(|index| from_ruby(ruby, array.entry(index as isize)?)).collect()
    } else if let Some(hash) = RHash::from_value(value) {
        let mut fields = Map::new();
        hash.foreach(|key: Value, field: Value| {
            fields.insert(text(ruby, key)?, from_ruby(ruby, field)?);
            Ok(ForEach::Continue)
        })?;
        Ok(Tree::Object(fields))
    } else {
        text(ruby, value).map(Tree::String)
    }
}

/// The bytes are read as UTF-8 whatever the String's label, as a path's are under the C locale.
pub fn text(ruby: &Ruby, value: Value) -> Result<String, Error> {
    let string = match Symbol::from_value(value) {
        // SAFETY: it is a Symbol, and this only reads its name.
        Some(_) => unsafe { Value::from_raw(rb_sys::rb_sym2str(value.as_raw())) },
        None => value,
    };
    let string = RString::from_value(string)
        .ok_or_else(|| Error::new(ruby.exception_type_error(), "only plain data can be given to the engine"))?;
    // SAFETY: the bytes are copied before any Ruby code or collection can run.
    Ok(String::from_utf8_lossy(unsafe { string.as_slice() }).into_owned())
}
