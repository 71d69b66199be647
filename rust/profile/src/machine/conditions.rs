//! Tests, and how each side of one narrows the variable that was tested.

use std::mem::replace;

use rtr_ir::code::{Call, Intrinsic, Item, Kind, Node};

use super::Machine;
use super::calls::Site;
use super::correlation::is_pure;
use super::state::State;
use crate::names::{ClassId, Symbol, Type, TypeList};
use crate::program::classes::{Kind as ClassKind, Visibility};
use crate::types::{Atom, parts};

#[derive(Clone, Copy)]
enum Question {
    Truthy,
    /// `nil?`, or a comparison with a literal that has only one value.
    Is(Atom),
    IsA(ClassId),
    RespondsTo(Symbol),
    /// Something that nil is not, such as a match.
    ImpliesPresent,
}

impl<'a> Machine<'a> {
    /// Leaves the state in which the value is truthy, and gives the value and the other state.
    pub(super) fn test(&mut self, node: &'a Node) -> (Type, State) {
        if self.frame.state.is_dead {
            return (Type::EMPTY, State::DEAD);
        }
        self.doubt_unpacked();
        let (mut value, mut falsy) = self.test_kind(node);
        self.frame.has_tested = true;
        let assumed = if self.frame.assumed.is_empty() { None } else { self.assumption(node.span.text()) };
        if let Some(answer) = assumed.filter(|_| is_pure(node)) {
            let (yes, no) = self.divide(value, Question::Truthy);
            value = if answer { yes } else { no };
            (if answer { &mut falsy } else { &mut self.frame.state }).is_dead = true;
        }
        (value, falsy)
    }

    fn test_kind(&mut self, node: &'a Node) -> (Type, State) {
        match &node.kind {
            Kind::And(left, right) => {
                let (first, mut falsy) = self.test(left);
                let first = self.divide(first, Question::Truthy).1;
                let (second, later) = self.test(right);
                falsy.merge(&later, &mut self.types);
                (self.types.join(first, second), falsy)
            }
            Kind::Or(left, right) => {
                let (first, falsy) = self.test(left);
                let first = self.divide(first, Question::Truthy).0;
                let truthy = replace(&mut self.frame.state, falsy);
                let (second, falsy) = self.test(right);
                self.frame.state.merge(&truthy, &mut self.types);
                (self.types.join(first, second), falsy)
            }
            Kind::If { test, then, otherwise } => {
                let other = self.test(test).1;
                let (first, mut falsy) = self.test(then);
                let truthy = replace(&mut self.frame.state, other);
                let (second, later) = self.test(otherwise);
                self.frame.state.merge(&truthy, &mut self.types);
                falsy.merge(&later, &mut self.types);
                (self.types.join(first, second), falsy)
            }
            Kind::Sequence(steps) if !steps.is_empty() => {
                self.eval_each(&steps[..steps.len() - 1]);
                self.test(&steps[steps.len() - 1])
            }
            Kind::Intrinsic(Intrinsic::Falsy, operands) => self.negate(&operands[0]),
            Kind::Intrinsic(Intrinsic::IsNil, operands) => {
                let value = self.eval(&operands[0]);
                self.ask(&operands[0], value, Question::Is(Atom::Nil))
            }
            Kind::Call(call) if &*call.name == "!" => self.negate(&call.receiver),
            Kind::Call(call) => self.test_call(node, call),
            _ => {
                let value = self.eval(node);
                (value, self.ask(node, value, Question::Truthy).1)
            }
        }
    }

    fn negate(&mut self, operand: &'a Node) -> (Type, State) {
        let falsy = self.test(operand).1;
        (Type::BOOL, replace(&mut self.frame.state, falsy))
    }

    fn test_call(&mut self, node: &'a Node, call: &'a Call) -> (Type, State) {
        let receiver = self.eval(&call.receiver);
        let given = self.arguments(&call.arguments);
        let site = Site { node, name: self.symbol(&call.name), style: call.style };
        let value = self.send(site, receiver, &given);
        let operand = if let [Item::One(operand)] = &call.arguments.positional[..] { Some(operand) } else { None };
        let (on_receiver, on_operand) = (Some((&call.receiver, receiver)), operand.zip(Some(given.first())));
        let is_unique = |atom| matches!(atom, Atom::Nil | Atom::True | Atom::False | Atom::Symbol(_));
        let sole = |ty| self.types.only(ty).filter(|_| self.is_exact(ty));
        let (subject, question) = match (&*call.name, sole(receiver), operand.and(sole(given.first()))) {
            ("nil?", ..) => (on_receiver, Question::Is(Atom::Nil)),
            ("is_a?" | "kind_of?" | "instance_of?", _, Some(Atom::Class(class))) => (on_receiver, Question::IsA(class)),
            ("respond_to?", _, Some(Atom::Symbol(name))) => (on_receiver, Question::RespondsTo(name)),
            ("===", Some(Atom::Class(class)), _) if !self.has_own_case_equality(class) => {
                (on_operand, Question::IsA(class))
            }
            ("==" | "!=" | "equal?", _, Some(atom)) if is_unique(atom) => (on_receiver, Question::Is(atom)),
            ("===" | "==" | "!=", Some(atom), _) if is_unique(atom) => (on_operand, Question::Is(atom)),
            ("===" | "=~" | "match" | "match?", Some(Atom::Instance(..)), _) => (on_operand, Question::ImpliesPresent),
            ("==" | "=~" | "present?", ..) if !self.types.has(given.first(), Atom::Nil) || operand.is_none() => {
                (on_receiver, Question::ImpliesPresent)
            }
            _ => (None, Question::Truthy),
        };
        let Some((subject, ty)) = subject else {
            // Whatever this test establishes is not understood, so nothing that it looks at is sure any more.
            let is_predicate = call.name.ends_with('?') || matches!(&*call.name, "===" | "==" | "!=" | "<" | "<=");
            [Some(&call.receiver), operand]
                .into_iter()
                .flatten()
                .filter(|_| is_predicate)
                .for_each(|it| self.doubt(it));
            let is_helper =
                matches!(call.receiver.kind, Kind::SelfValue | Kind::Constant(..)) && call.name.ends_with('?');
            operand.filter(|_| is_helper).into_iter().for_each(|it| self.widen_collections(it));
            return (value, self.ask(node, value, Question::Truthy).1);
        };
        if let Question::RespondsTo(name) = question
            && self.slots_behind(subject).is_empty()
        {
            // There is no variable to narrow.
            self.program.unplaced_methods.insert(name);
        }
        if matches!(question, Question::ImpliesPresent) || matches!(subject.kind, Kind::Call(_)) {
            self.doubt(subject);
        }
        let ty = if matches!(question, Question::ImpliesPresent) { self.types.loosen_union(ty) } else { ty };
        let falsy = self.ask(subject, ty, question).1;
        (value, if &*call.name == "!=" { replace(&mut self.frame.state, falsy) } else { falsy })
    }

