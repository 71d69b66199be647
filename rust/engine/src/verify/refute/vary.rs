//! Variations on an example: edge values, and sizes near the numbers in the code.

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use rtr_ir::replay::{CallbackAction, Replay};
use rtr_ir::world::{Contents, Datum};
use rustc_hash::FxHashSet;

use crate::machine::Findings;

const FLOATS: [f64; 15] = [
    f64::NAN,
    f64::INFINITY,
    f64::NEG_INFINITY,
    -0.0,
    0.0,
    f64::MAX,
    f64::MIN,
    1e17,
    1.0,
    -1.0,
    0.1,
    0.7,
    1e300,
    5e-324,
    -5e-324,
];
const STRINGS: [&str; 11] = ["", "ab", "\u{df}", "\u{e9}", " ", "a", "A", "a b", "a\n", "1", "\u{130}"];
/// As Julian day numbers: 31 January, 29 February and 31 December 2024, and 1 February 2023.
const DAYS: [u32; 4] = [2_460_341, 2_460_370, 2_460_676, 2_459_977];
const LARGEST: usize = 600;

pub fn variants(example: &Replay, findings: &Findings, actions: &[Vec<CallbackAction>]) -> Vec<Replay> {
    let Findings { literals, words, .. } = findings;
    let texts = texts(findings);
    let mut integers: Vec<BigInt> =
        literals.iter().flat_map(|literal| [literal + 1, literal + 2, literal.clone()]).collect();
    integers.extend(
        [0, 1, -1, 2, 3, 7, 64, 300, (1_i64 << 53) + 1].map(BigInt::from).into_iter().chain([BigInt::from(1) << 64]),
    );
    integers.sort_by_key(|number| number.magnitude().clone());
    integers.dedup();
    let edges = |datum: &Datum| -> Vec<Datum> {
        match datum {
            Datum::Integer { .. } => {
                let others = integers.iter().map(|number| Datum::Integer { digits: number.to_string() });
                others.chain([Datum::Nil]).collect()
            }
            Datum::Float { .. } => FLOATS.iter().map(|float| Datum::Float { bits: float.to_bits() }).collect(),
            Datum::Symbol { .. } => words.iter().rev().map(|name| Datum::Symbol { name: name.clone() }).collect(),
            Datum::Bool { value } => vec![Datum::Bool { value: !value }],
            _ => Vec::new(),
        }
    };
    let originals: Vec<Datum> = data(&mut example.clone()).into_iter().take(12).map(|datum| datum.clone()).collect();
    let mut lists: Vec<Vec<Replay>> = Vec::new();
    for (position, original) in originals.iter().enumerate() {
        lists.push(
            edges(original)
                .into_iter()
                .map(|edge| changed(example, |variant| *data(variant).swap_remove(position) = edge))
                .collect(),
        );
    }
    for kind in [Datum::Float { bits: 0 }, Datum::Integer { digits: String::new() }] {
        let is_kind = |datum: &Datum| std::mem::discriminant(datum) == std::mem::discriminant(&kind);
        let set_all = |edge: Datum| {
            changed(example, |variant| {
                data(variant).into_iter().filter(|datum| is_kind(datum)).for_each(|datum| *datum = edge.clone())
            })
        };
        if originals.iter().filter(|datum| is_kind(datum)).count() > 1 {
            lists.push(edges(&kind).into_iter().map(set_all).collect());
        }
    }
    for (index, blueprint) in example.objects.iter().enumerate().take(6) {
        let with = |contents| changed(example, |variant| variant.objects[index].contents = contents);
        lists.push(match &blueprint.contents {
            Contents::Script { results, .. } => actions
                .iter()
                .map(|actions| with(Contents::Script { results: results.clone(), actions: actions.clone() }))
                .collect(),
            Contents::String { .. } => texts.iter().map(|text| with(Contents::String { text: text.clone() })).collect(),
            Contents::Native { fields } if fields.iter().any(|(name, _)| &**name == "@__day") => {
                let on = |day: u32| vec![("@__day".into(), Datum::Integer { digits: day.to_string() })];
                DAYS.into_iter().map(|day| with(Contents::Native { fields: on(day) })).collect()
            }
            Contents::Array { items } => {
                let (zero, sizes) =
                    ([Datum::Integer { digits: "0".into() }], integers.iter().filter_map(BigInt::to_usize));
                let pool = if items.is_empty() { &zero[..] } else { items };
                sizes
                    .filter(|size| *size <= LARGEST)
                    .map(|size| with(Contents::Array { items: pool.iter().cycle().take(size).cloned().collect() }))
                    .collect()
            }
            _ => Vec::new(),
        });
    }
    if example.objects.iter().any(|blueprint| matches!(blueprint.contents, Contents::String { .. }))
        && originals.len() > 2
    {
        lists.push(texts.iter().map(|text| changed(example, |variant| fill(variant, text))).collect());
    }
    let is_ordinary =
        |variant: &Replay| is_of_same_class(&variant.receiver, &example.receiver) && keeps_ends(variant, example);
    lists.iter_mut().for_each(|list| list.retain(is_ordinary));
    // Taking from each list in turn shares the budget between the inputs.
    let longest = lists.iter().map(Vec::len).max().unwrap_or(0);
    (0..longest).flat_map(|rank| lists.iter().filter_map(move |list| list.get(rank).cloned())).collect()
}

