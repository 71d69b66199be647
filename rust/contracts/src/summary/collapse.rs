//! Makes a large union readable. The result always admits all that the union did.

use std::collections::{BTreeMap, BTreeSet};

use crate::{Classes, Name, Type, Union};

/// This many classes are taken as a sign that others would do as well.
pub const MANY: usize = 5;
const MAX_VARIANTS: usize = 3;
const MAX_MEMBERS: usize = 12;
/// Variants are compared in pairs. More than this many are joined instead, which admits them all.
pub const MAX_COMPARED: usize = 256;

pub fn collapse(classes: &Classes, union: &Union) -> Union {
    let mut union = collections(classes, union, MAX_VARIANTS);
    if union.len() >= MANY {
        // Each round adds a member, and a union with more is not shown.
        for _ in 0..=MAX_MEMBERS {
            let Some((general, members)) = shared_ancestor(classes, &union) else { break };
            union.retain(|member| !members.contains(member));
            union.insert(general);
        }
        if let Some(duck) = shared_methods(classes, &union) {
            union.retain(Type::is_nil_or_boolean);
            union.insert(duck);
        }
    }
    if union.contains(&Type::Unknown) || union.len() > MAX_MEMBERS { Union::from([Type::Unknown]) } else { union }
}

/// A field's Array may gain any of the elements that were seen in it, so it has one type.
pub fn collapse_field(classes: &Classes, union: &Union) -> Union {
    collapse(classes, &collections(classes, union, 1))
}

/// Drops a collection that another covers, and joins those of one class if there are still too many.
fn collections(classes: &Classes, union: &Union, max_variants: usize) -> Union {
    let mut kept = Union::new();
    let mut variants: BTreeMap<(&Name, usize), Vec<&[Union]>> = BTreeMap::new();
    let rivals: Vec<_> = union.iter().filter(|it| matches!(it, Type::Collection(..) | Type::Unknown)).collect();
    let rivals = if rivals.len() > MAX_COMPARED { &[] } else { &rivals[..] };
    for member in union {
        let replaces = |other: &&Type| other.covers(member) && (*other > member || !member.covers(other));
        match member {
            Type::Collection(..) if rivals.iter().any(replaces) => {}
            Type::Collection(name, parts) => variants.entry((name, parts.len())).or_default().push(parts),
            _ => kept.insert(member.clone()),
        }
    }
    for ((name, width), variants) in variants {
        for group in variants.chunks(if variants.len() > max_variants { variants.len() } else { 1 }) {
            let part = |index: usize| collapse(classes, &group.iter().flat_map(|parts| parts[index].clone()).collect());
            kept.insert(Type::Collection(name.clone(), (0..width).map(part).collect()));
        }
    }
    kept
}

/// The ancestor that covers the most members; of those a class before a module, and then the nearest.
fn shared_ancestor(classes: &Classes, union: &Union) -> Option<(Type, Union)> {
    let universal = classes.universal();
    let mut below: BTreeMap<Type, Union> = BTreeMap::new();
    for member in union.iter().filter(|member| !member.is_nil_or_boolean()) {
        let (name, wrap): (_, fn(Name) -> Type) = match member {
            Type::Instance(name) => (name, Type::Instance),
            Type::Singleton(name) => (name, Type::Singleton),
            _ => continue,
        };
        let mut general: Vec<_> = classes.ancestors(name);
        // A class is not an instance of what its instances include.
        general.retain(|name| !universal.contains(name) && (member.class().is_some() || !classes.is_module(name)));
        let meta = Type::instance(if classes.is_module(name) { "Module" } else { "Class" });
        for ancestor in general.into_iter().map(wrap).chain(member.class().is_none().then_some(meta)) {
            below.entry(ancestor).or_default().insert(member.clone());
        }
    }
    below.into_iter().filter(|(_, members)| members.len() >= MANY).max_by_key(|(ancestor, members)| match ancestor {
        Type::Instance(name) => (members.len(), false, !classes.is_module(name), classes.ancestors(name).len()),
        Type::Singleton(name) => (members.len(), true, true, classes.ancestors(name).len()),
        _ => Default::default(),
    })
}

fn shared_methods(classes: &Classes, union: &Union) -> Option<Type> {
    let members = union.iter().filter(|member| !member.is_nil_or_boolean());
    let names: BTreeSet<_> =
        members.map(Type::class).collect::<Option<_>>().filter(|it: &BTreeSet<_>| it.len() >= MANY)?;
    let answers = names.into_iter().map(|name| classes.methods_of(&classes.ancestors(name)));
    let shared = &answers.reduce(|ours, theirs| &ours & &theirs)? - &classes.methods_of(&classes.universal());
    (!shared.is_empty()).then(|| Type::Duck(shared.into_iter().cloned().collect()))
}
