//! From runs to a verdict: try to prove; else look for an input that really fails; else say how far it got.

mod advice;
mod attempt;
mod cases;
mod construction;
mod effects;
pub mod explain;

pub mod inputs;
mod predicates;
mod probe;
pub mod prove;
mod qualifiers;
pub mod refute;
pub mod run;
mod strategy;
pub mod thresholds;
mod vacuity;

use std::time::Duration;

use rtr_ir::assumption::Assumption;
use rtr_ir::premise::Premise;
use rtr_ir::reason::Reason;
use rtr_ir::replay::Replay;
use rtr_ir::report::{Claim, Report, Verdict};
use rtr_ir::subject::{Contract, Dump, Subject};
use rtr_ir::world::{Asked, Cancelled, Definition};
use rtr_kernel::{Interrupt, Proof, SolverSession};
use rtr_smt::{Cancel, Solver};
use rustc_hash::FxHashMap;

use self::advice::Adviser;
use self::attempt::Attempt;
use self::predicates::FIRST_UNFOLDING;
use crate::machine::{Dependency, Findings, Learned, MethodKey, Mode, Summary, Task};
use crate::program::Program;

const DEFAULT_SECONDS: f64 = 5.0;

pub fn subject<'p>(
    program: Program<'p>,
    solver: &'p mut Solver,
    subject: &Subject,
    cancel: &'p Cancel,
) -> Asked<Report> {
    let seconds = subject
        .method
        .contracts
        .iter()
        .filter_map(|contract| contract.timeout)
        .reduce(f64::max)
        .unwrap_or(DEFAULT_SECONDS);
    let mut solver = SolverSession::new(
        solver,
        cancel,
        Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX).min(Duration::from_secs(86_400)),
    );
    if !subject.method.contracts.iter().any(|contract| contract.has_own_timeout) && subject.probe.is_none() {
        solver.expect_plain_claim();
    }
    subject.patience.inspect(|seconds| solver.hurry(Duration::from_secs_f64(*seconds)));
    if subject.dump == Some(Dump::Smt) {
        solver.keep_transcript();
    }
    let mut session = Session::new(program, solver);
    session.program.may_search = subject.probe.is_none();
    let mut report = match Interrupt::catch(|| session.decide(subject)) {
        Ok(report) => report,
        Err(Interrupt::Cancelled) => return Err(Cancelled),
        // What a failed solver left unfinished must not pass for a verdict, which could be cached.
        Err(Interrupt::GiveUp(reason)) if session.solver.has_failed => Report::unknown(reason),
        Err(Interrupt::GiveUp(reason @ (Reason::TimeLimit(_) | Reason::NoTimeAtCall))) => Report::unknown(reason),
        Err(Interrupt::GiveUp(reason)) => session.fallback.take().unwrap_or_else(|| Report::unknown(reason)),
        Err(Interrupt::Exhausted) => Report::unknown(Reason::TooManyPaths),
        Err(Interrupt::Superseded) => return Ok(Report::unknown(Reason::TooManyPaths)),
    };
    if let Some(contract) = subject.method.contracts.first()
        && let Err(Interrupt::Cancelled) =
            Interrupt::catch(|| explain::exhausted(&mut session.adviser(subject, contract), &mut report))
    {
        return Err(Cancelled);
    }
    explain::finish(&mut report, session.solver.was_cut);
    if matches!(report.verdict, Verdict::Bounded | Verdict::Unknown) {
        report.examples = std::mem::take(&mut session.examples);
    }
    report.dump = match (subject.dump, &subject.method.definition) {
        (Some(Dump::Ir), Definition::Source { code }) => {
            Interrupt::catch(|| session.program.body(code)).map_err(|_| Cancelled)?.map(|body| rtr_syntax::print(&body))
        }
        _ => session.solver.take_transcript(),
    };
    Ok(report)
}

pub struct Session<'p> {
    pub program: Program<'p>,
    pub solver: SolverSession<'p>,
    pub learned: Learned,
    /// The methods whose proofs are done or under way, which those that they depend on may rely on in turn.
    assumed: Vec<MethodKey>,
    under_way: Vec<MethodKey>,
    /// Those that have also been shown to return.
    lemmas: Vec<MethodKey>,
    /// The effects that their proofs found.
    summaries: FxHashMap<MethodKey, Summary>,
    /// What to say if time runs out.
    fallback: Option<Report>,
    /// A real run has run out of time, and so may the next.
    has_endless_replay: bool,
    /// The solver's examples for the subject itself.
    examples: Vec<Replay>,
}

