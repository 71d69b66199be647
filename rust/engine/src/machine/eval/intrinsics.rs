//! What syntax does without a call. Most of it is written in the prelude.

use rtr_ir::code::Intrinsic;

use crate::machine::{Flow, Machine};
use crate::value::Value;

impl Machine<'_, '_> {
    pub(super) fn intrinsic(&mut self, intrinsic: Intrinsic, operands: &[Value]) -> Flow {
        let helper = match intrinsic {
            Intrinsic::Falsy => return Ok(Value::bool(!self.test(&operands[0]))),
            Intrinsic::IsNil => {
                self.note_class_test(&operands[0], self.program.core.nil);
                return Ok(Value::bool(operands[0].is_nil()));
            }
            Intrinsic::BlockGiven => return Ok(Value::bool(self.block()?.truthy())),
            Intrinsic::DefinedConstant => return self.has_constant(&operands[0]),
            Intrinsic::NoMatch => return Err(self.raise("NoMatchingPatternError", "no pattern matches")),
            Intrinsic::NoMatchingKey => return Err(self.raise("NoMatchingPatternKeyError", "a key is missing")),
            Intrinsic::Interpolate => {
                self.unrefined(&["to_s"])?;
                "__interpolate"
            }
            Intrinsic::Deconstruct | Intrinsic::DeconstructKeys => {
                self.unrefined(&["deconstruct", "deconstruct_keys", "respond_to?"])?;
                if intrinsic == Intrinsic::Deconstruct { "__deconstruct" } else { "__deconstruct_keys" }
            }
            Intrinsic::Intern => "__intern",
            Intrinsic::Destructure => "__destructure",
            Intrinsic::Length => "__size",
            Intrinsic::ItemAt => "__item_at",
            Intrinsic::Middle => "__middle",
            Intrinsic::TrailingItem => "__trailing_item",
            Intrinsic::ValueAt => "__value_of",
            Intrinsic::HasKey => "__key?",
            Intrinsic::Without => "__without",
            Intrinsic::NoKeys => "__empty?",
            Intrinsic::DefinedMethod => "__defined_method",
            Intrinsic::DynamicRegexp => "__dynamic_regexp",
        };
        self.helper(helper, operands)
    }
}
