//! The ways in which a path can leave early.

use std::rc::Rc;

use rtr_ir::reason::{Exception, Message, Reason};
use rtr_ir::report::Claim;
use rtr_ir::source::Span;
use rtr_ir::world::ClassId;

#[derive(Clone)]
pub enum Jump {
    /// To the end of the frame, call, loop or round with this label.
    To(u32),
    Retry,
    Raise(Rc<Raised>),
    /// Nothing in the program can catch this.
    Fault(Rc<Fault>),
}

pub struct Raised {
    pub class: RaisedClass,
    /// Ruby or a core method raised it.
    pub accidental: bool,
    pub message: Message,
    pub span: Span,
}

#[derive(Clone)]
pub enum RaisedClass {
    /// Looked up only if something tries to rescue it.
    Named(String),
    Known(ClassId),
    /// It is of this class, or of any below it.
    Below(ClassId),
    /// The RangeError of an index that does not fit a machine word. Unless it is rescued, a premise rules it out.
    Overflow,
    /// It came from code that was not followed.
    Unknown,
    /// It came from a block that was passed in, so it is not the method's fault.
    Foreign,
}

pub struct Fault {
    pub kind: FailureKind,
    pub reason: Reason,
    pub span: Span,
    /// The annotation that is broken.
    pub condition: Option<Span>,
    /// The part of the contract that it concerns, if it concerns only that.
    pub claim: Option<Claim>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum FailureKind {
    /// The contract is broken.
    Violation,
    /// The engine cannot go on.
    Stuck,
    /// The path is longer than the bound.
    Bound,
}

impl Raised {
    pub fn exception(&self) -> Exception {
        match &self.class {
            RaisedClass::Named(class) => Exception { class: class.clone(), message: Some(self.message.clone()) },
            // The others have the name of the class for a message.
            _ => Exception { class: self.message.to_string(), message: None },
        }
    }
}

impl Fault {
    pub fn new(kind: FailureKind, reason: Reason, span: &Span) -> Fault {
        Fault { kind, reason, span: span.clone(), condition: None, claim: None }
    }

    pub fn breaking(self, condition: &Span) -> Fault {
        Fault { condition: Some(condition.clone()), ..self }
    }

    pub fn of(self, claim: Claim) -> Fault {
        Fault { claim: Some(claim), ..self }
    }
}
