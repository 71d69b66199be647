//! One symbolic run of a script, and the ways in which its call can end.

use std::collections::BTreeSet;
use std::rc::Rc;

use rtr_ir::Name;
use rtr_ir::code::CallStyle;
use rtr_ir::reason::Message;
use rtr_ir::reason::Reason;
use rtr_ir::source::Span;
use rtr_ir::world::Layout;
use rtr_smt::{Function, Role, Term};

use super::draft::{Drafter, Script};
use super::sketch::{CallSketch, Sketch};
use super::stage::{Staging, resized};
use super::survey::among;
use crate::machine::{FailureKind, Fault, Jump, Machine, Mode, Raised, RaisedClass};
use crate::state::{Field, State};
use crate::value::{Atom, Case, Value};

const REFUSALS: &str = "ArgumentError RangeError FloatDomainError IndexError KeyError Math::DomainError Date::Error";
const ROUNDS: u32 = 3;
const ANY_NUMBER: i64 = 2;
pub const ANY_WORD: &str = "a";

/// A script, before it has terms.
#[derive(Clone)]
pub struct Scenario {
    pub receiver: Sketch,
    /// Each of these calls may be made or not.
    pub history: Vec<Rc<CallSketch>>,
    pub call: Rc<CallSketch>,
    /// Of each loop or recursion.
    pub rounds: u32,
    /// Objects are built from constants.
    pub by_example: bool,
}

pub struct Exploration {
    pub script: Script,
    pub drafter: Drafter,
    /// What holds when the call begins. The other conditions are those met since.
    pub context: Term,
    pub receiver: Value,
    /// The receiver's fields on entry.
    pub fields: Vec<(Name, Value)>,
    pub returned: Option<Returned>,
    pub raises: Vec<Raise>,
    /// Where a path was given up.
    pub stuck: Vec<(Rc<Fault>, Term)>,
    /// That a loop or a recursion went on for longer than was tried.
    pub cut: Term,
    /// Where the call went past something that was not followed.
    pub doubts: Vec<Rc<Fault>>,
    /// A path was given up before the call.
    pub stumbled: bool,
    /// Some of the input was not varied, so what is seen may be true only of what was tried.
    pub is_particular: bool,
    /// A field holds an object of the program's, or a Hash.
    pub has_structure: bool,
}

pub struct Returned {
    pub condition: Term,
    pub state: State,
    pub value: Value,
}

/// All the paths that raise one error at one place.
#[derive(Clone)]
pub struct Raise {
    pub class: Name,
    pub raised: Rc<Raised>,
    pub condition: Term,
}

impl Scenario {
    pub fn new(receiver: &Sketch, history: &[Rc<CallSketch>], call: CallSketch) -> Scenario {
        Scenario {
            receiver: receiver.clone(),
            history: history.to_vec(),
            call: Rc::new(call),
            rounds: ROUNDS,
            by_example: false,
        }
    }

    /// The next to try when this one takes too much work. `key` is one of a large table that it read.
    pub fn simpler(&self, key: Option<&Name>) -> Option<Scenario> {
        let with = |call: CallSketch| Scenario { call: Rc::new(call), ..self.clone() };
        if let Some(call) = key.and_then(|key| self.call.with_word(key)) {
            return Some(with(call));
        }
        if self.history.len() > 1 {
            return Some(Scenario { history: self.history[..1].to_vec(), ..self.clone() });
        }
        if !self.history.is_empty() || !self.by_example && self.has_examples() {
            return Some(Scenario { history: Vec::new(), by_example: self.has_examples(), ..self.clone() });
        }
        let plainest = self.call.shortest();
        let plainest = plainest.with_word(&ANY_WORD.into()).unwrap_or(plainest);
        if self.rounds > 1 {
            return Some(Scenario { rounds: 1, ..with(plainest) });
        }
        (plainest.number.is_none() && !plainest.slots.is_empty())
            .then(|| with(CallSketch { number: Some(ANY_NUMBER), ..plainest }))
    }

    /// Where one word stands for all texts, the empty text is the likeliest to go another way.
    pub fn with_empty_texts(&self) -> Option<Scenario> {
        let call = CallSketch { word: Some("".into()), ..(*self.call).clone() };
        self.call.word.as_ref().map(|_| Scenario { call: Rc::new(call), ..self.clone() })
    }

    pub fn mode(&self) -> Mode {
        Mode::Bounded(self.rounds)
    }

