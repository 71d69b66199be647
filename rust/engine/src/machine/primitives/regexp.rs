//! What the prelude may ask of a Regexp: whether it matches, and what each of its groups may then hold.

use rtr_ir::Name;
use rtr_ir::premise::Premise;
use std::rc::Rc;

use rtr_ir::reason::Reason;
use rtr_regexp::{Expression, Outcome, is_ascii};
use rtr_smt::{Op, Sort, Term};

use super::Primitive::Function as F;
use super::{Row, truth};
use crate::machine::{Flow, Machine};
use crate::value::{Atom, Regexp, Seq, Value};

/// However it backtracks, a match against no more characters than this is quick.
const LONGEST_UNSEARCHED: i32 = 18;

pub const ROWS: &[Row] = &[
    ("__matches?", F(matches)),
    ("__ascii?", F(|machine, args| truth(is_ascii(machine.text(&args[0])?)))),
    ("__dynamic_regexp", F(compile)),
    ("__first_match", F(first_match)),
    ("__group_names", F(names)),
    ("__group_fits?", F(fits)),
    ("__group_margin", F(margin)),
    ("__anchored?", F(anchored)),
    ("__least_match", F(least_match)),
    ("__takes_letter?", F(takes_letter)),
    ("__may_take_letter?", F(may_take_letter)),
    (
        "__regexp_options",
        F(|machine, args| match known(machine, &args[0])? {
            regexp if regexp.is_unknown() => {
                Err(machine.stuck(Reason::PartialModel("uses a Regexp that is not known".into())))
            }
            regexp => Ok(Value::int(Term::int(regexp.options))),
        }),
    ),
    ("__regexp_source", F(|machine, args| spelt(machine, &args[0], Regexp::written))),
    ("__regexp_text", F(|machine, args| spelt(machine, &args[0], Regexp::embeddable))),
];

impl Machine<'_, '_> {
    /// What the program's own Regexps match is worth trying as an input.
    pub fn programs_regexp(&mut self, regexp: Regexp) -> Value {
        if let Some(expression) = regexp.parse().filter(|_| !self.is_concrete()) {
            expression.samples().into_iter().for_each(|sample| self.findings.note_sample(sample));
        }
        Atom::Regexp(Rc::new(regexp)).into()
    }
}

/// `(regexp, string)`: whether it matches anywhere.
fn matches(machine: &mut Machine, args: &[Value]) -> Flow {
    let text = machine.text(&args[1])?;
    machine.each_case(&args[0], &mut |machine, atom| {
        let Atom::Regexp(regexp) = atom else {
            return Err(machine.stuck(Reason::PartialModel("uses a Regexp that is not known".into())));
        };
        if regexp.is_unknown() {
            machine.presume(Premise::ValidUtf8, Term::TRUE);
            return match machine.must_be_deterministic() || machine.spec_depth > 0 {
                true => Err(machine.stuck(Reason::PartialModel("uses a Regexp that is not known".into()))),
                false => truth(machine.guess("matches", Sort::Bool)),
            };
        }
        let unknown = Term::apply(&format!("/{}/{}", regexp.source, regexp.options), Sort::Bool, &[text]);
        let Some(expression) = regexp.parse() else {
            machine.findings.approximate = true;
            return truth(unknown);
        };
        match search_constant(&expression, text, 0) {
            Outcome::Found(_) => return truth(Term::TRUE),
            Outcome::Absent => return truth(Term::FALSE),
            // The real match may backtrack for ever, so a real run is not safe.
            Outcome::Unknown => {
                machine.findings.effects |=
                    machine.is_concrete() && machine.is_certain(text.length().gt(LONGEST_UNSEARCHED));
            }
        }
        let bounds = expression.bounds(text);
        machine.findings.approximate |= !bounds.is_exact();
        truth(bounds.formula(unknown))
    })
}

/// `(string, options)`. Only an expression that is understood is known to raise no RegexpError.
fn compile(machine: &mut Machine, args: &[Value]) -> Flow {
    let (text, options) = (machine.text(&args[0])?, machine.integer(&args[1])?.as_usize());
    let with = |source: &str| Some(Regexp { source: source.into(), options: options? as u32 });
    if let Some(regexp) = text.as_text().and_then(|source| with(&source)).filter(|regexp| regexp.parse().is_some()) {
        return Ok(machine.programs_regexp(regexp));
    }
    // It is valid if each piece stands where a group can, and nothing depends on its being there.
    let pieces = pieces_of(text).filter(|_| !machine.is_concrete() && !text.is_constant());
    let filled = |filler: &dyn Fn(usize) -> String| {
        let texts = pieces
            .as_ref()?
            .iter()
            .enumerate()
            .map(|(at, piece)| piece.as_ref().map_or_else(|| filler(at), ToString::to_string));
        with(&texts.collect::<String>())?.parse()
    };
    let count = pieces.iter().flatten().filter(|piece| piece.is_none()).count();
    let names = filled(&|at| format!("(?<rtr{at}>a+)"))
        .map(|it| it.names.iter().flatten().filter(|name| name.starts_with("rtr")).count());
    if names != Some(count) || filled(&|_| String::new()).is_none() {
        return Err(machine
            .stuck(Reason::PartialModel("makes a Regexp of a String that is neither a constant nor escaped".into())));
    }
    machine.findings.approximate = true;
    Ok(Atom::Regexp(Rc::new(Regexp::unknown())).into())
}

