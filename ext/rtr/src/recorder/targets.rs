//! Which methods are recorded, and under what names.

use std::cell::Cell;
use std::rc::Rc;

use rb_sys::{ID, VALUE};
use rtr_contracts::{Automaton, Contract, Field, Method, Name, Origin, Parameter, ParameterKind, Selection};
use rustc_hash::FxHashMap;

use super::attribute::Attribute;
use super::classes::ClassTable;
use super::code::Code;
use super::frame::{Event, Iseq};
use super::log::{FieldId, Log, MethodId, Signature};
use super::object::Object;
use super::roots::Roots;

/// An annotated method's body is kept under such a name, while its guard has the real one.
const GUARDED: &str = "__rtr_";
/// RSpec makes a class for each `describe`, and a method for each `let`.
const EXAMPLE_GROUPS: &str = "RSpec::ExampleGroups::";

/// Something that can be learnt only by running Ruby's own code. The event is handled again afterwards.
pub enum Need {
    Code(Iseq),
    /// Boxed, since every event's handler returns the room for a `Need`.
    Attribute(Box<CMethod>),
}

pub struct CMethod {
    pub owner: Object,
    pub name: Object,
    pub key: AttributeKey,
}

pub type AttributeKey = (Owner, ID);

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Owner {
    name: Name,
    singleton: bool,
    anonymous: bool,
}

#[derive(Clone, Copy)]
pub struct TargetId(u32);

pub struct Target {
    /// `None` if only its fields are recorded.
    pub method: Option<MethodId>,
    pub callee: ID,
    pub code: Rc<Code>,
    pub has_defaults: bool,
    pub fields: Vec<(ID, FieldId)>,
    pub returns: Cell<u32>,
    /// Most calls are like the one before, and comparing with that is cheaper than looking them up.
    pub last: Cell<Option<Signature>>,
}

#[derive(Clone, Copy)]
pub struct AttributeTarget {
    pub method: MethodId,
    pub field: FieldId,
    pub is_writer: bool,
}

#[derive(Default)]
pub struct Targets {
    pub selection: Selection,
    origins: FxHashMap<Box<[u8]>, Option<Origin>>,
    /// The sequences are pinned.
    codes: FxHashMap<Iseq, Option<Rc<Code>>>,
    targets: Vec<Target>,
    ids: FxHashMap<(Iseq, Owner, ID), TargetId>,
    attributes: FxHashMap<AttributeKey, Option<AttributeTarget>>,
    /// These two keep nothing alive. See `roots`.
    by_entry: FxHashMap<VALUE, Option<TargetId>>,
    by_c_method: FxHashMap<(VALUE, ID), Option<AttributeTarget>>,
}

impl Targets {
    pub fn new(selection: Selection) -> Targets {
        Targets { selection, ..Targets::default() }
    }

    #[inline]
    pub fn get(&self, id: TargetId) -> &Target {
        &self.targets[id.0 as usize]
    }

    pub fn code(&self, iseq: Iseq) -> Result<Option<&Rc<Code>>, Need> {
        self.codes.get(&iseq).map(Option::as_ref).ok_or(Need::Code(iseq))
    }

    #[inline]
    pub fn called(&mut self, classes: &mut ClassTable, log: &mut Log, event: &Event) -> Result<Option<TargetId>, Need> {
        let key = event.frame().method_key();
        if let Some(&known) = self.by_entry.get(&key) {
            return Ok(known);
        }
        let target = self.meet_method(classes, log, event)?;
        self.by_entry.insert(key, target);
        Ok(target)
    }

    #[inline]
    pub fn attribute(&mut self, classes: &mut ClassTable, event: &Event) -> Result<Option<AttributeTarget>, Need> {
        let key = event.c_method();
        if let Some(&known) = self.by_c_method.get(&key) {
            return Ok(known);
        }
        let target = self.meet_c_method(classes, event)?;
        self.by_c_method.insert(key, target);
        Ok(target)
    }

    pub fn learn_code(&mut self, roots: &Roots, iseq: Iseq, code: Option<Code>) {
        roots.pin(iseq.object());
        self.codes.entry(iseq).or_insert(code.map(Rc::new));
    }

    pub fn learn_attribute(&mut self, log: &mut Log, key: AttributeKey, name: Object, attribute: Option<Attribute>) {
        let target = attribute.and_then(|Attribute { is_writer, field, path, line, visibility }| {
            let origin = self.origin(&path)?;
            let parameters = Vec::from_iter(is_writer.then_some(Parameter(ParameterKind::Required, None)));
            let contract = Contract { visibility, file: origin.file.clone(), line, calls: Automaton::default() };
            let method = log.method(key.0.method(name.symbol_name()?, parameters, &origin), contract);
            Some(AttributeTarget { method, field: log.field(key.0.field(field, &origin)), is_writer })
        });
        self.attributes.insert(key, target);
    }