    fn has_examples(&self) -> bool {
        self.call.slots.iter().map(|parameter| &parameter.sketch).chain([&self.receiver]).any(Sketch::has_example)
    }

    pub fn draft(&self, drafter: &mut Drafter) -> Script {
        drafter.by_example = self.by_example;
        let receiver = drafter.plain(&self.receiver, "self");
        let history = self.history.iter().map(|step| (drafter.extra("", ""), drafter.message(step, None))).collect();
        Script { receiver, history, call: drafter.message(&self.call, Some("")) }
    }

    /// `None` if the receiver or the arguments cannot be made. Conditions speak of `fields` by name.
    pub fn explore(&self, machine: &mut Machine, mut drafter: Drafter, fields: &BTreeSet<Name>) -> Option<Exploration> {
        let script = self.draft(&mut drafter);
        let (receiver, args) = Staging::Plain.prepare(machine, &script).ok()?;
        let mut links = Vec::new();
        let fields = fields.iter().filter(|_| !self.by_example).filter_map(|name| {
            let value = Namer { machine, drafter: &mut drafter, links: &mut links }.field(&receiver, name)?;
            Some((name.clone(), value))
        });
        let fields: Vec<(Name, Value)> = fields.collect();
        let is_structure = |(_, value): &(Name, Value)| {
            value
                .objects()
                .any(|(_, object)| object.made().is_some() && !matches!(object.layout, Layout::Array | Layout::String))
        };
        let has_structure = fields.iter().any(is_structure);
        let is_particular = self.history.is_empty() && has_structure
            || self.by_example
            || self.call.word.is_some()
            || self.call.number.is_some();
        let stumbled = machine
            .take_exits(0, |_| true)
            .into_iter()
            .any(|exit| matches!(exit.jump, Jump::Fault(fault) if fault.kind == FailureKind::Stuck));
        let (entry, earlier) = (machine.context.path().clone(), machine.findings.doubts.len());
        let since_entry = |state: &State| Term::all(state.path.since(&entry));
        let flow = machine.send(&receiver, &script.call.name, args, CallStyle::Private);
        let state = machine.context.state().clone();
        let returned = flow.ok().map(|value| Returned { condition: since_entry(&state), state, value });
        let (mut raises, mut stuck, mut cut) = (Vec::<Raise>::new(), Vec::new(), Vec::new());
        for exit in machine.take_exits(0, |_| true) {
            let condition = since_entry(&exit.state);
            match with_name_errors(exit.jump) {
                Jump::Raise(raised) if let Some(class) = class_name(machine, &raised) => {
                    match raises.iter_mut().find(|known| known.is(&class, &raised)) {
                        Some(known) => known.condition = known.condition | condition,
                        None => raises.push(Raise { class, raised, condition }),
                    }
                }
                Jump::Fault(fault) if fault.kind == FailureKind::Stuck => stuck.push((fault, condition)),
                Jump::Fault(_) => cut.push(condition),
                _ => {}
            }
        }
        let context = entry.term() & Term::all(links) & Term::all(drafter.limits.iter().copied());
        Some(Exploration {
            script,
            drafter,
            context,
            receiver,
            fields,
            returned,
            raises,
            stuck,
            cut: Term::any(cut),
            doubts: machine.findings.doubts[earlier..].to_vec(),
            stumbled,
            is_particular,
            has_structure,
        })
    }
}

impl Exploration {
    pub fn allows(&self, machine: &mut Machine, condition: Term) -> bool {
        machine.solver.may_hold(self.context & condition)
    }

    /// That the call was followed to an end of any kind.
    pub fn ends(&self) -> Term {
        let returned = self.returned.iter().map(|returned| returned.condition);
        let raised = self.raises.iter().map(|raise| raise.condition);
        Term::any(returned.chain(raised).chain(self.stuck.iter().map(|(_, condition)| *condition)))
    }

    pub fn returns(&self, machine: &mut Machine) -> bool {
        self.returned.as_ref().is_some_and(|returned| self.allows(machine, returned.condition))
    }
}

impl Raise {
    pub fn is_on_nil(&self) -> bool {
        matches!(self.raised.message, Message::MissingMethod { receiver: None, .. })
    }

    pub fn is_zero_division(&self) -> bool {
        &*self.class == "ZeroDivisionError"
    }

    /// Whether a core method may have refused the value of an argument, and not its class.
    pub fn is_refusal(&self) -> bool {
        among(REFUSALS, &self.class) && matches!(self.raised.message, Message::Other(_))
    }

