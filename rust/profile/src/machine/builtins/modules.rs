//! What a class body says: attributes, mixins, visibility, generated methods and annotations.

use rtr_ir::code::{CallStyle, Node};

use crate::machine::blocks::Block;
use crate::machine::calls::Site;
use crate::machine::findings::Failures;
use crate::machine::state::Slot;
use crate::machine::{Arguments, Code, Delegate, Machine};
use crate::names::{ClassId, Symbol, Type, address};
use crate::program::classes::{Found, Origin, Visibility};
use crate::program::{Scoped, annotations, comments};
use crate::types::Atom;

impl<'a> Machine<'a> {
    pub(super) fn module_method(
        &mut self,
        site: Site<'a>,
        class: ClassId,
        found: Found<'a>,
        given: &Arguments,
    ) -> Option<Type> {
        let name = self.text(site.name);
        if !matches!(found.owner, ClassId::MODULE | ClassId::CLASS) {
            return self.library_macro(site, class, found, given);
        }
        Some(match name {
            "attr_reader" | "attr" => self.attributes(site, class, given, (true, false)),
            "attr_writer" => self.attributes(site, class, given, (false, true)),
            "attr_accessor" => self.attributes(site, class, given, (true, true)),
            "include" | "prepend" => self.mix_in(site, class, given),
            "define_method" => self.define_method(site, class, given),
            "public" => self.set_visibility(site, class, given, Visibility::Public),
            "protected" => self.set_visibility(site, class, given, Visibility::Protected),
            "private" => self.set_visibility(site, class, given, Visibility::Private),
            "module_function" => self.set_visibility(site, class, given, Visibility::ModuleFunction),
            "private_class_method" | "public_class_method" => {
                let visibility = if name.starts_with("private") { Visibility::Private } else { Visibility::Public };
                let singleton = self.program.singleton(class);
                self.set_visibility(site, singleton, given, visibility)
            }
            "alias_method" => {
                match (self.names_in(site, given, 0).as_deref(), self.names_in(site, given, 1).as_deref()) {
                    (Some([new]), Some([old])) => self.alias(site.node, class, *new, *old),
                    _ if self.is_declaring => {}
                    _ => self.program.open(class),
                }
                Type::SYMBOL
            }
            "class_eval" | "module_eval" | "class_exec" | "module_exec" => {
                self.evaluate_in(site, Atom::Class(class), given)
            }
            // A refinement is taken to hold everywhere.
            "refine" => match self.types.only(given.first()) {
                Some(refined @ Atom::Class(_)) => self.evaluate_in(site, refined, given),
                _ => Type::UNTYPED,
            },
            "autoload" => self.require(site, given, 1),
            // Module's own take an argument, so these are those of a mixin that is out of sight.
            "included" | "prepended" if given.positional.is_empty() => self.escape_block(given),
            "const_set" => {
                match (self.names_in(site, given, 0), given.positional.get(1)) {
                    (Some(names), Some(&value)) => {
                        names.into_iter().for_each(|name| self.set_constant(class, name, value))
                    }
                    _ => self.program.has_unseen_code = true,
                }
                Type::UNTYPED
            }
            "const_get" => match self.names_in(site, given, 0).as_deref() {
                Some([name]) => {
                    self.program.inherited_constant(class, *name).map_or(Type::UNTYPED, |it| self.value_of(it))
                }
                _ => Type::UNTYPED,
            },
            _ => return None,
        })
    }

    /// Forwardable, Singleton, and this gem's annotations.
    fn library_macro(&mut self, site: Site<'a>, class: ClassId, found: Found<'a>, given: &Arguments) -> Option<Type> {
        match self.text(site.name) {
            "type" | "var_type" => {
                let owner = self.program.path(self.program.attached(found.owner).unwrap_or(found.owner))?;
                _ = match (&*owner, self.types.only(given.first())) {
                    ("RTR::Annotate", _) => self.annotate(site, class, given),
                    ("RTR", Some(Atom::Class(target))) => self.annotate(site, target, &given.after_first()),
                    _ => return None,
                };
            }
            name @ ("def_delegator" | "def_delegators" | "def_instance_delegator" | "def_instance_delegators") => {
                self.define_delegates(site, class, given, name.ends_with('s'));
            }
            "delegate" | "instance_delegate" => self.program.open(class),
            _ => return None,
        }
        Some(Type::NIL)
    }

