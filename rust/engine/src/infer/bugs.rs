//! Tells bugs from missing preconditions. An accidental error is a bug only if the code made the culprit itself.

use std::collections::BTreeSet;

use rtr_ir::reason::Message;
use rtr_ir::source::Span;
use rtr_ir::specs::{Culprit, Ending, Spec, Suspect};
use rtr_ir::world::{Definition, Visibility};

use super::budget::Stage;
use super::draft::{Drafter, Input, Script};
use super::explore::{Raise, Scenario, same_place};
use super::leads::{Lead, Numbers, is_suspicious};
use super::origins::{Operands, Origin};
use super::survey::among;
use super::trial::Standing;
use super::{Session, transcript};
use crate::machine::Policy;

impl Session<'_> {
    /// Gives a bug spec, if the lead is one.
    pub fn follow(&mut self, scenario: &Scenario, lead: Lead) -> Option<Spec> {
        let (raise, span) = (&lead.raise, &lead.raise.raised.span);
        let is_fair = |(script, numbers): &&(Script, Numbers)| {
            self.was_tested_for(scenario, script, span)
                && self.may_fail(script, raise).unwrap_or_else(|| self.made_refused_argument(&lead, *numbers))
        };
        let (script, numbers) = lead.scripts.iter().find(is_fair)?;
        let culprit = match self.made_refused_argument(&lead, *numbers) {
            true => Culprit::Argument,
            false => self.culprit(scenario, script, &lead)?,
        };
        let standing = self.standing(script, raise)?;
        let inputs = script.call.arguments.iter().map(|given| (given.name.clone(), transcript::input(&given.input)));
        let suspect = Suspect {
            exception: raise.class.clone(),
            message: raise.raised.message.to_string(),
            place: span.place(),
            last_line: span.place().line + span.text().matches('\n').count() as i32,
            missing: raise.raised.message.missing_name().map(Into::into),
            culprit,
            ruby: transcript::script(script, self.is_hidden()),
            inputs: inputs.collect(),
            is_runnable: standing != Standing::Certain,
            is_timely: standing == Standing::Timely,
        };
        Some(Spec { ending: Ending::Bug(suspect), ..lead.spec })
    }

    fn culprit(&mut self, scenario: &Scenario, script: &Script, lead: &Lead) -> Option<Culprit> {
        // Only its own callers can say what a private method is given, and in what state.
        let (raise, is_hidden) = (&lead.raise, self.is_hidden());
        let (is_on_nil, may_blame_nil) = (raise.is_on_nil(), lead.is_exceptional && !is_hidden);
        match &*raise.class {
            _ if !is_suspicious(raise) => None,
            "NameError" => Some(Culprit::Call),
            "FrozenError" if is_on_constant(raise) => Some(Culprit::Call),
            _ if is_plain_miscall(raise) => Some(Culprit::Call),
            _ if is_on_nil && is_hidden => None,
            _ if is_on_nil && may_blame_nil => Some(Culprit::Nil),
            _ if !is_on_nil && self.is_on_known_class(raise) => Some(Culprit::Call),
            _ if raise.is_zero_division() && !is_hidden => Some(Culprit::Zero),
            _ if self.is_inevitable(scenario, script, raise) => Some(Culprit::Call),
            "TypeError" | "ArgumentError" if may_blame_nil => Some(Culprit::Nil),
            _ => None,
        }
    }

    /// Which argument was refused is not known, so none that was handed in may be a likely one.
    fn made_refused_argument(&mut self, lead: &Lead, numbers: Numbers) -> bool {
        if !lead.raise.is_refusal() || numbers == Numbers::Any || self.is_hidden() {
            return false;
        }
        let Some(Operands { receiver, arguments }) = self.operands(&lead.raise.raised.span) else { return false };
        let has = |origin| arguments.contains(&origin);
        let (owns_receiver, owns_arguments) = (receiver != Origin::HandedIn, !has(Origin::HandedIn));
        match &*lead.raise.class {
            // `number.chr` refuses its receiver.
            _ if arguments.is_empty() => owns_receiver,
            // A key that a Hash lacks is the fault of whoever made the Hash.
            "KeyError" => owns_receiver && owns_arguments,
            _ if has(Origin::Computed) => owns_arguments || numbers == Numbers::Modest,
            // With only literals it may be the receiver that is refused, as by `template % 1`.
            class if owns_arguments => owns_receiver || lead.is_constant || class == "IndexError",
            // An ArgumentError may come of the class that was guessed.
            class => has(Origin::Literal) && lead.is_constant && class != "ArgumentError",
        }
    }

    /// Whether the missing method is called on a variable whose class the code itself has settled.
    fn is_on_known_class(&mut self, raise: &Raise) -> bool {
        let span = &raise.raised.span;
        let Some((variable, call)) = span.text().split_once('.') else { return false };
        raise.raised.message.missing_name().is_some_and(|name| call.starts_with(name))
            && (self.holds_only_literals(variable) || self.was_tested_for_class(variable, span))
    }

    fn holds_only_literals(&mut self, field: &str) -> bool {
        let class = self.subject.class;
        let surveys: Vec<_> = self.method_names(class).iter().map(|name| self.survey(class, name, None)).collect();
        surveys.iter().any(|survey| survey.changes.contains(field))
            && surveys.iter().all(|survey| !survey.computed.contains(field))
    }

    fn was_tested_for_class(&mut self, parameter: &str, place: &Span) -> bool {
        let survey = self.survey(self.subject.class, &self.subject.name, None);
        survey.classed.iter().any(|(name, branch)| {
            &**name == parameter
                && branch.source.file == place.source.file
                && (branch.start..branch.end).contains(&place.start)
        })
    }

    fn is_hidden(&self) -> bool {
        self.subject.method.visibility != Visibility::Public && &*self.subject.name != "initialize"
    }

    /// Whether the method itself has tested for each nil that it is handed, before the place where it fails.
    fn was_tested_for(&mut self, scenario: &Scenario, script: &Script, failure: &Span) -> bool {
        let Definition::Source { code } = &self.subject.method.definition else { return false };
        let Some(body) = self.program.body(code) else { return false };
        let is_after = |test: u32| {
            body.span.source.file == failure.source.file && test < failure.start && failure.end <= body.span.end
        };
        script.call.arguments.iter().filter(|argument| matches!(argument.input, Input::Nil)).all(|argument| {
            scenario
                .call
                .slots
                .iter()
                .any(|parameter| parameter.name == argument.name && parameter.tested.is_some_and(is_after))
        })
    }

    /// Lets each input be an object of any class too. The call is at fault if no such object gets near it.
    fn is_inevitable(&mut self, scenario: &Scenario, script: &Script, raise: &Raise) -> bool {
        let mut scenario = scenario.clone();
        scenario.history.retain(|step| script.history.iter().any(|(_, made)| made.name == step.name));
        let failure = &raise.raised.span;
        if is_indirect(failure.text()) {
            return false;
        }
        let outcome = self.with_machine(scenario.mode(), Stage::Check, |machine| {
            // A likely result would hide that it came from an input.
            machine.policy = Policy::Exploring;
            let blurred = scenario.explore(machine, Drafter::blurred(), &BTreeSet::new())?;
            let is_later = |span: &Span| span.source.file == failure.source.file && span.start >= failure.end;
            let is_lost = blurred.stuck.iter().any(|(fault, _)| !is_later(&fault.span)) || blurred.stumbled;
            let is_doubted = machine.findings.doubts.iter().any(|doubt| same_place(&doubt.span, failure));
            Some(!is_lost && !is_doubted)
        });
        outcome.flatten() == Some(true)
    }
}

