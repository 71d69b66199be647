//! Fourier-Motzkin elimination, with each bound rounded down to an integer. An overflow gives up.

use num_integer::Integer;

use crate::certificate::Step;

pub const MOST_VARIABLES: usize = 24;

pub type Point = [i64; MOST_VARIABLES];

/// A linear sum of integer variables. As a constraint, it says that the sum is at most zero.
#[derive(Clone, Copy, Default)]
pub struct Sum {
    pub factors: Point,
    pub constant: i64,
}

pub enum Feasibility {
    /// With the steps that lead to a contradiction.
    Impossible(Vec<Step>),
    /// Rounding is not complete for integers, so there may be no point after all.
    Possible(Option<Point>),
}

/// A constraint, and the position of the step that derived it.
#[derive(Clone, Copy)]
struct Derived {
    sum: Sum,
    step: usize,
}

impl Sum {
    pub fn constant(constant: i64) -> Sum {
        Sum { constant, ..Sum::default() }
    }

    pub fn variable(variable: usize) -> Sum {
        let mut sum = Sum::default();
        sum.factors[variable] = 1;
        sum
    }

    /// `self + other * times`.
    pub fn plus(mut self, other: &Sum, times: i64) -> Option<Sum> {
        // The least i64 is kept out, since it has no absolute value.
        let add = |own: i64, other: i64| own.checked_add(other.checked_mul(times)?).filter(|sum| *sum != i64::MIN);
        for (own, other) in self.factors.iter_mut().zip(other.factors).filter(|(_, other)| *other != 0) {
            *own = add(*own, other)?;
        }
        Some(Sum { constant: add(self.constant, other.constant)?, ..self })
    }

    /// The constraint that holds just when this one does not.
    pub fn negated(&self) -> Option<Sum> {
        Sum::constant(1).plus(self, -1)
    }

    pub fn holds_at(&self, point: &Point) -> bool {
        self.at(point).is_some_and(|value| value <= 0)
    }

    fn rounded(mut self) -> Sum {
        let divisor =
            self.factors.iter().fold(0, |divisor, factor| if divisor == 1 { 1 } else { factor.gcd(&divisor) });
        if divisor > 1 {
            self.factors.iter_mut().for_each(|factor| *factor /= divisor);
            self.constant = Integer::div_ceil(&self.constant, &divisor);
        }
        self
    }

    fn at(&self, point: &Point) -> Option<i64> {
        let add = |total: i64, (factor, value): (&i64, &i64)| total.checked_add(factor.checked_mul(*value)?);
        self.factors.iter().zip(point).try_fold(self.constant, add)
    }
}

/// Each constraint comes with the step that justifies it. Each that is handled costs a unit of `fuel`.
pub fn solve(constraints: &[(Sum, Step)], fuel: &mut usize) -> Option<Feasibility> {
    let (mut left, mut fresh, mut eliminated) = (Vec::new(), constraints.to_vec(), Vec::new());
    let mut steps = Vec::new();
    loop {
        for (sum, step) in fresh.drain(..) {
            *fuel = fuel.checked_sub(1)?;
            steps.push(step);
            if !add(&mut left, Derived { sum: sum.rounded(), step: steps.len() - 1 }) {
                return Some(Feasibility::Impossible(trimmed(&steps)));
            }
        }
        let Some(variable) = cheapest(&left) else { return Some(Feasibility::Possible(near_zero(&eliminated))) };
        let factor = |bound: &Derived| bound.sum.factors[variable];
        let bounds: Vec<Derived> = left.extract_if(.., |constraint| factor(constraint) != 0).collect();
        for upper in bounds.iter().filter(|bound| factor(bound) > 0) {
            for lower in bounds.iter().filter(|bound| factor(bound) < 0) {
                let sum = Sum::default().plus(&upper.sum, -factor(lower))?.plus(&lower.sum, factor(upper))?;
                let parts = [(upper.step, factor(lower).unsigned_abs()), (lower.step, factor(upper).unsigned_abs())];
                fresh.push((sum, Step::Combination(parts)));
            }
            fuel.checked_sub(fresh.len())?;
        }
        eliminated.push((variable, bounds));
    }
}

/// False if the constraint cannot hold. Of parallel ones, only the tightest is kept.
fn add(constraints: &mut Vec<Derived>, new: Derived) -> bool {
    if new.sum.factors == Point::default() {
        return new.sum.constant <= 0;
    }
    match constraints.iter_mut().find(|old| old.sum.factors == new.sum.factors) {
        Some(old) if old.sum.constant < new.sum.constant => *old = new,
        Some(_) => {}
        None => constraints.push(new),
    }
    true
}

/// The last step, and those that it depends on.
fn trimmed(steps: &[Step]) -> Vec<Step> {
    fn keep(at: usize, steps: &[Step], moved: &mut [Option<usize>], kept: &mut Vec<Step>) -> usize {
        if let Some(position) = moved[at] {
            return position;
        }
        let step = match steps[at] {
            Step::Combination(parts) => Step::Combination(parts.map(|(at, by)| (keep(at, steps, moved, kept), by))),
            premise => premise,
        };
        kept.push(step);
        *moved[at].insert(kept.len() - 1)
    }
    let mut kept = Vec::new();
    keep(steps.len() - 1, steps, &mut vec![None; steps.len()], &mut kept);
    kept
}

/// One whose factors are all 1 or -1 goes first, since eliminating it loses nothing of what integers can do.
fn cheapest(constraints: &[Derived]) -> Option<usize> {
    let mut tallies = [(false, 0, 0); MOST_VARIABLES];
    for constraint in constraints {
        for ((is_lossy, uppers, lowers), factor) in tallies.iter_mut().zip(constraint.sum.factors) {
            *is_lossy |= factor.abs() > 1;
            *uppers += usize::from(factor > 0);
            *lowers += usize::from(factor < 0);
        }
    }
    let used = tallies.into_iter().enumerate().filter(|(_, (_, uppers, lowers))| uppers + lowers > 0);
    used.min_by_key(|(_, (is_lossy, uppers, lowers))| (*is_lossy, uppers * lowers)).map(|(variable, _)| variable)
}

fn near_zero(eliminated: &[(usize, Vec<Derived>)]) -> Option<Point> {
    let mut point = Point::default();
    for (variable, bounds) in eliminated.iter().rev() {
        let (mut least, mut most) = (i64::MIN, i64::MAX);
        for Derived { sum: bound, .. } in bounds {
            let (factor, room) = (bound.factors[*variable], bound.at(&point)?.checked_neg()?);
            match factor > 0 {
                true => most = most.min(Integer::div_floor(&room, &factor)),
                false => least = least.max(Integer::div_ceil(&room, &factor)),
            }
        }
        point[*variable] = (least <= most).then(|| 0.clamp(least, most))?;
    }
    Some(point)
}
