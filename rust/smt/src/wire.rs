//! What the client and the solver process say to each other.

use std::io::{self, Read, Write};
use std::time::Duration;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::term::{Op, Sort, Term};

#[derive(Serialize, Deserialize)]
pub struct Request {
    /// Forget the terms of earlier requests.
    pub reset: bool,
    /// Each comes after its arguments.
    pub definitions: Vec<Definition>,
    /// The next request is likely to begin with the same ones.
    pub assertions: Vec<Term>,
    /// These are asserted for this request only.
    pub more: Vec<Term>,
    pub wanted: Vec<Term>,
    /// It is nonlinear or has regular expressions, so several of Z3's strategies are tried.
    pub hard: bool,
    /// It needs the theory of strings.
    pub has_text: bool,
    /// Z3's resource limit, which is the same on any machine.
    pub steps: u32,
    /// Of CPU time.
    pub milliseconds: u32,
}

impl Request {
    pub fn formulas(&self) -> impl DoubleEndedIterator<Item = Term> {
        self.more.iter().chain(&self.assertions).copied()
    }

    pub fn time(&self) -> Duration {
        Duration::from_millis(self.milliseconds.into())
    }
}

#[derive(Serialize, Deserialize)]
pub struct Definition {
    pub term: Term,
    pub op: Op,
    pub sort: Sort,
    pub args: Vec<Term>,
}

#[derive(Serialize, Deserialize)]
pub struct Reply {
    pub response: Response,
    /// How many it took.
    pub steps: u32,
}

#[derive(Serialize, Deserialize)]
pub enum Response {
    Unsatisfiable,
    /// A constant for each wanted term that has one.
    Satisfiable(Vec<Option<Op>>),
    Unknown,
    /// The check would not stop, so the process has ended.
    Overrun,
}

/// The solver's first words, which tell one that cannot start from one that a query has killed.
pub const GREETING: [u8; 4] = *b"rtr\n";

pub fn expect_greeting(input: &mut impl Read) -> io::Result<()> {
    let mut words = [0; GREETING.len()];
    input.read_exact(&mut words)?;
    if words == GREETING { Ok(()) } else { Err(io::ErrorKind::InvalidData.into()) }
}

pub fn send(out: &mut impl Write, message: &impl Serialize) -> io::Result<()> {
    let bytes = postcard::to_stdvec(message).map_err(io::Error::other)?;
    out.write_all(&[&(bytes.len() as u32).to_le_bytes(), &bytes[..]].concat())?;
    out.flush()
}

pub fn receive<T: DeserializeOwned>(input: &mut impl Read) -> io::Result<T> {
    let mut length = [0; 4];
    input.read_exact(&mut length)?;
    let mut bytes = vec![0; u32::from_le_bytes(length) as usize];
    input.read_exact(&mut bytes)?;
    postcard::from_bytes(&bytes).map_err(io::Error::other)
}
