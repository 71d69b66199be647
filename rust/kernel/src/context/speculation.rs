//! Running something on a copy of the current path. The original goes on afterwards, so the copy may be dropped.
//!
//! Axioms stay when a speculation is rolled back. Each is true on every path, and values that were read during the
//! speculation are remembered, and would be met again without theirs.

use rtr_smt::Sort;

use super::{Context, Stopped, Suspended};
use crate::{Domain, State};

/// A point that a run can go back to.
pub struct Checkpoint<D: Domain> {
    state: State<D>,
    is_live: bool,
    has_gap: bool,
    serial: u32,
    suspended: usize,
    candidates: usize,
    premises: usize,
}

/// The path that goes on when a side path is over.
#[must_use]
pub struct SidePath<D: Domain>(Suspended<D>);

impl<D: Domain> Checkpoint<D> {
    pub fn state(&self) -> &State<D> {
        &self.state
    }
}

impl<D: Domain> Context<D> {
    pub fn checkpoint(&self) -> Checkpoint<D> {
        Checkpoint {
            state: self.state.clone(),
            is_live: self.is_live,
            has_gap: self.has_gap,
            serial: self.serial,
            suspended: self.suspended.len(),
            candidates: self.candidates.len(),
            premises: self.ledger.uses(),
        }
    }

    /// Undoes all that was done since: the state, the exits, the candidates, and any gap.
    pub fn roll_back(&mut self, checkpoint: &Checkpoint<D>) {
        self.candidates.truncate(checkpoint.candidates);
        self.roll_back_paths(checkpoint);
    }

    /// The same, for a trial that is followed by the same code's real run, which leans on its premises again.
    pub fn roll_back_trial(&mut self, checkpoint: &Checkpoint<D>) {
        self.ledger.keep_uses(checkpoint.premises);
        self.roll_back(checkpoint);
    }

    /// As `roll_back`, but the candidates stay, for the sake of axioms that mention them.
    pub fn roll_back_paths(&mut self, checkpoint: &Checkpoint<D>) {
        self.suspended.truncate(self.suspended.partition_point(|serial| *serial <= checkpoint.serial));
        self.exits.truncate(self.exits.partition_point(|exit| exit.state.serial <= checkpoint.serial));
        // An older path that the speculation took up cannot be given back.
        self.has_gap = checkpoint.has_gap || self.suspended.len() != checkpoint.suspended;
        (self.state, self.is_live) = (checkpoint.state.clone(), checkpoint.is_live);
    }

    /// Goes on from the checkpoint again, and keeps the exits that were made since. This checks two things of one state.
    pub fn restart(&mut self, checkpoint: &Checkpoint<D>) {
        let older = self.suspended.partition_point(|serial| *serial <= checkpoint.serial);
        self.has_gap |= older != checkpoint.suspended;
        (self.state, self.is_live) = (checkpoint.state.clone(), checkpoint.is_live);
    }

    /// Goes on from any state. That leaves a gap, until it is rolled back.
    pub fn speculate_from(&mut self, state: State<D>) {
        (self.state, self.is_live, self.has_gap) = (state, true, true);
    }

    /// Begins a path that some executions may take as well as the main one. Its exits can be joined with the main one's.
    pub fn begin_side_path(&mut self) -> SidePath<D> {
        SidePath(self.fork(self.fresh("aside", Sort::Bool)))
    }

    /// Drops what is left of the side path, whose exits stay.
    pub fn end_side_path(&mut self, SidePath(main): SidePath<D>, end: Result<(), Stopped>) {
        self.has_gap |= end.is_err() && self.is_live;
        self.is_live = false;
        self.resume(main);
    }
}
