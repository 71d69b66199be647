//! Specs for a method that has no annotations: a second driver over the same machine.
//!
//! `survey` reads the text for `evidence`, from which `guess` makes a `sketch` of each input. `draft` gives a sketch
//! terms, and `explore` runs it by way of `stage`. `describe` and `bugs` make specs of the ways in which that ends.

mod bugs;
mod describe;
mod draft;
mod evidence;
mod explore;
mod guess;
mod phrase;
mod sketch;
mod stage;
mod survey;
mod transcript;

use std::collections::BTreeSet;
use std::rc::Rc;
use std::time::Duration;

pub use guess::Knowledge;
use rtr_ir::Name;
use rtr_ir::specs::{Directory, Ending, Inference, Inquiry};
use rtr_ir::subject::{Annotation, Contract, Subject};
use rtr_ir::world::{Asked, Cancelled, ClassId, Layout, ScopeId};
use rtr_smt::{Cancel, Solver};

use self::describe::Describer;
use self::draft::Drafter;
use self::explore::{Raise, Scenario};
use self::sketch::{CallSketch, Sketch, Slot};
use crate::interrupt::Interrupt;
use crate::machine::{Learned, Machine, Mode, Task};
use crate::oracle::Oracle;
use crate::program::Program;

/// Rounds of each loop or recursion.
const UNROLLED: u32 = 3;
/// Guesses at the classes of one call's arguments.
const MOST_GUESSES: usize = 5;
/// Methods that are called to bring the receiver into other states.
const MOST_CHANGERS: usize = 3;
/// The share of the time after which no further state of the receiver is tried.
const ENOUGH: f64 = 0.3;

pub struct Session<'p> {
    program: Program<'p>,
    oracle: Oracle<'p>,
    directory: &'p mut dyn Directory,
    knowledge: &'p mut Knowledge,
    subject: &'p Subject,
    inference: Inference,
}

pub fn inquire<'p>(
    program: Program<'p>,
    (directory, knowledge): (&'p mut dyn Directory, &'p mut Knowledge),
    solver: &'p mut Solver,
    inquiry: &'p Inquiry,
    cancel: &'p Cancel,
) -> Asked<Inference> {
    let budget = Duration::try_from_secs_f64(inquiry.seconds).unwrap_or_default().min(Duration::from_secs(86_400));
    let (oracle, subject) = (Oracle::new(solver, cancel, budget), &inquiry.subject);
    let mut session = Session { program, oracle, directory, knowledge, subject, inference: Inference::default() };
    match Interrupt::catch(|| session.infer()) {
        Err(Interrupt::Cancelled) => return Err(Cancelled),
        Err(Interrupt::GiveUp(_)) if session.oracle.spent() >= 1.0 => {
            session.inference.gaps.push(format!("takes more than its {} s", inquiry.seconds));
        }
        Err(Interrupt::GiveUp(why)) => session.inference.gaps.push(format!("was given up: {why}")),
        Ok(()) | Err(Interrupt::Exhausted) => {}
    }
    Ok(session.inference)
}

