//! Today's tables. One of thousands of rows is exact where a constant looks into it, and elsewhere gives only classes.

use rtr_ir::assumption::Assumption;
use rtr_ir::world::Layout;
use std::rc::Rc;

use rtr_kernel::{Justification, axiom};
use rtr_smt::{Function, Role, Sort, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::machine::Machine;
use crate::value::{Atom, Flags, Key, Kind, Seq, Shape, Skolem, Source, Table, TypeBound, Value};

/// To choose among more rows than this costs more than a method may spend.
const MOST_ROWS: usize = 300;
/// To choose among more rows than this costs more than to ask the solver whether there is any choice.
const FEW_ROWS: usize = 12;
const MOST_CANDIDATES: usize = 6;

impl Machine<'_, '_> {
    pub(super) fn table_column(&mut self, items: Vec<Value>) -> Seq {
        if items.len() <= MOST_ROWS || self.is_concrete() || !self.are_ordinary(&items) {
            return Seq::of(items);
        }
        let (len, shape) = (Term::int(items.len()), self.classes_among(&items));
        let skolem = Skolem::new(format!("row{}", self.tick()), Vec::new(), &self.start(), 0);
        let (exact, classes) = (Seq::of(items), TypeBound::Shaped(Rc::new(shape)));
        Seq::derived(len, vec![exact.clone()], move |source, index| {
            if index.is_constant() {
                return exact.at(source, index);
            }
            source.note_approximation();
            source.fresh_value(&classes, &skolem.element("item", index, len))
        })
    }

    /// Where each key is, or -1.
    pub(super) fn table_index(&mut self, keys: Vec<Key>) -> impl Fn(&mut dyn Source, Key) -> Term + use<> {
        let is_constant = |key: &Key| key.terms().iter().all(|term| term.is_constant());
        let is_large = keys.len() > MOST_ROWS && !self.is_concrete();
        let positions: Option<FxHashMap<Key, usize>> =
            keys.iter().all(is_constant).then(|| keys.iter().copied().zip(0..).collect());
        let place = Function::fresh("place", Role::Natural);
        move |source, sought| match &positions {
            Some(positions) if is_constant(&sought) => {
                positions.get(&sought).map_or(Term::int(-1), |at| Term::int(*at))
            }
            _ if is_large => {
                source.note_approximation();
                let place = place.apply(Sort::Int, &sought.terms());
                axiom(place, place.le(Term::int(keys.len())), Justification::Definition);
                place - 1
            }
            _ => keys
                .iter()
                .zip(0_usize..)
                .fold(Term::int(-1), |other, (key, at)| key.equals(sought).ite(Term::int(at), other)),
        }
    }

    /// The key as a constant, if this path allows it only one text, as after `where(name: "a")`.
    pub fn pinned(&mut self, key: Key, table: &Table) -> Key {
        if key.text.is_constant() || table.len().as_usize().is_none_or(|rows| rows <= FEW_ROWS) {
            return key;
        }
        let mut parts = FxHashSet::default();
        key.text.walk(|part| parts.insert(part));
        let mut candidates = Vec::new();
        self.context.path().term().walk(|term| {
            let pin = term.as_pin().filter(|(pinned, text)| text.sort() == Sort::Text && parts.contains(pinned));
            candidates.extend(pin.map(|(_, text)| text).filter(|text| !candidates.contains(text)));
            true
        });
        candidates
            .retain(|text| (table.has(self, Key::string(*text)) | table.has(self, Key::symbol(*text))) != Term::FALSE);
        // With many, the path has told rows apart, and not picked one. The latest is the likeliest.
        candidates.sort_by_key(|text| std::cmp::Reverse(*text));
        let count = if candidates.len() <= MOST_CANDIDATES { candidates.len() } else { 0 };
        let found = candidates[..count].iter().find(|text| self.is_plainly_certain(key.text.equals(**text)));
        found.map_or(key, |text| Key { text: *text, ..key })
    }

    /// A row that is known only by its class is taken to be as the premises say that an input is.
    fn are_ordinary(&mut self, items: &[Value]) -> bool {
        let objects: Vec<_> = items.iter().flat_map(Value::objects).map(|(_, object)| object.clone()).collect();
        let is_plain =
            objects.iter().all(|object| !self.flags_of(object).has(Flags::FOREIGN_TEXT | Flags::BY_IDENTITY));
        if is_plain && objects.iter().any(|object| object.layout != Layout::String) {
            self.context.list(Assumption::OrdinaryRows);
        }
        is_plain
    }

    fn classes_among(&mut self, items: &[Value]) -> Shape {
        let mut shape = Shape { id: self.tick(), flags: Flags::UNKNOWN, ..Shape::default() };
        for case in items.iter().flat_map(Value::cases) {
            let kind = match &case.atom {
                Atom::Nil => Kind::Nil,
                Atom::Bool(_) => Kind::Bool,
                Atom::Int(_) => Kind::Int,
                Atom::Float(_) => Kind::Float,
                Atom::Symbol(_) => Kind::Symbol,
                Atom::Object(object) if object.is_collection() => {
                    shape.objects.insert(object.class, Shape { any: true, given: true, ..Shape::default() });
                    continue;
                }
                _ => return Shape { any: true, ..shape },
            };
            shape.kinds.insert(kind);
        }
        shape
    }
}