/// The constants that the text is made of, with `None` for what `Regexp.escape` gave. `None` if it has other parts.
fn pieces_of(text: Term) -> Option<Vec<Option<Name>>> {
    match text.op() {
        Op::Text(piece) => Some(vec![Some(piece)]),
        Op::Concat => Some([pieces_of(text.args()[0])?, pieces_of(text.args()[1])?].concat()),
        Op::Apply(function) if &*function.name == "escape" => Some(vec![None]),
        _ => None,
    }
}

/// `(regexp, string, from)`: where the first match starts and then each group's text, or nil. False if not known.
fn first_match(machine: &mut Machine, args: &[Value]) -> Flow {
    let (text, from) = (machine.text(&args[1])?, machine.integer(&args[2])?.as_usize());
    let Some((expression, from)) = expression(machine, &args[0])?.zip(from) else { return truth(Term::FALSE) };
    let spans = match search_constant(&expression, text, from) {
        Outcome::Found(spans) => spans,
        Outcome::Absent => return Ok(Value::nil()),
        Outcome::Unknown => return truth(Term::FALSE),
    };
    let start = Value::int(Term::int(spans[0].map_or(0, |(start, _)| start)));
    let mut captured = |(from, to)| machine.new_string(text.substring(Term::int(from), Term::int(to - from)));
    let groups = spans.iter().map(|span| span.map_or_else(Value::nil, &mut captured));
    let items = [start].into_iter().chain(groups).collect();
    Ok(machine.new_array(Seq::of(items)))
}

/// `(regexp)`: a name or nil for each group, the whole match first. Nil if the groups are not known.
fn names(machine: &mut Machine, args: &[Value]) -> Flow {
    let Some(expression) = expression(machine, &args[0])? else { return Ok(Value::nil()) };
    let names = expression.names.iter().map(|name| name.as_deref().map_or_else(Value::nil, Value::symbol));
    Ok(machine.new_array(Seq::of(names.collect())))
}

/// `(regexp, number, string or nil)`: false only if that group cannot capture that.
fn fits(machine: &mut Machine, args: &[Value]) -> Flow {
    let (expression, number) = (expression(machine, &args[0])?, machine.integer(&args[1])?.as_usize());
    let Some(group) = expression.as_ref().zip(number).and_then(|(it, number)| it.group(number)) else {
        return truth(Term::TRUE);
    };
    let captures = |machine: &mut Machine| {
        let text = machine.text(&machine.narrow(&args[2]))?;
        truth(group.may_capture(text))
    };
    machine.branch(args[2].is_nil(), |_| truth((!group.is_certain).into()), captures)
}

/// `(regexp, number)`: how many characters of a match, at least, are outside that group. Nil if it may lie outside.
fn margin(machine: &mut Machine, args: &[Value]) -> Flow {
    let (expression, number) = (expression(machine, &args[0])?, machine.integer(&args[1])?.as_usize());
    let margin = expression.zip(number).and_then(|(expression, number)| expression.group(number)?.margin);
    Ok(margin.map_or_else(Value::nil, |margin| Value::int(Term::int(margin))))
}

/// `(regexp, at the start)`: whether every match is known to touch that end of the text.
fn anchored(machine: &mut Machine, args: &[Value]) -> Flow {
    let at_start = args[1].truthy() == Term::TRUE;
    truth(expression(machine, &args[0])?.is_some_and(|expression| expression.is_anchored(at_start)).into())
}

/// `(regexp)`: a size that no match is under.
fn least_match(machine: &mut Machine, args: &[Value]) -> Flow {
    Ok(Value::int(Term::int(expression(machine, &args[0])?.map_or(0, |expression| expression.least_size()))))
}

/// `(regexp, letter)`: true only if a match that is not empty starts wherever the letter stands.
fn takes_letter(machine: &mut Machine, args: &[Value]) -> Flow {
    let letter = machine.text(&args[1])?;
    truth(expression(machine, &args[0])?.map_or(Term::FALSE, |expression| expression.takes_letter(letter)))
}

/// `(regexp, letter)`: false only if no match has the letter in it.
fn may_take_letter(machine: &mut Machine, args: &[Value]) -> Flow {
    let letter = machine.text(&args[1])?;
    truth(expression(machine, &args[0])?.map_or(Term::TRUE, |expression| expression.may_take_letter(letter)))
}

/// Nil if the text is not known.
fn spelt(machine: &mut Machine, regexp: &Value, spell: fn(&Regexp) -> Option<String>) -> Flow {
    let regexp = known(machine, regexp)?;
    machine.presume(Premise::ValidUtf8, regexp.is_unknown().into());
    Ok(spell(&regexp)
        .filter(|_| !regexp.is_unknown())
        .map_or_else(Value::nil, |text| machine.new_string(Term::text(text))))
}

fn search_constant(expression: &Expression, text: Term, from: usize) -> Outcome {
    text.as_text().map_or(Outcome::Unknown, |text| expression.first_match(&text, from))
}

fn known(machine: &mut Machine, value: &Value) -> Flow<Rc<Regexp>> {
    match machine.narrow(value).only() {
        Some(Atom::Regexp(regexp)) => Ok(regexp.clone()),
        None if machine.narrow(value).cases().iter().all(|case| matches!(case.atom, Atom::Regexp(_)))
            && !machine.is_concrete() =>
        {
            Ok(Rc::new(Regexp::unknown()))
        }
        _ => Err(machine.stuck(Reason::PartialModel("uses a Regexp that is not known".into()))),
    }
}

fn expression(machine: &mut Machine, value: &Value) -> Flow<Option<Expression>> {
    known(machine, value).map(|regexp| regexp.parse())
}
