//! Calls to annotated methods: their arguments are checked, and then the body or the signature is used.

use std::rc::Rc;
use std::sync::Arc;

use rtr_ir::assumption::Assumption;
use rtr_ir::code::CallStyle;
use rtr_ir::reason::Reason;
use rtr_ir::signature::{Form, Signature};
use rtr_ir::subject::Contract;
use rtr_ir::world::{ClassId, Code, Definition, Method, Visibility};
use rtr_smt::{Sort, Term};

use super::Args;
use crate::machine::{Dependency, FailureKind, Fault, Flow, Machine, Mode, RaisedClass, Skolem};
use crate::state::{Footprint, Region};
use crate::value::{Atom, Bindings, Case, Proc, Seq, TypeBound, Value};

const CORE_ERRORS: &str = "ArgumentError ClosedQueueError Encoding::CompatibilityError EncodingError FiberError \
FloatDomainError FrozenError IndexError KeyError LocalJumpError Math::DomainError NameError NoMatchingPatternError \
NoMatchingPatternKeyError NoMethodError RangeError RegexpError StopIteration ThreadError TypeError UncaughtThrowError \
ZeroDivisionError";

/// One call, and the overload that its arguments fit.
pub(super) struct Fitted<'a> {
    pub class: ClassId,
    pub method: &'a Rc<Method>,
    pub contract: &'a Contract,
    pub signature: Arc<Signature>,
    pub bindings: Bindings,
    pub args: &'a Args,
    /// What the predicates in its parameters and its `pre`s own, if there are any.
    pub owned: Option<Region>,
}

impl Fitted<'_> {
    pub fn constructs(&self) -> bool {
        &*self.method.name == "initialize"
    }

    /// Whether it is called for what its refinement says, and not for its result.
    fn is_lemma(&self) -> bool {
        let Form::Bound { base, refinement: Some(_), .. } = &self.signature.result.form else { return false };
        self.contract.pure && matches!(base.form, Form::Bool | Form::Truth { .. })
    }
}

impl Machine<'_, '_> {
    pub(super) fn call_annotated(&mut self, class: ClassId, method: &Rc<Method>, this: &Value, args: &Args) -> Flow {
        let (span, doubts) = (self.span.clone(), self.findings.doubts.len());
        let (holds, owned) = self.with_footprint(None, |machine| machine.all_hold(&method.pres, this, args));
        self.leave_if(!holds?, |machine| {
            let reason = Reason::RefusedByPre(machine.label(method));
            machine.violation(Fault::new(FailureKind::Violation, reason, &span), doubts)
        })?;
        self.span = span;
        if method.contracts.is_empty() {
            return self.run_method(method, this, args);
        }
        self.try_overloads(class, method, &method.contracts, this, (args, &owned))
    }

    /// Whether each of the procs given to `pre` or `post` is true.
    pub fn all_hold(&mut self, conditions: &[Code], this: &Value, args: &Args) -> Flow<Term> {
        let Some((code, others)) = conditions.split_first() else { return Ok(Term::TRUE) };
        let holds = self.eval_spec(|machine| {
            let proc = machine
                .existing_proc(code, this.clone(), false)
                .ok_or_else(|| machine.stuck(Reason::Unsupported("has a `pre` or `post` with no source")))?;
            machine.call_proc(&proc, args)
        })?;
        self.and_then(holds, |machine| machine.all_hold(others, this, args))
    }

