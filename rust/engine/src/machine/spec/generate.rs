//! Making up a value that stands for all those of a type or a shape.

use std::rc::Rc;
use std::sync::Arc;

use num_bigint::BigInt;
use rtr_ir::reason::Reason;
use rtr_ir::signature::{Form, Type};
use rtr_ir::world::{ClassId, Definition, Layout};
use rtr_kernel::{Interrupt, Justification};
use rtr_smt::{Sort, Term};

use super::Meaning;
use crate::machine::{Flow, Machine};
use crate::value::{
    Atom, Bindings, Case, Kind, Object, ObjectFlags, Origin, Proc, Regexp, Seq, Shape, Skolem, TypeBound, Value, View,
};

const DEEPEST_ALIAS: u32 = 64;

/// What is still to be said of a value that has the right classes.
pub(super) struct Pending {
    guard: Term,
    value: Value,
    ty: Arc<Type>,
    bindings: Bindings,
}

impl Machine<'_, '_> {
    /// A value whose refinements become part of the path.
    pub fn result_of(&mut self, type_bound: &TypeBound, skolem: Skolem) -> Flow {
        let skolem =
            Skolem { heap: self.context.heap().clone(), born: skolem.born.max(self.context.heap().time()), ..skolem };
        self.input_of(type_bound, &skolem, Justification::Contract)
    }

    pub fn input_of(&mut self, type_bound: &TypeBound, skolem: &Skolem, justification: Justification) -> Flow {
        let mut pending = Vec::new();
        let value = self.generate(type_bound, skolem, &mut pending);
        self.assume(skolem.exists, Justification::Definition)?;
        let holds = self.all_pending(&pending)?;
        self.assume(holds, justification).map(|()| value)
    }

    /// A value whose refinements are facts, for wherever it is used.
    pub fn fresh_value(&mut self, type_bound: &TypeBound, skolem: &Skolem) -> Value {
        let mut pending = Vec::new();
        let value = self.generate(type_bound, skolem, &mut pending);
        if !pending.is_empty() {
            let parts = skolem.parts.borrow().clone();
            self.state_facts(&parts, skolem, |machine| machine.all_pending(&pending));
        }
        value
    }

    /// A value of the type's classes, of which no refinement is known.
    pub fn generate_loosely(&mut self, ty: &Arc<Type>, bindings: &Bindings, skolem: &Skolem) -> Value {
        self.findings.approximate = true;
        self.generate(&TypeBound::Typed(ty.clone(), bindings.clone()), &skolem.provided(Term::FALSE), &mut Vec::new())
    }

    /// An instance of any of the classes.
    pub fn generate_instance(&mut self, classes: &[ClassId], type_bound: &TypeBound, skolem: &Skolem) -> Value {
        let guards = skolem.choices(&format!("class{}", classes.first().map_or(0, |class| class.0)), classes.len());
        let case = |(class, guard): (&ClassId, Term)| Case {
            guard,
            atom: self.instance(*class, type_bound, &skolem.provided(guard)),
        };
        classes.iter().zip(guards).map(case).collect()
    }

    pub(super) fn generate(&mut self, type_bound: &TypeBound, skolem: &Skolem, pending: &mut Vec<Pending>) -> Value {
        match type_bound {
            TypeBound::Any => self.generate_any(skolem),
            TypeBound::Typed(ty, bindings) => self.generate_typed(ty, bindings, skolem, (Term::TRUE, 0), pending),
            TypeBound::Untyped(path) => self.generate_untyped(path, &[], skolem),
            TypeBound::Shaped(shape) if shape.any => self.generate_any(skolem),
            TypeBound::Shaped(shape) => self.generate_shaped(shape, skolem),
        }
    }

