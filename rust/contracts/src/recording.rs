//! Everything that was recorded.

use std::borrow::Cow;
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::{Classes, Contract, Gem, Method, Name, Type, Union};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Recording {
    pub methods: BTreeMap<Method, Contract>,
    pub fields: BTreeMap<Field, Union>,
    pub classes: Classes,
}

/// An instance variable, as the methods of one class or module see it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Field {
    pub owner: Name,
    pub singleton: bool,
    pub name: Name,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gem: Option<Gem>,
}

impl Recording {
    pub fn add(&mut self, method: Method, contract: Contract) {
        match self.methods.entry(method) {
            Entry::Vacant(entry) => drop(entry.insert(contract)),
            Entry::Occupied(entry) => entry.into_mut().merge(&contract),
        }
    }

    pub fn add_field(&mut self, field: Field, types: impl IntoIterator<Item = Type>) {
        self.fields.entry(field).or_default().extend(types);
    }

    /// Associative, commutative and idempotent.
    pub fn merge(&mut self, other: Recording) {
        if *self == Recording::default() {
            return *self = other;
        }
        other.methods.into_iter().for_each(|(method, contract)| self.add(method, contract));
        other.fields.into_iter().for_each(|(field, types)| self.add_field(field, types));
        other.classes.0.into_iter().for_each(|(name, class)| self.classes.add(name, class));
    }

    pub fn gems(&self) -> BTreeSet<&Gem> {
        let of_methods = self.methods.keys().map(|method| &method.gem);
        of_methods.chain(self.fields.keys().map(|field| &field.gem)).flatten().collect()
    }

    /// With one version of each gem: the one that `wanted` has as `name-version`, or else the newest.
    pub fn with_one_version(&self, wanted: &[String]) -> Cow<'_, Recording> {
        let mut gems = Vec::from_iter(self.gems());
        let is_wanted = |gem: &Gem| wanted.contains(&gem.to_string());
        gems.sort_by(|a, b| is_wanted(a).cmp(&is_wanted(b)).then_with(|| a.compare_versions(b)));
        let chosen: BTreeMap<_, _> = gems.iter().map(|gem| (&gem.name, *gem)).collect();
        if chosen.len() == gems.len() {
            return Cow::Borrowed(self);
        }
        let keeps = |gem: &Option<Gem>| gem.as_ref().is_none_or(|gem| chosen[&gem.name] == gem);
        let mut kept = self.clone();
        kept.methods.retain(|method, _| keeps(&method.gem));
        kept.fields.retain(|field, _| keeps(&field.gem));
        Cow::Owned(kept)
    }

    pub fn files(&self) -> BTreeSet<&Name> {
        self.methods.values().map(|contract| &contract.file).collect()
    }

    /// Without the methods of these files, and the fields of the classes that have no others.
    pub fn without(&self, files: &[String]) -> Recording {
        let files: BTreeSet<_> = files.iter().map(String::as_str).collect();
        let mut kept = self.clone();
        kept.methods.retain(|_, contract| !files.contains(&*contract.file));
        let owners: BTreeSet<_> = kept.methods.keys().map(|method| &method.owner).collect();
        kept.fields.retain(|field, _| owners.contains(&field.owner));
        kept
    }

    /// The definitions of one method: its gem's versions, and its redefinitions with other parameters.
    pub fn definitions(&self, owner: &str, singleton: bool, name: &str) -> impl Iterator<Item = (&Method, &Contract)> {
        let first = Method {
            owner: owner.into(),
            singleton,
            name: name.into(),
            parameters: vec![],
            gem: None,
            anonymous: false,
        };
        let subject = first.subject();
        self.methods.range(first..).take_while(move |(method, _)| method.subject() == subject)
    }

    /// What the instances of a class were seen to hold, by its own methods, its ancestors' and its descendants'.
    pub fn field_types(&self, class: &str, singleton: bool, name: &str) -> Union {
        let class: Name = class.into();
        let is_related = |owner: &Name| self.classes.is_below(&class, owner) || self.classes.is_below(owner, &class);
        let fits = |field: &Field| field.singleton == singleton && &*field.name == name && is_related(&field.owner);
        self.fields.iter().filter(|(field, _)| fits(field)).flat_map(|(_, types)| types.iter().cloned()).collect()
    }
}
