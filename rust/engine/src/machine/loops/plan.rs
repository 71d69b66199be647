//! What a loop changes, and how. Each trial of its body widens the plan, until one changes nothing.

use std::rc::Rc;

use rtr_ir::Name;
use rtr_ir::world::{ClassId, Layout};
use rtr_smt::{Sort, Term};

use super::summary::Round;
use crate::machine::Machine;
use crate::state::{Change, Field, Heap, Reach};
use crate::value::{Atom, Kind, Object, Seq, Shape, Value};

/// Below this depth of nesting, a collection may hold anything.
const DEEPEST_SHAPE: u32 = 3;
const MOST_FIXED: usize = 6;

/// The symbolic round of a loop or call of a recursion, and the time before the first one.
#[derive(Clone, Copy)]
pub struct Iteration {
    pub index: Term,
    pub since: u32,
}

#[derive(Default)]
pub struct Plan {
    /// The time at which the loop began.
    pub since: u32,
    pub places: Vec<(Place, Form)>,
    /// Fields that are written in a different object in each round.
    pub scattered: Vec<(ClassId, Field, Shape)>,
    pub reach: Reach,
    /// A round that leaves the loop may change an object that an earlier one made.
    pub disturbs: bool,
    /// A round may change anything.
    pub wild: bool,
    /// A round makes objects other than collections.
    pub allocates: bool,
}

#[derive(Clone)]
pub enum Place {
    Local(u32, Name),
    Field(Rc<Object>, Field),
}

pub enum Form {
    /// Each round adds this constant.
    Counter(Term),
    /// An Array that is appended to and not otherwise used. If `steady`, each round appends one element.
    Appended {
        steady: bool,
    },
    /// An Array that keeps its size.
    Rewritten(Shape),
    General(Shape),
}

impl Form {
    fn any_array() -> Form {
        Form::Rewritten(Shape { kinds: [Kind::Seq].into(), items: Some(Box::default()), ..Shape::default() })
    }
}

impl Place {
    fn is(&self, other: &Place) -> bool {
        match (self, other) {
            (Place::Local(a, x), Place::Local(b, y)) => a == b && x == y,
            (Place::Field(a, x), Place::Field(b, y)) => Rc::ptr_eq(a, b) && x == y,
            _ => false,
        }
    }
}

impl Plan {
    /// An Array whose earlier elements the round looked at, however indirectly, cannot be defined by that round.
    pub fn give_up_on_read_arrays(&mut self, round: &Round) {
        for ((_, form), carried) in self.places.iter_mut().zip(&round.carried) {
            if matches!(form, Form::Appended { .. }) && carried.was_read() {
                *form = Form::any_array();
            }
        }
    }

    /// The fields that it changes in objects that others may hold.
    pub fn changes(&self) -> Rc<[(ClassId, Field)]> {
        let is_held = |object: &Object| object.made().is_none_or(|made| made.escaped.get() != u32::MAX);
        let named = self.places.iter().filter_map(|(place, _)| match place {
            Place::Field(object, field) if is_held(object) => Some((object.class, field.clone())),
            _ => None,
        });
        named.chain(self.scattered.iter().map(|(class, field, _)| (*class, field.clone()))).collect()
    }

    /// Grows with every widening.
    pub fn weight(&self) -> usize {
        let form = |(_, form): &(Place, Form)| match form {
            Form::Counter(_) | Form::Appended { steady: true } => 1,
            Form::Appended { steady: false } => 2,
            Form::Rewritten(shape) => 3 + shape.weight(),
            Form::General(shape) => 4 + shape.weight(),
        };
        let flags = [self.wild, self.allocates, self.disturbs, self.reach.resizes, self.reach.touches_inputs];
        let scattered = self.scattered.iter().map(|(_, _, shape)| 1 + shape.weight());
        self.places.iter().map(form).chain(scattered).sum::<usize>() + flags.into_iter().filter(|flag| *flag).count()
    }
}

impl Machine<'_, '_> {
    pub(super) fn value_at(&mut self, place: &Place) -> Value {
        let value = match place {
            Place::Local(frame, name) => self.state.locals.get(*frame, name).cloned().unwrap_or_else(Value::nil),
            Place::Field(object, field) => self.read(&Atom::Object(object.clone()).into(), field),
        };
        self.narrow(&value)
    }

