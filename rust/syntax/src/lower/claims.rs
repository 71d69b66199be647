//! Refinements and the blocks of `RTR.invariant`, `RTR.assert` and `RTR.assume`.
//!
//! These claims add three things to Ruby: chains of comparisons, implications and `old`. Each is lowered for proofs
//! and spelt out as plain Ruby for guards in the same function, so that the two cannot drift apart.

use std::ops::Range;

use rtr_ir::Name;
use rtr_ir::code::{Arguments, BlockArgument, CallStyle, Kind, Local, Node, Parameters, Variable};
use rtr_ir::signature::Refinement;
use ruby_prism as prism;

use super::build::At;
use super::rewrite::{Piece, Rewrites};
use super::scope::FrameKind;
use super::{Lowered, Lowerer, Position, Unsupported};
use crate::{SyntaxError, name_of};

/// Whether a refinement may use `old`, and if so the binders that it may use there.
pub type Olds = Option<Vec<Name>>;

#[derive(Default)]
pub struct Claim {
    /// How many bodies were open around it.
    height: u32,
    /// `None` in a block.
    binders: Option<Vec<Name>>,
    on_entry: Olds,
    /// Inside an `old`: how many bodies were open at its start.
    old_height: Option<u32>,
    olds: Vec<Range<u32>>,
    rewrites: Rewrites,
    objection: Option<SyntaxError>,
}

impl Lowerer<'_> {
    pub fn refinement(
        mut self,
        code: &prism::StatementsNode<'_>,
        binders: &[Name],
        on_entry: Olds,
    ) -> Result<Refinement, SyntaxError> {
        let at = self.at(&code.location());
        self.claim = Some(Claim { binders: Some(binders.to_vec()), on_entry, ..Claim::default() });
        let body = self.framed(&at, FrameKind::Refinement, |this| {
            Ok((Parameters::default(), this.lower(&code.as_node(), Position::Conclusion)))
        });
        let claim = self.claim.take().unwrap_or_default();
        let render = |range| claim.rewrites.render(&self.source.text, range);
        let olds = claim.olds.iter().cloned().map(render).collect();
        let ruby = render(at.0.start..at.0.end);
        claim.objection.map_or(Ok(Refinement { ruby, olds, body }), Err)
    }

    /// Lowers the calls that mean something else in a claim, or that begin one.
    pub(super) fn claim_syntax(&mut self, at: &At, call: &prism::CallNode<'_>) -> Option<Lowered> {
        if self.claim.is_none() {
            return claim_block(call).map(|block| self.marker(at, call, &block));
        }
        if let Some(operand) = old_operand(call) {
            return Some(self.old(at, &operand));
        }
        let (operands, operators) = chain(call)?;
        Some(self.deeper(operands.len(), |this| Ok(this.comparisons(at, &operands, &operators))))
    }

    fn marker(&mut self, at: &At, call: &prism::CallNode<'_>, block: &prism::BlockNode<'_>) -> Lowered {
        let receiver = self.receiver(at, call.receiver());
        self.claim = Some(Claim { height: self.scopes.height(), ..Claim::default() });
        let block = Some(BlockArgument::Literal(self.block(block, Position::Conclusion)));
        self.claim = None;
        Ok(at.call(receiver, &name_of(call.name()), Arguments { block, ..Arguments::default() }, CallStyle::Public))
    }

    /// `a < b < c` is `a < b && b < c`, with `b` evaluated once.
    fn comparisons(&mut self, at: &At, operands: &[prism::Node<'_>], operators: &[Name]) -> Node {
        let mut pieces = vec!["(".into(), (&self.at(&operands[0].location()).0).into()];
        let mut tests = Vec::new();
        let mut left = self.value(&operands[0]);
        for (index, (operator, operand)) in operators.iter().zip(&operands[1..]).enumerate() {
            let text = self.at(&operand.location());
            let right = self.value(operand);
            pieces.push(Piece::Text(format!(" {operator} ")));
            let (right, again) = if index + 1 == operators.len() {
                pieces.extend([(&text.0).into(), ")".into()]);
                (right, at.nil())
            } else if operand.as_local_variable_read_node().is_some() {
                pieces.extend([(&text.0).into(), " && ".into(), (&text.0).into()]);
                (right, self.value(operand))
            } else {
                let kept = self.scopes.temporary();
                let name = kept.name.replace('%', "__link");
                pieces.extend([
                    Piece::Text(format!("({name} = ")),
                    (&text.0).into(),
                    Piece::Text(format!(") && {name}")),
                ]);
                (text.set(&kept, right), text.get(&kept))
            };
            tests.push(at.operator(std::mem::replace(&mut left, again), operator, right));
        }
        self.rewrite(at, pieces);
        at.all(tests)
    }

    /// The missing `else` of an implication. `keyword` is its `if` or `unless`.
    pub(super) fn implication(
        &mut self,
        at: &At,
        keyword: Option<prism::Location<'_>>,
        end: Option<prism::Location<'_>>,
    ) -> Node {
        if let Some(end) = end {
            self.rewrite(&self.at(&end), vec!["; else true end".into()]);
        } else if let Some(keyword) = keyword {
            let cut = self.at(&keyword).0.start;
            let (then, test) = (Piece::Original(at.0.start..cut), Piece::Original(cut..at.0.end));
            self.rewrite(at, vec!["(".into(), test, " then ".into(), then, "else true end)".into()]);
        }
        at.bool(true)
    }

    fn old(&mut self, at: &At, operand: &prism::Node<'_>) -> Lowered {
        let text = self.at(&operand.location());
        let height = self.scopes.height();
        let Some(claim) = self.claim.as_mut().filter(|claim| claim.old_height.is_none()) else {
            self.rewrite(at, vec!["(".into(), (&text.0).into(), ")".into()]);
            return Ok(self.value(operand));
        };
        claim.rewrites.replace(&at.0, vec![Piece::Text(format!("__old[{}]", claim.olds.len()))]);
        claim.olds.push(text.0.start..text.0.end);
        claim.old_height = Some(height);
        if claim.on_entry.is_none() {
            self.object(at.0.start, "only a result's refinement may use `old`");
        }
        let value = self.value(operand);
        if let Some(claim) = &mut self.claim {
            claim.old_height = None;
        }
        Ok(at.node(Kind::Old(value.into())))
    }

    /// Inside `old`, refuses a variable that has no value yet when the method is entered.
    pub(super) fn check_exists_on_entry(&mut self, at: &At, local: &Local) -> Lowered<()> {
        let Some(Claim { height, old_height: Some(old_height), on_entry, .. }) = &self.claim else { return Ok(()) };
        let owner = self.scopes.height().saturating_sub(local.depth);
        let is_parameter = owner == height + 1 && on_entry.as_ref().is_some_and(|names| names.contains(&local.name));
        if owner <= *height || owner > *old_height || is_parameter {
            return Ok(());
        }
        self.object(at.0.start, &format!("`old` is evaluated on entry, when `{}` has no value yet", local.name));
        Err(Unsupported("an `old` of a variable that has no value on entry"))
    }

    /// Catches `=` written for `==`.
    pub(super) fn check_assignable(&mut self, at: &At, variable: &Variable) {
        let Some(Claim { binders: Some(binders), .. }) = &self.claim else { return };
        let name = match variable {
            Variable::Local(local) if local.depth + 1 < self.scopes.height() || !binders.contains(&local.name) => {
                return;
            }
            Variable::Local(Local { name, .. }) => name,
            Variable::Instance(name) | Variable::Class(name) | Variable::Global(name) => name,
        };
        self.object(at.0.start, &format!("a refinement cannot assign `{name}`; to compare, write `==`"));
    }

    /// Makes a refinement malformed. Other code is not affected.
    pub(super) fn object(&mut self, offset: u32, message: &str) {
        if let Some(claim) = &mut self.claim {
            claim.objection.get_or_insert_with(|| SyntaxError::new(message, offset.max(self.base) as usize));
        }
    }

    fn rewrite(&mut self, at: &At, pieces: Vec<Piece>) {
        if let Some(claim) = &mut self.claim {
            claim.rewrites.replace(&at.0, pieces);
        }
    }
}

