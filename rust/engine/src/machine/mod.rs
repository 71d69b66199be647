//! The symbolic interpreter. Given constants it is a plain Ruby interpreter, which is how counterexamples are tried.

pub mod attribution;
mod calls;
mod cases;
mod effects;
mod eval;
mod findings;
mod flow;
mod loops;
mod memory;
mod policy;
mod premises;
mod primitives;
mod reach;
mod source;
mod spec;
mod structures;
mod untyped;

use std::rc::Rc;
use std::sync::Arc;

pub use crate::state::{Exit, FailureKind, Fault, Jump, Raised, RaisedClass};
pub use calls::Args;
pub use cases::Cases;
pub use effects::{MethodKey, Summary};
pub use findings::{Dependency, Findings, Learned};
pub use flow::Flow;
pub use loops::Qualifiers;
pub use memory::{BY_IDENTITY, Keys};
pub use policy::Policy;
use rtr_ir::code::Body;
use rtr_ir::source::Span;
use rtr_ir::subject::{Contract, Subject};
use rtr_kernel::{Interrupt, SolverSession};
pub use rtr_kernel::{Stage, Stopped};
use rtr_smt::{Sort, Term};
pub use untyped::Inference;

use crate::program::{Prelude, Program};
use crate::propose::invariants::Hints;
use crate::state::{Context, Frame, Heap, Home, Path};
use crate::value::Value;

/// In the units of the meter, besides the terms that it makes.
const WORK_OF_A_STEP: u64 = 40;
/// The share of its allowance after which a subject is slow enough for a brief search to be worth its cost.
const SHARE_BEFORE_SEARCHING: f64 = 0.06;

/// How loops and recursion are run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    /// By summaries that cover any number of rounds. Annotated callees may be taken by their signatures.
    Prove { by_signature: bool },
    /// Unrolled this far, and then cut off.
    Bounded(u32),
    /// On constants, through every real body.
    Concrete,
}

#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub subject: &'a Subject,
    pub contract: &'a Contract,
    pub overload: usize,
    pub mode: Mode,
}

impl Task<'_> {
    pub fn key(&self) -> MethodKey {
        (self.subject.class, self.subject.method.owner, self.subject.method.name.clone())
    }
}

pub struct Machine<'a, 'p> {
    pub program: &'a mut Program<'p>,
    pub solver: &'a mut SolverSession<'p>,
    pub learned: &'a mut Learned,
    pub task: Task<'a>,
    pub policy: Policy,
    pub context: Context,
    pub findings: Findings,
    pub memory: memory::Memory,
    /// The latest place in the user's code.
    pub span: Span,
    /// The latest `return` in the method under proof.
    pub returned_at: Option<Span>,
    pub hints: Hints,
    pub qualifiers: Qualifiers,
    pub structures: structures::Structures,
    untyped: untyped::Untyped,
    adversary: calls::Adversary,
    /// The recursive methods that are being summarised.
    inductions: Vec<calls::Induction>,
    /// How many `rescue`s and `ensure`s are waiting.
    rescuing: u32,
    /// How many of those the program wrote, and not the prelude.
    own_rescuing: u32,
    /// How many `ensure` clauses are running.
    cleanups: u32,
    floats: primitives::Roundings,
    prelude: Rc<Prelude>,
    frame: Rc<Frame>,
    calls: Vec<Activation>,
    /// The frame and label of each `While` that is running.
    loops: Vec<(u32, u32)>,
    /// The loops that are being run by their invariants.
    cut_points: Vec<loops::CutPoint>,

    /// The exceptions whose handlers are running.
    handling: Vec<(Rc<Raised>, Value)>,
    catches: Vec<primitives::Catch>,
    /// How many refinements are being evaluated.
    spec_depth: u32,
    /// How many facts are being worked out.
    axiom_depth: u32,
    /// How deep a test of a type has gone into a value.
    nesting: u32,

    /// The contracts whose results are being assumed.
    assuming: Vec<Arc<rtr_ir::signature::Signature>>,
    /// How much had been learned when the run began. If that grows, the rest of the run is wasted.
    learned_before: usize,
    depth: u32,

    steps: u32,
    /// The reading of the meter before which a call is followed without asking the solver.
    next_pruning: u64,

    /// What a read remembers may refer back to what it was read from. These cut such cycles when the run is over.
    finalizers: Vec<Box<dyn FnOnce()>>,
}

struct Activation {
    body: Arc<Body>,
    path: Path,
}

