//! Prism's tree to the IR. This file routes each kind of node to the file that knows it.

/// Tries each of Prism's casts in turn. Its `Node` cannot be matched with a binding of the concrete type.
macro_rules! cast {
    ($node:expr, { $($cast:ident($binding:pat) => $arm:expr,)* _ => $otherwise:expr $(,)? }) => {
        $(if let Some($binding) = $node.$cast() { $arm } else)* { $otherwise }
    };
}

mod assignments;
mod bodies;
mod build;
mod calls;
mod claims;
mod control;
mod destructuring;
mod literals;
mod outline;
mod patterns;
mod rewrite;
mod scope;
mod variables;

use std::sync::Arc;

use rtr_ir::Name;
use rtr_ir::code::{Kind, Node};
use rtr_ir::source::{Source, Span};
use ruby_prism as prism;

use self::build::At;
use self::claims::Claim;
pub use self::claims::Olds;
use self::scope::Scopes;
use crate::stack::MAX_DEPTH;

/// Why a construct has no exact lowering, as a noun phrase.
struct Unsupported(&'static str);

type Lowered<T = Node> = Result<T, Unsupported>;

/// What becomes of an expression's value.
#[derive(Clone, Copy, PartialEq)]
enum Position {
    Used,
    Ignored,
    /// It is the value of a claim, so an `if` without `else` is an implication.
    Conclusion,
}

pub struct Lowerer<'a> {
    source: &'a Arc<Source>,
    /// Where, in the source, the text that Prism saw begins.
    base: u32,
    is_utf8: bool,
    /// String literals are frozen where no magic comment says.
    freezes: bool,
    /// False when only types matter. See `Lowerer::file`.
    is_exact: bool,
    doubtful: &'a [Name],
    scopes: Scopes,
    depth: usize,
    /// Set inside a refinement, or the block of `RTR.invariant`, `RTR.assert` or `RTR.assume`.
    claim: Option<Claim>,
}

impl<'a> Lowerer<'a> {
    pub fn new(source: &'a Arc<Source>, base: u32) -> Lowerer<'a> {
        let scopes = Scopes::default();
        Lowerer {
            source,
            base,
            is_utf8: true,
            freezes: false,
            is_exact: true,
            doubtful: &[],
            scopes,
            depth: 0,
            claim: None,
        }
    }

    pub fn in_utf8(self, is_utf8: bool) -> Lowerer<'a> {
        Lowerer { is_utf8, ..self }
    }

    pub fn freezing(self, freezes: bool) -> Lowerer<'a> {
        Lowerer { freezes, ..self }
    }

    /// A Proc's binding lists variables that were declared after it, which it cannot see, along with those of an
    /// enclosing `eval`, which it can. If the text declares such a name out of the block's sight, it could be either.
    pub fn doubting(self, doubtful: &'a [Name]) -> Lowerer<'a> {
        Lowerer { doubtful, ..self }
    }

    fn at(&self, location: &prism::Location<'_>) -> At {
        At(Span { source: self.source.clone(), start: self.base + location.start(), end: self.base + location.end() })
    }

    fn value(&mut self, node: &prism::Node<'_>) -> Node {
        self.lower(node, Position::Used)
    }

    fn lower(&mut self, node: &prism::Node<'_>, position: Position) -> Node {
        let at = self.at(&node.location());
        self.deeper(1, |this| this.expression(&at, node, position))
            .unwrap_or_else(|Unsupported(what)| at.node(Kind::Unsupported(what.into())))
    }

    /// Everything that recurses, or builds nested IR in a loop, goes through here.
    fn deeper<T>(&mut self, levels: usize, work: impl FnOnce(&mut Self) -> Lowered<T>) -> Lowered<T> {
        if self.depth + levels > MAX_DEPTH {
            self.object(0, "the refinement is nested too deeply");
            return Err(Unsupported("code that is nested too deeply"));
        }
        self.depth += levels;
        let lowered = work(self);
        self.depth -= levels;
        lowered
    }

    fn optional(&mut self, at: &At, node: Option<prism::Node<'_>>, position: Position) -> Node {
        node.map_or_else(|| at.nil(), |node| self.lower(&node, position))
    }

    fn statements(&mut self, at: &At, node: Option<prism::StatementsNode<'_>>, position: Position) -> Node {
        let Some(node) = node else { return at.nil() };
        let body = node.body();
        let position_of = |index: usize| if index + 1 == body.len() { position } else { Position::Ignored };
        let steps = body.iter().enumerate().map(|(index, step)| self.lower(&step, position_of(index))).collect();
        self.at(&node.location()).sequence(steps)
    }

    fn expression(&mut self, at: &At, node: &prism::Node<'_>, position: Position) -> Lowered {
        if !self.is_exact
            && let Some(lowered) = self.outline(at, node)
        {
            return lowered;
        }
        cast!(node, {
            as_call_node(call) => self.call(at, &call, position),
            as_statements_node(steps) => Ok(self.statements(at, Some(steps), position)),
            as_parentheses_node(group) => Ok(self.optional(at, group.body(), position)),
            as_implicit_node(implicit) => Ok(self.value(&implicit.value())),
            as_super_node(call) => self.explicit_super(at, &call),
            as_forwarding_super_node(call) => self.bare_super(at, &call),
            as_yield_node(call) => self.yield_to_block(at, &call),
            as_lambda_node(lambda) => Ok(at.node(Kind::Lambda(self.lambda(&lambda)))),
            as_multi_write_node(write) => self.multiple_assignment(at, &write, position),
            as_case_match_node(case) => self.case_in(at, &case, position),
            as_match_predicate_node(test) => self.pattern_test(at, &test),
            as_match_required_node(demand) => self.pattern_demand(at, &demand),
            _ => self
                .read(at, node)
                .or_else(|| self.literal(at, node))
                .or_else(|| self.control(at, node, position))
                .or_else(|| self.assignment(at, node, position))
                .unwrap_or_else(|| Err(Unsupported(describe(node)))),
        })
    }
}

fn describe(node: &prism::Node<'_>) -> &'static str {
    use prism::Node::*;
    match node {
        DefNode { .. } => "a method definition",
        ClassNode { .. } | SingletonClassNode { .. } => "a class definition",
        ModuleNode { .. } => "a module definition",
        AliasMethodNode { .. } | AliasGlobalVariableNode { .. } => "an `alias`",
        UndefNode { .. } => "an `undef`",
        XStringNode { .. } | InterpolatedXStringNode { .. } => "a backtick command",
        MatchLastLineNode { .. } | InterpolatedMatchLastLineNode { .. } => "a regexp literal as a condition",
        FlipFlopNode { .. } => "a flip-flop",
        ImaginaryNode { .. } => "an imaginary number",
        RedoNode { .. } => "a `redo`",
        PreExecutionNode { .. } | PostExecutionNode { .. } => "a `BEGIN` or `END` block",
        SourceFileNode { .. } => "`__FILE__`",
        SourceEncodingNode { .. } => "`__ENCODING__`",
        ConstantWriteNode { .. }
        | ConstantAndWriteNode { .. }
        | ConstantOrWriteNode { .. }
        | ConstantOperatorWriteNode { .. }
        | ConstantTargetNode { .. }
        | ConstantPathWriteNode { .. }
        | ConstantPathAndWriteNode { .. }
        | ConstantPathOrWriteNode { .. }
        | ConstantPathOperatorWriteNode { .. }
        | ConstantPathTargetNode { .. }
        | ShareableConstantNode { .. } => "an assignment to a constant",
        _ => "syntax that the verifier does not know",
    }
}
