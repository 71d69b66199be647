//! Loads RBS: Ruby's core, the standard library, the project's own, and recordings.

use std::fs;
use std::path::{Path, PathBuf};

use rtr_syntax::rbs::{self, ClassKind, Declaration, Side};

use super::classes::{Constant, Kind, Origin, Scope};
use super::{Program, Scoped, TypeAlias};
use crate::names::{ClassId, Symbol, address};

/// What `require "rtr"` gives. A file need not say that itself, since `rtr verify` and Bundler do.
const OWN_API: &str = "
module RTR
  def self.type: (*untyped) -> void
  def self.var_type: (*untyped) -> void

  module Annotate
    def type: (*untyped) -> void
    def var_type: (*untyped) -> void
    def invariant: (*untyped) -> void
    def predicate: (*untyped) -> void
    def pre: (*untyped) -> void
    def post: (*untyped) -> void
  end
end
";

impl<'a> Program<'a> {
    pub fn load_signatures(&mut self) -> Result<(), String> {
        let request = self.request;
        let core = request.rbs_root.join("core");
        if !core.join("array.rbs").is_file() {
            return Err(format!("the RBS of Ruby's core is not in {}", core.display()));
        }
        self.load_files(&rbs_files(&core), Origin::Core);
        self.add_built_in();
        self.declare(rbs::parse(OWN_API)?, Origin::Library);
        self.load_files(&request.signatures, Origin::Project);
        self.declare(request.recordings.clone(), Origin::Recording);
        Ok(())
    }

    /// Says whether RBS describes the feature.
    pub fn load_library(&mut self, feature: &str) -> bool {
        let first = feature.split('/').next().unwrap_or(feature);
        if matches!(first, "rtr" | "verify") {
            return true;
        }
        let stdlib = self.request.rbs_root.join("stdlib");
        let mut names = [feature.replace('/', "-"), first.to_owned()].into_iter();
        let Some(name) = names.find(|name| !name.is_empty() && !name.starts_with('.') && stdlib.join(name).is_dir())
        else {
            return false;
        };
        // A part such as `bigdecimal/util` adds methods that the library's RBS leaves out.
        self.has_unseen_code |= name == first && feature != first;
        if self.libraries.insert(name.clone()) {
            self.load_files(&rbs_files(&stdlib.join(name)), Origin::Library);
        }
        true
    }

    fn load_files(&mut self, paths: &[PathBuf], origin: Origin) {
        let mut declarations = Vec::new();
        for path in paths {
            let text = super::text::read(path).map_err(|error| error.to_string());
            let parse = |text: String| rbs::parse(&if origin == Origin::Project { text } else { uncommented(&text) });
            match text.and_then(parse) {
                Ok(parsed) => declarations.extend(parsed),
                Err(message) if origin == Origin::Project => self.complain(path.display().to_string(), message),
                // The user can do nothing about a library's file, and its methods are merely untyped.
                Err(_) => {}
            }
        }
        self.declare(declarations, origin);
    }

    /// Classes come first and aliases last, since each step needs all of the one before.
    fn declare(&mut self, declarations: Vec<Declaration>, origin: Origin) {
        let mut all = Vec::new();
        self.add_classes(self.arenas.declarations.alloc_extend(declarations), self.top, origin, &mut all);
        all.sort_by_key(|Scoped(declaration, _)| matches!(declaration, Declaration::MethodAlias { .. }));
        for Scoped(declaration, scope) in all {
            self.add_member(declaration, scope, origin);
        }
    }

