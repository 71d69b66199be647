//! From runs to a verdict: try to prove; else look for an input that really fails; else say how far it got.

mod cases;
pub mod explain;
pub mod inputs;
pub mod landmarks;
mod likely;
pub mod prove;
pub mod refute;
pub mod run;
mod shapes;

use std::time::Duration;

use rtr_ir::Name;
use rtr_ir::replay::Replay;
use rtr_ir::report::{Claim, Report, Verdict};
use rtr_ir::subject::{Dump, Subject};
use rtr_ir::world::{Asked, Cancelled, ClassId, Definition};
use rtr_smt::{Cancel, Solver};

use self::prove::{Failure, Prover};
use self::shapes::FIRST_UNFOLDING;
use crate::interrupt::Interrupt;
use crate::machine::{Dependency, Findings, Learned, Machine, Mode, Task};
use crate::oracle::Oracle;
use crate::program::Program;

const DEFAULT_SECONDS: f64 = 5.0;
const DEFAULT_BOUND: u32 = 5;
const MOST_RESTARTS: u32 = 12;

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
    let mut oracle = Oracle::new(
        solver,
        cancel,
        Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX).min(Duration::from_secs(86_400)),
    );
    oracle.transcript = (subject.dump == Some(Dump::Smt)).then(String::new);
    let mut session = Session::new(program, oracle);
    let mut report = match Interrupt::catch(|| session.decide(subject)) {
        Ok(report) => report,
        Err(Interrupt::Cancelled) => return Err(Cancelled),
        // What a failed solver left unfinished must not pass for a verdict, which could be cached.
        Err(Interrupt::GiveUp(reason)) if session.oracle.has_failed => Report::unknown(reason),
        Err(Interrupt::GiveUp(reason)) => session.fallback.take().unwrap_or_else(|| Report::unknown(reason)),
        Err(Interrupt::Exhausted) => Report::unknown(explain::TOO_LARGE),
    };
    report.dump = match (subject.dump, &subject.method.definition) {
        (Some(Dump::Ir), Definition::Source { code }) => {
            Interrupt::catch(|| session.program.body(code)).map_err(|_| Cancelled)?.map(|body| rtr_syntax::print(&body))
        }
        _ => session.oracle.transcript.take(),
    };
    Ok(report)
}

/// The class of the receiver, the owner and the name.
type MethodKey = (ClassId, ClassId, Name);

pub struct Session<'p> {
    pub program: Program<'p>,
    pub oracle: Oracle<'p>,
    pub learned: Learned,
    /// The methods whose proofs are done or under way, which those that they depend on may rely on in turn.
    assumed: Vec<MethodKey>,
    under_way: Vec<MethodKey>,
    /// Those that have also been shown to return.
    lemmas: Vec<MethodKey>,
    /// What to say if time runs out.
    fallback: Option<Report>,
}

/// One symbolic run, and what the solver made of it.
pub struct Attempt {
    pub findings: Findings,
    pub failure: Option<Failure>,
    /// An input for the failure, or else any that fits the contract.
    pub example: Option<Replay>,
    /// Some path went past the bound.
    pub cut: bool,
}

impl Attempt {
    fn is_undecided(&self) -> bool {
        self.failure.as_ref().is_some_and(|failure| failure.undecided)
    }
}

