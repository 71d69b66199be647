//! Notes each place where a run leans on a premise. A proof lists those that it can reach.

use rtr_ir::assumption::Assumption;
use std::collections::BTreeSet;
use std::rc::Rc;

use num_bigint::BigInt;
use rtr_ir::premise::Premise;
use rtr_ir::reason::Reason;
use rtr_ir::world::{ClassId, Layout};
use rtr_kernel::sizes_fit;
use rtr_smt::{Op, Term};

use super::{Flow, Jump, Machine, Raised, RaisedClass};
use crate::state::Field;
use crate::value::{Atom, Flags, Object, Origin, TypeBound, Value};

/// Larger Integers live on the heap.
const BITS_OF_AN_IMMEDIATE: u32 = 62;

#[derive(Default)]
pub struct Premises {
    /// The classes whose constructors may contradict one.
    pub doubters: BTreeSet<ClassId>,
    /// It asked whether an object is frozen, and a constructor says that it may be.
    pub meets_frozen: bool,
    /// The objects of no known class that a constructor has frozen.
    pub frozen_strangers: Vec<Term>,
    /// What a method with no model has given it, or been called on. Such a method may have set any flag.
    pub suspects: Vec<Value>,
    /// The ends of Ranges that the contract has read, with their owners.
    ends: Vec<(Value, Value)>,
    /// The texts that it met which are not UTF-8.
    pub foreign_texts: Vec<Term>,
    /// The ids of objects that may hold such text: arguments that it marked so, and what it then came by unseen.
    pub foreign_objects: Vec<Term>,
    /// It took a callee by its signature while it held a lock.
    pub calls_under_lock: bool,
    /// Each that it has taken at some time.
    locks: Vec<Value>,
    is_muted: bool,
}

impl Machine<'_, '_> {
    pub fn presume(&mut self, premise: Premise, condition: Term) {
        if self.findings.premises.is_muted || self.context.path().decide(condition) == Some(false) {
            return;
        }
        let path = self.context.path().clone();
        match self.axiom_depth {
            0 => self.context.ledger_mut().lean_on(premise, path, condition),
            _ => self.context.ledger_mut().lean_everywhere_on(premise),
        }
    }

    /// The premise is about the value, so it is none of what the run made itself.
    pub fn presume_of(&mut self, premise: Premise, value: &Value, condition: Term) {
        self.trust_unseen_code(premise, value, condition);
        if premise == Premise::LockIsFree {
            self.findings.premises.locks.push(value.clone());
        }
        for (guard, object) in value.objects().filter(|_| !self.findings.premises.is_muted).collect::<Vec<_>>() {
            // A copy is not frozen or in use, whatever its original is.
            let is_inherited = !matches!(premise, Premise::NotFrozen | Premise::NotIterated | Premise::LockIsFree);
            let object = if is_inherited { original(object) } else { object };
            if self.is_presumed(premise, object) {
                self.presume(premise, guard & condition);
            }
        }
    }

    /// A premise is about the inputs. The same must be assumed of what other code has made, or has had in its hands.
    fn trust_unseen_code(&mut self, premise: Premise, value: &Value, condition: Term) {
        let is_foreign = |object: &Rc<Object>| match &original(object).origin {
            Origin::Unknown(view) => view.born > 0 && !matches!(view.type_bound, TypeBound::Shaped(_)),
            Origin::Made(_) => {
                premise == Premise::NotByIdentity && self.memory.has_lost_track() && !object.is_private_at(u32::MAX)
            }
            Origin::Existing { .. } | Origin::Copy { .. } => false,
        };
        let layout = |object: &Object| (premise == Premise::ValidUtf8) == (object.layout == Layout::String);
        if matches!(premise, Premise::ValidUtf8 | Premise::NotByIdentity)
            && !self.findings.premises.is_muted
            && (self.findings.modular || self.findings.open || !self.findings.yields.is_empty())
            && self.context.path().decide(condition) != Some(false)
            && value.objects().any(|(_, object)| layout(object) && is_foreign(object))
        {
            self.context.list(Assumption::OrdinaryResults);
        }
    }

