//! The only way to make a proof.

use rtr_ir::assumption::Assumption;
use rtr_smt::Term;

use crate::{Basis, Prover, SolverSession};

/// Shows that a run lost no path, that each of its obligations is impossible, and that some input may fit its contract.
pub struct Proof(Basis);

/// Shows that the solver could not rule out every input. Anything follows from a contract that none fits.
#[derive(Clone, Copy)]
pub struct Inhabited(());

/// Why there is no proof.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shortfall {
    /// An obligation was not shown.
    Open,
    /// The run dropped a path, or assumed something for no reason.
    Gap,
    Bounded,
    Vacuous,
}

impl Proof {
    pub fn assumptions(&self) -> &[Assumption] {
        self.0.assumptions()
    }
}

impl Inhabited {
    /// The condition is that the inputs fit the contract.
    pub fn check(solver: &mut SolverSession, condition: Term) -> Option<Inhabited> {
        solver.may_hold(condition).then_some(Inhabited(()))
    }
}

impl<F> Prover<F> {
    /// Whether no path was lost, and each is safe.
    pub fn is_discharged(&self) -> bool {
        self.shortfall().is_none()
    }

    /// `inputs` is called only if all else is in order.
    pub fn finish(self, basis: Basis, inputs: impl FnOnce() -> Option<Inhabited>) -> Result<Proof, Shortfall> {
        match self.shortfall() {
            Some(shortfall) => Err(shortfall),
            None => inputs().map(|Inhabited(())| Proof(basis)).ok_or(Shortfall::Vacuous),
        }
    }

    fn shortfall(&self) -> Option<Shortfall> {
        match () {
            () if !self.open.is_empty() => Some(Shortfall::Open),
            () if self.has_gap => Some(Shortfall::Gap),
            () => (self.beyond_bound != Term::FALSE).then_some(Shortfall::Bounded),
        }
    }
}
