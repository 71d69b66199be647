//! Runs the IR on types.
//!
//! A method is analysed once for each *context*: its receiver's class and its arguments' types. Within it the state
//! is merged wherever control joins. Whatever outlives a call is a *cell*, and its readers run again when it grows.
//!
//! A type is *exact* if each of its atoms can really occur, and *loose* if they were pooled from many places. A failure
//! is *excused* (not reported) if it is rescued or rests on a guess. Code is *out of sight* if it was not loaded.

mod abstracts;
mod binding;
mod blocks;
mod builtins;
mod calls;
mod collections;
mod conditions;
mod constants;
mod contexts;
mod control;
mod correlation;
mod declared;
mod definitions;
mod expressions;
pub mod findings;
mod generics;
mod indirect;
mod intrinsics;
mod nils;
pub mod show;
mod solve;
mod state;
mod unpacking;
mod variables;

use std::collections::VecDeque;
use std::sync::atomic::AtomicBool;

use rtr_ir::code::Body;
use rtr_syntax::rbs;
use rustc_hash::{FxHashMap, FxHashSet};

pub use self::binding::Arguments;
use self::blocks::Closure;
pub use self::contexts::{Context, Subject};
use self::correlation::Correlation;
pub use self::definitions::{Code, Delegate, Method};
use self::findings::{Failures, Trace};
use self::state::{Slot, State};
use crate::names::{CellId, ClassId, ClosureId, ContextId, MethodId, Symbol, Type, push};
use crate::program::Program;
use crate::program::classes::{Scope, Visibility};
use crate::types::Types;

/// How many nodes one run of one context may evaluate. Blocks within loops within blocks multiply.
const FUEL: u32 = 200_000;

#[derive(Default)]
struct Cell {
    ty: Option<Type>,
    readers: FxHashSet<ContextId>,
}

pub struct Machine<'a> {
    pub program: Program<'a>,
    pub types: Types<'a>,
    pub methods: Vec<Method<'a>>,
    pub contexts: Vec<Context<'a>>,
    pub closures: Vec<Closure<'a>>,
    /// Instance, class and global variables, by the class that they belong to.
    pub variables: FxHashMap<(ClassId, Symbol), CellId>,
    /// Where the analysis starts: each file, and each method that nothing calls.
    pub roots: Vec<ContextId>,
    /// The values of hashes that have a default.
    defaulted: FxHashSet<CellId>,
    cells: Vec<Cell>,
    frame: Frame<'a>,
    queue: VecDeque<ContextId>,
    depth: usize,
    /// The fuel that all runs have used.
    work: u64,
    /// The first pass only collects definitions, and enters no method.
    is_declaring: bool,
    /// In this pass, a superclass or a mixin was named that is not defined.
    lacks_ancestor: bool,
    is_cancelled: &'a AtomicBool,
    /// For each name that was not found, a cell that wakes the contexts which looked for it.
    missing: FxHashMap<Symbol, CellId>,
    /// The values that are thrown, by their tag.
    thrown: FxHashMap<Symbol, CellId>,
    called_names: FxHashSet<Symbol>,
    memo: Memo<'a>,
}

/// What each node has created, so that running it again creates nothing new. A `usize` is the address of a node.
#[derive(Default)]
struct Memo<'a> {
    files: FxHashMap<crate::names::FileId, ContextId>,
    contexts: FxHashMap<(MethodId, Vec<Type>), ContextId>,
    closures: FxHashMap<(usize, Option<ContextId>), ClosureId>,
    contents: FxHashMap<(usize, Option<ContextId>, usize), CellId>,
    classes: FxHashMap<usize, ClassId>,
    scopes: FxHashMap<(usize, ClassId), &'a Scope<'a>>,
    methods: FxHashMap<(usize, ClassId, Symbol), MethodId>,
    /// Aliases and annotations, which depend on what was defined when they first ran.
    done: FxHashSet<(usize, ClassId, Symbol)>,
    correlations: FxHashMap<usize, &'a [Correlation<'a>]>,
}

/// Where `return`, `break` or `next` lead.
struct Exit {
    value: Type,
    state: State,
}

impl Default for Exit {
    fn default() -> Exit {
        Exit { value: Type::EMPTY, state: State::DEAD }
    }
}

/// What `self`, constants and `def` mean.
#[derive(Clone, Copy)]
struct Lexical<'a> {
    receiver: Type,
    scope: &'a Scope<'a>,
    definee: Option<ClassId>,
    visibility: Visibility,
    /// This is a block that may be run by `instance_eval`.
    doubts_receiver: bool,
}

