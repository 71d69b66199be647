//! The abstract values of predicates: what kind each gives, and the unknown that stands for one.

use rtr_ir::reason::Reason;
use rtr_ir::world::{ClassId, Layout};
use rtr_smt::{Sort, Term};

use crate::certificate::Iteration;
use crate::machine::{Flow, Machine};
use crate::value::{Atom, Object, Origin, Seq, Shape, Skolem, Value};

/// Rows may take the place of any other sort.
const HEAVIER_THAN_ANY: usize = 1 << 16;

/// What a predicate has been seen to give.
#[derive(Clone, Default)]
pub enum PredicateSort {
    #[default]
    Nothing,
    /// Numbers and the like, and objects that it did not make.
    Plain(Shape),
    /// A new collection of such things, with the shape of its contents.
    Collection(ClassId, Shape),
    /// A new Array of new Arrays, such as pairs, with the shape of each column.
    Rows(Vec<Shape>),
    /// A new Array of one length, with new collections in it.
    Tuple(Vec<PredicateSort>),
}

/// The value of one folded call. Each use of it gets collections of its own.
pub enum Snapshot {
    Nothing,
    Plain(Value),
    Collection(ClassId, Atom),
    /// The whole Array, and its columns.
    Rows(Seq, Vec<Seq>),
    Tuple(Vec<Snapshot>),
}

impl PredicateSort {
    /// Grows whenever the sort does.
    pub fn weight(&self) -> usize {
        match self {
            PredicateSort::Nothing => 0,
            PredicateSort::Plain(shape) | PredicateSort::Collection(_, shape) => 1 + shape.weight(),
            PredicateSort::Rows(columns) => HEAVIER_THAN_ANY + columns.iter().map(Shape::weight).sum::<usize>(),
            PredicateSort::Tuple(parts) => 1 + parts.iter().map(PredicateSort::weight).sum::<usize>(),
        }
    }
}

impl Machine<'_, '_> {
    /// Makes the sort cover the value. What was made in `iteration` was made by the predicate.
    pub(super) fn widen_sort(&mut self, sort: &mut PredicateSort, value: &Value, iteration: Iteration) -> Flow<()> {
        let is_built = |value: &Value| value.objects().any(|(_, object)| is_built_since(object, iteration.since));
        let refuse = |machine: &mut Self| {
            machine.stuck(Reason::Predicate("has a recursive predicate whose value is not of one simple kind"))
        };
        if value.cases().is_empty() {
            return Ok(());
        }
        if !is_built(value) {
            if matches!(sort, PredicateSort::Nothing) {
                *sort = PredicateSort::Plain(Shape::default());
            }
            let PredicateSort::Plain(shape) = sort else { return Err(refuse(self)) };
            return self.widen_shape(shape, value, iteration);
        }
        let class = value.objects().next().map(|(_, object)| object.class).ok_or_else(|| refuse(self))?;
        let is_alike = |atom: &Atom| matches!(atom, Atom::Object(object) if object.class == class && object.is_collection() && object.made_after(iteration.since));
        if !value.cases().iter().all(|case| is_alike(&case.atom)) || !self.is_plainly_built(value) {
            return Err(refuse(self));
        }
        let contents = self.contents(value)?;
        let anywhere = self.fresh("anywhere", Sort::Int);
        let is_nested = match &contents {
            Atom::Seq(items) => is_built(&items.at(self, anywhere)),
            Atom::Table(table) => {
                // A String that is a key counts by its text.
                let (keys, string) = (table.keys.at(self, anywhere), self.program.core.string);
                let is_text = |atom: &Atom| matches!(atom, Atom::Object(key) if key.class == string);
                is_built(&keys.retain(|case| !is_text(&case.atom))) || is_built(&table.values.at(self, anywhere))
            }
            _ => false,
        };
        if let Atom::Seq(items) = &contents
            && class == self.program.core.array
            && (matches!(sort, PredicateSort::Rows(_)) || is_nested && items.literal().is_none())
        {
            let row = items.at(self, anywhere);
            return self.widen_rows(sort, &row, iteration).unwrap_or_else(|| Err(refuse(self)));
        }
        let parts = if let Atom::Seq(items) = &contents { items.literal() } else { None };
        match (&mut *sort, parts.filter(|_| is_nested && class == self.program.core.array)) {
            (PredicateSort::Nothing, Some(parts)) => {
                *sort = PredicateSort::Tuple(vec![PredicateSort::Nothing; parts.len()])
            }
            (PredicateSort::Nothing, None) if !is_nested => *sort = PredicateSort::Collection(class, Shape::default()),
            (PredicateSort::Tuple(sorts), Some(parts)) if sorts.len() == parts.len() => {
                sorts.iter_mut().zip(parts).try_for_each(|(sort, part)| self.widen_sort(sort, part, iteration))?;
            }
            (PredicateSort::Collection(known, shape), None) if *known == class && !is_nested => {
                self.widen_shape(shape, &contents.into(), iteration)?;
            }
            _ => return Err(refuse(self)),
        }
        Ok(())
    }

