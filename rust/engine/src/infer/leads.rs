//! Small inputs that the solver expects to end in an accidental error.

use std::sync::Arc;

use rtr_ir::specs::{Ending, Spec};
use rtr_kernel::{Outcome, ResourceLimit};
use rtr_smt::{Model, Pattern, Query, Sort, Term};

use super::describe::Describer;
use super::draft::{Drafter, Script};
use super::explore::{Exploration, Raise};
use super::survey::among;
use crate::machine::Machine;

/// The errors that a nil, a zero or a wrong call can cause.
const SUSPICIOUS: &str = "NameError NoMethodError ArgumentError TypeError FrozenError ZeroDivisionError";
/// Hardly a core method refuses a number from 1 to this, even as a part of a date.
const MODEST: i32 = 12;
const MOST_LEADS: usize = 12;
const MOST_EXTRAS: usize = 16;

/// How harmless the numbers are that a script hands in.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Numbers {
    Any,
    Natural,
    Modest,
}

pub struct Lead {
    pub raise: Raise,
    /// The best first. The solver may be wrong about a text, so there can be a second.
    pub scripts: Vec<(Script, Numbers)>,
    /// Its conditions. The ending is filled in once the culprit is known.
    pub spec: Spec,
    /// Other inputs of the same classes do return, so the classes are not at fault.
    pub is_exceptional: bool,
    /// Every input ends in it.
    pub is_constant: bool,
}

#[derive(Default)]
pub struct Leads {
    pub found: Vec<Lead>,
    /// Some error needs a state of the receiver that this exploration does not reach.
    pub wants_more_states: bool,
}

impl Leads {
    /// `is_open` says whether an error is still worth looking for. What has been added stays if the work is stopped.
    pub fn find(&mut self, machine: &mut Machine, exploration: &Exploration, is_open: impl Fn(&Raise) -> bool) {
        let is_candidate =
            |raise: &&Raise| raise.raised.accidental && (is_suspicious(raise) || raise.is_refusal()) && is_open(raise);
        let drafter = &exploration.drafter;
        let fair = !Term::any(drafter.outsiders.iter().copied());
        for raise in exploration.raises.iter().filter(is_candidate).take(MOST_LEADS) {
            let numbers = drafter.numbers.iter().filter(|_| raise.is_zero_division());
            let allowed = fair & Term::all(numbers.map(|number| !number.is_zero()));
            let models = graded_models(machine, drafter, exploration.context & allowed, raise);
            let pin = |(model, numbers): &(Model, Numbers)| Some((exploration.script.pin(model)?, *numbers));
            let scripts: Vec<_> = models.iter().filter_map(pin).collect();
            if scripts.is_empty() {
                // A structure keeps its own nils out of reach, and longer ones are tried anyway.
                let is_kept_away = exploration.has_structure && raise.is_on_nil();
                self.wants_more_states |=
                    models.is_empty() && !is_kept_away && machine.solver.may_hold(allowed & raise.condition);
                continue;
            }
            let ending = Ending::Error { exception: raise.class.clone(), place: raise.raised.span.place() };
            let spec = Describer { machine, exploration }.spec(raise.condition, ending);
            let usual = fair & Term::all(drafter.filled.iter().copied());
            let returned = exploration.returned.as_ref();
            let is_exceptional = returned.is_some_and(|it| exploration.allows(machine, it.condition & usual));
            let is_constant = raise.is_refusal()
                && !is_exceptional
                && !exploration.is_particular
                && !exploration.allows(machine, !raise.condition);
            self.found.push(Lead { raise: raise.clone(), scripts, spec, is_exceptional, is_constant });
        }
    }
}

pub fn is_suspicious(raise: &Raise) -> bool {
    among(SUSPICIOUS, &raise.class)
}

