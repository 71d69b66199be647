//! Inputs as trees of terms. One tree is run symbolically, pinned to a model, run again on constants, and printed.

use std::rc::Rc;

use rtr_ir::Name;
use rtr_ir::signature::ParameterKind;
use rtr_ir::world::ClassId;
use rtr_smt::{Function, Model, Op, Role, Sort, Term};
use rtr_types::annotation;

use super::explore::ANY_WORD;
use super::phrase::Names;
use super::sketch::{Blueprint, CallSketch, Keys, ParameterSketch, Sizes, Sketch};
use super::transcript;

/// How many elements an Array is given, beyond those that it must have.
const SPARE_ELEMENTS: usize = 2;
const MOST_IN_A_REST: usize = 3;
/// An index or a size that the code names is heeded up to this.
const LONGEST: usize = 10;

#[derive(Clone)]
pub enum Input {
    Nil,
    Bool(Term),
    Integer(Term),
    Float(Term),
    Symbol(Term),
    String(Term),
    Array(Term, Vec<Input>),
    Hash(Keys, Vec<Argument>),
    /// It gives this Integer.
    Proc(Term),
    Module(ClassId, Name),
    /// `new`, and then the writers that are called.
    New(Rc<Blueprint>, Message, Vec<(Name, Input)>),
    Assembled(ClassId, Vec<(Name, Input)>),
    Unknown(Term),
    Either(Vec<(Term, Input)>),
}

#[derive(Clone)]
pub struct Message {
    pub name: Name,
    pub arguments: Vec<Argument>,
    pub block: Option<Term>,
}

#[derive(Clone)]
pub struct Argument {
    pub name: Name,
    pub is_keyword: bool,
    pub given: Term,
    pub input: Input,
}

/// A receiver, the calls that may be made on it first, and the call under study.
#[derive(Clone)]
pub struct Script {
    pub receiver: Input,
    pub history: Vec<(Term, Message)>,
    pub call: Message,
}

/// Makes the terms of a script, and keeps what is said of them.
#[derive(Default)]
pub struct Drafter {
    /// Each input may also be an object of any other class.
    blurred: bool,
    /// Each object is built from its class's example.
    pub by_example: bool,
    pub names: Names,
    pub terms: Vec<Term>,
    /// Those of them that are numbers which the code is handed.
    pub numbers: Vec<Term>,
    /// That no Array of structures is empty. An empty one returns from a loop however badly its elements were guessed.
    pub filled: Vec<Term>,
    /// That each Array and rest has two elements.
    pub full: Vec<Term>,
    /// The sizes that are tried.
    pub limits: Vec<Term>,
    /// The conditions under which an input is an outsider.
    pub outsiders: Vec<Term>,
    /// The conditions under which there is more to write than there need be.
    pub extras: Vec<Term>,
    /// The constants of the call that is being drafted.
    word: Option<Name>,
    number: Option<i64>,
}

impl Drafter {
    pub fn blurred() -> Drafter {
        Drafter { blurred: true, ..Drafter::default() }
    }

    /// With an empty `label` its terms have no names, and so stay out of specs.
    pub fn input(&mut self, sketch: &Sketch, label: &str) -> Input {
        let plain = self.plain(sketch, label);
        if !self.blurred || matches!(sketch, Sketch::Nil | Sketch::Either(_)) {
            return plain;
        }
        let (known, identity) = (self.term(Sort::Bool, "", ""), self.term(Sort::Int, "", ""));
        Input::Either(vec![(known, plain), (!known, Input::Unknown(identity))])
    }

