//! The small structured language that Ruby is lowered to.
//!
//! `unless`, `until`, `case`, patterns, `&.`, `||=`, multiple assignment and the like never get this far.

use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::Name;
use crate::outline::Outline;
use crate::source::Span;

/// A method, a block, a lambda or a refinement: one scope of local variables.
#[derive(Debug)]
pub struct Body {
    pub parameters: Parameters,
    pub code: Node,
    pub span: Span,
}

/// Anonymous, numbered, `...` and destructured parameters are given names; `code` begins by taking the last kind apart.
#[derive(Debug, Default)]
pub struct Parameters {
    pub required: Vec<Name>,
    pub optional: Vec<(Name, Node)>,
    pub rest: Option<Name>,
    pub trailing: Vec<Name>,
    /// Each keyword, with its default unless it is required.
    pub keywords: Vec<(Name, Option<Node>)>,
    pub keyword_rest: Option<Name>,
    pub block: Option<Name>,
    /// Written `**nil`.
    pub refuses_keywords: bool,
    /// Written `|a,|`: a block takes an array apart, as if it had a rest parameter.
    pub trailing_comma: bool,
}

impl Parameters {
    pub fn has_defaults(&self) -> bool {
        !self.optional.is_empty() || self.keywords.iter().any(|(_, default)| default.is_some())
    }

    /// The positional parameters, apart from the rest.
    pub fn named_count(&self) -> usize {
        self.required.len() + self.optional.len() + self.trailing.len()
    }
}

#[derive(Debug)]
pub struct Node {
    pub kind: Kind,
    pub span: Span,
}

/// A local variable, `depth` bodies out from the one that names it. Until it is set it reads as nil.
///
/// A depth past the outermost lowered body names a variable that a block captured. Temporaries begin with `%`.
#[derive(Clone, Debug)]
pub struct Local {
    pub name: Name,
    pub depth: u32,
}

#[derive(Debug)]
pub enum Kind {
    Nil,
    Bool(bool),
    SelfValue,
    Integer(BigInt),
    Float(f64),
    Rational(BigRational),
    Symbol(Name),
    /// Always valid UTF-8; any other literal is `Unsupported`.
    String {
        text: Name,
        frozen: bool,
    },
    /// A new String joined from parts, each of which gives a String.
    Concat(Vec<Node>),
    /// `options` are the bits of `Regexp#options`.
    Regexp {
        source: Name,
        options: u32,
    },
    Array(Vec<Item>),
    Hash(Vec<Entry>),
    Range {
        from: Box<Node>,
        to: Box<Node>,
        exclusive: bool,
    },
    Lambda(Arc<Body>),

    Get(Variable),
    /// Gives the value that it stores.
    Set(Variable, Box<Node>),
    /// Whether an instance variable of `self` is set: true or false.
    HasField(Name),
    Constant(ConstantScope, Name),

    /// Gives its last value, or nil.
    Sequence(Vec<Node>),
    If {
        test: Box<Node>,
        then: Box<Node>,
        otherwise: Box<Node>,
    },
    And(Box<Node>, Box<Node>),
    Or(Box<Node>, Box<Node>),
    /// Runs `body` while `test` is truthy, and gives nil.
    While {
        test: Box<Node>,
        body: Box<Node>,
        body_first: bool,
    },
    /// Leaves the nearest method or lambda.
    Return(Box<Node>),
    /// Leaves the nearest `While` in this body, or else the call that this block was given to.
    Break(Box<Node>),
    /// Ends this round of the nearest `While` in this body, or else this run of the block.
    Next(Box<Node>),
    Retry,
    Rescue {
        body: Box<Node>,
        handlers: Vec<Handler>,
        otherwise: Option<Box<Node>>,
    },
    Ensure {
        body: Box<Node>,
        cleanup: Box<Node>,
    },

