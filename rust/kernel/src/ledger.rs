//! What a run takes on trust. Its proof carries all of that, but for the premises that no input can reach.

use std::collections::{BTreeMap, BTreeSet};

use rtr_ir::assumption::Assumption;
use rtr_ir::premise::Premise;
use rtr_smt::{Op, Query, Role, Term};

use crate::{Candidates, Outcome, Path, ResourceLimit, SolverSession};

/// No collection is as long as 2 to this power, and no loop ends after so many rounds.
const BITS_OF_A_SIZE: u32 = 40;
/// A premise with more uses than this is listed without asking whether any can be reached.
const MOST_USES: usize = 64;

#[derive(Default)]
pub struct Ledger {
    listed: Vec<Assumption>,
    /// Each use of a premise, on its path and under a further condition.
    uses: Vec<(Premise, Path, Term)>,
    /// Those that an axiom used, which holds on every path.
    everywhere: BTreeSet<Premise>,
}

/// All that a proof rests on.
#[derive(Clone, Default)]
pub struct Basis(Vec<Assumption>);

impl Ledger {
    pub fn list(&mut self, assumption: Assumption) {
        if !self.listed.contains(&assumption) {
            self.listed.push(assumption);
        }
    }

    pub fn listed(&self) -> &[Assumption] {
        &self.listed
    }

    pub fn lean_on(&mut self, premise: Premise, path: Path, condition: Term) {
        self.uses.push((premise, path, condition));
    }

    pub fn lean_everywhere_on(&mut self, premise: Premise) {
        self.everywhere.insert(premise);
    }

    /// The condition under which a path leans on the premise.
    pub fn leans_on(&self, premise: Premise) -> Term {
        Term::any(self.uses.iter().filter(|(used, ..)| *used == premise).map(|(_, path, when)| path.term() & *when))
    }

    /// Asks the solver which premises can be reached, as long as it has spent less than the `share` of its budget.
    pub fn basis(&self, solver: &mut SolverSession, candidates: &Candidates, share: f64) -> Basis {
        let mut uses: BTreeMap<Premise, Vec<Term>> = BTreeMap::new();
        for (premise, path, condition) in self.uses.iter().filter(|(premise, ..)| !self.everywhere.contains(premise)) {
            let known = uses.entry(*premise).or_default();
            known.extend((known.len() <= MOST_USES).then(|| path.term() & *condition));
        }
        uses.retain(|_, uses| uses.len() > MOST_USES || may_reach(solver, candidates, Term::any(uses.clone()), share));
        let premises: BTreeSet<Premise> = uses.into_keys().chain(self.everywhere.iter().copied()).collect();
        Basis(self.listed.iter().cloned().chain(premises.into_iter().map(Assumption::Premise)).collect())
    }

    pub(crate) fn uses(&self) -> usize {
        self.uses.len()
    }

    pub(crate) fn keep_uses(&mut self, count: usize) {
        self.uses.truncate(count);
    }
}

impl Basis {
    pub fn assumptions(&self) -> &[Assumption] {
        &self.0
    }
}

fn may_reach(solver: &mut SolverSession, candidates: &Candidates, path: Term, share: f64) -> bool {
    if path.is_constant() || solver.spent() >= share {
        return path != Term::FALSE;
    }
    let mut query = Query::new(candidates.switches());
    query.assert(path & sizes_fit(path));
    query.instantiate();
    query.abstract_strings();
    !matches!(solver.ask(&mut query, &[], &[], ResourceLimit::Glance), Outcome::Impossible)
}

/// That each size, position and round which the condition mentions is one that a real run can have.
pub fn sizes_fit(condition: Term) -> Term {
    let (mut sizes, mut facts) = (Vec::new(), Vec::new());
    let mut gather = |whole: Term, facts: &mut Vec<Term>| {
        whole.walk(|term| {
            match term.op() {
                Op::Forall { .. } => return false,
                Op::Length => sizes.push(term),
                Op::Apply(function) if matches!(function.role, Role::Natural | Role::Index) => sizes.push(term),
                Op::Apply(_) => facts.extend(term.facts()),
                _ => {}
            }
            true
        })
    };
    gather(condition, &mut facts);
    gather(Term::all(facts), &mut Vec::new());
    Term::all(sizes.into_iter().map(|size| size.le(Term::int(1_i64 << BITS_OF_A_SIZE))))
}
