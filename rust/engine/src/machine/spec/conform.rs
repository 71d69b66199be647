//! Whether a value fits a type.

use std::sync::Arc;

use num_bigint::BigInt;
use rtr_ir::Name;
use rtr_ir::reason::Reason;
use rtr_ir::signature::{Form, Signature, Type};
use rtr_ir::world::{Layout, Visibility};
use rtr_smt::{Sort, Term};

use super::Meaning;
use crate::machine::{Flow, Machine};
use crate::value::{Atom, Bindings, Key, Origin, Proc, Seq, TypeBound, Value};

/// A recursive alias would be followed into an unknown value for ever.
const DEEPEST: u32 = 4;

impl Machine<'_, '_> {
    pub fn fits(&mut self, value: &Value, ty: &Arc<Type>, bindings: &Bindings) -> Flow<Term> {
        let value = &self.narrow(value);
        if matches!(ty.form, Form::Any)
            || !self.policy.checks_refinements() && value.is_nil() == Term::TRUE
            || value.cases().iter().all(|case| self.came_as(&case.atom, ty, bindings))
        {
            return Ok(Term::TRUE);
        }
        self.note_test_of(value);
        self.settle_for_type(value, ty, bindings);
        let core = self.program.core;
        Ok(match &ty.form {
            Form::Any => Term::TRUE,
            Form::Bottom => Term::FALSE,
            Form::Nil => value.is_nil(),
            Form::SelfType => self.identical(value, &bindings.this),
            Form::Bool => value.when(|atom| matches!(atom, Atom::Bool(_)).into()),
            Form::Truth { value: truth } => value.coincides(&Value::bool(*truth)),
            Form::Symbol { name } => value.coincides(&Value::symbol(name)),
            Form::Integer { digits } => {
                value.coincides(&Value::int(Term::int(digits.parse::<BigInt>().expect("the parser's digits"))))
            }
            Form::Union { members } => self.fits_one(value, members, bindings)?,
            Form::Alias { name } => self.fits_alias(value, ty, name, bindings)?,
            Form::Bound { base, binder, refinement } => {
                let fits = self.fits(value, base, bindings)?;
                let Some(refinement) = refinement else { return Ok(fits) };
                self.and_then(fits, |machine| machine.holds(refinement, &bindings.with(binder.as_ref(), value)))?
            }
            Form::Named { absolute, path, arguments } => match self.meaning(ty, *absolute, path, bindings) {
                Meaning::Class(class) if arguments.is_empty() => {
                    let admitted = self.program.class(class).admits.clone();
                    Term::any([class].into_iter().chain(admitted).map(|class| self.is_a(value, class)))
                }
                Meaning::Class(class) => {
                    let is_a = self.is_a(value, class);
                    self.and_then(is_a, |machine| machine.parts_fit(value, arguments, bindings))?
                }
                Meaning::Matcher(matcher) => {
                    self.eval_spec(|machine| machine.send_public(&matcher, "===", std::slice::from_ref(value)))?
                }
            },
            Form::Tuple { items } => {
                let is_array = self.is_a(value, core.array);
                self.and_then(is_array, |machine| machine.fits_tuple(value, items, bindings))?
            }
            Form::Record { fields } => {
                let is_hash = self.is_a(value, core.hash);
                self.and_then(is_hash, |machine| machine.fits_record(value, fields, bindings))?
            }
            Form::Duck { methods } => {
                let responds =
                    value.when(|atom| Term::all(methods.iter().map(|(name, _)| self.has_public(atom, name))));
                self.and_then(responds, |machine| machine.unchecked(ty))?
            }
            Form::Proc { signature } => {
                let share = &mut |machine: &mut Self, atom: &Atom| match atom {
                    Atom::Proc(proc) => machine.share(proc, signature, bindings).map(|()| Value::bool(true)),
                    Atom::Other(_) => machine.unchecked(ty).map(Value::bool),
                    Atom::Object(object) if object.layout == Layout::Native => {
                        let converted = machine.send_public(&atom.clone().into(), "to_proc", &[])?;
                        machine.fits(&converted, ty, bindings).map(Value::bool)
                    }
                    _ => Ok(Value::bool(false)),
                };
                self.each_case(value, share)?.truthy()
            }
        })
    }

