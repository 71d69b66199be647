//! What a Hash or a Set finds a value by.

use rtr_ir::code::CallStyle;
use std::rc::Rc;

use rtr_ir::assumption::Assumption;
use rtr_ir::reason::Reason;
use rtr_ir::world::Layout;
use rtr_kernel::{Justification, axiom};
use rtr_smt::{Sort, Term};

use crate::machine::{Args, Flow, Machine};
use crate::state::{Field, Heap};
use crate::value::{Atom, Key, Kind, Object, Value};

/// The kind of a key that is never `eql?` to one that can be looked up.
const EXOTIC: i64 = -1;
const TUPLE: i64 = -2;
const LONGEST_TUPLE: usize = 4;

impl Machine<'_, '_> {
    /// The key that a Hash finds the value by.
    pub fn key(&mut self, value: &Value, storing: bool) -> Flow<Key> {
        let value = self.narrow(value);
        let is_exotic = |machine: &mut Self, atom: &Atom| match atom {
            Atom::Float(_) | Atom::Rational(_) => storing && machine.is_concrete(),
            _ => machine.key_of_atom(&machine.context.heap().clone(), atom).is_none(),
        };
        let exotic = value.retain(|case| is_exotic(self, &case.atom));
        if !exotic.cases().is_empty() {
            let unknown = value.when(|atom| is_exotic(self, atom).into());
            self.branch(unknown, |machine| machine.hash_exotic(&exotic), |_| Ok(Value::nil()))?;
        }
        Ok(self.key_in(&self.context.heap().clone(), &value))
    }

    /// Such a key may be `eql?` to any other, for all that is known. So only what its `hash` does is of interest.
    fn hash_exotic(&mut self, key: &Value) -> Flow {
        if self.is_concrete() || self.spec_depth > 0 || self.must_be_deterministic() {
            return Err(self.stuck(Reason::HashKey("uses a Hash key whose `hash` and `eql?` have no model")));
        }
        self.findings.approximate = true;
        self.context.list(Assumption::SoundKeys);
        let hash = self.send(key, &"hash".into(), Args::of(&[]), CallStyle::Private)?;
        self.expect(&hash, "an Integer", |atom| matches!(atom, Atom::Int(_) | Atom::Other(_)))
    }

    pub fn key_in(&mut self, heap: &Heap, value: &Value) -> Key {
        let mut merged = None;
        for case in value.cases() {
            let key = self.key_of_atom(heap, &case.atom).unwrap_or_else(|| match &case.atom {
                Atom::Float(_) | Atom::Rational(_) => Key::new(EXOTIC, self.guess("key", Sort::Int), None),
                Atom::Object(object)
                    if object.layout == Layout::Array && self.has_builtin(&case.atom, &["eql?"], "Array") =>
                {
                    Key::new(TUPLE, self.guess("key", Sort::Int), None)
                }
                // One that is untyped may be a Symbol or a String, and is at least the same key each time.
                Atom::Other(identity) if Kind::of_stranger(*identity).all(|kind| kind != Kind::Other) => {
                    let part = |name, sort| Term::apply(name, sort, &[*identity]);
                    Key {
                        kind: part("key.kind", Sort::Int),
                        number: part("key.number", Sort::Int),
                        text: part("key.text", Sort::Text),
                    }
                }
                _ => Key {
                    kind: self.guess("key", Sort::Int),
                    number: self.guess("key", Sort::Int),
                    text: self.guess("key", Sort::Text),
                },
            });
            merged = Some(merged.map_or(key, |others| Key::merge(case.guard, key, others)));
        }
        merged.unwrap_or_else(|| Key::new(EXOTIC, 0.into(), None))
    }

