//! The vocabulary that the other crates share: a small language, signatures, and the questions asked of a live VM.

pub mod assumption;
pub mod code;
pub mod outline;
pub mod premise;
pub mod reason;
pub mod replay;
pub mod report;
pub mod signature;
pub mod source;
pub mod specs;
pub mod subject;
pub mod walk;
pub mod world;

/// The name of a method, variable, constant or keyword. Sigils are kept: `@x`, `$x`.
pub type Name = std::sync::Arc<str>;
