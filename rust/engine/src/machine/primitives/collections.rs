//! What Arrays, Hashes and Sets are built from. Positions must be in range: the prelude checks.

use rtr_ir::premise::Premise;
use rtr_kernel::{Justification, axiom};
use rtr_smt::{Function, Role, Sort, Term};

use super::Primitive::{Function as F, Method as M};
use super::{Row, truth};
use crate::machine::{Flow, Machine};
use crate::state::Field;
use crate::value::{Atom, Seq, Table, Value};

pub const ROWS: &[Row] = &[
    ("__size", F(size)),
    ("__at", F(|machine, args| read(machine.seq(&args[0])?, machine, &args[1]))),
    ("__slice", F(slice)),
    ("__join", F(join)),
    ("__replace", F(replace_with)),
    ("__put", F(put)),
    ("__filled", F(filled)),
    ("__reversed", F(|machine, args| machine.seq(&args[0]).map(|items| machine.new_array(items.reversed())))),
    ("__shuffled", F(shuffled)),
    ("__resampled", F(resampled)),
    ("__position", F(position)),
    ("__key_at", F(|machine, args| read(machine.table(&args[0])?.keys, machine, &args[1]))),
    ("__value_at", F(|machine, args| read(machine.table(&args[0])?.values, machine, &args[1]))),
    ("__keys", F(|machine, args| machine.table(&args[0]).map(|table| machine.new_array(table.keys)))),
    ("__values", F(|machine, args| machine.table(&args[0]).map(|table| machine.new_array(table.values)))),
    ("__abstract?", F(|machine, args| truth(args.iter().any(|value| machine.is_of_unknown_size(value)).into()))),
    ("__every_index", M(|machine, _, args| machine.every_index(args))),
    (
        "__total",
        F(|machine, args| {
            machine.seq(&args[0]).map(|items| machine.total_of(&items).map_or_else(Value::nil, Value::int))
        }),
    ),
    ("__same_size", F(|machine, args| machine.note_same_size(args))),
    ("__every_key", M(|machine, _, args| machine.every_key(args))),
    ("__store", F(|machine, args| store(machine, args, true))),
    ("__store_uncopied", F(|machine, args| store(machine, args, false))),
    ("__remove", F(remove)),
    ("__union", F(union)),
    ("__with_values", F(with_values)),
    ("__same_contents?", F(|machine, args| truth(machine.seq(&args[0])?.is(&machine.seq(&args[1])?).into()))),
    ("__has_keys?", F(|machine, args| truth(machine.table(&args[0])?.keys.is(&machine.seq(&args[1])?).into()))),
];

fn size(machine: &mut Machine, args: &[Value]) -> Flow {
    Ok(machine.contents_by_layout(&args[0]).flat_map(|contents| match contents {
        Atom::Seq(items) => Value::int(items.len()),
        Atom::Text(text) => Value::int(text.length()),
        Atom::Table(table) => Value::int(table.len()),
        _ => Value::none(),
    }))
}

fn read(items: Seq, machine: &mut Machine, index: &Value) -> Flow {
    let index = machine.integer(index)?;
    let item = items.at(machine, index);
    Ok(machine.narrow(&item))
}

fn slice(machine: &mut Machine, args: &[Value]) -> Flow {
    let (start, count) = (machine.integer(&args[1])?, machine.integer(&args[2])?);
    match machine.contents(&args[0])? {
        Atom::Seq(items) => Ok(machine.new_array(items.slice(start, count))),
        Atom::Text(text) => Ok(machine.new_string(text.substring(start, count))),
        _ => Err(machine.unreachable()),
    }
}

fn join(machine: &mut Machine, args: &[Value]) -> Flow {
    match machine.contents(&args[0])? {
        Atom::Seq(front) => machine.seq(&args[1]).map(|back| machine.new_array(front.concat(&back))),
        Atom::Text(front) => machine.text(&args[1]).map(|back| machine.new_string(front.concat(back))),
        _ => Err(machine.unreachable()),
    }
}

fn replace_with(machine: &mut Machine, args: &[Value]) -> Flow {
    // What is presumed of the source is presumed of a copy of an input too, wherever that is used.
    let contents = match args[0].objects().all(|(_, object)| machine.is_copy_of_input(object)) {
        true => machine.without_premises(|machine| machine.contents(&args[1])),
        false => machine.contents(&args[1]),
    };
    replace(machine, &args[0], contents?)
}

