//! The tables of codes and assumptions, for the results that Ruby makes and for the manual.

use magnus::{Error, Object, RModule, Ruby, Value, function};
use rtr_ir::assumption::Assumption;
use rtr_ir::premise::Premise;
use rtr_ir::reason::Code;
use serde_json::json;

use crate::convert::to_ruby;

pub fn define(native: RModule) -> Result<(), Error> {
    native.define_singleton_method("vocabulary", function!(vocabulary, 0))
}

fn vocabulary(ruby: &Ruby) -> Result<Value, Error> {
    to_ruby(ruby, &json!({ "codes": Code::ENTRIES, "premises": Premise::ENTRIES, "assumptions": Assumption::ENTRIES }))
}
