//! From evidence to sketches. Callees and constructors are settled first, and what is settled is kept.

use std::collections::BTreeSet;
use std::rc::Rc;

use rtr_ir::Name;
use rtr_ir::signature::ParameterKind;
use rtr_ir::world::{ClassId, Definition, Layout, Visibility};
use rustc_hash::FxHashMap;

use super::Session;
use super::evidence::{Evidence, Onward, Survey, extend_with_new};
use super::sketch::{Blueprint, CallSketch, Sketch, Slot};
use super::survey::{self, among};
use crate::program::answered;

/// How far a value is followed into callees and fields.
const MOST_HOPS: usize = 12;
const MOST_CHOICES: usize = 3;
const DEEPEST: usize = 2;
/// An Integer has these too, but is seldom what is meant.
const COLLECTIVE: &str = "size [] length";
const TEXTUAL: &str = "name title text str string s label path line message msg word url uri prefix suffix code source";
const SYMBOLIC: &str = "key sym symbol kind type mode method";

/// What is known of the program's methods, kept from one subject to the next.
#[derive(Default)]
pub struct Knowledge {
    surveys: FxHashMap<(ClassId, Name, Option<ClassId>), Rc<Survey>>,
    names: FxHashMap<ClassId, Rc<Vec<Name>>>,
    blueprints: FxHashMap<ClassId, Rc<Blueprint>>,
    /// Arguments for which each method was seen to return.
    pub settled: FxHashMap<(ClassId, Name), Option<Rc<CallSketch>>>,
}

