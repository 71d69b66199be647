//! Finding the method that a call runs.

use std::cell::RefCell;
use std::rc::Rc;

use rtr_ir::Name;
use rtr_ir::assumption::Assumption;
use rtr_ir::code::CallStyle;
use rtr_ir::reason::Message;
use rtr_ir::reason::Reason;
use rtr_ir::signature::Form;
use rtr_ir::world::{ClassId, Definition, Layout, Method, Visibility};
use rtr_smt::Term;

use super::Args;
use crate::machine::{Flow, Machine, primitives};
use crate::value::{Atom, Proc, Seq, TypeBound, Value};

/// Taken to be Ruby's own on an object whose class is not known.
const UNIVERSAL: [&str; 6] = ["nil?", "!", "equal?", "is_a?", "kind_of?", "instance_of?"];

impl Machine<'_, '_> {
    pub fn send(&mut self, receiver: &Value, name: &Name, args: Args, style: CallStyle) -> Flow {
        self.dispatch(receiver, name, None, &args, style)
    }

    /// Runs `each` for every class that the value may have. `None` is a class that is not known.
    pub fn by_class(&mut self, value: &Value, each: &mut dyn FnMut(&mut Self, Option<ClassId>, Value) -> Flow) -> Flow {
        self.split(value, |machine, atom| machine.class_of(atom), &mut |machine, class, part| match part.only() {
            Some(Atom::Bool(truth)) if truth.as_bool().is_none() => {
                let (core, each) = (machine.program.core, RefCell::new(&mut *each));
                let side = |machine: &mut Self, class, value: bool| {
                    each.borrow_mut()(machine, Some(class), Value::bool(value))
                };
                machine.branch(
                    *truth,
                    |machine| side(machine, core.true_class, true),
                    |machine| side(machine, core.false_class, false),
                )
            }
            _ => each(machine, class, part),
        })
    }

    /// For a Bool that may be either, one of the two classes.
    pub fn class_of(&mut self, atom: &Atom) -> Option<ClassId> {
        self.note_dispatch(atom);
        let core = self.program.core;
        Some(match atom {
            Atom::Nil => core.nil,
            Atom::Bool(Term::FALSE) => core.false_class,
            Atom::Bool(_) => core.true_class,
            Atom::Int(_) => core.integer,
            Atom::Float(_) => core.float,
            Atom::Rational(_) => core.rational,
            Atom::Symbol(_) => core.symbol,
            Atom::Object(object) => object.class,
            Atom::Module(module) => self.program.class(*module).object.class,
            Atom::Proc(_) => core.proc,
            Atom::Regexp(_) => core.regexp,
            Atom::Other(_) | Atom::Unset | Atom::Text(_) | Atom::Seq(_) | Atom::Table(_) => return None,
        })
    }

    pub(super) fn dispatch(
        &mut self,
        receiver: &Value,
        name: &Name,
        after: Option<ClassId>,
        args: &Args,
        style: CallStyle,
    ) -> Flow {
        self.infer_if_needed(receiver);
        self.note_alternatives(receiver);
        if ["nil?", "==", "!=", "!"].contains(&&**name)
            && args.positional.literal().is_some_and(|all| all.iter().all(|it| it.is_nil() == Term::TRUE))
        {
            self.question_end(receiver);
        }
        let mut call = |machine: &mut Self, class: Option<ClassId>, this: Value| {
            let Some(class) = class else { return machine.send_to_unknown(&this, name, args) };
            let Some(method) = machine.find_method(class, name, after) else {
                return machine.missing(class, &this, name, args, style);
            };
            let allowed = machine.may_call(&method, style);
            let call = |machine: &mut Self| machine.invoke(class, &method, &this, args);
            machine.branch(allowed, call, |machine| machine.missing(class, &this, name, args, style))
        };
        // Objects whose classes share the method go through it together.
        let shared = |machine: &mut Self, atom: &Atom| {
            machine.note_dispatch(atom);
            let Atom::Object(object) = atom else { return None };
            let method = machine.find_method(object.class, name, after)?;
            let plain = matches!(
                method.definition,
                Definition::Source { .. }
                    | Definition::Builtin { .. }
                    | Definition::Reader { .. }
                    | Definition::Writer { .. }
            );
            (plain
                && method.contracts.is_empty()
                && method.visibility != Visibility::Protected
                && (method.visibility == Visibility::Public || style != CallStyle::Public))
                .then(|| (object.layout, method.owner, method.name.clone(), method.inert, method.pres.len()))
        };
        self.split(receiver, shared, &mut |machine, shared, this| {
            let class = shared.and(this.objects().next().map(|(_, object)| object.class));
            match class {
                Some(class) => call(machine, Some(class), this),
                None => machine.by_class(&this, &mut call),
            }
        })
    }

    /// Which of a module's two places a `super` goes on from is not known.
    pub(super) fn require_once_among_ancestors(&mut self, this: &Value, owner: ClassId) -> Flow<()> {
        let twice = this.when(|atom| {
            let ancestors = self.class_of(atom).map(|class| self.program.class(class).ancestors.clone());
            (ancestors.into_iter().flatten().filter(|ancestor| *ancestor == owner).count() > 1).into()
        });
        self.leave_if(twice, |machine| {
            machine.stuck(Reason::Unsupported("uses `super` in a module that is among the ancestors twice"))
        })
    }

    /// An instance of a module stands for an includer, which has Object's methods too.
    pub fn find_method(&mut self, class: ClassId, name: &Name, after: Option<ClassId>) -> Option<Rc<Method>> {
        self.program.method(class, name, after).or_else(|| {
            let object = self.program.core.object;
            self.is_abstract(class).then(|| self.program.method(object, name, None))?
        })
    }

