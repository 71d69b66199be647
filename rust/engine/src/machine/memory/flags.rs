//! Which flags an object may have. They are fields of the heap like any other, so this is only needed where the log
//! does not say: for what a field held at the start, and for what is found after code that was not followed.
//!
//! At the start that is the premise that inputs are ordinary, less what a constructor or the contract contradicts.
//! Later it is also whatever the run's own effects say that it has left there.

use std::rc::Rc;

use rtr_ir::world::{ClassId, Contents, Datum, Layout};
use rtr_smt::{Op, Term};

use crate::machine::Machine;
use crate::machine::premises::original;
use crate::state::Field;
use crate::value::{Atom, Flags, Object, ObjectFlags, Origin, Skolem, Value, has_default};

/// The hidden field that a lenient run sets for `compare_by_identity`.
pub const BY_IDENTITY: &str = "@__by_identity";

/// The fields that flags are kept in.
const FIELDS: [(Flags, &str); 6] = [
    (Flags::DEFAULT, "@__default"),
    (Flags::DEFAULT, "@__default_proc"),
    (Flags::BY_IDENTITY, BY_IDENTITY),
    (Flags::OPEN, "@__begin"),
    (Flags::OPEN, "@__end"),
    (Flags::ACCIDENTAL, "@__accidental"),
];

impl Machine<'_, '_> {
    /// Those of a new unknown object of this class.
    pub(in crate::machine) fn flags_of_instance(&self, class: ClassId, skolem: &Skolem) -> ObjectFlags {
        let ObjectFlags { own, held, field } = &skolem.flags;
        let left = if skolem.born > 0 { self.flags_left(field.as_ref(), class) } else { Flags::NONE };
        ObjectFlags { own: *own | held.at(field.as_ref(), class) | left, ..skolem.flags.clone() }
    }

    /// Those that an object which the run did not make may have had when it was met.
    pub fn initial_flags(&self, object: &Object) -> Flags {
        let Origin::Unknown(view) = &object.origin else { return Flags::UNKNOWN };
        let is_questioned =
            matches!(object.id.op(), Op::Apply(function) if self.learned.questioned.contains(&function));
        let constructed = self.learned.constructions.get(&object.class).map_or(Flags::NONE, |it| it.own);
        view.flags.own | constructed | Flags::UNKNOWN.only_if(is_questioned)
    }

    /// The constants that constructors may have given an unknown Hash as its default. Empty if it has none, or any.
    pub fn constructed_defaults(&self, hash: &Object) -> Vec<Atom> {
        if hash.layout != Layout::Hash || self.initial_flags(hash).has(Flags::DEFAULT) {
            return Vec::new();
        }
        let constructions = &self.learned.constructions;
        let mut defaults = Vec::new();
        if let Some(site) = hash.site().filter(|site| site.depth == 0) {
            for (position, holder) in site.outwards().enumerate() {
                let field = constructions.get(&holder.class).and_then(|it| it.fields.get(&holder.field));
                match field.and_then(|field| field.defaults.get(&(site.class, site.field.clone()))) {
                    Some(given) => defaults.extend(given.iter().cloned()),
                    None => defaults.extend((position == 0).then_some(Atom::Nil)),
                }
            }
        }
        // The run's own Hash, which the log has since lost sight of, need have none.
        let is_replaced =
            hash.site().is_some_and(|site| self.memory.assigned_tables.contains(&Field::Variable(site.field.clone())));
        defaults.extend(
            (!hash.is_input() && (is_replaced || self.findings.summary.overwrites.has(Flags::DEFAULT)))
                .then_some(Atom::Nil),
        );
        if !has_default(&defaults) {
            defaults = constructions.get(&hash.class).map(|it| it.defaults.clone()).unwrap_or_default();
        }
        if has_default(&defaults) { defaults } else { Vec::new() }
    }

    /// Those of an unknown value in this field.
    pub(in crate::machine) fn flags_within(&self, object: &Object, field: &Field) -> ObjectFlags {
        let (holds_unknown, mut held) = match &object.origin {
            Origin::Unknown(view) => (self.initial_flags(object).has(Flags::HOLDS_UNKNOWN), view.flags.held.clone()),
            _ => (field.is_hidden(), Default::default()),
        };
        if let (Field::Variable(name), Some(construction)) = (field, self.learned.constructions.get(&object.class)) {
            construction.fields.get(name).into_iter().for_each(|it| held.extend(&it.flags));
        }
        ObjectFlags { own: Flags::UNKNOWN.only_if(holds_unknown), held, field: Some(field.clone()) }
    }

    /// What the run, or code that it relies on, may have left in the field.
    pub(super) fn flags_left(&self, field: Option<&Field>, class: ClassId) -> Flags {
        self.findings.summary.leaves.at(field, class) | self.learned.leaves.at(field, class)
    }

