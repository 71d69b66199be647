//! `class`, `module`, `def` and `alias`. Each may run many times, and takes effect once.

use std::mem::{replace, take};

use rtr_ir::code::{Body, Item, Kind, Node, Variable};
use rtr_ir::outline::{self, Outline};

use super::findings::Failures;
use super::state::State;
use super::{Lexical, Machine};
use crate::names::{ClassId, ContextId, MethodId, Symbol, Type, address, push};
use crate::program::classes::{self, Entry, Origin, Scope, Visibility};
use crate::program::comments;
use crate::request::Diagnostic;
use crate::types::Atom;
use rtr_ir::walk::walk;

#[derive(Clone, Copy)]
pub enum Code<'a> {
    Body(&'a Body),
    /// From `define_method`.
    Block(&'a Body),
    Reader(Symbol),
    Writer(Symbol),
    /// The `initialize` of a Struct, which sets these instance variables.
    Members(&'a [Symbol]),
    Delegate(Delegate<'a>),
    Unknown,
}

/// From Forwardable: it calls `name` on the instance variable or the method `target`, which `node` names.
#[derive(Clone, Copy)]
pub struct Delegate<'a> {
    pub node: &'a Node,
    pub target: Symbol,
    pub name: Symbol,
}

pub struct Method<'a> {
    pub owner: ClassId,
    pub name: Symbol,
    pub code: Code<'a>,
    pub contexts: Vec<ContextId>,
    pub(super) scope: &'a Scope<'a>,
    /// For a block, its depth and the locals around it.
    pub(super) captured: (u32, State),
    /// It was analysed with no caller.
    pub(super) is_started: bool,
    /// It is in one of the files that were asked about.
    pub(super) is_given: bool,
}

impl<'a> Machine<'a> {
    pub(super) fn outline(&mut self, node: &'a Node, outline: &'a Outline) -> Type {
        match outline {
            Outline::Class { constant, superclass, body } => {
                let parent = superclass.as_ref().map(|superclass| self.eval(superclass));
                superclass.iter().zip(parent).for_each(|(written, parent)| self.note_ancestor(written, parent));
                let Some(class) = self.open_class(node, constant, classes::Kind::Class) else { return Type::EMPTY };
                parent.into_iter().for_each(|parent| self.set_superclass(node, class, parent));
                self.class_body(class, body)
            }
            Outline::Module { constant, body } => {
                let module = self.open_class(node, constant, classes::Kind::Module);
                module.map_or(Type::EMPTY, |module| self.class_body(module, body))
            }
            Outline::SingletonClass { object, body } => {
                let class =
                    self.singleton_of(node, object).unwrap_or_else(|| self.anonymous(node, classes::Kind::Module));
                self.class_body(class, body)
            }
            Outline::Method { receiver, name, body } => self.def(node, receiver.as_ref(), name, body),
            Outline::Alias { new, old } => {
                let names = [self.eval(new), self.eval(old)].map(|name| self.types.only(name));
                if let (Some(class), [Some(Atom::Symbol(new)), Some(Atom::Symbol(old))]) =
                    (self.frame.lexical.definee, names)
                {
                    self.alias(node, class, new, old);
                }
                Type::NIL
            }
            // A method that is removed is often defined again, and the order of the two is not kept.
            Outline::Undefine(_) => Type::NIL,
            Outline::SetConstant { constant, value } => {
                let (home, value, name) = (self.home_of(constant), self.eval(value), self.symbol(&constant.name));
                home.into_iter().for_each(|home| self.set_constant(home, name, value));
                value
            }
            Outline::Defined(operand) => self.is_defined(operand),
            Outline::InstanceOf { class, operands } => {
                self.eval_each(operands);
                self.core_instance(class)
            }
        }
    }

    /// Code that asks whether something is missing expects that it may be.
    fn is_defined(&mut self, operand: &'a Node) -> Type {
        if matches!(operand.kind, Kind::Constant(..) | Kind::Call(_) | Kind::Super(_)) {
            self.frame.excused = self.frame.excused.with(Failures::NAME).with(Failures::NO_METHOD);
        }
        self.types.join(Type::STRING, Type::NIL)
    }

    /// `None` while the class around it may yet be found.
    fn open_class(&mut self, node: &'a Node, constant: &'a outline::Constant, kind: classes::Kind) -> Option<ClassId> {
        let Some(home) = self.home_of(constant) else {
            let class = (!self.is_declaring).then(|| self.anonymous(node, kind))?;
            self.open_both(class);
            return Some(class);
        };
        let (name, count) = (self.symbol(&constant.name), self.program.classes.len());
        let was_unknown = matches!(self.program.classes[home].constants.get(&name), Some(classes::Constant::Unknown));
        let class =
            self.program.named_class(home, name, kind, if was_unknown { Origin::Library } else { Origin::Project });
        if self.program.classes.len() > count {
            self.announce_definition(name);
            // In a library's module, it may be a class that is out of sight and is being added to.
            if self.program.classes[home].origin == Origin::Library {
                self.open_both(class);
            }
        }
        Some(class)
    }

    pub(super) fn anonymous(&mut self, node: &'a Node, kind: classes::Kind) -> ClassId {
        *self.memo.classes.entry(address(node)).or_insert_with(|| self.program.new_class(kind, Origin::Project))
    }

    pub(super) fn set_superclass(&mut self, node: &'a Node, class: ClassId, parent: Type) {
        match self.types.only(parent) {
            Some(Atom::Class(superclass)) => {
                self.program.inherit(class, superclass);
                self.hook(node, superclass, "inherited", class);
            }
            _ if self.is_declaring => {}
            _ => self.open_both(class),
        }
    }

    pub(super) fn note_ancestor(&mut self, written: &Node, ancestor: Type) {
        self.lacks_ancestor |= ancestor == Type::EMPTY && matches!(written.kind, Kind::Constant(..));
    }

    pub(super) fn open_both(&mut self, class: ClassId) {
        let singleton = self.program.singleton(class);
        self.program.open(class);
        self.program.open(singleton);
    }

    /// An ordinary object gets a class of its own, if it is in a local variable.
    pub(super) fn singleton_of(&mut self, node: &'a Node, object: &'a Node) -> Option<ClassId> {
        let ty = self.eval(object);
        match (self.types.only(ty)?, &object.kind) {
            _ if self.frame.lexical.doubts_receiver && matches!(object.kind, Kind::SelfValue) => None,
            (Atom::Class(class), _) => Some(self.program.singleton(class)),
            (old @ Atom::Instance(class, arguments), Kind::Get(Variable::Local(_)))
                if self.types.list(arguments).is_empty() =>
            {
                let own = self.anonymous(node, classes::Kind::Class);
                self.program.inherit(own, class);
                let new = self.instance_of(own);
                self.retype(object, old, new);
                Some(own)
            }
            _ => None,
        }
    }

    fn class_body(&mut self, class: ClassId, body: &'a Body) -> Type {
        let outer = self.frame.lexical.scope;
        let scope =
            *self.memo.scopes.entry((address(outer), class)).or_insert_with(|| self.program.enter(outer, class));
        self.program.classes[class].is_shown = true;
        let lexical = Lexical { scope, ..self.inside(class) };
        let saved =
            (replace(&mut self.frame.lexical, lexical), take(&mut self.frame.state), take(&mut self.frame.level));
        let interrupted = take(&mut self.frame.interrupted);
        // One statement that seems to raise must not hide the definitions after it.
        let steps = if let Kind::Sequence(steps) = &body.code.kind { steps } else { std::slice::from_ref(&body.code) };
        let value = steps.iter().fold(Type::NIL, |_, step| {
            self.frame.state.is_dead = false;
            self.eval(step)
        });
        (self.frame.lexical, self.frame.state, self.frame.level) = saved;
        self.frame.interrupted = interrupted;
        value
    }

    /// The surroundings that `class_eval` gives its block.
    pub(super) fn inside(&mut self, class: ClassId) -> Lexical<'a> {
        let (receiver, scope) = (self.types.one(Atom::Class(class)), self.frame.lexical.scope);
        Lexical { receiver, scope, definee: Some(class), visibility: Visibility::Public, doubts_receiver: false }
    }

    fn def(&mut self, node: &'a Node, receiver: Option<&'a Node>, name: &str, body: &'a Body) -> Type {
        let name = self.symbol(name);
        let (owner, visibility) = match receiver {
            Some(receiver) => (self.singleton_of(node, receiver), Visibility::Public),
            None => (self.frame.lexical.definee, self.frame.lexical.visibility),
        };
        let is_unplaced =
            owner.is_none_or(|owner| self.program.classes[owner].name.is_none() && self.is_own_module(owner));
        if is_unplaced && !self.is_declaring {
            self.program.unplaced_methods.insert(name);
            self.announce_definition(name);
        }
        if let Some(owner) = owner {
            self.define(node, owner, name, Code::Body(body), visibility);
        }
        self.types.one(Atom::Symbol(name))
    }

    fn is_own_module(&self, class: ClassId) -> bool {
        self.program.classes[class].kind == classes::Kind::Module && self.program.classes[class].children.is_empty()
    }

    pub(super) fn define(
        &mut self,
        site: &'a Node,
        owner: ClassId,
        name: Symbol,
        code: Code<'a>,
        visibility: Visibility,
    ) -> MethodId {
        let annotated = take(&mut self.frame.annotations);
        if let Some(&id) = self.memo.methods.get(&(address(site), owner, name)) {
            return id;
        }
        let scope = self.frame.lexical.scope;
        let (contexts, captured, is_given) = (Vec::new(), Default::default(), self.program.is_given(&site.span.source));
        let method = Method { owner, name, code, contexts, scope, captured, is_started: false, is_given };
        let id = MethodId(push(&mut self.methods, method));
        self.memo.methods.insert((address(site), owner, name), id);
        let entry = self.program.classes[owner].methods.entry(name).or_default();
        (entry.source, entry.visibility) = (Some(id), visibility);
        self.program.classes[owner].is_shown = true;
        let overloads = match code {
            Code::Body(body) if annotated.is_empty() => self.commented_overloads(body),
            _ => annotated,
        };
        if !overloads.is_empty() {
            let overloads = self.program.arenas.overloads.alloc_extend(overloads);
            self.program.declare_method(owner, name, overloads, scope, Origin::Project, false);
        }
        self.index_body(id);
        if visibility == Visibility::ModuleFunction {
            self.copy_to_singleton(owner, name);
        }
        self.announce_definition(name);
        id
    }

    fn commented_overloads(&mut self, body: &'a Body) -> Vec<rtr_syntax::rbs::MethodType> {
        comments::overloads(body).unwrap_or_else(|message| {
            self.program.problems.push(Diagnostic { message, place: body.span.place(), chain: Vec::new() });
            Vec::new()
        })
    }

    /// Notes what a method calls and assigns, which is needed before it is analysed.
    fn index_body(&mut self, id: MethodId) {
        let Method { owner, name, code, .. } = self.methods[id];
        let (names, class) = (&mut self.program.names, &mut self.program.classes[owner]);
        match code {
            Code::Body(body) | Code::Block(body) => {
                walk(&body.code, &mut |node| match &node.kind {
                    Kind::Set(Variable::Instance(field), _) => class.assigned.extend([names.symbol(field)]),
                    Kind::Call(call) => self.called_names.extend([names.symbol(&call.name)]),
                    _ => {}
                });
                let mut steps = Vec::new();
                always_done(&body.code, &mut steps);
                class.always.insert(name, steps.into_iter().map(|step| names.symbol(step)).collect());
            }
            Code::Writer(field) => {
                class.assigned.insert(field);
                class.always.insert(name, vec![field]);
            }
            Code::Members(fields) => class.initialized.extend(fields),
            Code::Reader(_) | Code::Delegate(_) | Code::Unknown => return,
        }
        let initialized = self.program.always_initialized(&[owner]);
        self.program.classes[owner].initialized.extend(initialized);
    }

    pub(super) fn copy_to_singleton(&mut self, module: ClassId, name: Symbol) {
        if let Some(found) = self.program.find_method(module, name) {
            let singleton = self.program.singleton(module);
            let entry = self.program.classes[singleton].methods.entry(name).or_insert(found.entry);
            (entry.source, entry.visibility) = (found.entry.source, Visibility::Public);
            self.announce_definition(name);
        }
    }

    pub(super) fn alias(&mut self, site: &'a Node, class: ClassId, new: Symbol, old: Symbol) {
        let found = self.program.find_method(class, old);
        if (found.is_none() && self.is_declaring) || !self.memo.done.insert((address(site), class, new)) {
            return;
        }
        match found {
            Some(found)
                if found.entry.source.is_some()
                    || self.program.classes[found.owner].parameters.is_empty() && !self.is_built_in(old) =>
            {
                self.program.classes[class].methods.insert(new, Entry { arity: None, ..found.entry });
                self.announce_definition(new);
            }
            _ => _ = self.define(site, class, new, Code::Unknown, Visibility::Public),
        }
    }
}

