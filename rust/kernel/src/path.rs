//! The path condition, as a list that forks share.

use std::hash::BuildHasher;
use std::rc::Rc;

use rtr_smt::{Bounds, Op, Term};
use rustc_hash::FxBuildHasher;

#[derive(Clone, Default)]
pub struct Path(Option<Rc<Step>>);

struct Step {
    condition: Term,
    conjuncts: Vec<Term>,
    /// What those say of the size of integer terms.
    limits: Vec<(Term, Bounds)>,
    length: usize,
    /// A Bloom filter of the conditions, conjuncts and limited terms, of this step and all before it.
    seen: Filter,
    before: Path,
}

#[derive(Clone, Copy, Default)]
struct Filter([u64; 16]);

impl Filter {
    fn add(&mut self, term: Term) {
        let (word, bit) = Filter::place(term);
        self.0[word] |= bit;
    }

    fn may_have(&self, term: Term) -> bool {
        let (word, bit) = Filter::place(term);
        self.0[word] & bit != 0
    }

    fn place(term: Term) -> (usize, u64) {
        let hash = FxBuildHasher.hash_one(term) as usize;
        (hash / 64 % 16, 1 << (hash % 64))
    }
}

impl Path {
    pub fn and(&self, condition: Term) -> Path {
        if condition == Term::TRUE {
            return self.clone();
        }
        let conjuncts = condition.conjuncts();
        let limits: Vec<_> = conjuncts.iter().filter_map(|conjunct| conjunct.as_limit()).collect();
        let mut seen = self.0.as_ref().map(|step| step.seen).unwrap_or_default();
        conjuncts
            .iter()
            .chain([&condition])
            .chain(limits.iter().map(|(term, _)| term))
            .for_each(|term| seen.add(*term));
        let step = Step { condition, conjuncts, limits, length: self.length() + 1, seen, before: self.clone() };
        Path(Some(Rc::new(step)))
    }

    pub fn term(&self) -> Term {
        Term::all(self.since(&Path::default()))
    }

    /// The conditions added to `earlier` to make this, oldest first.
    pub fn since(&self, earlier: &Path) -> Vec<Term> {
        let added = self.steps().take(self.length().saturating_sub(earlier.length()));
        let mut conditions: Vec<Term> = added.map(|step| step.condition).collect();
        conditions.reverse();
        conditions
    }

    pub fn has_steps(&self) -> bool {
        self.0.is_some()
    }

    pub fn is(&self, other: &Path) -> bool {
        self.0.as_ref().map(Rc::as_ptr) == other.0.as_ref().map(Rc::as_ptr)
    }

    /// What the path says of a condition, as far as can be seen without a solver.
    pub fn decide(&self, condition: Term) -> Option<bool> {
        self.decide_within(condition, 2)
    }

    fn decide_within(&self, condition: Term, depth: u8) -> Option<bool> {
        if let Some(value) = condition.as_bool() {
            return Some(value);
        }
        let negation = !condition;
        let has = |term| self.steps_with(term).any(|step| step.condition == term || step.conjuncts.contains(&term));
        if has(condition) {
            return Some(true);
        }
        if has(negation) {
            return Some(false);
        }
        let decisive = match condition.op() {
            Op::Not => return self.decide_within(negation, depth).map(|value| !value),
            Op::Le | Op::Eq => {
                let limits = |term: Term| {
                    self.steps_with(term)
                        .flat_map(|step| &step.limits)
                        .filter(|(limited, _)| *limited == term)
                        .fold(Bounds::default(), |all, (_, one)| all.meet(*one))
                };
                return condition.decide_by(&limits);
            }
            Op::And if depth > 0 => false,
            Op::Or if depth > 0 => true,
            _ => return None,
        };
        let parts: Vec<Option<bool>> =
            condition.args().into_iter().map(|part| self.decide_within(part, depth - 1)).collect();
        if parts.contains(&Some(decisive)) { Some(decisive) } else { (!parts.contains(&None)).then_some(!decisive) }
    }

    /// How many conditions the two begin with in common.
    pub(crate) fn shared(&self, other: &Path) -> usize {
        self.common(other).length()
    }

    pub(crate) fn merge(first: &Path, second: &Path) -> (Term, Path) {
        let common = first.common(second);
        let (left, right) = (first.since(common), second.since(common));
        let all = |conditions: &[Term]| Term::all(conditions.iter().copied());
        match (&left[..], &right[..]) {
            ([test, left @ ..], [opposite, right @ ..]) if *test == !*opposite => {
                let (shared, left): (Vec<Term>, Vec<Term>) =
                    left.iter().partition(|condition| right.contains(condition));
                let right: Vec<Term> = right.iter().filter(|condition| !shared.contains(condition)).copied().collect();
                (*test, common.and(all(&shared)).and(test.ite(all(&left), all(&right))))
            }
            _ => (all(&left), common.and(all(&left) | all(&right))),
        }
    }

    fn common<'a>(&'a self, other: &'a Path) -> &'a Path {
        let (mut ours, mut theirs) = (self, other);
        while !ours.is(theirs) {
            let longer = if ours.length() > theirs.length() { &mut ours } else { &mut theirs };
            *longer = &longer.0.as_ref().expect("the longer of two different paths has a step").before;
        }
        ours
    }

    fn length(&self) -> usize {
        self.0.as_ref().map_or(0, |step| step.length)
    }

    /// All but some that certainly say nothing of the term.
    fn steps_with(&self, term: Term) -> impl Iterator<Item = &Step> {
        self.steps()
            .take_while(move |step| step.seen.may_have(term))
            .inspect(|step| rtr_smt::charge(1 + step.conjuncts.len() as u64 / 16))
    }

    fn steps(&self) -> impl Iterator<Item = &Step> {
        std::iter::successors(self.0.as_deref(), |step| step.before.0.as_deref())
    }
}
