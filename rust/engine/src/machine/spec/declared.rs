//! `var_type`s and invariants: assumed when an object is first looked into, and shown before other code sees it again.

use std::rc::Rc;

use rtr_ir::Name;
use rtr_ir::assumption::Assumption;
use rtr_ir::reason::Reason;
use rtr_ir::source::Span;
use rtr_ir::subject::Annotation;
use rtr_kernel::Justification;
use rtr_smt::Term;

use crate::machine::memory::Keys;
use crate::machine::{FailureKind, Fault, Flow, Machine, Stopped};
use crate::state::{Change, Field, Heap, Layers, Modifies};
use crate::value::{Atom, Bindings, Object, Origin, Skolem, TypeBound, Value, View};

/// Makes the exit for a broken declaration, from its description and its place.
pub type Blame<'b> = &'b dyn Fn(&mut Machine, String, &Span, usize) -> Stopped;

impl Machine<'_, '_> {
    /// The field as it is in `layer`, which is the start or a havoc. `None` if it has no `var_type`.
    pub fn declared_field(&mut self, layer: &Heap, object: &Rc<Object>, name: &Name) -> Option<Value> {
        self.look_into(layer, object);
        let (_, fields) = self.memory.declared.get(&(layer.time(), Rc::as_ptr(object)))?;
        fields.iter().find(|(declared, _)| declared == name).map(|(_, value)| value.clone())
    }

    /// What the field's nearest `var_type` says, if it has one.
    pub fn declared_bound(&mut self, object: &Rc<Object>, field: &Field) -> Option<TypeBound> {
        if let Some(type_bound) = self.ghost_bound(object, field) {
            return Some(type_bound);
        }
        let class = self.has_annotations(object.class).then(|| self.program.class(object.class))?;
        let (_, annotation) = class.var_types.iter().find(|(name, _)| Field::Variable(name.clone()) == *field)?;
        let this = class.attached.map_or(Atom::Object(object.clone()), Atom::Module).into();
        Some(TypeBound::Typed(self.program.library.ty(annotation), Bindings::new(this, annotation.scope)))
    }

    /// Sees to it that the object's declarations are checked at the end, even if nothing reads its fields.
    pub fn watch(&mut self, object: &Rc<Object>) {
        if self.has_annotations(object.class) && !self.memory.annotated.iter().any(|known| Rc::ptr_eq(known, object)) {
            self.memory.annotated.push(object.clone());
        }
    }

    /// An object can be unsettled by a change to what it holds, though nothing has looked at it.
    pub fn watch_inputs(&mut self) {
        if self.memory.has_effects() {
            self.watch_reachable(&self.memory.inputs.clone());
        }
    }

    /// Has the declarations of all that the values lead to checked, before other code runs.
    pub fn watch_reachable(&mut self, values: &[Value]) {
        let may_lead_on = |machine: &mut Self, object: &Rc<Object>| match &object.origin {
            // What may be anything is of no class with declarations, unless the code tests for one.
            Origin::Unknown(View { type_bound: TypeBound::Any | TypeBound::Untyped(_), .. })
                if object.is_collection() =>
            {
                machine.tests_for_annotated_class()
            }
            _ => object.is_collection() || machine.has_annotations(object.class),
        };
        for part in self.reachable(values, Keys::Included, &may_lead_on) {
            part.value.objects().for_each(|(_, object)| self.watch(object));
        }
    }

    fn tests_for_annotated_class(&mut self) -> bool {
        let tested = self.learned.classes.clone();
        let classes: Vec<_> = tested.into_iter().flat_map(|class| self.instance_classes(class)).flatten().collect();
        classes.into_iter().any(|class| self.has_annotations(class))
    }

    /// The receiver of a private method may have its invariants broken, which a public one is not ready for.
    pub fn require_exempt_settled(&mut self, culprit: &str) -> Flow<()> {
        let Some(exempt) = self.memory.exempt.take() else { return Ok(()) };
        let flow = self.each_case(&exempt, &mut |machine, atom| match atom {
            Atom::Object(object) => machine.check_object(object, &unsettled_at(culprit)).map(|()| Value::nil()),
            _ => Ok(Value::nil()),
        });
        self.memory.exempt = Some(exempt);
        flow.map(drop)
    }