impl Session<'_> {
    fn infer(&mut self) {
        let (class, name) = (self.subject.class, self.subject.name.clone());
        let constructs = &*name == "initialize";
        let described = self.program.class(class);
        let (receiver, fields) = match described.attached.or(Some(class).filter(|_| constructs && !described.is_module))
        {
            Some(module) => (self.module(module), BTreeSet::new()),
            None if described.layout == Layout::Native || described.layout == Layout::Module => {
                return self.inference.gaps.push("belongs to a class whose instances have no model".into());
            }
            None => (Sketch::Instance(self.blueprint(class)), self.footprint(class, &name).0),
        };
        let changers = match &receiver {
            Sketch::Instance(blueprint) if blueprint.constructor.is_some() => self.history(&receiver, &fields),
            _ => Vec::new(),
        };
        let guesses = self.guess_calls(class, &name, true);
        let Some(scenario) = self.first_that_returns(&receiver, &changers, guesses, &fields) else { return };
        for changer in changers.iter().filter(|changer| !changer.slots.is_empty()) {
            if self.oracle.spent() < ENOUGH {
                self.study(&Scenario { history: vec![changer.clone(); 3], ..scenario.clone() }, &fields, false);
            }
        }
    }

    /// Studies each guess in turn. If none returns, the likeliest is the one that is reported.
    fn first_that_returns(
        &mut self,
        receiver: &Sketch,
        history: &[Rc<CallSketch>],
        guesses: Vec<CallSketch>,
        fields: &BTreeSet<Name>,
    ) -> Option<Scenario> {
        let mut likeliest = None;
        for call in guesses.into_iter().take(MOST_GUESSES) {
            let mut scenario = Scenario { receiver: receiver.clone(), history: history.to_vec(), call: Rc::new(call) };
            self.inference = Inference {
                parameters: scenario.call.slots.iter().map(Slot::assumed).collect(),
                ..Inference::default()
            };
            let returns = self.study(&scenario, fields, true).or_else(|| {
                (!std::mem::take(&mut scenario.history).is_empty()).then(|| self.study(&scenario, fields, true))?
            });
            if returns == Some(true) {
                return Some(scenario);
            }
            likeliest.get_or_insert_with(|| self.inference.clone());
            if returns.is_none() || self.oracle.spent() > ENOUGH {
                break;
            }
        }
        self.inference = likeliest?;
        None
    }

    /// Adds what the scenario shows, and says whether its call can return. `None` if it cannot be run.
    fn study(&mut self, scenario: &Scenario, fields: &BTreeSet<Name>, is_first: bool) -> Option<bool> {
        // It is kept outside the session meanwhile, and put back even if time runs out.
        let mut inference = std::mem::take(&mut self.inference);
        let outcome = Interrupt::catch(|| {
            self.with_machine(Mode::Bounded(UNROLLED), |machine| {
                let exploration = scenario.explore(machine, Drafter::default(), fields)?;
                let mut describer = Describer { machine, exploration: &exploration };
                if is_first {
                    describer.successes(&mut inference);
                    describer.gaps(&mut inference);
                }
                describer.errors(&mut inference);
                let returns = inference.specs.iter().any(|spec| matches!(spec.ending, Ending::Success { .. }));
                Some((returns, bugs::leads(machine, &exploration, |raise| !is_reported(&inference, raise))))
            })
        });
        self.inference = inference;
        let (returns, leads) = match outcome.unwrap_or_else(|interrupt| interrupt.raise()) {
            Some(Some(found)) => found,
            failure => {
                let gap = if failure.is_none() {
                    "has too many paths to follow"
                } else {
                    "needs inputs that could not be made"
                };
                self.inference.gaps.extend((is_first && scenario.history.is_empty()).then(|| gap.into()));
                return None;
            }
        };
        for lead in leads {
            let bug = self.follow(scenario, lead);
            self.inference.specs.extend(bug);
        }
        Some(returns)
    }

    /// Calls that change the fields, after those that change what they use in turn.
    fn history(&mut self, receiver: &Sketch, fields: &BTreeSet<Name>) -> Vec<Rc<CallSketch>> {
        let class = self.subject.class;
        let mut names = self.changers(class, fields);
        names.retain(|name| *name != self.subject.name);
        names.truncate(MOST_CHANGERS);
        let sources: BTreeSet<Name> = names.iter().flat_map(|name| self.footprint(class, name).0).collect();
        let feeder = self.changers(class, &(&sources - fields)).into_iter().find(|name| !names.contains(name));
        let again =
            self.changers(class, fields).into_iter().filter(|name| *name == self.subject.name && names.is_empty());
        let all: Vec<Name> = feeder.into_iter().chain(names.iter().cloned()).chain(again).collect();
        all.iter().filter_map(|name| self.settle(Some(receiver), class, name)).collect()
    }

    /// Arguments for which the method returns, with no nil among them. With no receiver, it is `new`.
    fn settle(&mut self, receiver: Option<&Sketch>, class: ClassId, name: &Name) -> Option<Rc<CallSketch>> {
        let key = (class, name.clone());
        if let Some(known) = self.knowledge.settled.get(&key) {
            return known.clone();
        }
        self.knowledge.settled.insert(key.clone(), None);
        let receiver = receiver.cloned().unwrap_or_else(|| self.module(class));
        let guesses = self.guess_calls(class, name, false).into_iter().take(MOST_GUESSES);
        let settled = guesses.flat_map(CallSketch::and_shortest).map(Rc::new).find(|call| {
            let scenario = Scenario { receiver: receiver.clone(), history: Vec::new(), call: call.clone() };
            self.returns_in_the_open(&scenario)
        });
        self.knowledge.settled.insert(key, settled.clone());
        settled
    }

    /// After a call that is not followed, little is known of an object, and no input made with it can be run.
    fn returns_in_the_open(&mut self, scenario: &Scenario) -> bool {
        let returns = self.with_machine(Mode::Bounded(UNROLLED), |machine| {
            let exploration = scenario.explore(machine, Drafter::default(), &BTreeSet::new());
            machine.findings.doubts.is_empty() && exploration.is_some_and(|exploration| exploration.returns(machine))
        });
        returns == Some(true)
    }

    fn module(&mut self, module: ClassId) -> Sketch {
        Sketch::Module(module, self.program.class(module).name.clone())
    }

    /// `None` if the work is too large.
    fn with_machine<T>(&mut self, mode: Mode, work: impl FnOnce(&mut Machine) -> T) -> Option<T> {
        let (contract, mut learned) = (no_contract(), Learned::default());
        let task = Task { subject: self.subject, contract: &contract, overload: 0, mode };
        match Interrupt::catch(|| work(&mut Machine::new(&mut self.program, &mut self.oracle, &mut learned, task))) {
            Ok(result) => Some(result),
            Err(Interrupt::Exhausted) => None,
            Err(interrupt) => interrupt.raise(),
        }
    }
}

fn is_reported(inference: &Inference, raise: &Raise) -> bool {
    inference.specs.iter().any(|spec| {
        matches!(&spec.ending, Ending::Bug(bug) if bug.exception == raise.class && bug.place == raise.raised.span.place())
    })
}

/// The machine always runs under a contract. This one asks nothing.
fn no_contract() -> Contract {
    Contract {
        signature: Annotation { text: "() -> %any".into(), file: "(inferred)".into(), line: 1, scope: ScopeId(0) },
        required_by: None,
        trusted: false,
        modular: false,
        pure: false,
        modifies: None,
        raises: None,
        pure_blocks: false,
        real_floats: false,
        int_bits: None,
        bound: None,
        timeout: None,
    }
}
