//! Immutable sequences of any length. Reads are pushed through the operations that built them.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rtr_smt::Term;
use rustc_hash::FxHashMap;

use super::{Source, Value};

#[derive(Clone)]
pub struct Seq(Rc<Node>);

struct Node {
    len: Term,
    form: Form,
    /// Sequences share their parts, so without this a read would cost a walk for each path.
    reads: RefCell<FxHashMap<Term, Value>>,
    visited: Cell<bool>,
}

type Reader = dyn Fn(&mut dyn Source, Term) -> Value;

enum Form {
    Literal(Vec<Value>),
    Concat(Seq, Seq),
    Choice(Term, Seq, Seq),
    /// With the sequences that its items come from.
    Computed(Box<Reader>, Vec<Seq>),
}

impl Default for Seq {
    fn default() -> Seq {
        Seq::of(Vec::new())
    }
}

impl Seq {
    pub fn of(items: Vec<Value>) -> Seq {
        Seq::new(Term::int(items.len()), Form::Literal(items))
    }

    pub fn computed(len: Term, read: impl Fn(&mut dyn Source, Term) -> Value + 'static) -> Seq {
        Seq::derived(len, Vec::new(), read)
    }

    pub fn derived(len: Term, sources: Vec<Seq>, read: impl Fn(&mut dyn Source, Term) -> Value + 'static) -> Seq {
        Seq::new(len, Form::Computed(Box::new(read), sources))
    }

    /// One item if `present`, else none.
    pub fn optional(present: Term, item: Value) -> Seq {
        Seq::merge(present, &Seq::of(vec![item]), &Seq::default())
    }

    fn new(len: Term, form: Form) -> Seq {
        Seq(Rc::new(Node { len, form, reads: RefCell::default(), visited: Cell::new(false) }))
    }

    pub fn len(&self) -> Term {
        self.0.len
    }

    pub fn is(&self, other: &Seq) -> bool {
        match (&self.0.form, &other.0.form) {
            _ if Rc::ptr_eq(&self.0, &other.0) => true,
            (Form::Choice(test, a, b), Form::Choice(same, c, d)) => test == same && a.is(c) && b.is(d),
            _ => false,
        }
    }

    pub fn literal(&self) -> Option<&[Value]> {
        match &self.0.form {
            Form::Literal(items) => Some(items),
            _ => None,
        }
    }

    /// Every item, if the length is a constant that is not huge.
    pub fn items(&self, source: &mut dyn Source) -> Option<Vec<Value>> {
        let len = self.len().as_usize().filter(|len| *len <= 4096)?;
        Some((0..len).map(|index| self.at(source, Term::int(index))).collect())
    }

    /// Out of range, the result means nothing.
    pub fn at(&self, source: &mut dyn Source, index: Term) -> Value {
        if let (Some(items), Some(position)) = (self.literal(), index.as_usize()) {
            return items.get(position).cloned().unwrap_or_else(Value::none);
        }
        if let Some(known) = self.0.reads.borrow().get(&index) {
            return known.clone();
        }
        source.step();
        let item = match &self.0.form {
            Form::Literal(items) => {
                let mut backwards = items.iter().enumerate().rev();
                let last = backwards.next().map_or_else(Value::none, |(_, item)| item.clone());
                backwards
                    .fold(last, |rest, (position, item)| Value::merge(index.equals(Term::int(position)), item, &rest))
            }
            Form::Concat(front, back) => {
                choose(source, index.lt(front.len()), (front, index), (back, index - front.len()))
            }
            Form::Choice(test, then, otherwise) => choose(source, *test, (then, index), (otherwise, index)),
            Form::Computed(read, _) => read(source, index),
        };
        if self.0.reads.borrow().is_empty() {
            let node = self.0.clone();
            source.on_drop(Box::new(move || drop(node.reads.take())));
        }
        self.0.reads.borrow_mut().insert(index, item.clone());
        item
    }

    pub fn concat(&self, back: &Seq) -> Seq {
        match (self.literal(), back.literal()) {
            (_, Some([])) => self.clone(),
            (Some([]), _) => back.clone(),
            (Some(front), Some(back)) => Seq::of([front, back].concat()),
            _ => Seq::new(self.len() + back.len(), Form::Concat(self.clone(), back.clone())),
        }
    }

