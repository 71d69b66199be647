//! What a run does about the things that a proof may not pass over.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Policy {
    /// What cannot be followed ends the path. Only this one can give a proof.
    #[default]
    Strict,
    /// The same, but refinements hold, and nil fits every type.
    ClassesOnly,
    /// Declarations are taken for granted, and a method that has no model gives any value.
    Exploring,
    /// The same, and what cannot be followed changes nothing, and gives a likely result.
    Lenient,
    /// The same, for only a few calls deep and a few steps.
    Shallow,
}

impl Policy {
    pub fn checks_refinements(self) -> bool {
        self != Policy::ClassesOnly
    }

    pub fn is_strict(self) -> bool {
        matches!(self, Policy::Strict | Policy::ClassesOnly)
    }

    pub fn is_lenient(self) -> bool {
        matches!(self, Policy::Lenient | Policy::Shallow)
    }

    pub fn is_shallow(self) -> bool {
        self == Policy::Shallow
    }
}
