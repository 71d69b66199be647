//! Puts requests to Z3. What one request asserts stays asserted for as long as later ones begin with it.

use rtr_smt::Term;
use rtr_smt::wire::{Request, Response};
use z3::{Context, SatResult, Solver};

use crate::translate::Translator;

const SETTINGS: &[(&str, &str)] = &[("memory_max_size", "1024"), ("ctrl_c", "false"), ("model.compact", "false")];
/// Z3's timer wakes a thread for each check. With fewer terms than this that costs more than the rare overrun,
/// after which the client starts another solver.
const WORTH_TIMING: usize = 400;

pub struct Session {
    translator: Translator,
    incremental: Solver,
    /// What each of the incremental solver's scopes asserts.
    scopes: Vec<Vec<Term>>,
    /// How many of them may serve the next request.
    lasting: usize,
}

impl Session {
    pub fn new() -> Session {
        SETTINGS.iter().for_each(|(name, value)| z3::set_global_param(name, value));
        let incremental = Solver::new();
        // The first check pays for Z3's set-up, while the client is still busy with other things.
        incremental.push();
        incremental.check();
        incremental.pop(1);
        Session { translator: Translator::default(), incremental, scopes: Vec::new(), lasting: 0 }
    }

    /// The incremental solver answers in a tenth of the time, but a new one has stronger tactics for hard queries.
    pub fn answer(&mut self, request: &Request) -> Response {
        if request.reset {
            self.keep_scopes(0);
            self.translator.forget();
        }
        request.definitions.iter().for_each(|definition| self.translator.define(definition));
        let plan: &[(bool, u32)] = if request.hard { &[(false, 16), (true, 3), (false, 3)] } else { &[(false, 1)] };
        let attempt = |&(anew, share): &(bool, u32)| match anew {
            true => self.check_anew(request, share),
            false => self.check_incrementally(request, share),
        };
        plan.iter().map(attempt).find(|response| !matches!(response, Response::Unknown)).unwrap_or(Response::Unknown)
    }

    /// Does what can wait until the answer has been sent.
    pub fn tidy(&mut self) {
        self.keep_scopes(self.lasting);
    }

    fn check_anew(&self, request: &Request, share: u32) -> Response {
        let solver = Solver::new();
        request.more.iter().chain(&request.assertions).for_each(|term| solver.assert(self.translator.formula(*term)));
        self.check(&solver, request, share)
    }

    fn check_incrementally(&mut self, request: &Request, share: u32) -> Response {
        let mut rest = &request.assertions[..];
        let held = self.scopes.iter().map_while(|scope| rest.strip_prefix(&scope[..]).map(|after| rest = after));
        let shared = held.count();
        self.keep_scopes(shared);
        self.open_scope(rest);
        self.lasting = self.scopes.len();
        self.open_scope(&request.more);
        let response = self.check(&self.incremental, request, share);
        // A check that was cut short may have taken in only part of what is asserted.
        if matches!(response, Response::Unknown) {
            self.keep_scopes(0);
        }
        response
    }

    fn open_scope(&mut self, assertions: &[Term]) {
        if !assertions.is_empty() {
            self.incremental.push();
            assertions.iter().for_each(|term| self.incremental.assert(self.translator.formula(*term)));
            self.scopes.push(assertions.to_vec());
        }
    }

    fn keep_scopes(&mut self, count: usize) {
        if count < self.scopes.len() {
            self.incremental.pop((self.scopes.len() - count) as u32);
            self.scopes.truncate(count);
        }
    }

    fn check(&self, solver: &Solver, request: &Request, share: u32) -> Response {
        // The context's limits are cheap to change, and a solver's own are not.
        let mut context = Context::thread_local();
        context.update_param_value("rlimit", &(request.steps / share).to_string());
        let is_timed = request.hard || self.translator.size() >= WORTH_TIMING;
        let milliseconds = if is_timed { request.milliseconds.div_ceil(share) } else { u32::MAX };
        context.update_param_value("timeout", &milliseconds.to_string());
        match solver.check() {
            SatResult::Unsat => Response::Unsatisfiable,
            SatResult::Unknown => Response::Unknown,
            SatResult::Sat if request.wanted.is_empty() => Response::Satisfiable(Vec::new()),
            SatResult::Sat => solver.get_model().map_or(Response::Unknown, |model| {
                Response::Satisfiable(request.wanted.iter().map(|term| self.translator.value(&model, *term)).collect())
            }),
        }
    }
}
