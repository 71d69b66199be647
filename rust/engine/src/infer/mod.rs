//! Specs for a method that has no annotations: a second driver over the same machine.
//!
//! `survey` reads the text for `evidence`, from which `guess` makes a `sketch` of each input. `settle` finds calls that
//! build the receiver, and `history` those that change it. `draft` gives a sketch terms, and `explore` runs it by way of
//! `stage`. `study` has `describe` make specs of the ways in which that ends, within the `budget`. An accidental error
//! is one of the `leads`, which `bugs` judges by the `origins` of its operands and a `trial` on constants.

mod budget;
mod bugs;
mod conditions;
mod describe;
mod draft;
mod evidence;
mod example;
mod explore;
mod guess;
mod history;
mod knowledge;
mod leads;
mod origins;
mod phrase;
mod settle;
mod sketch;
mod stage;
mod study;
mod survey;
mod transcript;
mod trial;

use std::time::Duration;

pub use knowledge::Knowledge;
use rtr_ir::Name;
use rtr_ir::reason::Code;
use rtr_ir::specs::{Directory, Inference, Inquiry};
use rtr_ir::subject::{Annotation, Contract, Subject};
use rtr_ir::world::{Asked, Cancelled, ScopeId};
use rtr_kernel::{Interrupt, SolverSession};
use rtr_smt::{Cancel, Solver};

use self::budget::{Budget, Stage};
use crate::machine::{Learned, Machine, Mode, Policy, Task};
use crate::program::Program;

pub struct Session<'p> {
    program: Program<'p>,
    solver: SolverSession<'p>,
    directory: &'p mut dyn Directory,
    knowledge: &'p mut Knowledge,
    subject: &'p Subject,
    budget: Budget,
    /// A key of the last large table that the last run read.
    key: Option<Name>,
    /// An error was seen that needs a state of the receiver which was not reached.
    wants_more_states: bool,
    inference: Inference,
}

pub fn inquire<'p>(
    program: Program<'p>,
    (directory, knowledge): (&'p mut dyn Directory, &'p mut Knowledge),
    solver: &'p mut Solver,
    inquiry: &'p Inquiry,
    cancel: &'p Cancel,
) -> Asked<Inference> {
    let time = Duration::try_from_secs_f64(inquiry.seconds).unwrap_or_default().min(Duration::from_secs(86_400));
    let mut session = Session {
        program,
        solver: SolverSession::new(solver, cancel, time),
        directory,
        knowledge,
        subject: &inquiry.subject,
        budget: Budget::new(inquiry.effort),
        key: None,
        wants_more_states: false,
        inference: Inference::default(),
    };
    match Interrupt::catch(|| session.infer()) {
        Err(Interrupt::Cancelled | Interrupt::Superseded) => return Err(Cancelled),
        Err(Interrupt::GiveUp(why)) if why.code() == Code::NoSolver => {
            session.inference.no_solver = Some(why.sentence())
        }
        Err(Interrupt::GiveUp(why)) if matches!(why.code(), Code::TimeLimit | Code::WorkLimit) => {
            session.inference.gaps.push(format!("takes more than its {} s", inquiry.seconds));
        }
        Err(Interrupt::GiveUp(why)) => session.inference.gaps.push(format!("was given up: {}", why.sentence())),
        Ok(()) | Err(Interrupt::Exhausted) => {}
    }
    Ok(session.inference)
}

impl Session<'_> {
    /// The machine begins lenient. `None` if the work is too large.
    fn with_machine<T>(&mut self, mode: Mode, stage: Stage, work: impl FnOnce(&mut Machine) -> T) -> Option<T> {
        let (contract, mut learned) = (no_contract(), Learned::default());
        let task = Task { subject: self.subject, contract: &contract, overload: 0, mode };
        let mut machine = Machine::new(&mut self.program, &mut self.solver, &mut learned, task);
        machine.policy = Policy::Lenient;
        let outcome = self.budget.spend(stage, || work(&mut machine));
        self.key = machine.findings.keys.pop();
        outcome
    }
}

/// The machine always runs under a contract. This one asks nothing.
fn no_contract() -> Contract {
    Contract {
        signature: Annotation { text: "() -> %any".into(), file: "(inferred)".into(), line: 1, scope: ScopeId(0) },
        required_by: None,
        trusted: false,
        modular: false,
        pure: false,
        modifies: None,
        raises: None,
        pure_blocks: false,
        real_floats: false,
        valid_records: false,
        int_bits: None,
        bound: None,
        timeout: None,
        has_own_timeout: false,
    }
}
