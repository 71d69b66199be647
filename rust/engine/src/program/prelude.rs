//! Ruby's core methods, written in Ruby.

use std::sync::Arc;

use rtr_ir::Name;
use rtr_ir::code::Body;
use rtr_ir::source::Source;
use rtr_syntax::Parsed;
use rustc_hash::FxHashMap;

macro_rules! files {
    ($($name:literal),* $(,)?) => {
        &[$((concat!($name, ".rb"), include_str!(concat!("../../prelude/", $name, ".rb")))),*]
    };
}

const FILES: &[(&str, &str)] = files![
    "array",
    "array_changes",
    "array_iteration",
    "big_decimal",
    "comparable",
    "conversions",
    "date",
    "enumerable",
    "enumerator",
    "exception",
    "float",
    "hash",
    "integer",
    "kernel",
    "math",
    "numeric",
    "range",
    "rational",
    "set",
    "singletons",
    "string",
    "struct",
    "symbol",
    "thread",
    "time",
];

/// Methods that a class has its own copy of, which behaves as its ancestor's does.
const SHARED: &[(&str, &str, &str)] = &[
    (
        "Array",
        "Enumerable",
        "all? any? collect count drop_while filter find_index map max min minmax none? one? reject select",
    ),
    ("Array", "Enumerable", "sort sum take_while to_h uniq zip"),
    ("Hash", "Enumerable", "any?"),
    ("Integer", "Numeric", "abs divmod magnitude modulo remainder zero?"),
    ("Float", "Numeric", "modulo negative? positive? zero?"),
    ("Rational", "Numeric", "abs magnitude negative? positive?"),
    ("Symbol", "BasicObject", "=="),
    ("Module", "BasicObject", "=="),
    ("NilClass", "Kernel", "==="),
    ("TrueClass", "Kernel", "==="),
    ("FalseClass", "Kernel", "==="),
    ("Symbol", "Kernel", "==="),
];

pub struct Prelude {
    bodies: FxHashMap<Name, Arc<Body>>,
}

impl Prelude {
    pub fn load() -> Prelude {
        let definitions = |&(file, text): &(&str, &str)| {
            let source = Arc::new(Source { file: format!("<prelude>/{file}"), first_line: 1, text: text.into() });
            Parsed::new(source, &[]).unwrap_or_else(|error| panic!("{file}: {}", error.message)).definitions()
        };
        let mut bodies: FxHashMap<Name, Arc<Body>> = FILES.iter().flat_map(definitions).collect();
        for (class, ancestor, names) in SHARED {
            for name in names.split_whitespace() {
                bodies.insert(format!("{class}#{name}").into(), bodies[&*format!("{ancestor}#{name}")].clone());
            }
        }
        Prelude { bodies }
    }

    /// By a key such as `Integer#abs` or `Math.sqrt`.
    pub fn get(&self, key: &str) -> Option<&Arc<Body>> {
        self.bodies.get(key)
    }
}
