//! The few core methods that are written in Rust, and the functions that the prelude builds the rest from.

mod bits;
mod catch;
mod collections;
mod floats;
mod ghosts;
mod kernel;
mod last_match;
mod numbers;
mod objects;
mod regexp;
mod strings;

use std::sync::LazyLock;

pub use catch::Catch;
pub use floats::Roundings;
pub use kernel::terms;
use rtr_ir::reason::Reason;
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
        catch::ROWS,
        collections::ROWS,
        floats::ROWS,
        ghosts::ROWS,
        kernel::ROWS,
        last_match::ROWS,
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
    let Some(primitive) = TABLE.get(key) else { return refuse_extras(machine, key, args).err().map(Err) };
    Some(match *primitive {
        Primitive::Function(function) => {
            function(machine, args.positional.literal().expect("the prelude passes a function plain arguments"))
        }
        Primitive::Method(method) => method(machine, this, args),
        Primitive::Operator(name) => {
            machine.fixed_arguments(args, 1).and_then(|other| numbers::operate(machine, name, this, &other[0]))
        }
    })
}

/// A model may leave out optional parameters, so more arguments than it takes are not known to be an error.
fn refuse_extras(machine: &mut Machine, key: &str, args: &Args) -> Flow<()> {
    if args.keywords.is_none() && args.positional.literal().is_some_and(<[Value]>::is_empty) || key.contains("#__") {
        return Ok(());
    }
    let Some(parameters) = machine.prelude.get(key).map(|body| &body.parameters).filter(|it| it.rest.is_none()) else {
        return Ok(());
    };
    let as_hash =
        args.keywords.as_ref().filter(|_| parameters.keywords.is_empty() && parameters.keyword_rest.is_none());
    let given = args.positional.len() + as_hash.map_or(0.into(), |table| table.len().gt(0).ite(1.into(), 0.into()));
    let extra = given.gt(Term::int(parameters.required.len() + parameters.optional.len()));
    machine.leave_if(extra, |machine| machine.stuck(Reason::ExtraArguments(key.into())))
}

fn truth(condition: Term) -> Flow {
    Ok(Value::bool(condition))
}
