//! Numbers, text, arrays, hashes and ranges.

use std::collections::HashSet;

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use rtr_ir::Name;
use rtr_ir::code::{Entry, Intrinsic, Item, Kind};
use ruby_prism as prism;

use super::bodies::{ANONYMOUS_KEYWORDS, ANONYMOUS_REST};
use super::build::At;
use super::{Lowered, Lowerer, Position, Unsupported};

/// The bits of `Regexp#options`.
const IGNORECASE: u32 = 1;
const EXTENDED: u32 = 2;
const MULTILINE: u32 = 4;
const FIXEDENCODING: u32 = 16;
const NOENCODING: u32 = 32;

const NOT_UTF8: Unsupported = Unsupported("a literal that is not UTF-8");

impl Lowerer<'_> {
    pub(super) fn literal(&mut self, at: &At, node: &prism::Node<'_>) -> Option<Lowered> {
        let kind = cast!(node, {
            as_nil_node(_) => Ok(Kind::Nil),
            as_true_node(_) => Ok(Kind::Bool(true)),
            as_false_node(_) => Ok(Kind::Bool(false)),
            as_integer_node(integer) => Ok(Kind::Integer(big(&integer.value()))),
            as_float_node(float) => Ok(Kind::Float(float.value())),
            as_rational_node(ratio) => {
                Ok(Kind::Rational(BigRational::new(big(&ratio.numerator()), big(&ratio.denominator()))))
            },
            as_source_line_node(_) => Ok(Kind::Integer(at.0.line().into())),
            as_symbol_node(symbol) => self.symbol(&symbol).map(Kind::Symbol),
            as_string_node(string) => self.text(&string).map(|text| Kind::String { text, frozen: string.is_frozen() || self.freezes && !string.is_mutable() }),
            as_interpolated_string_node(string) => self.interpolated_string(&string),
            as_interpolated_symbol_node(symbol) => {
                self.concat(&symbol.parts()).map(|text| Kind::Intrinsic(Intrinsic::Intern, vec![at.node(text)]))
            },
            as_regular_expression_node(regexp) => self.regexp(&regexp),
            as_interpolated_regular_expression_node(regexp) => self.interpolated_regexp(at, &regexp),
            as_array_node(array) => self.items(array.elements().iter()).map(Kind::Array),
            as_hash_node(hash) => self.entries(&hash.elements()).map(Kind::Hash),
            as_keyword_hash_node(hash) => self.braceless_hash(&hash),
            as_range_node(range) => Ok(Kind::Range {
                from: self.optional(at, range.left(), Position::Used).into(),
                to: self.optional(at, range.right(), Position::Used).into(),
                exclusive: range.is_exclude_end(),
            }),
            _ => return None,
        });
        Some(kind.map(|kind| at.node(kind)))
    }

    pub(super) fn items<'pr>(&mut self, nodes: impl Iterator<Item = prism::Node<'pr>>) -> Lowered<Vec<Item>> {
        nodes.map(|node| self.item(&node)).collect()
    }

    pub(super) fn item(&mut self, node: &prism::Node<'_>) -> Lowered<Item> {
        Ok(match node.as_splat_node().map(|splat| splat.expression()) {
            Some(Some(list)) => Item::Splat(self.value(&list)),
            Some(None) => Item::Splat(self.forwarded(&self.at(&node.location()), ANONYMOUS_REST)?),
            None => Item::One(self.value(node)),
        })
    }

    pub(super) fn entries(&mut self, nodes: &prism::NodeList<'_>) -> Lowered<Vec<Entry>> {
        let entries = nodes.iter().map(|node| self.entry(&node)).collect::<Lowered<Vec<_>>>()?;
        // Ruby's parsers drop or move a repeated key, each in its own way.
        if self.is_exact && repeats_a_key(&entries, &mut HashSet::new()) {
            return Err(Unsupported("a hash literal that repeats a key"));
        }
        Ok(entries)
    }

    fn entry(&mut self, node: &prism::Node<'_>) -> Lowered<Entry> {
        if let Some(pair) = node.as_assoc_node() {
            return Ok(Entry::Pair(self.value(&pair.key()), self.value(&pair.value())));
        }
        Ok(Entry::Splat(match node.as_assoc_splat_node().and_then(|splat| splat.value()) {
            Some(hash) => self.value(&hash),
            None => self.forwarded(&self.at(&node.location()), ANONYMOUS_KEYWORDS)?,
        }))
    }

    /// As in `[a: 1]` or `return a: 1`. If it turns out empty, Ruby leaves it out altogether.
    fn braceless_hash(&mut self, hash: &prism::KeywordHashNode<'_>) -> Lowered<Kind> {
        if hash.elements().iter().all(|node| node.as_assoc_node().is_none()) {
            return Err(Unsupported("a `**` outside a call or a hash"));
        }
        self.entries(&hash.elements()).map(Kind::Hash)
    }

    pub(super) fn symbol(&self, symbol: &prism::SymbolNode<'_>) -> Lowered<Name> {
        let bytes = symbol.unescaped();
        if !bytes.is_ascii() && (!self.is_utf8 || symbol.is_forced_binary_encoding()) {
            return Err(NOT_UTF8);
        }
        utf8(bytes)
    }

    fn text(&self, string: &prism::StringNode<'_>) -> Lowered<Name> {
        if !string.unescaped().is_ascii() && (!self.is_utf8 || string.is_forced_binary_encoding()) {
            return Err(NOT_UTF8);
        }
        utf8(string.unescaped())
    }

    /// Adjacent literals and indented heredocs come in parts, yet are as frozen as any other plain literal.
    fn interpolated_string(&mut self, string: &prism::InterpolatedStringNode<'_>) -> Lowered<Kind> {
        let mut pieces = Vec::new();
        if !plain_pieces(&string.parts(), &mut pieces) {
            return self.concat(&string.parts());
        }
        let text = pieces.iter().map(|piece| self.text(piece)).collect::<Lowered<Vec<_>>>()?.concat();
        Ok(Kind::String { text: text.into(), frozen: string.is_frozen() || self.freezes && !string.is_mutable() })
    }

    fn concat(&mut self, parts: &prism::NodeList<'_>) -> Lowered<Kind> {
        let parts = parts.iter().map(|part| {
            let at = self.at(&part.location());
            let value = cast!(part, {
                as_embedded_statements_node(code) => self.statements(&at, code.statements(), Position::Used),
                as_embedded_variable_node(code) => self.value(&code.variable()),
                _ => return self.value(&part),
            });
            at.intrinsic(Intrinsic::Interpolate, [value])
        });
        Ok(Kind::Concat(parts.collect()))
    }

    fn regexp(&self, regexp: &prism::RegularExpressionNode<'_>) -> Lowered<Kind> {
        let source = utf8(regexp.unescaped())?;
        let is_foreign = regexp.is_euc_jp() || regexp.is_windows_31j();
        let has_property = escapes(&source).any(|escape| matches!(escape, [b'p' | b'P', ..]));
        let is_fixed = regexp.is_utf_8() || regexp.is_forced_utf8_encoding() || !source.is_ascii() || has_property;
        if is_foreign || escapes(&source).any(is_high_byte) || (is_fixed && (!self.is_utf8 || regexp.is_ascii_8bit())) {
            return Err(Unsupported("a regexp on bytes or on another encoding"));
        }
        let flags = [
            (regexp.is_ignore_case(), IGNORECASE),
            (regexp.is_extended(), EXTENDED),
            (regexp.is_multi_line(), MULTILINE),
            (is_fixed, FIXEDENCODING),
            (regexp.is_ascii_8bit(), NOENCODING),
        ];
        Ok(Kind::Regexp { source, options: flags.iter().filter(|(is_set, _)| *is_set).map(|(_, bit)| bit).sum() })
    }

    fn interpolated_regexp(&mut self, at: &At, regexp: &prism::InterpolatedRegularExpressionNode<'_>) -> Lowered<Kind> {
        if regexp.is_once() {
            return Err(Unsupported("a regexp that is interpolated once"));
        }
        if regexp.is_euc_jp() || regexp.is_windows_31j() || regexp.is_ascii_8bit() {
            return Err(Unsupported("a regexp on bytes or on another encoding"));
        }
        let options = usize::from(regexp.is_ignore_case()) * IGNORECASE as usize
            + usize::from(regexp.is_extended()) * EXTENDED as usize
            + usize::from(regexp.is_multi_line()) * MULTILINE as usize
            + usize::from(regexp.is_utf_8()) * FIXEDENCODING as usize;
        let source = at.node(self.concat(&regexp.parts())?);
        Ok(Kind::Intrinsic(Intrinsic::DynamicRegexp, vec![source, at.count(options)]))
    }
}

