//! Simplifying a formula by what is known outright. A query is then spared the facts of the parts that drop out.

use rustc_hash::FxHashMap;

use crate::term::{Op, Sort, Term};

const MOST_PASSES: u32 = 8;

/// The truth of some formulas, and what others come to given those.
struct Known(FxHashMap<Term, Term>);

impl Term {
    /// The same formula, with each conjunct simplified by the others.
    pub fn propagated(self) -> Term {
        let mut formula = self;
        for _ in 0..MOST_PASSES {
            let mut known = Known::from(formula);
            let simpler = Term::all(formula.conjuncts().into_iter().map(|conjunct| known.simplify_parts(conjunct)));
            if std::mem::replace(&mut formula, simpler) == simpler {
                break;
            }
        }
        formula
    }

    /// A formula that is the same as this one wherever `context` holds.
    pub fn assuming(self, context: Term) -> Term {
        Known::from(context).simplify(self)
    }
}

impl From<Term> for Known {
    fn from(formula: Term) -> Known {
        let truth = |conjunct: Term| match conjunct.node().op {
            Op::Not => (!conjunct, Term::FALSE),
            _ => (conjunct, Term::TRUE),
        };
        Known(formula.conjuncts().into_iter().map(truth).collect())
    }
}

impl Known {
    fn simplify(&mut self, formula: Term) -> Term {
        if let Some(known) = self.0.get(&formula) {
            return *known;
        }
        let node = formula.node();
        let simpler = if node.op == Op::Not { !self.simplify(node.args[0]) } else { self.simplify_parts(formula) };
        self.0.insert(formula, simpler);
        simpler
    }

    /// Only smaller formulas are replaced, so no conjunct is ever simplified by itself.
    fn simplify_parts(&mut self, formula: Term) -> Term {
        let node = formula.node();
        let mut parts = || node.args.iter().map(|part| self.simplify(*part)).collect::<Vec<Term>>();
        match node.op {
            Op::Not => !self.simplify_parts(node.args[0]),
            Op::And => Term::all(parts()),
            Op::Or => Term::any(parts()),
            Op::Ite if node.sort == Sort::Bool => {
                let parts = parts();
                parts[0].ite(parts[1], parts[2])
            }
            _ => formula,
        }
    }
}