impl<'p> Session<'p> {
    pub fn new(program: Program<'p>, oracle: Oracle<'p>) -> Session<'p> {
        let learned = Learned { unfolding: FIRST_UNFOLDING, ..Learned::default() };
        Session {
            program,
            oracle,
            learned,
            assumed: Vec::new(),
            under_way: Vec::new(),
            lemmas: Vec::new(),
            fallback: None,
        }
    }

    fn decide(&mut self, subject: &Subject) -> Report {
        let key = (subject.class, subject.method.owner, subject.method.name.clone());
        self.assumed.push(key.clone());
        self.under_way.push(key);
        let report = self.decide_overloads(subject);
        self.under_way.pop();
        report
    }

    fn decide_overloads(&mut self, subject: &Subject) -> Report {
        let mut worst = Report { shown: Claim::ALL.to_vec(), closed: true, ..Report::new(Verdict::Proved, None) };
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

    fn decide_overload(&mut self, task: Task) -> Report {
        if let Some(report) = self.decide_by_cases(task) {
            return report;
        }
        if self.states_invariants(task)
            && let Some(refutation) =
                self.attempt(Task { mode: Mode::Bounded(2), ..task }).and_then(|attempt| self.refute(task, &attempt))
        {
            return refutation;
        }
        let first = self.attempt(task);
        let (mut verdict, mut examples) = (Report::unknown(explain::TOO_LARGE), Vec::new());
        if let Some(attempt) = &first {
            verdict = match &attempt.failure {
                None => self.discharge(task, &attempt.findings),
                Some(failure) => {
                    explain::unknown(&mut self.program, failure, &attempt.findings, &task.contract.signature.file)
                }
            };
            if verdict.verdict == Verdict::Proved {
                return verdict;
            }
            self.fallback = Some(verdict.clone());
            if !attempt.findings.folded
                && let Some(refutation) = self.refute(task, attempt)
            {
                return refutation;
            }
            // A solver that gave up once is likely to again, and running variations costs less than that.
            if attempt.is_undecided()
                && !attempt.findings.folded
                && let Some(refutation) = self.refute_nearby(task, attempt)
            {
                return refutation;
            }
            if !attempt.findings.yields.is_empty()
                && let Some(refutation) = self.refute_with_idle_blocks(task)
            {
                return refutation;
            }
            if !self.learned.infers && (attempt.findings.open || !attempt.findings.undeclared.is_empty()) {
                self.learned.infers = true;
                return self.decide_overload(task);
            }
            if attempt.findings.folded {
                return self.decide_by_shapes(task, attempt, verdict);
            }
        }
        let unrolls = first
            .as_ref()
            .is_none_or(|attempt| attempt.findings.summarised || !attempt.findings.dependencies.is_empty());
        let mut is_plain = first.as_ref().is_some_and(|attempt| attempt.findings.summarised);
        let bound = task.contract.bound.unwrap_or(DEFAULT_BOUND);
        for bound in [2, bound].into_iter().filter(|step| *step <= bound).take(if unrolls {
            2
        } else {
            usize::from(task.contract.int_bits.is_some())
        }) {
            let Some(attempt) = self.attempt(Task { mode: Mode::Bounded(bound), ..task }) else { break };
            if let Some(refutation) = self.refute(task, &attempt) {
                return refutation;
            }
            if let Some(proof) = is_plain.then(|| self.prove_thoroughly(task)).flatten() {
                return proof;
            }
            is_plain = false;
            if attempt.failure.is_some() {
                examples.push(attempt);
                break;
            }
            if !attempt.cut && task.contract.int_bits.is_none() {
                return self.discharge(task, &attempt.findings);
            }
            verdict = explain::bounded(verdict, &attempt.findings, unrolls.then_some(bound), task.contract.int_bits);
            self.fallback = Some(verdict.clone());
        }
        let by_signatures = Task { mode: Mode::Prove { by_signature: true }, ..task };
        if first.as_ref().is_none_or(|attempt| attempt.findings.inlined)
            && let Some(Attempt { failure: None, findings, .. }) = self.attempt(by_signatures)
            && let proof @ Report { verdict: Verdict::Proved, .. } = self.discharge(task, &findings)
        {
            return proof;
        }
        let mut untried = first.iter().filter(|attempt| !attempt.is_undecided()).chain(&examples);
        untried.find_map(|attempt| self.refute_nearby(task, attempt)).unwrap_or(verdict)
    }

    /// The costlier guesses wait until no shallow bug has been found.
    fn prove_thoroughly(&mut self, task: Task) -> Option<Report> {
        let was = std::mem::replace(&mut self.learned.thorough, true);
        let proof = self.attempt(task).filter(|attempt| attempt.failure.is_none());
        self.learned.thorough = was;
        Some(self.discharge(task, &proof?.findings)).filter(|report| report.verdict == Verdict::Proved)
    }

    /// A proof from stated invariants is slow to fail, so a shallow bug is looked for first.
    fn states_invariants(&mut self, task: Task) -> bool {
        let Definition::Source { code } = &task.subject.method.definition else { return false };
        if !self.program.body(code).is_some_and(|body| body.span.text().contains("RTR.invariant")) {
            return false;
        }
        // Unrolling predicates is slower still.
        let signature = self.program.library.signature(&task.contract.signature);
        self.with_machine(task, |machine| inputs::symbolic(machine, &signature).is_ok());
        !self.learned.predicates
    }

    /// The parts of the contract that hold, when not all of it was shown to.
    fn claims_shown(&mut self, task: Task) -> Vec<Claim> {
        if self.oracle.spent() > 0.3 {
            return Vec::new();
        }
        let known = self.learned.size();
        let shown = Interrupt::catch(|| {
            self.with_machine(task, |machine| {
                let run = run::symbolically(machine);
                let usable = machine.learned.size() == known
                    && machine.findings.dependencies.is_empty()
                    && !machine.findings.unenforced;
                if usable { Prover::new(machine, &run).claims_shown() } else { Vec::new() }
            })
        });
        match shown {
            Err(Interrupt::Cancelled) => Interrupt::Cancelled.raise(),
            shown => shown.ok().flatten().unwrap_or_default(),
        }
    }

    /// `None` if the run is too large.
    fn attempt(&mut self, task: Task) -> Option<Attempt> {
        for _ in 0..MOST_RESTARTS {
            let (known, volatile) = (self.learned.size(), self.learned.volatile.len());
            let attempt = self.with_machine(task, |machine| {
                let run = run::symbolically(machine);
                (machine.learned.size() == known).then(|| {
                    let mut prover = Prover::new(machine, &run);
                    let (failure, cut) = (prover.find_failure(), prover.may_be_cut());
                    // What a folded call stands for is not in the solver's example.
                    let shown = failure.as_ref().filter(|_| !machine.findings.folded);
                    let example = shown.and_then(|failure| refute::extract(machine, &run, failure));
                    Attempt { findings: std::mem::take(&mut machine.findings), failure, example, cut }
                })
            })?;
            if self.learned.volatile.len() != volatile {
                self.assumed.retain(|key| self.under_way.contains(key));
            }
            if attempt.is_some() {
                return attempt;
            }
        }
        None
    }

    /// `None` if the work is too large.
    pub fn with_machine<T>(&mut self, task: Task, work: impl FnOnce(&mut Machine) -> T) -> Option<T> {
        // Each run names its inputs and its heaps as the last did.
        rtr_smt::forget_facts();
        match Interrupt::catch(|| work(&mut Machine::new(&mut self.program, &mut self.oracle, &mut self.learned, task)))
        {
            Ok(result) => Some(result),
            Err(Interrupt::Exhausted) => None,
            Err(interrupt) => interrupt.raise(),
        }
    }

    /// A proof stands once the signatures that it used are proved too.
    fn discharge(&mut self, task: Task, findings: &Findings) -> Report {
        let mut proof = Report {
            assumptions: findings.assumptions.clone(),
            keep_checks: findings.unenforced,
            shown: Claim::ALL.to_vec(),
            closed: !findings.open,
            ..Report::new(Verdict::Proved, None)
        };
        let (mark, lemmas) = (self.assumed.len(), self.lemmas.len());
        for Dependency { class, method, is_lemma } in &findings.dependencies {
            let key = (*class, method.owner, method.name.clone());
            if if *is_lemma { self.lemmas.contains(&key) } else { self.assumed.contains(&key) } {
                continue;
            }
            if self.under_way.contains(&key) {
                return Report::unknown(format!("it uses `{}` as a lemma in the proof of that lemma", method.name));
            }
            let callee = Subject {
                class: *class,
                name: method.name.clone(),
                method: (**method).clone(),
                dump: None,
                ..task.subject.clone()
            };
            let (fallback, report) = (self.fallback.take(), self.decide(&callee));
            self.fallback = fallback;
            if report.verdict != Verdict::Proved {
                self.assumed.truncate(mark);
                self.lemmas.truncate(lemmas);
                let wanted = if *is_lemma { "proved, and shown to end" } else { "proved" };
                return Report::unknown(format!(
                    "it relies on the signature of `{}`, which is not {wanted}",
                    method.name
                ));
            }
            self.lemmas.extend(is_lemma.then_some(key));
            absorb(&mut proof, report);
        }
        if findings.passes_frozen && self.learned.minds_frozen {
            return Report::unknown("it may pass something frozen to a method that was proved for unfrozen inputs");
        }
        if !findings.framed && self.learned.framed.contains(&task.contract.signature) {
            return Report::unknown("a method that it relies on needs a footprint that it was not proved with");
        }
        proof
    }
}

fn absorb(report: &mut Report, other: Report) {
    report.keep_checks |= other.keep_checks;
    let new: Vec<String> =
        other.assumptions.into_iter().filter(|assumption| !report.assumptions.contains(assumption)).collect();
    report.assumptions.extend(new);
}
