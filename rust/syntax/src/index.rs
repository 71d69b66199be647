//! Finds a `def`, block or lambda by the place that Ruby reports for it.

use std::collections::BTreeMap;

use rtr_ir::Name;
use ruby_prism::{self as prism, Visit};

use crate::name_of;

pub struct Index<'pr> {
    by_start: BTreeMap<u32, Entry<'pr>>,
    /// How many enclosing scopes hide the variables around them.
    walls: usize,
}

pub struct Entry<'pr> {
    pub node: prism::Node<'pr>,
    /// No `def`, `class` or `module` lies between it and the top of the text.
    pub sees_outer_locals: bool,
}

impl Entry<'_> {
    fn is_at(&self, start: u32, end: u32) -> bool {
        let location = self.node.location();
        // Depending on its version, Ruby starts a lambda at the arrow, after it, at the parameters or at the brace.
        let last_start = self.node.as_lambda_node().map_or(location.start(), |lambda| lambda.opening_loc().start());
        start <= last_start && end == location.end()
    }
}

impl<'pr> Index<'pr> {
    pub fn new(program: &prism::Node<'pr>) -> Index<'pr> {
        let mut index = Index { by_start: BTreeMap::new(), walls: 0 };
        index.visit(program);
        index
    }

    pub fn entries(&self) -> impl Iterator<Item = &Entry<'pr>> {
        self.by_start.values()
    }

    pub fn find(&self, start: u32, end: u32) -> Option<&Entry<'pr>> {
        self.by_start.range(..=start).rev().map(|(_, entry)| entry).find(|entry| entry.is_at(start, end))
    }

    fn add(&mut self, node: prism::Node<'pr>) {
        self.by_start.insert(node.location().start(), Entry { node, sees_outer_locals: self.walls == 0 });
    }

    fn behind_wall(&mut self, walk: impl FnOnce(&mut Self)) {
        self.walls += 1;
        walk(self);
        self.walls -= 1;
    }
}

impl<'pr> Visit<'pr> for Index<'pr> {
    fn visit_def_node(&mut self, node: &prism::DefNode<'pr>) {
        self.behind_wall(|index| {
            index.add(node.as_node());
            prism::visit_def_node(index, node);
        });
    }

    fn visit_block_node(&mut self, node: &prism::BlockNode<'pr>) {
        self.add(node.as_node());
        prism::visit_block_node(self, node);
    }

    fn visit_lambda_node(&mut self, node: &prism::LambdaNode<'pr>) {
        self.add(node.as_node());
        prism::visit_lambda_node(self, node);
    }

    fn visit_class_node(&mut self, node: &prism::ClassNode<'pr>) {
        node.superclass().inspect(|superclass| self.visit(superclass));
        node.body().inspect(|body| self.behind_wall(|index| index.visit(body)));
    }

    fn visit_module_node(&mut self, node: &prism::ModuleNode<'pr>) {
        node.body().inspect(|body| self.behind_wall(|index| index.visit(body)));
    }

    fn visit_singleton_class_node(&mut self, node: &prism::SingletonClassNode<'pr>) {
        self.visit(&node.expression());
        node.body().inspect(|body| self.behind_wall(|index| index.visit(body)));
    }
}

/// The variables that are assigned outside every `def`, `class` and `module`.
pub fn open_locals(program: &prism::Node<'_>) -> Vec<Name> {
    let mut names: Vec<Name> =
        program.as_program_node().iter().flat_map(|program| program.locals().iter()).map(name_of).collect();
    for entry in Index::new(program).entries().filter(|entry| entry.sees_outer_locals) {
        let of_block = entry.node.as_block_node().map(|block| block.locals());
        let locals = of_block.or_else(|| entry.node.as_lambda_node().map(|lambda| lambda.locals()));
        names.extend(locals.iter().flat_map(|locals| locals.iter()).map(name_of));
    }
    names
}
