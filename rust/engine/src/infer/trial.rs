//! Runs a lead on constants, to see whether it fails as expected, and whether Ruby may be asked to run it.

use rtr_smt::Term;

use super::Session;
use super::budget::Stage;
use super::draft::Script;
use super::explore::{Raise, class_name, with_name_errors};
use super::stage::Staging;
use crate::machine::{Jump, Machine, Mode, Policy, RaisedClass};

/// For the loops that still depend on something unknown, such as the result of a call that is not followed.
const PAST_OPAQUE_CALLS: Mode = Mode::Bounded(3);

/// The prelude's words for why a run on constants stops at `Time.now`.
const READS_CLOCK: &str = "reads the clock";

/// What is known of the real run.
#[derive(Clone, Copy, PartialEq)]
pub enum Standing {
    /// It makes no call that cannot be followed, and writes to nothing that existed before it.
    Runnable,
    /// It must not be run. But it ends in the error, whatever the calls that cannot be followed do, short of raising.
    Certain,
    /// It is runnable but for reading the clock, and may end in the error at some times.
    Timely,
}

/// The ways in which a run may end.
#[derive(Default)]
struct Endings {
    /// In the error that is expected.
    fails: bool,
    /// By a return, or another error.
    differs: bool,
    /// At something that is not understood.
    is_lost: bool,
    has_effects: bool,
    reads_clock: bool,
}

impl Session<'_> {
    /// Whether it may end in this error, with what was handed in hidden from it. `None` if that is too much work.
    pub fn may_fail(&mut self, script: &Script, raise: &Raise) -> Option<bool> {
        let run = |machine: &mut Machine| endings(machine, Staging::Masked, script, raise);
        self.with_machine(PAST_OPAQUE_CALLS, Stage::Check, run).map(|endings| endings.fails)
    }

    pub fn standing(&mut self, script: &Script, raise: &Raise) -> Option<Standing> {
        let mut strictly = |mode| {
            self.with_machine(mode, Stage::Check, |machine| {
                machine.policy = Policy::Exploring;
                endings(machine, Staging::Plain, script, raise)
            })
        };
        let mut known = strictly(Mode::Concrete)?;
        let is_timely = known.reads_clock && !known.has_effects;
        if known.is_lost {
            // With the date unknown the run may be too large, and real runs can still tell.
            let Some(further) = strictly(PAST_OPAQUE_CALLS) else { return is_timely.then_some(Standing::Timely) };
            known = further;
        } else if !known.has_effects {
            return known.fails.then_some(Standing::Runnable);
        }
        if known.fails && !known.differs && !known.is_lost {
            return Some(Standing::Certain);
        }
        (known.fails && is_timely && !known.has_effects).then_some(Standing::Timely)
    }
}

fn endings(machine: &mut Machine, staging: Staging, script: &Script, raise: &Raise) -> Endings {
    let returned = staging.run(machine, script).map_or(Term::FALSE, |_| machine.context.path().term());
    let differs = machine.solver.may_hold(returned);
    let mut endings = Endings { differs, has_effects: machine.findings.effects, ..Endings::default() };
    for exit in machine.take_exits(0, |_| true) {
        let ending = match with_name_errors(exit.jump) {
            Jump::Raise(raised) if matches!(raised.class, RaisedClass::Unknown) => continue,
            Jump::Raise(raised) if class_name(machine, &raised).is_some_and(|class| raise.is(&class, &raised)) => {
                &mut endings.fails
            }
            Jump::Raise(_) => &mut endings.differs,
            Jump::Fault(fault) => {
                endings.reads_clock |= fault.reason.to_string().contains(READS_CLOCK);
                &mut endings.is_lost
            }
            _ => &mut endings.is_lost,
        };
        *ending = *ending || machine.solver.may_hold(exit.state.path.term());
    }
    endings
}
