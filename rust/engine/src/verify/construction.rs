//! A premise that a class's own constructor contradicts may not be taken, so the constructor is run to see what it leaves.
//!
//! The run is lenient. What it misses only lets a premise stand, and that is listed.

use rtr_kernel::TextPrecision;
use rtr_smt::Op;
use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

use rtr_ir::Name;
use rtr_ir::code::{Body, CallStyle, Parameters};
use rtr_ir::world::{ClassId, Definition, Layout, Method};
use rtr_kernel::Interrupt;
use rtr_smt::{Sort, Term};

use super::Session;
use crate::machine::{Args, Flow, Jump, Keys, Machine, Mode, Policy, Task};
use crate::program::answered;
use crate::state::{Change, Field, Heap};
use crate::value::{
    Atom, ConstructedField, Construction, Flags, Key, Kind, Object, Origin, Proc, Seq, Shape, Skolem, Table, TypeBound,
    Value, has_default,
};

const SHARE_OF_TIME: f64 = 0.1;
/// How many of the paths that could not be followed to the end are looked at.
const MOST_PATHS: usize = 8;
/// And how many of the methods that use a field, for what they do to its default.
const MOST_USERS: usize = 40;

impl Session<'_> {
    /// Whether any of the classes is now known to contradict a premise.
    pub(super) fn study_constructors(&mut self, task: Task, classes: &BTreeSet<ClassId>) -> bool {
        let mut is_news = false;
        for class in classes {
            if !self.learned.constructions.contains_key(class) {
                let learned = std::mem::take(&mut self.learned);
                let text = std::mem::replace(&mut self.solver.text, TextPrecision::Lengths { has_lost: false });
                let construction = self.study_constructor(Task { mode: Mode::Bounded(1), ..task }, *class);
                self.solver.text = text;
                self.learned = learned;
                let construction = construction.unwrap_or_default();
                is_news |= !construction.is_ordinary();
                self.learned.constructions.insert(*class, construction);
            }
        }
        // A constructor may call what some members of a family override.
        self.program.regroup();
        is_news || self.program.families.revisions != self.learned.regroupings
    }

    fn study_constructor(&mut self, task: Task, class: ClassId) -> Option<Construction> {
        let initialize = self.program.method(class, &"initialize".into(), None)?;
        let mut construction = Construction::default();
        let bodies = self.sources_of_parameters(class, &initialize);
        for body in &bodies {
            self.with_machine(task, |machine| {
                let (args, this) = (arguments(machine, &body.parameters), machine.allocate(class));
                let ended = skim(machine, |machine| machine.run_method(&initialize, &this, &args));
                describe_outcomes(machine, &mut construction, (class, &this), &args, ended.is_ok());
            });
        }
        if let Some(own) = self.own_new(class) {
            let body = bodies.last().filter(|_| forwards(&own.parameters)).unwrap_or(&own);
            self.with_machine(task, |machine| {
                let (args, maker) = (arguments(machine, &body.parameters), Atom::Module(class).into());
                let made = skim(machine, |it| it.send(&maker, &"new".into(), args.clone(), CallStyle::Private));
                machine.take_exits(0, |_| true);
                made.map(|this| describe_outcomes(machine, &mut construction, (class, &this), &args, true)).ok()
            });
        }
        for (name, field) in construction.fields.iter_mut().filter(|(_, field)| field.has_default()) {
            if self.may_lose_default(task, class, name) {
                field.defaults.values_mut().for_each(|defaults| add_default(defaults, &Atom::Nil));
            }
        }
        Some(construction)
    }

    /// Whether another method of the class sets the field, or uses it and sets the default of a Hash that it did not make.
    fn may_lose_default(&mut self, task: Task, class: ClassId, field: &Name) -> bool {
        let is_later = |method: &Method| &*method.name != "initialize";
        if answered(self.program.world.writers(class, field)).is_none_or(|writers| writers.iter().any(is_later)) {
            return true;
        }
        let users: Vec<Method> =
            answered(self.program.world.users(class, field)).into_iter().filter(is_later).collect();
        users.len() > MOST_USERS
            || users.into_iter().map(Rc::new).any(|method| {
                let Definition::Source { code } = &method.definition else { return false };
                let Some(body) = self.program.body(code) else { return true };
                let overwrites = self.with_machine(task, |machine| {
                    let skolem = Skolem::new("self".into(), Vec::new(), &machine.start(), 0).ordinary();
                    let this = machine.generate_instance(&[class], &TypeBound::Any, &skolem);
                    let args = arguments(machine, &body.parameters);
                    skim(machine, |machine| machine.run_method(&method, &this, &args)).ok();
                    machine.findings.summary.overwrites
                });
                overwrites.is_none_or(|flags| flags.has(Flags::DEFAULT))
            })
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
    machine.policy = Policy::Shallow;
    let limit = machine.solver.limit;
    machine.solver.limit = limit.min(machine.solver.spent() + SHARE_OF_TIME);
    let ended = match Interrupt::catch(|| run(machine)) {
        Err(interrupt @ (Interrupt::Cancelled | Interrupt::Superseded)) => interrupt.raise(),
        outcome => outcome.unwrap_or_else(|_| Ok(Value::nil())),
    };
    (machine.policy, machine.solver.limit) = (Policy::Lenient, limit);
    ended
}

