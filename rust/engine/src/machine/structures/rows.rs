//! A predicate's value that is an Array of short Arrays, such as pairs. It is known column by column.

use super::link::Link;
use super::sorts::{PredicateSort, Snapshot, is_built_since};
use crate::certificate::Iteration;
use crate::machine::{Flow, Machine};
use crate::state::{Field, Heap};
use crate::value::{Atom, Seq, Shape, Skolem, Source, Value};

impl Machine<'_, '_> {
    /// Makes the sort cover an Array with this row. `None` if the rows are not all alike.
    pub(super) fn widen_rows(
        &mut self,
        sort: &mut PredicateSort,
        row: &Value,
        iteration: Iteration,
    ) -> Option<Flow<()>> {
        if row.cases().is_empty() {
            return Some(Ok(()));
        }
        let array = self.program.core.array;
        let is_row = |atom: &Atom| matches!(atom, Atom::Object(row) if row.class == array && is_built_since(row, iteration.since));
        if !row.cases().iter().all(|case| is_row(&case.atom)) || !self.is_plainly_built(row) {
            return None;
        }
        let heap = self.context.heap().clone();
        let cells = cells(self, &heap, row)?;
        // A first sight of one row looks like a tuple. The next trial meets again whatever the old sort stood for.
        if !matches!(sort, PredicateSort::Rows(_)) {
            *sort = PredicateSort::Rows(vec![Shape::default(); cells.len()]);
        }
        let PredicateSort::Rows(columns) = sort else { return None };
        let is_nested = cells
            .iter()
            .flat_map(Value::objects)
            .any(|(_, cell)| cell.is_collection() || is_built_since(cell, iteration.since));
        if is_nested || columns.len() != cells.len() {
            return None;
        }
        Some(columns.iter_mut().zip(&cells).try_for_each(|(column, cell)| self.widen_shape(column, cell, iteration)))
    }

    pub(super) fn unknown_rows(&mut self, shapes: &[Shape], skolem: &Skolem) -> Snapshot {
        self.structures.has_rows = true;
        let len = skolem.natural("size");
        let column = |(position, shape): (usize, &Shape)| {
            let skolem = Skolem { name: format!("{}.{position}", skolem.name), ..skolem.clone() };
            skolem.sequence("item", Shape::bound(Some(shape)), len)
        };
        let columns: Vec<Seq> = shapes.iter().enumerate().map(column).collect();
        let sources = columns.clone();
        let rows = Seq::computed(len, move |machine, index| {
            let cells = sources.iter().map(|column| column.at(machine, index)).collect();
            machine.detached_array(Seq::of(cells))
        });
        Snapshot::Rows(rows, columns)
    }

    pub(super) fn link_rows(&mut self, link: Link, columns: &[Seq], body: &Seq) {
        for (position, column) in columns.iter().enumerate() {
            let (rows, heap) = (body.clone(), self.context.heap().clone());
            let theirs = Seq::computed(body.len(), move |machine, index| {
                let row = rows.at(machine, index);
                cells(machine, &heap, &row).and_then(|cells| cells.get(position).cloned()).unwrap_or_else(Value::none)
            });
            self.link_items(link, column, &theirs);
        }
    }
}

fn cells(source: &mut dyn Source, heap: &Heap, row: &Value) -> Option<Vec<Value>> {
    match source.read_in(heap, row, &Field::Contents).only()? {
        Atom::Seq(cells) => cells.items(source),
        _ => None,
    }
}
