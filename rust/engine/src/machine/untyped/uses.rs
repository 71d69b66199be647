//! Learning the class of an untyped value from what the program does with it.

use std::sync::Arc;

use rtr_ir::Name;
use rtr_ir::assumption::Assumption;
use rtr_ir::signature::Type;
use rtr_ir::world::{ClassId, Lookup};
use rtr_smt::Term;

use crate::machine::{Args, Machine};
use crate::value::{Atom, Bindings, PathId, Remainder, Selector, Value};

const MOST_ALTERNATIVES: usize = 3;

impl Machine<'_, '_> {
    /// The condition that the value is truthy. What the program tests in this way may be nil.
    pub fn test(&mut self, value: &Value) -> Term {
        self.question_end(value);
        self.note_class_test(value, self.program.core.nil);
        for id in value.untyped_paths() {
            let known = &self.learned.speculations[id.0];
            let may_be_false =
                known.classes.iter().chain(&known.written).any(|it| *it == self.program.core.false_class);
            if !may_be_false {
                let what = self.describe(&known.path.clone());
                self.context.list(Assumption::TypeByUse(what, "never false".into()));
            }
        }
        value.truthy()
    }

    /// The value is compared with one that has no identity of its own, or is asked whether it is of the class.
    pub fn note_class_test(&mut self, value: &Value, class: ClassId) {
        if self.learned.speculations.is_empty() {
            return;
        }
        // A test of what `first` or `[]` gave is there for the case that it found nothing.
        let is_for_absence =
            class == self.program.core.nil && value.cases().iter().any(|case| matches!(case.atom, Atom::Nil));
        for id in value.untyped_paths() {
            let path = self.learned.speculations[id.0].path.clone();
            if is_for_absence && path.is_inside() {
                let what = self.describe(&path);
                self.context.list(Assumption::TypeByUse(what, "never nil".into()));
            } else if self.frame.home.prelude && !self.untyped.is_own_test {
                self.untyped.core_tests.push((id, class));
            } else {
                self.add_case(id, class);
            }
        }
    }

    pub fn note_alternatives(&mut self, value: &Value) {
        let paths = value.untyped_paths();
        if paths.is_empty() {
            return;
        }
        let known = value.cases().iter().filter(|case| !matches!(case.atom, Atom::Nil | Atom::Bool(_)));
        let mut classes: Vec<ClassId> = known.filter_map(|case| self.class_of(&case.atom)).collect();
        classes.sort();
        classes.dedup();
        // So many are no evidence of anything.
        if (1..=MOST_ALTERNATIVES).contains(&classes.len()) {
            paths.into_iter().for_each(|id| self.learned.speculations[id.0].alternatives = classes.clone());
        }
    }

    /// A model tests for all that it could take, and converts what is none of that.
    pub fn note_numeric_use(&mut self, value: &Value) {
        let integer = self.program.core.integer;
        self.untyped.core_tests.extend(value.untyped_paths().into_iter().map(|id| (id, integer)));
    }

    /// A model can do nothing with the value as it is, so it must be what that model last looked for.
    pub fn settle_for_core(&mut self, value: &Value) {
        let core = self.program.core;
        for id in value.untyped_paths() {
            let mut tests = self.untyped.core_tests.iter().rev();
            let Some(&(_, class)) = tests.find(|(tested, class)| *tested == id && *class != core.nil) else { continue };
            let is_number = |class: &ClassId| [core.integer, core.float, core.rational].contains(class);
            let mut serving = self.learned.speculations[id.0].written.clone();
            serving.retain(|written| *written == class || is_number(written) && is_number(&class));
            let class = if is_number(&class) { core.integer } else { class };
            self.settle(id, if serving.is_empty() { vec![class] } else { serving });
        }
    }

