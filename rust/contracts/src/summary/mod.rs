//! From a method's calls to a few overloads that keep which arguments give which result.

mod collapse;
mod overload;

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use crate::{Automaton, Classes, Label, Parameter, ParameterKind, Type, Union};
use collapse::{MANY, MAX_COMPARED};
pub use collapse::{collapse, collapse_field};
pub use overload::{Block, Overload, Slot};

/// Past this many, precision is given up for something that can be read.
const MAX_OVERLOADS: usize = 12;

/// Calls that did not return count only if none did.
pub fn overloads(classes: &Classes, parameters: &[Parameter], calls: &Automaton) -> Vec<Overload> {
    let mut rows: Vec<_> = calls.calls().into_iter().map(|call| Overload::of(parameters, &call)).collect();
    if rows.iter().any(|row| !row.result.is_empty()) {
        rows.retain(|row| !row.result.is_empty());
    }
    rows = join_by(generalise(parameters, rows), same_call);
    rows = join_covered(parameters, rows);
    rows = join_neighbours(parameters, rows, |slot| slot.types.is_empty());
    if rows.len() > MAX_OVERLOADS {
        rows = join_neighbours(parameters, rows, |_| false);
    }
    if rows.len() > MAX_OVERLOADS {
        rows = join_by(without_variables(rows), |row| (collapse(classes, &row.result), row.block.is_some()));
    }
    if rows.len() > MAX_OVERLOADS {
        rows = join_by(rows, |row| row.block.is_some());
    }
    let mut rows: Vec<_> = rows.into_iter().map(|row| finish(classes, parameters, row)).collect();
    rows = join_by(rows, same_call);
    // A type checker takes the first overload that fits, so the widest go last.
    rows.sort_by_cached_key(|row| (breadth(classes, row), row.clone()));
    rows
}

/// One overload for all the calls.
pub fn joined(classes: &Classes, parameters: &[Parameter], calls: &Automaton) -> Option<Overload> {
    let calls = calls.select(&|layer, label| layer <= parameters.len() || *label != Label::Absent);
    let rows = calls.iter().map(|call| Overload::of(parameters, call)).collect();
    join_by(rows, |_| ()).pop().map(|row| finish(classes, parameters, row))
}

fn same_call(row: &Overload) -> (Vec<Slot>, bool) {
    (row.slots.clone(), row.block.is_some())
}

fn without_variables(rows: Vec<Overload>) -> Vec<Overload> {
    rows.into_iter().map(Overload::without_variable).collect()
}

fn join_by<K: Ord>(rows: Vec<Overload>, key: impl Fn(&Overload) -> K) -> Vec<Overload> {
    let mut groups: BTreeMap<K, Overload> = BTreeMap::new();
    for row in rows {
        match groups.entry(key(&row)) {
            Entry::Vacant(entry) => drop(entry.insert(row)),
            Entry::Occupied(entry) => entry.into_mut().absorb(&row),
        }
    }
    groups.into_values().collect()
}

/// Where the result has the type of one argument, for many classes, that type becomes a variable.
fn generalise(parameters: &[Parameter], mut rows: Vec<Overload>) -> Vec<Overload> {
    let echoes = |row: &Overload, index: usize| !row.result.is_empty() && row.slots[index].types == row.result;
    let is_generic = |&index: &usize| {
        let echoed: Union =
            rows.iter().filter(|row| echoes(row, index)).flat_map(|row| &row.result).map(Type::erased).collect();
        !parameters[index].0.is_rest()
            && echoed.iter().filter(|ty| !ty.is_nil_or_boolean()).count() >= MANY
            && rows.iter().all(|row| echoes(row, index) || row.result.iter().all(|ty| ty.is("NilClass")))
    };
    let Some(index) = (0..parameters.len()).find(is_generic) else { return rows };

    // Another place has the variable too only if it agrees in every call: in a few, that is chance.
    let mut agreement: BTreeMap<usize, bool> = BTreeMap::new();
    for row in rows.iter_mut().filter(|row| !row.slots[index].types.is_empty()) {
        row.variable = row.slots[index].types.clone();
        for (place, union) in row.clone().unions_mut().enumerate().filter(|(_, union)| !union.is_empty()) {
            *agreement.entry(place).or_insert(true) &= *union == row.variable;
        }
    }
    for row in rows.iter_mut().filter(|row| !row.variable.is_empty()) {
        let (variable, is_echo) = (row.variable.clone(), echoes(row, index));
        for (_, union) in row.unions_mut().enumerate().filter(|(place, union)| **union == variable && agreement[place])
        {
            *union = Union::from([Type::Variable]);
        }
        if is_echo {
            row.result = Union::from([Type::Variable]);
        }
    }
    rows
}

