//! Calls: finding the method for each class of receiver, and deciding whether a failure is worth reporting.

use std::mem::{replace, take};

use rtr_ir::code::{self, Call, CallStyle, Item, Kind, Node};

use super::blocks::Block;
use super::findings::{Failures, Fault, Outcome, fault};
use super::state::State;
use super::{Arguments, Code, Machine};
use crate::names::{ClassId, Symbol, Type};
use crate::program::classes::{self, Entry, Found, Origin, Visibility};
use crate::types::Atom;

/// How often a call is made again because its block's result has grown, before that is left to the queue.
const BLOCK_ROUNDS: usize = 3;
/// How many subclasses are tried for a method that only they have.
pub const MAX_SUBCLASSES: usize = 4;

/// What well-known libraries give to every object, or to every class.
const COMMON_ADDITIONS: &str = "blank? present? presence try try! in? as_json to_json to_yaml to_param to_query to_d \
                                deep_dup acts_like? html_safe? instance_values descendants subclasses pretty_inspect";

#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub node: &'a Node,
    pub name: Symbol,
    pub style: CallStyle,
}

impl<'a> Site<'a> {
    pub fn receiver(self) -> Option<&'a Node> {
        if let Kind::Call(call) = &self.node.kind { Some(&call.receiver) } else { None }
    }

    /// How one of the arguments is written. They are counted from the end, since `send` drops the first.
    pub fn written(self, given: &Arguments, index: usize) -> Option<&'a Node> {
        let Kind::Call(call) = &self.node.kind else { return None };
        let items = &call.arguments.positional;
        let has_splat = items.iter().any(|item| matches!(item, Item::Splat(_)));
        match items.get(items.len().checked_sub(given.positional.len())? + index)? {
            Item::One(node) if !has_splat => Some(node),
            _ => None,
        }
    }

    pub fn string(self, given: &Arguments, index: usize) -> Option<&'a str> {
        if let Kind::String { text, .. } = &self.written(given, index)?.kind { Some(text) } else { None }
    }
}

impl<'a> Machine<'a> {
    pub(super) fn call(&mut self, node: &'a Node, call: &'a Call) -> Type {
        let receiver = self.eval(&call.receiver);
        let receiver = if self.is_unchecked_search(&call.receiver) { self.types.tighten(receiver) } else { receiver };
        let given = self.arguments(&call.arguments);
        let site = Site { node, name: self.symbol(&call.name), style: call.style };
        // A test may have been about how many elements there are to spread.
        let has_splat = call.arguments.positional.iter().any(|item| matches!(item, Item::Splat(_)));
        let excused = if has_splat && self.frame.has_tested { Failures::ARGUMENT } else { Failures::default() };
        let value = self.excusing(excused, |this| this.send(site, receiver, &given));
        // `if a.b then a.b.c end` gets the same answer twice.
        let was_tested = self.types.atoms(value).len() > 1 && self.frame.tested.contains(&node.span.text());
        if was_tested { self.types.loosen(value) } else { value }
    }

    pub(super) fn send(&mut self, site: Site<'a>, receiver: Type, given: &Arguments) -> Type {
        self.with_block(given, |this| this.dispatch(site, receiver, given))
    }

    /// Makes a call, and sees to it that the block which is written on it runs.
    fn with_block(&mut self, given: &Arguments, mut make_call: impl FnMut(&mut Self) -> Type) -> Type {
        if self.frame.state.is_dead {
            return Type::EMPTY;
        }
        let Block::Literal(id) = given.block else { return make_call(self) };
        let (outer, mark, mut value) = (take(&mut self.frame.broken), self.frame.trace.mark(), Type::EMPTY);
        for _ in 0..BLOCK_ROUNDS {
            self.frame.trace.rewind(mark);
            (self.closures[id].has_run, self.closures[id].is_passed, self.frame.state.is_dead) = (false, false, false);
            value = make_call(self);
            if self.closures[id].has_run && !self.closures[id].is_passed {
                break;
            }
            let is_dead = replace(&mut self.frame.state.is_dead, false);
            let has_grown = self.run_closure(id);
            self.frame.state.is_dead = is_dead;
            if !has_grown {
                break;
            }
        }
        let mut broken = replace(&mut self.frame.broken, outer);
        broken.state.leave(self.frame.level);
        self.arrive(value, broken)
    }

