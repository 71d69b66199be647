//! One way of calling a method, and what it gives.

use crate::types::covers;
use crate::{Call, Label, Parameter, Type, Union};

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Overload {
    /// One for each parameter.
    pub slots: Vec<Slot>,
    pub block: Option<Block>,
    /// Empty if no call returned.
    pub result: Union,
    /// The classes that `Type::Variable` was seen to be.
    pub variable: Union,
}

/// For a `*rest` or a `**rest` the types are those of its contents.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Slot {
    pub types: Union,
    pub may_be_omitted: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Block {
    pub is_optional: bool,
    /// `None` if it was never seen to run.
    pub arguments: Option<Vec<Slot>>,
    pub is_inexact: bool,
    pub result: Union,
}

impl Overload {
    pub fn of(parameters: &[Parameter], call: &Call) -> Overload {
        let slot = |(parameter, label): (&Parameter, &Label)| Slot {
            types: match label.ty() {
                Some(ty) if parameter.0.is_rest() => ty.contents(),
                ty => ty.cloned().into_iter().collect(),
            },
            may_be_omitted: !matches!(label, Label::Is(_)),
        };
        let block = match &call.block {
            Label::Block(Some(run)) => Some(Block {
                is_optional: false,
                arguments: Some(run.arguments.iter().map(Slot::of).collect()),
                is_inexact: !run.is_exact,
                result: run.result.iter().cloned().collect(),
            }),
            Label::Block(None) => Some(Block::default()),
            _ => None,
        };
        let slots = parameters.iter().zip(&call.arguments).map(slot).collect();
        Overload { slots, block, result: call.result.ty().cloned().into_iter().collect(), variable: Union::new() }
    }

    /// Widens this to admit the other's calls too.
    pub fn absorb(&mut self, other: &Overload) {
        self.slots.iter_mut().zip(&other.slots).for_each(|(ours, theirs)| ours.absorb(theirs));
        self.result.extend(other.result.iter().cloned());
        self.variable.extend(other.variable.iter().cloned());
        match (&mut self.block, &other.block) {
            (Some(ours), Some(theirs)) => ours.absorb(theirs),
            (Some(ours), None) => ours.is_optional = true,
            (None, theirs) => self.block = theirs.clone().map(|block| Block { is_optional: true, ..block }),
        }
    }

    /// Whether it admits all the arguments that the other does.
    pub fn covers(&self, other: &Overload) -> bool {
        let covers = |(ours, theirs): (&Slot, &Slot)| {
            covers(&ours.types, &theirs.types) && (ours.may_be_omitted || !theirs.may_be_omitted)
        };
        self.slots.iter().zip(&other.slots).all(covers)
    }

    /// Every union but the variable's.
    pub fn unions_mut(&mut self) -> impl Iterator<Item = &mut Union> {
        let in_block = self.block.iter_mut().flat_map(|block| {
            block.arguments.iter_mut().flatten().map(|slot| &mut slot.types).chain([&mut block.result])
        });
        self.slots.iter_mut().map(|slot| &mut slot.types).chain(in_block).chain([&mut self.result])
    }

    /// For the formats that have no type variables.
    pub fn without_variable(mut self) -> Overload {
        let classes = std::mem::take(&mut self.variable);
        for union in self.unions_mut() {
            if union.contains(&Type::Variable) {
                union.retain(|ty| *ty != Type::Variable);
                union.extend(classes.iter().cloned());
            }
        }
        self
    }
}

impl Slot {
    fn of(ty: &Type) -> Slot {
        Slot { types: Union::from([ty.clone()]), may_be_omitted: false }
    }

    fn absorb(&mut self, other: &Slot) {
        self.types.extend(other.types.iter().cloned());
        self.may_be_omitted |= other.may_be_omitted;
    }
}

impl Block {
    fn absorb(&mut self, other: &Block) {
        self.is_optional |= other.is_optional;
        // A block with few parameters says nothing of how many values were yielded.
        let omitted = Slot { types: Union::new(), may_be_omitted: !self.is_inexact && !other.is_inexact };
        self.is_inexact |= other.is_inexact;
        self.result.extend(other.result.iter().cloned());
        match (&mut self.arguments, &other.arguments) {
            (Some(ours), Some(theirs)) => {
                ours.resize(ours.len().max(theirs.len()), omitted.clone());
                let theirs = theirs.iter().chain(std::iter::repeat(&omitted));
                ours.iter_mut().zip(theirs).for_each(|(ours, theirs)| ours.absorb(theirs));
            }
            (None, theirs) => self.arguments.clone_from(theirs),
            (Some(_), None) => {}
        }
    }
}
