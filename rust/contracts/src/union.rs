//! A set of types.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::hash::{Hash, Hasher};

use either::Either;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::Type;

/// Nearly all unions have one member, for which a tree would take the room of eleven.
const MOST_IN_A_SLICE: usize = 16;

#[derive(Clone, Debug)]
pub struct Union(Members);

#[derive(Clone, Debug)]
enum Members {
    /// Sorted.
    Few(Box<[Type]>),
    Many(BTreeSet<Type>),
}

impl Union {
    pub fn new() -> Union {
        Union(Members::Few(Box::default()))
    }

    /// In order.
    pub fn iter(&self) -> <&Union as IntoIterator>::IntoIter {
        self.into_iter()
    }

    pub fn len(&self) -> usize {
        self.iter().len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn contains(&self, ty: &Type) -> bool {
        match &self.0 {
            Members::Few(types) => types.contains(ty),
            Members::Many(types) => types.contains(ty),
        }
    }

    pub fn insert(&mut self, ty: Type) {
        match &mut self.0 {
            Members::Few(types) if types.contains(&ty) => {}
            Members::Few(types) => *self = std::mem::take(types).into_iter().chain([ty]).collect(),
            Members::Many(types) => drop(types.insert(ty)),
        }
    }

    pub fn retain(&mut self, keeps: impl FnMut(&Type) -> bool) {
        *self = std::mem::take(self).into_iter().filter(keeps).collect();
    }
}

impl Default for Union {
    fn default() -> Union {
        Union::new()
    }
}

impl FromIterator<Type> for Union {
    fn from_iter<I: IntoIterator<Item = Type>>(types: I) -> Union {
        let mut types = Vec::from_iter(types);
        types.sort();
        types.dedup();
        // Shrinking a Vec in place would leave a gap in the heap beside each union.
        Union(match types.len() {
            ..=MOST_IN_A_SLICE => Members::Few(types.as_slice().into()),
            _ => Members::Many(types.into_iter().collect()),
        })
    }
}

impl<const N: usize> From<[Type; N]> for Union {
    fn from(types: [Type; N]) -> Union {
        types.into_iter().collect()
    }
}

impl Extend<Type> for Union {
    fn extend<I: IntoIterator<Item = Type>>(&mut self, types: I) {
        types.into_iter().for_each(|ty| self.insert(ty));
    }
}

impl IntoIterator for Union {
    type Item = Type;
    type IntoIter = Either<std::vec::IntoIter<Type>, std::collections::btree_set::IntoIter<Type>>;

    fn into_iter(self) -> Self::IntoIter {
        match self.0 {
            Members::Few(types) => Either::Left(types.into_iter()),
            Members::Many(types) => Either::Right(types.into_iter()),
        }
    }
}

impl<'a> IntoIterator for &'a Union {
    type Item = &'a Type;
    type IntoIter = Either<std::slice::Iter<'a, Type>, std::collections::btree_set::Iter<'a, Type>>;

    fn into_iter(self) -> Self::IntoIter {
        match &self.0 {
            Members::Few(types) => Either::Left(types.iter()),
            Members::Many(types) => Either::Right(types.iter()),
        }
    }
}

impl PartialEq for Union {
    fn eq(&self, other: &Union) -> bool {
        self.iter().eq(other)
    }
}

impl Eq for Union {}

impl PartialOrd for Union {
    fn partial_cmp(&self, other: &Union) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Union {
    fn cmp(&self, other: &Union) -> Ordering {
        self.iter().cmp(other)
    }
}

impl Hash for Union {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.len());
        self.iter().for_each(|ty| ty.hash(state));
    }
}

impl Serialize for Union {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self)
    }
}

impl<'de> Deserialize<'de> for Union {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Union, D::Error> {
        Vec::<Type>::deserialize(deserializer).map(Union::from_iter)
    }
}
