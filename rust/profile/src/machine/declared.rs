//! Calls of methods that RBS describes, and checks of methods that the project has declared.

use rtr_ir::code::{Body, Node};
use rtr_syntax::rbs::{self, Function, MethodType};

use super::binding::wrong_count;
use super::blocks::Block;
use super::calls::Site;
use super::findings::{Failures, Fault, Outcome, fault};
use super::generics::{Bindings, Fit, lookup};
use super::{Arguments, Machine, Subject};
use crate::names::{ClassId, MethodId, Type};
use crate::program::Scoped;
use crate::program::classes::{Found, Origin};
use crate::types::Atom;

/// Methods that put their arguments into the receiver. RBS does not say which do.
const INSERTING: [&str; 20] = [
    "<<",
    "[]=",
    "add",
    "add?",
    "append",
    "collect!",
    "concat",
    "default=",
    "fill",
    "initialize",
    "insert",
    "map!",
    "merge!",
    "prepend",
    "push",
    "replace",
    "store",
    "transform_values!",
    "unshift",
    "update",
];
/// Methods after which a tuple or a record has lost its shape, besides those that end in `!`.
const REMOVING: [&str; 7] = ["clear", "delete", "delete_at", "delete_if", "keep_if", "pop", "shift"];
/// The core classes whose RBS is exact enough to refuse an argument.
const STRICT: [ClassId; 4] = [ClassId::INTEGER, ClassId::FLOAT, ClassId::STRING, ClassId::ARRAY];
/// An argument with one of these may be acceptable whatever the RBS says. The last is for a Regexp.
const CONVERSIONS: [&str; 4] = ["coerce", "to_str", "to_int", "named_captures"];

impl<'a> Machine<'a> {
    pub(super) fn call_declared(
        &mut self,
        site: Site<'a>,
        receiver: Atom,
        found: Found<'a>,
        given: &Arguments,
    ) -> Outcome {
        let count = given.positional.len();
        if let Some(Ok(arity)) = found.entry.arity.map(usize::try_from)
            && given.splat.is_none()
            && given.keywords.is_none()
            && count != arity
        {
            return wrong_count(count, arity, Some(arity));
        }
        if found.entry.origin == Origin::Core && STRICT.contains(&found.owner) {
            check_count(found, given)?;
        }
        let (itself, fixed) = (self.types.one(receiver), self.class_arguments(site, receiver, found.owner));
        let has_block = given.block != Block::None;
        let takes_block = has_block && found.entry.overloads.iter().any(|overload| overload.0.block.is_some());
        let (mut chosen, mut has_shape, mut is_settled) = (Vec::new(), false, false);
        for &Scoped(overload, scope) in found.entry.overloads {
            if overload.block.as_ref().map_or(takes_block, |block| block.is_required && !has_block) {
                continue;
            }
            let mut bindings = Bindings::new(scope, itself);
            bindings.fixed.clone_from(&fixed);
            let Some(fit) = self.fit_arguments(&overload.function, given, &mut bindings) else { continue };
            has_shape = true;
            chosen.extend((fit != Fit::No).then_some((overload, bindings)));
            is_settled = fit == Fit::Yes;
            if is_settled || fit == Fit::Partly && self.is_covered(&chosen, given) {
                break;
            }
        }
        if found.entry.source.is_some() {
            self.forget_fields();
        }
        if chosen.is_empty() || !is_settled && self.has_refused_atom(&chosen, given) {
            self.refuse(found, given, has_shape)?;
        }
        if chosen.is_empty() {
            return Ok(self.escape_block(given));
        }
        Ok(self.apply_all(site, receiver, chosen, given))
    }

    fn class_arguments(&mut self, site: Site<'a>, receiver: Atom, owner: ClassId) -> Vec<(&'a str, Type)> {
        let own = (owner == ClassId::ENUMERABLE).then(|| self.yielded_by_each(site.node, receiver)).flatten();
        let arguments = own.map_or_else(|| self.view(receiver, owner), |element| vec![element]);
        self.program.classes[owner].parameters.iter().map(|name| &**name).zip(arguments).collect()
    }

