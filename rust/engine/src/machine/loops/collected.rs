//! The elements that earlier rounds appended. Each is what the symbolic round appends, seen at the round it came from.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rtr_smt::{Function, Role, Sort, Substitution, Term};

use crate::machine::Machine;
use crate::state::Heap;
use crate::value::{Rebase, Seq, Value};

pub struct Collected {
    steady: bool,
    outer: Vec<Term>,
    round: Term,
    count: Function,
    source: Function,
    read: Cell<bool>,
    body: RefCell<Option<Rc<Body>>>,
}

/// What one round does, which is known only once it has been run.
pub struct Body {
    pub added: Seq,
    pub heap: Heap,
    /// True of each round that was finished.
    pub finished: Term,
    /// True on the paths where the loop ran.
    pub ran: Term,
}

impl Collected {
    pub fn new(steady: bool, outer: &[Term], round: Term) -> Rc<Collected> {
        let (count, source) = (Function::fresh("count", Role::Natural), Function::fresh("source", Role::Element));
        Rc::new(Collected {
            steady,
            outer: outer.to_vec(),
            round,
            count,
            source,
            read: Cell::new(false),
            body: RefCell::default(),
        })
    }

    pub fn is_steady(&self) -> bool {
        self.steady
    }

    /// Whether the body looked at an element, which makes the definition circular.
    pub fn was_read(&self) -> bool {
        self.read.get()
    }

    pub fn define(self: &Rc<Self>, machine: &mut Machine, body: Body) {
        self.body.replace(Some(Rc::new(body)));
        machine.steady_sources.extend(self.steady.then(|| self.source.clone()));
        let collected = self.clone();
        machine.on_drop(move || drop(collected.body.take()));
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
        Seq::computed(self.count(self.round), move |machine, position| collected.at(machine, position))
    }

    fn at(&self, machine: &mut Machine, position: Term) -> Value {
        let Some(body) = self.body.borrow().clone() else {
            self.read.set(true);
            return Value::none();
        };
        let source = self.source.apply(Sort::Int, &[&self.outer[..], &[self.round, position]].concat());
        let mut at_source = Substitution::of_index(self.round, source);
        let offset = position - self.count(source);
        let comes_from = source.is_below(self.round)
            & offset.is_below(at_source.apply(body.added.len()))
            & at_source.apply(body.finished);
        source.attach((body.ran & position.is_below(self.count(self.round))).implies(comes_from));
        let single = body.added.len().le(1) == Term::TRUE;
        Rebase::new(self.round, source, Some(body.heap.clone())).item(
            machine,
            &body.added,
            if single { 0.into() } else { offset },
        )
    }
}