    /// Makes the plan cover the round that has just been run.
    pub(super) fn widen(&mut self, plan: &mut Plan, round: &Round) {
        let changed = self.changed_places(plan, round);
        for ((place, form), carried) in plan.places.iter_mut().zip(&round.carried) {
            let next = self.value_at(place);
            match (&mut *form, next.only(), carried.value.only()) {
                (Form::Counter(step), Some(Atom::Int(next)), Some(Atom::Int(head))) if *next == *head + *step => {}
                (Form::Appended { steady }, Some(Atom::Seq(next)), Some(Atom::Seq(head)))
                    if !plan.wild
                        && let Some(added) = next.after(head)
                        && carried.is_unread(self, &added, plan.scattered.is_empty() && !plan.disturbs) =>
                {
                    *steady &= added.len() == Term::int(1);
                }
                (Form::Rewritten(shape), Some(Atom::Seq(items)), Some(Atom::Seq(head)))
                    if self.is_certain(items.len().equals(head.len())) =>
                {
                    self.join_shape(shape, &next, round.iteration(), 0);
                }
                (Form::Rewritten(shape), ..) => *form = Form::General(std::mem::take(shape)),
                (Form::General(shape), ..) => self.join_shape(shape, &next, round.iteration(), 0),
                // Joining the shape of what was appended to would read it, so the next trial does that.
                (Form::Appended { .. }, ..) => *form = Form::any_array(),
                (Form::Counter(_), ..) => *form = self.general(&next, round.iteration()),
            }
        }
        for place in changed {
            if !plan.places.iter().any(|(known, _)| known.is(&place)) {
                let form = self.first_guess(&place, round);
                plan.places.push((place, form));
            }
        }
    }

    pub(in crate::machine) fn join_shape(&mut self, shape: &mut Shape, value: &Value, round: Iteration, depth: u32) {
        shape.id = if shape.id == 0 { self.tick() } else { shape.id };
        shape.any |= depth > DEEPEST_SHAPE;
        if shape.any {
            return self.escape(value);
        }
        for atom in value.cases().iter().map(|case| &case.atom) {
            let kind = match atom {
                Atom::Nil => Kind::Nil,
                Atom::Unset => Kind::Unset,
                Atom::Bool(_) => Kind::Bool,
                Atom::Int(_) => Kind::Int,
                Atom::Float(_) => Kind::Float,
                Atom::Rational(_) => Kind::Rational,
                Atom::Symbol(_) => Kind::Symbol,
                Atom::Text(_) => Kind::Text,
                Atom::Other(_) => Kind::Other,
                Atom::Seq(seq) => {
                    self.join_seq(shape, seq, round, depth);
                    Kind::Seq
                }
                Atom::Table(table) => {
                    self.join_items(shape.keys.get_or_insert_default(), &table.keys, round, depth);
                    self.join_items(shape.items.get_or_insert_default(), &table.values, round, depth);
                    Kind::Table
                }
                _ if shape.fixed.iter().any(|known| known.coincides(atom) == Term::TRUE) => continue,
                Atom::Object(object) if object.id.mentions(round.index) || shape.fixed.len() >= MOST_FIXED => {
                    self.join_object(shape, object, round, depth);
                    continue;
                }
                Atom::Object(_) | Atom::Module(_) => {
                    shape.fixed.push(atom.clone());
                    continue;
                }
                Atom::Proc(_) | Atom::Regexp(_) => {
                    self.escape(&atom.clone().into());
                    Kind::Other
                }
            };
            shape.kinds.insert(kind);
        }
    }

    fn join_seq(&mut self, shape: &mut Shape, seq: &Seq, round: Iteration, depth: u32) {
        let short = seq.len().as_usize().filter(|len| (1..=4).contains(len) && shape.items.is_none());
        match short.filter(|len| shape.tuple.as_ref().is_none_or(|parts| parts.len() == *len)) {
            Some(len) => {
                for (index, part) in
                    shape.tuple.get_or_insert_with(|| vec![Shape::default(); len]).iter_mut().enumerate()
                {
                    let item = seq.at(self, Term::int(index));
                    let item = self.without_needless_nil(part, &item, Term::TRUE);
                    self.join_shape(part, &item, round, depth + 1);
                }
            }
            // The next trial meets again whatever the tuple stood for.
            None => {
                shape.tuple = None;
                self.join_items(shape.items.get_or_insert_default(), seq, round, depth);
            }
        }
    }

    fn join_items(&mut self, shape: &mut Shape, items: &Seq, round: Iteration, depth: u32) {
        let anywhere = self.fresh("anywhere", Sort::Int);
        let item = items.at(self, anywhere);
        let item = self.without_needless_nil(shape, &item, anywhere.is_below(items.len()));
        self.join_shape(shape, &item, round, depth + 1);
    }

    /// Reading or writing past the end of an Array brings in nil, which is seldom possible.
    fn without_needless_nil(&mut self, shape: &Shape, item: &Value, present: Term) -> Value {
        let needless =
            item.cases().len() > 1 && !shape.kinds.contains(&Kind::Nil) && self.is_certain(!(present & item.is_nil()));
        item.retain(|case| !needless || !matches!(case.atom, Atom::Nil))
    }

    pub(super) fn join_object(&mut self, shape: &mut Shape, object: &Rc<Object>, round: Iteration, depth: u32) {
        let owner: Value = Atom::Object(object.clone()).into();
        self.escape(&owner);
        shape.unusual |= object.layout == Layout::Exception || self.is_odd(object);
        shape.all_new = (shape.all_new || shape.objects.is_empty()) && object.is_newer_than(round.since);
        let inside = shape.objects.entry(object.class).or_default();
        inside.given |= self.is_given(object);
        if object.is_collection() {
            let contents = self.read(&owner, &Field::Contents);
            return self.join_shape(inside, &contents, round, depth);
        }
        for name in self.undeclared_fields_of(object) {
            inside.fields.entry(name).or_default();
        }
        for (name, held) in &mut inside.fields {
            let value = self.read(&owner, &Field::Variable(name.clone()));
            self.join_shape(held, &value, round, depth + 1);
        }
    }