/// No signature says what the receiver is, so nothing else would refuse one of another class.
fn is_of_same_class(one: &Datum, other: &Datum) -> bool {
    match (one, other) {
        (Datum::Bool { value }, Datum::Bool { value: other }) => value == other,
        _ => std::mem::discriminant(one) == std::mem::discriminant(other),
    }
}

/// A Range that lacks an end fits its type, but is outside the claim.
fn keeps_ends(variant: &Replay, example: &Replay) -> bool {
    variant.objects.iter().zip(&example.objects).all(|(new, old)| match (&new.contents, &old.contents) {
        (Contents::Range { from, to, .. }, Contents::Range { from: old_from, to: old_to, .. }) => {
            is_of_same_class(from, old_from) && is_of_same_class(to, old_to)
        }
        _ => true,
    })
}

/// Edge values, and what the code searches for: alone, among other letters, and two in a row.
fn texts(Findings { words, samples, .. }: &Findings) -> Vec<String> {
    let sought: Vec<&str> = samples.iter().chain(words).map(|word| &**word).filter(|word| !word.is_empty()).collect();
    let alone = STRINGS.iter().chain(&sought).map(|text| text.to_string());
    let among =
        sought.iter().flat_map(|word| [format!("a{word}b"), format!("{word}a"), format!("a{word}"), word.repeat(2)]);
    let pairs = sought.iter().flat_map(|first| sought.iter().map(move |second| format!("a{first}{second}")));
    let mut seen = FxHashSet::default();
    alone.chain(among).chain(pairs).filter(|text| seen.insert(text.clone())).collect()
}

/// An example whose inputs are all empty or zero often shows nothing until several of them change.
fn fill(example: &mut Replay, text: &str) {
    for blueprint in &mut example.objects {
        if let Contents::String { text: old } = &mut blueprint.contents {
            *old = text.into();
        }
    }
    for datum in &mut example.positional {
        match datum {
            Datum::Integer { digits } if digits == "0" => *digits = "1".into(),
            _ => {}
        }
    }
}

/// Every value in the example, the arguments first.
pub fn data(example: &mut Replay) -> Vec<&mut Datum> {
    let mut all: Vec<&mut Datum> =
        example.positional.iter_mut().chain(example.keywords.iter_mut().map(|(_, value)| value)).collect();
    all.push(&mut example.receiver);
    for blueprint in &mut example.objects {
        all.extend(blueprint.fields.iter_mut().map(|(_, value)| value));
        match &mut blueprint.contents {
            Contents::Array { items }
            | Contents::Set { items }
            | Contents::Struct { values: items }
            | Contents::Script { results: items, .. } => all.extend(items),
            Contents::Hash { pairs, .. } => all.extend(pairs.iter_mut().flat_map(|(key, value)| [key, value])),
            Contents::Range { from, to, .. } => all.extend([from, to]),
            _ => {}
        }
    }
    all
}

fn changed(example: &Replay, change: impl FnOnce(&mut Replay)) -> Replay {
    let mut variant = example.clone();
    change(&mut variant);
    variant
}
