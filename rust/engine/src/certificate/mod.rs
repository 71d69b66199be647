//! What is claimed of a loop or a recursion: what its steps change, to what, and what stays true.
//!
//! `propose` makes these claims, and is not trusted. The interpreter runs one step from them, and checks them after it.

mod carried;
mod collected;

use std::rc::Rc;

pub use carried::{Carried, Rule, covers};
pub use collected::Appending;
use rtr_ir::Name;
use rtr_ir::world::ClassId;
use rtr_kernel::Stage;
use rtr_smt::Term;

use crate::state::{Field, Reach, Ruby, State};
use crate::value::{Atom, Object, Shape, Source, Value};

/// The symbolic round of a loop or call of a recursion, and the time before the first one.
#[derive(Clone, Copy)]
pub struct Iteration {
    pub index: Term,
    pub since: u32,
}

/// All that a round of a loop may change, and the shapes of what it leaves there.
#[derive(Clone, Default)]
pub struct LoopCertificate {
    pub places: Vec<(Place, Form)>,
    /// Fields that are written in a different object in each round.
    pub fields: Vec<(ClassId, Field, Shape)>,
    pub reach: Reach,
    /// A round may change anything.
    pub havocs: bool,
    /// A round makes objects other than collections.
    pub allocates: bool,
}

#[derive(Clone)]
pub enum Place {
    Local(u32, Name),
    Field(Rc<Object>, Field),
}

#[derive(Clone)]
pub enum Form {
    /// Each round adds this constant.
    Counter(Term),
    /// An Array that is appended to and not otherwise used. If `steady`, each round appends one element.
    Appended {
        steady: bool,
    },
    /// An Array that keeps its size.
    Rewritten(Shape),
    General(Shape),
}

/// The round that is run from a certificate.
pub struct Round {
    pub iteration: Iteration,
    pub step: rtr_kernel::Step<Ruby>,
    /// One for each of the certificate's places.
    pub carried: Vec<Carried>,
}

/// The shapes in a recursion.
#[derive(Clone)]
pub struct RecursionCertificate {
    /// For the receiver, the block and each argument, unless it is the same in every call.
    pub inputs: Vec<Option<Shape>>,
    pub result: Shape,
}

/// What may hold at the start of each round but the first. A variable is a position among those that are carried.
#[derive(Default)]
pub struct CandidateInvariants {
    pub formulas: Vec<(Stage, Vec<Term>)>,
    /// That a variable only rises, or else only falls.
    pub trends: Vec<(usize, bool)>,
    /// What is true of each element of a variable, or of each value if it is a Hash.
    pub elements: Vec<(usize, Vec<ElementTest>)>,
}

#[derive(Clone, Copy)]
pub enum ElementTest {
    NotNil,
    /// If it has a number or a length, that compares so with the bound.
    Compares(fn(Term, Term) -> Term, Term),
}

impl Place {
    pub fn is(&self, other: &Place) -> bool {
        match (self, other) {
            (Place::Local(a, x), Place::Local(b, y)) => a == b && x == y,
            (Place::Field(a, x), Place::Field(b, y)) => Rc::ptr_eq(a, b) && x == y,
            _ => false,
        }
    }

    pub fn value_in(&self, source: &mut dyn Source, state: &State) -> Value {
        match self {
            Place::Local(frame, name) => state.locals.get(*frame, name).cloned().unwrap_or_else(Value::nil),
            Place::Field(object, field) => source.read_in(&state.heap, &Atom::Object(object.clone()).into(), field),
        }
        .on(&state.path)
    }
}

impl LoopCertificate {
    pub fn lists(&self, place: &Place) -> bool {
        self.places.iter().any(|(known, _)| known.is(place))
    }

    /// The fields that it changes in objects that others may hold.
    pub fn write_set(&self) -> Rc<[(ClassId, Field)]> {
        let named = self.places.iter().filter_map(|(place, _)| match place {
            Place::Field(object, field) if !object.is_private_at(u32::MAX) => Some((object.class, field.clone())),
            _ => None,
        });
        named.chain(self.fields.iter().map(|(class, field, _)| (*class, field.clone()))).collect()
    }
}

impl ElementTest {
    pub fn mentions(self, index: Term) -> bool {
        matches!(self, ElementTest::Compares(_, bound) if bound.mentions(index))
    }

    pub fn holds_of(self, element: &Value) -> Term {
        match self {
            ElementTest::NotNil => !element.is_nil(),
            ElementTest::Compares(compare, bound) => element.when(|atom| {
                let magnitude = Value::from(atom.clone()).magnitude();
                magnitude.map_or(Term::TRUE, |(has_one, magnitude)| has_one.implies(compare(magnitude, bound)))
            }),
        }
    }
}
