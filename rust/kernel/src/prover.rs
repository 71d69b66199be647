//! Shows that a run's obligations are impossible. Only the solver's `unsat` removes one.

use rtr_smt::{Query, Term};

use crate::{Candidates, Outcome, ResourceLimit, SolverSession};

/// A proof shows that this path is impossible.
#[derive(Clone)]
pub struct Obligation<F> {
    pub path: Term,
    pub fault: F,
}

/// All that a closed run left to be shown.
#[derive(Clone)]
pub struct Obligations<F> {
    pub(crate) all: Vec<Obligation<F>>,
    pub(crate) candidates: Candidates,
    pub(crate) has_gap: bool,
}

pub struct Prover<F> {
    pub(crate) open: Vec<Obligation<F>>,
    /// The paths that were cut off at a bound.
    pub(crate) beyond_bound: Term,
    pub(crate) has_gap: bool,
    pub candidates: Candidates,
}

/// How hard to try on each obligation.
#[derive(Clone, Copy)]
pub struct Effort {
    /// How many times quantifiers are instantiated, and in how many of those at more objects too.
    pub instantiations: u32,
    pub widenings: u32,
    pub limit: ResourceLimit,
    /// Nothing more is instantiated once the meter has passed this, or this share of the allowance is spent.
    pub deadline: Option<u64>,
    pub share: f64,
}

/// An obligation that was not shown.
pub struct Failure<F> {
    pub fault: F,
    pub path: Term,
    /// The candidates' switches, as they were for the query.
    pub switches: Vec<(Term, bool)>,
    /// The solver gave up, and did not find the path possible.
    pub undecided: bool,
}

impl<F> Obligations<F> {
    pub fn all(&self) -> &[Obligation<F>] {
        &self.all
    }

    /// One more thing to show, which is tried first.
    pub fn add(&mut self, path: Term, fault: F) {
        self.all.insert(0, Obligation { path, fault });
    }

    /// Leaves the obligations of one part of the contract. A proof of these is a proof of that part alone.
    pub fn part(mut self, belongs: impl Fn(&F) -> bool) -> Self {
        self.all.retain(|obligation| belongs(&obligation.fault));
        self
    }
}

impl Effort {
    pub fn is_overdue(&self, solver: &SolverSession) -> bool {
        self.deadline.is_some_and(|deadline| rtr_smt::work_done() > deadline) || solver.spent() > self.share
    }
}

impl<F: Clone> Prover<F> {
    /// A proof will be of the inputs for which `case` holds. A path is not an obligation if it `is_past_bound`.
    pub fn new(obligations: Obligations<F>, case: Term, is_past_bound: impl Fn(&F) -> bool) -> Self {
        let Obligations { all, candidates, has_gap } = obligations;
        let within = |Obligation { path, fault }| Obligation { path: path & case, fault };
        let (cut, open): (Vec<_>, _) = all.into_iter().map(within).partition(|it| is_past_bound(&it.fault));
        Prover { open, beyond_bound: Term::any(cut.iter().map(|it| it.path)), has_gap, candidates }
    }

    /// Simplifies each path by what its own tests say.
    pub fn propagate(&mut self) {
        self.open.iter_mut().for_each(|obligation| obligation.path = obligation.path.propagated());
        self.beyond_bound = self.beyond_bound.propagated();
    }

    /// Gives up on a proof, and keeps the obligations among which a failure is `wanted`.
    pub fn search_among(&mut self, wanted: impl Fn(&F) -> bool) {
        self.has_gap = true;
        self.open.retain(|obligation| wanted(&obligation.fault));
    }

    /// Whether some input may go past the bound.
    pub fn may_pass_bound(&mut self, solver: &mut SolverSession) -> bool {
        if !solver.may_hold(self.beyond_bound) {
            self.beyond_bound = Term::FALSE;
        }
        self.beyond_bound != Term::FALSE
    }

    /// Most obligations fall to one query. Those that it finds possible are tried alone, with quantifiers.
    pub fn discharge(&mut self, solver: &mut SolverSession, effort: Effort) -> Result<(), Failure<F>> {
        let mut together = true;
        while !self.open.is_empty() {
            let paths: Vec<Term> = self.open.iter().map(|obligation| obligation.path).collect();
            let (mut query, mut suspect) = (Query::new(self.candidates.switches()), 0);
            if together && paths.len() > 1 {
                match solver.ask(&mut query, &[Term::any(paths.iter().copied())], &paths, ResourceLimit::Brief) {
                    Outcome::Impossible => {
                        self.open.clear();
                        break;
                    }
                    Outcome::Possible(model) => {
                        suspect = paths.iter().position(|path| model.get(*path) == Some(Term::TRUE)).unwrap_or(0);
                        if !query.has_quantifiers() {
                            return Err(self.failure(suspect, false));
                        }
                    }
                    Outcome::Undecided => together = false,
                }
            }
            match self.settle(solver, paths[suspect], effort) {
                Outcome::Impossible => drop(self.open.remove(suspect)),
                outcome => return Err(self.failure(suspect, matches!(outcome, Outcome::Undecided))),
            }
        }
        Ok(())
    }

    fn settle(&self, solver: &mut SolverSession, path: Term, effort: Effort) -> Outcome {
        let mut query = Query::new(self.candidates.switches());
        query.assert(path);
        let outcome = instantiate_until_impossible(solver, &mut query, effort);
        // Strings that the solver is stuck on may be beside the point.
        if matches!(outcome, Outcome::Undecided)
            && query.abstract_strings()
            && let Outcome::Impossible = instantiate_until_impossible(solver, &mut query, effort)
        {
            return Outcome::Impossible;
        }
        outcome
    }

    fn failure(&self, position: usize, undecided: bool) -> Failure<F> {
        let Obligation { path, fault } = self.open[position].clone();
        Failure { fault, path, switches: self.candidates.switches(), undecided }
    }
}

fn instantiate_until_impossible(solver: &mut SolverSession, query: &mut Query, effort: Effort) -> Outcome {
    let mut outcome = solver.ask(query, &[], &[], effort.limit);
    for round in 0..effort.instantiations {
        if !matches!(outcome, Outcome::Possible(_)) || effort.is_overdue(solver) {
            break;
        }
        let is_wider = round < effort.widenings && query.widen();
        if !query.instantiate() && !is_wider {
            break;
        }
        outcome = solver.ask(query, &[], &[], effort.limit);
    }
    outcome
}
