//! Anything follows from a contract that no input fits, so a proof counts only if some input may.

use rtr_ir::premise::Premise;
use rtr_kernel::{Inhabited, Justification};
use rtr_smt::{Sort, Term};

use super::inputs;
use super::run::Run;
use crate::machine::{Flow, Machine};
use crate::state::State;
use crate::value::Value;

const DEEPEST: u32 = 2;

/// `None` only if there certainly is none. It spoils the machine's state and findings.
pub fn inputs(machine: &mut Machine, run: &Run) -> Option<Inhabited> {
    let signature = &machine.task.contract.signature;
    if let Some(known) = machine.learned.inputs.get(signature) {
        return *known;
    }
    let fitting = fitting(machine, run);
    let inputs = Inhabited::check(machine.solver, fitting);
    machine.learned.inputs.insert(signature.clone(), inputs);
    inputs
}

/// That the inputs fit the contract, and all that is declared of them.
fn fitting(machine: &mut Machine, run: &Run) -> Term {
    let Some(inputs) = &run.inputs else { return Term::FALSE };
    // A proof says nothing of an input whose numbers are too large for the machine, so some other must exist.
    let limits = [Premise::MachineWord, Premise::SmallCount, Premise::Computable];
    let overflows = Term::any(limits.map(|premise| machine.context.ledger().leans_on(premise)));
    machine.context.speculate_from(State {
        path: Default::default(),
        locals: Default::default(),
        heap: machine.start(),
    });
    let mut values = machine.passed(&inputs.bindings.this, &inputs.args);
    // A new object meets no declaration yet, and a folded predicate is slow to show possible.
    values.drain(..if machine.learned.predicates { values.len() } else { usize::from(inputs::constructs(machine)) });
    let settled = machine
        .assume(run.admitted, Justification::Search)
        .and_then(|()| values.iter().try_for_each(|value| settle(machine, value, 0)));
    let unfollowed = machine.context.exits().iter().map(|exit| exit.state.path.term());
    let fits = Term::any(unfollowed.chain(settled.map(|()| machine.context.path().term())));
    fits & !overflows
}

/// Declarations are facts that a query brings in only if it mentions the field or the element, which this does.
fn settle(machine: &mut Machine, value: &Value, depth: u32) -> Flow<()> {
    if value.objects().any(|(_, object)| machine.has_annotations(object.class)) {
        machine.assume_settled(value)?;
    }
    for (guard, object) in value.objects().filter(|(_, object)| depth < DEEPEST && object.has_declared_contents()) {
        let Some(items) = machine.items_of(object) else { continue };
        let first = items.at(machine, 0.into());
        let mentioned =
            machine.fingerprint(&first).map_or(Term::TRUE, |terms| Term::apply("element", Sort::Bool, &terms));
        let settle_first = |machine: &mut Machine| {
            machine
                .assume(mentioned, Justification::Search)
                .and_then(|()| settle(machine, &first, depth + 1))
                .map(|()| Value::nil())
        };
        machine.branch(guard & items.len().gt(0), settle_first, |_| Ok(Value::nil()))?;
    }
    Ok(())
}
