//! Runs the subject under its contract, and gathers every way in which that can go wrong.

use crate::program::Program;
use std::rc::Rc;
use std::sync::Arc;

use rtr_ir::assumption::Assumption;
use rtr_ir::code::{Kind, Node};
use rtr_ir::premise::Premise;
use rtr_ir::reason::Reason;
use rtr_ir::report::Claim;
use rtr_ir::signature::Signature;
use rtr_ir::source::Span;
use rtr_ir::world::{Definition, Visibility};
use rtr_kernel::{Justification, Obligations, SolverSession};
use rtr_smt::Term;

use super::inputs::{self, Inputs};
use super::{probe, qualifiers, thresholds};
use crate::machine::{Args, Exit, FailureKind, Fault, Flow, Jump, Machine, Mode, Raised, RaisedClass, Task};
use crate::state::{Footprint, Region};
use crate::value::{Atom, Bindings, Proc, Seq, Value};

pub struct Run {
    /// `None` if none fit.
    pub inputs: Option<Inputs>,
    /// The condition under which the inputs fit the contract.
    pub admitted: Term,
    pub obligations: Obligations<Rc<Fault>>,
}

/// What is claimed of the result is met last, when a plain claim's allowance may be spent.
pub fn weigh_claim(program: &mut Program, solver: &mut SolverSession, task: Task) {
    let signature = program.library.signature(&task.contract.signature);
    let is_refined = signature.parameters.iter().map(|it| &it.ty).chain([&signature.result]).any(|ty| ty.is_refined());
    if is_refined || !task.subject.method.posts.is_empty() {
        solver.expect_refined_claim();
    }
}

pub fn symbolically(machine: &mut Machine) -> Run {
    let signature = machine.program.library.signature(&machine.task.contract.signature);

    machine.hints.thresholds = thresholds::of(machine, &signature);
    if machine.task.contract.real_floats {
        machine.context.list(Assumption::RealFloats);
    }
    let mut run = under_contract(machine, &signature, |machine| {
        let inputs = inputs::symbolic(machine, &signature)?;
        prepare(machine, &inputs.bindings.this)?;
        if matches!(machine.task.mode, Mode::Bounded(_)) && !inputs::constructs(machine) {
            machine.assume_settled(&inputs.bindings.this)?;
        }
        Ok(inputs)
    });
    machine.anchor_roundings();
    if !machine.terminates_if_needed() {
        let fault = Fault::new(FailureKind::Stuck, Reason::MayNotEnd, &signature.result.span);
        run.obligations.add(Term::TRUE, Rc::new(fault));
    }
    machine.findings.read_only = !machine.memory.has_effects() && !inputs::constructs(machine);
    machine.learn_for_reentry();
    run
}

/// `build` gives the receiver and the arguments, which are first checked against the contract.
pub fn concretely(machine: &mut Machine, build: impl FnOnce(&mut Machine) -> Flow<(Value, Args, Option<Args>)>) -> Run {
    let signature = machine.program.library.signature(&machine.task.contract.signature);
    under_contract(machine, &signature, |machine| {
        let (this, mut args, then) = build(machine)?;
        prepare(machine, &this)?;
        for object in machine.memory.annotated.clone() {
            let object = Atom::Object(object).into();
            if !inputs::constructs(machine) || machine.identical(&object, &this) != Term::TRUE {
                machine.assume_settled(&object)?;
            }
        }
        let mut bindings = Bindings::new(this, machine.task.contract.signature.scope);
        let fits = machine.fit_arguments(&signature, &args, &mut bindings)?;
        if let Some(block) = &signature.block {
            args.block = Proc::checked(&args.block, &block.signature, &bindings);
        }
        let types = signature.parameters.iter().map(|parameter| Some(&parameter.ty)).chain(std::iter::repeat(None));
        let items = args.positional.items(machine).unwrap_or_default().into_iter().zip(types);
        args.positional = Seq::of(
            items.map(|(item, ty)| ty.map_or(item.clone(), |ty| machine.checked(&item, ty, &bindings))).collect(),
        );
        machine.assume(fits, Justification::Precondition).map(|()| Inputs { args, bindings, then })
    })
}

