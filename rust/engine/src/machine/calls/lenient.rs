//! Going on past what cannot be followed, with a likely result. This is for inference: no proof may rest on it.

use std::rc::Rc;

use rtr_ir::code::CallStyle;
use rtr_ir::reason::Reason;
use rtr_smt::{Sort, Term};

use super::Args;
use crate::machine::{BY_IDENTITY, FailureKind, Fault, Flow, Jump, Machine};
use crate::state::Field;
use crate::value::{Atom, Value};

const TESTS: &str = "== != === < <= > >= !~ !";
const TEXTS: &str = "to_s to_str inspect name join format sprintf strftime gsub sub tr strip lstrip rstrip chomp \
                     upcase downcase capitalize ljust rjust center squeeze pack encode force_encoding scrub";
const NUMBERS: &str = "to_i to_int size length bytesize count hash ord <=> arity";

impl Machine<'_, '_> {
    /// For a construct that is not understood. Only a lenient run goes on.
    pub fn pass_over(&mut self, reason: Reason) -> Flow {
        if !self.policy.is_lenient() {
            return Err(self.stuck(reason));
        }
        let result = self.likely_result(if self.span.text().starts_with("defined?") { "defined?" } else { "" });
        self.findings.doubts.push(Rc::new(Fault::new(FailureKind::Stuck, reason, &self.span)));
        Ok(result)
    }

    pub(super) fn call_leniently(&mut self, name: &str, args: &Args) -> Flow {
        if name.contains("synchronize") && args.block.truthy() == Term::TRUE {
            return self.call_proc(&args.block, &Args::of(&[]));
        }
        if self.policy.is_shallow() {
            let called = args.block.truthy() & self.fresh("yields", Sort::Bool);
            let given = Args::of(&[self.likely_result("")]);
            self.branch(called, |machine| machine.call_proc(&args.block, &given), |_| Ok(Value::nil()))?;
        }
        Ok(self.likely_result(name))
    }

    /// A method with no model may freeze what it gives or is called on, or give it a default or another encoding.
    pub(super) fn suspect(&mut self, this: &Value, result: Value) -> Value {
        if self.policy.is_shallow() {
            let collections = this.retain(|case| matches!(&case.atom, Atom::Object(object) if object.is_collection()));
            self.findings.premises.suspects.extend([collections, result.clone()]);
        }
        result
    }

    /// What a method of this name gives by convention, or else an object of no known class.
    fn likely_result(&mut self, name: &str) -> Value {
        self.context.forgo_proof();
        let among = |names: &str| names.split(' ').any(|known| known == name);
        if name.ends_with('?') || among(TESTS) {
            Value::bool(self.guess("unfollowed", Sort::Bool))
        } else if among(TEXTS) {
            let text = self.guess("unfollowed", Sort::Text);
            self.new_string(text)
        } else if among(NUMBERS) {
            Value::int(self.guess("unfollowed", Sort::Int))
        } else {
            let stranger = self.guess("unfollowed", Sort::Int);
            // A String literal is passed over only if it is not UTF-8.
            let may_be_foreign = self.findings.has_foreign_text || self.span.text().starts_with('"');
            self.findings.premises.foreign_objects.extend(may_be_foreign.then_some(stranger));
            Atom::Other(stranger).into()
        }
    }

    /// Two methods with no model, of which a study of a constructor must take note.
    pub(super) fn skim_builtin(&mut self, key: &str, this: &Value, args: &Args) -> Option<Flow> {
        if self.policy.is_shallow() && key.ends_with("#compare_by_identity") {
            self.write(this, &Field::named(BY_IDENTITY), &Value::bool(true));
            return Some(Ok(this.clone()));
        }
        (self.policy.is_shallow() && key == "Ractor.make_shareable").then(|| {
            let parts = self.likely_result(key);
            self.findings.premises.frozen_strangers.extend(parts.strangers());
            let whole = args.positional.at(self, 0.into());
            self.send(&whole, &"freeze".into(), Args::of(&[]), CallStyle::Public)
        })
    }

    /// The paths on which the core method's model gives up go on from the call.
    pub(super) fn run_builtin_leniently(&mut self, key: &str, this: &Value, args: &Args) -> Flow {
        let (mark, start) = (self.context.exits().len(), self.span.start);
        let foreign_before = self.findings.premises.foreign_texts.len();
        let flow = self.run_builtin(key, this, args);
        let is_foreign = self.policy.is_shallow() && self.findings.premises.foreign_texts.len() > foreign_before;
        let normal = self.outcome(flow);
        let is_own = |jump: &Jump| matches!(jump, Jump::Fault(fault) if fault.kind == FailureKind::Stuck && fault.span.start == start);
        let mut outcomes = Vec::new();
        for exit in self.take_exits(mark, is_own) {
            self.context.resume(exit.state);
            if let (Jump::Fault(fault), Ok(())) = (exit.jump, self.prune()) {
                let is_unknown = matches!(fault.reason, Reason::NoModel(_) | Reason::ExtraArguments(_));
                self.findings.doubts.push(fault);
                let result = match is_foreign {
                    true => {
                        let text = self.foreign_text();
                        self.new_string(text)
                    }
                    false => self.likely_result(key),
                };
                let result = if is_unknown { self.suspect(this, result) } else { result };
                outcomes.push((self.context.suspend(), result));
            }
        }
        self.join(outcomes.into_iter().chain(normal))
    }
}
