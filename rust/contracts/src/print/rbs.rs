//! RBS that stands alone: every class that it names is declared in it, or in RBS's core library.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;

use super::notation::{Notation, Style, interface_name};
use super::{by_subject, is_identifier, is_method_name};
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
    pub parameters: Vec<String>,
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
    fields: Vec<String>,
    public: Vec<String>,
    private: Vec<String>,
}

struct Printer<'a> {
    classes: &'a Classes,
    library: &'a Library,
    bodies: BTreeMap<Name, Body>,
    mentioned: BTreeSet<Name>,
    interfaces: BTreeSet<BTreeSet<Name>>,
}

pub fn rbs(recording: &Recording, library: &Library) -> String {
    let mut printer = Printer {
        classes: &recording.classes,
        library,
        bodies: BTreeMap::new(),
        mentioned: BTreeSet::new(),
        interfaces: BTreeSet::new(),
    };
    by_subject(recording).iter().for_each(|definitions| printer.add_method(definitions));
    let mut fields: BTreeMap<_, Union> = BTreeMap::new();
    for (field, types) in &recording.fields {
        fields.entry((&field.owner, field.singleton, &field.name)).or_default().extend(types.iter().cloned());
    }
    for ((owner, singleton, name), types) in fields {
        let types = collapse_field(&recording.classes, &types);
        printer.add_field(owner, singleton, name, &types);
        if !singleton {
            printer.add_attributes(recording, owner, name.trim_start_matches('@'), &types);
        }
    }
    let gems = recording.gems();
    let header = (!gems.is_empty()).then(|| format!("# With methods of {}.\n", join(gems, ", ")));
    join(header.into_iter().chain(printer.declarations()), "\n")
}

pub(super) fn method_type(notation: &Notation<'_>, method: &Method, overload: &Overload) -> String {
    let variable = match &Vec::from_iter(&overload.variable)[..] {
        [] => String::new(),
        [Type::Instance(name)] if name.is_ascii() => format!("[{} < {}] ", notation.variable(), notation.applied(name)),
        _ => format!("[{}] ", notation.variable()),
    };
    let block = overload.block.as_ref().map(|block| block_type(notation, block)).unwrap_or_default();
    let is_initializer = !method.singleton && &*method.name == "initialize";
    let result = if is_initializer { "void".to_owned() } else { notation.grouped(&overload.result) };
    format!("{variable}({}){block} -> {result}", notation.parameters(&method.parameters, &overload.slots))
}

fn block_type(notation: &Notation<'_>, block: &Block) -> String {
    let known = block.arguments.as_ref().filter(|slots| !(block.is_inexact && slots.is_empty()));
    let parameters = known.map_or("*untyped".to_owned(), |slots| notation.block_parameters(slots));
    format!(" {}{{ ({parameters}) -> {} }}", if block.is_optional { "?" } else { "" }, notation.grouped(&block.result))
}