    /// The value with its procs checked, if the type is a proc's.
    pub fn checked(&mut self, value: &Value, ty: &Arc<Type>, bindings: &Bindings) -> Value {
        self.signature_of(ty, bindings)
            .map_or_else(|| value.clone(), |(signature, bindings)| Proc::checked(value, &signature, &bindings))
    }

    pub fn signature_of(&mut self, ty: &Arc<Type>, bindings: &Bindings) -> Option<(Arc<Signature>, Bindings)> {
        match &ty.form {
            Form::Proc { signature } => Some((signature.clone(), bindings.clone())),
            Form::Bound { base, .. } => self.signature_of(base, bindings),
            Form::Union { members } => members.iter().find_map(|member| self.signature_of(member, bindings)),
            Form::Alias { name } if self.nesting < DEEPEST => {
                let (ty, bindings) = self.expand(ty, name, bindings);
                self.nesting += 1;
                let found = self.signature_of(&ty, &bindings);
                self.nesting -= 1;
                found
            }
            _ => None,
        }
    }

    /// Runs a test whose outcome is to be assumed, not shown.
    pub fn as_assumption<T>(&mut self, test: impl FnOnce(&mut Self) -> T) -> T {
        let is_assuming = std::mem::replace(&mut self.memory.is_assuming, true);
        let outcome = test(self);
        self.memory.is_assuming = is_assuming;
        outcome
    }

    /// Whether it is a collection that was made up as this very type, and nothing has changed since.
    fn came_as(&self, atom: &Atom, ty: &Arc<Type>, bindings: &Bindings) -> bool {
        let Atom::Object(object) = atom else { return false };
        let (Origin::Unknown(view), None) = (&object.origin, &object.past) else { return false };
        let TypeBound::Typed(own, its) = &view.type_bound else { return false };
        (Arc::ptr_eq(own, ty) || own.is_same(ty) && its.scope == bindings.scope)
            && view.exists != Term::FALSE
            && its.agree_on(bindings, ty)
            && view.heap.version(false) == self.context.heap().version(false)
    }

    /// The signatures inside duck types are not proved.
    pub(super) fn unchecked(&mut self, ty: &Type) -> Flow<Term> {
        if self.is_concrete() || self.memory.is_assuming {
            Ok(Term::TRUE)
        } else {
            self.doubt(Reason::UnprovableType(ty.text.to_string()))
        }
    }

    pub(super) fn all_fit(&mut self, items: &Seq, ty: &Arc<Type>, bindings: &Bindings) -> Flow<Term> {
        if matches!(ty.form, Form::Any) {
            return Ok(Term::TRUE);
        }
        if let Some(items) = items.literal() {
            return items
                .iter()
                .try_fold(Term::TRUE, |fits, item| self.and_then(fits, |machine| machine.fits(item, ty, bindings)));
        }
        if self.is_concrete()
            && let Some(items) = items.items(self)
        {
            return self.all_fit(&Seq::of(items), ty, bindings);
        }
        // If any element is unfit, the solver is free to pick it.
        let index = self.fresh("element", Sort::Int);
        self.findings.approximate |= self.memory.is_assuming;
        self.or_else(!index.is_below(items.len()), |machine| {
            let item = items.at(machine, index);
            machine.fits(&item, ty, bindings)
        })
    }

    fn fits_one(&mut self, value: &Value, members: &[Arc<Type>], bindings: &Bindings) -> Flow<Term> {
        let came_as_one = |atom: &Atom| members.iter().any(|member| self.came_as(atom, member, bindings));
        let (known, rest) =
            (value.when(|atom| came_as_one(atom).into()), value.retain(|case| !came_as_one(&case.atom)));
        members
            .iter()
            .try_fold(known, |fits, member| self.or_else(fits, |machine| machine.fits(&rest, member, bindings)))
    }