    /// Whatever calls a shared proc may hold the lock, or be iterating over the table, if it can reach that.
    pub fn require_idle(&mut self, value: &Value, condition: Term) -> Flow<()> {
        if !self.adversary.is_calling() {
            return Ok(());
        }
        let is_shared = |object: &Object| !object.is_private_at(u32::MAX);
        if value.objects().any(|(_, object)| is_shared(object) && object.is_collection()) && condition != Term::FALSE {
            self.context.list(Assumption::CallerIteratesNothing);
        }
        let is_at_risk =
            |object: &Object| self.adversary.was_given(object) || is_shared(object) && !object.is_collection();
        let at_risk = Term::any(value.objects().filter(|(_, object)| is_at_risk(object)).map(|(guard, _)| guard));
        self.leave_if(at_risk & condition, |machine| {
            machine.stuck(Reason::UnsupportedBlock(
                "has a block that takes a lock, or adds to a Hash, which its caller may be using",
            ))
        })
    }

    pub fn may_hold_lock(&mut self) -> bool {
        self.findings.premises.locks.clone().iter().any(|lock| {
            let held = self.read(lock, &Field::named("@__free")).when(|atom| matches!(atom, Atom::Unset).into());
            self.context.path().decide(held) != Some(false)
        })
    }

    /// A contract that asks whether an input is frozen, has a default or lacks an end, says that it may.
    pub fn question(&mut self, value: &Value) {
        let is_ordinary =
            |object: &Object| matches!(&object.origin, Origin::Unknown(view) if !view.flags.own.has(Flags::FROZEN));
        for (_, object) in value.objects().filter(|(_, object)| is_ordinary(object)) {
            if let (true, Op::Apply(function)) = (self.memory.is_assuming, object.id.op()) {
                self.learned.questioned.insert(function);
                // An input that a field or a collection holds may still be there once unseen code has run.
                if object.is_input() && !object.id.args().is_empty() {
                    self.learned.leaves.add(None, Some(object.class), Flags::UNKNOWN);
                }
            }
        }
    }

    pub fn note_end(&mut self, range: &Value, end: &Value) {
        self.presume_of(Premise::BothEnds, range, Term::TRUE);
        self.findings.premises.ends.extend(self.memory.is_assuming.then(|| (range.clone(), end.clone())));
    }

    /// The contract's own code tests whether the value is nil.
    pub fn question_end(&mut self, value: &Value) {
        if self.memory.is_assuming && !self.frame.home.prelude {
            let asked = self.findings.premises.ends.iter().find(|(_, end)| end.coincides(value) == Term::TRUE);
            asked.map(|(range, _)| range.clone()).inspect(|range| self.question(range));
        }
    }

