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
    ($(refutes: $refutes:literal { $($variant:ident = $name:literal, $meaning:literal $(, help: $help:literal)?;)* })*) => {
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
        TimeLimit = "time-limit", "The method's time ran out",
            help: "give it more time, with `timeout:` or `--timeout`";
        TooManyPaths = "too-many-paths", "There are too many paths and calls to follow",
            help: "move a part of it to a method of its own, with a signature and `modular: true`";
        SolverUndecided = "solver-undecided", "The solver could neither prove a step nor find an input that breaks it",
            help: "narrow the inputs with refinements, or state a step on the way with `RTR.assert { ... }`";
        Unproved = "unproved", "A violation could not be ruled out, and no real run showed one";
        LoopInvariant = "loop-invariant", "No invariant was found that is strong enough, or the given one could not be shown",
            help: "say what holds at the start of each round with `RTR.invariant { ... }`";
        UnsupportedLoop = "unsupported-loop", "A loop has a form that cannot be summarised";
        Recursion = "recursion", "A method with no signature calls itself";
        UntypedField = "untyped-field", "An instance variable has no `var_type`, and none could be inferred";
        UnknownClass = "unknown-class", "The class of a value is not known where it matters",
            help: "give the value a narrower type, in the signature or the `var_type` that it comes from";
        OpaqueCall = "opaque-call", "A callee's source cannot be read",
            help: "give it a signature with `verify: false`, and `pure: true` if it changes nothing";
        NoModel = "no-model", "A method that is written in C has no model";
        PartialModel = "partial-model", "A core method is used in a way that its model does not cover";
        Unsupported = "unsupported", "A construct of the language is not followed";
        UnsupportedBlock = "unsupported-block", "A block or proc is used in a way that is not followed";
        UnsupportedType = "unsupported-type", "It cannot be proved of a value that it fits this type";
        DynamicName = "dynamic-name", "The name of a method or a variable is computed",
            help: "list the names in the type that it comes from, as in `:a or :b`";
        Undefined = "undefined", "A constant or a method is not defined",
            help: "load the file that defines it, as with `-r`";
        LeftToIncluders = "left-to-includers", "A module calls a method that it neither defines nor annotates";
        CalleeEffects = "callee-effects", "A callee may change more than the claim allows";
        CalleeRaises = "callee-raises", "A callee may raise something that matters to the claim";
        CalleeUnproved = "callee-unproved", "The proof needs a callee's signature, which is not proved";
        UnsettledState = "unsettled-state", "Other code may run while a `var_type` or an invariant is false";
        SharedState = "shared-state", "A global, class or captured variable is used in a way that is not followed";
        UnusualObject = "unusual-object", "An object may be frozen, have a default or compare by identity where that is not followed";
        HashKey = "hash-key", "A key of a Hash has its own `hash` or `eql?`, or may change";
        Encoding = "encoding", "Some text is not UTF-8, or is beyond the solver's range";
        Lock = "lock", "A lock may be taken twice";
        Predicate = "predicate", "A predicate, or a recursive method in a contract, is used in a way that is not followed";
        Footprint = "footprint", "Something may be touched outside a footprint";
        Lemma = "lemma", "A lemma is not shown to end";
        VacuousContract = "vacuous-contract", "No input fits the contract",
            help: "look for conditions that contradict each other, in its parameters, `pre`s, var_types and invariants";
        BadAnnotation = "bad-annotation", "An annotation is malformed, or names something that does not exist";
        SolverFailed = "solver-failed", "The solver could not be started, or died";
        InternalError = "internal-error", "The verifier has a bug",
            help: "please report it, with the method's source";
    }
}

impl Code {
    pub fn help(self) -> Option<&'static str> {
        Code::ENTRIES[self as usize].help
    }
}
