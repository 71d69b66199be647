//! Visits every node of the IR under one, blocks included and nested definitions left out.

use crate::code::{Arguments, BlockArgument, ConstantScope, Entry, Item, Kind, Node};
use crate::outline::Outline;

type Visit<'v, 'a> = &'v mut dyn FnMut(&'a Node);

pub fn walk<'a>(node: &'a Node, visit: Visit<'_, 'a>) {
    visit(node);
    children(node, &mut |child| walk(child, visit));
}

pub fn children<'a>(node: &'a Node, visit: Visit<'_, 'a>) {
    match &node.kind {
        Kind::Concat(nodes) | Kind::Sequence(nodes) | Kind::Intrinsic(_, nodes) => nodes.iter().for_each(visit),
        Kind::Array(list) => items(list, visit),
        Kind::Hash(list) => entries(list, visit),
        Kind::Lambda(body) => visit(&body.code),
        Kind::Set(_, inner)
        | Kind::Constant(ConstantScope::Within(inner), _)
        | Kind::Return(inner)
        | Kind::Break(inner)
        | Kind::Next(inner)
        | Kind::Old(inner) => visit(inner),
        Kind::Range { from: first, to: second, .. }
        | Kind::And(first, second)
        | Kind::Or(first, second)
        | Kind::While { test: first, body: second, .. }
        | Kind::Ensure { body: first, cleanup: second } => [&**first, second].into_iter().for_each(visit),
        Kind::If { test, then, otherwise } => [&**test, then, otherwise].into_iter().for_each(visit),
        Kind::Rescue { body, handlers, otherwise } => {
            visit(body);
            handlers.iter().for_each(|handler| items(&handler.classes, visit));
            handlers.iter().map(|handler| &handler.body).chain(otherwise.as_deref()).for_each(visit);
        }
        Kind::Call(call) => {
            visit(&call.receiver);
            arguments(&call.arguments, visit);
        }
        Kind::Super(given) | Kind::Yield(given) => arguments(given, visit),
        Kind::Outline(outline) => match &**outline {
            Outline::SetConstant { value, .. } => visit(value),
            Outline::InstanceOf { operands, .. } => operands.iter().for_each(visit),
            _ => {}
        },
        _ => {}
    }
}

fn arguments<'a>(given: &'a Arguments, visit: Visit<'_, 'a>) {
    items(&given.positional, visit);
    entries(&given.keywords, visit);
    match &given.block {
        Some(BlockArgument::Literal(body)) => visit(&body.code),
        Some(BlockArgument::Value(value)) => visit(value),
        None => {}
    }
}

fn items<'a>(list: &'a [Item], visit: Visit<'_, 'a>) {
    for Item::One(node) | Item::Splat(node) in list {
        visit(node);
    }
}

fn entries<'a>(list: &'a [Entry], visit: Visit<'_, 'a>) {
    for entry in list {
        match entry {
            Entry::Pair(key, value) => [key, value].into_iter().for_each(&mut *visit),
            Entry::Splat(hash) => visit(hash),
        }
    }
}
