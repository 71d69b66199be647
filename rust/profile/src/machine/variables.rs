//! Local, instance, class and global variables.

use rtr_ir::code::{Kind, Local, Node, Variable};

use super::Machine;
use super::state::Slot;
use crate::names::{CellId, ClassId, Symbol, Type};
use crate::types::Atom;

impl<'a> Machine<'a> {
    pub(super) fn get(&mut self, variable: &Variable) -> Type {
        match variable {
            Variable::Local(local) => {
                let slot = self.local(local);
                self.frame.state.get(slot).unwrap_or(Type::LOOSE_NIL)
            }
            Variable::Instance(name) => {
                let name = self.symbol(name);
                self.frame.state.get(Slot::Field(name)).unwrap_or_else(|| self.field(name))
            }
            Variable::Global(name) if is_match_group(name) => self.types.join(Type::STRING, Type::LOOSE_NIL),
            Variable::Class(name) | Variable::Global(name) => {
                let key = (self.shared_owner(variable), self.symbol(name));
                let held = self.held(key);
                self.types.loosen(held)
            }
        }
    }

    pub(super) fn assign(&mut self, variable: &Variable, value: &'a Node) -> Type {
        let ty = self.eval(value);
        if self.frame.state.is_dead {
            return ty;
        }
        let slot = match variable {
            Variable::Local(local) => Some(self.local(local)),
            Variable::Instance(name) => Some(Slot::Field(self.symbol(name))),
            Variable::Class(_) | Variable::Global(_) => None,
        };
        slot.into_iter().for_each(|slot| self.note_unpacked(slot, value));
        self.set(variable, ty);
        if let Variable::Local(local) = variable
            && local.name.starts_with('%')
        {
            let copy = self.local(local);
            let originals = self.slots_behind(value);
            self.frame.copies.extend(originals.into_iter().map(|original| (copy, original)));
            if matches!(value.kind, Kind::Call(_)) {
                self.frame.tested.push(value.span.text());
            }
        }
        ty
    }

    pub(super) fn set(&mut self, variable: &Variable, ty: Type) {
        let slot = match variable {
            Variable::Local(local) => self.local(local),
            Variable::Instance(name) => {
                let name = self.symbol(name);
                self.set_field(name, ty);
                Slot::Field(name)
            }
            Variable::Class(name) | Variable::Global(name) => {
                let key = (self.shared_owner(variable), self.symbol(name));
                return self.hold(key, ty);
            }
        };
        self.frame.copies.retain(|&(copy, original)| copy != slot && original != slot);
        self.frame.state.set(slot, ty);
        for state in &mut self.frame.interrupted {
            let either = self.types.union(&[state.get(slot).unwrap_or(Type::NIL), ty, Type::LOOSE]);
            state.set(slot, either);
        }
    }

    /// Gives a new type to the variable or constant that an object was read from, after the object has changed.
    pub(super) fn retype(&mut self, holder: &'a Node, old: Atom, new: Type) {
        if self.types.only(new) == Some(old) {
            return;
        }
        match &holder.kind {
            Kind::Get(variable) | Kind::Set(variable, _) => {
                let originals = self.slots_behind(holder);
                let others = self.get(variable);
                let others = self.types.without(others, old);
                let ty = self.types.join(others, new);
                self.set(variable, ty);
                for slot in originals {
                    self.frame.state.set(slot, ty);
                    if let Slot::Field(name) = slot {
                        self.set_field(name, new);
                    }
                }
            }
            Kind::Constant(scope, name) => self.retype_constant(scope, name, new),
            // As in `list << a << b`.
            Kind::Call(call) if &*call.name == "<<" => self.retype(&call.receiver, old, new),
            Kind::Or(left, _) => self.retype(left, old, new),
            _ => {}
        }
    }

    /// The variables that hold the value which the node has just given.
    pub(super) fn slots_behind(&mut self, node: &Node) -> Vec<Slot> {
        let slot = match &node.kind {
            Kind::Get(Variable::Local(local)) | Kind::Set(Variable::Local(local), _) => self.local(local),
            Kind::Get(Variable::Instance(name)) | Kind::Set(Variable::Instance(name), _) => {
                Slot::Field(self.symbol(name))
            }
            _ => return Vec::new(),
        };
        self.frame.copies.iter().filter(|copy| copy.0 == slot).map(|copy| copy.1).chain([slot]).collect()
    }

    fn local(&mut self, local: &Local) -> Slot {
        Slot::Local(self.frame.level.saturating_sub(local.depth), self.symbol(&local.name))
    }

    pub(super) fn field(&mut self, name: Symbol) -> Type {
        self.field_of(self.frame.lexical.receiver, name)
    }

