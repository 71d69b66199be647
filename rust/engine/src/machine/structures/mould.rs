//! The abstract values of predicates: what kind each gives, and the unknown that stands for one.

use rtr_ir::world::{ClassId, Layout};
use rtr_smt::{Op, Sort, Term};

use super::keys::by_members;
use crate::machine::loops::{Era, covers};
use crate::machine::{Flow, Machine, Slot};
use crate::value::{Atom, Seq, Shape, Table, Value};

/// What a predicate has been seen to give.
#[derive(Clone, Default)]
pub enum Mould {
    #[default]
    Nothing,
    /// Numbers and the like, and objects that it did not make.
    Plain(Shape),
    /// A new collection of such things, with the shape of its contents.
    Collection(ClassId, Shape),
    /// A new Array of one length, with new collections in it.
    Tuple(Vec<Mould>),
}

/// The value of one folded call. Each use of it gets collections of its own.
pub enum Image {
    Nothing,
    Plain(Value),
    Collection(ClassId, Atom),
    Tuple(Vec<Image>),
}

/// What the body gave, where it `returned`.
pub struct Link {
    pub returned: Term,
    pub body: Value,
}

impl Mould {
    /// Grows whenever the mould does.
    pub fn weight(&self) -> usize {
        match self {
            Mould::Nothing => 0,
            Mould::Plain(shape) | Mould::Collection(_, shape) => 1 + shape.weight(),
            Mould::Tuple(parts) => 1 + parts.iter().map(Mould::weight).sum::<usize>(),
        }
    }
}

impl Machine<'_, '_> {
    /// Makes the mould cover the value. What was made in `era` was made by the predicate.
    pub(super) fn widen_mould(&mut self, mould: &mut Mould, value: &Value, era: Era) -> Flow<()> {
        let is_built = |value: &Value| value.objects().any(|(_, object)| object.is_newer_than(era.since));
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
                is_built(&table.keys.at(self, anywhere)) || is_built(&table.values.at(self, anywhere))
            }
            _ => false,
        };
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

    pub(super) fn image(&mut self, study: usize, slot: &Slot, link: Option<Link>) -> Image {
        let mould = self.structures.studies.mould(study).clone();
        self.image_of(&mould, slot, link)
    }

    pub(super) fn embody(&mut self, image: &Image) -> Value {
        match image {
            Image::Nothing => Value::none(),
            Image::Plain(value) => value.clone(),
            Image::Collection(class, contents) => self.new_with(*class, contents.clone()),
            Image::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.embody(part)).collect();
                self.new_array(Seq::of(parts))
            }
        }
    }

    /// Whether there is nothing to it but its contents.
    fn is_plainly_built(&mut self, value: &Value) -> bool {
        let hashes = value.retain(|case| matches!(&case.atom, Atom::Object(object) if object.layout == Layout::Hash));
        let is_blank = |machine: &mut Self, name: &str| {
            let held = machine.read(&hashes, &crate::state::Field::named(name));
            held.cases().iter().all(|case| matches!(case.atom, Atom::Nil | Atom::Unset))
        };
        self.is_frozen(value) == Term::FALSE && is_blank(self, "@__default") && is_blank(self, "@__default_proc")
    }

    fn image_of(&mut self, mould: &Mould, slot: &Slot, link: Option<Link>) -> Image {
        let contents = link.as_ref().map(|link| self.contents_by_layout(&link.body));
        let linked = link.as_ref().zip(contents.as_ref().and_then(Value::only));
        match mould {
            Mould::Nothing => Image::Nothing,
            Mould::Plain(shape) => {
                let value = self.made_up(&Shape::outline(Some(shape)), slot);
                link.iter().for_each(|link| link.state(covers(&value, &link.body)));
                Image::Plain(value)
            }
            Mould::Tuple(moulds) => {
                let part = |(position, mould): (usize, &Mould)| {
                    let link = match linked {
                        Some((link, Atom::Seq(parts))) => {
                            Some(Link { body: parts.at(self, Term::int(position)), ..*link })
                        }
                        _ => None,
                    };
                    self.image_of(mould, &Slot { name: format!("{}.{position}", slot.name), ..slot.clone() }, link)
                };
                Image::Tuple(moulds.iter().enumerate().map(part).collect())
            }
            Mould::Collection(class, shape) => {
                let unknown = self.made_up(&Shape::outline(Some(shape)), slot);
                let Some(unknown) = unknown.only() else { return Image::Nothing };
                let unknown = &if let Atom::Table(table) = unknown {
                    Atom::Table(by_members(table, slot))
                } else {
                    unknown.clone()
                };
                match (unknown, linked) {
                    (Atom::Seq(items), Some((link, Atom::Seq(body)))) => {
                        return Image::Collection(*class, Atom::Seq(link.items(items, body)));
                    }
                    (Atom::Table(table), Some((link, Atom::Table(body)))) => self.link_tables(link, table, body),
                    (Atom::Text(text), Some((link, Atom::Text(body)))) => link.state(text.equals(*body)),
                    _ => {}
                }
                Image::Collection(*class, unknown.clone())
            }
        }
    }

    /// Makes the fact part of any query that mentions the value.
    pub(super) fn attach_to_parts(&mut self, value: &Value, fact: Term) {
        for term in self.fingerprint(value).into_iter().flatten() {
            term.walk(|part| {
                let is_read = matches!(part.op(), Op::Apply(_));
                if is_read {
                    part.attach(fact);
                }
                !is_read
            });
        }
    }

    /// The order of the keys is left unknown.
    fn link_tables(&mut self, link: &Link, table: &Table, body: &Table) {
        link.state(table.len().equals(body.len()));
        let entries = self.assumed_of_each_key(table, &mut |machine, _, key| {
            let (ours, theirs) = (table.position(machine, key), body.position(machine, key));
            let same = covers(&table.values.at(machine, ours), &body.values.at(machine, theirs));
            Some(ours.ge(0).ite(theirs.ge(0) & same, theirs.lt(0)))
        });
        entries.into_iter().for_each(|entries| link.state(entries));
    }
}

impl Link {
    fn state(&self, fact: Term) {
        self.returned.attach(self.returned.implies(fact));
    }

    /// Reading an element brings the fact about that element, so no quantifier is needed.
    fn items(&self, items: &Seq, body: &Seq) -> Seq {
        self.state(items.len().equals(body.len()));
        let (items, body, returned) = (items.clone(), body.clone(), self.returned);
        Seq::computed(items.len(), move |machine, index| {
            let item = items.at(machine, index);
            let same = (returned & index.is_below(items.len())).implies(covers(&item, &body.at(machine, index)));
            machine.attach_to_parts(&item, same);
            item
        })
    }
}
