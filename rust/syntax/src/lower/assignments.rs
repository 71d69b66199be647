//! Assignment to one place: `=`, `+=`, `||=` and `&&=`.

use rtr_ir::Name;
use rtr_ir::code::{CallStyle, Intrinsic, Item, Kind, Local, Node, Variable};
use ruby_prism as prism;

use super::build::{At, positional};
use super::calls::style_for;
use super::{Lowered, Lowerer, Position, Unsupported};
use crate::name_of;

enum Update {
    Replace,
    Or,
    And,
    Operator(Name),
}

/// An attribute or an index whose receiver and arguments have been evaluated.
pub struct Accessor {
    receiver: Local,
    /// Each with whether it is splatted.
    arguments: Vec<(Local, bool)>,
    style: CallStyle,
}

impl Accessor {
    pub fn call(&self, at: &At, name: &str, last: Option<Node>) -> Node {
        let item = |(local, is_splat): &(Local, bool)| {
            if *is_splat { Item::Splat(at.get(local)) } else { Item::One(at.get(local)) }
        };
        let arguments = self.arguments.iter().map(item).chain(last.map(Item::One)).collect();
        at.call(at.get(&self.receiver), name, positional(arguments), self.style)
    }
}

impl Lowerer<'_> {
    pub(super) fn assignment(&mut self, at: &At, node: &prism::Node<'_>, position: Position) -> Option<Lowered> {
        use Update::{And, Or, Replace};

        // Prism has a type for each pairing of a place with an operator, and no trait that they share.
        macro_rules! local {
            ($write:ident, $update:expr) => {
                self.local(at, $write.name(), $write.depth())
                    .map(|variable| self.update_variable(at, variable, $update, &$write.value()))
            };
        }
        macro_rules! variable {
            ($kind:ident, $write:ident, $update:expr) => {
                Ok(self.update_variable(at, Variable::$kind(name_of($write.name())), $update, &$write.value()))
            };
        }
        macro_rules! attribute {
            ($write:ident, $update:expr) => {{
                let receiver = self.receiver(at, $write.receiver());
                self.navigate(at, receiver, $write.is_safe_navigation(), |this, receiver| {
                    let mut steps = Vec::new();
                    let accessor = this.accessor(at, receiver, style_for($write.receiver()), None, &mut steps)?;
                    let names = (&*name_of($write.read_name()), &*name_of($write.write_name()));
                    steps.push(this.update_accessor(at, &accessor, names, $update, &$write.value(), position));
                    Ok(at.sequence(steps))
                })
            }};
        }
        macro_rules! index {
            ($write:ident, $update:expr) => {{
                let mut steps = Vec::new();
                self.index(at, $write.receiver(), $write.arguments(), $write.block(), &mut steps).map(|accessor| {
                    steps.push(self.update_accessor(at, &accessor, ("[]", "[]="), $update, &$write.value(), position));
                    at.sequence(steps)
                })
            }};
        }
        let by = |operator| Update::Operator(name_of(operator));

        Some(cast!(node, {
            as_local_variable_write_node(write) => local!(write, Replace),
            as_local_variable_or_write_node(write) => local!(write, Or),
            as_local_variable_and_write_node(write) => local!(write, And),
            as_local_variable_operator_write_node(write) => local!(write, by(write.binary_operator())),
            as_instance_variable_write_node(write) => variable!(Instance, write, Replace),
            as_instance_variable_or_write_node(write) => variable!(Instance, write, Or),
            as_instance_variable_and_write_node(write) => variable!(Instance, write, And),
            as_instance_variable_operator_write_node(write) => variable!(Instance, write, by(write.binary_operator())),
            as_class_variable_or_write_node(write) => {
                let name = name_of(write.name());
                let variable = Variable::Class(name.clone());
                self.check_assignable(at, &variable);
                let held = at.all(vec![at.node(Kind::HasField(name)), at.node(Kind::Get(variable.clone()))]);
                let operand = self.value(&write.value());
                Ok(apply(at, Update::Or, held, operand, |value| at.node(Kind::Set(variable, value.into()))))
            },
            as_class_variable_write_node(write) => variable!(Class, write, Replace),
            as_class_variable_and_write_node(write) => variable!(Class, write, And),
            as_class_variable_operator_write_node(write) => variable!(Class, write, by(write.binary_operator())),
            as_global_variable_write_node(write) => variable!(Global, write, Replace),
            as_global_variable_or_write_node(write) => variable!(Global, write, Or),
            as_global_variable_and_write_node(write) => variable!(Global, write, And),
            as_global_variable_operator_write_node(write) => variable!(Global, write, by(write.binary_operator())),
            as_call_or_write_node(write) => attribute!(write, Or),
            as_call_and_write_node(write) => attribute!(write, And),
            as_call_operator_write_node(write) => attribute!(write, by(write.binary_operator())),
            as_index_or_write_node(write) => index!(write, Or),
            as_index_and_write_node(write) => index!(write, And),
            as_index_operator_write_node(write) => index!(write, by(write.binary_operator())),
            as_match_write_node(write) => self.named_captures(at, &write),
            _ => return None,
        }))
    }

    fn update_variable(&mut self, at: &At, variable: Variable, update: Update, operand: &prism::Node<'_>) -> Node {
        self.check_assignable(at, &variable);
        let operand = self.value(operand);
        let current = at.node(Kind::Get(variable.clone()));
        apply(at, update, current, operand, |value| at.node(Kind::Set(variable, value.into())))
    }

    fn update_accessor(
        &mut self,
        at: &At,
        accessor: &Accessor,
        (reader, writer): (&str, &str),
        update: Update,
        operand: &prism::Node<'_>,
        position: Position,
    ) -> Node {
        let operand = self.value(operand);
        apply(at, update, accessor.call(at, reader, None), operand, |value| {
            self.giving(at, value, position, |_, value| accessor.call(at, writer, Some(value)))
        })
    }

    pub(super) fn index(
        &mut self,
        at: &At,
        receiver: Option<prism::Node<'_>>,
        arguments: Option<prism::ArgumentsNode<'_>>,
        block: Option<prism::BlockArgumentNode<'_>>,
        steps: &mut Vec<Node>,
    ) -> Lowered<Accessor> {
        if block.is_some() {
            return Err(Unsupported("a block in an assignment's index"));
        }
        let is_self = receiver.as_ref().is_none_or(|receiver| receiver.as_self_node().is_some());
        let style = if is_self { CallStyle::Private } else { CallStyle::Public };
        let receiver = self.receiver(at, receiver);
        self.accessor(at, receiver, style, arguments, steps)
    }

    /// Adds to `steps` the code that evaluates the receiver and the arguments, once.
    pub(super) fn accessor(
        &mut self,
        at: &At,
        receiver: Node,
        style: CallStyle,
        arguments: Option<prism::ArgumentsNode<'_>>,
        steps: &mut Vec<Node>,
    ) -> Lowered<Accessor> {
        let arguments = self.arguments(arguments, None)?;
        if !arguments.keywords.is_empty() {
            return Err(Unsupported("keywords in an assignment's index"));
        }
        let receiver = self.keep(at, receiver, steps);
        let arguments = arguments.positional.into_iter().map(|item| match item {
            Item::One(value) => (self.keep(at, value, steps), false),
            Item::Splat(list) => (self.keep(at, at.spread(list), steps), true),
        });
        Ok(Accessor { receiver, arguments: arguments.collect(), style })
    }

    /// Adds to `steps` the code that puts a value in a temporary, unless it is in one.
    pub(super) fn keep(&mut self, at: &At, value: Node, steps: &mut Vec<Node>) -> Local {
        if let Kind::Get(Variable::Local(local)) = &value.kind
            && local.name.starts_with('%')
        {
            return local.clone();
        }
        let kept = self.scopes.temporary();
        steps.push(at.set(&kept, value));
        kept
    }

    /// `/(?<name>.)/ =~ text` assigns `name`.
    fn named_captures(&mut self, at: &At, write: &prism::MatchWriteNode<'_>) -> Lowered {
        let mut steps = Vec::new();
        let outcome = self.value(&write.call().as_node());
        let outcome = self.keep(at, outcome, &mut steps);
        let last_match = self.keep(at, at.node(Kind::Get(Variable::Global("$~".into()))), &mut steps);
        for target in write.targets().iter().filter_map(|target| target.as_local_variable_target_node()) {
            let group = at.operator(at.get(&last_match), "[]", at.node(Kind::Symbol(name_of(target.name()))));
            let value = at.branch(at.intrinsic(Intrinsic::IsNil, [at.get(&last_match)]), at.nil(), group);
            steps.push(at.node(Kind::Set(self.local(at, target.name(), target.depth())?, value.into())));
        }
        steps.push(at.get(&outcome));
        Ok(at.sequence(steps))
    }
}

fn apply(at: &At, update: Update, current: Node, operand: Node, store: impl FnOnce(Node) -> Node) -> Node {
    match update {
        Update::Replace => store(operand),
        Update::Or => at.or(current, store(operand)),
        Update::And => at.and(current, store(operand)),
        Update::Operator(name) => store(at.operator(current, &name, operand)),
    }
}
