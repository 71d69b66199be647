//! Why something may be taken as true.

use std::cell::RefCell;

use rtr_smt::Term;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Justification {
    /// The contract under proof says it of the inputs.
    Precondition,
    /// The contract of a callee, a block or a proc's caller says it. That is proved too, or listed in the verdict.
    Contract,
    /// A type or an invariant that is declared of the heap, and shown again wherever other code may look.
    Declaration,
    /// It is true of the language. The catalogue compares each model with the real thing.
    Model,
    /// It only says what a new symbol stands for, and some value of that symbol makes it true.
    Definition,
    /// The hypothesis of an induction, whose step is checked.
    Hypothesis,
    /// The program asked for it to be trusted, and the verdict says so.
    Trusted,
    /// Nothing. It steers a search, and a run that assumes it can give no proof.
    Search,
}

thread_local! {
    /// What has been assumed since the last query, while queries are being written down.
    static TRAIL: RefCell<Option<Vec<(Justification, Term)>>> = const { RefCell::new(None) };
}

/// States a fact that is true on every path. It joins each query that mentions `anchor`.
///
/// # Panics
///
/// If the justification is one that can hold on some paths alone.
pub fn axiom(anchor: Term, fact: Term, justification: Justification) {
    assert!(
        !matches!(justification, Justification::Precondition | Justification::Trusted | Justification::Search),
        "{justification:?} justifies no axiom"
    );
    record(justification, fact);
    anchor.attach(fact);
}

pub(crate) fn record(justification: Justification, fact: Term) {
    TRAIL.with_borrow_mut(|trail| trail.iter_mut().for_each(|trail| trail.push((justification, fact))));
}

pub(crate) fn keep_trail(keeps: bool) {
    TRAIL.set(keeps.then(Vec::new));
}

pub(crate) fn take_trail() -> Vec<(Justification, Term)> {
    TRAIL.with_borrow_mut(|trail| trail.as_mut().map(std::mem::take).unwrap_or_default())
}
