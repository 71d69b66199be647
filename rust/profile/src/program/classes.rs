//! Classes, modules and singleton classes, and the search for a method.

use rtr_syntax::rbs;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Program, Scoped};
use crate::names::{CellId, ClassId, MethodId, Symbol, push};
use crate::types::Atom;

macro_rules! well_known {
    ($($id:ident = $index:literal $name:literal,)*) => {
        impl ClassId { $(pub const $id: ClassId = ClassId($index);)* }
        const WELL_KNOWN: &[(ClassId, &str)] = &[$((ClassId::$id, $name)),*];
    };
}

well_known! {
    OBJECT = 0 "Object",
    BASIC_OBJECT = 1 "BasicObject",
    KERNEL = 2 "Kernel",
    MODULE = 3 "Module",
    CLASS = 4 "Class",
    NIL = 5 "NilClass",
    TRUE = 6 "TrueClass",
    FALSE = 7 "FalseClass",
    INTEGER = 8 "Integer",
    FLOAT = 9 "Float",
    STRING = 10 "String",
    SYMBOL = 11 "Symbol",
    ARRAY = 12 "Array",
    HASH = 13 "Hash",
    RANGE = 14 "Range",
    PROC = 15 "Proc",
    STRUCT = 16 "Struct",
    ENUMERABLE = 17 "Enumerable",
    STANDARD_ERROR = 18 "StandardError",
    NUMERIC = 19 "Numeric",
    DATA = 20 "Data",
    MATH = 21 "Math",
    COMPARABLE = 22 "Comparable",
}

/// The classes and modules that lexically enclose some code, innermost first.
pub struct Scope<'a> {
    pub class: ClassId,
    pub outer: Option<&'a Scope<'a>>,
}

impl<'a> Scope<'a> {
    pub fn chain(&self) -> impl Iterator<Item = &Scope<'a>> {
        std::iter::successors(Some(self), |scope| scope.outer)
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Kind {
    #[default]
    Class,
    Module,
    Interface,
    Singleton(ClassId),
}

/// Who declared a class or a method's type, which says how far it is trusted.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Origin {
    Core,
    Library,
    Recording,
    #[default]
    Project,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Visibility {
    #[default]
    Public,
    Protected,
    Private,
    /// Private, and copied to the module itself.
    ModuleFunction,
}

#[derive(Clone, Copy)]
pub enum Constant<'a> {
    Class(ClassId),
    Assigned(CellId),
    Declared(Scoped<'a, rbs::Type>),
    Unknown,
}

/// An entry with no source, overloads or arity only changes the visibility of what is inherited.
#[derive(Clone, Copy, Default)]
pub struct Entry<'a> {
    pub source: Option<MethodId>,
    pub overloads: &'a [Scoped<'a, rbs::MethodType>],
    pub origin: Origin,
    /// As `Method#arity` gives it, for a method that is built in.
    pub arity: Option<i32>,
    pub visibility: Visibility,
}

impl Entry<'_> {
    pub fn is_private(&self) -> bool {
        matches!(self.visibility, Visibility::Private | Visibility::ModuleFunction)
    }
}

#[derive(Clone, Copy)]
pub struct Found<'a> {
    pub owner: ClassId,
    pub entry: Entry<'a>,
}

