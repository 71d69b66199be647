//! Expressions whose values are not used.

use rtr_ir::code::{Item, Kind, Node, Variable};
use rtr_ir::reason::Reason;

use crate::machine::{Flow, Machine};
use crate::value::Value;

impl Machine<'_, '_> {
    pub(super) fn eval_sequence(&mut self, nodes: &[Node]) -> Flow {
        let Some((last, others)) = nodes.split_last() else { return Ok(Value::nil()) };
        for node in others {
            self.require_compiled(node)?;
            self.eval(node)?;
        }
        self.eval(last)
    }

    /// For a node whose value is not used.
    pub(super) fn require_compiled(&mut self, node: &Node) -> Flow<()> {
        if self.frame.home.prelude || !self.policy.is_strict() || !may_be_dropped(node) {
            return Ok(());
        }
        Err(self.locate(node).stuck(Reason::Unsupported("has an unused expression, which Ruby may leave out")))
    }
}

/// Whether it ends in something that can raise or make a call, and that Ruby's compiler may omit if it is unused.
fn may_be_dropped(node: &Node) -> bool {
    match &node.kind {
        Kind::Range { .. } | Kind::Get(Variable::Class(_)) => true,
        Kind::Hash(entries) => !entries.is_empty(),
        Kind::Array(items) => items.iter().any(|item| !matches!(item, Item::One(node) if !may_be_dropped(node))),
        Kind::Sequence(nodes) => nodes.last().is_some_and(may_be_dropped),
        Kind::If { then, otherwise, .. } => may_be_dropped(then) || may_be_dropped(otherwise),
        Kind::And(_, right) | Kind::Or(_, right) => may_be_dropped(right),
        Kind::Ensure { body, .. } => may_be_dropped(body),
        Kind::Rescue { body, handlers, otherwise } => {
            may_be_dropped(otherwise.as_deref().unwrap_or(body)) || handlers.iter().any(|it| may_be_dropped(&it.body))
        }
        _ => false,
    }
}
