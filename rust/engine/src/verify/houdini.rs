//! Prunes guessed invariants to a set that is inductive, as Flanagan and Leino's Houdini does.

use rtr_kernel::{Outcome, ResourceLimit, SolverSession};
use rtr_smt::{Query, Term};

use crate::machine::{Candidate, Machine, Stage};

/// How often a batch of guesses that the solver cannot decide is halved.
const MOST_HALVINGS: u32 = 2;

struct Pruning<'a, 'p> {
    solver: &'a mut SolverSession<'p>,
    candidates: &'a [Candidate],
    on: &'a mut [bool],
    stage: Stage,
}

/// Switches a stage's guesses on, and then off again those that a round can break. Whether any are left.
pub fn prune(machine: &mut Machine, on: &mut [bool], stage: Stage) -> bool {
    let candidates = &machine.candidates[..];
    // Those that are on already are inductive without the new ones. Plain ones may need what is known of contents.
    let is_due = |candidate: &Candidate| {
        if stage == Stage::Contents { candidate.stage <= stage } else { candidate.stage == stage }
    };
    let doubtful: Vec<usize> = (0..candidates.len()).filter(|at| !on[*at] && is_due(&candidates[*at])).collect();
    doubtful.iter().for_each(|at| on[*at] = true);
    let batches: Vec<&[usize]> = doubtful.chunk_by(|a, b| candidates[*a].context == candidates[*b].context).collect();

    let mut pruning = Pruning { solver: machine.solver, candidates, on, stage };
    // A batch must be shown again whenever another loses a guess.
    let mut unshaken = 0;
    for batch in batches.iter().cycle() {
        if unshaken == batches.len() {
            break;
        }
        unshaken += 1;
        while pruning.drop_broken(batch, MOST_HALVINGS) {
            unshaken = 1;
        }
    }
    doubtful.iter().any(|at| on[*at])
}

impl Pruning<'_, '_> {
    /// Whether it switched any off. The guesses of a batch share their context.
    fn drop_broken(&mut self, batch: &[usize], halvings: u32) -> bool {
        let members: Vec<usize> = batch.iter().copied().filter(|at| self.on[*at]).collect();
        if members.is_empty() {
            return false;
        }
        let lost: Vec<usize> = match self.ask(&members) {
            Outcome::Impossible => return false,
            Outcome::Possible(model) => members
                .iter()
                .copied()
                .filter(|at| model.get(self.candidates[*at].broken) != Some(Term::FALSE))
                .collect(),
            Outcome::Undecided if halvings > 0 && members.len() > 1 => {
                return members.chunks(members.len().div_ceil(2)).any(|half| self.drop_broken(half, halvings - 1));
            }
            Outcome::Undecided => Vec::new(),
        };
        if lost.is_empty() { members } else { lost }.into_iter().for_each(|at| self.on[at] = false);
        true
    }

    fn ask(&mut self, members: &[usize]) -> Outcome {
        let candidates = || members.iter().map(|at| &self.candidates[*at]);
        let broken: Vec<Term> = candidates().map(|candidate| candidate.broken).collect();
        let switches = self.candidates.iter().zip(self.on.iter()).map(|(candidate, on)| (candidate.switch, *on));
        let mut query =
            Query::new(switches.chain(candidates().flat_map(|candidate| &candidate.suspends).map(|it| (*it, false))));

        query.assert(self.candidates[members[0]].context & Term::any(broken.iter().copied()));
        if candidates().any(|candidate| candidate.quantified) {
            query.instantiate();
        }
        // Only the contract's own types are likely to say what a text is, and not just how long.
        if self.stage != Stage::Contents {
            query.abstract_strings();
        }
        let outcome = self.solver.ask(&mut query, &[], &broken, ResourceLimit::Brief);
        if !matches!(outcome, Outcome::Undecided) || !query.abstract_strings() {
            return outcome;
        }
        self.solver.ask(&mut query, &[], &broken, ResourceLimit::Brief)
    }
}