/// For a refused argument, the models with the most harmless numbers that there are.
fn graded_models(machine: &mut Machine, drafter: &Drafter, allowed: Term, raise: &Raise) -> Vec<(Model, Numbers)> {
    let each = |test: &dyn Fn(Term) -> Term| Term::all(drafter.numbers.iter().copied().map(test));
    let ones = each(&|number| number.ge(1) & number.le(1)) & !Term::any(drafter.extras.iter().copied());
    // The plainest input of all needs no wishes, and each wish is dear where there is a calendar.
    if raise.is_refusal()
        && drafter.terms.iter().all(|term| term.sort() != Sort::Text)
        && let Some(search) = Search::new(machine, drafter, allowed & ones, raise.condition).filter(|it| it.is_decided)
    {
        return vec![(search.best, Numbers::Modest)];
    }
    let mut with = |limit: Term, numbers: Numbers| {
        let models = small_models(machine, drafter, allowed & limit, raise.condition);
        (!models.is_empty()).then(|| models.into_iter().map(|model| (model, numbers)).collect::<Vec<_>>())
    };
    let any = with(Term::TRUE, Numbers::Any).unwrap_or_default();
    if any.is_empty() || !raise.is_refusal() {
        return any;
    }
    with(each(&|number| number.ge(1) & number.le(MODEST)), Numbers::Modest)
        .or_else(|| with(each(&|number| number.ge(0)), Numbers::Natural))
        .unwrap_or(any)
}

/// The plainest model of the goal, and then one with empty texts if the first has others.
fn small_models(machine: &mut Machine, drafter: &Drafter, allowed: Term, goal: Term) -> Vec<Model> {
    let Some(mut search) = Search::new(machine, drafter, allowed, goal) else { return Vec::new() };
    let each = |sort: Sort, wish: &dyn Fn(Term) -> Term| {
        Term::all(drafter.terms.iter().copied().filter(|term| term.sort() == sort).map(wish))
    };
    let spelt = |letters, least, most| {
        let pattern = Arc::new(Pattern::Repeat(Box::new(Pattern::Class(vec![letters])), least, Some(most)));
        each(Sort::Text, &|text| text.matches(&pattern))
    };
    if !search.grant(!Term::any(drafter.extras.iter().copied())) {
        drafter.extras.iter().rev().take(MOST_EXTRAS).for_each(|extra| _ = search.grant(!*extra));
    }
    let sizes =
        [each(Sort::Int, &|number| number.is_below(10.into())), each(Sort::Int, &|number| number.abs().le(1000))];
    _ = sizes.into_iter().any(|wish| search.grant(wish));
    let no_text = each(Sort::Text, &|text| text.equals(Term::text("")));
    let with_no_text = if no_text == Term::TRUE { None } else { search.model_with(no_text) };
    let (lower_case, printable) = ((97, 122), (32, 126));
    let spellings = [spelt(lower_case, 1, 1), spelt(lower_case, 0, 12), spelt(printable, 0, 12)];
    _ = spellings.into_iter().any(|wish| search.grant(wish));
    [search.best].into_iter().chain(with_no_text).collect()
}

/// A model of a goal, and of as many wishes as can be had along with it.
struct Search<'s, 'a, 'p> {
    machine: &'s mut Machine<'a, 'p>,
    terms: &'s [Term],
    query: Query,
    granted: Vec<Term>,
    best: Model,
    /// The model is one of the goal, and not merely an input that is allowed.
    is_decided: bool,
}

impl<'s, 'a, 'p> Search<'s, 'a, 'p> {
    /// If the goal is too hard for the solver, any plain input that is allowed is worth a trial.
    fn new(machine: &'s mut Machine<'a, 'p>, drafter: &'s Drafter, allowed: Term, goal: Term) -> Option<Self> {
        let (mut query, terms) = (Query::new([]), &drafter.terms);
        query.assert(allowed & goal);
        terms.iter().for_each(|term| _ = query.mention(*term));
        match machine.solver.ask(&mut query, &[], terms, ResourceLimit::Brief) {
            Outcome::Possible(best) => {
                Some(Search { machine, terms, query, granted: Vec::new(), best, is_decided: true })
            }
            Outcome::Undecided if goal != Term::TRUE => {
                Search::new(machine, drafter, allowed, Term::TRUE).map(|search| Search { is_decided: false, ..search })
            }
            _ => None,
        }
    }

    fn grant(&mut self, wish: Term) -> bool {
        if wish != Term::TRUE {
            let Some(model) = self.model_with(wish) else { return false };
            self.granted.push(wish);
            self.best = model;
        }
        true
    }

    fn model_with(&mut self, wish: Term) -> Option<Model> {
        let wishes = [&self.granted[..], &[wish]].concat();
        match self.machine.solver.ask(&mut self.query, &wishes, self.terms, ResourceLimit::Glance) {
            Outcome::Possible(model) => Some(model),
            _ => None,
        }
    }
}
