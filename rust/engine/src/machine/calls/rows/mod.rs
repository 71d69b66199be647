//! Calls of core and standard-library methods that have an effect row in place of a model.

mod results;

use std::rc::Rc;

use rtr_ir::assumption::Assumption;
use rtr_ir::premise::Premise;
use rtr_ir::reason::Reason;
use rtr_ir::world::{ClassId, Method};
use rtr_smt::{Sort, Term};

use super::Args;
use crate::machine::effects::{CallSite, Effects, Error, LastMatch, Reads, Writes};
use crate::machine::{Flow, Machine, RaisedClass};
use crate::program::{ROW_SCOPE, Row};
use crate::state::{Field, HELD};
use crate::value::{Atom, Bindings, Value};

/// No row takes collections that nest deeper than this.
const NESTING: u32 = 3;
const CONVERSIONS: [&str; 6] = ["to_io", "to_path", "to_str", "to_ary", "to_hash", "to_int"];

/// What to do with a call that no row covers, given its receiver.
type Otherwise<'a, 'm, 'p> = &'a dyn Fn(&mut Machine<'m, 'p>, &Value) -> Flow;

struct Call<'a> {
    row: &'a Row,
    label: String,
    args: &'a Args,
    bindings: Bindings,
}

impl<'m, 'p> Machine<'m, 'p> {
    /// Takes the call by the first of the method's rows that it fits.
    pub(super) fn call_by_rows(
        &mut self,
        method: &Method,
        this: &Value,
        args: &Args,
        otherwise: Otherwise<'_, 'm, 'p>,
    ) -> Flow {
        let all = self.program.library.rows();
        let named: Vec<&Rc<Row>> =
            all.named(&method.name).iter().filter(|row| row.is_from_library_of(method)).collect();
        if named.is_empty() {
            return otherwise(self, this);
        }
        self.by_class(this, &mut |machine, class, this| {
            let is_for = |row: &&Rc<Row>| class.is_some_and(|class| machine.is_row_for(row, class, method));
            let rows: Vec<&Rc<Row>> = named.iter().copied().filter(is_for).collect();
            machine.try_rows(&rows, method, (&this, args), otherwise)
        })
    }

    /// A subclass has its parent's rows for the instance methods that it inherits.
    fn is_row_for(&mut self, row: &Row, class: ClassId, method: &Method) -> bool {
        let described = self.program.class(class);
        let is_named = |machine: &mut Self, class| &*machine.program.class(class).name == row.receiver;
        if row.is_singleton {
            return described.attached.is_some_and(|module| is_named(self, module));
        }
        let receiver = described.ancestors.iter().find(|ancestor| is_named(self, **ancestor));
        receiver.is_some_and(|receiver| self.program.class(*receiver).ancestors.contains(&method.owner))
    }

    fn try_rows(
        &mut self,
        rows: &[&Rc<Row>],
        method: &Method,
        (this, args): (&Value, &Args),
        otherwise: Otherwise<'_, 'm, 'p>,
    ) -> Flow {
        let Some((row, others)) = rows.split_first() else { return otherwise(self, this) };
        let label = format!("{}{}{}", row.receiver, if row.is_singleton { '.' } else { '#' }, method.name);
        let mut call = Call { row, label, args, bindings: Bindings::new(this.clone(), ROW_SCOPE) };
        let fits = self.fit_row(&mut call)?;
        let take = |machine: &mut Self| {
            let passed = machine.passed(this, args);
            let overridden = passed.iter().map(|value| machine.overrides(row, value, 0));
            let calls_back = Term::any(overridden.collect::<Vec<Term>>()) | args.block.truthy();
            machine.branch(calls_back, |machine| otherwise(machine, this), |machine| machine.apply_row(&call, passed))
        };
        self.branch(fits, take, |machine| machine.try_rows(others, method, (this, args), otherwise))
    }

    fn fit_row(&mut self, call: &mut Call) -> Flow<Term> {
        let (signature, span) = (self.program.library.signature(&call.row.signature), self.span.clone());
        let mut fits = self.fit_arguments(&signature, call.args, &mut call.bindings)?;
        if let Some(annotation) = &call.row.receiver_type {
            let ty = self.program.library.ty(annotation);
            fits = self.and_then(fits, |machine| machine.fits(&call.bindings.this, &ty, &call.bindings))?;
        }
        self.span = span;
        Ok(fits)
    }