impl Session<'_> {
    /// The likeliest sketch of a call, and then those that differ from it in one parameter.
    pub fn guess_calls(&mut self, class: ClassId, name: &Name, with_nil: bool) -> Vec<CallSketch> {
        let survey = self.survey(class, name, None);
        let (mut slots, mut others) = (Vec::new(), Vec::new());
        for (position, (parameter, kind)) in self.parameters(class, name, None).into_iter().enumerate() {
            let mut evidence = self.gather(survey.uses.get(&parameter).cloned().unwrap_or_default());
            if kind == ParameterKind::Rest {
                evidence = self.gather(evidence.element.map(|element| *element).unwrap_or_default());
            }
            let mut choices = self.choices(class, &parameter, &evidence, 0).into_iter().map(|sketch| match sketch {
                Sketch::Bool => sketch,
                _ if with_nil && evidence.tested.is_some() && kind != ParameterKind::Rest => or_nil(sketch),
                _ => sketch,
            });
            let sketch = choices.next().unwrap_or(Sketch::Integer);
            let arbitrary = evidence.is_empty() && evidence.tested.is_none();
            others.extend(choices.enumerate().map(|(rank, other)| ((rank, arbitrary), position, other)));
            slots.push(Slot { name: parameter, kind, sketch, tested: evidence.tested, arbitrary });
        }
        let call = if &**name == "initialize" { "new".into() } else { name.clone() };
        let likeliest = CallSketch { name: call, slots, block: survey.yields };
        others.sort_by_key(|(rank, ..)| *rank);
        let vary = |(_, position, sketch): (_, usize, Sketch)| {
            let mut variant = likeliest.clone();
            variant.slots[position].sketch = sketch;
            variant
        };
        [likeliest.clone()].into_iter().chain(others.into_iter().map(vary)).collect()
    }

    pub fn blueprint(&mut self, class: ClassId) -> Rc<Blueprint> {
        if let Some(known) = self.knowledge.blueprints.get(&class) {
            return known.clone();
        }
        // This stands while the constructor is being settled, and for good if that runs out of time.
        let assembled = self.assembled(class);
        self.knowledge.blueprints.insert(class, assembled.clone());
        let described = self.program.class(class);
        if described.is_module || described.name.starts_with('#') {
            return assembled;
        }
        let constructor = self.settle(None, class, &"initialize".into());
        let blueprint =
            Rc::new(Blueprint { class, name: described.name.clone(), constructor, fields: assembled.fields.clone() });
        self.knowledge.blueprints.insert(class, blueprint.clone());
        blueprint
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
        Rc::new(Blueprint { class, name: self.program.class(class).name.clone(), constructor: None, fields })
    }

    /// The instance variables that the method and its own callees use, and those that they change.
    pub fn footprint(&mut self, class: ClassId, name: &Name) -> (BTreeSet<Name>, BTreeSet<Name>) {
        let (mut uses, mut changes, mut methods, mut next) = (BTreeSet::new(), BTreeSet::new(), vec![name.clone()], 0);
        while let Some(method) = methods.get(next).filter(|_| next < MOST_HOPS) {
            let survey = self.survey(class, method, None);
            uses.extend(survey.uses.keys().filter(|name| name.starts_with('@')).cloned());
            changes.extend(survey.changes.iter().cloned());
            extend_with_new(&mut methods, &survey.own_calls.iter().cloned().collect::<Vec<_>>());
            next += 1;
        }
        (uses, changes)
    }

    /// The public methods that change any of the fields. Those that change them in their own text come first.
    pub fn changers(&mut self, class: ClassId, fields: &BTreeSet<Name>) -> Vec<Name> {
        let mut names = self.method_names(class).to_vec();
        names.retain(|name| self.is_public(class, name) && !self.footprint(class, name).1.is_disjoint(fields));
        names.sort_by_cached_key(|name| {
            (self.survey(class, name, None).changes.is_disjoint(fields), self.parameters(class, name, None).is_empty())
        });
        names
    }

    fn is_public(&mut self, class: ClassId, name: &Name) -> bool {
        self.program.method(class, name, None).is_some_and(|method| method.visibility == Visibility::Public)
    }

    fn method_names(&mut self, class: ClassId) -> Rc<Vec<Name>> {
        self.knowledge
            .names
            .entry(class)
            .or_insert_with(|| Rc::new(answered(self.directory.method_names(class))))
            .clone()
    }

    fn survey(&mut self, class: ClassId, name: &Name, after: Option<ClassId>) -> Rc<Survey> {
        let key = (class, name.clone(), after);
        if let Some(known) = self.knowledge.surveys.get(&key) {
            return known.clone();
        }
        let (method, mut survey) = (self.program.method(class, name, after), Survey::default());
        match method.as_ref().map(|method| (method, &method.definition)) {
            Some((method, Definition::Source { code })) if let Some(body) = self.program.body(code) => {
                survey = survey::survey(&mut self.program, class, method, code.scope, &body);
            }
            Some((_, Definition::Reader { field })) => drop(survey.uses.insert(field.clone(), Evidence::default())),
            Some((_, Definition::Writer { field })) => {
                survey.changes.insert(field.clone());
                survey.uses.entry(field[1..].into()).or_default().onward.push(Onward::Field(class, field.clone()));
            }
            _ => {}
        }
        self.knowledge.surveys.entry(key).or_insert(Rc::new(survey)).clone()
    }

    fn parameters(&mut self, class: ClassId, name: &Name, after: Option<ClassId>) -> Vec<(Name, ParameterKind)> {
        let Some(method) = self.program.method(class, name, after) else { return Vec::new() };
        let each = |names: &[Name], kind| names.iter().map(move |name| (name.clone(), kind)).collect::<Vec<_>>();
        match &method.definition {
            Definition::Source { code } if let Some(body) = self.program.body(code) => {
                let parameters = &body.parameters;
                let keyword = |(name, default): &(Name, Option<_>)| {
                    (
                        name.clone(),
                        if default.is_some() { ParameterKind::OptionalKeyword } else { ParameterKind::Keyword },
                    )
                };
                [
                    each(&parameters.required, ParameterKind::Required),
                    parameters.optional.iter().map(|(name, _)| (name.clone(), ParameterKind::Optional)).collect(),
                    each(parameters.rest.as_slice(), ParameterKind::Rest),
                    each(&parameters.trailing, ParameterKind::Required),
                    parameters.keywords.iter().map(keyword).collect(),
                ]
                .concat()
            }
            Definition::Writer { field } => vec![(field[1..].into(), ParameterKind::Required)],
            _ if &**name == "initialize" => {
                let class = self.program.class(class);
                each(&class.members, if class.keyword_init { ParameterKind::Keyword } else { ParameterKind::Required })
            }
            _ => Vec::new(),
        }
    }

    /// Adds the uses in all the places that the value goes on to.
    fn gather(&mut self, mut evidence: Evidence) -> Evidence {
        for hop in 0..MOST_HOPS {
            let sources: Vec<(Rc<Survey>, Name)> = match evidence.onward.get(hop).cloned() {
                None => break,
                Some(Onward::Field(class, field)) => self
                    .method_names(class)
                    .iter()
                    .map(|name| (self.survey(class, name, None), field.clone()))
                    .collect(),
                Some(Onward::Argument { class, method, after, position }) => {
                    let parameter = self.parameters(class, &method, after).into_iter().nth(position);
                    let plain =
                        parameter.filter(|(_, kind)| matches!(kind, ParameterKind::Required | ParameterKind::Optional));
                    plain.map(|(name, _)| (self.survey(class, &method, after), name)).into_iter().collect()
                }
            };
            sources.iter().filter_map(|(survey, name)| survey.uses.get(name)).for_each(|uses| evidence.absorb(uses));
        }
        evidence
    }

    /// The likeliest first. There is always one.
    fn choices(&mut self, home: ClassId, name: &str, evidence: &Evidence, depth: usize) -> Vec<Sketch> {
        let calls: Vec<Name> = evidence.calls.iter().cloned().collect();
        let mut choices = Vec::from_iter(self.tested_classes(name, evidence, depth));
        let is_peer = name == "other" && !self.program.class(home).is_singleton && self.answers(home, &calls);
        choices.extend(is_peer.then(|| self.instance(home, name, evidence, depth)).flatten());
        let mut likes = evidence.likes.clone();
        likes.extend((!evidence.keys.is_empty()).then_some(Sketch::Hash(Vec::new())));
        likes.extend((evidence.is_empty() && evidence.tested.is_some()).then_some(Sketch::Bool));
        for sketch in likes.into_iter().chain(by_name(name, evidence)) {
            let class = self.class_of(&sketch);
            let is_odd = sketch == Sketch::Integer && calls.iter().any(|call| among(COLLECTIVE, call));
            if choices.len() < MOST_CHOICES && !is_odd && self.answers(class, &calls) {
                extend_with_new(&mut choices, self.instance(class, name, evidence, depth).as_slice());
            }
        }
        if choices.is_empty() && depth < DEEPEST {
            let mut classes = answered(self.directory.answerers(&calls));
            let spelling = name.replace(['_', '@'], "");
            classes.sort_by_cached_key(|class| {
                (!self.program.class(*class).name.to_lowercase().ends_with(&spelling), *class != home)
            });
            choices.extend(classes.into_iter().take(2).filter_map(|class| self.instance(class, name, evidence, depth)));
        }
        choices.push(Sketch::Duck(calls));
        choices
    }

    fn tested_classes(&mut self, name: &str, evidence: &Evidence, depth: usize) -> Option<Sketch> {
        let tested = evidence.classes.iter().take(MOST_CHOICES);
        let mut members: Vec<Sketch> =
            tested.filter_map(|class| self.instance(*class, name, evidence, depth)).collect();
        members.dedup();
        members.first()?;
        let outsider = [Sketch::Integer, Sketch::String, Sketch::Symbol].into_iter().find(|sketch| {
            let class = self.class_of(sketch);
            !evidence.classes.iter().any(|tested| self.program.inherits(class, *tested))
        });
        members.extend(outsider.map(|sketch| Sketch::Outsider(Rc::new(sketch))));
        Some(Sketch::Either(members))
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
                Sketch::Array(Rc::new(part(name.strip_suffix('s').unwrap_or(""), element)), evidence.least)
            }
            "Hash" => {
                let slot = |(key, uses): (&Name, &Evidence)| {
                    let is_needed = uses.tested.is_none() && !(uses.is_empty() && uses.onward.is_empty());
                    let kind = if is_needed { ParameterKind::Keyword } else { ParameterKind::OptionalKeyword };
                    Slot { name: key.clone(), kind, sketch: part(key, uses.clone()), tested: None, arbitrary: false }
                };
                Sketch::Hash(evidence.keys.iter().map(slot).collect())
            }
            _ if depth >= DEEPEST || described.is_module || class == core.object => return None,
            _ if matches!(described.layout, Layout::Plain | Layout::Struct | Layout::Exception) => {
                Sketch::Instance(self.blueprint(class))
            }
            _ => return None,
        })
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
            Sketch::Hash(_) => core.hash,
            Sketch::Proc => core.proc,
            _ => core.object,
        }
    }
}

/// The core classes, with those that the name suggests first.
fn by_name(name: &str, evidence: &Evidence) -> Vec<Sketch> {
    let word = name.rsplit(['_', '@']).next().unwrap_or(name);
    let (array, hash) = (Sketch::Array(Rc::new(Sketch::Integer), 0), Sketch::Hash(Vec::new()));
    let suggested = match word {
        _ if among("options opts hash attributes attrs params env config headers", word) => hash.clone(),
        _ if among(TEXTUAL, word) => Sketch::String,
        _ if among(SYMBOLIC, word) => Sketch::Symbol,
        _ if evidence.element.is_some() => array.clone(),
        _ => Sketch::Integer,
    };
    vec![suggested, Sketch::Integer, Sketch::String, array, hash, Sketch::Symbol, Sketch::Float, Sketch::Proc]
}

fn or_nil(sketch: Sketch) -> Sketch {
    match sketch {
        Sketch::Either(members) => Sketch::Either([members, vec![Sketch::Nil]].concat()),
        _ => Sketch::Either(vec![sketch, Sketch::Nil]),
    }
}
