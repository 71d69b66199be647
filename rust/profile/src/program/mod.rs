//! What the program declares: its files, classes, methods and constants, and the RBS that describes them.

pub mod annotations;
pub mod classes;
pub mod comments;
pub mod files;
mod library;
mod text;

use std::sync::Arc;

use bumpalo::Bump;
use rtr_ir::code::Body;
use rtr_ir::source::Place;
use rtr_syntax::rbs;
use rustc_hash::{FxHashMap, FxHashSet};
use typed_arena::Arena;

use self::classes::{Class, Constant, Scope};
use self::files::Files;
use crate::names::{ClassId, Names, Symbol};
use crate::request::{Diagnostic, Request};

/// Owns what the analysis borrows.
#[derive(Default)]
pub struct Arenas {
    pub plain: Bump,
    bodies: Arena<Arc<Body>>,
    declarations: Arena<rbs::Declaration>,
    pub overloads: Arena<rbs::MethodType>,
    pub types: Arena<rbs::Type>,
}

/// A piece of RBS, and the scope in which its names are looked up.
pub struct Scoped<'a, T>(pub &'a T, pub &'a Scope<'a>);

impl<T> Clone for Scoped<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Scoped<'_, T> {}

pub struct TypeAlias<'a> {
    pub parameters: &'a [rtr_ir::Name],
    pub ty: Scoped<'a, rbs::Type>,
}

pub struct Program<'a> {
    pub arenas: &'a Arenas,
    pub request: &'a Request,
    pub names: Names<'a>,
    pub classes: Vec<Class<'a>>,
    pub files: Files<'a>,
    pub top: &'a Scope<'a>,
    pub type_aliases: FxHashMap<(ClassId, Symbol), TypeAlias<'a>>,
    /// The declared types of variables. Globals belong to Object.
    pub variables: FxHashMap<(ClassId, Symbol), Scoped<'a, rbs::Type>>,
    pub problems: Vec<Diagnostic>,
    /// Methods that are defined somewhere, on an object that is not known.
    pub unplaced_methods: FxHashSet<Symbol>,
    /// Some code is out of sight, so any constant may exist, and any core class may have been added to.
    pub has_unseen_code: bool,
    /// The unseen code is part of the program, such as its C extension, so it may add to the program's classes.
    pub has_unseen_part: bool,
    /// Counts changes to the hierarchy.
    pub generation: u32,
    libraries: FxHashSet<String>,
    resolved: FxHashMap<usize, ClassId>,
}

impl<'a> Program<'a> {
    pub fn new(arenas: &'a Arenas, request: &'a Request) -> Program<'a> {
        let mut program = Program {
            arenas,
            request,
            names: Names::new(&arenas.plain),
            classes: Vec::new(),
            files: Files::default(),
            top: arenas.plain.alloc(Scope { class: ClassId::OBJECT, outer: None }),
            type_aliases: FxHashMap::default(),
            variables: FxHashMap::default(),
            problems: Vec::new(),
            unplaced_methods: FxHashSet::default(),
            has_unseen_code: false,
            has_unseen_part: false,
            generation: 1,
            libraries: FxHashSet::default(),
            resolved: FxHashMap::default(),
        };
        program.add_well_known_classes();
        program
    }

    pub fn enter(&self, outer: &'a Scope<'a>, class: ClassId) -> &'a Scope<'a> {
        self.arenas.plain.alloc(Scope { class, outer: Some(outer) })
    }

    /// Looks outwards through the scopes, and then at the ancestors of the innermost.
    pub fn lexical_constant(&mut self, scope: &Scope<'a>, name: Symbol) -> Option<Constant<'a>> {
        let mut enclosing = scope.chain().filter(|scope| scope.outer.is_some());
        enclosing
            .find_map(|scope| self.classes[scope.class].constants.get(&name).copied())
            .or_else(|| self.inherited_constant(self.attached(scope.class).unwrap_or(scope.class), name))
            .or_else(|| self.inherited_constant(ClassId::OBJECT, name))
    }

    pub fn inherited_constant(&mut self, class: ClassId, name: Symbol) -> Option<Constant<'a>> {
        self.ancestors(class).iter().find_map(|&ancestor| self.classes[ancestor].constants.get(&name).copied())
    }

    /// As `Class::NAME` finds it, which passes over the constants of the top level.
    pub fn scoped_constant(&mut self, class: ClassId, name: Symbol) -> Option<Constant<'a>> {
        let mut holders = self.ancestors(class).iter().filter(|&&it| it != ClassId::OBJECT || it == class);
        holders.find_map(|&holder| self.classes[holder].constants.get(&name).copied())
    }

    fn complain(&mut self, file: String, message: String) {
        let place = Place { file, line: 1, text: String::new(), from: 0, to: 0 };
        self.problems.push(Diagnostic { message, place, chain: Vec::new() });
    }
}
