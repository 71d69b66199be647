//! The engine's end of the conversation: each question goes to the Ruby thread that is waiting for the verdict.
//!
//! A question that an earlier subject asked goes there too, but the engine goes on with the earlier answer meanwhile.
//! Ruby's end compares the two before it takes any later message, so nothing comes of an answer that has changed.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender};
use std::time::{Duration, Instant};
use std::{panic, thread};

use rtr_ir::Name;
use rtr_ir::replay::{Replay, Replayed};
use rtr_ir::source::Source;
use rtr_ir::specs::Directory;
use rtr_ir::subject::Annotation;
use rtr_ir::world::{
    Asked, Cancelled, Class, ClassId, Contents, Datum, Literal, Lookup, Method, ObjectId, SourceId, World,
};
use rustc_hash::FxHashMap;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value as Tree;

use crate::convert::tree_of;

/// Most answers and questions come within this time, which is less than it takes to sleep and be woken.
const PROMPT: Duration = Duration::from_micros(150);
/// A thread that yields to other work loses a whole time slice, where one that sleeps is woken at once.
const LOST_SLICE: Duration = Duration::from_millis(1);
const CROWDED_FOR: Duration = Duration::from_millis(200);
const MOST_REMEMBERED: usize = 2000;

thread_local! {
    /// When this thread last lost its core by yielding it.
    static CROWDED_AT: Cell<Option<Instant>> = const { Cell::new(None) };
}

/// The next message, if it comes so soon that waiting awake is the cheaper way.
pub fn promptly<T>(messages: &Receiver<T>) -> Option<T> {
    if CROWDED_AT.get().is_some_and(|time| time.elapsed() < CROWDED_FOR) {
        return messages.try_recv().ok();
    }
    let started = Instant::now();
    while started.elapsed() < PROMPT {
        if let Ok(message) = messages.try_recv() {
            return Some(message);
        }
        thread::yield_now();
    }
    if started.elapsed() > LOST_SLICE {
        CROWDED_AT.set(Some(Instant::now()));
    }
    None
}

/// A question with its arguments, or `report` with the verdict or the specs.
pub struct Message {
    pub name: &'static str,
    pub body: Tree,
    /// The answer that the engine has gone on with, if it is not waiting for one.
    pub presumed: Option<Arc<Tree>>,
}

pub struct RemoteWorld {
    to_ruby: Sender<Message>,
    from_ruby: Receiver<Tree>,
    memory: RefCell<Option<Memory>>,
}

struct Memory {
    epoch: Tree,
    answers: FxHashMap<(&'static str, Tree), Arc<Tree>>,
}

/// Data of the wrong shape is our own bug, so it unwinds like any other and makes the method unknown.
pub fn decode<T: DeserializeOwned>(what: &str, tree: &Tree) -> T {
    T::deserialize(tree).unwrap_or_else(|error| panic::resume_unwind(Box::new(format!("a malformed {what}: {error}"))))
}

impl RemoteWorld {
    pub fn new(to_ruby: Sender<Message>, from_ruby: Receiver<Tree>) -> RemoteWorld {
        RemoteWorld { to_ruby, from_ruby, memory: RefCell::default() }
    }

    /// Answers are remembered for as long as the epoch is the same, and not at all without one.
    pub fn enter(&self, epoch: Option<Tree>) {
        let mut memory = self.memory.borrow_mut();
        if !memory.as_ref().is_some_and(|it| Some(&it.epoch) == epoch.as_ref() && it.answers.len() < MOST_REMEMBERED) {
            *memory = epoch.map(|epoch| Memory { epoch, answers: FxHashMap::default() });
        }
    }

    pub fn tell(&self, name: &'static str, body: Tree) -> Asked<()> {
        self.to_ruby.send(Message { name, body, presumed: None }).map_err(|_| Cancelled)
    }

    pub fn receive(&self) -> Asked<Tree> {
        promptly(&self.from_ruby).map_or_else(|| self.from_ruby.recv(), Ok).map_err(|_| Cancelled)
    }

    fn ask<T: DeserializeOwned>(&self, question: &'static str, arguments: impl Serialize) -> Asked<T> {
        self.tell(question, tree_of(arguments))?;
        Ok(decode(question, &self.receive()?))
    }

    /// For a question whose answer seldom changes within an epoch.
    fn presume<T: DeserializeOwned>(&self, question: &'static str, arguments: impl Serialize) -> Asked<T> {
        let Some(memory) = &mut *self.memory.borrow_mut() else { return self.ask(question, arguments) };
        let key = (question, tree_of(arguments));
        let presumed = memory.answers.get(&key).cloned();
        let message = Message { name: question, body: key.1.clone(), presumed: presumed.clone() };
        self.to_ruby.send(message).map_err(|_| Cancelled)?;
        let answer = match presumed {
            Some(answer) => answer,
            None => memory.answers.entry(key).or_insert(Arc::new(self.receive()?)).clone(),
        };
        Ok(decode(question, &answer))
    }
}

impl Directory for &RemoteWorld {
    fn answerers(&mut self, names: &[Name]) -> Asked<Vec<ClassId>> {
        self.ask("answerers", [names])
    }

    fn method_names(&mut self, class: ClassId) -> Asked<Vec<Name>> {
        self.ask("method_names", [class])
    }
}

impl World for &RemoteWorld {
    fn class(&mut self, class: ClassId) -> Asked<Class> {
        self.presume("class", [class])
    }

    fn descendants(&mut self, class: ClassId, limit: u32) -> Asked<Option<Vec<ClassId>>> {
        self.presume("descendants", (class, limit))
    }

    fn method(&mut self, class: ClassId, name: &Name, after: Option<ClassId>) -> Asked<Option<Method>> {
        self.presume("method", (class, name, after))
    }

    fn representatives(&mut self, class: ClassId, names: &[Name], known: &[ClassId]) -> Asked<Option<Vec<ClassId>>> {
        self.ask("representatives", (class, names, known))
    }

    fn names_like(&mut self, class: ClassId, prefix: &str, suffix: &str) -> Asked<Vec<Name>> {
        self.ask("names_like", (class, prefix, suffix))
    }

    fn compute(&mut self, key: &str, operands: &[Literal]) -> Asked<Option<Literal>> {
        self.ask("compute", (key, operands))
    }

    fn search(&mut self) -> Asked<bool> {
        self.ask("search", ())
    }

    fn writers(&mut self, class: ClassId, field: &Name) -> Asked<Option<Vec<Method>>> {
        self.ask("writers", (class, field))
    }

    fn users(&mut self, class: ClassId, field: &Name) -> Asked<Vec<Method>> {
        self.ask("users", (class, field))
    }

    fn source(&mut self, source: SourceId) -> Asked<Arc<Source>> {
        self.ask("source", [source])
    }

    fn lookup(&mut self, lookup: &Lookup) -> Asked<Option<Datum>> {
        match lookup {
            Lookup::Constant { .. } | Lookup::Member { .. } => self.presume("lookup", [lookup]),
            _ => self.ask("lookup", [lookup]),
        }
    }

    fn contents(&mut self, object: ObjectId) -> Asked<Contents> {
        self.ask("contents", [object])
    }

    fn alias(&mut self, name: &Name) -> Asked<Option<Annotation>> {
        self.presume("alias", [name])
    }

    fn replay(&mut self, replay: &Replay) -> Asked<Replayed> {
        self.ask("replay", [replay])
    }
}