fn under_contract(
    machine: &mut Machine,
    signature: &Arc<Signature>,
    as_assumption: impl FnOnce(&mut Machine) -> Flow<Inputs>,
) -> Run {
    machine.memory.is_assuming = true;
    let (inputs, owned) = machine.with_footprint(None, |machine| {
        let inputs = as_assumption(machine)?;
        let holds = machine.all_hold(&machine.task.subject.method.pres, &inputs.bindings.this, &inputs.args)?;
        machine.assume(holds, Justification::Precondition)?;
        // An invariant that calls a predicate adds to the footprint, so it cannot wait until a field is read.
        if machine.learned.predicates && !inputs::constructs(machine) {
            machine.assume_invariants(&inputs.bindings.this)?;
        }
        Ok(inputs)
    });
    machine.memory.is_assuming = false;
    let admitted = if inputs.is_ok() { machine.context.path().term() } else { Term::FALSE };
    let (inputs, end) = match inputs {
        Ok(inputs) => {
            let end = call(machine, signature, &inputs, owned);
            (Some(inputs), end)
        }
        Err(stopped) => (None, Err(stopped)),
    };
    let exits = machine.take_exits(0, |_| true);
    let is_vacuous = inputs.is_none() && exits.is_empty() && !machine.is_concrete();
    let faults = exits.into_iter().map(|exit| (fault_of(machine, &exit), exit)).collect();
    let mut obligations = machine.context.close(end, faults);
    if is_vacuous {
        obligations.add(Term::TRUE, Rc::new(Fault::new(FailureKind::Stuck, Reason::VacuousContract, &machine.span)));
    }
    probe::focused(machine, Run { inputs, admitted, obligations })
}

fn prepare(machine: &mut Machine, this: &Value) -> Flow<()> {
    let constructs = inputs::constructs(machine);
    if machine.task.subject.method.visibility != Visibility::Public && !constructs {
        machine.memory.exempt = Some(this.clone());
    }
    let holder = machine.holder(&this.retain(|case| matches!(case.atom, Atom::Object(_) | Atom::Module(_))))?;
    if !constructs {
        holder.objects().for_each(|(_, object)| machine.watch(object));
    }
    Ok(())
}

fn call(machine: &mut Machine, signature: &Signature, inputs: &Inputs, owned: Option<Region>) -> Flow<()> {
    let (task, this, constructs) = (machine.task, &inputs.bindings.this, inputs::constructs(machine));
    let bindings = Bindings { entry: Some(machine.context.heap().clone()), ..inputs.bindings.clone() };
    if machine.learned.thorough {
        machine.qualifiers = qualifiers::of(machine, signature, &bindings);
    }
    machine.memory.inputs = machine.passed(this, &inputs.args);
    machine.note_arguments(&machine.memory.inputs.clone());
    machine.memory.entry = machine.tick();
    machine.memory.building = constructs.then(|| this.clone());
    if owned.is_some() || machine.learned.framed.contains(&task.contract.signature) {
        let mut region = owned.unwrap_or_default().settled_on(machine.context.path());
        region.add(constructs.into(), &Region::of(this));
        machine.findings.framed = true;
        machine.structures.footprint = Some(Footprint { region, since: machine.memory.entry });
    }
    if machine.learned.lemmas.contains(&task.contract.signature) && !machine.is_concrete() {
        machine.begin_lemma(&inputs.args);
    }
    if task.contract.pure || task.contract.modifies.is_some() {
        let fields = task.contract.modifies.as_deref().filter(|_| !task.contract.pure).unwrap_or_default();
        machine.memory.permits = Some(machine.permits(fields, &bindings)?);
    }
    let method = Rc::new(task.subject.method.clone());
    machine.require_readable(&method)?;
    if !machine.is_concrete() {
        machine.learned.attribution.begin_body();
    }
    let returned = machine.run_method(&method, this, &inputs.args);
    machine.learned.attribution.end_body();
    let returned = returned?;
    let result = if constructs { this.clone() } else { returned.clone() };
    if machine.findings.framed {
        // A caller takes a result that a predicate owns to be as ordinary as the rest of the footprint.
        machine.note_stored(None, &result.retain(|case| matches!(&case.atom, Atom::Object(it) if it.made().is_some())));
    }
    machine.escape(&result);
    machine.remain_in(&method);
    machine.span = end_of_method(machine);
    // Each part of the contract is checked from here, so that one can be proved without the others.
    let (doubts, end) = (machine.findings.doubts.len(), machine.context.checkpoint());
    let fits = on_exit(machine, |machine| machine.fits(&result, &signature.result, &bindings)).unwrap_or(Term::TRUE);
    let unfit =
        Fault::new(FailureKind::Violation, Reason::WrongResult(signature.result.text.to_string()), &machine.span);
    machine
        .leave_if(!fits, |machine| machine.violation(unfit.breaking(&signature.result.span).of(Claim::Result), doubts))
        .ok();
    machine.context.restart(&end);
    if let (Some(Atom::Proc(proc)), Some(args), Some((declared, mut inner))) =
        (result.only(), &inputs.then, machine.signature_of(&signature.result, &bindings))
    {
        let admitted = machine.fit_arguments(&declared, args, &mut inner)?;
        machine.assume(admitted, Justification::Precondition)?;
        machine.call_as_declared(proc, &declared, &inner, args)?;
    }
    let (positional, span) = (Seq::of(vec![result.clone()]).concat(&inputs.args.positional), machine.span.clone());
    let holds =
        on_exit(machine, |machine| machine.all_hold(&method.posts, this, &Args { positional, ..inputs.args.clone() }))
            .unwrap_or(Term::TRUE);
    machine
        .leave_if(!holds, |machine| {
            machine.violation(Fault::new(FailureKind::Violation, Reason::BrokenPost, &span).of(Claim::Posts), doubts)
        })
        .ok();
    machine.context.restart(&end);
    machine.watch_inputs();
    if machine.findings.summarised || machine.findings.modular || !machine.findings.dependencies.is_empty() {
        machine.watch_reachable(std::slice::from_ref(&result));
    }
    let blame = |machine: &mut Machine, what: String, condition: &Span, doubts| {
        machine.violation(
            Fault::new(FailureKind::Violation, Reason::BrokenState(what), &span).breaking(condition).of(Claim::State),
            doubts,
        )
    };
    machine.check_settled(|_| true, &blame)?;
    if machine.learned.predicates {
        on_exit(machine, |machine| machine.require_invariants(this, &blame))?;
    }
    machine.outlast()
}

