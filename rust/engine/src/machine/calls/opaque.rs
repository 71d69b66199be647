//! Calls into code that cannot be followed.

use std::rc::Rc;
use std::sync::Arc;

use rtr_ir::assumption::Assumption;
use rtr_ir::reason::Reason;
use rtr_ir::signature::Signature;
use rtr_ir::world::{Definition, Lookup, Method};
use rtr_smt::{Sort, Term};

use super::Args;
use crate::machine::{FailureKind, Fault, Flow, Jump, Machine, Raised, RaisedClass};
use crate::value::{Atom, Bindings, Proc, TypeBound, Value};

impl Machine<'_, '_> {
    pub fn call_opaque(&mut self, label: &str, why: Reason, this: &Value, args: &Args) -> Flow {
        self.call_opaque_giving(&TypeBound::Any, (label, why), this, args)
    }

    /// The result has the type that RBS or a recording gives it, if either does.
    pub(super) fn call_unreadable(&mut self, method: &Method, why: &str, this: &Value, args: &Args) -> Flow {
        let label = self.label(method);
        let lookup = Lookup::ResultType { class: method.owner, name: method.name.clone() };
        let type_bound = if self.is_concrete() || self.spec_depth > 0 {
            TypeBound::Any
        } else {
            self.inferred(lookup, this, &format!("the result of {label}"))
        };
        let why = Reason::OpaqueCall(self.callee(method), why.into());
        self.call_opaque_giving(&type_bound, (&label, why), this, args)
    }

    /// Whatever a method that is written in C raises is an accidental error, so no proof can pass over it.
    pub(super) fn call_native(&mut self, method: &Method, why: &str, this: &Value, args: &Args) -> Flow {
        if self.is_inferring {
            return self.call_unreadable(method, why, this, args);
        }
        let callee = self.callee(method);
        Err(self.stuck(Reason::NativeCall(callee, why.into())))
    }

    fn call_opaque_giving(
        &mut self,
        type_bound: &TypeBound,
        (label, why): (&str, Reason),
        this: &Value,
        args: &Args,
    ) -> Flow {
        let doubt = Fault::new(FailureKind::Stuck, why, &self.span);
        if self.is_concrete() || self.spec_depth > 0 {
            return Err(self.fault(doubt));
        }
        self.prune()?;
        self.findings.doubts.push(Rc::new(doubt));
        if self.is_lenient {
            return self.call_leniently(label, args);
        }
        self.findings.open = true;
        self.findings.approximate = true;
        self.findings.list(Assumption::OpaqueCall(label.into()));
        self.hand_over(this, args)?;
        if !self.is_inferring {
            self.passed(this, args).iter().for_each(|value| self.watch_reachable(value));
        }
        self.havoc(label)?;
        self.forget_matches()?;
        self.may_throw()?;
        self.may_raise(RaisedClass::Unknown, self.fresh("raises", Sort::Bool), label)?;
        self.result_of(type_bound, self.result_skolem("result"))
    }

    pub(super) fn call_inert(&mut self, method: &Method, args: &Args) -> Flow {
        let label = self.label(method);
        self.findings.list(Assumption::InertCall(label.clone()));
        self.require_arity(method, args)?;
        // A logger may or may not call its block.
        let called =
            args.block.truthy() & if self.is_concrete() { Term::FALSE } else { self.fresh("logged", Sort::Bool) };
        self.branch(called, |machine| machine.call_proc(&args.block, &Args::of(&[])), |_| Ok(Value::nil()))?;
        match &method.result {
            Some(result) => Ok(self.datum(result, &method.name)),
            None if self.task.contract.pure => Err(self.stuck(Reason::ImpureResult(label))),
            None if self.is_concrete() => {
                self.findings.skips_result = true;
                Ok(self.fresh_value(&TypeBound::Any, &self.result_skolem("result")))
            }
            None => {
                self.findings.approximate = true;
                self.result_of(&TypeBound::Any, self.result_skolem("result"))
            }
        }
    }

    /// Raises as the method does before its body runs.
    fn require_arity(&mut self, method: &Method, args: &Args) -> Flow<()> {
        match &method.definition {
            Definition::Source { code } | Definition::Model { code, .. } => {
                self.program.body(code).map_or(Ok(()), |body| self.check_arguments(&body.parameters, args))
            }
            Definition::Reader { .. } | Definition::MemberReader { .. } => self.fixed_arguments(args, 0).map(drop),
            Definition::Writer { .. } | Definition::MemberWriter { .. } => self.fixed_arguments(args, 1).map(drop),
            Definition::Builtin { .. } | Definition::Declared | Definition::Opaque { .. } => Ok(()),
        }
    }

