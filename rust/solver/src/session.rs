//! Puts requests to Z3. What one request asserts stays asserted for as long as later ones begin with it.
//!
//! A wrong `unsat` is a false proof, and Z3 has given one, now and then, for a query about strings among checks that
//! were cut short. So nothing is believed of a check past its time, or of a solver after it has given up, and two
//! solvers must agree that a query about strings is impossible.

use std::cell::Cell;
use std::time::Duration;

use rtr_smt::Term;
use rtr_smt::wire::{Request, Response};
use z3::{Context, SatResult, Solver, StatisticsValue};

use crate::clock::{Stopwatch, cpu_time};
use crate::translate::Translator;

/// Z3's own cap on memory is left off: it throws from anywhere, and corrupts the heap. The watchdog has one.
const SETTINGS: &[(&str, &str)] = &[("ctrl_c", "false"), ("model.compact", "false")];
/// Z3's timer wakes a thread for each check. With fewer terms than this that costs more than the rare overrun,
/// after which the client starts another solver.
const WORTH_TIMING: usize = 400;

/// Each try has a share of the request's steps and time.
const EASY_PLAN: &[(Style, u32)] = &[(Style::Incremental, 1)];
const HARD_PLAN: &[(Style, u32)] = &[(Style::Incremental, 16), (Style::Tactics, 3), (Style::Incremental, 3)];

/// An incremental solver answers in a tenth of the time, but one that has no scopes uses stronger tactics.
#[derive(Clone, Copy, PartialEq)]
enum Style {
    Incremental,
    Tactics,
}

pub struct Session {
    translator: Translator,
    incremental: Solver,
    /// What each of the incremental solver's scopes asserts.
    scopes: Vec<Vec<Term>>,
    /// How many scopes are kept for the next request. The rest hold the last one's `more`.
    lasting: usize,
    /// The incremental solver has given up on a check, which may have left it in any state.
    is_spoilt: bool,
    steps: u64,
    /// How many times as long as it should take a check may last, by the wall.
    slowdown: u32,
    /// Z3's timer has ended a check that had not had its time.
    was_starved: Cell<bool>,
}

impl Session {
    pub fn new() -> Session {
        SETTINGS.iter().for_each(|(name, value)| z3::set_global_param(name, value));
        let incremental = Solver::new();
        // The first check pays for Z3's set-up, while the client is still busy with other things.
        incremental.push();
        incremental.check();
        incremental.pop(1);
        Session {
            translator: Translator::default(),
            incremental,
            scopes: Vec::new(),
            lasting: 0,
            is_spoilt: false,
            steps: 0,
            slowdown: 1,
            was_starved: Cell::new(false),
        }
    }

    pub fn define(&mut self, request: &Request) {
        if request.reset {
            self.keep_scopes(0);
            self.translator.forget();
        }
        request.definitions.iter().for_each(|definition| self.translator.define(definition));
    }

    /// `None` if other processes took the time that it needed.
    pub fn answer(&mut self, request: &Request, slowdown: u32) -> Option<Response> {
        self.slowdown = slowdown;
        let response = self.follow_plan(request);
        if self.was_starved.take() {
            self.take_steps();
            return None;
        }
        Some(response)
    }

    fn follow_plan(&mut self, request: &Request) -> Response {
        let began = cpu_time();
        for &(style, share) in if request.hard { HARD_PLAN } else { EASY_PLAN } {
            let effort = (request.steps / share, request.time() / share);
            let response = match style {
                Style::Incremental => self.check_incrementally(request, effort),
                Style::Tactics => self.check_anew(style, request, request.formulas(), effort),
            };
            match response {
                Response::Unknown if !self.was_starved.get() => {}
                // In another order, so that it does not take the same course.
                Response::Unsatisfiable if request.has_text => {
                    let effort = (request.steps, request.time().saturating_sub(cpu_time() - began));
                    return self.check_anew(style, request, request.formulas().rev(), effort);
                }
                response => return response,
            }
        }
        Response::Unknown
    }

