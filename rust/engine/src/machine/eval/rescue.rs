//! `rescue`, `retry` and `ensure`.

use rtr_ir::assumption::Assumption;
use std::rc::Rc;

use rtr_ir::code::{Handler, Node};
use rtr_ir::reason::Reason;
use rtr_ir::world::{ClassId, Definition};
use rtr_smt::{Sort, Term};

use crate::machine::{Exit, FailureKind, Fault, Flow, Jump, Machine, Mode, Raised, RaisedClass};
use crate::state::Field;
use crate::value::{Atom, Value};

const MOST_RETRIES: u32 = 4;
const QUOTING: [&str; 4] = ["KeyError", "FrozenError", "NoMatchingPatternError", "NoMatchingPatternKeyError"];

impl Machine<'_, '_> {
    pub(super) fn eval_rescue(&mut self, body: &Node, handlers: &[Handler], otherwise: Option<&Node>) -> Flow {
        let label = self.tick();
        // Leaves by the label, or else ends where `retry` was met.
        let attempt = |machine: &mut Self| {
            let (mark, flow) = machine.try_once(body, handlers, otherwise);
            if let Ok(value) = flow {
                machine.jump(Jump::To(label), value);
            }
            let again = machine.take_exits(mark, |jump| matches!(jump, Jump::Retry));
            machine.join(again.into_iter().map(|exit| (exit.state, exit.value)))
        };
        self.labelled(label, |machine| {
            for _ in 0..=if machine.is_concrete() { 100 } else { MOST_RETRIES } {
                attempt(machine)?;
                machine.prune()?;
            }
            machine.findings.summarised = true;
            let kind = match machine.task.mode {
                Mode::Prove { .. } => {
                    return machine.require_no_lemma("a retry").and_then(|()| machine.summarise(&attempt));
                }
                Mode::Bounded(_) => FailureKind::Bound,
                Mode::Concrete => FailureKind::Stuck,
            };
            Err(machine.fault(Fault::new(kind, Reason::LongLoop("may retry without end"), &body.span)))
        })
    }

    /// Also gives how many exits there were before the handlers ran. A `retry` among those is an outer handler's.
    fn try_once(&mut self, body: &Node, handlers: &[Handler], otherwise: Option<&Node>) -> (usize, Flow) {
        let mark = self.context.exits().len();
        let flow = self.eval_guarded(body);
        let raises = self.take_exits(mark, |jump| matches!(jump, Jump::Raise(_)));
        let flow = flow.and_then(|value| otherwise.map_or(Ok(value), |node| self.eval(node)));
        let normal = self.outcome(flow);
        let (mark, mut outcomes) = (self.context.exits().len(), Vec::new());
        for Exit { jump, state, value } in self.merge_alike(raises) {
            let Jump::Raise(raised) = jump else { continue };
            self.context.resume(state);
            let flow = self.handle(handlers, &raised, &value);
            outcomes.extend(self.outcome(flow));
        }
        (mark, self.join(outcomes.into_iter().chain(normal)))
    }

    fn clean_up(&mut self, cleanup: &Node) -> Flow {
        self.require_compiled(cleanup)?;
        self.cleanups += 1;
        let flow = self.eval(cleanup);
        self.cleanups -= 1;
        flow
    }

    pub(super) fn eval_ensure(&mut self, body: &Node, cleanup: &Node) -> Flow {
        let mark = self.context.exits().len();
        let flow = self.eval_guarded(body);
        let normal = self.outcome(flow);
        let leaving = self.take_exits(mark, |jump| !matches!(jump, Jump::Fault(_)));
        for Exit { jump, state, value } in self.merge_alike(leaving) {
            self.context.resume(state);
            let handled = self.handling.len();
            if let Jump::Raise(raised) = &jump {
                self.handling.push((raised.clone(), value.clone()));
            }
            let cleaned = self.clean_up(cleanup);
            self.handling.truncate(handled);
            if cleaned.is_ok() {
                self.jump(jump, value);
            }
        }
        let value = self.join(normal)?;
        self.clean_up(cleanup).map(|_| value)
    }

    /// Whether the exception is of the class.
    pub fn is_raised(&mut self, raised: &Raised, class: ClassId) -> Term {
        match self.class_raised(raised) {
            Some(actual) => self.program.inherits(actual, class).into(),
            // A block may also leave by `break` or `throw`, which nothing rescues.
            None if matches!(raised.class, RaisedClass::Foreign) => {
                if self.is_concrete() {
                    Term::FALSE
                } else {
                    self.guess("rescued", Sort::Bool)
                }
            }
            None if matches!(raised.class, RaisedClass::Below(bound) if self.program.inherits(bound, class)) => {
                Term::TRUE
            }
            None if matches!(raised.class, RaisedClass::Below(bound)
                if !self.program.class(class).is_module && !self.program.inherits(class, bound)) =>
            {
                Term::FALSE
            }
            None if self.program.named("Exception") == Some(class) => Term::TRUE,
            None => self.guess("rescued", Sort::Bool),
        }
    }

