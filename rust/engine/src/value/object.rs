//! References to objects on the heap. Where one came from says which others it may be.

use std::cell::Cell;
use std::rc::Rc;

use rtr_ir::world::{ClassId, Layout, ObjectId};
use rtr_smt::Term;

use super::{ObjectFlags, Rebase, Site, TypeBound};
use crate::state::Heap;

pub struct Object {
    /// Its exact class. An input that may be of several is several objects.
    pub class: ClassId,
    pub layout: Layout,
    pub id: Term,
    pub origin: Origin,
    pub past: Option<Past>,
}

pub enum Origin {
    Made(Made),
    /// It is in the VM today.
    Existing {
        object: ObjectId,
        frozen: bool,
    },
    /// An input, or the result of code that was not followed.
    Unknown(View),
    /// What `old` made of `original`, which keeps the state that it had in `heap`. It began at `time`.
    Copy {
        original: Rc<Object>,
        heap: Heap,
        time: u32,
    },
}

pub struct Made {
    pub born: u32,
    /// The round of each loop that it was made in.
    pub rounds: Vec<Term>,
    /// When other code could first reach it.
    pub escaped: Cell<u32>,
    /// What it is a `dup` of, and the heap then.
    pub template: Option<(Rc<Object>, Heap)>,
}

#[derive(Clone)]
pub struct View {
    /// What its contents looked like in `heap`.
    pub type_bound: TypeBound,
    pub heap: Heap,
    /// Facts about it are stated only under this condition, as there may be no such object on other paths.
    pub exists: Term,
    /// It is no object that was made after this time.
    pub born: u32,
    /// When the loop or call that gave it began, and whether it was made after that.
    pub since: u32,
    pub is_new: bool,
    pub flags: ObjectFlags,
    pub site: Option<Rc<Site>>,
}

/// An object from an earlier round of a loop: it is what `original` is in any round, seen at that one.
pub struct Past {
    pub original: Rc<Object>,
    pub rebase: Rc<Rebase>,
}

impl Object {
    pub fn made(&self) -> Option<&Made> {
        match &self.origin {
            Origin::Made(made) => Some(made),
            _ => None,
        }
    }

    pub fn site(&self) -> Option<&Rc<Site>> {
        match &self.origin {
            Origin::Unknown(view) => view.site.as_ref(),
            _ => None,
        }
    }

    pub fn made_after(&self, time: u32) -> bool {
        self.made().is_some_and(|made| made.born > time)
    }

    /// Whether the run made it, and nothing else could reach it before that time.
    pub fn is_private_at(&self, time: u32) -> bool {
        self.made().is_some_and(|made| made.escaped.get() >= time)
    }

    pub fn is_newer_than(&self, time: u32) -> bool {
        self.made_after(time) || matches!(&self.origin, Origin::Unknown(view) if view.is_new && view.since >= time)
    }

    pub fn existed_at(&self, time: u32) -> bool {
        match &self.origin {
            Origin::Made(made) => made.born <= time,
            Origin::Unknown(view) => view.born <= time && self.past.is_none(),
            Origin::Existing { .. } | Origin::Copy { .. } => true,
        }
    }

    /// Whether it is known to have been there when the method began.
    pub fn is_input(&self) -> bool {
        matches!(&self.origin, Origin::Existing { .. } | Origin::Unknown(View { born: 0, .. }))
    }

    pub fn is_collection(&self) -> bool {
        matches!(self.layout, Layout::Array | Layout::Hash | Layout::Set | Layout::String)
    }

    /// Whether it is a collection whose type says more of its elements than their classes.
    pub fn has_declared_contents(&self) -> bool {
        let Origin::Unknown(View { type_bound: TypeBound::Typed(ty, _), .. }) = &self.origin else { return false };
        self.is_collection() && ty.is_refined()
    }

    fn is_private_collection(&self) -> bool {
        self.is_collection() && self.made().is_some_and(|made| made.escaped.get() == u32::MAX)
    }

    /// Whether the state that the prelude keeps for it never changes.
    pub fn is_immutable(&self) -> bool {
        matches!(self.layout, Layout::Range | Layout::Native)
    }

    pub fn same(&self, other: &Object) -> Term {
        if self.class != other.class {
            return Term::FALSE;
        }
        let by_id = |may_be: bool| if may_be { self.id.equals(other.id) } else { Term::FALSE };
        // Each pair of origins is spelt out, with its reason for any answer but "if their ids are equal".
        match (&self.origin, &other.origin) {
            // The program cannot get hold of a copy.
            (Origin::Copy { .. }, _) | (_, Origin::Copy { .. }) => std::ptr::eq(self, other).into(),
            // One place in the code makes one object in each round.
            (Origin::Made(a), Origin::Made(b)) => match a.born == b.born {
                true => Term::all(a.rounds.iter().zip(&b.rounds).map(|(a, b)| a.equals(*b))),
                false => Term::FALSE,
            },
            // What the run made was not in the VM before it.
            (Origin::Made(_), Origin::Existing { .. }) | (Origin::Existing { .. }, Origin::Made(_)) => Term::FALSE,
            (Origin::Existing { .. }, Origin::Existing { .. }) => by_id(true),
            (Origin::Unknown(a), Origin::Unknown(b)) => by_id(a.may_be(other) && b.may_be(self)),
            (Origin::Unknown(view), Origin::Made(_) | Origin::Existing { .. }) => by_id(view.may_be(other)),
            (Origin::Made(_) | Origin::Existing { .. }, Origin::Unknown(view)) => by_id(view.may_be(self)),
        }
    }
}

impl View {
    /// False only if what is known of when and how it was met rules the object out.
    fn may_be(&self, object: &Object) -> bool {
        let is_too_old = self.is_new && object.existed_at(self.since);
        let is_too_young = object.made_after(self.born) && (object.past.is_none() || self.born == 0);
        // What a signature or a `var_type` gives came through other code, or through the heap.
        let is_out_of_reach = matches!(self.type_bound, TypeBound::Typed(..)) && object.is_private_collection();
        !(is_too_old || is_too_young || is_out_of_reach)
    }
}