    fn try_overloads(
        &mut self,
        class: ClassId,
        method: &Rc<Method>,
        contracts: &[Contract],
        this: &Value,
        (args, owned_by_pres): (&Args, &Option<Region>),
    ) -> Flow {
        let (contract, span, doubts) = (&contracts[0], self.span.clone(), self.findings.doubts.len());
        let signature = self.program.library.signature(&contract.signature);
        let mut bindings = Bindings::new(this.clone(), contract.signature.scope);
        let (fits, mut owned) =
            self.with_footprint(None, |machine| machine.fit_arguments(&signature, args, &mut bindings));
        owned_by_pres.iter().for_each(|region| owned.get_or_insert_default().add(Term::TRUE, region));
        self.span = span;
        let refuse = |machine: &mut Self| {
            if contracts.len() > 1 {
                return machine.try_overloads(class, method, &contracts[1..], this, (args, owned_by_pres));
            }
            let reason = Reason::UnfitArguments(machine.label(method));
            let fault = Fault::new(FailureKind::Violation, reason, &machine.span);
            let first = signature.parameters.first().map_or(&signature.result, |parameter| &parameter.ty);
            Err(machine.violation(fault.breaking(&first.span), doubts))
        };
        let call = Fitted { class, method, contract, signature: signature.clone(), bindings, args, owned };
        self.branch(fits?, |machine| machine.call_fitted(call), refuse)
    }

    fn call_fitted(&mut self, mut call: Fitted) -> Flow {
        let (contract, this) = (call.contract, call.bindings.this.clone());
        call.bindings.entry = Some(self.state.heap.clone());
        let mut checked = call.args.clone();
        if let Some(block) = &call.signature.block {
            checked.block = Proc::checked(&checked.block, &block.signature, &call.bindings);
        }
        if self.is_concrete() {
            let result = self.run_method(call.method, &this, &checked)?;
            return self.may_fail_check(self.fresh("fails", Sort::Bool)).map(|()| result);
        }
        let label = self.label(call.method);
        let (followable, recurring) = match &call.method.definition {
            Definition::Source { code } | Definition::Model { code, .. } => {
                self.program.body(code).map_or((false, false), |body| (true, self.is_recurring(&body)))
            }
            Definition::Declared | Definition::Opaque { .. } => (false, false),
            _ => (true, false),
        };
        let owed = contract.required_by == Some(self.task.subject.class)
            || matches!(call.method.definition, Definition::Declared);
        let asserting = self.structures.lemmas.asserting > 0;
        // The signature is the first thing to try for a lemma, and for a method with a footprint; for others, the last.
        let is_abstract = if self.spec_depth == 0 { call.owned.is_some() } else { asserting && call.is_lemma() };
        let (proving, preferring) = (
            matches!(self.task.mode, Mode::Prove { .. })
                || recurring && self.adversary.origin.is_some() && self.spec_depth == 0,
            self.task.mode == Mode::Prove { by_signature: !is_abstract } && (self.spec_depth == 0 || is_abstract),
        );
        if owed {
            self.findings.list(Assumption::IncludersSignature(call.method.name.clone()));
        }
        if contract.trusted {
            self.findings.list(Assumption::TrustedSignature(label.clone()));
            self.findings.approximate |= !contract.modular;
        } else if contract.modular && !(recurring && self.is_subject(call.method)) {
            self.findings.list(Assumption::ModularSignature(label.clone()));
        } else if followable && !(proving && (recurring || preferring)) {
            self.findings.inlined = true;
            let is_function = contract.pure && self.learned.predicates && self.spec_depth > 0 && proving;
            let skolem = is_function.then(|| self.pure_skolem(&call, &label)).flatten();
            let result = self.run_method(call.method, &this, &checked)?;
            skolem.into_iter().try_for_each(|skolem| self.note_outcome(&call, &skolem, &result))?;
            return if owed { self.aside(|machine| machine.assume_result(&call, result)) } else { Ok(result) };
        } else {
            self.findings.approximate = true;
            self.findings.summarised |= recurring;
            self.findings.inlined |= is_abstract && followable && !recurring;
        }
        let is_lemma = self.needs_returns() && !contract.trusted && !owed;
        let is_itself = contract.signature == self.task.contract.signature && self.is_subject(call.method);
        if is_lemma && !is_itself || !(contract.trusted || contract.modular || owed || self.is_subject(call.method)) {
            self.findings.dependencies.push(Dependency { class: call.class, method: call.method.clone(), is_lemma });
        }
        if self.may_hold_lock() {
            self.findings.premises.calls_under_lock = true;
            if self.is_subject(call.method) {
                return Err(self.stuck(Reason::RecursUnderLock(label)));
            } else if contract.trusted || contract.modular || owed {
                self.findings.list(Assumption::CalleeTakesNoLock(label.clone()));
            }
        }
        if is_lemma {
            self.learned.lemmas.extend(call.method.contracts.iter().map(|overload| overload.signature.clone()));
        }
        self.findings.modular |= contract.modular;
        // It meets every overload that its arguments fit, and only one is assumed.
        self.findings.approximate |= call.method.contracts.len() > 1;
        self.call_by_signature(&call, &label)
    }

