//! Types: making up a value of one, and testing a value against one.

mod arguments;
mod conform;
mod contents;
mod declared;
mod generate;
mod parameters;
mod refinements;

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use rtr_ir::Name;
use rtr_ir::reason::Reason;
use rtr_ir::signature::Type;
use rtr_ir::world::{ClassId, Lookup};
use rtr_kernel::Interrupt;
use rtr_smt::{Function, Role, Sort, Term};

use super::Machine;
use crate::state::Heap;
use crate::value::{Bindings, Site, Value};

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
    pub ordinary: bool,
    pub site: Option<Rc<Site>>,
    /// The name and arguments that objects take their identity from, if not the family's own.
    pub identity: Option<(String, Vec<Term>)>,
    /// The terms that were made for it.
    pub parts: Rc<RefCell<Vec<Term>>>,
}

/// What a name in a type stands for.
enum Meaning {
    Class(ClassId),
    /// A constant that answers `===`.
    Matcher(Value),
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
            ordinary: false,
            site: None,
            identity: None,
            parts,
        }
    }

    pub fn ordinary(self) -> Skolem {
        Skolem { ordinary: true, ..self }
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

    fn id(&self, part: &str) -> Term {
        let Some((name, args)) = &self.identity else { return self.term(part, Sort::Int) };
        Term::apply(&format!("{name}.{part}"), Sort::Int, args)
    }

    fn provided(&self, guard: Term) -> Skolem {
        Skolem { exists: self.exists & guard, ..self.clone() }
    }

    /// The family of an element.
    fn element(&self, part: &str, index: Term, count: Term) -> Skolem {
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
    fn choices(&self, part: &str, count: usize) -> Vec<Term> {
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

impl Machine<'_, '_> {
    /// For a value that first appears on this path.
    pub fn result_skolem(&self, hint: &str) -> Skolem {
        let skolem = Skolem::new(
            Function::fresh(hint, Role::Plain).name.to_string(),
            self.rounds.clone(),
            &self.state.heap,
            self.clock,
        );
        Skolem { exists: self.fresh("exists", Sort::Bool), ..skolem }
    }

    fn meaning(&mut self, ty: &Type, absolute: bool, path: &[Name], bindings: &Bindings) -> Meaning {
        let mut within = None;
        for (position, name) in path.iter().enumerate() {
            let lookup = match position == 0 && !absolute {
                true => Lookup::Constant { scope: bindings.scope, name: name.clone() },
                false => Lookup::Member { within, name: name.clone() },
            };
            let Some(datum) = self.program.lookup(lookup) else { break };
            within = self.program.module(&datum);
            match (within, position + 1 == path.len()) {
                (Some(class), true) => return Meaning::Class(class),
                (None, true) => return Meaning::Matcher(self.datum(&datum, name)),
                (Some(_), false) => {}
                (None, false) => break,
            }
        }
        Interrupt::GiveUp(Reason::UnknownType(ty.text.to_string(), format!("{:?}", ty.span))).raise()
    }

    /// An alias's names are those of the place where it was defined.
    fn expand(&mut self, ty: &Type, name: &Name, bindings: &Bindings) -> (Arc<Type>, Bindings) {
        let unknown = || Interrupt::GiveUp(Reason::UnknownType(name.to_string(), format!("{:?}", ty.span))).raise();
        let annotation = self.program.alias(name).unwrap_or_else(unknown);
        (self.program.library.ty(&annotation), Bindings::new(bindings.this.clone(), annotation.scope))
    }

    /// The classes that an instance of `class` may have. `None` if there are too many.
    pub fn instance_classes(&mut self, class: ClassId) -> Option<Vec<ClassId>> {
        let core = self.program.core;
        if self.program.is_immediate(class) {
            return Some(vec![class]);
        }
        if class == core.object || class == core.basic_object {
            return None;
        }
        let mut classes = self.program.descendants(class)?;
        classes.retain(|below| *below != class);
        if !self.program.class(class).is_module {
            classes.insert(0, class);
        }
        Some(classes)
    }
}