    /// Those that the run has set in an object that it made.
    fn undeclared_fields_of(&mut self, object: &Rc<Object>) -> Vec<Name> {
        let Some(made) = object.made() else { return Vec::new() };
        let class = self.program.class(object.class);
        let is_undeclared = |name: &Name| class.var_types.iter().all(|(declared, _)| declared != name);
        let written = |layer: &Heap| match layer.change() {
            Change::Write { object: target, field: field @ Field::Variable(name), .. }
                if Rc::ptr_eq(target, object) && !field.is_hidden() && is_undeclared(name) =>
            {
                Some(name.clone())
            }
            _ => None,
        };
        self.state.heap.since(made.born).iter().filter_map(written).collect()
    }

    fn general(&mut self, value: &Value, round: Iteration) -> Form {
        let mut shape = Shape::default();
        self.join_shape(&mut shape, value, round, 0);
        Form::General(shape)
    }

    fn first_guess(&mut self, place: &Place, round: &Round) -> Form {
        let next = self.value_at(place);
        let now = std::mem::replace(&mut self.state, round.head.clone());
        let head = self.value_at(place);
        self.state = now;
        match (head.only(), next.only()) {
            (Some(Atom::Int(head)), Some(Atom::Int(next))) if (*next - *head).is_constant() => {
                Form::Counter(*next - *head)
            }
            (Some(Atom::Seq(head)), Some(Atom::Seq(next))) => {
                Form::Appended { steady: next.len() - head.len() == Term::int(1) }
            }
            _ => self.general(&next, round.iteration()),
        }
    }

    /// Writes to objects that differ from round to round go straight into the plan.
    fn changed_places(&mut self, plan: &mut Plan, round: &Round) -> Vec<Place> {
        let is_changed = |&(frame, name, value): &(u32, &Name, &Value)| {
            // A temporary that the loop itself first sets is set before each use.
            let changed =
                round.head.locals.get(frame, name).map_or(!name.starts_with('%'), |head| !head.is_identical(value));
            frame <= round.started && changed
        };
        let mut places: Vec<Place> = self
            .state
            .locals
            .iter()
            .filter(is_changed)
            .map(|(frame, name, _)| Place::Local(frame, name.clone()))
            .collect();
        // Until its counters are known, a round seems always to write to the object that the first one does.
        if plan.places.is_empty() && !places.is_empty() {
            return places;
        }
        for layer in self.state.heap.since(round.started) {
            match layer.change() {
                Change::Write { object, .. } if object.made_after(round.started) => {}
                Change::Write { object, field, .. } if !object.id.mentions(round.index) => {
                    places.push(Place::Field(object.clone(), field.clone()))
                }
                Change::Write { before, object, field, value, .. } => {
                    plan.reach.touches_inputs |= !object.is_newer_than(self.memory.entry);
                    plan.reach.resizes = plan.reach.resizes || self.resizes(before, object, value);
                    self.scatter(plan, object.class, field, |machine, shape| {
                        machine.join_shape(shape, value, round.iteration(), 0)
                    })
                }
                Change::HavocField { class, field, type_bound, reach, .. } => {
                    plan.reach.touches_inputs |= reach.touches_inputs;
                    plan.reach.resizes |= reach.resizes;
                    let sample = self.fresh_value(type_bound, &self.result_skolem("sample"));
                    self.scatter(plan, *class, field, |machine, shape| {
                        machine.join_shape(shape, &sample, round.iteration(), 0)
                    });
                }
                Change::Havoc { .. } => plan.wild = true,
                Change::HavocRegion { scope, .. } => plan.wild |= !scope.footprint.region.is_empty(),
                Change::Start | Change::Merge { .. } => {}
            }
        }
        places
    }

    fn resizes(&mut self, before: &Heap, object: &Rc<Object>, written: &Value) -> bool {
        let Some(Atom::Seq(new)) = written.only() else { return false };
        let old = self.read_in(before, &Atom::Object(object.clone()).into(), &Field::Contents);
        !matches!(old.only(), Some(Atom::Seq(old)) if self.is_certain(old.len().equals(new.len())))
    }

    fn scatter(
        &mut self,
        plan: &mut Plan,
        class: ClassId,
        field: &Field,
        join_shape: impl FnOnce(&mut Self, &mut Shape),
    ) {
        // Only a havoc keeps what an invariant says.
        if self.has_annotations(class) && !field.is_hidden() && !self.program.class(class).invariants.is_empty() {
            plan.wild = true;
            return;
        }
        let at =
            plan.scattered.iter().position(|(known, set, _)| *known == class && set == field).unwrap_or_else(|| {
                plan.scattered.push((class, field.clone(), Shape::default()));
                plan.scattered.len() - 1
            });
        join_shape(self, &mut plan.scattered[at].2);
    }
}
