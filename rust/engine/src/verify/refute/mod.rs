//! Counterexamples. One is first run here, through every real body; if it may break the contract, a sandbox runs it.

pub mod build;
pub mod constructors;
pub mod extract;
mod fairness;
pub mod vary;

use std::rc::Rc;

pub use extract::extract;
use rtr_ir::replay::{CallbackAction, Replay, Target, Violation};
use rtr_ir::report::{Report, Verdict};
use rtr_ir::subject::Contract;
use rtr_ir::world::{Contents, Datum, ObjectId, Visibility};
use rtr_smt::Term;

use super::attempt::{Attempt, Wanted};
use super::prove::Search;
use super::{Session, explain, run};
use crate::machine::{FailureKind, Fault, Mode, Task};
use crate::program::answered;

const MOST_VARIANTS: usize = 160;
/// Each replay costs a fork. One that the engine could not follow counts for several, as it seldom shows anything.
const MOST_REPLAYS: usize = 24;
const COST_OF_A_FAINT_REPLAY: usize = 8;
/// In the meter's units. A huge variant may run for ever, and small ones are quick.
const WORK_OF_A_VARIANT: u64 = 6_000_000;
const WORK_OF_ALL_VARIANTS: u64 = 24_000_000;
const MOST_MODULAR_ROUNDS: u32 = 5;

/// A run on constants that breaks the contract, or may.
struct Suspicion {
    fault: Rc<Fault>,
    certainty: Certainty,
    written: Vec<ObjectId>,
}

#[derive(Clone, Copy, PartialEq)]
enum Certainty {
    /// The engine could not follow all of it.
    Faint,
    /// It depends on something that the engine had to guess.
    Qualifiers,
    /// It stands unless a real run comes to its end with no violation.
    Exact,
    /// The signatures of modular callees permit it, whatever their bodies do.
    Permitted,
}