    /// Each flag that the object may have now, with the condition under which it does.
    pub fn flag_conditions(&mut self, object: &Rc<Object>) -> Vec<(Flags, Term)> {
        let (relevant, changed) = (Flags::of_layout(object.layout), self.findings.summary.changes);
        let (fixed, logged) = match &object.origin {
            Origin::Copy { original, .. } => return self.flag_conditions(original),
            Origin::Existing { .. } => {
                (self.todays_flags(object) | changed.without(Flags::FROZEN), changed & Flags::FROZEN)
            }
            Origin::Unknown(_) => {
                let given = Flags::DEFAULT.only_if(!self.constructed_defaults(object).is_empty());
                let flags = self.initial_flags(object) | given | changed;
                (flags.without(Flags::FROZEN), flags & Flags::FROZEN)
            }
            // A copy has all but one of its original's.
            Origin::Made(_) if original(object).made().is_none() => {
                let copied =
                    self.flags_of(original(object)) & (Flags::BY_IDENTITY | Flags::FOREIGN_TEXT | Flags::HOLDS_UNKNOWN);
                (copied, relevant)
            }
            Origin::Made(_) => (Flags::NONE, relevant),
        };
        let logged = logged & relevant;
        let hidden =
            FIELDS.iter().filter(|(flag, _)| logged.has(*flag)).map(|(flag, name)| (*flag, Field::named(name)));
        let fields = hidden.chain(logged.has(Flags::FROZEN).then_some((Flags::FROZEN, Field::Frozen)));
        let mut conditions = vec![(fixed & relevant, Term::TRUE)];
        for (flag, field) in fields {
            let heap = self.context.heap().clone();
            let value = self.without_reaching(|machine| machine.read_object(&heap, object, &field));
            conditions.push((flag, sets(flag, &value)));
        }
        conditions.retain(|(flags, condition)| !flags.is_empty() && *condition != Term::FALSE);
        conditions
    }

    pub fn flags_of(&mut self, object: &Rc<Object>) -> Flags {
        self.flag_conditions(object).into_iter().map(|(flags, _)| flags).collect()
    }

    /// The same, for an object that is put where the log will lose sight of it, and so of what it holds.
    pub fn flags_to_keep(&mut self, object: &Rc<Object>) -> Flags {
        if let Origin::Unknown(view) = &original(object).origin {
            self.findings.summary.leaves.extend(&view.flags.held);
        }
        self.flags_of(object)
    }

    /// Records that the value is put in a field, or else given to code that may put it anywhere.
    pub fn note_stored(&mut self, field: Option<&Field>, value: &Value) {
        if self.is_concrete() {
            return;
        }
        for (_, object) in value.objects() {
            let flags = self.flags_to_keep(object);
            self.findings.summary.leaves.add(field, Some(object.class), flags);
        }
    }

    /// Records a write, if it is to one of the object's flags.
    pub(super) fn note_flag_write(&mut self, object: &Object, field: &Field, value: &Value) {
        let flag = match field {
            Field::Frozen => Flags::FROZEN,
            Field::Variable(name) if let Some((flag, _)) = FIELDS.iter().find(|(_, it)| *it == &**name) => *flag,
            _ => return,
        };
        let summary = &mut self.findings.summary;
        if !object.made_after(self.memory.entry) && self.spec_depth == 0 {
            summary.overwrites |= flag;
            summary.changes |= flag.only_if(sets(flag, value) != Term::FALSE);
        }
        if !object.is_private_at(u32::MAX) && sets(flag, value) != Term::FALSE {
            summary.leaves.add(None, Some(object.class), flag);
        }
    }

    fn todays_flags(&mut self, object: &Object) -> Flags {
        let Origin::Existing { object: id, frozen } = object.origin else { return Flags::NONE };
        let is_described = object.layout == Layout::Range || object.is_collection() && object.layout != Layout::Array;
        let own = match is_described.then(|| self.program.contents(id)).as_deref() {
            Some(Contents::ForeignText) => Flags::FOREIGN_TEXT,
            Some(Contents::ByIdentity) => Flags::BY_IDENTITY | Flags::DEFAULT,
            Some(Contents::Hash { default, .. }) => Flags::DEFAULT.only_if(!matches!(default, Datum::Nil)),
            Some(Contents::Range { from, to, .. }) => {
                Flags::OPEN.only_if(matches!(from, Datum::Nil) || matches!(to, Datum::Nil))
            }
            _ => Flags::UNKNOWN.without(Flags::FROZEN),
        };
        own | Flags::HOLDS_UNKNOWN | Flags::FROZEN.only_if(frozen)
    }
}

/// The condition under which this value, in the flag's field, sets the flag.
fn sets(flag: Flags, value: &Value) -> Term {
    let is_set = |atom: &Atom| match atom {
        Atom::Nil | Atom::Unset => (flag == Flags::OPEN).into(),
        Atom::Bool(truth) if flag != Flags::DEFAULT && flag != Flags::OPEN => *truth,
        _ => Term::from(flag != Flags::OPEN),
    };
    Term::any(value.cases().iter().map(|case| case.guard & is_set(&case.atom)))
}