    fn is_subject(&self, method: &Method) -> bool {
        let subject = self.task.subject;
        method.owner == subject.method.owner
            && method.name == subject.method.name
            && method
                .contracts
                .iter()
                .all(|theirs| subject.method.contracts.iter().any(|ours| ours.signature == theirs.signature))
    }

    fn call_by_signature(&mut self, call: &Fitted, label: &str) -> Flow {
        let (contract, this) = (call.contract, &call.bindings.this);
        // A signature is no axiom: a refinement that calls a method learns nothing that rests on that refinement.
        let returns = self.needs_returns();
        let circular = self.assuming.iter().any(|other| Arc::ptr_eq(other, &call.signature))
            || self.spec_depth > 0 && !returns && !contract.trusted && self.is_subject(call.method);
        let is_itself = contract.signature == self.task.contract.signature && self.is_subject(call.method);
        let writes = !contract.pure && (!is_itself || self.learned.effectful);
        if self.is_summarising_predicate() {
            return Err(self.stuck(Reason::PredicateCalls(label.into())));
        }
        let (passed, region) = (self.passed(this, call.args), self.region_of(call)?);
        if region.is_some() {
            self.learned.framed.extend(call.owned.is_none().then(|| contract.signature.clone()));
            if contract.trusted || contract.modular && !is_itself {
                self.findings.list(Assumption::CalleeFootprint(label.into()));
            }
        }
        if returns && is_itself {
            self.note_descent(call.args, region.as_ref());
        }
        if !contract.trusted {
            self.require_ordinary(&passed, writes, label)?;
            self.mind_invariants(call, writes && region.is_none(), label)?;
        }
        if self.task.contract.pure && !contract.pure {
            return Err(self.stuck(Reason::ImpureCallee(label.into())));
        }
        if writes {
            if is_itself && self.learned.freezes {
                return Err(self.stuck(Reason::UnusualObject("freezes objects, and calls itself")));
            }
            self.memory.recurs |= is_itself;
            if !is_itself {
                self.findings.list(Assumption::CalleeFreezesNothing(label.into()));
            }
            self.distrust_today(!contract.trusted && contract.modifies.is_none());
        }
        passed.iter().for_each(|value| self.watch_reachable(value));
        if writes {
            self.require_no_recovery(call, label)?;
        }
        self.share_arguments(&call.signature, call.args, &call.bindings)?;
        self.hand_over(this, &Args::of(&[]))?;
        // Whatever the callee says of itself, it may run the procs that it is given.
        let calls_back = passed.iter().flat_map(Value::cases).any(|case| matches!(case.atom, Atom::Proc(_)));
        let is_made_here = |case: &Case| matches!(&case.atom, Atom::Proc(proc) if !matches!(**proc, Proc::Input(_)));
        let has_own_procs = passed.iter().flat_map(Value::cases).any(is_made_here);
        let procs_are_pure = self.task.contract.pure_blocks && !has_own_procs;
        if contract.pure_blocks && !procs_are_pure && !contract.trusted {
            let given = passed.iter().flat_map(Value::cases).filter(|case| matches!(case.atom, Atom::Proc(_)));
            self.leave_if(Term::any(given.map(|case| case.guard)), |machine| {
                machine.stuck(Reason::ImpureBlock(label.into()))
            })?;
        }
        let skolem = if contract.pure { self.pure_skolem(call, label) } else { None }
            .unwrap_or_else(|| self.result_skolem("result"));
        let footprint = match (&contract.modifies, region) {
            _ if calls_back && !procs_are_pure => self.havoc(label).map(|()| None)?,
            (_, region) if !writes => {
                self.note_effects(false, !contract.pure);
                self.require_settled_for(call, label)?;
                self.keep_region(call, region)
            }
            (_, Some(region)) => Some(self.change_region(call, region, label)?),
            (Some(fields), None) => self.havoc_fields(fields, &call.bindings, label).map(|()| None)?,
            (None, None) => self.havoc(label).map(|()| None)?,
        };
        if calls_back {
            self.let_adversary_run()?;
            self.may_raise(RaisedClass::Foreign, self.fresh("raises", Sort::Bool), "a block")?;
            self.may_raise(RaisedClass::Unknown, self.fresh("raises", Sort::Bool) & has_own_procs.into(), "a block")?;
        }
        self.may_throw()?;
        match &contract.raises {
            _ if returns && (!contract.trusted || call.is_lemma()) => {}
            None => self.may_raise(RaisedClass::Unknown, skolem.term("raises", Sort::Bool), label)?,
            Some(classes) => {
                for class in classes.iter().flat_map(|class| self.with_descendants(*class)).collect::<Vec<_>>() {
                    let raises = skolem.term(&format!("raises{}", self.exits.len()), Sort::Bool);
                    self.may_raise_declared(class, raises, label)?;
                }
            }
        }
        self.findings.approximate |= self.spec_depth > 0 && !contract.pure;
        // Predicates are folded only for objects that are no younger than the heap.
        let is_fresh_base = self.learned.predicates && self.state.heap.time() > skolem.born;
        let born = if is_fresh_base { self.state.heap.time() } else { self.tick() };
        let skolem = Skolem { heap: self.state.heap.clone(), born, ..skolem };
        if circular {
            return Ok(self.generate_loosely(&call.signature.result, &call.bindings, &skolem));
        }
        self.assuming.push(call.signature.clone());
        let flow = match footprint {
            Some(footprint) if writes => self.assume_after_changes(call, skolem, footprint),
            footprint => self.assume_contract(call, skolem, footprint).0,
        };
        self.assuming.pop();
        flow
    }