    pub fn is(&self, class: &Name, raised: &Raised) -> bool {
        self.class == *class && same_place(&self.raised.span, &raised.span) && self.raised.message == raised.message
    }
}

/// A proof can only give up on a constant that is not found. Here a real run will say if that is an error.
pub fn with_name_errors(jump: Jump) -> Jump {
    let Jump::Fault(fault) = &jump else { return jump };
    let Reason::NotFound(name) = &fault.reason else { return jump };
    if !name.starts_with(char::is_uppercase) {
        return jump;
    }
    let (class, message) = (RaisedClass::Named("NameError".into()), Message::MissingConstant(name.clone()));
    Jump::Raise(Rc::new(Raised { class, accidental: true, message, span: fault.span.clone() }))
}

pub fn same_place(one: &Span, other: &Span) -> bool {
    (one.start, one.end) == (other.start, other.end) && one.source.file == other.source.file
}

/// `None` for what comes out of code that was not followed.
pub fn class_name(machine: &mut Machine, raised: &Raised) -> Option<Name> {
    match &raised.class {
        RaisedClass::Named(name) => Some(name.as_str().into()),
        RaisedClass::Known(class) => Some(machine.program.class(*class).name.clone()),
        RaisedClass::Below(_) | RaisedClass::Unknown | RaisedClass::Foreign | RaisedClass::Overflow => None,
    }
}

/// Puts named unknowns in the receiver's fields.
///
/// The equations that tie them to what was there stay off the path. So the run is as general as the fields' classes,
/// and yet the solver admits only states that the script reaches.
struct Namer<'n, 'a, 'p> {
    machine: &'n mut Machine<'a, 'p>,
    drafter: &'n mut Drafter,
    links: &'n mut Vec<Term>,
}

impl Namer<'_, '_, '_> {
    fn field(&mut self, receiver: &Value, name: &Name) -> Option<Value> {
        let Some(Atom::Object(object)) = receiver.only() else { return None };
        object.made()?;
        let field = Field::Variable(name.clone());
        let value = self.machine.read(receiver, &field);
        let case = |case: &Case| Case { guard: case.guard, atom: self.atom(case, name) };
        let mut value: Value = value.cases().iter().map(case).collect();
        let is_nil = |atom: &Atom| matches!(atom, Atom::Nil | Atom::Unset);
        let (nil, other) = (value.retain(|case| is_nil(&case.atom)), value.retain(|case| !is_nil(&case.atom)));
        if !nil.cases().is_empty() && !other.cases().is_empty() {
            let absent =
                self.name(Term::TRUE, value.when(|atom| is_nil(atom).into()), Role::Plain, format!("{name}.nil?"));
            value = Value::merge(absent, &nil, &other);
        }
        self.machine.write(receiver, &field, &value);
        Some(value)
    }

    fn atom(&mut self, Case { guard, atom }: &Case, name: &str) -> Atom {
        match atom {
            Atom::Int(number) => return Atom::Int(self.name(*guard, *number, Role::Plain, name.into())),
            Atom::Bool(truth) => return Atom::Bool(self.name(*guard, *truth, Role::Plain, name.into())),
            Atom::Symbol(text) if !text.is_constant() => {
                let text = self.name(*guard, *text, Role::Plain, name.into());
                self.drafter.names.symbols.insert(text);
                return Atom::Symbol(text);
            }
            Atom::Object(object) if object.is_collection() && object.made().is_some() => {
                self.contents(*guard, &atom.clone().into(), name);
            }
            _ => {}
        }
        atom.clone()
    }

    fn contents(&mut self, guard: Term, owner: &Value, name: &str) {
        let named = match self.machine.read(owner, &Field::Contents).only() {
            Some(Atom::Text(text)) if !text.is_constant() => {
                Atom::Text(self.name(guard, *text, Role::Plain, name.into()))
            }
            Some(Atom::Seq(items)) if items.len().as_usize().is_none_or(|size| size == 0) => {
                Atom::Seq(resized(items, self.name(guard, items.len(), Role::Natural, format!("{name}.size"))))
            }
            _ => return,
        };
        self.machine.write(owner, &Field::Contents, &named.into());
    }

    fn name(&mut self, guard: Term, term: Term, role: Role, name: String) -> Term {
        let named = Function::fresh("field", role).apply(term.sort(), &[]);
        self.links.push(guard.implies(named.equals(term)));
        self.drafter.names.add(named, name);
        named
    }
}
