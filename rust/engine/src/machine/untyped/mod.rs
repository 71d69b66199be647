//! Fields with no `var_type`, and results with no signature. Their types are speculated, and listed in the verdict.
//!
//! The program's writes give a type, in which what they leave open is *untyped*: an object of no known class. A run
//! that tests one for a class, or uses it as one, learns that, and the next run gives it that class.

mod calls;
mod uses;

use std::rc::Rc;
use std::sync::Arc;

use rtr_ir::Name;
use rtr_ir::assumption::Assumption;
use rtr_ir::signature::{Form, Type};
use rtr_ir::subject::Annotation;
use rtr_ir::world::{ClassId, Datum, Layout, Lookup};
use rtr_kernel::Interrupt;
use rtr_smt::Term;
use rustc_hash::FxHashSet;

use super::Machine;
use crate::value::{
    AccessPath, Atom, Bindings, Case, Object, Origin, PathId, Remainder, Skolem, Speculation, TypeBound, Value,
};

/// What lies deeper than this may be anything, or a run that flattens would never stop learning.
const LONGEST_PATH: usize = 4;

/// Inferred types are slow to get, and assumed, so a proof first does without.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Inference {
    #[default]
    Never,
    WhenNeeded,
    Always,
}

/// What one run has seen of them.
#[derive(Default)]
pub struct Untyped {
    /// Stand for the fields that were taken to hold anything, for want of inference.
    uninferred: FxHashSet<Term>,
    /// The classes that the models have tested for. A model that then needs a class needs the latest.
    core_tests: Vec<(PathId, ClassId)>,
    /// A model is running for a test that the program itself makes.
    is_own_test: bool,
}

impl Machine<'_, '_> {
    pub fn undeclared_field(&mut self, object: &Object, name: &Name, skolem: &Skolem) -> Value {
        // Anyone may set a Struct's members.
        if object.layout == Layout::Struct && !name.starts_with('@') && self.learned.inference != Inference::Always {
            self.untyped.uninferred.insert(skolem.id("other"));
            return self.fresh_value(&TypeBound::Any, skolem);
        }
        self.findings.approximate = true;
        let place = (object.class, name.clone());
        if !matches!(object.origin, Origin::Existing { .. }) && !self.findings.undeclared.contains(&place) {
            self.findings.undeclared.push(place);
        }
        if self.learned.inference != Inference::Always {
            self.untyped.uninferred.insert(skolem.id("other"));
            return self.fresh_value(&TypeBound::Any, skolem);
        }
        let (class, text) = self.field_type(object, name);
        if &*text != "%any"
            && !self.findings.inferred_fields.iter().any(|(owner, it, _)| (*owner, it) == (object.class, name))
        {
            self.findings.inferred_fields.push((object.class, name.clone(), readable(&text).into()));
        }
        let type_bound =
            self.inferred(AccessPath { class, root: name.clone(), selectors: Vec::new() }, text, &Value::nil());
        self.fresh_value(&type_bound, skolem)
    }

    /// The field's type, if its writes leave no part of it open.
    pub fn written_type(&mut self, class: ClassId, name: &Name) -> Option<(Arc<Type>, Bindings)> {
        let lookup = Lookup::FieldType { class, name: name.clone() };
        let text = (self.learned.inference == Inference::Always).then(|| self.type_text(lookup))??;
        (!text.contains("%any")).then(|| self.parse(text, Value::nil()))
    }

    /// The type that RBS or a recording gives the result. Any value, if neither does.
    pub fn inferred_result(&mut self, class: ClassId, name: &Name, this: &Value) -> TypeBound {
        let lookup = Lookup::ResultType { class, name: name.clone() };
        let found = (self.learned.inference == Inference::Always).then(|| self.type_text(lookup)).flatten();
        let path = AccessPath { class, root: name.clone(), selectors: Vec::new() };
        found.map_or(TypeBound::Any, |text| self.inferred(path, text, this))
    }

    /// The same, but untyped if neither does.
    pub fn library_result(&mut self, class: ClassId, name: &Name, this: &Value) -> TypeBound {
        let text = self.type_text(Lookup::ResultType { class, name: name.clone() }).unwrap_or_else(|| "%any".into());
        self.inferred(AccessPath { class, root: name.clone(), selectors: Vec::new() }, text, this)
    }

    /// Leaves the run for one with inferred types, if the value may be from a field that had none.
    pub fn infer_if_needed(&mut self, value: &Value) {
        if self.learned.inference == Inference::WhenNeeded
            && !self.untyped.uninferred.is_empty()
            && self.policy.is_strict()
            && value.strangers().iter().any(|identity| self.untyped.uninferred.contains(identity))
        {
            self.learned.inference = Inference::Always;
            Interrupt::Exhausted.raise();
        }
    }

