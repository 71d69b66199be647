//! One recorded call, and its spelling as a word of the automaton.

use crate::Type;

/// One label for each parameter but `&block`, then one for the block, then one for the result.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Call {
    pub arguments: Vec<Label>,
    pub block: Label,
    pub result: Label,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Label {
    /// An omitted argument, no block, or the result of a call that did not return.
    Absent,
    Is(Type),
    /// The parameter held this type, but its default may have put it there.
    Maybe(Type),
    /// The same type as that earlier layer. Only an automaton's edges have it.
    Same(usize),
    /// A block, with one of its runs if any was seen. A call that yields in several ways is several words.
    Block(Option<Yield>),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Yield {
    pub arguments: Vec<Type>,
    /// False when these are the block's parameters, which may be more or fewer than what was yielded.
    pub is_exact: bool,
    pub result: Option<Type>,
}

impl Label {
    pub fn ty(&self) -> Option<&Type> {
        match self {
            Label::Is(ty) | Label::Maybe(ty) => Some(ty),
            _ => None,
        }
    }
}

impl Call {
    /// Gives `None` for a word that no call spells.
    pub(crate) fn from_labels(mut labels: Vec<Label>) -> Option<Call> {
        let (result, block) = (labels.pop()?, labels.pop()?);
        let fits = labels.iter().all(|label| matches!(label, Label::Absent | Label::Is(_) | Label::Maybe(_)))
            && matches!(block, Label::Absent | Label::Block(_))
            && matches!(result, Label::Absent | Label::Is(_));
        fits.then_some(Call { arguments: labels, block, result })
    }

    pub(crate) fn labels(&self) -> impl Iterator<Item = &Label> {
        self.arguments.iter().chain([&self.block, &self.result])
    }

    /// A type that came earlier is spelt as a reference to its first place, so that calls which differ only in that
    /// type share the rest of their path.
    pub(crate) fn word(&self) -> impl Iterator<Item = Label> {
        let spell = |(layer, label): (usize, &Label)| match label {
            Label::Is(ty) if *ty != Type::Unknown => self
                .labels()
                .take(layer)
                .position(|earlier| earlier == label)
                .map_or_else(|| label.clone(), Label::Same),
            _ => label.clone(),
        };
        self.labels().enumerate().map(spell)
    }
}
