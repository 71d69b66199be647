//! One symbolic run: the current path, those that are set aside, and those that have left by an exit.

mod memory;
mod speculation;

use rtr_ir::assumption::Assumption;
use std::ops::Deref;

use rtr_smt::{Function, Role, Sort, Term};
use rustc_hash::FxHashSet;
pub use speculation::{Checkpoint, SidePath};

use crate::{Candidates, Change, Domain, Heap, Justification, Merge, Obligation, Obligations, Path, SolverSession};
use crate::{Ledger, State, justification};

/// Beyond this many, outcomes are joined in order, which is quicker than finding the best order.
const MOST_ORDERED: usize = 48;

pub struct Context<D: Domain> {
    state: State<D>,
    /// Whether `state` is a path that must still be accounted for, and not what is left of one that has ended.
    is_live: bool,
    /// The serial numbers of the paths that are set aside, exits among them, in order.
    suspended: Vec<u32>,
    serial: u32,
    exits: Vec<Exit<D>>,
    /// A path was dropped, or something was assumed for no reason.
    has_gap: bool,
    start: Heap<D>,
    clock: u32,
    /// The symbolic round of each induction that is under way. Each fresh symbol is a function of these.
    rounds: Vec<Term>,
    pub(crate) candidates: Candidates,
    ledger: Ledger,
    /// The last path that the solver could not rule out.
    possible: Path,
    impossible: FxHashSet<Term>,
    /// The layers that remember a read. A value may refer to the layer that it came from, which is a cycle to break.
    memoised: Vec<Heap<D>>,
}

/// The current path has ended. Only the kernel can say so.
#[derive(Debug)]
pub struct Stopped(());

/// A path that is set aside. Unless it is resumed, joined or ruled out, the run gives no proof.
#[must_use]
pub struct Suspended<D: Domain> {
    state: State<D>,
    serial: u32,
}

/// A path on its way to whatever catches it.
pub struct Exit<D: Domain> {
    pub jump: D::Jump,
    pub state: Suspended<D>,
    pub value: D::Value,
}

impl<D: Domain> Deref for Suspended<D> {
    type Target = State<D>;

    fn deref(&self) -> &State<D> {
        &self.state
    }
}

impl<D: Domain> Suspended<D> {
    /// The same path, with the variables and the heap as they were.
    pub fn reverted_to(self, earlier: &State<D>) -> Self {
        Suspended { state: State { path: self.state.path, ..earlier.clone() }, serial: self.serial }
    }
}

impl<D: Domain> Default for Context<D> {
    fn default() -> Self {
        let start = Heap::new(Change::Start, 0, Vec::new());
        Context {
            state: State { path: Path::default(), locals: D::Locals::default(), heap: start.clone() },
            is_live: true,
            suspended: Vec::new(),
            serial: 0,
            exits: Vec::new(),
            has_gap: false,
            start,
            clock: 0,
            rounds: Vec::new(),
            candidates: Candidates::default(),
            ledger: Ledger::default(),
            possible: Path::default(),
            impossible: FxHashSet::default(),
            memoised: Vec::new(),
        }
    }
}

impl<D: Domain> Context<D> {
    pub fn state(&self) -> &State<D> {
        &self.state
    }

    pub fn path(&self) -> &Path {
        &self.state.path
    }

    pub fn exits(&self) -> &[Exit<D>] {
        &self.exits
    }

    pub fn candidates(&self) -> &Candidates {
        &self.candidates
    }

    pub fn candidates_mut(&mut self) -> &mut Candidates {
        &mut self.candidates
    }

    pub fn ledger(&self) -> &Ledger {
        &self.ledger
    }

    pub fn ledger_mut(&mut self) -> &mut Ledger {
        &mut self.ledger
    }

    /// Takes something on trust, which the proof will say.
    pub fn list(&mut self, assumption: Assumption) {
        self.ledger.list(assumption);
    }

