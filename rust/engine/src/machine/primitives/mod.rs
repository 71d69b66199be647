//! The few core methods that are written in Rust, and the functions that the prelude builds the rest from.

mod bits;
mod collections;
mod floats;
mod kernel;
mod numbers;
mod objects;
mod regexp;
mod strings;

use std::sync::LazyLock;

pub use floats::Roundings;
use rtr_smt::Term;
use rustc_hash::FxHashMap;

use super::{Args, Flow, Machine};
use crate::value::Value;

#[derive(Clone, Copy)]
enum Primitive {
    /// Called by the prelude as `__name(...)`.
    Function(fn(&mut Machine, &[Value]) -> Flow),
    Method(fn(&mut Machine, &Value, &Args) -> Flow),
    Operator(&'static str),
}

type Row = (&'static str, Primitive);

static TABLE: LazyLock<FxHashMap<String, Primitive>> = LazyLock::new(|| {
    let rows = [
        bits::ROWS,
        collections::ROWS,
        floats::ROWS,
        kernel::ROWS,
        numbers::ROWS,
        objects::ROWS,
        regexp::ROWS,
        strings::ROWS,
    ]
    .concat();
    let keyed = |(name, primitive): Row| {
        (if name.starts_with("__") { format!("Kernel#{name}") } else { name.into() }, primitive)
    };
    let operators = ["Integer", "Float", "Rational"]
        .into_iter()
        .flat_map(|class| numbers::OPERATORS.map(|name| (format!("{class}#{name}"), Primitive::Operator(name))));
    rows.into_iter().map(keyed).chain(operators).collect()
});

pub fn is_primitive(key: &str) -> bool {
    TABLE.contains_key(key)
}

pub(super) fn run(machine: &mut Machine, key: &str, this: &Value, args: &Args) -> Option<Flow> {
    Some(match *TABLE.get(key)? {
        Primitive::Function(function) => {
            function(machine, args.positional.literal().expect("the prelude passes a function plain arguments"))
        }
        Primitive::Method(method) => method(machine, this, args),
        Primitive::Operator(name) => {
            machine.fixed_arguments(args, 1).and_then(|other| numbers::operate(machine, name, this, &other[0]))
        }
    })
}

fn truth(condition: Term) -> Flow {
    Ok(Value::bool(condition))
}
