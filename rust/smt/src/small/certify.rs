//! Restates the search's splits, which are on gates, as a certificate's, which are on the query's own formulas.

use super::encode::{Encoding, Gate, Literal, Origin};
use crate::certificate::Certificate;
use crate::term::Term;

impl Encoding {
    /// For a false conjunction. Each case closes the branch where one `open` part is the first that is false.
    pub fn certify_split(&self, origin: Origin, open: &[Literal], cases: Vec<Certificate>) -> Option<Certificate> {
        match origin {
            Origin::Operands(formula) => {
                let split = |rest, (part, case): (&Literal, Certificate)| self.either(*part, rest, case);
                open.iter().zip(cases).try_rfold(Certificate::Falsified(formula), split)
            }
            Origin::Equation(equation) => {
                Some(Certificate::Unequal(equation, cases.into_boxed_slice().try_into().ok()?))
            }
            Origin::Choice(choice) => {
                let [first, second] = cases.try_into().ok()?;
                let (test, then) = self.certify_way(choice, *open.first()?, first)?;
                let (_, otherwise) = self.certify_way(choice, *open.get(1)?, second)?;
                self.either(test, then, otherwise)
            }
            Origin::Definition => None,
        }
    }

    /// A way is a test and an outcome. Gives the test, and a certificate that assumes it alone.
    fn certify_way(&self, choice: Term, way: Literal, case: Certificate) -> Option<(Literal, Certificate)> {
        let Gate::All(parts, _) = &self.gates[way.gate] else { return None };
        let [test, outcome] = parts[..] else { return None };
        // The checker knows by itself which integer a choice comes to.
        let is_formula = self.labels.contains_key(&outcome.gate);
        Some((test, if is_formula { self.either(outcome, case, Certificate::Falsified(choice))? } else { case }))
    }

    fn either(&self, literal: Literal, holds: Certificate, fails: Certificate) -> Option<Certificate> {
        let &(formula, truth) = self.labels.get(&literal.gate)?;
        Some(Certificate::Either(
            formula,
            Box::new(if truth == literal.truth { [holds, fails] } else { [fails, holds] }),
        ))
    }
}
