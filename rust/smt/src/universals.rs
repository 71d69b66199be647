//! The instances and the witnesses that a query needs of the quantifiers in `points`.
//!
//! One that occurs positively is instantiated at the query's points. One that occurs negatively gets a Skolem witness.

use num_traits::{One, Signed};
use rustc_hash::FxHashSet;

use crate::linear::Linear;
use crate::points::Space;
use crate::query::{Query, from_start};
use crate::substitute::Substitution;
use crate::term::{Function, Instances, Op, Role, Sort, Term};

const MOST_INSTANCES: usize = 8000;
/// An instance brings new points, which bring instances. To end such matching loops, a chain of them has a capped cost.
const COST_OF_A_DEFINITION: u32 = 1;
const COST_OF_A_CLAIM: u32 = 3;
const MOST_COST: u32 = 8;
const MOST_WIDENINGS: u32 = 2;

#[derive(Default)]
pub(crate) struct Universals {
    is_needed: bool,
    /// The variable of the only quantifiers that count, if the question is known to turn on those.
    only: Option<Term>,
    assumed: Vec<Assumed>,
    /// The marks, and the reads of sequences, each with the cost of the chain that brought it.
    sites: Vec<(Term, u32)>,
    cost: u32,
    witnesses: Vec<Term>,
    instances: FxHashSet<(Term, Term)>,
    /// How many of the query's assertions have been looked through, and which of them were made here.
    inspected: usize,
    own: FxHashSet<Term>,
    /// Each subformula of those, with the polarity that it was met in.
    met: FxHashSet<(Term, bool)>,
    widenings: u32,
}

struct Assumed {
    quantifier: Term,
    /// `None` if it is tried at marks.
    reads: Option<Vec<Read>>,
    /// How many of the sites it has been tried at.
    tried: usize,
}

/// A read in a quantifier's body, at `variable + offset` or at `offset - variable`.
struct Read {
    function: Op,
    /// The other arguments, which say whose sequence it is.
    owner: Vec<Term>,
    offset: Term,
    descending: bool,
}

impl Universals {
    pub fn note_quantifier(&mut self) {
        self.is_needed = true;
    }

    pub fn note_site(&mut self, site: Term) {
        self.sites.push((site, self.cost));
    }

    pub fn can_widen(&self) -> bool {
        self.widenings < MOST_WIDENINGS && self.assumed.iter().any(|assumed| assumed.reads.is_some())
    }

    /// The values of its variable that the next site suggests, and their cost. `None` if no site is left.
    fn advance(&mut self, at: usize) -> Option<(Vec<Term>, u32)> {
        let Assumed { quantifier, reads, tried } = &mut self.assumed[at];
        let (site, cost) = *self.sites.get(*tried)?;
        *tried += 1;
        let (site, parts) = (site.node(), &quantifier.node().args);
        let Some((&last, owner)) = site.args.split_last() else { return Some((Vec::new(), cost)) };
        let Some(reads) = reads else {
            let is_its_space = site.op == parts[1].node().op;
            return Some((is_its_space.then_some(last).into_iter().collect(), cost + COST_OF_A_CLAIM));
        };
        let is_loose = self.widenings >= MOST_WIDENINGS;
        let matches = |read: &&Read| read.function == site.op && (is_loose || read.owner == owner);
        let points = reads.iter().filter(matches).map(|read| read.variable_at(from_start(last))).collect();
        Some((points, cost + if is_loose || parts[1] == parts[2] { COST_OF_A_CLAIM } else { COST_OF_A_DEFINITION }))
    }
}

impl Query {
    /// Adds all the instances and witnesses that are due, for the assertions and for `more`.
    pub(crate) fn saturate(&mut self, more: &[Term]) {
        if !self.universals.is_needed {
            return;
        }
        more.iter().for_each(|formula| self.inspect(*formula, true));
        let mut is_growing = true;
        while is_growing {
            let before = self.assertions.len();
            while let Some(&assertion) = self.assertions.get(self.universals.inspected) {
                self.universals.inspected += 1;
                if !self.universals.own.contains(&assertion) {
                    self.inspect(assertion, true);
                }
            }
            (0..self.universals.assumed.len()).for_each(|at| self.try_new_sites(at));
            is_growing = self.assertions.len() > before;
        }
    }

    /// Leaves out the quantifiers of every other space.
    pub fn confine_to(&mut self, space: Space) {
        self.universals.only = Some(space.variable(0));
    }

    /// Instantiates the quantifiers over sequences in more places. False if there are no more.
    ///
    /// The first call adds position 0, the joints of concatenations, and every read in a definition's body. The second
    /// adds every witness, and the reads of other sequences of the same kind, since those may be aliases.
    pub fn widen(&mut self) -> bool {
        if !self.universals.can_widen() {
            return false;
        }
        self.universals.widenings += 1;
        for at in 0..self.universals.assumed.len() {
            let Assumed { quantifier, reads: Some(reads), tried } = &mut self.universals.assumed[at] else { continue };
            let (quantifier, parts) = (*quantifier, quantifier.args());
            (*reads, *tried) = (Read::all(parts[0], parts[2]), 0);
            let points = match self.universals.widenings {
                1 => joints(parts[0], parts[2]),
                _ => self.universals.witnesses.clone(),
            };
            points.into_iter().for_each(|point| self.try_at(quantifier, point, COST_OF_A_CLAIM));
        }
        true
    }