    /// `def_delegators target, *names`, or else `def_delegator target, name, new_name = name`.
    fn define_delegates(&mut self, site: Site<'a>, class: ClassId, given: &Arguments, is_list: bool) {
        let mut sole_name = |index| self.names_in(site, given, index).filter(|all| all.len() == 1).map(|all| all[0]);
        let (target, renamed) = (site.written(given, 0).zip(sole_name(0)), sole_name(1).filter(|_| !is_list));
        let first = if is_list { 1 } else { given.positional.len().saturating_sub(1) };
        for name in self.each_name(site, class, given, first) {
            let delegate = target.map(|(node, target)| Delegate { node, target, name: renamed.unwrap_or(name) });
            self.define(site.node, class, name, delegate.map_or(Code::Unknown, Code::Delegate), Visibility::Public);
        }
    }

    fn annotate(&mut self, site: Site<'a>, class: ClassId, given: &Arguments) -> Option<()> {
        let text = site.string(given, given.positional.len().checked_sub(1)?)?;
        let scope = self.program.enter(self.frame.lexical.scope, class);
        if given.positional.len() == 1 {
            self.frame.annotations.push(annotations::parse_signature(text)?);
            return Some(());
        }
        let subject = *self.names_in(site, given, 0)?.first()?;
        self.memo.done.insert((address(site.node), class, subject)).then_some(())?;
        if self.text(site.name) == "var_type" {
            let ty = self.program.arenas.types.alloc(annotations::parse_type(text)?);
            self.program.variables.insert((class, subject), Scoped(ty, scope));
            return Some(());
        }
        let (owner, name) = match self.text(subject).strip_prefix("self.") {
            Some(name) => (self.program.singleton(class), self.symbol(name)),
            None => (class, subject),
        };
        let overloads = self.program.arenas.overloads.alloc_extend(annotations::parse_signature(text));
        let has_others = self.program.classes[owner].methods.get(&name).is_some_and(|it| it.origin == Origin::Project);
        self.program.declare_method(owner, name, overloads, scope, Origin::Project, has_others);
        Some(())
    }

    /// The names in the arguments from `first` on. If one is not known, the class may have any method.
    fn each_name(&mut self, site: Site<'a>, class: ClassId, given: &Arguments, first: usize) -> Vec<Symbol> {
        let count = given.positional.len() + usize::from(given.splat.is_some());
        let names: Vec<_> = (first..count).map(|index| self.names_in(site, given, index)).collect();
        if !self.is_declaring && names.iter().any(|names| names.as_ref().is_none_or(Vec::is_empty)) {
            self.program.open(class);
        }
        names.into_iter().flatten().flatten().collect()
    }

    fn attributes(&mut self, site: Site<'a>, class: ClassId, given: &Arguments, mut access: (bool, bool)) -> Type {
        let mut given = given.clone();
        // The old form, `attr :name, true`.
        if let Some(flag) = given.positional.pop_if(|last| matches!(*last, Type::TRUE | Type::FALSE)) {
            access.1 = flag == Type::TRUE;
        }
        let mut defined = Vec::new();
        for name in self.each_name(site, class, &given, 0) {
            let field = self.define_attribute(site, class, name, access, self.frame.lexical.visibility);
            if let Some(ty) = comments::type_after(&site.node.span) {
                let ty = self.program.arenas.types.alloc(ty);
                self.program.variables.insert((class, field), Scoped(ty, self.frame.lexical.scope));
            }
            defined.push(self.types.one(Atom::Symbol(name)));
        }
        self.types.tuple(&defined)
    }

    /// Gives the name of the instance variable.
    pub(super) fn define_attribute(
        &mut self,
        site: Site<'a>,
        class: ClassId,
        name: Symbol,
        (reads, writes): (bool, bool),
        visibility: Visibility,
    ) -> Symbol {
        let field = self.symbol(&format!("@{}", self.text(name)));
        if reads {
            self.define(site.node, class, name, Code::Reader(field), visibility);
        }
        if writes {
            let writer = self.symbol(&format!("{}=", self.text(name)));
            self.define(site.node, class, writer, Code::Writer(field), visibility);
        }
        field
    }

