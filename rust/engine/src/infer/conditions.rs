//! A path's condition as the few plain conditions that a spec shows.

use rtr_ir::specs::{Ending, Spec};
use rtr_smt::{Op, Term};

use super::describe::Describer;
use super::phrase::without_choice;

pub const MOST_CONDITIONS: usize = 6;
/// Of one condition, before it is shortened.
const MOST_PARTS: usize = 32;

/// A term, and its Ruby.
type Phrased = (Term, String);

impl Describer<'_, '_, '_> {
    pub fn spec(&mut self, condition: Term, ending: Ending) -> Spec {
        let names = &self.exploration.drafter.names;
        let (mut kept, mut unnamed) = (Vec::new(), Vec::new());
        for conjunct in plain_conjuncts(condition) {
            if kept.len() < 2 * MOST_CONDITIONS && self.is_small_and_named(conjunct) {
                let parts =
                    self.shortened(conjunct, Term::TRUE).conjuncts().into_iter().filter(|part| *part != Term::TRUE);
                kept.extend(parts.filter_map(|part| Some((part, names.condition(part)?))));
            } else {
                unnamed.push(conjunct);
            }
        }
        let is_general = !self.machine.findings.approximate && !self.exploration.is_particular;
        let says_all = is_general && self.implies(self.reachable() & all(&kept), Term::all(unnamed));
        let mut kept = self.without_implied(kept);
        let exact = says_all && kept.len() <= MOST_CONDITIONS;
        if let ([(term, text)], true) = (&mut kept[..], exact) {
            *text = names.whole(*term).unwrap_or_else(|| text.clone());
        }
        Spec { conditions: kept.into_iter().take(MOST_CONDITIONS).map(|(_, text)| text).collect(), exact, ending }
    }

    fn is_small_and_named(&self, condition: Term) -> bool {
        let (mut pending, mut seen) = (vec![condition], 0);
        while let Some(part) = pending.pop() {
            seen += 1;
            match part.op() {
                _ if seen > MOST_PARTS => return false,
                Op::Not | Op::And | Op::Or => pending.extend(part.args()),
                _ if self.exploration.drafter.names.condition(part).is_none() => return false,
                _ => {}
            }
        }
        true
    }

    /// Takes out each part that is settled where it matters, as Dillig, Dillig and Aiken do: `a < 5 || a <= 5` is
    /// `a <= 5`. Only what is `given` need be preserved.
    fn shortened(&mut self, condition: Term, given: Term) -> Term {
        let (op, mut parts) = (condition.op(), condition.args());
        match op {
            Op::Not => !self.shortened(parts[0], given),
            Op::And | Op::Or => {
                for index in 0..parts.len() {
                    let others = parts[..index].iter().chain(&parts[index + 1..]).copied();
                    let matters = if op == Op::And { Term::all(others) } else { !Term::any(others) };
                    parts[index] = self.shortened(parts[index], given & matters);
                }
                if op == Op::And { Term::all(parts) } else { Term::any(parts) }
            }
            _ if let Some(plainer) = without_choice(condition) => self.shortened(plainer, given),
            _ if given == Term::TRUE => condition,
            _ if self.implies(given, !condition) => Term::FALSE,
            _ if self.implies(given, condition) => Term::TRUE,
            _ => condition,
        }
    }

    /// A condition goes if the others imply it, or if it says only how much was tried. The longest are tried first.
    fn without_implied(&mut self, mut kept: Vec<Phrased>) -> Vec<Phrased> {
        let tried = Term::all(self.exploration.drafter.limits.iter().copied()) & self.exploration.ends();
        let mut order = kept.clone();
        order.sort_by_key(|(_, text)| std::cmp::Reverse(text.len()));
        for (term, text) in order {
            let others: Vec<Phrased> = kept.iter().filter(|(other, _)| *other != term).cloned().collect();
            // That a field is set may follow from the others, though no path says so.
            let is_about_set_field = text.starts_with("!@") && text.ends_with(".nil?") && !others.is_empty();
            let given = if is_about_set_field { self.reachable() } else { tried };
            if self.implies(given & all(&others), term) {
                kept = others;
            }
        }
        kept
    }

    fn reachable(&self) -> Term {
        self.exploration.context & !self.exploration.cut
    }

    fn implies(&mut self, premise: Term, conclusion: Term) -> bool {
        !self.machine.solver.may_hold(premise & !conclusion)
    }
}

fn all(conditions: &[Phrased]) -> Term {
    Term::all(conditions.iter().map(|(term, _)| *term))
}

/// Without the alternatives that the other conjuncts rule out.
fn plain_conjuncts(condition: Term) -> Vec<Term> {
    let all: Vec<Term> = condition.conjuncts().into_iter().flat_map(Term::conjuncts).collect();
    let narrowed = |conjunct: &Term| match conjunct.op() {
        Op::Or => Term::any(conjunct.args().into_iter().filter(|alternative| !all.contains(&!*alternative))),
        _ => *conjunct,
    };
    all.iter().map(narrowed).flat_map(Term::conjuncts).collect()
}