    pub fn now(&self) -> u32 {
        self.clock
    }

    /// A time that is later than all before it.
    pub fn tick(&mut self) -> u32 {
        self.clock += 1;
        self.clock
    }

    pub fn rounds(&self) -> &[Term] {
        &self.rounds
    }

    pub fn rounds_mut(&mut self) -> &mut Vec<Term> {
        &mut self.rounds
    }

    /// A symbol that is no other, and may differ in each round of the loops that are running.
    pub fn fresh(&self, hint: &str, sort: Sort) -> Term {
        Function::fresh(hint, Role::Plain).apply(sort, &self.rounds)
    }

    pub fn assume(&mut self, condition: Term, justification: Justification) -> Result<(), Stopped> {
        let known = self.state.path.decide(condition);
        if known != Some(true) {
            self.has_gap |= justification == Justification::Search;
            justification::record(justification, condition);
        }
        match known {
            Some(false) => return Err(self.stop()),
            Some(true) => {}
            None => self.state.path = self.state.path.and(condition),
        }
        Ok(())
    }

    /// Assumes that no execution comes this way.
    pub fn contradict(&mut self, justification: Justification) -> Stopped {
        self.assume(Term::FALSE, justification).expect_err("no path makes a constant false true")
    }

    /// For a run that goes on by guessing.
    pub fn forgo_proof(&mut self) {
        self.has_gap = true;
    }

    /// Goes on where the test is true, and gives the path where it is false.
    pub fn fork(&mut self, test: Term) -> Suspended<D> {
        let otherwise = State { path: self.state.path.and(!test), ..self.state.clone() };
        (self.state.path, self.is_live) = (self.state.path.and(test), true);
        self.set_aside(otherwise)
    }

    pub fn suspend(&mut self) -> Suspended<D> {
        self.is_live = false;
        self.set_aside(self.state.clone())
    }

    /// The current path must have ended, or have been suspended.
    pub fn resume(&mut self, path: Suspended<D>) {
        self.has_gap |= self.is_live;
        (self.state, self.is_live) = (self.take_back(path), true);
    }

    /// The paths must exclude each other. Also gives the condition that picks the first.
    pub fn merge(&mut self, first: Suspended<D>, second: Suspended<D>) -> (Term, Suspended<D>) {
        let (test, state) = State::merge(&self.take_back(first), &self.take_back(second));
        (test, self.set_aside(state))
    }

    /// Resumes them all as one. They must exclude each other, and be in the order in which they forked.
    pub fn join(&mut self, outcomes: Vec<(Suspended<D>, D::Value)>) -> Result<D::Value, Stopped> {
        self.has_gap |= self.is_live;
        let mut outcomes: Vec<_> = outcomes.into_iter().map(|(path, value)| (self.take_back(path), value)).collect();
        while outcomes.len() > 1 {
            // Merging the latest fork first keeps each merge's condition as simple as the test that forked it.
            let shared = |at: &usize| outcomes[at - 1].0.path.shared(&outcomes[*at].0.path);
            let latest = (outcomes.len() <= MOST_ORDERED).then(|| (1..outcomes.len()).max_by_key(shared)).flatten();
            let at = latest.unwrap_or(outcomes.len() - 1);
            let (second, second_value) = outcomes.remove(at);
            let (test, state) = State::merge(&outcomes[at - 1].0, &second);
            outcomes[at - 1] = (state, D::Value::merge(test, &outcomes[at - 1].1, &second_value));
        }
        let (state, value) = outcomes.pop().ok_or_else(|| self.stop())?;
        (self.state, self.is_live) = (state, true);
        Ok(value)
    }

    pub fn exit(&mut self, jump: D::Jump, value: D::Value) -> Stopped {
        let state = self.suspend();
        self.exits.push(Exit { jump, state, value });
        self.stop()
    }

