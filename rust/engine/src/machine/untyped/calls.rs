//! Calls on untyped values, and the untyped values that calls give.

use rtr_ir::Name;
use rtr_ir::assumption::Assumption;
use rtr_ir::reason::Reason;
use rtr_smt::{Op, Term};

use crate::machine::{Args, Flow, Machine};
use crate::value::{Atom, PathId, Selector, Skolem, TypeBound, Value};

/// These say what the value is, or do not look at it.
const TESTS: [&str; 8] = ["nil?", "!", "is_a?", "kind_of?", "instance_of?", "itself", "tap", "then"];
/// Nearly every object has these, so a call of one says nothing of its class. Each is with its number of arguments,
/// and the kind of its result.
const CONVENTIONS: [(&[&str], usize, &str); 6] = [
    (&["==", "!=", "===", "eql?", "equal?", "respond_to?"], 1, "boolean"),
    (&["respond_to?"], 2, "boolean"),
    (&["frozen?"], 0, "boolean"),
    (&["to_s", "inspect"], 0, "string"),
    (&["hash", "object_id", "to_i"], 0, "integer"),
    (&["to_f"], 0, "float"),
];
const COMPARISONS: [&str; 4] = ["#==", "#eql?", "String#===", "#__equal?"];
const LOOKUPS: [&str; 4] = ["Hash#[]", "Hash#fetch", "Hash#delete", "Hash#dig"];

impl Machine<'_, '_> {
    /// `None` unless the receiver, which is of no known class, is untyped on every path.
    pub fn send_to_untyped(&mut self, this: &Value, name: &Name, args: &Args) -> Option<Flow> {
        let paths = this.untyped_paths();
        if paths.is_empty() {
            return None;
        }
        if paths.len() < this.strangers().len() {
            for id in paths {
                self.settle_for_call(id, name, args);
            }
            return None;
        }
        if TESTS.contains(&&**name) {
            self.context.list(Assumption::UniversalMethod(name.clone()));
            let was_own = std::mem::replace(&mut self.untyped.is_own_test, true);
            let flow = self.send_core(this, name, args.clone());
            self.untyped.is_own_test = was_own;
            return Some(flow);
        }
        let is_usual = |names: &[&str], count: usize| {
            names.contains(&&**name) && args.keywords.is_none() && args.positional.len() == Term::int(count)
        };
        if let Some((.., kind)) = CONVENTIONS.iter().find(|(names, count, _)| is_usual(names, *count)) {
            if &**name == "respond_to?" {
                paths.into_iter().for_each(|id| self.keep_open(id));
            }
            return Some(self.by_convention(name, kind));
        }
        let settled: Vec<bool> = paths.iter().map(|id| self.settle_for_call(*id, name, args)).collect();
        let why = Reason::UnknownReceiver(name.clone());
        if settled.contains(&true) {
            return Some(Err(self.stuck(why)));
        }
        let result =
            TypeBound::Untyped(self.learned.speculations[paths[0].0].path.then(Selector::Result(name.clone())));
        Some(self.call_opaque_giving(&result, (&format!("`{name}`"), why), this, args))
    }

    /// Runs a model, but for the cases that it would have to settle for no good reason.
    pub fn around_model(&mut self, key: &str, args: &Args, run: &dyn Fn(&mut Self, &Args) -> Flow) -> Flow {
        let operands = args.positional.literal().unwrap_or_default();
        if COMPARISONS.iter().any(|end| key.ends_with(end))
            && let Some(at) = operands.iter().position(|operand| !operand.untyped_paths().is_empty())
        {
            let is_untyped = |_: &mut Self, atom: &Atom| !Value::from(atom.clone()).untyped_paths().is_empty();
            return self.split(&operands[at], is_untyped, &mut |machine, is_untyped, operand| {
                if is_untyped {
                    return machine.by_convention(&"==".into(), "boolean");
                }
                let operands = [&operands[..at], &[operand], &operands[at + 1..]].concat();
                machine.around_model(key, &Args { positional: Args::of(&operands).positional, ..args.clone() }, run)
            });
        }
        let result = run(self, args)?;
        match operands.first().filter(|_| LOOKUPS.contains(&key) && !result.untyped_paths().is_empty()) {
            Some(sought) if let Some(spelling) = self.spelling(sought) => Ok(result.flat_map(|atom| match atom {
                Atom::Other(identity) => self.entry(*identity, &spelling),
                _ => atom.clone().into(),
            })),
            _ => Ok(result),
        }
    }

    fn by_convention(&mut self, name: &Name, kind: &str) -> Flow {
        if self.must_be_deterministic() {
            return Err(self.stuck(Reason::ImpureCallee(format!("`{name}`"))));
        }
        self.context.list(Assumption::ConventionalMethod(name.clone()));
        match kind {
            // A String's `to_s` is that String itself.
            "string" => self.helper("__some_instance", &[Atom::Module(self.program.core.string).into()]),
            _ => self.helper("__some", &[Value::symbol(kind)]),
        }
    }

    fn spelling(&mut self, key: &Value) -> Option<Name> {
        if let Some(name) = key.as_name() {
            return Some(format!(":{name}").into());
        }
        let Atom::Text(text) = self.contents_by_layout(key).only()?.clone() else { return None };
        // A key that the program was handed may be a secret.
        key.objects()
            .all(|(_, object)| object.made().is_some())
            .then(|| Some(format!("{:?}", text.as_text()?).into()))?
    }

    /// A Hash of options holds a different class at each key.
    fn entry(&mut self, identity: Term, key: &Name) -> Value {
        if let (Op::Ite, [test, then, otherwise]) = (identity.op(), &identity.args()[..]) {
            return Value::merge(*test, &self.entry(*then, key), &self.entry(*otherwise, key));
        }
        let path = PathId::of(identity).map(|id| (*self.learned.speculations[id.0].path).clone());
        let Some(mut path) = path.filter(|path| path.selectors.last() == Some(&Selector::Value)) else {
            return Atom::Other(identity).into();
        };
        path.selectors.pop();
        let (heap, born) = match self.memory.has_lost_track() {
            true => (self.context.heap().clone(), self.context.now()),
            false => (self.start(), 0),
        };
        let skolem = Skolem::new("entry".into(), vec![identity], &heap, born).ordinary();
        self.generate_untyped(&path.then(Selector::Entry(key.clone())), &[], &skolem)
    }
}
