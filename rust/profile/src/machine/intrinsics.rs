//! What syntax does without a call: destructuring, and the parts of pattern matching.

use rtr_ir::code::{CallStyle, Intrinsic, Node};

use super::calls::Site;
use super::expressions::integer_literal;
use super::findings::Failures;
use super::{Arguments, Machine};
use crate::names::{ClassId, Type};
use crate::types::Atom;

impl<'a> Machine<'a> {
    pub(super) fn intrinsic(&mut self, node: &'a Node, intrinsic: Intrinsic, operands: &'a [Node]) -> Type {
        let values = self.eval_each(operands);
        let number = |index: usize| integer_literal(&operands[index]).and_then(|it| usize::try_from(it).ok());
        match intrinsic {
            Intrinsic::Falsy
            | Intrinsic::IsNil
            | Intrinsic::NoKeys
            | Intrinsic::DefinedMethod
            | Intrinsic::DefinedConstant => Type::BOOL,
            Intrinsic::BlockGiven => self.is_block_given(),
            Intrinsic::Interpolate => Type::STRING,
            Intrinsic::Intern => Type::SYMBOL,
            Intrinsic::Length => Type::INTEGER,
            Intrinsic::DynamicRegexp => self.core_instance("Regexp"),
            Intrinsic::Destructure => self.destructure(node, values[0]),
            Intrinsic::ItemAt => self.item(&operands[0], values[0], |_| number(1)),
            Intrinsic::TrailingItem => self.item(&operands[0], values[0], |length| {
                Some(number(1)?.max(length.saturating_sub(number(2)?)) + number(3)?)
            }),
            Intrinsic::Middle => {
                let mut items = self.spread(values[0], &[]);
                match (number(1), number(2), items.splat) {
                    (Some(before), Some(after), None) => {
                        items.positional.truncate(items.positional.len().saturating_sub(after));
                        items.positional.drain(..before.min(items.positional.len()));
                    }
                    _ => items.splat = items.splat.or(Some(Type::EMPTY)),
                }
                self.gather(&items)
            }
            Intrinsic::Deconstruct => self.deconstruct(node, values[0], ClassId::ARRAY, "deconstruct", &[]),
            Intrinsic::DeconstructKeys => {
                self.deconstruct(node, values[0], ClassId::HASH, "deconstruct_keys", &values[1..])
            }
            Intrinsic::HasKey => match self.types.only(values[0]).filter(|_| self.is_exact(values[0])) {
                Some(hash @ Atom::Record(..)) => self.record_field(hash, values[1]).map_or(Type::FALSE, |_| Type::TRUE),
                _ => Type::BOOL,
            },
            Intrinsic::ValueAt => {
                let field = self.types.only(values[0]).and_then(|hash| self.record_field(hash, values[1]));
                field.unwrap_or_else(|| self.argument_of(values[0], ClassId::HASH, 1))
            }
            Intrinsic::Without => {
                let value = self.argument_of(values[0], ClassId::HASH, 1);
                self.types.hash(Type::SYMBOL, value)
            }
            Intrinsic::NoMatch | Intrinsic::NoMatchingKey => {
                self.frame.state.is_dead = true;
                Type::EMPTY
            }
        }
    }

    pub(super) fn is_block_given(&self) -> Type {
        match self.frame.block {
            Type::NIL => Type::FALSE,
            block if self.types.has(block, Atom::Nil) || self.types.has(block, Atom::Untyped) => Type::BOOL,
            _ => Type::TRUE,
        }
    }

    /// `index` is given the length of a tuple.
    fn item(&mut self, holder: &Node, array: Type, index: impl Fn(usize) -> Option<usize>) -> Type {
        let items = self.spread(array, &[]);
        match (items.splat, index(items.positional.len())) {
            (Some(element), _) => element,
            (None, Some(index)) => {
                items.positional.get(index).copied().unwrap_or_else(|| self.left_over(holder, array))
            }
            (None, None) => self.types.union(&[&items.positional[..], &[Type::LOOSE]].concat()),
        }
    }

    fn deconstruct(&mut self, node: &'a Node, subject: Type, wanted: ClassId, method: &str, given: &[Type]) -> Type {
        let site = Site { node, name: self.symbol(method), style: CallStyle::Public };
        let mut all = if self.is_exact(subject) { Type::EMPTY } else { Type::LOOSE };
        for &atom in self.types.atoms(subject) {
            let value = match self.program.class_of(atom) {
                Some(class) if class == wanted => self.types.one(atom),
                _ => self
                    .excusing(Failures::ALL, |this| this.call_on(site, atom, &Arguments::of(given)))
                    .unwrap_or(Type::NIL),
            };
            all = self.types.join(all, value);
        }
        all
    }
}
