//! Objects as such: identity, class, instance variables, freezing and copying.

use rtr_ir::code::CallStyle;
use rtr_ir::reason::Reason;
use rtr_ir::world::{ClassId, Definition, Layout, Method, Visibility};
use rtr_kernel::Interrupt;
use rtr_smt::{Sort, Term};

use super::Primitive::{Function as F, Method as M};
use super::kernel::{with_method_name, with_name};
use super::{Row, truth};
use crate::machine::{Args, Flow, Machine};
use crate::state::Field;
use crate::value::{Atom, Object, Origin, Seq, Skolem, TypeBound, Value, View};

pub const ROWS: &[Row] = &[
    ("Class#new", M(construct)),
    ("Array.new", M(construct)),
    ("String.new", M(construct)),
    ("Exception.exception", M(construct)),
    ("__instantiate", F(|machine, args| with_module(machine, &args[0], &mut allocate))),
    // The prelude keeps the state of the native classes that it models in fields of its own.
    (
        "__allocate",
        F(|machine, args| with_module(machine, &args[0], &mut |machine, class| Ok(machine.allocate(class)))),
    ),
    ("__copy", F(copy)),
    ("__class", F(class)),
    ("__undeclared?", F(is_undeclared)),
    ("__untyped?", F(|_, args| truth(args[0].when(|atom| Value::from(atom.clone()).is_untyped().into())))),
    ("__stranger?", F(|_, args| truth(args[0].when(|atom| matches!(atom, Atom::Other(_)).into())))),
    ("__identical?", F(|machine, args| truth(machine.identical(&args[0], &args[1])))),
    (
        "__is_a?",
        F(|machine, args| with_module(machine, &args[1], &mut |machine, class| truth(machine.is_a(&args[0], class)))),
    ),
    (
        "Module#===",
        M(|machine, this, args| {
            let value = machine.fixed_arguments(args, 1)?.remove(0);
            with_module(machine, this, &mut |machine, class| truth(machine.is_a(&value, class)))
        }),
    ),
    ("__inherits?", F(inherits)),
    ("__members", F(members)),
    (
        "__keyword_init?",
        F(|machine, args| {
            machine.by_class(&args[0], &mut |machine, class, _| {
                truth(class.is_some_and(|class| machine.program.class(class).keyword_init).into())
            })
        }),
    ),
    ("__has_method?", F(has_method)),
    ("__builtin?", F(is_builtin)),
    (
        "__protected?",
        F(|machine, args| with_method(machine, args, &|method| (method.visibility == Visibility::Protected).into())),
    ),
    ("__may_take_several?", F(may_take_several)),
    ("__some_instance", F(some_instance)),
    ("__current_thread", F(current_thread)),
    (
        "__thread_variable",
        F(|machine, args| with_name(machine, &args[0], &mut |machine, key| machine.thread_variable(&key))),
    ),
    (
        "__set_thread_variable",
        F(|machine, args| {
            with_name(machine, &args[0], &mut |machine, key| {
                machine.set_thread_variable(&key, &args[1]).map(|()| args[1].clone())
            })
        }),
    ),
    ("__superclass", F(superclass)),
    ("__get", F(|machine, args| with_name(machine, &args[1], &mut |machine, name| machine.field(&args[0], &name)))),
    (
        "__set",
        F(|machine, args| {
            with_name(machine, &args[1], &mut |machine, name| {
                machine.set_field(&args[0], &name, &args[2]).map(|()| args[2].clone())
            })
        }),
    ),
    (
        "__set?",
        F(|machine, args| {
            with_name(machine, &args[1], &mut |machine, name| machine.has_field(&args[0], &name).map(Value::bool))
        }),
    ),
    ("__unset?", F(is_unset)),
    ("__mark", F(mark)),
    ("__marked?", F(is_marked)),
    ("__frozen?", F(|machine, args| truth(machine.is_frozen(&args[0])))),
    ("__check_frozen", F(|machine, args| machine.check_frozen(&args[0]).map(|()| args[0].clone()))),
    ("__freeze", F(freeze)),
    ("__may_be_unusual", F(|machine, args| Ok(args[0].clone()).inspect(|value| machine.question(value)))),
    ("__ask_of_input", F(ask_of_input)),
];

fn with_module(machine: &mut Machine, value: &Value, each: &mut dyn FnMut(&mut Machine, ClassId) -> Flow) -> Flow {
    machine.each_case(value, &mut |machine, atom| match atom {
        Atom::Module(module) => each(machine, *module),
        Atom::Other(_) => Err(machine.stuck(Reason::UnknownClass("uses a class that is not known"))),
        _ => Err(machine.raise("TypeError", "class or module required")),
    })
}

