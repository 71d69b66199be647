//! Running a method by its definition.

use std::rc::Rc;
use std::sync::Arc;

use rtr_ir::assumption::Assumption;
use rtr_ir::code::Body;
use rtr_ir::reason::Message;
use rtr_ir::reason::{Callee, Reason};
use rtr_ir::world::{ClassId, Code, Definition, Method};
use rtr_smt::Term;

use super::Args;
use crate::machine::{Activation, Flow, Machine, primitives};
use crate::state::{Frame, Home};
use crate::value::Value;

/// Once a run has done this much, it asks the solver before it follows another call.
const CAREFUL_AFTER: u32 = 4_000;
const DEEPEST_SKIMMED: usize = 5;
const MOST_NESTED_MODELS: usize = 6;

impl Machine<'_, '_> {
    pub fn invoke(&mut self, class: ClassId, method: &Rc<Method>, this: &Value, args: &Args) -> Flow {
        if method.predicate {
            return self.call_predicate(method, this, args);
        }
        if method.inert {
            return self.call_inert(method, args);
        }
        if (!method.contracts.is_empty() || !method.pres.is_empty()) && !self.policy.is_shallow() {
            if matches!(method.definition, Definition::Builtin { .. } | Definition::Opaque { .. }) {
                self.forget_matches()?;
            }
            return self.attributing(method, |machine| machine.call_annotated(class, method, this, args));
        }
        self.attributing(method, |machine| machine.run_method(method, this, args))
    }

    /// Runs the definition, whatever its annotations say.
    pub fn run_method(&mut self, method: &Rc<Method>, this: &Value, args: &Args) -> Flow {
        let may_have_rows = match &method.definition {
            // The model of `new` cannot make an object whose class is written in C.
            Definition::Builtin { key, .. } => &**key == "Class#new" || !self.is_modelled(key),
            Definition::Source { .. } | Definition::Opaque { .. } => true,
            _ => false,
        };
        let run = |machine: &mut Self| match may_have_rows {
            true => {
                machine.call_by_rows(method, this, args, &|machine, this| machine.run_definition(method, this, args))
            }
            false => machine.run_definition(method, this, args),
        };
        match &method.definition {
            Definition::Builtin { key, .. } => self.compute(key, this, args, &run),
            _ => run(self),
        }
    }

    fn run_definition(&mut self, method: &Rc<Method>, this: &Value, args: &Args) -> Flow {
        match &method.definition {
            Definition::Source { code } => {
                let follow = |machine: &mut Self| machine.run_code(method, code, this, args);
                self.count_subclass_work(method, this, &|machine| machine.call_source(method, this, args, &follow))
            }
            Definition::Model { code, assumptions } => {
                self.findings.reach.goes_outside = true;
                if !assumptions.is_empty() {
                    self.solver.expect_framework();
                }
                assumptions.iter().for_each(|assumption| self.context.list(Assumption::Model(assumption.clone())));
                self.run_code(method, code, this, args)
            }
            Definition::Reader { field } | Definition::MemberReader { member: field } => {
                self.fixed_arguments(args, 0)?;
                self.visit(this);
                self.field(this, field)
            }
            Definition::Writer { field } | Definition::MemberWriter { member: field } => {
                let value = self.fixed_arguments(args, 1)?.remove(0);
                self.visit(this);
                self.set_field(this, field, &value).map(|()| value)
            }
            Definition::Builtin { key, .. } if &**key == "RTR.owns" => self.claim(args),
            Definition::Builtin { key, assumptions } => {
                assumptions.iter().for_each(|assumption| self.context.list(Assumption::Model(assumption.clone())));
                if key.ends_with("#equal?") {
                    self.require_plain_identity(this)?;
                }
                self.findings.open |= key.ends_with("send") || key.ends_with("__send__");
                if let Some(flow) = self.skim_builtin(key, this, args) {
                    return flow;
                }
                if !self.is_modelled(key) {
                    return self.call_native(method, "has no model", this, args);
                }
                args.positional.literal().into_iter().flatten().for_each(|operand| self.infer_if_needed(operand));
                if self.policy.is_lenient() {
                    return self.run_builtin_leniently(key, this, args);
                }
                self.require_unaltered_core(key, this, args)?;
                self.run_builtin(key, this, args)
            }
            Definition::Declared => Err(self.stuck(Reason::UndefinedMethod(method.name.clone()))),
            Definition::Opaque { why, native: true } => self.call_native(method, why, this, args),
            Definition::Opaque { why, .. } => self.call_unreadable(method, why, this, args),
        }
    }

    /// An opaque call is assumed to raise nothing by accident, which of the method under proof is the very claim.
    pub fn require_readable(&mut self, method: &Method) -> Flow<()> {
        let why = match &method.definition {
            Definition::Opaque { why, .. } => why,
            Definition::Builtin { key, .. } if !self.policy.is_strict() && !self.is_modelled(key) => "has no model",
            Definition::Source { code } if self.program.body(code).is_none() => "has no source that can be read",
            _ => return Ok(()),
        };
        Err(self.stuck(Reason::Unreadable(why.into())))
    }

