//! Shorthand for making IR.

use rtr_ir::code::{Arguments, Call, CallStyle, Intrinsic, Item, Kind, Local, Node, Variable};
use rtr_ir::source::Span;

/// Makes nodes that all point at one piece of source.
pub struct At(pub Span);

impl At {
    pub fn node(&self, kind: Kind) -> Node {
        Node { kind, span: self.0.clone() }
    }

    pub fn nil(&self) -> Node {
        self.node(Kind::Nil)
    }

    pub fn bool(&self, value: bool) -> Node {
        self.node(Kind::Bool(value))
    }

    pub fn count(&self, count: usize) -> Node {
        self.node(Kind::Integer(count.into()))
    }

    pub fn array(&self, items: impl IntoIterator<Item = Node>) -> Node {
        self.node(Kind::Array(items.into_iter().map(Item::One).collect()))
    }

    /// `[*value]`.
    pub fn spread(&self, value: Node) -> Node {
        self.node(Kind::Array(vec![Item::Splat(value)]))
    }

    pub fn get(&self, local: &Local) -> Node {
        self.node(Kind::Get(Variable::Local(local.clone())))
    }

    pub fn set(&self, local: &Local, value: Node) -> Node {
        self.node(Kind::Set(Variable::Local(local.clone()), value.into()))
    }

    pub fn sequence(&self, steps: Vec<Node>) -> Node {
        let mut flat = Vec::with_capacity(steps.len());
        for step in steps {
            match step.kind {
                Kind::Sequence(inner) => flat.extend(inner),
                _ => flat.push(step),
            }
        }
        if flat.len() > 1 { self.node(Kind::Sequence(flat)) } else { flat.pop().unwrap_or_else(|| self.nil()) }
    }

    pub fn branch(&self, test: Node, then: Node, otherwise: Node) -> Node {
        self.node(Kind::If { test: test.into(), then: then.into(), otherwise: otherwise.into() })
    }

    /// `if`, `elsif`, ..., `else`.
    pub fn first_of(&self, clauses: Vec<(Node, Node)>, otherwise: Node) -> Node {
        clauses.into_iter().rfold(otherwise, |otherwise, (test, then)| self.branch(test, then, otherwise))
    }

    pub fn and(&self, left: Node, right: Node) -> Node {
        self.node(Kind::And(left.into(), right.into()))
    }

    pub fn or(&self, left: Node, right: Node) -> Node {
        self.node(Kind::Or(left.into(), right.into()))
    }

    pub fn all(&self, tests: Vec<Node>) -> Node {
        balanced(tests, &|left, right| self.and(left, right)).unwrap_or_else(|| self.bool(true))
    }

    pub fn any(&self, tests: Vec<Node>) -> Node {
        balanced(tests, &|left, right| self.or(left, right)).unwrap_or_else(|| self.bool(false))
    }

    pub fn not(&self, value: Node) -> Node {
        self.intrinsic(Intrinsic::Falsy, [value])
    }

    pub fn repeat(&self, test: Node, body: Node) -> Node {
        self.node(Kind::While { test: test.into(), body: body.into(), body_first: false })
    }

    pub fn intrinsic<const N: usize>(&self, intrinsic: Intrinsic, operands: [Node; N]) -> Node {
        self.node(Kind::Intrinsic(intrinsic, operands.into()))
    }

    pub fn call(&self, receiver: Node, name: &str, arguments: Arguments, style: CallStyle) -> Node {
        self.node(Kind::Call(Box::new(Call { receiver, name: name.into(), arguments, style })))
    }

    pub fn operator(&self, left: Node, name: &str, right: Node) -> Node {
        self.call(left, name, positional(vec![Item::One(right)]), CallStyle::Public)
    }

    /// The test of a `when` or of a pattern.
    pub fn case_equal(&self, pattern: Node, value: Node) -> Node {
        self.call(pattern, "===", positional(vec![Item::One(value)]), CallStyle::Private)
    }
}

pub fn positional(positional: Vec<Item>) -> Arguments {
    Arguments { positional, ..Arguments::default() }
}

/// Joins with an associative operator, so that a long list does not make a deep tree.
fn balanced(mut nodes: Vec<Node>, join: &dyn Fn(Node, Node) -> Node) -> Option<Node> {
    if nodes.len() < 2 {
        return nodes.pop();
    }
    let right = nodes.split_off(nodes.len().div_ceil(2));
    Some(join(balanced(nodes, join)?, balanced(right, join)?))
}
