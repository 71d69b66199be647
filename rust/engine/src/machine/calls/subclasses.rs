//! A model of a core method does not make the calls on `self` that Ruby's own makes, so it does not stand for that
//! method in a subclass which overrides them.

use rtr_ir::Name;
use rtr_ir::code::{Kind, Node};
use rtr_ir::reason::Reason;
use rtr_ir::walk::walk;
use rtr_ir::world::{ClassId, Definition, Layout};
use rtr_smt::Term;

use super::Args;
use crate::machine::{Flow, Machine};
use crate::value::{Atom, Value};

/// The methods of Set that go straight to the Hash which it holds.
const DIRECT: [&str; 13] = [
    "size", "length", "empty?", "include?", "member?", "===", "each", "add", "<<", "delete", "clear", "to_a", "freeze",
];
const COPIERS: [&str; 3] = ["initialize_copy", "initialize_dup", "initialize_clone"];

impl Machine<'_, '_> {
    pub(super) fn require_unaltered_core(&mut self, key: &str, this: &Value, args: &Args) -> Flow<()> {
        let mut operands = vec![this.clone()];
        operands.extend(args.positional.literal().filter(|_| key.starts_with("Set")).into_iter().flatten().cloned());
        for (guard, object) in operands.iter().flat_map(Value::objects) {
            let steps = self.steps_of(key, object.layout);
            // The model calls these itself, but on an object that it has already filled.
            let may_extend = |name: &str| name == "initialize" || is_copy(key);
            if let Some(name) = steps.into_iter().find(|name| self.alters(object.class, name, may_extend(name))) {
                let label = self.program.label(object.class, &name);
                let why = Reason::PartialModel(format!("calls {key}, which may go through {label}"));
                self.leave_if(guard, |machine| machine.stuck(why.clone()))?;
            }
        }
        Ok(())
    }

    /// Such a field is where the model, or Ruby's own Set, keeps what the object holds.
    pub fn require_own_field(&mut self, name: &Name) -> Flow<()> {
        let is_models = name.starts_with("@__");
        if self.frame.home.prelude || !is_models && &**name != "@hash" {
            return Ok(());
        }
        let collides = self.frame.this.when(|atom| match atom {
            Atom::Object(object) => {
                (object.layout == Layout::Set || is_models && object.layout != Layout::Plain).into()
            }
            _ => Term::FALSE,
        });
        self.leave_if(collides, |machine| machine.stuck(Reason::Unsupported("uses the insides of a core object")))
    }

    /// The models of `initialize` are for objects that `new` has just allocated.
    pub fn refuse_to_reinitialize(&mut self, receiver: &Value, name: &str) -> Flow<()> {
        if name != "initialize" {
            return Ok(());
        }
        let is_core =
            receiver.when(|atom| matches!(atom, Atom::Object(object) if object.layout != Layout::Plain).into());
        self.leave_if(is_core, |machine| machine.stuck(Reason::Unsupported("initializes a core object again")))
    }

    /// The methods that Ruby's own may call on such an object.
    fn steps_of(&self, key: &str, layout: Layout) -> Vec<Name> {
        let (owner, name) = key.split_once(['#', '.']).unwrap_or((key, ""));
        match (layout, owner) {
            (Layout::Plain | Layout::Exception | Layout::Native, _) => Vec::new(),
            _ if is_copy(key) => COPIERS.map(Name::from).to_vec(),
            (Layout::Set, "Set") if DIRECT.contains(&name) => vec!["initialize".into()],
            (Layout::Set, "Set" | "Enumerable") if self.program.ruby < (4, 0) => self.prelude.names_in("Set"),
            (Layout::Range, "Range") if name != "each" => ["each", "min", "max"].map(Name::from).to_vec(),
            (_, "Enumerable" | "Set") => vec!["each".into()],
            _ => Vec::new(),
        }
    }

    /// With `may_extend`, an override that first hands over to Ruby's own does not count.
    fn alters(&mut self, class: ClassId, name: &Name, may_extend: bool) -> bool {
        let core = self.program.core;
        // A gem that patches the core class itself, as Active Support does `Range#each`, keeps its meaning.
        let (is_core, mut after) = ([core.array, core.hash, core.range].contains(&class), None);
        while let Some(method) = self.program.method(class, name, after) {
            match &method.definition {
                Definition::Builtin { .. } => break,
                _ if method.library.as_ref().is_some_and(|library| is_core || &**library == "ruby") => break,
                Definition::Source { code } if may_extend => {
                    if !self.program.body(code).is_some_and(|body| begins_with_super(&body.code)) {
                        return true;
                    }
                }
                _ => return true,
            }
            after = Some(method.owner);
        }
        false
    }
}

fn is_copy(key: &str) -> bool {
    key.ends_with("#dup") || key.ends_with("#clone")
}

/// Whether it always calls `super`, and makes no use of `self` before.
fn begins_with_super(code: &Node) -> bool {
    let steps = if let Kind::Sequence(nodes) = &code.kind { &nodes[..] } else { std::slice::from_ref(code) };
    let is_harmless = |step: &&Node| {
        let mut is_harmless = true;
        walk(step, &mut |node| is_harmless &= !matches!(node.kind, Kind::SelfValue | Kind::Return(_) | Kind::Super(_)));
        is_harmless
    };
    steps.iter().find(|step| !is_harmless(step)).is_some_and(|step| matches!(step.kind, Kind::Super(_)))
}
