//! Between RBS and inferred types: making a value of a declared type, and fitting a value to one.

use rtr_ir::code::{CallStyle, Node};
use rtr_syntax::rbs::{self, Applied};

use super::blocks::Block;
use super::calls::Site;
use super::findings::Failures;
use super::{Arguments, Machine};
use crate::names::{ClassId, Type, address};
use crate::program::Scoped;
use crate::program::classes::{Kind, Origin, Scope};
use crate::types::Atom;

/// How far an alias is expanded, since it may be recursive.
const MAX_ALIAS_DEPTH: u8 = 3;

/// What the names in a piece of RBS stand for.
#[derive(Clone)]
pub struct Bindings<'a> {
    pub scope: &'a Scope<'a>,
    pub receiver: Type,
    /// The receiver's type arguments.
    pub fixed: Vec<(&'a str, Type)>,
    /// What has been passed for each variable.
    pub inferred: Vec<(&'a str, Type)>,
    depth: u8,
}

impl<'a> Bindings<'a> {
    pub fn new(scope: &'a Scope<'a>, receiver: Type) -> Bindings<'a> {
        Bindings { scope, receiver, fixed: Vec::new(), inferred: Vec::new(), depth: 0 }
    }
}

pub fn lookup(variables: &[(&str, Type)], name: &str) -> Option<Type> {
    variables.iter().find(|variable| variable.0 == name).map(|variable| variable.1)
}

/// Ordered from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    No,
    /// Some of a union does not fit.
    Partly,
    /// Too little is known to say.
    Maybe,
    Yes,
}

impl Fit {
    fn from(answer: bool) -> Fit {
        if answer { Fit::Yes } else { Fit::No }
    }
}

impl<'a> Machine<'a> {
    pub fn instantiate_alone(&mut self, Scoped(ty, scope): Scoped<'a, rbs::Type>, receiver: Type) -> Type {
        self.instantiate(ty, &Bindings::new(scope, receiver))
    }

    pub(super) fn instantiate(&mut self, ty: &'a rbs::Type, bindings: &Bindings<'a>) -> Type {
        let mut each =
            |types: &'a [rbs::Type]| types.iter().map(|it| self.instantiate(it, bindings)).collect::<Vec<_>>();
        match ty {
            rbs::Type::Any | rbs::Type::Void | rbs::Type::Duck(_) => Type::UNTYPED,
            rbs::Type::Bottom => Type::EMPTY,
            rbs::Type::Nil => Type::NIL,
            rbs::Type::Bool => Type::BOOL,
            rbs::Type::Truth(truth) => {
                if *truth {
                    Type::TRUE
                } else {
                    Type::FALSE
                }
            }
            rbs::Type::Symbol(name) => self.types.one(Atom::Symbol(self.program.names.symbol(name))),
            rbs::Type::Literal(class) => self.core_instance(class),
            rbs::Type::Receiver => bindings.receiver,
            rbs::Type::Instance => match self.types.only(bindings.receiver) {
                Some(Atom::Class(class)) => self.instance_of(class),
                _ => bindings.receiver,
            },
            rbs::Type::Class => self.types.one(Atom::Class(bindings.scope.class)),
            rbs::Type::Variable(name) => {
                lookup(&bindings.fixed, name).or_else(|| lookup(&bindings.inferred, name)).unwrap_or(Type::UNTYPED)
            }
            rbs::Type::Named(Applied { name, arguments }) => {
                let mut arguments = each(arguments);
                match self.program.resolve(name, bindings.scope) {
                    None | Some(ClassId::OBJECT | ClassId::BASIC_OBJECT) => Type::UNTYPED,
                    Some(class) if self.program.classes[class].kind == Kind::Interface => Type::UNTYPED,
                    Some(class) if arguments.is_empty() => self.instance_of(class),
                    Some(class) => {
                        arguments.resize(self.program.classes[class].parameters.len(), Type::UNTYPED);
                        self.types.instance(class, &arguments)
                    }
                }
            }
            rbs::Type::Alias(applied) => match self.expand(applied, bindings) {
                Some((ty, inner)) => self.instantiate(ty, &inner),
                None => Type::UNTYPED,
            },
            rbs::Type::Singleton(name) => match self.program.resolve(name, bindings.scope) {
                Some(class) => self.types.one(Atom::Class(class)),
                None => Type::UNTYPED,
            },
            rbs::Type::Union(members) => {
                let members = each(members);
                self.types.union(&members)
            }
            rbs::Type::Tuple(items) => {
                let items: Vec<_> = each(items).into_iter().map(|item| self.types.loosen_union(item)).collect();
                self.types.tuple(&items)
            }
            rbs::Type::Record(fields) => {
                let fields: Vec<_> =
                    fields.iter().map(|(key, it)| (self.symbol(key), self.instantiate(it, bindings))).collect();
                self.types.record(&fields)
            }
            rbs::Type::Proc(function) => self.declared_proc(function, bindings),
        }
    }

