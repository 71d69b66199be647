//! Reading and assigning constants.

use rtr_ir::code::{ConstantScope, Node};
use rtr_ir::outline;

use super::Machine;
use super::findings::{Failures, Fault};
use crate::names::{ClassId, Symbol, Type};
use crate::program::classes::{Constant, Kind, Origin};
use crate::types::Atom;

impl<'a> Machine<'a> {
    pub(super) fn constant(&mut self, node: &'a Node, scope: &'a ConstantScope, name: &str) -> Type {
        let name = self.symbol(name);
        let holders = match scope {
            ConstantScope::Lexical => {
                let scope = self.frame.lexical.scope;
                let Some(found) = self.program.lexical_constant(scope, name) else {
                    let enclosing: Vec<_> = scope.chain().map(|scope| scope.class).collect();
                    return self.missing_constant(node, &enclosing, name);
                };
                return self.value_of(found);
            }
            ConstantScope::Top => self.types.one(Atom::Class(ClassId::OBJECT)),
            ConstantScope::Within(outer) => self.eval(outer),
        };
        let is_named =
            matches!(scope, ConstantScope::Within(outer) if matches!(outer.kind, rtr_ir::code::Kind::Constant(..)));
        let mut all = Type::EMPTY;
        for atom in self.types.atoms(holders) {
            let value = match *atom {
                Atom::Class(class) => match self.program.scoped_constant(class, name) {
                    Some(found) => self.value_of(found),
                    // As in `self.class::NAME`, which a subclass may have.
                    None if !self.is_exact(holders)
                        || !is_named && !self.program.classes[class].children.is_empty() =>
                    {
                        Type::UNTYPED
                    }
                    None => self.missing_constant(node, &[class], name),
                },
                _ => Type::UNTYPED,
            };
            all = self.types.join(all, value);
        }
        all
    }

    pub(super) fn value_of(&mut self, constant: Constant<'a>) -> Type {
        match constant {
            Constant::Class(class) => self.types.one(Atom::Class(class)),
            Constant::Assigned(cell) => {
                let value = self.read(cell);
                self.types.loosen_union(value)
            }
            Constant::Declared(ty) => {
                let value = self.instantiate_alone(ty, Type::UNTYPED);
                self.types.loosen_union(value)
            }
            Constant::Unknown => Type::UNTYPED,
        }
    }

    fn missing_constant(&mut self, node: &'a Node, searched: &[ClassId], name: Symbol) -> Type {
        self.await_definition(name);
        if self.is_declaring {
            return Type::EMPTY;
        }
        // A method that nothing calls may rely on what its callers load.
        let is_reached =
            !self.frame.method.is_some_and(|method| self.methods[method].is_started) || searched.len() == 1;
        let mut is_closed = |&class: &ClassId| {
            let class = self.program.attached(class).unwrap_or(class);
            let singleton = self.program.singleton(class);
            let hook = self.symbol("const_missing");
            let is_hooked = self.program.find_method(singleton, hook).is_some_and(|found| found.entry.source.is_some());
            let is_listed = class == ClassId::OBJECT || self.program.classes[class].origin == Origin::Project;
            is_listed && !is_hooked && !self.program.is_open(class) && !self.program.is_open(singleton)
        };
        if searched.iter().all(&mut is_closed) && is_reached && !self.program.has_unseen_code {
            let message = format!("uninitialized constant {}", node.span.text());
            self.report(&node.span, Fault { failure: Failures::NAME, message });
        }
        Type::UNTYPED
    }

    /// The class that a definition goes into. One that is out of sight is made up.
    pub(super) fn home_of(&mut self, constant: &'a outline::Constant) -> Option<ClassId> {
        let outer = match &constant.scope {
            ConstantScope::Lexical => return Some(self.frame.lexical.scope.class),
            ConstantScope::Top => return Some(ClassId::OBJECT),
            ConstantScope::Within(outer) => outer,
        };
        let ty = self.excusing(Failures::NAME, |this| this.eval(outer));
        match (self.types.only(ty), &outer.kind) {
            (Some(Atom::Class(class)), _) => Some(class),
            (_, rtr_ir::code::Kind::Constant(ConstantScope::Lexical | ConstantScope::Top, name))
                if !self.is_declaring =>
            {
                let name = self.symbol(name);
                let class = self.program.named_class(ClassId::OBJECT, name, Kind::Module, Origin::Library);
                Some(class)
            }
            _ => None,
        }
    }

    pub(super) fn set_constant(&mut self, home: ClassId, name: Symbol, value: Type) {
        let class = if let Some(Atom::Class(class)) = self.types.only(value) { Some(class) } else { None };
        let known = self.program.classes[home].constants.get(&name).copied();
        let cell = match (known, class) {
            (Some(Constant::Class(_) | Constant::Declared(_)), _) => return,
            (Some(Constant::Assigned(cell)), _) if class.is_none() || self.peek(cell) != Type::EMPTY => cell,
            (_, Some(class)) => {
                if self.program.classes[class].name.is_none() && class != home {
                    self.program.classes[class].name = Some((home, name)).filter(|_| self.program.path(home).is_some());
                }
                self.program.classes[home].constants.insert(name, Constant::Class(class));
                if let Some(Constant::Assigned(cell)) = known {
                    self.wake(cell);
                }
                return self.announce_definition(name);
            }
            _ => self.new_cell(),
        };
        self.program.classes[home].constants.insert(name, Constant::Assigned(cell));
        self.program.classes[home].is_shown = true;
        if known.is_none() {
            self.announce_definition(name);
        }
        if !self.is_declaring {
            self.write(cell, value);
        }
    }

    pub(super) fn retype_constant(&mut self, scope: &ConstantScope, name: &str, ty: Type) {
        let name = self.symbol(name);
        if let ConstantScope::Lexical = scope
            && let Some(Constant::Assigned(cell)) = self.program.lexical_constant(self.frame.lexical.scope, name)
        {
            self.write(cell, ty);
        }
    }
}
