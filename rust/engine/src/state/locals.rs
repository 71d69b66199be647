//! The local variables of every live frame.

use std::rc::Rc;

use rtr_ir::Name;
use rtr_smt::Term;

use crate::value::Value;

type Variables = Rc<Vec<(Name, Value)>>;

/// In order of frame.
#[derive(Clone, Default)]
pub struct Locals(Rc<Vec<(u32, Variables)>>);

impl Locals {
    pub fn get(&self, frame: u32, name: &str) -> Option<&Value> {
        find(self.of(frame)?, name)
    }

    pub fn set(&mut self, frame: u32, name: &Name, value: Value) {
        let variables = Rc::make_mut(self.entry(frame));
        match variables.iter_mut().find(|(known, _)| known == name) {
            Some((_, old)) => *old = value,
            None => variables.push((name.clone(), value)),
        }
    }

    pub fn forget(&mut self, frame: u32) {
        if let Ok(at) = self.position(frame) {
            Rc::make_mut(&mut self.0).remove(at);
        }
    }

    /// Puts back one frame's variables as they are in `earlier`.
    pub fn restore(&mut self, frame: u32, earlier: &Locals) {
        *self.entry(frame) = earlier.of(frame).cloned().unwrap_or_default();
    }

    pub fn iter(&self) -> impl Iterator<Item = (u32, &Name, &Value)> {
        self.0.iter().flat_map(|(frame, variables)| variables.iter().map(|(name, value)| (*frame, name, value)))
    }

    pub fn merge(test: Term, then: &Locals, otherwise: &Locals) -> Locals {
        let mut merged = then.clone();
        if Rc::ptr_eq(&then.0, &otherwise.0) {
            return merged;
        }
        for (frame, theirs) in otherwise.0.iter().filter(|(frame, _)| then.of(*frame).is_none()) {
            *merged.entry(*frame) = merge_variables(test, &[], theirs);
        }
        for (frame, ours) in then.0.iter() {
            match otherwise.of(*frame) {
                Some(theirs) if Rc::ptr_eq(ours, theirs) => {}
                theirs => *merged.entry(*frame) = merge_variables(test, ours, theirs.map_or(&[], |theirs| theirs)),
            }
        }
        merged
    }

    fn position(&self, frame: u32) -> Result<usize, usize> {
        self.0.binary_search_by_key(&frame, |(id, _)| *id)
    }

    fn of(&self, frame: u32) -> Option<&Variables> {
        Some(&self.0[self.position(frame).ok()?].1)
    }

    fn entry(&mut self, frame: u32) -> &mut Variables {
        let position = self.position(frame);
        let frames = Rc::make_mut(&mut self.0);
        let at = position.unwrap_or_else(|at| {
            frames.insert(at, (frame, Rc::default()));
            at
        });
        &mut frames[at].1
    }
}

fn find<'a>(variables: &'a [(Name, Value)], name: &str) -> Option<&'a Value> {
    variables.iter().find(|(known, _)| **known == *name).map(|(_, value)| value)
}

fn merge_variables(test: Term, ours: &[(Name, Value)], theirs: &[(Name, Value)]) -> Variables {
    let nil = Value::nil();
    let names = ours.iter().chain(theirs.iter().filter(|(name, _)| find(ours, name).is_none())).map(|(name, _)| name);
    let merge = |name: &Name| Value::merge(test, find(ours, name).unwrap_or(&nil), find(theirs, name).unwrap_or(&nil));
    Rc::new(names.map(|name| (name.clone(), merge(name))).collect())
}