/// Whether the name that is called, or the number of the arguments, may be an input's doing.
fn is_indirect(call: &str) -> bool {
    let mut words = call.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    call.contains(['*', '&']) || words.any(|word| among("send __send__ public_send yield call", word))
}

/// Whether the text of the call says all that its failure depends on: the name, the receiver and the arity.
fn is_plain_miscall(raise: &Raise) -> bool {
    let text = raise.raised.span.text();
    let is_fixed = |receiver: &str| receiver == "self" || is_constant(receiver);
    let call = text.split_once('.').filter(|(receiver, _)| is_fixed(receiver)).map_or(text, |(_, call)| call);
    let (name, arguments) = call.split_once(['(', ' ']).unwrap_or((call, ""));
    match raise.raised.message.missing_name() {
        Some(missing) => missing == name,
        None => {
            raise.raised.message == Message::Arity
                && is_word(name)
                && !among("send __send__ public_send yield", name)
                && !arguments.contains(['.', '*', '&', '['])
        }
    }
}

fn is_on_constant(raise: &Raise) -> bool {
    raise.raised.span.text().split(['.', '[', ' ']).next().is_some_and(is_constant)
}

fn is_constant(text: &str) -> bool {
    text.split("::").all(|part| part.starts_with(char::is_uppercase) && is_word(part))
}

fn is_word(text: &str) -> bool {
    text.chars().all(|letter| letter.is_alphanumeric() || "_?!".contains(letter))
}
