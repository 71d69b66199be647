//! What a proof may take for granted of its inputs, though no signature says it.

use crate::assumption::Entry;

macro_rules! premises {
    ($($variant:ident = $code:literal, $wording:literal, when: $when:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Premise {
            $($variant,)*
        }

        impl Premise {
            pub const ENTRIES: &[Entry] = &[$(Entry { code: $code, wording: $wording, when: $when, enforced: true }),*];
        }
    };
}

// Each `when` completes "The method".
premises! {
    NotFrozen = "not-frozen", "an input is not frozen",
        when: "writes to it, or asks whether it is frozen";
    ValidUtf8 = "valid-utf8", "an input is valid UTF-8",
        when: "does more with a String than take its size or compare it by `==`";
    NoDefault = "no-default", "an input has no default",
        when: "looks up a key that may be missing, or copies the Hash";
    NotByIdentity = "not-by-identity", "an input does not compare by identity",
        when: "looks up or stores a key that may be `eql?` to another object, such as a String";
    BothEnds = "both-ends", "an input has both ends",
        when: "reads an end of a Range";
    NotIterated = "not-iterated", "an input is not being iterated over",
        when: "adds a key to a Hash or a Set";
    LockIsFree = "lock-is-free", "a lock is free",
        when: "synchronizes on a Mutex that it did not make";
    MachineWord = "machine-word", "an index fits a machine word",
        when: "passes a core method an index or a count that nothing bounds, and does not rescue the RangeError";
    SmallCount = "small-count", "a base or a number of digits fits 32 bits",
        when: "passes a core method one that nothing bounds, and does not rescue the RangeError";
    Computable = "computable", "a power or a shift is small enough for Ruby to compute",
        when: "raises an Integer to a power, or shifts it left, and nothing bounds the result";
    RoundingMode = "rounding-mode", "the rounding mode stays as it is",
        when: "rounds a BigDecimal without naming a mode";
    PlainZone = "plain-zone", "a Time has no time zone object, and an offset of whole seconds",
        when: "asks a Time for its `zone` or its `utc_offset`";
    Separators = "separators", "the default separators stay as they are",
        when: "calls `join`, `split`, `chomp` or `lines` with no separator, so that Ruby reads `$,`, `$;` or `$/`";
}

impl Premise {
    pub fn code(self) -> &'static str {
        Premise::ENTRIES[self as usize].code
    }

    /// The same for every subject, so that a report can give it once.
    pub fn wording(self) -> &'static str {
        Premise::ENTRIES[self as usize].wording
    }
}
