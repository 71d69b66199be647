//! Predicates: methods that check a shape, and claim the objects in it.
//!
//! They are run as they stand, which is exact for structures up to the bound. Nothing is proved of larger ones.

use std::rc::Rc;

use rtr_ir::world::Method;
use rtr_smt::Term;

use super::Args;
use crate::machine::{Dead, Fault, Flow, Machine, Mode, Trouble};
use crate::value::{Object, Value};

/// An object, and the path on which it was claimed.
type Claim = (Term, Value);

#[derive(Default)]
pub struct Ownership {
    /// What the outermost predicate that is running has claimed.
    claims: Option<Vec<Claim>>,
    /// What the contract's predicates claimed on entry. `None` if it has none.
    footprint: Option<Vec<Claim>>,
    /// The contract is being checked on exit.
    pub leaving: bool,
}

impl Ownership {
    /// Whether the method may write to the object, as far as its footprint says.
    pub fn covers(&self, object: &Object) -> Term {
        let Some(footprint) = &self.footprint else { return Term::TRUE };
        Term::any(
            footprint.iter().flat_map(|(path, owned)| {
                owned.objects().map(move |(guard, owned)| *path & guard & owned.same(object))
            }),
        )
    }

    pub fn has_footprint(&self) -> bool {
        self.footprint.is_some()
    }
}

impl Machine<'_, '_> {
    pub(super) fn call_predicate(&mut self, method: &Rc<Method>, this: &Value, args: &Args) -> Flow {
        self.findings.predicates = true;
        self.findings.summarised = true;
        if matches!(self.task.mode, Mode::Prove { .. }) {
            return Err(self.stuck("uses a predicate, which is checked only on small structures"));
        }
        let outermost = self.ownership.claims.is_none();
        self.ownership.claims.get_or_insert_default();
        let flow = self.run_method(method, this, args);
        let claims = if outermost { self.ownership.claims.take() } else { None };
        if let Some(claims) = claims.filter(|_| self.memory.entry == 0 && self.stating == 0) {
            self.ownership.footprint.get_or_insert_default().extend(claims);
        }
        let value = flow?;
        self.leave_if(!value.truthy(), |machine| machine.refuse("a predicate does not hold")).map(|()| value)
    }

    /// `RTR.owns`.
    pub(super) fn claim(&mut self, args: &Args) -> Flow {
        let object = self.fixed_arguments(args, 1)?.remove(0);
        let claims =
            self.ownership.claims.clone().ok_or_else(|| self.refuse("claims an object outside a predicate"))?;
        let again = Term::any(
            claims.iter().map(|(path, claimed)| *path & self.identical(claimed, &object)).collect::<Vec<Term>>(),
        );
        let inside = |owned: &Object| self.ownership.covers(owned) | self.memory.is_own(owned).into();
        let foreign =
            Term::any(object.objects().map(|(guard, owned)| guard & !inside(owned))) & self.ownership.leaving.into();
        self.leave_if(object.is_nil() | again | foreign, |machine| machine.refuse("a claim is refused"))?;
        self.ownership.claims.get_or_insert_default().push((self.state.path.term(), object));
        Ok(Value::bool(true))
    }

    fn refuse(&mut self, why: &str) -> Dead {
        self.fault(Fault::new(Trouble::Violation, format!("finds that {why}"), &self.span))
    }
}