    /// A call in the prelude, which reaches Ruby's own method whatever the program has redefined.
    pub fn send_core(&mut self, receiver: &Value, name: &str, args: Args) -> Flow {
        if name.starts_with("__") || name == "block_given?" {
            return self.run_builtin(&format!("Kernel#{name}"), receiver, &args);
        }
        self.split(
            receiver,
            |_, atom| core_ancestors(atom),
            &mut |machine: &mut Self, ancestors: &[&str], this: Value| {
                let own = match this.only() {
                    Some(Atom::Module(module)) if name != "===" => {
                        Some(format!("{}.{name}", machine.program.class(*module).name))
                    }
                    _ => None,
                };
                let inherited =
                    ancestors.iter().chain(&["Kernel", "BasicObject"]).map(|owner| format!("{owner}#{name}"));
                match own
                    .into_iter()
                    .chain(inherited)
                    .find(|key| primitives::is_primitive(key) || machine.prelude.get(key).is_some())
                {
                    Some(key) => machine.run_builtin(&key, &this, &args),
                    None => Err(machine
                        .stuck(Reason::MissingModel(format!("{}#{name}", ancestors.first().unwrap_or(&"Object"))))),
                }
            },
        )
    }

    /// One of the prelude's own functions.
    pub fn helper(&mut self, name: &str, values: &[Value]) -> Flow {
        self.send_core(&Value::nil(), name, Args::of(values))
    }

    pub fn is_abstract(&mut self, class: ClassId) -> bool {
        class == self.task.subject.class && self.program.class(class).is_module
    }

    fn may_call(&mut self, method: &Method, style: CallStyle) -> Term {
        match method.visibility {
            _ if style != CallStyle::Public => Term::TRUE,
            Visibility::Public => Term::TRUE,
            Visibility::Private => Term::FALSE,
            Visibility::Protected => self.is_a(&self.frame.this.clone(), method.owner),
        }
    }

    fn missing(&mut self, class: ClassId, this: &Value, name: &Name, args: &Args, style: CallStyle) -> Flow {
        if self.is_abstract(class) && self.policy.is_lenient() {
            return self.call_opaque(&format!("`{name}`"), Reason::LeftToIncluders(name.clone()), this, args);
        }
        if self.is_abstract(class) {
            return Err(self.stuck(Reason::LeftToIncluders(name.clone())));
        }
        match self.program.method(class, &"method_missing".into(), None) {
            Some(method) if !matches!(method.definition, Definition::Builtin { .. }) => {
                if style == CallStyle::Bare {
                    self.helper("__mark", &[Value::symbol("bare_name")])?;
                }
                let positional = Seq::of(vec![Value::symbol(name)]).concat(&args.positional);
                self.invoke(class, &method, this, &Args { positional, ..args.clone() })
            }
            _ => {
                let error = if style == CallStyle::Bare { "NameError" } else { "NoMethodError" };
                let receiver = (class != self.program.core.nil).then(|| self.program.class(class).name.clone());
                Err(self.raise(error, Message::MissingMethod { name: name.clone(), receiver }))
            }
        }
    }

    fn send_to_unknown(&mut self, this: &Value, name: &Name, args: &Args) -> Flow {
        if self.policy.is_shallow() && &**name == "freeze" {
            self.findings.premises.frozen_strangers.extend(this.strangers());
            return Ok(this.clone());
        }
        if let Some(flow) = self.send_to_untyped(this, name, args) {
            return flow;
        }
        let declared = self.memory.ducks.iter().find_map(|(id, ty, bindings)| match (&ty.form, this.only()) {
            (Form::Duck { methods }, Some(Atom::Other(own))) if own == id => {
                Some((methods.iter().find(|(known, _)| known == name)?.1.clone(), bindings.clone()))
            }
            _ => None,
        });
        if declared.is_some() {
            self.context.list(Assumption::DuckType(name.clone()));
            return self.run_proc(&Rc::new(Proc::Input(declared)), args, None);
        }
        if UNIVERSAL.contains(&&**name) {
            self.context.list(Assumption::UniversalMethod(name.clone()));
            return self.send_core(this, name, args.clone());
        }
        let mut result = TypeBound::Any;
        if ["to_s", "inspect"].contains(&&**name) && !self.is_concrete() {
            self.context.list(Assumption::GivesString(name.clone()));
            let (ty, bindings) = self.parse("::String".into(), Value::nil());
            result = TypeBound::Typed(ty, bindings);
        }
        self.call_opaque_giving(&result, (&format!("`{name}`"), Reason::UnknownReceiver(name.clone())), this, args)
    }
}

fn core_ancestors(atom: &Atom) -> &'static [&'static str] {
    match atom {
        Atom::Nil => &["NilClass"],
        Atom::Int(_) => &["Integer", "Numeric", "Comparable"],
        Atom::Float(_) => &["Float", "Numeric", "Comparable"],
        Atom::Rational(_) => &["Rational", "Numeric", "Comparable"],
        Atom::Symbol(_) => &["Symbol", "Comparable"],
        Atom::Module(_) => &["Class", "Module"],
        Atom::Proc(_) => &["Proc"],
        Atom::Regexp(_) => &["Regexp"],
        Atom::Object(object) => match object.layout {
            Layout::Array => &["Array", "Enumerable"],
            Layout::Hash => &["Hash", "Enumerable"],
            Layout::Set => &["Set", "Enumerable"],
            Layout::String => &["String", "Comparable"],
            Layout::Range => &["Range", "Enumerable"],
            Layout::Struct => &["Struct", "Enumerable"],
            Layout::Exception => &["Exception"],
            _ => &["Enumerable", "Comparable"],
        },
        Atom::Bool(_) | Atom::Other(_) | Atom::Unset | Atom::Text(_) | Atom::Seq(_) | Atom::Table(_) => &[],
    }
}
