//! A premise that a class's own constructor contradicts may not be taken, so the constructor is run to see what it leaves.
//!
//! The run is lenient. What it misses only lets a premise stand, and that is listed.

use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

use rtr_ir::Name;
use rtr_ir::code::{Body, CallStyle, Parameters};
use rtr_ir::world::{ClassId, Contents, Definition, Layout, Method};
use rtr_kernel::Interrupt;
use rtr_smt::{Sort, Term};

use super::Session;
use crate::machine::{Args, BY_IDENTITY, Flow, Jump, Machine, Mode, Task};
use crate::program::answered;
use crate::state::{Change, Field, Heap};
use crate::value::{Atom, Key, Kind, Object, Origin, Proc, Quirks, Seq, Shape, Skolem, Table, TypeBound, Value};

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
        let mut quirks = Quirks::default();
        let learned = std::mem::take(&mut self.learned);
        let task = Task { mode: Mode::Bounded(1), ..task };
        let bodies = self.sources_of_parameters(class, &initialize);
        for body in &bodies {
            self.with_machine(task, |machine| {
                let (args, this) = (arguments(machine, &body.parameters), machine.allocate(class));
                let ended = skim(machine, |machine| machine.run_method(&initialize, &this, &args));
                describe_outcomes(machine, &mut quirks, (class, &this), &args, ended.is_ok());
            });
        }
        if let Some(own) = self.own_new(class) {
            let body = bodies.last().filter(|_| forwards(&own.parameters)).unwrap_or(&own);
            self.with_machine(task, |machine| {
                let (args, maker) = (arguments(machine, &body.parameters), Atom::Module(class).into());
                let made = skim(machine, |it| it.send(&maker, &"new".into(), args.clone(), CallStyle::Private));
                machine.take_exits(0, |_| true);
                made.map(|this| describe_outcomes(machine, &mut quirks, (class, &this), &args, true)).ok()
            });
        }
        self.learned = learned;
        for (name, held) in quirks.fields.iter_mut().filter(|(_, held)| held.has_default()) {
            let writers = answered(self.program.world.writers(class, name));
            if !writers.is_some_and(|writers| writers.iter().all(|method| &*method.name == "initialize")) {
                add_default(Rc::make_mut(held), &Atom::Nil);
            }
        }
        Some(quirks)
    }

    fn own_new(&mut self, class: ClassId) -> Option<Arc<Body>> {
        let singleton = self.program.class(class).object.class;
        let Definition::Source { code } = &self.program.method(singleton, &"new".into(), None)?.definition else {
            return None;
        };
        self.program.body(code)
    }

    /// A constructor that takes anything is likely to pass it on, so the next one's parameters are tried too.
    fn sources_of_parameters(&mut self, class: ClassId, initialize: &Method) -> Vec<Arc<Body>> {
        let Definition::Source { code } = &initialize.definition else { return Vec::new() };
        let Some(body) = self.program.body(code) else { return Vec::new() };
        let next = forwards(&body.parameters)
            .then(|| self.program.method(class, &initialize.name, Some(initialize.owner)))
            .flatten()
            .filter(|next| next.owner != initialize.owner);
        let further = next.map(|next| self.sources_of_parameters(class, &next)).unwrap_or_default();
        [vec![body], further].concat()
    }
}

fn forwards(parameters: &Parameters) -> bool {
    (parameters.rest.is_some() || parameters.keyword_rest.is_some())
        && parameters.named_count() + parameters.keywords.len() == 0
}

