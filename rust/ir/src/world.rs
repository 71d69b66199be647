//! What the engine may ask of the running program, and the answers.
//!
//! Ids are handed out by the VM. One id never names two things in a process, so work may be cached by id.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::Name;
use crate::replay::{CallbackAction, Replay, Replayed};
use crate::source::Source;
use crate::subject::{Annotation, Contract};

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
        pub struct $name(pub u32);
    )*};
}

ids! {
    /// A class, a module or a singleton class.
    ClassId,
    /// An object that already exists.
    ObjectId,
    /// One text. A file that is loaded again with other text has another id.
    SourceId,
    /// A lexical scope: `Module.nesting`, and the refinements in force.
    ScopeId,
}

/// The answer will never come, because the caller was interrupted.
#[derive(Clone, Copy, Debug)]
pub struct Cancelled;

pub type Asked<T> = Result<T, Cancelled>;

pub trait World {
    fn class(&mut self, class: ClassId) -> Asked<Class>;
    /// The loaded classes below a class or with a module mixed in; `None` if there are more than `limit`.
    ///
    /// A singleton class is listed when its object is a module: below `A.singleton_class` are those of A's subclasses.
    fn descendants(&mut self, class: ClassId, limit: u32) -> Asked<Option<Vec<ClassId>>>;
    /// One of each group of those descendants that are alike: they run the same method for each of `names`, are below
    /// the same of `known`, and declare the same. Each of `known` stands for its own group. `None` if there are too many.
    fn representatives(&mut self, class: ClassId, names: &[Name], known: &[ClassId]) -> Asked<Option<Vec<ClassId>>>;
    /// The names of its methods, of any visibility, that begin and end so.
    fn names_like(&mut self, class: ClassId, prefix: &str, suffix: &str) -> Asked<Vec<Name>>;
    /// What an instance of `class` runs for `name`; with `after`, what a `super` in that ancestor runs.
    ///
    /// For a module this looks only at its own ancestors, and finds methods that it declares but leaves to includers.
    fn method(&mut self, class: ClassId, name: &Name, after: Option<ClassId>) -> Asked<Option<Method>>;
    /// Every method, in `class` or an ancestor, that may assign the instance variable. `None` if that cannot be told.
    fn writers(&mut self, class: ClassId, field: &Name) -> Asked<Option<Vec<Method>>>;
    /// Every method, in `class` or an ancestor, that names the instance variable, or calls one that does.
    fn users(&mut self, class: ClassId, field: &Name) -> Asked<Vec<Method>>;
    fn source(&mut self, source: SourceId) -> Asked<Arc<Source>>;
    /// `None` if there is no such thing, or it cannot be had without running the program's code (autoload aside).
    fn lookup(&mut self, lookup: &Lookup) -> Asked<Option<Datum>>;
    fn contents(&mut self, object: ObjectId) -> Asked<Contents>;
    fn alias(&mut self, name: &Name) -> Asked<Option<Annotation>>;
    /// Makes a few real runs, if they are wanted. True if one has refuted the subject.
    fn search(&mut self) -> Asked<bool>;
    /// What one of Ruby's own pure methods gives. The first operand is the receiver. `None` if it raises.
    fn compute(&mut self, key: &str, operands: &[Literal]) -> Asked<Option<Literal>>;
    fn replay(&mut self, replay: &Replay) -> Asked<Replayed>;
}

#[derive(Clone, Debug, Deserialize)]
pub struct Class {
    /// As `inspect` shows it.
    pub name: Name,
    pub is_module: bool,
    pub is_singleton: bool,
    /// In lookup order, itself included.
    pub ancestors: Vec<ClassId>,
    /// The module itself, as a value.
    pub object: Object,
    /// For the singleton class of a module, that module.
    pub attached: Option<ClassId>,
    pub layout: Layout,
    /// The members of a Struct.
    pub members: Vec<Name>,
    pub keyword_init: bool,
    /// It is an exception class that is defined in C, as those of accidental errors are.
    #[serde(default)]
    pub is_native_error: bool,
    /// Its own and its ancestors', nearest first. A field may have several, and all of them hold.
    pub var_types: Vec<(Name, Annotation)>,
    pub invariants: Vec<Annotation>,
    /// Other classes whose instances fit a type that names this one.
    #[serde(default)]
    pub admits: Vec<ClassId>,
    /// For a subclass of String, Array or Hash, the library that it comes from, as a method has it.
    #[serde(default)]
    pub library: Option<Name>,
}

