//! Where the operands of a call come from, as far as the text shows. What cannot be traced counts as handed in.

use std::sync::Arc;

use rtr_ir::Name;
use rtr_ir::code::{BlockArgument, Body, Call, Item, Kind, Node, Variable};
use rtr_ir::source::Span;
use rtr_ir::walk::walk;
use rtr_ir::world::{ClassId, Definition};

use super::Session;
use super::evidence::extend_with_new;
use super::explore::same_place;
use super::survey::{COPIES, PICKS, among, names};
use crate::program::answered;

const MOST_CALLEES: usize = 32;
/// How many expressions are looked at for one call. Variables may be assigned from one another.
const MOST_STEPS: u32 = 200;
/// They give their receiver, in this form or another.
const CONVERSIONS: &str = "to_i to_int to_f to_r to_s to_str to_sym to_a to_h itself keys values dig";
/// They give their receiver or one of their arguments.
const CHOICES: &str = "clamp fetch << push append unshift concat merge send __send__ public_send new";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    Literal,
    Computed,
    HandedIn,
}

pub struct Operands {
    pub receiver: Origin,
    pub arguments: Vec<Origin>,
}

#[derive(Clone)]
struct Routine {
    class: ClassId,
    name: Name,
    body: Arc<Body>,
}

struct Tracer<'t, 'p> {
    session: &'t mut Session<'p>,
    /// The subject, and then what it calls.
    routines: &'t [Routine],
    steps: u32,
    /// The value has been through a field, so any caller may have passed it.
    is_stored: bool,
}

impl Session<'_> {
    /// `None` if no call of the subject's or of its known callees' is at that place.
    pub fn operands(&mut self, place: &Span) -> Option<Operands> {
        let routines = self.reached_routines();
        let (routine, call) = routines.iter().find_map(|routine| {
            let calls = calls_in(&routine.body.code);
            calls.into_iter().find(|(node, _)| same_place(&node.span, place)).map(|(_, call)| (routine, call))
        })?;
        let mut tracer = Tracer { session: self, routines: &routines, steps: 0, is_stored: false };
        Some(Operands { receiver: tracer.origin(routine, &call.receiver), arguments: tracer.arguments(routine, call) })
    }

    fn reached_routines(&mut self) -> Vec<Routine> {
        let (mut wanted, mut routines) = (vec![(self.subject.class, self.subject.name.clone(), None)], Vec::new());
        for next in 0.. {
            let Some((class, name, after)) = wanted.get(next).cloned().filter(|_| routines.len() < MOST_CALLEES) else {
                break;
            };
            routines.extend(self.routine(class, &name, after));
            extend_with_new(&mut wanted, &self.survey(class, &name, after).callees);
        }
        routines
    }

    fn routine(&mut self, class: ClassId, name: &Name, after: Option<ClassId>) -> Option<Routine> {
        let Definition::Source { code } = &self.program.method(class, name, after)?.definition else { return None };
        Some(Routine { class, name: name.clone(), body: self.program.body(code)? })
    }

    /// Whether the call works something out, and does not read a field of one of the program's objects.
    fn computes(&mut self, name: &Name) -> bool {
        let core = self.program.core;
        let classes = [core.integer, core.string, core.array, core.hash];
        classes.into_iter().any(|class| self.is_public(class, name))
            && !answered(self.directory.answerers(std::slice::from_ref(name))).into_iter().any(|class| {
                self.program.method(class, name, None).is_some_and(|method| {
                    matches!(method.definition, Definition::Reader { .. } | Definition::MemberReader { .. })
                })
            })
    }
}

impl Tracer<'_, '_> {
    fn origin(&mut self, home: &Routine, node: &Node) -> Origin {
        self.steps += 1;
        match &node.kind {
            _ if self.steps > MOST_STEPS => Origin::HandedIn,
            Kind::Nil | Kind::Bool(_) | Kind::Integer(_) | Kind::Float(_) | Kind::Rational(_) | Kind::Symbol(_) => {
                Origin::Literal
            }
            Kind::String { .. } | Kind::Regexp { .. } | Kind::Constant(..) => Origin::Literal,
            Kind::Concat(_) => Origin::Computed,
            Kind::Get(Variable::Local(local)) => self.local(home, &local.name, &node.span),
            Kind::Get(Variable::Instance(field)) => self.field(home.class, field),
            Kind::Set(_, value) | Kind::Return(value) => self.origin(home, value),
            Kind::Sequence(steps) => self.any_of(home, steps.last()),
            Kind::If { then: one, otherwise: other, .. }
            | Kind::Range { from: one, to: other, .. }
            | Kind::And(one, other)
            | Kind::Or(one, other) => self.any_of(home, [&**one, other]),
            Kind::Call(call) => self.result(home, call),
            _ => Origin::HandedIn,
        }
    }

