//! Keeps two branches on the same condition in step, by running what lies between them once for each answer.

use std::mem::replace;

use rtr_ir::code::{CallStyle, Intrinsic, Kind, Node, Variable};

use super::{Exit, Machine};
use crate::names::{Type, address};
use rtr_ir::walk::{children, walk};

/// How many conditions may be split on at once. Each doubles the work.
const MAX_ASSUMPTIONS: usize = 3;

const PURE_METHODS: [&str; 18] = [
    "<", "<=", ">", ">=", "==", "!=", "!", "+", "-", "*", "/", "%", "nil?", "zero?", "odd?", "even?", "is_a?",
    "kind_of?",
];

/// Two steps of a sequence that test one condition, whose variables nothing between them assigns.
#[derive(Clone, Copy)]
pub struct Correlation<'a> {
    first: usize,
    last: usize,
    condition: &'a str,
}

impl<'a> Machine<'a> {
    pub(super) fn sequence(&mut self, node: &'a Node, steps: &'a [Node]) -> Type {
        let arena = &self.program.arenas.plain;
        let known = self.memo.correlations.entry(address(node));
        let correlations = *known.or_insert_with(|| arena.alloc_slice_copy(&correlations(steps)));
        self.steps(steps, 0, correlations)
    }

    fn steps(&mut self, steps: &'a [Node], mut index: usize, correlations: &[Correlation<'a>]) -> Type {
        let mut value = Type::NIL;
        while index < steps.len() && !self.frame.state.is_dead {
            let is_new = |it: &&Correlation<'_>| it.first == index && self.assumption(it.condition).is_none();
            let found = correlations.iter().find(is_new).filter(|_| self.frame.assumed.len() < MAX_ASSUMPTIONS);
            let Some(&Correlation { last, condition, .. }) = found else {
                value = self.eval(&steps[index]);
                index += 1;
                continue;
            };
            // The stretch takes in any other that begins inside it.
            let end = correlations.iter().fold(last, |end, it| if it.first <= end { end.max(it.last) } else { end });
            let stretch = &steps[..steps.len().min(end + 1)];
            let assuming = |this: &mut Self, answer| {
                this.frame.assumed.push((condition, answer));
                let value = this.steps(stretch, index, correlations);
                this.frame.assumed.pop();
                value
            };
            let before = self.frame.state.clone();
            let if_true = assuming(self, true);
            let state = replace(&mut self.frame.state, before);
            let if_false = assuming(self, false);
            value = self.arrive(if_false, Exit { value: if_true, state });
            index = stretch.len();
        }
        value
    }

    pub(super) fn assumption(&self, condition: &str) -> Option<bool> {
        self.frame.assumed.iter().find(|assumed| assumed.0 == condition).map(|assumed| assumed.1)
    }
}

fn correlations(steps: &[Node]) -> Vec<Correlation<'_>> {
    let mut tests = Vec::new();
    for (index, step) in steps.iter().enumerate() {
        conditions(step, &mut |test| tests.push((index, test)));
    }
    let mut all: Vec<Correlation<'_>> = Vec::new();
    for &(first, test) in &tests {
        let condition = test.span.text();
        let last = tests.iter().rfind(|(_, other)| other.span.text() == condition).map_or(first, |found| found.0);
        if last > first && all.iter().all(|it| it.condition != condition) && !is_assigned(test, &steps[first..]) {
            all.push(Correlation { first, last, condition });
        }
    }
    all
}

fn conditions<'a>(node: &'a Node, found: &mut dyn FnMut(&'a Node)) {
    match &node.kind {
        Kind::If { test, .. } if is_pure(test) => found(test),
        Kind::If { test, .. } => conjuncts(test, found),
        Kind::While { .. } | Kind::Lambda(_) => return,
        Kind::Call(call) if call.arguments.block.is_some() => return,
        _ => {}
    }
    children(node, &mut |child| conditions(child, found));
}

fn conjuncts<'a>(test: &'a Node, found: &mut dyn FnMut(&'a Node)) {
    match &test.kind {
        Kind::And(..) | Kind::Or(..) => children(test, &mut |side| conjuncts(side, found)),
        _ if is_pure(test) => found(test),
        _ => {}
    }
}

/// Temporaries are left out, since the text of a test on one does not show it.
pub fn is_pure(test: &Node) -> bool {
    let mut is_pure = true;
    walk(test, &mut |node| {
        is_pure &= match &node.kind {
            Kind::Get(Variable::Local(local)) => !local.name.starts_with('%'),
            Kind::Call(call) => call.style == CallStyle::Public && PURE_METHODS.contains(&&*call.name),
            Kind::Intrinsic(intrinsic, _) => *intrinsic == Intrinsic::BlockGiven,
            Kind::Nil | Kind::Integer(_) | Kind::Float(_) | Kind::Symbol(_) | Kind::Constant(..) => true,
            _ => false,
        };
    });
    is_pure
}

fn is_assigned(test: &Node, steps: &[Node]) -> bool {
    let (mut read, mut is_assigned) = (Vec::new(), false);
    walk(test, &mut |node| {
        if let Kind::Get(Variable::Local(local)) = &node.kind {
            read.push(&local.name);
        }
    });
    for step in steps {
        walk(step, &mut |node| {
            is_assigned |= matches!(&node.kind, Kind::Set(Variable::Local(local), _) if read.contains(&&local.name));
        });
    }
    is_assigned
}