/// What an instance holds besides instance variables. A subclass has its parent's layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Layout {
    /// Nothing: `allocate` makes a whole one.
    Plain,
    Array,
    Hash,
    Set,
    String,
    Range,
    Regexp,
    Struct,
    Exception,
    Proc,
    Module,
    /// Anything else that is written in C.
    Native,
}

#[derive(Clone, Debug, Deserialize)]
pub struct Method {
    /// The name that it was defined with, which `super` and `__method__` use, whatever alias reached it.
    pub name: Name,
    /// Where it was defined, which is where `super` goes on from.
    pub owner: ClassId,
    pub visibility: Visibility,
    /// The program's own method, never a guard.
    pub definition: Definition,
    /// `ruby` if it comes with Ruby, or else the installed gem that it is from.
    #[serde(default)]
    pub library: Option<Name>,
    /// One for each overload.
    pub contracts: Vec<Contract>,
    /// The procs given to `pre` and `post`.
    pub pres: Vec<Code>,
    pub posts: Vec<Code>,
    /// The configuration says that it changes nothing.
    pub inert: bool,
    /// What an inert method always gives, if that is known.
    #[serde(default)]
    pub result: Option<Datum>,
    /// It was declared with `predicate`.
    #[serde(default)]
    pub predicate: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Visibility {
    Public,
    Protected,
    Private,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Definition {
    /// A `def`, or the block given to `define_method`.
    Source {
        code: Code,
    },
    Reader {
        field: Name,
    },
    Writer {
        field: Name,
    },
    /// A Struct's accessors.
    MemberReader {
        member: Name,
    },
    MemberWriter {
        member: Name,
    },
    /// Ruby's own method (in C, in `<internal:`, or in set.rb), or one of `RTR`'s markers, by the name that the
    /// prelude knows it by: `Integer#+`, `Math.sqrt`, `Kernel#raise`, `RTR.assert`. The `new` and `[]` of a Struct's
    /// class are `Class#new`.
    Builtin {
        key: Name,
        /// What it takes for granted where an adapter puts it in the place of another method.
        #[serde(default)]
        assumptions: Vec<String>,
    },
    /// An adapter's stand-in: `code` is a `def` that runs in its place.
    Model {
        code: Code,
        assumptions: Vec<String>,
    },
    /// Annotated, and left to whoever includes the module.
    Declared,
    /// `why` completes "which ...", as in "has no source that can be read".
    Opaque {
        why: String,
        /// It is written in C, so any error that it raises is an accidental one.
        #[serde(default)]
        native: bool,
    },
}

/// Where a `def`, block or lambda is in the text that was loaded.
#[derive(Clone, Debug, Deserialize)]
pub struct Code {
    pub source: SourceId,
    pub extent: Extent,
    /// `None` if it cannot be told, and then no constant can be looked up.
    pub scope: Option<ScopeId>,
    /// The names of the methods that are refined in this scope.
    pub refined: Vec<Name>,
    /// For a block: its Proc, which holds the variables that it captured.
    pub closure: Option<ObjectId>,
    /// For a block: the names of those variables, which the text of an evaluated string does not show.
    pub outer_locals: Vec<Name>,
    /// It was compiled to freeze its String literals, whether or not a comment says so.
    #[serde(default)]
    pub frozen_literals: bool,
}

/// An instruction sequence's `code_location`: lines as Ruby numbers them, columns in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
pub struct Extent {
    pub line: i32,
    pub column: u32,
    pub end_line: i32,
    pub end_column: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Lookup {
    /// A bare constant in code or in an annotation.
    Constant {
        scope: ScopeId,
        name: Name,
    },
    /// `Within::name`, or `::name` if there is no `within`. A private constant is not found.
    Member {
        within: Option<ClassId>,
        name: Name,
    },
    /// True or false: whether a path such as `A::B` leads to a constant.
    Defined {
        scope: ScopeId,
        name: Name,
    },
    /// The module that has the class variable, or else the one that an assignment would give it to. `None` if another
    /// may come to have one of the same name, and take it over.
    VariableHolder {
        scope: ScopeId,
        name: Name,
    },
    Global {
        name: Name,
    },
    /// True unless the global has a hook, a trace or another name.
    PlainGlobal {
        name: Name,
    },
    /// `Thread.current[name]`, in the thread that asked for the proof.
    Thread {
        name: Name,
    },
    /// The most seconds that the local time zone, which `name` describes, ever skips at once.
    LongestSkip {
        name: Name,
    },
    /// A Symbol that spells the type inferred for an instance variable with no `var_type`. Its names are absolute.
    FieldType {
        class: ClassId,
        name: Name,
    },
    /// The same for the result of a method that cannot be read.
    ResultType {
        class: ClassId,
        name: Name,
    },
    /// The same for the classes that an untyped value most likely has, given that it may be asked `call`.
    ///
    /// `name` is a field of `class`, the same with `[]` for its elements, or else only a word for the value.
    LikelyType {
        class: ClassId,
        name: Name,
        call: Option<Name>,
        /// The class of the call's first argument. With no call, the class that a signature expects of the value.
        argument: Option<ClassId>,
    },
    /// An instance variable, or a module's own class variable. `None` if it is not set.
    Field {
        object: ObjectId,
        name: Name,
    },
    Captured {
        closure: ObjectId,
        name: Name,
    },
}

/// A value with no identity to speak of.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Literal {
    Immediate {
        datum: Datum,
    },
    /// A new String, in UTF-8.
    Text {
        text: String,
    },
    List {
        items: Vec<Literal>,
    },
}

/// A value as it is today.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Datum {
    Nil,
    Bool {
        value: bool,
    },
    Integer {
        digits: String,
    },
    /// The IEEE 754 bits.
    Float {
        bits: u64,
    },
    Rational {
        numerator: String,
        denominator: String,
    },
    Symbol {
        name: Name,
    },
    /// Its name is neither ASCII nor UTF-8.
    ForeignSymbol,
    Object {
        object: Object,
    },
    /// Only in a replay: an index into its `objects`.
    Built {
        index: usize,
    },
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Object {
    pub id: ObjectId,
    /// Its singleton class if it is a module or has singleton methods or mixins; else its class.
    pub class: ClassId,
    pub frozen: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Contents {
    /// Nothing besides instance variables.
    Plain,
    /// Valid UTF-8, or ASCII alone.
    String {
        text: String,
    },
    Array {
        items: Vec<Datum>,
    },
    /// One with a default proc is `Unknown`.
    Hash {
        pairs: Vec<(Datum, Datum)>,
        default: Datum,
    },
    Set {
        items: Vec<Datum>,
    },
    Range {
        from: Datum,
        to: Datum,
        exclusive: bool,
    },
    Regexp {
        source: Name,
        options: u32,
    },
    Struct {
        values: Vec<Datum>,
    },
    #[serde(skip_serializing)]
    Proc {
        code: Code,
        receiver: Datum,
        lambda: bool,
    },
    /// Only in a replay: a proc that does its actions, and gives these results in turn, and then the last one again.
    #[serde(skip_deserializing)]
    Script {
        results: Vec<Datum>,
        actions: Vec<CallbackAction>,
    },
    /// A BigDecimal, a Date or a Time, by the fields that the prelude gives it.
    Native {
        fields: Vec<(Name, Datum)>,
    },
    /// A Hash or a Set that compares by identity.
    ByIdentity,
    /// A String that is neither ASCII nor valid UTF-8.
    ForeignText,
    /// Too large, or of a kind that cannot be described.
    Unknown,
}
