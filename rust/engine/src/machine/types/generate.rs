//! Making up a value that stands for all those of a type or a shape.

use std::rc::Rc;
use std::sync::Arc;

use num_bigint::BigInt;
use rtr_ir::signature::{Form, Type};
use rtr_ir::world::{ClassId, Layout};
use rtr_smt::{Sort, Term};

use super::{Meaning, Slot};
use crate::interrupt::Interrupt;
use crate::machine::{Flow, Machine};
use crate::value::{Atom, Bindings, Case, Kind, Object, Origin, Outline, Proc, Seq, Shape, Value, View};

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
    pub fn result_of(&mut self, outline: &Outline, slot: Slot) -> Flow {
        let slot = Slot { heap: self.state.heap.clone(), born: slot.born.max(self.state.heap.time()), ..slot };
        self.input_of(outline, &slot)
    }

    pub fn input_of(&mut self, outline: &Outline, slot: &Slot) -> Flow {
        let mut pending = Vec::new();
        let value = self.generate(outline, slot, &mut pending);
        self.assume(slot.exists)?;
        let holds = self.all_pending(&pending)?;
        self.assume(holds).map(|()| value)
    }

    /// A value whose refinements are facts, for wherever it is used.
    pub fn made_up(&mut self, outline: &Outline, slot: &Slot) -> Value {
        let mut pending = Vec::new();
        let value = self.generate(outline, slot, &mut pending);
        if !pending.is_empty() {
            let parts = slot.parts.borrow().clone();
            self.state_facts(&parts, slot, |machine| machine.all_pending(&pending));
        }
        value
    }

    /// A value of the type's classes, of which no refinement is known.
    pub fn generate_loosely(&mut self, ty: &Arc<Type>, bindings: &Bindings, slot: &Slot) -> Value {
        self.findings.approximate = true;
        self.generate(&Outline::Typed(ty.clone(), bindings.clone()), &slot.provided(Term::FALSE), &mut Vec::new())
    }

    /// An instance of any of the classes.
    pub fn generate_instance(&mut self, classes: &[ClassId], outline: &Outline, slot: &Slot) -> Value {
        let guards = slot.choices(&format!("class{}", classes.first().map_or(0, |class| class.0)), classes.len());
        let case = |(class, guard): (&ClassId, Term)| Case {
            guard,
            atom: self.instance(*class, outline, &slot.provided(guard)),
        };
        classes.iter().zip(guards).map(case).collect()
    }

    pub(super) fn generate(&mut self, outline: &Outline, slot: &Slot, pending: &mut Vec<Pending>) -> Value {
        match outline {
            Outline::Any => self.generate_any(slot),
            Outline::Typed(ty, bindings) => self.generate_typed(ty, bindings, slot, (Term::TRUE, 0), pending),
            Outline::Shaped(shape) if shape.any => self.generate_any(slot),
            Outline::Shaped(shape) => self.generate_shaped(shape, slot),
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
        slot: &Slot,
        (guard, depth): (Term, u32),
        pending: &mut Vec<Pending>,
    ) -> Value {
        let outline = Outline::Typed(ty.clone(), bindings.clone());
        let core = self.program.core;
        let value = match &ty.form {
            Form::Nil => return Value::nil(),
            Form::SelfType => return bindings.this.clone(),
            Form::Bool => return Value::bool(slot.term("bool", Sort::Bool)),
            Form::Any => return self.generate_any(slot),
            Form::Truth { value } => return Value::bool(*value),
            Form::Symbol { name } => return Value::symbol(name),
            Form::Integer { digits } => {
                return Value::int(Term::int(digits.parse::<BigInt>().expect("the parser's digits")));
            }
            Form::Proc { signature } => {
                return Atom::Proc(Rc::new(Proc::Input(Some((signature.clone(), bindings.clone()))))).into();
            }
            Form::Tuple { .. } => return self.generate_below(core.array, &outline, slot),
            Form::Record { .. } => return self.generate_below(core.hash, &outline, slot),
            Form::Alias { name } if depth > DEEPEST_ALIAS => {
                Interrupt::GiveUp(format!("the type {name} is only itself")).raise()
            }
            Form::Alias { name } => {
                let (ty, bindings) = self.expand(ty, name, bindings);
                return self.generate_typed(&ty, &bindings, slot, (guard, depth + 1), pending);
            }
            Form::Union { members } => {
                let mut cases = Vec::new();
                for (member, chosen) in
                    members.iter().zip(slot.choices(&format!("{:?}+{}", ty.span, ty.span.start), members.len()))
                {
                    let value =
                        self.generate_typed(member, bindings, &slot.provided(chosen), (guard & chosen, depth), pending);
                    cases.extend(
                        value.cases().iter().map(|case| Case { guard: chosen & case.guard, atom: case.atom.clone() }),
                    );
                }
                return cases.into_iter().collect();
            }
            Form::Bound { base, refinement, .. } => {
                let value = self.generate_typed(base, bindings, slot, (guard, depth), pending);
                if refinement.is_none() {
                    return value;
                }
                value
            }
            Form::Named { absolute, path, .. } => match self.meaning(ty, *absolute, path, bindings) {
                Meaning::Class(class)
                    if let Some(classes) = self.instance_classes(class).filter(|classes| !classes.is_empty()) =>
                {
                    return self.generate_instance(&classes, &outline, slot);
                }
                _ => self.generate_any(slot),
            },
            Form::Bottom => Value::nil(),
            Form::Duck { .. } => {
                let value = self.generate_any(slot);
                self.memory.ducks.push((slot.id("other"), ty.clone(), bindings.clone()));
                value
            }
        };
        pending.push(Pending { guard, value: value.clone(), ty: ty.clone(), bindings: bindings.clone() });
        value
    }

    fn generate_below(&mut self, class: ClassId, outline: &Outline, slot: &Slot) -> Value {
        match self.instance_classes(class) {
            Some(classes) => self.generate_instance(&classes, outline, slot),
            None => self.generate_any(slot),
        }
    }

    fn generate_any(&mut self, slot: &Slot) -> Value {
        let core = self.program.core;
        let mut classes =
            vec![core.nil, core.integer, core.true_class, core.false_class, core.symbol, core.string, core.float];
        classes.extend([core.rational, core.array, core.hash]);
        if slot.ordinary && slot.born == 0 {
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
        let guards = slot.choices("any", classes.len() + 1);
        let other = Case { guard: guards[classes.len()], atom: Atom::Other(slot.id("other")) };
        let case = |(class, guard): (&ClassId, &Term)| Case {
            guard: *guard,
            atom: self.instance(*class, &Outline::Any, &slot.provided(*guard)),
        };
        classes.iter().zip(&guards).map(case).chain([other]).collect()
    }

    fn generate_shaped(&mut self, shape: &Shape, slot: &Slot) -> Value {
        let slot = Slot { ordinary: !shape.unusual, is_new: shape.all_new && slot.since > 0, ..slot.clone() };
        let mut atoms: Vec<Atom> = shape.kinds.iter().map(|kind| self.of_kind(*kind, shape, &slot)).collect();
        atoms.extend(shape.fixed.iter().cloned());
        let mut guards = slot.choices(&format!("shape{}", shape.id), atoms.len() + shape.objects.len());
        for ((class, contents), guard) in shape.objects.iter().zip(&guards[atoms.len()..]) {
            atoms.push(self.instance(*class, &Shape::outline(Some(contents)), &slot.provided(*guard)));
        }
        guards.drain(..).zip(atoms).map(|(guard, atom)| Case { guard, atom }).collect()
    }

    fn of_kind(&mut self, kind: Kind, shape: &Shape, slot: &Slot) -> Atom {
        match kind {
            Kind::Nil => Atom::Nil,
            Kind::Unset => Atom::Unset,
            Kind::Bool => Atom::Bool(slot.term("bool", Sort::Bool)),
            Kind::Int => Atom::Int(slot.term("int", Sort::Int)),
            Kind::Float => Atom::Float(self.generate_float(slot)),
            Kind::Rational => Atom::Rational(slot.term("rational", Sort::Real)),
            Kind::Symbol => Atom::Symbol(slot.term("symbol", Sort::Text)),
            Kind::Other => Atom::Other(slot.id("unknown")),
            Kind::Text => Atom::Text(slot.term("text", Sort::Text)),
            Kind::Seq if let Some(parts) = &shape.tuple => {
                let item = |(index, part)| {
                    self.made_up(
                        &Shape::outline(Some(part)),
                        &slot.element("item", Term::int(index), Term::int(parts.len())),
                    )
                };
                Atom::Seq(Seq::of(parts.iter().enumerate().map(item).collect()))
            }
            Kind::Seq => Atom::Seq(slot.sequence("item", Shape::outline(shape.items.as_deref()), slot.natural("size"))),
            Kind::Table => Atom::Table(
                slot.table(Shape::outline(shape.keys.as_deref()), Some(Shape::outline(shape.items.as_deref()))),
            ),
        }
    }

    fn instance(&mut self, class: ClassId, outline: &Outline, slot: &Slot) -> Atom {
        let core = self.program.core;
        let kinds = [
            (core.nil, Kind::Nil),
            (core.integer, Kind::Int),
            (core.float, Kind::Float),
            (core.rational, Kind::Rational),
            (core.symbol, Kind::Symbol),
        ];
        if let Some((_, kind)) = kinds.iter().find(|(id, _)| *id == class) {
            return self.of_kind(*kind, &Shape::default(), slot);
        }
        if class == core.true_class || class == core.false_class {
            return Atom::Bool((class == core.true_class).into());
        }
        let layout = self.program.layout(class);
        match layout {
            Layout::Module if let Some(module) = self.program.class(class).attached => return Atom::Module(module),
            Layout::Proc if class == core.proc => return Atom::Proc(Rc::new(Proc::Input(None))),
            Layout::Module | Layout::Proc | Layout::Regexp => return Atom::Other(slot.id("unknown")),
            _ => {}
        }
        let id = slot.id("id");
        let view = View {
            outline: outline.clone(),
            heap: slot.heap.clone(),
            exists: slot.exists,
            born: slot.born,
            since: slot.since,
            is_new: slot.is_new && matches!(outline, Outline::Shaped(_)),
            ordinary: slot.ordinary,
            site: slot.site.clone(),
        };
        Atom::Object(Rc::new(Object { class, layout, id, origin: Origin::Unknown(view), past: None }))
    }
}
