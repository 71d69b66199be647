//! The meaning of each node of the IR.

mod intrinsics;
mod rescue;
mod statements;
mod variables;

use std::rc::Rc;

use rtr_ir::code::{Entry, Item, Kind, Node};
use rtr_ir::reason::Reason;
use rtr_ir::world::Definition;
use rtr_smt::{MAX_CHARACTER, Term};

use super::{Flow, Jump, Machine};
use crate::state::Field;
use crate::value::{Atom, Regexp, Seq, Table, Value};

impl Machine<'_, '_> {
    pub fn eval(&mut self, node: &Node) -> Flow {
        self.step();
        if let Kind::Symbol(word) | Kind::String { text: word, .. } = &node.kind
            && !self.frame.home.prelude
        {
            self.findings.note_word(word);
        }
        match &node.kind {
            Kind::Nil => Ok(Value::nil()),
            Kind::Bool(value) => Ok(Value::bool(*value)),
            Kind::SelfValue => Ok(self.frame.this.clone()),
            Kind::Integer(value) => {
                if !self.frame.home.prelude {
                    self.findings.note_literal(value);
                }
                Ok(Value::int(Term::int(value.clone())))
            }
            Kind::Float(value) => Ok(Atom::Float(self.float(*value)).into()),
            Kind::Rational(value) => Ok(Atom::Rational(Term::real(value.clone())).into()),
            Kind::Symbol(name) => Ok(Atom::Symbol(self.text_constant(name)?).into()),
            Kind::String { text, frozen } => self.string_literal(text, *frozen),
            Kind::Concat(parts) => self.concat(parts),
            Kind::Regexp { source, options } => {
                let regexp = Regexp { source: source.clone(), options: *options };
                Ok(if self.frame.home.prelude {
                    Atom::Regexp(Rc::new(regexp)).into()
                } else {
                    self.programs_regexp(regexp)
                })
            }
            Kind::Array(items) => self.eval_items(items).map(|items| self.new_array(items)),
            Kind::Hash(entries) => self.eval_entries(entries).map(|table| self.new_hash(table)),
            Kind::Range { from, to, exclusive } => {
                let ends = [self.eval(from)?, self.eval(to)?, Value::bool(*exclusive)];
                // Ruby makes a Range of two literal Strings once, and freezes them.
                if [from, to].iter().all(|end| matches!(end.kind, Kind::String { .. } | Kind::Nil)) {
                    ends[..2].iter().for_each(|end| self.write(end, &Field::Frozen, &Value::bool(true)));
                }
                self.locate(node);
                self.helper("__range", &ends)
            }
            Kind::Lambda(body) => Ok(self.lambda(body)),
            Kind::Get(variable) => self.locate(node).get(variable),
            Kind::Set(variable, value) => {
                let value = self.eval(value)?;
                self.locate(node).set(variable, &value).map(|()| value)
            }
            Kind::HasField(name) if name.starts_with("@@") => self.has_class_variable(name).map(Value::bool),
            Kind::HasField(name) => self.has_field(&self.frame.this.clone(), name).map(Value::bool),
            Kind::Constant(scope, name) => self.constant(node, scope, name),
            Kind::Sequence(nodes) => self.eval_sequence(nodes),
            Kind::If { test, then, otherwise } => {
                let test = self.eval_test(test)?;
                self.branch(test, |machine| machine.eval(then), |machine| machine.eval(otherwise))
            }
            Kind::And(left, right) => self.short_circuit(left, right, false),
            Kind::Or(left, right) => self.short_circuit(left, right, true),
            Kind::While { test, body, body_first } => {
                self.require_compiled(body)?;
                self.locate(node).eval_while(test, body, *body_first)
            }
            Kind::Return(value) => self.leave_to(self.frame.returns_from, value),
            Kind::Break(value) => self.leave_to(self.innermost_loop().unwrap_or(self.frame.breaks_from), value),
            // A round's label is the number after its loop's.
            Kind::Next(value) => self.leave_to(self.innermost_loop().map_or(self.frame.id, |label| label + 1), value),
            Kind::Retry => Err(self.jump(Jump::Retry, Value::nil())),
            Kind::Rescue { body, handlers, otherwise } => self.eval_rescue(body, handlers, otherwise.as_deref()),
            Kind::Ensure { body, cleanup } => self.eval_ensure(body, cleanup),
            Kind::Call(call) => self.eval_call(node, call),
            Kind::Super(arguments) => self.eval_super(node, arguments),
            Kind::Yield(arguments) => self.eval_yield(node, arguments),
            Kind::Intrinsic(intrinsic, operands) => {
                let operands = operands.iter().map(|operand| self.eval(operand)).collect::<Flow<Vec<Value>>>()?;
                self.locate(node).intrinsic(*intrinsic, &operands)
            }
            Kind::Old(expression) => self.eval_old(expression),
            Kind::Outline(_) => Err(self.locate(node).stuck(Reason::Unsupported("uses a definition"))),
            Kind::Unsupported(what) => self.locate(node).pass_over(Reason::Syntax(what.to_string())),
        }
    }

