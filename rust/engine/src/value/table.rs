//! The contents of a Hash or a Set: keys and values in order, and where each key is.

use std::cell::RefCell;
use std::rc::Rc;

use rtr_smt::Term;
use rustc_hash::FxHashMap;

use super::{Seq, Value};
use crate::machine::Machine;

#[derive(Clone)]
pub struct Table {
    pub keys: Seq,
    pub values: Seq,
    index: Rc<Index>,
}

type Finder = dyn Fn(&mut Machine, Key) -> Term;

struct Index {
    find: Box<Finder>,
    found: RefCell<FxHashMap<Key, Term>>,
}

/// Two values are `eql?` when their keys are equal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Key {
    pub kind: Term,
    pub number: Term,
    pub text: Term,
}

impl Key {
    pub fn new(kind: i64, number: Term, text: Option<Term>) -> Key {
        Key { kind: Term::int(kind), number, text: text.unwrap_or_else(|| Term::text("")) }
    }

    pub fn symbol(name: Term) -> Key {
        Key::new(0, 0.into(), Some(name))
    }

    pub fn integer(number: Term) -> Key {
        Key::new(3, number, None)
    }

    pub fn equals(self, other: Key) -> Term {
        match self.kind.equals(other.kind) {
            Term::FALSE => Term::FALSE,
            kinds => kinds & self.number.equals(other.number) & self.text.equals(other.text),
        }
    }

    pub fn merge(test: Term, a: Key, b: Key) -> Key {
        Key { kind: test.ite(a.kind, b.kind), number: test.ite(a.number, b.number), text: test.ite(a.text, b.text) }
    }

    pub fn terms(self) -> [Term; 3] {
        [self.kind, self.number, self.text]
    }
}

impl Default for Table {
    fn default() -> Table {
        Table::new(Seq::default(), Seq::default(), |_, _| Term::int(-1))
    }
}

impl Table {
    pub fn new(keys: Seq, values: Seq, find: impl Fn(&mut Machine, Key) -> Term + 'static) -> Table {
        Table { keys, values, index: Rc::new(Index { find: Box::new(find), found: RefCell::default() }) }
    }

    pub fn len(&self) -> Term {
        self.keys.len()
    }

    /// Where the key is, or -1.
    pub fn position(&self, machine: &mut Machine, key: Key) -> Term {
        if let Some(position) = self.index.found.borrow().get(&key) {
            return *position;
        }
        let position = (self.index.find)(machine, key);
        self.index.found.borrow_mut().insert(key, position);
        position
    }

    /// The same keys with other values, which must be as many.
    pub fn with_values(&self, values: Seq) -> Table {
        Table { values, ..self.clone() }
    }

    pub fn store(&self, machine: &mut Machine, key: Key, key_value: Value, value: Value) -> Table {
        let position = self.position(machine, key);
        let updated = match position.lt(0) {
            Term::TRUE => self.clone(),
            _ => self.with_values(self.values.store(position, value.clone())),
        };
        updated.append_if(position.lt(0), key, key_value, value)
    }

    /// The key must be absent if `wanted` is true.
    pub fn append_if(&self, wanted: Term, key: Key, key_value: Value, value: Value) -> Table {
        if wanted == Term::FALSE {
            return self.clone();
        }
        let old = self.clone();
        let find = move |machine: &mut Machine, sought: Key| match wanted & sought.equals(key) {
            Term::TRUE => old.len(),
            hit => hit.ite(old.len(), old.position(machine, sought)),
        };
        let keys = self.keys.concat(&Seq::optional(wanted, key_value));
        Table::new(keys, self.values.concat(&Seq::optional(wanted, value)), find)
    }

    /// Removes the entry at `position`, unless that is -1.
    pub fn without(&self, position: Term) -> Table {
        if position.lt(0) == Term::TRUE {
            return self.clone();
        }
        let old = self.clone();
        let find = move |machine: &mut Machine, sought: Key| {
            let was = old.position(machine, sought);
            was.equals(position).ite(Term::int(-1), was.gt(position).ite(was - 1, was))
        };
        Table::merge(
            position.lt(0),
            self,
            &Table::new(self.keys.without(position), self.values.without(position), find),
        )
    }

    pub fn merge(test: Term, then: &Table, otherwise: &Table) -> Table {
        if let Some(outcome) = test.as_bool() {
            return if outcome { then.clone() } else { otherwise.clone() };
        }
        let values = Seq::merge(test, &then.values, &otherwise.values);
        if Rc::ptr_eq(&then.index, &otherwise.index) {
            return then.with_values(values);
        }
        let (a, b) = (then.clone(), otherwise.clone());
        let find = move |machine: &mut Machine, key| test.ite(a.position(machine, key), b.position(machine, key));
        Table::new(Seq::merge(test, &then.keys, &otherwise.keys), values, find)
    }
}
