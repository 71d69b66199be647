//! Splits on each disjunction in turn, and abandons a branch as soon as its constraints cannot hold.

use super::eliminate::{self, Feasibility, Point, Sum};
use super::encode::{Encoding, Gate, Literal, Origin};
use crate::certificate::{Certificate, Step};
use crate::term::Term;

/// Counted in branches and constraints, so that the outcome is the same on any machine.
const FUEL: usize = 3000;

pub enum Found {
    Nothing(Certificate),
    Solution(Box<Solution>),
}

#[derive(Clone)]
pub struct Solution {
    /// Of each gate.
    pub truths: Vec<Option<bool>>,
    pub point: Point,
}

#[derive(Clone)]
struct Branch<'e> {
    truths: Vec<Option<bool>>,
    constraints: Vec<(Sum, Step)>,
    /// The conjunctions that are false.
    denials: Vec<(&'e [Literal], Origin)>,
    point: Option<Point>,
}

/// `None` if it cannot tell.
pub fn run(encoding: &mut Encoding, assertions: &[Term]) -> Option<Found> {
    let goals = assertions.iter().map(|assertion| encoding.formula(*assertion)).collect::<Option<_>>()?;
    let truths = vec![None; encoding.gates.len()];
    let root = Branch { truths, constraints: Vec::new(), denials: Vec::new(), point: Some(Point::default()) };
    root.explore(encoding, goals, &mut { FUEL })
}

impl<'e> Branch<'e> {
    fn explore(mut self, encoding: &'e Encoding, goals: Vec<Literal>, fuel: &mut usize) -> Option<Found> {
        *fuel = fuel.checked_sub(1)?;
        let known = self.constraints.len();
        if !self.assume(encoding, goals)? {
            return Some(Found::Nothing(Certificate::Clash));
        }
        if !self.point.is_some_and(|point| self.constraints[known..].iter().all(|(new, _)| new.holds_at(&point))) {
            match eliminate::solve(&self.constraints, fuel)? {
                Feasibility::Impossible(steps) => return Some(Found::Nothing(Certificate::Infeasible(steps))),
                Feasibility::Possible(point) => self.point = point,
            }
        }
        let Some((open, origin)) = self.narrowest_denial() else {
            return Some(Found::Solution(Box::new(Solution { truths: self.truths, point: self.point? })));
        };
        // The cases do not overlap: in each, the literals before the false one are true.
        let mut closed = Vec::new();
        for (position, literal) in open.iter().enumerate() {
            let case = [&open[..position], &[!*literal]].concat();
            match self.clone().explore(encoding, case, fuel)? {
                Found::Nothing(certificate) => closed.push(certificate),
                found => return Some(found),
            }
        }
        encoding.certify_split(origin, &open, closed).map(Found::Nothing)
    }

    /// False if the goals contradict what is assumed already.
    fn assume(&mut self, encoding: &'e Encoding, mut goals: Vec<Literal>) -> Option<bool> {
        while let Some(Literal { gate, truth }) = goals.pop() {
            match (self.truths[gate].replace(truth), &encoding.gates[gate]) {
                (Some(before), _) if before != truth => return Some(false),
                (Some(_), _) | (None, Gate::Free) => {}
                (None, Gate::All(parts, _)) if truth => goals.extend(parts),
                (None, Gate::All(parts, origin)) => self.denials.push((parts, *origin)),
                (None, Gate::AtMostZero(sum, [holds, fails])) => {
                    self.constraints.push(if truth { (*sum, *holds) } else { (sum.negated()?, *fails) });
                    let used = encoding.meanings.iter().zip(sum.factors).filter(|(_, factor)| *factor != 0);
                    goals.extend(used.filter_map(|(meaning, _)| *meaning));
                }
            }
        }
        Some(true)
    }

    /// The undecided literals of the denial that has fewest, of those that are not yet met.
    fn narrowest_denial(&mut self) -> Option<(Vec<Literal>, Origin)> {
        let truths = &self.truths;
        let is_open = |literal: &&Literal| truths[literal.gate].is_none();
        self.denials.retain(|(denial, _)| denial.iter().all(|literal| truths[literal.gate] != Some(!literal.truth)));
        let (narrowest, origin) =
            self.denials.iter().min_by_key(|(denial, _)| denial.iter().filter(is_open).count())?;
        Some((narrowest.iter().filter(is_open).copied().collect(), *origin))
    }
}