    fn try_new_sites(&mut self, at: usize) {
        let (quantifier, sites) = (self.universals.assumed[at].quantifier, self.universals.sites.len());
        while self.universals.assumed[at].tried < sites
            && let Some((points, cost)) = self.universals.advance(at)
        {
            points.into_iter().for_each(|point| self.try_at(quantifier, point, cost));
        }
    }

    fn try_at(&mut self, quantifier: Term, point: Term, cost: u32) {
        let instances = &mut self.universals.instances;
        let is_due = cost <= MOST_COST && instances.len() < MOST_INSTANCES && is_closed(point);
        if !is_due || !instances.insert((quantifier, point)) {
            return;
        }
        let outer = std::mem::replace(&mut self.universals.cost, cost);
        self.assert_unless(!quantifier, body_at(quantifier, point));
        self.universals.cost = outer;
    }

    /// Asserts `escape | formula`. That defines the quantifier in `escape`, so it does not count as an occurrence.
    fn assert_unless(&mut self, escape: Term, formula: Term) {
        self.universals.own.insert(escape | formula);
        self.assert(escape | formula);
        self.inspect(formula, true);
    }

    /// Finds the quantifiers in a formula whose polarity is `wanted`.
    fn inspect(&mut self, formula: Term, wanted: bool) {
        let mut pending = vec![(formula, wanted)];
        while let Some((term, wanted)) = pending.pop() {
            let node = term.node();
            if node.variables == 0 || !self.universals.met.insert((term, wanted)) {
                continue;
            }
            match node.op {
                Op::Forall { .. } if self.universals.only.is_some_and(|only| only != node.args[0]) => {}
                Op::Forall { tried: Instances::AtPoints | Instances::AtItems } if wanted => self.assume(term),
                Op::Forall { tried: Instances::AtPoints | Instances::AtItems } => self.deny(term),
                Op::Forall { .. } => {}
                Op::Not => pending.push((node.args[0], !wanted)),
                Op::And | Op::Or => pending.extend(node.args.iter().map(|arg| (*arg, wanted))),
                Op::Ite => {
                    let [test, then, otherwise] = [0, 1, 2].map(|at| node.args[at]);
                    pending.extend([(test, true), (test, false), (then, wanted), (otherwise, wanted)]);
                }
                _ => pending.extend(node.args.iter().flat_map(|arg| [(*arg, true), (*arg, false)])),
            }
        }
    }

    fn assume(&mut self, quantifier: Term) {
        let node = quantifier.node();
        let reads =
            (node.op == Op::Forall { tried: Instances::AtItems }).then(|| Read::all(node.args[0], node.args[1]));
        self.universals.assumed.push(Assumed { quantifier, reads, tried: 0 });
    }

    fn deny(&mut self, quantifier: Term) {
        let node = quantifier.node();
        let witness = Term::apply(&format!("witness{}", quantifier.0), node.args[0].sort(), &[]);
        if node.op == (Op::Forall { tried: Instances::AtItems }) {
            self.universals.witnesses.push(witness);
        } else if let Op::Apply(space) = node.args[1].op() {
            self.mention(space.apply(Sort::Bool, &[witness]));
        }
        self.assert_unless(quantifier, !body_at(quantifier, witness));
    }
}

impl Read {
    fn all(variable: Term, body: Term) -> Vec<Read> {
        let mut reads = Vec::new();
        body.walk(|term| {
            let node = term.node();
            if let (Op::Apply(Function { role: Role::Element, .. }), Some((last, owner))) =
                (&node.op, node.args.split_last())
            {
                let mut sum = Linear::of(from_start(*last));
                if let Some(step) = sum.coefficients.remove(&variable).filter(|step| step.abs().is_one()) {
                    let (offset, descending) = (sum.into_term(Sort::Int), step.is_negative());
                    reads.push(Read { function: node.op.clone(), owner: owner.to_vec(), offset, descending });
                }
            }
            node.variables != 0
        });
        reads
    }

    fn variable_at(&self, position: Term) -> Term {
        if self.descending { self.offset - position } else { position - self.offset }
    }
}

/// The first position, and the last before each place where the body turns from one sequence to another.
fn joints(variable: Term, body: Term) -> Vec<Term> {
    let mut joints = vec![Term::int(0)];
    body.walk(|term| {
        let node = term.node();
        if node.op == Op::Ite && node.args[0].op() == Op::Le {
            let sides = node.args[0].args();
            let mut sum = Linear::difference(sides[0], sides[1]);
            if let Some(step) = sum.coefficients.remove(&variable).filter(|step| step.abs().is_one()) {
                let rest = sum.into_term(Sort::Int);
                joints.push(if step.is_negative() { rest - 1 } else { -rest });
            }
        }
        node.variables != 0
    });
    joints
}

fn body_at(quantifier: Term, point: Term) -> Term {
    let parts = quantifier.args();
    Substitution::of_variable(parts[0], point).apply(parts[2])
}

/// A quantifier within the body would capture a variable in the point.
fn is_closed(point: Term) -> bool {
    let mut closed = true;
    point.walk(|term| {
        let node = term.node();
        closed &= !matches!(node.op, Op::Apply(Function { role: Role::Bound, .. }));
        closed && node.variables != 0
    });
    closed
}
