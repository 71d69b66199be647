//! All that some values lead to, as a finite list.
//!
//! The walk names each object by its path for as long as it can. Where a class or a type comes up again below itself,
//! there is no end to the paths, so from there on one arbitrary object of each class stands for all the rest.

use std::rc::Rc;

use rtr_ir::Name;
use rtr_ir::world::{ClassId, Layout};
use rtr_smt::{Function, Role, Sort, Term};

use crate::machine::Machine;
use crate::state::{Change, Field, HELD, Heap, Modifies};
use crate::value::{Atom, Object, ObjectFlags, Origin, TypeBound, Value, View};

/// Past this many, objects are no longer told apart. That costs proofs, and saves time.
const MOST_NAMED: usize = 48;

pub struct Part {
    pub value: Value,
    /// It is there only under this condition.
    pub guard: Term,
    /// The class and the field that hold it, unless it is one of the values that the walk began with.
    pub holder: Option<(ClassId, Field)>,
}

/// Whether to look at the keys of Hashes and the members of Sets. No premise is about those.
#[derive(Clone, Copy, PartialEq)]
pub enum Keys {
    Included,
    Excluded,
}

/// Whether to look inside an object.
pub type Enters<'e, 'a, 'p> = &'e dyn Fn(&mut Machine<'a, 'p>, &Rc<Object>) -> bool;

struct Walk<'e, 'a, 'p> {
    enters: Enters<'e, 'a, 'p>,
    keys: Keys,
    found: Vec<Part>,
    /// The objects that lead to the one at hand.
    path: Vec<Rc<Object>>,
    named: usize,
    /// Those that were entered to stand for all of their kind.
    general: Vec<Rc<Object>>,
    log: Option<Vec<Heap>>,
}

impl<'a, 'p> Machine<'a, 'p> {
    pub fn reachable(&mut self, values: &[Value], keys: Keys, enters: Enters<'_, 'a, 'p>) -> Vec<Part> {
        let mut walk =
            Walk { enters, keys, found: Vec::new(), path: Vec::new(), named: 0, general: Vec::new(), log: None };
        self.without_reaching(|machine| {
            for value in values {
                walk.visit(machine, Part { value: value.clone(), guard: Term::TRUE, holder: None }, false);
            }
        });
        walk.found
    }

    /// Any object that may be where this one is, or further down.
    fn arbitrary(&mut self, object: &Object, view: &View) -> Rc<Object> {
        if let Some(known) = self.memory.arbitrary.iter().find(|known| is_alike(known, object) && view.born == 0) {
            return known.clone();
        }
        let rounds = if view.born == 0 { &[][..] } else { self.rounds() };
        let name = format!("arbitrary{}.{}@{}", object.class.0, view.heap.time(), view.born);
        let part = |part: &str, sort| Function::new(format!("{name}.{part}"), Role::Plain).apply(sort, rounds);
        let held = &view.flags.held;
        let flags = ObjectFlags { own: self.initial_flags(object) | held.all(), held: held.clone(), field: None };
        let view = View {
            type_bound: TypeBound::Any,
            exists: part("exists", Sort::Bool),
            is_new: false,
            flags,
            ..view.clone()
        };
        let (class, layout, id) = (object.class, object.layout, part("id", Sort::Int));
        let any = Rc::new(Object { class, layout, id, origin: Origin::Unknown(view), past: None });
        self.memory.arbitrary.push(any.clone());
        any
    }
}

