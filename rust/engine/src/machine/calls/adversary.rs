//! Procs that other code gets hold of. That code is an adversary: it may call them whenever it runs, as often as it
//! likes, with anything that their signatures allow.

use crate::value::Object;
use std::rc::Rc;
use std::sync::Arc;

use rtr_ir::Name;
use rtr_ir::assumption::Assumption;
use rtr_ir::code::Body;
use rtr_ir::reason::Reason;
use rtr_ir::signature::Signature;
use rtr_kernel::Justification;
use rtr_smt::{Sort, Term};

use super::Args;
use crate::machine::{Exit, FailureKind, Fault, Flow, Jump, Machine, Mode, Stopped};
use crate::value::{Atom, Bindings, Proc, Value};

#[derive(Default)]
pub struct Adversary {
    /// The closures that are on the heap, and that no signature has been shown of.
    pub unchecked: Vec<Rc<Proc>>,
    /// The procs that were fitted to a type since the latest call began to be fitted.
    pub shared: Vec<Rc<Proc>>,
    /// The variables that a shared closure was checked with, which must therefore keep their values.
    pub pinned: Vec<(u32, Name)>,
    /// The shared closures that assign variables or jump, so that each call matters.
    active: Vec<Shared>,
    watch: Option<Watch>,
    provoking: u32,
    /// The receiver and the arguments of the latest call that was given a proc.
    pub given: Vec<Value>,
    has_shared: bool,
    /// The method under proof, once it has returned.
    pub origin: Option<Arc<Body>>,
}

/// While a closure is tried: the newest frame outside it, the variables of those that it reads, and whether it sets one.
type Watch = (u32, Vec<(u32, Name)>, bool);

#[derive(Clone)]
struct Shared {
    guard: Term,
    proc: Rc<Proc>,
    signature: Arc<Signature>,
    bindings: Bindings,
}

impl Adversary {
    pub fn is_calling(&self) -> bool {
        self.provoking > 0
    }

    pub fn was_given(&self, object: &Object) -> bool {
        self.given.iter().flat_map(Value::objects).any(|(_, given)| given.same(object) == Term::TRUE)
    }

    pub fn has_shared(&self) -> bool {
        self.has_shared
    }

    pub fn returned_from(&self, body: &Arc<Body>) -> bool {
        self.provoking > 0 && self.origin.as_ref().is_some_and(|origin| Arc::ptr_eq(origin, body))
    }

    /// How many calls of shared closures are running.
    pub fn depth(&self) -> u32 {
        self.provoking
    }

    pub fn note_read(&mut self, frame: u32, name: &Name) {
        if let Some((_, reads, _)) = self.watch.as_mut().filter(|(newest, ..)| frame <= *newest) {
            reads.push((frame, name.clone()));
        }
    }

    /// False if the variable is pinned.
    pub fn note_write(&mut self, frame: u32, name: &Name) -> bool {
        if let Some((_, _, writes)) = self.watch.as_mut().filter(|(newest, ..)| frame <= *newest) {
            *writes = true;
        }
        !self.pinned.iter().any(|(pinned, variable)| *pinned == frame && variable == name)
    }
}

impl Machine<'_, '_> {
    /// Lets other code have the proc. Each way in which it can break the signature becomes an exit.
    pub fn share(&mut self, proc: &Rc<Proc>, signature: &Arc<Signature>, bindings: &Bindings) -> Flow<()> {
        self.adversary.shared.push(proc.clone());
        if self.is_concrete() || self.memory.is_assuming || self.is_declared_as(proc, signature, bindings) {
            return Ok(());
        }
        if self.adversary.provoking > 3 {
            return Err(self.stuck(Reason::UnsupportedBlock("makes procs that make procs without end")));
        }
        self.adversary.has_shared = true;
        self.expose(proc, &mut Vec::new());
        self.context.list(Assumption::FairBlocks);
        self.adversary.unchecked.retain(|stored| !Rc::ptr_eq(stored, proc));
        let shared = Shared {
            guard: self.fresh("shared", Sort::Bool),
            proc: proc.clone(),
            signature: signature.clone(),
            bindings: bindings.clone(),
        };
        let shared_before = self.adversary.shared.clone();
        let (mark, outer) =
            (self.context.exits().len(), self.adversary.watch.replace((self.context.now(), Vec::new(), false)));
        self.later(|machine| machine.provoke(&shared));
        let (_, reads, writes) = std::mem::replace(&mut self.adversary.watch, outer).unwrap_or_default();
        reads.iter().for_each(|(frame, name)| self.adversary.note_read(*frame, name));
        self.adversary.shared = shared_before;
        let jumps = self.context.exits()[mark..].iter().any(|exit| matches!(exit.jump, Jump::To(_)));
        if writes && jumps {
            // An `ensure` on the other side may call it again while it leaves.
            return Err(
                self.stuck(Reason::UnsupportedBlock("shares a block that both assigns variables and leaves early"))
            );
        }
        if !writes && !jumps {
            let new: Vec<_> = reads.into_iter().filter(|read| !self.adversary.pinned.contains(read)).collect();
            self.adversary.pinned.extend(new);
            return Ok(());
        }
        if !self.rounds().is_empty() || self.adversary.provoking > 0 || self.spec_depth > 0 {
            return Err(self.stuck(Reason::UnsupportedBlock("shares, over and over, a block that assigns variables")));
        }
        self.adversary.active.push(shared.clone());
        self.assume(shared.guard, Justification::Definition)
    }