    fn any_of<'n>(&mut self, home: &Routine, nodes: impl IntoIterator<Item = &'n Node>) -> Origin {
        nodes.into_iter().map(|node| self.origin(home, node)).max().unwrap_or(Origin::HandedIn)
    }

    fn arguments(&mut self, home: &Routine, call: &Call) -> Vec<Origin> {
        let origin = |(Item::One(node) | Item::Splat(node)): &Item| self.origin(home, node);
        let keywords = (!call.arguments.keywords.is_empty()).then_some(Origin::HandedIn);
        call.arguments.positional.iter().map(origin).chain(keywords).collect()
    }

    fn result(&mut self, home: &Routine, call: &Call) -> Origin {
        let name = &call.name;
        if call.arguments.block.is_some() || among(CHOICES, name) {
            return Origin::HandedIn;
        }
        if matches!(call.receiver.kind, Kind::SelfValue) {
            return self.own_result(home.class, name);
        }
        if [PICKS, COPIES, CONVERSIONS].iter().any(|words| among(words, name)) && &**name != "sum" {
            return self.origin(home, &call.receiver).max(Origin::Computed);
        }
        if self.session.computes(name) {
            return Origin::Computed;
        }
        let receiver = self.origin(home, &call.receiver);
        self.arguments(home, call).into_iter().fold(receiver.max(Origin::Computed), Origin::max)
    }

    fn own_result(&mut self, class: ClassId, name: &Name) -> Origin {
        let method = self.session.program.method(class, name, None);
        if let Some(Definition::Reader { field }) = method.as_ref().map(|method| &method.definition) {
            return self.field(class, field);
        }
        let Some(callee) = self.session.routine(class, name, None) else { return Origin::HandedIn };
        let mut results = vec![&callee.body.code];
        walk(&callee.body.code, &mut |node| results.extend(matches!(node.kind, Kind::Return(_)).then_some(node)));
        self.any_of(&callee, results)
    }

    fn local(&mut self, home: &Routine, name: &Name, place: &Span) -> Origin {
        let (body, mut is_yielded) = (&home.body, false);
        let is_it = |variable: &Variable| matches!(variable, Variable::Local(local) if local.name == *name);
        for (_, call) in calls_in(&body.code) {
            if let Some(BlockArgument::Literal(block)) = &call.arguments.block {
                is_yielded |= names(&block.parameters).any(|other| other == name);
            }
        }
        // After `width -= 2`, what was passed for `width` is gone.
        let steps = if let Kind::Sequence(steps) = &body.code.kind { &steps[..] } else { &[] };
        let mut earlier = steps.iter().filter(|step| step.span.end <= place.start);
        let is_replaced = earlier.any(|step| matches!(&step.kind, Kind::Set(variable, _) if is_it(variable)));
        let is_passed = !is_replaced && names(&body.parameters).any(|other| other == name);
        let mut origins: Vec<_> =
            assigned(&body.code, is_it).into_iter().map(|value| self.origin(home, value)).collect();
        origins.extend(is_passed.then(|| self.parameter(home, name)));
        origins.into_iter().max().filter(|_| !is_yielded).unwrap_or(Origin::HandedIn)
    }

    /// What the subject and its callees pass for it.
    fn parameter(&mut self, home: &Routine, name: &Name) -> Origin {
        let (parameters, routines) = (&home.body.parameters, self.routines);
        let mut leading = parameters.required.iter().chain(parameters.optional.iter().map(|(name, _)| name));
        let is_subject = Arc::ptr_eq(&home.body, &routines[0].body) || home.name == routines[0].name;
        let Some(position) = leading.position(|other| other == name).filter(|_| !is_subject && !self.is_stored) else {
            return Origin::HandedIn;
        };
        let (called, mut origins) = (if &*home.name == "initialize" { "new" } else { &home.name }, Vec::new());
        for caller in routines {
            for (_, call) in calls_in(&caller.body.code).into_iter().filter(|(_, call)| &*call.name == called) {
                let items = &call.arguments.positional;
                origins.extend(match items.get(position) {
                    _ if items.iter().any(|item| matches!(item, Item::Splat(_))) => Some(Origin::HandedIn),
                    Some(Item::One(argument)) => Some(self.origin(caller, argument)),
                    _ => None,
                });
            }
        }
        origins.into_iter().max().unwrap_or(Origin::HandedIn)
    }

    fn field(&mut self, class: ClassId, field: &Name) -> Origin {
        let (was_stored, mut origins) = (std::mem::replace(&mut self.is_stored, true), Vec::new());
        let mut methods = self.session.method_names(class).to_vec();
        extend_with_new(&mut methods, &["initialize".into()]);
        for name in methods {
            if self.session.survey(class, &name, None).changes.contains(field) {
                let is_it = |variable: &Variable| matches!(variable, Variable::Instance(other) if other == field);
                origins.push(match self.session.routine(class, &name, None) {
                    Some(setter) => self.any_of(&setter, assigned(&setter.body.code, is_it)),
                    None => Origin::HandedIn,
                });
            }
        }
        self.is_stored = was_stored;
        origins.into_iter().max().unwrap_or(Origin::HandedIn)
    }
}

fn calls_in(code: &Node) -> Vec<(&Node, &Call)> {
    let mut calls = Vec::new();
    walk(code, &mut |node| {
        if let Kind::Call(call) = &node.kind {
            calls.push((node, &**call));
        }
    });
    calls
}

fn assigned(code: &Node, is_wanted: impl Fn(&Variable) -> bool) -> Vec<&Node> {
    let mut values = Vec::new();
    walk(code, &mut |node| match &node.kind {
        Kind::Set(variable, value) if is_wanted(variable) => values.push(&**value),
        _ => {}
    });
    values
}
