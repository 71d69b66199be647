//! RBS that stands alone: every class that it names is declared in it, or in RBS's core library.

use std::collections::{BTreeMap, BTreeSet};

use rtr_types::{
    self as written, Class, ClassKind, Declaration, Function, MethodType, Side, TypeParameter, is_identifier,
};
use serde::Deserialize;

use super::notation::{Notation, Style, interface_name};
use super::{by_subject, is_initializer};
use crate::summary::{self, Block, Overload, collapse_field};
use crate::text::join;
use crate::{Classes, Contract, Method, Name, Recording, Type, Union, Visibility};

/// What RBS declares already. It differs between releases, so the caller reads it from the one that is installed.
#[derive(Default, Deserialize)]
pub struct Library(pub BTreeMap<Name, LibraryClass>);

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct LibraryClass {
    /// As they are declared, such as `unchecked out Elem`.
    pub parameters: Vec<Name>,
    /// With `self.` before a singleton method.
    pub methods: BTreeSet<String>,
    /// Its attributes and aliases, to which no overload can be added.
    pub sealed: BTreeSet<String>,
    /// It is declared only in a library that may not be loaded.
    pub is_missing: bool,
}

/// The members of one class or module.
#[derive(Default)]
struct Body {
    fields: Vec<Declaration>,
    public: Vec<Declaration>,
    private: Vec<Declaration>,
}

struct Collector<'a> {
    classes: &'a Classes,
    library: &'a Library,
    bodies: BTreeMap<Name, Body>,
    mentioned: BTreeSet<Name>,
    interfaces: BTreeSet<BTreeSet<Name>>,
}

pub fn rbs(recording: &Recording, library: &Library) -> String {
    let gems = recording.gems();
    let header = (!gems.is_empty()).then(|| format!("# With methods of {}.\n", join(gems, ", ")));
    let body = Some(written::rbs::declarations(&declarations(recording, library))).filter(|text| !text.is_empty());
    join(header.into_iter().chain(body), "\n")
}

pub fn declarations(recording: &Recording, library: &Library) -> Vec<Declaration> {
    let mut collector = Collector {
        classes: &recording.classes,
        library,
        bodies: BTreeMap::new(),
        mentioned: BTreeSet::new(),
        interfaces: BTreeSet::new(),
    };
    by_subject(recording).iter().for_each(|definitions| collector.add_method(definitions));
    let mut fields: BTreeMap<_, Union> = BTreeMap::new();
    for (field, types) in &recording.fields {
        fields.entry((&field.owner, field.singleton, &field.name)).or_default().extend(types.iter().cloned());
    }
    for ((owner, singleton, name), types) in fields {
        let types = collapse_field(&recording.classes, &types);
        collector.add_field(owner, singleton, name, &types);
        if !singleton {
            collector.add_attributes(recording, owner, name.trim_start_matches('@'), &types);
        }
    }
    collector.declarations()
}

pub(super) fn method_type(notation: &Notation<'_>, method: &Method, overload: &Overload) -> MethodType {
    let bound = match &Vec::from_iter(&overload.variable)[..] {
        [Type::Instance(name)] if name.is_ascii() => Some(written::Type::Named(notation.applied(name))),
        _ => None,
    };
    let variable = (!overload.variable.is_empty()).then(|| TypeParameter { name: notation.variable(), bound });
    let result = if is_initializer(method) { written::Type::Void } else { notation.union(&overload.result) };
    MethodType {
        variables: Vec::from_iter(variable),
        function: notation.function(&method.parameters, &overload.slots, result),
        block: overload.block.as_ref().map(|block| block_type(notation, block)),
    }
}

fn block_type(notation: &Notation<'_>, block: &Block) -> written::Block {
    let function = match &block.arguments {
        Some(slots) if !(block.is_inexact && slots.is_empty()) => notation.block_function(slots, &block.result),
        _ => Function::variadic(notation.union(&block.result)),
    };
    written::Block { function, is_required: !block.is_optional }
}