    /// Runs the closures whose calls matter, any number of times.
    pub fn let_adversary_run(&mut self) -> Flow<()> {
        let active = self.adversary.active.clone();
        if active.is_empty() {
            return Ok(());
        }
        if self.adversary.provoking > 0 {
            return Err(self.stuck(Reason::UnsupportedBlock("has a shared block that may come to call itself")));
        }
        self.repeat(&|machine| {
            machine.forget_heap();
            let Some((last, others)) = active.split_last() else { return Ok(Value::nil()) };
            let run = |machine: &mut Self, shared: &Shared, chosen: Term| {
                machine.branch(shared.guard & chosen, |machine| machine.provoke(shared), |_| Ok(Value::nil()))
            };
            for shared in others {
                run(machine, shared, machine.fresh("chosen", Sort::Bool))?;
            }
            run(machine, last, if others.is_empty() { Term::TRUE } else { machine.fresh("chosen", Sort::Bool) })
        })
    }

    /// The adversary may go on after the method has returned, when there is nowhere left to jump to.
    pub fn outlast(&mut self) -> Flow<()> {
        let relies_on_variables = !self.adversary.pinned.is_empty() || !self.adversary.active.is_empty();
        if relies_on_variables && !self.adversary.unchecked.is_empty() {
            return Err(self.stuck(Reason::UnsupportedBlock(
                "gives out a proc with no signature, which may assign what another one reads",
            )));
        }
        if self.adversary.active.is_empty() {
            return Ok(());
        }
        let mark = self.context.exits().len();
        self.later(|machine| {
            let flow = machine.let_adversary_run().map(|()| Value::nil());
            let normal = machine.outcome(flow);
            let jumps = machine.take_exits(mark, |jump| matches!(jump, Jump::To(_)));
            machine.join(jumps.into_iter().map(|exit| (exit.state, exit.value)).chain(normal))
        });
        Ok(())
    }

    /// Checks the calls of a block against the signature that it was given under.
    pub fn run_checked(
        &mut self,
        (inner, signature, bindings): (&Rc<Proc>, &Arc<Signature>, &Bindings),
        args: &Args,
        this: Option<&Value>,
    ) -> Flow {
        let (mut bindings, is_input) = (bindings.clone(), matches!(**inner, Proc::Script { .. }));
        let admitted = self.fit_arguments(signature, args, &mut bindings)?;
        self.leave_if(!admitted & is_input.into(), |machine| machine.unfit_for_proc(signature))?;
        bindings.entry = Some(self.context.heap().clone());
        let result = self.run_proc(inner, args, this)?;
        if is_input {
            let fits = self.fits(&result, &signature.result, &bindings)?;
            return self
                .assume(fits, Justification::Contract)
                .map(|()| self.checked(&result, &signature.result, &bindings));
        }
        self.branch(
            admitted,
            |machine| machine.assert_proc_result(&result, signature, &bindings),
            |_| Ok(Value::nil()),
        )?;
        Ok(result)
    }

    pub fn unfit_for_proc(&mut self, signature: &Signature) -> Stopped {
        let first = signature.parameters.first().map_or(&signature.result, |parameter| &parameter.ty);
        self.fault(Fault::new(FailureKind::Violation, Reason::UnfitForProc, &self.span).breaking(&first.span))
    }

    /// Calls the proc with arguments that fit. Its caller may rescue what it raises on purpose, and go on.
    pub fn call_as_declared(
        &mut self,
        proc: &Rc<Proc>,
        signature: &Signature,
        bindings: &Bindings,
        args: &Args,
    ) -> Flow {
        let (bindings, mark) =
            (Bindings { entry: Some(self.context.heap().clone()), ..bindings.clone() }, self.context.exits().len());
        let result = self.run_proc(proc, args, None);
        let returned = result.and_then(|result| self.assert_proc_result(&result, signature, &bindings));
        let mut outcomes = Vec::from_iter(self.outcome(returned));
        for Exit { jump, state, .. } in self.take_exits(mark, |jump| matches!(jump, Jump::Raise(_))) {
            match jump {
                Jump::Raise(raised) if raised.accidental => {
                    self.context.resume(state);
                    let reason = Reason::AccidentInProc(raised.exception());
                    self.fault(Fault::new(FailureKind::Violation, reason, &raised.span));
                }
                _ => outcomes.push((state, Value::nil())),
            }
        }
        self.join(outcomes)
    }

