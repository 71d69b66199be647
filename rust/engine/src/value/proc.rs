//! Values that hold code.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use rtr_ir::Name;
use rtr_ir::code::Body;
use rtr_ir::signature::Signature;

use super::{Atom, Bindings, Value};
use crate::state::Frame;

pub enum Proc {
    Closure {
        body: Arc<Body>,
        frame: Rc<Frame>,
        lambda: bool,
        /// The call that `break` leaves.
        given_to: u32,
    },
    /// `&:name`.
    Symbol(Name),
    /// A block or proc that was passed in, with its signature if it has one.
    Input(Option<(Arc<Signature>, Bindings)>),
    /// A proc whose calls are checked against a signature.
    Checked { inner: Rc<Proc>, signature: Arc<Signature>, bindings: Bindings },
    /// An input of a counterexample. It makes its calls, and then gives its next result, or the last one again.
    Script { actions: Vec<(Result<usize, Value>, Name)>, results: Vec<Value>, calls: Cell<usize> },
}

impl Proc {
    /// The same value, with each proc in it checked against the signature.
    pub fn checked(value: &Value, signature: &Arc<Signature>, bindings: &Bindings) -> Value {
        value.flat_map(|atom| match atom {
            Atom::Proc(inner) => {
                let (inner, signature, bindings) = (inner.clone(), signature.clone(), bindings.clone());
                Atom::Proc(Rc::new(Proc::Checked { inner, signature, bindings })).into()
            }
            _ => atom.clone().into(),
        })
    }
}