    pub(super) fn all_pending(&mut self, pending: &[Pending]) -> Flow<Term> {
        let Some((Pending { guard, value, ty, bindings }, others)) = pending.split_first() else {
            return Ok(Term::TRUE);
        };
        let holds = self.or_else(!*guard, |machine| match &ty.form {
            Form::Bound { binder, refinement: Some(refinement), .. } => {
                machine.holds(refinement, &bindings.with(binder.as_ref(), value))
            }
            _ => machine.fits(value, ty, bindings),
        })?;
        self.and_then(holds, |machine| machine.all_pending(others))
    }

    fn generate_typed(
        &mut self,
        ty: &Arc<Type>,
        bindings: &Bindings,
        skolem: &Skolem,
        (guard, depth): (Term, u32),
        pending: &mut Vec<Pending>,
    ) -> Value {
        let type_bound = TypeBound::Typed(ty.clone(), bindings.clone());
        let core = self.program.core;
        let value = match &ty.form {
            Form::Nil => return Value::nil(),
            Form::SelfType => return bindings.this.clone(),
            Form::Bool => return Value::bool(skolem.term("bool", Sort::Bool)),
            Form::Any if let Some(path) = &bindings.inferred_for => return self.generate_untyped(path, &[], skolem),
            Form::Any if bindings.is_stand_ins => return self.generate_among_any(skolem, false),
            Form::Any => return self.generate_any(skolem),
            Form::Truth { value } => return Value::bool(*value),
            Form::Symbol { name } => return Value::symbol(name),
            Form::Integer { digits } => {
                return Value::int(Term::int(digits.parse::<BigInt>().expect("the parser's digits")));
            }
            Form::Proc { signature } => {
                return Atom::Proc(Rc::new(Proc::Input(Some((signature.clone(), bindings.clone()))))).into();
            }
            Form::Tuple { .. } => return self.generate_below(core.array, &type_bound, skolem),
            Form::Record { .. } => return self.generate_below(core.hash, &type_bound, skolem),
            Form::Alias { name } if depth > DEEPEST_ALIAS => {
                Interrupt::GiveUp(Reason::CircularAlias(name.clone())).raise()
            }
            Form::Alias { name } => {
                let (ty, bindings) = self.expand(ty, name, bindings);
                return self.generate_typed(&ty, &bindings, skolem, (guard, depth + 1), pending);
            }
            Form::Union { members } => {
                let (written, members) = self.live_members(members, bindings);
                let mut cases = Vec::new();
                for (member, chosen) in
                    members.iter().zip(skolem.choices(&format!("{:?}+{}", ty.span, ty.span.start), members.len()))
                {
                    let skolem = skolem.provided(chosen);
                    let value = match (&member.form, &bindings.inferred_for) {
                        (Form::Any, Some(path)) => self.generate_untyped(path, &written, &skolem),
                        _ => self.generate_typed(member, bindings, &skolem, (guard & chosen, depth), pending),
                    };
                    cases.extend(
                        value.cases().iter().map(|case| Case { guard: chosen & case.guard, atom: case.atom.clone() }),
                    );
                }
                return cases.into_iter().collect();
            }
            Form::Bound { base, .. } if let Some(class) = self.very_class(ty, bindings) => {
                return self.generate_instance(&[class], &TypeBound::Typed(base.clone(), bindings.clone()), skolem);
            }
            Form::Bound { base, refinement, .. } => {
                let value = self.generate_typed(base, bindings, skolem, (guard, depth), pending);
                if refinement.is_none() {
                    return value;
                }
                value
            }
            Form::Named { absolute, path, .. } => match self.meaning(ty, *absolute, path, bindings) {
                Meaning::Class(class)
                    if let Some(mut classes) = self.instance_classes(class).filter(|classes| !classes.is_empty()) =>
                {
                    for admitted in self.program.class(class).admits.clone() {
                        classes.extend(self.instance_classes(admitted).unwrap_or_else(|| vec![admitted]));
                    }
                    return self.generate_instance(&classes, &type_bound, skolem);
                }
                Meaning::Class(class) if self.program.layout(class) == Layout::Module => {
                    Atom::Other(skolem.id("other")).into()
                }
                _ => self.generate_any(skolem),
            },
            Form::Bottom => Value::nil(),
            Form::Duck { .. } => {
                let value = self.generate_any(skolem);
                self.memory.ducks.push((skolem.id("other"), ty.clone(), bindings.clone()));
                value
            }
        };
        pending.push(Pending { guard, value: value.clone(), ty: ty.clone(), bindings: bindings.clone() });
        value
    }

