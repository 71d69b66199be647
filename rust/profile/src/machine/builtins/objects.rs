//! Kernel, Object and Proc, and making objects.

use rtr_ir::code::{self, CallStyle};

use crate::machine::blocks::Block;
use crate::machine::calls::Site;
use crate::machine::findings::{Failures, Outcome};
use crate::machine::{Arguments, Code, Machine};
use crate::names::{ClassId, Type};
use crate::program::classes::{Found, Kind, Origin, Visibility};
use crate::types::{Atom, parts};

impl<'a> Machine<'a> {
    pub(super) fn object_method(&mut self, site: Site<'a>, receiver: Atom, given: &Arguments) -> Option<Outcome> {
        let itself = self.types.one(receiver);
        Some(Ok(match self.text(site.name) {
            "throw" => self.throw(given),
            "raise" | "fail" | "exit" | "exit!" | "abort" => self.raise(site, given),
            "require" | "require_relative" | "load" => self.require(site, given, 0),
            "autoload" => self.require(site, given, 1),
            "block_given?" => self.is_block_given(),
            "freeze" | "dup" | "clone" | "itself" => itself,
            "class" => self.class_value(receiver),
            "singleton_class" => match receiver {
                Atom::Class(class) => self.types.one(Atom::Class(self.program.singleton(class))),
                _ => Type::UNTYPED,
            },
            "send" | "__send__" => return Some(self.send_by_name(site, receiver, given, CallStyle::Private)),
            "public_send" => return Some(self.send_by_name(site, receiver, given, CallStyle::Public)),
            "eval" | "binding" => Type::UNTYPED,
            "lambda" | "proc" => self.make_proc(given, self.text(site.name) == "lambda"),
            "instance_eval" | "instance_exec" => self.evaluate_in(site, receiver, given),
            "extend" => self.extend_object(site, receiver, given),
            "include" if receiver == Atom::of(ClassId::OBJECT) => self.mix_in(site, ClassId::OBJECT, given),
            "define_singleton_method" => self.define_singleton_method(site, receiver, given),
            _ if self.is_declaring => return None,
            "loop" if given.block != Block::None => {
                self.call_block(site.node, given.block, &Arguments::default());
                // With no `break`, it may still end by StopIteration.
                self.frame.state.is_dead = !self.frame.broken.state.is_dead;
                Type::EMPTY
            }
            "catch" => self.catch(site.node, given),
            "then" | "yield_self" => self.call_block(site.node, given.block, &Arguments::of(&[itself])),
            "tap" => {
                self.call_block(site.node, given.block, &Arguments::of(&[itself]));
                itself
            }
            "p" | "pp" if given.positional.len() == 1 => given.first(),
            "Array" => {
                let items = self.spread(given.first(), &[]);
                self.gather(&Arguments { splat: items.splat.or(Some(Type::EMPTY)), ..items })
            }
            "__method__" => Type::SYMBOL,
            "instance_variable_get" | "instance_variable_set" => self.reflect_on_field(site, itself, given),
            _ => return None,
        }))
    }

    pub(super) fn proc_method(&mut self, site: Site<'a>, receiver: Atom, given: &Arguments) -> Option<Type> {
        let itself = self.types.one(receiver);
        match (self.text(site.name), receiver) {
            ("to_proc", Atom::Proc(_)) => Some(itself),
            ("call" | "yield" | "[]" | "===", Atom::Proc(_) | Atom::Instance(..)) => {
                Some(self.call_block(site.node, Block::Value(itself), given))
            }
            _ => None,
        }
    }

    fn raise(&mut self, site: Site<'a>, given: &Arguments) -> Type {
        if let Some(class @ Atom::Class(_)) = self.types.only(given.first()) {
            let mut message = given.after_first();
            message.positional.truncate(1);
            let site = Site { name: self.symbol("new"), ..site };
            _ = self.excusing(Failures::ALL, |this| this.call_on(site, class, &message));
        }
        self.frame.state.is_dead = true;
        Type::EMPTY
    }

    pub(super) fn require(&mut self, site: Site<'a>, given: &Arguments, index: usize) -> Type {
        let file = match site.string(given, index) {
            Some(feature) if self.text(site.name) == "require_relative" => {
                self.program.require_relative(&site.node.span.source, feature)
            }
            Some(feature) => self.program.require(feature),
            None => {
                self.program.has_unseen_code = true;
                None
            }
        };
        file.into_iter().for_each(|file| self.run_file(file));
        Type::BOOL
    }

    fn class_value(&mut self, receiver: Atom) -> Type {
        match (receiver, self.program.class_of(receiver)) {
            (Atom::Class(_), _) => self.instance_of(ClassId::CLASS),
            (_, Some(class)) if class != ClassId::OBJECT && self.program.classes[class].kind == Kind::Class => {
                self.types.one(Atom::Class(class))
            }
            _ => Type::UNTYPED,
        }
    }

