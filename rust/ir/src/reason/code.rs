//! The public names of the kinds of reason. Users write them in `# rtr:ignore`, so none is ever renamed.
//! docs/codes.md's tables are made from this one.

use serde::{Deserialize, Serialize};

/// A row of the manual's table.
#[derive(Serialize)]
pub struct Entry {
    pub code: Code,
    /// Whether it is the code of a refutation, or else of a result that is not decided.
    pub refutes: bool,
    pub meaning: &'static str,
    /// What is said where the reason has nothing more exact.
    pub help: Option<&'static str>,
}

macro_rules! codes {
    ($(refutes: $refutes:literal { $($variant:ident = $name:literal, $meaning:literal $(, help: $help:expr)?;)* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        pub enum Code {
            $($(#[doc = $meaning] #[serde(rename = $name)] $variant,)*)*
        }

        impl Code {
            pub const ENTRIES: &[Entry] = &[$($(
                Entry { code: Code::$variant, refutes: $refutes, meaning: $meaning, help: optional!($($help)?) },
            )*)*];
        }
    };
}

const SET_ASIDE: &str = "move that to a method of its own, and trust it with a signature and `verify: false`";

codes! {
    refutes: true {
        WrongResult = "wrong-result", "A result does not fit its type or a `post`, or a property is false";
        AccidentalError = "accidental-error", "Ruby or a core method raises an error, and it escapes";
        ForbiddenRaise = "forbidden-raise", "An exception escapes that `raises:` does not list";
        BrokenState = "broken-state", "A `var_type` or an invariant is false on exit";
        ForbiddenWrite = "forbidden-write", "The method writes what `pure:`, `modifies:` or its footprint rules out";
        UnfitArguments = "unfit-arguments", "A callee, block or proc is given arguments that its contract refuses";
        FalseAssertion = "false-assertion", "An `RTR.assert` is false";
        BrokenShape = "broken-shape", "A predicate does not hold, or claims an object that it may not";
    }
    refutes: false {
        WorkLimit = "work-limit", "The work that the method's time limit allows is done, which is the same on any machine",
            help: "narrow the types that it works on (`%any` costs the most), or give it a `timeout:`";
        TimeLimit = "time-limit", "The clock ran out first, as on a slow or busy machine, or at a first call",
            help: "run `rtr verify`, or raise its `timeout:`";
        TooManyPaths = "too-many-paths", "There are too many paths and calls to follow",
            help: "narrow the types that it works on, or move a part to a method of its own, with a signature and `modular: true`";
        SolverUndecided = "solver-undecided", "The solver could neither prove a step nor find an input that breaks it",
            help: "narrow the inputs with refinements, or state a step on the way with `RTR.assert { ... }`";
        Unproved = "unproved", "A violation could not be ruled out, and no real run showed one",
            help: "state what it relies on: in a refinement, or in the body with `RTR.assert` or `RTR.assume`";
        LoopInvariant = "loop-invariant", "No invariant was found that is strong enough, or the given one could not be shown",
            help: "say what holds at the start of each round with `RTR.invariant { ... }`";
        UnsupportedLoop = "unsupported-loop", "A loop has a form that cannot be summarised",
            help: SET_ASIDE;
        Recursion = "recursion", "A method with no signature calls itself",
            help: "give the method a signature";
        UntypedField = "untyped-field", "An instance variable has no `var_type`, and none could be inferred",
            help: "declare its type with `var_type`";
        UnknownClass = "unknown-class", "The class of a value is not known where it matters",
            help: "give the value a narrower type, in the signature or the `var_type` that it comes from";
        OpaqueCall = "opaque-call", "A callee's source cannot be read",
            help: "trust the callee with a signature and `verify: false`";
        NoModel = "no-model", "A method that is written in C has no model",
            help: SET_ASIDE;
        PartialModel = "partial-model", "A core method is used in a way that its model does not cover",
            help: SET_ASIDE;
        Unsupported = "unsupported", "A construct of the language is not followed",
            help: SET_ASIDE;
        UnsupportedBlock = "unsupported-block", "A block or proc is used in a way that is not followed",
            help: SET_ASIDE;
        UnsupportedType = "unsupported-type", "It cannot be proved of a value that it fits this type",
            help: "write the type with classes and refinements, or make it less deep";
        DynamicName = "dynamic-name", "The name of a method or a variable is computed",
            help: "list the names in the type that it comes from, as in `:a or :b`";
        Undefined = "undefined", "A constant or a method is not defined",
            help: "load the file that defines it, as with `-r`";
        LeftToIncluders = "left-to-includers", "A module calls a method that it neither defines nor annotates",
            help: "say in the module what its includers must provide, with `type`";
        CalleeEffects = "callee-effects", "A callee may change more than the claim allows",
            help: "if that is so, say that it changes less: `pure: true` or `modifies:` on a method, or `blocks: :pure` for a block";
        CalleeRaises = "callee-raises", "A callee may raise something that matters to the claim",
            help: "give the callee a signature with `raises:`";
        CalleeUnproved = "callee-unproved", "The proof needs a callee's signature, which is not proved",
            help: "see why the callee is not proved, or trust it with `verify: false`";
        UnsettledState = "unsettled-state", "Other code may run while a `var_type` or an invariant is false",
            help: "restore it before that point, or weaken the declaration";
        SharedState = "shared-state", "A global, class or captured variable is used in a way that is not followed",
            help: SET_ASIDE;
        UnusualObject = "unusual-object", "An object may be frozen, have a default or compare by identity where that is not followed",
            help: SET_ASIDE;
        HashKey = "hash-key", "A key of a Hash has its own `hash` or `eql?`, or may change",
            help: SET_ASIDE;
        Encoding = "encoding", "Some text is not UTF-8, or is beyond the solver's range",
            help: SET_ASIDE;
        Lock = "lock", "A lock may be taken twice",
            help: SET_ASIDE;
        Predicate = "predicate", "A predicate, or a recursive method in a contract, is used in a way that is not followed",
            help: "see what a predicate may do, in docs/structures.md";
        Footprint = "footprint", "Something may be touched outside a footprint",
            help: "own those objects in the contract, or in the invariant of the loop, with a predicate";
        Lemma = "lemma", "A lemma is not shown to end",
            help: "have each recursive call take a smaller structure or Integer, and use no loop";
        VacuousContract = "vacuous-contract", "No input fits the contract",
            help: "look for conditions that contradict each other, in its parameters, `pre`s, var_types and invariants";
        BadAnnotation = "bad-annotation", "An annotation is malformed, or names something that does not exist",
            help: "mend the annotation";
        Outdated = "outdated", "A setting that the verdict relied on has a new value",
            help: "verify it again, as its next call does";
        NoSolver = "no-solver", "The solver cannot start", help: "install the gem again, or its build for this platform";
        SolverDied = "solver-died", "The solver's process ended in the middle of a query",
            help: "try again with more memory, or fewer `--jobs`";
        ProcessDied = "process-died", "The process that was verifying the method ended",
            help: "try again with more memory, or with `--jobs 1` to see why";
        InternalError = "internal-error", "The verifier has a bug",
            help: "please report it, with the method's source";
    }
}

impl Code {
    pub fn help(self) -> Option<&'static str> {
        Code::ENTRIES[self as usize].help
    }
}