    pub(super) fn eval_test(&mut self, node: &Node) -> Flow<Term> {
        self.eval(node).map(|value| self.test(&value))
    }

    /// Errors inside the prelude belong to the user's call.
    pub(super) fn locate(&mut self, node: &Node) -> &mut Self {
        // What goes wrong in a model is reported at the program's own call.
        let home = &self.frame.home;
        if !home.prelude && !home.method.as_ref().is_some_and(|it| matches!(it.definition, Definition::Model { .. })) {
            self.span = node.span.clone();
        }
        self
    }

    pub(super) fn eval_items(&mut self, items: &[Item]) -> Flow<Seq> {
        let (mut whole, mut run) = (Seq::default(), Vec::new());
        for item in items {
            match item {
                Item::One(node) => run.push(self.eval(node)?),
                Item::Splat(node) => {
                    let value = self.eval(node)?;
                    let array = self.helper("__splat", &[value])?;
                    whole = whole.concat(&Seq::of(std::mem::take(&mut run))).concat(&self.seq(&array)?);
                }
            }
        }
        Ok(whole.concat(&Seq::of(run)))
    }

    /// Ruby evaluates a run of pairs before it stores any, and a key may change meanwhile.
    pub(super) fn eval_entries(&mut self, entries: &[Entry]) -> Flow<Table> {
        let (mut table, mut pairs) = (Table::default(), Vec::new());
        for entry in entries {
            match entry {
                Entry::Pair(key, value) => pairs.push((self.eval(key)?, self.eval(value)?)),
                Entry::Splat(node) => {
                    table = self.table_store_all(table, pairs.drain(..))?;
                    let (_, more) = self.eval_double_splat(node)?;
                    table = self.table_union(&table, &more)?;
                }
            }
        }
        self.table_store_all(table, pairs)
    }

    /// The Hash that `**node` spreads, and what is in it.
    pub(super) fn eval_double_splat(&mut self, node: &Node) -> Flow<(Value, Table)> {
        let value = self.eval(node)?;
        let hash = self.helper("__to_hash", &[value])?;
        self.table(&hash).map(|table| (hash, table))
    }

    pub fn text_constant(&mut self, text: &str) -> Flow<Term> {
        if text.chars().any(|letter| letter as u32 > MAX_CHARACTER) {
            return Err(self.stuck(Reason::HighCharacter));
        }
        Ok(Term::text(text))
    }

    fn string_literal(&mut self, text: &str, frozen: bool) -> Flow {
        let text = self.text_constant(text)?;
        let string = self.new_string(text);
        if frozen {
            self.write(&string, &Field::Frozen, &Value::bool(true));
        }
        Ok(string)
    }

    fn concat(&mut self, parts: &[Node]) -> Flow {
        // Ruby reads the parts only once it has them all.
        let parts = parts.iter().map(|part| self.eval(part)).collect::<Flow<Vec<Value>>>()?;
        let text = parts.iter().try_fold(Term::text(""), |text, part| Ok(text.concat(self.text(part)?)))?;
        Ok(self.new_string(text))
    }

    fn short_circuit(&mut self, left: &Node, right: &Node, stops_if_truthy: bool) -> Flow {
        let left = self.eval(left)?;
        let keep = |machine: &mut Self| {
            let kept = machine.narrow(&left).retain(|case| match case.atom {
                Atom::Bool(_) => true,
                Atom::Nil => !stops_if_truthy,
                _ => stops_if_truthy,
            });
            Ok(if matches!(kept.only(), Some(Atom::Bool(_))) { Value::bool(stops_if_truthy) } else { kept })
        };
        let is_truthy = self.test(&left);
        let stops = if stops_if_truthy { is_truthy } else { !is_truthy };
        self.branch(stops, keep, |machine| machine.eval(right))
    }

    fn innermost_loop(&self) -> Option<u32> {
        self.loops.last().filter(|(frame, _)| *frame == self.frame.id).map(|(_, label)| *label)
    }

    fn leave_to(&mut self, label: u32, value: &Node) -> Flow {
        let result = self.eval(value)?;
        if label == self.frame.home.frame && self.calls.len() == 1 && self.spec_depth == 0 && !self.frame.home.prelude {
            self.returned_at = Some(value.span.clone());
        }
        Err(self.locate(value).jump(Jump::To(label), result))
    }
}
