//! The solver, with one subject's budget.

use std::fmt::Write;
use std::time::{Duration, Instant};

use rtr_ir::reason::Reason;
use rtr_smt::{
    Answer, Backstop, COST_OF_A_STEP, Cancel, Effort, Failure, Model, Query, Solver, Space, Term, work_done,
};

use crate::{Interrupt, justification};

/// The meter's units in a second, on a machine that is neither fast nor busy.
pub const WORK_OF_A_SECOND: f64 = 1e8;
/// The shares of its time limit that a subject's work should take, so that the clock seldom decides.
const SHARE_OF_PLAIN_CLAIMS: f64 = 0.08;
const SHARE_OF_FRAMEWORK_CLAIMS: f64 = 0.25;
const SHARE_OF_REFINED_CLAIMS: f64 = 0.7;
/// A query is given this many times as long as its steps should take, and some more. Z3 does not count all its work.
const SLACK: f64 = 2.0;
const LEAST_TIME: Duration = Duration::from_millis(40);
const MOST_FAILED_GLANCES: u32 = 2;
/// The share of a plain claim's allowance that one run may spend on glances which rule nothing out.
const SHARE_OF_IDLE_GLANCES: f64 = 0.2;

/// How hard to try, in Z3's resource units. They are the same on any machine; the clock is only a backstop.
#[derive(Clone, Copy)]
pub enum ResourceLimit {
    Glance = 60_000,
    Brief = 600_000,
    Full = 6_000_000,
}

/// How much the solver is told about strings. Less is quicker, and can only lose proofs.
#[derive(Clone, Copy, PartialEq)]
pub enum TextPrecision {
    Exact,
    Lengths {
        /// Some query has had more to say.
        has_lost: bool,
    },
}

pub enum Outcome {
    Impossible,
    Possible(Model),
    Undecided,
}

pub struct SolverSession<'a> {
    solver: &'a mut Solver,
    cancel: &'a Cancel,
    started: Instant,
    time_limit: Duration,
    work_before: u64,
    /// The work that it may do.
    allowance: f64,
    /// Some run or query was cut short, and more time would let it go further.
    pub was_cut: bool,
    pub text: TextPrecision,
    is_plain: bool,
    /// In the run at hand.
    failed_glances: u32,
    idle_glancing: f64,
    /// When the clock ends it, which may be before its time limit.
    deadline: Duration,
    /// Every query, if the user asked to see them.
    transcript: Option<String>,
    pub has_failed: bool,
    /// The share of the allowance past which the run at hand counts as too large.
    pub limit: f64,
}