    /// Calls a block or proc that was passed in.
    pub(super) fn call_input(
        &mut self,
        proc: &Rc<Proc>,
        declared: Option<&(Arc<Signature>, Bindings)>,
        args: &Args,
    ) -> Flow {
        if self.is_skimming {
            return self.call_leniently("a block", &Args::of(&[]));
        }
        let (mut type_bound, span) = (TypeBound::Any, self.span.clone());
        if let Some((signature, bindings)) = declared {
            let mut bindings = Bindings { entry: Some(self.state.heap.clone()), ..bindings.clone() };
            let fits = self.fit_arguments(signature, args, &mut bindings)?;
            self.span = span;
            self.leave_if(!fits, |machine| machine.unfit_for_proc(signature))?;
            self.share_arguments(signature, args, &bindings)?;
            type_bound = TypeBound::Typed(signature.result.clone(), bindings);
        } else {
            self.hand_over(&Value::nil(), args)?;
        }
        self.findings.approximate = true;
        self.findings.list(Assumption::FairBlocks);
        if self.task.contract.pure_blocks {
            self.findings.list(Assumption::PureBlocks);
            self.let_adversary_run()?;
        } else {
            self.havoc("a block that was passed in")?;
        }
        self.set_last_match(&Atom::Unset.into())?;
        self.may_throw()?;
        self.may_raise(RaisedClass::Foreign, self.fresh("raises", Sort::Bool), "the block")?;
        let result = self.result_of(&type_bound, self.result_skolem("yielded").ordinary())?;
        self.findings.yields.push((proc.clone(), self.state.path.term(), result.clone()));
        Ok(result)
    }

    pub(super) fn may_raise(&mut self, class: RaisedClass, raises: Term, label: &str) -> Flow<()> {
        self.note_unsettled_raise();
        let raised =
            Raised { class, accidental: false, message: format!("{label} may raise"), span: self.span.clone() };
        self.leave_if(raises, |machine| machine.jump(Jump::Raise(Rc::new(raised)), Value::nil()))
    }

    /// Declarations are shown on a normal exit alone, which matters if the method goes on after another kind.
    pub fn note_unsettled_raise(&mut self) {
        if self.rescuing > 0 && self.memory.has_effects() {
            self.findings.list(Assumption::StateAfterRaise);
        }
    }

    /// Lets other code reach the receiver and the arguments.
    pub(super) fn hand_over(&mut self, this: &Value, args: &Args) -> Flow<()> {
        for value in self.passed(this, args) {
            let cases = value
                .cases()
                .iter()
                .filter(|case| matches!(&case.atom, Atom::Proc(proc) if !matches!(**proc, Proc::Input(None))));
            self.leave_if(Term::any(cases.map(|case| case.guard)), |machine| {
                machine.stuck(Reason::UnsupportedBlock("passes a block to code that cannot be followed"))
            })?;
            self.note_loose_oddities(&value);
            self.escape(&value.retain(|case| !matches!(case.atom, Atom::Proc(_))));
        }
        Ok(())
    }

    /// As `hand_over`, to code that has a signature. The procs that it has types for were shared when they were fitted.
    pub(super) fn share_arguments(&mut self, signature: &Signature, args: &Args, bindings: &Bindings) -> Flow<()> {
        let Some(block) = &signature.block else { return self.hand_over_unshared(args) };
        self.each_case(&args.block, &mut |machine, atom| match atom {
            Atom::Proc(proc) => machine.share(proc, &block.signature, bindings).map(|()| Value::nil()),
            _ => Ok(Value::nil()),
        })?;
        self.hand_over_unshared(&Args { block: Value::nil(), ..args.clone() })
    }

    /// The receiver, the block, and a value that stands for each argument.
    pub fn passed(&mut self, this: &Value, args: &Args) -> Vec<Value> {
        let anywhere = self.fresh("argument", Sort::Int);
        let mut values = vec![this.clone(), args.block.clone()];
        for seq in args.keywords.iter().flat_map(|table| [&table.keys, &table.values]).chain([&args.positional]) {
            values.extend(seq.items(self).unwrap_or_else(|| vec![seq.at(self, anywhere)]));
        }
        values
    }

    fn hand_over_unshared(&mut self, args: &Args) -> Flow<()> {
        for value in self.passed(&Value::nil(), args) {
            let is_shared = |atom: &Atom| matches!(atom, Atom::Proc(proc) if self.adversary.shared.iter().any(|shared| Rc::ptr_eq(shared, proc)));
            let rest = value.flat_map(|atom| if is_shared(atom) { Value::nil() } else { atom.clone().into() });
            self.hand_over(&rest, &Args::of(&[]))?;
        }
        Ok(())
    }
}
