//! Starts the solver process, asks it, and gives up on it.

use std::io::{self, ErrorKind, Read, Write};
use std::net::Shutdown;
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::concretisation::Concretisation;
use crate::query::Query;
use crate::small::{self, Decision};
use crate::term::{self, Op, Sort, Term};
use crate::wire::{self, Definition, Reply, Request, Response};

/// The shell exits at once, so the solver is nobody's child and `wait` in the host program never sees it.
const DETACH: &str = r#"exec 3<&0; "$0" <&3 3<&- &"#;
const POLL: Duration = Duration::from_millis(10);
/// How long past the deadline the solver may take to say that it gave up.
const GRACE: Duration = Duration::from_millis(60);

const MOST_COMPLAINT_BYTES: u64 = 2000;

/// In the meter's units: any query, each term that is new to the solver, and each of Z3's steps.
const COST_OF_ASKING: u64 = 15_000;
const COST_OF_DEFINING: u64 = 300;
pub const COST_OF_A_STEP: u64 = 50;

/// Stops the work that it was given to, from any thread.
#[derive(Clone, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// The limits of one check.
#[derive(Clone, Copy)]
pub struct Effort {
    /// In Z3's resource units.
    pub steps: u32,
    /// In CPU time.
    pub time: Duration,
    /// When to stop waiting, however little of that time the solver has had.
    pub deadline: Instant,
}

impl Request {
    fn new((assertions, more): (Vec<Term>, Vec<Term>), wanted: Vec<Term>, hard: bool, effort: Effort) -> Request {
        let milliseconds = effort.time.as_millis().clamp(1, u32::MAX.into()) as u32;
        let (reset, definitions, has_text) = Default::default();
        Request { reset, definitions, assertions, more, wanted, hard, has_text, steps: effort.steps, milliseconds }
    }
}

pub enum Answer {
    Unsatisfiable,
    Satisfiable(Model),
    /// The solver ran out of steps or time.
    Unknown,
    /// The solver could not be started, or it died.
    Failed(Failure),
}

pub enum Failure {
    /// With what it, or the system, said.
    CannotStart(String),
    Died,
}

/// The values of the terms that were asked for.
#[derive(Default)]
pub struct Model(FxHashMap<Term, Term>);

impl Model {
    pub fn get(&self, term: Term) -> Option<Term> {
        if term.is_constant() { Some(term) } else { self.0.get(&term).copied() }
    }
}

pub struct Solver {
    program: PathBuf,
    connection: Option<Connection>,
}

struct Connection {
    socket: UnixStream,
    /// The process's standard error, where the system's loader complains. It is closed once the solver has greeted us.
    complaints: Option<UnixStream>,
    generation: u64,
    sent: FxHashSet<Term>,
}

impl Solver {
    pub fn new(program: PathBuf) -> Solver {
        Solver { program, connection: None }
    }

    /// Starts the process without waiting for it. A failure shows at the first query.
    pub fn start(&mut self) {
        self.connect().ok();
    }

