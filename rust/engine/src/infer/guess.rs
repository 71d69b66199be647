//! From evidence to sketches.

use std::collections::BTreeSet;
use std::rc::Rc;

use rtr_ir::Name;
use rtr_ir::signature::ParameterKind;
use rtr_ir::world::{ClassId, Layout, Visibility};

use super::Session;
use super::evidence::{Evidence, Onward, extend_with_new};
use super::sketch::{Blueprint, CallSketch, ParameterSketch, Sizes, Sketch};
use super::survey::among;
use crate::program::answered;

/// At the classes of one call's arguments.
pub const MOST_GUESSES: usize = 5;
const MOST_CHOICES: usize = 3;
const DEEPEST: usize = 2;
/// An Integer has these too, but is seldom what is meant.
const COLLECTIVE: &str = "size [] length";
const TEXTUAL: &str = "name title text str string s label path line message msg word url uri prefix suffix code source";
const LINKS: &str = "next prev previous left right parent rest succ";
const SYMBOLIC: &str = "key sym symbol kind type mode method";

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// To see each way in which the call ends.
    Study,
    /// To make a call that returns.
    Settle,
}

impl Session<'_> {
    /// The likeliest sketch of a call, and then those that differ from it in one parameter.
    pub fn guess_calls(&mut self, class: ClassId, name: &Name, purpose: Purpose) -> Vec<CallSketch> {
        let survey = self.survey(class, name, None);
        let (mut slots, mut others) = (Vec::new(), Vec::new());
        for (position, (parameter, kind)) in self.parameters(class, name, None).into_iter().enumerate() {
            let mut evidence = survey.uses.get(&parameter).cloned().unwrap_or_default();
            if &**name == "initialize" {
                let class = self.program.class(class).object.class;
                evidence.onward.push(Onward::Argument { class, method: "new".into(), after: None, position });
            }
            evidence = self.gather(evidence);
            if kind == ParameterKind::Rest {
                evidence = self.gather(evidence.element.map(|element| *element).unwrap_or_default());
            }
            let mut choices = self.choices(class, &parameter, &evidence, 0).into_iter().map(|sketch| match sketch {
                Sketch::Bool => sketch,
                _ if purpose == Purpose::Settle => sketch.usual(),
                _ if evidence.tested.is_some() && kind != ParameterKind::Rest => or_nil(sketch),
                _ => sketch,
            });
            let sketch = choices.next().unwrap_or(Sketch::Integer);
            let arbitrary = evidence.is_empty() && evidence.tested.is_none();
            others.extend(choices.enumerate().map(|(rank, other)| ((rank, arbitrary), position, other)));
            slots.push(ParameterSketch { name: parameter, kind, sketch, tested: evidence.tested, arbitrary });
        }
        let call = if &**name == "initialize" { "new".into() } else { name.clone() };
        let likeliest = CallSketch { name: call, slots, block: survey.yields, word: None, number: None };
        others.sort_by_key(|(rank, ..)| *rank);
        let vary = |(_, position, sketch): (_, usize, Sketch)| {
            let mut variant = likeliest.clone();
            variant.slots[position].sketch = sketch;
            variant
        };
        [likeliest.clone()].into_iter().chain(others.into_iter().map(vary)).collect()
    }

    /// An object whose fields are whatever its methods seem to take them for.
    pub fn assembled(&mut self, class: ClassId) -> Rc<Blueprint> {
        let mut names = BTreeSet::new();
        for method in self.method_names(class).iter() {
            names.extend(self.survey(class, method, None).uses.keys().filter(|name| name.starts_with('@')).cloned());
        }
        let field = |name: Name| {
            let evidence =
                self.gather(Evidence { onward: vec![Onward::Field(class, name.clone())], ..Evidence::default() });
            let sketch = self.choices(class, &name, &evidence, DEEPEST).swap_remove(0);
            (name, sketch)
        };
        let fields = names.into_iter().map(field).collect();
        Rc::new(Blueprint {
            class,
            name: self.program.class(class).name.clone(),
            constructor: None,
            example: None,
            fields,
        })
    }

    /// The likeliest first. There is always one.
    fn choices(&mut self, home: ClassId, name: &str, evidence: &Evidence, depth: usize) -> Vec<Sketch> {
        let calls: Vec<Name> = evidence.calls.difference(&evidence.asked).cloned().collect();
        let mut choices = Vec::from_iter(self.tested_classes(name, evidence, depth));
        let is_peer = name.starts_with("other") && !self.program.class(home).is_singleton && self.answers(home, &calls);
        choices.extend(is_peer.then(|| self.instance(home, name, evidence, depth)).flatten());
        if choices.is_empty() && depth < DEEPEST && !calls.is_empty() {
            let namesake =
                answered(self.directory.answerers(&calls)).into_iter().find(|class| self.is_called(*class, name));
            choices.extend(namesake.and_then(|class| self.instance(class, name, evidence, depth)));
        }
        let mut likes = evidence.likes.clone();
        likes.extend((!evidence.keys.is_empty()).then_some(Sketch::ANY_HASH));
        likes.extend(
            (evidence.is_empty() && evidence.tested.is_some() && !evidence.is_optional).then_some(Sketch::Bool),
        );
        for sketch in likes.into_iter().chain(by_name(name, evidence)) {
            let class = self.class_of(&sketch);
            let is_odd = sketch == Sketch::Integer && calls.iter().any(|call| among(COLLECTIVE, call));
            if choices.len() < MOST_CHOICES && !is_odd && self.answers(class, &calls) {
                extend_with_new(&mut choices, self.instance(class, name, evidence, depth).as_slice());
            }
        }
        if choices.is_empty() && depth < DEEPEST {
            let mut classes = answered(self.directory.answerers(&calls));
            classes.sort_by_key(|class| *class != home);
            choices.extend(classes.into_iter().take(2).filter_map(|class| self.instance(class, name, evidence, depth)));
        }
        if choices.is_empty() {
            let nearest = self.nearest(by_name(name, evidence), &calls);
            choices.extend(nearest.and_then(|class| self.instance(class, name, evidence, depth)));
        }
        choices.push(Sketch::Duck(calls));
        choices
    }

    /// A receiver of one of the classes that have literals.
    pub fn literal(&mut self, class: ClassId) -> Option<Sketch> {
        self.instance(class, "self", &Evidence::default(), DEEPEST).filter(|_| !self.program.class(class).is_module)
    }

    fn tested_classes(&mut self, name: &str, evidence: &Evidence, depth: usize) -> Option<Sketch> {
        let tested = evidence.classes.iter().take(MOST_CHOICES);
        let mut members: Vec<Sketch> =
            tested.filter_map(|class| self.instance(*class, name, evidence, depth)).collect();
        members.dedup();
        members.first()?;
        if let Some(other) = self.untested_class(name, evidence, depth) {
            members.push(other);
            return Some(Sketch::Either(members));
        }
        let first = if evidence.is_spelt { Sketch::String } else { Sketch::Integer };
        let outsider = [first, Sketch::Integer, Sketch::String, Sketch::Symbol].into_iter().find(|sketch| {
            let class = self.class_of(sketch);
            !evidence.classes.iter().any(|tested| self.program.inherits(class, *tested))
        });
        members.extend(outsider.map(|sketch| Sketch::Outsider(Rc::new(sketch))));
        Some(Sketch::Either(members))
    }

    /// A call that none of the tested classes answers shows that the code expects one more.
    fn untested_class(&mut self, name: &str, evidence: &Evidence, depth: usize) -> Option<Sketch> {
        let mut calls: Vec<Name> = evidence.calls.difference(&evidence.asked).cloned().collect();
        calls.retain(|call| !evidence.classes.iter().any(|class| self.answers(*class, std::slice::from_ref(call))));
        calls.first()?;
        let classes: Vec<ClassId> = by_name(name, evidence).iter().map(|sketch| self.class_of(sketch)).collect();
        let class = classes.into_iter().find(|class| self.answers(*class, &calls))?;
        let is_tested = evidence.classes.iter().any(|tested| self.program.inherits(class, *tested));
        if is_tested { None } else { self.instance(class, name, evidence, depth) }
    }

    fn instance(&mut self, class: ClassId, name: &str, evidence: &Evidence, depth: usize) -> Option<Sketch> {
        let (core, described) = (self.program.core, self.program.class(class));
        let mut part = |name: &str, evidence: Evidence| {
            if depth > DEEPEST || evidence.is_empty() && evidence.onward.is_empty() && evidence.tested.is_none() {
                return if among(TEXTUAL, name) { Sketch::String } else { Sketch::Integer };
            }
            let evidence = self.gather(evidence);
            self.choices(core.object, name, &evidence, depth + 1).swap_remove(0)
        };
        Some(match &*described.name {
            "Integer" | "Numeric" | "Comparable" => Sketch::Integer,
            "Float" => Sketch::Float,
            "TrueClass" | "FalseClass" => Sketch::Bool,
            "Symbol" => Sketch::Symbol,
            "String" => Sketch::String,
            "Proc" => Sketch::Proc,
            "Array" | "Enumerable" => {
                let element = evidence.element.as_deref().cloned().unwrap_or_default();
                Sketch::Array(Rc::new(part(name.strip_suffix('s').unwrap_or(""), element)), evidence.sizes)
            }
            "Hash" => {
                let parameter = |(key, uses): (&Name, &Evidence)| {
                    let is_needed = uses.tested.is_none() && !(uses.is_empty() && uses.onward.is_empty());
                    let kind = if is_needed { ParameterKind::Keyword } else { ParameterKind::OptionalKeyword };
                    ParameterSketch {
                        name: key.clone(),
                        kind,
                        sketch: part(key, uses.clone()),
                        tested: None,
                        arbitrary: false,
                    }
                };
                Sketch::Hash(evidence.key_class, evidence.keys.iter().map(parameter).collect())
            }
            _ if depth >= DEEPEST || described.is_module || class == core.object => return None,
            _ if matches!(described.layout, Layout::Plain | Layout::Struct | Layout::Exception) => {
                self.linked(class, evidence, depth)
            }
            _ => return None,
        })
    }

    /// Where the code follows accessors from one instance to another, each leads to nil or to one more instance.
    fn linked(&mut self, class: ClassId, evidence: &Evidence, depth: usize) -> Sketch {
        let (blueprint, mut links) = (self.blueprint_for(class, evidence, depth), Vec::new());
        for (name, uses) in evidence.members.iter().filter(|_| blueprint.constructor.is_some()) {
            let calls: Vec<Name> = self.gather(uses.clone()).calls.into_iter().collect();
            let is_link = match calls.is_empty() {
                true => among(LINKS, name),
                false => {
                    self.answers(class, &calls) && !self.answers(self.program.core.integer, &calls)
                        || among(LINKS, name)
                }
            };
            if is_link && self.is_public(class, &format!("{name}=").into()) {
                links.push(name.clone());
            }
        }
        let each = |sketch: Sketch| links.iter().map(|name| (name.clone(), sketch.clone())).collect();
        match links.len() {
            0 => Sketch::Instance(blueprint),
            _ => Sketch::Linked(blueprint.clone(), each(or_nil(Sketch::Linked(blueprint, each(Sketch::Nil))))),
        }
    }

    /// Where the class itself gives no sign of what `new` takes, what is done with the reader of that name decides.
    fn blueprint_for(&mut self, class: ClassId, evidence: &Evidence, depth: usize) -> Rc<Blueprint> {
        let blueprint = self.blueprint(class);
        let Some(mut constructor) = blueprint.constructor.as_deref().cloned() else { return blueprint };
        for parameter in
            constructor.slots.iter_mut().filter(|parameter| parameter.arbitrary && !among(LINKS, &parameter.name))
        {
            let uses = evidence.members.get(&parameter.name).map(|uses| self.gather(uses.clone()));
            if let Some(uses) = uses.filter(|uses| !uses.is_empty()) {
                parameter.sketch = self.choices(class, &parameter.name, &uses, depth + 1).swap_remove(0).usual();
            }
        }
        if blueprint.constructor.as_deref() == Some(&constructor) {
            return blueprint;
        }
        Rc::new(Blueprint { constructor: Some(Rc::new(constructor)), example: None, ..(*blueprint).clone() })
    }

    /// The class that has the most of the methods, if that is over half. Uses on different paths need not go together.
    fn nearest(&mut self, sketches: Vec<Sketch>, calls: &[Name]) -> Option<ClassId> {
        let score = |sketch: &Sketch| {
            let class = self.class_of(sketch);
            (calls.iter().filter(|call| self.answers(class, std::slice::from_ref(call))).count(), class)
        };
        let (count, class) = sketches.iter().rev().map(score).max_by_key(|(count, _)| *count)?;
        (2 * count > calls.len()).then_some(class)
    }

    /// Whether a variable of this name is named for the class, as `other_currency` is for Money::Currency.
    fn is_called(&mut self, class: ClassId, name: &str) -> bool {
        let own = self.program.class(class).name.rsplit("::").next().unwrap_or_default().to_lowercase();
        let spelling = name.replace(['_', '@'], "");
        spelling.ends_with(&own) || spelling.len() > 3 && own.ends_with(&spelling)
    }

    fn answers(&mut self, class: ClassId, calls: &[Name]) -> bool {
        calls.iter().all(|name| {
            self.program.method(class, name, None).is_some_and(|method| method.visibility != Visibility::Private)
        })
    }

    fn class_of(&self, sketch: &Sketch) -> ClassId {
        let core = self.program.core;
        match sketch {
            Sketch::Bool => core.true_class,
            Sketch::Integer => core.integer,
            Sketch::Float => core.float,
            Sketch::Symbol => core.symbol,
            Sketch::String => core.string,
            Sketch::Array(..) => core.array,
            Sketch::Hash(..) => core.hash,
            Sketch::Proc => core.proc,
            _ => core.object,
        }
    }
}

