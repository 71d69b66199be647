//! Forgetting what a call may have written.

use std::rc::Rc;

use rtr_ir::reason::Reason;
use rtr_ir::world::Layout;
use rtr_kernel::Justification;

use super::Writes;
use crate::machine::memory::Permit;
use crate::machine::{Flow, Machine};
use crate::state::Field;
use crate::value::{Atom, Object, Skolem, TypeBound, Value};

/// Stands for the state that C keeps for an object.
const NATIVE_STATE: &str = "@__state";

impl Machine<'_, '_> {
    /// The same writes, in the form that fits what the call is given.
    pub(super) fn within_reach(&mut self, writes: Writes, calls_back: bool, passed: &[Value]) -> Flow<Writes> {
        let all = |values: &[Value], passes: fn(&Object) -> bool| {
            values.iter().flat_map(Value::cases).all(|case| match &case.atom {
                Atom::Object(object) => passes(object),
                Atom::Nil | Atom::Bool(_) | Atom::Int(_) | Atom::Float(_) | Atom::Rational(_) | Atom::Symbol(_) => true,
                _ => false,
            })
        };
        Ok(match writes {
            // A String leads to no other object.
            Writes::Reachable if !calls_back && all(passed, |it| it.layout == Layout::String) => {
                let unless_frozen = |value| Value::merge(self.is_frozen(value), &Value::nil(), value);
                Writes::OwnState(passed.iter().map(unless_frozen).collect())
            }
            Writes::OwnState(owners) if !all(&owners, |it| it.is_collection() || it.layout == Layout::Native) => {
                owners.iter().try_for_each(|owner| self.check_frozen(owner))?;
                Writes::Reachable
            }
            writes => writes,
        })
    }

    /// Gives up on writes that cannot be held, one by one, to what the method itself may write.
    pub(super) fn permit(&mut self, writes: &Writes, label: &str) -> Flow<()> {
        let is_limited = self.memory.permits.is_some();
        match writes {
            Writes::Nothing | Writes::Fields(_) | Writes::OwnState(_) => Ok(()),
            Writes::Region(..) if self.spec_depth > 0 || is_limited && self.structures.footprint.is_none() => {
                Err(self.stuck(Reason::ChangesOwned(label.into())))
            }
            Writes::Region(..) if !self.tells_time() => Err(self.stuck(Reason::UnframedLoop(label.into()))),
            Writes::Region(footprint, _) => self.require_within_footprints(&footprint.region, label),
            Writes::Reachable if self.spec_depth > 0 || is_limited || self.structures.is_confined() => {
                Err(self.stuck(Reason::WritesAnything(label.into())))
            }
            Writes::Reachable => Ok(()),
        }
    }

    pub(super) fn perform(&mut self, writes: Writes, calls_back: bool, label: &str) -> Flow<()> {
        // A block is found where it was stored only by code that is free to change what the block does.
        let finds_blocks = matches!(writes, Writes::Region(..)) || calls_back && matches!(writes, Writes::Reachable);
        if finds_blocks && self.has_stored_blocks() {
            return Err(self.stuck(Reason::StoredBlock(label.into())));
        }
        let forgets_all = matches!(writes, Writes::Reachable);
        match writes {
            Writes::Nothing | Writes::Reachable => {}
            Writes::Fields(fields) => {
                self.overwrite(&fields)?;
                fields.iter().try_for_each(|permit| self.assume_settled(&permit.owner))?;
            }
            Writes::OwnState(owners) => owners.iter().try_for_each(|owner| self.overwrite_own_state(owner))?,
            Writes::Region(footprint, fields) => {
                self.overwrite(&fields)?;
                self.note_effects(true, false);
                self.havoc_region(footprint, true);
                let mut owners = fields.iter().flat_map(|permit| permit.owner.objects());
                owners.try_for_each(|(_, owner)| self.assume_var_types(owner))?;
            }
        }
        if calls_back {
            self.let_adversary_run()?;
        }
        if forgets_all {
            self.note_effects(true, false);
            self.forget_heap();
        }
        Ok(())
    }

    /// Sets each of the fields to anything of its declared classes.
    fn overwrite(&mut self, permits: &[Permit]) -> Flow<()> {
        for Permit { owner, field } in permits {
            self.check_permit(owner, field, None)?;
            self.each_case(owner, &mut |machine, atom| {
                if let Atom::Object(object) = atom {
                    let value = machine.any_field(object, field)?;
                    machine.write(&atom.clone().into(), field, &value);
                }
                Ok(Value::nil())
            })?;
        }
        Ok(())
    }

    /// Nothing has shown that the callee minds a frozen object, or a key of a Hash, so this is a write like any other.
    fn overwrite_own_state(&mut self, owner: &Value) -> Flow<()> {
        let overwrite = &mut |machine: &mut Self, atom: &Atom| {
            if let Atom::Object(object) = atom {
                let field = if object.is_collection() { Field::Contents } else { Field::named(NATIVE_STATE) };
                let value = machine.any_field(object, &field)?;
                machine.change(&atom.clone().into(), &field, &value)?;
            }
            Ok(Value::nil())
        };
        self.each_case(owner, overwrite).map(drop)
    }

    /// Something that a field may have been set to. Its declared classes are known, but not yet its refinement.
    fn any_field(&mut self, object: &Rc<Object>, field: &Field) -> Flow {
        let skolem = Skolem { flags: self.flags_within(object, field), ..self.result_skolem("written") };
        self.assume(skolem.exists, Justification::Definition)?;
        if !matches!(field, Field::Variable(_)) {
            self.findings.approximate = true;
            return Ok(self.generate_contents(object.layout, &TypeBound::Any, &skolem));
        }
        match self.declared_bound(object, field) {
            Some(TypeBound::Typed(ty, bindings)) => Ok(self.generate_loosely(&ty, &bindings, &skolem)),
            _ => self.result_of(&TypeBound::Any, skolem),
        }
    }
}
