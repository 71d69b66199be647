//! Multiple assignment, and the other places that take a target: parameters, `for` and `rescue`.
//!
//! Since Ruby 3.1 the receivers and indexes on the left are evaluated first, then the right, and then the stores.

use rtr_ir::Name;
use rtr_ir::code::{Arguments, BlockArgument, CallStyle, Intrinsic, Kind, Local, Node, Parameters, Variable};
use rtr_ir::outline::{Constant, Outline};
use ruby_prism as prism;

use super::assignments::Accessor;
use super::build::At;
use super::calls::style_for;
use super::scope::FrameKind;
use super::{Lowered, Lowerer, Position, Unsupported, describe};
use crate::name_of;

pub enum Target {
    Variable(Variable),
    Writer(Accessor, Name),
    Many(Targets),
    Constant(Constant),
}

pub struct Targets {
    before: Vec<Target>,
    /// `None` for a bare `*` too.
    rest: Option<Box<Target>>,
    after: Vec<Target>,
}

impl Targets {
    fn is_fixed(&self) -> bool {
        self.rest.is_none() && self.after.is_empty()
    }
}

impl Lowerer<'_> {
    pub(super) fn multiple_assignment(
        &mut self,
        at: &At,
        write: &prism::MultiWriteNode<'_>,
        position: Position,
    ) -> Lowered {
        let mut steps = Vec::new();
        let targets = self.targets(&write.lefts(), write.rest(), &write.rights(), &mut steps)?;
        let listed = write.value().as_array_node().filter(|array| !array.is_contains_splat() && targets.is_fixed());
        if let Some(array) = listed {
            // `a, b = b, a` needs no Array.
            let mut values = Vec::new();
            for element in &array.elements() {
                let value = self.value(&element);
                values.push(self.keep(at, value, &mut steps));
            }
            for (index, target) in targets.before.into_iter().enumerate() {
                steps.push(self.store(at, target, values.get(index).map_or_else(|| at.nil(), |value| at.get(value))));
            }
            if position != Position::Ignored {
                steps.push(at.array(values.iter().map(|value| at.get(value))));
            }
        } else {
            let value = self.value(&write.value());
            steps.push(self.giving(at, value, position, |this, value| this.store(at, Target::Many(targets), value)));
        }
        Ok(at.sequence(steps))
    }

    /// Adds to `steps` the code that evaluates the target's receivers and indexes.
    pub(super) fn target(&mut self, node: &prism::Node<'_>, steps: &mut Vec<Node>) -> Lowered<Target> {
        let at = self.at(&node.location());
        let variable = cast!(node, {
            as_local_variable_target_node(target) => self.local(&at, target.name(), target.depth())?,
            as_instance_variable_target_node(target) => Variable::Instance(name_of(target.name())),
            as_class_variable_target_node(target) => Variable::Class(name_of(target.name())),
            as_global_variable_target_node(target) => Variable::Global(name_of(target.name())),
            as_required_parameter_node(target) => {
                Variable::Local(Local { name: self.declare(name_of(target.name())), depth: 0 })
            },
            as_call_target_node(target) => {
                if target.is_safe_navigation() {
                    return Err(Unsupported("`&.` in the target of an assignment"));
                }
                let receiver = self.value(&target.receiver());
                let accessor = self.accessor(&at, receiver, style_for(Some(target.receiver())), None, steps)?;
                return Ok(Target::Writer(accessor, name_of(target.name())));
            },
            as_index_target_node(target) => {
                let accessor = self.index(&at, Some(target.receiver()), target.arguments(), target.block(), steps)?;
                return Ok(Target::Writer(accessor, "[]=".into()));
            },
            as_multi_target_node(target) => {
                return self.targets(&target.lefts(), target.rest(), &target.rights(), steps).map(Target::Many);
            },
            _ => {
                let constant = if self.is_exact { None } else { self.constant(node).ok() };
                return constant.map(Target::Constant).ok_or(Unsupported(describe(node)));
            },
        });
        self.check_assignable(&at, &variable);
        Ok(Target::Variable(variable))
    }

    fn targets(
        &mut self,
        before: &prism::NodeList<'_>,
        rest: Option<prism::Node<'_>>,
        after: &prism::NodeList<'_>,
        steps: &mut Vec<Node>,
    ) -> Lowered<Targets> {
        self.deeper(1, |this| {
            let rest = rest.and_then(|rest| rest.as_splat_node()?.expression());
            Ok(Targets {
                before: before.iter().map(|node| this.target(&node, steps)).collect::<Lowered<_>>()?,
                rest: rest.map(|node| this.target(&node, steps)).transpose()?.map(Box::new),
                after: after.iter().map(|node| this.target(&node, steps)).collect::<Lowered<_>>()?,
            })
        })
    }

    /// The code's own value means nothing.
    pub(super) fn store(&mut self, at: &At, target: Target, value: Node) -> Node {
        match target {
            Target::Variable(variable) => at.node(Kind::Set(variable, value.into())),
            Target::Writer(accessor, name) => accessor.call(at, &name, Some(value)),
            Target::Constant(constant) => at.node(Kind::Outline(Outline::SetConstant { constant, value }.into())),
            Target::Many(targets) => self.distribute(at, targets, at.intrinsic(Intrinsic::Destructure, [value])),
        }
    }

    fn distribute(&mut self, at: &At, Targets { before, rest, after }: Targets, array: Node) -> Node {
        let mut steps = Vec::new();
        let array = self.keep(at, array, &mut steps);
        let (leading, trailing) = (before.len(), after.len());
        let item = |index| at.intrinsic(Intrinsic::ItemAt, [at.get(&array), at.count(index)]);
        let middle = || at.intrinsic(Intrinsic::Middle, [at.get(&array), at.count(leading), at.count(trailing)]);
        let last = |index| {
            at.intrinsic(
                Intrinsic::TrailingItem,
                [at.get(&array), at.count(leading), at.count(trailing), at.count(index)],
            )
        };
        let mut shares: Vec<_> = before.into_iter().zip((0..).map(item)).collect();
        shares.extend(rest.map(|rest| (*rest, middle())));
        shares.extend(after.into_iter().zip((0..).map(last)));

        // A writer or a `to_ary` could change the array, so Ruby reads all of it first.
        if shares.iter().any(|(target, _)| !matches!(target, Target::Variable(_))) {
            let kept = |(target, share)| (target, at.get(&self.keep(at, share, &mut steps)));
            shares = shares.into_iter().map(kept).collect();
        }
        steps.extend(shares.into_iter().map(|(target, share)| self.store(at, target, share)));
        at.sequence(steps)
    }

    /// `for` calls `each` with a block that has no variables of its own.
    pub(super) fn for_loop(&mut self, at: &At, node: &prism::ForNode<'_>) -> Lowered {
        let collection = self.value(&node.collection());
        let block = self.framed(at, FrameKind::ForLoop, |this| {
            let mut steps = Vec::new();
            let target = this.target(&node.index(), &mut steps)?;
            let parameters = this.for_parameters(at, target, &mut steps)?;
            steps.push(this.statements(at, node.statements(), Position::Used));
            Ok((parameters, at.sequence(steps)))
        });
        let arguments = Arguments { block: Some(BlockArgument::Literal(block)), ..Arguments::default() };
        Ok(at.call(collection, "each", arguments, CallStyle::Public))
    }

    fn for_parameters(&mut self, at: &At, target: Target, steps: &mut Vec<Node>) -> Lowered<Parameters> {
        if !steps.is_empty() {
            return Err(Unsupported("a `for` loop that assigns an attribute"));
        }
        let mut parameters = Parameters::default();
        let leading = match target {
            Target::Variable(Variable::Local(_)) => vec![target],
            Target::Many(targets) if targets.is_fixed() && !targets.before.is_empty() => {
                parameters.trailing_comma = true;
                targets.before
            }
            Target::Many(targets) => {
                let all = self.scopes.temporary();
                let is_one = at.operator(at.intrinsic(Intrinsic::Length, [at.get(&all)]), "==", at.count(1));
                let value =
                    at.branch(is_one, at.intrinsic(Intrinsic::ItemAt, [at.get(&all), at.count(0)]), at.get(&all));
                steps.push(self.store(at, Target::Many(targets), value));
                parameters.rest = Some(all.name);
                Vec::new()
            }
            Target::Constant(_) | Target::Variable(_) | Target::Writer(..) => {
                return Err(Unsupported("a `for` loop with no local variable"));
            }
        };
        for target in leading {
            let parameter = self.scopes.temporary();
            steps.push(self.store(at, target, at.get(&parameter)));
            parameters.required.push(parameter.name);
        }
        Ok(parameters)
    }
}