impl<'a, 'p> Machine<'a, 'p> {
    pub fn new(
        program: &'a mut Program<'p>,
        solver: &'a mut SolverSession<'p>,
        learned: &'a mut Learned,
        task: Task<'a>,
    ) -> Self {
        let span = program.library.signature(&task.contract.signature).result.span.clone();

        Machine {
            prelude: program.library.prelude(),
            learned_before: learned.size(),
            program,
            solver,
            learned,
            task,
            policy: Policy::default(),
            context: Context::default(),
            findings: Findings::default(),
            memory: memory::Memory::default(),
            span,
            returned_at: None,
            hints: Hints::default(),
            qualifiers: Qualifiers::default(),
            structures: structures::Structures::default(),
            untyped: untyped::Untyped::default(),
            adversary: calls::Adversary::default(),
            inductions: Vec::new(),
            rescuing: 0,
            own_rescuing: 0,
            cleanups: 0,
            floats: primitives::Roundings::default(),
            frame: Frame::outermost(Value::nil(), Home::new(0, None)),
            calls: Vec::new(),
            loops: Vec::new(),
            cut_points: Vec::new(),

            handling: Vec::new(),
            catches: Vec::new(),
            spec_depth: 0,
            axiom_depth: 0,
            nesting: 0,
            assuming: Vec::new(),
            depth: 0,

            steps: 0,
            next_pruning: 0,

            finalizers: Vec::new(),
        }
    }

    pub fn is_concrete(&self) -> bool {
        self.task.mode == Mode::Concrete
    }

    /// Whether the loop that is being summarised is worth the costlier guesses. Those of a contract itself are not.
    fn is_thorough(&self) -> bool {
        self.learned.thorough && self.spec_depth == 0 && self.axiom_depth == 0
    }

    pub fn rounds(&self) -> &[Term] {
        self.context.rounds()
    }

    /// Whether the run has learned something that it should have known from the start.
    pub fn must_run_again(&self) -> bool {
        self.learned.size() != self.learned_before
    }

    /// The heap before any change.
    pub fn start(&self) -> Heap {
        self.context.start().clone()
    }

    /// A number that is greater than all before it.
    pub fn tick(&mut self) -> u32 {
        self.context.tick()
    }

    /// An unknown that may differ in each round of the loops that are running.
    pub fn fresh(&self, hint: &str, sort: Sort) -> Term {
        self.context.fresh(hint, sort)
    }

    /// An unknown that stands for something definite, which the engine cannot work out.
    pub fn guess(&mut self, hint: &str, sort: Sort) -> Term {
        self.findings.approximate = true;
        self.fresh(hint, sort)
    }

    /// Learns what the code should have known at its start, if it may come to run again.
    pub fn learn_for_reentry(&mut self) {
        self.learn_core_tests();
        self.program.regroup();
        self.learned.regroupings = self.program.families.revisions;
        if !self.findings.dependencies.is_empty() {
            // They were proved, or will be, on their own, where today's values are relied on.
            self.learned.volatile.extend(self.memory.written.iter().cloned());
        }
        let summary = &self.findings.summary;
        let recurs = summary.calls.iter().any(|call| call.writes && call.callee == self.task.key());
        if (recurs || self.adversary.has_shared()) && summary.depends_on(&summary.leaves) {
            self.learned.leaves.extend(&summary.leaves);
        }
        self.findings.knew_leaves = self.learned.leaves.clone();
    }

    pub fn in_round<T>(&mut self, round: Term, work: impl FnOnce(&mut Self) -> T) -> T {
        self.context.rounds_mut().push(round);
        let result = work(self);
        self.context.rounds_mut().pop();
        result
    }

    pub fn search_if_slow(&mut self) {
        if self.solver.spent() > SHARE_BEFORE_SEARCHING {
            self.program.search_briefly();
        }
    }

    pub fn step(&mut self) {
        self.steps += 1;
        rtr_smt::charge(WORK_OF_A_STEP);
        if self.steps.is_multiple_of(128) {
            self.solver.check_limits();
            self.search_if_slow();
        }
        let most = match () {
            () if self.policy.is_shallow() => 20_000,
            () if self.is_concrete() => 150_000,
            () => 400_000,
        };
        let is_due = self.steps.is_multiple_of(64);
        let is_proving = matches!(self.task.mode, Mode::Prove { .. }) && self.policy.is_strict();
        if is_due && is_proving && self.learned.subclasses.exclude_if_costly(self.solver.spent()) {
            self.learned.libraries.forget_obstacles();
            Interrupt::Exhausted.raise();
        }
        if self.steps > most || is_due && self.solver.is_plain() && self.learned.libraries.is_call_costly() {
            Interrupt::Exhausted.raise();
        }
    }
}

impl Drop for Machine<'_, '_> {
    fn drop(&mut self) {
        self.finalizers.drain(..).for_each(|finalizer| finalizer());
    }
}
