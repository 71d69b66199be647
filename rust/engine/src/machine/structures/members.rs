//! The Set or the Hash that a folded call gives. It is known by its members, and not by their order.

use rtr_kernel::{Justification, axiom};
use rtr_smt::{Function, Op, Role, Sort, Space, Term};

use crate::machine::{Flow, Machine};
use crate::value::{Key, Seq, Skolem, Source, Table, TypeBound, Value};

pub const NUMBERS: Space = Space("number key", Sort::Int);
pub const NAMES: Space = Space("symbol key", Sort::Text);
pub const TEXTS: Space = Space("string key", Sort::Text);

/// Has claims about every key tried at this one, in any query that mentions `lookup`.
pub fn mark_key(lookup: Term, key: Key) {
    let may_be = |like: Key| key.kind.equals(like.kind) != Term::FALSE;
    if may_be(Key::integer(key.number)) {
        axiom(lookup, NUMBERS.mark(key.number), Justification::Definition);
    }
    if may_be(Key::symbol(key.text)) {
        axiom(lookup, NAMES.mark(key.text), Justification::Definition);
    }
    if may_be(Key::string(key.text)) {
        axiom(lookup, TEXTS.mark(key.text), Justification::Definition);
    }
}

impl Machine<'_, '_> {
    /// `ordered` is the same table by its positions. A Set has no type bound for its `values`.
    pub(super) fn by_members(&mut self, ordered: &Table, values: Option<TypeBound>, skolem: &Skolem) -> Table {
        let (len, heap) = (ordered.len(), skolem.heap.clone());
        let has = {
            let skolem = skolem.clone();
            move |key: Key| Term::any(places(&skolem, key).map(|(guard, place)| guard & member(&place, key)))
        };
        let value = {
            let skolem = skolem.clone();
            move |machine: &mut dyn Source, key: Key| {
                let Some(type_bound) = &values else { return Value::bool(true) };
                places(&skolem, key).fold(Value::none(), |others, (guard, place)| {
                    let exists = place.exists & member(&place, key);
                    Value::merge(guard, &machine.fresh_value(type_bound, &Skolem { exists, ..place }), &others)
                })
            }
        };
        let keys = {
            let (keys, has, heap) = (ordered.keys.clone(), has.clone(), heap.clone());
            Seq::computed(len, move |machine, index| {
                let key = keys.at(machine, index);
                let fact = index.is_below(len).implies(has(machine.key_in(&heap, &key)));
                let terms = machine.fingerprint(&key).into_iter().flatten();
                terms.for_each(|term| attach_by_role(term, Role::Element, fact));
                key
            })
        };
        let in_order = {
            let (keys, value, heap) = (keys.clone(), value.clone(), heap.clone());
            Seq::computed(len, move |machine, index| {
                let key = keys.at(machine, index);
                let key = machine.key_in(&heap, &key);
                value(machine, key)
            })
        };
        let first = keys.at(self, Term::int(0));
        axiom(len, len.gt(0).implies(has(self.key_in(&heap, &first))), Justification::Definition);
        let find = {
            let (ordered, has) = (ordered.clone(), has.clone());
            move |machine: &mut dyn Source, key| {
                let position = ordered.position(machine, key);
                attach_by_role(position, Role::Natural, has(key).equals(position.ge(0)));
                position
            }
        };
        let table = Table::new(keys, in_order, find).by_members(move |_, key| has(key), value);
        let is_empty = self.of_each_key(&table, &mut |machine, _, key| Some(!table.has(machine, key)));
        axiom(len, len.gt(0) | is_empty.unwrap_or(Term::TRUE), Justification::Definition);
        table
    }

    /// The table, as a key is about to be put into it. What predicates build is compared by its members.
    pub fn ready_for(&self, table: &Table, key: Key) -> Table {
        if !self.learned.predicates || self.is_concrete() {
            return table.clone();
        }
        let is_number = key.kind == Key::integer(key.number).kind;
        mark_key(if is_number { key.number } else { key.text }, key);
        if table.goes_by_members() || self.is_proving() {
            return table.clone();
        }
        let (keys, values) = (table.clone(), table.clone());
        table.by_members(move |machine, key| keys.has(machine, key), move |machine, key| values.value(machine, key))
    }

    /// `ordered` is the union by its positions.
    pub fn union_by_members(&mut self, ordered: &Table, earlier: &Table, later: &Table) -> Table {
        let are_apart = self
            .of_each_key(later, &mut |machine, _, key| Some(!(earlier.has(machine, key) & later.has(machine, key))));
        let added = ordered.len() - earlier.len();
        axiom(added, are_apart.unwrap_or(Term::FALSE).implies(added.equals(later.len())), Justification::Definition);
        let (first, second) = (earlier.clone(), later.clone());
        let has = move |machine: &mut dyn Source, key| first.has(machine, key) | second.has(machine, key);
        let (first, second) = (earlier.clone(), later.clone());
        ordered.by_members(has, move |machine, key| {
            Value::merge(second.has(machine, key), &second.value(machine, key), &first.value(machine, key))
        })
    }

    /// Two tables have been found to have the same keys. Only a query that counts those is told that they are as many.
    pub fn note_same_size(&mut self, owners: &[Value]) -> Flow {
        let sizes = [self.table(&owners[0])?.len(), self.table(&owners[1])?.len()];
        let found = self.fresh("same keys", Sort::Bool);
        for size in sizes {
            attach_by_role(size, Role::Natural, found.implies(sizes[0].equals(sizes[1])));
        }
        self.assume(found, Justification::Definition).map(|()| Value::nil())
    }
}

/// Where an entry is kept, for each kind of key that this may be. Each has as few terms as its kind allows.
fn places(skolem: &Skolem, key: Key) -> impl Iterator<Item = (Term, Skolem)> {
    let [number, name] = [Key::integer(key.number), Key::symbol(key.text)].map(|like| key.kind.equals(like.kind));
    let kinds = [
        (number, "number", vec![key.number]),
        (name, "name", vec![key.text]),
        (!number & !name, "other", key.terms().into()),
    ];
    kinds.into_iter().filter(|(guard, ..)| *guard != Term::FALSE).map(|(guard, kind, terms)| {
        let (name, args) = (format!("{}.{kind}", skolem.name), [&skolem.args[..], &terms].concat());
        (guard, Skolem { exists: skolem.exists, ..Skolem::new(name, args, &skolem.heap, skolem.born) })
    })
}

fn member(place: &Skolem, key: Key) -> Term {
    let has = place.term("has", Sort::Bool);
    mark_key(has, key);
    has
}

/// Makes the fact part of any query that mentions an unknown in `term` which has this role.
fn attach_by_role(term: Term, role: Role, fact: Term) {
    term.walk(|part| {
        let is_wanted = matches!(part.op(), Op::Apply(Function { role: own, .. }) if own == role);
        if is_wanted {
            axiom(part, fact, Justification::Definition);
        }
        !is_wanted
    });
}