impl<'a, 'p> Walk<'_, 'a, 'p> {
    fn visit(&mut self, machine: &mut Machine<'a, 'p>, part: Part, is_general: bool) {
        let (value, outer, holder) = (part.value.clone(), part.guard, part.holder.clone());
        self.found.push(part);
        for (guard, object) in value.objects().filter(|(_, object)| object.layout != Layout::String) {
            rtr_smt::charge((self.path.len() + self.general.len()) as u64);
            if self.path.iter().any(|above| Rc::ptr_eq(above, object)) || !(self.enters)(machine, object) {
                continue;
            }
            if !is_general && self.named < MOST_NAMED && !self.path.iter().any(|above| is_alike(above, object)) {
                self.named += 1;
                self.enter(machine, object, outer & guard, false);
            } else if !self.general.iter().any(|known| is_alike(known, object)) {
                self.general.push(object.clone());
                let any = match &object.origin {
                    Origin::Unknown(view) if !object.is_collection() && !object.is_immutable() => {
                        machine.arbitrary(object, view)
                    }
                    _ => object.clone(),
                };
                let value = Atom::Object(any.clone()).into();
                self.found.push(Part { value, guard: Term::TRUE, holder: holder.clone() });
                self.enter(machine, &any, Term::TRUE, true);
            }
        }
    }

    fn enter(&mut self, machine: &mut Machine<'a, 'p>, object: &Rc<Object>, guard: Term, is_general: bool) {
        machine.step();
        self.path.push(object.clone());
        for (field, present, value) in self.parts(machine, object) {
            let guard = if is_general { Term::TRUE } else { guard & present };
            self.visit(machine, Part { value, guard, holder: Some((object.class, field)) }, is_general);
        }
        self.path.pop();
    }

    /// What the object holds, each with the condition that it is there. One element stands for all.
    fn parts(&mut self, machine: &mut Machine, object: &Rc<Object>) -> Vec<(Field, Term, Value)> {
        let owner: Value = Atom::Object(object.clone()).into();
        let mut declared: Vec<Name> = Vec::new();
        if machine.has_annotations(object.class) {
            declared.extend(machine.program.class(object.class).var_types.iter().map(|(name, _)| name.clone()));
        }
        let (names, mut parts) = match object.is_collection() {
            true => (Vec::new(), Vec::new()),
            false => self.undeclared(machine, object, &declared),
        };
        for field in declared.into_iter().chain(names).map(Field::Variable) {
            let value = machine.read(&owner, &field);
            parts.push((field, Term::TRUE, value));
        }
        let contents = object.is_collection().then(|| machine.contents_by_layout(&owner));
        let (items, keys) = match contents.as_ref().and_then(Value::only) {
            Some(Atom::Seq(items)) => (items.clone(), None),
            Some(Atom::Table(table)) => {
                (table.values.clone(), (self.keys == Keys::Included).then(|| table.keys.clone()))
            }
            _ => return parts,
        };
        let anywhere = machine.fresh("element", Sort::Int);
        let present = anywhere.is_below(items.len());
        parts.push((Field::Contents, present, items.at(machine, anywhere)));
        parts.extend(keys.map(|keys| (Field::Contents, present, keys.at(machine, anywhere))));
        parts
    }

    /// Of the fields with no `var_type`, only what the run has put there is known. Gives those that can be read, and
    /// the values that others may have.
    fn undeclared(
        &mut self,
        machine: &mut Machine,
        object: &Rc<Object>,
        declared: &[Name],
    ) -> (Vec<Name>, Vec<(Field, Term, Value)>) {
        let (mut names, mut parts) = (Vec::new(), Vec::new());
        let name_of = |field: &Field| match field {
            Field::Variable(name) if (!field.is_hidden() || &**name == HELD) && !declared.contains(name) => {
                Some(name.clone())
            }
            _ => None,
        };
        if let Origin::Unknown(View { type_bound: TypeBound::Shaped(shape), .. }) = &object.origin {
            names.extend(shape.fields.keys().cloned());
        }
        for layer in object.past.iter().flat_map(|past| &past.rebase.heap).flat_map(|heap| heap.since(0)) {
            if let Change::Write { object: written, field, .. } = layer.change() {
                names.extend(name_of(field).filter(|name| written.class == object.class && !names.contains(name)));
            }
        }
        for layer in self.log.get_or_insert_with(|| machine.context.heap().since(0)) {
            match layer.change() {
                Change::Write { object: written, field, value, .. }
                    if name_of(field).is_some() && written.same(object) != Term::FALSE =>
                {
                    parts.push((field.clone(), Term::TRUE, value.clone()));
                }
                Change::Havoc { modifies: Modifies::Field { class, field, type_bound, .. }, .. }
                    if *class == object.class && name_of(field).is_some() =>
                {
                    let sample = machine.fresh_value(type_bound, &machine.result_skolem("sample"));
                    parts.push((field.clone(), Term::TRUE, sample));
                }
                _ => {}
            }
        }
        (names, parts)
    }
}

/// Whether what is known of the one, were it any object of its kind, covers the other.
fn is_alike(one: &Object, other: &Object) -> bool {
    one.class == other.class
        && match (&one.origin, &other.origin) {
            (Origin::Unknown(a), Origin::Unknown(b)) => {
                let holds_alike = match (&a.type_bound, &b.type_bound) {
                    _ if !one.is_collection() => true,
                    (TypeBound::Any, TypeBound::Any) | (TypeBound::Untyped(_), TypeBound::Untyped(_)) => true,
                    (TypeBound::Typed(a, _), TypeBound::Typed(b, _)) => a.is_same(b),
                    _ => one.id == other.id,
                };
                holds_alike && a.born == b.born && a.flags.own.covers(b.flags.own) && a.flags.held == b.flags.held
            }
            _ => one.id == other.id,
        }
}