    /// `more` are asserted for this check only. A model gives the values of `wanted`.
    pub fn check(
        &mut self,
        query: &mut Query,
        more: &[Term],
        wanted: &[Term],
        effort: Effort,
        cancel: &Cancel,
    ) -> Answer {
        let settled: Vec<Term> = wanted.iter().map(|term| query.mention(*term)).collect();
        let more: Vec<Term> = more.iter().map(|term| query.mention(*term)).filter(|term| *term != Term::TRUE).collect();
        query.saturate(&more);
        let assertions = query.assertions.clone();
        if assertions.contains(&Term::FALSE) || more.contains(&Term::FALSE) {
            return Answer::Unsatisfiable;
        }
        match small::decide(&[&assertions[..], &more].concat(), &settled) {
            Some(Decision::Unsatisfiable) => return Answer::Unsatisfiable,
            Some(Decision::Satisfiable(values)) => {
                return Answer::Satisfiable(Model(wanted.iter().copied().zip(values).collect()));
            }
            None => {}
        }
        // The abstraction loses nothing if strings are only compared and measured, and is far quicker.
        let is_abstraction_exact = !query.looks_inside() && settled.iter().all(|term| term.sort() != Sort::Text);
        if (is_abstraction_exact || query.looks_inside())
            && let Some(abstracted) = query.abstracted(&more)
        {
            if query.is_abstract || is_abstraction_exact {
                return self.check_abstraction(query, &more, (wanted, &settled), effort, cancel);
            }
            let effort = Effort { steps: effort.steps / 2, time: effort.time / 2, ..effort };
            match self.ask(
                Request::new(abstracted, Vec::new(), query.is_nonlinear(), effort),
                &[],
                (effort.deadline, cancel),
            ) {
                answer @ (Answer::Unsatisfiable | Answer::Failed(_)) => return answer,
                Answer::Satisfiable(_) | Answer::Unknown => {}
            }
        }
        let request = Request::new((assertions, more), settled, query.is_hard(), effort);
        self.ask(Request { has_text: query.has_text(), ..request }, wanted, (effort.deadline, cancel))
    }

    fn check_abstraction(
        &mut self,
        query: &mut Query,
        more: &[Term],
        (wanted, settled): (&[Term], &[Term]),
        effort: Effort,
        cancel: &Cancel,
    ) -> Answer {
        let strings: Vec<Option<Concretisation>> = settled.iter().map(|term| query.concretisation(*term)).collect();
        let about = |(term, string): (&Term, &Option<Concretisation>)| {
            string.as_ref().map_or(vec![*term], Concretisation::questions)
        };
        let questions: Vec<Term> = settled.iter().zip(&strings).flat_map(about).collect();
        let Some((assertions, mut abstracted)) = query.abstracted(&[more, &questions].concat()) else {
            return Answer::Unknown;
        };
        let asked = abstracted.split_off(more.len());
        let answer = self.ask(
            Request::new((assertions, abstracted), asked, query.is_nonlinear(), effort),
            &questions,
            (effort.deadline, cancel),
        );
        let Answer::Satisfiable(answers) = answer else { return answer };
        let value =
            |at: usize| strings[at].as_ref().map_or(answers.get(settled[at]), |it| Some(it.string_in(&answers)));
        Answer::Satisfiable(Model((0..wanted.len()).filter_map(|at| Some((wanted[at], value(at)?))).collect()))
    }

    /// The model has the values of the request's terms under the names in `wanted`.
    fn ask(&mut self, request: Request, wanted: &[Term], (deadline, cancel): (Instant, &Cancel)) -> Answer {
        let steps = request.steps;
        let response = self.connect().and_then(|connection| connection.ask(request, deadline + GRACE, cancel));
        let taken = match &response {
            Ok(Reply { response: Response::Satisfiable(_) | Response::Unsatisfiable, steps }) => *steps,
            _ => steps,
        };
        term::with_meter(|meter| meter.charge(COST_OF_A_STEP * u64::from(taken)));
        match response.map(|reply| reply.response) {
            Ok(Response::Unsatisfiable) => Answer::Unsatisfiable,
            Ok(Response::Unknown) => Answer::Unknown,
            Ok(Response::Overrun) => {
                self.connection = None;
                Answer::Unknown
            }
            Ok(Response::Satisfiable(values)) => {
                let constant = |(term, op): (&Term, Option<Op>)| Some((*term, Term::raw(op?, term.sort(), &[])));
                Answer::Satisfiable(Model(wanted.iter().zip(values).filter_map(constant).collect()))
            }
            Err(error) => {
                // Closing is not enough: a forked child may hold the same socket.
                let connection = self.connection.take();
                connection.as_ref().map(|connection| connection.socket.shutdown(Shutdown::Both));
                match connection.map(|connection| connection.complaints) {
                    _ if error.kind() == ErrorKind::TimedOut => Answer::Unknown,
                    None => Answer::Failed(Failure::CannotStart(error.to_string())),
                    Some(Some(complaints)) => Answer::Failed(Failure::CannotStart(self.complaint(complaints))),
                    Some(None) => Answer::Failed(Failure::Died),
                }
            }
        }
    }