    /// The class of `String s { s.instance_of?(String) }`, which needs no case for any subclass.
    fn very_class(&mut self, ty: &Type, bindings: &Bindings) -> Option<ClassId> {
        let Form::Bound { base, binder: Some(binder), refinement: Some(refinement) } = &ty.form else { return None };
        let Form::Named { absolute: true, path, .. } = &base.form else { return None };
        if refinement.ruby.trim() != format!("{binder}.instance_of?(::{})", path.join("::")) {
            return None;
        }
        let Meaning::Class(class) = self.meaning(base, true, path, bindings) else { return None };
        let (classes, name) = (self.instance_classes(class)?, "instance_of?".into());
        let is_honest = |class: &ClassId| {
            let method = self.program.method(*class, &name, None);
            method.is_some_and(
                |method| matches!(&method.definition, Definition::Builtin { key, .. } if &**key == "Kernel#instance_of?"),
            )
        };
        (classes.contains(&class) && classes.iter().all(is_honest)).then_some(class)
    }

    fn generate_below(&mut self, class: ClassId, type_bound: &TypeBound, skolem: &Skolem) -> Value {
        match self.instance_classes(class) {
            Some(classes) => self.generate_instance(&classes, type_bound, skolem),
            None => self.generate_any(skolem),
        }
    }

    pub(in crate::machine) fn generate_any(&mut self, skolem: &Skolem) -> Value {
        self.generate_among_any(skolem, skolem.flags.own.is_empty() && skolem.born == 0)
    }

    /// Without `with_bare`, an Object or a BasicObject is among those whose class is not known.
    fn generate_among_any(&mut self, skolem: &Skolem, with_bare: bool) -> Value {
        let core = self.program.core;
        let mut classes =
            vec![core.nil, core.integer, core.true_class, core.false_class, core.symbol, core.string, core.float];
        classes.extend([core.rational, core.array, core.hash]);
        if with_bare {
            classes.extend([core.object, core.basic_object]);
        }
        for class in self
            .learned
            .classes
            .clone()
            .into_iter()
            .flat_map(|class| self.instance_classes(class))
            .flatten()
            .collect::<Vec<_>>()
        {
            if !classes.contains(&class)
                && !matches!(self.program.layout(class), Layout::Module | Layout::Proc | Layout::Regexp)
            {
                classes.push(class);
            }
        }
        let guards = skolem.choices("any", classes.len() + 1);
        let other = Case { guard: guards[classes.len()], atom: Atom::Other(skolem.id("other")) };
        let case = |(class, guard): (&ClassId, &Term)| Case {
            guard: *guard,
            atom: self.instance(*class, &TypeBound::Any, &skolem.provided(*guard)),
        };
        classes.iter().zip(&guards).map(case).chain([other]).collect()
    }

    fn generate_shaped(&mut self, shape: &Shape, skolem: &Skolem) -> Value {
        let flags = ObjectFlags { own: shape.flags, ..skolem.flags.clone() };
        let skolem = Skolem { flags, is_new: shape.all_new && skolem.since > 0, ..skolem.clone() };
        let mut atoms: Vec<Atom> = shape.kinds.iter().map(|kind| self.of_kind(*kind, shape, &skolem)).collect();
        atoms.extend(shape.fixed.iter().cloned());
        atoms.extend(
            shape.names.iter().filter(|_| !shape.kinds.contains(&Kind::Symbol)).map(|name| Atom::Symbol(*name)),
        );
        let mut guards = skolem.choices(&format!("shape{}", shape.id), atoms.len() + shape.objects.len());
        for ((class, contents), guard) in shape.objects.iter().zip(&guards[atoms.len()..]) {
            atoms.push(self.instance(*class, &Shape::bound(Some(contents)), &skolem.provided(*guard)));
        }
        guards.drain(..).zip(atoms).map(|(guard, atom)| Case { guard, atom }).collect()
    }

