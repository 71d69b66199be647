//! What an adapter's stand-ins are built from: ghost fields, and results of which only a type is known.

use std::rc::Rc;

use rtr_ir::Name;
use rtr_ir::reason::Reason;
use rtr_ir::world::{Layout, Lookup};
use rtr_kernel::Justification;
use rtr_smt::Term;

use super::Primitive::{Function as F, Method as M};
use super::kernel::with_name;
use super::{Row, truth};
use crate::machine::effects::{CallSite, Effects, Error, LastMatch, Reads, Writes};
use crate::machine::{Args, Flow, Machine, RaisedClass};
use crate::state::Field;
use crate::value::{Atom, Bindings, Object, Origin, Skolem, TypeBound, Value};

/// The World answers for the objects that an adapter has named as if they were constants of this module.
const DECLARATIONS: &str = "RTR::Model::Primitives";

pub const ROWS: &[Row] = &[
    ("__fresh", F(fresh)),
    ("__declared", F(declared)),
    ("__may_raise", F(may_raise)),
    ("__assume_at_first", M(assume_at_first)),
    ("__input?", F(|_, args| truth(args[0].when(|atom| matches!(atom, Atom::Object(it) if it.is_input()).into())))),
    ("__valid_records?", F(|machine, _| truth(machine.task.contract.valid_records.into()))),
];

impl Machine<'_, '_> {
    /// The type of a field that exists only in proofs. Only stand-ins write one, so the type is never checked.
    pub fn ghost_bound(&mut self, object: &Object, field: &Field) -> Option<TypeBound> {
        let Field::Variable(name) = field else { return None };
        let is_global =
            matches!(object.origin, Origin::Existing { .. }) && self.is_global_unset(object, name).is_some();
        if name.starts_with('@') || object.layout == Layout::Struct || is_global {
            return None;
        }
        let text = self.type_text(Lookup::FieldType { class: object.class, name: name.clone() })?;
        Some(self.typed(text))
    }

    /// Each is made up when it is first read, since a record has many.
    pub fn ghost_field(&mut self, object: &Rc<Object>, field: &Field, skolem: &Skolem) -> Option<Value> {
        let (type_bound, Field::Variable(name)) = (self.ghost_bound(object, field)?, field) else { return None };
        let place = (object.class, name.clone());
        if !self.findings.ghost_fields.contains(&place) {
            self.findings.ghost_fields.push(place);
        }
        Some(self.fresh_value(&type_bound, skolem))
    }

    fn typed(&mut self, text: Name) -> TypeBound {
        let (ty, bindings) = self.parse(text, Value::nil());
        TypeBound::Typed(ty, Bindings { is_stand_ins: true, ..bindings })
    }
}

/// `(text)`: any value of the type, and another each time.
fn fresh(machine: &mut Machine, args: &[Value]) -> Flow {
    machine.findings.approximate = true;
    with_name(machine, &args[0], &mut |machine, text| {
        let type_bound = machine.typed(text);
        machine.result_of(&type_bound, machine.result_skolem("fresh"))
    })
}

/// `(name)`: an object of the program's that the adapter has given this name, such as the block of a callback.
fn declared(machine: &mut Machine, args: &[Value]) -> Flow {
    with_name(machine, &args[0], &mut |machine, name| {
        let within = machine.program.named(DECLARATIONS);
        let datum = machine.program.lookup(Lookup::Member { within, name: name.clone() });
        let datum = datum.ok_or_else(|| machine.stuck(Reason::NotFound(name.to_string().into())))?;
        Ok(machine.datum(&datum, &name))
    })
}

/// `(class, what)`: something outside the process is asked, which changes no object, and may raise that on purpose.
fn may_raise(machine: &mut Machine, args: &[Value]) -> Flow {
    let Some(Atom::Module(class)) = args[0].only() else { panic!("a stand-in names the class that may be raised") };
    let label = machine.text(&args[1])?.as_text().unwrap_or_default();
    let effects = Effects {
        reads: Reads::Inputs,
        retains: false,
        writes: Writes::Nothing,
        freezes: false,
        // A trial follows the usual outcome, and leaves the rest to a real run.
        raises: if machine.is_concrete() { Vec::new() } else { vec![Error::written(RaisedClass::Below(*class))] },
        calls_back: false,
        throws: false,
        sets_last_match: LastMatch::Nobody,
        deterministic: false,
    };
    machine.findings.approximate = true;
    machine.findings.may_stray |= machine.is_concrete();
    let outcome = machine.result_skolem("outcome");
    machine.apply(effects, &CallSite { label: &label, passed: Vec::new(), outcome: &outcome }).map(|()| Value::nil())
}

/// `(object) { |object| fact }`: the fact was true when the run first came by the object, whatever has changed since.
///
/// Where the block cannot be followed, nothing is assumed.
fn assume_at_first(machine: &mut Machine, _: &Value, args: &Args) -> Flow {
    let value = machine.fixed_arguments(args, 1)?.remove(0);
    if machine.axiom_depth > 0 || !machine.policy.is_strict() {
        return Ok(Value::nil());
    }
    let mut facts = Vec::new();
    for (guard, object) in value.objects().filter(|(_, object)| object.past.is_none()) {
        let Origin::Unknown(view) = &object.origin else { continue };
        let given = Args::of(&[Atom::Object(object.clone()).into()]);
        let doubts = machine.findings.doubts.len();
        let fact =
            machine.as_fact(&view.heap, |machine| machine.eval_spec(|machine| machine.call_proc(&args.block, &given)));
        machine.findings.doubts.truncate(doubts);
        facts.push((guard & view.exists).implies(fact));
    }
    machine.assume(Term::all(facts), Justification::Model).map(|()| Value::nil())
}
