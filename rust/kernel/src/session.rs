//! The solver, with one subject's budget.

use std::fmt::Write;
use std::time::{Duration, Instant};

use rtr_ir::reason::Reason;
use rtr_smt::{Answer, Cancel, Effort, Failure, Model, Query, Solver, Space, Term};

use crate::{Interrupt, justification};

/// How hard to try, in Z3's resource units. They are the same on any machine; the clock is only a backstop.
#[derive(Clone, Copy)]
pub enum ResourceLimit {
    Glance = 60_000,
    Brief = 600_000,
    Full = 6_000_000,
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
    budget: Duration,
    /// Every query, if the user asked to see them.
    transcript: Option<String>,
    pub has_failed: bool,
    /// The share of the time past which the run at hand counts as too large.
    pub limit: f64,
}

impl<'a> SolverSession<'a> {
    pub fn new(solver: &'a mut Solver, cancel: &'a Cancel, budget: Duration) -> SolverSession<'a> {
        SolverSession {
            solver,
            cancel,
            started: Instant::now(),
            budget,
            transcript: None,
            has_failed: false,
            limit: 1.0,
        }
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

    pub fn check_time(&self) {
        if self.cancel.is_cancelled() {
            Interrupt::Cancelled.raise();
        }
        if self.started.elapsed() >= self.budget {
            Interrupt::GiveUp(Reason::TimeLimit(self.budget.as_secs_f64())).raise();
        }
        if self.spent() >= self.limit {
            Interrupt::Exhausted.raise();
        }
    }

    /// Marks the start of a run among the queries.
    pub fn announce(&mut self, what: impl std::fmt::Debug) {
        if let Some(transcript) = &mut self.transcript {
            writeln!(transcript, "; run {what:?} at {:.1?}\n", self.started.elapsed()).ok();
        }
    }

    /// The share of the time that is gone.
    pub fn spent(&self) -> f64 {
        self.started.elapsed().as_secs_f64() / self.budget.as_secs_f64()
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
        condition.as_bool().unwrap_or_else(|| {
            let mut query = Query::new([]);
            query.assert(condition);
            query.instantiate();
            adjust(&mut query);
            !matches!(self.ask(&mut query, &[], &[], ResourceLimit::Glance), Outcome::Impossible)
        })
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
        self.check_time();
        let share = match limit {
            ResourceLimit::Glance => 40,
            ResourceLimit::Brief => 12,
            ResourceLimit::Full => 3,
        };
        let time = (self.budget / share).min(self.budget.mul_f64(self.limit).saturating_sub(self.started.elapsed()));
        let asked = Instant::now();
        let (outcome, word) =
            match self.solver.check(query, more, wanted, Effort { steps: limit as u32, time }, self.cancel) {
                Answer::Unsatisfiable => (Outcome::Impossible, "unsat"),
                Answer::Satisfiable(model) => (Outcome::Possible(model), "sat"),
                Answer::Unknown => (Outcome::Undecided, "unknown"),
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