fn allocate(machine: &mut Machine, class: ClassId) -> Flow {
    match machine.program.layout(class) {
        Layout::Native | Layout::Module | Layout::Proc | Layout::Regexp => {
            let name = machine.program.class(class).name.clone();
            let initialize = machine.program.method(class, &"initialize".into(), None);
            let is_modelled = initialize.is_some_and(|method| {
                let is_inherited = method.owner == machine.program.core.basic_object;
                matches!(&method.definition, Definition::Builtin { key, .. } if !is_inherited && machine.prelude.get(key).is_some())
            });
            if is_modelled || machine.prelude.get(&format!("{name}#initialize")).is_some() {
                return Ok(machine.allocate(class));
            }
            Err(machine.stuck(Reason::NoModelOfClass(name)))
        }
        _ => Ok(machine.allocate(class)),
    }
}

/// It is the same object each time, and an input may be it too.
fn current_thread(machine: &mut Machine, _: &[Value]) -> Flow {
    let class = machine.program.named("Thread").ok_or_else(|| machine.stuck(Reason::NotFound("Thread".into())))?;
    let skolem = Skolem::new("thread".into(), Vec::new(), &machine.start(), 0).ordinary();
    let classes = machine.instance_classes(class).unwrap_or_else(|| vec![class]);
    Ok(machine.generate_instance(&classes, &TypeBound::Any, &skolem))
}

/// It may be any object of the class, new or old.
fn some_instance(machine: &mut Machine, args: &[Value]) -> Flow {
    machine.findings.approximate = true;
    with_module(machine, &args[0], &mut |machine, class| {
        let skolem = machine.result_skolem("instance");
        Ok(machine.generate_instance(&[class], &TypeBound::Any, &skolem))
    })
}

fn construct(machine: &mut Machine, this: &Value, args: &Args) -> Flow {
    with_module(machine, this, &mut |machine, class| {
        if class == machine.program.core.regexp {
            return machine.send_core(&Atom::Module(class).into(), "compile", args.clone());
        }
        let object = allocate(machine, class)?;
        machine.send(&object, &"initialize".into(), args.clone(), CallStyle::Private).map(|_| object)
    })
}

/// What `dup` makes before it calls `initialize_copy`.
fn copy(machine: &mut Machine, args: &[Value]) -> Flow {
    machine.each_case(&args[0], &mut |machine, atom| match atom {
        Atom::Object(object) if object.layout != Layout::Native && !is_singleton(machine, object.class) => {
            Ok(machine.allocate_like(object.class, Some(object)))
        }
        Atom::Nil | Atom::Bool(_) | Atom::Int(_) | Atom::Float(_) | Atom::Rational(_) | Atom::Symbol(_) => {
            Ok(atom.clone().into())
        }
        _ => Err(machine.stuck(Reason::NoModelOfObject("copies an object that has no model"))),
    })
}

fn is_singleton(machine: &mut Machine, class: ClassId) -> bool {
    let class = machine.program.class(class);
    class.is_module || class.is_singleton
}

fn class(machine: &mut Machine, args: &[Value]) -> Flow {
    machine.by_class(&args[0], &mut |machine, class, part| {
        let is_exact = |object: &Object| object.made().is_some_and(|made| made.template.is_none());
        if class.is_some_and(|class| machine.program.families.is_representative(class))
            && !part.objects().all(|(_, it)| is_exact(it))
            && !machine.is_concrete()
            && machine.policy.is_strict()
            && !class.is_some_and(|class| machine.program.ungroup(class))
        {
            return Ok(Atom::Other(machine.guess("class", Sort::Int)).into());
        }
        let ancestors = class
            .map(|class| machine.program.class(class))
            .filter(|class| !class.is_module)
            .map(|class| class.ancestors.clone());
        let real = ancestors.into_iter().flatten().find(|ancestor| !is_singleton(machine, *ancestor));
        real.map(|class| Atom::Module(class).into())
            .ok_or_else(|| machine.stuck(Reason::UnknownClass("asks for the class of an object that is not known")))
    })
}

fn superclass(machine: &mut Machine, args: &[Value]) -> Flow {
    with_module(machine, &args[0], &mut |machine, class| {
        let mut above =
            machine.program.class(class).ancestors.clone().into_iter().skip_while(|it| *it != class).skip(1);
        Ok(above.find(|it| !machine.program.class(*it).is_module).map_or_else(Value::nil, |it| Atom::Module(it).into()))
    })
}

fn inherits(machine: &mut Machine, args: &[Value]) -> Flow {
    with_module(machine, &args[0], &mut |machine, class| {
        with_module(machine, &args[1], &mut |machine, ancestor| {
            truth(machine.program.class(class).ancestors.contains(&ancestor).into())
        })
    })
}

