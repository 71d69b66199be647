//! What a loop changes, and how. Each trial of its body widens the certificate, until one changes nothing.

use std::rc::Rc;

use rtr_ir::Name;
use rtr_ir::world::ClassId;
use rtr_smt::{Sort, Term};

use super::Observer;
use super::shapes::{join_object, join_shape};
use crate::certificate::{Carried, Form, Iteration, LoopCertificate, Place, Round};
use crate::state::{Change, Field, Heap, Layers, Modifies, State};
use crate::value::{Atom, Kind, Object, Seq, Shape, Value};

/// A certificate that covers the round that has just been run, unless its own seems to.
///
/// A round `disturbs` if it may leave the loop after a change to an object that an earlier one made.
pub fn widened(
    observer: &mut dyn Observer,
    old: &LoopCertificate,
    round: &Round,
    disturbs: bool,
) -> Option<LoopCertificate> {
    let mut new = old.clone();
    widen(observer, &mut new, round, disturbs);
    (weight(&new) != weight(old)).then_some(new)
}

/// The same for a loop that is run by its invariant. There a shape stands for the value on `entry` too.
pub fn widened_from(
    observer: &mut dyn Observer,
    old: &LoopCertificate,
    round: &Round,
    entry: &State,
) -> Option<LoopCertificate> {
    let mut new = old.clone();
    widen(observer, &mut new, round, false);
    new.allocates |= observer.state().heap.since(round.step.started).iter().any(Heap::allocates);
    new.havocs |= new.fields.extract_if(.., |(_, field, _)| !field.is_hidden()).count() > 0;
    for (place, form) in &mut new.places {
        let mut shape = match form {
            Form::Counter(_) => continue,
            Form::Appended { .. } => Shape::default(),
            Form::Rewritten(shape) | Form::General(shape) => std::mem::take(shape),
        };
        let first = place.value_in(observer, entry);
        join_shape(observer, &mut shape, &first, round.iteration, 0);
        // The invariant says which object it is, so none stands for itself alone.
        let is_node = |atom: &mut Atom| matches!(atom, Atom::Object(object) if !object.is_collection());
        for atom in shape.fixed.extract_if(.., is_node).collect::<Vec<Atom>>() {
            if let Atom::Object(object) = atom {
                join_object(observer, &mut shape, &object, round.iteration, 0);
            }
        }
        *form = Form::General(shape);
    }
    (weight(&new) != weight(old)).then_some(new)
}

/// An Array whose earlier elements the round looked at, however indirectly, cannot be defined by that round.
pub fn without_read_arrays(old: &LoopCertificate, round: &Round) -> LoopCertificate {
    let mut new = old.clone();
    for ((_, form), _) in new.places.iter_mut().zip(&round.carried).filter(|(_, carried)| carried.was_read()) {
        *form = any_array();
    }
    new
}

/// Grows with every widening.
fn weight(certificate: &LoopCertificate) -> usize {
    let LoopCertificate { places, fields, reach, havocs, allocates } = certificate;
    let form = |(_, form): &(Place, Form)| match form {
        Form::Counter(_) | Form::Appended { steady: true } => 1,
        Form::Appended { steady: false } => 2,
        Form::Rewritten(shape) => 3 + shape.weight(),
        Form::General(shape) => 4 + shape.weight(),
    };
    let flags = [*havocs, *allocates, reach.resizes, reach.touches_inputs].map(usize::from);
    places.iter().map(form).chain(fields.iter().map(|(_, _, shape)| 1 + shape.weight())).chain(flags).sum()
}

fn widen(observer: &mut dyn Observer, certificate: &mut LoopCertificate, round: &Round, disturbs: bool) {
    let changed = changed_places(observer, certificate, round);
    let (havocs, objects_stay) = (certificate.havocs, certificate.fields.is_empty() && !disturbs);
    for ((place, form), carried) in certificate.places.iter_mut().zip(&round.carried) {
        let next = observer.value_at(place);
        match (&mut *form, next.only(), carried.value.only()) {
            (Form::Counter(step), Some(Atom::Int(next)), Some(Atom::Int(head))) if *next == *head + *step => {}
            (Form::Appended { steady }, Some(Atom::Seq(next)), Some(Atom::Seq(head)))
                if !havocs
                    && let Some(added) = next.after(head)
                    && is_unread(observer, carried, &added, objects_stay) =>
            {
                *steady &= added.len() == Term::int(1);
            }
            (Form::Rewritten(shape), Some(Atom::Seq(items)), Some(Atom::Seq(head)))
                if observer.is_certain(items.len().equals(head.len())) =>
            {
                join_shape(observer, shape, &next, round.iteration, 0);
            }
            (Form::Rewritten(shape), ..) => *form = Form::General(std::mem::take(shape)),
            (Form::General(shape), ..) => join_shape(observer, shape, &next, round.iteration, 0),
            // To join what was appended to would read it, so the next trial does that.
            (Form::Appended { .. }, ..) => *form = any_array(),
            (Form::Counter(_), ..) => *form = general(observer, &next, round.iteration),
        }
    }
    for place in changed {
        if !certificate.lists(&place) {
            let form = first_guess(observer, &place, round);
            certificate.places.push((place, form));
        }
    }
}

