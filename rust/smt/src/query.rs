//! A set of formulas with the facts that they bring, and the instances of their quantifiers.
//!
//! The solver sees each quantifier as a plain Bool. Instances are chosen here, so every query is decidable or nearly.

use num_traits::{One, Signed};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::concretisation::Concretisation;
use crate::letters::Letters;
use crate::linear::Linear;
use crate::string_abstraction::StringAbstraction;
use crate::substitute::Substitution;
use crate::term::{Function, Instances, Op, Role, Sort, Term};
use crate::universals::Universals;

const MOST_INSTANCES: usize = 1200;

/// An argument position of a function.
type Position = (Function, usize);

pub struct Query {
    pub(crate) assertions: Vec<Term>,
    nonlinear: bool,
    switches: Substitution,
    asserted: FxHashSet<Term>,
    seen: FxHashSet<Term>,
    /// The terms at which collections are read.
    reads: FxHashMap<Position, Vec<Term>>,
    quantifiers: Vec<(Term, Vec<Trigger>)>,
    instances: FxHashSet<(Term, Term)>,
    pub(crate) universals: Universals,
    /// The strings that are matched against a pattern, and the tests of strings that could be.
    matched: FxHashSet<Term>,
    searches: Vec<Term>,
    letters: Letters,
    /// Set once the query has a string.
    abstraction: Option<StringAbstraction>,
    /// Whether it needs more of some string than its length and which others it equals.
    looks_inside: bool,
    /// Whether only the string abstraction is solved.
    pub(crate) is_abstract: bool,
    is_coarse: bool,
}

/// A read at `index + offset`, or at `offset - index`.
#[derive(Clone, PartialEq)]
struct Trigger {
    position: Position,
    offset: Term,
    descending: bool,
}

impl Query {
    /// Each switch is replaced by its truth in all that is asserted.
    pub fn new(switches: impl IntoIterator<Item = (Term, bool)>) -> Query {
        Query {
            assertions: Vec::new(),
            nonlinear: false,
            switches: Substitution::of_switches(switches),
            asserted: FxHashSet::default(),
            seen: FxHashSet::default(),
            reads: FxHashMap::default(),
            quantifiers: Vec::new(),
            instances: FxHashSet::default(),
            universals: Universals::default(),
            matched: FxHashSet::default(),
            searches: Vec::new(),
            letters: Letters::default(),
            abstraction: None,
            looks_inside: false,
            is_abstract: false,
            is_coarse: false,
        }
    }

    pub fn assert(&mut self, formula: Term) {
        let formula = self.mention(formula);
        if formula != Term::TRUE && self.asserted.insert(formula) {
            self.assertions.push(formula);
        }
    }

    /// Brings in the facts about a term. Gives the term with its switches settled.
    pub fn mention(&mut self, term: Term) -> Term {
        let term = self.switches.apply(term);
        let mut pending = vec![term];
        let mut facts = Vec::new();
        while let Some(next) = pending.pop() {
            if !self.seen.insert(next) {
                continue;
            }
            facts.extend(next.facts());
            let node = next.node();
            match &node.op {
                Op::Forall { tried } => {
                    match tried {
                        Instances::AtHints => self.quantifiers.push((next, Vec::new())),
                        Instances::AtReads => self.quantifiers.push((next, triggers(node.args[0], node.args[2]))),
                        Instances::AtPoints | Instances::AtItems => self.universals.note_quantifier(),
                        Instances::AtLetters => self.letters.add_rule(next),
                    }
                    continue;
                }
                Op::Apply(function) => self.note(next, function, &node.args),
                Op::Matches(_) => self.matched.extend([node.args[0]]),
                Op::StartsWith | Op::EndsWith | Op::Contains => {
                    self.letters.note(node.args[1]);
                    self.searches.push(next);
                }
                Op::IndexOf => self.letters.note(node.args[1]),
                Op::Mul => self.nonlinear |= !node.args[0].is_constant(),
                Op::Div | Op::Mod => self.nonlinear |= !node.args[1].is_constant(),
                _ => {}
            }
            self.looks_inside |= StringAbstraction::hides(&node.op);
            if self.abstraction.is_none() && node.sort == Sort::Text {
                self.abstraction = Some(StringAbstraction::default());
            }
            pending.extend(&node.args);
        }
        facts.extend(self.letters.new_instances());
        let searches = self.searches.extract_if(.., |search| self.matched.contains(&search.args()[0]));
        facts.extend(searches.filter_map(|search| Some(search.equals(search.as_match()?))));
        facts.into_iter().for_each(|fact| self.assert(fact));
        term
    }

    /// From now on only the string abstraction is solved, so a model's strings are guesses. False if nothing changes.
    pub fn abstract_strings(&mut self) -> bool {
        self.looks_inside && !std::mem::replace(&mut self.is_abstract, true)
    }

    /// The same, for good, with only the lengths of strings. False if the query does not look inside any so far.
    pub fn coarsen(&mut self) -> bool {
        self.is_abstract = true;
        self.is_coarse = true;
        self.looks_inside
    }

    pub(crate) fn has_text(&self) -> bool {
        self.abstraction.is_some()
    }

