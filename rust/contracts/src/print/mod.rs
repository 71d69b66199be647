//! Recordings as RBS, annotations, YARD and JSON.

mod annotations;
mod notation;
mod rbs;
mod yard;

use serde::Serialize;

use crate::store::document::{self, MethodEntry};
use crate::summary::{self, collapse};
use crate::{Classes, Method, Name, Recording, Union};
pub use annotations::{annotations, field_type, signature};
use notation::{Notation, Style};
pub use rbs::{Library, LibraryClass, declarations, rbs};
pub use yard::yard;

/// What can be written above one definition.
#[derive(Serialize)]
pub struct Entry<'a> {
    #[serde(flatten)]
    pub method: &'a Method,
    pub file: &'a Name,
    pub is_support: bool,
    pub signatures: Vec<String>,
    pub tags: Vec<String>,
}

/// The project's own methods.
pub fn entries(recording: &Recording) -> Vec<Entry<'_>> {
    let own = recording.methods.iter().filter(|(method, _)| method.gem.is_none() && !method.anonymous);
    own.map(|(method, contract)| Entry {
        method,
        file: &contract.file,
        is_support: crate::is_support(&contract.file),
        signatures: annotations::signatures(&recording.classes, method, contract),
        tags: yard::tags(&recording.classes, method, contract),
    })
    .collect()
}

/// The stored form, with each method's subject and its overloads in RBS.
pub fn json(recording: &Recording) -> String {
    let notation = Notation::new(Style::Rbs, &recording.classes, None);
    document::to_text(recording, |method, contract| {
        let mut entry = MethodEntry::of(method, contract);
        let overloads = summary::overloads(&recording.classes, &method.parameters, &contract.calls);
        entry.subject = Some(method.subject());
        let types = overloads.iter().map(|overload| rbs::method_type(&notation, method, overload));
        entry.signatures = types.map(|it| rtr_types::rbs::method_type(&it)).collect();
        entry
    })
}

pub(crate) fn plain_union(classes: &Classes, union: &Union) -> String {
    rtr_types::rbs::ty(&Notation::new(Style::Rbs, classes, None).union(&collapse(classes, union)))
}

/// Groups definitions by their subject, in order.
fn by_subject(recording: &Recording) -> Vec<Vec<(&Method, &crate::Contract)>> {
    let all = Vec::from_iter(&recording.methods);
    all.chunk_by(|(a, _), (b, _)| (&a.owner, a.singleton, &a.name) == (&b.owner, b.singleton, &b.name))
        .map(<[_]>::to_vec)
        .collect()
}

fn is_initializer(method: &Method) -> bool {
    !method.singleton && &*method.name == "initialize"
}
