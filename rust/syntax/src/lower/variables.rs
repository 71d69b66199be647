//! Reading variables and constants, and `defined?`.

use rtr_ir::code::{ConstantScope, Intrinsic, Kind, Local, Node, Variable};
use ruby_prism as prism;

use super::build::At;
use super::{Lowered, Lowerer, Unsupported};
use crate::name_of;

pub const DOUBTFUL_NAME: Unsupported = Unsupported("a name that may or may not be a captured variable");
const DEFINED_EXPRESSION: Unsupported = Unsupported("`defined?` of an expression");

impl Lowerer<'_> {
    pub(super) fn read(&mut self, at: &At, node: &prism::Node<'_>) -> Option<Lowered> {
        let get = |variable| at.node(Kind::Get(variable));
        Some(cast!(node, {
            as_local_variable_read_node(read) => self.local(at, read.name(), read.depth()).map(get),
            as_instance_variable_read_node(read) => Ok(get(Variable::Instance(name_of(read.name())))),
            as_class_variable_read_node(read) => Ok(get(Variable::Class(name_of(read.name())))),
            as_global_variable_read_node(read) => Ok(get(Variable::Global(name_of(read.name())))),
            as_back_reference_read_node(read) => Ok(get(Variable::Global(name_of(read.name())))),
            as_numbered_reference_read_node(_) => Ok(get(Variable::Global(at.0.text().into()))),
            as_constant_read_node(read) => Ok(at.node(Kind::Constant(ConstantScope::Lexical, name_of(read.name())))),
            as_constant_path_node(path) => self.constant_path(at, &path),
            as_self_node(_) => Ok(at.node(Kind::SelfValue)),
            as_defined_node(defined) => self.is_defined(at, defined.value()),
            _ => return None,
        }))
    }

    pub(super) fn local(&mut self, at: &At, name: prism::ConstantId<'_>, scopes_out: u32) -> Lowered<Variable> {
        let name = name_of(name);
        let (depth, frame) = self.scopes.resolve(scopes_out);
        if let Some(frame) = frame {
            if frame.repeated.contains(&name) {
                return Err(Unsupported("a parameter whose name is used twice"));
            }
            if self.doubtful.contains(&name) && !frame.declared.contains(&name) {
                return Err(DOUBTFUL_NAME);
            }
        }
        let local = Local { name, depth };
        self.check_exists_on_entry(at, &local)?;
        Ok(Variable::Local(local))
    }

    fn constant_path(&mut self, at: &At, path: &prism::ConstantPathNode<'_>) -> Lowered {
        let name = path.name().ok_or(Unsupported("a constant with no name"))?;
        let scope = match path.parent() {
            Some(parent) => ConstantScope::Within(self.value(&parent).into()),
            None => ConstantScope::Top,
        };
        Ok(at.node(Kind::Constant(scope, name_of(name))))
    }

    fn is_defined(&mut self, at: &At, mut operand: prism::Node<'_>) -> Lowered {
        while let Some(inner) = parenthesised(&operand) {
            operand = inner;
        }
        let answer = |text: &str| at.node(Kind::String { text: text.into(), frozen: true });
        let answer_if = |test: Node, text| at.branch(test, answer(text), at.nil());
        Ok(cast!(operand, {
            as_instance_variable_read_node(read) => {
                answer_if(at.node(Kind::HasField(name_of(read.name()))), "instance-variable")
            },
            as_class_variable_read_node(read) => {
                answer_if(at.node(Kind::HasField(name_of(read.name()))), "class variable")
            },
            as_yield_node(_) => answer_if(at.intrinsic(Intrinsic::BlockGiven, []), "yield"),
            as_local_variable_read_node(_) => answer("local-variable"),
            as_self_node(_) => answer("self"),
            as_call_node(call) => answer_if(self.has_method(at, &call).ok_or(DEFINED_EXPRESSION)?, "method"),
            as_constant_read_node(_) => answer_if(self.has_constant(at, &operand)?, "constant"),
            as_constant_path_node(_) => answer_if(self.has_constant(at, &operand)?, "constant"),
            _ => return Err(DEFINED_EXPRESSION),
        }))
    }

    fn has_constant(&mut self, at: &At, path: &prism::Node<'_>) -> Lowered {
        let written = self.at(&path.location()).0;
        let is_name = |name: &str| {
            name.starts_with(char::is_uppercase) && name.chars().all(|it| it.is_alphanumeric() || it == '_')
        };
        match written.text().trim_start_matches("::").split("::").all(is_name) {
            true => Ok(at.intrinsic(Intrinsic::DefinedConstant, [at.node(Kind::Symbol(written.text().into()))])),
            false => Err(DEFINED_EXPRESSION),
        }
    }

    /// The test of `defined?(receiver.name)`, for receivers whose evaluation cannot raise.
    fn has_method(&mut self, at: &At, call: &prism::CallNode<'_>) -> Option<Node> {
        if call.arguments().is_some() || call.block().is_some() || call.is_safe_navigation() {
            return None;
        }
        let receiver = call.receiver()?;
        let field = cast!(receiver, {
            as_instance_variable_read_node(read) => Some(at.node(Kind::HasField(name_of(read.name())))),
            as_local_variable_read_node(_) => None,
            as_self_node(_) => None,
            _ => return None,
        });
        let name = at.node(Kind::Symbol(name_of(call.name())));
        let test = at.intrinsic(Intrinsic::DefinedMethod, [self.value(&receiver), name]);
        Some(at.all(field.into_iter().chain([test]).collect()))
    }
}

fn parenthesised<'pr>(node: &prism::Node<'pr>) -> Option<prism::Node<'pr>> {
    let group = node.as_parentheses_node().filter(|group| !group.is_multiple_statements())?;
    group.body()?.as_statements_node()?.body().first()
}
