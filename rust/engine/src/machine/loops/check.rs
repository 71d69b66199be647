//! Checks a certificate against the round that was run from it. It shares no code with whatever proposed that.

use std::collections::BTreeSet;
use std::rc::Rc;

use rtr_ir::reason::Reason;
use rtr_ir::world::ClassId;
use rtr_kernel::{Certificate, CheckedStep, Step};
use rtr_smt::{Op, Sort, Term};

use crate::certificate::{Carried, Form, Iteration, LoopCertificate, Place, Round};
use crate::machine::{FailureKind, Fault, Flow, Jump, Machine};
use crate::propose;
use crate::state::{Change, Field, Heap, Layers, Modifies, Reach, Ruby};
use crate::value::{Atom, Kind, Object, Seq, Shape, Value};

pub struct RoundCheck<'c> {
    pub certificate: &'c LoopCertificate,
    pub round: &'c Round,
    /// A path that leaves the loop may change an object that an earlier round made.
    pub disturbs: bool,
    /// Its havoc is of a footprint, and each write was shown to be within that.
    pub is_framed: bool,
}

impl RoundCheck<'_> {
    pub fn run(&self, machine: &mut Machine) -> Flow<CheckedStep> {
        rtr_kernel::check_step(machine, &self.round.step, self)
    }

    fn covers_place(&self, machine: &mut Machine, form: &Form, carried: &Carried) -> Term {
        let (left, iteration) = (machine.value_at(&carried.place), self.round.iteration);
        match (form, left.only(), carried.value.only()) {
            (Form::General(shape), ..) => machine.has_shape(&left, shape, iteration),
            (Form::Counter(step), Some(Atom::Int(left)), Some(Atom::Int(head))) if !step.mentions(iteration.index) => {
                left.equals(*head + *step)
            }
            (Form::Rewritten(shape), Some(Atom::Seq(items)), Some(Atom::Seq(head))) => {
                machine.settled(items.len().equals(head.len())) & machine.has_shape(&left, shape, iteration)
            }
            (Form::Appended { steady }, Some(Atom::Seq(items)), Some(Atom::Seq(head))) => {
                items.after(head).map_or(Term::FALSE, |added| self.covers_appending(machine, &added, *steady))
            }
            (Form::Counter(_) | Form::Rewritten(_) | Form::Appended { .. }, ..) => Term::FALSE,
        }
    }

    /// An object in the Array is seen as its own round left it, so later rounds must leave it alone.
    fn covers_appending(&self, machine: &mut Machine, added: &Seq, is_steady: bool) -> Term {
        let anywhere = machine.fresh("anywhere", Sort::Int);
        let holds_objects = added.at(machine, anywhere).objects().next().is_some();
        let objects_stay = self.certificate.fields.is_empty() && !self.disturbs;
        Term::from(!self.certificate.havocs && (objects_stay || !holds_objects))
            & (added.len().equals(1.into()) | (!is_steady).into())
    }

    /// For a field that is written in a different object in each round. `reach` is how far those writes go.
    fn covers_field(
        &self,
        machine: &mut Machine,
        (class, field): (ClassId, &Field),
        value: &Value,
        reach: Reach,
    ) -> Term {
        let listed = self.certificate.fields.iter().find(|(known, set, _)| *known == class && set == field);
        let Some((_, _, shape)) = listed else { return (self.certificate.havocs && !field.is_hidden()).into() };
        let allowed = self.certificate.reach;
        // A havoc of one field would leave the object's invariants standing as they were.
        let has_invariants = machine.has_annotations(class) && !machine.program.class(class).invariants.is_empty();
        let is_within = reach.resizes <= allowed.resizes && reach.touches_inputs <= allowed.touches_inputs;
        Term::from(is_within && (field.is_hidden() || !has_invariants))
            & machine.has_shape(value, shape, self.round.iteration)
    }
}