    fn eval_guarded(&mut self, body: &Node) -> Flow {
        let own = u32::from(!self.frame.home.prelude);
        (self.rescuing, self.own_rescuing) = (self.rescuing + 1, self.own_rescuing + own);
        let flow = self.eval(body);
        (self.rescuing, self.own_rescuing) = (self.rescuing - 1, self.own_rescuing - own);
        flow
    }

    fn class_raised(&mut self, raised: &Raised) -> Option<ClassId> {
        match &raised.class {
            RaisedClass::Named(name) => self.program.named(name),
            RaisedClass::Known(class) => Some(*class),
            RaisedClass::Overflow => self.program.named("RangeError"),
            RaisedClass::Below(_) | RaisedClass::Unknown | RaisedClass::Foreign => None,
        }
    }

    /// Handlers run once for each kind of exit, not once for each place that raises.
    fn merge_alike(&mut self, exits: Vec<Exit>) -> Vec<Exit> {
        let alike = |a: &Exit, b: &Exit| match (&a.jump, &b.jump) {
            (Jump::To(a), Jump::To(b)) => a == b,
            (Jump::Raise(a), Jump::Raise(b)) if a.accidental == b.accidental => match (&a.class, &b.class) {
                (RaisedClass::Named(a), RaisedClass::Named(b)) => a == b,
                (RaisedClass::Below(a), RaisedClass::Below(b)) => a == b,
                (RaisedClass::Unknown, RaisedClass::Unknown) | (RaisedClass::Overflow, RaisedClass::Overflow) => true,
                _ => false,
            },
            _ => false,
        };
        let mut merged: Vec<Exit> = Vec::new();
        for exit in exits {
            let Some(at) = merged.iter().position(|known| alike(known, &exit)) else {
                merged.push(exit);
                continue;
            };
            let known = merged.remove(at);
            let (test, state) = self.context.merge(known.state, exit.state);
            merged.insert(at, Exit { jump: known.jump, state, value: Value::merge(test, &known.value, &exit.value) });
        }
        merged
    }

    fn handle(&mut self, handlers: &[Handler], raised: &Rc<Raised>, exception: &Value) -> Flow {
        let Some((handler, others)) = handlers.split_first() else {
            return Err(self.jump(Jump::Raise(raised.clone()), exception.clone()));
        };
        let caught = self.catches(handler, raised)?;
        let run = |machine: &mut Self| {
            // Ruby inspects the culprit for the messages of these.
            if matches!(&raised.class, RaisedClass::Named(class) if QUOTING.contains(&class.as_str())) {
                machine.context.list(Assumption::NestedObjects);
            }
            let exception = machine.exception_object(raised, exception);
            handler.variable.iter().try_for_each(|local| machine.set_local(local, &exception))?;
            machine.handling.push((raised.clone(), exception));
            let flow = machine.eval(&handler.body);
            machine.handling.pop();
            flow
        };
        self.branch(caught, run, |machine| machine.handle(others, raised, exception))
    }

    fn catches(&mut self, handler: &Handler, raised: &Raised) -> Flow<Term> {
        if handler.classes.is_empty() {
            let standard = self.program.named("StandardError").ok_or_else(|| self.unreachable())?;
            return Ok(self.is_raised(raised, standard));
        }
        let classes = self
            .eval_items(&handler.classes)?
            .items(self)
            .ok_or_else(|| self.stuck(Reason::UnknownClass("rescues classes that are not known")))?;
        let test = |class: &Value| match class.only() {
            Some(atom @ Atom::Module(class)) if self.matches_by_class(atom) => Ok(self.is_raised(raised, *class)),
            _ => Err(self.stuck(Reason::Unsupported("rescues with a custom `===`"))),
        };
        classes.iter().map(test).collect::<Flow<Vec<Term>>>().map(Term::any)
    }

    fn matches_by_class(&mut self, module: &Atom) -> bool {
        let method = self.class_of(module).and_then(|class| self.program.method(class, &"===".into(), None));
        method.is_some_and(
            |method| matches!(&method.definition, Definition::Builtin { key, .. } if &**key == "Module#==="),
        )
    }

    /// An accidental error has no object until something rescues it.
    fn exception_object(&mut self, raised: &Raised, exception: &Value) -> Value {
        if exception.is_nil() == Term::FALSE {
            return exception.clone();
        }
        let Some(class) = self.class_raised(raised) else {
            return Atom::Other(self.fresh("exception", Sort::Int)).into();
        };
        let (object, text) = (self.allocate(class), self.fresh("message", Sort::Text));
        let message = self.new_string(text);
        self.write(&object, &Field::named("@__message"), &message);
        self.write(&object, &Field::named("@__accidental"), &Value::bool(raised.accidental));
        object
    }
}
