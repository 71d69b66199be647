//! The laws of merging, and the automaton against a plain set of calls.

use std::collections::BTreeSet;

use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::{option, sample};
use rtr_contracts::{
    Automaton, Call, Class, Contract, Field, Gem, Label, Method, Name, Parameter, ParameterKind, Recording, Type,
    Union, Visibility, Yield, print, store,
};

fn name() -> impl Strategy<Value = Name> {
    sample::select(&["Integer", "NilClass", "A", "B", "A::B"][..]).prop_map(Name::from)
}

fn ty() -> impl Strategy<Value = Type> {
    let leaf = prop_oneof![6 => name().prop_map(Type::Instance), 1 => name().prop_map(Type::Singleton), 1 => Just(Type::Unknown)];
    leaf.prop_recursive(1, 3, 2, |inner| {
        btree_set(inner, 0..3).prop_map(|it| Type::Collection("Array".into(), [Union::from_iter(it)].into()))
    })
}

fn call() -> impl Strategy<Value = Call> {
    let argument =
        prop_oneof![4 => ty().prop_map(Label::Is), 1 => ty().prop_map(Label::Maybe), 1 => Just(Label::Absent)];
    let run = (vec(ty(), 0..3), any::<bool>(), option::of(ty())).prop_map(|(arguments, is_exact, result)| Yield {
        arguments,
        is_exact,
        result,
    });
    let block = prop_oneof![3 => Just(Label::Absent), 1 => option::of(run).prop_map(Label::Block)];
    (vec(argument, 2), block, option::of(ty())).prop_map(|(arguments, block, result)| Call {
        arguments,
        block,
        result: result.map_or(Label::Absent, Label::Is),
    })
}

fn automaton_of<'a>(calls: impl IntoIterator<Item = &'a Call>) -> Automaton {
    let mut automaton = Automaton::default();
    calls.into_iter().for_each(|call| automaton.insert(call.clone()));
    automaton
}

fn recording() -> impl Strategy<Value = Recording> {
    let visibility = sample::select(&[Visibility::Public, Visibility::Private][..]);
    let methods = vec((name(), option::of(1..3u8), visibility, 1..4u32, vec(call(), 1..12)), 0..4);
    let classes = vec((name(), any::<bool>(), option::of(name()), btree_set(name(), 0..2)), 0..3);
    (methods, classes, vec((name(), ty()), 0..3)).prop_map(|(methods, classes, fields)| {
        let mut recording = Recording::default();
        for (owner, version, visibility, line, calls) in methods {
            let gem = version.map(|version| Gem { name: "gem".into(), version: version.to_string().into() });
            let parameters = vec![Parameter(ParameterKind::Optional, None); 2];
            let method = Method { owner, singleton: false, name: "it".into(), parameters, gem, anonymous: false };
            recording.add(method, Contract { visibility, file: "it.rb".into(), line, calls: automaton_of(&calls) });
        }
        for (name, is_module, superclass, mixins) in classes {
            recording.classes.add(name, Class { is_module, superclass, mixins, ..Class::default() });
        }
        for (owner, ty) in fields {
            recording.add_field(Field { owner, singleton: false, name: "@it".into(), gem: None }, [ty]);
        }
        recording
    })
}

fn merged(first: &Recording, second: &Recording) -> Recording {
    let mut all = first.clone();
    all.merge(second.clone());
    all
}

/// One state for each distinct set of suffixes, worked out with no automaton.
fn fewest_states(calls: &BTreeSet<Call>) -> usize {
    let word = |call: &Call| {
        let labels = [&call.arguments[..], &[call.block.clone(), call.result.clone()]].concat();
        let spell = |(layer, label): (usize, &Label)| match (label, labels[..layer].iter().position(|it| it == label)) {
            (Label::Is(ty), Some(earlier)) if *ty != Type::Unknown => Label::Same(earlier),
            _ => label.clone(),
        };
        labels.iter().enumerate().map(spell).collect::<Vec<_>>()
    };
    let words: Vec<_> = calls.iter().map(word).collect();
    let prefixes = words.iter().flat_map(|word| (0..=word.len()).map(|length| &word[..length]));
    let suffixes =
        |prefix: &[Label]| words.iter().filter_map(|word| word.strip_prefix(prefix)).collect::<BTreeSet<_>>();
    prefixes.map(suffixes).collect::<BTreeSet<_>>().len()
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn an_automaton_has_just_its_calls_and_is_minimal(calls in vec(call(), 0..40)) {
        let automaton = Automaton::from_iter(calls.clone());
        prop_assert_eq!(&automaton_of(&calls), &automaton);
        let expected = BTreeSet::from_iter(calls);
        prop_assert_eq!(automaton.state_count(), fewest_states(&expected));
        prop_assert_eq!(automaton.calls(), expected);
    }

    #[test]
    fn a_union_of_any_size_is_a_set(first in vec(ty(), 0..60), later in vec(ty(), 0..60)) {
        let mut union = Union::from_iter(first.clone());
        union.extend(later.clone());
        let expected = BTreeSet::from_iter(first.into_iter().chain(later));
        prop_assert!(union.iter().eq(&expected) && expected.iter().all(|ty| union.contains(ty)));
    }

    #[test]
    fn merging_is_associative_commutative_and_idempotent(a in recording(), b in recording(), c in recording()) {
        prop_assert_eq!(merged(&merged(&a, &b), &c), merged(&a, &merged(&b, &c)));
        prop_assert_eq!(merged(&a, &b), merged(&b, &a));
        prop_assert_eq!(merged(&a, &a), a);
    }

    #[test]
    fn merging_loses_no_call_and_invents_none(a in recording(), b in recording()) {
        let calls = |recording: &Recording| -> BTreeSet<_> {
            let methods = recording.methods.iter();
            methods.flat_map(|(method, it)| it.calls.calls().into_iter().map(|call| (method.clone(), call))).collect()
        };
        prop_assert_eq!(calls(&merged(&a, &b)), &calls(&a) | &calls(&b));
    }

    #[test]
    fn printed_json_reads_back_as_the_same_recording(a in recording()) {
        prop_assert_eq!(store::parse(print::json(&a).as_bytes()).unwrap(), a);
    }

    #[test]
    fn rbs_has_every_method_even_when_the_classes_contradict_each_other(a in recording()) {
        let owners: BTreeSet<_> = a.methods.keys().map(|method| &method.owner).collect();
        prop_assert_eq!(print::rbs(&a, &print::Library::default()).matches("def it:").count(), owners.len());
    }
}

#[test]
fn an_identity_has_the_same_states_for_any_number_of_classes() {
    let call = |number: usize| {
        let label = Label::Is(Type::instance(&format!("C{number}")));
        Call { arguments: vec![label.clone()], block: Label::Absent, result: label }
    };
    assert_eq!(Automaton::from_iter((0..100).map(call)).state_count(), 4);
}
