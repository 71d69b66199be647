//! `catch` and `throw`.

use rtr_ir::reason::Reason;
use rtr_smt::Sort;

use super::Primitive::{Function as F, Method as M};
use super::Row;
use crate::machine::{Args, Flow, Jump, Machine};
use crate::value::{TypeBound, Value};

pub const ROWS: &[Row] = &[("__catch", M(catch)), ("__throw_to", F(throw))];

/// A `catch` whose block is running.
#[derive(Clone)]
pub struct Catch {
    tag: Value,
    label: u32,
    /// How deep the run was in refinements, and in closures that other code calls. Those are run out of their turn.
    depths: (u32, u32),
}

/// `(tag) { ... }`.
fn catch(machine: &mut Machine, _: &Value, args: &Args) -> Flow {
    let (tag, label) = (machine.fixed_arguments(args, 1)?.remove(0), machine.tick());
    machine.catches.push(Catch { tag, label, depths: machine.depths() });
    machine.rescuing += 1;
    let flow = machine.labelled(label, |machine| machine.call_proc(&args.block, &Args::of(&[])));
    machine.rescuing -= 1;
    machine.catches.pop();
    flow
}

/// `(tag, value)`. Whether a caller of the method catches the tag is not known.
fn throw(machine: &mut Machine, args: &[Value]) -> Flow {
    for catch in machine.open_catches() {
        let is_caught = machine.identical(&catch.tag, &args[0]);
        machine.leave_if(is_caught, |machine| machine.jump(Jump::To(catch.label), args[1].clone()))?;
    }
    Err(machine.stuck(Reason::Unsupported("throws to a `catch` that is not in the method")))
}

impl Machine<'_, '_> {
    /// Code that is not followed may throw anything to any `catch`.
    pub fn may_throw(&mut self) -> Flow<()> {
        for catch in self.open_catches() {
            self.note_unsettled_raise();
            let throws = self.guess("throws", Sort::Bool);
            self.leave_if(throws, |machine| {
                match machine.result_of(&TypeBound::Any, machine.result_skolem("thrown")) {
                    Ok(value) => machine.jump(Jump::To(catch.label), value),
                    Err(dead) => dead,
                }
            })?;
        }
        Ok(())
    }

    /// The innermost first.
    fn open_catches(&self) -> Vec<Catch> {
        self.catches.iter().rev().take_while(|catch| catch.depths == self.depths()).cloned().collect()
    }

    fn depths(&self) -> (u32, u32) {
        (self.spec_depth, self.adversary.depth())
    }
}