impl<'a> Collector<'a> {
    fn notation(&self, scope: &'a Name) -> Notation<'a> {
        Notation::new(Style::Rbs, self.classes, Some(scope)).against(self.library)
    }

    fn add_method(&mut self, definitions: &[(&'a Method, &Contract)]) {
        let Method { owner, singleton, name, .. } = definitions[0].0;
        let prefix = if *singleton { "self." } else { "" };
        let key = format!("{prefix}{name}");
        let declared = self.library.0.get(owner);
        let is_writable = written::rbs::method_name(name).is_some() && owner.is_ascii();
        if !is_writable || declared.is_some_and(|class| class.sealed.contains(&key)) {
            return;
        }
        let mut types = Vec::new();
        for (method, contract) in definitions {
            for mut overload in summary::overloads(self.classes, &method.parameters, &contract.calls) {
                let ty = method_type(&self.notation(owner), method, &overload);
                if !types.contains(&ty) {
                    types.push(ty);
                }
                if overload.variable.len() == 1 {
                    self.mention(&overload.variable);
                }
                overload.unions_mut().for_each(|union| self.mention(union));
            }
        }
        if types.is_empty() {
            return;
        }
        types.shrink_to_fit();
        let extends_earlier = declared.is_some_and(|class| class.methods.contains(&key));
        let declaration =
            Declaration::Method { name: name.clone(), side: Side::of(*singleton), overloads: types, extends_earlier };
        // RBS has no `protected`, and old releases have no private singleton methods.
        let is_private = definitions.iter().all(|(_, contract)| contract.visibility == Visibility::Private);
        let body = self.bodies.entry(owner.clone()).or_default();
        if is_private && !singleton && &**name != "initialize" { &mut body.private } else { &mut body.public }
            .push(declaration);
    }

    fn add_field(&mut self, owner: &'a Name, singleton: bool, name: &str, types: &Union) {
        if owner.is_ascii() && name.strip_prefix('@').is_some_and(is_identifier) {
            self.mention(types);
            let field = Declaration::Variable {
                name: name.into(),
                side: Side::of(singleton),
                ty: self.notation(owner).union(types),
            };
            self.bodies.entry(owner.clone()).or_default().fields.push(field);
        }
    }

    /// Their calls are not recorded by default, so they are given the type of their variable.
    fn add_attributes(&mut self, recording: &Recording, owner: &'a Name, name: &str, types: &Union) {
        let ty = self.notation(owner).union(types);
        let class = self.classes.get(owner).filter(|_| is_identifier(name) && !self.library.declares(owner));
        let Some((class, body)) = class.zip(self.bodies.get_mut(owner)) else { return };
        for (method, parameters) in [(name.to_owned(), Vec::new()), (format!("{name}="), vec![ty.clone()])] {
            if class.attributes.contains(&*method) && recording.definitions(owner, false, &method).next().is_none() {
                let overload = MethodType::new(Function::new(parameters, ty.clone()), None);
                body.public.push(instance_method(method.into(), overload));
            }
        }
    }

    fn mention(&mut self, union: &Union) {
        for member in union {
            member.walk(&mut |ty| match ty {
                Type::Instance(name) | Type::Singleton(name) | Type::Collection(name, _) => {
                    self.mentioned.insert(name.clone());
                }
                Type::Duck(methods) => drop(self.interfaces.insert(methods.clone())),
                Type::Variable | Type::Unknown => {}
            });
        }
    }

    fn declarations(mut self) -> Vec<Declaration> {
        let mut needed = BTreeSet::new();
        let mut pending: Vec<Name> = self.bodies.keys().chain(&self.mentioned).cloned().collect();
        while let Some(name) = pending.pop() {
            if name.is_ascii() && needed.insert(name.clone()) {
                pending.extend(name.rsplit_once("::").map(|(namespace, _)| namespace.into()));
                pending.extend(self.superclass(&name).cloned());
            }
        }
        let is_wanted = |name: &&Name| self.bodies.contains_key(*name) || !self.library.declares(name);
        let wanted: Vec<_> = needed.iter().filter(is_wanted).collect();
        let interfaces = std::mem::take(&mut self.interfaces);
        let classes = wanted.into_iter().map(|name| self.declaration(name, &needed));
        classes.chain(interfaces.iter().map(interface)).map(Declaration::Class).collect()
    }

    /// None for a class whose place RBS has already fixed, or where merged runs contradict each other.
    fn superclass(&self, name: &Name) -> Option<&'a Name> {
        let class = self.classes.get(name).filter(|class| !class.is_module && !self.library.0.contains_key(name))?;
        let is_fit = |parent: &&Name| !self.classes.is_module(parent) && !self.classes.is_below(parent, name);
        class.superclass.as_ref().filter(|parent| parent.is_ascii() && &***parent != "Object").filter(is_fit)
    }

    fn declaration(&mut self, name: &Name, declared: &BTreeSet<Name>) -> Class {
        // A namespace whose kind was never seen is taken for a module.
        let is_namespace = self.classes.get(name).is_none() && !self.mentioned.contains(name);
        let kind = if self.classes.is_module(name) || is_namespace { ClassKind::Module } else { ClassKind::Class };
        let parameters = self.library.0.get(name).map_or(Vec::new(), |class| class.parameters.clone());
        let outside = Notation::new(Style::Rbs, self.classes, None).against(self.library);
        let superclass = self.superclass(name).map(|parent| outside.applied(parent));
        let notation = Notation::new(Style::Rbs, self.classes, Some(name)).against(self.library);
        let mixins = self.classes.get(name).filter(|_| !self.library.0.contains_key(name));
        let mixins = mixins.into_iter().flat_map(|class| &class.mixins).filter(|mixin| {
            let is_known = declared.contains(*mixin) || self.library.declares(mixin);
            is_known && self.classes.is_module(mixin) && !self.classes.is_below(mixin, name)
        });
        let include =
            |mixin| Declaration::Mixin { module: notation.applied(mixin), side: Side::Instance, is_prepended: false };
        let mut members: Vec<_> = mixins.map(include).collect();
        if let Some(Body { fields, public, private }) = self.bodies.remove(name) {
            let marker = (!private.is_empty()).then_some(Declaration::Private);
            members.extend(fields.into_iter().chain(public).chain(marker).chain(private));
        }
        Class { kind, name: name.clone(), parameters, superclass, members }
    }
}

fn interface(methods: &BTreeSet<Name>) -> Class {
    let writable = methods.iter().filter(|name| written::rbs::method_name(name).is_some());
    let members = writable.map(|name| instance_method(name.clone(), MethodType::untyped())).collect();
    let name = interface_name(methods).into();
    Class { kind: ClassKind::Interface, name, parameters: Vec::new(), superclass: None, members }
}

fn instance_method(name: Name, overload: MethodType) -> Declaration {
    Declaration::Method { name, side: Side::Instance, overloads: vec![overload], extends_earlier: false }
}

impl Library {
    fn declares(&self, name: &str) -> bool {
        self.0.get(name).is_some_and(|class| !class.is_missing)
    }

    pub(super) fn arity(&self, name: &str) -> usize {
        self.0.get(name).map_or(0, |class| class.parameters.len())
    }

    /// Whether, inside `scope`, RBS gives the name a meaning of its own.
    pub(super) fn hides(&self, scope: &str, name: &str) -> bool {
        let mut parameters = self.0.get(scope).into_iter().flat_map(|class| &class.parameters);
        self.0.contains_key(&*format!("{scope}::{name}")) || parameters.any(|it| it.split(' ').any(|word| word == name))
    }
}