    fn add_classes(
        &mut self,
        declarations: &'a [Declaration],
        scope: &'a Scope<'a>,
        origin: Origin,
        all: &mut Vec<Scoped<'a, Declaration>>,
    ) {
        for declaration in declarations {
            let Declaration::Class(declared) = declaration else {
                all.push(Scoped(declaration, scope));
                continue;
            };
            let kind = match declared.kind {
                ClassKind::Class => Kind::Class,
                ClassKind::Module => Kind::Module,
                ClassKind::Interface => Kind::Interface,
            };
            let (outer, name) = self.home(scope, &declared.name, origin);
            let class = self.named_class(outer, name, kind, origin);
            // The program may have added to a library's class before the `require` was reached.
            if origin == Origin::Library && self.classes[class].origin == Origin::Project {
                let singleton = self.singleton(class);
                (self.classes[class].origin, self.classes[singleton].origin) = (origin, origin);
            }
            if self.classes[class].kind != kind && kind == Kind::Class {
                (self.classes[class].kind, self.classes[class].superclass) = (kind, Some(ClassId::OBJECT));
                self.generation += 1;
            }
            if self.classes[class].parameters.is_empty() {
                self.classes[class].parameters = &declared.parameters;
            }
            let inner = self.enter(scope, class);
            all.push(Scoped(declaration, inner));
            self.add_classes(&declared.members, inner, origin, all);
        }
    }

    /// The class that a declared name belongs to. One that is not declared yet is taken for a module.
    fn home(&mut self, scope: &Scope<'a>, path: &str, origin: Origin) -> (ClassId, Symbol) {
        let (outers, name) = path.rsplit_once("::").unwrap_or(("", path));
        let mut outer = if path.starts_with("::") { ClassId::OBJECT } else { scope.class };
        for part in outers.split("::").filter(|part| !part.is_empty()) {
            let part = self.names.symbol(part);
            outer = self.named_class(outer, part, Kind::Module, origin);
        }
        (outer, self.names.symbol(name))
    }

    fn add_member(&mut self, declaration: &'a Declaration, scope: &'a Scope<'a>, origin: Origin) {
        match declaration {
            Declaration::Class(declared) => {
                let Some(applied) = &declared.superclass else { return };
                match self.resolve(&applied.name, scope.outer.unwrap_or(scope)) {
                    Some(superclass) => {
                        self.inherit(scope.class, superclass);
                        self.classes[scope.class].applications.push((superclass, Scoped(applied, scope)));
                    }
                    None => self.open(scope.class),
                }
            }
            Declaration::Mixin { module: applied, side, .. } => {
                let Some(module) = self.resolve(&applied.name, scope) else { return };
                let class = self.side(scope.class, *side);
                self.include(class, module);
                self.classes[class].applications.push((module, Scoped(applied, scope)));
            }
            Declaration::Private => {}
            Declaration::ClassAlias { new, old } => {
                let (outer, name) = self.home(scope, new, origin);
                let constant = self.resolve(old, scope).map_or(Constant::Unknown, Constant::Class);
                self.classes[outer].constants.insert(name, constant);
            }
            Declaration::Constant { name, ty } => {
                let (outer, name) = self.home(scope, name, origin);
                self.classes[outer].constants.entry(name).or_insert(Constant::Declared(Scoped(ty, scope)));
            }
            Declaration::TypeAlias { name, parameters, ty } => {
                let home = self.home(scope, name, origin);
                self.type_aliases.insert(home, TypeAlias { parameters, ty: Scoped(ty, scope) });
            }
            // The source says more: a run sees only some of what is stored.
            Declaration::Variable { .. } if origin == Origin::Recording => {}
            Declaration::Variable { name, side, ty } => {
                let key = (self.side(scope.class, *side), self.names.symbol(name));
                self.variables.insert(key, Scoped(ty, scope));
            }
            Declaration::Method { name, side, overloads, extends_earlier } => {
                let (class, name) = (self.side(scope.class, *side), self.names.symbol(name));
                self.declare_method(class, name, overloads, scope, origin, *extends_earlier);
            }
            Declaration::MethodAlias { new, old, side } => {
                let (class, new, old) = (self.side(scope.class, *side), self.names.symbol(new), self.names.symbol(old));
                if let Some(found) = self.find_method(class, old) {
                    let entry = self.classes[class].methods.entry(new).or_default();
                    (entry.overloads, entry.origin) = (found.entry.overloads, found.entry.origin);
                }
            }
        }
    }