    /// A Hash does not find a key that has changed, and its model would.
    pub(super) fn spare_keys(&mut self, owner: &Value) -> Flow<()> {
        let may_be = |key: &Object, object: &Object| match (key.made(), object.made()) {
            // The key may be from any round of its loop.
            (Some(key), Some(made)) if key.born == made.born => Term::TRUE,
            _ if key.class != object.class => Term::FALSE,
            (Some(_), Some(_)) if object.past.is_none() => Term::FALSE,
            (Some(_), None) if object.existed_at(self.memory.entry) => Term::FALSE,
            _ if !self.rounds().is_empty() || object.past.is_some() => Term::TRUE,
            _ => key.same(object),
        };
        let hits = owner
            .objects()
            .map(|(guard, object)| guard & Term::any(self.memory.keys.iter().map(|key| may_be(key, object))));
        let hit = Term::any(hits);
        self.leave_if(hit, |machine| machine.stuck(Reason::HashKey("changes an object that may be a key of a Hash")))
    }

    fn key_of_atom(&mut self, heap: &Heap, atom: &Atom) -> Option<Key> {
        Some(match atom {
            Atom::Symbol(name) => Key::symbol(*name),
            Atom::Nil => Key::new(1, 0.into(), None),
            Atom::Bool(truth) => Key::new(2, truth.ite(1.into(), 0.into()), None),
            Atom::Int(number) => Key::integer(*number),
            Atom::Module(module) if self.hashes_by_identity(atom) => Key::new(4, Term::int(module.0), None),
            Atom::Object(object)
                if object.layout == Layout::String && self.has_builtin(atom, &["hash", "eql?"], "String") =>
            {
                let Some(Atom::Text(text)) = self.read_in(heap, &atom.clone().into(), &Field::Contents).only().cloned()
                else {
                    return None;
                };
                Key::string(text)
            }
            Atom::Object(object)
                if object.layout == Layout::Array && self.has_builtin(atom, &["hash", "eql?"], "Array") =>
            {
                return self.tuple_key(heap, object);
            }
            Atom::Object(object) if self.hashes_by_identity(atom) => {
                Key::new(6 + i64::from(object.class.0), object.id, None)
            }
            _ => return None,
        })
    }

    fn hashes_by_identity(&mut self, atom: &Atom) -> bool {
        self.has_builtin(atom, &["hash", "eql?"], "Kernel")
    }

    /// The key of a short Array of plain values.
    fn tuple_key(&mut self, heap: &Heap, array: &Rc<Object>) -> Option<Key> {
        let contents = self.read_in(heap, &Atom::Object(array.clone()).into(), &Field::Contents);
        let Some(Atom::Seq(items)) = contents.only() else { return None };
        let mut parts = Vec::new();
        for item in items.literal().filter(|items| items.len() <= LONGEST_TUPLE)? {
            let is_plain = |atom: &Atom| matches!(atom, Atom::Nil | Atom::Bool(_) | Atom::Int(_) | Atom::Symbol(_));
            item.cases().iter().all(|case| is_plain(&case.atom)).then_some(())?;
            parts.extend(self.key_in(heap, item).terms());
        }
        self.context.list(Assumption::StableKey);
        if !self.memory.keys.iter().any(|known| Rc::ptr_eq(known, array)) {
            self.memory.keys.push(array.clone());
        }
        if self.is_concrete() {
            // A real run is followed only if each comparison folds.
            let spelling: Vec<String> = parts.iter().map(|part| format!("{:?}", part.op())).collect();
            let is_constant = parts.iter().all(|part| part.is_constant());
            return is_constant.then(|| Key::new(TUPLE, 0.into(), Some(Term::text(spelling.join(" ")))));
        }
        // The number gives each part back, so different tuples have different numbers.
        let number = Term::apply(&format!("tuple{}", parts.len()), Sort::Int, &parts);
        let named = parts.iter().enumerate().map(|(position, part)| (format!("tuple.part{position}"), *part));
        for (name, part) in named.chain([("tuple.size".into(), Term::int(parts.len()))]) {
            axiom(number, Term::apply(&name, part.sort(), &[number]).equals(part), Justification::Definition);
        }
        Some(Key::new(TUPLE, number, None))
    }
}