    /// The standard error of a process that failed to start, on one line.
    fn complaint(&self, complaints: UnixStream) -> String {
        let mut bytes = Vec::new();
        complaints.take(MOST_COMPLAINT_BYTES).read_to_end(&mut bytes).ok();
        let words = String::from_utf8_lossy(&bytes).split_whitespace().collect::<Vec<_>>().join(" ");
        if words.is_empty() { format!("{} stopped without a word", self.program.display()) } else { words }
    }

    fn connect(&mut self) -> io::Result<&mut Connection> {
        let connection = match self.connection.take() {
            Some(connection) => connection,
            None => self.spawn()?,
        };
        Ok(self.connection.insert(connection))
    }

    fn spawn(&self) -> io::Result<Connection> {
        if !self.program.is_file() {
            return Err(io::Error::new(ErrorKind::NotFound, format!("{} is missing", self.program.display())));
        }
        let (socket, theirs) = UnixStream::pair()?;
        let (complaints, their_complaints) = UnixStream::pair()?;
        complaints.set_read_timeout(Some(GRACE))?;
        let mut shell = Command::new("/bin/sh")
            .args(["-c", DETACH])
            .arg(&self.program)
            .stdin(OwnedFd::from(theirs.try_clone()?))
            .stdout(OwnedFd::from(theirs))
            .stderr(OwnedFd::from(their_complaints))
            .process_group(0)
            .spawn()?;
        // The host may reap the shell first, which does no harm.
        shell.wait().ok();
        socket.set_read_timeout(Some(POLL))?;
        socket.set_write_timeout(Some(POLL))?;
        Ok(Connection {
            socket,
            complaints: Some(complaints),
            generation: term::generation(),
            sent: FxHashSet::default(),
        })
    }
}

impl Connection {
    fn ask(&mut self, mut request: Request, deadline: Instant, cancel: &Cancel) -> io::Result<Reply> {
        request.reset = self.generation != term::generation();
        if request.reset {
            self.generation = term::generation();
            self.sent.clear();
        }
        for term in request.assertions.iter().chain(&request.more).chain(&request.wanted) {
            self.define(*term, &mut request.definitions);
        }
        term::with_meter(|meter| meter.charge(COST_OF_ASKING + COST_OF_DEFINING * request.definitions.len() as u64));
        let mut socket = TimedSocket { socket: &self.socket, deadline, cancel };
        let sending = wire::send(&mut socket, &request);
        if let Some(complaints) = &self.complaints {
            wire::expect_greeting(&mut socket)?;
            complaints.shutdown(Shutdown::Both).ok();
            self.complaints = None;
        }
        sending?;
        wire::receive(&mut socket)
    }

    fn define(&mut self, term: Term, definitions: &mut Vec<Definition>) {
        if !self.sent.insert(term) {
            return;
        }
        let node = term.node();
        let args = if matches!(node.op, Op::Forall { .. }) { Vec::new() } else { node.args.clone() };
        args.iter().for_each(|arg| self.define(*arg, definitions));
        definitions.push(Definition { term, op: node.op.clone(), sort: node.sort, args });
    }
}

/// Reads and writes until the deadline, or until it is cancelled.
struct TimedSocket<'a> {
    socket: &'a UnixStream,
    deadline: Instant,
    cancel: &'a Cancel,
}

impl TimedSocket<'_> {
    fn persist(&self, mut transfer: impl FnMut(&UnixStream) -> io::Result<usize>) -> io::Result<usize> {
        while !self.cancel.is_cancelled() && Instant::now() < self.deadline {
            match transfer(self.socket) {
                Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {}
                result => return result,
            }
        }
        Err(ErrorKind::TimedOut.into())
    }
}

impl Read for TimedSocket<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.persist(|mut socket| socket.read(buffer))
    }
}

impl Write for TimedSocket<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.persist(|mut socket| socket.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