fn claim_block<'pr>(call: &prism::CallNode<'pr>) -> Option<prism::BlockNode<'pr>> {
    let is_marker = matches!(call.name().as_slice(), b"invariant" | b"assert" | b"assume")
        && matches!(call.receiver()?.location().as_slice(), b"RTR" | b"::RTR")
        && call.arguments().is_none();
    call.block()?.as_block_node().filter(|_| is_marker)
}

fn old_operand<'pr>(call: &prism::CallNode<'pr>) -> Option<prism::Node<'pr>> {
    only_argument(call).filter(|_| call.name().as_slice() == b"old" && call.receiver().is_none())
}

fn only_argument<'pr>(call: &prism::CallNode<'pr>) -> Option<prism::Node<'pr>> {
    let list = call.arguments().filter(|list| !list.is_contains_splat() && !list.is_contains_keywords())?.arguments();
    list.first().filter(|_| list.len() == 1 && call.block().is_none())
}

/// The operands and operators of two or more comparisons in a row.
fn chain<'pr>(call: &prism::CallNode<'pr>) -> Option<(Vec<prism::Node<'pr>>, Vec<Name>)> {
    let (mut operands, mut operators) = (Vec::new(), Vec::new());
    let mut left = call.as_node();
    while let Some(link) = left.as_call_node()
        && matches!(link.name().as_slice(), b"<" | b"<=" | b">" | b">=")
        && link.call_operator_loc().is_none()
    {
        operands.push(only_argument(&link)?);
        operators.push(name_of(link.name()));
        left = link.receiver()?;
    }
    operands.push(left);
    operands.reverse();
    operators.reverse();
    (operators.len() > 1).then_some((operands, operators))
}
