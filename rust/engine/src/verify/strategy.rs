//! The order in which things are tried on one overload. Whatever is cheap and often decides comes first.

use rtr_ir::reason::Reason;
use rtr_ir::report::{Report, Verdict};
use rtr_kernel::TextPrecision;

use super::attempt::{Attempt, Wanted};
use super::{Session, explain, run};
use crate::machine::{Findings, Inference, Learned, Mode, Task};

const SHALLOW_BOUND: u32 = 2;
const DEFAULT_BOUND: u32 = 5;
/// The share of a method's time that the costlier guesses may take.
const SHARE_OF_GUESSING: f64 = 0.4;
/// And the share that a search for bugs may take before a slow proof.
const SHARE_OF_SEARCHING: f64 = 0.06;

/// Breaks with the verdict, once there is one.
type Step = Result<(), Box<Report>>;

struct Strategy<'s, 'p, 't> {
    session: &'s mut Session<'p>,
    task: Task<'t>,
    /// What to say if nothing decides it.
    verdict: Report,
    /// The attempts whose examples did not fail for real, but may be near one that does.
    near_misses: Vec<Attempt>,
}

/// What the first attempt at a proof went through.
#[derive(Clone, Copy)]
struct RunFeatures {
    repeats: bool,
    has_loops: bool,
    has_callees: bool,
}

impl Session<'_> {
    pub(super) fn decide_overload(&mut self, task: Task) -> Report {
        if self.learned.inference == Inference::Never {
            self.learned.inference = Inference::WhenNeeded;
        }
        let verdict = Report::unknown(Reason::TooManyPaths);
        let mut strategy = Strategy { session: self, task, verdict, near_misses: Vec::new() };
        strategy.run().err().map_or(strategy.verdict, |report| *report)
    }
}

impl RunFeatures {
    /// With no findings the run was too large, and anything may help.
    fn of(findings: Option<&Findings>) -> RunFeatures {
        RunFeatures {
            repeats: findings.is_none_or(|findings| findings.summarised || !findings.dependencies.is_empty()),
            has_loops: findings.is_some_and(|findings| findings.summarised),

            has_callees: findings.is_none_or(|findings| findings.inlined),
        }
    }
}