    fn assert_proc_result(&mut self, result: &Value, signature: &Signature, bindings: &Bindings) -> Flow {
        let (doubts, span) = (self.findings.doubts.len(), self.span.clone());
        let fits = self.fits(result, &signature.result, bindings)?;
        let fault =
            Fault::new(FailureKind::Violation, Reason::WrongProcResult(signature.result.text.to_string()), &span);
        self.leave_if(!fits, |machine| machine.violation(fault.breaking(&signature.result.span), doubts))
            .map(|()| Value::nil())
    }

    /// Runs `work` on a side path, at some time when other code has had its way with the heap.
    fn later(&mut self, work: impl FnOnce(&mut Self) -> Flow) {
        let (span, permits) = (self.span.clone(), self.memory.permits.take());
        let spec_depth = std::mem::take(&mut self.spec_depth);
        self.findings.approximate = true;
        let main = self.context.begin_side_path();
        self.forget_heap();
        let end = work(self).map(drop);
        self.context.end_side_path(main, end);
        (self.span, self.memory.permits, self.spec_depth) = (span, permits, spec_depth);
    }

    fn provoke(&mut self, Shared { proc, signature, bindings, .. }: &Shared) -> Flow {
        let (skolem, mut bindings) = (self.result_skolem("provocation").ordinary(), bindings.clone());
        self.assume(skolem.exists, Justification::Definition)?;
        let is_assuming = std::mem::replace(&mut self.memory.is_assuming, true);
        let args = self.generate_arguments(signature, &mut bindings, &skolem, Justification::Contract);
        self.memory.is_assuming = is_assuming;
        let mut args = args?;
        if signature.block.is_none() {
            args.block = Value::nil();
        }
        self.findings.provocations.push((proc.clone(), self.context.path().term(), args.positional.clone()));
        self.adversary.provoking += 1;
        let mark = self.context.exits().len();
        let flow = self
            .call_as_declared(proc, signature, &bindings, &args)
            .and_then(|_| self.require_settled("whatever called its proc"));
        self.adversary.provoking -= 1;
        let returned = self.outcome(flow.map(|()| Value::nil()));
        self.run_foreign_ensures(mark);
        self.join(returned)
    }

    /// The other side has its say again, while a proc leaves through it.
    fn run_foreign_ensures(&mut self, mark: usize) {
        for exit in self.take_exits(mark, |jump| matches!(jump, Jump::To(_))) {
            self.context.resume(exit.state);
            if self.require_settled("whatever called its proc").is_ok() {
                self.forget_heap();
                self.jump(exit.jump, exit.value);
            }
        }
    }

    /// Whether the proc came in under this very signature.
    fn is_declared_as(&mut self, proc: &Proc, signature: &Arc<Signature>, bindings: &Bindings) -> bool {
        let Proc::Input(Some((own, its))) = proc else { return false };
        let types = signature.parameters.iter().map(|parameter| &parameter.ty).chain([&signature.result]);
        Arc::ptr_eq(own, signature) && types.into_iter().all(|ty| its.agree_on(bindings, ty))
    }

    /// All that a closure can see is within the adversary's reach.
    fn expose(&mut self, proc: &Rc<Proc>, seen: &mut Vec<*const Proc>) {
        if seen.contains(&Rc::as_ptr(proc)) {
            return;
        }
        seen.push(Rc::as_ptr(proc));
        let frame = match &**proc {
            Proc::Closure { frame, .. } => frame,
            Proc::Checked { inner, .. } => return self.expose(inner, seen),
            _ => return,
        };
        frame.outwards().for_each(|frame| frame.captured.set(true));
        let locals = self.context.locals().iter().filter(|(id, ..)| frame.outwards().any(|frame| frame.id == *id));
        let visible: Vec<Value> =
            locals.map(|(_, _, value)| value).chain([&frame.this]).chain(&frame.home.block).cloned().collect();
        for case in visible.iter().flat_map(Value::cases) {
            match &case.atom {
                Atom::Proc(other) => self.expose(other, seen),
                atom => self.escape(&atom.clone().into()),
            }
        }
    }

    /// Runs `round` any number of times.
    fn repeat(&mut self, round: &dyn Fn(&mut Self) -> Flow) -> Flow<()> {
        let label = self.tick();
        let guarded = |machine: &mut Self| {
            machine
                .leave_if(machine.fresh("enough", Sort::Bool), |machine| machine.jump(Jump::To(label), Value::nil()))?;
            round(machine)
        };
        let all_rounds = |machine: &mut Self| match machine.task.mode {
            Mode::Bounded(bound) => {
                (0..bound).try_for_each(|_| guarded(machine).map(drop))?;
                machine
                    .leave_if(machine.fresh("more", Sort::Bool), |machine| {
                        machine.fault(Fault::new(FailureKind::Bound, Reason::LongLoop("shares a block"), &machine.span))
                    })
                    .map(|()| Value::nil())
            }
            _ => machine.summarise(&guarded),
        };
        self.labelled(label, all_rounds).map(drop)
    }
}
