//! A callee is proved for ordinary inputs, which its signature does not say. So a caller that relies on it must see
//! that nothing it passes is frozen, a Hash with a default, or a Range with an open end.

use std::rc::Rc;

use rtr_ir::reason::Reason;
use rtr_ir::world::{ClassId, Layout};
use rtr_smt::{Sort, Term};

use crate::machine::{Flow, Machine};
use crate::state::Field;
use crate::value::{Atom, Object, Origin, TypeBound, Value, View};

const DEEPEST: u32 = 3;
/// A recursive alias nests collections without end.
const DEEPEST_COLLECTION: u32 = 8;

impl Machine<'_, '_> {
    /// Freezing seldom matters to a callee unless it `writes`, so of any other it is only noted.
    pub(super) fn require_ordinary(&mut self, values: &[Value], writes: bool, label: &str) -> Flow<()> {
        // The callee's own proof tells what it uses of them.
        let mut unusual = |writes| {
            let each = |value| self.without_reaching(|it| it.without_premises(|it| it.unusual(value, writes, 0)));
            Term::any(values.iter().map(each).collect::<Vec<Term>>())
        };
        let (passes_frozen, unusual) = (!writes && unusual(true) != Term::FALSE, unusual(writes));
        self.findings.passes_frozen |= passes_frozen;
        self.leave_if(unusual, |machine| machine.stuck(Reason::UnusualArgument(label.into())))
    }

    /// An object can be unsettled by a change to what it holds, though nothing has looked at it.
    pub fn watch_inputs(&mut self) {
        if self.memory.has_effects() {
            let mut deep = self.changes_shared_contents().then(Vec::new);
            self.memory.inputs.clone().iter().for_each(|input| self.watch_below(input, 0, &mut deep));
        }
    }

    /// Has the declarations of what the values reach checked before other code runs.
    pub fn watch_reachable(&mut self, value: &Value) {
        self.without_reaching(|machine| machine.watch_below(value, 0, &mut None));
    }

    /// Far down, one object of each class stands for the rest. `deep` lists those classes, if it goes that far.
    fn watch_below(&mut self, value: &Value, depth: u32, deep: &mut Option<Vec<ClassId>>) {
        // What may be anything is of no class with declarations, unless the code tests for one.
        let is_anything =
            |object: &Object| matches!(&object.origin, Origin::Unknown(View { type_bound: TypeBound::Any, .. }));
        for (_, object) in value.objects() {
            match deep {
                _ if depth < DEEPEST => {}
                Some(_) if object.is_collection() && depth < DEEPEST_COLLECTION && self.holds_annotated(object) => {}
                _ if object.is_collection() && !self.has_annotations(object.class) => continue,
                Some(classes) if !classes.contains(&object.class) => classes.push(object.class),
                _ => continue,
            }
            if object.is_collection() && is_anything(object) && !self.tests_for_annotated_class() {
                continue;
            }
            self.watch(object);
            self.parts(object).iter().for_each(|(_, part)| self.watch_below(part, depth + 1, deep));
            if let Some(Atom::Table(table)) = object
                .is_table()
                .then(|| self.contents_by_layout(&Atom::Object(object.clone()).into()))
                .as_ref()
                .and_then(Value::only)
            {
                let anywhere = self.fresh("element", Sort::Int);
                let key = table.keys.at(self, anywhere);
                self.watch_below(&key, depth + 1, deep);
            }
        }
    }

    fn tests_for_annotated_class(&mut self) -> bool {
        let tested = self.learned.classes.clone();
        let classes: Vec<_> = tested.into_iter().flat_map(|class| self.instance_classes(class)).flatten().collect();
        classes.into_iter().any(|class| self.has_annotations(class))
    }

    fn unusual(&mut self, value: &Value, writes: bool, depth: u32) -> Term {
        let cases = value.objects().map(|(guard, object)| guard & self.is_unusual(object, writes, depth));
        Term::any(cases.collect::<Vec<Term>>())
    }

    fn is_unusual(&mut self, object: &Rc<Object>, writes: bool, depth: u32) -> Term {
        let owner: Value = Atom::Object(object.clone()).into();
        let quirks = self.quirks_of(object);
        let mut hidden = |name: &str| self.read(&owner, &Field::named(name));
        let odd = match object.layout {
            Layout::Hash => !is_blank(&hidden("@__default")) | !is_blank(&hidden("@__default_proc")),
            Layout::Range => is_blank(&hidden("@__begin")) | is_blank(&hidden("@__end")),
            _ => Term::FALSE,
        } | quirks.is_some_and(|quirks| quirks.by_identity).into();
        let frozen = if writes && !object.is_immutable() { self.is_frozen(&owner) } else { Term::FALSE };
        let untouched = self.is_ordinary(object) && self.context.heap().version(false) == self.start().version(false);
        if untouched {
            return odd | frozen;
        }
        // Only declared fields can be listed, and only so deep.
        let is_listed = depth < DEEPEST && (object.is_collection() || object.is_immutable());
        let is_closed = is_listed || object.layout == Layout::String;
        let hidden = !is_closed && (depth >= DEEPEST && self.has_left_oddities() || writes && self.came_odd(object));
        let mut parts = if depth < DEEPEST { self.parts(object) } else { Vec::new() };
        if depth < DEEPEST && !object.is_collection() && object.made().is_some() {
            parts.extend(
                self.odd_fields().into_iter().map(|name| (Term::TRUE, self.read(&owner, &Field::Variable(name)))),
            );
        }
        let inside: Vec<Term> =
            parts.iter().map(|(present, part)| *present & self.unusual(part, writes, depth + 1)).collect();
        odd | frozen | hidden.into() | Term::any(inside)
    }

    /// The declared fields and the elements, each with the condition that it is there. One stands for many.
    fn parts(&mut self, object: &Rc<Object>) -> Vec<(Term, Value)> {
        let owner: Value = Atom::Object(object.clone()).into();
        let mut names = Vec::new();
        if self.has_annotations(object.class) {
            names.extend(self.program.class(object.class).var_types.iter().map(|(name, _)| name.clone()));
        }
        let mut parts: Vec<(Term, Value)> =
            names.into_iter().map(|name| (Term::TRUE, self.read(&owner, &Field::Variable(name)))).collect();
        let Some(items) = self.items_of(object) else { return parts };
        let anywhere = self.fresh("element", Sort::Int);
        parts.push((anywhere.is_below(items.len()), items.at(self, anywhere)));
        parts
    }
}

fn is_blank(value: &Value) -> Term {
    value.when(|atom| matches!(atom, Atom::Nil | Atom::Unset).into())
}
