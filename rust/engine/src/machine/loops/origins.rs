//! Where the contents of a collection that a loop changes came from: each element was there at first or was put there
//! by some round, and what a round did to a key may still stand.

use rtr_smt::{Function, Role, Sort, Substitution, Term};

use super::invariants::Invariants;
use crate::certificate::{Carried, Rule, covers};
use crate::machine::{Machine, Stage};
use crate::value::{Atom, Key, Rebase, Seq, Table, Value};

/// A collection of up to this constant size has each of its positions tried.
const MOST_LISTED: usize = 8;

/// One collection before the loop, at the start of any round but the first, and at both ends of the symbolic round.
struct Stages<T> {
    entry: T,
    now: T,
    head: T,
    left: T,
}

struct Origins<'g, 'r> {
    invariants: &'g Invariants<'r>,
    /// True of each round that was finished.
    finished: Term,
}

impl<T> Stages<T> {
    fn map<U>(&self, part: impl Fn(&T) -> Option<U>) -> Option<Stages<U>> {
        let Stages { entry, now, head, left } = self;
        Some(Stages { entry: part(entry)?, now: part(now)?, head: part(head)?, left: part(left)? })
    }
}

impl Invariants<'_> {
    /// What holds at the start of any round but the first.
    pub(super) fn origins(&self, machine: &mut Machine, carried: &Carried, finished: Term) -> Term {
        if !matches!(carried.rule, Rule::General(..)) {
            return Term::TRUE;
        }
        let (now, left) = self.ends(machine, carried);
        let stages = Stages { entry: carried.entry.clone(), now, head: carried.value.clone(), left };
        let origins = Origins { invariants: self, finished };
        let seq = |value: &Value| if let Some(Atom::Seq(seq)) = value.only() { Some(seq.clone()) } else { None };
        let table = |value: &Value| if let Some(Atom::Table(it)) = value.only() { Some(it.clone()) } else { None };
        match (stages.map(seq), stages.map(table)) {
            (Some(items), _) => origins.of_items(machine, &items, |_, _| Term::TRUE, |_, _| None),
            (_, Some(tables)) => origins.of_table(machine, &tables),
            _ => Term::TRUE,
        }
    }
}

impl Origins<'_, '_> {
    fn of_table(&self, machine: &mut Machine, tables: &Stages<Table>) -> Term {
        let (Stages { entry, now, head, left }, index) = (tables, self.invariants.round.iteration.index);
        let sought = head.sought();
        let any = Key {
            kind: machine.fresh("kind", Sort::Int),
            number: machine.fresh("number", Sort::Int),
            text: machine.fresh("text", Sort::Text),
        };
        let (was, is) = (head.position(machine, any), left.position(machine, any));
        let keeps = self.invariants.add(machine, was.ge(0) & !is.equals(was), Stage::Contents, false);
        let adds_none = self.invariants.add(machine, was.lt(0) & is.ge(0), Stage::Contents, false);

        let still_stands = |machine: &mut Machine, earlier: Term| {
            let mut then = Substitution::of_index(index, earlier);
            let each = sought.iter().map(|key| {
                let (was, is) =
                    (then.apply(left.position(machine, *key)), now.position(machine, key.rebased(&mut then)));
                (keeps & was.ge(0)).implies(is.equals(was)) & (adds_none & was.lt(0)).implies(is.lt(0))
            });
            Term::all(each.collect::<Vec<Term>>())
        };
        let (before, after) = (&self.invariants.round.step.head.heap, machine.context.heap().clone());
        let facts = [
            Term::forall(index, &[], |earlier| machine.in_round(earlier, |machine| still_stands(machine, earlier))),
            keeps.implies(each_item(machine, &entry.keys, |machine, position, key| {
                let key = machine.key_in(before, key);
                now.position(machine, key).equals(position)
            })),
            adds_none.implies(each_item(machine, &now.keys, |machine, _, key| {
                let key = machine.key_in(before, key);
                entry.position(machine, key).ge(0)
            })),
        ];
        let keys = tables
            .map(|table| Some(table.keys.clone()))
            .map(|keys| self.of_items(machine, &keys, still_stands, |machine, key| Some(machine.key_in(&after, key))));
        let values = tables.map(|table| Some(table.values.clone()));
        let values = values.map(|values| self.of_items(machine, &values, still_stands, |_, _| None));
        Term::all(facts.into_iter().chain(keys).chain(values))
    }

    /// Each item is what was in its place at first, or what the last round to change that place left there.
    fn of_items(
        &self,
        machine: &mut Machine,
        items: &Stages<Seq>,
        also_of_round: impl Fn(&mut Machine, Term) -> Term,
        key_of: impl Fn(&mut Machine, &Value) -> Option<Key>,
    ) -> Term {
        let (index, writer) = (self.invariants.round.iteration.index, Function::fresh("writer", Role::Natural));
        each_item(machine, &items.now, |machine, position, item| {
            let first = position.lt(items.entry.len()) & covers(item, &items.entry.at(machine, position));
            let (head, left) = (items.head.at(machine, position), items.left.at(machine, position));
            let changed = position.lt(items.left.len()) & !(position.lt(items.head.len()) & left.coincides(&head));

            let round = writer.apply(Sort::Int, machine.rounds());
            let mut then = Substitution::of_index(index, round);
            let keys = key_of(machine, item).zip(key_of(machine, &left));
            let same_key = keys.map_or(Term::TRUE, |(now, left)| now.equals_if_plain(left.rebased(&mut then)));
            let same = covers(item, &Rebase::new(index, round, None).value(&left)) & same_key;
            first | round.lt(index) & then.apply(self.finished & changed) & same & also_of_round(machine, round)
        })
    }
}

fn each_item(machine: &mut Machine, items: &Seq, holds: impl FnOnce(&mut Machine, Term, &Value) -> Term) -> Term {
    let listed = items.len().as_usize().filter(|len| *len <= MOST_LISTED).unwrap_or(0);
    Term::forall(items.len(), &Vec::from_iter((0..listed).map(Term::int)), |position| {
        machine.in_round(position, |machine| {
            let item = items.at(machine, position);
            holds(machine, position, &item)
        })
    })
}