    pub fn forget_addresses(&mut self) {
        self.by_entry.clear();
        self.by_c_method.clear();
    }

    #[cold]
    fn meet_method(
        &mut self,
        classes: &mut ClassTable,
        log: &mut Log,
        event: &Event,
    ) -> Result<Option<TargetId>, Need> {
        let Some(iseq) = event.frame().iseq() else { return Ok(None) };
        let Some(origin) = iseq.path().bytes().and_then(|path| self.origin(path)) else { return Ok(None) };
        let (module, symbol) = event.method();
        let Some((owner, callee)) =
            Owner::of(&mut |module| classes.name(module), module, event.receiver()).zip(symbol.symbol_id())
        else {
            return Ok(None);
        };
        let key = (iseq, owner, callee);
        if let Some(&known) = self.ids.get(&key) {
            return Ok(Some(known));
        }
        let Some((code, name)) = self.code(iseq)?.cloned().zip(symbol.symbol_name()) else { return Ok(None) };
        let owner = &key.1;
        let method = (!name.starts_with(GUARDED)).then(|| {
            let visibility = event.frame().visibility();
            let contract =
                Contract { visibility, file: origin.file.clone(), line: code.line, calls: Automaton::default() };
            log.method(
                owner.method(name, code.slots.iter().map(|slot| slot.parameter.clone()).collect(), &origin),
                contract,
            )
        });
        // An anonymous class's fields are not those of the class that stands in for it.
        let fields = code.fields.iter().filter(|_| !owner.anonymous);
        let fields = fields.map(|(id, name)| (*id, log.field(owner.field(name.clone(), &origin)))).collect();
        let has_defaults = code
            .slots
            .iter()
            .any(|slot| matches!(slot.parameter.0, ParameterKind::Optional | ParameterKind::OptionalKeyword));
        let id = TargetId(self.targets.len() as u32);
        self.targets.push(Target {
            method,
            callee,
            code,
            has_defaults,
            fields,
            returns: Cell::new(0),
            last: Cell::new(None),
        });
        self.ids.insert(key, id);
        Ok(Some(id))
    }

    #[cold]
    fn meet_c_method(&mut self, classes: &mut ClassTable, event: &Event) -> Result<Option<AttributeTarget>, Need> {
        let (module, name) = event.method();
        let owner =
            Owner::of(&mut |module: Object| module.name(), module, event.receiver()).filter(|owner| !owner.anonymous);
        let Some(key) = owner.zip(name.symbol_id()) else { return Ok(None) };
        let Some(&known) = self.attributes.get(&key) else {
            return Err(Need::Attribute(Box::new(CMethod { owner: module, name, key })));
        };
        Ok(known.filter(|_| Owner::of(&mut |module| classes.name(module), module, event.receiver()).is_some()))
    }

    fn origin(&mut self, path: &[u8]) -> Option<Origin> {
        self.origins.get(path).cloned().unwrap_or_else(|| {
            let origin = self.selection.origin(&String::from_utf8_lossy(path));
            self.origins.insert(path.into(), origin.clone());
            origin
        })
    }
}

impl Owner {
    fn of(name_of: &mut dyn FnMut(Object) -> Option<Name>, module: Object, receiver: Object) -> Option<Owner> {
        // An anonymous module counts as the class that it is mixed into.
        let mut holder = module;
        if module.name().is_none() && module.is(rb_sys::ruby_value_type::RUBY_T_MODULE) {
            let below = receiver.class()?.chain().take_while(|link| link.mixin() != Some(module));
            holder = below.filter(|link| link.is_module()).last()?;
        }
        let attached = holder
            .is_singleton_class()
            .then(|| receiver.chain().find(|it| it.is_module() && it.class() == Some(holder)));
        let (start, singleton) = attached.flatten().map_or((holder, false), |attached| (attached, true));
        let (named, name) = start.chain().find_map(|link| Some((link, name_of(link)?)))?;
        let owner = Owner { name, singleton, anonymous: named != start || holder != module };
        (!owner.name.starts_with(EXAMPLE_GROUPS)).then_some(owner)
    }

    fn method(&self, name: Name, parameters: Vec<Parameter>, origin: &Origin) -> Method {
        let Owner { name: owner, singleton, anonymous } = self.clone();
        Method { owner, singleton, name, parameters, gem: origin.gem.clone(), anonymous }
    }

    fn field(&self, name: Name, origin: &Origin) -> Field {
        Field { owner: self.name.clone(), singleton: self.singleton, name, gem: origin.gem.clone() }
    }
}