    /// Gives the result, and what the callee's predicates own. That is within its footprint, if it has one.
    pub(super) fn assume_contract(
        &mut self,
        call: &Fitted,
        skolem: Skolem,
        footprint: Option<Footprint>,
    ) -> (Flow, Option<Region>) {
        let this = &call.bindings.this;
        let keeps_invariants =
            footprint.is_some() && (call.method.visibility == Visibility::Public || call.constructs());
        let assume = |machine: &mut Self| {
            let result = match call.constructs() {
                true => machine.assume_result(call, this.clone())?,
                false => machine
                    .result_of(&TypeBound::Typed(call.signature.result.clone(), call.bindings.clone()), skolem)?,
            };
            if keeps_invariants {
                machine.assume_invariants(this)?;
            }
            machine.assume_posts(call, result)
        };
        self.with_footprint(footprint, |machine| {
            if machine.learned.predicates { machine.as_assumption(assume) } else { assume(machine) }
        })
    }

    /// `None` stands for the subclasses of one that has too many. Of those, the accidental errors are still named.
    fn with_descendants(&mut self, class: ClassId) -> Vec<Option<ClassId>> {
        if let Some(below) = self.program.descendants(class) {
            return [class].into_iter().chain(below).map(Some).collect();
        }
        let core: Vec<ClassId> = CORE_ERRORS.split(' ').filter_map(|name| self.program.named(name)).collect();
        core.into_iter().filter(|error| self.program.inherits(*error, class)).map(Some).chain([None]).collect()
    }