    /// `None` if the number of arguments is wrong.
    fn fit_arguments(&mut self, function: &'a Function, given: &Arguments, bindings: &mut Bindings<'a>) -> Option<Fit> {
        let takes_keywords = !function.keywords.is_empty() || function.keyword_rest.is_some();
        let least = function.required.len() + function.trailing.len();
        let mut values = given.positional.clone();
        let is_positional =
            |this: &Self, hash| !takes_keywords && (this.as_record(hash).is_some() || values.len() < least);
        values.extend(given.keywords.filter(|&hash| is_positional(self, hash)));
        if let Some(splat) = given.splat {
            let most = least + function.optional.len() + usize::from(function.rest.is_some());
            values.resize(values.len().max(most), self.types.loosen(splat));
        }
        let mut fit = if given.splat.is_some() { Fit::Maybe } else { Fit::Yes };
        for (value, ty) in values.iter().zip(parameter_types(function, values.len())?) {
            fit = fit.min(self.fit(*value, ty, bindings));
        }
        let Some(fields) = given.keywords.map_or(Some(Vec::new()), |hash| self.as_record(hash)) else {
            return Some(fit);
        };
        let names: Vec<_> = fields.iter().map(|field| self.text(field.0)).collect();
        if given.splat.is_none() && function.keywords.iter().any(|it| it.is_required && !names.contains(&&*it.name)) {
            return None;
        }
        for (name, (_, value)) in names.into_iter().zip(fields).filter(|_| takes_keywords) {
            let declared = function.keywords.iter().find(|it| &*it.name == name).map(|it| &it.ty);
            fit = fit.min(self.fit(value, declared.or(function.keyword_rest.as_ref())?, bindings));
        }
        Some(fit)
    }

    /// The atoms of each positional argument that none of the overloads takes.
    fn refused_atoms(&mut self, chosen: &[(&'a MethodType, Bindings<'a>)], given: &Arguments) -> Vec<(Type, Atom)> {
        let mut refused = Vec::new();
        for (index, &value) in given.positional.iter().enumerate() {
            for &atom in self.types.atoms(value) {
                let is_taken = chosen.iter().any(|(overload, bindings)| {
                    let ty = parameter_types(&overload.function, given.positional.len()).map(|types| types[index]);
                    ty.is_none_or(|ty| self.fit_atom(atom, ty, &mut bindings.clone()) != Fit::No)
                });
                refused.extend((!is_taken).then_some((value, atom)));
            }
        }
        refused
    }

    fn is_covered(&mut self, chosen: &[(&'a MethodType, Bindings<'a>)], given: &Arguments) -> bool {
        given.positional.len() == 1 && self.refused_atoms(chosen, given).iter().all(|refused| refused.1 == Atom::Nil)
    }

    /// Whether no overload takes a nil argument. The other members of a union tend to go with particular receivers.
    fn has_refused_atom(&mut self, chosen: &[(&'a MethodType, Bindings<'a>)], given: &Arguments) -> bool {
        self.refused_atoms(chosen, given).iter().any(|&(value, atom)| atom == Atom::Nil && self.is_exact(value))
    }

    /// Fails, if the declaration and the arguments are both sure enough.
    fn refuse(&mut self, found: Found<'a>, given: &Arguments, has_shape: bool) -> Result<(), Fault> {
        let values = || given.positional.iter().chain(&given.keywords).copied();
        let is_doubtful = |ty| !self.is_exact(ty) && self.types.atoms(ty).iter().any(|&atom| atom <= Atom::False);
        if has_shape && (given.splat.is_some() || values().any(is_doubtful)) {
            return Ok(());
        }
        let atoms: Vec<_> = values().flat_map(|ty| self.types.atoms(ty)).collect();
        let converts = atoms.into_iter().any(|&atom| {
            let class = self.program.class_of(atom).filter(|it| !STRICT.contains(it) || *it == ClassId::FLOAT);
            class.is_some_and(|class| CONVERSIONS.iter().any(|name| self.may_convert(class, name)))
        });
        let is_exact = STRICT.contains(&found.owner) || self.program.attached(found.owner) == Some(ClassId::MATH);
        let is_strict = is_exact && has_shape && !converts && given.keywords.is_none();
        let shown = self.show_arguments(given);
        match found.entry.origin {
            Origin::Core if is_strict => fault(Failures::TYPE, format!("wrong argument class: cannot take {shown}")),
            Origin::Project => fault(Failures::SIGNATURE, format!("its signature does not take {shown}")),
            Origin::Recording => fault(Failures::UNRECORDED, format!("no recorded call took {shown}")),
            _ => Ok(()),
        }
    }

