//! Universal quantifiers that may be denied as well as assumed: a query gives a denied one a Skolem witness.

use crate::term::{Function, Instances, Role, Sort, Term};

/// What a quantifier ranges over. It is instantiated only at the marked points of its own space.
#[derive(Clone, Copy)]
pub struct Space(pub &'static str, pub Sort);

impl Space {
    /// The positions of sequences. These need no marks: a quantifier is instantiated wherever a sequence in it is read.
    pub const POSITIONS: Space = Space("position", Sort::Int);

    /// The variable of a quantifier that has `depth` others around it. Sharing it makes equal claims one term.
    pub fn variable(self, depth: usize) -> Term {
        Function::new(format!("any {}{depth}", self.0), Role::Bound).apply(self.1, &[])
    }

    /// Always true. A query that mentions it instantiates this space's quantifiers at `point`.
    pub fn mark(self, point: Term) -> Term {
        let mark = Function::new(self.0, Role::Point).apply(Sort::Bool, &[point]);
        mark.attach(mark);
        mark
    }

    /// That `body` holds whatever `variable` is.
    pub fn all(self, variable: Term, body: Term) -> Term {
        if self.0 == Space::POSITIONS.0 {
            return Term::quantify(Instances::AtItems, vec![variable, body, body]);
        }
        Term::quantify(Instances::AtPoints, vec![variable, self.mark(variable), body])
    }

    /// The same over positions, for a `body` that says what an `item` is. It is tried only where that is read.
    pub fn defining(variable: Term, item: &[Term], body: Term) -> Term {
        Term::quantify(Instances::AtItems, vec![variable, Term::apply("defines", Sort::Bool, item), body])
    }
}
