//! What tells one recorded method from another, and what is kept for each.

use std::cmp::Ordering;
use std::fmt::{self, Display, Formatter};

use serde::{Deserialize, Serialize};

use crate::{Automaton, Name};

/// Calls are merged only when all of this is equal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Method {
    pub owner: Name,
    pub singleton: bool,
    pub name: Name,
    /// All but `&block`, with positional ones first.
    pub parameters: Vec<Parameter>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gem: Option<Gem>,
    /// Its real owner has no name, and `owner` stands in for that.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub anonymous: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Contract {
    pub visibility: Visibility,
    /// Relative to the project or the gem, if it is inside.
    pub file: Name,
    pub line: u32,
    pub calls: Automaton,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Parameter(pub ParameterKind, pub Option<Name>);

/// Stored under the names that `Method#parameters` uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum ParameterKind {
    #[serde(rename = "req")]
    Required,
    #[serde(rename = "opt")]
    Optional,
    #[serde(rename = "rest")]
    Rest,
    #[serde(rename = "keyreq")]
    Keyword,
    #[serde(rename = "key")]
    OptionalKeyword,
    #[serde(rename = "keyrest")]
    KeywordRest,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Visibility {
    Private,
    Protected,
    #[default]
    Public,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Gem {
    pub name: Name,
    pub version: Name,
}

impl Method {
    pub fn subject(&self) -> String {
        format!("{}{}{}", self.owner, if self.singleton { '.' } else { '#' }, self.name)
    }
}

impl Contract {
    /// The widest visibility and the last place win, so that the order of merging does not matter.
    pub(crate) fn merge(&mut self, other: &Contract) {
        self.visibility = self.visibility.max(other.visibility);
        if (&other.file, other.line) > (&self.file, self.line) {
            (self.file, self.line) = (other.file.clone(), other.line);
        }
        self.calls.merge(&other.calls);
    }
}

impl ParameterKind {
    pub(crate) fn is_rest(self) -> bool {
        matches!(self, ParameterKind::Rest | ParameterKind::KeywordRest)
    }
}

impl Gem {
    /// As RubyGems orders versions: numbers by value, and a prerelease before its release.
    pub(crate) fn compare_versions(&self, other: &Gem) -> Ordering {
        fn parts(version: &str) -> Vec<(Option<u64>, &str)> {
            let mut parts: Vec<_> = version.split(['.', '-']).map(|part| (part.parse().ok(), part)).collect();
            parts.resize(parts.len().max(8), (Some(0), "0"));
            parts
        }
        parts(&self.version).cmp(&parts(&other.version)).then_with(|| self.version.cmp(&other.version))
    }
}

impl Display for Gem {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{}-{}", self.name, self.version)
    }
}
