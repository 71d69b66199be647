//! Calls, exceptions, proof markers, and the prelude's ways to say what it does not know.

use crate::program::answered;
use std::rc::Rc;

use rtr_ir::Name;
use rtr_ir::assumption::Assumption;
use rtr_ir::code::CallStyle;
use rtr_ir::premise::Premise;
use rtr_ir::reason::Message;
use rtr_ir::reason::Reason;
use rtr_ir::world::{ClassId, Definition, Lookup, Method};
use rtr_kernel::Justification;
use rtr_smt::{Op, Sort, Term};

use super::Primitive::{Function as F, Method as M};
use super::{Row, truth};
use crate::machine::{Args, FailureKind, Fault, Flow, Jump, Machine, Mode, Raised, RaisedClass};
use crate::state::{Frame, Home, Layers};
use crate::value::{Atom, Kind, Proc, Shape, TypeBound, Value};

const MOST_NAMES: usize = 32;

pub const ROWS: &[Row] = &[
    ("__conversion", F(conversion)),
    ("Kernel#block_given?", M(|machine, _, _| truth(machine.block()?.truthy()))),
    (
        "Kernel#__method__",
        M(|machine, _, _| {
            Ok(machine.frame.home.method.as_ref().map_or_else(Value::nil, |method| Value::symbol(&method.name)))
        }),
    ),
    ("Kernel#send", M(|machine, this, args| send(machine, this, args, CallStyle::Private))),
    ("BasicObject#__send__", M(|machine, this, args| send(machine, this, args, CallStyle::Private))),
    ("Kernel#public_send", M(public_send)),
    (
        "__send",
        M(|machine, _, args| {
            shifted(machine, args).and_then(|(receiver, args)| send(machine, &receiver, &args, CallStyle::Private))
        }),
    ),
    ("Kernel#lambda", M(lambda)),
    ("Proc#call", M(|machine, this, args| machine.call_proc(this, args))),
    ("Proc#yield", M(|machine, this, args| machine.call_proc(this, args))),
    ("Proc#[]", M(|machine, this, args| machine.call_proc(this, args))),
    ("Proc#===", M(|machine, this, args| machine.call_proc(this, args))),
    ("BasicObject#instance_exec", M(instance_exec)),
    (
        "__symbol_proc",
        F(|machine, args| {
            with_name(machine, &args[0], &mut |_, name| Ok(Atom::Proc(Rc::new(Proc::Symbol(name))).into()))
        }),
    ),
    (
        "__each_case",
        M(|machine, _, args| {
            let value = machine.fixed_arguments(args, 1)?.remove(0);
            machine.each_case(&value, &mut |machine, atom| {
                machine.call_proc(&args.block, &Args::of(&[atom.clone().into()]))
            })
        }),
    ),
    ("__keep", F(|machine, args| Ok(args[0].clone()).inspect(|block| machine.capture(block)))),
    ("__unlike_lambda", F(unlike_lambda)),
    ("__plain_arity", F(|machine, args| machine.plain_arity(&args[0]))),
    ("__none", F(|_, _| Ok(Atom::Unset.into()))),
    ("__given?", F(|_, args| truth(args[0].when(|atom| (!matches!(atom, Atom::Unset)).into())))),
    ("__real_floats?", F(|machine, _| truth(machine.task.contract.real_floats.into()))),
    ("__throw", F(throw)),
    ("__rethrow", F(rethrow)),
    ("RTR.assert", M(|machine, _, args| assert(machine, args, FailureKind::Violation, Reason::FalseAssertion))),
    ("RTR.invariant", M(invariant)),
    ("RTR.assume", M(assume)),
    ("__assume", F(|machine, args| machine.assume(args[0].truthy(), Justification::Model).map(|()| Value::nil()))),
    (
        "__unsupported",
        F(|machine, args| {
            machine.text(&args[0]).and_then(|what| {
                Err(machine.stuck(Reason::PartialModel(what.as_text().unwrap_or_default().to_string())))
            })
        }),
    ),
    ("__incomparable", F(|machine, _| Err(machine.raise("ArgumentError", Message::Incomparable)))),
    ("__refuse_nil", F(refuse_nil)),
    ("__trust_nested", F(trust_nested)),
    ("__presume", F(presume)),
    ("__word", F(word)),
    ("__computable", F(computable)),
    ("__setting", F(setting)),
    ("__longest_skip", F(longest_skip)),
    ("__since?", F(since)),
    ("__varies", F(varies)),
    ("__concrete?", F(|machine, _| truth(machine.is_concrete().into()))),
    ("__proving?", F(|machine, _| truth(matches!(machine.task.mode, Mode::Prove { .. }).into()))),
    (
        "__constant?",
        F(|machine, args| {
            truth(
                args.iter()
                    .all(|value| terms(machine, value).is_some_and(|terms| terms.iter().all(|term| term.is_constant())))
                    .into(),
            )
        }),
    ),
    ("__likely", F(likely)),
    ("__some", F(some)),
    ("__unknown", F(function)),
];

