//! Saying that the unknown value of a folded call is what its body gave.

use rtr_kernel::{Justification, axiom};
use rtr_smt::{Op, Space, Term};

use super::sorts::Snapshot;
use crate::certificate::covers;
use crate::machine::Machine;
use crate::value::{Atom, Seq, Table, Value};

#[derive(Clone, Copy)]
pub struct Link {
    /// True where the body ran to the end.
    pub returned: Term,
}

impl Link {
    pub fn state(self, fact: Term) {
        axiom(self.returned, self.returned.implies(fact), Justification::Definition);
    }
}

impl Machine<'_, '_> {
    pub(super) fn link_snapshot(&mut self, link: Link, snapshot: &Snapshot, body: &Value) {
        let contents = self.contents_by_layout(body);
        match (snapshot, contents.only()) {
            (Snapshot::Plain(value), _) => link.state(covers(value, body)),
            (Snapshot::Tuple(snapshots), Some(Atom::Seq(parts))) => {
                for (position, snapshot) in snapshots.iter().enumerate() {
                    let part = parts.at(self, Term::int(position));
                    self.link_snapshot(link, snapshot, &part);
                }
            }
            (Snapshot::Rows(_, columns), Some(Atom::Seq(body))) => self.link_rows(link, columns, body),
            (Snapshot::Collection(_, Atom::Seq(items)), Some(Atom::Seq(body))) => self.link_items(link, items, body),
            (Snapshot::Collection(_, Atom::Table(table)), Some(Atom::Table(body))) => {
                self.link_entries(link, table, body)
            }
            (Snapshot::Collection(_, Atom::Text(text)), Some(Atom::Text(body))) => link.state(text.equals(*body)),
            _ => {}
        }
    }

    pub(super) fn link_items(&mut self, link: Link, items: &Seq, body: &Seq) {
        link.state(items.len().equals(body.len()));
        self.link_sums(link, items, body);
        let position = Space::POSITIONS.variable(self.rounds().len());
        let (ours, theirs) =
            self.in_round(position, |machine| (items.at(machine, position), body.at(machine, position)));
        if let Some(item) = self.fingerprint(&ours) {
            link.state(Space::defining(
                position,
                &item,
                position.is_below(items.len()).implies(covers(&ours, &theirs)),
            ));
        }
    }

    /// That equal items have equal sums takes an induction, so a query that adds them up is told.
    fn link_sums(&mut self, link: Link, items: &Seq, body: &Seq) {
        let Some((ours, theirs)) = self.total_of(items).zip(self.total_of(body)) else { return };
        ours.walk(|part| {
            let is_running_total = matches!(part.op(), Op::Apply(_));
            if is_running_total {
                axiom(part, link.returned.implies(ours.equals(theirs)), Justification::Definition);
            }
            !is_running_total
        });
    }

    /// The order of the keys is left unknown, and few proofs need to count them.
    fn link_entries(&mut self, link: Link, table: &Table, body: &Table) {
        axiom(table.len(), link.returned.implies(table.len().equals(body.len())), Justification::Definition);
        let entries = self.of_each_key(table, &mut |machine, _, key| {
            let same = covers(&table.value(machine, key), &body.value(machine, key));
            let has = table.has(machine, key);
            Some(has.equals(body.has(machine, key)) & has.implies(same))
        });
        entries.into_iter().for_each(|entries| link.state(entries));
    }
}