fn describe_outcomes(
    machine: &mut Machine,
    construction: &mut Construction,
    (class, this): (ClassId, &Value),
    args: &Args,
    has_ended: bool,
) {
    let unfinished = machine.context.exits().iter().filter(|exit| matches!(exit.jump, Jump::Fault(_))).take(MOST_PATHS);
    let states = has_ended.then_some(machine.context.state()).into_iter().chain(unfinished.map(|exit| &*exit.state));
    let states: Vec<_> = states.cloned().collect();
    let given: Vec<Term> = machine.passed(&Value::nil(), args).iter().flat_map(Value::strangers).collect();
    let mut unplaced = machine.findings.premises.frozen_strangers.clone();
    for state in states {
        machine.context.speculate_from(state);
        for (guard, object) in this.objects() {
            let (flags, defaults) = describe(machine, guard, object);
            construction.own |= flags;
            defaults.iter().for_each(|default| add_default(&mut construction.defaults, default));
        }
        for name in fields_written(machine.context.heap(), class) {
            let field = construction.fields.entry(name.clone()).or_default();
            let found = describe_field(machine, field, this, (class, Field::Variable(name)), &given);
            unplaced.retain(|stranger| !found.contains(stranger));
        }
    }
    // What was frozen, and is nowhere to be seen, may be anything that a field leads to.
    if unplaced.iter().any(|stranger| !given.contains(stranger)) {
        construction.fields.values_mut().for_each(|field| field.flags.add(None, None, Flags::FROZEN));
    }
}