    /// If an argument is not known and the overloads disagree, the result is the likeliest one's, or anything.
    fn apply_all(
        &mut self,
        site: Site<'a>,
        receiver: Atom,
        mut chosen: Vec<(&'a MethodType, Bindings<'a>)>,
        given: &Arguments,
    ) -> Type {
        let values = || given.positional.iter().chain(&given.splat);
        let is_pending = values().any(|&ty| self.types.is_blank(ty));
        let is_vague = is_pending || given.splat.is_some() || values().any(|&ty| self.types.has(ty, Atom::Untyped));
        if is_vague {
            self.put_likeliest_first(&mut chosen, receiver, given);
        }
        let others = if is_vague || given.block != Block::None { chosen.split_off(1) } else { Vec::new() };
        let is_optional = chosen.iter().any(|(overload, _)| matches!(overload.function.result, rbs::Type::Union(_)));
        let mut result = Type::EMPTY;
        for (overload, mut bindings) in chosen {
            let value = self.apply(site, receiver, overload, &mut bindings, given);
            result = self.types.join(result, value);
        }
        if others.iter().any(|(overload, bindings)| self.instantiate(&overload.function.result, bindings) != result) {
            result = self
                .types
                .join(result, if is_pending && !self.program.request.is_partial { Type::LOOSE } else { Type::UNTYPED });
        }
        // `list.pop` is no surer to be nil for the list's elements being unknown.
        if result == Type::NIL && is_optional { Type::LOOSE_NIL } else { self.types.loosen_union(result) }
    }

    /// An operand that is partly known is taken for what is known of it, and else for one of the receiver's class.
    fn put_likeliest_first(
        &mut self,
        chosen: &mut [(&'a MethodType, Bindings<'a>)],
        receiver: Atom,
        given: &Arguments,
    ) {
        let [operand] = given.positional[..] else { return };
        let known = self.types.without(operand, Atom::Untyped);
        let likely = if self.types.is_blank(known) { self.types.one(receiver) } else { known };
        let likeliest = chosen.iter().position(|(overload, bindings)| {
            parameter_types(&overload.function, 1)
                .is_some_and(|types| self.fit(likely, types[0], &mut bindings.clone()) == Fit::Yes)
        });
        chosen[..=likeliest.unwrap_or(0)].rotate_right(1);
    }

    fn apply(
        &mut self,
        site: Site<'a>,
        receiver: Atom,
        overload: &'a MethodType,
        bindings: &mut Bindings<'a>,
        given: &Arguments,
    ) -> Type {
        match &overload.block {
            Some(block) if given.block != Block::None => {
                self.apply_block(site.node, &block.function, bindings, given.block)
            }
            _ => _ = self.escape_block(given),
        }
        let name = self.text(site.name);
        let is_inserting = INSERTING.contains(&name);
        if !bindings.fixed.is_empty() && (is_inserting || name.ends_with('!') || REMOVING.contains(&name)) {
            let inferred = |name| lookup(&bindings.inferred, name).filter(|_| is_inserting).unwrap_or(Type::EMPTY);
            let added: Vec<_> = bindings.fixed.iter().map(|variable| inferred(variable.0)).collect();
            bindings.fixed.iter_mut().zip(&added).for_each(|(it, &more)| it.1 = self.types.join(it.1, more));
            bindings.receiver = self.insert(receiver, &added);
            site.receiver().into_iter().for_each(|holder| self.retype(holder, receiver, bindings.receiver));
        } else if matches!(receiver, Atom::Tuple(_) | Atom::Record(..)) && !bindings.fixed.is_empty() {
            // RBS says `self` of some methods that make a new collection, such as `reject`.
            let widened = self.types.widen(receiver);
            bindings.receiver = self.types.one(widened);
        }
        match &overload.function.result {
            // Some of the core's RBS says `bot` of methods that do return.
            rbs::Type::Bottom if bindings.scope.class == ClassId::KERNEL => Type::UNTYPED,
            rbs::Type::Bottom if self.program.classes[bindings.scope.class].origin == Origin::Project => {
                self.frame.state.is_dead = true;
                Type::EMPTY
            }
            // What an Enumerator's method finally returns is often declared wrongly, as for `group_by.with_index`.
            result @ rbs::Type::Variable(name) if &**name == "Return" => {
                let declared = self.instantiate(result, bindings);
                self.types.join(declared, Type::UNTYPED)
            }
            result => self.instantiate(result, bindings),
        }
    }

    /// As in `inject`, a block's result may be its next argument.
    fn apply_block(&mut self, node: &'a Node, function: &'a Function, bindings: &mut Bindings<'a>, block: Block) {
        let (mut previous, mark) = (None, self.frame.trace.mark());
        for _ in 0..super::control::MAX_ROUNDS {
            let mut given = self.declared_arguments(function, bindings, false);
            if previous.as_ref() == Some(&given) {
                return;
            }
            if previous.replace(given.clone()).is_some() {
                given.positional.iter_mut().for_each(|value| *value = self.types.loosen_union(*value));
            }
            self.frame.trace.rewind(mark);
            let result = self.call_block(node, block, &given);
            self.fit(result, &function.result, bindings);
        }
    }