    /// Makes up the declared fields, and states what the class declares of them.
    fn look_into(&mut self, layer: &Heap, object: &Rc<Object>) {
        let key = (layer.time(), Rc::as_ptr(object));
        if self.memory.declared.contains_key(&key) || !self.has_annotations(object.class) {
            return;
        }
        let class = self.program.class(object.class);
        let this: Value = class.attached.map_or(Atom::Object(object.clone()), Atom::Module).into();
        let mut whole = self.field_skolem(layer, object, &Field::Alive);
        // A result was settled when it was returned, which may be after the layer.
        if let Origin::Unknown(view) = &object.origin
            && view.heap.time() > layer.time()
        {
            let unchanged = class
                .var_types
                .iter()
                .map(|(name, _)| view.heap.unchanged_since(layer, object, &Field::Variable(name.clone())));
            whole = Skolem { heap: view.heap.clone(), ..whole.provided(Term::all(unchanged)) };
        }
        let (mut fields, mut pending, mut repeated) = (Vec::<(Name, Value)>::new(), Vec::new(), Vec::new());
        for (name, annotation) in &class.var_types {
            let (ty, bindings) = (self.program.library.ty(annotation), Bindings::new(this.clone(), annotation.scope));
            match fields.iter().find(|(known, _)| known == name) {
                Some((_, value)) => repeated.push((value.clone(), ty, bindings)),
                None => {
                    let own = self.field_skolem(layer, object, &Field::Variable(name.clone()));
                    let skolem = Skolem { name: own.name, flags: own.flags, site: own.site, ..whole.clone() };
                    fields.push((name.clone(), self.generate(&TypeBound::Typed(ty, bindings), &skolem, &mut pending)));
                }
            }
        }
        self.memory.declared.insert(key, (object.clone(), fields));
        self.watch(object);
        let is_framed = self.is_summarising_predicate()
            || [layer, &whole.heap].iter().any(|heap| matches!(heap.modifies(), Some(Modifies::Region(_))));
        let parts = whole.parts.borrow().clone();
        self.state_facts(&parts, &whole, |machine| {
            let mut holds = machine.all_pending(&pending)?;
            for (value, ty, bindings) in &repeated {
                holds = machine.and_then(holds, |machine| machine.fits(value, ty, bindings))?;
            }
            for annotation in if is_framed { Vec::new() } else { machine.invariants(object) } {
                let invariant = machine.program.library.invariant(&annotation);
                holds = machine.and_then(holds, |machine| {
                    machine.holds(&invariant, &Bindings::new(this.clone(), annotation.scope))
                })?;
            }
            Ok(holds)
        });
    }

    /// Other code is about to run, and it will take every declaration for granted.
    pub fn require_settled(&mut self, culprit: &str) -> Flow<()> {
        if self.spec_depth > 0 {
            return Ok(());
        }
        if self.changes_shared_contents() {
            self.context.list(Assumption::UnsharedCollections);
        }
        if self.is_disturbed() {
            self.watch_inputs();
        }
        self.check_settled(|_| true, &unsettled_at(culprit))
    }

    pub fn changes_shared_contents(&self) -> bool {
        self.context.heap().since(self.memory.entry).iter().any(|layer| match layer.change() {
            Change::Write { object, field: Field::Contents, .. } => !self.memory.is_own(object),
            _ => matches!(layer.modifies(), Some(Modifies::Field { field: Field::Contents, .. })),
        })
    }

    /// Checks the declarations of each object that is `wanted` and that the run may have unsettled.
    pub fn check_settled(&mut self, wanted: impl Fn(&Object) -> bool, blame: Blame) -> Flow<()> {
        self.aside(|machine| machine.each_unsettled(wanted, &|machine, object| machine.check_object(object, blame)))
    }

    /// The same for `var_type`s alone. `moment` completes "it", as in "begins a loop".
    pub fn require_var_types(&mut self, moment: &str) -> Flow<()> {
        let blame = |machine: &mut Machine, what: String, condition: &Span, _| {
            machine.fault(
                Fault::new(FailureKind::Stuck, Reason::Unsettled(moment.into(), what), &machine.span)
                    .breaking(condition),
            )
        };
        self.each_unsettled(|_| true, &|machine, object| machine.check_var_types(object, &blame))
    }

    pub fn assume_var_types(&mut self, object: &Rc<Object>) -> Flow<()> {
        self.as_assumption(|machine| machine.check_var_types(object, &taken_as_declared))
    }

    pub fn assume_invariants(&mut self, owner: &Value) -> Flow<()> {
        self.as_assumption(|machine| machine.require_invariants(owner, &taken_as_declared))
    }

    pub fn require_invariants(&mut self, owner: &Value, blame: Blame) -> Flow<()> {
        let owner = self.holder(&owner.retain(|case| matches!(case.atom, Atom::Object(_) | Atom::Module(_))))?;
        for (guard, object) in owner.objects() {
            let check = |machine: &mut Self| machine.check_invariants(object, blame).map(|()| Value::nil());
            self.branch(guard, check, |_| Ok(Value::nil()))?;
        }
        Ok(())
    }

