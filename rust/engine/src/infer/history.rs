//! Which calls are made on the receiver before the one under study. Each of them may also be left out.

use std::collections::BTreeSet;
use std::rc::Rc;

use rtr_ir::Name;

use super::Session;
use super::evidence::extend_with_new;
use super::sketch::{CallSketch, Sketch};

pub type History = Vec<Rc<CallSketch>>;

/// In one history.
const MOST_CHANGERS: usize = 3;
/// How many times one changing method is called, to make a longer structure.
const REPEATS: usize = 3;
/// The same, to take a counter or a size past a limit.
const MANY_REPEATS: usize = 12;

impl Session<'_> {
    /// Calls that change the fields, after those that change what they use in turn.
    pub fn first_history(&mut self, receiver: &Sketch, fields: &BTreeSet<Name>) -> History {
        let class = self.subject.class;
        let (own, mut names): (Vec<Name>, _) =
            self.changers(class, fields).into_iter().partition(|name| *name == self.subject.name);
        names.truncate(MOST_CHANGERS);
        let sources: BTreeSet<Name> = names.iter().flat_map(|name| self.footprint(class, name).0).collect();
        let feeder = self.changers(class, &(&sources - fields)).into_iter().find(|name| !names.contains(name));
        let again = own.into_iter().filter(|_| names.len() < MOST_CHANGERS - 1);
        let all: Vec<Name> = feeder.into_iter().chain(again).chain(names.iter().cloned()).collect();
        let mut history: History = all.iter().filter_map(|name| self.change(receiver, name)).collect();
        // With one element alone, a structure's first is also its last.
        let adder = adders(&history).first().cloned();
        history.splice(..0, adder.filter(|_| all.len() < MOST_CHANGERS));
        history
    }

    /// A history for each changing method that the first had no room for.
    pub fn other_histories(&mut self, receiver: &Sketch, fields: &BTreeSet<Name>, first: &History) -> Vec<History> {
        let mut names = self.changers(self.subject.class, fields);
        names.retain(|name| *name != self.subject.name && first.iter().all(|call| call.name != *name));
        let calls = names.iter().take(2 * MOST_CHANGERS).filter_map(|name| self.change(receiver, name));
        calls.map(|call| adders(first).into_iter().take(1).chain([call]).collect()).collect()
    }
}

/// Those that make longer structures.
pub fn longer(first: &History) -> Vec<History> {
    adders(first).into_iter().map(|call| vec![call; REPEATS]).collect()
}

/// The same calls in other orders, and then each of them many times.
pub fn deeper(first: &History) -> Vec<History> {
    let calls = distinct(first);
    let shuffled = (calls.len() > 1).then(|| [&calls[..]; MOST_CHANGERS].concat());
    shuffled.into_iter().chain(calls.into_iter().map(|call| vec![call; MANY_REPEATS])).collect()
}

/// The calls that take arguments.
fn adders(history: &History) -> History {
    distinct(history).into_iter().filter(|call| !call.slots.is_empty()).collect()
}

fn distinct(history: &History) -> History {
    let mut calls = Vec::new();
    extend_with_new(&mut calls, history);
    calls
}
