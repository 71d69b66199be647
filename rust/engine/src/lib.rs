//! The symbolic interpreter, and the drivers that turn its runs into a verdict or into specs.
//!
//! `verify` decides a subject by running `machine` on `value`s, in `state`s, over the `program` that the VM describes.
//! `infer` runs the same machine on a method that has no annotations.

mod certificate;
mod infer;
mod machine;
mod program;
mod propose;
mod state;
mod value;
mod verify;

use std::path::PathBuf;

use rtr_ir::report::Report;
use rtr_ir::specs::{Directory, Inference, Inquiry};
use rtr_ir::subject::Subject;
use rtr_ir::world::{Asked, World};
pub use rtr_smt::Cancel;
use rtr_smt::Solver;

use crate::infer::Knowledge;
use crate::program::{Library, Program};

/// Verifies one subject at a time, on one thread. It keeps a solver process, and what it has parsed.
pub struct Verifier {
    solver: Solver,
    library: Library,
    knowledge: Knowledge,
}

impl Verifier {
    pub fn new(solver: PathBuf) -> Verifier {
        Verifier { solver: Solver::new(solver), library: Library::default(), knowledge: Knowledge::default() }
    }

    /// Does now what the first subject would have to wait for.
    pub fn warm_up(&mut self) {
        self.solver.start();
        self.library.prelude();
        self.library.rows();
    }

    pub fn verify(&mut self, world: &mut dyn World, subject: &Subject, cancel: &Cancel) -> Asked<Report> {
        self.solver.start();
        let program = Program::new(world, &mut self.library, subject);
        let report = verify::subject(program, &mut self.solver, subject, cancel);
        rtr_smt::reset();
        self.library.trim();
        report
    }

    /// What one call learns of constructors and callees serves the next, so the program must not change between them.
    pub fn infer(
        &mut self,
        world: &mut dyn World,
        directory: &mut dyn Directory,
        inquiry: &Inquiry,
        cancel: &Cancel,
    ) -> Asked<Inference> {
        self.solver.start();
        let program = Program::new(world, &mut self.library, &inquiry.subject);
        let inference = infer::inquire(program, (directory, &mut self.knowledge), &mut self.solver, inquiry, cancel);
        rtr_smt::reset();
        inference
    }
}
