//! Objects that are in the VM today: constants, modules, globals, and what they hold.

use rtr_ir::premise::Premise;
use std::rc::Rc;

use num_bigint::BigInt;
use num_rational::BigRational;
use rtr_ir::Name;
use rtr_ir::assumption::Assumption;
use rtr_ir::reason::Reason;
use rtr_ir::world::{self, ClassId, Contents, Datum, Layout, Lookup, ObjectId};
use rtr_smt::{MAX_CHARACTER, Sort, Term};

use crate::machine::{Flow, Machine};
use crate::state::{Change, Field, Heap};
use crate::value::{AccessPath, Atom, Flags, Object, Origin, Regexp, Table, TypeBound, Value};

/// Global variables are the fields of an object that the program cannot name.
const GLOBALS: ObjectId = ObjectId(u32::MAX);
const THREAD: &str = "Thread.current[:";
/// Ruby's own, which have hooks or other names, but read the same until something writes them.
const STEADY_GLOBALS: [&str; 9] =
    ["$stdin", "$stdout", "$stderr", "$0", "$PROGRAM_NAME", "$DEBUG", "$VERBOSE", "$LOAD_PATH", "$LOADED_FEATURES"];
const LARGE_TABLE: usize = 16;
const NO_CLASS: ClassId = ClassId(u32::MAX);

impl Machine<'_, '_> {
    /// `name` is how the program reached it.
    pub fn datum(&mut self, datum: &Datum, name: &Name) -> Value {
        let number = |digits: &str| digits.parse::<BigInt>().expect("the VM's digits");
        match datum {
            Datum::Nil | Datum::Built { .. } => Value::nil(),
            Datum::Bool { value } => Value::bool(*value),
            Datum::Integer { digits } => Value::int(Term::int(number(digits))),
            Datum::Float { bits } => Atom::Float(self.float(f64::from_bits(*bits))).into(),
            Datum::Rational { numerator, denominator } => {
                Atom::Rational(Term::real(BigRational::new(number(numerator), number(denominator)))).into()
            }
            Datum::Symbol { name } => Atom::Symbol(self.known_text(name)).into(),
            Datum::ForeignSymbol => Atom::Symbol(self.foreign_text()).into(),
            Datum::Object { object } => match self.program.module(datum) {
                Some(module) => Atom::Module(module).into(),
                None => self.existing(object, name),
            },
        }
    }

    /// The value as something with instance variables.
    pub fn holder(&mut self, value: &Value) -> Flow {
        let unknown =
            value.cases().iter().filter(|case| matches!(case.atom, Atom::Other(_) | Atom::Proc(_) | Atom::Regexp(_)));
        let has_none = Term::any(unknown.map(|case| case.guard));
        self.leave_if(has_none, |machine| {
            machine.stuck(Reason::UnknownClass("uses the instance variables of an object that is not known"))
        })?;
        if !value.cases().iter().any(|case| matches!(case.atom, Atom::Module(_))) {
            return Ok(value.clone());
        }
        Ok(value.flat_map(|atom| match atom {
            Atom::Module(module) => self.module_object(*module),
            _ => atom.clone().into(),
        }))
    }

    pub fn global(&mut self, name: &Name) -> Flow {
        if !STEADY_GLOBALS.contains(&&**name) {
            self.require_plain_global(name)?;
        }
        let globals = self.globals();
        self.field(&globals, name)
    }

    pub fn set_global(&mut self, name: &Name, value: &Value) -> Flow<()> {
        self.require_plain_global(name)?;
        let globals = self.globals();
        self.set_field(&globals, name, value)
    }

    fn require_plain_global(&mut self, name: &Name) -> Flow<()> {
        let is_word = name[1..].starts_with(|letter: char| letter.is_alphabetic() || letter == '_');
        match is_word.then(|| self.program.lookup(Lookup::PlainGlobal { name: name.clone() })).flatten() {
            Some(Datum::Bool { value: true }) => Ok(()),
            _ => Err(self.stuck(Reason::SpecialGlobal(name.to_string()))),
        }
    }

    fn globals(&mut self) -> Value {
        let known = self
            .memory
            .existing
            .entry(GLOBALS)
            .or_insert_with(|| (reference(GLOBALS, NO_CLASS, Layout::Plain, false), "".into()));
        known.0.clone()
    }

    pub fn thread_variable(&mut self, key: &Name) -> Flow {
        let globals = self.globals();
        self.field(&globals, &format!("{THREAD}{key}]").into())
    }

    /// For a variable that belongs to no instance: whether it is unset or nil today. `None` for any other field.
    pub fn is_global_unset(&mut self, object: &Object, name: &Name) -> Option<bool> {
        let Origin::Existing { object: GLOBALS, .. } = object.origin else { return None };
        Some(matches!(self.program.lookup(variable_lookup(GLOBALS, name)), None | Some(Datum::Nil)))
    }

