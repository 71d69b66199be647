//! What a method gives for some arguments: `Shop#price(Integer | Float, _, tax: bool)`.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use crate::print::plain_union;
use crate::summary::{self, Overload};
use crate::text::{Reader, join};
use crate::{Automaton, Call, Classes, Label, Method, Name, Parameter, ParameterKind, Recording, Type, Union};

/// The answer for one definition of the method.
#[derive(Debug, Serialize)]
pub struct Answer {
    pub subject: String,
    pub gem: Option<String>,
    /// As RBS. It is `None` if no recorded call fits, or none that fits returned.
    pub result: Option<String>,
    pub fits: bool,
    /// Some call that fits did not return.
    pub raised: bool,
    /// No call had these very classes, but the result had the argument's class for many others.
    pub generalised: bool,
    /// Members of the query's unions that no recorded call had.
    pub unseen: Vec<String>,
}

struct Question {
    /// `None` if the query has no parentheses, and so asks about every call.
    arguments: Option<Vec<(Option<Name>, Union)>>,
}

/// What a parameter is asked to hold. For a rest, it is the types of its contents.
type Wanted = Option<Union>;

pub fn ask(recording: &Recording, text: &str) -> Result<Vec<Answer>, String> {
    let malformed = |why: String| format!("cannot read the query `{text}`: {why}");
    let text = text.trim();
    let (subject, arguments) = text.split_at(text.find('(').unwrap_or(text.len()));
    let mark = subject.find(['#', '.']).ok_or_else(|| malformed("expected `Class#method(Type, ...)`".to_owned()))?;
    let read = |reader: &mut Reader<'_>| reader.list(")", |reader| Ok((reader.keyword(), reader.union()?)));
    let arguments = arguments.strip_prefix('(').map(|list| Reader::whole(list, read)).transpose().map_err(malformed)?;
    let question = Question { arguments };

    let (owner, name) = (subject[..mark].trim_start_matches("::"), subject[mark + 1..].trim());
    let singleton = subject[mark..].starts_with('.');
    let mut owners = recording.classes.ancestors(&owner.into());
    owners.retain(|ancestor| !singleton || **ancestor == *owner || !recording.classes.is_module(ancestor));
    let answer_for = |owner: &Name| -> Vec<Answer> {
        let definitions = recording.definitions(owner, singleton, name);
        definitions.map(|(method, contract)| question.answer(&recording.classes, method, &contract.calls)).collect()
    };
    Ok(owners.iter().map(answer_for).find(|answers| !answers.is_empty()).unwrap_or_default())
}

impl Question {
    fn answer(&self, classes: &Classes, method: &Method, automaton: &Automaton) -> Answer {
        let parameters = &method.parameters;
        let select = |wanted: &[Wanted]| {
            automaton.select(&|layer, label| {
                parameters.get(layer).is_none_or(|parameter| accepts(classes, parameter, &wanted[layer], label))
            })
        };
        let wanted = self.arguments.as_ref().map(|arguments| bind(parameters, arguments));
        let calls = match &wanted {
            None => automaton.calls(),
            Some(wanted) => wanted.as_deref().map(select).unwrap_or_default(),
        };
        let wanted = wanted.flatten().unwrap_or_default();
        let mut results: Union = calls.iter().filter_map(|call| call.result.ty()).cloned().collect();
        let (mut unseen, mut generalised) = (Vec::new(), false);
        for (index, union) in wanted.iter().enumerate().filter(|(index, _)| !parameters[*index].0.is_rest()) {
            let was_seen = |ty: &Type, call: &Call| call.arguments[index].ty().is_some_and(|it| fits(classes, ty, it));
            for ty in union.iter().flatten().filter(|ty| !calls.iter().any(|call| was_seen(ty, call))) {
                let overloads = summary::overloads(classes, parameters, automaton);
                let echoed: Union =
                    overloads.iter().flat_map(|row| by_analogy(classes, row, &wanted, index, ty)).collect();
                generalised |= !echoed.is_empty();
                unseen.extend(echoed.is_empty().then(|| (index, plain_union(classes, &Union::from([ty.clone()])))));
                results.extend(echoed);
            }
        }
        let fits = generalised || !calls.is_empty();
        let describe = |(index, ty): (usize, String)| match &parameters[index].1 {
            Some(name) => format!("{name}: {ty}"),
            None => ty,
        };
        Answer {
            subject: method.subject(),
            gem: method.gem.as_ref().map(ToString::to_string),
            result: (!results.is_empty()).then(|| plain_union(classes, &results)),
            fits,
            raised: calls.iter().any(|call| call.result == Label::Absent),
            generalised,
            unseen: unseen.into_iter().filter(|_| fits).map(describe).collect(),
        }
    }
}