/// Runs `each` for every name that a Symbol or a String may be.
pub fn with_name(machine: &mut Machine, value: &Value, each: &mut dyn FnMut(&mut Machine, Name) -> Flow) -> Flow {
    machine.each_case(value, &mut |machine, atom| {
        let text = if let Atom::Symbol(text) = atom { *text } else { machine.text(&atom.clone().into())? };
        let names = spellings(text).ok_or_else(|| machine.stuck(Reason::DynamicName))?;
        for_each_name(machine, &names, each)
    })
}

/// The same for the name of a method of `this`. One that is partly known is each that fits, or else `None`.
pub fn with_method_name(
    machine: &mut Machine,
    this: &Value,
    name: &Value,
    each: &mut dyn FnMut(&mut Machine, &Value, Option<Name>) -> Flow,
) -> Flow {
    machine.each_case(name, &mut |machine, atom| {
        let text = if let Atom::Symbol(text) = atom { *text } else { machine.text(&atom.clone().into())? };
        if let Some(names) = spellings(text) {
            return for_each_name(machine, &names, &mut |machine, name| each(machine, this, Some(name)));
        }
        machine.by_class(this, &mut |machine, class, this| {
            let names = class
                .and_then(|class| names_like(machine, class, text))
                .ok_or_else(|| machine.stuck(Reason::DynamicName))?;
            let is_one = Term::any(names.iter().map(|(guard, _)| *guard));
            let each = std::cell::RefCell::new(&mut *each);
            machine.branch(
                is_one,
                |machine| {
                    for_each_name(machine, &names, &mut |machine, name| each.borrow_mut()(machine, &this, Some(name)))
                },
                |machine| each.borrow_mut()(machine, &this, None),
            )
        })
    })
}

/// `None` if they are many, or the class may answer to others too.
fn names_like(machine: &mut Machine, class: ClassId, text: Term) -> Option<Vec<(Term, String)>> {
    let end = |side: usize| {
        let innermost =
            std::iter::successors(Some(text), |text| (text.op() == Op::Concat).then(|| text.args()[side])).last();
        innermost.and_then(|text| text.as_text()).unwrap_or_default()
    };
    let is_builtin = |method: Rc<Method>| matches!(method.definition, Definition::Builtin { .. });
    let has_ghosts = !machine.program.method(class, &"method_missing".into(), None).is_some_and(is_builtin);
    if has_ghosts || machine.is_abstract(class) || machine.program.families.is_representative(class) {
        return None;
    }
    let names = answered(machine.program.world.names_like(class, &end(0), &end(1)));
    (names.len() <= MOST_NAMES)
        .then(|| names.iter().map(|name| (text.equals(Term::text(name.clone())), name.to_string())).collect())
}

/// One of the guards is true.
fn for_each_name(
    machine: &mut Machine,
    names: &[(Term, String)],
    each: &mut dyn FnMut(&mut Machine, Name) -> Flow,
) -> Flow {
    let Some(((guard, name), others)) = names.split_first() else { return Err(machine.unreachable()) };
    let (each, guard) = (std::cell::RefCell::new(each), *guard | others.is_empty().into());
    machine.branch(
        guard,
        |machine| each.borrow_mut()(machine, name.as_str().into()),
        |machine| for_each_name(machine, others, *each.borrow_mut()),
    )
}

fn spellings(text: Term) -> Option<Vec<(Term, String)>> {
    let args = text.args();
    let all: Vec<(Term, String)> = match text.op() {
        Op::Text(text) => vec![(Term::TRUE, text.to_string())],
        Op::Ite => {
            let side =
                |test: Term, text| Some(spellings(text)?.into_iter().map(move |(guard, name)| (test & guard, name)));
            side(args[0], args[1])?.chain(side(!args[0], args[2])?).collect()
        }
        Op::Concat => {
            let (fronts, backs) = (spellings(args[0])?, spellings(args[1])?);
            fronts
                .iter()
                .flat_map(|(a, front)| backs.iter().map(move |(b, back)| (*a & *b, format!("{front}{back}"))))
                .collect()
        }
        _ => return None,
    };
    (all.len() <= MOST_NAMES).then_some(all)
}