    pub fn plain(&mut self, sketch: &Sketch, label: &str) -> Input {
        match sketch {
            Sketch::Nil => Input::Nil,
            Sketch::Bool => Input::Bool(self.term(Sort::Bool, label, "")),
            Sketch::Integer if let Some(number) = self.number => Input::Integer(Term::int(number)),
            Sketch::Integer => Input::Integer(self.term(Sort::Int, label, "")),
            Sketch::Float => {
                let number = self.term(Sort::Real, label, "");
                self.limits.push((number * 4).floor().equals(number * 4) & number.abs().le(1 << 30));
                Input::Float(number)
            }
            Sketch::Symbol if let Some(word) = &self.word => {
                Input::Symbol(Term::text(if word.is_empty() { ANY_WORD.into() } else { word.clone() }))
            }
            Sketch::String if let Some(word) = &self.word => Input::String(Term::text(word.clone())),
            Sketch::Symbol => {
                let name = self.term(Sort::Text, label, "");
                self.names.symbols.insert(name);
                Input::Symbol(name)
            }
            Sketch::String => Input::String(self.term(Sort::Text, label, "")),
            Sketch::Array(element, sizes) => self.array(element, *sizes, label),
            Sketch::Tuple(items) => {
                Input::Array(Term::int(items.len()), items.iter().map(|item| self.input(item, "")).collect())
            }
            Sketch::Exactly(class, constant) => exactly(class, constant),
            Sketch::Hash(keys, slots) => {
                let pair = |parameter: &ParameterSketch| {
                    let key = transcript::key(*keys, &parameter.name);
                    let given = self.given(parameter, label, &format!(".key?({key})"));
                    let input = self.input(&parameter.sketch, &part(label, &format!("[{key}]")));
                    Argument { name: parameter.name.clone(), is_keyword: true, given, input }
                };
                Input::Hash(*keys, slots.iter().map(pair).collect())
            }
            Sketch::Proc => Input::Proc(self.term(Sort::Int, label, ".call")),
            Sketch::Module(module, name) => Input::Module(*module, name.clone()),
            Sketch::Instance(blueprint) => self.instance(blueprint, &[], label),
            Sketch::Linked(blueprint, links) => self.instance(blueprint, links, label),
            Sketch::Duck(_) => Input::Unknown(self.term(Sort::Int, "", "")),
            Sketch::Either(members) => self.either(members, label),
            Sketch::Outsider(sketch) => self.plain(sketch, label),
        }
    }

    /// Each argument is named by its parameter after `prefix`, if there is one.
    pub fn message(&mut self, sketch: &CallSketch, prefix: Option<&str>) -> Message {
        let (mut arguments, mut all_given) = (Vec::new(), Term::TRUE);
        let outer = (self.word.take(), self.number);
        (self.word, self.number) = (sketch.word.clone(), sketch.number);
        for parameter in &sketch.slots {
            let is_keyword = matches!(parameter.kind, ParameterKind::Keyword | ParameterKind::OptionalKeyword);
            let is_rest = parameter.kind == ParameterKind::Rest;
            for position in 0..if is_rest { MOST_IN_A_REST } else { 1 } {
                let whole = prefix.map_or_else(String::new, |prefix| format!("{prefix}{}", parameter.name));
                let (test, label) = match is_rest {
                    true => (format!(".size > {position}"), part(&whole, &format!("[{position}]"))),
                    false => (GIVEN.into(), whole.clone()),
                };
                let mut given = self.given(parameter, &whole, &test);
                // An optional argument can be given only if those before it are.
                if !is_keyword && given != Term::TRUE {
                    all_given = all_given & given;
                    given = all_given;
                }
                self.full.extend(is_rest.then(|| if position < 2 { given } else { !given }));
                let input = self.input(&parameter.sketch, &label);
                arguments.push(Argument { name: parameter.name.clone(), is_keyword, given, input });
            }
        }
        (self.word, self.number) = outer;
        let block = sketch.block.then(|| self.term(Sort::Int, if prefix == Some("") { "yield" } else { "" }, ""));
        Message { name: sketch.name.clone(), arguments, block }
    }

    pub fn extra(&mut self, label: &str, suffix: &str) -> Term {
        let term = self.term(Sort::Bool, label, suffix);
        self.extras.push(term);
        term
    }

