//! What a proof rests on and does not show. docs/trust.md's table is made from this one.

use std::fmt;

use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use crate::Name;
use crate::premise::Premise;

/// A row of the manual's table.
#[derive(Serialize)]
pub struct Entry {
    pub code: &'static str,
    /// With a placeholder in braces for each name.
    pub wording: &'static str,
    pub when: &'static str,
    pub enforced: bool,
}

macro_rules! assumptions {
    ($($variant:ident $(($($field:ident: $type:ty),*))? = $code:literal, enforced: $enforced:literal, $wording:literal,
        when: $when:literal;)*) => {
        #[derive(Clone, Debug, PartialEq)]
        pub enum Assumption {
            Premise(Premise),
            $(#[doc = $when] $variant $(($($type),*))?,)*
        }

        impl Assumption {
            /// All but the premises.
            pub const ENTRIES: &[Entry] = &[$(Entry { code: $code, wording: $wording, when: $when, enforced: $enforced }),*];

            #[allow(unused_variables)]
            pub fn code(&self) -> &'static str {
                match self {
                    Assumption::Premise(premise) => premise.code(),
                    $(Assumption::$variant $(($($field),*))? => $code,)*
                }
            }

            /// Whether the run-time checks that outlive a proof guard its callers if this is false. If not, all stay.
            #[allow(unused_variables)]
            pub fn is_enforced(&self) -> bool {
                match self {
                    Assumption::Premise(_) => true,
                    $(Assumption::$variant $(($($field),*))? => $enforced,)*
                }
            }
        }

        impl fmt::Display for Assumption {
            fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
                match self {
                    Assumption::Premise(premise) => out.write_str(premise.wording()),
                    $(Assumption::$variant $(($($field),*))? => write!(out, $wording),)*
                }
            }
        }
    };
}

