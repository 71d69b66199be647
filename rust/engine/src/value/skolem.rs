//! The symbols that an unknown value is made of.

use std::cell::RefCell;
use std::rc::Rc;

use rtr_smt::{Function, Role, Sort, Term};

use super::{Flags, ObjectFlags, Site};
use crate::state::Heap;

/// A Skolem family: each part of one unknown value is an uninterpreted function of these arguments.
#[derive(Clone)]
pub struct Skolem {
    pub name: String,
    pub args: Vec<Term>,
    pub role: Role,
    /// See `View`, for these seven.
    pub exists: Term,
    pub heap: Heap,
    pub born: u32,
    pub since: u32,
    pub is_new: bool,
    pub flags: ObjectFlags,
    pub site: Option<Rc<Site>>,
    /// The name and arguments that objects take their identity from, if not the family's own.
    pub identity: Option<(String, Vec<Term>)>,
    /// The terms that were made for it.
    pub parts: Rc<RefCell<Vec<Term>>>,
}

impl Skolem {
    pub fn new(name: String, args: Vec<Term>, heap: &Heap, born: u32) -> Skolem {
        let (heap, parts) = (heap.clone(), Rc::default());
        Skolem {
            name,
            args,
            role: Role::Plain,
            exists: Term::TRUE,
            heap,
            born,
            since: 0,
            is_new: false,
            flags: Flags::UNKNOWN.into(),
            site: None,
            identity: None,
            parts,
        }
    }

    pub fn ordinary(self) -> Skolem {
        Skolem { flags: Flags::NONE.into(), ..self }
    }

    pub fn determined_by(self, name: &str, args: Vec<Term>, objects_too: bool) -> Skolem {
        let identity = (!objects_too).then(|| (self.name.clone(), self.args.clone()));
        Skolem { name: name.into(), args, identity, ..self }
    }

    pub fn term(&self, part: &str, sort: Sort) -> Term {
        self.part(part, sort, self.role)
    }

    pub fn natural(&self, part: &str) -> Term {
        self.part(part, Sort::Int, Role::Natural)
    }

    fn part(&self, part: &str, sort: Sort, role: Role) -> Term {
        let term = Function::new(format!("{}.{part}", self.name), role).apply(sort, &self.args);
        self.parts.borrow_mut().push(term);
        term
    }

    pub fn id(&self, part: &str) -> Term {
        let Some((name, args)) = &self.identity else { return self.term(part, Sort::Int) };
        Term::apply(&format!("{name}.{part}"), Sort::Int, args)
    }

    pub fn provided(&self, guard: Term) -> Skolem {
        Skolem { exists: self.exists & guard, ..self.clone() }
    }

    /// The family of an element.
    pub fn element(&self, part: &str, index: Term, count: Term) -> Skolem {
        let (name, args) = (format!("{}.{part}", self.name), [&self.args[..], &[index]].concat());
        Skolem {
            name,
            args,
            role: Role::Element,
            site: self.site.as_deref().map(|site| Rc::new(Site { depth: site.depth + 1, ..site.clone() })),
            identity: None,
            parts: Rc::default(),
            ..self.provided(index.is_below(count))
        }
    }

    /// Exclusive guards, one of which is true.
    pub fn choices(&self, part: &str, count: usize) -> Vec<Term> {
        if count == 1 {
            return vec![Term::TRUE];
        }
        let choice = self.term(&format!("{part}/{count}"), Sort::Int);
        let guard = |at: usize| {
            if at == 0 {
                choice.le(0)
            } else if at + 1 == count {
                choice.ge(Term::int(at))
            } else {
                choice.equals(Term::int(at))
            }
        };
        (0..count).map(guard).collect()
    }
}
