//! Variables of every kind, constants, and `old`.

use rtr_ir::Name;
use rtr_ir::assumption::Assumption;
use rtr_ir::code::{ConstantScope, Local, Node, Variable};
use rtr_ir::premise::Premise;
use rtr_ir::reason::Reason;
use rtr_ir::world::Lookup;
use rtr_smt::{Sort, Term};

use crate::machine::premises::original;
use crate::machine::{Flow, Machine};
use crate::state::Field;
use crate::value::{Atom, Value};

impl Machine<'_, '_> {
    pub(super) fn get(&mut self, variable: &Variable) -> Flow {
        match variable {
            Variable::Local(local) => match self.frame_of(local) {
                Some(frame) => {
                    self.adversary.note_read(frame, &local.name);
                    Ok(self
                        .context
                        .locals()
                        .get(frame, &local.name)
                        .map_or_else(Value::nil, |value| self.narrow(value)))
                }
                None => self.captured(&local.name),
            },
            Variable::Instance(name) => {
                self.require_own_field(name)?;
                self.visit(&self.frame.this.clone());
                self.field(&self.frame.this.clone(), name)
            }
            Variable::Class(name) => {
                let holder = self.class_variable_holder(name)?;
                let is_unset = !self.has_class_variable(name)?;
                self.leave_if(is_unset, |machine| machine.raise("NameError", "uninitialized class variable"))?;
                self.field(&holder, name)
            }
            Variable::Global(name) if let Some(flow) = self.match_variable(name) => flow,
            Variable::Global(name) => self.global(name),
        }
    }

    pub(super) fn set(&mut self, variable: &Variable, value: &Value) -> Flow<()> {
        match variable {
            Variable::Local(local) => self.set_local(local, value),
            Variable::Instance(name) => {
                self.require_own_field(name)?;
                self.visit(&self.frame.this.clone());
                self.set_field(&self.frame.this.clone(), name, value)
            }
            Variable::Class(name) => {
                let holder = self.class_variable_holder(name)?;
                self.set_field(&holder, name, value)
            }
            Variable::Global(name) => self.set_global(name, value),
        }
    }

    pub(super) fn set_local(&mut self, local: &Local, value: &Value) -> Flow<()> {
        let frame = self.frame_of(local).ok_or_else(|| self.stuck(Reason::SetsCaptured(local.name.clone())))?;
        self.set_in_frame(frame, &local.name, value)
    }

    pub fn set_in_frame(&mut self, frame: u32, name: &Name, value: &Value) -> Flow<()> {
        if !self.adversary.note_write(frame, name) {
            return Err(self.stuck(Reason::SetAfterSharing(name.clone())));
        }
        self.context.locals_mut().set(frame, name, value.clone());
        Ok(())
    }

    pub fn field(&mut self, owner: &Value, name: &Name) -> Flow {
        let owner = self.holder(owner)?;
        let value = self.read(&owner, &Field::Variable(name.clone()));
        self.note_field(&owner, name, &value);
        if !value.cases().iter().any(|case| matches!(case.atom, Atom::Unset)) {
            return Ok(self.narrow(&value));
        }
        self.require_constructed(&owner, name)?;
        Ok(self
            .narrow(&value)
            .flat_map(|atom| if matches!(atom, Atom::Unset) { Value::nil() } else { atom.clone().into() }))
    }

    fn note_field(&mut self, owner: &Value, name: &Name, value: &Value) {
        match &**name {
            "@__default" | "@__default_proc" => {
                self.presume_of(Premise::NoDefault, owner, value.is_nil());
                if owner.objects().any(|(_, it)| !self.constructed_defaults(original(it)).is_empty()) {
                    self.context.list(Assumption::ConstructorsDefault);
                }
            }
            "@__begin" | "@__end" => self.note_end(owner, value),
            _ if name.starts_with("@__") || !self.is_concrete() => {}
            _ => {
                for (_, object) in owner.objects().filter(|(_, object)| object.made().is_some()).collect::<Vec<_>>() {
                    if self.declared_bound(object, &Field::Variable(name.clone())).is_none() {
                        self.findings.untyped_reads.push((object.class, name.clone(), value.clone()));
                    }
                }
            }
        }
    }

    /// For a field that is not set.
    fn require_constructed(&mut self, owner: &Value, name: &Name) -> Flow<()> {
        let is_it = |object: &Value| object.coincides(owner) == Term::TRUE;
        if self.memory.assembled.iter().any(is_it)
            && !name.starts_with("@__")
            && !self.memory.building.iter().any(is_it)
        {
            self.findings.reads_unset = true;
            return Err(self.stuck(Reason::UnsetField(name.clone())));
        }
        Ok(())
    }

    pub fn has_field(&mut self, owner: &Value, name: &Name) -> Flow<Term> {
        let owner = self.holder(owner)?;
        // A declared nil may be a variable that was never set.
        let followed =
            owner.objects().all(|(_, object)| object.made().is_some_and(|made| made.escaped.get() == u32::MAX));
        let is_set = self.read(&owner, &Field::Variable(name.clone())).when(|atom| match atom {
            Atom::Unset => Term::FALSE,
            Atom::Nil if !followed && !self.is_concrete() => self.is_nil_set(&owner, name),
            _ => Term::TRUE,
        });
        if is_set == Term::FALSE {
            self.require_constructed(&owner, name)?;
        }
        Ok(is_set)
    }

