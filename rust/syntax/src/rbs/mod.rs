//! Parses RBS into plain data.

mod convert;

pub use rtr_types::{Applied, Block, Class, ClassKind, Declaration, Function, Keyword, MethodType, Side, Type};

pub use self::convert::{parse, parse_method_type, parse_type};