    /// The arguments of a typical call.
    pub(super) fn example(
        &mut self,
        Scoped(overload, scope): Scoped<'a, MethodType>,
        receiver: Type,
        is_whole: bool,
    ) -> Arguments {
        self.declared_arguments(&overload.function, &Bindings::new(scope, receiver), is_whole)
    }

    fn declared_arguments(
        &mut self,
        function: &'a Function,
        bindings: &Bindings<'a>,
        with_keywords: bool,
    ) -> Arguments {
        let mut make = |ty| {
            let value = self.instantiate(ty, bindings);
            if matches!(ty, rbs::Type::Variable(_)) || with_keywords { value } else { self.types.loosen_union(value) }
        };
        let positional =
            function.required.iter().chain(&function.optional).chain(&function.trailing).map(&mut make).collect();
        let splat = function.rest.as_ref().map(&mut make);
        let others = function.keyword_rest.as_ref().map(&mut make);
        let fields: Vec<_> =
            function.keywords.iter().map(|it| (self.symbol(&it.name), self.instantiate(&it.ty, bindings))).collect();
        let keywords = match others {
            Some(value) => Some(self.types.hash(Type::SYMBOL, if fields.is_empty() { value } else { Type::UNTYPED })),
            None => (!fields.is_empty()).then(|| self.types.record(&fields)),
        };
        Arguments { positional, splat, keywords: keywords.filter(|_| with_keywords), block: Block::None }
    }

    /// Analyses a method with the types that its declaration gives.
    pub(super) fn start_declared(&mut self, method: MethodId, receiver: Type, declared: Scoped<'a, MethodType>) {
        let given = self.example(declared, receiver, true);
        let parameters = self.bind_method(method, &given).unwrap_or_else(|_| self.unknown_parameters(method));
        let block = declared.0.block.as_ref().map_or(Type::LOOSE_NIL, |block| {
            let procedure = self.declared_proc(&block.function, &Bindings::new(declared.1, receiver));
            self.types.join(procedure, if block.is_required { Type::EMPTY } else { Type::LOOSE_NIL })
        });
        let context = self.new_context(Subject::Method(method), receiver, parameters, block);
        self.contexts[context].declared = Some(declared);
        self.roots.push(context);
        self.schedule(context);
    }

    pub(super) fn check_result(
        &mut self,
        body: &'a Body,
        Scoped(overload, scope): Scoped<'a, MethodType>,
        value: Type,
    ) {
        let mut bindings = Bindings::new(scope, self.frame.lexical.receiver);
        let Some(method) = self.frame.method.map(|method| &self.methods[method]) else { return };
        let (owner, name) = (method.owner, method.name);
        let is_wrong = match self.fit(value, &overload.function.result, &mut bindings) {
            Fit::No => self.is_exact(value) || self.types.atoms(value).iter().all(|&atom| atom > Atom::False),
            Fit::Partly => self.is_exact(value) && value != Type::BOOL,
            Fit::Maybe | Fit::Yes => false,
        };
        if is_wrong && self.text(name) != "initialize" && !self.frame.method.is_some_and(|it| self.is_abstract(it)) {
            let message =
                format!("{} returns {}, which its signature does not allow", self.label(owner, name), self.show(value));
            self.report(&body.span, Fault { failure: Failures::SIGNATURE, message });
        }
    }
}

/// Fails if the arguments are too few for every overload, or too many for every one.
fn check_count(found: Found<'_>, given: &Arguments) -> Result<(), Fault> {
    let functions = || found.entry.overloads.iter().map(|overload| &overload.0.function);
    let needed = |function: &Function| function.required.len() + function.trailing.len();
    let Some(least) = functions().map(needed).min() else { return Ok(()) };
    let most = functions().try_fold(0, |most, it| it.rest.is_none().then(|| most.max(needed(it) + it.optional.len())));
    let count = given.positional.len();
    let is_wrong = count < least || most.is_some_and(|most| count > most);
    if is_wrong && given.splat.is_none() && given.keywords.is_none() { wrong_count(count, least, most) } else { Ok(()) }
}

/// The declared type of each of `count` positional arguments, if that many can be given.
fn parameter_types(function: &Function, count: usize) -> Option<Vec<&rbs::Type>> {
    let spare = count.checked_sub(function.required.len() + function.trailing.len())?;
    let middle = function.optional.iter().chain(function.rest.iter().cycle()).take(spare);
    let all: Vec<_> = function.required.iter().chain(middle).chain(&function.trailing).collect();
    (all.len() == count).then_some(all)
}