    fn each_unsettled(
        &mut self,
        wanted: impl Fn(&Object) -> bool,
        check: &dyn Fn(&mut Self, &Rc<Object>) -> Flow<()>,
    ) -> Flow<()> {
        let disturbed = self.is_disturbed();
        for object in self.memory.annotated.clone() {
            let exists = match &object.origin {
                _ if !wanted(&object) => continue,
                Origin::Made(made) if self.memory.is_own(&object) && made.escaped.get() == u32::MAX => continue,
                Origin::Made(_) if self.memory.is_own(&object) => {
                    self.read(&Atom::Object(object.clone()).into(), &Field::Alive).truthy()
                }
                Origin::Unknown(view) if self.may_have_touched_parts(view) => view.exists,
                _ if !disturbed => continue,
                Origin::Unknown(view) => view.exists,
                _ => Term::TRUE,
            };
            self.branch(exists, |machine| check(machine, &object).map(|()| Value::nil()), |_| Ok(Value::nil()))?;
        }
        Ok(())
    }

    pub fn assume_settled(&mut self, owner: &Value) -> Flow<()> {
        let assume = &mut |machine: &mut Self, atom: &Atom| match atom {
            Atom::Object(object) => machine.check_object(object, &taken_as_declared).map(|()| Value::nil()),
            _ => Ok(Value::nil()),
        };
        self.aside(|machine| machine.as_assumption(|machine| machine.each_case(owner, assume))).map(drop)
    }

    fn check_object(&mut self, object: &Rc<Object>, blame: Blame) -> Flow<()> {
        self.check_var_types(object, blame).and_then(|()| self.check_invariants(object, blame))
    }

    fn check_var_types(&mut self, object: &Rc<Object>, blame: Blame) -> Flow<()> {
        if !self.has_annotations(object.class) {
            return Ok(());
        }
        let (class, owner): (_, Value) = (self.program.class(object.class), Atom::Object(object.clone()).into());
        let this = class.attached.map_or(owner.clone(), |module| Atom::Module(module).into());
        for (name, annotation) in &class.var_types {
            let (ty, value, doubts) =
                (self.program.library.ty(annotation), self.field(&owner, name)?, self.findings.doubts.len());
            let fits = self.fits(&value, &ty, &Bindings::new(this.clone(), annotation.scope))?;
            self.leave_if(!fits, |machine| {
                blame(machine, format!("{name} of {} is not {}", class.name, ty.text), &ty.span, doubts)
            })?;
        }
        Ok(())
    }

    fn check_invariants(&mut self, object: &Rc<Object>, blame: Blame) -> Flow<()> {
        if !self.has_annotations(object.class) {
            return Ok(());
        }
        let class = self.program.class(object.class);
        let this: Value = class.attached.map_or(Atom::Object(object.clone()), Atom::Module).into();
        for annotation in self.invariants(object) {
            let (invariant, doubts) = (self.program.library.invariant(&annotation), self.findings.doubts.len());
            let holds = self.holds(&invariant, &Bindings::new(this.clone(), annotation.scope))?;
            let what = format!("the invariant {{ {} }} of {} is false", annotation.text, class.name);
            self.leave_if(!holds, |machine| blame(machine, what, &invariant.body.span, doubts))?;
        }
        Ok(())
    }

    fn invariants(&mut self, object: &Rc<Object>) -> Vec<Annotation> {
        let exempt = self.memory.exempt.iter().flat_map(Value::objects).any(|(_, exempt)| Rc::ptr_eq(exempt, object));
        if exempt { Vec::new() } else { self.program.class(object.class).invariants.clone() }
    }

    /// Whether the run has since written to one of its own objects that this later one may hold.
    fn may_have_touched_parts(&self, view: &View) -> bool {
        let is_touched = |layer: &Heap| match layer.change() {
            Change::Write { object, .. } => {
                object.made().is_some_and(|made| made.born <= view.born && made.escaped.get() != u32::MAX)
            }
            _ => false,
        };
        view.born > self.memory.entry && self.context.heap().since(view.heap.time()).iter().any(is_touched)
    }

    /// Whether anything that other objects can reach has been written.
    fn is_disturbed(&self) -> bool {
        let layers = self.context.heap().since(self.memory.entry);
        let shared = layers.iter().any(Heap::is_settled);
        layers.iter().any(|layer| match layer.change() {
            Change::Write { object, .. } => object
                .made()
                .is_none_or(|made| !self.memory.is_own(object) || shared && made.escaped.get() < layer.time()),
            Change::Havoc { modifies, .. } => !matches!(modifies, Modifies::Everything) && !modifies.is_empty(),
            _ => false,
        })
    }
}

fn taken_as_declared(machine: &mut Machine, _: String, _: &Span, _: usize) -> Stopped {
    machine.context.contradict(Justification::Declaration)
}

fn unsettled_at(culprit: &str) -> impl Fn(&mut Machine, String, &Span, usize) -> Stopped {
    move |machine, what, condition, _| {
        let fault = Fault::new(FailureKind::Stuck, Reason::Unsettled(format!("calls {culprit}"), what), &machine.span);
        machine.fault(fault.breaking(condition))
    }
}
