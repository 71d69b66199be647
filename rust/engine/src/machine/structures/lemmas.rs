//! Lemmas. A proof takes an assertion's calls to return, and then drops the assertion, so they must be shown to.

use rtr_ir::reason::Reason;
use rtr_smt::Term;

use crate::machine::{Args, Flow, Machine};
use crate::state::{Footprint, Region};
use crate::value::{Atom, Value};

#[derive(Default)]
pub struct Lemmas {
    /// How many assertions and loop invariants are being evaluated.
    pub asserting: u32,
    /// If the method under proof is used as a lemma: its Integer arguments.
    entry: Option<Vec<Option<Term>>>,
    /// For each way of measuring a call, where a recursive one is no smaller.
    stalls: Vec<Term>,
}

impl Machine<'_, '_> {
    pub fn begin_lemma(&mut self, args: &Args) {
        self.structures.lemmas.entry = Some(self.integers(args));
    }

    pub fn is_lemma(&self) -> bool {
        self.structures.lemmas.entry.is_some()
    }

    /// Whether the calls that are made here must return.
    pub fn needs_returns(&self) -> bool {
        self.structures.lemmas.asserting > 0 || self.is_lemma() && self.spec_depth == 0
    }

    /// `what` is not known to end.
    pub fn require_no_lemma(&mut self, what: &str) -> Flow<()> {
        match self.needs_returns() {
            true => Err(self.stuck(Reason::EndlessInLemma(what.into()))),
            false => Ok(()),
        }
    }

    /// Whether the block of an assertion or a loop invariant is truthy.
    pub fn asserted(&mut self, block: &Value) -> Flow<Term> {
        let span = self.span.clone();
        self.structures.lemmas.asserting += 1;
        let holds = self.eval_spec(|machine| machine.call_proc(block, &Args::of(&[])));
        self.structures.lemmas.asserting -= 1;
        self.span = span;
        holds
    }

    /// The method under proof calls itself, on this footprint.
    ///
    /// Calls are ordered by footprint first, and then by one Integer argument, or by all of them from left to right.
    pub fn note_descent(&mut self, args: &Args, owned: Option<&Region>) {
        let Some(entry) = self.structures.lemmas.entry.clone() else { return };
        let whole = self.structures.footprint.as_ref().map(|footprint| footprint.region.clone()).unwrap_or_default();
        let part = owned.cloned().unwrap_or_default();
        let is_within =
            |inner: &Region, outer: &Region| inner.is_within(&Footprint { region: outer.clone(), since: u32::MAX });
        let (within, smaller) = (is_within(&part, &whole), !is_within(&whole, &part));
        let now = self.integers(args);
        let pairs: Vec<Option<(Term, Term)>> =
            entry.iter().enumerate().map(|(at, before)| before.zip(now.get(at).copied().flatten())).collect();
        let falls =
            |pair: &Option<(Term, Term)>| pair.map_or(Term::FALSE, |(before, now)| now.lt(before) & before.ge(0));
        let in_order = pairs
            .iter()
            .zip(&entry)
            .rev()
            .filter(|(_, before)| before.is_some())
            .fold(Term::FALSE, |later, (pair, _)| {
                falls(pair) | pair.map_or(Term::FALSE, |(before, now)| now.equals(before)) & later
            });
        let path = self.context.path().term();
        let stalls = &mut self.structures.lemmas.stalls;
        stalls.resize(entry.len() + 1, Term::FALSE);
        for (stall, descends) in stalls.iter_mut().zip([in_order].into_iter().chain(pairs.iter().map(falls))) {
            *stall = *stall | path & !(within & (smaller | descends));
        }
    }

    /// False if the method is used as a lemma, and may go on for ever.
    pub fn terminates_if_needed(&mut self) -> bool {
        let Lemmas { entry, stalls, .. } = &self.structures.lemmas;
        entry.is_none() || stalls.is_empty() || stalls.iter().any(|stall| !self.solver.may_hold(*stall))
    }

    fn integers(&mut self, args: &Args) -> Vec<Option<Term>> {
        let values = args.positional.items(self).unwrap_or_default();
        values
            .iter()
            .map(|value| if let Some(Atom::Int(term)) = self.narrow(value).only() { Some(*term) } else { None })
            .collect()
    }
}