impl<'a> SolverSession<'a> {
    pub fn new(solver: &'a mut Solver, cancel: &'a Cancel, time_limit: Duration) -> SolverSession<'a> {
        SolverSession {
            solver,
            cancel,
            started: Instant::now(),
            time_limit,
            work_before: work_done(),
            allowance: time_limit.as_secs_f64() * SHARE_OF_REFINED_CLAIMS * WORK_OF_A_SECOND,
            was_cut: false,
            text: TextPrecision::Exact,
            is_plain: false,
            failed_glances: 0,
            idle_glancing: 0.0,
            deadline: time_limit,
            transcript: None,
            has_failed: false,
            limit: 1.0,
        }
    }

    /// A claim about classes alone is seldom decided by more work, if a little has not done it.
    pub fn expect_plain_claim(&mut self) {
        self.is_plain = true;
        self.allow(SHARE_OF_PLAIN_CLAIMS);
    }

    pub fn expect_refined_claim(&mut self) {
        self.is_plain = false;
        self.allow(SHARE_OF_REFINED_CLAIMS);
    }

    /// A framework does much for one line of the program's, even where the claim is plain.
    pub fn expect_framework(&mut self) {
        if self.is_plain {
            self.allow(SHARE_OF_FRAMEWORK_CLAIMS);
        }
    }

    pub fn is_plain(&self) -> bool {
        self.is_plain
    }

    /// For a caller that cannot wait as long as the time limit allows.
    pub fn hurry(&mut self, patience: Duration) {
        self.deadline = self.deadline.min(patience);
    }

    fn allow(&mut self, share: f64) {
        self.allowance = self.time_limit.as_secs_f64() * share * WORK_OF_A_SECOND;
        if rtr_smt::set_backstop(None).is_some() {
            rtr_smt::set_backstop(Some(self.backstop()));
        }
    }

    /// It lies a little past the allowance, so that `check_limits` usually comes first.
    pub fn backstop(&self) -> Backstop {
        let work = self.work_before.saturating_add((self.allowance * 1.25) as u64);
        Backstop { work, deadline: self.started + self.deadline, cancel: self.cancel.clone() }
    }

    /// From now on each query is written down, after what was assumed since the one before, and why.
    pub fn keep_transcript(&mut self) {
        self.transcript = Some(String::new());
        justification::keep_trail(true);
    }

    pub fn take_transcript(&mut self) -> Option<String> {
        justification::keep_trail(false);
        self.transcript.take()
    }

    pub fn check_limits(&mut self) {
        self.check_end();
        if self.spent() >= self.limit {
            self.was_cut = true;
            Interrupt::Exhausted.raise();
        }
    }

    /// Leaves the subject, if it has been cancelled or has used all its time or its work.
    pub fn check_end(&mut self) {
        if self.cancel.is_cancelled() {
            Interrupt::Cancelled.raise();
        }
        let seconds = self.time_limit.as_secs_f64();
        if self.started.elapsed() >= self.deadline {
            Interrupt::GiveUp(if self.deadline < self.time_limit {
                Reason::NoTimeAtCall
            } else {
                Reason::TimeLimit(seconds)
            })
            .raise();
        }
        if self.spent() >= 1.0 {
            self.was_cut = true;
            Interrupt::GiveUp(Reason::WorkLimit(seconds)).raise();
        }
    }

    /// Marks the start of a run among the queries.
    pub fn announce(&mut self, what: impl std::fmt::Debug) {
        (self.failed_glances, self.idle_glancing) = (0, 0.0);
        if let Some(transcript) = &mut self.transcript {
            writeln!(
                transcript,
                "; run {what:?} at {:.1?}, {:.0} ms of work\n",
                self.started.elapsed(),
                (work_done() - self.work_before) as f64 * 1e3 / WORK_OF_A_SECOND
            )
            .ok();
        }
    }

    /// The share of the allowance that is gone.
    pub fn spent(&self) -> f64 {
        (work_done() - self.work_before) as f64 / self.allowance
    }

    /// False only if the condition is certainly false.
    pub fn may_hold(&mut self, condition: Term) -> bool {
        self.glance(condition, |_| {})
    }

    /// The same, without looking inside strings, for a question that only steers the proof.
    pub fn may_hold_roughly(&mut self, condition: Term) -> bool {
        self.glance(condition, |query| {
            query.abstract_strings();
        })
    }

    fn glance(&mut self, condition: Term, adjust: impl FnOnce(&mut Query)) -> bool {
        if let Some(known) = condition.as_bool() {
            return known;
        }
        if self.is_plain && self.idle_glancing > SHARE_OF_IDLE_GLANCES {
            return true;
        }
        let (before, mut query) = (self.spent(), Query::new([]));
        query.assert(condition);
        query.instantiate();
        adjust(&mut query);
        let may_hold = !matches!(self.ask(&mut query, &[], &[], ResourceLimit::Glance), Outcome::Impossible);
        self.idle_glancing += if may_hold { self.spent() - before } else { 0.0 };
        may_hold
    }

    /// As `may_hold`, by the quantifiers of one space alone.
    pub fn may_hold_within(&mut self, space: Space, condition: Term) -> bool {
        condition.as_bool().unwrap_or_else(|| {
            let mut query = Query::new([]);
            query.confine_to(space);
            query.assert(condition);
            !matches!(self.ask(&mut query, &[], &[], ResourceLimit::Brief), Outcome::Impossible)
        })
    }

    pub fn ask(&mut self, query: &mut Query, more: &[Term], wanted: &[Term], limit: ResourceLimit) -> Outcome {
        self.check_limits();
        // Paths only grow, so once a glance is not enough for some, it will not be for the rest.
        let is_glance = matches!(limit, ResourceLimit::Glance) && self.is_plain;
        if is_glance && self.failed_glances >= MOST_FAILED_GLANCES {
            return Outcome::Undecided;
        }
        let share = match limit {
            ResourceLimit::Glance => 40,
            ResourceLimit::Brief => 12,
            ResourceLimit::Full => 3,
        };
        // A plain claim's allowance is small, and most of its proofs are one query.
        let share = if self.is_plain && !is_glance { 2.0 } else { 1.0 } / f64::from(share);
        let work = self.allowance * share.min(self.limit - self.spent());
        let steps = (limit as u32).min((work / COST_OF_A_STEP as f64) as u32);
        let expected = f64::from(steps) * COST_OF_A_STEP as f64 / WORK_OF_A_SECOND;
        let time = (Duration::from_secs_f64(expected * SLACK) + LEAST_TIME)
            .min(self.deadline.saturating_sub(self.started.elapsed()));
        let effort = Effort { steps, time, deadline: self.started + self.deadline };
        if let TextPrecision::Lengths { has_lost } = &mut self.text {
            for term in more {
                query.mention(*term);
            }
            *has_lost |= query.coarsen();
        }
        let asked = Instant::now();
        let (outcome, word) = match self.solver.check(query, more, wanted, effort, self.cancel) {
            Answer::Unsatisfiable => (Outcome::Impossible, "unsat"),
            Answer::Satisfiable(model) => (Outcome::Possible(model), "sat"),
            Answer::Unknown => {
                self.was_cut |= steps < limit as u32;
                self.failed_glances += u32::from(is_glance);
                // What the clock has cut short must not pass for the solver's answer.
                self.check_limits();
                (Outcome::Undecided, "unknown")
            }
            Answer::Failed(why) => {
                self.has_failed = true;
                Interrupt::GiveUp(match why {
                    Failure::CannotStart(complaint) => Reason::NoSolver(complaint),
                    Failure::Died => Reason::SolverDied,
                })
                .raise()
            }
        };
        if let Some(transcript) = &mut self.transcript {
            for (justification, fact) in justification::take_trail() {
                writeln!(transcript, "; {justification:?}: {}", fact.brief()).ok();
            }
            writeln!(transcript, "{}; {word} in {:.1?}\n", query.display(more), asked.elapsed()).ok();
        }
        outcome
    }
}
