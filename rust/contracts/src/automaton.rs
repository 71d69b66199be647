//! A method's calls as a layered automaton that is minimal after every insertion.
//!
//! A state is its outgoing edges, and states are interned, so no two accept the same suffixes. Adding a word rebuilds
//! the states on its path and drops those that nothing leads to any more.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::{Call, Label};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct LabelId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct StateId(u32);

/// Sorted by label. The accepting state is the one with none.
type Edges = Vec<(LabelId, StateId)>;

#[derive(Clone, Debug, Default)]
pub struct Automaton {
    start: Option<StateId>,
    states: Vec<State>,
    vacant: Vec<StateId>,
    register: FxHashMap<Edges, StateId>,
    labels: Vec<Label>,
    label_ids: FxHashMap<Label, LabelId>,
}

#[derive(Clone, Debug, Default)]
struct State {
    edges: Edges,
    holders: u32,
}

impl Automaton {
    /// All of an automaton's calls must have the same number of arguments.
    pub fn insert(&mut self, call: &Call) {
        let word: Vec<_> = call.word().into_iter().map(|label| self.label_id(label)).collect();
        let mut path = vec![self.start];
        for label in &word {
            path.push(path[path.len() - 1].and_then(|state| self.step(state, *label)));
        }
        if path[word.len()].is_some() {
            return;
        }
        let mut next = self.intern(Edges::new());
        for (label, state) in word.into_iter().zip(path).rev() {
            let mut edges = state.map(|state| self.edges(state).clone()).unwrap_or_default();
            match edges.binary_search_by_key(&label, |edge| edge.0) {
                Ok(index) => edges[index].1 = next,
                Err(index) => edges.insert(index, (label, next)),
            }
            next = self.intern(edges);
        }
        self.states[next.0 as usize].holders += 1;
        if let Some(old) = self.start.replace(next) {
            self.release(old);
        }
    }

    pub fn merge(&mut self, other: &Automaton) {
        other.calls().iter().for_each(|call| self.insert(call));
    }

    pub fn calls(&self) -> BTreeSet<Call> {
        self.select(&|_, _| true)
    }

    /// The calls whose every layer passes the test, which never sees `Label::Same`.
    pub fn select(&self, accepts: &dyn Fn(usize, &Label) -> bool) -> BTreeSet<Call> {
        let mut calls = BTreeSet::new();
        let mut word: Vec<Label> = Vec::new();
        let mut pending: Vec<_> =
            self.start.iter().flat_map(|&start| self.edges(start)).map(|edge| (0, edge)).collect();
        while let Some((layer, &(label, target))) = pending.pop() {
            word.truncate(layer);
            let label = match &self.labels[label.0 as usize] {
                Label::Same(earlier) => word[*earlier].clone(),
                label => label.clone(),
            };
            if accepts(layer, &label) {
                word.push(label);
                pending.extend(self.edges(target).iter().map(|edge| (layer + 1, edge)));
                if self.edges(target).is_empty() {
                    calls.extend(Call::from_labels(word.clone()));
                }
            }
        }
        calls
    }

    pub fn state_count(&self) -> usize {
        self.register.len()
    }

    fn edges(&self, state: StateId) -> &Edges {
        &self.states[state.0 as usize].edges
    }

    fn step(&self, state: StateId, label: LabelId) -> Option<StateId> {
        let edges = self.edges(state);
        edges.binary_search_by_key(&label, |edge| edge.0).ok().map(|index| edges[index].1)
    }

    fn label_id(&mut self, label: Label) -> LabelId {
        *self.label_ids.entry(label).or_insert_with_key(|label| {
            self.labels.push(label.clone());
            LabelId(self.labels.len() as u32 - 1)
        })
    }

    fn intern(&mut self, edges: Edges) -> StateId {
        if let Some(&known) = self.register.get(&edges) {
            return known;
        }
        edges.iter().for_each(|(_, target)| self.states[target.0 as usize].holders += 1);
        let id = self.vacant.pop().unwrap_or_else(|| {
            self.states.push(State::default());
            StateId(self.states.len() as u32 - 1)
        });
        self.states[id.0 as usize].edges.clone_from(&edges);
        self.register.insert(edges, id);
        id
    }

    fn release(&mut self, state: StateId) {
        let mut released = vec![state];
        while let Some(id) = released.pop() {
            let state = &mut self.states[id.0 as usize];
            state.holders -= 1;
            if state.holders == 0 {
                let edges = std::mem::take(&mut state.edges);
                self.register.remove(&edges);
                self.vacant.push(id);
                released.extend(edges.iter().map(|edge| edge.1));
            }
        }
    }
}

impl PartialEq for Automaton {
    fn eq(&self, other: &Automaton) -> bool {
        self.calls() == other.calls()
    }
}
