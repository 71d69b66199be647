//! The process that runs Z3, which cannot be stopped for certain from inside.
//!
//! It reads requests from standard input, and exits as soon as that closes or a check overruns.

mod translate;

use std::io::{self, BufReader};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;
use std::{process, thread};

use rtr_smt::wire::{self, Request, Response};
use z3::ast::Bool;
use z3::{Context, SatResult, Solver};

use crate::translate::Translator;

const MEMORY_IN_MEGABYTES: &str = "1024";
const STACK_BYTES: usize = 256 << 20;
/// The client gives up sooner than this. The watchdog is for a client that was stopped or killed.
const OVERRUN: Duration = Duration::from_secs(2);

fn main() {
    let (requests, inbox) = mpsc::channel();
    let server = move || {
        serve(&inbox).ok();
        process::exit(0)
    };
    let crash = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |info| {
        crash(info);
        process::exit(1)
    }));
    thread::Builder::new().stack_size(STACK_BYTES).spawn(server).expect("a thread for the solver");
    let mut input = BufReader::new(io::stdin());
    while let Ok(request) = wire::receive::<Request>(&mut input) {
        requests.send(request).ok();
    }
    process::exit(0);
}

fn serve(inbox: &Receiver<Request>) -> io::Result<()> {
    let (alarms, settings) = mpsc::channel();
    thread::spawn(move || watch(&settings));
    z3::set_global_param("memory_max_size", MEMORY_IN_MEGABYTES);
    let solver = Solver::new();
    // The first check pays for Z3's set-up, while the client is still busy with other things.
    solver.push();
    solver.check();
    solver.pop(1);
    let mut translator = Translator::default();
    for request in inbox {
        alarms.send(Duration::from_millis(request.milliseconds.into()) + OVERRUN).ok();
        if request.reset {
            translator.forget();
        }
        request.definitions.iter().for_each(|definition| translator.define(definition));
        let response = answer(&solver, &translator, &request);
        wire::send(&mut io::stdout(), &response)?;
        alarms.send(Duration::MAX).ok();
    }
    Ok(())
}

fn watch(settings: &Receiver<Duration>) {
    let mut patience = Duration::MAX;
    loop {
        match settings.recv_timeout(patience) {
            Ok(next) => patience = next,
            Err(RecvTimeoutError::Timeout) => process::exit(2),
            Err(RecvTimeoutError::Disconnected) => return,
        }
    }
}

/// The incremental solver answers in a tenth of the time, but a new one has stronger tactics for hard queries.
fn answer(incremental: &Solver, translator: &Translator, request: &Request) -> Response {
    let attempt = |&(anew, share): &(bool, u32)| {
        if anew {
            return check(&Solver::new(), translator, request, share);
        }
        incremental.push();
        let response = check(incremental, translator, request, share);
        incremental.pop(1);
        response
    };
    let plan: &[(bool, u32)] = if request.hard { &[(false, 16), (true, 3), (false, 3)] } else { &[(false, 1)] };
    plan.iter().map(attempt).find(|response| !matches!(response, Response::Unknown)).unwrap_or(Response::Unknown)
}

fn check(solver: &Solver, translator: &Translator, request: &Request, share: u32) -> Response {
    // The context's limits are cheap to change, and a solver's own are not.
    let mut context = Context::thread_local();
    context.update_param_value("rlimit", &(request.steps / share).to_string());
    context.update_param_value("timeout", &request.milliseconds.div_ceil(share).to_string());
    for assertion in &request.assertions {
        let formula: Bool = translator.formula(*assertion);
        solver.assert(&formula);
    }

    match solver.check() {
        SatResult::Unsat => Response::Unsatisfiable,
        SatResult::Unknown => Response::Unknown,
        SatResult::Sat if request.wanted.is_empty() => Response::Satisfiable(Vec::new()),
        SatResult::Sat => match solver.get_model() {
            Some(model) => {
                Response::Satisfiable(request.wanted.iter().map(|term| translator.value(&model, *term)).collect())
            }
            None => Response::Unknown,
        },
    }
}