    /// The range must lie inside the sequence.
    pub fn slice(&self, start: Term, count: Term) -> Seq {
        if let (Some(items), Some(start), Some(count)) = (self.literal(), start.as_usize(), count.as_usize()) {
            return Seq::of(items.iter().skip(start).take(count).cloned().collect());
        }
        if start.is_zero() == Term::TRUE && count == self.len() {
            return self.clone();
        }
        let whole = self.clone();
        Seq::derived(count, vec![self.clone()], move |source, index| whole.at(source, start + index))
    }

    /// Out of range, this changes nothing.
    pub fn store(&self, position: Term, item: Value) -> Seq {
        if let Some(items) = self.literal() {
            let stored = |(at, old): (usize, &Value)| Value::merge(position.equals(Term::int(at)), &item, old);
            return Seq::of(items.iter().enumerate().map(stored).collect());
        }
        let old = self.clone();
        Seq::derived(self.len(), vec![self.clone(), Seq::of(vec![item.clone()])], move |source, index| {
            match index.equals(position) {
                Term::TRUE => item.clone(),
                hit => Value::merge(hit, &item, &old.at(source, index)),
            }
        })
    }

    /// The position must lie inside the sequence.
    pub fn without(&self, position: Term) -> Seq {
        self.slice(0.into(), position).concat(&self.slice(position + 1, self.len() - position - 1))
    }

    pub fn reversed(&self) -> Seq {
        if let Some(items) = self.literal() {
            return Seq::of(items.iter().rev().cloned().collect());
        }
        let forwards = self.clone();
        Seq::derived(self.len(), vec![self.clone()], move |source, index| {
            forwards.at(source, forwards.len() - 1 - index)
        })
    }

    pub fn merge(test: Term, then: &Seq, otherwise: &Seq) -> Seq {
        match (test.as_bool(), then.literal(), otherwise.literal()) {
            (Some(false), ..) => otherwise.clone(),
            (Some(true), ..) => then.clone(),
            _ if Rc::ptr_eq(&then.0, &otherwise.0) => then.clone(),
            (_, Some(a), Some(b)) if a.len() == b.len() => {
                Seq::of(a.iter().zip(b).map(|(a, b)| Value::merge(test, a, b)).collect())
            }
            _ => Seq::new(test.ite(then.len(), otherwise.len()), Form::Choice(test, then.clone(), otherwise.clone())),
        }
    }

    /// Visits the values that were put in it, but for those that an earlier visit met.
    pub fn visit_once(&self, visit: &mut dyn FnMut(&Value)) {
        if self.0.visited.replace(true) {
            return;
        }
        match &self.0.form {
            Form::Literal(items) => items.iter().for_each(visit),
            Form::Concat(a, b) | Form::Choice(_, a, b) => [a, b].into_iter().for_each(|part| part.visit_once(visit)),
            Form::Computed(_, sources) => sources.iter().for_each(|part| part.visit_once(visit)),
        }
    }

    /// What was appended to `prefix` to make this, if nothing else was done to it.
    pub fn after(&self, prefix: &Seq) -> Option<Seq> {
        self.after_within(prefix, &mut 256)
    }

    fn after_within(&self, prefix: &Seq, budget: &mut u32) -> Option<Seq> {
        *budget = budget.checked_sub(1)?;
        match &self.0.form {
            _ if Rc::ptr_eq(&self.0, &prefix.0) => Some(Seq::default()),
            Form::Concat(front, back) => Some(front.after_within(prefix, budget)?.concat(back)),
            Form::Choice(test, a, b) => {
                Some(Seq::merge(*test, &a.after_within(prefix, budget)?, &b.after_within(prefix, budget)?))
            }
            _ => None,
        }
    }
}

fn choose(source: &mut dyn Source, test: Term, then: (&Seq, Term), otherwise: (&Seq, Term)) -> Value {
    if test == Term::TRUE || otherwise.1.is_below(otherwise.0.len()) == Term::FALSE {
        return then.0.at(source, then.1);
    }
    if test == Term::FALSE || then.1.is_below(then.0.len()) == Term::FALSE {
        return otherwise.0.at(source, otherwise.1);
    }
    Value::merge(test, &then.0.at(source, then.1), &otherwise.0.at(source, otherwise.1))
}