    /// The value must fit the type, and so is taken to be of its classes, unless something speaks for others.
    pub fn settle_for_type(&mut self, value: &Value, ty: &Arc<Type>, bindings: &Bindings) {
        self.infer_if_needed(value);
        self.note_alternatives(value);
        for id in value.untyped_paths() {
            // To guess what a call gives from what the subject must give would be to assume the claim.
            let is_circular = self.calls.is_empty() && self.learned.speculations[id.0].path.passes_a_call();
            if is_circular || self.learned.speculations[id.0].remainder != Remainder::Open {
                continue;
            }
            let mut written = self.evidence(id);
            written.retain(|class| *class != self.program.core.nil);
            let named = self.named_classes(ty, bindings);
            let wanted = named.iter().flatten().copied().find(|class| *class != self.program.core.nil);
            let likely =
                |machine: &mut Self| machine.likely_classes(id, None, wanted).filter(|it| it[..] != *wanted.as_slice());
            if let Some(classes) = Some(written).filter(|it| !it.is_empty()).or_else(|| likely(self)).or(named) {
                self.settle(id, classes);
            }
        }
    }

    /// The program asks whether the value has a method, as Forwardable does before it calls that.
    pub fn settle_for_question(&mut self, value: &Value, name: &Name) {
        if !self.frame.home.prelude || self.span.text().starts_with("defined?") {
            for id in value.untyped_paths() {
                self.settle_for_call(id, name, &Args::of(&[]));
            }
        }
    }

    /// Whether some classes were found that answer the call.
    pub(super) fn settle_for_call(&mut self, id: PathId, name: &Name, args: &Args) -> bool {
        match self.learned.speculations[id.0].remainder {
            Remainder::Open => {}
            Remainder::Duck => return false,
            Remainder::Excluded => return self.must_run_again(),
        }
        let mut answering = self.evidence(id);
        answering.retain(|class| *class != self.program.core.nil && self.program.method(*class, name, None).is_some());
        let first = args.positional.literal().and_then(|values| values.first()?.only().cloned());
        let argument = first.and_then(|atom| self.class_of(&atom));
        let classes =
            Some(answering).filter(|it| !it.is_empty()).or_else(|| self.likely_classes(id, Some(name), argument));
        classes.is_some_and(|classes| self.settle(id, classes))
    }

    pub(super) fn keep_open(&mut self, id: PathId) {
        let remainder = &mut self.learned.speculations[id.0].remainder;
        if *remainder == Remainder::Open {
            *remainder = Remainder::Duck;
        }
    }

    /// No model needed a class of these, so each of its tests may go either way.
    pub fn learn_core_tests(&mut self) {
        for (id, class) in std::mem::take(&mut self.untyped.core_tests) {
            if self.learned.speculations[id.0].remainder != Remainder::Excluded {
                self.add_case(id, class);
            }
        }
    }

    /// The classes that the program is seen to put there. Only its other paths speak for a value that no write does.
    fn evidence(&self, id: PathId) -> Vec<ClassId> {
        let known = &self.learned.speculations[id.0];
        let is_written = known.written.iter().any(|class| *class != self.program.core.nil);
        if is_written { known.written.clone() } else { known.alternatives.clone() }
    }

    fn add_case(&mut self, id: PathId, class: ClassId) {
        if self.instance_classes(class).is_some() {
            self.learned.speculations[id.0].classes.insert(class);
        }
    }

    fn settle(&mut self, id: PathId, classes: Vec<ClassId>) -> bool {
        let is_known = classes.iter().all(|class| self.instance_classes(*class).is_some_and(|below| !below.is_empty()));
        let known = &mut self.learned.speculations[id.0];
        if is_known && known.remainder != Remainder::Excluded {
            known.classes.extend(classes);
            known.remainder = Remainder::Excluded;
        }
        is_known
    }

    /// What the live objects hold there, or else what would answer this call and the class's others.
    fn likely_classes(&mut self, id: PathId, call: Option<&Name>, argument: Option<ClassId>) -> Option<Vec<ClassId>> {
        let path = self.learned.speculations[id.0].path.clone();
        let name: Name = match &path.selectors[..] {
            [] => path.root.clone(),
            [Selector::Element] => format!("{}[]", path.root).into(),
            [.., Selector::Entry(word) | Selector::Result(word)] => word.trim_matches([':', '"']).into(),
            _ => "".into(),
        };
        let text = self.type_text(Lookup::LikelyType { class: path.class, name, call: call.cloned(), argument })?;
        let (ty, bindings) = self.parse(text, Value::nil());
        self.named_classes(&ty, &bindings)
    }
}