fn replace(machine: &mut Machine, owner: &Value, contents: Atom) -> Flow {
    if let Atom::Table(table) = &contents
        && owner.objects().any(|(_, object)| !object.is_private_at(u32::MAX))
    {
        let grows = table.len().gt(machine.table(owner)?.len());
        machine.require_idle(owner, grows)?;
        machine.presume_of(Premise::NotIterated, owner, grows);
    }
    machine.change(owner, &Field::Contents, &contents.into()).map(|()| owner.clone())
}

fn put(machine: &mut Machine, args: &[Value]) -> Flow {
    let stored = machine.seq(&args[0])?.store(machine.integer(&args[1])?, args[2].clone());
    replace(machine, &args[0], Atom::Seq(stored))
}

fn filled(machine: &mut Machine, args: &[Value]) -> Flow {
    let (count, item) = (machine.integer(&args[0])?, args[1].clone());
    Ok(machine.new_array(match count.as_usize() {
        Some(count @ 0..=512) => Seq::of(vec![item; count]),
        _ => Seq::derived(count, vec![Seq::of(vec![item.clone()])], move |_, _| item.clone()),
    }))
}

/// The same elements, in some order.
fn shuffled(machine: &mut Machine, args: &[Value]) -> Flow {
    machine.findings.approximate = true;
    let (items, rounds) = (machine.seq(&args[0])?, machine.rounds().to_vec());
    let [from, to] = ["from", "to"].map(|name| Function::fresh(name, Role::Element));
    let apply = move |function: &Function, index: Term| function.apply(Sort::Int, &[&rounds[..], &[index]].concat());
    let (count, source) = (items.len(), items.clone());
    let arrives = |machine: &mut Machine, index: Term| {
        // Naming the element makes each read of it a reason to ask where it went.
        let item = machine.in_round(index, |machine| items.at(machine, index));
        let mentioned =
            machine.fingerprint(&item).map_or(Term::TRUE, |terms| Term::apply("element", Sort::Bool, &terms));
        apply(&to, index).is_below(count) & apply(&from, apply(&to, index)).equals(index) & mentioned
    };
    let onto = Term::forall(count, &[], |index| arrives(machine, index));
    machine.assume(onto, Justification::Model)?;
    Ok(machine.new_array(Seq::derived(count, vec![items.clone()], move |machine, index| {
        let origin = apply(&from, index);
        axiom(
            origin,
            index.is_below(count).implies(origin.is_below(count) & apply(&to, origin).equals(index)),
            Justification::Model,
        );
        source.at(machine, origin)
    })))
}

/// As many elements, each of which is any of the old ones.
fn resampled(machine: &mut Machine, args: &[Value]) -> Flow {
    let (items, rounds) = (machine.seq(&args[0])?, machine.rounds().to_vec());
    let from = Function::fresh("from", Role::Element);
    Ok(machine.new_array(Seq::derived(items.len(), vec![items.clone()], move |machine, index| {
        machine.note_approximation();
        let origin = from.apply(Sort::Int, &[&rounds[..], &[index]].concat());
        axiom(origin, index.is_below(items.len()).implies(origin.is_below(items.len())), Justification::Model);
        items.at(machine, origin)
    })))
}

fn position(machine: &mut Machine, args: &[Value]) -> Flow {
    let (table, key) = (machine.table(&args[0])?, machine.key(&args[1], false)?);
    machine.presume_equality(&args[0], &args[1])?;
    let key = machine.pinned(key, &table);
    Ok(Value::int(table.position(machine, key)))
}

fn store(machine: &mut Machine, args: &[Value], copies: bool) -> Flow {
    machine.check_frozen(&args[0])?;
    let table = machine.table(&args[0])?;
    machine.presume_equality(&args[0], &args[1])?;
    let stored = machine.table_keep(&table, &args[1], args[2].clone(), copies)?;
    replace(machine, &args[0], Atom::Table(stored))
}

fn remove(machine: &mut Machine, args: &[Value]) -> Flow {
    let removed = machine.table(&args[0])?.without(machine.integer(&args[1])?);
    replace(machine, &args[0], Atom::Table(removed))
}

fn union(machine: &mut Machine, args: &[Value]) -> Flow {
    let (earlier, later) = (machine.table(&args[0])?, machine.table(&args[1])?);
    if later.len().gt(0) != Term::FALSE && args[0].objects().any(|(_, object)| machine.is_given(object)) {
        let anywhere = machine.fresh("element", Sort::Int);
        let key = later.keys.at(machine, anywhere);
        machine.presume_equality(&args[0], &key)?;
    }
    machine.table_union(&earlier, &later).map(|table| machine.new_hash(table))
}

fn with_values(machine: &mut Machine, args: &[Value]) -> Flow {
    let table: Table = machine.table(&args[0])?.with_values(machine.seq(&args[1])?);
    Ok(machine.new_hash(table))
}