impl Certificate<Ruby, Machine<'_, '_>> for RoundCheck<'_> {
    fn covers_change(&self, machine: &mut Machine, step: &Step<Ruby>, layer: &Heap) -> Term {
        let certificate = self.certificate;
        if self.is_framed && layer.allocates() && !certificate.allocates {
            return Term::FALSE;
        }
        match layer.change() {
            Change::Start => Term::FALSE,
            Change::Merge { .. } => Term::TRUE,
            Change::Write { object, .. } if object.made_after(step.started) => Term::TRUE,
            Change::Write { object, field, .. } if !object.id.mentions(self.round.iteration.index) => {
                certificate.lists(&Place::Field(object.clone(), field.clone())).into()
            }
            Change::Write { before, object, field, value, .. } => {
                let resizes = !certificate.reach.resizes && machine.may_resize(before, object, value);
                let reach = Reach { resizes, touches_inputs: !object.is_newer_than(machine.memory.entry) };
                self.covers_field(machine, (object.class, field), value, reach)
            }
            Change::Havoc { modifies: Modifies::Field { class, field, type_bound, reach }, .. } => {
                let sample = machine.fresh_value(type_bound, &machine.result_skolem("sample"));
                self.covers_field(machine, (*class, field), &sample, *reach)
            }
            Change::Havoc { modifies: Modifies::Everything, .. } => (certificate.havocs && !self.is_framed).into(),
            Change::Havoc { modifies: region @ Modifies::Region(_), .. } => {
                (certificate.havocs || region.is_empty()).into()
            }
        }
    }

    fn covers_variables(&self, machine: &mut Machine, step: &Step<Ruby>) -> Term {
        let others_stay = machine.context.locals().iter().all(|(frame, name, value)| {
            // A temporary that the loop itself first sets is set before each use.
            let stays =
                step.head.locals.get(frame, name).map_or(name.starts_with('%'), |head| head.is_identical(value));
            stays || frame > step.started || self.certificate.lists(&Place::Local(frame, name.clone()))
        });
        let listed = self.certificate.places.iter().zip(&self.round.carried);
        let covered: Vec<Term> = listed.map(|((_, form), carried)| self.covers_place(machine, form, carried)).collect();
        Term::from(others_stay) & Term::all(covered)
    }

    fn failure(&self, machine: &mut Machine) -> (Jump, Value) {
        (Jump::Fault(Rc::new(machine.unconfirmed())), Value::nil())
    }
}

impl Machine<'_, '_> {
    pub(in crate::machine) fn unconfirmed(&self) -> Fault {
        Fault::new(FailureKind::Stuck, Reason::UnconfirmedSummary, &self.span)
    }

    /// Has the shape widened for the value. A shape that grows is tried again, and one that does not must cover it.
    pub(in crate::machine) fn widen_shape(
        &mut self,
        shape: &mut Shape,
        value: &Value,
        iteration: Iteration,
    ) -> Flow<()> {
        let mut wider = shape.clone();
        propose::shapes::join_shape(self, &mut wider, value, iteration, 0);
        if wider.weight() != shape.weight() {
            *shape = wider;
            return Ok(());
        }
        let is_covered = self.has_shape(value, shape, iteration);
        self.leave_if(!is_covered, |machine| machine.fault(machine.unconfirmed()))
    }

    /// A condition under which the value is one that the shape stands for. Whatever it stands for loosely escapes.
    pub(in crate::machine) fn has_shape(&mut self, value: &Value, shape: &Shape, iteration: Iteration) -> Term {
        if shape.any {
            self.escape(value);
            return Term::TRUE;
        }
        value.when(|atom| self.atom_has_shape(atom, shape, iteration))
    }

