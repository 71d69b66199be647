//! The loop rule. A loop's body is run once, in a round whose number is a symbol.
//!
//! Whatever the body makes up is a function of that number, so the round's path, quantified over the earlier numbers,
//! is the loop's exact history. Queries use a few instances of it; candidate invariants supply the induction.

use rtr_smt::{Op, Sort, Substitution, Term};

use crate::{CheckedStep, Context, Domain, Interpreter, Justification, Path, Stage, Stopped, axiom};

/// What is known of the rounds before the symbolic one. Until the body has been run, two symbols stand for it.
pub struct History {
    index: Term,
    earlier: Term,
    invariant: Term,
    head: Path,
}

/// A history whose round has been run.
pub struct Recurrence {
    history: History,
    step: CheckedStep,
    /// The conditions of the round's own path.
    conditions: Term,
    /// True of each round that was finished.
    pub finished: Term,
    /// All that is known at the end of the round.
    pub context: Term,
    assumed: Vec<Term>,
}

impl History {
    /// The innermost of the context's rounds is the loop's.
    pub fn open<D: Domain>(context: &mut Context<D>) -> History {
        let index = *context.rounds().last().expect("a history is opened within its round");
        let (earlier, invariant) = (context.fresh("history", Sort::Bool), context.fresh("invariant", Sort::Bool));
        context.assume_later(earlier);
        let head = context.path().clone();
        context.assume_later(invariant);
        History { index, earlier, invariant, head }
    }

    /// True on the paths where the loop was entered.
    pub fn ran(&self) -> Term {
        self.earlier
    }

    /// No path finished the round, so it is the first.
    pub fn close_empty(self, stopped: Stopped) -> Stopped {
        axiom(self.earlier, self.earlier.implies(self.index.is_zero()), Justification::Hypothesis);
        stopped
    }

    /// `links` define the symbols of the next round as what this one left.
    pub fn recur<D: Domain>(self, context: &Context<D>, step: CheckedStep, links: Term) -> Recurrence {
        let conditions = Term::all(context.path().since(&self.head));
        let (finished, context) = (conditions & links, context.path().term() & links);
        Recurrence { history: self, step, conditions, finished, context, assumed: Vec::new() }
    }
}

impl Recurrence {
    /// The formula is about the start of any round but the first. It is shown of the next, if it can be.
    pub fn propose<D: Domain>(&mut self, context: &mut Context<D>, formulas: &[Term], stage: Stage) {
        let mut next = Substitution::of_index(self.history.index, self.history.index + 1);
        for formula in formulas.iter().filter(|formula| !formula.is_constant()) {
            let switch = context.candidates.add(self.context, !next.apply(*formula), stage, false);
            self.assumed.push(switch.implies(*formula));
        }
    }

    /// For a quantified candidate, whose rule has made its switch and its obligation.
    pub fn assume_switched(&mut self, formula: Term) {
        self.assumed.push(formula);
    }

    /// Defines the two symbols, and ends the round's path.
    ///
    /// `since` relates an earlier round to this one. The history is tried at `hints`, and `at_reads` too.
    pub fn close<D: Domain, I: Interpreter<D>>(
        self,
        interpreter: &mut I,
        (hints, at_reads): (&[Term], bool),
        since: impl FnOnce(&mut I, Term) -> Term,
    ) -> Stopped {
        let History { index, earlier, invariant, .. } = self.history;
        let counted = Term::all(self.conditions.conjuncts().into_iter().filter(|step| only_counts(*step, index)));
        let previous = Substitution::of_index(index, index - 1).apply(counted);
        let assumed = index.is_zero() | previous & Term::all(self.assumed);
        axiom(invariant, invariant.implies(assumed), Justification::Hypothesis);

        let each = |round| Substitution::of_index(index, round).apply(self.finished) & since(interpreter, round);
        let all = if at_reads { Term::forall(index, hints, each) } else { Term::forall_at_hints(index, hints, each) };
        axiom(earlier, earlier.implies(all), Justification::Hypothesis);
        interpreter.context().end_step(self.step)
    }
}

/// Whether the condition depends on the round by its number alone.
fn only_counts(condition: Term, index: Term) -> bool {
    let mut plain = true;
    condition.walk(|term| {
        plain &= term == index || !matches!(term.op(), Op::Apply(_) | Op::Forall { .. }) || !term.mentions(index);
        plain && !matches!(term.op(), Op::Apply(_))
    });
    plain
}
