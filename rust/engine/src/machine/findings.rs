//! What a run notices on its way, besides its paths.

use std::collections::BTreeSet;
use std::rc::Rc;

use num_bigint::BigInt;
use rtr_ir::Name;
use rtr_ir::subject::Annotation;
use rtr_ir::world::{ClassId, Method, ObjectId};
use rtr_kernel::Inhabited;
use rtr_smt::{Function, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::attribution::Attribution;
use super::calls::{ForeignSubclasses, Libraries};
use super::effects::Summary;
use super::premises::Premises;
use super::reach::Reach;
use super::structures::PredicateKey;
use super::{Cases, Fault, Inference};
use crate::state::Field;
use crate::value::{Construction, FlagMap, Proc, Remainder, Seq, Speculation, Value};

#[derive(Default)]
pub struct Findings {
    pub premises: Premises,

    pub reach: Reach,
    /// Some path may be one that the real program cannot take.
    pub approximate: bool,
    /// A `modular: true` callee was taken by its signature.
    pub modular: bool,
    /// A loop or a recursion was summarised, or given up on.
    pub summarised: bool,
    /// How many loops were.
    pub summaries: u32,
    /// One of those is in the subject's own code.
    pub has_own_loop: bool,
    /// How many times a `RTR.invariant` was met.
    pub hinted: u32,
    /// An annotated callee was followed, where its signature might have served.
    pub inlined: bool,
    /// It made an opaque call, or one by `send`.
    pub open: bool,
    /// It took a recursive predicate as folded.
    pub folded: bool,
    /// It was held to a footprint.
    pub framed: bool,
    pub summary: Summary,
    /// `Learned::leaves`, as the run knew it.
    pub knew_leaves: FlagMap,
    /// It met a String or a Symbol that is not UTF-8, as every text here is taken to be.
    pub has_foreign_text: bool,
    /// It is a trial that went on with a value that a real run may not have.
    pub may_stray: bool,
    /// It is a trial that skipped an inert call, whose result is not known.
    pub skips_result: bool,
    /// It is a trial that read a field which only `allocate` leaves unset.
    pub reads_unset: bool,
    /// It read a captured or class variable.
    pub captures: bool,
    /// The run wrote to something that existed before it.
    pub effects: bool,
    /// No path changes, or lets other code change, an object that the run did not make.
    pub read_only: bool,
    /// Methods whose signatures were used, and so must be proved too.
    pub dependencies: Vec<Dependency>,
    /// The `pure:` ones among those, and among the trusted.
    pub pure_callees: FxHashSet<String>,
    /// The instance variables that were read and have no `var_type`.
    pub undeclared: Vec<(ClassId, Name)>,
    /// The types that were inferred for some of them.
    pub inferred_fields: Vec<(ClassId, Name, Name)>,
    /// The ghost fields that were read.
    pub ghost_fields: Vec<(ClassId, Name)>,
    /// The undeclared ones in a trial, with their values.
    pub untyped_reads: Vec<(ClassId, Name, Value)>,
    /// The larger Integers in the code that was run.
    pub literals: Vec<BigInt>,
    /// The short Strings and Symbols in it.
    pub words: Vec<Name>,
    /// Texts that its Regexps match.
    pub samples: Vec<Name>,
    /// The first key of each large Hash or Set of the program's that it read.
    pub keys: Vec<Name>,
    /// Places where something was not known, which is the likely cause if the proof fails.
    pub doubts: Vec<Rc<Fault>>,
    /// Each call of a proc that was passed in: the path after it, and its result.
    pub yields: Vec<(Rc<Proc>, Term, Value)>,
    /// Each call that the adversary makes: the path to it, and its arguments.
    pub provocations: Vec<(Rc<Proc>, Term, Seq)>,
}

#[derive(Clone)]
pub struct Dependency {
    pub class: ClassId,
    pub method: Rc<Method>,
    /// It must also be shown to return.
    pub is_lemma: bool,
}

/// What one run finds that it should have known from the start. The run is then made again.
#[derive(Default)]
pub struct Learned {
    /// Classes that the code tests for, so that any value has a case for them.
    pub classes: BTreeSet<ClassId>,
    /// Fields of existing objects that the code writes, so that today's value cannot be relied on.
    pub volatile: FxHashSet<(ObjectId, Field)>,
    /// The inputs, by the function that names them, of which the contract asks whether they are ordinary.
    pub questioned: FxHashSet<Function>,
    /// Where objects with flags are left by its callees, and by its own code if that may run again.
    pub leaves: FlagMap,
    /// The method under proof changes things that it did not make, so its recursive calls may too.
    pub effectful: bool,
    /// It reads captured or class variables, and has a callee that may set them.
    pub distrusts_captured: bool,
    pub inference: Inference,
    pub speculations: Vec<Speculation>,
    /// `Families::revisions`, when the latest run ended.
    pub regroupings: usize,
    pub libraries: Libraries,
    pub subclasses: ForeignSubclasses,
    /// The cheap guesses at invariants fell short.
    pub thorough: bool,
    /// The code calls a predicate.
    pub predicates: bool,
    /// The predicates that call themselves.
    pub recursive: FxHashSet<PredicateKey>,
    /// The other methods that do, in a contract with predicates.
    pub functions: FxHashSet<PredicateKey>,
    /// How deep a folded predicate is unfolded.
    pub unfolding: u32,
    /// The signatures that have a footprint, though they may call no predicate on entry.
    pub framed: FxHashSet<Annotation>,
    /// The signatures of the methods that are used as lemmas.
    pub lemmas: FxHashSet<Annotation>,
    /// What the constructors that were studied leave behind.
    pub constructions: FxHashMap<ClassId, Construction>,
    /// For each signature that was looked into, whether some input may fit it.
    pub inputs: FxHashMap<Annotation, Option<Inhabited>>,
    /// The part of the inputs that a run is about, if they are taken case by case.
    pub cases: Option<Cases>,
    pub attribution: Attribution,
}

impl Learned {
    pub fn size(&self) -> usize {
        self.classes.len()
            + self.volatile.len()
            + self.questioned.len()
            + self.leaves.weight()
            + self.recursive.len()
            + self.functions.len()
            + self.framed.len()
            + self.lemmas.len()
            + self
                .speculations
                .iter()
                .map(|it| it.classes.len() + usize::from(it.remainder == Remainder::Excluded))
                .sum::<usize>()
            + usize::from(self.inference == Inference::Always)
            + self.regroupings
            + self.libraries.closed_count()
            + self.subclasses.size()
            + usize::from(self.predicates)
            + usize::from(self.effectful)
            + usize::from(self.distrusts_captured)
    }
}

impl Findings {
    pub fn note_literal(&mut self, literal: &BigInt) {
        if literal.bits() > 2 && self.literals.len() < 8 && !self.literals.contains(literal) {
            self.literals.push(literal.clone());
        }
    }

    pub fn note_word(&mut self, word: &Name) {
        if word.len() <= 16 && self.words.len() < 12 && !self.words.contains(word) {
            self.words.push(word.clone());
        }
    }

    pub fn note_sample(&mut self, sample: String) {
        let sample = Name::from(sample);
        if (1..=40).contains(&sample.len()) && self.samples.len() < 8 && !self.samples.contains(&sample) {
            self.samples.push(sample);
        }
    }
}