impl Strategy<'_, '_, '_> {
    fn run(&mut self) -> Step {
        run::weigh_claim(&mut self.session.program, &mut self.session.solver, self.task);
        decided(self.session.decide_by_cases(self.task))?;
        let features = match self.prove_coarsely()? {
            Some(features) => features,
            None => self.prove_plainly()?,
        };
        let bound = self.task.contract.bound.unwrap_or(DEFAULT_BOUND);

        let unrolls = features.repeats || self.task.contract.int_bits.is_some();
        // Of a method that another relies on, only a proof is of use.
        let searches = self.session.under_way.len() == 1;
        let is_clean = unrolls && self.unroll(SHALLOW_BOUND.min(bound), features)?;

        if features.has_loops {
            self.guess_thoroughly()?;
        }
        if searches && is_clean && features.repeats && bound > SHALLOW_BOUND {
            self.unroll(bound, features)?;
        }

        if features.has_callees {
            decided(self.session.proof(Task { mode: Mode::Prove { by_signature: true }, ..self.task }))?;
        }
        if !searches {
            return Ok(());
        }
        if features.has_loops {
            self.refute_by_summaries()?;
        }
        decided(self.near_misses.iter().find_map(|attempt| self.session.refute_nearby(self.task, attempt)))?;
        if self.session.learned.subclasses.exclude() {
            self.prove_plainly()?;
        }
        self.trust_libraries()
    }

    /// A claim about classes seldom turns on what is in a String, and that is what the solver is slowest at.
    /// `None` if a proof that looks inside them is still worth trying.
    fn prove_coarsely(&mut self) -> Result<Option<RunFeatures>, Box<Report>> {
        if !self.session.solver.is_plain() {
            return Ok(None);
        }
        let outer = std::mem::replace(&mut self.session.solver.text, TextPrecision::Lengths { has_lost: false });
        let features = self.prove_plainly().and_then(|features| {
            self.session.program.search_briefly();
            self.trust_libraries().map(|()| features)
        });
        let was_exact =
            std::mem::replace(&mut self.session.solver.text, outer) == TextPrecision::Lengths { has_lost: false };
        features.map(|features| was_exact.then_some(features))
    }

    /// A method of another gem that could not be followed is taken to be harmless, and the verdict says so.
    fn trust_libraries(&mut self) -> Step {
        let Learned { libraries, subclasses, .. } = &mut self.session.learned;
        if libraries.has_obstacles() && subclasses.exclude() {
            libraries.forget_obstacles();
        } else if !libraries.close_obstacles() {
            return Ok(());
        }
        self.prove_plainly().and_then(|_| self.trust_libraries())
    }

    fn prove_plainly(&mut self) -> Result<RunFeatures, Box<Report>> {
        let Some(attempt) = self.first_attempt()? else {
            return Ok(RunFeatures::of(None));
        };
        let (findings, Task { subject, contract, .. }) = (&attempt.findings, self.task);
        let verdict = match &attempt.failure {
            None => self.session.discharge(self.task, &attempt),
            Some(failure) => explain::unknown(&mut self.session.adviser(subject, contract), failure, findings),
        };
        if verdict.verdict == Verdict::Proved || self.session.is_vacuous(self.task) {
            return Err(Box::new(verdict));
        }
        self.settle_for(verdict);
        decided(self.session.refute(self.task, &attempt))?;
        // A solver that gave up once is likely to again, and running variations costs less than that.
        if attempt.is_undecided() && !self.session.solver.is_plain() {
            decided(self.session.refute_nearby(self.task, &attempt))?;
        }
        if !findings.yields.is_empty() {
            decided(self.session.refute_with_idle_blocks(self.task))?;
        }
        if self.session.learned.inference != Inference::Always && (findings.open || !findings.undeclared.is_empty()) {
            self.session.learned.inference = Inference::Always;
            return self.prove_plainly();
        }
        if findings.folded {
            return Err(Box::new(self.session.decide_with_predicates(self.task, &attempt, self.verdict.clone())));
        }
        let features = RunFeatures::of(Some(findings));
        self.near_misses.extend((!attempt.is_undecided()).then_some(attempt));
        Ok(features)
    }

    /// A proof can be slow to fail, so a slow one waits until no shallow bug has been found.
    fn first_attempt(&mut self) -> Result<Option<Attempt>, Box<Report>> {
        let attempt = self.session.attempt(self.task, Wanted::Haste);
        if !attempt.as_ref().is_some_and(|attempt| attempt.is_unfinished) {
            return Ok(attempt);
        }
        let most = self.task.contract.bound.unwrap_or(DEFAULT_BOUND).min(SHALLOW_BOUND + 1);
        let searches = (SHALLOW_BOUND.min(most)..=most).map(|bound| self.bounded(bound)).collect::<Vec<Task>>();
        let task = self.task;
        decided(self.session.within_share(SHARE_OF_SEARCHING, |session| {
            searches.into_iter().find_map(|search| {
                let attempt = session.attempt(search, Wanted::Example)?;
                session.refute(task, &attempt).or_else(|| session.refute_nearby(task, &attempt))
            })
        }))?;
        Ok(self.session.attempt(self.task, Wanted::ExampleIfExact))
    }

    /// Whether nothing can go wrong within the bound.
    fn unroll(&mut self, bound: u32, features: RunFeatures) -> Result<bool, Box<Report>> {
        let Some(attempt) = self.session.attempt(self.bounded(bound), Wanted::Example) else { return Ok(false) };
        decided(self.session.refute(self.task, &attempt))?;
        if attempt.failure.is_some() {
            self.near_misses.push(attempt);
            return Ok(false);
        }
        let bits = self.task.contract.int_bits;
        if !attempt.cut && bits.is_none() || attempt.findings.has_foreign_text || self.session.is_vacuous(self.task) {
            return Err(Box::new(self.session.discharge(self.task, &attempt)));
        }
        self.settle_for(explain::bounded(
            self.verdict.clone(),
            attempt.assumptions,
            features.repeats.then_some(bound),
            bits,
        ));
        Ok(true)
    }

    fn guess_thoroughly(&mut self) -> Step {
        let (task, was) = (self.task, std::mem::replace(&mut self.session.learned.thorough, true));
        let attempt = self.session.within_share(SHARE_OF_GUESSING, |session| session.attempt(task, Wanted::Verdict));
        self.session.learned.thorough = was;
        decided(self.session.proof_from(task, attempt))
    }

    /// A summary's example is slow to get and seldom real, but only it can be of any size.
    fn refute_by_summaries(&mut self) -> Step {
        let Some(attempt) = self.session.attempt(self.task, Wanted::Example) else { return Ok(()) };
        decided(self.session.refute(self.task, &attempt))?;
        self.near_misses.insert(0, attempt);
        Ok(())
    }

    fn settle_for(&mut self, verdict: Report) {
        self.session.fallback = Some(verdict.clone());
        self.verdict = verdict;
    }
}

impl<'t> Strategy<'_, '_, 't> {
    fn bounded(&self, bound: u32) -> Task<'t> {
        Task { mode: Mode::Bounded(bound), ..self.task }
    }
}

fn decided(report: Option<Report>) -> Step {
    report.map_or(Ok(()), |report| Err(Box::new(report)))
}