    pub(super) fn dispatch(&mut self, site: Site<'a>, receiver: Type, given: &Arguments) -> Type {
        let atoms = self.types.atoms(receiver);
        let is_exact = self.is_exact(receiver);
        let is_self = site.receiver().is_some_and(|node| matches!(node.kind, Kind::SelfValue));
        let is_doubted = is_self && self.frame.lexical.doubts_receiver;
        let is_guess = is_doubted || !is_exact && (atoms.len() > 1 || atoms == [Atom::Nil]);
        let (mut result, mut faults, mut returns) = (Type::EMPTY, Vec::new(), atoms.is_empty() || is_doubted);
        for &atom in atoms {
            let excused = if is_guess { Failures::ALL } else { Failures::default() };
            match self.excusing(excused, |this| this.call_on(site, atom, given)) {
                Ok(value) => {
                    returns |= !self.frame.state.is_dead;
                    result = self.types.join(result, value);
                }
                Err(fault) => faults.push((atom, fault)),
            }
            self.frame.state.is_dead = false;
        }
        let has_survivor = faults.len() < atoms.len();
        self.frame.state.is_dead = !returns && has_survivor && !is_guess;
        if is_doubted && !has_survivor {
            return self.escape_block(given);
        }
        if atoms.len() > 1 && faults.iter().any(|fault| fault.0 == Atom::Nil) {
            self.narrow_receiver_to_non_nil(site);
        }
        let fault =
            faults.into_iter().find(|(atom, _)| is_exact || !has_survivor && !matches!(atom, Atom::Nil | Atom::False));
        if let Some((_, fault)) = fault {
            self.report(&site.node.span, fault);
        }
        if is_exact { result } else { self.types.loosen_union(result) }
    }

    /// If the call comes back, its receiver was not nil.
    fn narrow_receiver_to_non_nil(&mut self, site: Site<'a>) {
        let is_direct = matches!(&site.node.kind, Kind::Call(call) if *call.name == *self.text(site.name));
        for slot in site.receiver().filter(|_| is_direct).map(|node| self.slots_behind(node)).unwrap_or_default() {
            if let Some(ty) = self.frame.state.get(slot) {
                self.frame.state.set(slot, self.types.without(ty, Atom::Nil));
            }
        }
    }

    pub(super) fn call_on(&mut self, site: Site<'a>, receiver: Atom, given: &Arguments) -> Outcome {
        let Some(class) = self.program.class_of(receiver) else { return Ok(self.call_unknown(site, given)) };
        let Some(found) = self.program.find_method(class, site.name) else {
            return self.call_missing(site, receiver, class, given);
        };
        if site.style == CallStyle::Public && self.is_hidden(found) && self.is_final(class) {
            let kind = if found.entry.is_private() { "private" } else { "protected" };
            let message = format!("{kind} method `{}` called for {}", self.text(site.name), self.describe(receiver));
            return fault(Failures::NO_METHOD, message);
        }
        // A method that is defined at the top level is private.
        if site.style == CallStyle::Public && self.is_top_level(found) {
            return self.call_missing(site, receiver, class, given);
        }
        // Kernel's `open` and `test` are private, and an ancestor that is out of sight may well have its own.
        if found.owner == ClassId::KERNEL && found.entry.source.is_none() && self.is_kernel_function(site.name) {
            if site.style == CallStyle::Public {
                return self.call_missing(site, receiver, class, given);
            }
            if !self.is_built_in(site.name) && self.program.is_open(class) {
                return Ok(self.call_found(site, receiver, found, given).unwrap_or(Type::UNTYPED));
            }
        }
        if let Some(value) = self.call_abstract(site, receiver, found, given) {
            return Ok(value);
        }
        self.call_found(site, receiver, found, given)
    }

    /// Whether it is private or protected, so that a call with a receiver is refused here.
    fn is_hidden(&mut self, found: Found<'a>) -> bool {
        if found.entry.visibility != Visibility::Protected {
            return found.entry.is_private();
        }
        let caller = self.types.only(self.frame.lexical.receiver).and_then(|atom| self.program.class_of(atom));
        caller.filter(|_| !self.frame.lexical.doubts_receiver).is_some_and(|caller| {
            let is_main = caller == ClassId::OBJECT && self.frame.method.is_none();
            (is_main || self.is_final(caller)) && !self.program.is_a(caller, found.owner)
        })
    }