    pub(super) fn declared_proc(&mut self, function: &'a rbs::Function, bindings: &Bindings<'a>) -> Type {
        let id = self.closure_at(address(function), None, None);
        let result = self.instantiate(&function.result, bindings);
        self.write(self.closures[id].result, result);
        self.types.one(Atom::Proc(id))
    }

    fn expand(&mut self, applied: &'a Applied, bindings: &Bindings<'a>) -> Option<(&'a rbs::Type, Bindings<'a>)> {
        let alias =
            self.program.type_alias(&applied.name, bindings.scope).filter(|_| bindings.depth < MAX_ALIAS_DEPTH)?;
        let (parameters, Scoped(ty, scope)) = (alias.parameters, alias.ty);
        let fixed =
            parameters.iter().zip(&applied.arguments).map(|(name, it)| (&**name, self.instantiate(it, bindings)));
        Some((
            ty,
            Bindings { fixed: fixed.collect(), depth: bindings.depth + 1, ..Bindings::new(scope, bindings.receiver) },
        ))
    }

    /// The type arguments that a value has as an instance of one of its ancestors.
    pub(super) fn view(&mut self, atom: Atom, ancestor: ClassId) -> Vec<Type> {
        let count = self.program.classes[ancestor].parameters.len();
        let mut arguments = match self.types.widen(atom) {
            Atom::Instance(class, arguments) if count > 0 => {
                let own = self.types.list(arguments).iter().map(|&argument| {
                    let contents = self.contents(argument);
                    if matches!(atom, Atom::Tuple(_)) { contents } else { self.types.loosen_union(contents) }
                });
                let own = own.collect();
                self.arguments_for(class, own, ancestor).unwrap_or_default()
            }
            _ => Vec::new(),
        };
        arguments.resize(count, Type::UNTYPED);
        arguments
    }

    fn arguments_for(&mut self, class: ClassId, own: Vec<Type>, ancestor: ClassId) -> Option<Vec<Type>> {
        if class == ancestor {
            return Some(own);
        }
        let applications = self.program.classes[class].applications.clone();
        let (parent, Scoped(applied, scope)) = applications
            .into_iter()
            .find(|it| it.0 != class && self.program.is_a(it.0, ancestor) && self.program.is_a(class, it.0))?;
        let fixed = self.program.classes[class].parameters.iter().map(|name| &**name).zip(own).collect();
        let bindings = Bindings { fixed, ..Bindings::new(scope, Type::UNTYPED) };
        let arguments = applied.arguments.iter().map(|it| self.instantiate(it, &bindings)).collect();
        self.arguments_for(parent, arguments, ancestor)
    }

    /// What the program's own `each` yields.
    pub(super) fn yielded_by_each(&mut self, node: &'a Node, receiver: Atom) -> Option<Type> {
        let (class, name) = (self.program.class_of(receiver)?, self.symbol("each"));
        let found = self.program.find_method(class, name).filter(|found| found.entry.source.is_some())?;
        let id = self.closure_at(class.0 as usize, None, None);
        let given = Arguments { block: Block::Value(self.types.one(Atom::Proc(id))), ..Arguments::default() };
        let site = Site { node, name, style: CallStyle::Private };
        self.perhaps(|this| this.excusing(Failures::ALL, |this| this.call_found(site, receiver, found, &given)))
            .ok()?;
        self.read(self.closures[id].receivers);
        let calls = self.closures[id].calls.clone();
        let elements =
            calls.iter().map(|call| if call.positional.len() > 1 { self.gather(call) } else { call.first() });
        let elements: Vec<_> = elements.chain([Type::LOOSE]).collect();
        Some(self.types.union(&elements))
    }

    /// Also notes what the type's variables must stand for.
    pub(super) fn fit(&mut self, value: Type, ty: &'a rbs::Type, bindings: &mut Bindings<'a>) -> Fit {
        if let rbs::Type::Variable(name) = ty {
            self.infer(name, value, bindings);
            return Fit::Yes;
        }
        let fits: Vec<_> = self.types.atoms(value).iter().map(|&atom| self.fit_atom(atom, ty, bindings)).collect();
        match (fits.iter().min(), fits.iter().max()) {
            (Some(Fit::No), Some(&best)) if best != Fit::No => Fit::Partly,
            (Some(&worst), _) => worst,
            (None, _) => {
                self.infer_all(ty, Type::EMPTY, bindings);
                if matches!(ty, rbs::Type::Any) { Fit::Yes } else { Fit::Maybe }
            }
        }
    }

    fn infer(&mut self, name: &'a str, value: Type, bindings: &mut Bindings<'a>) {
        match bindings.inferred.iter_mut().find(|variable| variable.0 == name) {
            Some(variable) => variable.1 = self.types.join(variable.1, value),
            None => bindings.inferred.push((name, value)),
        }
    }