fn shifted(machine: &mut Machine, args: &Args) -> Flow<(Value, Args)> {
    let all = &args.positional;
    machine.leave_if(all.len().lt(1), |machine| machine.raise("ArgumentError", "no method name given"))?;
    Ok((all.at(machine, 0.into()), Args { positional: all.slice(1.into(), all.len() - 1), ..args.clone() }))
}

fn send(machine: &mut Machine, this: &Value, args: &Args, style: CallStyle) -> Flow {
    let (name, args) = shifted(machine, args)?;
    with_method_name(machine, this, &name, &mut |machine, this, name| match name {
        Some(name) => {
            machine.unrefined(&[&name])?;
            if !machine.frame.home.prelude {
                machine.refuse_to_reinitialize(this, &name)?;
            }
            machine.send(this, &name, args.clone(), style)
        }
        None => Err(machine.raise("NoMethodError", "undefined method")),
    })
}

/// From a frame whose `self` is nil, protected methods are out of reach too.
fn public_send(machine: &mut Machine, this: &Value, args: &Args) -> Flow {
    let home = Home { refined: machine.frame.home.refined.clone(), ..Home::new(machine.tick(), None) };
    let caller = std::mem::replace(&mut machine.frame, Frame::outermost(Value::nil(), home));
    let flow = send(machine, this, args, CallStyle::Public);
    machine.frame = caller;
    flow
}

fn lambda(machine: &mut Machine, _: &Value, args: &Args) -> Flow {
    match args.block.only() {
        // Only a block that was written for this very call becomes a lambda, and nothing has happened since that.
        Some(Atom::Proc(proc))
            if let Proc::Closure { body, given_to, .. } = &**proc
                && *given_to == machine.context.now() =>
        {
            Ok(machine.lambda(body))
        }
        _ => Err(machine.stuck(Reason::UnsupportedBlock("calls `lambda` without a literal block"))),
    }
}

/// `(block)`, for a method that checks the arity of a lambda or a Symbol's proc.
fn unlike_lambda(machine: &mut Machine, args: &[Value]) -> Flow {
    if machine.policy.is_shallow() {
        return Ok(args[0].clone());
    }
    let is_plain =
        |atom: &Atom| matches!(atom, Atom::Proc(proc) if matches!(**proc, Proc::Closure { lambda: false, .. }));
    machine.expect(&args[0], "a literal block", is_plain)
}

fn instance_exec(machine: &mut Machine, this: &Value, args: &Args) -> Flow {
    let inner = Args { block: Value::nil(), ..args.clone() };
    machine.each_case(&args.block, &mut |machine, atom| match atom {
        Atom::Proc(proc) => machine.run_proc(proc, &inner, Some(this)),
        _ => Err(machine.raise("LocalJumpError", "no block given")),
    })
}

fn throw(machine: &mut Machine, args: &[Value]) -> Flow {
    machine.by_class(&args[0], &mut |machine, class, exception| {
        let class =
            class.ok_or_else(|| machine.stuck(Reason::UnknownClass("raises an exception whose class is not known")))?;
        let accidental = machine.field(&exception, &"@__accidental".into())?.truthy() != Term::FALSE;
        let message = machine.program.class(class).name.to_string().into();
        let raised = Raised { class: RaisedClass::Known(class), accidental, message, span: machine.span.clone() };
        Err(machine.jump(Jump::Raise(Rc::new(raised)), exception))
    })
}

/// Outside any handler here, a bare `raise` raises what the caller is handling, or else a RuntimeError.
fn rethrow(machine: &mut Machine, _: &[Value]) -> Flow {
    Err(match machine.handling.last().cloned() {
        Some((raised, exception)) => machine.jump(Jump::Raise(raised), exception),
        None if machine.is_concrete() || machine.rescuing + machine.cleanups > 0 => {
            machine.stuck(Reason::Unsupported("raises again an exception that is not known"))
        }
        None => {
            machine.context.list(Assumption::NoErrorAtHand);
            let raised = Raised {
                class: RaisedClass::Unknown,
                accidental: false,
                message: "a bare `raise` may raise".into(),
                span: machine.span.clone(),
            };
            machine.jump(Jump::Raise(Rc::new(raised)), Value::nil())
        }
    })
}

fn assert(machine: &mut Machine, args: &Args, kind: FailureKind, reason: Reason) -> Flow {
    let doubts = machine.findings.doubts.len();
    machine.try_to_make_base();
    let holds = machine.aside(|machine| machine.asserted(&args.block))?;
    machine
        .leave_if(!holds, |machine| machine.violation(Fault::new(kind, reason, &machine.span), doubts))
        .map(|()| Value::nil())
}

