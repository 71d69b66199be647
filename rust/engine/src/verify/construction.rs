//! A premise that a class's own constructor contradicts may not be taken, so the constructor is run to see what it leaves.
//!
//! The run is lenient. What it misses only lets a premise stand, and that is listed.

use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

use rtr_ir::Name;
use rtr_ir::code::{Body, Parameters};
use rtr_ir::world::{ClassId, Contents, Definition, Layout, Method};
use rtr_smt::{Sort, Term};

use super::Session;
use crate::interrupt::Interrupt;
use crate::machine::{Args, BY_IDENTITY, Jump, Machine, Mode, Slot, Task};
use crate::program::answered;
use crate::state::{Change, Field, Heap};
use crate::value::{Atom, Key, Kind, Object, Origin, Outline, Quirks, Seq, Shape, Table, Value};

const SHARE_OF_TIME: f64 = 0.1;
/// How many of the paths that could not be followed to the end are looked at.
const MOST_PATHS: usize = 8;
const DEEPEST: u32 = 2;

impl Session<'_> {
    /// Whether any of the classes is now known to contradict a premise.
    pub(super) fn study_constructors(&mut self, task: Task, classes: &BTreeSet<ClassId>) -> bool {
        let mut is_news = false;
        for class in classes {
            if !self.learned.quirks.contains_key(class) {
                let quirks = self.study_constructor(task, *class).unwrap_or_default();
                is_news |= !quirks.is_empty();
                self.learned.quirks.insert(*class, Rc::new(quirks));
            }
        }
        is_news
    }

    fn study_constructor(&mut self, task: Task, class: ClassId) -> Option<Quirks> {
        let initialize = self.program.method(class, &"initialize".into(), None)?;
        let body = self.first_to_name_parameters(class, &initialize)?;
        let learned = std::mem::take(&mut self.learned);
        let quirks = self.with_machine(Task { mode: Mode::Bounded(1), ..task }, |machine| {
            let args = arguments(machine, &body.parameters);
            construct(machine, class, &initialize, &args)
        });
        self.learned = learned;
        let mut quirks = quirks?;
        for (name, held) in quirks.fields.iter_mut().filter(|(_, held)| held.has_default()) {
            let writers = answered(self.program.world.writers(class, name));
            if !writers.is_some_and(|writers| writers.iter().all(|method| &*method.name == "initialize")) {
                add_default(Rc::make_mut(held), &Atom::Nil);
            }
        }
        Some(quirks)
    }

    /// A constructor that takes anything is likely to pass it on.
    fn first_to_name_parameters(&mut self, class: ClassId, initialize: &Method) -> Option<Arc<Body>> {
        let Definition::Source { code } = &initialize.definition else { return None };
        let body = self.program.body(code)?;
        let Parameters { rest, keyword_rest, keywords, .. } = &body.parameters;
        let forwards =
            (rest.is_some() || keyword_rest.is_some()) && body.parameters.named_count() + keywords.len() == 0;
        let next = forwards.then(|| self.program.method(class, &initialize.name, Some(initialize.owner))).flatten();
        next.filter(|next| next.owner != initialize.owner)
            .and_then(|next| self.first_to_name_parameters(class, &next))
            .or(Some(body))
    }
}

/// Each is a number, a String, an Array, a Hash, or something else. An optional one may be left out.
fn arguments(machine: &mut Machine, parameters: &Parameters) -> Args {
    let (core, of) = (machine.program.core, |kind| Shape { kinds: [kind].into(), ..Shape::default() });
    let (keys, items) = (Some(Box::new(of(Kind::Symbol))), Some(Box::new(of(Kind::Other))));
    let objects = [
        (core.string, of(Kind::Text)),
        (core.array, Shape { items: items.clone(), ..of(Kind::Seq) }),
        (core.hash, Shape { keys, items, ..of(Kind::Table) }),
    ]
    .into();
    let outline =
        Outline::Shaped(Rc::new(Shape { kinds: [Kind::Int, Kind::Other].into(), objects, ..Shape::default() }));
    let mut argument = |name: &Name, is_required: bool| {
        let slot = Slot::new(format!("given {name}"), Vec::new(), &machine.start(), 0);
        (slot.term("given", Sort::Bool) | is_required.into(), machine.made_up(&outline, &slot))
    };
    let mut args = Args::of(&[]);
    let required = parameters.required.iter().chain(&parameters.trailing).map(|name| (name, true));
    for (name, is_required) in required.chain(parameters.optional.iter().map(|(name, _)| (name, false))) {
        let (given, value) = argument(name, is_required);
        args.positional = args.positional.concat(&Seq::optional(given, value));
    }
    for (name, default) in &parameters.keywords {
        let (given, value) = argument(name, default.is_none());
        let (table, key) = (args.keywords.take().unwrap_or_default(), Key::symbol(Term::text(name.clone())));
        args.keywords = Some(Table::append_if(&table, given, key, Value::symbol(name), value));
    }
    args
}