    /// Z3's steps since the last call.
    pub fn take_steps(&mut self) -> u32 {
        let count = match self.incremental.get_statistics().value("rlimit count") {
            Some(StatisticsValue::UInt(count)) => u64::from(count),
            Some(StatisticsValue::Double(count)) => count as u64,
            None => self.steps,
        };
        count.wrapping_sub(std::mem::replace(&mut self.steps, count)) as u32
    }

    /// Does what can wait until the answer has been sent.
    pub fn tidy(&mut self) {
        self.keep_scopes(self.lasting);
    }

    fn check_anew(
        &self,
        style: Style,
        request: &Request,
        formulas: impl Iterator<Item = Term>,
        effort: (u32, Duration),
    ) -> Response {
        let solver = Solver::new();
        if style == Style::Incremental {
            solver.push();
        }
        formulas.for_each(|term| solver.assert(self.translator.formula(term)));
        self.check(&solver, request, effort)
    }

    fn check_incrementally(&mut self, request: &Request, effort: (u32, Duration)) -> Response {
        self.replace_if_spoilt();
        let mut rest = &request.assertions[..];
        let held = self.scopes.iter().map_while(|scope| rest.strip_prefix(&scope[..]).map(|after| rest = after));
        let shared = held.count();
        self.keep_scopes(shared);
        self.open_scope(rest);
        self.lasting = self.scopes.len();
        self.open_scope(&request.more);
        let response = self.check(&self.incremental, request, effort);
        self.is_spoilt = matches!(response, Response::Unknown);
        response
    }

    fn replace_if_spoilt(&mut self) {
        if std::mem::take(&mut self.is_spoilt) {
            self.incremental = Solver::new();
            self.scopes.clear();
        }
    }

    fn open_scope(&mut self, assertions: &[Term]) {
        if !assertions.is_empty() {
            self.incremental.push();
            assertions.iter().for_each(|term| self.incremental.assert(self.translator.formula(*term)));
            self.scopes.push(assertions.to_vec());
        }
    }

    fn keep_scopes(&mut self, count: usize) {
        self.replace_if_spoilt();
        if count < self.scopes.len() {
            self.incremental.pop((self.scopes.len() - count) as u32);
            self.scopes.truncate(count);
        }
    }

    fn check(&self, solver: &Solver, request: &Request, (steps, time): (u32, Duration)) -> Response {
        // The context's limits are cheap to change, and a solver's own are not. To Z3, a limit of 0 is none.
        let mut context = Context::thread_local();
        context.update_param_value("rlimit", &steps.max(1).to_string());
        let is_timed = request.hard || self.translator.size() >= WORTH_TIMING;
        let milliseconds =
            if is_timed { (time.as_millis() as u32 + 1).saturating_mul(self.slowdown) } else { u32::MAX };
        context.update_param_value("timeout", &milliseconds.to_string());
        let stopwatch = Stopwatch::start();
        let result = solver.check();
        let is_late = stopwatch.elapsed() >= Duration::from_millis(milliseconds.into());
        self.was_starved.set(is_late && !stopwatch.has_had(time));
        match result {
            SatResult::Unknown => {
                assert!(!ran_out_of_memory(solver), "Z3 could not allocate, and its heap may be corrupt");
                Response::Unknown
            }
            _ if is_late => Response::Unknown,
            SatResult::Unsat => Response::Unsatisfiable,
            SatResult::Sat if request.wanted.is_empty() => Response::Satisfiable(Vec::new()),
            SatResult::Sat => solver.get_model().map_or(Response::Unknown, |model| {
                Response::Satisfiable(request.wanted.iter().map(|term| self.translator.value(&model, *term)).collect())
            }),
        }
    }
}

fn ran_out_of_memory(solver: &Solver) -> bool {
    solver.get_reason_unknown().is_some_and(|reason| reason.contains("memory"))
}

#[cfg(test)]
mod tests;
