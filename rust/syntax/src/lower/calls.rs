//! Calls, `super` and `yield`.

use rtr_ir::code::{Arguments, BlockArgument, CallStyle, Entry, Intrinsic, Item, Kind, Local, Node};
use ruby_prism as prism;

use super::bodies::{ANONYMOUS_BLOCK, ANONYMOUS_KEYWORDS, ANONYMOUS_REST};
use super::build::At;
use super::scope::Slot;
use super::variables::DOUBTFUL_NAME;
use super::{Lowered, Lowerer, Position, Unsupported};
use crate::name_of;

impl Lowerer<'_> {
    pub(super) fn call(&mut self, at: &At, call: &prism::CallNode<'_>, position: Position) -> Lowered {
        if let Some(lowered) = self.claim_syntax(at, call) {
            return lowered;
        }
        let name = name_of(call.name());
        if call.receiver().is_none() && call.opening_loc().is_none() && self.doubtful.contains(&name) {
            return Err(DOUBTFUL_NAME);
        }
        let receiver = self.receiver(at, call.receiver());
        let style = if call.is_variable_call() { CallStyle::Bare } else { style_for(call.receiver()) };
        self.navigate(at, receiver, call.is_safe_navigation(), |this, receiver| {
            let mut arguments = this.arguments(call.arguments(), call.block())?;
            if !call.is_attribute_write() {
                return Ok(at.call(receiver, &name, arguments, style));
            }
            // `a.b = c` gives `c`, whatever the method returns.
            let (Some(Item::One(value)), None) = (arguments.positional.pop(), &arguments.block) else {
                return Err(Unsupported("a block in an assignment's index"));
            };
            Ok(this.giving(at, value, position, |_, value| {
                arguments.positional.push(Item::One(value));
                at.call(receiver, &name, arguments, style)
            }))
        })
    }

    pub(super) fn receiver(&mut self, at: &At, receiver: Option<prism::Node<'_>>) -> Node {
        receiver.map_or_else(|| at.node(Kind::SelfValue), |receiver| self.value(&receiver))
    }

    /// Hands the receiver to `then`; after `&.`, only if it is not nil.
    pub(super) fn navigate(
        &mut self,
        at: &At,
        receiver: Node,
        is_safe: bool,
        then: impl FnOnce(&mut Self, Node) -> Lowered,
    ) -> Lowered {
        if !is_safe {
            return then(self, receiver);
        }
        let kept = self.scopes.temporary();
        let is_nil = at.intrinsic(Intrinsic::IsNil, [at.set(&kept, receiver)]);
        Ok(at.branch(is_nil, at.nil(), then(self, at.get(&kept))?))
    }

    /// Does `effect` with the value, and then gives that value.
    pub(super) fn giving(
        &mut self,
        at: &At,
        value: Node,
        position: Position,
        effect: impl FnOnce(&mut Self, Node) -> Node,
    ) -> Node {
        if position == Position::Ignored {
            return effect(self, value);
        }
        let kept = self.scopes.temporary();
        at.sequence(vec![effect(self, at.set(&kept, value)), at.get(&kept)])
    }

    pub(super) fn arguments(
        &mut self,
        list: Option<prism::ArgumentsNode<'_>>,
        block: Option<prism::Node<'_>>,
    ) -> Lowered<Arguments> {
        let mut arguments = Arguments::default();
        for node in list.iter().flat_map(|list| list.arguments().iter()) {
            if !arguments.keywords.is_empty() {
                // Before Ruby 3.4, `a[b: 1] = c` passes a Hash.
                return Err(Unsupported("keywords in an assignment's index"));
            }
            cast!(node, {
                as_keyword_hash_node(hash) => arguments.keywords = self.entries(&hash.elements())?,
                as_forwarding_arguments_node(_) => {
                    let at = self.at(&node.location());
                    arguments.positional.push(Item::Splat(self.forwarded(&at, ANONYMOUS_REST)?));
                    arguments.keywords.push(Entry::Splat(self.forwarded(&at, ANONYMOUS_KEYWORDS)?));
                    arguments.block = Some(BlockArgument::Value(self.forwarded(&at, ANONYMOUS_BLOCK)?.into()));
                },
                _ => arguments.positional.push(self.item(&node)?),
            });
        }
        if let Some(block) = block {
            arguments.block = Some(self.block_argument(&block)?);
        }
        Ok(arguments)
    }

    fn block_argument(&mut self, node: &prism::Node<'_>) -> Lowered<BlockArgument> {
        if let Some(block) = node.as_block_node() {
            return Ok(BlockArgument::Literal(self.block(&block, Position::Used)));
        }
        let value = match node.as_block_argument_node().and_then(|argument| argument.expression()) {
            Some(value) => self.value(&value),
            None => self.forwarded(&self.at(&node.location()), ANONYMOUS_BLOCK)?,
        };
        Ok(BlockArgument::Value(value.into()))
    }

    pub(super) fn yield_to_block(&mut self, at: &At, call: &prism::YieldNode<'_>) -> Lowered {
        self.object(at.0.start, "a refinement cannot `yield`");
        Ok(at.node(Kind::Yield(self.arguments(call.arguments(), None)?)))
    }

    pub(super) fn explicit_super(&mut self, at: &At, call: &prism::SuperNode<'_>) -> Lowered {
        self.object(at.0.start, "a refinement cannot call `super`");
        Ok(at.node(Kind::Super(self.arguments(call.arguments(), call.block())?)))
    }

    /// Passes what the parameters hold now, not what they were given.
    pub(super) fn bare_super(&mut self, at: &At, call: &prism::ForwardingSuperNode<'_>) -> Lowered {
        self.object(at.0.start, "a refinement cannot call `super`");
        let (depth, method) = self.scopes.method().ok_or(Unsupported("a bare `super` outside a `def`"))?;
        if !method.repeated.is_empty() {
            return Err(Unsupported("a bare `super` with a parameter whose name is used twice"));
        }
        let mut arguments = Arguments::default();
        for (slot, name) in &method.slots {
            let value = at.get(&Local { name: name.clone(), depth });
            match slot {
                Slot::Positional => arguments.positional.push(Item::One(value)),
                Slot::Rest => arguments.positional.push(Item::Splat(value)),
                Slot::Keyword => arguments.keywords.push(Entry::Pair(at.node(Kind::Symbol(name.clone())), value)),
                // Ruby adds the named keywords to a copy of the others.
                Slot::KeywordRest => arguments.keywords.insert(0, Entry::Splat(value)),
            }
        }
        arguments.block = call.block().map(|block| BlockArgument::Literal(self.block(&block, Position::Used)));
        Ok(at.node(Kind::Super(arguments)))
    }
}

/// Only a literal `self`, with no parentheses around it, reaches private methods.
pub fn style_for(receiver: Option<prism::Node<'_>>) -> CallStyle {
    match receiver {
        Some(receiver) if receiver.as_self_node().is_none() => CallStyle::Public,
        _ => CallStyle::Private,
    }
}