/// It is an assertion at the start of a round, which may lean on its having held in the round before.
fn invariant(machine: &mut Machine, _: &Value, args: &Args) -> Flow {
    if !matches!(machine.task.mode, Mode::Prove { .. }) {
        return Ok(Value::nil());
    }
    if let Some(flow) = machine.pass_cut(args) {
        return flow;
    }
    machine.findings.hinted += u32::from(machine.spec_depth == 0);
    assert(machine, args, FailureKind::Stuck, Reason::InvariantNotShown)
}

fn assume(machine: &mut Machine, _: &Value, args: &Args) -> Flow {
    let assumption = Assumption::Assumed(machine.span.text().into(), format!("{:?}", machine.span));
    machine.context.list(assumption);
    let span = machine.span.clone();
    let holds = machine.aside(|machine| machine.eval_spec(|machine| machine.call_proc(&args.block, &Args::of(&[]))))?;
    machine.span = span;
    machine.assume(holds, Justification::Trusted).map(|()| Value::nil())
}

/// `(message)`: the TypeError of a core method that is given nil.
fn refuse_nil(machine: &mut Machine, args: &[Value]) -> Flow {
    let message = machine.text(&args[0])?.as_text().unwrap_or_default();
    Err(machine.raise("TypeError", Message::RefusedNil(message.to_string())))
}

/// `(value, name)`. Models convert an argument wherever they use it, and Ruby only once, so it must change nothing.
fn conversion(machine: &mut Machine, args: &[Value]) -> Flow {
    let (start, label) = (machine.context.heap().time(), machine.tick());
    let result = send(machine, &args[0], &Args::of(&args[1..]), CallStyle::Private)?;
    if machine.policy.is_strict() && !machine.context.heap().since(start).iter().all(|layer| layer.spares(label)) {
        return Err(machine.stuck(Reason::PartialModel("converts by a method that has effects".into())));
    }
    Ok(result)
}

/// A counterexample that needs this assumption cannot be known to be safe to run.
fn trust_nested(machine: &mut Machine, _: &[Value]) -> Flow {
    machine.context.list(Assumption::NestedObjects);
    machine.findings.effects |= machine.is_concrete();
    Ok(Value::nil())
}

/// `(name, object)`, or `(name)` for a premise that is about no object.
fn presume(machine: &mut Machine, args: &[Value]) -> Flow {
    let premise = match args[0].as_name().as_deref() {
        Some("valid_utf8") => Premise::ValidUtf8,
        Some("not_iterated") => Premise::NotIterated,
        Some("lock_is_free") => Premise::LockIsFree,
        Some("rounding_mode") => Premise::RoundingMode,
        Some("separators") => Premise::Separators,
        Some("plain_zone") => Premise::PlainZone,
        other => panic!("there is no premise {other:?}"),
    };
    if premise == Premise::LockIsFree {
        machine.require_idle(&args[1], Term::TRUE)?;
    }
    match args.get(1) {
        Some(object) => machine.presume_of(premise, object, Term::TRUE),
        None => machine.presume(premise, Term::TRUE),
    }
    Ok(Value::nil())
}

/// `(integer, bits)`: gives the Integer, which C must be able to hold.
fn word(machine: &mut Machine, args: &[Value]) -> Flow {
    let (number, bits) =
        (machine.integer(&args[0])?, machine.integer(&args[1])?.as_usize().ok_or_else(|| machine.unreachable())?);
    machine.require_word(number, bits as u32).map(|()| Value::int(number))
}

/// `(major, minor)`: whether the running Ruby is that version or a later one.
fn since(machine: &mut Machine, args: &[Value]) -> Flow {
    let (major, minor) = (machine.integer(&args[0])?, machine.integer(&args[1])?);
    let (running_major, running_minor) = machine.program.ruby;
    truth(
        major.lt(Term::int(running_major))
            | major.equals(Term::int(running_major)) & minor.le(Term::int(running_minor)),
    )
}

/// `(what)`, which completes "it": the model's result is no function of its inputs.
fn varies(machine: &mut Machine, args: &[Value]) -> Flow {
    if !machine.must_be_deterministic() {
        return Ok(Value::nil());
    }
    let what = machine.text(&args[0])?.as_text().unwrap_or_default();
    Err(machine.stuck(Reason::Nondeterministic(what.to_string())))
}

