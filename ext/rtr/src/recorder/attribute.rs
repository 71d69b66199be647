//! Tells the methods that `attr_reader` and `attr_writer` make from C methods, whose events they share.

use magnus::rb_sys::AsRawValue;
use magnus::value::ReprValue;
use magnus::{Error, Ruby, Value};
use rtr_contracts::{Name, Visibility};

use super::object::Object;
use crate::internals::{MethodEntry, MethodKind};

pub struct Attribute {
    pub is_writer: bool,
    pub field: Name,
    pub path: Vec<u8>,
    pub line: u32,
    pub visibility: Visibility,
}

impl Attribute {
    /// This runs Ruby's own code, so other threads may run.
    pub fn read(ruby: &Ruby, owner: Object, name: Object) -> Result<Option<Attribute>, Error> {
        // The owner may have reflection of its own, so Module's is bound to it.
        let ask = |question: &str| -> Result<Value, Error> {
            let method: Value = ruby.class_module().funcall("instance_method", (ruby.to_symbol(question),))?;
            method.funcall("bind_call", (owner.value(), name.value()))
        };
        let method = match ask("instance_method") {
            Err(error) if error.is_kind_of(ruby.exception_name_error()) => return Ok(None),
            found => found?,
        };
        let is_writer = match MethodEntry::of(&method.as_raw()).map(|entry| entry.kind()) {
            Some(MethodKind::Writer) => true,
            Some(MethodKind::Reader) => false,
            _ => return Ok(None),
        };
        let visibility = match (ask("private_method_defined?")?.to_bool(), ask("protected_method_defined?")?.to_bool())
        {
            (true, _) => Visibility::Private,
            (_, true) => Visibility::Protected,
            _ => Visibility::Public,
        };
        let original = Object::of(method.funcall("original_name", ())?).symbol_name().unwrap_or_default();
        let location = Object::of(method.funcall("source_location", ())?);
        let Some([path, line, ..]) = location.elements() else { return Ok(None) };
        Ok(Some(Attribute {
            is_writer,
            field: format!("@{}", original.trim_end_matches('=')).into(),
            path: path.bytes().unwrap_or_default().to_vec(),
            line: line.fixnum().unwrap_or(0).max(0) as u32,
            visibility,
        }))
    }
}
