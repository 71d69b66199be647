//! Tells bugs from missing preconditions. An accidental error is a bug only if the code made the culprit itself.

use std::collections::BTreeSet;
use std::sync::Arc;

use rtr_ir::source::Span;
use rtr_ir::specs::{Culprit, Ending, Spec, Suspect};
use rtr_ir::world::{Definition, Visibility};
use rtr_smt::{Model, Pattern, Query, Sort, Term};

use super::budget::Stage;
use super::describe::Describer;
use super::draft::{Drafter, Input, Script};
use super::explore::{Exploration, Raise, Scenario, class_name, same_place, with_name_errors};
use super::stage::Staging;
use super::survey::among;
use super::{Session, transcript};
use crate::machine::{Jump, Machine};
use crate::oracle::{Outcome, Patience};

/// The errors of a wrong name, a wrong number of arguments, a wrong class, or a frozen object.
const MISCALLS: &str = "NameError NoMethodError ArgumentError TypeError FrozenError";
const MOST_LEADS: usize = 12;
/// Of the loops that still depend on something unknown, such as the result of a call that is not followed.
const ROUNDS_ON_CONSTANTS: u32 = 3;

/// An input that the solver expects to end in an accidental error.
pub struct Lead {
    raise: Raise,
    script: Script,
    /// Its conditions. The ending is filled in once the culprit is known.
    spec: Spec,
    /// Other inputs of the same classes do return, so the classes are not at fault.
    is_exceptional: bool,
}

/// `is_open` says whether an error is still worth looking for. What has been added stays if the work is stopped.
pub fn find_leads(
    machine: &mut Machine,
    exploration: &Exploration,
    leads: &mut Vec<Lead>,
    is_open: impl Fn(&Raise) -> bool,
) {
    let is_candidate =
        |raise: &&Raise| raise.raised.accidental && (among(MISCALLS, &raise.class) || is_zero(raise)) && is_open(raise);
    let fair = !Term::any(exploration.drafter.outsiders.iter().copied());
    // An empty Array returns from a loop whatever its elements should have been.
    let filled = Term::all(exploration.drafter.filled.iter().copied());
    for raise in exploration.raises.iter().filter(is_candidate).take(MOST_LEADS) {
        let numbers = exploration.drafter.numbers.iter().filter(|_| is_zero(raise));
        let goal = exploration.context & raise.condition & fair & Term::all(numbers.map(|number| !number.is_zero()));
        let model = smallest(machine, &exploration.drafter, goal);
        let Some(script) = model.and_then(|model| exploration.script.pin(&model)) else { continue };
        let ending = Ending::Error { exception: raise.class.clone(), place: raise.raised.span.place() };
        let spec = Describer { machine, exploration }.spec(raise.condition, ending);
        let is_exceptional = exploration
            .returned
            .as_ref()
            .is_some_and(|returned| exploration.allows(machine, returned.condition & fair & filled));
        let raise = Raise { class: raise.class.clone(), raised: raise.raised.clone(), ..*raise };
        leads.push(Lead { raise, script, spec, is_exceptional });
    }
}

fn is_zero(raise: &Raise) -> bool {
    &*raise.class == "ZeroDivisionError"
}

/// Keeps each wish that is possible along with those before it.
fn smallest(machine: &mut Machine, drafter: &Drafter, goal: Term) -> Option<Model> {
    let mut query = Query::new([]);
    query.assert(goal);
    drafter.terms.iter().for_each(|term| _ = query.mention(*term));
    let mut ask = |wishes: &[Term], patience| match machine.oracle.ask(&mut query, wishes, &drafter.terms, patience) {
        Outcome::Possible(model) => Some(model),
        _ => None,
    };
    let mut best = ask(&[], Patience::Brief)?;
    let each = |sort: Sort, wish: &dyn Fn(Term) -> Term| {
        Term::all(drafter.terms.iter().copied().filter(|term| term.sort() == sort).map(wish))
    };
    let spelt = |range, least, most| {
        let pattern = Arc::new(Pattern::Repeat(Box::new(Pattern::Class(vec![range])), least, Some(most)));
        each(Sort::Text, &|text| text.matches(&pattern))
    };
    let (plainest, mut kept) = (!Term::any(drafter.extras.iter().copied()), Vec::new());
    let extras = drafter.extras.iter().rev().take(MOST_LEADS).map(|extra| vec![!*extra]);
    let ladders = [vec![plainest]].into_iter().chain(extras).chain([
        vec![each(Sort::Int, &|number| number.is_below(10.into())), each(Sort::Int, &|number| number.abs().le(1000))],
        vec![spelt((97, 122), 1, 1), spelt((97, 122), 0, 12), spelt((32, 126), 0, 12)],
    ]);
    for ladder in ladders {
        if ladder[0] == Term::TRUE || kept.contains(&plainest) && drafter.extras.contains(&!ladder[0]) {
            continue;
        }
        let grant = |wish: &Term| Some((*wish, ask(&[&kept[..], &[*wish]].concat(), Patience::Glance)?));
        if let Some((wish, model)) = ladder.iter().find_map(grant) {
            kept.push(wish);
            best = model;
        }
    }
    Some(best)
}