    pub(super) fn field_of(&mut self, object: Type, name: Symbol) -> Type {
        let mut all = if self.frame.lexical.doubts_receiver { Type::UNTYPED } else { Type::EMPTY };
        for &atom in self.types.atoms(object) {
            let Some(class) = self.program.class_of(atom) else { return Type::UNTYPED };
            let owner = self.field_owner(class, name);
            let held = self.held((owner, name));
            let ancestors = self.program.ancestors(class);
            let is_set = ancestors.iter().any(|&it| self.program.classes[it].initialized.contains(&name));
            let extra = match is_set || self.program.variables.contains_key(&(owner, name)) {
                true if self.is_surely_nilable(held) => Type::EMPTY,
                true => Type::LOOSE,
                false if self.program.classes[owner].assigned.contains(&name) || held != Type::EMPTY => Type::LOOSE_NIL,
                false if self.is_never_set(class, name) => Type::NIL,
                false => Type::UNTYPED,
            };
            all = self.types.union(&[all, held, extra]);
        }
        all
    }

    pub(super) fn set_field(&mut self, name: Symbol, ty: Type) -> Type {
        if !self.frame.lexical.doubts_receiver {
            self.set_field_of(self.frame.lexical.receiver, name, ty);
        }
        ty
    }

    pub(super) fn set_field_of(&mut self, object: Type, name: Symbol, ty: Type) {
        for &atom in self.types.atoms(object) {
            if let Some(class) = self.program.class_of(atom) {
                let owner = self.field_owner(class, name);
                self.hold((owner, name), ty);
            }
        }
    }

    /// The most distant ancestor that declares or assigns it, so that a class and its subclasses share its type.
    pub fn field_owner(&mut self, class: ClassId, name: Symbol) -> ClassId {
        let mut ancestors = self.program.ancestors(class).iter().copied();
        let declares = |it: &ClassId| self.program.variables.contains_key(&(*it, name));
        let assigns = |it: &ClassId| self.program.classes[*it].assigned.contains(&name);
        ancestors.clone().find(declares).or_else(|| ancestors.rfind(assigns)).unwrap_or(class)
    }

    /// After a call, what was known of instance variables is only a guess. One that was not nil seldom becomes so.
    pub(super) fn forget_fields(&mut self) {
        self.frame.has_called = true;
        let types = &mut self.types;
        self.frame.state.retain(|slot, ty| {
            let is_field = matches!(slot, Slot::Field(_));
            *ty = if is_field { types.loosen(*ty) } else { *ty };
            !is_field || types.atoms(*ty).iter().all(|atom| matches!(atom, Atom::Instance(..))) && *ty != Type::LOOSE
        });
    }

    fn shared_owner(&mut self, variable: &Variable) -> ClassId {
        let Variable::Class(name) = variable else { return ClassId::OBJECT };
        let (name, class) = (self.symbol(name), self.frame.lexical.scope.class);
        let class = self.program.attached(class).unwrap_or(class);
        let mut ancestors = self.program.ancestors(class).iter().copied();
        ancestors.rfind(|&it| self.variables.contains_key(&(it, name))).unwrap_or(class)
    }

    /// As it is declared, or else all that was stored in it.
    pub fn variable_type(&mut self, key: (ClassId, Symbol)) -> Type {
        match self.program.variables.get(&key) {
            Some(&declared) => {
                let owner = self.instance_of(key.0);
                self.instantiate_alone(declared, owner)
            }
            None => self.peek(self.variables[&key]),
        }
    }

    fn held(&mut self, key: (ClassId, Symbol)) -> Type {
        if let Some(&declared) = self.program.variables.get(&key) {
            let ty = self.instantiate_alone(declared, self.frame.lexical.receiver);
            return self.types.loosen_union(ty);
        }
        let cell = self.variable_cell(key);
        self.read(cell)
    }

    fn hold(&mut self, key: (ClassId, Symbol), ty: Type) {
        let (cell, ty) = (self.variable_cell(key), self.stored(ty));
        self.write(cell, ty);
    }

    /// What to keep in a cell. Where the whole program is not in sight, a value that is not known may be anything.
    pub(super) fn stored(&mut self, ty: Type) -> Type {
        let is_unknown = self.program.request.is_partial && !self.is_declaring && self.types.is_blank(ty);
        if is_unknown { Type::UNTYPED } else { self.types.tighten(ty) }
    }

    fn variable_cell(&mut self, key: (ClassId, Symbol)) -> CellId {
        let cell = self.variables.get(&key).copied().unwrap_or_else(|| self.new_cell());
        self.variables.insert(key, cell);
        cell
    }
}

fn is_match_group(name: &str) -> bool {
    matches!(name.as_bytes(), [b'$', b'1'..=b'9' | b'&' | b'`' | b'\'' | b'+', ..])
}
