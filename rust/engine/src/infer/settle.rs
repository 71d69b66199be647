//! The calls that build a receiver and bring it into other states, with arguments for which they return.

use std::collections::BTreeSet;
use std::rc::Rc;

use rtr_ir::Name;
use rtr_ir::world::ClassId;

use super::budget::Stage;
use super::draft::Drafter;
use super::explore::{ANY_WORD, Scenario};
use super::guess::{MOST_GUESSES, Purpose};
use super::sketch::{Blueprint, CallSketch, Sketch};
use super::{Session, example};
use crate::value::Atom;

const MOST_FACTORIES: usize = 4;

/// A call that was seen to return.
struct Settled {
    call: Rc<CallSketch>,
    example: Option<Rc<CallSketch>>,
    /// It met no object or call that is not known, which might really have refused the arguments.
    is_sure: bool,
}

impl Session<'_> {
    pub fn blueprint(&mut self, class: ClassId) -> Rc<Blueprint> {
        if let Some(known) = self.knowledge.blueprints.get(&class) {
            return known.clone();
        }
        // This stands while the constructor is being settled, and for good if there is none.
        let assembled = self.assembled(class);
        self.knowledge.blueprints.insert(class, assembled.clone());
        let described = self.program.class(class);
        if described.is_module || described.name.starts_with('#') {
            return assembled;
        }
        let Some(Settled { call, example, .. }) = self.constructor(class) else { return assembled };
        let blueprint = Rc::new(Blueprint { constructor: Some(call), example, ..(*assembled).clone() });
        self.knowledge.blueprints.insert(class, blueprint.clone());
        blueprint
    }

    pub fn module(&mut self, module: ClassId) -> Sketch {
        Sketch::Module(module, self.program.class(module).name.clone())
    }

    /// `new`, or else a class method that calls it.
    fn constructor(&mut self, class: ClassId) -> Option<Settled> {
        let (module, singleton) = (self.module(class), self.program.class(class).object.class);
        let is_open = self.is_public(singleton, &"new".into());
        is_open.then(|| self.settle(&module, class, &"initialize".into(), Some(class))).flatten().or_else(|| {
            let mut names = self.method_names(singleton).to_vec();
            names.retain(|name| &**name != "new" && self.is_public(singleton, name) && self.calls_new(singleton, name));
            names.sort_by_key(|name| &**name != "[]");
            names.iter().take(MOST_FACTORIES).find_map(|name| self.settle(&module, singleton, name, Some(class)))
        })
    }

    fn calls_new(&mut self, singleton: ClassId, name: &Name) -> bool {
        let calls = &self.survey(singleton, name, None).own_calls;
        calls.contains("new") || calls.iter().any(|call| self.survey(singleton, call, None).own_calls.contains("new"))
    }

    pub fn change(&mut self, receiver: &Sketch, name: &Name) -> Option<Rc<CallSketch>> {
        let key = (self.subject.class, name.clone());
        if let Some(known) = self.knowledge.changes.get(&key) {
            return known.clone();
        }
        self.knowledge.changes.insert(key.clone(), None);
        let call = self.settle(receiver, key.0, name, None).map(|settled| settled.call);
        self.knowledge.changes.insert(key, call.clone());
        call
    }

    /// Arguments for which the method returns, with no nil among them. It must return a `product`, if one is named.
    fn settle(&mut self, receiver: &Sketch, class: ClassId, name: &Name, product: Option<ClassId>) -> Option<Settled> {
        let guesses = self.guess_calls(class, name, Purpose::Settle).into_iter().take(MOST_GUESSES);
        let (mut tried, mut unsure) = (Vec::new(), None);
        for call in guesses.flat_map(|call| [call.clone(), call.shortest()]) {
            if !tried.contains(&call) {
                tried.push(call.clone());
                match self.try_call(receiver, call, product) {
                    Some(settled) if settled.is_sure => return Some(settled),
                    settled => unsure = unsure.or(settled),
                }
            }
        }
        unsure
    }

    fn try_call(&mut self, receiver: &Sketch, call: CallSketch, product: Option<ClassId>) -> Option<Settled> {
        let has_ducks = call.slots.iter().any(|parameter| matches!(parameter.sketch, Sketch::Duck(_)));
        let (scenario, budget) = (Scenario::new(receiver, &[], call), self.budget);
        let outcome = self.with_machine(scenario.mode(), Stage::Settle, |machine| {
            let exploration = scenario.explore(machine, Drafter::default(), &BTreeSet::new())?;
            let result = &exploration.returned.as_ref()?.value;
            let is_product = |class| {
                result.cases().iter().all(|case| matches!(&case.atom, Atom::Object(object) if object.class == class))
            };
            if !product.is_none_or(is_product) || !exploration.returns(machine) {
                return None;
            }
            let example = product.and_then(|_| budget.allow(Stage::Report, || example::find(machine, &exploration))?);
            let is_sure = exploration.doubts.is_empty() && !has_ducks;
            Some(Settled { call: scenario.call.clone(), example: example.map(Rc::new), is_sure })
        });
        outcome.unwrap_or_else(|| {
            let word = self.key.clone().unwrap_or_else(|| ANY_WORD.into());
            self.try_call(receiver, scenario.call.with_word(&word)?, product)
        })
    }
}
