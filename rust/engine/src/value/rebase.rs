//! Turns what a loop's body computed in its symbolic round into what it computed in a particular one.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rtr_smt::{Function, Role, Sort, Substitution, Term};
use rustc_hash::FxHashMap;

use super::{Atom, Case, Float, Made, Object, Origin, Past, Proc, Seq, Source, Table, Value, View};
use crate::state::Heap;

pub struct Rebase {
    pub index: Term,
    value: Term,
    /// The heap at the end of the round. `None` if `index` only stands in for a position.
    pub heap: Option<Heap>,
    objects: RefCell<FxHashMap<*const Object, std::rc::Weak<Object>>>,
}

impl Rebase {
    pub fn new(index: Term, value: Term, heap: Option<Heap>) -> Rc<Rebase> {
        Rc::new(Rebase { index, value, heap, objects: RefCell::default() })
    }

    pub fn term(&self, term: Term) -> Term {
        Substitution::of_index(self.index, self.value).apply(term)
    }

    /// Reads the rebased form of `seq` at a position, which may itself mention the index.
    pub fn item(self: &Rc<Self>, source: &mut dyn Source, seq: &Seq, position: Term) -> Value {
        source.check_limits();
        if !position.mentions(self.index) {
            return self.value(&source.in_round(self.index, |source| seq.at(source, position)));
        }
        let stand_in = Function::fresh("at", Role::Index).apply(Sort::Int, &[]);
        let item = source.in_round(stand_in, |source| self.item(source, seq, stand_in));
        Rebase::new(stand_in, position, None).value(&item)
    }

    pub fn value(self: &Rc<Self>, value: &Value) -> Value {
        value.cases().iter().map(|case| Case { guard: self.term(case.guard), atom: self.atom(&case.atom) }).collect()
    }

    fn atom(self: &Rc<Self>, atom: &Atom) -> Atom {
        match atom {
            Atom::Nil | Atom::Unset | Atom::Module(_) | Atom::Regexp(_) => atom.clone(),
            Atom::Proc(proc) if matches!(**proc, Proc::Symbol(_) | Proc::Input(None)) => atom.clone(),
            // Its variables belong to one round, so nothing more is known of it.
            Atom::Proc(_) => Atom::Other(Function::fresh("proc", Role::Plain).apply(Sort::Int, &[self.value])),
            Atom::Bool(term) => Atom::Bool(self.term(*term)),
            Atom::Int(term) => Atom::Int(self.term(*term)),
            Atom::Rational(term) => Atom::Rational(self.term(*term)),
            Atom::Symbol(term) => Atom::Symbol(self.term(*term)),
            Atom::Other(term) => Atom::Other(self.term(*term)),
            Atom::Text(term) => Atom::Text(self.term(*term)),
            Atom::Float(Float { nan, minus_zero, value }) => Atom::Float(Float {
                nan: self.term(*nan),
                minus_zero: self.term(*minus_zero),
                value: self.term(*value),
            }),
            Atom::Object(object) => Atom::Object(self.object(object)),
            Atom::Seq(seq) => Atom::Seq(self.seq(seq)),
            Atom::Table(table) => Atom::Table(self.table(table)),
        }
    }

    fn object(self: &Rc<Self>, object: &Rc<Object>) -> Rc<Object> {
        if !object.id.mentions(self.index) {
            return object.clone();
        }
        if let Some(known) = self.objects.borrow().get(&Rc::as_ptr(object)).and_then(std::rc::Weak::upgrade) {
            return known;
        }
        let origin = match &object.origin {
            Origin::Made(made) => {
                let rounds = made.rounds.iter().map(|round| self.term(*round)).collect();
                Origin::Made(Made { born: made.born, rounds, escaped: Cell::new(0), template: None })
            }
            Origin::Unknown(view) => {
                Origin::Unknown(View { exists: self.value.ge(0) & self.term(view.exists), ..view.clone() })
            }
            Origin::Copy { original, heap, time } => {
                Origin::Copy { original: original.clone(), heap: heap.clone(), time: *time }
            }
            Origin::Existing { .. } => return object.clone(),
        };
        let past = Some(Past { original: object.clone(), rebase: self.clone() });
        let rebased =
            Rc::new(Object { class: object.class, layout: object.layout, id: self.term(object.id), origin, past });
        self.objects.borrow_mut().insert(Rc::as_ptr(object), Rc::downgrade(&rebased));
        rebased
    }

    fn seq(self: &Rc<Self>, seq: &Seq) -> Seq {
        if let Some(items) = seq.literal() {
            return Seq::of(items.iter().map(|item| self.value(item)).collect());
        }
        let (rebase, general) = (self.clone(), seq.clone());
        Seq::computed(self.term(seq.len()), move |source, position| rebase.item(source, &general, position))
    }

    fn table(self: &Rc<Self>, table: &Table) -> Table {
        let (rebase, general) = (self.clone(), table.clone());
        let somewhere = Function::fresh("position", Role::Natural);
        Table::new(self.seq(&table.keys), self.seq(&table.values), move |source, key| {
            if !key.terms().iter().any(|term| term.mentions(rebase.index)) {
                return rebase.term(source.in_round(rebase.index, |source| general.position(source, key)));
            }
            let position = somewhere.apply(Sort::Int, &[&[rebase.value], &key.terms()[..]].concat()) - 1;
            position.lt(rebase.term(general.len())).ite(position, Term::int(-1))
        })
    }
}
