//! Candidate invariants. A run assumes each under a switch, which is off until the candidate is shown to be inductive.

use rtr_smt::{Function, Query, Role, Sort, Term};

use crate::{Outcome, ResourceLimit, SolverSession};

#[derive(Clone)]
pub struct Candidate {
    pub switch: Term,
    /// What is known at the end of a step of its induction.
    pub context: Term,
    /// That it is false there.
    pub broken: Term,
    pub stage: Stage,
    /// It may rest on what is known of every element, or of every earlier round.
    pub is_quantified: bool,
    /// The guards of the axioms which say that its loop has ended, and so must not be used to show it.
    suspends: Vec<Term>,
    status: Status,
}

/// How much slower a candidate makes every query. The cheapest are tried first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Stage {
    Linear,
    Contents,
    Products,
}

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Off,
    OnTrial,
    /// It holds after a step, if all that are on now hold before it.
    Preserved,
    Invariant,
}

#[derive(Clone, Default)]
pub struct Candidates(Vec<Candidate>);

impl Candidates {
    pub fn all(&self) -> &[Candidate] {
        &self.0
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Gives the switch of a candidate that stands unless it can be `broken` in the `context`.
    pub fn add(&mut self, context: Term, broken: Term, stage: Stage, is_quantified: bool) -> Term {
        let switch = Function::fresh("candidate", Role::Switch).apply(Sort::Bool, &[]);
        let (suspends, status) = (Vec::new(), Status::Off);
        self.0.push(Candidate { switch, context, broken, stage, is_quantified, suspends, status });
        switch
    }

    /// A guard for an axiom that has loops of its own, whose candidates are those from `first` on. Such an axiom says
    /// that its loops have ended. In a round of one of them that is false, and would prove any candidate.
    pub fn guard_from(&mut self, first: usize) -> Term {
        if first >= self.len() {
            return Term::TRUE;
        }
        let guard = Function::fresh("stated", Role::Premise).apply(Sort::Bool, &[]);
        self.0[first..].iter_mut().for_each(|candidate| candidate.suspends.push(guard));
        guard
    }

    pub fn is_on(&self, at: usize) -> bool {
        self.0[at].status != Status::Off
    }

    /// Assumes it while others are shown. It counts for nothing else until it is itself.
    pub fn try_out(&mut self, at: usize) {
        if !self.is_on(at) {
            self.0[at].status = Status::OnTrial;
        }
    }

    /// Whatever was shown with its help must be shown again.
    pub fn reject(&mut self, at: usize) {
        if matches!(self.0[at].status, Status::OnTrial | Status::Preserved) {
            self.0[at].status = Status::Off;
            self.change(Status::Preserved, Status::OnTrial);
        }
    }

    /// Asks whether a step can break any of the members, which must share their context. A model says which.
    pub fn check(&mut self, solver: &mut SolverSession, members: &[usize], reads_strings: bool) -> Outcome {
        let batch = || members.iter().map(|at| &self.0[*at]);
        let context = self.0[members[0]].context;
        assert!(batch().all(|candidate| candidate.context == context), "a batch shares its context");
        let broken: Vec<Term> = batch().map(|candidate| candidate.broken).collect();
        let switches = self.0.iter().map(|candidate| (candidate.switch, candidate.status != Status::Off));
        let suspended = batch().flat_map(|candidate| &candidate.suspends).map(|guard| (*guard, false));
        let mut query = Query::new(switches.chain(suspended));
        query.assert(context & Term::any(broken.iter().copied()));
        if batch().any(|candidate| candidate.is_quantified) {
            query.instantiate();
        }
        if !reads_strings {
            query.abstract_strings();
        }
        let mut outcome = solver.ask(&mut query, &[], &broken, ResourceLimit::Brief);
        if matches!(outcome, Outcome::Undecided) && query.abstract_strings() {
            outcome = solver.ask(&mut query, &[], &broken, ResourceLimit::Brief);
        }
        for at in members.iter().filter(|_| matches!(outcome, Outcome::Impossible)) {
            if self.0[*at].status == Status::OnTrial {
                self.0[*at].status = Status::Preserved;
            }
        }
        outcome
    }

    /// Ends a trial. Those on it become invariants if each was shown, and otherwise none does. Gives whether any did.
    pub fn conclude(&mut self) -> bool {
        let has = |status| self.0.iter().any(|candidate| candidate.status == status);
        let is_inductive = has(Status::Preserved) && !has(Status::OnTrial);
        self.change(Status::Preserved, if is_inductive { Status::Invariant } else { Status::Off });
        self.change(Status::OnTrial, Status::Off);
        is_inductive
    }

    /// Each switch, and whether its candidate is an invariant.
    pub fn switches(&self) -> Vec<(Term, bool)> {
        self.0.iter().map(|candidate| (candidate.switch, candidate.status == Status::Invariant)).collect()
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }

    fn change(&mut self, from: Status, to: Status) {
        self.0.iter_mut().filter(|candidate| candidate.status == from).for_each(|candidate| candidate.status = to);
    }
}