    fn given(&mut self, parameter: &ParameterSketch, label: &str, suffix: &str) -> Term {
        match parameter.kind {
            ParameterKind::Required | ParameterKind::Keyword => Term::TRUE,
            _ => self.extra(label, suffix),
        }
    }

    fn array(&mut self, element: &Sketch, sizes: Sizes, label: &str) -> Input {
        let least = sizes.least.min(LONGEST);
        let past_comparison = if sizes.compared <= LONGEST { sizes.compared + 1 } else { 0 };
        let most = past_comparison.max(least + SPARE_ELEMENTS);
        let size = Function::fresh("size", Role::Natural).apply(Sort::Int, &[]);
        self.keep(size, label, ".size");
        let is_scalar = matches!(element, Sketch::Integer | Sketch::Float | Sketch::Symbol | Sketch::String);
        self.filled.extend((!is_scalar).then(|| size.gt(0)));
        self.full.push(size.equals(Term::int(least.max(2))));
        self.limits.push(size.ge(Term::int(least)) & size.le(Term::int(most)));
        self.extras.extend((least..most).map(|count| size.gt(Term::int(count))));
        Input::Array(size, (0..most).map(|index| self.input(element, &part(label, &format!("[{index}]")))).collect())
    }

    fn instance(&mut self, blueprint: &Rc<Blueprint>, links: &[(Name, Sketch)], label: &str) -> Input {
        let example = blueprint.example.as_ref().filter(|_| self.by_example);
        if let Some(constructor) = example.or(blueprint.constructor.as_ref()) {
            let prefix = (!label.is_empty() && label != "self").then(|| format!("{label}."));
            let new = self.message(constructor, prefix.as_deref());
            let link =
                |(name, sketch): &(Name, Sketch)| (name.clone(), self.input(sketch, &part(label, &format!(".{name}"))));
            return Input::New(blueprint.clone(), new, links.iter().map(link).collect());
        }
        let field = |(name, sketch): &(Name, Sketch)| {
            let label = if label == "self" { name.to_string() } else { part(label, &name.replacen('@', ".", 1)) };
            (name.clone(), self.input(sketch, &label))
        };
        Input::Assembled(blueprint.class, blueprint.fields.iter().map(field).collect())
    }

    /// The last member is what is left when the others' tests fail.
    fn either(&mut self, members: &[Sketch], label: &str) -> Input {
        let mut members: Vec<&Sketch> = members.iter().collect();
        members.sort_by_key(|member| (**member != Sketch::Nil, matches!(member, Sketch::Outsider(_))));
        let (mut cases, mut rest) = (Vec::new(), Term::TRUE);
        for (position, member) in members.iter().enumerate() {
            let test = match member {
                _ if position + 1 == members.len() => Term::TRUE,
                Sketch::Nil => self.extra(label, ".nil?"),
                _ => self.term(Sort::Bool, label, &format!(".is_a?({})", annotation::ty(&member.ty().erased()))),
            };
            self.outsiders.extend(matches!(member, Sketch::Outsider(_)).then_some(rest & test));
            cases.push((rest & test, self.input(member, label)));
            rest = rest & !test;
        }
        Input::Either(cases)
    }

    fn term(&mut self, sort: Sort, label: &str, suffix: &str) -> Term {
        let term = Function::fresh("input", Role::Plain).apply(sort, &[]);
        self.keep(term, label, suffix);
        self.numbers.extend(matches!(sort, Sort::Int | Sort::Real).then_some(term));
        term
    }

    fn keep(&mut self, term: Term, label: &str, suffix: &str) {
        self.terms.push(term);
        match suffix {
            _ if label.is_empty() => {}
            GIVEN => self.names.add(term, format!("given?(:{label})")),
            _ => self.names.add(term, format!("{label}{suffix}")),
        }
    }
}

