//! Which scenarios are run for a method, and what is kept of each.

use std::collections::BTreeSet;

use rtr_ir::Name;
use rtr_ir::specs::{Culprit, Ending, Inference};
use rtr_ir::world::Layout;
use rtr_kernel::Interrupt;

use super::Session;
use super::budget::Stage;
use super::describe::Describer;
use super::draft::Drafter;
use super::explore::{Raise, Scenario};
use super::guess::{MOST_GUESSES, Purpose};
use super::history::{self, History};
use super::leads::Leads;
use super::sketch::{CallSketch, ParameterSketch, Sketch};

#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    /// It meets nothing that could fail, so longer structures are not worth trying.
    AlwaysReturns,
    Returns,
    NeverReturns,
    /// The receiver or the arguments could not be made.
    Unmade,
    TooLarge,
}

/// The first scenario gives all kinds of spec. Later ones add only errors and bugs.
#[derive(Clone, Copy, PartialEq)]
enum Turn {
    First,
    /// In the place of a first that was too large.
    Simpler,
    Later,
    /// With other constants of the same classes as one that returned.
    Variant,
}

impl Session<'_> {
    pub fn infer(&mut self) {
        let (class, name) = (self.subject.class, self.subject.name.clone());
        let described = self.program.class(class);
        let constructed = Some(class).filter(|_| &*name == "initialize" && !described.is_module);
        let (receiver, fields) = match described.attached.or(constructed) {
            Some(module) if constructed.is_some() => (self.module(module), self.footprint(class, &name).1),
            Some(module) => (self.module(module), BTreeSet::new()),
            None if let Some(literal) = self.literal(class) => (literal, BTreeSet::new()),
            None if described.layout == Layout::Native || described.layout == Layout::Module => {
                return self.inference.gaps.push("belongs to a class whose instances have no model".into());
            }
            None => (Sketch::Instance(self.blueprint(class)), self.footprint(class, &name).0),
        };
        let is_built = matches!(&receiver, Sketch::Instance(blueprint) if blueprint.constructor.is_some());
        let first = if is_built { self.first_history(&receiver, &fields) } else { Vec::new() };
        let guesses = self.guess_calls(class, &name, Purpose::Study);
        let Some((scenario, outcome)) = self.first_that_returns(&receiver, &first, guesses, &fields) else { return };
        if let Some(variant) = scenario.with_empty_texts().filter(|_| outcome != Outcome::NeverReturns) {
            self.study(&variant, &fields, Turn::Variant);
        }
        if is_built {
            let others = self.other_histories(&receiver, &fields, &first);
            self.study_each(&scenario, others, &fields);
        }
        if outcome != Outcome::AlwaysReturns {
            self.study_each(&scenario, history::longer(&first), &fields);
        }
        for history in history::deeper(&first) {
            if self.wants_more_states {
                self.study_each(&scenario, vec![history], &fields);
            }
        }
    }

    fn study_each(&mut self, scenario: &Scenario, histories: Vec<History>, fields: &BTreeSet<Name>) {
        for history in histories {
            if self.budget.is_ample() {
                self.study(&Scenario { history, ..scenario.clone() }, fields, Turn::Later);
            }
        }
    }

    /// Studies each guess in turn. If none returns, the likeliest is the one that is reported.
    fn first_that_returns(
        &mut self,
        receiver: &Sketch,
        history: &History,
        guesses: Vec<CallSketch>,
        fields: &BTreeSet<Name>,
    ) -> Option<(Scenario, Outcome)> {
        let mut likeliest = None;
        for call in guesses.into_iter().take(MOST_GUESSES) {
            let (scenario, outcome) =
                self.study_or_simplify(Scenario::new(receiver, history, call), fields, Turn::First);
            // A Float would hide the division by zero, and an object of no known class any refusal.
            if outcome == Outcome::Returns || outcome == Outcome::AlwaysReturns || makes_bad_argument(&self.inference) {
                return Some((scenario, outcome));
            }
            likeliest.get_or_insert_with(|| self.inference.clone());
            if outcome == Outcome::TooLarge || !self.budget.is_ample() {
                break;
            }
        }
        self.inference = likeliest?;
        if self.inference.specs.is_empty() && self.inference.gaps.is_empty() {
            self.inference.gaps.push("returns for none of the inputs that were tried".into());
        }
        None
    }

    fn study_or_simplify(&mut self, scenario: Scenario, fields: &BTreeSet<Name>, turn: Turn) -> (Scenario, Outcome) {
        let parameters = scenario.call.slots.iter().map(ParameterSketch::assumed).collect();
        self.inference = Inference { parameters, ..Inference::default() };
        let outcome = self.study(&scenario, fields, turn);
        let gap = match outcome {
            Outcome::AlwaysReturns | Outcome::Returns | Outcome::NeverReturns => {
                let word = scenario.call.word.iter().map(|word| format!("{word:?} for each text"));
                let number = scenario.call.number.map(|number| format!("{number} for each Integer"));
                let example = scenario.by_example.then(|| "one object of each class".into());
                let constants = word.chain(number).chain(example).collect::<Vec<_>>().join(" and ");
                (!constants.is_empty()).then(|| format!("was tried only with {constants}"))
            }
            _ if let Some(simpler) = scenario.simpler(self.key.as_ref()) => {
                return self.study_or_simplify(simpler, fields, Turn::Simpler);
            }
            Outcome::TooLarge => Some("has too many paths to follow".into()),
            Outcome::Unmade => Some("needs inputs that could not be made".into()),
        };
        self.inference.gaps.extend(gap);
        (scenario, outcome)
    }

    /// Adds what the scenario shows.
    fn study(&mut self, scenario: &Scenario, fields: &BTreeSet<Name>, turn: Turn) -> Outcome {
        // It is kept outside the session meanwhile, and put back even if time runs out.
        let (mut inference, mut leads, budget) = (std::mem::take(&mut self.inference), Leads::default(), self.budget);
        let is_main = matches!(turn, Turn::First | Turn::Simpler);
        let stage = if turn == Turn::First { Stage::Explore } else { Stage::Retry };
        let outcome = Interrupt::catch(|| {
            self.with_machine(scenario.mode(), stage, |machine| {
                let Some(exploration) = scenario.explore(machine, Drafter::default(), fields) else {
                    return Outcome::Unmade;
                };
                let described = budget.allow(Stage::Report, || {
                    let mut describer = Describer { machine, exploration: &exploration };
                    if is_main {
                        describer.successes(fields, &mut inference);
                    }
                    describer.errors(&mut inference);
                    if is_main {
                        describer.gaps(&mut inference);
                    }
                });
                if described.is_none() && inference.specs.is_empty() {
                    return Outcome::TooLarge;
                }
                let searched = budget.allow(Stage::Report, || {
                    leads.find(machine, &exploration, |raise| !is_reported(&inference, raise));
                });
                if is_main && described.and(searched).is_none() {
                    inference.gaps.push("has more endings than were looked into".into());
                }
                let returns = inference.specs.iter().any(|spec| matches!(spec.ending, Ending::Success { .. }));
                match returns {
                    true if exploration.raises.is_empty() && !exploration.has_structure => Outcome::AlwaysReturns,
                    true => Outcome::Returns,
                    false => Outcome::NeverReturns,
                }
            })
        });
        self.inference = inference;
        let outcome = outcome.unwrap_or_else(|interrupt| interrupt.raise()).unwrap_or(Outcome::TooLarge);
        self.wants_more_states = leads.wants_more_states || self.wants_more_states && !is_main;
        for mut lead in leads.found {
            lead.is_exceptional |= turn == Turn::Variant;
            let bug = if self.budget.is_gone() { None } else { self.follow(scenario, lead) };
            self.inference.specs.extend(bug);
        }
        outcome
    }
}

fn makes_bad_argument(inference: &Inference) -> bool {
    inference.specs.iter().any(
        |spec| matches!(&spec.ending, Ending::Bug(bug) if matches!(bug.culprit, Culprit::Zero | Culprit::Argument)),
    )
}

fn is_reported(inference: &Inference, raise: &Raise) -> bool {
    inference.specs.iter().any(|spec| {
        matches!(&spec.ending, Ending::Bug(bug) if bug.exception == raise.class && bug.place == raise.raised.span.place())
    })
}
