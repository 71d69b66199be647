//! Reading a field: back through the writes that may have set it, to what was there before them.

use std::rc::Rc;

use rtr_smt::Term;

use crate::{Change, Domain, Heap, Interpreter, Merge};

pub fn read<D: Domain>(
    interpreter: &mut impl Interpreter<D>,
    heap: &Heap<D>,
    object: &Rc<D::Object>,
    field: &D::Field,
) -> D::Value {
    let (mut hits, mut at) = (Vec::new(), heap);
    let oldest = loop {
        if let Some(value) = at.recall(object, field) {
            break value;
        }
        if D::is_made_after(object, at.time()) {
            break interpreter.field_before_birth(object, field);
        }
        at = match at.change() {
            Change::Write { before, guard, object: written, field: set, value } if set == field => {
                match *guard & D::same(written, object) {
                    Term::TRUE => break value.clone(),
                    Term::FALSE => {}
                    hit => hits.push((hit, value)),
                }
                before
            }
            Change::Write { object: born, field: set, .. } if D::allocates(set) && Rc::ptr_eq(born, object) => {
                break interpreter.field_at_birth(object, field);
            }
            Change::Write { before, .. } => before,
            Change::Havoc { before, modifies } if D::reaches(modifies, at.time(), object, field) == Term::FALSE => {
                before
            }
            Change::Start | Change::Havoc { .. } | Change::Merge { .. } => {
                break read_layer(interpreter, at, object, field);
            }
        };
    };
    let value = hits.into_iter().rev().fold(oldest, |older, (hit, value)| D::Value::merge(hit, value, &older));
    interpreter.context().remember(heap, object, field, &value);
    value
}

fn read_layer<D: Domain>(
    interpreter: &mut impl Interpreter<D>,
    layer: &Heap<D>,
    object: &Rc<D::Object>,
    field: &D::Field,
) -> D::Value {
    interpreter.charge();
    let value = match layer.change() {
        Change::Merge { test, then, otherwise } => D::Value::merge(
            *test,
            &read(interpreter, then, object, field),
            &read(interpreter, otherwise, object, field),
        ),
        Change::Havoc { before, modifies } => match D::reaches(modifies, layer.time(), object, field) {
            Term::TRUE => interpreter.unknown_field(layer, object, field),
            reached => {
                let kept = read(interpreter, before, object, field);
                D::Value::merge(reached, &interpreter.unknown_field(layer, object, field), &kept)
            }
        },
        Change::Start | Change::Write { .. } => interpreter.unknown_field(layer, object, field),
    };
    interpreter.context().remember(layer, object, field, &value);
    value
}
