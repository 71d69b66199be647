//! Values that hold code.

use std::rc::Rc;
use std::sync::Arc;

use rtr_ir::Name;
use rtr_ir::code::Body;
use rtr_ir::signature::Signature;

use super::{Bindings, Value};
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
    /// An input of a counterexample, which always gives this.
    Script(Value),
}

pub struct Regexp {
    pub source: Name,
    pub options: u32,
}