    pub(crate) fn looks_inside(&self) -> bool {
        self.looks_inside
    }

    /// The string abstraction of the assertions and of `more`. `None` if the query has no strings.
    pub(crate) fn abstracted(&mut self, more: &[Term]) -> Option<(Vec<Term>, Vec<Term>)> {
        let abstraction = self.abstraction.as_mut()?;
        abstraction.is_coarse = self.is_coarse;
        Some(abstraction.apply(&self.assertions, more, self.letters.all()))
    }

    /// `None` unless the term is a string.
    pub(crate) fn concretisation(&self, term: Term) -> Option<Concretisation> {
        let abstraction = self.abstraction.as_ref().filter(|_| term.sort() == Sort::Text)?;
        Some(Concretisation::of(term, abstraction.constants(), self.letters.all()))
    }

    pub(crate) fn is_nonlinear(&self) -> bool {
        self.nonlinear
    }

    pub(crate) fn is_hard(&self) -> bool {
        self.nonlinear || !self.matched.is_empty()
    }

    pub fn has_quantifiers(&self) -> bool {
        !self.quantifiers.is_empty() || self.universals.can_widen()
    }

    /// Tries each quantifier wherever the query reads what it speaks of. False if that added nothing.
    pub fn instantiate(&mut self) -> bool {
        let before = self.instances.len();
        let mut hinted = 0;
        self.follow_hints(&mut hinted);
        let reads = self.reads.clone();
        // This reaches the quantifiers nested in instances too, but not the reads that those bring.
        let mut next = 0;
        while let Some((quantifier, triggers)) = self.quantifiers.get(next).cloned() {
            for trigger in triggers {
                for &read in reads.get(&trigger.position).into_iter().flatten() {
                    let index = if trigger.descending { trigger.offset - read } else { read - trigger.offset };
                    self.add_instance(quantifier, index);
                }
            }
            next += 1;
        }
        self.instances.len() > before
    }

    fn follow_hints(&mut self, next: &mut usize) {
        while let Some(&(quantifier, _)) = self.quantifiers.get(*next) {
            quantifier.args()[3..].iter().for_each(|hint| self.add_instance(quantifier, *hint));
            *next += 1;
        }
    }

    fn add_instance(&mut self, quantifier: Term, index: Term) {
        let args = quantifier.args();
        let in_range = index.is_below(args[1]);
        if in_range != Term::FALSE
            && self.instances.len() < MOST_INSTANCES
            && self.instances.insert((quantifier, index))
        {
            let body = Substitution::of_index(args[0], index).apply(args[2]);
            self.assert((quantifier & in_range).implies(body));
        }
    }

    fn note(&mut self, term: Term, function: &Function, args: &[Term]) {
        match function.role {
            // Built raw, since the simplifier already knows it.
            Role::Natural | Role::Index => self.assertions.push(Term::raw(Op::Le, Sort::Bool, &[0.into(), term])),
            Role::Premise => self.assertions.push(term),
            Role::Point => self.universals.note_site(term),
            Role::Element if let Some(&index) = args.last() => {
                self.universals.note_site(term);
                let reads = self.reads.entry((function.clone(), args.len() - 1)).or_default();
                if !reads.contains(&from_start(index)) {
                    reads.push(from_start(index));
                }
            }
            _ => {}
        }
    }
}

/// `i`, for a position `i < 0 ? i + length : i`. It is seldom negative, so triggers are matched against `i`.
pub(crate) fn from_start(position: Term) -> Term {
    let node = position.node();
    match node.args[..] {
        [test, _, plain] if node.op == Op::Ite && test == plain.lt(0) => plain,
        _ => position,
    }
}

/// The reads in a quantifier's body whose positions determine its index, as in E-matching.
fn triggers(index: Term, body: Term) -> Vec<Trigger> {
    let mut reads = Vec::new();
    let mut bound = vec![index];
    let mut pending = vec![body];
    let mut seen = FxHashSet::default();
    while let Some(root) = pending.pop() {
        root.walk(|term| {
            let node = term.node();
            if node.variables == 0 || !seen.insert(term) {
                return false;
            }
            match &node.op {
                Op::Forall { .. } => bound.push(node.args[0]),
                Op::Apply(function) if function.role == Role::Element && !node.args.is_empty() => {
                    reads.push(((function.clone(), node.args.len() - 1), node.args[node.args.len() - 1]));
                }
                // An inner loop's reads are in the facts of the Bool that stands for its earlier iterations.
                Op::Apply(_) if node.sort == Sort::Bool && term.mentions(index) => pending.extend(term.facts()),
                _ => {}
            }
            true
        });
    }
    let mut found = Vec::new();
    for (position, read) in reads {
        let mut sum = Linear::of(from_start(read));
        let Some(step) = sum.coefficients.remove(&index).filter(|step| step.abs().is_one()) else { continue };
        let trigger = Trigger { position, offset: sum.into_term(Sort::Int), descending: step.is_negative() };
        if !found.contains(&trigger) && !bound.iter().any(|variable| trigger.offset.mentions(*variable)) {
            found.push(trigger);
        }
    }
    found
}