    pub fn set_thread_variable(&mut self, key: &Name, value: &Value) -> Flow<()> {
        let globals = self.globals();
        self.set_field(&globals, &format!("{THREAD}{key}]").into(), value)
    }

    pub fn has_annotations(&mut self, class: ClassId) -> bool {
        let core = self.program.core;
        if [NO_CLASS, core.array, core.hash, core.string, core.range].contains(&class) {
            return false;
        }
        let class = self.program.class(class);
        !class.var_types.is_empty() || !class.invariants.is_empty()
    }

    pub(super) fn is_as_today(&mut self, layer: &Heap, object: &Object, field: &Field) -> bool {
        let Origin::Existing { object: id, .. } = object.origin else { return false };
        if self.is_concrete() || *field == Field::Frozen {
            return true;
        }
        let declared = self.has_annotations(object.class)
            && self
                .program
                .class(object.class)
                .var_types
                .iter()
                .any(|(name, _)| Field::Variable(name.clone()) == *field);
        matches!(layer.change(), Change::Start) && !declared && !self.learned.volatile.contains(&(id, field.clone()))
    }

    /// What a memo or a per-thread store holds once today's value is no guide. It is untyped, as a field would be.
    pub(super) fn changing_contents(&mut self, object: &Object, field: &Field) -> Option<TypeBound> {
        let Origin::Existing { object: id, .. } = object.origin else { return None };
        let root = format!("the Hash in {}", self.memory.existing[&id].1).into();
        let path = AccessPath { class: self.program.core.object, root, selectors: Vec::new() };
        (*field == Field::Contents && object.layout == Layout::Hash).then(|| TypeBound::Untyped(Rc::new(path)))
    }

    /// Whether the run has written something that another proof may take at today's value.
    pub fn has_changed_settings(&self) -> bool {
        self.memory.has_changed_settings
    }

    pub fn distrust_today(&mut self, distrusts: bool) {
        self.memory.distrusted |= distrusts;
        self.learned.distrusts_captured |= distrusts && self.findings.captures;
        self.memory.relied_on.clone().iter().for_each(|(object, field)| self.note_volatile(*object, field));
    }

    /// Whether a captured or class variable may be taken at today's value.
    pub fn trusts_today(&mut self) -> bool {
        self.findings.captures = true;
        self.is_concrete() || !(self.memory.distrusted || self.learned.distrusts_captured)
    }

    pub(super) fn note_volatile(&mut self, object: ObjectId, field: &Field) {
        let place = (object, field.clone());
        if !self.is_concrete()
            && self.memory.relied_on.contains(&place)
            && (self.memory.distrusted || self.memory.written.contains(&place))
        {
            self.learned.volatile.insert(place);
        }
    }

    pub(super) fn todays_field(&mut self, object: &Rc<Object>, field: &Field) -> Value {
        let Origin::Existing { object: id, frozen } = object.origin else { return Value::none() };
        let owner = self.memory.existing[&id].1.clone();
        let label: Name = match field {
            Field::Frozen => {
                self.presume(Premise::NotFrozen, (!frozen && object.layout == Layout::Module).into());
                return Value::bool(frozen);
            }
            Field::Alive => return Value::bool(true),
            Field::Variable(name) if id == GLOBALS => name.clone(),
            Field::Variable(name) if !field.is_hidden() => format!("{name} of {owner}").into(),
            _ => owner,
        };
        if !frozen {
            self.context.list(Assumption::TodaysValue(label.to_string()));
            self.memory.relied_on.insert((id, field.clone()));
            self.note_volatile(id, field);
        }
        let lookup = match field {
            Field::Variable(name) if id == GLOBALS || name.starts_with('@') && !field.is_hidden() => {
                variable_lookup(id, name)
            }
            _ => {
                let start = self.start();
                let value = start.recall(object, field).or_else(|| self.todays_contents(object, id, field, &label));
                let value = value.unwrap_or_else(|| self.beyond_reach(object, field));
                self.context.remember(&start, object, field, &value);
                return value;
            }
        };
        self.program.lookup(lookup).map_or(Atom::Unset.into(), |datum| self.datum(&datum, &label))
    }

    fn todays_contents(&mut self, object: &Object, id: ObjectId, field: &Field, label: &Name) -> Option<Value> {
        let contents = self.program.contents(id);
        let datum = match (&*contents, &*field.to_string()) {
            (Contents::String { text }, "contents") => return Some(Atom::Text(self.known_text(text)).into()),
            (Contents::ForeignText, "contents") => return Some(Atom::Text(self.foreign_text()).into()),
            (Contents::Array { items }, "contents") => {
                let items = items.iter().map(|item| self.item_of(id, item, label)).collect();
                return Some(Atom::Seq(self.table_column(items)).into());
            }
            (Contents::Hash { pairs, .. }, "contents") => {
                return self.todays_table(id, pairs.iter().map(|(key, value)| (key, value)), label);
            }
            (Contents::Set { items }, "contents") => {
                return self.todays_table(id, items.iter().map(|item| (item, &Datum::Bool { value: true })), label);
            }
            (Contents::Hash { default, .. }, "@__default") => default,
            (Contents::Hash { .. }, "@__default_proc") => &Datum::Nil,
            (Contents::Range { from, .. }, "@__begin") => from,
            (Contents::Range { to, .. }, "@__end") => to,
            (Contents::Range { exclusive, .. }, "@__exclusive") => return Some(Value::bool(*exclusive)),
            (Contents::Native { fields }, name) => &fields.iter().find(|(known, _)| **known == *name)?.1,
            (Contents::Struct { values }, member) => {
                &values[self.program.class(object.class).members.iter().position(|name| **name == *member)?]
            }
            _ => return None,
        };
        Some(self.datum(datum, label))
    }

