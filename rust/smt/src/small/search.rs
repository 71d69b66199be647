//! Splits on each disjunction in turn, and abandons a branch as soon as its constraints cannot hold.

use super::eliminate::{self, Feasibility, Point, Sum};
use super::encode::{Encoding, Gate, Literal};

/// Counted in branches and constraints, so that the outcome is the same on any machine.
const FUEL: usize = 3000;

pub enum Found {
    Nothing,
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
    constraints: Vec<Sum>,
    /// Of each list, at least one literal is false.
    denials: Vec<&'e [Literal]>,
    point: Option<Point>,
}

/// `None` if it cannot tell.
pub fn run(encoding: &Encoding, goals: Vec<Literal>) -> Option<Found> {
    let truths = vec![None; encoding.gates.len()];
    let root = Branch { truths, constraints: Vec::new(), denials: Vec::new(), point: Some(Point::default()) };
    root.explore(encoding, goals, &mut { FUEL })
}

impl<'e> Branch<'e> {
    fn explore(mut self, encoding: &'e Encoding, goals: Vec<Literal>, fuel: &mut usize) -> Option<Found> {
        *fuel = fuel.checked_sub(1)?;
        let known = self.constraints.len();
        if !self.assume(encoding, goals)? {
            return Some(Found::Nothing);
        }
        if !self.point.is_some_and(|point| self.constraints[known..].iter().all(|new| new.holds_at(&point))) {
            match eliminate::solve(&self.constraints, fuel)? {
                Feasibility::Impossible => return Some(Found::Nothing),
                Feasibility::Possible(point) => self.point = point,
            }
        }
        let Some(open) = self.narrowest_denial() else {
            return Some(Found::Solution(Box::new(Solution { truths: self.truths, point: self.point? })));
        };
        // The cases do not overlap: in each, the literals before the false one are true.
        for (position, literal) in open.iter().enumerate() {
            let case = [&open[..position], &[!*literal]].concat();
            if let found @ Found::Solution(_) = self.clone().explore(encoding, case, fuel)? {
                return Some(found);
            }
        }
        Some(Found::Nothing)
    }

    /// False if the goals contradict what is assumed already.
    fn assume(&mut self, encoding: &'e Encoding, mut goals: Vec<Literal>) -> Option<bool> {
        while let Some(Literal { gate, truth }) = goals.pop() {
            match (self.truths[gate].replace(truth), &encoding.gates[gate]) {
                (Some(before), _) if before != truth => return Some(false),
                (Some(_), _) | (None, Gate::Free) => {}
                (None, Gate::All(parts)) if truth => goals.extend(parts),
                (None, Gate::All(parts)) => self.denials.push(parts),
                (None, Gate::AtMostZero(sum)) => {
                    self.constraints.push(if truth { *sum } else { sum.negated()? });
                    let used = encoding.meanings.iter().zip(sum.factors).filter(|(_, factor)| *factor != 0);
                    goals.extend(used.filter_map(|(meaning, _)| *meaning));
                }
            }
        }
        Some(true)
    }

    /// The undecided literals of the denial that has fewest, of those that are not yet met.
    fn narrowest_denial(&mut self) -> Option<Vec<Literal>> {
        let truths = &self.truths;
        let is_open = |literal: &&Literal| truths[literal.gate].is_none();
        self.denials.retain(|denial| denial.iter().all(|literal| truths[literal.gate] != Some(!literal.truth)));
        let narrowest = self.denials.iter().min_by_key(|denial| denial.iter().filter(is_open).count())?;
        Some(narrowest.iter().filter(is_open).copied().collect())
    }
}
