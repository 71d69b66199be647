//! Specs for a method that has no annotations: a second driver over the same machine.
//!
//! `survey` reads the text for `evidence`, from which `guess` makes a `sketch` of each input, and `settle` finds calls
//! that build the receiver. `draft` gives a sketch terms, and `explore` runs it by way of `stage`. `study` has
//! `describe` and `bugs` make specs of the ways in which that ends, within the `budget`.

mod budget;
mod bugs;
mod describe;
mod draft;
mod evidence;
mod example;
mod explore;
mod guess;
mod knowledge;
mod phrase;
mod settle;
mod sketch;
mod stage;
mod study;
mod survey;
mod transcript;

use std::time::Duration;

pub use knowledge::Knowledge;
use rtr_ir::Name;
use rtr_ir::specs::{Directory, Inference, Inquiry};
use rtr_ir::subject::{Annotation, Contract, Subject};
use rtr_ir::world::{Asked, Cancelled, ScopeId};
use rtr_smt::{Cancel, Solver};

use self::budget::{Budget, Stage};
use crate::interrupt::Interrupt;
use crate::machine::{Learned, Machine, Mode, Task};
use crate::oracle::Oracle;
use crate::program::Program;

pub struct Session<'p> {
    program: Program<'p>,
    oracle: Oracle<'p>,
    directory: &'p mut dyn Directory,
    knowledge: &'p mut Knowledge,
    subject: &'p Subject,
    budget: Budget,
    /// A key of the last large table that the last run read.
    key: Option<Name>,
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
        oracle: Oracle::new(solver, cancel, time),
        directory,
        knowledge,
        subject: &inquiry.subject,
        budget: Budget::new(inquiry.effort),
        key: None,
        inference: Inference::default(),
    };
    if std::env::var("GSMT").is_ok() {
        session.oracle.transcript = Some(String::new());
    } // TRACE
    let outcome = Interrupt::catch(|| session.infer());
    if let Some(t) = &session.oracle.transcript {
        eprintln!("{t}");
    } // TRACE
    match outcome {
        Err(Interrupt::Cancelled) => return Err(Cancelled),
        Err(Interrupt::GiveUp(_)) if session.oracle.spent() >= 1.0 => {
            session.inference.gaps.push(format!("takes more than its {} s", inquiry.seconds));
        }
        Err(Interrupt::GiveUp(why)) => session.inference.gaps.push(format!("was given up: {why}")),
        Ok(()) | Err(Interrupt::Exhausted) => {}
    }
    Ok(session.inference)
}

impl Session<'_> {
    /// The machine is lenient, and unrolls each loop this many `rounds`. `None` if the work is too large.
    fn with_machine<T>(&mut self, rounds: u32, stage: Stage, work: impl FnOnce(&mut Machine) -> T) -> Option<T> {
        let (contract, mut learned) = (no_contract(), Learned::default());
        let task = Task { subject: self.subject, contract: &contract, overload: 0, mode: Mode::Bounded(rounds) };
        let mut machine = Machine::new(&mut self.program, &mut self.oracle, &mut learned, task);
        machine.is_lenient = true;
        let (t0, w0) = (std::time::Instant::now(), rtr_smt::work_done()); // TRACE
        let outcome = self.budget.spend(stage, || work(&mut machine));
        if std::env::var("GTRACE").is_ok() {
            eprintln!(
                "   run {} {} {}k {:?} {}",
                self.subject.label,
                stage as u32,
                (rtr_smt::work_done() - w0) / 1000,
                t0.elapsed(),
                outcome.is_some()
            );
        } // TRACE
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
        int_bits: None,
        bound: None,
        timeout: None,
    }
}