/// The fields that the code sets, and the methods that it calls on `self`, whichever way it goes.
fn always_done<'n>(node: &'n Node, steps: &mut Vec<&'n str>) {
    match &node.kind {
        Kind::Set(variable, value) => {
            steps.extend(if let Variable::Instance(field) = variable { Some(&**field) } else { None });
            always_done(value, steps);
        }
        Kind::Call(call) => {
            steps.extend(matches!(call.receiver.kind, Kind::SelfValue).then_some(&*call.name));
            for item in &call.arguments.positional {
                if let Item::One(argument) = item {
                    always_done(argument, steps);
                }
            }
        }
        Kind::Ensure { body, .. } => always_done(body, steps),
        Kind::Or(_, store) if matches!(store.kind, Kind::Set(..)) => always_done(store, steps),
        Kind::Sequence(nodes) => {
            let last = nodes.iter().position(may_return).unwrap_or(nodes.len());
            nodes.iter().take(last + 1).for_each(|node| always_done(node, steps));
        }
        Kind::If { then, otherwise, .. } if always_raises(then) => always_done(otherwise, steps),
        Kind::If { then, otherwise, .. } if always_raises(otherwise) => always_done(then, steps),
        Kind::If { then, otherwise, .. } => {
            let [mut one, mut other] = [Vec::new(), Vec::new()];
            always_done(then, &mut one);
            always_done(otherwise, &mut other);
            steps.extend(one.into_iter().filter(|step| other.contains(step)));
        }
        _ => {}
    }
}

fn may_return(node: &Node) -> bool {
    let mut found = false;
    walk(node, &mut |part| found |= matches!(part.kind, Kind::Return(_)));
    found
}

fn always_raises(node: &Node) -> bool {
    match &node.kind {
        Kind::Sequence(nodes) => nodes.last().is_some_and(always_raises) && !may_return(node),
        Kind::Call(call) => matches!(call.receiver.kind, Kind::SelfValue) && ["raise", "fail"].contains(&&*call.name),
        _ => false,
    }
}