    Call(Box<Call>),
    /// A bare `super` has its arguments spelt out. With no block of its own, it passes on the method's.
    Super(Arguments),
    Yield(Arguments),
    Intrinsic(Intrinsic, Vec<Node>),
    /// `old(EXPR)`, in a refinement or a loop invariant.
    Old(Box<Node>),
    /// Only in a file that was lowered whole.
    Outline(Box<Outline>),
    /// Matters only if a path reaches it. The text is a noun phrase, such as "a backtick command".
    Unsupported(Name),
}

#[derive(Clone, Debug)]
pub enum Variable {
    Local(Local),
    Instance(Name),
    Class(Name),
    Global(Name),
}

#[derive(Debug)]
pub enum ConstantScope {
    Lexical,
    Top,
    Within(Box<Node>),
}

#[derive(Debug)]
pub enum Item {
    One(Node),
    Splat(Node),
}

#[derive(Debug)]
pub enum Entry {
    Pair(Node, Node),
    Splat(Node),
}

#[derive(Debug)]
pub struct Handler {
    /// Empty for a bare `rescue`.
    pub classes: Vec<Item>,
    /// Set to the exception before `body` runs.
    pub variable: Option<Local>,
    pub body: Node,
}

#[derive(Debug)]
pub struct Call {
    pub receiver: Node,
    pub name: Name,
    pub arguments: Arguments,
    pub style: CallStyle,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CallStyle {
    /// `x.name`.
    Public,
    /// `name()`, `self.name`, or the `===` of a `when`: these reach private methods.
    Private,
    /// A bare `name`, which fails with a NameError rather than a NoMethodError.
    Bare,
}

#[derive(Debug, Default)]
pub struct Arguments {
    pub positional: Vec<Item>,
    /// A trailing hash without braces.
    pub keywords: Vec<Entry>,
    pub block: Option<BlockArgument>,
}

impl Arguments {
    pub fn literal_block(&self) -> Option<&Body> {
        if let Some(BlockArgument::Literal(body)) = &self.block { Some(body) } else { None }
    }

    pub fn has_splat(&self) -> bool {
        self.positional.iter().any(|item| matches!(item, Item::Splat(_)))
            || self.keywords.iter().any(|entry| matches!(entry, Entry::Splat(_)))
    }
}

#[derive(Debug)]
pub enum BlockArgument {
    Literal(Arc<Body>),
    /// `&value`.
    Value(Box<Node>),
}

/// What Ruby's syntax does without a call that a program could redefine.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Intrinsic {
    /// `(value)`: true for nil and false, else false.
    Falsy,
    /// `(value)`: true only for nil.
    IsNil,
    /// `(value)`: the String that interpolation makes of it.
    Interpolate,
    /// `(string)`: its Symbol.
    Intern,
    /// `(value)`: the Array that multiple assignment takes apart.
    Destructure,
    /// `(array)`: its length.
    Length,
    /// `(array, index)`: the element, or nil. The index is not negative.
    ItemAt,
    /// `(array, before, after)`: a new Array without that many elements at each end.
    Middle,
    /// `(array, before, after, n)`: what the nth of the `after` targets that follow a splat is given.
    TrailingItem,
    /// `(value)`: the Array that an array pattern matches, or nil.
    Deconstruct,
    /// `(value, keys or nil)`: the Hash that a hash pattern matches, or nil.
    DeconstructKeys,
    /// `(hash, key)`: the value, for a key that is there.
    ValueAt,
    /// `(hash, key)`: whether the key is there.
    HasKey,
    /// `(hash, keys)`: a new Hash without those keys.
    Without,
    /// `(hash)`: whether it has no keys.
    NoKeys,
    /// `(value)`: raises NoMatchingPatternError.
    NoMatch,
    /// `(value)`: raises NoMatchingPatternKeyError.
    NoMatchingKey,
    /// `()`: whether the nearest method was given a block.
    BlockGiven,
    /// `(receiver, name)`: truthy if `defined?(receiver.name)` is. Even on `self`, a private method does not count.
    DefinedMethod,
    /// `(path)`: whether `defined?` finds the constant, whose path is given as a Symbol.
    DefinedConstant,
    /// `(source, options)`: the Regexp of a literal with interpolation.
    DynamicRegexp,
}