impl<'p> Session<'p> {
    pub fn new(program: Program<'p>, solver: SolverSession<'p>) -> Session<'p> {
        let learned = Learned { unfolding: FIRST_UNFOLDING, ..Learned::default() };
        Session {
            program,
            solver,
            learned,
            assumed: Vec::new(),
            under_way: Vec::new(),
            lemmas: Vec::new(),
            summaries: FxHashMap::default(),
            fallback: None,
            has_endless_replay: false,
            examples: Vec::new(),
        }
    }

    fn adviser<'a>(&'a mut self, subject: &'a Subject, contract: &'a Contract) -> Adviser<'a, 'p> {
        Adviser { program: &mut self.program, attribution: &self.learned.attribution, subject, contract }
    }

    fn decide(&mut self, subject: &Subject) -> Report {
        let key = (subject.class, subject.method.owner, subject.method.name.clone());
        self.assumed.push(key.clone());
        self.under_way.push(key);
        let report = match subject.probe {
            Some(probe) => self.probe(subject, probe),
            None => self.decide_overloads(subject),
        };
        self.under_way.pop();
        report
    }

    fn decide_overloads(&mut self, subject: &Subject) -> Report {
        let mut worst = Report {
            shown: Claim::ALL.to_vec(),
            closed: true,
            self_contained: true,
            read_only: true,
            ..Report::new(Verdict::Proved, None)
        };
        for (overload, contract) in subject.method.contracts.iter().enumerate() {
            self.fallback = None;
            let mut report =
                self.decide_overload(Task { subject, contract, overload, mode: Mode::Prove { by_signature: false } });
            if report.verdict == Verdict::Refuted {
                return report;
            }
            if report.verdict != Verdict::Proved {
                report.shown =
                    self.claims_shown(Task { subject, contract, overload, mode: Mode::Prove { by_signature: false } });
            }
            if report.verdict > worst.verdict {
                std::mem::swap(&mut report, &mut worst);
            }
            worst.shown.retain(|claim| report.shown.contains(claim));
            worst.closed &= report.closed;
            absorb(&mut worst, report);
        }
        if worst.keep_checks {
            worst.shown.clear();
        }
        worst
    }

    /// The parts of the contract that hold, when not all of it was shown to.
    fn claims_shown(&mut self, task: Task) -> Vec<Claim> {
        if self.solver.spent() > 0.3 || self.is_vacuous(task) {
            return Vec::new();
        }
        let known = self.learned.size();
        let shown = Interrupt::catch(|| {
            self.with_machine(task, |machine| {
                let run = run::symbolically(machine);
                let usable = machine.learned.size() == known
                    && machine.findings.dependencies.is_empty()
                    && !machine.findings.summary.needs_comparing()
                    && machine.context.ledger().listed().iter().all(Assumption::is_enforced)
                    && !machine.findings.has_foreign_text;
                if usable { prove::claims_shown(machine, &run) } else { Vec::new() }
            })
        });
        match shown {
            Err(interrupt @ (Interrupt::Cancelled | Interrupt::Superseded)) => interrupt.raise(),
            shown => shown.ok().flatten().unwrap_or_default(),
        }
    }

    fn is_vacuous(&self, task: Task) -> bool {
        self.learned.inputs.get(&task.contract.signature).is_some_and(Option::is_none)
    }

    /// A proof stands once the signatures that it used are proved too.
    fn discharge(&mut self, task: Task, attempt: &Attempt) -> Report {
        let (assumed, lemmas) = (self.assumed.len(), self.lemmas.len());
        let report = match &attempt.proof {
            _ if attempt.findings.has_foreign_text => Report::unknown(Reason::ForeignText),
            Ok(proof) => self.prove_dependencies(task, proof, &attempt.findings),
            Err(_) if self.is_vacuous(task) => Report::unknown(Reason::VacuousContract),
            Err(_) => Report::unknown(Reason::LostPath),
        };
        let is_proved = report.verdict == Verdict::Proved;
        let culprit = is_proved.then(|| self.learn_from_callees(task, &attempt.findings)).flatten();
        // What those proofs assumed is lost with this one, so the next that needs them makes them again.
        if !is_proved || culprit.is_some() {
            self.assumed.truncate(assumed);
            self.lemmas.truncate(lemmas);
        }
        match culprit {
            Some(callee) => self.proof(task).unwrap_or_else(|| Report::unknown(Reason::LeavesFrozen(callee))),
            None => report,
        }
    }

    fn prove_dependencies(&mut self, task: Task, proof: &Proof, findings: &Findings) -> Report {
        let assumptions = proof.assumptions();
        let mut proof = Report {
            keep_checks: !assumptions.iter().all(Assumption::is_enforced),
            shown: Claim::ALL.to_vec(),
            closed: !findings.open,
            self_contained: assumptions.is_empty() && !findings.reach.goes_outside,
            dispatches_on_self: findings.reach.dispatches_on_self,
            read_only: findings.read_only,
            assumptions: assumptions.to_vec(),
            ..Report::new(Verdict::Proved, None)
        };
        self.record_effects(task, assumptions, findings);
        for Dependency { class, method, is_lemma } in &findings.dependencies {
            let key = (*class, method.owner, method.name.clone());
            let relocks = || Report::unknown(Reason::Relocks(method.name.clone()));
            if if *is_lemma { self.lemmas.contains(&key) } else { self.assumed.contains(&key) } {
                if findings.premises.calls_under_lock {
                    return relocks();
                }
                continue;
            }
            if self.under_way.contains(&key) {
                return Report::unknown(Reason::CircularLemma(method.name.clone()));
            }
            let callee = Subject {
                class: *class,
                name: method.name.clone(),
                method: (**method).clone(),
                dump: None,
                probe: None,
                ..task.subject.clone()
            };
            let (fallback, report) = (self.fallback.take(), self.decide(&callee));
            self.fallback = fallback;
            if report.verdict != Verdict::Proved {
                let unproved = if *is_lemma { Reason::LemmaUnproved } else { Reason::CalleeUnproved };
                return Report::unknown(unproved(method.name.clone()));
            }
            if findings.premises.calls_under_lock
                && report.assumptions.contains(&Assumption::Premise(Premise::LockIsFree))
            {
                return relocks();
            }
            self.lemmas.extend(is_lemma.then_some(key));
            absorb(&mut proof, report);
        }
        if let Some(reason) = self.unmet_assumption(task) {
            return Report::unknown(reason);
        }
        if !findings.framed && self.learned.framed.contains(&task.contract.signature) {
            return Report::unknown(Reason::CalleeNeedsFootprint);
        }
        proof
    }
}

fn absorb(report: &mut Report, other: Report) {
    report.keep_checks |= other.keep_checks;
    report.self_contained &= other.self_contained;
    report.read_only &= other.read_only;
    report.dispatches_on_self |= other.dispatches_on_self;
    for assumption in other.assumptions {
        if !report.assumptions.contains(&assumption) {
            report.assumptions.push(assumption);
        }
    }
}