fn members(machine: &mut Machine, args: &[Value]) -> Flow {
    machine.by_class(&args[0], &mut |machine, class, _| {
        let class =
            class.ok_or_else(|| machine.stuck(Reason::UnknownClass("uses a Struct whose class is not known")))?;
        let members = machine.program.class(class).members.iter().map(|name| Value::symbol(name)).collect();
        Ok(machine.new_array(Seq::of(members)))
    })
}

fn with_method(machine: &mut Machine, args: &[Value], test: &dyn Fn(&Method) -> Term) -> Flow {
    machine.settle_for_core(&args[0]);
    if let Some(name) = args[1].as_name() {
        machine.settle_for_question(&args[0], &name);
    }
    machine.by_class(&args[0], &mut |machine, class, this| {
        let class = class
            .ok_or_else(|| machine.stuck(Reason::UnknownClass("asks what an object of an unknown class answers to")))?;
        with_method_name(machine, &this, &args[1], &mut |machine, _, name| match name
            .and_then(|name| machine.find_method(class, &name, None))
        {
            None if machine.is_abstract(class) => Err(machine.stuck(Reason::AsksIncluder)),
            method => truth(method.map_or(Term::FALSE, |method| test(&method))),
        })
    })
}

/// `(object, name, private too)`.
fn has_method(machine: &mut Machine, args: &[Value]) -> Flow {
    with_method(machine, args, &|method| args[2].truthy() | (method.visibility == Visibility::Public).into())
}

/// `(object, name)`: whether the method is Ruby's own.
fn is_builtin(machine: &mut Machine, args: &[Value]) -> Flow {
    with_method(machine, args, &|method| matches!(method.definition, Definition::Builtin { .. }).into())
}

/// `(object, name)`: false if the method is known to name at most one positional parameter.
fn may_take_several(machine: &mut Machine, args: &[Value]) -> Flow {
    machine.by_class(&args[0], &mut |machine, class, _| {
        with_name(machine, &args[1], &mut |machine, name| {
            let method = class.and_then(|class| machine.find_method(class, &name, None));
            let body = method.and_then(|method| match &method.definition {
                Definition::Source { code } => machine.program.body(code),
                _ => None,
            });
            truth(body.is_none_or(|body| body.parameters.named_count() > 1).into())
        })
    })
}

/// `(object, name)`, for one of the prelude's own fields, which is set in any object that was not made here.
fn is_unset(machine: &mut Machine, args: &[Value]) -> Flow {
    let field = Field::Variable(args[1].as_name().expect("the name of a field"));
    truth(machine.read(&args[0], &field).when(|atom| matches!(atom, Atom::Unset).into()))
}

fn mark(machine: &mut Machine, args: &[Value]) -> Flow {
    with_name(machine, &args[0], &mut |machine, name| {
        machine.memory.marks.push(name);
        Ok(Value::nil())
    })
}

/// True on every path once any has made the mark, so it is only a reason to give up.
fn is_marked(machine: &mut Machine, args: &[Value]) -> Flow {
    with_name(machine, &args[0], &mut |machine, name| Ok(Value::bool(machine.memory.marks.contains(&name))))
}

fn freeze(machine: &mut Machine, args: &[Value]) -> Flow {
    let frozen = machine.is_frozen(&args[0]);
    let freeze = |machine: &mut Machine| {
        let owner = machine.expect(&args[0], "an object that can be frozen", |atom| matches!(atom, Atom::Object(_)))?;
        machine.change(&owner, &Field::Frozen, &Value::bool(true)).map(|()| Value::nil())
    };
    machine.branch(frozen, |_| Ok(Value::nil()), freeze).map(|_| args[0].clone())
}

/// `()`: the answer is one that a premise would give. A contract that asks may want the other, so nothing is proved.
fn ask_of_input(machine: &mut Machine, _: &[Value]) -> Flow {
    if machine.memory.is_assuming {
        Interrupt::GiveUp(Reason::UnusualObject("has a contract that asks whether a Hash compares by identity"))
            .raise();
    }
    Ok(Value::nil())
}

/// `(collection)`: it is only one of the things that a value may be, so nothing was said of what it holds.
fn is_undeclared(machine: &mut Machine, args: &[Value]) -> Flow {
    let is_as_given = |object: &Object, view: &View| {
        view.heap.unchanged_since(machine.context.heap(), object, &Field::Contents)
            & matches!(view.type_bound, TypeBound::Any).into()
    };
    truth(args[0].when(|atom| match atom {
        Atom::Object(object) if let Origin::Unknown(view) = &object.origin => is_as_given(object, view),
        _ => Term::FALSE,
    }))
}