/// Adds all that the field leads to. Gives the objects of no known class that are among that.
fn describe_field(
    machine: &mut Machine,
    described: &mut ConstructedField,
    this: &Value,
    root: (ClassId, Field),
    given: &[Term],
) -> Vec<Term> {
    let (value, mut found) = (machine.read(this, &root.1), Vec::new());
    let is_other = |object: &Rc<Object>| !this.objects().any(|(_, it)| Rc::ptr_eq(it, object));
    for part in machine.reachable(&[value], Keys::Excluded, &|_, object| is_other(object) && is_known(object)) {
        let (class, field) = part.holder.as_ref().unwrap_or(&root);
        let mut defaults = Vec::new();
        for (guard, object) in part.value.objects().filter(|(_, object)| is_known(object)) {
            let (flags, constants) = describe(machine, part.guard & guard, object);
            // Any method may add to a collection a Hash that has none.
            let varies = *field == Field::Contents && has_default(&constants);
            described.flags.add(Some(field), Some(object.class), flags | Flags::DEFAULT.only_if(varies));
            defaults.extend(constants);
        }
        for stranger in part.value.strangers() {
            let is_frozen = machine.findings.premises.frozen_strangers.contains(&stranger);
            let is_suspect = machine.findings.premises.suspects.iter().any(|it| it.strangers().contains(&stranger));
            described.flags.add(
                Some(field),
                None,
                Flags::FROZEN.only_if(is_frozen) | Flags::SUSPECTED.only_if(is_suspect),
            );
            if !given.contains(&stranger) {
                let string = machine.program.core.string;
                let is_foreign = machine.findings.premises.foreign_objects.contains(&stranger);
                described.flags.add(Some(field), Some(string), Flags::FOREIGN_TEXT.only_if(is_foreign));
                // It may be a Hash that has no default.
                defaults.push(Atom::Nil);
            }
            found.push(stranger);
        }
        if let (Field::Variable(name), false) = (field, defaults.is_empty()) {
            let known = described.defaults.entry((*class, name.clone())).or_default();
            defaults.iter().for_each(|default| add_default(known, default));
        }
    }
    found
}

/// Nothing is known of what came from code that was not followed.
fn is_known(object: &Object) -> bool {
    !matches!(&object.origin, Origin::Unknown(view) if view.flags.own.covers(Flags::UNKNOWN))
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

/// The object's own flags. A default that is one of some constants is given as those, and not as a flag.
fn describe(machine: &mut Machine, guard: Term, object: &Rc<Object>) -> (Flags, Vec<Atom>) {
    let owner: Value = Atom::Object(object.clone()).into();
    let left_out = Flags::DEFAULT | Flags::HOLDS_UNKNOWN | Flags::FROZEN.only_if(object.layout == Layout::Range);
    let (mut flags, mut defaults) = (machine.flags_of(object).without(left_out), Vec::new());
    if machine.findings.premises.suspects.iter().flat_map(Value::objects).any(|(_, it)| Rc::ptr_eq(it, object)) {
        flags |= Flags::SUSPECTED & Flags::of_layout(object.layout);
    }
    if object.layout == Layout::Hash {
        flags |= Flags::DEFAULT.only_if(machine.read(&owner, &Field::named("@__default_proc")).truthy() != Term::FALSE);
        let default = machine.read(&owner, &Field::named("@__default"));
        for case in default.cases() {
            if default.only().is_some() || machine.solver.may_hold(machine.context.path().term() & guard & case.guard) {
                match constant(&case.atom) {
                    Some(constant) => defaults.push(constant),
                    None => flags |= Flags::DEFAULT,
                }
            }
        }
    }
    if let (Layout::String, true) = (object.layout, machine.findings.has_foreign_text)
        && let Some(Atom::Text(text)) = machine.contents_by_layout(&owner).only()
    {
        let premises = &machine.findings.premises;
        flags |= Flags::FOREIGN_TEXT.only_if(premises.foreign_objects.contains(&object.id));
        text.walk(|part| {
            flags |= Flags::FOREIGN_TEXT.only_if(premises.foreign_texts.contains(&part));
            // What is written to one argument shows in all the others, as they may be the same object.
            object.made().is_some() || part.op() != Op::Ite
        });
    }
    (flags, defaults)
}

fn constant(atom: &Atom) -> Option<Atom> {
    match atom {
        Atom::Nil | Atom::Unset => Some(Atom::Nil),
        Atom::Int(term) | Atom::Rational(term) | Atom::Bool(term) | Atom::Symbol(term) => {
            term.is_constant().then(|| atom.clone())
        }
        Atom::Float(float) => float.as_f64().map(|_| atom.clone()),
        _ => None,
    }
}

fn add_default(defaults: &mut Vec<Atom>, default: &Atom) {
    if defaults.iter().all(|known| known.coincides(default) != Term::TRUE) {
        defaults.push(default.clone());
    }
}
