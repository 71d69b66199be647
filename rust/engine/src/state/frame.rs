//! One run of a method, a block or a refinement. Its variables are in the state; this is the part that never changes.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use rtr_ir::Name;
use rtr_ir::world::{Method, ObjectId, ScopeId};

use super::{Heap, Locals};
use crate::value::Value;

pub struct Frame {
    pub id: u32,
    /// The frame that a block was written in.
    pub parent: Option<Rc<Frame>>,
    pub this: Value,
    pub home: Rc<Home>,
    /// The frame that `return` leaves.
    pub returns_from: u32,
    /// The call that `break` leaves.
    pub breaks_from: u32,
    /// A Proc holds it, so its variables outlive it.
    pub captured: Cell<bool>,
}

/// What a method's frame shares with the blocks written in it.
pub struct Home {
    pub frame: u32,
    pub method: Option<Rc<Method>>,
    /// What `yield` calls, or nil. `None` in a Proc that was made before this run.
    pub block: Option<Value>,
    pub scope: Option<ScopeId>,
    pub refined: Vec<Name>,
    pub closure: Option<ObjectId>,
    pub prelude: bool,
    pub last_match: MatchKeeper,
    /// What `old` sees.
    pub entry: OnceCell<(Heap, Option<Locals>)>,
}

/// Whose `$~` a match that is made here sets. A core method sets its caller's.
#[derive(Clone, Copy, Default)]
pub enum MatchKeeper {
    Frame(u32),
    /// A method that never reads it.
    Nobody,
    #[default]
    Unknown,
}

impl Home {
    pub fn new(frame: u32, scope: Option<ScopeId>) -> Home {
        let (method, block, refined, closure, prelude, last_match, entry) = Default::default();
        Home { frame, method, block, scope, refined, closure, prelude, last_match, entry }
    }
}

impl Frame {
    pub fn outermost(this: Value, home: Home) -> Rc<Frame> {
        let (id, captured) = (home.frame, Cell::new(false));
        Rc::new(Frame { id, parent: None, this, home: Rc::new(home), returns_from: id, breaks_from: 0, captured })
    }

    /// This frame, and then those that it is written in.
    pub fn outwards(&self) -> impl Iterator<Item = &Frame> {
        std::iter::successors(Some(self), |frame| frame.parent.as_deref())
    }
}
