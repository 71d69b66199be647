//! The program under proof: the live VM's answers, each asked for once.

mod excerpts;
mod families;
mod library;
mod prelude;
mod rows;

use std::rc::Rc;
use std::sync::Arc;

pub use families::Families;
pub use library::Library;
pub use prelude::Prelude;
pub use rows::{Gives, ROW_SCOPE, Row};
use rtr_ir::Name;
use rtr_ir::code::Body;
use rtr_ir::subject::{Annotation, CoreClasses, Subject};
use rtr_ir::world::{
    Asked, Class, ClassId, Code, Contents, Datum, Layout, Lookup, Method, Object, ObjectId, ScopeId, World,
};
use rtr_kernel::Interrupt;
use rustc_hash::FxHashMap;

/// A class with more descendants than this can have them only in groups.
const MOST_DESCENDANTS: u32 = 48;

pub struct Program<'a> {
    pub world: &'a mut dyn World,
    pub library: &'a mut Library,
    pub core: CoreClasses,
    /// The major and minor version of the Ruby that runs it.
    pub ruby: (u32, u32),
    classes: FxHashMap<ClassId, Rc<Class>>,
    descendants: FxHashMap<ClassId, Option<Vec<ClassId>>>,
    methods: FxHashMap<(ClassId, Name, Option<ClassId>), Option<Rc<Method>>>,
    lookups: FxHashMap<Lookup, Option<Datum>>,
    contents: FxHashMap<ObjectId, Rc<Contents>>,
    aliases: FxHashMap<Name, Option<Annotation>>,
    pub families: Families,
    /// A brief search is wanted, and has not been made.
    pub may_search: bool,
}

/// Unwinds if the caller has gone, so that no question needs an error path.
pub fn answered<T>(asked: Asked<T>) -> T {
    asked.unwrap_or_else(|_| Interrupt::Cancelled.raise())
}

impl<'a> Program<'a> {
    pub fn new(world: &'a mut dyn World, library: &'a mut Library, subject: &Subject) -> Program<'a> {
        let number = |at| subject.ruby.split('.').nth(at).and_then(|part| part.parse().ok()).expect("Ruby's version");
        let (core, ruby) = (subject.core, (number(0), number(1)));
        let (classes, descendants, methods, lookups, contents, aliases) = Default::default();
        Program {
            world,
            library,
            core,
            ruby,
            classes,
            descendants,
            methods,
            lookups,
            contents,
            aliases,
            families: Families::default(),
            may_search: false,
        }
    }

    /// Real runs often refute sooner than the solver does. If they have, there is nothing left to do.
    pub fn search_briefly(&mut self) {
        if std::mem::take(&mut self.may_search) && answered(self.world.search()) {
            Interrupt::Superseded.raise();
        }
    }

    pub fn class(&mut self, class: ClassId) -> Rc<Class> {
        self.classes.entry(class).or_insert_with(|| Rc::new(answered(self.world.class(class)))).clone()
    }

    pub fn layout(&mut self, class: ClassId) -> Layout {
        let core = self.core;
        let known = [
            (core.array, Layout::Array),
            (core.hash, Layout::Hash),
            (core.string, Layout::String),
            (core.range, Layout::Range),
        ];
        match known.iter().find(|(id, _)| *id == class) {
            Some((_, layout)) => *layout,
            None if self.is_immediate(class) => Layout::Native,
            None => self.class(class).layout,
        }
    }

    /// Whether its instances are plain values, so that it has no subclass with instances.
    pub fn is_immediate(&self, class: ClassId) -> bool {
        let core = self.core;
        [core.nil, core.true_class, core.false_class, core.integer, core.float, core.rational, core.symbol]
            .contains(&class)
    }

    pub fn inherits(&mut self, class: ClassId, ancestor: ClassId) -> bool {
        self.families.mention(ancestor);
        let core = self.core;
        let literal = |id| {
            self.is_immediate(id)
                || [core.string, core.array, core.hash, core.range, core.regexp, core.proc].contains(&id)
        };

        if class == ancestor || ancestor == core.basic_object {
            return true;
        }
        if literal(class) && literal(ancestor) || self.is_immediate(ancestor) {
            return false;
        }
        let described = self.class(class);
        described.ancestors.contains(&ancestor) || described.is_module && self.inherits(core.object, ancestor)
    }

    pub fn descendants(&mut self, class: ClassId) -> Option<Vec<ClassId>> {
        self.descendants
            .entry(class)
            .or_insert_with(|| answered(self.world.descendants(class, MOST_DESCENDANTS)))
            .clone()
    }

    pub fn method(&mut self, class: ClassId, name: &Name, after: Option<ClassId>) -> Option<Rc<Method>> {
        let ask = || answered(self.world.method(class, name, after)).map(Rc::new);
        self.methods.entry((class, name.clone(), after)).or_insert_with(ask).clone()
    }

    /// Such as `Clock#tick` or `Clock.now`.
    pub fn label(&mut self, class: ClassId, name: &Name) -> String {
        let class = self.class(class);
        match class.attached {
            Some(module) => format!("{}.{name}", self.class(module).name),
            None => format!("{}#{name}", class.name),
        }
    }

    pub fn lookup(&mut self, lookup: Lookup) -> Option<Datum> {
        let lookup = match lookup {
            Lookup::Constant { scope: ROW_SCOPE, name } => Lookup::Member { within: None, name },
            lookup => lookup,
        };
        self.lookups.entry(lookup).or_insert_with_key(|lookup| answered(self.world.lookup(lookup))).clone()
    }

    pub fn contents(&mut self, object: ObjectId) -> Rc<Contents> {
        self.contents.entry(object).or_insert_with(|| Rc::new(answered(self.world.contents(object)))).clone()
    }

    pub fn alias(&mut self, name: &Name, scope: ScopeId) -> Option<Annotation> {
        if scope == ROW_SCOPE {
            return self.library.rows().alias(name).cloned();
        }
        self.aliases.entry(name.clone()).or_insert_with(|| answered(self.world.alias(name))).clone()
    }

    pub fn body(&mut self, code: &Code) -> Option<Arc<Body>> {
        self.library.body(code, || answered(self.world.source(code.source)))
    }

    /// The module that a datum is, if it is one.
    pub fn module(&mut self, datum: &Datum) -> Option<ClassId> {
        let Datum::Object { object } = datum else { return None };
        let module = self.module_of(object);
        self.families.mention(module.unwrap_or(object.class));
        module
    }

    fn module_of(&mut self, object: &Object) -> Option<ClassId> {
        if let Some(known) = self.library.modules.get(&object.id) {
            return *known;
        }
        let attached =
            (self.layout(object.class) == Layout::Module).then(|| self.class(object.class).attached).flatten();
        self.library.modules.insert(object.id, attached);
        attached
    }

    /// A top-level class or module, such as `Math::DomainError`.
    pub fn named(&mut self, path: &str) -> Option<ClassId> {
        let core = self.core;
        Some(match path {
            "Integer" => core.integer,
            "Float" => core.float,
            "Rational" => core.rational,
            "Symbol" => core.symbol,
            "String" => core.string,
            "Array" => core.array,
            "Hash" => core.hash,
            "Range" => core.range,
            "Regexp" => core.regexp,
            "Proc" => core.proc,
            _ => {
                let (within, name) = match path.rsplit_once("::") {
                    Some((outer, name)) => (Some(self.named(outer)?), name),
                    None => (None, path),
                };
                let datum = self.lookup(Lookup::Member { within, name: name.into() })?;
                self.module(&datum)?
            }
        })
    }
}