    fn infer_all(&mut self, ty: &'a rbs::Type, value: Type, bindings: &mut Bindings<'a>) {
        match ty {
            rbs::Type::Variable(name) => self.infer(name, value, bindings),
            rbs::Type::Named(Applied { arguments: parts, .. }) | rbs::Type::Union(parts) | rbs::Type::Tuple(parts) => {
                parts.iter().for_each(|part| self.infer_all(part, value, bindings));
            }
            _ => {}
        }
    }

    pub(super) fn fit_atom(&mut self, atom: Atom, ty: &'a rbs::Type, bindings: &mut Bindings<'a>) -> Fit {
        let itself = self.types.one(atom);
        match (ty, self.program.class_of(atom)) {
            (rbs::Type::Any | rbs::Type::Void | rbs::Type::Duck(_), _) => Fit::Yes,
            (rbs::Type::Variable(_), _) => self.fit(itself, ty, bindings),
            (_, None) => {
                self.infer_all(ty, Type::UNTYPED, bindings);
                Fit::Maybe
            }
            (rbs::Type::Bottom, _) => Fit::No,
            (rbs::Type::Nil, _) => Fit::from(atom == Atom::Nil),
            (rbs::Type::Bool, _) => Fit::from(matches!(atom, Atom::True | Atom::False)),
            (rbs::Type::Truth(truth), _) => Fit::from(atom == if *truth { Atom::True } else { Atom::False }),
            (rbs::Type::Symbol(_), _) if itself == Type::SYMBOL => Fit::Maybe,
            (rbs::Type::Symbol(name), _) => Fit::from(atom == Atom::Symbol(self.symbol(name))),
            (rbs::Type::Literal(class), _) => Fit::from(itself == self.core_instance(class)).min(Fit::Maybe),
            (rbs::Type::Receiver | rbs::Type::Instance | rbs::Type::Class, _) => Fit::Yes,
            (rbs::Type::Singleton(_), Some(class)) => Fit::from(self.program.is_a(class, ClassId::MODULE)),
            (rbs::Type::Proc(_), Some(class)) => Fit::from(self.may_convert(class, "call")),
            (rbs::Type::Union(members), _) => {
                let mut best = Fit::No;
                for member in members {
                    best = if best == Fit::Yes { best } else { best.max(self.fit_atom(atom, member, bindings)) };
                }
                best
            }
            (rbs::Type::Alias(applied), _) => match self.expand(applied, bindings) {
                Some((ty, mut inner)) => self.fit_atom(atom, ty, &mut inner),
                None => Fit::Maybe,
            },
            (rbs::Type::Tuple(parts), Some(ClassId::ARRAY)) => {
                let items = self.spread(itself, &[]);
                for (index, part) in parts.iter().enumerate() {
                    self.fit(items.positional.get(index).copied().or(items.splat).unwrap_or(Type::NIL), part, bindings);
                }
                Fit::Yes
            }
            (rbs::Type::Record(_), Some(ClassId::HASH)) => Fit::Yes,
            (rbs::Type::Tuple(_) | rbs::Type::Record(_), _) => Fit::No,
            (rbs::Type::Named(applied), Some(class)) => self.fit_class(atom, class, applied, bindings),
        }
    }

    /// Type arguments are inferred but never refused: they are the part that is least sure.
    fn fit_class(&mut self, atom: Atom, class: ClassId, applied: &'a Applied, bindings: &mut Bindings<'a>) -> Fit {
        let Some(wanted) = self.program.resolve(&applied.name, bindings.scope) else { return Fit::Maybe };
        let is_interface = self.program.classes[wanted].kind == Kind::Interface;
        let fits = if is_interface {
            let names: Vec<_> = self.program.classes[wanted].methods.keys().copied().collect();
            names.into_iter().all(|name| self.program.find_method(class, name).is_some())
        } else {
            wanted == ClassId::OBJECT || self.program.is_a(class, wanted)
        };
        if !fits {
            let it = &self.program.classes[class];
            let is_abstract = it.kind == Kind::Module || it.origin != Origin::Core && !it.children.is_empty();
            let may_fit = is_abstract || self.program.is_open(class) || self.program.is_a(wanted, class);
            return if may_fit { Fit::Maybe } else { Fit::No };
        }
        if !applied.arguments.is_empty() {
            let generic = match (is_interface, applied.arguments.len()) {
                (false, _) => wanted,
                (true, 2) if class == ClassId::HASH => ClassId::HASH,
                (true, _) => ClassId::ENUMERABLE,
            };
            for (part, argument) in applied.arguments.iter().zip(self.view(atom, generic)) {
                self.fit(argument, part, bindings);
            }
        }
        Fit::Yes
    }
}