/// Evaluates part of the contract. If that calls a predicate the method has a footprint, which is all that it may own.
fn on_exit<T>(machine: &mut Machine, work: impl FnOnce(&mut Machine) -> T) -> T {
    let (result, owned) = machine.with_footprint(machine.structures.footprint.clone(), |machine| work(machine));
    if owned.is_some() && machine.structures.footprint.is_none() {
        machine.learned.framed.insert(machine.task.contract.signature.clone());
    }
    result
}

/// Where the result came from, as nearly as can be told.
fn end_of_method(machine: &mut Machine) -> Span {
    fn last(node: &Node) -> &Node {
        match &node.kind {
            Kind::Sequence(nodes) if let Some(node) = nodes.last() => last(node),
            Kind::Rescue { body, .. } | Kind::Ensure { body, .. } => last(body),
            _ => node,
        }
    }
    let body = match &machine.task.subject.method.definition {
        Definition::Source { code } => machine.program.body(code),
        _ => None,
    };
    let early = machine.returned_at.take().filter(|_| machine.is_concrete());
    early.or_else(|| Some(last(&body?.code).span.clone())).unwrap_or_else(|| machine.span.clone())
}

/// `None` if the contract allows the exit.
fn fault_of(machine: &mut Machine, exit: &Exit) -> Option<Rc<Fault>> {
    Some(match &exit.jump {
        Jump::Fault(fault) => fault.clone(),
        Jump::Raise(raised) if matches!(raised.class, RaisedClass::Overflow) => {
            machine.context.ledger_mut().lean_on(Premise::MachineWord, exit.state.path.clone(), Term::TRUE);
            return None;
        }
        Jump::Raise(raised) => Rc::new(forbidden(machine, raised)?.of(Claim::Raises)),
        Jump::To(_) | Jump::Retry => Rc::new(Fault::new(
            FailureKind::Stuck,
            Reason::UnsupportedBlock("jumps out of a block whose method has returned"),
            &machine.span,
        )),
    })
}

fn forbidden(machine: &mut Machine, raised: &Raised) -> Option<Fault> {
    if matches!(raised.class, RaisedClass::Foreign) {
        return None;
    }
    let exception = raised.exception();
    if machine.is_lemma() {
        return Some(Fault::new(FailureKind::Stuck, Reason::LemmaRaises(exception), &raised.span));
    }
    let Some(allowed) = &machine.task.contract.raises else {
        return raised
            .accidental
            .then(|| Fault::new(FailureKind::Violation, Reason::Accident(exception), &raised.span));
    };
    if allowed.iter().any(|class| machine.is_raised(raised, *class) == Term::TRUE) {
        return None;
    }
    Some(match raised.class {
        RaisedClass::Unknown => {
            let reason = if allowed.is_empty() { Reason::UnwantedRaise } else { Reason::UnlistedRaise };
            Fault::new(FailureKind::Stuck, reason(raised.message.to_string()), &raised.span)
        }
        _ if raised.accidental => Fault::new(FailureKind::Violation, Reason::Accident(exception), &raised.span),
        _ => Fault::new(FailureKind::Violation, Reason::ForbiddenRaise(exception), &raised.span),
    })
}
