//! Why a subject is not proved. Each kind is declared once, with its code, its sentence and its help.

macro_rules! optional {
    () => {
        None
    };
    ($value:expr) => {
        Some($value)
    };
}

mod code;
mod exception;

use std::fmt;

pub use self::code::Code;
pub use self::exception::{Exception, Message};
use crate::Name;

/// What a reason says was called.
#[derive(Clone, Debug, PartialEq)]
pub struct Callee {
    /// Such as `Clock#tick`.
    pub label: String,
    pub name: Name,
}

macro_rules! reasons {
    ($($code:ident { $($(#[$doc:meta])* $variant:ident $(($($field:ident: $type:ty),*))? = $phrase:literal
        $(, help: $help:literal)?;)* })*) => {
        /// It is displayed as a phrase that completes "it". So does each field that is called `what`.
        #[derive(Clone, Debug, PartialEq)]
        pub enum Reason {
            $($($(#[$doc])* $variant $(($($type),*))?,)*)*
        }

        #[allow(unused_variables)]
        impl Reason {
            pub fn code(&self) -> Code {
                match self {
                    $($(Reason::$variant $(($($field),*))? => Code::$code,)*)*
                }
            }

            pub fn help(&self) -> Option<String> {
                let own: Option<String> = match self {
                    $($(Reason::$variant $(($($field),*))? => optional!($(format!($help))?),)*)*
                };
                own.or_else(|| self.code().help().map(String::from))
            }
        }

        impl fmt::Display for Reason {
            fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
                match self {
                    $($(Reason::$variant $(($($field),*))? => write!(out, $phrase),)*)*
                }
            }
        }
    };
}

reasons! {
    WrongResult {
        WrongResult(ty: String) = "returns something that is not {ty}";
        WrongProcResult(ty: String) = "has a block or proc whose result is not {ty}";
        BrokenPost = "breaks its `post`";
    }
    AccidentalError {
        Accident(exception: Exception) = "raises {exception}";
        AccidentInProc(exception: Exception) = "shares a proc that raises {exception}";
    }
    ForbiddenRaise {
        ForbiddenRaise(exception: Exception) = "raises {exception}";
    }
    BrokenState {
        BrokenState(breach: String) = "ends when {breach}";
    }
    ForbiddenWrite {
        ForbiddenWrite(target: String, why: &'static str) = "changes {target}, {why}";
    }
    UnfitArguments {
        UnfitArguments(callee: String) = "calls {callee} with arguments that do not fit its signature";
        RefusedByPre(callee: String) = "calls {callee} with arguments that its `pre` refuses";
        UnfitForProc = "passes a block or proc arguments that do not fit";
    }
    FalseAssertion {
        FalseAssertion = "makes an assertion that is false";
    }
    BrokenShape {
        BrokenShape(breach: &'static str) = "finds that {breach}";
    }
    WorkLimit {
        WorkLimit(seconds: f64) = "was not decided by the work that its time limit of {seconds} s allows";
    }
    TimeLimit {
        TimeLimit(seconds: f64) = "was not decided within its time limit of {seconds} s";
        NoTimeAtCall = "was not decided in the time that a call can wait";
    }
    TooManyPaths {
        TooManyPaths = "has too many paths and calls to follow";
        TooDeep = "makes calls that nest too deeply";
    }
    SolverUndecided {
        Undecided(violation: Box<Reason>) = "the solver could not tell whether it {violation}";
        NoInput = "has a precondition for which the solver gave no input";
    }
    Unproved {
        NotRuledOut(violation: Box<Reason>) = "could not be ruled out that it {violation}";
    }
    LoopInvariant {
        /// The same as `NotRuledOut`, after a loop was summarised.
        WeakInvariant(violation: Box<Reason>) = "could not be ruled out that it {violation}";
        InvariantNotShown = "has a loop invariant that could not be shown",
            help: "check that it holds before the first round, and add what each round needs in order to keep it";
        /// A run on constants, or up to a bound, was cut off.
        LongLoop(what: &'static str) = "{what}";
    }
    UnsupportedLoop {
        UnsupportedLoop(what: &'static str) = "{what}";
        UnconfirmedSummary = "has a loop or a recursion whose summary could not be confirmed";
    }
    Recursion {
        Recursion(callee: Callee) = "calls {callee} recursively", help: "give {callee} a signature";
    }
    UntypedField {
        UntypedField(field: Name, consequence: Box<Reason>) = "the type of {field} is not known, so perhaps it {consequence}";
        UnsetField(field: Name) = "reads {field}, which only `allocate` leaves unset";
    }
    UnknownClass {
        UnknownReceiver(method: Name) = "calls `{method}` on an object whose class is not known";
        UnknownClass(what: &'static str) = "{what}";
        UnknownOperand(wanted: String) = "passes a core method something that may not be {wanted}";
        UnknownScope(constant: Name) = "looks for {constant} in something that may not be a module";
    }
    OpaqueCall {
        OpaqueCall(callee: Callee, why: String) = "calls {callee}, which {why}";
        /// Of the subject itself.
        Unreadable(what: String) = "{what}", help: "give it `verify: false`, so that it is trusted and only checked at run time";
    }
    NoModel {
        NativeCall(callee: Callee, why: String) = "calls {callee}, which {why}";
        NoModel(method: String) = "calls {method}, which has no model";
        MissingModel(method: String) = "needs a model of {method}";
        NoModelOfClass(class: Name) = "makes a {class}, which has no model";
        NoModelOfObject(what: &'static str) = "{what}";
    }
    PartialModel {
        PartialModel(what: String) = "{what}";
        ExtraArguments(method: String) = "passes {method} more arguments than its model takes";
        UnknownMatch(variable: String) = "uses {variable}, whose match is not known";
        NotReal(number: f64) = "uses {number}, which is not a real number", help: "drop `floats: :real`";
    }
    Unsupported {
        NoValue = "uses a value of which nothing is known";
        Unsupported(what: &'static str) = "{what}";
        Syntax(construct: String) = "uses {construct}";
        Refined(method: String) = "calls `{method}`, which is refined here";
    }
    UnsupportedBlock {
        UnsupportedBlock(what: &'static str) = "{what}";
        StoredBlock(callee: String) = "calls {callee}, which may run a block that was stored";
        SetAfterSharing(variable: Name) = "sets {variable} after sharing a block that reads it";
        ImpureBlock(callee: String) = "gives {callee} a block that is not known to be pure";
    }
    UnsupportedType {
        UnprovableType(ty: String) = "needs a value to fit {ty}, which cannot be proved yet";
        RecursiveType(alias: Name) = "needs a value to fit {alias} to any depth";
        ForeignElements = "needs the elements of an object that is not a core collection";
    }
    DynamicName {
        DynamicName = "uses a name that is not known on this path";
    }
    Undefined {
        NotFound(name: Name) = "uses {name}, which could not be found";
        UndefinedMethod(method: Name) = "calls `{method}`, which is not defined";
    }
    LeftToIncluders {
        LeftToIncluders(method: Name) = "calls `{method}`, which is left to includers", help: "say in the module what its includers must provide, with `type :{method}` and a signature";
        AsksIncluder = "asks what an includer answers to";
    }
    CalleeEffects {
        WritesAnything(callee: String) = "calls {callee}, which may write anything";
        ImpureCallee(callee: String) = "is `pure:`, but calls {callee}, which is not";
        FreezesAnything(callee: String) = "calls {callee}, which may freeze anything";
        Nondeterministic(what: String) = "must be pure, but {what}";
        PrivateCallee(callee: String) = "relies on the signature of {callee}, which is private and so may break the invariant";
    }
    CalleeRaises {
        UnlistedRaise(cause: String) = "lists what it raises, but {cause}";
        UnwantedRaise(cause: String) = "must raise nothing, but {cause}";
        GoesOnAfterRaise(callee: String) = "goes on after {callee} raises, which may break a var_type",
            help: "give {callee} `raises: []`";
    }
    CalleeUnproved {
        CalleeUnproved(method: Name) = "relies on the signature of `{method}`, which is not proved",
            help: "see why `{method}` is not proved, or trust it with `verify: false`";
    }
    UnsettledState {
        /// `what` is the moment, as in "begins a loop".
        Unsettled(what: String, breach: String) = "{what} when {breach}";
    }
    SharedState {
        MayHaveChanged(variable: Name) = "reads {variable}, which code that was not followed may have changed";
        SetsCaptured(variable: Name) = "sets the captured variable {variable}";
        SpecialGlobal(variable: String) = "uses {variable}";
    }
    UnusualObject {
        UnusualObject(what: &'static str) = "{what}";
        UnusualArgument(callee: String) = "may pass {callee} a frozen object, a Hash with a default or an open Range";
        WritesFrozen(callee: String) = "may have {callee} write to a frozen object";
        LeavesFrozen(method: Name) = "relies on the signature of `{method}`, which may leave something frozen";
    }
    HashKey {
        HashKey(what: &'static str) = "{what}";
    }
    Encoding {
        ForeignText = "uses a String or a Symbol that is neither ASCII nor valid UTF-8";
        HighCharacter = "uses a character that is beyond the solver's range";
    }
    Lock {
        Relocks(method: Name) = "holds a lock, which `{method}` may take again";
        RecursUnderLock(callee: String) = "calls {callee} recursively while it holds a lock";
    }
    Predicate {
        Predicate(what: &'static str) = "{what}";
        PredicateCalls(callee: String) = "has a recursive predicate that calls {callee}, which is not followed";
        DeepChange(predicate: String) = "needs {predicate} of a structure that it may have changed far down",
            help: "state what is true of it in a lemma, and use that with `RTR.assert`";
        /// The same as `NotRuledOut`, with recursive predicates.
        NeedsInduction(violation: Box<Reason>) = "could not be ruled out that it {violation}",
            help: "give each loop an `RTR.invariant`, and put what takes an induction in a lemma";
    }
    Footprint {
        ChangesOwned(callee: String) = "calls {callee}, which may change the objects that it owns";
        UnframedLoop(callee: String) = "calls {callee} in a loop with no invariant about the objects that it owns",
            help: "give the loop an `RTR.invariant` that calls the predicate";
        OutsideFootprint(callee: String) = "calls {callee} on objects that may be outside its own footprint, or its loop's";
        OutsideLoopFootprint(field: String) = "changes {field} of an object that its loop's invariant may not own";
        CalleeNeedsFootprint = "relies on a method that needs a footprint that it was not proved with";
    }
    Lemma {
        MayNotEnd = "is used as a lemma, but is not shown to end";
        EndlessInLemma(construct: String) = "has {construct} in an assertion or a lemma, which must be shown to end";
        LemmaRaises(exception: Exception) = "is used as a lemma, but raises {exception}";
        CircularLemma(method: Name) = "uses `{method}` as a lemma in the proof of that lemma";
        LemmaUnproved(method: Name) = "relies on the signature of `{method}`, which is not proved, and shown to end";
    }
    VacuousContract {
        VacuousContract = "has a contract that no input fits";
    }
    BadAnnotation {
        Malformed(place: String, error: String) = "the annotation at {place} is malformed: {error}";
        UnknownType(ty: String, place: String) = "the type {ty} at {place} is not known";
        CircularAlias(alias: Name) = "the type {alias} is only itself";
        NotABinder(name: Name) = "names {name} in `modifies:`, which is not a binder";
    }
    NoSolver {
        NoSolver(complaint: String) = "the solver cannot start: {complaint}";
    }
    SolverDied {
        SolverDied = "the solver stopped unexpectedly";
    }
    InternalError {
        LostPath = "has a path that the verifier lost track of";
        InternalError(error: String) = "internal error: {error}";
    }
}

impl Reason {
    /// The name of the method that was not followed, if that is the reason.
    pub fn called(&self) -> Option<&Name> {
        match self {
            Reason::UnknownReceiver(name) | Reason::LeftToIncluders(name) => Some(name),
            Reason::OpaqueCall(callee, _) | Reason::NativeCall(callee, _) => Some(&callee.name),
            _ => None,
        }
    }

    /// The exception that escapes, if that is the violation.
    pub fn exception(&self) -> Option<&Exception> {
        match self {
            Reason::Accident(it) | Reason::AccidentInProc(it) | Reason::ForbiddenRaise(it) => Some(it),
            _ => None,
        }
    }

    pub fn sentence(&self) -> String {
        match self {
            // These few are not about what the subject does, and read as whole sentences.
            Reason::Undecided(..)
            | Reason::UntypedField(..)
            | Reason::Malformed(..)
            | Reason::UnknownType(..)
            | Reason::CircularAlias(..)
            | Reason::NoSolver(..)
            | Reason::SolverDied
            | Reason::InternalError(..) => self.to_string(),
            _ => format!("it {self}"),
        }
    }
}

impl fmt::Display for Callee {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.label)
    }
}