    /// Catches those that are `wanted`, of the exits that were made since there were `mark`.
    pub fn take_exits(&mut self, mark: usize, wanted: impl Fn(&D::Jump) -> bool) -> Vec<Exit<D>> {
        self.exits.extract_if(mark.., |exit| wanted(&exit.jump)).collect()
    }

    /// Ends the current path if the solver shows it impossible.
    pub fn prune(&mut self, solver: &mut SolverSession) -> Result<(), Stopped> {
        if !self.state.path.is(&self.possible) {
            if !solver.may_hold(self.state.path.term()) {
                return Err(self.stop());
            }
            self.possible = self.state.path.clone();
        }
        Ok(())
    }

    /// The same, without looking inside strings.
    pub fn prune_roughly(&mut self, solver: &mut SolverSession) -> Result<(), Stopped> {
        if !self.state.path.is(&self.possible) && !solver.may_hold_roughly(self.state.path.term()) {
            return Err(self.stop());
        }
        Ok(())
    }

    /// Whether the solver readily shows that the condition holds on the current path.
    pub fn is_certain(&mut self, solver: &mut SolverSession, condition: Term) -> bool {
        self.state.path.decide(condition).unwrap_or_else(|| {
            let doubt = self.state.path.term() & !condition;
            self.impossible.contains(&doubt) || !solver.may_hold(doubt) && self.impossible.insert(doubt)
        })
    }

    /// Gives the path back unless the solver shows it impossible. It may first `propagate` what its tests say.
    pub fn rule_out(
        &mut self,
        solver: &mut SolverSession,
        path: Suspended<D>,
        propagate: bool,
    ) -> Option<Suspended<D>> {
        let condition = path.path.term();
        if solver.may_hold(if propagate { condition.propagated() } else { condition }) {
            return Some(path);
        }
        self.take_back(path);
        None
    }

    /// Ends the run, whose last path has returned or has `Stopped`. An exit that the contract allows has no fault.
    pub fn close<F>(&mut self, end: Result<(), Stopped>, faults: Vec<(Option<F>, Exit<D>)>) -> Obligations<F> {
        self.has_gap |= end.is_err() && self.is_live;
        self.is_live = false;
        let mut all = Vec::new();
        for (fault, exit) in faults {
            let path = self.take_back(exit.state).path;
            all.extend(fault.map(|fault| Obligation { path: path.term(), fault }));
        }
        Obligations { all, candidates: self.candidates.clone(), has_gap: self.has_gap || !self.suspended.is_empty() }
    }

    pub(crate) fn stop(&mut self) -> Stopped {
        self.is_live = false;
        Stopped(())
    }

    /// Makes the exits since there were `mark` impossible.
    pub(crate) fn cancel_exits(&mut self, mark: usize) {
        for exit in &mut self.exits[mark..] {
            exit.state.state.path = exit.state.path.and(Term::FALSE);
        }
    }

    pub(crate) fn drop_impossible_exits(&mut self, mark: usize) {
        let impossible: Vec<_> = self.exits.extract_if(mark.., |exit| exit.state.path.term() == Term::FALSE).collect();
        impossible.into_iter().for_each(|exit| drop(self.take_back(exit.state)));
    }

    /// Adds a symbol to the path that axioms will define.
    pub(crate) fn assume_later(&mut self, symbol: Term) {
        self.state.path = self.state.path.and(symbol);
    }

    fn set_aside(&mut self, state: State<D>) -> Suspended<D> {
        self.serial += 1;
        self.suspended.push(self.serial);
        Suspended { state, serial: self.serial }
    }

    fn take_back(&mut self, path: Suspended<D>) -> State<D> {
        match self.suspended.binary_search(&path.serial) {
            Ok(at) => drop(self.suspended.remove(at)),
            // It is from a speculation that was rolled back.
            Err(_) => self.has_gap = true,
        }
        path.state
    }
}

impl<D: Domain> Drop for Context<D> {
    fn drop(&mut self) {
        self.memoised.iter().for_each(Heap::forget_reads);
    }
}