    fn fits_alias(&mut self, value: &Value, ty: &Type, name: &Name, bindings: &Bindings) -> Flow<Term> {
        let is_known = value.objects().all(|(_, object)| !matches!(object.origin, Origin::Unknown(_)));
        if self.nesting >= if is_known { 100 } else { DEEPEST } {
            return self.doubt(Reason::RecursiveType(name.clone()));
        }
        let (ty, bindings) = self.expand(ty, name, bindings);
        self.nesting += 1;
        let fits = self.fits(value, &ty, &bindings);
        self.nesting -= 1;
        fits
    }

    fn parts_fit(&mut self, value: &Value, arguments: &[Arc<Type>], bindings: &Bindings) -> Flow<Term> {
        let layout =
            |_: &mut Self, atom: &Atom| if let Atom::Object(object) = atom { Some(object.layout) } else { None };
        let fits = self.split(value, layout, &mut |machine, layout, value| {
            let parts = match layout {
                Some(Layout::Array) => vec![machine.seq(&value)?],
                Some(Layout::Hash | Layout::Set) => {
                    machine.table(&value).map(|table| vec![table.keys, table.values])?
                }
                Some(Layout::Range) => {
                    let mut end = |name: &str| machine.without_premises(|machine| machine.field(&value, &name.into()));
                    let ends = [end("@__begin")?, end("@__end")?];
                    let end_fits = |fits, end: &Value| {
                        machine.and_then(fits, |machine| {
                            machine.or_else(end.is_nil(), |machine| machine.fits(end, &arguments[0], bindings))
                        })
                    };
                    return ends.iter().try_fold(Term::TRUE, end_fits).map(Value::bool);
                }
                _ => {
                    return machine.doubt(Reason::ForeignElements).map(Value::bool);
                }
            };
            let part_fits = |fits, (part, ty)| machine.and_then(fits, |machine| machine.all_fit(part, ty, bindings));
            parts.iter().zip(arguments).try_fold(Term::TRUE, part_fits).map(Value::bool)
        });
        fits.map(|fits| fits.truthy())
    }

    fn fits_tuple(&mut self, value: &Value, types: &[Arc<Type>], bindings: &Bindings) -> Flow<Term> {
        let items = self.seq(value)?;
        types.iter().enumerate().try_fold(items.len().equals(Term::int(types.len())), |fits, (index, ty)| {
            self.and_then(fits, |machine| {
                let item = items.at(machine, Term::int(index));
                machine.fits(&item, ty, bindings)
            })
        })
    }

    fn fits_record(&mut self, value: &Value, fields: &[(Name, Arc<Type>)], bindings: &Bindings) -> Flow<Term> {
        let table = self.table(value)?;
        fields.iter().try_fold(table.len().equals(Term::int(fields.len())), |fits, (name, ty)| {
            let position = table.position(self, Key::symbol(Term::text(name.clone())));
            self.and_then(fits & position.ge(0), |machine| {
                let item = table.values.at(machine, position);
                machine.fits(&item, ty, bindings)
            })
        })
    }

    /// False only if it certainly does not answer to the name.
    fn has_public(&mut self, atom: &Atom, name: &Name) -> Term {
        if let Atom::Bool(truth) = *atom
            && !truth.is_constant()
        {
            let [yes, no] = [Term::TRUE, Term::FALSE].map(|value| self.has_public(&Atom::Bool(value), name));
            return truth.ite(yes, no);
        }
        let Some(class) = self.class_of(atom) else { return Term::TRUE };
        let found = self.find_method(class, name, None).is_some_and(|method| method.visibility == Visibility::Public);
        let is_basic = class == self.program.core.basic_object;
        (found || !is_basic && !self.has_builtin(atom, &["respond_to?", "respond_to_missing?"], "Kernel")).into()
    }
}