/// One run of one context.
struct Frame<'a> {
    context: ContextId,
    method: Option<MethodId>,
    lexical: Lexical<'a>,
    block: Type,
    level: u32,
    state: State,
    returned: Exit,
    broken: Exit,
    continued: Exit,
    retried: State,
    /// For each enclosing `begin`, every state from which it may have raised.
    interrupted: Vec<State>,
    excused: Failures,
    trace: Trace<'a>,
    /// Temporaries that hold the value of a variable.
    copies: Vec<(Slot, Slot)>,
    /// The variables that multiple assignment has set since the last test.
    unpacked: Vec<Slot>,
    /// The text of the calls that have been tested.
    tested: Vec<&'a str>,
    /// It has made a test of any kind.
    has_tested: bool,
    assumed: Vec<(&'a str, bool)>,
    /// Another method may have set instance variables by now.
    has_called: bool,
    /// How many delegators the call that is being made has gone through.
    delegations: usize,
    /// Signatures that wait for the next definition.
    annotations: Vec<rbs::MethodType>,
    fuel: u32,
}

impl<'a> Frame<'a> {
    fn new(context: ContextId, receiver: Type, scope: &'a Scope<'a>) -> Frame<'a> {
        let (definee, visibility) = (Some(scope.class), Visibility::Public);
        Frame {
            context,
            method: None,
            lexical: Lexical { receiver, scope, definee, visibility, doubts_receiver: false },
            block: Type::NIL,
            level: 0,
            state: State::default(),
            returned: Exit::default(),
            broken: Exit::default(),
            continued: Exit::default(),
            retried: State::DEAD,
            interrupted: Vec::new(),
            excused: Failures::default(),
            trace: Trace::default(),
            copies: Vec::new(),
            unpacked: Vec::new(),
            tested: Vec::new(),
            has_tested: false,
            assumed: Vec::new(),
            has_called: false,
            delegations: 0,
            annotations: Vec::new(),
            fuel: FUEL,
        }
    }
}

impl<'a> Machine<'a> {
    pub fn new(program: Program<'a>, is_cancelled: &'a AtomicBool) -> Machine<'a> {
        Machine {
            types: Types::new(&program.arenas.plain),
            frame: Frame::new(ContextId::NO_CONTEXT, Type::UNTYPED, program.top),
            program,
            methods: Vec::new(),
            contexts: Vec::new(),
            closures: Vec::new(),
            variables: FxHashMap::default(),
            roots: Vec::new(),
            defaulted: FxHashSet::default(),
            cells: Vec::new(),
            queue: VecDeque::new(),
            depth: 0,
            work: 0,
            is_declaring: true,
            lacks_ancestor: false,
            is_cancelled,
            missing: FxHashMap::default(),
            thrown: FxHashMap::default(),
            called_names: FxHashSet::default(),
            memo: Memo::default(),
        }
    }

    pub fn peek(&self, cell: CellId) -> Type {
        self.cells[cell].ty.unwrap_or(Type::EMPTY)
    }

    fn new_cell(&mut self) -> CellId {
        CellId(push(&mut self.cells, Cell::default()))
    }

    fn read(&mut self, cell: CellId) -> Type {
        self.cells[cell].readers.insert(self.frame.context);
        self.peek(cell)
    }

    fn write(&mut self, cell: CellId, ty: Type) -> bool {
        let joined = self.types.join(self.peek(cell), ty);
        self.replace(cell, joined)
    }

    fn replace(&mut self, cell: CellId, ty: Type) -> bool {
        let has_changed = ty != self.peek(cell);
        if has_changed {
            self.cells[cell].ty = Some(ty);
            self.wake(cell);
        }
        has_changed
    }

    fn wake(&mut self, cell: CellId) {
        for reader in std::mem::take(&mut self.cells[cell].readers) {
            self.schedule(reader);
        }
    }

    fn await_definition(&mut self, name: Symbol) {
        let cell = self.missing.get(&name).copied().unwrap_or_else(|| self.new_cell());
        self.missing.insert(name, cell);
        self.read(cell);
    }

    fn announce_definition(&mut self, name: Symbol) {
        if let Some(&cell) = self.missing.get(&name) {
            self.wake(cell);
        }
    }

    fn symbol(&mut self, text: &str) -> Symbol {
        self.program.names.symbol(text)
    }

    pub fn text(&self, symbol: Symbol) -> &'a str {
        self.program.names.text(symbol)
    }

    pub fn body_of(&self, method: MethodId) -> Option<&'a Body> {
        if let Code::Body(body) | Code::Block(body) = self.methods[method].code { Some(body) } else { None }
    }
}