impl<'a> Printer<'a> {
    fn notation(&self, scope: &'a Name) -> Notation<'a> {
        Notation::new(Style::Rbs, self.classes, Some(scope)).against(self.library)
    }

    fn add_method(&mut self, definitions: &[(&'a Method, &Contract)]) {
        let Method { owner, singleton, name, .. } = definitions[0].0;
        let prefix = if *singleton { "self." } else { "" };
        let key = format!("{prefix}{name}");
        let declared = self.library.0.get(owner);
        let Some(written) = written_name(name).filter(|_| owner.is_ascii()) else { return };
        if declared.is_some_and(|class| class.sealed.contains(&key)) {
            return;
        }
        let mut types = Vec::new();
        for (method, contract) in definitions {
            for mut overload in summary::overloads(self.classes, &method.parameters, &contract.calls) {
                let text = method_type(&self.notation(owner), method, &overload);
                if !types.contains(&text) {
                    types.push(text);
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
        types.extend(declared.filter(|class| class.methods.contains(&key)).map(|_| "...".to_owned()));
        let head = format!("  def {prefix}{written}");
        let text = format!("{head}: {}\n", types.join(&format!("\n{}| ", " ".repeat(head.len()))));
        // RBS has no `protected`, and old releases have no private singleton methods.
        let is_private = definitions.iter().all(|(_, contract)| contract.visibility == Visibility::Private);
        let body = self.bodies.entry(owner.clone()).or_default();
        if is_private && !singleton && &**name != "initialize" { &mut body.private } else { &mut body.public }
            .push(text);
    }

    fn add_field(&mut self, owner: &'a Name, singleton: bool, name: &str, types: &Union) {
        if owner.is_ascii() && name.strip_prefix('@').is_some_and(is_identifier) {
            self.mention(types);
            let text =
                format!("  {}{name}: {}\n", if singleton { "self." } else { "" }, self.notation(owner).union(types));
            self.bodies.entry(owner.clone()).or_default().fields.push(text);
        }
    }

    /// Their calls are not recorded by default, so they are given the type of their variable.
    fn add_attributes(&mut self, recording: &Recording, owner: &'a Name, name: &str, types: &Union) {
        let ty = self.notation(owner).grouped(types);
        let class = self.classes.get(owner).filter(|_| is_identifier(name) && !self.library.declares(owner));
        let Some((class, body)) = class.zip(self.bodies.get_mut(owner)) else { return };
        for (method, parameter) in [(name.to_owned(), ""), (format!("{name}="), &ty)] {
            if class.attributes.contains(&*method) && recording.definitions(owner, false, &method).next().is_none() {
                body.public.extend(written_name(&method).map(|it| format!("  def {it}: ({parameter}) -> {ty}\n")));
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

    fn declarations(&self) -> Vec<String> {
        let mut needed = BTreeSet::new();
        let mut pending: Vec<Name> = self.bodies.keys().chain(&self.mentioned).cloned().collect();
        while let Some(name) = pending.pop() {
            if name.is_ascii() && needed.insert(name.clone()) {
                pending.extend(name.rsplit_once("::").map(|(namespace, _)| namespace.into()));
                pending.extend(self.superclass(&name).cloned());
            }
        }
        let is_wanted = |name: &&Name| self.bodies.contains_key(*name) || !self.library.declares(name);
        let classes = needed.iter().filter(is_wanted).map(|name| self.declaration(name, &needed));
        classes.chain(self.interfaces.iter().map(interface)).collect()
    }

    /// None for a class whose place RBS has already fixed, or where merged runs contradict each other.
    fn superclass(&self, name: &Name) -> Option<&'a Name> {
        let class = self.classes.get(name).filter(|class| !class.is_module && !self.library.0.contains_key(name))?;
        let is_fit = |parent: &&Name| !self.classes.is_module(parent) && !self.classes.is_below(parent, name);
        class.superclass.as_ref().filter(|parent| parent.is_ascii() && &***parent != "Object").filter(is_fit)
    }

    fn declaration(&self, name: &Name, declared: &BTreeSet<Name>) -> String {
        // A namespace whose kind was never seen is taken for a module.
        let is_namespace = self.classes.get(name).is_none() && !self.mentioned.contains(name);
        let mut text =
            format!("{} {name}", if self.classes.is_module(name) || is_namespace { "module" } else { "class" });
        if let Some(class) = self.library.0.get(name).filter(|class| !class.parameters.is_empty()) {
            text += &format!("[{}]", class.parameters.join(", "));
        }
        if let Some(parent) = self.superclass(name) {
            text +=
                &format!(" < {}", Notation::new(Style::Rbs, self.classes, None).against(self.library).applied(parent));
        }
        let notation = Notation::new(Style::Rbs, self.classes, Some(name)).against(self.library);
        let mixins = self.classes.get(name).filter(|_| !self.library.0.contains_key(name));
        let mixins = mixins.into_iter().flat_map(|class| &class.mixins).filter(|mixin| {
            let is_known = declared.contains(*mixin) || self.library.declares(mixin);
            is_known && self.classes.is_module(mixin) && !self.classes.is_below(mixin, name)
        });
        let mut sections = vec![join(mixins.map(|mixin| format!("  include {}\n", notation.applied(mixin))), "")];
        if let Some(body) = self.bodies.get(name) {
            sections.extend([body.fields.concat(), body.public.concat()]);
            sections.extend((!body.private.is_empty()).then(|| format!("  private\n\n{}", body.private.concat())));
        }
        sections.retain(|section| !section.is_empty());
        format!("{text}\n{}end\n", sections.join("\n"))
    }
}

fn interface(methods: &BTreeSet<Name>) -> String {
    let lines = methods
        .iter()
        .filter_map(|name| written_name(name))
        .map(|name| format!("  def {name}: (*untyped) -> untyped\n"));
    format!("interface {}\n{}end\n", interface_name(methods), join(lines, ""))
}

/// None if RBS has no way to write it.
fn written_name(name: &str) -> Option<String> {
    match name {
        "self" | "self?" => Some(format!("`{name}`")),
        _ if is_method_name(name) => Some(name.to_owned()),
        _ if name.is_empty() || name.starts_with([' ', ':']) => None,
        _ if name.chars().all(|it| it == ' ' || (it.is_ascii_graphic() && !"`\\".contains(it))) => {
            Some(format!("`{name}`"))
        }
        _ => None,
    }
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