    /// Whether a method that the row may call on the value, or on what it holds, is not the library's own.
    fn overrides(&mut self, row: &Row, value: &Value, depth: u32) -> Term {
        value.when(|atom| match atom {
            // A class may make an instance, and call that.
            Atom::Module(module) => {
                let singleton = self.program.class(*module).object.class;
                (self.overrides_in(row, *module) || self.overrides_in(row, singleton)).into()
            }
            Atom::Object(object) if self.overrides_in(row, object.class) => Term::TRUE,
            Atom::Object(object) if self.converts(row, object.class) => Term::TRUE,
            Atom::Object(object) if object.is_collection() && depth < NESTING && !row.calls.is_empty() => {
                let lists = match self.contents_by_layout(&atom.clone().into()).only() {
                    Some(Atom::Seq(items)) => vec![items.clone()],
                    Some(Atom::Table(table)) => vec![table.keys.clone(), table.values.clone()],
                    _ => Vec::new(),
                };
                let in_any = lists.iter().map(|items| {
                    let anywhere = self.fresh("element", Sort::Int);
                    let item = items.at(self, anywhere);
                    anywhere.is_below(items.len()) & self.overrides(row, &item, depth + 1)
                });
                Term::any(in_any.collect::<Vec<Term>>())
            }
            _ => Term::FALSE,
        })
    }

    fn overrides_in(&mut self, row: &Row, class: ClassId) -> bool {
        let mut found = row.calls.iter().filter_map(|name| self.program.method(class, &(*name).into(), None));
        found.any(|method| !row.is_from_library_of(&method))
    }

    /// Whether it has a conversion of its own, which C may try on any argument.
    fn converts(&mut self, row: &Row, class: ClassId) -> bool {
        let mut found = CONVERSIONS.iter().filter_map(|name| self.program.method(class, &(*name).into(), None));
        found.any(|method| !row.is_from_library_of(&method))
    }

    fn apply_row(&mut self, call: &Call, passed: Vec<Value>) -> Flow {
        let Call { row, label, .. } = call;
        // A line that fails by chance would not fail again.
        if self.is_concrete() && !row.is_deterministic {
            return Err(self.stuck(Reason::PartialModel(format!("calls {label}, whose result may differ each time"))));
        }
        // A row allows more than Ruby does, so only a real run can confirm what goes wrong after it.
        (self.findings.approximate, self.findings.may_stray) = (true, true);
        passed.iter().for_each(|value| self.presume_of(Premise::ValidUtf8, value, Term::TRUE));
        if row.decodes {
            self.context.list(Assumption::DecodedText(label.clone()));
        }
        let function = self.as_function(call);
        let effects = Effects {
            reads: Reads::Inputs,
            retains: false,
            writes: self.writes_of(call)?,
            freezes: false,
            raises: row.raises.iter().map(|class| error(class)).collect(),
            calls_back: false,
            throws: false,
            sets_last_match: if row.sets_last_match { LastMatch::Caller } else { LastMatch::Nobody },
            // A predicate's footprint would not have the state that C keeps.
            deterministic: row.is_deterministic && (function.is_some() || !self.is_summarising_predicate()),
        };
        self.apply(effects, &CallSite { label, passed, outcome: &self.skolem_of(function.as_ref()) })?;
        self.row_result(call, function)
    }

    /// Only some of these methods refuse a frozen object.
    fn writes_of(&mut self, call: &Call) -> Flow<Writes> {
        let this = &call.bindings.this;
        let mut written: Vec<Value> = call.row.writes_receiver.then(|| this.clone()).into_iter().collect();
        written.extend(call.row.writes_held.then(|| self.read(this, &Field::named(HELD))));
        let frozen = Term::any(written.iter().map(|owner| self.is_frozen(owner)).collect::<Vec<Term>>());
        self.leave_if(frozen, |machine| machine.stuck(Reason::WritesFrozen(call.label.clone())))?;
        Ok(if written.is_empty() { Writes::Nothing } else { Writes::OwnState(written) })
    }
}

/// An error of the outside world is no part of any claim.
fn error(class: &str) -> Error {
    match class {
        "IOError" | "SystemCallError" => Error::written(RaisedClass::Foreign),
        _ => Error::accidental(RaisedClass::Named(class.into())),
    }
}