/// The result of a generic overload when its variable, at `index`, is `ty`.
fn by_analogy(classes: &Classes, row: &Overload, wanted: &[Wanted], index: usize, ty: &Type) -> Union {
    let instance = Overload { variable: Union::from([ty.clone()]), ..row.clone() }.without_variable();
    let admits = |(slot, wanted): (&summary::Slot, &Wanted)| match wanted {
        None => slot.may_be_omitted,
        Some(union) => union.is_empty() || union.iter().any(|ty| slot.types.iter().any(|it| fits(classes, ty, it))),
    };
    let applies = row.slots[index].types.contains(&Type::Variable) && instance.slots.iter().zip(wanted).all(admits);
    if applies { instance.result } else { Union::new() }
}

/// Hands out the arguments as Ruby would, or gives `None` where Ruby would raise ArgumentError.
fn bind(parameters: &[Parameter], arguments: &[(Option<Name>, Union)]) -> Option<Vec<Wanted>> {
    let count = |kind| parameters.iter().filter(|parameter| parameter.0 == kind).count();
    let (positional, mut keywords): (Vec<_>, Vec<_>) = arguments.iter().partition(|(keyword, _)| keyword.is_none());
    let mut spare = positional.len().checked_sub(count(ParameterKind::Required))?;
    let mut positional = positional.into_iter().map(|(_, union)| union.clone());
    let mut wanted = Vec::new();
    for Parameter(kind, name) in parameters {
        wanted.push(match kind {
            ParameterKind::Required => positional.next(),
            ParameterKind::Optional if spare == 0 => None,
            ParameterKind::Optional => positional.next().inspect(|_| spare -= 1),
            ParameterKind::Rest => Some(positional.by_ref().take(std::mem::take(&mut spare)).flatten().collect()),
            ParameterKind::Keyword | ParameterKind::OptionalKeyword => {
                let index = keywords.iter().position(|(keyword, _)| keyword == name);
                index.map(|index| keywords.remove(index).1.clone())
            }
            ParameterKind::KeywordRest => Some(keywords.drain(..).flat_map(|(_, union)| union.clone()).collect()),
        });
    }
    (spare == 0 && keywords.is_empty()).then_some(wanted)
}

fn accepts(classes: &Classes, parameter: &Parameter, wanted: &Wanted, label: &Label) -> bool {
    match (wanted, label.ty()) {
        (None, _) => !matches!(label, Label::Is(_)),
        (Some(_), None) => false,
        (Some(_), Some(Type::Unknown)) => true,
        (Some(union), Some(seen)) if parameter.0.is_rest() => {
            union.is_empty() == seen.contents().is_empty() && all_fit(classes, union, &seen.contents())
        }
        (Some(union), Some(seen)) => union.iter().any(|ty| fits(classes, ty, seen)),
    }
}

/// Whether a value that was seen is, or may be, one of those asked about.
fn fits(classes: &Classes, asked: &Type, seen: &Type) -> bool {
    match (asked, seen) {
        (Type::Unknown, _) | (_, Type::Unknown) => true,
        (Type::Collection(name, ours), Type::Collection(other, theirs)) => {
            name == other && ours.iter().zip(theirs.iter()).all(|(ours, theirs)| all_fit(classes, ours, theirs))
        }
        (Type::Instance(name), Type::Instance(class) | Type::Collection(class, _)) => classes.is_below(class, name),
        (Type::Singleton(name), Type::Singleton(class)) => classes.is_below(class, name),
        (Type::Instance(name), Type::Singleton(class)) => {
            ["Module", "Object"].contains(&&**name) || (&**name == "Class" && !classes.is_module(class))
        }
        _ => false,
    }
}

fn all_fit(classes: &Classes, asked: &Union, seen: &Union) -> bool {
    seen.iter().all(|seen| asked.iter().any(|asked| fits(classes, asked, seen)))
}

impl Display for Answer {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match &self.result {
            Some(result) => out.write_str(result)?,
            None if self.fits => write!(out, "no recorded call of {} that fits returned", self.subject)?,
            None => write!(out, "no recorded call fits these arguments of {}", self.subject)?,
        }
        let notes = [
            self.gem.clone(),
            self.generalised.then(|| "by analogy with other classes".to_owned()),
            (self.raised && self.result.is_some()).then(|| "some calls did not return".to_owned()),
            (!self.unseen.is_empty()).then(|| format!("no recorded call fits {}", self.unseen.join(", "))),
        ];
        match join(notes.into_iter().flatten(), "; ").as_str() {
            "" => Ok(()),
            notes => write!(out, "  # {notes}"),
        }
    }
}
