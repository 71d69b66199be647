//! Names the methods of a file that is read but never run, such as the prelude.

use std::sync::Arc;

use rtr_ir::Name;
use rtr_ir::code::Body;
use ruby_prism::{self as prism, Visit};

use crate::name_of;

type Lower<'a> = &'a dyn Fn(&prism::Node<'_>) -> Arc<Body>;

/// An alias is listed if what it names is defined above it.
pub fn collect(program: &prism::Node<'_>, lower: Lower<'_>) -> Vec<(Name, Arc<Body>)> {
    let mut collector = Collector { lower, path: Vec::new(), in_singleton: false, found: Vec::new() };
    collector.visit(program);
    collector.found
}

struct Collector<'a> {
    lower: Lower<'a>,
    path: Vec<String>,
    in_singleton: bool,
    found: Vec<(Name, Arc<Body>)>,
}

impl Collector<'_> {
    fn key(&self, is_singleton: bool, name: &str) -> Name {
        let owner = if self.path.is_empty() { "Object".to_owned() } else { self.path.join("::") };
        format!("{owner}{}{name}", if is_singleton { '.' } else { '#' }).into()
    }

    fn within(&mut self, path: &prism::Node<'_>, body: Option<prism::Node<'_>>) {
        self.path.push(String::from_utf8_lossy(path.location().as_slice()).into_owned());
        body.inspect(|body| self.visit(body));
        self.path.pop();
    }

    fn symbol_key(&self, node: &prism::Node<'_>) -> Option<Name> {
        Some(self.key(self.in_singleton, &String::from_utf8_lossy(node.as_symbol_node()?.unescaped())))
    }
}

impl<'pr> Visit<'pr> for Collector<'_> {
    fn visit_class_node(&mut self, node: &prism::ClassNode<'pr>) {
        self.within(&node.constant_path(), node.body());
    }

    fn visit_module_node(&mut self, node: &prism::ModuleNode<'pr>) {
        self.within(&node.constant_path(), node.body());
    }

    fn visit_singleton_class_node(&mut self, node: &prism::SingletonClassNode<'pr>) {
        let outer = std::mem::replace(&mut self.in_singleton, true);
        node.body().inspect(|body| self.visit(body));
        self.in_singleton = outer;
    }

    fn visit_def_node(&mut self, node: &prism::DefNode<'pr>) {
        let key = self.key(self.in_singleton || node.receiver().is_some(), &name_of(node.name()));
        self.found.push((key, (self.lower)(&node.as_node())));
    }

    fn visit_alias_method_node(&mut self, node: &prism::AliasMethodNode<'pr>) {
        if let (Some(new), Some(old)) = (self.symbol_key(&node.new_name()), self.symbol_key(&node.old_name()))
            && let Some((_, body)) = self.found.iter().rfind(|(key, _)| *key == old)
        {
            self.found.push((new, body.clone()));
        }
    }
}