assumptions! {
    TrustedSignature(callee: String) = "trusted-signature", enforced: true,
        "{callee} meets its signature, which is trusted",
        when: "The callee is `verify: false`";
    ModularSignature(callee: String) = "modular-signature", enforced: true,
        "{callee} meets its signature",
        when: "The callee is `modular: true`";
    IncludersSignature(method: Name) = "includers-signature", enforced: true,
        "includers meet the signature of `{method}`",
        when: "A module annotates a method that it leaves to its includers";
    CalleeFootprint(callee: String) = "callee-footprint", enforced: true,
        "{callee} writes nothing outside its footprint",
        when: "A trusted or modular callee's contract calls a predicate";
    CalleeFreezesNothing(callee: String) = "callee-freezes-nothing", enforced: true,
        "{callee} leaves nothing frozen, and no Hash with a default, behind",
        when: "A trusted or modular callee that is not `pure:` is taken by its signature";
    CalleeTakesNoLock(callee: String) = "callee-takes-no-lock", enforced: false,
        "{callee} takes no lock that its caller holds",
        when: "A trusted or modular callee is called inside `synchronize`";
    OpaqueCall(callee: String) = "harmless-call", enforced: false,
        "{callee} raises no accidental error, freezes nothing, keeps var_types, and makes only UTF-8 Strings",
        when: "The callee's source cannot be read, its receiver's class is not known, or it is another gem's and cannot be followed";
    NoForeignSubclass(class: Name) = "no-foreign-subclass", enforced: false,
        "no {class} that it is given or reads is of another gem's subclass that it does not name",
        when: "Such subclasses of String, Array or Hash cannot be followed, or slow the proof down";
    OrdinaryResults = "ordinary-results", enforced: true,
        "code that is not followed makes only UTF-8 Strings, and has no Hash compare by identity",
        when: "The method uses a String or a Hash that a block, a modular callee or an unreadable one gave it or could reach";
    CallerIteratesNothing = "caller-iterates-nothing", enforced: true,
        "whatever calls its block or proc is not iterating over a Hash which that adds to",
        when: "A block that is given out adds a key to a Hash or a Set that other code can reach";
    InertCall(callee: String) = "inert-call", enforced: true,
        "{callee} changes nothing, and raises no accidental error",
        when: "The callee is in `inert`, and is given arguments that it takes. An override of it is not";
    DecodedText(callee: String) = "decoded-text", enforced: false,
        "{callee} makes only UTF-8 Strings",
        when: "The callee reads a file, a stream or JSON, or cuts a String by bytes";
    DuckType(method: Name) = "duck-type", enforced: false,
        "`{method}` does as its duck type says",
        when: "It is called on a value of a duck type";
    UniversalMethod(method: Name) = "universal-method", enforced: false,
        "objects of unknown classes have Ruby's own `{method}`",
        when: "A method that every object has is called on one whose class is not known";
    GivesString(method: Name) = "gives-string", enforced: false,
        "`{method}` of an object of an unknown class gives a String",
        when: "`to_s` or `inspect` is called on one";
    NestedObjects = "nested-objects", enforced: false,
        "`inspect` and `hash` of nested objects raise nothing and change nothing",
        when: "The method inspects an object that holds more than plain values, or rescues an error whose message does";
    FairBlocks = "fair-blocks", enforced: true,
        "the other side of each block or proc freezes nothing, passes nothing frozen, and keeps `var_type`s and invariants",
        when: "A block or proc is passed in or given out";
    PureBlocks = "pure-blocks", enforced: false,
        "the blocks and procs passed in have no effects",
        when: "`blocks: :pure`";
    StateAfterRaise = "state-after-raise", enforced: false,
        "var_types and invariants hold after a call that raises",
        when: "The method changes things, and goes on after a block or an unseen callee raises";
    NoErrorAtHand = "no-error-at-hand", enforced: true,
        "no caller is handling an accidental error",
        when: "A bare `raise` is outside any `rescue` of the method's own";
    TodaysValue(variable: String) = "todays-value", enforced: false,
        "{variable} keeps today's value",
        when: "The method reads a global, class-level or thread variable or a mutable constant, and neither it nor a callee writes it";
    InferredType(value: String, ty: Name) = "inferred-type", enforced: false,
        "{value} is {ty}, as inferred",
        when: "An instance variable or a result has no annotation";
    TypeByUse(value: String, ty: String) = "type-by-use", enforced: false,
        "{value} is {ty}, as its uses suggest",
        when: "No annotation and no write gives it a class, and the method needs one";
    ConventionalMethod(method: Name) = "conventional-method", enforced: false,
        "an untyped value has `{method}`, which changes nothing and gives what it does in Ruby's own classes",
        when: "Such a value is only compared, hashed or printed";
    OrdinaryRows = "ordinary-rows", enforced: false,
        "the objects in a large table hold only UTF-8 text, and no Hash that compares by identity",
        when: "A table of more than 300 rows has objects other than Strings";
    ConstructorsDefault = "constructors-default", enforced: false,
        "a Hash has no default but the one that a constructor gives it",
        when: "That default is a constant, as in `Hash.new(0)`";
    StableKey = "stable-key", enforced: false,
        "no other code changes an Array while it is a key of a Hash",
        when: "The method uses a short Array as a key";
    SoundKeys = "sound-keys", enforced: false,
        "`eql?` of a Hash's keys changes nothing and raises nothing, and no key changes while it is one",
        when: "A key is a Struct, a collection, or an object with a `hash` of its own";
    UnsharedCollections = "unshared-collections", enforced: true,
        "the collections that it changes belong to no object that it does not look at",
        when: "The method changes a collection that it did not make, and a `var_type` speaks of such a collection's contents";
    SymbolKeywords = "symbol-keywords", enforced: false,
        "every keyword is a Symbol",
        when: "The signature has `**`";
    TopLevelReceiver = "top-level-receiver", enforced: false,
        "the receiver is a plain Object, as it is at the top level",
        when: "The method is defined at the top level";
    RealFloats = "real-floats", enforced: false,
        "Floats are exact real numbers",
        when: "`floats: :real`";
    Assumed(fact: String, place: String) = "assumed", enforced: false,
        "{fact} at {place}",
        when: "An `RTR.assume` is on some path";
    Model(fact: String) = "model", enforced: true,
        "{fact}",
        when: "A model stands in for a method, as Active Record's do, and says what it takes for granted";
}

impl Assumption {
    pub fn premise(&self) -> Option<Premise> {
        if let Assumption::Premise(premise) = self { Some(*premise) } else { None }
    }
}

impl Serialize for Assumption {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Assumption", 3)?;
        fields.serialize_field("code", self.code())?;
        fields.serialize_field("text", &self.to_string())?;
        fields.serialize_field("premise", &self.premise().is_some())?;
        fields.end()
    }
}