    fn is_top_level(&self, found: Found<'a>) -> bool {
        found.owner == ClassId::OBJECT
            && found.entry.source.is_some_and(|method| self.methods[method].scope.outer.is_none())
    }

    fn is_kernel_function(&mut self, name: Symbol) -> bool {
        let singleton = self.program.singleton(ClassId::KERNEL);
        self.program.classes[singleton].methods.get(&name).is_some_and(|entry| entry.arity.is_some())
    }

    pub(super) fn call_found(
        &mut self,
        site: Site<'a>,
        receiver: Atom,
        found: Found<'a>,
        given: &Arguments,
    ) -> Outcome {
        let entry = found.entry;
        let is_declared = entry.origin == Origin::Project && !entry.overloads.is_empty();
        let outcome = match entry.source {
            Some(method) if !is_declared => match self.methods[method].code {
                Code::Delegate(delegate) => Ok(self.call_delegate(delegate, receiver, given)),
                _ => self.enter(&site.node.span, method, receiver, given),
            },
            _ => match (entry.origin != Origin::Project).then(|| self.built_in(site, receiver, found, given)).flatten()
            {
                Some(outcome) => return outcome,
                None if self.is_declaring => return Ok(Type::EMPTY),
                None => self.call_declared(site, receiver, found, given),
            },
        };
        outcome.map_err(|Fault { failure, message }| Fault {
            failure,
            message: format!("{}: {message}", self.label(found.owner, site.name)),
        })
    }

    /// A call on a receiver of unknown class. Only the methods that every object has give a known result.
    fn call_unknown(&mut self, site: Site<'a>, given: &Arguments) -> Type {
        let unknown = self.escape_block(given);
        match self.text(site.name) {
            "to_s" | "inspect" | "to_str" => Type::STRING,
            "to_i" | "to_int" | "hash" | "object_id" => Type::INTEGER,
            "to_f" => self.instance_of(ClassId::FLOAT),
            "to_sym" => Type::SYMBOL,
            "!" | "==" | "!=" | "===" | "nil?" | "is_a?" | "kind_of?" | "instance_of?" | "respond_to?" | "equal?"
            | "eql?" | "frozen?" | "empty?" | "include?" | "key?" | "zero?" => Type::BOOL,
            _ => unknown,
        }
    }

    fn call_missing(&mut self, site: Site<'a>, receiver: Atom, class: ClassId, given: &Arguments) -> Outcome {
        self.await_definition(site.name);
        if self.is_declaring {
            return Ok(Type::EMPTY);
        }
        let descendants = if class == ClassId::OBJECT { Vec::new() } else { self.program.descendants(class) };
        let mut able = descendants.into_iter().filter(|&it| self.program.find_method(it, site.name).is_some());
        let able: Vec<_> = able.by_ref().take(MAX_SUBCLASSES + 1).collect();
        if (1..=MAX_SUBCLASSES).contains(&able.len()) {
            return Ok(self.call_subclasses(site, &able, given));
        }
        if let Atom::Class(class) = receiver
            && self.is_unseen_macro(site)
        {
            self.open_both(class);
        }
        if !able.is_empty() || !self.is_complete(site, class) {
            return Ok(self.escape_block(given));
        }
        let (name, receiver) = (self.text(site.name), self.describe(receiver));
        match site.style {
            CallStyle::Bare => {
                fault(Failures::NAME, format!("undefined local variable or method `{name}` for {receiver}"))
            }
            _ => fault(Failures::NO_METHOD, format!("undefined method `{name}` for {receiver}")),
        }
    }

    /// The receiver may be of any of these classes or of none, so nothing is reported.
    pub(super) fn call_subclasses(&mut self, site: Site<'a>, classes: &[ClassId], given: &Arguments) -> Type {
        let instances: Vec<_> = classes.iter().map(|&it| self.instance_of(it)).chain([Type::LOOSE]).collect();
        let instances = self.types.union(&instances);
        self.excusing(Failures::ALL, |this| this.perhaps(|this| this.dispatch(site, instances, given)))
    }

    /// As `delegate` is in a class's body, where ActiveSupport is out of sight. It may define anything.
    fn is_unseen_macro(&self, site: Site<'a>) -> bool {
        self.program.has_unseen_code && self.frame.method.is_none() && site.style != CallStyle::Public
    }

