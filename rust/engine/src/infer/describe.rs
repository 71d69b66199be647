//! The endings of an exploration as success and error specs.

use std::collections::BTreeSet;

use rtr_ir::Name;
use rtr_ir::reason::Code;
use rtr_ir::specs::{Ending, Inference};
use rtr_smt::{Op, Sort, Term};
use rtr_types::Type;

use super::conditions::MOST_CONDITIONS;
use super::evidence::extend_with_new;
use super::explore::{Exploration, Returned};
use super::transcript;
use crate::machine::Machine;
use crate::state::Field;
use crate::value::{Atom, Case, Value};

/// How many times a result that is a choice is split into specs of its own.
const MOST_SPLITS: u32 = 2;
const MOST_GAPS: usize = 3;

pub struct Describer<'d, 'a, 'p> {
    pub machine: &'d mut Machine<'a, 'p>,
    pub exploration: &'d Exploration,
}

impl Describer<'_, '_, '_> {
    /// `fields` are those that the method uses, or that it sets if it is a constructor.
    pub fn successes(&mut self, fields: &BTreeSet<Name>, inference: &mut Inference) {
        let Some(returned) = &self.exploration.returned else { return };
        self.machine.context.speculate_from(returned.state.clone());
        let constructs = &*self.machine.task.subject.name == "initialize";
        let changes = if constructs { self.settings(&returned.value, fields) } else { self.changes() };
        let mut endings: Vec<(Term, Type, Vec<String>)> = Vec::new();
        for (condition, atom) in self.results(returned) {
            // What a few rounds of a loop gave is not true of more.
            let fact = self.fact("r", &atom, !changes.is_empty()).filter(|_| self.is_followed_throughout(condition));
            let facts: Vec<_> = fact.into_iter().chain(changes.clone()).collect();
            let ty = if constructs { Type::Receiver } else { self.ty_with_elements(&atom) };
            match endings.iter_mut().find(|(_, known, said)| *known == ty && *said == facts) {
                Some((known, ..)) => *known = *known | condition,
                None => endings.push((condition, ty, facts)),
            }
        }
        let is_sole = endings.len() == 1;
        for (condition, ty, facts) in endings {
            let condition = if is_sole { returned.condition } else { returned.condition & condition };
            if self.exploration.allows(self.machine, condition) {
                let spec = self.spec(condition, Ending::Success { ty, facts });
                inference.specs.push(spec);
            }
        }
        inference.fields =
            self.exploration.fields.iter().map(|(name, value)| (name.clone(), self.field_ty(value))).collect();
        inference.requirement = self.requirement();
    }

    /// Adds those that are not there yet.
    pub fn errors(&mut self, inference: &mut Inference) {
        for raise in self.exploration.raises.iter().filter(|raise| !raise.raised.accidental) {
            let (exception, place) = (raise.class.clone(), raise.raised.span.place());
            let is_known = inference.specs.iter().any(|spec| {
                matches!(&spec.ending, Ending::Error { exception: class, place: at } if *class == exception && *at == place)
            });
            if !is_known && self.exploration.allows(self.machine, raise.condition) {
                let spec = self.spec(raise.condition, Ending::Error { exception, place });
                inference.specs.push(spec);
            }
        }
    }

    pub fn gaps(&mut self, inference: &mut Inference) {
        let doubts: Vec<_> = self.exploration.doubts.iter().map(|doubt| (doubt.clone(), Term::TRUE)).collect();
        let (mut consequences, mut causes): (Vec<_>, Vec<_>) = self
            .exploration
            .stuck
            .iter()
            .chain(&doubts)
            // A class is mostly unknown because of another gap.
            .partition(|(fault, _)| fault.reason.code() == Code::UnknownClass);
        consequences.truncate(usize::from(causes.is_empty()));
        causes.append(&mut consequences);
        for (fault, condition) in causes.into_iter().take(4 * MOST_GAPS) {
            let gap = format!("{} (line {})", fault.reason, fault.span.line());
            let is_wanted = inference.gaps.len() < MOST_GAPS && !inference.gaps.contains(&gap);
            if is_wanted && self.exploration.allows(self.machine, *condition) {
                inference.gaps.push(gap);
            }
        }
    }

    fn is_followed_throughout(&mut self, condition: Term) -> bool {
        !self.machine.solver.may_hold(condition & !self.exploration.ends())
    }

    /// The negation of each accidental error's condition.
    fn requirement(&mut self) -> Option<String> {
        let mut clauses = Vec::new();
        for raise in self.exploration.raises.iter().filter(|raise| raise.raised.accidental).take(MOST_CONDITIONS) {
            let Some(text) = self.exploration.drafter.names.condition(!raise.condition) else { continue };
            if self.machine.solver.may_hold(raise.condition) && raise.condition != Term::TRUE {
                extend_with_new(&mut clauses, &[text]);
            }
        }
        (!clauses.is_empty()).then(|| clauses.join(" && "))
    }

    fn results(&mut self, returned: &Returned) -> Vec<(Term, Atom)> {
        let cases = returned.value.cases();
        let is_unknown = |case: &&Case| matches!(case.atom, Atom::Other(_));
        let unknown = Term::any(cases.iter().filter(is_unknown).map(|case| case.guard));
        if self.exploration.allows(self.machine, returned.condition & unknown) {
            return vec![(Term::TRUE, Atom::Other(0.into()))];
        }
        let mut results: Vec<(Term, Atom)> = Vec::new();
        for case in cases {
            // Objects of one class are one result, of which no more than the class is said.
            let ty = self.ty(&case.atom);
            let is_crowded = cases.len() > MOST_CONDITIONS || !self.exploration.drafter.names.mentions_any(case.guard);
            match results.iter().position(|(_, atom)| is_crowded && self.ty(atom) == ty) {
                Some(alike) => results[alike] = (results[alike].0 | case.guard, self.blank(&case.atom)),
                None => results.extend(self.split(case.guard, &case.atom, MOST_SPLITS)),
            }
        }
        results
    }

    fn blank(&mut self, atom: &Atom) -> Atom {
        match atom {
            Atom::Object(object) if object.is_collection() => {
                let (blank, text) = (self.machine.allocate(object.class), self.machine.fresh("text", Sort::Text));
                self.machine.write(&blank, &Field::Contents, &Atom::Text(text).into());
                blank.only().unwrap_or(atom).clone()
            }
            _ => atom.clone(),
        }
    }

    fn split(&self, guard: Term, atom: &Atom, splits: u32) -> Vec<(Term, Atom)> {
        let (term, wrap): (Term, fn(Term) -> Atom) = match atom {
            Atom::Int(number) => (*number, Atom::Int),
            Atom::Symbol(name) => (*name, Atom::Symbol),
            _ => return vec![(guard, atom.clone())],
        };
        match term.args()[..] {
            [test, then, otherwise] if term.op() == Op::Ite && splits > 0 && self.is_plain_choice(test, then) => [
                self.split(guard & test, &wrap(then), splits - 1),
                self.split(guard & !test, &wrap(otherwise), splits - 1),
            ]
            .concat(),
            _ => vec![(guard, atom.clone())],
        }
    }

    fn is_plain_choice(&self, test: Term, then: Term) -> bool {
        let names = &self.exploration.drafter.names;
        names.condition(test).is_some() && names.outcome(then, false).is_some()
    }

    /// What the call made of the receiver's fields.
    fn changes(&mut self) -> Vec<String> {
        let mut facts = Vec::new();
        for (name, before) in &self.exploration.fields {
            let after = self.machine.read(&self.exploration.receiver, &Field::Variable(name.clone()));
            let Some(atom) = after.only() else { continue };
            if after.coincides(before) != Term::TRUE {
                facts.extend(
                    self.fact(name, atom, true).or_else(|| matches!(atom, Atom::Nil).then(|| format!("{name}.nil?"))),
                );
            } else if let Some(size) =
                self.size(atom).and_then(|size| self.exploration.drafter.names.outcome(size, true))
            {
                facts.extend(
                    (size.contains("old(") && size != format!("old({name}.size)"))
                        .then(|| format!("{name}.size == {size}")),
                );
            }
        }
        facts
    }

    /// What a constructor put in the fields.
    fn settings(&mut self, object: &Value, fields: &BTreeSet<Name>) -> Vec<String> {
        let is_made = matches!(object.only(), Some(Atom::Object(object)) if object.made().is_some());
        let setting = |name: &Name| {
            let value = self.machine.read(object, &Field::Variable(name.clone()));
            match value.only()? {
                Atom::Nil => Some(format!("{name}.nil?")),
                atom => self.fact(name, atom, false),
            }
        };
        fields.iter().filter(|_| is_made).filter_map(setting).take(MOST_CONDITIONS).collect()
    }

    fn ty_with_elements(&mut self, atom: &Atom) -> Type {
        match self.elements(atom) {
            Some(element) if element != Type::Bottom => Type::named("Array", vec![element]),
            _ => self.ty(atom),
        }
    }

    /// An Array that was only ever empty is told apart, since another method may show its elements.
    fn field_ty(&mut self, value: &Value) -> Type {
        match value.only().and_then(|atom| self.elements(atom)) {
            Some(element) if element.members().len() <= 1 => Type::named("Array", vec![element]),
            _ => self.union(value),
        }
    }

    /// `None` unless it is an Array whose elements' classes are known.
    fn elements(&mut self, atom: &Atom) -> Option<Type> {
        let is_array = self.ty(atom) == Type::plain("Array");
        let Some(Atom::Seq(items)) = self.contents(atom).filter(|_| is_array) else { return None };
        let anywhere = self.machine.fresh("position", Sort::Int);
        let element = items.at(self.machine, anywhere);
        Some(self.union(&element)).filter(|ty| *ty != Type::Any && !ty.members().contains(&&Type::Receiver))
    }

    fn size(&mut self, atom: &Atom) -> Option<Term> {
        match self.contents(atom)? {
            Atom::Seq(items) => Some(items.len()),
            _ => None,
        }
    }

    fn contents(&mut self, atom: &Atom) -> Option<Atom> {
        let is_made = matches!(atom, Atom::Object(object) if object.is_collection() && object.made().is_some());
        is_made.then(|| self.machine.read(&atom.clone().into(), &Field::Contents).only().cloned())?
    }

    fn fact(&mut self, name: &str, atom: &Atom, old: bool) -> Option<String> {
        let names = &self.exploration.drafter.names;
        let value = match self.contents(atom).as_ref().unwrap_or(atom) {
            Atom::Symbol(text) if let Some(text) = text.as_text() => transcript::symbol(&text),
            Atom::Symbol(text) if names.symbols.contains(text) => names.outcome(*text, old)?,
            Atom::Text(text) if !names.symbols.contains(text) => names.outcome(*text, old)?,
            Atom::Int(term) | Atom::Bool(term) => names.outcome(*term, old)?,
            Atom::Seq(items) if items.len() == 0.into() => return Some(format!("{name}.empty?")),
            _ => return None,
        };
        Some(format!("{name} == {value}"))
    }

    fn union(&mut self, value: &Value) -> Type {
        Type::union(value.cases().iter().map(|case| self.ty(&case.atom)))
    }

    fn ty(&mut self, atom: &Atom) -> Type {
        let is_self = self.exploration.receiver.only().is_some_and(|receiver| receiver.is_same_reference(atom));
        match atom {
            _ if is_self => Type::Receiver,
            Atom::Nil | Atom::Unset => Type::Nil,
            Atom::Bool(_) => Type::Bool,
            Atom::Module(_) => Type::plain("Module"),
            _ => {
                let name = self.machine.class_of(atom).map(|class| self.machine.program.class(class).name.clone());
                name.filter(|name| !name.starts_with('#')).map_or(Type::Any, |name| Type::plain(&name))
            }
        }
    }
}