/// Forces a read of what a round appended, in case that depends on the Array itself.
fn is_unread(observer: &mut dyn Observer, carried: &Carried, added: &Seq, objects_stay: bool) -> bool {
    let anywhere = observer.fresh("anywhere", Sort::Int);
    let holds_objects = added.at(observer, anywhere).objects().next().is_some();
    (objects_stay || !holds_objects) && !carried.was_read()
}

fn any_array() -> Form {
    Form::Rewritten(Shape { kinds: [Kind::Seq].into(), items: Some(Box::default()), ..Shape::default() })
}

fn general(observer: &mut dyn Observer, value: &Value, iteration: Iteration) -> Form {
    let mut shape = Shape::default();
    join_shape(observer, &mut shape, value, iteration, 0);
    Form::General(shape)
}

fn first_guess(observer: &mut dyn Observer, place: &Place, round: &Round) -> Form {
    let (next, head) = (observer.value_at(place), place.value_in(observer, &round.step.head));
    match (head.only(), next.only()) {
        (Some(Atom::Int(head)), Some(Atom::Int(next))) if (*next - *head).is_constant() => Form::Counter(*next - *head),
        (Some(Atom::Seq(head)), Some(Atom::Seq(next))) => {
            Form::Appended { steady: next.len() - head.len() == Term::int(1) }
        }
        _ => general(observer, &next, round.iteration),
    }
}

/// Writes to objects that differ from round to round go straight into the certificate.
fn changed_places(observer: &mut dyn Observer, certificate: &mut LoopCertificate, round: &Round) -> Vec<Place> {
    let Round { iteration, step, .. } = round;
    let is_changed = |&(frame, name, value): &(u32, &Name, &Value)| {
        let changed =
            step.head.locals.get(frame, name).map_or(!name.starts_with('%'), |head| !head.is_identical(value));
        frame <= step.started && changed
    };
    let locals = observer.state().locals.iter().filter(is_changed);
    let mut places: Vec<Place> = locals.map(|(frame, name, _)| Place::Local(frame, name.clone())).collect();
    // Until its counters are known, a round seems always to write to the object that the first one does.
    if certificate.places.is_empty() && !places.is_empty() {
        return places;
    }
    for layer in observer.state().heap.since(step.started) {
        match layer.change() {
            Change::Write { object, .. } if object.made_after(step.started) => {}
            Change::Write { object, field, .. } if !object.id.mentions(iteration.index) => {
                places.push(Place::Field(object.clone(), field.clone()));
            }
            Change::Write { before, object, field, value, .. } => {
                certificate.reach.touches_inputs |= !object.is_newer_than(observer.entry());
                certificate.reach.resizes = certificate.reach.resizes || resizes(observer, before, object, value);
                add_field(observer, certificate, (object.class, field), value, *iteration);
            }
            Change::Havoc { modifies: Modifies::Field { class, field, type_bound, reach }, .. } => {
                certificate.reach.touches_inputs |= reach.touches_inputs;
                certificate.reach.resizes |= reach.resizes;
                let sample = observer.sample(type_bound);
                add_field(observer, certificate, (*class, field), &sample, *iteration);
            }
            Change::Havoc { modifies, .. } => certificate.havocs |= !modifies.is_empty(),
            Change::Start | Change::Merge { .. } => {}
        }
    }
    places
}

fn resizes(observer: &mut dyn Observer, before: &Heap, object: &Rc<Object>, written: &Value) -> bool {
    let Some(Atom::Seq(new)) = written.only() else { return false };
    let old = observer.read_in(before, &Atom::Object(object.clone()).into(), &Field::Contents);
    !matches!(old.only(), Some(Atom::Seq(old)) if observer.is_certain(old.len().equals(new.len())))
}

fn add_field(
    observer: &mut dyn Observer,
    certificate: &mut LoopCertificate,
    (class, field): (ClassId, &Field),
    value: &Value,
    iteration: Iteration,
) {
    // Only a havoc of everything keeps what an invariant says.
    if !field.is_hidden() && observer.has_invariants(class) {
        certificate.havocs = true;
        return;
    }
    let fields = &mut certificate.fields;
    let at = fields.iter().position(|(known, set, _)| *known == class && set == field).unwrap_or_else(|| {
        fields.push((class, field.clone(), Shape::default()));
        fields.len() - 1
    });
    join_shape(observer, &mut fields[at].2, value, iteration, 0);
}