#[derive(Default)]
pub struct Class<'a> {
    /// The class that it is a constant of, and that constant's name.
    pub name: Option<(ClassId, Symbol)>,
    pub kind: Kind,
    pub origin: Origin,
    pub superclass: Option<ClassId>,
    pub included: Vec<ClassId>,
    pub prepended: Vec<ClassId>,
    /// Its direct subclasses, and the modules and classes that mix it in.
    pub children: Vec<ClassId>,
    pub singleton: Option<ClassId>,
    pub methods: FxHashMap<Symbol, Entry<'a>>,
    pub constants: FxHashMap<Symbol, Constant<'a>>,
    pub parameters: &'a [rtr_ir::Name],
    /// The type arguments that it gives to its superclass and mixins.
    pub applications: Vec<(ClassId, Scoped<'a, rbs::Applied>)>,
    /// It may have methods and constants that are not listed.
    pub is_open: bool,
    /// A file that is reported on opens it.
    pub is_shown: bool,
    /// The instance variables that its methods assign, and those that `initialize` always does.
    pub assigned: FxHashSet<Symbol>,
    pub initialized: FxHashSet<Symbol>,
    /// For each method, the fields that it always sets and the methods that it always calls.
    pub always: FxHashMap<Symbol, Vec<Symbol>>,
    /// For a Struct, the `initialize` that it began with. One of its own reaches that by `super`.
    pub member_setter: Option<MethodId>,
    ancestors: (u32, &'a [ClassId]),
}

impl<'a> Program<'a> {
    pub(super) fn add_well_known_classes(&mut self) {
        for &(id, name) in WELL_KNOWN {
            let is_module = matches!(id, ClassId::KERNEL | ClassId::ENUMERABLE | ClassId::MATH | ClassId::COMPARABLE);
            let name = self.names.symbol(name);
            self.named_class(ClassId::OBJECT, name, if is_module { Kind::Module } else { Kind::Class }, Origin::Core);
        }
        self.classes[ClassId::OBJECT].superclass = Some(ClassId::BASIC_OBJECT);
        self.classes[ClassId::BASIC_OBJECT].superclass = None;
    }

    /// The fields that `initialize` sets whichever way it goes, by the methods of these ancestors.
    pub fn always_initialized(&self, ancestors: &[ClassId]) -> Vec<Symbol> {
        let Some(initialize) = self.names.find("initialize") else { return Vec::new() };
        let steps_of = |name: Symbol| ancestors.iter().filter_map(move |&class| self.classes[class].always.get(&name));
        let mut reached: Vec<Symbol> = steps_of(initialize).flatten().copied().collect();
        for next in 0.. {
            let Some(&step) = reached.get(next) else { break };
            let further = steps_of(step).next().into_iter().flatten().filter(|it| !reached.contains(it));
            reached.extend(further.copied().collect::<Vec<_>>());
        }
        reached.into_iter().filter(|step| self.names.text(*step).starts_with('@')).collect()
    }

    pub fn new_class(&mut self, kind: Kind, origin: Origin) -> ClassId {
        let superclass = (kind == Kind::Class).then_some(ClassId::OBJECT);
        ClassId(push(&mut self.classes, Class { kind, origin, superclass, ..Class::default() }))
    }

    pub fn named_class(&mut self, outer: ClassId, name: Symbol, kind: Kind, origin: Origin) -> ClassId {
        if let Some(Constant::Class(class)) = self.classes.get(outer.0 as usize).and_then(|it| it.constants.get(&name))
        {
            return *class;
        }
        let class = self.new_class(kind, origin);
        self.classes[class].name = Some((outer, name));
        self.classes[outer].constants.insert(name, Constant::Class(class));
        class
    }

    pub fn singleton(&mut self, class: ClassId) -> ClassId {
        self.classes[class].singleton.unwrap_or_else(|| {
            let singleton = self.new_class(Kind::Singleton(class), self.classes[class].origin);
            *self.classes[class].singleton.insert(singleton)
        })
    }

    pub fn attached(&self, class: ClassId) -> Option<ClassId> {
        if let Kind::Singleton(attached) = self.classes[class].kind { Some(attached) } else { None }
    }

    pub fn class_of(&mut self, atom: Atom) -> Option<ClassId> {
        Some(match atom {
            Atom::Nil => ClassId::NIL,
            Atom::True => ClassId::TRUE,
            Atom::False => ClassId::FALSE,
            Atom::Symbol(_) => ClassId::SYMBOL,
            Atom::Instance(class, _) => class,
            Atom::Class(class) => self.singleton(class),
            Atom::Tuple(_) => ClassId::ARRAY,
            Atom::Record(..) => ClassId::HASH,
            Atom::Proc(_) => ClassId::PROC,
            Atom::Loose | Atom::Absent | Atom::Untyped | Atom::Contents(_) => return None,
        })
    }

    pub fn inherit(&mut self, class: ClassId, superclass: ClassId) {
        let is_possible = self.classes[class].kind == Kind::Class && self.classes[superclass].kind == Kind::Class;
        if is_possible && self.classes[class].superclass != Some(superclass) && !self.is_a(superclass, class) {
            self.classes[class].superclass = Some(superclass);
            self.add_child(superclass, class);
        }
    }

    pub fn include(&mut self, class: ClassId, module: ClassId) {
        if self.can_mix(class, module) {
            self.classes[class].included.push(module);
            self.add_child(module, class);
        }
    }

    pub fn prepend(&mut self, class: ClassId, module: ClassId) {
        if self.can_mix(class, module) {
            self.classes[class].prepended.push(module);
            self.add_child(module, class);
        }
    }

    pub fn open(&mut self, class: ClassId) {
        self.generation += u32::from(!std::mem::replace(&mut self.classes[class].is_open, true));
    }

    fn can_mix(&mut self, class: ClassId, module: ClassId) -> bool {
        matches!(self.classes[module].kind, Kind::Module | Kind::Interface)
            && !self.classes[module].children.contains(&class)
            && !self.is_a(module, class)
    }

    fn add_child(&mut self, ancestor: ClassId, child: ClassId) {
        self.classes[ancestor].children.push(child);
        self.generation += 1;
    }

    pub fn is_a(&mut self, class: ClassId, ancestor: ClassId) -> bool {
        class == ancestor || self.ancestors(class).contains(&ancestor)
    }

    pub fn is_open(&mut self, class: ClassId) -> bool {
        self.ancestors(class).iter().any(|&ancestor| self.classes[ancestor].is_open)
    }

    pub fn ancestors(&mut self, class: ClassId) -> &'a [ClassId] {
        let (generation, known) = self.classes[class].ancestors;
        if generation == self.generation {
            return known;
        }
        let inherited = self.parent(class).map_or(&[][..], |parent| self.ancestors(parent));
        let mut all = Vec::new();
        self.add_mixins(self.classes[class].prepended.clone(), &[], &mut all);
        all.push(class);
        self.add_mixins(self.classes[class].included.clone(), inherited, &mut all);
        all.extend(inherited);
        if all != known {
            self.classes[class].ancestors.1 = self.arenas.plain.alloc_slice_copy(&all);
        }
        self.classes[class].ancestors.0 = self.generation;
        self.classes[class].ancestors.1
    }

    fn add_mixins(&mut self, modules: Vec<ClassId>, inherited: &[ClassId], all: &mut Vec<ClassId>) {
        for module in modules.into_iter().rev() {
            for ancestor in self.ancestors(module) {
                if !all.contains(ancestor) && !inherited.contains(ancestor) {
                    all.push(*ancestor);
                }
            }
        }
    }

    fn parent(&mut self, class: ClassId) -> Option<ClassId> {
        let Some(attached) = self.attached(class) else { return self.classes[class].superclass };
        Some(match self.classes[attached].superclass {
            Some(superclass) => self.singleton(superclass),
            None if self.classes[attached].kind == Kind::Module => ClassId::MODULE,
            None => ClassId::CLASS,
        })
    }

    /// Subclasses and includers, at any distance.
    pub fn descendants(&mut self, class: ClassId) -> Vec<ClassId> {
        let mut all = vec![class];
        let mut seen = FxHashSet::default();
        let mut index = 0;
        while let Some(&next) = all.get(index) {
            let children = match self.attached(next) {
                Some(attached) if self.classes[attached].kind == Kind::Class => {
                    self.classes[attached].children.clone().into_iter().map(|child| self.singleton(child)).collect()
                }
                _ => self.classes[next].children.clone(),
            };
            all.extend(children.into_iter().filter(|&child| seen.insert(child)));
            index += 1;
        }
        all.split_off(1)
    }

    /// Whatever includes a module is an Object too.
    pub fn find_method(&mut self, class: ClassId, name: Symbol) -> Option<Found<'a>> {
        let ancestors = self.ancestors(class);
        self.find_among(ancestors, name).or_else(|| {
            (self.classes[class].kind == Kind::Module).then(|| self.find_method(ClassId::OBJECT, name)).flatten()
        })
    }

    pub fn find_among(&self, ancestors: &[ClassId], name: Symbol) -> Option<Found<'a>> {
        let mut nearest = None;
        ancestors.iter().find_map(|&owner| {
            let entry = *self.classes[owner].methods.get(&name)?;
            let visibility = *nearest.get_or_insert(entry.visibility);
            let is_defined = entry.source.is_some() || !entry.overloads.is_empty() || entry.arity.is_some();
            is_defined.then_some(Found { owner, entry: Entry { visibility, ..entry } })
        })
    }

    pub fn has_method(&mut self, class: ClassId, name: &str) -> bool {
        self.names.find(name).is_some_and(|name| self.find_method(class, name).is_some())
    }

    /// Such as `A::B`, unless it or a class around it is anonymous.
    pub fn path(&self, class: ClassId) -> Option<String> {
        let (outer, name) = self.classes[class].name?;
        let name = self.names.text(name);
        Some(if outer == ClassId::OBJECT { name.to_owned() } else { format!("{}::{name}", self.path(outer)?) })
    }
}