/// The core classes, with those that the name suggests first.
fn by_name(name: &str, evidence: &Evidence) -> Vec<Sketch> {
    let word = name.rsplit(['_', '@']).next().unwrap_or(name);
    let (array, hash) = (Sketch::Array(Rc::new(Sketch::Integer), Sizes::default()), Sketch::ANY_HASH);
    let suggested = match word {
        _ if among("options opts hash attributes attrs params env config headers", word) => hash.clone(),
        _ if among(TEXTUAL, word) => Sketch::String,
        _ if evidence.calls.iter().any(|call| among("< <= > >=", call)) => Sketch::Integer,
        _ if among(SYMBOLIC, word) => Sketch::Symbol,
        _ if evidence.element.is_some() => array.clone(),
        _ if evidence.is_spelt && evidence.asked.is_empty() => Sketch::String,
        _ => Sketch::Integer,
    };
    let third = if evidence.calls.is_empty() { Sketch::Symbol } else { array.clone() };
    vec![suggested, Sketch::Integer, Sketch::String, third, array, hash, Sketch::Symbol, Sketch::Float, Sketch::Proc]
}

fn or_nil(sketch: Sketch) -> Sketch {
    match sketch {
        Sketch::Either(members) => Sketch::Either([members, vec![Sketch::Nil]].concat()),
        _ => Sketch::Either(vec![sketch, Sketch::Nil]),
    }
}
