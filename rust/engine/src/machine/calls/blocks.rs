//! Making blocks and procs, and calling them.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use rtr_ir::code::{Body, CallStyle, Parameters};
use rtr_ir::reason::Reason;
use rtr_ir::world::Code;

use rtr_smt::Term;

use super::Args;
use crate::machine::{FailureKind, Flow, Jump, Machine};
use crate::state::{Frame, Home};
use crate::value::{Atom, Proc, Value};

impl Machine<'_, '_> {
    pub(in crate::machine) fn lambda(&mut self, body: &Arc<Body>) -> Value {
        let lambda = proc(Proc::Closure { body: body.clone(), frame: self.frame.clone(), lambda: true, given_to: 0 });
        self.capture(&lambda);
        lambda
    }

    pub(super) fn closure(&mut self, body: &Arc<Body>, given_to: u32) -> Value {
        proc(Proc::Closure { body: body.clone(), frame: self.frame.clone(), lambda: false, given_to })
    }

    /// Keeps a block's variables alive, since it may now outlive its call.
    pub(in crate::machine) fn capture(&self, block: &Value) {
        for case in block.cases() {
            let Atom::Proc(proc) = &case.atom else { continue };
            match &**proc {
                Proc::Closure { frame, .. } => frame.outwards().for_each(|frame| frame.captured.set(true)),
                Proc::Checked { inner, .. } => self.capture(&Atom::Proc(inner.clone()).into()),
                _ => {}
            }
        }
    }

    /// The current method's block.
    pub(in crate::machine) fn block(&mut self) -> Flow {
        self.frame
            .home
            .block
            .clone()
            .ok_or_else(|| self.stuck(Reason::UnsupportedBlock("uses the block of a method that has returned")))
    }

    /// A Proc that was made before this run. Its captured variables are asked of the VM.
    pub fn existing_proc(&mut self, code: &Code, this: Value, lambda: bool) -> Option<Value> {
        let body = self.program.body(code)?;
        let home = Home { refined: code.refined.clone(), closure: code.closure, ..Home::new(0, code.scope) };
        Some(proc(Proc::Closure { body, frame: Frame::outermost(this, home), lambda, given_to: 0 }))
    }

    pub(super) fn as_block(&mut self, value: &Value) -> Flow {
        self.each_case(value, &mut |machine, atom| match atom {
            Atom::Nil | Atom::Proc(_) => Ok(atom.clone().into()),
            _ => {
                let converted =
                    machine.send(&atom.clone().into(), &"to_proc".into(), Args::of(&[]), CallStyle::Private)?;
                match converted.only() {
                    Some(Atom::Proc(made)) if let Proc::Symbol(name) = &**made => {
                        machine.unrefined(&[name]).map(|()| converted)
                    }
                    Some(Atom::Proc(_)) => Ok(converted),
                    _ => Err(machine.stuck(Reason::UnsupportedBlock("passes a block that is not known"))),
                }
            }
        })
    }

    /// How many arguments a lambda takes, if they are all required and there are some.
    pub fn plain_arity(&mut self, callee: &Value) -> Flow {
        self.each_case(callee, &mut |machine, atom| match atom {
            Atom::Proc(proc)
                if let Proc::Closure { body, lambda: true, .. } = &**proc
                    && let Parameters { required, optional, rest: None, keywords, keyword_rest: None, .. } =
                        &body.parameters
                    && optional.is_empty()
                    && keywords.is_empty()
                    && !required.is_empty() =>
            {
                Ok(Value::int(Term::int(required.len())))
            }
            _ => Err(machine.stuck(Reason::UnsupportedBlock("curries a proc whose arity is not plain"))),
        })
    }

    /// Some core methods take a lone Array apart even for a lambda. Which do depends on the version of Ruby.
    pub(super) fn refuse_to_spread(&mut self, block: &Value, args: &Args) -> Flow<()> {
        let several = block.when(|atom| matches!(atom, Atom::Proc(proc) if is_lambda_of_several(proc)).into());
        let lone = several & args.positional.len().equals(1.into());
        if lone == Term::FALSE {
            return Ok(());
        }
        let first = args.positional.at(self, 0.into());
        let is_array = self.is_a(&first, self.program.core.array);
        self.leave_if(lone & is_array, |machine| {
            machine.stuck(Reason::UnsupportedBlock("yields an Array to a lambda with several parameters"))
        })
    }

    pub fn call_proc(&mut self, callee: &Value, args: &Args) -> Flow {
        self.each_case(callee, &mut |machine, atom| match atom {
            Atom::Proc(proc) => machine.run_proc(proc, args, None),
            Atom::Nil => Err(machine.raise("LocalJumpError", "no block given (yield)")),
            _ => Err(machine.stuck(Reason::UnsupportedBlock("calls a block that is not known"))),
        })
    }

    /// With `this`, as `instance_exec` runs it.
    pub fn run_proc(&mut self, proc: &Rc<Proc>, args: &Args, this: Option<&Value>) -> Flow {
        match &**proc {
            Proc::Closure { body, frame: outer, lambda, given_to } => {
                let id = self.tick();
                let (returns_from, breaks_from) = if *lambda { (id, id) } else { (outer.returns_from, *given_to) };
                // An existing Proc's outer frame only stands for the place where it was written.
                let parent = (outer.id != 0).then(|| outer.clone());
                let (this, home) = (this.unwrap_or(&outer.this).clone(), outer.home.clone());
                let frame = Frame { id, parent, this, home, returns_from, breaks_from, captured: Cell::new(false) };
                self.run_body(Rc::new(frame), body, args, *lambda)
            }
            Proc::Symbol(name) => {
                let all = &args.positional;
                self.leave_if(all.len().lt(1), |machine| machine.raise("ArgumentError", "no receiver given"))?;
                let (receiver, positional) = (all.at(self, 0.into()), all.slice(1.into(), all.len() - 1));
                self.send(&receiver, name, Args { positional, ..args.clone() }, CallStyle::Public)
            }
            Proc::Input(_) if this.is_some() => {
                Err(self.stuck(Reason::UnsupportedBlock("runs a block that was passed in with another `self`")))
            }
            Proc::Input(signature) => self.call_input(proc, signature.as_ref(), args),
            Proc::Checked { inner, signature, bindings } => self.run_checked((inner, signature, bindings), args, this),
            Proc::Script { actions, results, calls } => {
                for (target, name) in actions {
                    let receiver = target
                        .clone()
                        .map_or_else(|object| object, |position| args.positional.at(self, Term::int(position)));
                    let mark = self.context.exits().len();
                    let flow = self.send_public(&receiver, name, &[]);
                    // What a block raises is not the method's fault, and shows nothing.
                    if !self
                        .take_exits(
                            mark,
                            |jump| !matches!(jump, Jump::Fault(fault) if fault.kind == FailureKind::Stuck),
                        )
                        .is_empty()
                    {
                        return Err(self.stuck(Reason::UnsupportedBlock("is given a block that raises")));
                    }
                    flow?;
                }
                Ok(results[calls.replace(calls.get() + 1).min(results.len() - 1)].clone())
            }
        }
    }
}

fn is_lambda_of_several(proc: &Proc) -> bool {
    match proc {
        Proc::Closure { body, lambda, .. } => *lambda && body.parameters.named_count() > 1,
        Proc::Checked { inner, .. } => is_lambda_of_several(inner),
        _ => false,
    }
}

fn proc(proc: Proc) -> Value {
    Atom::Proc(Rc::new(proc)).into()
}
