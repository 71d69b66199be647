//! What one run of a context leaves behind: the calls that it made, and the ones that can fail.

use rtr_ir::source::Span;

use super::Machine;
use crate::names::{ContextId, Type};
use crate::types::Atom;

/// A set of the ways in which a call fails.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Failures(pub u8);

impl Failures {
    pub const NO_METHOD: Failures = Failures(1);
    pub const NAME: Failures = Failures(2);
    pub const ARGUMENT: Failures = Failures(4);
    pub const TYPE: Failures = Failures(8);
    /// The code breaks a signature that the project declares.
    pub const SIGNATURE: Failures = Failures(16);
    /// The arguments fit no recorded contract. This is only a warning.
    pub const UNRECORDED: Failures = Failures(32);
    pub const ALL: Failures = Failures(63);
    /// Those that are exceptions, by class.
    pub const RAISED: [(Failures, &str); 4] = [
        (Failures::NO_METHOD, "NoMethodError"),
        (Failures::NAME, "NameError"),
        (Failures::ARGUMENT, "ArgumentError"),
        (Failures::TYPE, "TypeError"),
    ];

    pub fn covers(self, other: Failures) -> bool {
        self.0 & other.0 == other.0
    }

    pub fn with(self, other: Failures) -> Failures {
        Failures(self.0 | other.0)
    }
}

pub struct Fault {
    pub failure: Failures,
    pub message: String,
}

/// A fault for one class of receiver may yet be excused by the others.
pub type Outcome = Result<Type, Fault>;

pub fn fault<T>(failure: Failures, message: String) -> Result<T, Fault> {
    Err(Fault { failure, message })
}

pub struct Finding<'a> {
    pub span: &'a Span,
    pub fault: Fault,
}

pub struct Edge<'a> {
    pub span: &'a Span,
    pub callee: ContextId,
    /// What is rescued here, or everything if the call may never happen with these types.
    pub excused: Failures,
}

#[derive(Default)]
pub struct Trace<'a> {
    pub findings: Vec<Finding<'a>>,
    pub edges: Vec<Edge<'a>>,
}

impl Trace<'_> {
    pub fn mark(&self) -> (usize, usize) {
        (self.findings.len(), self.edges.len())
    }

    /// Drops what was found with types that have grown since.
    pub fn rewind(&mut self, (findings, edges): (usize, usize)) {
        self.findings.truncate(findings);
        self.edges.truncate(edges);
    }
}

impl<'a> Machine<'a> {
    pub(super) fn report(&mut self, span: &'a Span, fault: Fault) {
        if !self.frame.excused.covers(fault.failure) {
            self.frame.trace.findings.push(Finding { span, fault });
        }
    }

    pub(super) fn excusing<T>(&mut self, failures: Failures, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.frame.excused;
        self.frame.excused = outer.with(failures);
        let result = work(self);
        self.frame.excused = outer;
        result
    }

    /// Whether each of its atoms can really get here.
    pub(super) fn is_exact(&self, ty: Type) -> bool {
        ty != Type::EMPTY && !self.types.has(ty, Atom::Loose) && !self.types.has(ty, Atom::Untyped)
    }
}
