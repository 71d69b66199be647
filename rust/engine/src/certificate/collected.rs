//! The elements that earlier rounds appended. Each is what the symbolic round appends, seen at the round it came from.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rtr_kernel::{Justification, axiom};
use rtr_smt::{Function, Role, Sort, Substitution, Term};

use crate::state::Heap;
use crate::value::{Rebase, Seq, Source, Value};

pub struct Collected {
    steady: bool,
    outer: Vec<Term>,
    round: Term,
    count: Function,
    origin: Function,
    read: Cell<bool>,
    body: RefCell<Option<Rc<Appending>>>,
}

/// What one round does, which is known only once it has been run.
pub struct Appending {
    pub added: Seq,
    pub heap: Heap,
    /// True of each round that was finished.
    pub finished: Term,
    /// True on the paths where the loop ran.
    pub ran: Term,
}

impl Collected {
    pub fn new(steady: bool, outer: &[Term], round: Term) -> Rc<Collected> {
        let (count, origin) = (Function::fresh("count", Role::Natural), Function::fresh("origin", Role::Element));
        Rc::new(Collected {
            steady,
            outer: outer.to_vec(),
            round,
            count,
            origin,
            read: Cell::new(false),
            body: RefCell::default(),
        })
    }

    pub fn is_steady(&self) -> bool {
        self.steady
    }

    /// The function that says which round an element came from, if that is its position.
    pub fn steady_origin(&self) -> Option<Function> {
        self.steady.then(|| self.origin.clone())
    }

    /// Whether the body looked at an element, which makes the definition circular.
    pub fn was_read(&self) -> bool {
        self.read.get()
    }

    pub fn define(self: &Rc<Self>, source: &mut dyn Source, body: Appending) {
        self.body.replace(Some(Rc::new(body)));

        let collected = self.clone();
        source.on_drop(Box::new(move || drop(collected.body.take())));
    }

    /// How many elements the rounds before this one appended.
    pub fn count(&self, round: Term) -> Term {
        if self.steady {
            return round;
        }
        round.is_zero().ite(0.into(), self.count.apply(Sort::Int, &[&self.outer[..], &[round]].concat()))
    }

    pub fn items(self: &Rc<Self>) -> Seq {
        let collected = self.clone();
        Seq::computed(self.count(self.round), move |source, position| collected.at(source, position))
    }

    fn at(&self, source: &mut dyn Source, position: Term) -> Value {
        let Some(body) = self.body.borrow().clone() else {
            self.read.set(true);
            return Value::none();
        };
        let origin = self.origin.apply(Sort::Int, &[&self.outer[..], &[self.round, position]].concat());
        let mut at_origin = Substitution::of_index(self.round, origin);
        let offset = position - self.count(origin);
        let comes_from = origin.is_below(self.round)
            & offset.is_below(at_origin.apply(body.added.len()))
            & at_origin.apply(body.finished);
        axiom(
            origin,
            (body.ran & position.is_below(self.count(self.round))).implies(comes_from),
            Justification::Hypothesis,
        );
        let single = body.added.len().le(1) == Term::TRUE;
        Rebase::new(self.round, origin, Some(body.heap.clone())).item(
            source,
            &body.added,
            if single { 0.into() } else { offset },
        )
    }
}