    fn assume_result(&mut self, call: &Fitted, result: Value) -> Flow {
        let fits = self.as_assumption(|machine| machine.fits(&result, &call.signature.result, &call.bindings))?;
        self.assume(fits).map(|()| result)
    }

    fn assume_posts(&mut self, call: &Fitted, result: Value) -> Flow {
        let positional = Seq::of(vec![result.clone()]).concat(&call.args.positional);
        let holds =
            self.all_hold(&call.method.posts, &call.bindings.this, &Args { positional, ..call.args.clone() })?;
        self.assume(holds).map(|()| result)
    }

    /// A proof says nothing of the declarations after its method raises. Only of unseen code are they assumed then.
    fn require_no_recovery(&mut self, call: &Fitted, label: &str) -> Flow<()> {
        let Contract { trusted, modular, raises, .. } = call.contract;
        let is_unseen = *trusted || *modular || matches!(call.method.definition, Definition::Declared);
        let may_raise = raises.as_ref().is_none_or(|classes| !classes.is_empty());
        if is_unseen || !may_raise || self.own_rescuing == 0 || self.memory.annotated.is_empty() {
            return Ok(());
        }
        Err(self.stuck(Reason::GoesOnAfterRaise(label.into())))
    }

    /// A private method neither needs the invariants nor keeps them, and a public one does both.
    fn mind_invariants(&mut self, call: &Fitted, writes: bool, label: &str) -> Flow<()> {
        if call.method.visibility == Visibility::Public || &*call.method.name == "initialize" {
            return self.require_exempt_settled(label);
        }
        if writes && !self.program.class(call.class).invariants.is_empty() {
            return Err(self.stuck(Reason::PrivateCallee(label.into())));
        }
        Ok(())
    }

    /// `raises:` may list an error that the callee raises by accident.
    fn may_raise_declared(&mut self, class: Option<ClassId>, raises: Term, label: &str) -> Flow<()> {
        let name = class.map(|class| self.program.class(class).name.to_string());
        if let Some(name) = name.filter(|name| CORE_ERRORS.split(' ').any(|core| core == name)) {
            self.findings.approximate |= self.task.contract.raises.is_none();
            self.note_unsettled_raise();
            return self.leave_if(raises, |machine| machine.raise(&name, format!("as {label} says that it may")));
        }
        self.may_raise(class.map_or(RaisedClass::Unknown, RaisedClass::Known), raises, label)
    }

    /// Makes the result a function of the arguments and the heap.
    fn pure_skolem(&mut self, call: &Fitted, label: &str) -> Option<Skolem> {
        let is_plain = call.args.keywords.is_none() && call.args.block.truthy() == Term::FALSE;
        let arguments = call.args.positional.items(self).filter(|_| is_plain);
        // Two calls whose inputs are equal in a way that is not seen here have equal results too.
        let is_exact = arguments.as_ref().is_some_and(|all| all.iter().all(|one| one.objects().next().is_none()));
        self.findings.approximate |= !self.findings.pure_callees.insert(label.into()) && !is_exact;
        let inputs = [vec![call.bindings.this.clone()], arguments?].concat();
        let counting_made = inputs.iter().flat_map(Value::objects).any(|(_, object)| object.made().is_some());
        let mut terms = vec![self.state.heap.version(counting_made)];
        for input in &inputs {
            terms.extend(self.fingerprint(input)?);
        }
        // A verified method may make a new object each time. A trusted one is taken at its word.
        let shared = call.contract.trusted || matches!(call.method.definition, Definition::Declared);
        Some(self.result_skolem("").determined_by(label, terms, shared))
    }

    pub fn send_public(&mut self, receiver: &Value, name: &str, values: &[Value]) -> Flow {
        self.send(receiver, &name.into(), Args::of(values), CallStyle::Public)
    }
}
