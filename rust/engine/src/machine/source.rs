//! What values, and the code that proposes certificates, may ask of the interpreter.

use std::rc::Rc;

use rtr_ir::Name;
use rtr_ir::world::ClassId;
use rtr_smt::{Sort, Term};

use super::Machine;
use crate::propose::Observer;
use crate::state::{Field, Heap, State};
use crate::value::{Flags, Key, Object, Seq, Skolem, Source, TypeBound, Value};

impl Source for Machine<'_, '_> {
    fn step(&mut self) {
        self.step();
    }

    fn check_limits(&mut self) {
        self.solver.check_limits();
    }

    fn on_drop(&mut self, finalizer: Box<dyn FnOnce()>) {
        self.finalizers.push(finalizer);
    }

    fn rounds_mut(&mut self) -> &mut Vec<Term> {
        self.context.rounds_mut()
    }

    fn fresh_value(&mut self, type_bound: &TypeBound, skolem: &Skolem) -> Value {
        self.fresh_value(type_bound, skolem)
    }

    fn read_in(&mut self, heap: &Heap, owner: &Value, field: &Field) -> Value {
        self.read_in(heap, owner, field)
    }

    fn copy_of(&mut self, value: &Value, heap: &Heap, time: u32) -> Value {
        self.copy_of(value, heap, time)
    }

    fn detached_array(&mut self, items: Seq) -> Value {
        let before = self.context.heap().clone();
        let array = self.new_array(items);
        let own = self.context.revert_heap(&before);
        self.copy_of(&array, &own, u32::MAX)
    }

    fn key_in(&mut self, heap: &Heap, value: &Value) -> Key {
        self.key_in(heap, value)
    }

    fn fingerprint(&mut self, value: &Value) -> Option<[Term; 3]> {
        self.fingerprint(value)
    }

    fn quantifies_keys(&self) -> bool {
        self.learned.predicates
    }

    fn note_approximation(&mut self) {
        self.findings.approximate = true;
    }
}

impl Observer for Machine<'_, '_> {
    fn state(&self) -> &State {
        self.context.state()
    }

    fn tick(&mut self) -> u32 {
        self.tick()
    }

    fn fresh(&self, hint: &str, sort: Sort) -> Term {
        self.fresh(hint, sort)
    }

    fn sample(&mut self, type_bound: &TypeBound) -> Value {
        self.fresh_value(type_bound, &self.result_skolem("sample"))
    }

    fn is_certain(&mut self, condition: Term) -> bool {
        self.is_certain(condition)
    }

    fn escape(&mut self, value: &Value) {
        self.escape(value);
    }

    fn flags_of(&mut self, object: &Rc<Object>) -> Flags {
        self.flags_to_keep(object)
    }

    fn is_given(&self, object: &Rc<Object>) -> bool {
        self.is_given(object)
    }

    fn entry(&self) -> u32 {
        self.memory.entry
    }

    fn has_var_type(&mut self, class: ClassId, field: &Name) -> bool {
        self.program.class(class).var_types.iter().any(|(declared, _)| declared == field)
    }

    fn has_invariants(&mut self, class: ClassId) -> bool {
        self.has_annotations(class) && !self.program.class(class).invariants.is_empty()
    }
}
