//! Calls into code that cannot be followed.

use std::rc::Rc;
use std::sync::Arc;

use rtr_ir::assumption::Assumption;
use rtr_ir::reason::Reason;
use rtr_ir::signature::Signature;
use rtr_ir::world::{Definition, Method};
use rtr_smt::{Sort, Term};

use super::Args;
use crate::machine::effects::{CallSite, Effects, Error, LastMatch, Reads, Writes};
use crate::machine::{FailureKind, Fault, Flow, Machine, RaisedClass};
use crate::value::{Atom, Bindings, Proc, TypeBound, Value};

impl Machine<'_, '_> {
    pub fn call_opaque(&mut self, label: &str, why: Reason, this: &Value, args: &Args) -> Flow {
        self.call_opaque_giving(&TypeBound::Any, (label, why), this, args)
    }

    /// The result has the type that RBS or a recording gives it, if either does.
    pub(super) fn call_unreadable(&mut self, method: &Method, why: &str, this: &Value, args: &Args) -> Flow {
        let label = self.label(method);

        let type_bound = if self.is_concrete() || self.spec_depth > 0 {
            TypeBound::Any
        } else {
            self.inferred_result(method.owner, &method.name, this)
        };
        let why = Reason::OpaqueCall(self.callee(method), why.into());
        self.call_opaque_giving(&type_bound, (&label, why), this, args)
    }

    /// Whatever a method that is written in C raises is an accidental error, so no proof can pass over it.
    pub(super) fn call_native(&mut self, method: &Method, why: &str, this: &Value, args: &Args) -> Flow {
        if !self.policy.is_strict() {
            return self.call_unreadable(method, why, this, args).map(|result| self.suspect(this, result));
        }
        let callee = self.callee(method);
        Err(self.stuck(Reason::NativeCall(callee, why.into())))
    }

    pub(in crate::machine) fn call_opaque_giving(
        &mut self,
        type_bound: &TypeBound,
        (label, why): (&str, Reason),
        this: &Value,
        args: &Args,
    ) -> Flow {
        let name = why.called().cloned().unwrap_or_default();
        let doubt = Fault::new(FailureKind::Stuck, why, &self.span);
        if self.is_concrete() || self.spec_depth > 0 {
            return Err(self.fault(doubt));
        }
        self.prune()?;
        self.findings.doubts.push(Rc::new(doubt));
        if self.policy.is_lenient() {
            return self.call_leniently(&name, args);
        }
        self.findings.open = true;
        self.findings.approximate = true;
        self.context.list(Assumption::OpaqueCall(label.into()));
        let effects =
            Effects { freezes: false, raises: vec![Error::written(RaisedClass::Unknown)], ..Effects::default() };
        let passed = self.passed(this, args);
        let began = self.context.now();
        let flow = self.apply(effects, &CallSite { label, passed, outcome: &self.result_skolem("outcome") });
        self.note_opaque_call(began);
        flow?;
        self.result_of(type_bound, self.result_skolem("result"))
    }

    pub(super) fn call_inert(&mut self, method: &Method, args: &Args) -> Flow {
        let label = self.label(method);
        self.context.list(Assumption::InertCall(label.clone()));
        self.require_arity(method, args)?;
        let effects = Effects {
            reads: Reads::Inputs,
            retains: false,
            writes: Writes::Nothing,
            freezes: false,
            raises: Vec::new(),
            calls_back: false,
            throws: false,
            sets_last_match: LastMatch::Nobody,
            deterministic: method.result.is_some(),
        };
        let passed = self.passed(&Value::nil(), args);
        self.apply(effects, &CallSite { label: &label, passed, outcome: &self.result_skolem("outcome") })?;
        // A logger may or may not call its block.
        let called =
            args.block.truthy() & if self.is_concrete() { Term::FALSE } else { self.fresh("logged", Sort::Bool) };
        self.branch(called, |machine| machine.call_proc(&args.block, &Args::of(&[])), |_| Ok(Value::nil()))?;
        match &method.result {
            Some(result) => Ok(self.datum(result, &method.name)),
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
    pub(super) fn require_arity(&mut self, method: &Method, args: &Args) -> Flow<()> {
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
        if self.policy.is_shallow() {
            return self.call_leniently("", &Args::of(&[]));
        }
        let (mut type_bound, span) = (TypeBound::Any, self.span.clone());
        let passed = if let Some((signature, bindings)) = declared {
            let mut bindings = Bindings { entry: Some(self.context.heap().clone()), ..bindings.clone() };
            let fits = self.fit_arguments(signature, args, &mut bindings)?;
            self.span = span;
            self.leave_if(!fits, |machine| machine.unfit_for_proc(signature))?;
            let unshared = self.share_arguments(signature, args, &bindings)?;
            type_bound = TypeBound::Typed(signature.result.clone(), bindings);
            unshared
        } else {
            self.passed(&Value::nil(), args)
        };
        self.findings.approximate = true;
        self.context.list(Assumption::FairBlocks);
        let mut effects = Effects {
            freezes: false,
            raises: vec![Error::written(RaisedClass::Foreign)],
            sets_last_match: LastMatch::Caller,
            ..Effects::default()
        };
        if self.task.contract.pure_blocks {
            self.context.list(Assumption::PureBlocks);
            effects = Effects { reads: Reads::Inputs, writes: Writes::Nothing, deterministic: true, ..effects };
        }
        let outcome = self.result_skolem("outcome");
        self.apply(effects, &CallSite { label: "a block that was passed in", passed, outcome: &outcome })?;
        let result = self.result_of(&type_bound, self.result_skolem("yielded").ordinary())?;
        self.findings.yields.push((proc.clone(), self.context.path().term(), result.clone()));
        Ok(result)
    }

    /// Shares the block under its signature, and gives the rest. Procs with types were shared when they were fitted.
    pub(super) fn share_arguments(
        &mut self,
        signature: &Signature,
        args: &Args,
        bindings: &Bindings,
    ) -> Flow<Vec<Value>> {
        let mut args = args.clone();
        if let Some(block) = &signature.block {
            self.each_case(&args.block, &mut |machine, atom| match atom {
                Atom::Proc(proc) => machine.share(proc, &block.signature, bindings).map(|()| Value::nil()),
                _ => Ok(Value::nil()),
            })?;
            args.block = Value::nil();
        }
        let passed = self.passed(&Value::nil(), &args);
        let unless_shared = |atom: &Atom| match atom {
            Atom::Proc(proc) if self.adversary.shared.iter().any(|shared| Rc::ptr_eq(shared, proc)) => Value::nil(),
            _ => atom.clone().into(),
        };
        Ok(passed.iter().map(|value| value.flat_map(unless_shared)).collect())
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
}
