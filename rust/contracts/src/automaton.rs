//! A method's calls as a minimal layered automaton.
//!
//! It is built at once from its words in order. A state is its outgoing edges, and states are interned as they are
//! finished, so no two accept the same suffixes. Calls that come later wait until they are as many as those before.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::{Call, Label};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct LabelId(u32);

/// Where its edges are. The accepting state is the one with none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct State {
    first: u32,
    count: u32,
}

type Edge = (LabelId, State);

/// All of its calls have the same number of arguments.
#[derive(Clone, Debug, Default)]
pub struct Automaton {
    start: State,
    edges: Box<[Edge]>,
    labels: Box<[Label]>,
    word_count: usize,
    waiting: Vec<Call>,
}

#[derive(Default)]
struct Builder {
    edges: Vec<Edge>,
    register: FxHashMap<Vec<Edge>, State>,
}

impl Automaton {
    pub fn insert(&mut self, call: Call) {
        self.waiting.push(call);
        if self.waiting.len() > self.word_count {
            *self = self.walk(&|_, _| true).collect();
        }
    }

    pub fn merge(&mut self, other: &Automaton) {
        other.walk(&|_, _| true).for_each(|call| self.insert(call));
    }

    pub fn calls(&self) -> BTreeSet<Call> {
        self.select(&|_, _| true)
    }

    /// The calls whose every layer passes the test, which never sees `Label::Same`.
    pub fn select(&self, accepts: &dyn Fn(usize, &Label) -> bool) -> BTreeSet<Call> {
        self.walk(accepts).collect()
    }

    /// Without those that the waiting calls would add.
    pub fn state_count(&self) -> usize {
        let targets: BTreeSet<_> = self.edges.iter().map(|(_, state)| (state.first, state.count)).collect();
        targets.len() + usize::from(self.word_count > 0)
    }

    /// As `select`, but in no order, and perhaps with repeats.
    fn walk<'a>(&'a self, accepts: &'a dyn Fn(usize, &Label) -> bool) -> impl Iterator<Item = Call> {
        let mut word: Vec<Label> = Vec::new();
        let mut pending: Vec<_> = self.edges(self.start).iter().map(|edge| (0, edge)).collect();
        let built = std::iter::from_fn(move || {
            while let Some((layer, &(label, target))) = pending.pop() {
                word.truncate(layer);
                let label = match &self.labels[label.0 as usize] {
                    Label::Same(earlier) => word[*earlier].clone(),
                    label => label.clone(),
                };
                if accepts(layer, &label) {
                    word.push(label);
                    pending.extend(self.edges(target).iter().map(|edge| (layer + 1, edge)));
                    if target.count == 0 {
                        return Some(Call::from_labels(word.clone()));
                    }
                }
            }
            None
        });
        let fits = move |call: &&Call| call.labels().enumerate().all(|(layer, label)| accepts(layer, label));
        built.flatten().chain(self.waiting.iter().filter(fits).cloned())
    }

    fn edges(&self, state: State) -> &[Edge] {
        &self.edges[state.first as usize..][..state.count as usize]
    }
}

impl FromIterator<Call> for Automaton {
    fn from_iter<I: IntoIterator<Item = Call>>(calls: I) -> Automaton {
        let mut labels = Vec::new();
        let mut ids = FxHashMap::default();
        let mut number = |label: Label| {
            *ids.entry(label).or_insert_with_key(|label| {
                labels.push(label.clone());
                LabelId(labels.len() as u32 - 1)
            })
        };
        let mut words: Vec<Vec<LabelId>> =
            calls.into_iter().map(|call| call.word().map(&mut number).collect()).collect();
        drop(ids);
        words.sort_unstable();
        words.dedup();
        let mut builder = Builder::default();
        let start = builder.add(&words);
        Automaton {
            start,
            edges: builder.edges.as_slice().into(),
            labels: labels.as_slice().into(),
            word_count: words.len(),
            waiting: Vec::new(),
        }
    }
}

impl Builder {
    /// The state that accepts these words, which are in order.
    fn add(&mut self, words: &[Vec<LabelId>]) -> State {
        // The edges so far of each state on the last word's path. There is no recursion, as a word may be long.
        let mut open: Vec<Vec<Edge>> = vec![Vec::new(); words.first().map_or(0, Vec::len) + 1];
        for (index, word) in words.iter().enumerate() {
            let next = words.get(index + 1).into_iter().flatten();
            let shared = word.iter().zip(next).take_while(|(ours, theirs)| ours == theirs).count();
            for layer in (shared..word.len()).rev() {
                let state = self.intern(std::mem::take(&mut open[layer + 1]));
                open[layer].push((word[layer], state));
            }
        }
        self.intern(open.swap_remove(0))
    }

    fn intern(&mut self, edges: Vec<Edge>) -> State {
        *self.register.entry(edges).or_insert_with_key(|edges| {
            let state = State { first: self.edges.len() as u32, count: edges.len() as u32 };
            self.edges.extend(edges);
            state
        })
    }
}

impl PartialEq for Automaton {
    fn eq(&self, other: &Automaton) -> bool {
        self.calls() == other.calls()
    }
}