impl Session<'_> {
    /// Tries the solver's own example.
    pub fn refute(&mut self, task: Task, attempt: &Attempt) -> Option<Report> {
        let findings = &attempt.findings;
        let example = self.with_constructors(task, attempt.example.as_ref()?, findings);
        let plain = self.without_subclasses(&example);
        let confirmed = plain.iter().chain([&example]).find_map(|example| {
            self.suspect(task, example).and_then(|suspicion| self.replay(example.clone(), &suspicion))
        });
        let confirmed = confirmed.or_else(|| {
            let general = self.on_own_class(task, attempt.example.as_ref()?)?;
            let general = self.with_constructors(task, &general, findings);
            self.suspect(task, &general).and_then(|suspicion| self.replay(general, &suspicion))
        });
        if confirmed.is_some() || !findings.modular {
            return confirmed;
        }
        let fault = self.permitted_by_signatures(task, &example).filter(|_| self.is_fair(task, &example))?;
        self.refute_nearby(task, attempt).or_else(|| {
            let suspicion = Suspicion { fault: fault.clone(), certainty: Certainty::Permitted, written: Vec::new() };
            let mut report = self.replay(example, &suspicion)?;
            if !report.counterexample.as_ref().is_some_and(|example| example.confirmed) {
                report.reason = Some(format!("by the signatures of its modular callees, it {}", fault.reason));
            }
            Some(report)
        })
    }

    /// A solver's example may need a block to rearrange the heap, where the method fails without that too.
    pub fn refute_with_idle_blocks(&mut self, task: Task) -> Option<Report> {
        let contract = Contract { pure_blocks: true, ..task.contract.clone() };
        let attempt = self.attempt(Task { contract: &contract, mode: Mode::Bounded(2), ..task }, Wanted::Example)?;
        self.refute(task, &attempt)
    }

    /// What goes wrong on this very input, if nothing is left open but what modular callees do.
    fn permitted_by_signatures(&mut self, task: Task, example: &Replay) -> Option<Rc<Fault>> {
        self.with_machine(Task { mode: Mode::Bounded(MOST_MODULAR_ROUNDS), ..task }, |machine| {
            let run = run::concretely(machine, |machine| build::inputs(machine, example));
            let violations = run.obligations.clone().part(|fault| fault.kind == FailureKind::Violation);
            let is_exact = run.admitted == Term::TRUE && !machine.findings.approximate;
            let failure = is_exact.then(|| Search::new(machine, &run, violations).find_failure())??;
            (!failure.undecided).then_some(failure.fault)
        })?
    }

    /// Tries inputs that differ a little from it, in the ways that a solver's model of Ruby is least exact about.
    pub fn refute_nearby(&mut self, task: Task, attempt: &Attempt) -> Option<Report> {
        let (example, mut replays) = (attempt.example.as_ref()?, 0);
        // Real runs find more of what breaks a claim about classes, and sooner.
        let share = if self.solver.is_plain() { 4 } else { 1 };
        let most_work = rtr_smt::work_done() + WORK_OF_ALL_VARIANTS / share;
        let (plain, actions) = (self.without_subclasses(example), self.actions(task, example));
        let around = |example| vary::variants(example, &attempt.findings, &actions).into_iter().take(MOST_VARIANTS);
        for variant in plain.iter().chain([example]).flat_map(around) {
            if self.solver.spent() > 0.9 || replays >= MOST_REPLAYS || rtr_smt::work_done() > most_work {
                break;
            }
            let variant = if attempt.findings.undeclared.is_empty()
                && self.learned.constructions.values().all(|it| it.is_ordinary())
            {
                variant
            } else {
                self.with_constructors(task, &variant, &attempt.findings)
            };
            let suspicion = rtr_smt::within_allowance(WORK_OF_A_VARIANT, || self.suspect(task, &variant));
            let Some(suspicion) = suspicion.flatten() else { continue };
            replays += if suspicion.certainty == Certainty::Faint { COST_OF_A_FAINT_REPLAY } else { 1 };
            let variant = self.with_constructors(task, &variant, &attempt.findings);
            if let Some(report) = self.replay(variant, &suspicion) {
                return Some(report);
            }
        }
        None
    }

    /// The same on the subject's own class, if the receiver is of a subclass. That may be easier to make.
    fn on_own_class(&mut self, task: Task, example: &Replay) -> Option<Replay> {
        let (Datum::Built { index }, class) = (&example.receiver, task.subject.class) else { return None };
        let mut general = example.clone();
        let before = std::mem::replace(&mut general.objects[*index].class, class);
        let is_alike =
            self.program.layout(before) == self.program.layout(class) && !self.program.class(class).is_module;
        (before != class && is_alike).then_some(general)
    }

    /// The same with plain Strings, Arrays and Hashes, if an argument is of a subclass. Those are seldom the point.
    fn without_subclasses(&self, example: &Replay) -> Option<Replay> {
        let (core, mut plain) = (self.program.core, example.clone());
        for (index, blueprint) in plain.objects.iter_mut().enumerate() {
            if matches!(example.receiver, Datum::Built { index: receiver } if receiver == index) {
                continue;
            }
            blueprint.class = match blueprint.contents {
                Contents::String { .. } => core.string,
                Contents::Array { .. } => core.array,
                Contents::Hash { .. } => core.hash,
                _ => blueprint.class,
            };
        }
        plain.objects.iter().zip(&example.objects).any(|(new, old)| new.class != old.class).then_some(plain)
    }

    /// What a block might do to spite the method: empty or call what it is given, or call back in.
    fn actions(&mut self, task: Task, example: &Replay) -> Vec<Vec<CallbackAction>> {
        if !example.objects.iter().any(|blueprint| matches!(blueprint.contents, Contents::Script { .. })) {
            return Vec::new();
        }
        let on_argument = |name: &str| CallbackAction { target: Target::Argument { position: 0 }, name: name.into() };
        let mut actions = vec![
            vec![on_argument("clear")],
            vec![on_argument("call")],
            vec![on_argument("call"); 2],
            vec![on_argument("call"); 3],
        ];
        let on = |datum: &Datum, name: &str| {
            vec![CallbackAction { target: Target::Object { datum: datum.clone() }, name: name.into() }]
        };
        let is_collection = |datum: &&Datum| matches!(datum, Datum::Built { index } if matches!(example.objects[*index].contents, Contents::Array { .. } | Contents::Hash { .. }));
        actions.extend(example.positional.iter().filter(is_collection).map(|datum| on(datum, "clear")));
        for (field, _) in self.program.class(task.subject.class).var_types.clone() {
            let writers = answered(self.program.world.writers(task.subject.class, &field)).unwrap_or_default();
            let usable = writers
                .iter()
                .filter(|method| method.visibility == Visibility::Public && method.name != task.subject.name);
            actions.extend(usable.map(|method| on(&example.receiver, &method.name)));
        }
        actions
    }

    fn suspect(&mut self, task: Task, example: &Replay) -> Option<Suspicion> {
        self.with_machine(Task { mode: Mode::Concrete, ..task }, |machine| {
            let run = run::concretely(machine, |machine| build::inputs(machine, example));
            let (violations, obstacles): (Vec<_>, Vec<_>) =
                run.obligations.all().iter().partition(|obligation| obligation.fault.kind == FailureKind::Violation);
            let violation = violations.iter().find(|violation| machine.solver.may_hold(violation.path))?;
            let may_stray =
                task.contract.real_floats || machine.findings.has_foreign_text || machine.findings.may_stray;
            let certain = violation.path == Term::TRUE && !may_stray;
            let stuck = machine.solver.may_hold(Term::any(obstacles.iter().map(|obligation| obligation.path)));
            let certainty = match (certain, stuck) {
                (true, _) => Certainty::Exact,
                (false, false) => Certainty::Qualifiers,
                (false, true) => Certainty::Faint,
            };
            let written = machine.written_objects();
            // A real run would go on with nil for the field, or with a stand-in for the result.
            let is_artificial = machine.findings.reads_unset || machine.findings.skips_result && !certain;
            (run.inputs.is_some() && !is_artificial).then(|| Suspicion {
                fault: violation.fault.clone(),
                certainty,
                written,
            })
        })?
        .filter(|_| self.is_fair(task, example))
    }

    fn replay(&mut self, example: Replay, suspicion: &Suspicion) -> Option<Report> {
        if self.has_endless_replay && matches!(suspicion.certainty, Certainty::Faint | Certainty::Qualifiers) {
            return None;
        }
        let replayed = answered(self.program.world.replay(&Replay { written: suspicion.written.clone(), ..example }));
        self.has_endless_replay |= replayed.exhausted;
        let stands = match suspicion.certainty {
            Certainty::Faint | Certainty::Qualifiers => false,
            Certainty::Exact => !replayed.finished,
            Certainty::Permitted => true,
        };
        let rests_on_trial = stands && replayed.as_planned;
        let report = match replayed.violation {
            Some(Violation { code, reason, exception }) => {
                Report { code: Some(code), reason: Some(reason), exception, ..Report::new(Verdict::Refuted, None) }
            }
            None => rests_on_trial.then(|| Report::new(Verdict::Refuted, Some(&suspicion.fault.reason)))?,
        };
        Some(Report {
            marks: explain::marks(&suspicion.fault),
            counterexample: Some(replayed.counterexample),
            ..report
        })
    }
}
