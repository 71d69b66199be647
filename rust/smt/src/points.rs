//! Quantifiers over all the values of a sort. A query tries each at the points that it has marked.

use crate::substitute::Substitution;
use crate::term::{Function, Instances, Op, Role, Sort, Term};

/// What a quantifier ranges over. Points of one space are never tried in another.
#[derive(Clone, Copy)]
pub struct Space(pub &'static str, pub Sort);

impl Space {
    /// The variable of a quantifier that has `depth` others around it. Sharing it makes equal claims one term.
    pub fn variable(self, depth: usize) -> Term {
        Function::new(format!("any {}{depth}", self.0), Role::Bound).apply(self.1, &[])
    }

    /// Always true. A query that mentions it tries its quantifiers at `point`.
    pub fn mark(self, point: Term) -> Term {
        let mark = Function::new(self.0, Role::Point).apply(Sort::Bool, &[point]);
        mark.attach(mark);
        mark
    }

    /// That `body` holds whatever `variable` is. It can be assumed, but its being false tells a query nothing.
    pub fn assumed(self, variable: Term, body: Term) -> Term {
        Term::quantify(Instances::AtPoints, vec![variable, self.mark(variable), body])
    }

    /// The same, but where it is false there is a point that shows it. `outer` are the indices that `body` may mention.
    pub fn all(self, variable: Term, body: Term, outer: &[Term]) -> Term {
        let quantifier = self.assumed(variable, body);
        if !matches!(quantifier.op(), Op::Forall { .. }) {
            return quantifier;
        }
        let holds = Term::apply(&format!("all{}", quantifier.0), Sort::Bool, outer);
        let witness = Term::apply(&format!("witness{}", quantifier.0), self.1, outer);
        let fails = self.mark(witness) & !Substitution::of_variable(variable, witness).apply(body);
        holds.attach(holds.ite(quantifier, fails));
        holds
    }
}
