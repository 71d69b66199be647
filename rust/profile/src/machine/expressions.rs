//! Routes each kind of node to the file that knows it.

use rtr_ir::code::{Kind, Node};

use super::Machine;
use crate::names::{ClassId, Type};
use crate::types::Atom;

impl<'a> Machine<'a> {
    /// Gives `EMPTY`, and leaves the state dead, if control does not come out of the node.
    pub(super) fn eval(&mut self, node: &'a Node) -> Type {
        if self.frame.state.is_dead {
            return Type::EMPTY;
        }
        if self.frame.fuel == 0 {
            return Type::UNTYPED;
        }
        self.frame.fuel -= 1;
        let value = self.eval_kind(node);
        if self.frame.state.is_dead { Type::EMPTY } else { value }
    }

    fn eval_kind(&mut self, node: &'a Node) -> Type {
        match &node.kind {
            Kind::Nil => Type::NIL,
            Kind::Bool(true) => Type::TRUE,
            Kind::Bool(false) => Type::FALSE,
            Kind::SelfValue => self.frame.lexical.receiver,
            Kind::Integer(_) => Type::INTEGER,
            Kind::Float(_) => self.instance_of(ClassId::FLOAT),
            Kind::Rational(_) => self.core_instance("Rational"),
            Kind::Regexp { .. } => self.core_instance("Regexp"),
            Kind::Symbol(name) => {
                let name = self.symbol(name);
                self.types.one(Atom::Symbol(name))
            }
            Kind::String { .. } => Type::STRING,
            Kind::Concat(parts) => {
                self.eval_each(parts);
                Type::STRING
            }
            Kind::Array(items) if items.is_empty() => self.empty_collection(node, ClassId::ARRAY),
            Kind::Array(items) => {
                let items = self.items(items);
                self.gather(&items)
            }
            Kind::Hash(entries) if entries.is_empty() => self.empty_collection(node, ClassId::HASH),
            Kind::Hash(entries) => self.entries(entries),
            Kind::Range { from, to, .. } => {
                let ends = [self.eval(from), self.eval(to)];
                let element = self.types.union(&ends);
                let element = self.types.without(element, Atom::Nil);
                self.types.instance(ClassId::RANGE, &[element])
            }
            Kind::Lambda(body) => self.lambda(body),
            Kind::Get(variable) => self.get(variable),
            Kind::Set(variable, value) => self.assign(variable, value),
            Kind::HasField(_) => Type::BOOL,
            Kind::Constant(scope, name) => self.constant(node, scope, name),
            Kind::Sequence(steps) => self.sequence(node, steps),
            Kind::If { test, then, otherwise } => self.branch(test, then, otherwise),
            Kind::And(..) | Kind::Or(..) => self.logical(node),
            Kind::While { test, body, body_first } => self.repeat(test, body, *body_first),
            Kind::Return(value) => self.jump(value, |frame| &mut frame.returned),
            Kind::Break(value) => self.jump(value, |frame| &mut frame.broken),
            Kind::Next(value) => self.jump(value, |frame| &mut frame.continued),
            Kind::Retry => self.retry(),
            Kind::Rescue { body, handlers, otherwise } => self.rescue(body, handlers, otherwise.as_deref()),
            Kind::Ensure { body, cleanup } => self.ensure(body, cleanup),
            Kind::Call(call) => self.call(node, call),
            Kind::Super(arguments) => self.call_super(node, arguments),
            Kind::Yield(arguments) => self.yield_to_block(node, arguments),
            Kind::Intrinsic(intrinsic, operands) => self.intrinsic(node, *intrinsic, operands),
            Kind::Old(value) => self.eval(value),
            Kind::Outline(outline) => self.outline(node, outline),
            Kind::Unsupported(_) => Type::UNTYPED,
        }
    }

    pub(super) fn eval_each(&mut self, nodes: &'a [Node]) -> Vec<Type> {
        nodes.iter().map(|node| self.eval(node)).collect()
    }

    /// Any instance. That of a singleton class is its one object.
    pub fn instance_of(&mut self, class: ClassId) -> Type {
        match (class, self.program.attached(class)) {
            (_, Some(attached)) => self.types.one(Atom::Class(attached)),
            (ClassId::NIL, _) => Type::NIL,
            (ClassId::TRUE, _) => Type::TRUE,
            (ClassId::FALSE, _) => Type::FALSE,
            _ => self.types.instance(class, &vec![Type::UNTYPED; self.program.classes[class].parameters.len()]),
        }
    }

    pub(super) fn core_instance(&mut self, name: &str) -> Type {
        self.program.class_at(name, self.program.top).map_or(Type::UNTYPED, |class| self.instance_of(class))
    }
}

pub fn integer_literal(node: &Node) -> Option<i64> {
    if let Kind::Integer(value) = &node.kind { value.try_into().ok() } else { None }
}
