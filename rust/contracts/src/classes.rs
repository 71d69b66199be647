//! What is known of the recorded classes and modules.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::Name;

/// Their doubles are no part of a program.
const TEST_LIBRARIES: [&str; 4] = ["RSpec", "Minitest", "Mocha", "Test::Unit"];

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Class {
    #[serde(rename = "module", skip_serializing_if = "std::ops::Not::not")]
    pub is_module: bool,
    /// The nearest one with a name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub superclass: Option<Name>,
    /// Included or prepended here, and not above.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub mixins: BTreeSet<Name>,
    /// The public instance methods that it defines itself.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub methods: BTreeSet<Name>,
    /// Those of its methods that read or write a recorded instance variable of the same name.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub attributes: BTreeSet<Name>,
    /// The program cannot name it: it is private, or gone, or only the tests define it.
    #[serde(rename = "hidden", skip_serializing_if = "std::ops::Not::not")]
    pub is_hidden: bool,
    /// Its constants that have the name of one at the top level.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub shadows: BTreeSet<Name>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Classes(pub(crate) BTreeMap<Name, Class>);

impl Classes {
    /// Where two runs disagree, the greater answer wins, so that the order of merging does not matter.
    pub fn add(&mut self, name: Name, class: Class) {
        let known = self.0.entry(name).or_default();
        known.is_module |= class.is_module;
        known.superclass = known.superclass.take().max(class.superclass);
        known.mixins.extend(class.mixins);
        known.methods.extend(class.methods);
        known.attributes.extend(class.attributes);
        known.is_hidden |= class.is_hidden;
        known.shadows.extend(class.shadows);
    }

    pub fn get(&self, name: &str) -> Option<&Class> {
        self.0.get(name)
    }

    pub(crate) fn is_module(&self, name: &str) -> bool {
        self.get(name).is_some_and(|class| class.is_module)
    }

    pub(crate) fn is_hidden(&self, name: &str) -> bool {
        let outer = name.match_indices("::").map(|(end, _)| &name[..end]);
        outer.chain([name]).any(|name| TEST_LIBRARIES.contains(&name) || self.get(name).is_some_and(|it| it.is_hidden))
    }

    /// The class, or else its nearest superclass that can be named and that says something of its instances.
    pub(crate) fn visible<'a>(&'a self, name: &'a Name) -> Option<&'a Name> {
        let chain = std::iter::successors(Some(name), |name| self.get(name)?.superclass.as_ref());
        let found = chain.take(self.0.len() + 1).find(|name| !self.is_hidden(name))?;
        (found == name || !self.universal().contains(found)).then_some(found)
    }

    /// Whether the constant, written in `scope`, is not the one at the top level.
    pub(crate) fn has_own(&self, scope: &str, constant: &str) -> bool {
        self.get(&format!("{scope}::{constant}")).is_some()
            || self.get(scope).is_some_and(|it| it.shadows.contains(constant))
    }

    /// Itself, then its superclasses and mixins, the nearest first.
    pub(crate) fn ancestors(&self, name: &Name) -> Vec<Name> {
        let mut found = vec![name.clone()];
        let mut next = 0;
        while next < found.len() {
            for parent in self.get(&found[next]).iter().flat_map(|class| class.mixins.iter().chain(&class.superclass)) {
                if !found.contains(parent) {
                    found.push(parent.clone());
                }
            }
            next += 1;
        }
        found
    }

    pub(crate) fn is_below(&self, name: &Name, ancestor: &Name) -> bool {
        name == ancestor || self.ancestors(name).contains(ancestor)
    }

    /// Object and all that is mixed into it, which say nothing about a value.
    pub(crate) fn universal(&self) -> Vec<Name> {
        [self.ancestors(&"Object".into()), vec!["Kernel".into(), "BasicObject".into()]].concat()
    }

    pub(crate) fn methods_of(&self, ancestors: &[Name]) -> BTreeSet<&Name> {
        ancestors.iter().filter_map(|name| self.get(name)).flat_map(|class| &class.methods).collect()
    }
}