    /// To ask twice, as `@@x ||=` does, gives one answer.
    fn is_nil_set(&mut self, owner: &Value, name: &Name) -> Term {
        let Some(Atom::Object(object)) = owner.only() else { return self.guess("defined", Sort::Bool) };
        self.findings.approximate = true;
        let operands = [self.rounds(), &[object.id]].concat();
        Term::apply(&format!("defined {name} at {}", self.context.heap().time()), Sort::Bool, &operands)
    }

    pub fn set_field(&mut self, owner: &Value, name: &Name, value: &Value) -> Flow<()> {
        let owner = self.holder(owner)?;
        let field = Field::Variable(name.clone());
        if field.is_hidden() {
            if self.structures.footprint.is_some() || self.memory.permits.is_some() {
                self.check_permit(&owner, &field, None)?;
            }
            self.write(&owner, &field, value);
            return Ok(());
        }
        self.change(&owner, &field, value)
    }

    pub(super) fn constant(&mut self, node: &Node, scope: &ConstantScope, name: &Name) -> Flow {
        self.find_constant(node, scope, name).inspect(|value| self.note_constant(value))
    }

    fn find_constant(&mut self, node: &Node, scope: &ConstantScope, name: &Name) -> Flow {
        let lookup = match scope {
            ConstantScope::Lexical if self.frame.home.prelude => match self.program.named(name) {
                Some(class) => return Ok(Atom::Module(class).into()),
                None => None,
            },
            ConstantScope::Lexical => self.frame.home.scope.map(|scope| Lookup::Constant { scope, name: name.clone() }),
            ConstantScope::Top => Some(Lookup::Member { within: None, name: name.clone() }),
            ConstantScope::Within(outer) => {
                let outer = self.eval(outer)?;
                return self.locate(node).each_case(&outer, &mut |machine, atom| match atom {
                    Atom::Module(within) => {
                        machine.look_up(Some(Lookup::Member { within: Some(*within), name: name.clone() }), name)
                    }
                    _ => Err(machine.stuck(Reason::UnknownScope(name.clone()))),
                });
            }
        };
        self.locate(node).look_up(lookup, name)
    }

    pub(super) fn has_constant(&mut self, path: &Value) -> Flow {
        let name = path.as_name().ok_or_else(|| self.unreachable())?;
        self.look_up(self.frame.home.scope.map(|scope| Lookup::Defined { scope, name: name.clone() }), &name)
    }

    pub(super) fn eval_old(&mut self, expression: &Node) -> Flow {
        let home = self.frame.home.clone();
        let Some((heap, locals)) = home.entry.get() else {
            return Err(self.stuck(Reason::Unsupported("uses `old` where there is no earlier state")));
        };
        let (now, started) = (self.context.state().clone(), self.tick());
        self.context.revert_heap(heap);
        locals.iter().for_each(|locals| self.context.locals_mut().restore(home.frame, locals));
        let value = self.looking_back(|machine| machine.eval(expression))?;
        let copy = self.copy_of(&value, &self.context.heap().clone(), started);
        self.context.revert_to(&now);
        Ok(copy)
    }

    /// A class variable is a field of the module that has it, or that would be given it.
    fn class_variable_holder(&mut self, name: &Name) -> Flow {
        let lookup = self.frame.home.scope.map(|scope| Lookup::VariableHolder { scope, name: name.clone() });
        self.look_up(lookup, name)
    }

    /// Only reflection can remove one.
    pub(super) fn has_class_variable(&mut self, name: &Name) -> Flow<Term> {
        let holder = self.class_variable_holder(name)?;
        let Some(Atom::Module(module)) = holder.only() else { return Err(self.unreachable()) };
        let object = self.program.class(*module).object.id;
        if self.program.lookup(Lookup::Field { object, name: name.clone() }).is_some() {
            return Ok(Term::TRUE);
        }
        self.has_field(&holder, name)
    }

    fn frame_of(&self, local: &Local) -> Option<u32> {
        self.frame.outwards().nth(local.depth as usize).map(|frame| frame.id)
    }

    fn captured(&mut self, name: &Name) -> Flow {
        let lookup = self.frame.home.closure.map(|closure| Lookup::Captured { closure, name: name.clone() });
        self.todays(lookup, name)
    }

    fn todays(&mut self, lookup: Option<Lookup>, name: &Name) -> Flow {
        if !self.trusts_today() {
            return Err(self.stuck(Reason::MayHaveChanged(name.clone())));
        }
        self.context.list(Assumption::TodaysValue(name.to_string()));
        self.look_up(lookup, name)
    }

    fn look_up(&mut self, lookup: Option<Lookup>, name: &Name) -> Flow {
        match lookup.and_then(|lookup| self.program.lookup(lookup)) {
            Some(datum) => Ok(self.datum(&datum, name)),
            None => Err(self.stuck(Reason::NotFound(name.clone()))),
        }
    }
}
