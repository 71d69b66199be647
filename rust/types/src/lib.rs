//! Types without refinements, as plain data: what RBS declares, and what is recorded, profiled or inferred.
//!
//! Names are as they are written, and are resolved by whoever knows the classes. [`rbs`] and [`annotation`] are the
//! only printers.

pub mod annotation;
mod declaration;
mod function;
mod names;
pub mod rbs;
mod ty;

pub use declaration::{Class, ClassKind, Declaration, Side};
pub use function::{Block, Function, Keyword, MethodType, Parameter, ParameterKind, TypeParameter};
pub use names::{is_identifier, is_method_name};
pub use ty::{Applied, Type};

pub type Name = std::sync::Arc<str>;

fn join<T>(items: impl IntoIterator<Item = T>, print: impl FnMut(T) -> String, separator: &str) -> String {
    items.into_iter().map(print).collect::<Vec<_>>().join(separator)
}
