//! A language of Integer variables, and two references that may be to one object.

pub mod concrete;
pub mod generate;
pub mod symbolic;

use std::time::Duration;

use rtr_kernel::{Effort, Inhabited, Obligations, Proof, Prover, ResourceLimit, Shortfall, SolverSession};
use rtr_smt::{Cancel, Solver, Term};

pub const VARIABLES: usize = 3;
pub const FIELDS: usize = 2;

#[derive(Clone, Debug)]
pub enum Expression {
    Constant(i64),
    Variable(usize),
    /// Of a reference, and a field.
    Load(usize, usize),
    Sum(Box<Expression>, Box<Expression>),
}

/// That the first is at most the second.
#[derive(Clone, Debug)]
pub struct Test(pub Expression, pub Expression);

#[derive(Clone, Debug)]
pub enum Statement {
    Set(usize, Expression),
    Store(usize, usize, Expression),
    If(Test, Vec<Statement>, Vec<Statement>),
    Assert(Test),
    Throw,
    Catch(Vec<Statement>),
    While(Test, Vec<Statement>, Claims),
}

/// What is proposed of a loop, which may be wrong.
#[derive(Clone, Debug, Default)]
pub struct Claims {
    pub variables: Vec<usize>,
    pub fields: Vec<usize>,
    /// That a variable is at least this.
    pub least: Vec<(usize, i64)>,
}

pub const EFFORT: Effort =
    Effort { instantiations: 2, widenings: 0, limit: ResourceLimit::Brief, deadline: None, share: 1.0 };

pub fn with_solver<T>(work: impl FnOnce(&mut SolverSession) -> T) -> T {
    rtr_smt::reset();
    let (mut solver, cancel) = (Solver::new("no-solver".into()), Cancel::default());
    work(&mut SolverSession::new(&mut solver, &cancel, Duration::from_secs(600)))
}

/// Keeps the candidates that are inductive, one at a time, and then tries each obligation.
pub fn prove(solver: &mut SolverSession, obligations: Obligations<()>) -> Result<Proof, Shortfall> {
    let mut prover = Prover::new(obligations, Term::TRUE, |()| false);
    for at in 0..prover.candidates.len() {
        prover.candidates.try_out(at);
        prover.candidates.check(solver, &[at], true);
        prover.candidates.conclude();
    }
    prover.discharge(solver, EFFORT).ok();
    prover.finish(Default::default(), || Inhabited::check(solver, Term::TRUE))
}
