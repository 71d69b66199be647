//! Calls into code that cannot be followed.

use std::rc::Rc;
use std::sync::Arc;

use rtr_ir::signature::Signature;
use rtr_ir::world::{Definition, Method};
use rtr_smt::{Sort, Term};

use super::Args;
use crate::machine::{Fault, Flow, Jump, Machine, Raised, RaisedClass, Trouble};
use crate::value::{Atom, Bindings, Outline, Proc, Value};

impl Machine<'_, '_> {
    /// `why` completes "which ...".
    pub fn call_opaque(&mut self, label: &str, why: &str, this: &Value, args: &Args) -> Flow {
        let hint = "give it a signature with `verify: false`, and `pure: true` if it changes nothing";
        let doubt = Fault::new(Trouble::Stuck, format!("calls {label}, which {why}"), &self.span).hinting(hint);
        if self.is_concrete() || self.judging > 0 {
            return Err(self.fault(doubt));
        }
        self.prune()?;
        self.findings.doubts.push(Rc::new(doubt));
        self.findings.approximate = true;
        self.findings
            .list_unenforced(format!("{label} raises no accidental error, freezes nothing, and keeps var_types"));
        self.hand_over(this, args)?;
        self.havoc(label)?;
        self.may_raise(RaisedClass::Unknown, self.fresh("raises", Sort::Bool), label)?;
        self.result_of(&Outline::Any, self.result_slot("result"))
    }

    pub(super) fn call_inert(&mut self, method: &Method, args: &Args) -> Flow {
        let label = self.label(method);
        self.findings.list(format!("{label} changes nothing"));
        // A logger may or may not call its block.
        let called =
            args.block.truthy() & if self.is_concrete() { Term::FALSE } else { self.fresh("logged", Sort::Bool) };
        self.branch(called, |machine| machine.call_proc(&args.block, &Args::of(&[])), |_| Ok(Value::nil()))?;
        match &method.definition {
            Definition::Builtin { key } if ["Kernel#puts", "Kernel#print", "Kernel#warn"].contains(&&**key) => {
                Ok(Value::nil())
            }
            _ => {
                self.findings.approximate = true;
                self.result_of(&Outline::Any, self.result_slot("result"))
            }
        }
    }

    /// Calls a block or proc that was passed in.
    pub(super) fn call_input(&mut self, declared: Option<&(Arc<Signature>, Bindings)>, args: &Args) -> Flow {
        let mut outline = Outline::Any;
        if let Some((signature, bindings)) = declared {
            let mut bindings = bindings.clone();
            let fits = self.fit_arguments(signature, args, &mut bindings)?;
            let fault = Fault::new(Trouble::Violation, "passes its block arguments that do not fit", &self.span);
            self.leave_if(!fits, |machine| machine.fault(fault.breaking(&signature.result.span)))?;
            outline = Outline::Typed(signature.result.clone(), bindings);
        }
        self.findings.approximate = true;
        self.hand_over(&Value::nil(), args)?;
        if self.task.contract.pure_blocks {
            self.findings.list_unenforced("the blocks and procs passed in have no effects".into());
        } else {
            self.havoc("a block that was passed in")?;
        }
        self.may_raise(RaisedClass::Foreign, self.fresh("raises", Sort::Bool), "the block")?;
        self.result_of(&outline, self.result_slot("yielded"))
    }

    pub(super) fn may_raise(&mut self, class: RaisedClass, raises: Term, label: &str) -> Flow<()> {
        let raised =
            Raised { class, accidental: false, message: format!("{label} may raise"), span: self.span.clone() };
        self.leave_if(raises, |machine| machine.jump(Jump::Raise(Rc::new(raised)), Value::nil()))
    }

    /// Lets other code reach the receiver and the arguments.
    pub(super) fn hand_over(&mut self, this: &Value, args: &Args) -> Flow<()> {
        let anywhere = self.fresh("argument", Sort::Int);
        let mut values = vec![this.clone(), args.block.clone(), args.positional.at(self, anywhere)];
        values.extend(
            args.keywords.iter().flat_map(|table| [&table.keys, &table.values]).map(|seq| seq.at(self, anywhere)),
        );
        for value in &values {
            let closure = value.when(|atom| {
                matches!(atom, Atom::Proc(proc) if matches!(**proc, Proc::Closure { .. } | Proc::Input(Some(_)))).into()
            });
            self.leave_if(closure, |machine| machine.stuck("passes a block to code that cannot be followed"))?;
            self.escape(&value.retain(|case| !matches!(case.atom, Atom::Proc(_))));
        }
        Ok(())
    }
}
