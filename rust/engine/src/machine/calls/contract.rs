//! Calls to annotated methods: their arguments are checked, and then the body or the signature is used.

use std::rc::Rc;
use std::sync::Arc;

use rtr_ir::assumption::Assumption;
use rtr_ir::code::CallStyle;
use rtr_ir::reason::Reason;
use rtr_ir::signature::{Form, Signature};
use rtr_ir::subject::Contract;
use rtr_ir::world::{ClassId, Code, Definition, Method, Visibility};
use rtr_kernel::Justification;
use rtr_smt::{Sort, Term};

use super::Args;
use crate::machine::effects::{CallSite, Effects, Error, LastMatch, MethodKey, Reads, Writes};
use crate::machine::{Dependency, FailureKind, Fault, Flow, Machine, Mode, RaisedClass};
use crate::state::{Footprint, Region};
use crate::value::{Atom, Bindings, Case, Proc, Seq, Skolem, TypeBound, Value};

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
        call.bindings.entry = Some(self.context.heap().clone());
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
            self.context.list(Assumption::IncludersSignature(call.method.name.clone()));
        }
        if contract.trusted {
            self.context.list(Assumption::TrustedSignature(label.clone()));
            self.findings.approximate |= !contract.modular;
        } else if contract.modular && !(recurring && self.is_subject(call.method)) {
            self.context.list(Assumption::ModularSignature(label.clone()));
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
        let is_dependency =
            is_lemma && !is_itself || !(contract.trusted || contract.modular || owed || self.is_subject(call.method));
        if is_dependency {
            self.findings.dependencies.push(Dependency { class: call.class, method: call.method.clone(), is_lemma });
        }
        if self.may_hold_lock() {
            self.findings.premises.calls_under_lock = true;
            if self.is_subject(call.method) {
                return Err(self.stuck(Reason::RecursUnderLock(label)));
            } else if contract.trusted || contract.modular || owed {
                self.context.list(Assumption::CalleeTakesNoLock(label.clone()));
            }
        }
        if is_lemma {
            self.learned.lemmas.extend(call.method.contracts.iter().map(|overload| overload.signature.clone()));
        }
        self.findings.modular |= contract.modular;
        // It meets every overload that its arguments fit, and only one is assumed.
        self.findings.approximate |= call.method.contracts.len() > 1;
        let proved_as = match is_dependency {
            true => Some((call.class, call.method.owner, call.method.name.clone())),
            false => (self.is_subject(call.method) && !contract.trusted).then(|| self.task.key()),
        };
        self.call_by_signature(&call, &label, proved_as)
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

    /// `proved_as` names the callee, if it is proved along with the method under proof.
    fn call_by_signature(&mut self, call: &Fitted, label: &str, proved_as: Option<MethodKey>) -> Flow {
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
                self.context.list(Assumption::CalleeFootprint(label.into()));
            }
        }
        if returns && is_itself {
            self.note_descent(call.args, region.as_ref());
        }
        // Another overload of the method itself may not have been proved yet.
        if writes && (proved_as.is_none() || !is_itself && self.is_subject(call.method)) {
            self.context.list(Assumption::CalleeFreezesNothing(label.into()));
        }
        if !contract.trusted {
            match proved_as {
                Some(callee) => self.note_passed(callee, &passed, writes),
                None => self.require_ordinary(&passed, writes, label)?,
            }
            self.mind_invariants(call, writes && region.is_none(), label)?;
        }
        if writes {
            self.distrust_today(!contract.trusted && contract.modifies.is_none());
            self.require_no_recovery(call, label)?;
        }
        if !self.adversary.is_calling() {
            self.adversary.given = passed.clone();
        }
        let mut unshared = self.share_arguments(&call.signature, call.args, &call.bindings)?;
        unshared.push(this.clone());
        let effects = self.effects_by_signature(call, &passed, (writes, region.clone()), label)?;
        let skolem = if contract.pure { self.pure_skolem(call, label) } else { None }
            .unwrap_or_else(|| self.result_skolem("result"));
        let (changed, is_idle) = match &effects.writes {
            Writes::Region(footprint, _) => (Some(footprint.clone()), false),
            other => (None, matches!(other, Writes::Nothing)),
        };
        self.note_effects(false, is_idle && !contract.pure);
        self.apply(effects, &CallSite { label, passed: unshared, outcome: &skolem })?;
        let footprint = if is_idle { self.keep_region(call, region) } else { changed };
        self.findings.approximate |= self.spec_depth > 0 && !contract.pure;
        // Predicates are folded only for objects that are no younger than the heap.
        let is_fresh_base = self.learned.predicates && self.context.heap().time() > skolem.born;
        let born = if is_fresh_base { self.context.heap().time() } else { self.tick() };
        let skolem = Skolem { heap: self.context.heap().clone(), born, ..skolem };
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

    /// What the contract says that the callee may do. It is proved of the callee, or listed, that it meets that.
    fn effects_by_signature(
        &mut self,
        call: &Fitted,
        passed: &[Value],
        (writes, region): (bool, Option<Region>),
        label: &str,
    ) -> Flow<Effects> {
        let contract = call.contract;
        // Whatever the callee says of itself, it may run the procs that it is given.
        let procs: Vec<&Case> =
            passed.iter().flat_map(Value::cases).filter(|case| matches!(case.atom, Atom::Proc(_))).collect();
        let has_own_procs =
            procs.iter().any(|case| matches!(&case.atom, Atom::Proc(proc) if !matches!(**proc, Proc::Input(_))));
        let procs_are_pure = self.task.contract.pure_blocks && !has_own_procs;
        if contract.pure_blocks && !procs_are_pure && !contract.trusted {
            self.leave_if(Term::any(procs.iter().map(|case| case.guard)), |machine| {
                machine.stuck(Reason::ImpureBlock(label.into()))
            })?;
        }
        let writes = match (&contract.modifies, region) {
            _ if !procs.is_empty() && !procs_are_pure => Writes::Reachable,
            _ if !writes => Writes::Nothing,
            (fields, Some(region)) => {
                let footprint = Footprint { region, since: self.tick() };
                Writes::Region(footprint, self.permits(fields.as_deref().unwrap_or_default(), &call.bindings)?)
            }
            (Some(fields), None) => Writes::Fields(self.permits(fields, &call.bindings)?),
            (None, None) => Writes::Reachable,
        };
        let is_framed = self.learned.predicates && matches!(writes, Writes::Nothing | Writes::Region(..));
        let reads = match is_framed && (call.method.visibility != Visibility::Public || call.constructs()) {
            true => Reads::AllButInvariantsOf(call.bindings.this.clone()),
            false => Reads::Anything,
        };
        let mut raises = match &contract.raises {
            _ if self.needs_returns() && (!contract.trusted || call.is_lemma()) => Vec::new(),
            None => vec![Error::written(RaisedClass::Unknown)],
            Some(classes) => self.declared_errors(classes),
        };
        raises.extend((!procs.is_empty()).then(|| Error::written(RaisedClass::Foreign)));
        raises.extend(has_own_procs.then(|| Error::written(RaisedClass::Unknown)));
        let is_in_ruby = !matches!(call.method.definition, Definition::Builtin { .. } | Definition::Opaque { .. });
        Ok(Effects {
            calls_back: !procs.is_empty() || matches!(writes, Writes::Reachable),
            reads,
            writes,
            freezes: false,
            raises,
            sets_last_match: if is_in_ruby { LastMatch::Nobody } else { LastMatch::Anyone },
            deterministic: contract.pure,
            ..Effects::default()
        })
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

    fn assume_result(&mut self, call: &Fitted, result: Value) -> Flow {
        let fits = self.as_assumption(|machine| machine.fits(&result, &call.signature.result, &call.bindings))?;
        self.assume(fits, Justification::Contract).map(|()| result)
    }

    fn assume_posts(&mut self, call: &Fitted, result: Value) -> Flow {
        let positional = Seq::of(vec![result.clone()]).concat(&call.args.positional);
        let holds =
            self.all_hold(&call.method.posts, &call.bindings.this, &Args { positional, ..call.args.clone() })?;
        self.assume(holds, Justification::Contract).map(|()| result)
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

    /// Makes the result a function of the arguments and the heap.
    fn pure_skolem(&mut self, call: &Fitted, label: &str) -> Option<Skolem> {
        let is_plain = call.args.keywords.is_none() && call.args.block.truthy() == Term::FALSE;
        let arguments = call.args.positional.items(self).filter(|_| is_plain);
        // Two calls whose inputs are equal in a way that is not seen here have equal results too.
        let is_exact = arguments.as_ref().is_some_and(|all| all.iter().all(|one| one.objects().next().is_none()));
        self.findings.approximate |= !self.findings.pure_callees.insert(label.into()) && !is_exact;
        let inputs = [vec![call.bindings.this.clone()], arguments?].concat();
        let counting_made = inputs.iter().flat_map(Value::objects).any(|(_, object)| object.made().is_some());
        let mut terms = vec![self.context.heap().version(counting_made)];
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