/// `(name)`: today's value of one of the interpreter's globals, or of a setting that a library keeps for each thread.
fn setting(machine: &mut Machine, args: &[Value]) -> Flow {
    let name = args[0].as_name().ok_or_else(|| machine.unreachable())?;
    let lookup = match name.starts_with('$') {
        true => Lookup::Global { name: name.clone() },
        false => Lookup::Thread { name: name.clone() },
    };
    let datum = machine.program.lookup(lookup);
    machine.findings.reach.goes_outside = true;
    Ok(datum.map_or_else(Value::nil, |datum| machine.datum(&datum, &name)))
}

/// The most seconds that the local time zone ever skips at once.
fn longest_skip(machine: &mut Machine, _: &[Value]) -> Flow {
    let name: Name = "the local time zone".into();
    machine.context.list(Assumption::TodaysValue(name.to_string()));
    let seconds = machine.program.lookup(Lookup::LongestSkip { name: name.clone() });
    seconds.map(|seconds| machine.datum(&seconds, &name)).ok_or_else(|| machine.unreachable())
}

/// `(value)`: lets a trial go on with a value that a real run may not have.
fn likely(machine: &mut Machine, args: &[Value]) -> Flow {
    machine.findings.may_stray = true;
    Ok(args[0].clone())
}

/// `(kind, name, values...)`: something that is the same whenever the name and the values are.
fn function(machine: &mut Machine, args: &[Value]) -> Flow {
    let inputs: Option<Vec<Vec<Term>>> = args[2..].iter().map(|value| terms(machine, value)).collect();
    let name = args[1].as_name().expect("the name of a function");
    if !["hash", "object_id"].contains(&&*name) {
        args[2..].iter().for_each(|value| machine.presume_of(Premise::ValidUtf8, value, Term::TRUE));
    }
    match inputs {
        Some(inputs) => unknown(machine, &args[0], &name, inputs.concat()),
        None => some(machine, args),
    }
}

fn some(machine: &mut Machine, args: &[Value]) -> Flow {
    let name = format!("some{}", machine.tick());
    unknown(machine, &args[0], &name, machine.rounds().to_vec())
}

fn unknown(machine: &mut Machine, kind: &Value, name: &str, inputs: Vec<Term>) -> Flow {
    machine.findings.approximate = true;
    let apply = |sort| Term::apply(name, sort, &inputs);
    Ok(match &*kind.as_name().ok_or_else(|| machine.unreachable())? {
        "integer" => Value::int(apply(Sort::Int)),
        "boolean" => Value::bool(apply(Sort::Bool)),
        "rational" => Atom::Rational(apply(Sort::Real)).into(),
        "float" => Atom::Float(machine.unknown_float(name, &inputs)).into(),
        "string" => machine.new_string(apply(Sort::Text)),
        "strings" => strings(machine),
        "object" => machine.fresh_value(&TypeBound::Any, &machine.result_skolem("object")),
        other => panic!("there is no unknown {other}"),
    })
}

/// A new Array of new Strings.
fn strings(machine: &mut Machine) -> Value {
    let text = Shape { kinds: [Kind::Text].into(), ..Shape::default() };
    let string = Shape { objects: [(machine.program.core.string, text)].into(), ..Shape::default() };
    let items = Shape { kinds: [Kind::Seq].into(), items: Some(Box::new(string)), ..Shape::default() };
    let contents = machine.fresh_value(&TypeBound::Shaped(Rc::new(items)), &machine.result_skolem("strings"));
    machine.new_with(machine.program.core.array, contents.cases()[0].atom.clone())
}

/// The terms that a number, a Symbol, a String or a Regexp consists of.
pub fn terms(machine: &mut Machine, value: &Value) -> Option<Vec<Term>> {
    let value = machine.narrow(value);
    if let Some(Atom::Regexp(regexp)) = value.only() {
        return (!regexp.is_unknown()).then(|| vec![Term::text(regexp.source.clone()), Term::int(regexp.options)]);
    }
    if value.objects().next().is_none() {
        return machine.fingerprint(&value).map(Vec::from);
    }
    match machine.contents_by_layout(&value).only() {
        Some(Atom::Text(text))
            if value.objects().count() == value.cases().len()
                && value.objects().all(|(_, object)| object.is_collection()) =>
        {
            Some(vec![*text])
        }
        _ => None,
    }
}

/// Ruby gives Infinity for a power of millions of digits, or raises. The argument says when it may be that large.
fn computable(machine: &mut Machine, args: &[Value]) -> Flow {
    machine.presume(Premise::Computable, args[0].truthy());
    Ok(Value::nil())
}
