//! Calls of predicates, and the objects that they claim.

use std::rc::Rc;

use rtr_ir::reason::Reason;
use rtr_ir::world::{Definition, Method};
use rtr_smt::Term;

use super::PredicateKey;
use crate::machine::{Args, FailureKind, Fault, Flow, Machine, Mode, Stopped};
use crate::state::{Field, Footprint, Layers, Path, Region};
use crate::value::{Atom, Object, Origin, Value};

const MOST_SPLITS: u32 = 4;

/// The evaluation of one condition. A condition that it meets on the way has its own.
#[derive(Default)]
pub struct Evaluation {
    /// What the outermost predicate that is running has claimed.
    claims: Option<Tally>,
    /// What the outermost calls have claimed between them, if anything wants to know.
    gathered: Option<Tally>,
    has_called: bool,
    /// All that an outermost call may claim.
    bound: Option<Footprint>,
    running: Vec<PredicateKey>,
    /// How many folded predicates are being unfolded, and how many of those at objects that the code has left alone.
    pub(super) unfolded: (u32, u32),
    /// A recursive predicate is being run where its structure ends.
    pub(super) is_at_end: bool,
    /// A plain recursive method is being unfolded.
    is_in_function: bool,
    /// Each field that is read, with the condition for that, if a predicate is being summarised.
    pub(super) reads: Option<Vec<(Term, Rc<Object>, Field)>>,
}

/// A region that grows as paths go on from `start`.
struct Tally {
    region: Region,
    start: Path,
    rounds: usize,
}

impl Machine<'_, '_> {
    pub fn call_predicate(&mut self, method: &Rc<Method>, this: &Value, args: &Args) -> Flow {
        self.structures.evaluation.has_called = true;
        if !std::mem::replace(&mut self.learned.predicates, true) && self.is_proving() {
            return Err(self.stuck(Reason::Predicate("uses a predicate")));
        }
        // `RTR::ContractError` can be rescued, and a refusal here cannot.
        if self.rescuing > 0 {
            return Err(self.stuck(Reason::Predicate("calls a predicate within a `rescue` or an `ensure`")));
        }
        if self.structures.evaluation.is_in_function {
            return Err(self.stuck(Reason::Predicate("calls a predicate in a recursive method that is not one")));
        }
        if self.structures.evaluation.claims.is_some() {
            return self.apply_predicate(method, this, args);
        }
        let splits = if self.is_proving() && self.axiom_depth == 0 { MOST_SPLITS } else { 0 };
        self.in_each_heap(splits, &|machine| machine.call_outermost(method, this, args))
    }

    /// Takes apart the paths that have joined after changing a structure. Each is far simpler than all together.
    fn in_each_heap(&mut self, splits: u32, work: &dyn Fn(&mut Self) -> Flow) -> Flow {
        let Some(test) = (splits > 0).then(|| self.context.heap().latest_fork(self.context.path())).flatten() else {
            return work(self);
        };
        let each = |machine: &mut Self| machine.in_each_heap(splits - 1, work);
        self.branch(test, each, each)
    }

    fn call_outermost(&mut self, method: &Rc<Method>, this: &Value, args: &Args) -> Flow {
        let (flow, region) = self.claiming(|machine| machine.apply_predicate(method, this, args));
        let value = flow?;
        if let Some(bound) = &self.structures.evaluation.bound {
            let within = region.is_within(bound);
            self.leave_if(!within, |machine| machine.refuse("a predicate owns an object outside the footprint"))?;
        }
        self.tally(|evaluation| &mut evaluation.gathered, &region).map(|()| value)
    }

    /// `RTR.owns`.
    pub fn claim(&mut self, args: &Args) -> Flow {
        let object = self.fixed_arguments(args, 1)?.remove(0);
        if self.structures.evaluation.is_in_function {
            return Err(self.stuck(Reason::Predicate("claims an object in a recursive method that is not a predicate")));
        }
        if self.structures.evaluation.claims.is_none() {
            return Err(self.refuse("an object is claimed outside a predicate"));
        }
        self.leave_if(object.is_nil(), |machine| machine.refuse("nil is claimed"))?;
        let is_traced = |atom: &Atom| match atom {
            Atom::Object(object) => !matches!(object.origin, Origin::Copy { .. }),
            _ => matches!(atom, Atom::Module(_)),
        };
        let untraced = !self.narrow(&object).when(|atom| is_traced(atom).into());
        self.leave_if(untraced, |machine| {
            machine.stuck(Reason::Predicate("claims something that may not be an object of a known class"))
        })?;
        let object = self.holder(&self.narrow(&object).retain(|case| is_traced(&case.atom)))?;
        self.note_claimed(&object);
        self.claim_all(&Region::of(&object)).map(|()| Value::bool(true))
    }

    /// Evaluates a condition. Gives what its predicates own, if it calls any. None may own more than `bound`.
    pub fn with_footprint<T>(
        &mut self,
        bound: Option<Footprint>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> (T, Option<Region>) {
        let evaluation = Evaluation { gathered: Some(self.new_tally()), bound, ..Evaluation::default() };
        let (result, evaluation) = self.within_inquiry(evaluation, work);
        (result, evaluation.gathered.filter(|_| evaluation.has_called).map(|tally| tally.region))
    }

    /// Evaluates something that is no part of the condition at hand.
    pub fn aside<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.within_inquiry(Evaluation::default(), work).0
    }

