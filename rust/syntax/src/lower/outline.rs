//! Whole files, for an analysis that follows types and not values. It sees through much that a proof must refuse.

use std::sync::Arc;

use rtr_ir::code::{Body, ConstantScope, Kind, Local, Node, Parameters, Variable};
use rtr_ir::outline::{Constant, Outline};
use ruby_prism as prism;

use super::bodies::IT;
use super::build::At;
use super::scope::FrameKind;
use super::{Lowered, Lowerer, Position, Unsupported};
use crate::name_of;

impl Lowerer<'_> {
    pub fn file(mut self, program: &prism::Node<'_>) -> Arc<Body> {
        self.is_exact = false;
        let statements = program.as_program_node().map(|program| program.statements().as_node());
        self.scope(&self.at(&program.location()), statements)
    }

    fn scope(&mut self, at: &At, code: Option<prism::Node<'_>>) -> Arc<Body> {
        self.framed(at, FrameKind::Block, |this| Ok((Parameters::default(), this.optional(at, code, Position::Used))))
    }

    /// Gives `None` for whatever is left to the exact lowering.
    pub(super) fn outline(&mut self, at: &At, node: &prism::Node<'_>) -> Option<Lowered> {
        let instance_of = |class, operands| Ok(Outline::InstanceOf { class, operands });
        let outline = cast!(node, {
            as_def_node(def) => Ok(Outline::Method {
                receiver: def.receiver().map(|receiver| self.value(&receiver)),
                name: name_of(def.name()),
                body: self.method(&def),
            }),
            as_class_node(class) => self.constant(&class.constant_path()).map(|constant| Outline::Class {
                constant,
                superclass: class.superclass().map(|superclass| self.value(&superclass)),
                body: self.scope(at, class.body()),
            }),
            as_module_node(module) => self
                .constant(&module.constant_path())
                .map(|constant| Outline::Module { constant, body: self.scope(at, module.body()) }),
            as_singleton_class_node(class) => {
                let object = self.value(&class.expression());
                Ok(Outline::SingletonClass { object, body: self.scope(at, class.body()) })
            },
            as_alias_method_node(alias) => {
                Ok(Outline::Alias { new: self.value(&alias.new_name()), old: self.value(&alias.old_name()) })
            },
            as_undef_node(undef) => Ok(Outline::Undefine(undef.names().iter().map(|name| self.value(&name)).collect())),
            as_constant_write_node(write) => Ok(self.set_lexical(write.name(), &write.value())),
            as_constant_or_write_node(write) => Ok(self.set_lexical(write.name(), &write.value())),
            as_constant_path_write_node(write) => self.set_path(&write.target(), &write.value()),
            as_constant_path_or_write_node(write) => self.set_path(&write.target(), &write.value()),
            as_shareable_constant_node(shareable) => return Some(Ok(self.value(&shareable.write()))),
            as_class_variable_or_write_node(write) => {
                let variable = Variable::Class(name_of(write.name()));
                let store = at.node(Kind::Set(variable.clone(), self.value(&write.value()).into()));
                return Some(Ok(at.or(at.node(Kind::Get(variable)), store)));
            },
            as_defined_node(defined) => Ok(Outline::Defined(self.value(&defined.value()))),
            as_string_node(string) => {
                let text = String::from_utf8_lossy(string.unescaped()).into();
                return Some(Ok(at.node(Kind::String { text, frozen: string.is_frozen() })));
            },
            as_source_file_node(_) => {
                return Some(Ok(at.node(Kind::String { text: self.source.file.as_str().into(), frozen: false })));
            },
            as_it_local_variable_read_node(_) => return Some(Ok(at.get(&Local { name: IT.into(), depth: 0 }))),
            as_x_string_node(_) => instance_of("String", Vec::new()),
            as_interpolated_x_string_node(command) => instance_of("String", self.embedded(&command.parts())),
            as_regular_expression_node(_) => instance_of("Regexp", Vec::new()),
            as_interpolated_regular_expression_node(regexp) => instance_of("Regexp", self.embedded(&regexp.parts())),
            as_imaginary_node(_) => instance_of("Complex", Vec::new()),
            as_source_encoding_node(_) => instance_of("Encoding", Vec::new()),
            _ => return None,
        });
        Some(outline.map(|outline| at.node(Kind::Outline(outline.into()))))
    }

    fn embedded(&mut self, parts: &prism::NodeList<'_>) -> Vec<Node> {
        let code = parts.iter().filter_map(|part| part.as_embedded_statements_node()?.statements());
        code.map(|statements| self.value(&statements.as_node())).collect()
    }

    fn set_lexical(&mut self, name: prism::ConstantId<'_>, value: &prism::Node<'_>) -> Outline {
        let constant = Constant { scope: ConstantScope::Lexical, name: name_of(name) };
        Outline::SetConstant { constant, value: self.value(value) }
    }

    fn set_path(&mut self, path: &prism::ConstantPathNode<'_>, value: &prism::Node<'_>) -> Lowered<Outline> {
        Ok(Outline::SetConstant { constant: self.constant(&path.as_node())?, value: self.value(value) })
    }

    pub(super) fn constant(&mut self, path: &prism::Node<'_>) -> Lowered<Constant> {
        if let Some(target) = path.as_constant_target_node() {
            return Ok(Constant { scope: ConstantScope::Lexical, name: name_of(target.name()) });
        }
        match self.value(path).kind {
            Kind::Constant(scope, name) => Ok(Constant { scope, name }),
            _ => Err(Unsupported("a constant with no name")),
        }
    }
}
