//! Objects: making them, changing them, and losing track of them.

mod collections;
mod constants;
mod existing;
mod flags;
mod identity;
mod keys;
mod large;
mod reachable;
mod read;
mod write_sets;

pub use flags::BY_IDENTITY;
pub use reachable::Keys;

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use rtr_ir::Name;
use rtr_ir::premise::Premise;
use rtr_ir::reason::Reason;
use rtr_ir::signature::Type;
use rtr_ir::world::{ClassId, Layout, ObjectId};
use rtr_smt::{Sort, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{FailureKind, Fault, Flow, Machine};
use crate::state::{Field, Modifies, note_birth};
use crate::value::{Atom, Bindings, Made, Object, Origin, Proc, Seq, Value};

#[derive(Default)]
pub struct Memory {
    /// Objects made after this time belong to the method under proof.
    pub entry: u32,
    /// All that the method may write, if it says.
    pub permits: Option<Vec<Permit>>,
    /// The objects whose classes have `var_type`s or invariants, and that this run has made or looked into.
    pub annotated: Vec<Rc<Object>>,
    /// The receiver and the arguments.
    pub inputs: Vec<Value>,
    /// The receiver, if the method under proof is its `initialize`.
    pub building: Option<Value>,
    /// A counterexample's objects that `new` did not make.
    pub assembled: Vec<Value>,
    /// What models have noted on any path so far, such as that a table has a row.
    pub marks: Vec<Name>,
    /// The receiver of a private method, which need not keep the invariants.
    pub exempt: Option<Value>,
    /// The contract is being assumed of the inputs.
    pub is_assuming: bool,
    /// The objects of unknown classes that have duck types, by their identities.
    pub ducks: Vec<(Term, Arc<Type>, Bindings)>,
    /// Hashes that were made of keyword arguments.
    pub keyword_hashes: Vec<Value>,
    /// The objects that Hashes find by their contents, which must therefore not change.
    pub keys: Vec<Rc<Object>>,
    /// When each object that has escaped was made, in the order of escape.
    pub escapes: Vec<u32>,
    /// The declared fields of each object, as they are at the start and after each havoc.
    pub(super) declared: FxHashMap<(u32, *const Object), Declared>,
    existing: FxHashMap<ObjectId, (Value, Name)>,
    modules: FxHashMap<ClassId, Value>,
    constants: constants::Constants,
    /// The fields of existing objects that were taken at today's value, and those that were written.
    relied_on: FxHashSet<(ObjectId, Field)>,
    pub(super) written: FxHashSet<(ObjectId, Field)>,

    /// The time of the latest havoc of everything, or 0.
    last_forgotten: u32,
    has_changed_settings: bool,
    /// The names of the fields that the run has put a Hash in.
    assigned_tables: FxHashSet<Field>,
    /// A callee that was taken by its signature may have written any existing object.
    distrusted: bool,
    /// Those that stand for all of their class, where inputs hold more than can be listed.
    arbitrary: Vec<Rc<Object>>,
    pub write_sets: write_sets::WriteSets,
    /// Whether the run has changed what it did not make, and whether it has taken itself not to.
    effects: (bool, bool),
}

type Declared = (Rc<Object>, Vec<(Name, Value)>);

pub struct Permit {
    pub owner: Value,
    pub field: Field,
}

impl Memory {
    /// Whether the method under proof made the object, or is making it.
    pub fn is_own(&self, object: &Object) -> bool {
        object.made_after(self.entry)
            || self.building.iter().flat_map(Value::objects).any(|(_, this)| std::ptr::eq(&**this, object))
    }

    pub fn has_effects(&self) -> bool {
        self.effects.0
    }

    pub fn has_lost_track(&self) -> bool {
        self.last_forgotten > 0
    }
}

impl Machine<'_, '_> {
    pub fn allocate(&mut self, class: ClassId) -> Value {
        self.allocate_like(class, None)
    }

    /// The new object begins with the template's fields.
    pub fn allocate_like(&mut self, class: ClassId, template: Option<&Rc<Object>>) -> Value {
        let born = self.tick();
        let id = if self.rounds().is_empty() { -Term::int(born) } else { self.fresh("object", Sort::Int) };
        if self.learned.predicates && self.tells_time() {
            note_birth(id, born);
        }
        let template = template.map(|object| (object.clone(), self.context.heap().clone()));
        let made = Made { born, rounds: self.rounds().to_vec(), escaped: Cell::new(u32::MAX), template };
        let object =
            Rc::new(Object { class, layout: self.program.layout(class), id, origin: Origin::Made(made), past: None });
        if self.has_annotations(class) {
            self.memory.annotated.push(object.clone());
        }
        let value = Atom::Object(object).into();
        self.write(&value, &Field::Alive, &Value::bool(true));
        value
    }

    /// A write that the program makes: it may be refused, or forbidden by the contract.
    pub fn change(&mut self, owner: &Value, field: &Field, value: &Value) -> Flow<()> {
        if *field == Field::Frozen && self.spec_depth == 0 {
            let reachable = owner.objects().any(|(_, object)| !object.is_private_at(u32::MAX));
            if reachable && self.adversary.has_shared() {
                return Err(self.stuck(Reason::UnsupportedBlock("freezes an object that a shared block may change")));
            }
        }
        self.check_frozen(owner)?;
        if *field == Field::Contents {
            self.spare_keys(owner)?;
        }
        self.check_permit(owner, field, Some(value))?;
        self.write(owner, field, value);
        Ok(())
    }

    pub fn check_frozen(&mut self, owner: &Value) -> Flow<()> {
        let frozen = self.is_frozen(owner);
        self.leave_if(frozen, |machine| machine.raise("FrozenError", "can't modify a frozen object"))
    }

    pub fn is_frozen(&mut self, owner: &Value) -> Term {
        let frozen = owner.when(|atom| match atom {
            // A Range is frozen unless it is a copy.
            Atom::Object(object)
                if object.class != self.program.core.range
                    || object.made().is_some_and(|made| made.template.is_some()) =>
            {
                self.read(&atom.clone().into(), &Field::Frozen).truthy()
            }
            Atom::Module(module) => {
                self.findings.reach.goes_outside = true;
                self.presume(Premise::NotFrozen, Term::TRUE);
                self.program.class(*module).object.frozen.into()
            }
            Atom::Other(_) | Atom::Proc(_) | Atom::Regexp(_) => self.guess("frozen", Sort::Bool),
            _ => Term::TRUE,
        });
        self.presume_of(Premise::NotFrozen, owner, !frozen);
        frozen
    }

    pub fn write(&mut self, owner: &Value, field: &Field, value: &Value) {
        self.note_stored(Some(field), value);
        self.escape(value);
        for (guard, object) in owner.objects() {
            self.note_access(object);
            self.note_effects(!object.made_after(self.memory.entry), false);
            if !field.is_hidden() {
                self.watch(object);
            }
            self.note_flag_write(object, field, value);
            if value.objects().any(|(_, held)| held.layout == Layout::Hash) {
                self.memory.assigned_tables.insert(field.clone());
            }
            let is_setting =
                matches!(object.origin, Origin::Existing { .. }) && self.declared_bound(object, field).is_none();
            self.memory.has_changed_settings |= is_setting;
            if let Origin::Existing { object, .. } = object.origin {
                self.findings.effects = true;
                self.memory.written.insert((object, field.clone()));
                self.note_volatile(object, field);
            }
            self.context.write(guard, object, field, value);
        }
    }

    /// The objects that existed before the run, and that it has written to.
    pub fn written_objects(&self) -> Vec<ObjectId> {
        self.memory.written.iter().map(|(object, _)| *object).collect()
    }

    /// A method is first taken to have no effects when it calls itself. If it turns out to, it is run again.
    pub fn note_effects(&mut self, had: bool, denied: bool) {
        let (ever_had, ever_denied) = &mut self.memory.effects;
        (*ever_had, *ever_denied) = (*ever_had || had && self.spec_depth == 0, *ever_denied || denied);
        self.learned.effectful |= *ever_had && *ever_denied;
    }

    pub fn forget(&mut self, modifies: Modifies) {
        self.findings.reach.goes_outside |= !matches!(modifies, Modifies::Field { .. });
        self.context.havoc(modifies);
    }

    /// Notes that code which is not followed may come to reach the value.
    pub fn escape(&mut self, value: &Value) {
        for case in value.cases() {
            match &case.atom {
                Atom::Object(object) => {
                    if let Origin::Existing { object, .. } = object.origin {
                        self.memory.constants.note_escape(object);
                    }
                    if let Some(made) = object.made().filter(|made| made.escaped.get() == u32::MAX) {
                        made.escaped.set(self.context.now());
                        self.memory.escapes.push(made.born);
                    }
                }
                Atom::Proc(proc) => {
                    self.capture(&case.atom.clone().into());
                    let has_variables = matches!(&**proc, Proc::Closure { frame, .. } if frame.id != 0)
                        || matches!(**proc, Proc::Checked { .. });
                    if has_variables && !self.adversary.unchecked.iter().any(|known| Rc::ptr_eq(known, proc)) {
                        self.adversary.unchecked.push(proc.clone());
                    }
                }
                Atom::Seq(seq) => self.escape_items(seq),
                Atom::Table(table) => {
                    // Keys are never taken to be ordinary.
                    table.keys.visit_once(&mut |key| self.escape(key));
                    self.escape_items(&table.values);
                }
                _ => {}
            }
        }
    }

    fn escape_items(&mut self, items: &Seq) {
        items.visit_once(&mut |item| {
            self.note_stored(Some(&Field::Contents), item);
            self.escape(item);
        });
    }

    pub fn has_stored_blocks(&self) -> bool {
        !self.adversary.unchecked.is_empty()
    }

    pub fn forget_heap(&mut self) {
        self.forget(Modifies::Everything);
        self.memory.last_forgotten = self.context.heap().time();
    }

    /// What `modifies:` allows: the fields that it names, and the contents of the collections that they hold.
    pub fn permits(&mut self, fields: &[(Name, Vec<Name>)], bindings: &Bindings) -> Flow<Vec<Permit>> {
        let mut permits = Vec::new();
        for (binder, names) in fields {
            let bound = bindings.binders.iter().find(|(name, _)| name == binder).map(|(_, value)| value);
            let owner = if &**binder == "self" { Some(&bindings.this) } else { bound };
            let owner = owner.ok_or_else(|| self.stuck(Reason::NotABinder(binder.clone())))?;
            let owner = self.holder(owner)?;
            for name in names {
                let held = self.field(&owner, name)?;
                let collections = held.flat_map(|atom| match atom {
                    Atom::Object(object) if object.is_collection() => atom.clone().into(),
                    _ => Value::nil(),
                });
                permits.push(Permit { owner: owner.clone(), field: Field::Variable(name.clone()) });
                permits.push(Permit { owner: collections, field: Field::Contents });
            }
        }
        Ok(permits)
    }

    pub fn check_permit(&mut self, owner: &Value, field: &Field, value: Option<&Value>) -> Flow<()> {
        if owner.objects().any(|(_, object)| matches!(object.origin, Origin::Copy { .. })) {
            return Err(self.stuck(Reason::Unsupported("changes a value that `old` gave")));
        }
        if self.spec_depth > 0 {
            return Ok(());
        }
        self.require_owned_by_loops(owner, field)?;
        if self.memory.permits.is_none() && self.structures.footprint.is_none() {
            return Ok(());
        }
        let permits = self.memory.permits.as_deref().unwrap_or_default();
        let footprint = self.structures.footprint.as_ref().filter(|_| !self.task.contract.pure);
        let framed = footprint.is_some();
        let permitted = |object: &Object| {
            let owners =
                permits.iter().filter(|permit| permit.field == *field).flat_map(|permit| permit.owner.objects());
            Term::any(owners.map(|(guard, owner)| guard & owner.same(object)))
                | self.memory.is_own(object).into()
                | footprint.map_or(Term::FALSE, |footprint| footprint.contains(object))
        };
        let mut forbidden = Term::any(owner.objects().map(|(guard, object)| guard & !permitted(object)));
        // A real run can show only a write that changes something.
        if let Some(value) = value.filter(|_| self.is_concrete()) {
            forbidden = forbidden & !self.read(owner, field).coincides(value);
        }
        let what = if *field == Field::Contents { "a collection or a string".into() } else { field.to_string() };
        let why = match () {
            () if self.task.contract.pure => "but it is `pure:`",
            () if framed => "which is outside its footprint",
            () => "which `modifies:` does not allow",
        };
        let (before, fault) = (
            self.context.checkpoint(),
            Fault::new(FailureKind::Violation, Reason::ForbiddenWrite(what, why), &self.span),
        );
        let flow = self.leave_if(forbidden, |machine| machine.fault(fault));
        if !self.is_concrete() {
            return flow;
        }
        // A real run notices only at its end, and what it does until then must be safe too.
        self.context.restart(&before);
        Ok(())
    }
}
