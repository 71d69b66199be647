//! What a callee that is taken by its signature may change, when predicates give it a footprint.

use std::rc::Rc;

use rtr_ir::world::Visibility;
use rtr_kernel::{Justification, axiom};
use rtr_smt::{Sort, Term};

use super::contract::Fitted;
use crate::certificate::covers;
use crate::machine::{Flow, Machine};
use crate::state::{Footprint, Region};
use crate::value::{Seq, Skolem, Value};

impl Machine<'_, '_> {
    /// What the callee's contract owns on entry. `None` if it calls no predicate.
    pub(super) fn region_of(&mut self, call: &Fitted) -> Flow<Option<Region>> {
        if !self.learned.predicates {
            return Ok(None);
        }
        let (this, mut region) = (&call.bindings.this, call.owned.clone());
        if call.method.visibility == Visibility::Public && !call.constructs() {
            let entry = self.checkpoint();
            let (_, owned) = self.with_footprint(None, |machine| machine.assume_invariants(this));
            // That they hold is shown with the other declarations.
            self.undo(&entry);
            if let Some(owned) = owned {
                region.get_or_insert_default().add(Term::TRUE, &owned);
            }
        }
        if region.is_none() && self.calls_predicate_on_exit(call) {
            region = Some(Region::default());
        }
        if let Some(region) = region.as_mut().filter(|_| call.constructs()) {
            region.add(Term::TRUE, &Region::of(this));
        }
        Ok(region.map(|region| region.settled_on(self.context.path())))
    }

    /// Gives the result. If a predicate owns that, it is of the footprint, where the callee has left nothing frozen.
    pub(super) fn assume_after_changes(&mut self, call: &Fitted, skolem: Skolem, footprint: Footprint) -> Flow {
        let entry = self.checkpoint();
        let (result, owned) = self.assume_contract(call, skolem.clone().ordinary(), Some(footprint.clone()));
        let (result, owned) = (result?, owned.unwrap_or_default().on(self.context.path()));
        let given = result
            .objects()
            .filter(|(_, object)| !call.bindings.this.objects().any(|(_, this)| Rc::ptr_eq(this, object)));
        if self.is_known(Term::all(given.map(|(guard, object)| guard.implies(owned.contains(object))))) {
            return Ok(result);
        }
        self.undo(&entry);
        self.assume_contract(call, skolem, Some(footprint)).0
    }

    /// After a callee that changes nothing old. Gives all that its predicates may own on exit, if that can be said.
    pub(super) fn keep_region(&mut self, call: &Fitted, region: Option<Region>) -> Option<Footprint> {
        if !self.learned.predicates {
            return None;
        }
        let since = self.tick();
        if self.sample_result(call).objects().next().is_none() {
            self.make_base();
        } else if self.spec_depth == 0 && self.tells_time() {
            self.havoc_region(Footprint { region: Region::default(), since }, true);
        } else {
            return None;
        }
        region.map(|region| Footprint { region, since })
    }

    /// A pure method in a contract was followed, and gave this. So does the same call where its signature is used.
    pub(super) fn note_outcome(&mut self, call: &Fitted, skolem: &Skolem, result: &Value) -> Flow<()> {
        let outcome = self.generate_loosely(&call.signature.result, &call.bindings, skolem);
        let is_same = if result.objects().next().is_none() { covers(&outcome, result) } else { Term::TRUE };
        let (followed, raises) = (self.fresh("followed", Sort::Bool), skolem.term("raises", Sort::Bool));
        // A query meets these only if the signature is used, and then the method must be proved to be pure.
        skolem
            .parts
            .borrow()
            .iter()
            .for_each(|part| axiom(*part, followed.implies(is_same & !raises), Justification::Contract));
        self.assume(followed, Justification::Definition)
    }

    fn sample_result(&mut self, call: &Fitted) -> Value {
        self.generate_loosely(&call.signature.result, &call.bindings, &self.result_skolem("sample"))
    }

    fn calls_predicate_on_exit(&mut self, call: &Fitted) -> bool {
        let (entry, this) = (self.checkpoint(), &call.bindings.this);
        let result = if call.constructs() { this.clone() } else { self.sample_result(call) };
        let args = super::Args {
            positional: Seq::of(vec![result.clone()]).concat(&call.args.positional),
            ..call.args.clone()
        };
        self.assuming.push(call.signature.clone());
        let is_nested = self.assuming.iter().filter(|other| std::sync::Arc::ptr_eq(other, &call.signature)).count() > 1;
        let (_, owned) = self.with_footprint(None, |machine| {
            if !is_nested {
                machine.as_assumption(|machine| machine.fits(&result, &call.signature.result, &call.bindings)).ok();
                machine.all_hold(&call.method.posts, this, &args).ok();
            }
            call.constructs().then(|| machine.assume_invariants(this));
        });
        self.assuming.pop();
        self.undo(&entry);
        owned.is_some()
    }
}