    /// The same for something that the real program does not evaluate, so that what it reads does not count.
    pub fn unobserved<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::take(&mut self.structures.evaluation);
        let result = work(self);
        self.structures.evaluation = outer;
        result
    }

    /// Evaluates an `old`. What it owns was owned in another heap.
    pub fn looking_back<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (result, has_called) = self.aside(|machine| (work(machine), machine.structures.evaluation.has_called));
        self.structures.evaluation.has_called |= has_called;
        result
    }

    pub fn note_read(&mut self, owner: &Value, field: &Field) {
        if let Some(reads) = &mut self.structures.evaluation.reads {
            let path = self.context.path().term();
            reads.extend(owner.objects().map(|(guard, object)| (path & guard, object.clone(), field.clone())));
        }
    }

    pub fn is_proving(&self) -> bool {
        matches!(self.task.mode, Mode::Prove { .. })
    }

    /// Runs `work` as an outermost call of a predicate.
    pub(super) fn claiming(&mut self, work: impl FnOnce(&mut Self) -> Flow) -> (Flow, Region) {
        self.structures.evaluation.claims = Some(self.new_tally());
        let flow = work(self);
        let claims = self.structures.evaluation.claims.take();
        (flow, claims.map(|tally| tally.region.on(self.context.path())).unwrap_or_default())
    }

    pub(super) fn claim_all(&mut self, region: &Region) -> Flow<()> {
        let claimed = self.structures.evaluation.claims.as_ref().map(|tally| tally.region.on(self.context.path()));
        // A refusal ends the whole outermost call, so the region can be counted first, under a simpler guard.
        self.tally(|evaluation| &mut evaluation.claims, region)?;
        let apart = claimed.unwrap_or_default().is_apart_from(region);
        self.leave_if(!apart, |machine| machine.refuse("an object is claimed twice"))
    }

    /// Runs the body, however deep in itself the predicate is.
    pub(super) fn run_predicate(&mut self, method: &Rc<Method>, this: &Value, args: &Args) -> Flow {
        let outer = std::mem::replace(&mut self.structures.evaluation.is_in_function, !method.predicate);
        let flow = match &method.definition {
            Definition::Source { code }
                if self.is_proving()
                    && let Some(body) = self.program.body(code) =>
            {
                self.enter(method, code, &body, this, args)
            }
            _ => self.run_method(method, this, args),
        };
        self.structures.evaluation.is_in_function = outer;
        let value = flow?;
        if !method.predicate {
            return Ok(value);
        }
        self.leave_if(!value.truthy(), |machine| machine.refuse("a predicate does not hold"))?;
        Ok(where_truthy(&value))
    }

    /// Whether the code at hand says what a structure is, and so is not the code under proof.
    pub(super) fn is_in_definition(&self) -> bool {
        self.structures.evaluation.claims.is_some() || self.structures.evaluation.is_in_function
    }

    pub(super) fn refuse(&mut self, why: &'static str) -> Stopped {
        self.fault(Fault::new(FailureKind::Violation, Reason::BrokenShape(why), &self.span))
    }

    fn apply_predicate(&mut self, method: &Rc<Method>, this: &Value, args: &Args) -> Flow {
        let key = (method.owner, method.name.clone());
        if !self.is_proving() {
            return self.run_predicate(method, this, args);
        }
        if self.learned.recursive.contains(&key) {
            return self.call_folded(method, this, args);
        }
        if self.structures.evaluation.running.contains(&key) {
            self.learned.recursive.insert(key);
            return Err(self.stuck(Reason::Predicate("uses a recursive predicate")));
        }
        self.structures.evaluation.running.push(key);
        let flow = self.run_predicate(method, this, args);
        self.structures.evaluation.running.pop();
        flow
    }

    fn within_inquiry<T>(&mut self, evaluation: Evaluation, work: impl FnOnce(&mut Self) -> T) -> (T, Evaluation) {
        let evaluation = Evaluation { reads: self.structures.evaluation.reads.take(), ..evaluation };
        let outer = std::mem::replace(&mut self.structures.evaluation, evaluation);
        let result = work(self);
        let mut evaluation = std::mem::replace(&mut self.structures.evaluation, outer);
        self.structures.evaluation.reads = evaluation.reads.take();
        (result, evaluation)
    }

    fn new_tally(&self) -> Tally {
        Tally { region: Region::default(), start: self.context.path().clone(), rounds: self.rounds().len() }
    }

    fn tally(&mut self, which: fn(&mut Evaluation) -> &mut Option<Tally>, region: &Region) -> Flow<()> {
        let Some(tally) = which(&mut self.structures.evaluation) else { return Ok(()) };
        if tally.rounds < self.context.rounds().len() {
            return Err(
                self.stuck(Reason::Predicate("claims objects in a loop, or in a recursion that is not a predicate's"))
            );
        }
        tally.region.add(Term::all(self.context.path().since(&tally.start)), region);
        Ok(())
    }
}

/// The value of a predicate that holds.
pub(super) fn where_truthy(value: &Value) -> Value {
    value.retain(|case| Value::from(case.atom.clone()).truthy() != Term::FALSE).flat_map(|atom| match atom {
        Atom::Bool(_) => Value::bool(true),
        _ => atom.clone().into(),
    })
}
