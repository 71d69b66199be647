//! Methods, blocks and lambdas, and their parameters.

use std::sync::Arc;

use rtr_ir::Name;
use rtr_ir::code::{Body, Kind, Local, Node, Parameters};
use ruby_prism as prism;

use super::build::At;
use super::scope::{FrameKind, Slot};
use super::{Lowered, Lowerer, Position, Unsupported};
use crate::name_of;

/// The names given to `*`, `**` and `&`, and to the three parts of `...`.
pub const ANONYMOUS_REST: &str = "%rest";
pub const ANONYMOUS_KEYWORDS: &str = "%keywords";
pub const ANONYMOUS_BLOCK: &str = "%block";
pub const IT: &str = "%it";

impl Lowerer<'_> {
    /// Lowers a `def`, block or lambda with nothing around it.
    pub fn outermost(mut self, node: &prism::Node<'_>) -> Arc<Body> {
        let at = self.at(&node.location());
        cast!(node, {
            as_def_node(def) => self.method(&def),
            as_block_node(block) => self.block(&block, Position::Used),
            as_lambda_node(lambda) => self.lambda(&lambda),
            _ => Arc::new(unsupported_body(&at, "code that is not a method or a block")),
        })
    }

    pub(super) fn method(&mut self, def: &prism::DefNode<'_>) -> Arc<Body> {
        let parameters = def.parameters().map(|parameters| parameters.as_node());
        self.body(&self.at(&def.location()), FrameKind::Method, parameters, def.body(), Position::Used)
    }

    pub(super) fn block(&mut self, block: &prism::BlockNode<'_>, position: Position) -> Arc<Body> {
        self.body(&self.at(&block.location()), FrameKind::Block, block.parameters(), block.body(), position)
    }

    pub(super) fn lambda(&mut self, lambda: &prism::LambdaNode<'_>) -> Arc<Body> {
        self.body(&self.at(&lambda.location()), FrameKind::Block, lambda.parameters(), lambda.body(), Position::Used)
    }

    /// Makes a body of what `fill` lowers in a new frame.
    pub(super) fn framed(
        &mut self,
        at: &At,
        kind: FrameKind,
        fill: impl FnOnce(&mut Self) -> Lowered<(Parameters, Node)>,
    ) -> Arc<Body> {
        self.scopes.enter(kind);
        let filled = fill(self);
        self.scopes.leave();
        Arc::new(match filled {
            Ok((parameters, code)) => Body { parameters, code, span: at.0.clone() },
            Err(Unsupported(what)) => unsupported_body(at, what),
        })
    }

    fn body(
        &mut self,
        at: &At,
        kind: FrameKind,
        list: Option<prism::Node<'_>>,
        code: Option<prism::Node<'_>>,
        position: Position,
    ) -> Arc<Body> {
        self.framed(at, kind, |this| {
            let mut steps = Vec::new();
            let parameters = match list {
                Some(list) => this.parameter_list(&list, &mut steps)?,
                None => Parameters::default(),
            };
            steps.push(this.optional(at, code, position));
            Ok((parameters, at.sequence(steps)))
        })
    }

    /// `prologue` gets the code that takes destructured parameters apart.
    fn parameter_list(&mut self, list: &prism::Node<'_>, prologue: &mut Vec<Node>) -> Lowered<Parameters> {
        cast!(list, {
            as_parameters_node(list) => self.parameters(&list, prologue),
            as_block_parameters_node(list) => {
                let own = list.locals().iter().filter_map(|local| local.as_block_local_variable_node());
                self.scopes.current.declared.extend(own.map(|local| name_of(local.name())));
                list.parameters().map_or(Ok(Parameters::default()), |list| self.parameters(&list, prologue))
            },
            as_numbered_parameters_node(list) => {
                let required = (1..=list.maximum()).map(|n| self.declare(format!("_{n}").into())).collect();
                Ok(Parameters { required, ..Parameters::default() })
            },
            _ => self.it_parameter(),
        })
    }

    fn it_parameter(&mut self) -> Lowered<Parameters> {
        // The text alone does not say which Ruby loaded it.
        if self.is_exact {
            return Err(Unsupported("a bare `it`, which is a parameter or a call depending on the version of Ruby"));
        }
        Ok(Parameters { required: vec![self.declare(IT.into())], ..Parameters::default() })
    }

    fn parameters(&mut self, list: &prism::ParametersNode<'_>, prologue: &mut Vec<Node>) -> Lowered<Parameters> {
        let mut parameters = Parameters::default();
        for node in &list.requireds() {
            parameters.required.push(self.required(&node, prologue)?);
        }
        // A default may forward `&` or call a bare `super`, so defaults are lowered once every name is known.
        let mut optional = Vec::new();
        for node in list.optionals().iter().filter_map(|node| node.as_optional_parameter_node()) {
            optional.push((self.slot(Slot::Positional, name_of(node.name())), node.value()));
        }
        match list.rest().map(|rest| rest.as_rest_parameter_node()) {
            Some(Some(rest)) => parameters.rest = Some(self.slot(Slot::Rest, named(rest.name(), ANONYMOUS_REST))),
            Some(None) => parameters.trailing_comma = true,
            None => {}
        }
        for node in &list.posts() {
            parameters.trailing.push(self.required(&node, prologue)?);
        }
        let mut keywords = Vec::new();
        for node in &list.keywords() {
            let (name, default) = cast!(node, {
                as_required_keyword_parameter_node(keyword) => (name_of(keyword.name()), None),
                as_optional_keyword_parameter_node(keyword) => (name_of(keyword.name()), Some(keyword.value())),
                _ => return Err(Unsupported("an unknown kind of keyword parameter")),
            });
            if self.slot(Slot::Keyword, name.clone()) != name {
                return Err(Unsupported("a keyword with the name of another parameter"));
            }
            keywords.push((name, default));
        }
        self.last_parameters(list, &mut parameters)?;

        parameters.optional = optional.into_iter().map(|(name, default)| (name, self.value(&default))).collect();
        let with_default = |(name, default): (Name, Option<_>)| (name, default.map(|default| self.value(&default)));
        parameters.keywords = keywords.into_iter().map(with_default).collect();
        Ok(parameters)
    }

    fn last_parameters(&mut self, list: &prism::ParametersNode<'_>, parameters: &mut Parameters) -> Lowered<()> {
        if let Some(node) = list.keyword_rest() {
            cast!(node, {
                as_keyword_rest_parameter_node(rest) => {
                    let name = named(rest.name(), ANONYMOUS_KEYWORDS);
                    parameters.keyword_rest = Some(self.slot(Slot::KeywordRest, name));
                },
                as_forwarding_parameter_node(_) => {
                    // Ruby 3.1 lets keywords fill an optional parameter before `...`, and later versions do not.
                    if self.is_exact && !list.optionals().is_empty() {
                        return Err(Unsupported("an optional parameter before `...`"));
                    }
                    parameters.rest = Some(self.slot(Slot::Rest, ANONYMOUS_REST.into()));
                    parameters.keyword_rest = Some(self.slot(Slot::KeywordRest, ANONYMOUS_KEYWORDS.into()));
                    parameters.block = Some(self.declare(ANONYMOUS_BLOCK.into()));
                },
                _ => parameters.refuses_keywords = true,
            });
        }
        if let Some(node) = list.block() {
            let block = node.as_block_parameter_node().ok_or(Unsupported("a `&nil` parameter"))?;
            parameters.block = Some(self.declare(named(block.name(), ANONYMOUS_BLOCK)));
        }
        Ok(())
    }

    fn required(&mut self, node: &prism::Node<'_>, prologue: &mut Vec<Node>) -> Lowered<Name> {
        if let Some(parameter) = node.as_required_parameter_node() {
            return Ok(self.slot(Slot::Positional, name_of(parameter.name())));
        }
        let at = self.at(&node.location());
        let whole = self.scopes.temporary();
        let target = self.target(node, prologue)?;
        prologue.push(self.store(&at, target, at.get(&whole)));
        Ok(self.slot(Slot::Positional, whole.name))
    }

    fn slot(&mut self, slot: Slot, name: Name) -> Name {
        let name = self.declare(name);
        self.scopes.current.slots.push((slot, name.clone()));
        name
    }

    /// Gives the name to bind, which is a fresh one for a second `_`.
    pub(super) fn declare(&mut self, name: Name) -> Name {
        let frame = &mut self.scopes.current;
        if frame.declared.contains(&name) {
            frame.repeated.push(name);
            return self.scopes.temporary().name;
        }
        frame.declared.push(name.clone());
        name
    }

    /// One of the enclosing method's anonymous parameters.
    pub(super) fn forwarded(&self, at: &At, name: &str) -> Lowered {
        let (depth, _) = self
            .scopes
            .method()
            .filter(|(_, frame)| frame.declared.iter().any(|declared| &**declared == name))
            .ok_or(Unsupported("an anonymous argument that a block captured"))?;
        Ok(at.get(&Local { name: name.into(), depth }))
    }
}

fn named(name: Option<prism::ConstantId<'_>>, otherwise: &str) -> Name {
    name.map_or_else(|| otherwise.into(), name_of)
}

/// It takes any arguments, so that a call reaches the `Unsupported` rather than a made-up ArgumentError.
fn unsupported_body(at: &At, what: &str) -> Body {
    let parameters = Parameters { rest: Some(ANONYMOUS_REST.into()), ..Parameters::default() };
    Body { parameters, code: at.node(Kind::Unsupported(what.into())), span: at.0.clone() }
}