    /// For a union with an untyped member: the classes of the others, and the members that some value may have.
    pub(super) fn live_members<'t>(
        &mut self,
        members: &'t [Arc<Type>],
        bindings: &Bindings,
    ) -> (Vec<ClassId>, Vec<&'t Arc<Type>>) {
        let typed: Vec<_> = members.iter().filter(|member| !matches!(member.form, Form::Any)).collect();
        let Some(path) = bindings.inferred_for.as_ref().filter(|_| typed.len() < members.len()) else {
            return (Vec::new(), members.iter().collect());
        };
        let written: Vec<ClassId> =
            typed.iter().filter_map(|member| self.named_classes(member, bindings)).flatten().collect();
        let id = self.path_id(path);
        let known = &mut self.learned.speculations[id.0];
        known.written = written.clone();
        if known.remainder == Remainder::Excluded && known.classes.iter().all(|class| written.contains(class)) {
            self.list_speculation(id);
            return (written, typed);
        }
        (written, members.iter().collect())
    }

    /// The `written` classes have their cases elsewhere.
    pub(super) fn generate_untyped(&mut self, path: &Rc<AccessPath>, written: &[ClassId], skolem: &Skolem) -> Value {
        if path.selectors.len() > LONGEST_PATH {
            return self.generate_any(skolem);
        }
        let id = self.path_id(path);
        let Speculation { classes, remainder, .. } = &self.learned.speculations[id.0];
        let (named, is_open) = (classes.clone(), *remainder != Remainder::Excluded);
        let mut classes: Vec<ClassId> = Vec::new();
        for class in named.into_iter().filter(|class| !written.contains(class)) {
            let below = self.instance_classes(class).unwrap_or_default();
            classes.extend(below.into_iter().filter(|class| !classes.contains(class)).collect::<Vec<_>>());
        }
        if !is_open {
            self.list_speculation(id);
        }
        let guards =
            skolem.choices(&format!("untyped{}", id.0), classes.len() + usize::from(is_open || classes.is_empty()));
        let type_bound = TypeBound::Untyped(path.clone());
        let case = |(position, guard): (usize, Term)| {
            let atom = match classes.get(position) {
                Some(class) => self.instance(*class, &type_bound, &skolem.provided(guard)),
                None => Atom::Other(id.tag(skolem.id("other"))),
            };
            Case { guard, atom }
        };
        guards.into_iter().enumerate().map(case).collect()
    }

    /// With the most distant superclass that it has the same type in, so that a family of classes shares one premise.
    fn field_type(&mut self, object: &Object, name: &Name) -> (ClassId, Name) {
        if let Some(is_unset) = self.is_global_unset(object, name) {
            return (self.program.core.object, if is_unset { "%any or nil" } else { "%any" }.into());
        }
        let attached = self.program.class(object.class).attached.filter(|_| name.starts_with("@@"));
        let class = attached.unwrap_or(object.class);
        let of = |machine: &mut Self, class| machine.type_text(Lookup::FieldType { class, name: name.clone() });
        let Some(text) = of(self, class) else { return (class, "%any".into()) };
        let mut owner = class;
        for ancestor in self.program.class(class).ancestors.clone() {
            if ancestor != owner && !self.program.class(ancestor).is_module {
                if of(self, ancestor).as_ref() != Some(&text) {
                    break;
                }
                owner = ancestor;
            }
        }
        (owner, text)
    }

    pub(super) fn type_text(&mut self, lookup: Lookup) -> Option<Name> {
        if let Datum::Symbol { name } = self.program.lookup(lookup)? { Some(name) } else { None }
    }

    fn inferred(&mut self, path: AccessPath, text: Name, this: &Value) -> TypeBound {
        if &*text != "%any" {
            let what = self.describe(&path);
            self.context.list(Assumption::InferredType(what, readable(&text).replace("%any", "untyped").into()));
        }
        let (ty, bindings) = self.parse(text, this.clone());
        TypeBound::Typed(ty, Bindings { inferred_for: Some(Rc::new(path)), ..bindings })
    }

    pub(super) fn parse(&mut self, text: Name, this: Value) -> (Arc<Type>, Bindings) {
        let annotation = Annotation { text, ..self.task.contract.signature.clone() };
        (self.program.library.ty(&annotation), Bindings::new(this, annotation.scope))
    }

    fn path_id(&mut self, path: &Rc<AccessPath>) -> PathId {
        let all = &mut self.learned.speculations;
        PathId(all.iter().position(|known| known.path == *path).unwrap_or_else(|| {
            all.push(Speculation {
                path: path.clone(),
                classes: Default::default(),
                written: Vec::new(),
                alternatives: Vec::new(),
                remainder: Remainder::Open,
            });
            all.len() - 1
        }))
    }

    fn list_speculation(&mut self, id: PathId) {
        let Speculation { path, classes, written, .. } = &self.learned.speculations[id.0];
        let (path, all): (_, std::collections::BTreeSet<ClassId>) =
            (path.clone(), classes.iter().chain(written).copied().collect());
        let core = self.program.core;
        let name = |class: ClassId| match class {
            _ if class == core.nil => "nil".into(),
            _ if class == core.true_class => "true".into(),
            _ if class == core.false_class => "false".into(),
            _ => self.program.class(class).name.to_string(),
        };
        let mut names: Vec<String> = all.into_iter().map(name).collect();
        names.sort();
        let what = self.describe(&path);
        self.context.list(Assumption::TypeByUse(what, names.join(" or ")));
    }

    fn describe(&mut self, path: &AccessPath) -> String {
        let (class, root) = (self.program.class(path.class), &path.root);
        let owner = class.attached.map_or(class.name.clone(), |module| self.program.class(module).name.clone());
        path.describe(match root {
            _ if path.class == self.program.core.object && !root.starts_with('@') => root.to_string(),
            _ if root.starts_with('@') || class.layout == Layout::Struct => format!("{root} of {owner}"),
            _ => format!("the result of {}", self.program.label(path.class, root)),
        })
    }
}

/// Without the `::` that each name begins with.
fn readable(text: &str) -> String {
    [" ", "<", "["]
        .iter()
        .fold(text.trim_start_matches(':').into(), |text: String, before| text.replace(&format!("{before}::"), before))
}