    fn of_kind(&mut self, kind: Kind, shape: &Shape, skolem: &Skolem) -> Atom {
        match kind {
            Kind::Nil => Atom::Nil,
            Kind::Unset => Atom::Unset,
            Kind::Bool => Atom::Bool(skolem.term("bool", Sort::Bool)),
            Kind::Int => Atom::Int(skolem.term("int", Sort::Int)),
            Kind::Float => Atom::Float(self.generate_float(skolem)),
            Kind::Rational => Atom::Rational(skolem.term("rational", Sort::Real)),
            Kind::Symbol => Atom::Symbol(skolem.term("symbol", Sort::Text)),
            Kind::Regexp => Atom::Regexp(Rc::new(Regexp::unknown())),
            Kind::Other => Atom::Other(skolem.id("unknown")),
            Kind::Untyped(path) => Atom::Other(path.tag(skolem.id("other"))),
            Kind::Text => Atom::Text(skolem.term("text", Sort::Text)),
            Kind::Seq if let Some(parts) = &shape.tuple => {
                let item = |(index, part)| {
                    self.fresh_value(
                        &Shape::bound(Some(part)),
                        &skolem.element("item", Term::int(index), Term::int(parts.len())),
                    )
                };
                Atom::Seq(Seq::of(parts.iter().enumerate().map(item).collect()))
            }
            Kind::Seq => {
                Atom::Seq(skolem.sequence("item", Shape::bound(shape.items.as_deref()), skolem.natural("size")))
            }
            Kind::Table => Atom::Table(
                skolem.table(Shape::bound(shape.keys.as_deref()), Some(Shape::bound(shape.items.as_deref()))),
            ),
        }
    }

    pub(in crate::machine) fn instance(&mut self, class: ClassId, type_bound: &TypeBound, skolem: &Skolem) -> Atom {
        let core = self.program.core;
        let kinds = [
            (core.nil, Kind::Nil),
            (core.integer, Kind::Int),
            (core.float, Kind::Float),
            (core.rational, Kind::Rational),
            (core.symbol, Kind::Symbol),
        ];
        if let Some((_, kind)) = kinds.iter().find(|(id, _)| *id == class) {
            return self.of_kind(*kind, &Shape::default(), skolem);
        }
        if class == core.true_class || class == core.false_class {
            return Atom::Bool((class == core.true_class).into());
        }
        let layout = self.program.layout(class);
        match layout {
            Layout::Module if let Some(module) = self.program.class(class).attached => return Atom::Module(module),
            Layout::Proc if class == core.proc => return Atom::Proc(Rc::new(Proc::Input(None))),
            Layout::Regexp if class == core.regexp => return self.of_kind(Kind::Regexp, &Shape::default(), skolem),
            Layout::Module | Layout::Proc | Layout::Regexp => return Atom::Other(skolem.id("unknown")),
            _ => {}
        }
        let id = skolem.id("id");
        let view = View {
            type_bound: type_bound.clone(),
            heap: skolem.heap.clone(),
            exists: skolem.exists,
            born: skolem.born,
            since: skolem.since,
            is_new: skolem.is_new && matches!(type_bound, TypeBound::Shaped(_)),
            flags: self.flags_of_instance(class, skolem),
            site: skolem.site.clone(),
        };
        Atom::Object(Rc::new(Object { class, layout, id, origin: Origin::Unknown(view), past: None }))
    }
}
