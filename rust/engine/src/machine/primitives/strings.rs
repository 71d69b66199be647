//! What Strings and Symbols are built from.

use crate::value::Case;
use rtr_ir::premise::Premise;
use rtr_ir::reason::Reason;
use rtr_kernel::{Justification, TextPrecision};
use rtr_smt::{Op, Sort, Term};

use super::Primitive::{Function as F, Method as M};
use super::{Row, truth};
use crate::machine::{Args, Flow, Machine, Mode};
use crate::state::Field;
use crate::value::{Atom, Value};

pub const ROWS: &[Row] = &[
    ("__same_text?", F(|machine, args| machine.without_premises(|machine| relate(machine, args, Term::equals)))),
    ("__before?", F(|machine, args| relate(machine, args, Term::before))),
    ("__starts?", F(|machine, args| relate(machine, args, Term::starts_with))),
    ("__ends?", F(|machine, args| relate(machine, args, Term::ends_with))),
    ("__contains?", F(|machine, args| relate(machine, args, Term::contains))),
    (
        "__index",
        F(|machine, args| {
            Ok(Value::int(machine.text(&args[0])?.index_of(machine.text(&args[1])?, machine.integer(&args[2])?)))
        }),
    ),
    ("__code", F(|machine, args| Ok(Value::int(machine.text(&args[0])?.code())))),
    ("__constant_bytesize", F(constant_bytesize)),
    ("__constant_byte", F(constant_byte)),
    ("__digits", F(|machine, args| machine.integer(&args[0]).map(|number| machine.new_string(number.digits())))),
    ("__intern", F(|machine, args| Ok(Atom::Symbol(machine.text(&args[0])?).into()))),
    ("__of_each_letter", M(of_each_letter)),
    ("__rough?", F(|machine, _| truth(is_rough(machine).into()))),
    ("__name", F(name)),
    ("__foreign", F(foreign)),
    ("__character", F(character)),
    ("__float_digits", F(float_digits)),
    ("__parse_float", F(parse_float)),
];

fn relate(machine: &mut Machine, args: &[Value], relation: fn(Term, Term) -> Term) -> Flow {
    truth(relation(machine.text(&args[0])?, machine.text(&args[1])?))
}

/// Whether only the lengths of Strings are of use in this run. A model that asks then says less than it knows.
fn is_rough(machine: &mut Machine) -> bool {
    let TextPrecision::Lengths { has_lost } = &mut machine.solver.text else { return false };
    let is_rough = machine.task.mode != Mode::Concrete;
    *has_lost |= is_rough;
    machine.findings.approximate |= is_rough;
    is_rough
}

/// Assumes that the block is true of every String of one character. It may only compute.
fn of_each_letter(machine: &mut Machine, _: &Value, args: &Args) -> Flow {
    if is_rough(machine) {
        return Ok(Value::nil());
    }
    let letter = machine.new_string(Term::any_letter());
    let fact = machine.in_round(Term::any_letter(), |machine| machine.plain_truth(Term::TRUE, &args.block, &letter));
    machine.assume(fact.map_or(Term::TRUE, Term::for_each_letter), Justification::Model).map(|()| Value::nil())
}

/// `(string)`, or `(nil)` for one that is not at hand: it is not marked as UTF-8. Only a constructor's study minds that.
fn foreign(machine: &mut Machine, args: &[Value]) -> Flow {
    if machine.policy.is_shallow() {
        let text = Atom::Text(machine.foreign_text()).into();
        // To write to an argument would mark every other argument too, as it may be the same object.
        let is_made = |case: &Case| matches!(&case.atom, Atom::Object(object) if object.made().is_some());
        let given = args[0].objects().filter(|(_, object)| object.made().is_none());
        machine.findings.premises.foreign_objects.extend(given.map(|(_, object)| object.id));
        machine.write(&args[0].retain(is_made), &Field::Contents, &text);
    }
    Ok(args[0].clone())
}

/// Of a Symbol or a module.
fn name(machine: &mut Machine, args: &[Value]) -> Flow {
    machine.each_case(&args[0], &mut |machine, atom| {
        let text = match atom {
            Atom::Symbol(text) => {
                machine.presume(Premise::ValidUtf8, (!is_spelt(*text)).into());
                *text
            }
            Atom::Module(module) => match machine.program.class(*module).name.clone() {
                name if name.contains(['#', '(', ' ']) => {
                    return Err(machine.stuck(Reason::PartialModel("asks for the name of an anonymous class".into())));
                }
                name => Term::text(name),
            },
            _ => return Err(machine.unreachable()),
        };
        Ok(machine.new_string(text))
    })
}

/// Whether it is one of some constants.
fn is_spelt(text: Term) -> bool {
    text.is_constant() || text.op() == Op::Ite && text.args()[1..].iter().all(|text| is_spelt(*text))
}

/// The String of one code point, which is in the solver's range.
fn character(machine: &mut Machine, args: &[Value]) -> Flow {
    let code = machine.integer(&args[0])?;
    let constant =
        code.as_usize().and_then(|code| char::from_u32(code as u32)).map(|letter| Term::text(letter.to_string()));
    let text = constant.unwrap_or_else(|| Term::apply("character", Sort::Text, &[code]));
    machine.assume(text.code().equals(code) & text.length().equals(1.into()), Justification::Model)?;
    Ok(machine.new_string(text))
}

/// Nil unless the String is a constant.
fn constant_bytesize(machine: &mut Machine, args: &[Value]) -> Flow {
    Ok(machine.text(&args[0])?.as_text().map_or_else(Value::nil, |text| Value::int(Term::int(text.len()))))
}

/// Nil unless the String and the position are constants.
fn constant_byte(machine: &mut Machine, args: &[Value]) -> Flow {
    let (text, position) = (machine.text(&args[0])?.as_text(), machine.integer(&args[1])?.as_usize());
    let byte = text.zip(position).and_then(|(text, position)| text.as_bytes().get(position).copied());
    Ok(byte.map_or_else(Value::nil, |byte| Value::int(Term::int(byte))))
}

/// What `Float#to_s` gives for a constant that it shows without an exponent. Else nil.
fn float_digits(machine: &mut Machine, args: &[Value]) -> Flow {
    let Some(Atom::Float(float)) = args[0].only().filter(|_| !machine.task.contract.real_floats) else {
        return Ok(Value::nil());
    };
    let plain = float.as_f64().filter(|number| *number == 0.0 || (1e-4..1e15).contains(&number.abs()));
    Ok(plain.map_or_else(Value::nil, |number| machine.new_string(Term::text(format!("{number:?}")))))
}

/// The Float that a short constant of digits, a sign and a point spells. Else nil.
fn parse_float(machine: &mut Machine, args: &[Value]) -> Flow {
    let is_plain = |text: &str| {
        let mut parts = text.strip_prefix('-').unwrap_or(text).split('.');
        text.len() <= 20 && parts.all(|part| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit()))
    };
    let number = machine.text(&args[0])?.as_text().filter(|text| is_plain(text)).and_then(|text| text.parse().ok());
    Ok(number.map_or_else(Value::nil, |number| Atom::Float(machine.float(number)).into()))
}