    /// For a reading whose outcome would be right without any premise.
    pub fn without_premises<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let was_muted = std::mem::replace(&mut self.findings.premises.is_muted, true);
        let result = work(self);
        self.findings.premises.is_muted = was_muted;
        result
    }

    /// The table is searched for a key that may be `eql?` to another object than itself.
    pub fn presume_equality(&mut self, table: &Value, key: &Value) -> Flow<()> {
        if !self.memory.has_lost_track() && !table.objects().any(|(_, object)| self.is_given(object)) {
            return Ok(());
        }
        let has_twins = self.narrow(key).when(|atom| match atom {
            Atom::Int(number) => exceeds(*number, BITS_OF_AN_IMMEDIATE),
            Atom::Object(object) => object.is_collection().into(),
            _ => matches!(atom, Atom::Float(_) | Atom::Rational(_)).into(),
        });
        let by_identity = table.when(|atom| match atom {
            Atom::Object(object) => self.initial_flags(original(object)).has(Flags::BY_IDENTITY).into(),
            _ => Term::FALSE,
        });
        self.leave_if(by_identity & has_twins, |machine| {
            machine.stuck(Reason::UnusualObject("uses a Hash or a Set that its constructor makes compare by identity"))
        })?;
        self.presume_of(Premise::NotByIdentity, table, has_twins);
        Ok(())
    }

    /// C takes the number in a signed word of this many bits, and raises RangeError for one that does not fit.
    pub fn require_word(&mut self, number: Term, bits: u32) -> Flow<()> {
        let overflows = exceeds(number, bits - 1);
        // A condition that is given as true did not raise.
        if overflows == Term::FALSE || !self.policy.is_strict() || self.axiom_depth > 0 || self.memory.is_assuming {
            return Ok(());
        }
        // A `rescue` makes the error part of what the method does, so it cannot be left out.
        if self.own_rescuing > 0 && self.spec_depth == 0 {
            let may = if self.is_concrete() { Term::TRUE } else { self.fresh("overflows", rtr_smt::Sort::Bool) };
            let raises = overflows & may & sizes_fit(self.context.path().term() & overflows);
            let (class, message, span) = (RaisedClass::Overflow, "RangeError".into(), self.span.clone());
            let raised = Rc::new(Raised { class, accidental: true, message, span });
            return self.leave_if(raises, |machine| machine.jump(Jump::Raise(raised), Value::nil()));
        }
        if overflows == Term::TRUE {
            return Err(self.stuck(Reason::PartialModel("uses an index that does not fit a machine word".into())));
        }
        self.presume(if bits < 64 { Premise::SmallCount } else { Premise::MachineWord }, overflows);
        Ok(())
    }

    /// Whether it may have come from outside the run.
    pub fn is_given(&self, object: &Rc<Object>) -> bool {
        match &original(object).origin {
            Origin::Unknown(view) => {
                !matches!(&view.type_bound, TypeBound::Shaped(shape) if !shape.given && !shape.any)
            }
            origin => matches!(origin, Origin::Existing { .. }),
        }
    }

    pub fn is_copy_of_input(&self, object: &Rc<Object>) -> bool {
        object.made().is_some() && matches!(original(object).origin, Origin::Unknown(_)) && self.is_given(object)
    }

    fn is_presumed(&mut self, premise: Premise, object: &Rc<Object>) -> bool {
        match &object.origin {
            Origin::Unknown(_) if self.is_given(object) => {}
            // All else about an object of today's is asked of the VM.
            Origin::Existing { .. } => return matches!(premise, Premise::NotIterated | Premise::LockIsFree),
            _ => return false,
        }
        let (denied, flags) = (Flags::denied_by(premise), self.initial_flags(object));
        if denied.is_empty() || premise == Premise::ValidUtf8 && object.layout != Layout::String {
            return denied.is_empty();
        }
        self.findings.premises.meets_frozen |= (flags & denied).has(Flags::FROZEN) && !flags.covers(Flags::UNKNOWN);
        self.findings.has_foreign_text |= (flags & denied).has(Flags::FOREIGN_TEXT);
        let is_presumed =
            !flags.has(denied) && (denied != Flags::DEFAULT || self.constructed_defaults(object).is_empty());
        self.findings.summary.presumes.add(None, Some(object.class), denied.only_if(is_presumed));
        let minds_own = self.minds_constructor(object) && (object.site().is_none() || premise == Premise::NotFrozen);
        let holders = object.site().into_iter().flat_map(|site| site.outwards()).map(|site| site.class);
        self.findings.premises.doubters.extend(holders.chain(minds_own.then_some(object.class)));
        is_presumed
    }

    /// A parameter that is a Hash may be of any library's subclass, which says nothing of this program's Hashes.
    fn minds_constructor(&mut self, object: &Object) -> bool {
        !object.is_collection() && !object.is_immutable()
            || self.program.inherits(object.class, self.task.subject.class)
    }
}

fn exceeds(number: Term, bits: u32) -> Term {
    number.ge(power_of_two(bits)) | number.lt(-power_of_two(bits))
}

fn power_of_two(bits: u32) -> Term {
    Term::int(BigInt::from(1) << bits)
}

/// What `dup` or `old` made the object of, or else itself.
pub(super) fn original(object: &Rc<Object>) -> &Rc<Object> {
    match &object.origin {
        Origin::Copy { original: source, .. } => original(source),
        Origin::Made(made) => made.template.as_ref().map_or(object, |(source, _)| original(source)),
        _ => object,
    }
}
