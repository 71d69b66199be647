//! What the verifier may assume where it has no annotation: the types of instance variables and of callees.

use std::collections::BTreeMap;

use rtr_types::{self as written, Block, Function, MethodType};

use super::Reporter;
use crate::machine::show::{Notation, Style, union};
use crate::names::{ClassId, Symbol, Type};
use crate::program::Scoped;
use crate::program::classes::{Origin, Scope};

impl<'a> Reporter<'_, 'a> {
    pub(super) fn fields(&mut self) -> BTreeMap<String, written::Type> {
        let mut all = BTreeMap::new();
        for shown in self.shown_classes() {
            let path = self.machine.program.path(shown).unwrap_or_default();
            for (class, mark) in [(shown, ""), (self.machine.program.singleton(shown), ".")] {
                let ancestors = self.machine.program.ancestors(class);
                let declared =
                    self.machine.program.variables.keys().filter(|key| ancestors.contains(&key.0)).map(|key| key.1);
                let names: Vec<_> =
                    ancestors.iter().flat_map(|&ancestor| self.variables_of(ancestor)).chain(declared).collect();
                for name in names {
                    let field = self.machine.text(name);
                    let style = Style::new(Notation::Speculation, ClassId::OBJECT);
                    let ty = field.starts_with('@').then(|| self.field_type(class, name, style)).flatten();
                    all.extend(ty.map(|ty| (format!("{path}{mark}{field}"), ty)));
                }
            }
        }
        all
    }

    /// `None` if it may be anything. It may be nil unless `initialize` always sets it.
    pub(super) fn field_type(&mut self, class: ClassId, name: Symbol, style: Style) -> Option<written::Type> {
        let machine = &mut *self.machine;
        let key = (machine.field_owner(class, name), name);
        let ty = match machine.program.variables.get(&key).copied() {
            Some(declared) => machine.instantiate_alone(declared, Type::UNTYPED),

            None => {
                let held = Some(machine.peek(*machine.variables.get(&key)?)).filter(|&held| held != Type::EMPTY)?;
                let ancestors = machine.program.ancestors(class);
                let is_set = ancestors.iter().any(|&it| machine.program.classes[it].initialized.contains(&name))
                    || machine.program.always_initialized(ancestors).contains(&name);
                let is_open = style.notation == Notation::Speculation && machine.program.is_open(class);
                let unseen = if is_open { Type::UNTYPED } else { Type::EMPTY };
                machine.types.union(&[held, unseen, if is_set { Type::EMPTY } else { Type::NIL }])
            }
        };
        Some(machine.members(ty, style)).filter(|members| !members.is_empty()).map(union)
    }

    pub(super) fn wanted_signatures(&mut self) -> BTreeMap<String, Vec<MethodType>> {
        let wanted = &self.machine.program.request.wanted;
        wanted.iter().filter_map(|subject| Some((subject.clone(), self.declared_signature(subject)?))).collect()
    }

    fn declared_signature(&mut self, subject: &str) -> Option<Vec<MethodType>> {
        let (class, name) = self.machine.program.subject(subject)?;
        let entry = self.machine.program.find_method(class, name)?.entry;
        let is_current = entry.origin == Origin::Project || entry.source.is_none();
        let receiver = self.machine.instance_of(class);
        let overloads = entry.overloads.iter().map(|&Scoped(overload, scope)| {
            let block = overload
                .block
                .as_ref()
                .map(|block| Block { function: self.function(&block.function, scope, receiver), ..*block });
            MethodType::new(self.function(&overload.function, scope, receiver), block)
        });
        Some(overloads.collect::<Vec<_>>()).filter(|overloads| is_current && !overloads.is_empty())
    }

    /// With its aliases and type variables resolved.
    fn function(&mut self, declared: &'a Function, scope: &'a Scope<'a>, receiver: Type) -> Function {
        declared.map(|ty| {
            let value = self.machine.instantiate_alone(Scoped(ty, scope), receiver);
            self.machine.written(value, Style::new(Notation::Assumption, ClassId::OBJECT))
        })
    }
}