/// Each is anything but nil. An optional one may be left out, and so may the block.
fn arguments(machine: &mut Machine, parameters: &Parameters) -> Args {
    let (core, of) = (machine.program.core, |kind| Shape { kinds: [kind].into(), ..Shape::default() });
    let (keys, items) = (Some(Box::new(of(Kind::Symbol))), Some(Box::new(of(Kind::Other))));
    let options = Shape { keys, items: items.clone(), ..of(Kind::Table) };
    let objects =
        [(core.string, of(Kind::Text)), (core.array, Shape { items, ..of(Kind::Seq) }), (core.hash, options.clone())]
            .into();
    let kinds = [Kind::Bool, Kind::Int, Kind::Float, Kind::Symbol, Kind::Other].into();
    let type_bound = TypeBound::Shaped(Rc::new(Shape { kinds, objects, ..Shape::default() }));
    let mut args = Args::of(&[]);
    if parameters.keyword_rest.is_some() {
        let skolem = Skolem::new("given **".into(), Vec::new(), &machine.start(), 0);
        if let Some(Atom::Table(table)) = machine.fresh_value(&TypeBound::Shaped(Rc::new(options)), &skolem).only() {
            args.keywords = Some(table.clone());
        }
    }
    let block = Atom::Proc(Rc::new(Proc::Input(None))).into();
    args.block = Value::merge(machine.fresh("block", Sort::Bool), &block, &Value::nil());
    let mut argument = |name: &Name, is_required: bool| {
        let skolem = Skolem::new(format!("given {name}"), Vec::new(), &machine.start(), 0);
        (skolem.term("given", Sort::Bool) | is_required.into(), machine.fresh_value(&type_bound, &skolem))
    };
    let required = parameters.required.iter().chain(&parameters.trailing).map(|name| (name, true));
    let optional = parameters.optional.iter().map(|(name, _)| name).chain(&parameters.rest);
    for (name, is_required) in required.chain(optional.map(|name| (name, false))) {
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

/// A run that is cut short counts as one that ended there.
fn skim(machine: &mut Machine, run: impl FnOnce(&mut Machine) -> Flow) -> Flow {
    (machine.is_lenient, machine.is_inferring, machine.is_skimming) = (true, true, true);
    let limit = machine.solver.limit;
    machine.solver.limit = limit.min(machine.solver.spent() + SHARE_OF_TIME);
    let ended = match Interrupt::catch(|| run(machine)) {
        Err(Interrupt::Cancelled) => Interrupt::Cancelled.raise(),
        outcome => outcome.unwrap_or_else(|_| Ok(Value::nil())),
    };
    (machine.is_skimming, machine.solver.limit) = (false, limit);
    ended
}

fn describe_outcomes(
    machine: &mut Machine,
    quirks: &mut Quirks,
    (class, this): (ClassId, &Value),
    args: &Args,
    has_ended: bool,
) {
    let unfinished = machine.context.exits().iter().filter(|exit| matches!(exit.jump, Jump::Fault(_))).take(MOST_PATHS);
    let states = has_ended.then_some(machine.context.state()).into_iter().chain(unfinished.map(|exit| &*exit.state));
    let states: Vec<_> = states.cloned().collect();
    let given: Vec<Term> = machine.passed(&Value::nil(), args).iter().flat_map(Value::strangers).collect();
    let frozen = machine.findings.premises.frozen_strangers.clone();
    let mut unplaced = frozen.clone();
    for state in states {
        machine.context.speculate_from(state);
        describe(machine, quirks, this, 0);
        for name in fields_written(machine.context.heap(), class) {
            let held = machine.read(this, &Field::Variable(name.clone()));
            let field = Rc::make_mut(quirks.fields.entry(name).or_default());
            describe(machine, field, &held, 0);
            let found = held.strangers();
            field.frozen |= found.iter().any(|stranger| frozen.contains(stranger));
            unplaced.retain(|stranger| !found.contains(stranger));
            // It may be a Hash that has no default.
            if found.iter().any(|stranger| !given.contains(stranger)) {
                add_default(field, &Atom::Nil);
            }
        }
    }
    // What was frozen, and is nowhere to be seen, may be what any field holds.
    if unplaced.iter().any(|stranger| !given.contains(stranger)) {
        quirks.fields.values_mut().for_each(|field| Rc::make_mut(field).frozen = true);
    }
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
                if default.only().is_some()
                    || machine.solver.may_hold(machine.context.path().term() & guard & case.guard)
                {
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
        let anywhere = machine.fresh("element", Sort::Int);
        let item = items.at(machine, anywhere);
        let inner = Rc::make_mut(quirks.items.get_or_insert_default());
        describe(machine, inner, &item, depth + 1);
        // Any method may add a Hash that has none.
        if inner.has_default() {
            add_default(inner, &Atom::Nil);
        }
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