/// A call with `[]` is also a call with an `Array[Integer]`, so its result belongs to that overload.
fn join_covered(parameters: &[Parameter], rows: Vec<Overload>) -> Vec<Overload> {
    let mut buckets: BTreeMap<_, Vec<Overload>> = BTreeMap::new();
    for row in rows {
        let fixed = parameters.iter().zip(&row.slots).filter(|(parameter, _)| !parameter.0.is_rest());
        let classes: Vec<Union> = fixed.map(|(_, slot)| slot.types.iter().map(Type::erased).collect()).collect();
        buckets.entry((classes, row.block.is_some())).or_default().push(row);
    }
    let mut kept = Vec::new();
    for bucket in buckets.into_values() {
        if bucket.len() > MAX_COMPARED {
            kept.extend(join_by(bucket, |_| ()));
            continue;
        }
        let is_widest = |row: &&Overload| !bucket.iter().any(|other| other.covers(row) && !row.covers(other));
        for mut wide in bucket.iter().filter(is_widest).cloned() {
            let slots = wide.slots.clone();
            let covered: Vec<_> = bucket.iter().filter(|other| wide.covers(other)).collect();
            covered.into_iter().for_each(|other| wide.absorb(other));
            kept.push(Overload { slots, ..wide });
        }
    }
    kept
}

/// Joins overloads that differ in one argument alone, which admits no call that was not recorded.
fn join_neighbours(parameters: &[Parameter], mut rows: Vec<Overload>, stays_apart: fn(&Slot) -> bool) -> Vec<Overload> {
    loop {
        let before = rows.len();
        for index in (0..parameters.len()).rev() {
            rows = join_by(rows, |row| {
                let mut rest = Overload { variable: Union::new(), ..row.clone() };
                let slot = std::mem::take(&mut rest.slots[index]);
                (rest, stays_apart(&slot), slot.types.contains(&Type::Variable))
            });
        }
        if rows.len() == before {
            return rows;
        }
    }
}

fn finish(classes: &Classes, parameters: &[Parameter], mut row: Overload) -> Overload {
    row.unions_mut().for_each(|union| *union = collapse(classes, union));
    row.variable = collapse(classes, &row.variable);
    // Were a required one to follow an optional one, it would be read as a trailing parameter.
    let mut follows_optional = false;
    for (_, slot) in parameters.iter().zip(&mut row.slots).filter(|(it, _)| it.0 == ParameterKind::Optional) {
        follows_optional |= slot.may_be_omitted;
        slot.may_be_omitted = follows_optional;
    }
    row
}

/// Grows with how much the arguments admit. A class with fewer ancestors admits more.
fn breadth(classes: &Classes, row: &Overload) -> (usize, usize, isize) {
    let types = || row.slots.iter().flat_map(|slot| &slot.types);
    let open = types().filter(|ty| matches!(ty, Type::Unknown | Type::Variable | Type::Duck(_))).count();
    let depths = row.slots.iter().filter_map(|slot| {
        slot.types.iter().filter_map(Type::class).map(|name| classes.ancestors(name).len() as isize).min()
    });
    (open, row.slots.iter().filter(|slot| !slot.types.is_empty()).count(), -depths.sum::<isize>())
}
