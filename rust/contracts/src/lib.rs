//! Recorded types as automata: add, merge, store, query and print. It knows nothing of the VM.
//!
//! A [`Recording`] loses nothing. All that generalises (ancestors, interfaces, type variables) is in `summary`, which
//! runs only when a recording is printed.

mod automaton;
mod call;
mod classes;
mod method;
pub mod print;
pub mod query;
mod recording;
mod selection;
pub mod store;
mod summary;
mod text;
mod types;
mod union;

pub use automaton::Automaton;
pub use call::{Call, Label, Yield};
pub use classes::{Class, Classes};
pub use method::{Contract, Gem, Method, Parameter, ParameterKind, Visibility};
pub use recording::{Field, Recording};
pub use selection::{Origin, Selection, is_support};
pub use types::Type;
pub use union::Union;

pub type Name = std::sync::Arc<str>;
