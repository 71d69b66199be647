//! What has been parsed, kept from one subject to the next.

use std::rc::Rc;
use std::sync::Arc;

use rtr_ir::Name;
use rtr_ir::code::Body;
use rtr_ir::reason::Reason;
use rtr_ir::signature::{Refinement, Signature, Type};
use rtr_ir::source::Source;
use rtr_ir::subject::Annotation;
use rtr_ir::world::{ClassId, Code, Extent, ObjectId, SourceId};
use rtr_kernel::Interrupt;
use rtr_syntax::{Parsed, SyntaxError};
use rustc_hash::FxHashMap;

use super::Prelude;
use super::rows::Rows;

/// Syntax trees are large, so only the latest are kept. Lowered bodies are small.
const MOST_TREES: usize = 48;
/// Each reload gives a program's annotations new scopes, and each edit gives its bodies a new source.
const MOST_ANNOTATIONS: usize = 512;
const MOST_BODIES: usize = 8192;

#[derive(Default)]
pub struct Library {
    pub modules: FxHashMap<ObjectId, Option<ClassId>>,
    prelude: Option<Rc<Prelude>>,
    rows: Option<Rc<Rows>>,
    trees: FxHashMap<(SourceId, Vec<Name>), Option<Parsed>>,
    bodies: FxHashMap<(SourceId, Extent, bool), Option<Arc<Body>>>,
    signatures: FxHashMap<Annotation, Arc<Signature>>,
    types: FxHashMap<Annotation, Arc<Type>>,
    invariants: FxHashMap<Annotation, Arc<Refinement>>,
}

impl Library {
    pub fn prelude(&mut self) -> Rc<Prelude> {
        self.prelude.get_or_insert_with(|| Rc::new(Prelude::load())).clone()
    }

    pub fn rows(&mut self) -> Rc<Rows> {
        self.rows.get_or_insert_with(|| Rc::new(Rows::load())).clone()
    }

    /// Call this between subjects, so that a process that lives long does not grow.
    pub fn trim(&mut self) {
        if self.signatures.len() + self.types.len() + self.invariants.len() > MOST_ANNOTATIONS {
            (self.signatures, self.types, self.invariants, self.modules) = Default::default();
        }
        if self.bodies.len() > MOST_BODIES {
            self.bodies.clear();
        }
    }

    pub fn body(&mut self, code: &Code, source: impl FnOnce() -> Arc<Source>) -> Option<Arc<Body>> {
        let lower = || {
            if self.trees.len() >= MOST_TREES {
                self.trees.clear();
            }
            let parse = || Parsed::new(source(), &code.outer_locals).ok();
            self.trees
                .entry((code.source, code.outer_locals.clone()))
                .or_insert_with(parse)
                .as_ref()?
                .body_at(code.extent, code.frozen_literals)
        };
        self.bodies.entry((code.source, code.extent, code.frozen_literals)).or_insert_with(lower).clone()
    }

    pub fn signature(&mut self, annotation: &Annotation) -> Arc<Signature> {
        parse(&mut self.signatures, annotation, |source| rtr_syntax::parse_signature(source).map(Arc::new))
    }

    pub fn ty(&mut self, annotation: &Annotation) -> Arc<Type> {
        parse(&mut self.types, annotation, rtr_syntax::parse_type)
    }

    pub fn invariant(&mut self, annotation: &Annotation) -> Arc<Refinement> {
        parse(&mut self.invariants, annotation, |source| rtr_syntax::parse_invariant(source).map(Arc::new))
    }
}

fn parse<T>(
    cache: &mut FxHashMap<Annotation, Arc<T>>,
    annotation: &Annotation,
    parser: impl FnOnce(&Arc<Source>) -> Result<Arc<T>, SyntaxError>,
) -> Arc<T> {
    if let Some(parsed) = cache.get(annotation) {
        return parsed.clone();
    }
    let Annotation { text, file, line, .. } = annotation;
    let source = Arc::new(Source { file: file.to_string(), first_line: *line, text: text.to_string() });
    let malformed = |error: SyntaxError| Reason::Malformed(format!("{file}:{line}"), error.message);
    let parsed = parser(&source).unwrap_or_else(|error| Interrupt::GiveUp(malformed(error)).raise());
    cache.insert(annotation.clone(), parsed.clone());
    parsed
}