    pub(super) fn snapshot(&mut self, summary: usize, skolem: &Skolem) -> Snapshot {
        let sort = self.structures.summaries.sort(summary).clone();
        self.snapshot_of(&sort, skolem)
    }

    pub(super) fn materialise(&mut self, snapshot: &Snapshot) -> Value {
        match snapshot {
            Snapshot::Nothing => Value::none(),
            Snapshot::Plain(value) => value.clone(),
            Snapshot::Collection(class, contents) => self.new_with(*class, contents.clone()),
            Snapshot::Rows(rows, _) => self.new_array(rows.clone()),
            Snapshot::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.materialise(part)).collect();
                self.new_array(Seq::of(parts))
            }
        }
    }

    /// One new collection in place of a choice between several, which each later step would have to tell apart.
    pub(super) fn as_one(&mut self, summary: usize, value: Value) -> Value {
        let summaries = &self.structures.summaries;
        let class = match summaries.sort(summary) {
            _ if value.cases().len() < 2 || summaries.is_under_way() => return value,
            PredicateSort::Collection(class, _) => *class,
            PredicateSort::Rows(_) => self.program.core.array,
            _ => return value,
        };
        let contents = self.contents_by_layout(&value);
        contents.only().map_or(value, |contents| self.new_with(class, contents.clone()))
    }

    /// Whether there is nothing to it but its contents.
    pub(super) fn is_plainly_built(&mut self, value: &Value) -> bool {
        let hashes = value.retain(|case| matches!(&case.atom, Atom::Object(object) if object.layout == Layout::Hash));
        let is_blank = |machine: &mut Self, name: &str| {
            let held = machine.read(&hashes, &crate::state::Field::named(name));
            held.cases().iter().all(|case| matches!(case.atom, Atom::Nil | Atom::Unset))
        };
        self.without_premises(|machine| machine.is_frozen(value)) == Term::FALSE
            && is_blank(self, "@__default")
            && is_blank(self, "@__default_proc")
    }

    fn snapshot_of(&mut self, sort: &PredicateSort, skolem: &Skolem) -> Snapshot {
        match sort {
            PredicateSort::Nothing => Snapshot::Nothing,
            PredicateSort::Plain(shape) => Snapshot::Plain(self.fresh_value(&Shape::bound(Some(shape)), skolem)),
            PredicateSort::Rows(shapes) => self.unknown_rows(shapes, skolem),
            PredicateSort::Tuple(sorts) => {
                let part = |(position, sort): (usize, &PredicateSort)| {
                    self.snapshot_of(sort, &Skolem { name: format!("{}.{position}", skolem.name), ..skolem.clone() })
                };
                Snapshot::Tuple(sorts.iter().enumerate().map(part).collect())
            }
            PredicateSort::Collection(class, shape) => {
                match self.fresh_value(&Shape::bound(Some(shape)), skolem).only() {
                    Some(Atom::Table(table)) => {
                        let is_hash = self.program.layout(*class) == Layout::Hash;
                        let values = is_hash.then(|| Shape::bound(shape.items.as_deref()));
                        Snapshot::Collection(*class, Atom::Table(self.by_members(table, values, skolem)))
                    }
                    Some(contents) => Snapshot::Collection(*class, contents.clone()),
                    None => Snapshot::Nothing,
                }
            }
        }
    }
}

/// A row of a folded call's value is a copy.
pub(super) fn is_built_since(object: &Object, time: u32) -> bool {
    object.is_newer_than(time) || matches!(object.origin, Origin::Copy { .. })
}
