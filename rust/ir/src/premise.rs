//! What a proof may take for granted though no signature says it.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Premise {
    NotFrozen,
    ValidUtf8,
    NoDefault,
    NotByIdentity,
    BothEnds,
    NotIterated,
    LockIsFree,
    MachineWord,
    Computable,
    RoundingMode,
}

impl Premise {
    /// The same for every subject, so that a report can give it once.
    pub fn wording(self) -> &'static str {
        match self {
            Premise::NotFrozen => "an input is not frozen",
            Premise::ValidUtf8 => "an input is valid UTF-8",
            Premise::NoDefault => "an input has no default",
            Premise::NotByIdentity => "an input does not compare by identity",
            Premise::BothEnds => "an input has both ends",
            Premise::NotIterated => "an input is not being iterated over",
            Premise::LockIsFree => "a lock is free",
            Premise::MachineWord => "an index fits a machine word",
            Premise::Computable => "a power or a shift is small enough for Ruby to compute",
            Premise::RoundingMode => "the rounding mode stays as it is",
        }
    }
}
