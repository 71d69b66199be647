//! The engine's end of the conversation: each question goes to the Ruby thread that is waiting for the verdict.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender};
use std::time::{Duration, Instant};
use std::{panic, thread};

use rtr_ir::Name;
use rtr_ir::replay::{Replay, Replayed};
use rtr_ir::source::Source;
use rtr_ir::specs::Directory;
use rtr_ir::subject::Annotation;
use rtr_ir::world::{Asked, Cancelled, Class, ClassId, Contents, Datum, Lookup, Method, ObjectId, SourceId, World};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value as Tree;

use crate::convert::tree_of;

/// Most answers and questions come within this time, which is less than it takes to sleep and be woken.
const PROMPT: Duration = Duration::from_micros(150);

/// The next message, if it comes so soon that waiting awake is the cheaper way.
pub fn promptly<T>(messages: &Receiver<T>) -> Option<T> {
    let started = Instant::now();
    while started.elapsed() < PROMPT {
        if let Ok(message) = messages.try_recv() {
            return Some(message);
        }
        thread::yield_now();
    }
    None
}

/// A question with its arguments, or `report` with the verdict or the specs.
pub struct Message {
    pub name: &'static str,
    pub body: Tree,
}

pub struct RemoteWorld {
    pub to_ruby: Sender<Message>,
    pub from_ruby: Receiver<Tree>,
}

/// Data of the wrong shape is our own bug, so it unwinds like any other and makes the method unknown.
pub fn decode<T: DeserializeOwned>(what: &str, tree: Tree) -> T {
    serde_json::from_value(tree)
        .unwrap_or_else(|error| panic::resume_unwind(Box::new(format!("a malformed {what}: {error}"))))
}

impl RemoteWorld {
    pub fn tell(&self, name: &'static str, body: impl Serialize) -> Asked<()> {
        self.to_ruby.send(Message { name, body: tree_of(body) }).map_err(|_| Cancelled)
    }

    pub fn receive<T: DeserializeOwned>(&self, what: &str) -> Asked<T> {
        promptly(&self.from_ruby)
            .map_or_else(|| self.from_ruby.recv(), Ok)
            .map(|tree| decode(what, tree))
            .map_err(|_| Cancelled)
    }

    fn ask<T: DeserializeOwned>(&self, question: &'static str, arguments: impl Serialize) -> Asked<T> {
        self.tell(question, arguments)?;
        self.receive(question)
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
        self.ask("class", [class])
    }

    fn descendants(&mut self, class: ClassId, limit: u32) -> Asked<Option<Vec<ClassId>>> {
        self.ask("descendants", (class, limit))
    }

    fn method(&mut self, class: ClassId, name: &Name, after: Option<ClassId>) -> Asked<Option<Method>> {
        self.ask("method", (class, name, after))
    }

    fn writers(&mut self, class: ClassId, field: &Name) -> Asked<Option<Vec<Method>>> {
        self.ask("writers", (class, field))
    }

    fn source(&mut self, source: SourceId) -> Asked<Arc<Source>> {
        self.ask("source", [source])
    }

    fn lookup(&mut self, lookup: &Lookup) -> Asked<Option<Datum>> {
        self.ask("lookup", [lookup])
    }

    fn contents(&mut self, object: ObjectId) -> Asked<Contents> {
        self.ask("contents", [object])
    }

    fn alias(&mut self, name: &Name) -> Asked<Option<Annotation>> {
        self.ask("alias", [name])
    }

    fn replay(&mut self, replay: &Replay) -> Asked<Replayed> {
        self.ask("replay", [replay])
    }
}