    /// Whether every method that the receiver can have is known.
    fn is_complete(&mut self, site: Site<'a>, class: ClassId) -> bool {
        let is_main = class == ClassId::OBJECT && site.style != CallStyle::Public;
        let is_vague = matches!(class, ClassId::OBJECT | ClassId::BASIC_OBJECT | ClassId::MODULE | ClassId::CLASS);
        let is_mixin = self.program.classes[class].kind == classes::Kind::Module;
        // Libraries add functions such as `BigDecimal()` to Kernel.
        let is_conversion = self.text(site.name).starts_with(char::is_uppercase);
        // A class that watches for subclasses may leave methods to them.
        let singleton = self.program.singleton(class);
        let is_base = site.style != CallStyle::Public && self.defines(singleton, "inherited");
        let name = self.text(site.name);
        let may_be_added = self.program.unplaced_methods.contains(&site.name)
            || self.program.has_unseen_code && COMMON_ADDITIONS.split(' ').any(|common| common == name);
        let is_doubtful = is_vague && !is_main || is_base || is_conversion || is_mixin || may_be_added;
        !is_doubtful && self.is_listed(class)
    }

    /// Whether the program gives this very class the method.
    fn defines(&mut self, class: ClassId, name: &str) -> bool {
        let name = self.symbol(name);
        self.program.classes[class].methods.get(&name).is_some_and(|entry| entry.source.is_some())
    }

    fn is_listed(&mut self, class: ClassId) -> bool {
        let hook = self.symbol("method_missing");
        let is_hooked = self.program.find_method(class, hook).is_some_and(|found| found.entry.source.is_some());
        let is_patchable = match self.program.classes[class].origin {
            Origin::Core => self.program.has_unseen_code,
            _ => self.program.has_unseen_part,
        };
        if is_hooked || is_patchable && class != ClassId::NIL || self.program.is_open(class) {
            return false;
        }
        let ancestors = self.program.ancestors(class);
        ancestors.iter().all(|&it| matches!(self.program.classes[it].origin, Origin::Core | Origin::Project))
    }

    /// Whether an instance has just the methods that the class is known to have.
    pub(super) fn is_final(&mut self, class: ClassId) -> bool {
        let it = &self.program.classes[class];
        class != ClassId::OBJECT && it.children.is_empty() && it.kind != classes::Kind::Module && self.is_listed(class)
    }

    pub(super) fn call_super(&mut self, node: &'a Node, written: &'a code::Arguments) -> Type {
        let mut given = self.arguments(written);
        if written.block.is_none() && self.frame.block != Type::NIL {
            given.block = Block::Value(self.frame.block);
        }
        self.with_block(&given, |this| {
            let before: State = this.frame.state.clone();
            let Some((site, receiver, found)) = this.find_super(node) else { return this.escape_block(&given) };
            let is_mixin = this
                .frame
                .method
                .is_some_and(|it| this.program.classes[this.methods[it].owner].kind != classes::Kind::Class);
            let is_sure = found.entry.source.is_some()
                && !is_mixin
                && this.program.classes[found.owner].kind == classes::Kind::Class;
            let outcome = this.call_found(site, receiver, found, &given);
            if !is_sure {
                this.frame.state.merge(&before, &mut this.types);
            }
            outcome.unwrap_or_else(|fault| {
                is_sure.then(|| this.report(&node.span, fault));
                Type::UNTYPED
            })
        })
    }

    fn find_super(&mut self, node: &'a Node) -> Option<(Site<'a>, Atom, Found<'a>)> {
        let method = &self.methods[self.frame.method?];
        let (owner, name, receiver) = (method.owner, method.name, self.types.only(self.frame.lexical.receiver)?);
        let class = self.program.class_of(receiver)?;
        let ancestors = self.program.ancestors(class);
        let after = ancestors.iter().position(|&ancestor| ancestor == owner)? + 1;
        let mut found = self.program.find_among(&ancestors[after..], name)?;
        if found.entry.source.is_none()
            && self.text(name) == "initialize"
            && let Some(setter) = ancestors.iter().find_map(|&it| self.program.classes[it].member_setter)
        {
            found =
                Found { owner: self.methods[setter].owner, entry: Entry { source: Some(setter), ..Entry::default() } };
        }
        let is_hidden = found.entry.source.is_none() && self.program.is_open(class) && self.text(name) != "new";
        (!is_hidden).then_some((Site { node, name, style: CallStyle::Private }, receiver, found))
    }
}
