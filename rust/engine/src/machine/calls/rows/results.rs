//! The result of a call that is taken by its row.

use std::sync::Arc;

use rtr_ir::signature::{Form, Type};
use rtr_ir::world::{ClassId, Layout};
use rtr_kernel::Justification;
use rtr_smt::{Sort, Term};

use super::Call;
use crate::machine::{Flow, Machine, primitives};
use crate::program::Gives;
use crate::state::{Field, HELD};
use crate::value::{Atom, Seq, Skolem, TypeBound, Value};

/// An unknown function at its arguments, which a deterministic row's outcome is.
#[derive(Clone)]
pub struct Application {
    name: String,
    arguments: Vec<Term>,
}

impl Application {
    fn part(&self, index: usize) -> Application {
        Application { name: format!("{}.{index}", self.name), ..self.clone() }
    }
}

impl Machine<'_, '_> {
    /// `None` if the outcome may depend on more than numbers, Symbols and text.
    pub(super) fn as_function(&mut self, call: &Call) -> Option<Application> {
        let Call { row, label, args, bindings } = call;
        if !row.is_deterministic || args.keywords.is_some() {
            return None;
        }
        let mut function = Application { name: format!("{label}:{}", row.signature.line), arguments: Vec::new() };
        for input in (!row.is_singleton).then(|| bindings.this.clone()).into_iter().chain(args.positional.items(self)?)
        {
            let is_plain = input.objects().all(|(_, object)| object.layout == Layout::String);
            let terms = is_plain.then(|| primitives::terms(self, &input))??;
            function.name += &format!("/{}", terms.len());
            function.arguments.extend(terms);
        }
        Some(function)
    }

    pub(super) fn skolem_of(&self, function: Option<&Application>) -> Skolem {
        let fresh = self.result_skolem("result");
        match function {
            Some(Application { name, arguments }) => fresh.determined_by(name, arguments.clone(), false),
            None => fresh,
        }
    }

    pub(super) fn row_result(&mut self, call: &Call, function: Option<Application>) -> Flow {
        let (ty, span) = (self.program.library.signature(&call.row.signature).result.clone(), self.span.clone());
        let first = |machine: &mut Self| call.args.positional.at(machine, 0.into());
        let new = |machine: &mut Self| machine.new_of_type(&ty, call, function.as_ref());
        let result = match call.row.gives {
            Gives::New | Gives::Kin => new(self),
            Gives::Shared if self.policy.is_shallow() => {
                new(self).inspect(|result| self.write(result, &Field::Frozen, &Value::bool(true)))
            }
            Gives::Shared => self.result_of(&TypeBound::Typed(ty.clone(), call.bindings.clone()), self.skolem_of(None)),
            Gives::Held => Ok(self.read(&call.bindings.this, &Field::named(HELD))),
            Gives::Holder => {
                let given = call.args.positional.len().gt(0);
                let held = self.branch(given, |it| Ok(first(it)), |it| Ok(it.new_string(Term::text(""))))?;
                new(self).inspect(|holder| self.write(holder, &Field::named(HELD), &held))
            }
        };
        self.span = span;
        result
    }

    /// A value of the type. If it is an object it is a new one, of the very class that is named.
    fn new_of_type(&mut self, ty: &Arc<Type>, call: &Call, function: Option<&Application>) -> Flow {
        let bound = TypeBound::Typed(ty.clone(), call.bindings.clone());
        let part = |machine: &mut Self, types: &[Arc<Type>], index: usize| {
            machine.new_of_type(&types[index], call, function.map(|function| function.part(index)).as_ref())
        };
        match &ty.form {
            Form::Bound { base, binder, refinement } => {
                let value = self.new_of_type(base, call, function)?;
                let bindings = call.bindings.with(binder.as_ref(), &value);
                let holds = refinement.as_ref().map_or(Ok(Term::TRUE), |it| self.holds(it, &bindings))?;
                self.assume(holds, Justification::Model).map(|()| value)
            }
            Form::Union { members } => {
                let skolem = self.skolem_of(function);
                self.one_of(members.len() - 1, &skolem, &|machine, index| part(machine, members, index))
            }
            Form::Tuple { items } => {
                let items = (0..items.len()).map(|index| part(self, items, index)).collect::<Flow<_>>()?;
                Ok(self.new_array(Seq::of(items)))
            }
            Form::Alias { name } if let Some(annotation) = self.program.alias(name, call.bindings.scope) => {
                let ty = self.program.library.ty(&annotation);
                self.new_of_type(&ty, call, function)
            }
            Form::Named { path, .. }
                if let Some(class) = self.program.named(&path.join("::"))
                    && !self.program.is_immediate(class) =>
            {
                match class == self.program.core.string {
                    true => self.new_text(self.skolem_of(function).term("text", Sort::Text), call),
                    false => self.new_instance(class, &bound),
                }
            }
            _ => self.result_of(&bound, self.skolem_of(function)),
        }
    }

    fn new_text(&mut self, text: Term, call: &Call) -> Flow {
        let (plain, string) = (self.new_string(text), self.program.core.string);
        if call.row.gives != Gives::Kin {
            return Ok(plain);
        }
        let model = call.args.positional.at(self, 0.into());
        self.by_class(&model, &mut |machine, class, _| {
            let Some(class) = class.filter(|class| *class != string) else { return Ok(plain.clone()) };
            let kin = machine.new_instance(class, &TypeBound::Any)?;
            machine.write(&kin, &Field::Contents, &Atom::Text(text).into());
            Ok(Value::merge(machine.fresh("kin", Sort::Bool), &kin, &plain))
        })
    }

    /// It begins as a copy of an unknown one.
    fn new_instance(&mut self, class: ClassId, bound: &TypeBound) -> Flow {
        let skolem = self.skolem_of(None).ordinary();
        self.assume(skolem.exists, Justification::Definition)?;
        let template = self.generate_instance(&[class], bound, &skolem);
        Ok(self.allocate_like(class, template.objects().next().map(|(_, object)| object)))
    }

    /// What `member` gives for some index up to `last`.
    fn one_of(&mut self, last: usize, skolem: &Skolem, member: &dyn Fn(&mut Self, usize) -> Flow) -> Flow {
        let is_last = if last == 0 { Term::TRUE } else { skolem.term(&format!("is{last}"), Sort::Bool) };
        self.branch(is_last, |machine| member(machine, last), |machine| machine.one_of(last - 1, skolem, member))
    }
}