    fn send_by_name(&mut self, site: Site<'a>, receiver: Atom, given: &Arguments, style: CallStyle) -> Outcome {
        let names = self.names_in(site, given, 0).filter(|_| !given.positional.is_empty());
        let Some(names) = names else { return Ok(self.escape_block(given)) };
        let rest = given.after_first();
        if let [name] = names[..]
            && self.is_exact(given.first())
        {
            // A test may have tied the name that was passed in to the number of the arguments.
            let is_written = site
                .written(given, 0)
                .is_some_and(|it| matches!(it.kind, code::Kind::Symbol(_) | code::Kind::String { .. }));
            let is_doubtful = self.frame.has_tested && !is_written;
            return match self.call_on(Site { name, style, ..site }, receiver, &rest) {
                Err(fault) if is_doubtful && fault.failure == Failures::ARGUMENT => Ok(Type::EMPTY),
                outcome => outcome,
            };
        }
        let mut all = Type::EMPTY;
        for name in names {
            let site = Site { name, style, ..site };
            let outcome = self.perhaps(|this| this.excusing(Failures::ALL, |this| this.call_on(site, receiver, &rest)));
            all = self.types.join(all, outcome.unwrap_or(Type::EMPTY));
        }
        Ok(self.types.loosen_union(all))
    }

    fn make_proc(&mut self, given: &Arguments, is_lambda: bool) -> Type {
        if let Block::Literal(id) = given.block {
            self.closures[id].is_lambda = is_lambda;
        }
        self.pass(given.block)
    }

    /// `instance_eval`, `class_eval` and their kin.
    pub(super) fn evaluate_in(&mut self, site: Site<'a>, receiver: Atom, given: &Arguments) -> Type {
        let (itself, name) = (self.types.one(receiver), self.text(site.name));
        let passed = if name.ends_with("exec") {
            Arguments { block: Block::None, ..given.clone() }
        } else {
            Arguments::of(&[itself])
        };
        match (given.block, receiver) {
            (Block::Literal(id), _) => {
                let mut lexical = self.evaluating_in(itself);
                if name.starts_with("instance") {
                    lexical.definee = lexical.definee.map(|class| self.program.singleton(class));
                }
                self.run_here(id, &passed, Some(lexical))
            }
            (Block::Value(procs), _) => {
                for atom in self.types.atoms(procs) {
                    if let Atom::Proc(id) = *atom {
                        self.write(self.closures[id].receivers, itself);
                    }
                }
                if let (Atom::Class(class), false) =
                    (receiver, self.types.only(procs).is_some_and(|it| it != Atom::Untyped))
                {
                    self.open_unless_declaring(class);
                }
                self.call_block(site.node, given.block, &passed)
            }
            (Block::None, Atom::Class(class)) => {
                self.open_both(class);
                Type::UNTYPED
            }
            (Block::None | Block::Method(..), _) => Type::UNTYPED,
        }
    }

    pub(super) fn open_unless_declaring(&mut self, class: ClassId) {
        if !self.is_declaring {
            self.open_both(class);
        }
    }

    fn extend_object(&mut self, site: Site<'a>, receiver: Atom, given: &Arguments) -> Type {
        if let Atom::Class(class) = receiver {
            let singleton = self.program.singleton(class);
            self.mix_in(site, singleton, given);
        } else {
            for atom in given.positional.iter().flat_map(|&module| self.types.atoms(module)) {
                if let Atom::Class(module) = *atom {
                    self.program.unplaced_methods.extend(self.program.classes[module].methods.keys());
                }
            }
        }
        self.types.one(receiver)
    }

    fn define_singleton_method(&mut self, site: Site<'a>, receiver: Atom, given: &Arguments) -> Type {
        if let Atom::Class(class) = receiver {
            let singleton = self.program.singleton(class);
            return self.define_method(site, singleton, given);
        }
        match (self.names_in(site, given, 0), self.program.class_of(receiver)) {
            (Some(names), _) => self.program.unplaced_methods.extend(names),
            (None, Some(class)) if class != ClassId::OBJECT => self.program.open(class),
            _ => {}
        }
        self.escape_block(given);
        Type::SYMBOL
    }

    fn reflect_on_field(&mut self, site: Site<'a>, object: Type, given: &Arguments) -> Type {
        let names = self.names_in(site, given, 0);
        let Some(&value) = given.positional.get(1) else {
            let Some([name]) = names.as_deref() else { return Type::UNTYPED };
            let held = self.field_of(object, *name);
            return self.types.loosen(held);
        };
        // Any variable may be meant, which matters only if the types are to be relied on.
        let any = || self.variables.keys().map(|key| key.1).filter(|_| self.program.request.is_partial).collect();
        for name in names.unwrap_or_else(any) {
            self.set_field_of(object, name, value);
        }
        value
    }

