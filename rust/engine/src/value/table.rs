//! The contents of a Hash or a Set: keys and values in order, and where each key is.

use std::cell::RefCell;
use std::rc::Rc;

use rtr_kernel::{Justification, axiom};
use rtr_smt::{Function, Op, Role, Sort, Substitution, Term};
use rustc_hash::FxHashMap;

use super::{Seq, Source, Value};

#[derive(Clone)]
pub struct Table {
    pub keys: Seq,
    pub values: Seq,
    index: Rc<Index>,
}

type Finder = dyn Fn(&mut dyn Source, Key) -> Term;

struct Index {
    find: Box<Finder>,
    found: RefCell<FxHashMap<Key, Term>>,
    by_members: bool,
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

    pub fn string(text: Term) -> Key {
        Key::new(5, 0.into(), Some(text))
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

    /// A key that is not a plain value may have a new number each time, which says nothing.
    pub fn equals_if_plain(self, other: Key) -> Term {
        self.kind.lt(0) | other.kind.lt(0) | self.equals(other)
    }

    pub fn rebased(self, substitution: &mut Substitution) -> Key {
        let [kind, number, text] = self.terms().map(|term| substitution.apply(term));
        Key { kind, number, text }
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
    pub fn new(keys: Seq, values: Seq, find: impl Fn(&mut dyn Source, Key) -> Term + 'static) -> Table {
        Table {
            keys,
            values,
            index: Rc::new(Index { find: Box::new(find), found: RefCell::default(), by_members: false }),
        }
    }

    pub fn len(&self) -> Term {
        self.keys.len()
    }

    /// Where the key is, or -1.
    pub fn position(&self, source: &mut dyn Source, key: Key) -> Term {
        if let Some(position) = self.index.found.borrow().get(&key) {
            return *position;
        }
        let position = (self.index.find)(source, key);
        self.index.found.borrow_mut().insert(key, position);
        position
    }

    pub fn has(&self, source: &mut dyn Source, key: Key) -> Term {
        self.position(source, key).ge(0)
    }

    /// Where the key is absent, the result means nothing.
    pub fn value(&self, source: &mut dyn Source, key: Key) -> Value {
        let position = self.position(source, key);
        if position.lt(0) == Term::TRUE { Value::none() } else { self.values.at(source, position) }
    }

    /// The same table, but looking up a key says nothing of positions, which cost a solver far more.
    pub fn by_members(
        &self,
        has: impl Fn(&mut dyn Source, Key) -> Term + 'static,
        value: impl Fn(&mut dyn Source, Key) -> Value + 'static,
    ) -> Table {
        let ordered = self.clone();
        let find = move |source: &mut dyn Source, key| {
            let (has, position) = (has(source, key), ordered.position(source, key));
            let place = Function::new("place", Role::Natural).apply(Sort::Int, &[position]);
            axiom(place, position.ge(0).implies(place.equals(position)), Justification::Definition);
            has.ite(place, Term::int(-1))
        };
        let index = Rc::new(Index { find: Box::new(find), found: RefCell::default(), by_members: true });
        let (found, in_order) = (index.clone(), self.values.clone());
        let read = move |source: &mut dyn Source, position| match found.key_at(position) {
            Some(key) => value(source, key),
            None => in_order.at(source, position),
        };
        Table { keys: self.keys.clone(), values: Seq::derived(self.len(), vec![self.values.clone()], read), index }
    }

    pub fn goes_by_members(&self) -> bool {
        self.index.by_members
    }

    /// The keys that have been looked for in it so far.
    pub fn sought(&self) -> Vec<Key> {
        let mut keys: Vec<Key> = self.index.found.borrow().keys().copied().collect();
        keys.sort_by_key(|key| key.terms());
        keys
    }

    /// The same keys with other values, which must be as many.
    pub fn with_values(&self, values: Seq) -> Table {
        Table { values, ..self.clone() }
    }

    /// The same entries, as an unknown permutation has left them.
    pub fn in_any_order(&self) -> Table {
        let (len, [from, to]) = (self.len(), ["from", "to"].map(|name| Function::fresh(name, Role::Natural)));
        let moved = move |there: &Function, back: &Function, index: Term| {
            let position = there.apply(Sort::Int, &[index]);
            let returns = back.apply(Sort::Int, &[position]).equals(index);
            axiom(position, index.is_below(len).implies(position.lt(len) & returns), Justification::Definition);
            position
        };
        let reordered = |seq: &Seq| {
            let (items, from, to) = (seq.clone(), from.clone(), to.clone());
            Seq::derived(len, vec![seq.clone()], move |source, index| match index.op() {
                Op::Apply(function) if function == to => items.at(source, index.args()[0]),
                _ => items.at(source, moved(&from, &to, index)),
            })
        };
        let (table, keys, values) = (self.clone(), reordered(&self.keys), reordered(&self.values));
        Table::new(keys, values, move |source, key| {
            let position = table.position(source, key);
            position.ge(0).ite(moved(&to, &from, position), Term::int(-1))
        })
    }

    pub fn store(&self, source: &mut dyn Source, key: Key, key_value: Value, value: Value) -> Table {
        let position = self.position(source, key);
        let updated = match position.lt(0) {
            Term::TRUE => self.clone(),
            _ => self.with_values(self.values.store(position, value.clone())),
        };
        let stored = updated.append_if(position.lt(0), key, key_value, value.clone());
        if !self.goes_by_members() {
            return stored;
        }
        let (keys, values) = (self.clone(), self.clone());
        stored.by_members(
            move |source, sought| sought.equals(key) | keys.has(source, sought),
            move |source, sought| Value::merge(sought.equals(key), &value, &values.value(source, sought)),
        )
    }

    /// The key must be absent if `wanted` is true.
    pub fn append_if(&self, wanted: Term, key: Key, key_value: Value, value: Value) -> Table {
        if wanted == Term::FALSE {
            return self.clone();
        }
        let old = self.clone();
        let find = move |source: &mut dyn Source, sought: Key| match wanted & sought.equals(key) {
            Term::TRUE => old.len(),
            hit => hit.ite(old.len(), old.position(source, sought)),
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
        let find = move |source: &mut dyn Source, sought: Key| {
            let was = old.position(source, sought);
            was.equals(position).ite(Term::int(-1), was.gt(position).ite(was - 1, was))
        };
        let shorter = Table::new(self.keys.without(position), self.values.without(position), find);
        let rest = Table::merge(position.lt(0), self, &shorter);
        let Some(key) = self.index.key_at(position) else { return rest };
        let (keys, values) = (self.clone(), self.clone());
        rest.by_members(
            move |source, sought| !sought.equals(key) & keys.has(source, sought),
            move |source, sought| values.value(source, sought),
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
        let find = move |source: &mut dyn Source, key| test.ite(a.position(source, key), b.position(source, key));
        let merged = Table::new(Seq::merge(test, &then.keys, &otherwise.keys), values, find);
        if !then.goes_by_members() && !otherwise.goes_by_members() {
            return merged;
        }
        let (keys, values) = ([then.clone(), otherwise.clone()], [then.clone(), otherwise.clone()]);
        merged.by_members(
            move |source, key| test.ite(keys[0].has(source, key), keys[1].has(source, key)),
            move |source, key| Value::merge(test, &values[0].value(source, key), &values[1].value(source, key)),
        )
    }
}

impl Index {
    /// In a table that goes by members, the key that was found at this position.
    fn key_at(&self, position: Term) -> Option<Key> {
        let found = self.by_members.then(|| self.found.borrow())?;
        found.iter().find(|(_, own)| **own == position).map(|(key, _)| *key)
    }
}