    pub fn declare_method(
        &mut self,
        class: ClassId,
        name: Symbol,
        overloads: &'a [rbs::MethodType],
        scope: &'a Scope<'a>,
        origin: Origin,
        extends_earlier: bool,
    ) {
        let entry = self.classes[class].methods.entry(name).or_default();
        if origin == Origin::Recording && !entry.overloads.is_empty() {
            return;
        }
        let mut all: Vec<_> = overloads.iter().map(|overload| Scoped(overload, scope)).collect();
        all.extend(if extends_earlier { entry.overloads } else { &[] });
        (entry.overloads, entry.origin) = (self.arenas.plain.alloc_slice_copy(&all), origin);
    }

    fn side(&mut self, class: ClassId, side: Side) -> ClassId {
        if side == Side::Singleton { self.singleton(class) } else { class }
    }

    /// The class that a name in RBS stands for.
    pub fn resolve(&mut self, path: &'a rtr_ir::Name, scope: &Scope<'a>) -> Option<ClassId> {
        if let Some(&class) = self.resolved.get(&address(path)) {
            return Some(class);
        }
        let class = self.class_at(path, scope)?;
        self.resolved.insert(address(path), class);
        Some(class)
    }

    pub fn class_at(&mut self, path: &str, scope: &Scope<'a>) -> Option<ClassId> {
        let as_class = |constant| if let Constant::Class(class) = constant { Some(class) } else { None };
        let mut parts = path.split("::");
        let first = match parts.next()? {
            "" => ClassId::OBJECT,
            name => as_class(self.lexical_constant(scope, self.names.find(name)?)?)?,
        };
        parts.try_fold(first, |outer, name| as_class(self.inherited_constant(outer, self.names.find(name)?)?))
    }

    pub fn type_alias(&mut self, path: &str, scope: &Scope<'a>) -> Option<&TypeAlias<'a>> {
        let key = match path.rsplit_once("::") {
            Some((outer, name)) => (self.class_at(outer, scope)?, self.names.find(name)?),
            None => {
                let name = self.names.find(path)?;
                scope.chain().map(|scope| (scope.class, name)).find(|key| self.type_aliases.contains_key(key))?
            }
        };
        self.type_aliases.get(&key)
    }

    fn add_built_in(&mut self) {
        for line in self.request.built_in.lines() {
            let Some((subject, arity)) = line.split_once(' ') else {
                let (outer, name) = line.rsplit_once("::").unwrap_or(("", line));
                if let Some(outer) = self.class_at(outer, self.top) {
                    self.classes[outer].constants.entry(self.names.symbol(name)).or_insert(Constant::Unknown);
                }
                continue;
            };
            let Some((class, name)) = self.subject(subject) else { continue };
            let inherited = self.find_method(class, name).map(|found| found.entry).unwrap_or_default();
            match self.classes[class].methods.get_mut(&name) {
                Some(entry) => entry.arity = arity.parse().ok(),
                // RBS may declare it further up, where its type variables mean something.
                None if !inherited.overloads.is_empty() => {}
                None => {
                    let entry = super::classes::Entry { arity: arity.parse().ok(), origin: Origin::Core, ..inherited };
                    self.classes[class].methods.insert(name, entry);
                }
            }
        }
    }

    /// Reads `Class#name` or `Class.name`.
    pub fn subject(&mut self, subject: &str) -> Option<(ClassId, Symbol)> {
        let (path, name) = subject.split_at(subject.find(['#', '.'])?);
        let class = self.class_at(path, self.top)?;
        Some((if name.starts_with('.') { self.singleton(class) } else { class }, self.names.symbol(&name[1..])))
    }
}

fn rbs_files(directory: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(directory).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
    let within = |path: PathBuf| if path.is_dir() { rbs_files(&path) } else { vec![path] };
    paths.into_iter().flat_map(within).filter(|path| path.extension().is_some_and(|it| it == "rbs")).collect()
}

/// Nine tenths of Ruby's RBS is documentation, which the parser would keep.
fn uncommented(text: &str) -> String {
    text.split_inclusive('\n').filter(|line| !line.trim_start().starts_with('#')).collect()
}
