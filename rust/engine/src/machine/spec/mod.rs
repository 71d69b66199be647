//! Types: making up a value of one, and testing a value against one.

mod arguments;
mod conform;
mod contents;
mod declared;
mod generate;
mod parameters;
mod refinements;

use std::sync::Arc;

use rtr_ir::Name;
use rtr_ir::reason::Reason;
use rtr_ir::signature::{Form, Type};
use rtr_ir::world::{ClassId, Lookup};
use rtr_kernel::Interrupt;
use rtr_smt::{Function, Role, Sort};

use super::Machine;
use crate::value::{Bindings, Skolem, Value};

/// What a name in a type stands for.
enum Meaning {
    Class(ClassId),
    /// A constant that answers `===`.
    Matcher(Value),
}

impl Machine<'_, '_> {
    /// For a value that first appears on this path.
    pub fn result_skolem(&self, hint: &str) -> Skolem {
        let skolem = Skolem::new(
            Function::fresh(hint, Role::Plain).name.to_string(),
            self.rounds().to_vec(),
            self.context.heap(),
            self.context.now(),
        );
        Skolem { exists: self.fresh("exists", Sort::Bool), ..skolem }
    }

    fn meaning(&mut self, ty: &Type, absolute: bool, path: &[Name], bindings: &Bindings) -> Meaning {
        let mut within = None;
        for (position, name) in path.iter().enumerate() {
            let lookup = match position == 0 && !absolute {
                true => Lookup::Constant { scope: bindings.scope, name: name.clone() },
                false => Lookup::Member { within, name: name.clone() },
            };
            let Some(datum) = self.program.lookup(lookup) else { break };
            within = self.program.module(&datum);
            match (within, position + 1 == path.len()) {
                (Some(class), true) => return Meaning::Class(class),
                (None, true) => return Meaning::Matcher(self.datum(&datum, name)),
                (Some(_), false) => {}
                (None, false) => break,
            }
        }
        Interrupt::GiveUp(Reason::UnknownType(ty.text.to_string(), format!("{:?}", ty.span))).raise()
    }

    /// An alias's names are those of the place where it was defined.
    fn expand(&mut self, ty: &Type, name: &Name, bindings: &Bindings) -> (Arc<Type>, Bindings) {
        let unknown = || Interrupt::GiveUp(Reason::UnknownType(name.to_string(), format!("{:?}", ty.span))).raise();
        let annotation = self.program.alias(name, bindings.scope).unwrap_or_else(unknown);
        (self.program.library.ty(&annotation), Bindings::new(bindings.this.clone(), annotation.scope))
    }

    /// The classes and modules that the type names. `None` if it allows values in some other way too.
    pub fn named_classes(&mut self, ty: &Type, bindings: &Bindings) -> Option<Vec<ClassId>> {
        let core = self.program.core;
        Some(match &ty.form {
            Form::Nil => vec![core.nil],
            Form::Bool | Form::Truth { .. } => vec![core.true_class, core.false_class],
            Form::Symbol { .. } => vec![core.symbol],
            Form::Integer { .. } => vec![core.integer],
            Form::Tuple { .. } => vec![core.array],
            Form::Record { .. } => vec![core.hash],
            Form::Bound { base, .. } => self.named_classes(base, bindings)?,
            Form::Union { members } => {
                members.iter().map(|member| self.named_classes(member, bindings)).collect::<Option<Vec<_>>>()?.concat()
            }
            Form::Named { absolute, path, .. } => match self.meaning(ty, *absolute, path, bindings) {
                Meaning::Class(class) => vec![class],
                Meaning::Matcher(_) => return None,
            },
            Form::Any | Form::Bottom | Form::SelfType | Form::Alias { .. } | Form::Duck { .. } | Form::Proc { .. } => {
                return None;
            }
        })
    }

    /// The classes that an instance of `class` may have. `None` if there are too many.
    pub fn instance_classes(&mut self, class: ClassId) -> Option<Vec<ClassId>> {
        let core = self.program.core;
        if self.program.is_immediate(class) {
            return Some(vec![class]);
        }
        if class == core.object || class == core.basic_object {
            return None;
        }
        let mut classes = self.program.distinct_descendants(class)?;
        classes.retain(|below| *below != class);
        classes = self.admit_subclasses(class, classes);
        if !self.program.class(class).is_module {
            classes.insert(0, class);
        }
        Some(classes)
    }
}
