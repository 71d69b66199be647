//! The arena: each distinct term is stored once, so equality is one comparison.

use std::cell::RefCell;
use std::hash::{BuildHasher, Hash, Hasher};
use std::mem;
use std::rc::Rc;
use std::sync::Arc;

use hashbrown::HashTable;
use num_rational::BigRational;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use crate::bounds::Bounds;
use crate::meter::Meter;

/// In the meter's units.
const COST_OF_MAKING: u64 = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Term(pub(crate) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Sort {
    Bool,
    Int,
    Real,
    Text,
    /// Has equality alone, which a solver reasons about far faster than about numbers.
    Token,
}

/// An uninterpreted function. With no arguments it is a variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Function {
    pub name: Arc<str>,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Role {
    Plain,
    /// Never negative.
    Natural,
    /// Never negative, and may be replaced by a substitution.
    Index,
    /// A Bool that a query may settle.
    Switch,
    /// A Bool that is true, unless a query settles it otherwise.
    Premise,
    /// Reads a collection: its arguments say where quantifiers are worth instantiating.
    Element,
    /// The variable of a quantifier over a whole sort.
    Bound,
    /// Marks its argument as a place to try such quantifiers.
    Point,
}

/// Where a quantifier is instantiated. The last three range over a whole sort, and reuse the argument for the limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[allow(clippy::enum_variant_names, reason = "each reads as a phrase")]
pub enum Instances {
    /// At the indices that it lists.
    AtHints,
    /// At those, and wherever the query reads a collection that its body reads.
    AtReads,
    /// At each marked point of a `Space`. Its second argument is the mark of its variable.
    AtPoints,
    /// Wherever the query reads a sequence that its second argument reads.
    AtItems,
    /// At each string of one character that the query searches for.
    AtLetters,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Op {
    Bool(bool),
    Number(BigRational),
    Text(Arc<str>),
    Apply(Function),
    Not,
    And,
    Or,
    Ite,
    Eq,
    /// `(index, limit, body, hints...)`: the body holds for each index from 0 up to the limit.
    Forall {
        tried: Instances,
    },
    Le,
    Add,
    Mul,
    /// As in SMT-LIB: exact for reals, Euclidean for integers.
    Div,
    Mod,
    ToReal,
    Floor,
    Concat,
    Length,
    Substring,
    IndexOf,
    StartsWith,
    EndsWith,
    Contains,
    Before,
    Digits,
    Code,
    Matches(Arc<Pattern>),
}

/// Our numbers are in lowest terms. `BigRational`'s own hash does not assume that, and spends divisions on it.
impl Hash for Op {
    fn hash<H: Hasher>(&self, state: &mut H) {
        mem::discriminant(self).hash(state);
        match self {
            Op::Number(number) => (number.numer(), number.denom()).hash(state),
            Op::Text(text) => text.hash(state),
            Op::Apply(function) => function.hash(state),
            Op::Matches(pattern) => pattern.hash(state),
            _ => {}
        }
    }
}

/// A regular language.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Pattern {
    Literal(String),
    /// One character, from any of these inclusive ranges.
    Class(Vec<(u32, u32)>),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat(Box<Pattern>, u32, Option<u32>),
    Anything,
}

pub(crate) struct Node {
    pub op: Op,
    pub sort: Sort,
    pub args: Vec<Term>,
    pub bounds: Bounds,
    /// A Bloom filter of the indices and switches below, which lets a substitution skip most terms.
    pub variables: u64,
    /// How many constants a tree of `Ite`s chooses from; 0 for any other term.
    pub choices: u8,
}

struct Arena {
    nodes: Vec<Rc<Node>>,
    /// Each term by the hash of its node, so that a look-up copies nothing.
    index: HashTable<(u64, Term)>,
    facts: FxHashMap<Term, Vec<Term>>,
    mentioned: FxHashMap<(Term, Term), bool>,
    names: u32,
    generation: u64,
    meter: Meter,
}

thread_local! {
    static ARENA: RefCell<Arena> = RefCell::new(Arena::new(0));
}

/// Forgets every term that this thread has made.
pub fn reset() {
    ARENA.with_borrow_mut(|arena| *arena = Arena::new(arena.generation + 1));
}

/// Forgets the facts alone. Whoever gives new meanings to old names must do this first.
pub fn forget_facts() {
    ARENA.with_borrow_mut(|arena| arena.facts.clear());
}

pub(crate) fn generation() -> u64 {
    ARENA.with_borrow(|arena| arena.generation)
}

pub(crate) fn with_meter<T>(read: impl FnOnce(&Meter) -> T) -> T {
    ARENA.with_borrow(|arena| read(&arena.meter))
}

impl Arena {
    fn new(generation: u64) -> Arena {
        let (nodes, index, facts, mentioned, meter) = Default::default();
        let mut arena = Arena { nodes, index, facts, mentioned, names: 0, generation, meter };
        arena.intern(Op::Bool(false), Sort::Bool, &[]);
        arena.intern(Op::Bool(true), Sort::Bool, &[]);
        arena
    }

    fn mentions(&mut self, term: Term, index: Term) -> bool {
        self.meter.charge(1);
        // A term is made after all that it is made of.
        if term <= index {
            return term == index;
        }
        let node = self.nodes[term.0 as usize].clone();
        if node.variables & own_bit(&self.nodes[index.0 as usize].op, index) == 0 {
            return false;
        }
        if let Some(known) = self.mentioned.get(&(term, index)) {
            return *known;
        }
        let found = node.args.iter().any(|arg| self.mentions(*arg, index));
        self.mentioned.insert((term, index), found);
        found
    }

    fn intern(&mut self, op: Op, sort: Sort, args: &[Term]) -> Term {
        self.meter.charge(COST_OF_MAKING + args.len() as u64);
        self.meter.enforce();
        let hash = FxBuildHasher.hash_one((&op, sort, args));
        let is_same = |node: &Node| node.args == args && node.sort == sort && node.op == op;
        let is_it = |entry: &(u64, Term)| entry.0 == hash && is_same(&self.nodes[entry.1.0 as usize]);
        if let Some((_, term)) = self.index.find(hash, is_it) {
            return *term;
        }
        let term = Term(self.nodes.len() as u32);
        let below: Vec<&Node> = args.iter().map(|arg| &*self.nodes[arg.0 as usize]).collect();
        let variables = below.iter().fold(own_bit(&op, term), |bits, node| bits | node.variables);
        let choices = match op {
            Op::Number(_) | Op::Text(_) => 1,
            Op::Ite if below[1].choices > 0 && below[2].choices > 0 => {
                below[1].choices.saturating_add(below[2].choices)
            }
            _ => 0,
        };
        let bounds = if sort == Sort::Int { Bounds::of(&op, &below) } else { Bounds::default() };

        self.nodes.push(Rc::new(Node { op, sort, args: args.to_vec(), bounds, variables, choices }));
        self.index.insert_unique(hash, (hash, term), |entry| entry.0);
        term
    }
}

pub(crate) fn own_bit(op: &Op, term: Term) -> u64 {
    match op {
        Op::Apply(Function { role: Role::Index | Role::Bound, .. }) => 2 << (term.0 % 63),
        Op::Apply(Function { role: Role::Switch | Role::Premise, .. }) => 1,
        _ => 0,
    }
}

impl Function {
    pub fn new(name: impl Into<Arc<str>>, role: Role) -> Function {
        Function { name: name.into(), role }
    }

    /// A function that is not any other.
    pub fn fresh(hint: &str, role: Role) -> Function {
        let number = ARENA.with_borrow_mut(|arena| {
            arena.names += 1;
            arena.names
        });
        Function::new(format!("{hint}!{number}"), role)
    }

    pub fn apply(&self, sort: Sort, args: &[Term]) -> Term {
        Term::raw(Op::Apply(self.clone()), sort, args)
    }
}

impl Term {
    pub const FALSE: Term = Term(0);
    pub const TRUE: Term = Term(1);

    pub fn apply(name: &str, sort: Sort, args: &[Term]) -> Term {
        Function::new(name, Role::Plain).apply(sort, args)
    }

    pub fn sort(self) -> Sort {
        self.node().sort
    }

    pub fn op(self) -> Op {
        self.node().op.clone()
    }

    pub fn args(self) -> Vec<Term> {
        self.node().args.clone()
    }

    pub fn is_constant(self) -> bool {
        matches!(self.node().op, Op::Bool(_) | Op::Number(_) | Op::Text(_))
    }

    /// Records something that is true on every path. It joins each query that mentions this term.
    pub fn attach(self, fact: Term) {
        if fact == Term::TRUE {
            return;
        }
        ARENA.with_borrow_mut(|arena| {
            let facts = arena.facts.entry(self).or_default();
            if !facts.contains(&fact) {
                facts.push(fact);
            }
        });
    }

    pub fn facts(self) -> Vec<Term> {
        ARENA.with_borrow(|arena| arena.facts.get(&self).cloned().unwrap_or_default())
    }

    /// Visits this term and those below it, once each, for as long as `enter` says to go further down.
    pub fn walk(self, mut enter: impl FnMut(Term) -> bool) {
        let mut seen = FxHashSet::with_capacity_and_hasher(64, Default::default());
        let mut pending = vec![self];
        while let Some(term) = pending.pop() {
            if seen.insert(term) && enter(term) {
                pending.extend(&term.node().args);
            }
        }
    }

    /// Whether `index`, which has the role `Index`, occurs here.
    pub fn mentions(self, index: Term) -> bool {
        ARENA.with_borrow_mut(|arena| arena.mentions(self, index))
    }

    /// The term as it is given, with no simplification.
    pub(crate) fn raw(op: Op, sort: Sort, args: &[Term]) -> Term {
        ARENA.with_borrow_mut(|arena| arena.intern(op, sort, args))
    }

    pub(crate) fn node(self) -> Rc<Node> {
        ARENA.with_borrow(|arena| {
            arena.meter.charge(1);
            arena.nodes[self.0 as usize].clone()
        })
    }
}