/// Ruby has no way to ask whether an argument was given, so specs make one up.
const GIVEN: &str = "given?";

fn exactly(class: &Sketch, constant: &Op) -> Input {
    match (class, constant) {
        (_, Op::Bool(truth)) => Input::Bool((*truth).into()),
        (Sketch::Float, Op::Number(number)) => Input::Float(Term::real(number.clone())),
        (_, Op::Number(number)) => Input::Integer(Term::int(number.to_integer())),
        (Sketch::Symbol, Op::Text(name)) => Input::Symbol(Term::text(name.clone())),
        (_, Op::Text(text)) => Input::String(Term::text(text.clone())),
        _ => Input::Nil,
    }
}

fn part(label: &str, suffix: &str) -> String {
    if label.is_empty() { String::new() } else { format!("{label}{suffix}") }
}

/// Evaluates the conditions of a script, which are made of its own Bools and no more.
fn holds(model: &Model, condition: Term) -> Option<bool> {
    let parts = || condition.args().into_iter().map(|part| holds(model, part)).collect::<Option<Vec<bool>>>();
    match condition.op() {
        Op::Bool(truth) => Some(truth),
        Op::Not => Some(!parts()?[0]),
        Op::And => Some(!parts()?.contains(&false)),
        _ => model.get(condition)?.as_bool(),
    }
}

impl Script {
    /// `None` if an input is one that Ruby cannot be written for.
    pub fn pin(&self, model: &Model) -> Option<Script> {
        let made = self.history.iter().filter(|(made, _)| holds(model, *made) == Some(true));
        Some(Script {
            receiver: self.receiver.pin(model)?,
            history: made.map(|(_, message)| Some((Term::TRUE, message.pin(model)?))).collect::<Option<_>>()?,
            call: self.call.pin(model)?,
        })
    }
}

impl Message {
    pub fn pin(&self, model: &Model) -> Option<Message> {
        let block = self.block.map(|result| model.get(result).unwrap_or(1.into()));
        Some(Message { name: self.name.clone(), arguments: pin_all(&self.arguments, model)?, block })
    }
}

fn pin_all(arguments: &[Argument], model: &Model) -> Option<Vec<Argument>> {
    let given = arguments.iter().filter(|argument| holds(model, argument.given) == Some(true));
    given
        .map(|argument| Some(Argument { given: Term::TRUE, input: argument.input.pin(model)?, ..argument.clone() }))
        .collect()
}

impl Input {
    fn pin(&self, model: &Model) -> Option<Input> {
        Some(match self {
            Input::Nil | Input::Module(..) => self.clone(),
            Input::Bool(term) => Input::Bool(model.get(*term)?),
            Input::Integer(term) => Input::Integer(model.get(*term)?),
            Input::Float(term) => Input::Float(model.get(*term)?),
            Input::Symbol(term) => Input::Symbol(model.get(*term)?),
            Input::String(term) => Input::String(model.get(*term)?),
            Input::Proc(term) => Input::Proc(model.get(*term)?),
            Input::Array(size, items) => {
                let size = model.get(*size)?;
                Input::Array(
                    size,
                    items.get(..size.as_usize()?)?.iter().map(|item| item.pin(model)).collect::<Option<_>>()?,
                )
            }
            Input::Hash(keys, pairs) => Input::Hash(*keys, pin_all(pairs, model)?),
            Input::New(blueprint, new, links) => {
                let links = links.iter().map(|(name, link)| Some((name.clone(), link.pin(model)?)));
                Input::New(blueprint.clone(), new.pin(model)?, links.collect::<Option<_>>()?)
            }
            // Any object will do, unless the run on constants turns out to call it.
            Input::Unknown(_) => Input::Unknown(0.into()),
            Input::Assembled(..) => return None,
            Input::Either(cases) => cases.iter().find(|(guard, _)| holds(model, *guard) == Some(true))?.1.pin(model)?,
        })
    }
}
