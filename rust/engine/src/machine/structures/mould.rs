//! The abstract values of predicates: what kind each gives, and the unknown that stands for one.

use rtr_ir::world::{ClassId, Layout};
use rtr_smt::{Sort, Term};

use crate::machine::loops::Era;
use crate::machine::{Flow, Machine, Slot};
use crate::value::{Atom, Object, Origin, Seq, Shape, Value};

/// Rows may take the place of any other mould.
const HEAVIER_THAN_ANY: usize = 1 << 16;

/// What a predicate has been seen to give.
#[derive(Clone, Default)]
pub enum Mould {
    #[default]
    Nothing,
    /// Numbers and the like, and objects that it did not make.
    Plain(Shape),
    /// A new collection of such things, with the shape of its contents.
    Collection(ClassId, Shape),
    /// A new Array of new Arrays, such as pairs, with the shape of each column.
    Rows(Vec<Shape>),
    /// A new Array of one length, with new collections in it.
    Tuple(Vec<Mould>),
}

/// The value of one folded call. Each use of it gets collections of its own.
pub enum Image {
    Nothing,
    Plain(Value),
    Collection(ClassId, Atom),
    /// The whole Array, and its columns.
    Rows(Seq, Vec<Seq>),
    Tuple(Vec<Image>),
}

impl Mould {
    /// Grows whenever the mould does.
    pub fn weight(&self) -> usize {
        match self {
            Mould::Nothing => 0,
            Mould::Plain(shape) | Mould::Collection(_, shape) => 1 + shape.weight(),
            Mould::Rows(columns) => HEAVIER_THAN_ANY + columns.iter().map(Shape::weight).sum::<usize>(),
            Mould::Tuple(parts) => 1 + parts.iter().map(Mould::weight).sum::<usize>(),
        }
    }
}

impl Machine<'_, '_> {
    /// Makes the mould cover the value. What was made in `era` was made by the predicate.
    pub(super) fn widen_mould(&mut self, mould: &mut Mould, value: &Value, era: Era) -> Flow<()> {
        let is_built = |value: &Value| value.objects().any(|(_, object)| is_built_since(object, era.since));
        let refuse =
            |machine: &mut Self| machine.stuck("has a recursive predicate whose value is not of one simple kind");
        if value.cases().is_empty() {
            return Ok(());
        }
        if !is_built(value) {
            if matches!(mould, Mould::Nothing) {
                *mould = Mould::Plain(Shape::default());
            }
            let Mould::Plain(shape) = mould else { return Err(refuse(self)) };
            self.survey(shape, value, era, 0);
            return Ok(());
        }
        let class = value.objects().next().map(|(_, object)| object.class).ok_or_else(|| refuse(self))?;
        let is_alike = |atom: &Atom| matches!(atom, Atom::Object(object) if object.class == class && object.is_collection() && object.made_after(era.since));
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
            && (matches!(mould, Mould::Rows(_)) || is_nested && items.literal().is_none())
        {
            let row = items.at(self, anywhere);
            return self.widen_rows(mould, &row, era).ok_or_else(|| refuse(self));
        }
        let parts = if let Atom::Seq(items) = &contents { items.literal() } else { None };
        match (&mut *mould, parts.filter(|_| is_nested && class == self.program.core.array)) {
            (Mould::Nothing, Some(parts)) => *mould = Mould::Tuple(vec![Mould::Nothing; parts.len()]),
            (Mould::Nothing, None) if !is_nested => *mould = Mould::Collection(class, Shape::default()),
            (Mould::Tuple(moulds), Some(parts)) if moulds.len() == parts.len() => {
                moulds.iter_mut().zip(parts).try_for_each(|(mould, part)| self.widen_mould(mould, part, era))?;
            }
            (Mould::Collection(known, shape), None) if *known == class && !is_nested => {
                self.survey(shape, &contents.into(), era, 0);
            }
            _ => return Err(refuse(self)),
        }
        Ok(())
    }

    pub(super) fn image(&mut self, study: usize, slot: &Slot) -> Image {
        let mould = self.structures.studies.mould(study).clone();
        self.image_of(&mould, slot)
    }

    pub(super) fn embody(&mut self, image: &Image) -> Value {
        match image {
            Image::Nothing => Value::none(),
            Image::Plain(value) => value.clone(),
            Image::Collection(class, contents) => self.new_with(*class, contents.clone()),
            Image::Rows(rows, _) => self.new_array(rows.clone()),
            Image::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.embody(part)).collect();
                self.new_array(Seq::of(parts))
            }
        }
    }

    /// One new collection in place of a choice between several, which each later step would have to tell apart.
    pub(super) fn as_one(&mut self, study: usize, value: Value) -> Value {
        let studies = &self.structures.studies;
        let class = match studies.mould(study) {
            _ if value.cases().len() < 2 || studies.is_under_way() => return value,
            Mould::Collection(class, _) => *class,
            Mould::Rows(_) => self.program.core.array,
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

    fn image_of(&mut self, mould: &Mould, slot: &Slot) -> Image {
        match mould {
            Mould::Nothing => Image::Nothing,
            Mould::Plain(shape) => Image::Plain(self.made_up(&Shape::outline(Some(shape)), slot)),
            Mould::Rows(shapes) => self.unknown_rows(shapes, slot),
            Mould::Tuple(moulds) => {
                let part = |(position, mould): (usize, &Mould)| {
                    self.image_of(mould, &Slot { name: format!("{}.{position}", slot.name), ..slot.clone() })
                };
                Image::Tuple(moulds.iter().enumerate().map(part).collect())
            }
            Mould::Collection(class, shape) => match self.made_up(&Shape::outline(Some(shape)), slot).only() {
                Some(Atom::Table(table)) => {
                    let is_hash = self.program.layout(*class) == Layout::Hash;
                    let values = is_hash.then(|| Shape::outline(shape.items.as_deref()));
                    Image::Collection(*class, Atom::Table(self.by_members(table, values, slot)))
                }
                Some(contents) => Image::Collection(*class, contents.clone()),
                None => Image::Nothing,
            },
        }
    }
}

/// A row of a folded call's value is a copy.
pub(super) fn is_built_since(object: &Object, time: u32) -> bool {
    object.is_newer_than(time) || matches!(object.origin, Origin::Copy { .. })
}
