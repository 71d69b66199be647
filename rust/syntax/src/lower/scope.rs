//! The bodies that enclose the code being lowered, and how far out each variable is.

use rtr_ir::Name;
use rtr_ir::code::Local;

#[derive(Clone, Copy, PartialEq)]
pub enum FrameKind {
    Method,
    Block,
    /// The block that a `for` passes to `each`. Ruby keeps its variables in the scope around it.
    ForLoop,
    /// Owns every variable that no inner block does.
    Refinement,
}

pub struct Frame {
    pub kind: FrameKind,
    /// The parameters, in order, as a bare `super` passes them on.
    pub slots: Vec<(Slot, Name)>,
    /// Every variable that the parameter list binds.
    pub declared: Vec<Name>,
    /// Those that it binds twice, as in `|_, _|`.
    pub repeated: Vec<Name>,
    /// The nearest loop is one that lowering made up, which `break` and `next` must not be taken to mean.
    pub in_search: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Slot {
    Positional,
    Rest,
    Keyword,
    KeywordRest,
}

pub struct Scopes {
    outer: Vec<Frame>,
    pub current: Frame,
    temporaries: u32,
}

impl Frame {
    fn new(kind: FrameKind) -> Frame {
        Frame { kind, slots: Vec::new(), declared: Vec::new(), repeated: Vec::new(), in_search: false }
    }
}

impl Default for Scopes {
    /// The first frame stands for whatever surrounds the outermost body, and is never counted.
    fn default() -> Scopes {
        Scopes { outer: Vec::new(), current: Frame::new(FrameKind::Block), temporaries: 0 }
    }
}

impl Scopes {
    pub fn enter(&mut self, kind: FrameKind) {
        self.outer.push(std::mem::replace(&mut self.current, Frame::new(kind)));
    }

    pub fn leave(&mut self) {
        if let Some(frame) = self.outer.pop() {
            self.current = frame;
        }
    }

    /// How many bodies are open.
    pub fn height(&self) -> u32 {
        self.outer.len() as u32
    }

    pub fn temporary(&mut self) -> Local {
        self.temporaries += 1;
        Local { name: format!("%{}", self.temporaries).into(), depth: 0 }
    }

    /// The depth in the IR of a variable that Prism puts `scopes_out` away, and its frame unless it was captured.
    pub fn resolve(&self, mut scopes_out: u32) -> (u32, Option<&Frame>) {
        for (depth, frame) in self.frames().filter(|(_, frame)| frame.kind != FrameKind::ForLoop) {
            if scopes_out == 0 || frame.kind == FrameKind::Refinement {
                return (depth, Some(frame));
            }
            scopes_out -= 1;
        }
        (self.height() + scopes_out, None)
    }

    /// The enclosing `def`, if it is being lowered too.
    pub fn method(&self) -> Option<(u32, &Frame)> {
        self.frames().find(|(_, frame)| frame.kind == FrameKind::Method)
    }

    fn frames(&self) -> impl Iterator<Item = (u32, &Frame)> {
        (0..self.height()).zip(std::iter::once(&self.current).chain(self.outer.iter().rev()))
    }
}