    fn is_modelled(&self, key: &str) -> bool {
        primitives::is_primitive(key) || self.prelude.get(key).is_some()
    }

    /// Counts the method as still running, so that a proc which it returned recurs if it calls it.
    pub fn remain_in(&mut self, method: &Method) {
        if let Definition::Source { code } = &method.definition
            && let Some(body) = self.program.body(code)
        {
            self.adversary.origin = Some(body);
        }
    }

    pub fn fixed_arguments(&mut self, args: &Args, count: usize) -> Flow<Vec<Value>> {
        let all = self.all_positional(args);
        let wrong = !all.len().equals(Term::int(count));
        self.leave_if(wrong, |machine| machine.raise("ArgumentError", Message::Arity))?;
        Ok((0..count).map(|position| all.at(self, Term::int(position))).collect())
    }

    pub fn label(&mut self, method: &Method) -> String {
        self.program.label(method.owner, &method.name)
    }

    pub fn callee(&mut self, method: &Method) -> Callee {
        Callee { label: self.label(method), name: method.name.clone() }
    }

    pub(super) fn run_builtin(&mut self, key: &str, this: &Value, args: &Args) -> Flow {
        match self.learned.speculations.is_empty() {
            true => self.run_model(key, this, args),
            false => self.around_model(key, args, &|machine, args| machine.run_model(key, this, args)),
        }
    }

    fn run_model(&mut self, key: &str, this: &Value, args: &Args) -> Flow {
        if let Some(flow) = primitives::run(self, key, this, args) {
            return flow;
        }
        let Some(body) = self.prelude.get(key).cloned() else {
            return Err(self.stuck(Reason::NoModel(key.into())));
        };
        let last_match = self.match_keeper_for_builtin(key);
        let home = Home { block: Some(args.block.clone()), prelude: true, last_match, ..Home::new(self.tick(), None) };
        self.run_body(Frame::outermost(this.clone(), home), &body, args, true)
    }

    pub(super) fn run_body(&mut self, frame: Rc<Frame>, body: &Body, args: &Args, strict: bool) -> Flow {
        if self.depth >= if self.is_concrete() { 3_000 } else { 300 } {
            return Err(self.stuck(Reason::TooDeep));
        }
        let (caller, span) = (std::mem::replace(&mut self.frame, frame.clone()), self.span.clone());
        self.note_round(&frame.home);
        self.depth += 1;
        let flow = self.labelled(frame.id, |machine| {
            machine.bind(&body.parameters, args, strict)?;
            if frame.id == frame.home.frame && !frame.home.prelude {
                frame
                    .home
                    .entry
                    .get_or_init(|| (machine.context.heap().clone(), Some(machine.context.locals().clone())));
            }
            machine.eval(&body.code)
        });
        self.depth -= 1;
        self.frame = caller;
        if self.frame.home.prelude {
            self.span = span;
        }
        if !frame.captured.get() {
            self.context.locals_mut().forget(frame.id);
        }
        flow
    }

    pub fn enter(&mut self, method: &Rc<Method>, code: &Code, body: &Arc<Body>, this: &Value, args: &Args) -> Flow {
        let id = self.tick();
        let home = Home {
            last_match: self.keep_matches(id, code, body),
            method: Some(method.clone()),
            // In a `define_method` block, `yield` means the block of the method that it was written in.
            block: code.closure.is_none().then(|| args.block.clone()),
            refined: code.refined.clone(),
            closure: code.closure,
            ..Home::new(id, code.scope)
        };
        self.calls.push(Activation { body: body.clone(), path: self.context.path().clone() });
        let frame = Frame::outermost(this.clone(), home);
        let flow = self.run_body(frame, body, args, true);
        self.calls.pop();
        flow
    }

    fn run_code(&mut self, method: &Rc<Method>, code: &Code, this: &Value, args: &Args) -> Flow {
        let is_too_deep = self.policy.is_shallow() && self.calls.len() >= DEEPEST_SKIMMED;
        let Some(body) = (!is_too_deep).then(|| self.program.body(code)).flatten() else {
            let (label, callee) = (self.label(method), self.callee(method));
            return self.call_opaque(
                &label,
                Reason::OpaqueCall(callee, "has no source that can be read".into()),
                this,
                args,
            );
        };
        if let Some(flow) = self.call_function(method, this, args) {
            return flow;
        }
        if self.steps > CAREFUL_AFTER {
            self.prune_now_and_then()?;
        }
        // A stand-in runs the program's code, which may use the same stand-in, and that is no recursion of its own.
        let is_nested_model = matches!(method.definition, Definition::Model { .. })
            && self.calls.iter().filter(|call| Arc::ptr_eq(&call.body, &body)).count() < MOST_NESTED_MODELS;
        if !is_nested_model && self.is_recurring(&body) {
            return self.recur(method, code, &body, this, args);
        }
        self.enter(method, code, &body, this, args)
    }
}