    fn atom_has_shape(&mut self, atom: &Atom, shape: &Shape, iteration: Iteration) -> Term {
        let has = |kind| Term::from(shape.kinds.contains(&kind));
        let is_fixed = || shape.fixed.iter().any(|fixed| fixed.coincides(atom) == Term::TRUE);
        match atom {
            Atom::Nil => has(Kind::Nil),
            Atom::Unset => has(Kind::Unset),
            Atom::Bool(_) => has(Kind::Bool),
            Atom::Int(_) => has(Kind::Int),
            Atom::Float(_) => has(Kind::Float),
            Atom::Rational(_) => has(Kind::Rational),
            Atom::Symbol(name) => has(Kind::Symbol) | is_among(*name, &shape.names),
            Atom::Text(_) => has(Kind::Text),
            Atom::Other(identity) => Term::all(Kind::of_stranger(*identity).map(has)),
            Atom::Regexp(_) => has(Kind::Regexp),
            Atom::Proc(_) => {
                self.escape(&atom.clone().into());
                has(Kind::Other)
            }
            Atom::Module(_) => is_fixed().into(),
            Atom::Object(object) if is_fixed() && !object.id.mentions(iteration.index) => Term::TRUE,
            Atom::Object(object) => self.object_has_shape(object, shape, iteration),
            Atom::Seq(items) if let Some(parts) = &shape.tuple => {
                let mut all = has(Kind::Seq) & items.len().equals(Term::int(parts.len()));
                for (position, part) in parts.iter().enumerate() {
                    let item = items.at(self, Term::int(position));
                    let fits = self.has_shape(&item, part, iteration);
                    all = all & self.settled(fits);
                }
                all
            }
            Atom::Seq(items) => has(Kind::Seq) & self.each_has_shape(items, shape.items.as_deref(), iteration),
            Atom::Table(table) => {
                has(Kind::Table)
                    & self.each_has_shape(&table.keys, shape.keys.as_deref(), iteration)
                    & self.each_has_shape(&table.values, shape.items.as_deref(), iteration)
            }
        }
    }

    fn each_has_shape(&mut self, items: &Seq, shape: Option<&Shape>, iteration: Iteration) -> Term {
        let anywhere = self.fresh("anywhere", Sort::Int);
        let item = items.at(self, anywhere);
        let fits = self.has_shape(&item, shape.unwrap_or(&Shape::default()), iteration);
        self.settled(anywhere.is_below(items.len()).implies(fits))
    }

    fn object_has_shape(&mut self, object: &Rc<Object>, shape: &Shape, iteration: Iteration) -> Term {
        let Some(inside) = shape.objects.get(&object.class) else { return Term::FALSE };
        let owner: Value = Atom::Object(object.clone()).into();
        self.escape(&owner);
        let is_covered = shape.flags.covers(self.flags_to_keep(object))
            && (!shape.all_new || object.is_newer_than(iteration.since))
            && (inside.given || !self.is_given(object));
        let parts: Vec<(Field, &Shape)> = match object.is_collection() {
            true => vec![(Field::Contents, inside)],
            false => inside.fields.iter().map(|(name, held)| (Field::Variable(name.clone()), held)).collect(),
        };
        parts.into_iter().fold(is_covered.into(), |all, (field, part)| {
            let held = self.read(&owner, &field);
            all & self.has_shape(&held, part, iteration)
        })
    }

    fn may_resize(&mut self, before: &Heap, object: &Rc<Object>, written: &Value) -> bool {
        let Some(Atom::Seq(new)) = written.only() else { return false };
        match self.read_in(before, &Atom::Object(object.clone()).into(), &Field::Contents).only() {
            Some(Atom::Seq(old)) => !self.is_certain(old.len().equals(new.len())),
            _ => true,
        }
    }

    /// True if it readily follows from the path, which spares the proof an obligation.
    fn settled(&mut self, condition: Term) -> Term {
        condition | self.is_certain(condition).into()
    }
}

fn is_among(name: Term, names: &BTreeSet<Term>) -> Term {
    match name.op() {
        Op::Ite => name.args()[0].ite(is_among(name.args()[1], names), is_among(name.args()[2], names)),
        _ => names.contains(&name).into(),
    }
}