fn construct(machine: &mut Machine, class: ClassId, initialize: &Rc<Method>, args: &Args) -> Quirks {
    (machine.is_lenient, machine.is_inferring, machine.is_skimming) = (true, true, true);
    let this = machine.allocate(class);
    let limit = machine.oracle.limit;
    machine.oracle.limit = limit.min(machine.oracle.spent() + SHARE_OF_TIME);
    let ended = match Interrupt::catch(|| machine.run_method(initialize, &this, args).is_ok()) {
        Err(Interrupt::Cancelled) => Interrupt::Cancelled.raise(),
        outcome => outcome.unwrap_or(true),
    };
    (machine.is_skimming, machine.oracle.limit) = (false, limit);
    let unfinished = machine.exits.iter().filter(|exit| matches!(exit.jump, Jump::Fault(_))).take(MOST_PATHS);
    let states = ended.then_some(&machine.state).into_iter().chain(unfinished.map(|exit| &exit.state));
    let mut quirks = Quirks::default();
    for state in states.cloned().collect::<Vec<_>>() {
        machine.state = state;
        describe(machine, &mut quirks, &this, 0);
        for name in fields_written(&machine.state.heap, class) {
            let held = machine.read(&this, &Field::Variable(name.clone()));
            describe(machine, Rc::make_mut(quirks.fields.entry(name).or_default()), &held, 0);
        }
    }
    quirks
}

fn fields_written(heap: &Heap, class: ClassId) -> BTreeSet<Name> {
    let name = |layer: &Heap| match layer.change() {
        Change::Write { object, field: field @ Field::Variable(name), .. }
            if object.class == class && !field.is_hidden() =>
        {
            Some(name.clone())
        }
        _ => None,
    };
    heap.since(0).iter().filter_map(name).collect()
}

fn describe(machine: &mut Machine, quirks: &mut Quirks, value: &Value, depth: u32) {
    // Nothing is known of what came from code that was not followed.
    let is_known = |object: &Object| !matches!(&object.origin, Origin::Unknown(view) if !view.ordinary);
    for (guard, object) in value.objects().filter(|(_, object)| is_known(object)) {
        let owner: Value = Atom::Object(object.clone()).into();
        let mut hidden = |name: &str| machine.read(&owner, &Field::named(name));
        if object.layout == Layout::Range {
            quirks.open |= ["@__begin", "@__end"].iter().any(|end| hidden(end).is_nil() != Term::FALSE);
        }
        if object.layout == Layout::Hash {
            quirks.any_default |= hidden("@__default_proc").truthy() != Term::FALSE;
            let default = hidden("@__default");
            for case in default.cases() {
                if default.only().is_some() || machine.oracle.may_hold(machine.state.path.term() & guard & case.guard) {
                    add_default(quirks, &case.atom);
                }
            }
        }
        quirks.by_identity |= object.is_table()
            && match object.origin {
                Origin::Existing { object, .. } => matches!(*machine.program.contents(object), Contents::ByIdentity),
                _ => machine.read(&owner, &Field::named(BY_IDENTITY)).truthy() != Term::FALSE,
            };
        quirks.frozen |= !object.is_immutable() && machine.is_frozen(&owner) != Term::FALSE;
        let Some(items) = machine.items_of(object).filter(|_| depth < DEEPEST) else { continue };
        let item = items.at(machine, machine.fresh("element", Sort::Int));
        describe(machine, Rc::make_mut(quirks.items.get_or_insert_default()), &item, depth + 1);
    }
}

fn add_default(quirks: &mut Quirks, default: &Atom) {
    let default = match default {
        Atom::Nil | Atom::Unset => Atom::Nil,
        Atom::Int(term) | Atom::Rational(term) | Atom::Bool(term) | Atom::Symbol(term) if term.is_constant() => {
            default.clone()
        }
        Atom::Float(float) if float.as_f64().is_some() => default.clone(),
        _ => return quirks.any_default = true,
    };
    if quirks.defaults.iter().all(|known| known.coincides(&default) != Term::TRUE) {
        quirks.defaults.push(default);
    }
}