fn big(integer: &prism::Integer<'_>) -> BigInt {
    let (is_negative, digits) = integer.to_u32_digits();
    BigInt::from_slice(if is_negative { Sign::Minus } else { Sign::Plus }, digits)
}

fn utf8(bytes: &[u8]) -> Lowered<Name> {
    std::str::from_utf8(bytes).map(Name::from).map_err(|_| NOT_UTF8)
}

/// Collects the pieces of a literal, and says whether it has no interpolation.
fn plain_pieces<'pr>(parts: &prism::NodeList<'pr>, pieces: &mut Vec<prism::StringNode<'pr>>) -> bool {
    parts.iter().all(|part| {
        cast!(part, {
            as_string_node(piece) => {
                pieces.push(piece);
                true
            },
            as_interpolated_string_node(inner) => plain_pieces(&inner.parts(), pieces),
            _ => false,
        })
    })
}

/// The text after each backslash that is not itself escaped.
fn escapes(source: &str) -> impl Iterator<Item = &[u8]> {
    let mut rest = source.as_bytes();
    std::iter::from_fn(move || {
        let escape = &rest[rest.iter().position(|&byte| byte == b'\\')? + 1..];
        rest = escape.get(1..).unwrap_or_default();
        Some(escape)
    })
}

fn is_high_byte(escape: &[u8]) -> bool {
    matches!(
        escape,
        [b'x', b'8' | b'9' | b'a'..=b'f' | b'A'..=b'F', b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F', ..]
            | [b'2' | b'3', b'0'..=b'7', b'0'..=b'7', ..]
            | [b'M', b'-', ..]
    )
}

fn repeats_a_key(entries: &[Entry], seen: &mut HashSet<String>) -> bool {
    entries.iter().any(|entry| match entry {
        Entry::Pair(key, _) => match &key.kind {
            Kind::String { text, .. } => !seen.insert(format!("{text:?}")),
            Kind::Symbol(_) | Kind::Integer(_) | Kind::Float(_) | Kind::Rational(_) | Kind::Regexp { .. } => {
                !seen.insert(format!("{:?}", key.kind))
            }
            _ => false,
        },
        Entry::Splat(hash) => matches!(&hash.kind, Kind::Hash(inner) if repeats_a_key(inner, seen)),
    })
}