    fn item_of(&mut self, collection: ObjectId, item: &Datum, label: &Name) -> Value {
        let item = self.datum(item, label);
        self.memory.constants.note_within(collection, &item);
        item
    }

    fn todays_table<'d>(
        &mut self,
        id: ObjectId,
        pairs: impl Iterator<Item = (&'d Datum, &'d Datum)>,
        label: &Name,
    ) -> Option<Value> {
        let (mut keys, mut values, mut index) = (Vec::new(), Vec::new(), Vec::new());
        for (key, value) in pairs {
            keys.push(self.item_of(id, key, label));
            values.push(self.item_of(id, value, label));
            index.push(self.key_in(&self.start(), &keys[keys.len() - 1]));
        }
        if index.len() > LARGE_TABLE {
            self.findings.keys.extend(index[0].text.as_text().filter(|key| !key.is_empty()));
        }
        let (keys, values) = (self.table_column(keys), self.table_column(values));
        Some(Atom::Table(Table::new(keys, values, self.table_index(index))).into())
    }

    /// The VM cannot describe it, so it may be anything.
    fn beyond_reach(&mut self, object: &Rc<Object>, field: &Field) -> Value {
        self.findings.approximate = true;
        let mut skolem = self.field_skolem(&self.start(), object, field);
        skolem.flags = Flags::UNKNOWN.into();
        match field {
            Field::Variable(name) => self.generate_hidden(name, &TypeBound::Any, &skolem, (Flags::UNKNOWN, Vec::new())),
            _ => self.generate_contents(object.layout, &TypeBound::Any, &skolem),
        }
    }

    /// Some text that is not UTF-8. No proof can rest on a run that meets one.
    pub fn foreign_text(&mut self) -> Term {
        self.findings.has_foreign_text = true;
        let text = self.guess("text", Sort::Text);
        self.findings.premises.foreign_texts.push(text);
        text
    }

    fn known_text(&mut self, text: &str) -> Term {
        if text.chars().any(|letter| letter as u32 > MAX_CHARACTER) {
            self.guess("text", Sort::Text)
        } else {
            Term::text(text)
        }
    }

    fn existing(&mut self, object: &world::Object, name: &Name) -> Value {
        if let Some((value, _)) = self.memory.existing.get(&object.id) {
            return value.clone();
        }
        let layout = self.program.layout(object.class);
        let contents = matches!(layout, Layout::Regexp | Layout::Proc).then(|| self.program.contents(object.id));
        let core = self.program.core;
        let value = match contents.as_deref() {
            None => Some(reference(object.id, object.class, layout, object.frozen)),
            Some(Contents::Regexp { source, options }) if object.class == core.regexp => {
                Some(self.programs_regexp(Regexp { source: source.clone(), options: *options }))
            }
            Some(Contents::Proc { code, receiver, lambda }) if object.class == core.proc => {
                let this = self.datum(receiver, name);
                self.existing_proc(code, this, *lambda)
            }
            Some(_) => None,
        };
        let value = value.unwrap_or_else(|| Atom::Other(Term::int(object.id.0) + 1).into());
        self.memory.existing.insert(object.id, (value.clone(), name.clone()));
        value
    }

    fn module_object(&mut self, module: ClassId) -> Value {
        if let Some(value) = self.memory.modules.get(&module) {
            return value.clone();
        }
        let class = self.program.class(module);
        let value = reference(class.object.id, class.object.class, Layout::Module, class.object.frozen);
        self.memory.existing.insert(class.object.id, (value.clone(), class.name.clone()));
        self.memory.modules.insert(module, value.clone());
        value
    }
}

fn reference(object: ObjectId, class: ClassId, layout: Layout, frozen: bool) -> Value {
    let origin = Origin::Existing { object, frozen };
    Atom::Object(Rc::new(Object { class, layout, id: Term::int(object.0) + 1, origin, past: None })).into()
}

fn variable_lookup(object: ObjectId, name: &Name) -> Lookup {
    match name.strip_prefix(THREAD) {
        Some(key) => Lookup::Thread { name: key.trim_end_matches(']').into() },
        None if object == GLOBALS => Lookup::Global { name: name.clone() },
        None => Lookup::Field { object, name: name.clone() },
    }
}
