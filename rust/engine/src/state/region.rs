//! Sets of objects: what a predicate owns, and what a method or a loop may change.

use std::rc::Rc;

use rtr_ir::world::ClassId;
use rtr_kernel::{Justification, axiom};
use rtr_smt::{Function, Sort, Space, Term};

use super::Path;
use crate::value::{Object, Origin, Value};

pub const OBJECTS: Space = Space("object", Sort::Token);

/// Each part belongs to it only where its guard holds.
#[derive(Clone, Default)]
pub struct Region {
    objects: Vec<(Term, Rc<Object>)>,
    extents: Vec<(Term, Rc<Extent>)>,
}

/// What one folded call of a predicate owns, which is any number of objects.
pub struct Extent {
    pub owns: Function,
    pub args: Vec<Term>,
    /// None of them was made after this.
    pub time: u32,
    pub classes: Vec<ClassId>,
}

/// A region, and every object that is made after `since`.
#[derive(Clone)]
pub struct Footprint {
    pub region: Region,
    pub since: u32,
}

/// That the claim is true of every object.
pub fn every_object(claim: impl FnOnce(Term) -> Term) -> Term {
    let variable = OBJECTS.variable(0);
    OBJECTS.all(variable, claim(variable))
}

impl Extent {
    pub fn has(&self, point: Term) -> Term {
        let has = self.owns.apply(Sort::Bool, &[&self.args[..], &[point]].concat());
        axiom(has, has.implies(birth(point).le(Term::int(self.time))), Justification::Definition);
        has
    }

    pub fn contains(&self, object: &Object) -> Term {
        let too_young = object.made_after(self.time) && object.past.is_none();
        if too_young || !self.classes.contains(&object.class) {
            return Term::FALSE;
        }
        self.has(point_of(object))
    }

    fn is(&self, other: &Extent) -> bool {
        self.owns == other.owns && self.args == other.args
    }
}

impl Region {
    pub fn of(value: &Value) -> Region {
        let objects = value.objects().map(|(guard, object)| (guard, object.clone())).collect();
        Region { objects, extents: Vec::new() }
    }

    pub fn of_extent(extent: &Rc<Extent>) -> Region {
        Region { objects: Vec::new(), extents: vec![(Term::TRUE, extent.clone())] }
    }

    pub fn is_empty(&self) -> bool {
        self.objects.is_empty() && self.extents.is_empty()
    }

    pub fn add(&mut self, guard: Term, other: &Region) {
        add_parts(&mut self.objects, guard, &other.objects, Rc::ptr_eq);
        add_parts(&mut self.extents, guard, &other.extents, |a, b| a.is(b));
    }

    /// The same on this path, with simpler guards.
    pub fn on(&self, path: &Path) -> Region {
        Region { objects: parts_on(&self.objects, path), extents: parts_on(&self.extents, path) }
    }

    /// The same with more care, for a region that will be asked about often.
    pub fn settled_on(&self, path: &Path) -> Region {
        let Region { mut objects, mut extents } = self.on(path);
        let (whole, simplest) = (path.term(), path.term().propagated());
        let guards = objects.iter_mut().map(|(guard, _)| guard).chain(extents.iter_mut().map(|(guard, _)| guard));
        guards.for_each(|guard| *guard = guard.assuming(whole).assuming(simplest).assuming(simplest));
        Region { objects, extents }
    }

    /// Whether they plainly overlap.
    pub fn shares_a_part(&self, other: &Region) -> bool {
        let certain = self.extents.iter().filter(|(guard, _)| *guard == Term::TRUE);
        certain.into_iter().any(|(_, ours)| other.extents.iter().any(|(_, theirs)| ours.is(theirs)))
    }

    pub fn may_hold(&self, class: ClassId) -> bool {
        self.objects.iter().any(|(_, object)| object.class == class)
            || self.extents.iter().any(|(_, extent)| extent.classes.contains(&class))
    }

    pub fn contains(&self, object: &Object) -> Term {
        let named = self.objects.iter().map(|(guard, own)| *guard & own.same(object));
        Term::any(named.chain(self.extents.iter().map(|(guard, extent)| *guard & extent.contains(object))))
    }

