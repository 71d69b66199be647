//! The frame rule: a method or a loop changes only its footprint, so all that is known of other objects stays known.

use std::rc::Rc;

use rtr_ir::reason::Reason;
use rtr_smt::Term;

use crate::machine::{Flow, Machine};
use crate::state::{Field, Footprint, Layers, Modifies, Region, Scope};
use crate::value::{Atom, Object, Value};

impl Machine<'_, '_> {
    /// Whether new objects can be told from old ones by their times. In a loop with a history they cannot.
    pub fn tells_time(&self) -> bool {
        self.rounds().len() == self.structures.loops.len()
    }

    /// Forgets what the footprint's objects hold. Every `var_type` must hold, now and afterwards.
    pub fn havoc_region(&mut self, footprint: Footprint, allocates: bool) {
        let spared = self.at_hand_outside(&footprint.region);
        self.forget(Modifies::Region(Scope { footprint, allocates, spared }));
    }

    /// The objects in local variables that are not in the region. Knowing that once keeps each read of them simple.
    fn at_hand_outside(&mut self, region: &Region) -> Vec<Rc<Object>> {
        let mut objects: Vec<Rc<Object>> = Vec::new();
        for (_, _, value) in self.context.locals().iter().filter(|_| !region.is_empty()) {
            if let Some(Atom::Object(object)) = self.narrow(value).only()
                && !objects.iter().any(|known| Rc::ptr_eq(known, object))
            {
                objects.push(object.clone());
            }
        }
        objects.retain(|object| self.is_known(!region.contains(object)));
        objects
    }

    /// Lets predicates be folded in the heap as it is, where every `var_type` must hold.
    pub fn make_base(&mut self) {
        if self.learned.predicates && self.spec_depth == 0 && !self.context.heap().is_base() {
            self.havoc_region(Footprint { region: Region::default(), since: self.context.now() }, false);
        }
    }

    /// The same, if they can be shown to.
    pub fn try_to_make_base(&mut self) {
        if !self.learned.predicates || !self.is_proving() || self.context.heap().is_base() {
            return;
        }
        let (entry, mark) = (self.checkpoint(), self.context.exits().len());
        self.require_var_types("is").ok();
        let broken = Term::any(self.context.exits()[mark..].iter().map(|exit| exit.state.path.term()));
        self.undo(&entry);
        if self.is_known(!broken) {
            self.make_base();
        }
    }

    /// A callee may write all of `region`.
    pub fn require_within_footprints(&mut self, region: &Region, callee: &str) -> Flow<()> {
        let loops = self.structures.loops.iter().map(|(_, footprint)| footprint);
        let footprints = self.structures.footprint.iter().chain(loops);
        let within = Term::all(footprints.map(|footprint| region.is_within(footprint)));
        self.leave_if(!within, |machine| machine.stuck(Reason::OutsideFootprint(callee.into())))
    }

    /// A write to an object that differs from round to round. The loop itself keeps track of the others.
    pub fn require_owned_by_loops(&mut self, owner: &Value, field: &Field) -> Flow<()> {
        let mut outside = Term::FALSE;
        for (round, footprint) in self.structures.loops.iter().filter(|_| !field.is_hidden()) {
            let varying = owner.objects().filter(|(_, object)| object.id.mentions(*round));
            outside = outside | Term::any(varying.map(|(guard, object)| guard & !footprint.contains(object)));
        }
        self.leave_if(outside, |machine| machine.stuck(Reason::OutsideLoopFootprint(field.to_string())))
    }
}
