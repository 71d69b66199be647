//! Joins values into a shape that stands for them all.

use std::rc::Rc;

use rtr_ir::Name;
use rtr_smt::{Op, Sort, Term};

use super::Observer;
use crate::certificate::Iteration;
use crate::state::{Change, Field};
use crate::value::{Atom, Kind, Object, PathId, Seq, Shape, Value};

/// Below this depth of nesting, a collection may hold anything.
const DEEPEST_SHAPE: u32 = 3;
const MOST_FIXED: usize = 6;
const MOST_NAMES: usize = 8;

pub fn join_shape(observer: &mut dyn Observer, shape: &mut Shape, value: &Value, iteration: Iteration, depth: u32) {
    shape.id = if shape.id == 0 { observer.tick() } else { shape.id };
    shape.any |= depth > DEEPEST_SHAPE;
    if shape.any {
        return observer.escape(value);
    }
    for atom in value.cases().iter().map(|case| &case.atom) {
        let kind = match atom {
            Atom::Nil => Kind::Nil,
            Atom::Unset => Kind::Unset,
            Atom::Bool(_) => Kind::Bool,
            Atom::Int(_) => Kind::Int,
            Atom::Float(_) => Kind::Float,
            Atom::Rational(_) => Kind::Rational,
            Atom::Symbol(name) if join_names(shape, *name) => continue,
            Atom::Symbol(_) => Kind::Symbol,
            Atom::Text(_) => Kind::Text,
            Atom::Other(identity) => {
                shape.kinds.extend(Kind::of_stranger(*identity));
                continue;
            }
            Atom::Seq(seq) => {
                join_seq(observer, shape, seq, iteration, depth);
                Kind::Seq
            }
            Atom::Table(table) => {
                join_items(observer, shape.keys.get_or_insert_default(), &table.keys, iteration, depth);
                join_items(observer, shape.items.get_or_insert_default(), &table.values, iteration, depth);
                Kind::Table
            }
            _ if shape.fixed.iter().any(|known| known.coincides(atom) == Term::TRUE) => continue,
            Atom::Object(object) if object.id.mentions(iteration.index) || shape.fixed.len() >= MOST_FIXED => {
                join_object(observer, shape, object, iteration, depth);
                continue;
            }
            Atom::Object(_) | Atom::Module(_) => {
                shape.fixed.push(atom.clone());
                continue;
            }
            Atom::Regexp(_) => Kind::Regexp,
            Atom::Proc(_) => {
                observer.escape(&atom.clone().into());
                Kind::Other
            }
        };
        shape.kinds.insert(kind);
    }
}

/// A Symbol is often one of a few constants, as a state or a key is. False if it may be others.
fn join_names(shape: &mut Shape, name: Term) -> bool {
    let mut names = shape.names.clone();
    let mut is_constant = !shape.kinds.contains(&Kind::Symbol);
    name.walk(|term| {
        let is_choice = term.op() == Op::Ite;
        if term.sort() == Sort::Text && !is_choice {
            is_constant &= term.is_constant();
            names.insert(term);
        }
        is_choice && term.sort() == Sort::Text
    });
    let is_few = is_constant && names.len() <= MOST_NAMES;
    if is_few {
        shape.names = names;
    }
    is_few
}

fn join_seq(observer: &mut dyn Observer, shape: &mut Shape, seq: &Seq, iteration: Iteration, depth: u32) {
    let short = seq.len().as_usize().filter(|len| (1..=4).contains(len) && shape.items.is_none());
    match short.filter(|len| shape.tuple.as_ref().is_none_or(|parts| parts.len() == *len)) {
        Some(len) => {
            for (index, part) in shape.tuple.get_or_insert_with(|| vec![Shape::default(); len]).iter_mut().enumerate() {
                let item = seq.at(observer, Term::int(index));
                let item = without_needless_nil(observer, part, &item, Term::TRUE);
                join_shape(observer, part, &item, iteration, depth + 1);
            }
        }
        // The next trial meets again whatever the tuple stood for.
        None => {
            shape.tuple = None;
            join_items(observer, shape.items.get_or_insert_default(), seq, iteration, depth);
        }
    }
}

fn join_items(observer: &mut dyn Observer, shape: &mut Shape, items: &Seq, iteration: Iteration, depth: u32) {
    let anywhere = observer.fresh("anywhere", Sort::Int);
    let item = items.at(observer, anywhere);
    let item = without_needless_nil(observer, shape, &item, anywhere.is_below(items.len()));
    join_shape(observer, shape, &item, iteration, depth + 1);
}

/// Reading or writing past the end of an Array brings in nil, which is seldom possible.
fn without_needless_nil(observer: &mut dyn Observer, shape: &Shape, item: &Value, present: Term) -> Value {
    // What may be of an unknown class is seldom known not to be nil.
    let is_typed = !item.cases().iter().any(|case| matches!(case.atom, Atom::Other(id) if PathId::of(id).is_none()));
    let needless = is_typed
        && item.cases().len() > 1
        && !shape.kinds.contains(&Kind::Nil)
        && observer.is_certain(!(present & item.is_nil()));
    item.retain(|case| !needless || !matches!(case.atom, Atom::Nil))
}

pub fn join_object(
    observer: &mut dyn Observer,
    shape: &mut Shape,
    object: &Rc<Object>,
    iteration: Iteration,
    depth: u32,
) {
    let owner: Value = Atom::Object(object.clone()).into();
    observer.escape(&owner);
    shape.flags |= observer.flags_of(object);
    shape.all_new = (shape.all_new || shape.objects.is_empty()) && object.is_newer_than(iteration.since);
    let inside = shape.objects.entry(object.class).or_default();
    inside.given |= observer.is_given(object);
    if object.is_collection() {
        let contents = observer.read(&owner, &Field::Contents);
        return join_shape(observer, inside, &contents, iteration, depth);
    }
    for name in undeclared_fields_of(observer, object) {
        inside.fields.entry(name).or_default();
    }
    for (name, held) in &mut inside.fields {
        let value = observer.read(&owner, &Field::Variable(name.clone()));
        join_shape(observer, held, &value, iteration, depth + 1);
    }
}

/// Those that the run has set in an object that it made.
fn undeclared_fields_of(observer: &mut dyn Observer, object: &Rc<Object>) -> Vec<Name> {
    let Some(made) = object.made() else { return Vec::new() };
    let written = observer.state().heap.since(made.born).into_iter().filter_map(|layer| match layer.change() {
        Change::Write { object: target, field: field @ Field::Variable(name), .. }
            if Rc::ptr_eq(target, object) && !field.is_hidden() =>
        {
            Some(name.clone())
        }
        _ => None,
    });
    written.filter(|name| !observer.has_var_type(object.class, name)).collect()
}