    pub fn has(&self, point: Term) -> Term {
        let named = self.objects.iter().map(|(guard, own)| *guard & point_of(own).equals(point));
        Term::any(named.chain(self.extents.iter().map(|(guard, extent)| *guard & extent.has(point))))
    }

    pub fn is_apart_from(&self, other: &Region) -> Term {
        let mut apart: Vec<Term> = self.objects.iter().map(|(guard, own)| !(*guard & other.contains(own))).collect();
        for (guard, extent) in &self.extents {
            apart.extend(other.objects.iter().map(|(theirs, object)| !(*guard & *theirs & extent.contains(object))));
            for (theirs, second) in other.extents.iter().filter(|(theirs, _)| *guard & *theirs != Term::FALSE) {
                apart.push((*guard & *theirs).implies(every_object(|point| !(extent.has(point) & second.has(point)))));
            }
        }
        Term::all(apart)
    }

    pub fn is_within(&self, footprint: &Footprint) -> Term {
        let named = self.objects.iter().map(|(guard, own)| guard.implies(footprint.contains(own)));
        let within = |extent: &Extent| every_object(|point| extent.has(point).implies(footprint.has(point)));
        Term::all(named.chain(self.extents.iter().map(|(guard, extent)| guard.implies(within(extent)))))
    }
}

impl Footprint {
    pub fn contains(&self, object: &Object) -> Term {
        match is_new(object, self.since) {
            Term::TRUE => Term::TRUE,
            new => new | self.region.contains(object),
        }
    }

    fn has(&self, point: Term) -> Term {
        self.region.has(point) | birth(point).gt(Term::int(self.since))
    }
}

/// Whether the object was made after `time`.
pub fn is_new(object: &Object, time: u32) -> Term {
    match &object.origin {
        _ if object.is_newer_than(time) => Term::TRUE,
        Origin::Unknown(view) if view.born > time => birth(point_of(object)).gt(Term::int(time)),
        _ => Term::FALSE,
    }
}

/// Says when an object was made. A loop whose rounds are linked has one time for them all, so there this is false.
pub fn note_birth(id: Term, time: u32) {
    axiom(token(id), birth(token(id)).equals(Term::int(time)), Justification::Definition);
}

fn birth(point: Term) -> Term {
    Term::apply("birth", Sort::Int, &[point])
}

fn token(id: Term) -> Term {
    Term::apply("token", Sort::Token, &[id])
}

/// Claims about every object are tried at this one, in any query that mentions the result.
fn point_of(object: &Object) -> Term {
    let point = token(object.id);
    axiom(
        point,
        OBJECTS.mark(point) & Term::apply("identity", Sort::Int, &[point]).equals(object.id),
        Justification::Definition,
    );
    match &object.origin {
        Origin::Unknown(view) => {
            axiom(point, view.exists.implies(birth(point).le(Term::int(view.born))), Justification::Definition)
        }
        Origin::Existing { .. } => axiom(point, birth(point).le(0), Justification::Definition),
        Origin::Made(_) | Origin::Copy { .. } => {}
    }
    point
}

fn add_parts<T>(
    parts: &mut Vec<(Term, Rc<T>)>,
    guard: Term,
    more: &[(Term, Rc<T>)],
    same: impl Fn(&Rc<T>, &Rc<T>) -> bool,
) {
    for (own, part) in more.iter().filter(|(own, _)| guard & *own != Term::FALSE) {
        match parts.iter_mut().find(|(_, known)| same(known, part)) {
            Some((known, _)) => *known = *known | guard & *own,
            None => parts.push((guard & *own, part.clone())),
        }
    }
}

fn parts_on<T>(parts: &[(Term, Rc<T>)], path: &Path) -> Vec<(Term, Rc<T>)> {
    let simpler = |conjunct: Term| path.decide(conjunct).map_or(conjunct, Term::from);
    let narrowed =
        parts.iter().map(|(guard, part)| (Term::all(guard.conjuncts().into_iter().map(simpler)), part.clone()));
    narrowed.filter(|(guard, _)| *guard != Term::FALSE).collect()
}