impl Session<'_> {
    /// Gives a bug spec, if the lead is one.
    pub fn follow(&mut self, scenario: &Scenario, lead: Lead) -> Option<Spec> {
        let Lead { raise, script, spec, is_exceptional } = lead;
        if !self.was_tested_for(scenario, &script, &raise.raised.span) || !self.fails(&script, &raise) {
            return None;
        }
        // Only its own callers can say what a private method is given, and in what state.
        let hidden = self.subject.method.visibility != Visibility::Public && &*self.subject.name != "initialize";
        let on_nil = raise.raised.message.ends_with("for nil");
        let culprit = match &*raise.class {
            _ if &*raise.class == "NameError" || is_plain_miscall(&raise) => Culprit::Call,
            _ if on_nil && hidden => return None,
            _ if on_nil && is_exceptional => Culprit::Nil,
            _ if is_zero(&raise) && is_exceptional && !hidden => Culprit::Zero,
            _ if self.is_inevitable(scenario, &script, &raise) => Culprit::Call,
            "TypeError" | "ArgumentError" if is_exceptional && !hidden => Culprit::Nil,
            _ => return None,
        };
        let inputs = script.call.arguments.iter().map(|given| (given.name.clone(), transcript::input(&given.input)));
        let (ruby, place) = (transcript::script(&script, hidden), raise.raised.span.place());
        let last_line = place.line + raise.raised.span.text().matches('\n').count() as i32;
        let (missing, inputs) = (missing(&raise).map(Into::into), inputs.collect());
        let suspect = Suspect { exception: raise.class, place, last_line, missing, culprit, ruby, inputs };
        Some(Spec { ending: Ending::Bug(suspect), ..spec })
    }

    /// Whether the method itself has tested for each nil that it is handed, before the place where it fails.
    fn was_tested_for(&mut self, scenario: &Scenario, script: &Script, failure: &Span) -> bool {
        let Definition::Source { code } = &self.subject.method.definition else { return false };
        let Some(body) = self.program.body(code) else { return false };
        let is_after = |test: u32| {
            body.span.source.file == failure.source.file && test < failure.start && failure.end <= body.span.end
        };
        script.call.arguments.iter().filter(|argument| matches!(argument.input, Input::Nil)).all(|argument| {
            scenario.call.slots.iter().any(|slot| slot.name == argument.name && slot.tested.is_some_and(is_after))
        })
    }

    /// Whether a run on constants may end in this error, with what was handed in hidden from it.
    fn fails(&mut self, script: &Script, raise: &Raise) -> bool {
        let outcome = self.with_machine(ROUNDS_ON_CONSTANTS, Stage::Check, |machine| {
            drop(Staging::Masked.run(machine, script));
            std::mem::take(&mut machine.exits).into_iter().any(|exit| {
                let Jump::Raise(raised) = with_name_errors(exit.jump) else { return false };
                class_name(machine, &raised).is_some_and(|class| raise.is(&class, &raised))
                    && machine.oracle.may_hold(exit.state.path.term())
            })
        });
        outcome == Some(true)
    }

    /// Lets each input be an object of any class too. The call is at fault if no such object gets near it.
    fn is_inevitable(&mut self, scenario: &Scenario, script: &Script, raise: &Raise) -> bool {
        let mut scenario = scenario.clone();
        scenario.history.retain(|step| script.history.iter().any(|(_, made)| made.name == step.name));
        let failure = &raise.raised.span;
        // Here the name or the number of the arguments may be an input's doing.
        if ["*", "&", "send", "yield", ".call"].iter().any(|sign| failure.text().contains(sign)) {
            return false;
        }
        let outcome = self.with_machine(scenario.rounds, Stage::Check, |machine| {
            // A likely result would hide that it came from an input.
            machine.is_lenient = false;
            let blurred = scenario.explore(machine, Drafter::blurred(), &BTreeSet::new())?;
            let is_later = |span: &Span| span.source.file == failure.source.file && span.start >= failure.end;
            let is_lost = blurred.stuck.iter().any(|(fault, _)| !is_later(&fault.span)) || blurred.stumbled;
            let is_doubted = machine.findings.doubts.iter().any(|doubt| same_place(&doubt.span, failure));
            Some(!is_lost && !is_doubted)
        });
        outcome.flatten() == Some(true)
    }
}

/// The name in a NameError's message.
fn missing(raise: &Raise) -> Option<&str> {
    raise.raised.message.split('`').nth(1).filter(|_| among("NameError NoMethodError", &raise.class))
}

/// Whether the text of the call says all that its failure depends on: the name, the receiver and the arity.
fn is_plain_miscall(raise: &Raise) -> bool {
    let text = raise.raised.span.text();
    let is_fixed = |receiver: &str| {
        receiver == "self" || receiver.split("::").all(|part| part.starts_with(char::is_uppercase) && is_word(part))
    };
    let call = text.split_once('.').filter(|(receiver, _)| is_fixed(receiver)).map_or(text, |(_, call)| call);
    let (name, arguments) = call.split_once(['(', ' ']).unwrap_or((call, ""));
    match missing(raise) {
        Some(missing) => missing == name,
        None => {
            raise.raised.message.starts_with("wrong number of arguments")
                && is_word(name)
                && !among("send __send__ public_send yield", name)
                && !arguments.contains(['.', '*', '&', '['])
        }
    }
}

fn is_word(text: &str) -> bool {
    text.chars().all(|letter| letter.is_alphanumeric() || "_?!".contains(letter))
}
