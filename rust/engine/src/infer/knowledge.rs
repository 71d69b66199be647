//! What the program's text says of its methods. It is kept from one subject to the next, with what was settled.

use std::collections::BTreeSet;
use std::rc::Rc;

use rtr_ir::Name;
use rtr_ir::signature::ParameterKind;
use rtr_ir::world::{ClassId, Definition, Visibility};
use rustc_hash::FxHashMap;

use super::Session;
use super::evidence::{Evidence, Onward, Survey, extend_with_new};
use super::sketch::{Blueprint, CallSketch};
use super::survey;
use crate::program::answered;

/// How far a value is followed into callees and fields.
const MOST_HOPS: usize = 12;

#[derive(Default)]
pub struct Knowledge {
    surveys: FxHashMap<(ClassId, Name, Option<ClassId>), Rc<Survey>>,
    names: FxHashMap<ClassId, Rc<Vec<Name>>>,
    pub blueprints: FxHashMap<ClassId, Rc<Blueprint>>,
    /// Arguments for which each changing method was seen to return.
    pub changes: FxHashMap<(ClassId, Name), Option<Rc<CallSketch>>>,
}

impl Session<'_> {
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

    pub fn is_public(&mut self, class: ClassId, name: &Name) -> bool {
        self.program.method(class, name, None).is_some_and(|method| method.visibility == Visibility::Public)
    }

    pub fn method_names(&mut self, class: ClassId) -> Rc<Vec<Name>> {
        self.knowledge
            .names
            .entry(class)
            .or_insert_with(|| Rc::new(answered(self.directory.method_names(class))))
            .clone()
    }

    pub fn survey(&mut self, class: ClassId, name: &Name, after: Option<ClassId>) -> Rc<Survey> {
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
                survey.computed.insert(field.clone());
                survey.uses.entry(field[1..].into()).or_default().onward.push(Onward::Field(class, field.clone()));
            }
            _ => {}
        }
        self.knowledge.surveys.entry(key).or_insert(Rc::new(survey)).clone()
    }

    pub fn parameters(&mut self, class: ClassId, name: &Name, after: Option<ClassId>) -> Vec<(Name, ParameterKind)> {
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
    pub fn gather(&mut self, mut evidence: Evidence) -> Evidence {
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
}