    pub(super) fn construct(
        &mut self,
        site: Site<'a>,
        class: ClassId,
        found: Found<'a>,
        given: &Arguments,
    ) -> Option<Outcome> {
        let name = self.text(site.name);
        Some(Ok(match (class, name) {
            (ClassId::STRUCT, "new") | (ClassId::DATA, "define") => self.new_struct(site, class, given),
            (_, "define") => return None,
            (_, "allocate") => self.instance_of(class),
            // Like Struct itself, a direct subclass makes classes.
            _ if self.program.classes[class].superclass == Some(ClassId::STRUCT) && !self.has_members(class) => {
                self.escape_block(given)
            }
            (ClassId::CLASS | ClassId::MODULE, _) => self.new_class(site, class, given),
            (ClassId::PROC, _) => self.make_proc(given, false),
            _ if self.is_declaring => Type::EMPTY,
            (ClassId::HASH, _) => self.new_hash(site, given),
            (ClassId::ARRAY, _) if given.positional.len() == 1 && given.block == Block::None => {
                self.empty_collection(site.node, class)
            }
            _ if found.owner != ClassId::CLASS
                && self.program.attached(found.owner) == Some(class)
                && !found.entry.overloads.is_empty() =>
            {
                return None;
            }
            _ => return Some(self.new_object(site, class, given)),
        }))
    }

    fn has_members(&mut self, class: ClassId) -> bool {
        let (singleton, name) = (self.program.singleton(class), self.symbol("members"));
        self.program.classes[singleton].methods.contains_key(&name)
    }

    fn new_object(&mut self, site: Site<'a>, class: ClassId, given: &Arguments) -> Outcome {
        let is_generic = !self.program.classes[class].parameters.is_empty();
        let site = Site { name: self.symbol("initialize"), style: CallStyle::Private, ..site };
        let found = self.program.find_method(class, site.name);
        let is_filled = is_generic && found.is_some_and(|found| found.entry.source.is_none());
        let object = if is_filled { self.empty_collection(site.node, class) } else { self.instance_of(class) };
        let (Some(atom), Some(found)) = (self.types.only(object), found) else { return Ok(object) };
        if found.owner != ClassId::BASIC_OBJECT && found.owner != ClassId::OBJECT || found.entry.source.is_some() {
            let is_lenient = found.entry.source.is_none() && found.entry.origin != Origin::Project;
            let outcome = self.call_found(site, atom, found, given);
            if is_lenient && is_filled && !given.positional.is_empty() {
                self.fill_from(atom, given.first());
            }
            return if is_lenient { Ok(object) } else { outcome.map(|_| object) };
        }
        self.escape_block(given);
        if given.positional.is_empty() || !self.is_final(class) || self.program.classes[class].origin != Origin::Project
        {
            return Ok(object);
        }
        crate::machine::binding::wrong_count(given.positional.len(), 0, Some(0))
    }

    /// RBS has `Set.new` take anything.
    fn fill_from(&mut self, collection: Atom, source: Type) {
        let is_set = self.program.class_of(collection) == self.program.class_at("Set", self.program.top);
        if is_set && self.types.list(parts(collection)).len() == 1 {
            let element = self.argument_of(source, ClassId::ENUMERABLE, 0);
            self.insert(collection, &[element]);
        }
    }

    fn new_class(&mut self, site: Site<'a>, maker: ClassId, given: &Arguments) -> Type {
        let class = self.anonymous(site.node, if maker == ClassId::CLASS { Kind::Class } else { Kind::Module });
        if let Some(&parent) = given.positional.first() {
            self.set_superclass(site.node, class, parent);
        }
        self.finish_class(site, class, given)
    }

    fn new_struct(&mut self, site: Site<'a>, base: ClassId, given: &Arguments) -> Type {
        let class = self.anonymous(site.node, Kind::Class);
        self.program.inherit(class, base);
        let mut fields = Vec::new();
        let names: Option<Vec<_>> =
            (0..given.positional.len()).map(|index| self.names_in(site, given, index)).collect();
        let Some(names) = names.filter(|names| given.splat.is_none() && names.iter().all(|it| it.len() == 1)) else {
            self.open_unless_declaring(class);
            return self.finish_class(site, class, given);
        };
        for name in names
            .concat()
            .into_iter()
            .filter(|&name| !self.text(name).starts_with(char::is_uppercase))
            .collect::<Vec<_>>()
        {
            fields.push(self.define_attribute(site, class, name, (true, base == ClassId::STRUCT), Visibility::Public));
        }
        let (fields, name) = (self.program.arenas.plain.alloc_slice_copy(&fields), self.symbol("initialize"));
        let setter = self.define(site.node, class, name, Code::Members(fields), Visibility::Public);
        self.program.classes[class].member_setter = Some(setter);
        let singleton = self.program.singleton(class);
        for name in ["members", "[]", "keyword_init?"] {
            let name = self.symbol(name);
            self.program.classes[singleton].methods.entry(name).or_default().arity = Some(-1);
            self.program.classes[singleton].methods.entry(name).or_default().origin = Origin::Core;
        }
        self.finish_class(site, class, given)
    }

    fn finish_class(&mut self, site: Site<'a>, class: ClassId, given: &Arguments) -> Type {
        if given.block != Block::None {
            let site = Site { name: self.symbol("class_eval"), ..site };
            self.evaluate_in(site, Atom::Class(class), given);
        }
        self.types.one(Atom::Class(class))
    }
}
