//! Prunes candidate invariants to a set that is inductive, as Flanagan and Leino's Houdini does.

use rtr_kernel::{Candidate, Candidates, Outcome, SolverSession, Stage};
use rtr_smt::Term;

/// How often a batch that the solver cannot decide is halved.
const MOST_HALVINGS: u32 = 2;

struct Pruning<'a, 'p> {
    solver: &'a mut SolverSession<'p>,
    candidates: &'a mut Candidates,
    stage: Stage,
}

/// Tries out a stage's candidates, and rejects those that a step can break. Whether any are left.
pub fn prune(solver: &mut SolverSession, candidates: &mut Candidates, stage: Stage) -> bool {
    // Those that are on already are inductive without the new ones. Plain ones may need what is known of contents.
    let is_due = |it: &Candidate| if stage == Stage::Contents { it.stage <= stage } else { it.stage == stage };
    let all = candidates.all();
    let doubtful: Vec<usize> = (0..all.len()).filter(|at| !candidates.is_on(*at) && is_due(&all[*at])).collect();
    let batches: Vec<&[usize]> = doubtful.chunk_by(|a, b| all[*a].context == all[*b].context).collect();
    doubtful.iter().for_each(|at| candidates.try_out(*at));

    let mut pruning = Pruning { solver, candidates, stage };
    // A batch must be shown again whenever another loses a candidate.
    let mut unshaken = 0;
    for batch in batches.iter().cycle() {
        if unshaken == batches.len() {
            break;
        }
        unshaken += 1;
        while pruning.reject_broken(batch, MOST_HALVINGS) {
            unshaken = 1;
        }
    }
    candidates.conclude()
}

impl Pruning<'_, '_> {
    /// Whether it rejected any.
    fn reject_broken(&mut self, batch: &[usize], halvings: u32) -> bool {
        let members: Vec<usize> = batch.iter().copied().filter(|at| self.candidates.is_on(*at)).collect();
        if members.is_empty() {
            return false;
        }
        // Only the contract's own types are likely to say what a text is, and not just how long.
        let lost: Vec<usize> = match self.candidates.check(self.solver, &members, self.stage == Stage::Contents) {
            Outcome::Impossible => return false,
            Outcome::Possible(model) => {
                let is_broken = |at: &usize| model.get(self.candidates.all()[*at].broken) != Some(Term::FALSE);
                members.iter().copied().filter(is_broken).collect()
            }
            Outcome::Undecided if halvings > 0 && members.len() > 1 => {
                return members.chunks(members.len().div_ceil(2)).any(|half| self.reject_broken(half, halvings - 1));
            }
            Outcome::Undecided => Vec::new(),
        };
        if lost.is_empty() { members } else { lost }.into_iter().for_each(|at| self.candidates.reject(at));
        true
    }
}
