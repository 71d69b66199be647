//! One set of arguments for which a constructor returns. It stands in for all of them where they take too much work.

use std::rc::Rc;
use std::sync::Arc;

use rtr_ir::signature::ParameterKind;
use rtr_kernel::{Outcome, ResourceLimit};
use rtr_smt::{Pattern, Query, Sort, Term};

use super::draft::{Argument, Input, Message};
use super::explore::Exploration;
use super::sketch::{Blueprint, CallSketch, ParameterSketch, Sketch};
use crate::machine::Machine;

/// It prefers full collections and small positive numbers, since few methods refuse those.
pub fn find(machine: &mut Machine, exploration: &Exploration) -> Option<CallSketch> {
    let (drafter, mut query) = (&exploration.drafter, Query::new([]));
    query.assert(exploration.context & exploration.returned.as_ref()?.condition);
    let word = Arc::new(Pattern::Repeat(Box::new(Pattern::Class(vec![(97, 122)])), 1, Some(3)));
    let texts = drafter.terms.iter().filter(|term| term.sort() == Sort::Text).map(|text| text.matches(&word));
    let numbers = drafter.numbers.iter().copied().map(|number| number.ge(1) & number.le(9));
    let (texts, numbers, full) = (Term::all(texts), Term::all(numbers), Term::all(drafter.full.iter().copied()));
    [full & numbers & texts, full & numbers, full, Term::TRUE].into_iter().find_map(|wish| {
        let Outcome::Possible(model) = machine.solver.ask(&mut query, &[wish], &drafter.terms, ResourceLimit::Glance)
        else {
            return None;
        };
        call(&exploration.script.call.pin(&model)?)
    })
}

fn call(message: &Message) -> Option<CallSketch> {
    let (name, slots) = (message.name.clone(), slots(&message.arguments)?);
    Some(CallSketch { name, slots, block: message.block.is_some(), word: None, number: None })
}

fn slots(arguments: &[Argument]) -> Option<Vec<ParameterSketch>> {
    let parameter = |argument: &Argument| {
        let kind = if argument.is_keyword { ParameterKind::Keyword } else { ParameterKind::Required };
        Some(ParameterSketch {
            name: argument.name.clone(),
            kind,
            sketch: sketch(&argument.input)?,
            tested: None,
            arbitrary: false,
        })
    };
    arguments.iter().map(parameter).collect()
}

fn sketch(input: &Input) -> Option<Sketch> {
    let exactly = |class: Sketch, term: &Term| Sketch::Exactly(Rc::new(class), term.op());
    Some(match input {
        Input::Nil => Sketch::Nil,
        Input::Bool(term) => exactly(Sketch::Bool, term),
        Input::Integer(term) => exactly(Sketch::Integer, term),
        Input::Float(term) => exactly(Sketch::Float, term),
        Input::Symbol(term) => exactly(Sketch::Symbol, term),
        Input::String(term) => exactly(Sketch::String, term),
        Input::Array(_, items) => Sketch::Tuple(items.iter().map(sketch).collect::<Option<_>>()?),
        Input::Hash(keys, pairs) => Sketch::Hash(*keys, slots(pairs)?),
        Input::Proc(_) => Sketch::Proc,
        Input::Module(module, name) => Sketch::Module(*module, name.clone()),
        Input::New(blueprint, new, _) => {
            let constructor = Some(Rc::new(call(new)?));
            Sketch::Instance(Rc::new(Blueprint { constructor, example: None, ..(**blueprint).clone() }))
        }
        Input::Unknown(_) => Sketch::Duck(Vec::new()),
        Input::Assembled(..) | Input::Either(_) => return None,
    })
}