    fn has_own_case_equality(&mut self, class: ClassId) -> bool {
        let (singleton, name) = (self.program.singleton(class), self.symbol("==="));
        self.program.find_method(singleton, name).is_some_and(|found| found.entry.source.is_some())
    }

    /// Adds `untyped` to a collection, since the program's own predicate may tell apart two that have one type.
    fn widen_collections(&mut self, subject: &'a Node) {
        for slot in self.slots_behind(subject) {
            let is_collection = |ty: &Type| self.types.atoms(*ty).iter().any(|&atom| parts(atom) != TypeList::NONE);
            if let Some(ty) = self.frame.state.get(slot).filter(is_collection) {
                self.frame.state.set(slot, self.types.join(ty, Type::UNTYPED));
            }
        }
    }

    fn doubt(&mut self, subject: &'a Node) {
        for slot in self.slots_behind(subject) {
            if let Some(ty) = self.frame.state.get(slot) {
                self.frame.state.set(slot, self.types.loosen_union(ty));
            }
        }
        if let Kind::Call(call) = &subject.kind
            && call.arguments.positional.is_empty()
        {
            self.doubt(&call.receiver);
        }
    }

    fn ask(&mut self, subject: &'a Node, ty: Type, question: Question) -> (Type, State) {
        let (yes, no) = self.divide(ty, question);
        let mut falsy = self.frame.state.clone();
        for slot in self.slots_behind(subject) {
            self.frame.state.set(slot, yes);
            falsy.set(slot, no);
        }
        if matches!(subject.kind, Kind::Call(_) | Kind::Get(_)) && !self.frame.tested.contains(&subject.span.text()) {
            self.frame.tested.push(subject.span.text());
        }
        // A pooled type may lack what is put there by code that is out of sight, so it rules out no branch.
        if self.is_exact(ty) {
            self.frame.state.is_dead |= self.types.is_blank(yes);
            falsy.is_dead |= self.types.is_blank(no);
        }
        (Type::BOOL, falsy)
    }

    fn divide(&mut self, ty: Type, question: Question) -> (Type, Type) {
        let mark = if self.types.has(ty, Atom::Loose) { Type::LOOSE } else { Type::EMPTY };
        let (mut yes, mut no) = (mark, mark);
        for &atom in self.types.atoms(ty) {
            let (if_so, may_not) = self.answer(atom, question);
            let itself = self.types.one(atom);
            yes = self.types.join(yes, if_so);
            no = self.types.join(no, if may_not { itself } else { Type::EMPTY });
        }
        if self.types.is_blank(ty)
            && let Question::IsA(class) = question
        {
            yes = self.instance_of(class);
        }
        (yes, no)
    }

    /// What the atom is if the answer is yes, and whether it can be no.
    fn answer(&mut self, atom: Atom, question: Question) -> (Type, bool) {
        let itself = self.types.one(atom);
        let surely = |answer: bool| (if answer { itself } else { Type::EMPTY }, !answer);
        match (question, self.program.class_of(atom)) {
            (Question::Is(other), None) => (self.types.one(other), true),
            (Question::IsA(wanted), None) if self.program.classes[wanted].kind == ClassKind::Class => {
                (self.instance_of(wanted), true)
            }
            (_, None) => (itself, true),
            (Question::Truthy, _) => surely(!matches!(atom, Atom::Nil | Atom::False)),
            (Question::ImpliesPresent, _) => (surely(atom != Atom::Nil).0, true),
            (Question::Is(Atom::Symbol(_)), _) if itself == Type::SYMBOL => (itself, true),
            (Question::Is(other), _) => surely(atom == other),
            (Question::IsA(wanted), Some(class)) if self.program.is_a(class, wanted) => surely(true),
            (Question::IsA(wanted), Some(class)) => {
                let is_module = |class: ClassId| self.program.classes[class].kind == ClassKind::Module;
                let has_module =
                    is_module(class) || is_module(wanted) && !self.program.classes[class].children.is_empty();
                if self.program.is_a(wanted, class) {
                    (self.instance_of(wanted), true)
                } else if has_module || self.program.is_open(class) {
                    (Type::UNTYPED, true)
                } else {
                    surely(false)
                }
            }
            (Question::RespondsTo(name), Some(class)) => match self.program.find_method(class, name) {
                Some(found) => (itself, found.entry.visibility != Visibility::Public),
                None if self.is_final(class) => surely(false),
                None => (Type::UNTYPED, true),
            },
        }
    }
}
