//! A class with very many descendants has a case for each group of them that the program does not tell apart.
//!
//! Which those are is known only once a run has ended. If it turns out to have told more apart, it is made again.

use std::collections::{BTreeMap, BTreeSet};

use rtr_ir::Name;
use rtr_ir::world::ClassId;

use super::{Program, answered};

const MOST_UNGROUPED: usize = 3;

#[derive(Default)]
pub struct Families {
    representatives: BTreeMap<ClassId, Option<Vec<ClassId>>>,
    /// The classes and modules that the program has come to by name or by value.
    mentioned: BTreeSet<ClassId>,
    /// What the groups were made by.
    criteria: (Vec<Name>, Vec<ClassId>),
    /// How often the groups have changed.
    pub revisions: usize,
    /// Each family that can be listed is.
    lists_all: bool,
}

impl Families {
    pub fn mention(&mut self, class: ClassId) {
        self.mentioned.insert(class);
    }

    /// Whether an object of this class may stand for one of another.
    pub fn is_representative(&self, class: ClassId) -> bool {
        self.representatives
            .iter()
            .any(|(base, all)| all.as_ref().is_some_and(|all| *base == class || all.contains(&class)))
    }
}

impl Program<'_> {
    /// Those of its descendants that need a case of their own. `None` if even they are too many.
    pub fn distinct_descendants(&mut self, class: ClassId) -> Option<Vec<ClassId>> {
        self.families.mention(class);

        let all = self.descendants(class).map(|all| (all.len() <= MOST_UNGROUPED || self.families.lists_all, all));
        if all.as_ref().is_none_or(|(is_listed, _)| !is_listed) {
            if !self.families.representatives.contains_key(&class) {
                let found = self.representatives(class);
                self.families.representatives.insert(class, found);
            }
            if let Some(found) = &self.families.representatives[&class] {
                return Some(found.clone());
            }
        }
        all.map(|(_, all)| all).inspect(|all| self.families.mentioned.extend(all))
    }

    /// For a run that needs an object's very class. False if it is of a family that is too large to list.
    pub fn ungroup(&mut self, class: ClassId) -> bool {
        let bases: Vec<ClassId> = self.families.representatives.keys().copied().collect();
        let (small, large): (Vec<_>, Vec<_>) = bases.into_iter().partition(|base| self.descendants(*base).is_some());
        self.families.revisions += usize::from(!small.is_empty());
        self.families.lists_all = true;
        self.families.representatives.retain(|base, _| large.contains(base));
        !self.families.is_representative(class)
    }

    /// Makes the groups anew, by all that has been asked of their members so far.
    pub fn regroup(&mut self) {
        let Families { representatives, mentioned, .. } = &self.families;
        if representatives.values().all(Option::is_none) {
            return;
        }
        let asked = self.methods.keys().filter(|(class, ..)| self.families.is_representative(*class));
        let names: BTreeSet<&Name> = asked.map(|(_, name, _)| name).chain(&self.families.criteria.0).collect();
        let criteria = (names.into_iter().cloned().collect(), mentioned.iter().copied().collect());
        if criteria == self.families.criteria {
            return;
        }
        self.families.criteria = criteria;
        for (class, before) in self.families.representatives.clone() {
            let after = self.representatives(class);
            self.families.revisions += usize::from(after != before);
            self.families.representatives.insert(class, after);
        }
    }

    fn representatives(&mut self, class: ClassId) -> Option<Vec<ClassId>> {
        let (names, known) = &self.families.criteria;
        answered(self.world.representatives(class, names, known))
    }
}