    pub(super) fn define_method(&mut self, site: Site<'a>, class: ClassId, given: &Arguments) -> Type {
        let only_name = Arguments::of(&[given.first()]);
        let names = match site.string(given, 0) {
            Some(name) => vec![self.symbol(name)],
            None => self.each_name(Site { node: site.receiver().unwrap_or(site.node), ..site }, class, &only_name, 0),
        };
        let literal = if let Block::Literal(id) = given.block { Some(id).filter(|_| !names.is_empty()) } else { None };
        let code = literal.and_then(|id| self.closures[id].body).map_or(Code::Unknown, Code::Block);
        match literal {
            Some(id) => self.closures[id].has_run = true,
            None => _ = self.escape_block(given),
        }
        for name in names {
            let id = self.define(site.node, class, name, code, self.frame.lexical.visibility);
            if self.is_declaring {
                continue;
            }
            let (mut locals, types) = (self.frame.state.clone(), &mut self.types);
            locals.retain(|slot, ty| {
                *ty = types.loosen(*ty);
                matches!(slot, Slot::Local(..))
            });
            let captured = &mut self.methods[id].captured;
            if captured.0 == 0 {
                *captured = (self.frame.level + 1, locals);
            } else if !captured.1.merge_round(&locals, types) {
                continue;
            }
            self.methods[id].contexts.clone().into_iter().for_each(|context| self.schedule(context));
        }
        given.first()
    }

    fn set_visibility(&mut self, site: Site<'a>, class: ClassId, given: &Arguments, visibility: Visibility) -> Type {
        if given.positional.is_empty() && given.splat.is_none() {
            self.frame.lexical.visibility = visibility;
            return Type::NIL;
        }
        let lists = given
            .positional
            .iter()
            .filter(|_| site.string(given, 0).is_none())
            .flat_map(|&it| self.spread(it, &[]).positional);
        let listed = Arguments { positional: lists.collect(), ..*given };
        let given = if site.string(given, 0).is_some() { given } else { &listed };
        let names: Vec<_> =
            (0..=given.positional.len()).filter_map(|index| self.names_in(site, given, index)).flatten().collect();
        for name in names {
            if visibility == Visibility::ModuleFunction {
                self.copy_to_singleton(class, name);
            }
            self.program.classes[class].methods.entry(name).or_default().visibility = visibility;
        }
        given.first()
    }

    /// `include` or `prepend`, or `extend` if the class is a singleton class.
    pub(super) fn mix_in(&mut self, site: Site<'a>, class: ClassId, given: &Arguments) -> Type {
        let (hook, target) = match self.text(site.name) {
            "extend" => ("extended", self.program.attached(class).unwrap_or(class)),
            "prepend" => ("prepended", class),
            _ => ("included", class),
        };
        site.written(given, 0).into_iter().for_each(|written| self.note_ancestor(written, given.first()));
        for &modules in given.positional.iter().rev().chain(&given.splat) {
            if self.types.is_blank(modules) {
                self.open_unless_declaring(target);
            }
            for atom in self.types.atoms(modules) {
                let Atom::Class(module) = *atom else {
                    self.open_unless_declaring(target);
                    continue;
                };
                if hook == "prepended" {
                    self.program.prepend(class, module)
                } else {
                    self.program.include(class, module)
                }
                // As Singleton and ActiveSupport::Concern do, it may add class methods in ways that are not followed.
                let singleton = self.program.singleton(module);
                let is_unseen = self.program.classes[module].origin == Origin::Library
                    && self.program.path(module).as_deref() != Some("RTR::Annotate");
                if is_unseen || self.program.is_open(singleton) || self.has_hook(singleton, "append_features") {
                    self.open_unless_declaring(target);
                }
                self.hook(site.node, module, hook, target);
            }
        }
        self.types.one(Atom::Class(class))
    }

    fn has_hook(&mut self, class: ClassId, name: &str) -> bool {
        let name = self.symbol(name);
        self.program.find_method(class, name).is_some_and(|found| found.entry.source.is_some())
    }

    pub(in crate::machine) fn hook(&mut self, node: &'a Node, owner: ClassId, name: &str, argument: ClassId) {
        let singleton = self.program.singleton(owner);
        if !self.is_declaring && self.has_hook(singleton, name) {
            let site = Site { node, name: self.symbol(name), style: CallStyle::Private };
            let given = Arguments::of(&[self.types.one(Atom::Class(argument))]);
            _ = self
                .perhaps(|this| this.excusing(Failures::ALL, |this| this.call_on(site, Atom::Class(owner), &given)));
        }
    }
}
