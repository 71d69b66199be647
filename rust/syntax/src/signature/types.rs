//! Types.

use std::sync::Arc;

use num_bigint::BigInt;
use rtr_ir::Name;
use rtr_ir::signature::{Form, Type};
use rtr_ir::source::Span;

use super::cursor::word;
use super::{Parse, Parser};
use crate::SyntaxError;

const GENERICS: [(&str, usize, &str); 4] =
    [("Array", 1, "Array<A>"), ("Hash", 2, "Hash<K, V>"), ("Range", 1, "Range<A>"), ("Set", 1, "Set<A>")];

/// Ruby's reserved words that could pass for a binder.
const RESERVED: &str = "alias and begin break case class def do else elsif end ensure false for if in module next nil \
    not redo rescue retry return self super then true undef unless until when while yield";

impl Parser<'_> {
    /// A binder covers the members before it, back to the previous binder or refinement.
    pub(super) fn ty(&mut self) -> Parse<Arc<Type>> {
        self.nested(|parser| parser.union(Self::bound))
    }

    fn union(&mut self, member: fn(&mut Self) -> Parse<Arc<Type>>) -> Parse<Arc<Type>> {
        let start = self.cursor.offset;
        let first = member(self)?;
        if self.cursor.word() != "or" {
            return Ok(first);
        }
        let mut members = vec![first];
        while self.cursor.take_word("or") {
            members.push(member(self)?);
        }
        Ok(self.finish(start, Form::Union { members }))
    }

    fn bound(&mut self) -> Parse<Arc<Type>> {
        let start = self.cursor.offset;
        let base = self.union(Self::primary)?;
        let binder = self.binder()?;
        let refinement = self.cursor.sees("{").then(|| self.refinement(binder.as_ref())).transpose()?;
        if binder.is_none() && refinement.is_none() {
            return Ok(base);
        }
        Ok(self.finish(start, Form::Bound { base, binder, refinement }))
    }

    fn binder(&mut self) -> Parse<Option<Name>> {
        let name = self.cursor.word();
        if self.cursor.sees("|") {
            return Err(self.cursor.error("a union is written with `or`, not `|`"));
        }
        if self.cursor.sees("?") {
            return Err(self.cursor.error("a type that admits nil is written `A or nil`"));
        }
        if name == "or"
            || !name.starts_with(|first: char| first == '_' || (first.is_alphabetic() && !first.is_uppercase()))
        {
            return Ok(None);
        }
        if RESERVED.split_whitespace().any(|reserved| reserved == name) {
            return Err(self.cursor.error(format!("`{name}` is a Ruby keyword, so it cannot be a binder")));
        }
        Ok(Some(self.cursor.advance(name.len()).into()))
    }

    fn primary(&mut self) -> Parse<Arc<Type>> {
        let start = self.cursor.offset;
        let word = self.cursor.word();
        let form = if self.cursor.take("(") {
            let inner = self.ty()?;
            self.cursor.expect(")", "to end the group")?;
            return Ok(inner);
        } else if self.cursor.take("[") {
            self.tuple_or_duck()?
        } else if self.cursor.take("{") {
            self.record_or_proc()?
        } else if self.cursor.sees("%") {
            self.special()?
        } else if self.cursor.sees("::") || word.starts_with(char::is_uppercase) {
            self.named()?
        } else if let Some(name) = self.cursor.symbol() {
            Form::Symbol { name: name.into() }
        } else if let Some(form) = self.integer()? {
            form
        } else {
            self.keyword()?
        };
        Ok(self.finish(start, form))
    }

    fn keyword(&mut self) -> Parse<Form> {
        let form = match self.cursor.word() {
            "nil" => Form::Nil,
            "self" => Form::SelfType,
            "true" => Form::Truth { value: true },
            "false" => Form::Truth { value: false },
            other => {
                let advice = match other {
                    "bool" | "boolean" => "; write `%bool`",
                    "untyped" | "any" | "void" | "top" => "; write `%any`",
                    _ if self.cursor.rest().starts_with(['"', '\'']) => "; write `String s { s == \"...\" }`",
                    _ => "",
                };
                let mut error = self.cursor.expected("a type");
                error.message += advice;
                return Err(error);
            }
        };
        self.cursor.advance(self.cursor.word().len());
        Ok(form)
    }

    fn integer(&mut self) -> Parse<Option<Form>> {
        let rest = self.cursor.rest();
        let sign = usize::from(rest.starts_with('-'));
        let digits = word(&rest[sign..]);
        if !digits.starts_with(|first: char| first.is_ascii_digit()) {
            return Ok(None);
        }
        let (literal, after) = rest.split_at(sign + digits.len());
        let is_decimal = !after.starts_with('.') && (digits == "0" || !digits.starts_with('0'));
        let value = literal.parse::<BigInt>().ok().filter(|_| is_decimal);
        let value = value.ok_or_else(|| self.cursor.error("only a decimal integer can be a type; use a refinement"))?;
        self.cursor.advance(literal.len());
        Ok(Some(Form::Integer { digits: value.to_string() }))
    }

    fn special(&mut self) -> Parse<Form> {
        let start = self.cursor.offset;
        let class = |name: &str| Form::Named { absolute: true, path: vec![name.into()], arguments: Vec::new() };
        Ok(match self.cursor.advance(1 + word(&self.cursor.rest()[1..]).len()) {
            "%" => return Err(SyntaxError::new("expected a name after `%`", start)),
            "%bool" => Form::Bool,
            "%any" => Form::Any,
            "%bot" => Form::Bottom,
            "%integer" => class("Integer"),
            "%numeric" => class("Numeric"),
            "%real" => {
                let member =
                    |name: &str| Arc::new(Type { form: class(name), text: name.into(), span: self.span(start) });
                Form::Union { members: ["Integer", "Float", "Rational"].map(member).into() }
            }
            name => Form::Alias { name: name.into() },
        })
    }

    fn named(&mut self) -> Parse<Form> {
        let start = self.cursor.offset;
        let absolute = self.cursor.take("::");
        let mut path: Vec<Name> = Vec::new();
        while path.is_empty() || self.cursor.take("::") {
            if !self.cursor.word().starts_with(char::is_uppercase) {
                return Err(self.cursor.expected("a constant after `::`"));
            }
            path.push(self.cursor.advance(self.cursor.word().len()).into());
        }
        if self.cursor.sees("[") {
            return Err(self.cursor.error("type arguments go in angle brackets, as in `Array<Integer>`"));
        }
        if !self.cursor.take("<") {
            return Ok(Form::Named { absolute, path, arguments: Vec::new() });
        }
        if self.cursor.sees(">") {
            return Err(self.cursor.expected("a type"));
        }
        let arguments = self.list(">", Self::ty)?;
        let generic = GENERICS.iter().find(|(name, ..)| matches!(&path[..], [only] if &**only == *name));
        if let Some((name, _, example)) = generic.filter(|(_, count, _)| *count != arguments.len()) {
            return Err(SyntaxError::new(
                format!("wrong number of type arguments: `{name}` is written `{example}`"),
                start,
            ));
        }
        Ok(Form::Named { absolute, path, arguments })
    }

    fn tuple_or_duck(&mut self) -> Parse<Form> {
        let mut ahead = self.cursor;
        if ahead.label().is_none() || !ahead.sees("(") {
            return Ok(Form::Tuple { items: self.list("]", Self::ty)? });
        }
        let methods = self.list("]", |parser| {
            let name = parser.cursor.label().ok_or_else(|| parser.cursor.expected("a method's name and `:`"))?;
            Ok((name.into(), parser.nested(Self::signature)?.into()))
        })?;
        Ok(Form::Duck { methods })
    }

    fn record_or_proc(&mut self) -> Parse<Form> {
        if self.cursor.sees("(") {
            let signature = self.nested(Self::signature)?.into();
            self.cursor.expect("}", "to end the proc's signature")?;
            return Ok(Form::Proc { signature });
        }
        let mut keys = Vec::new();
        let fields = self.list("}", |parser| {
            let offset = parser.cursor.offset;
            let key = parser.record_key()?;
            if keys.contains(&key) {
                return Err(SyntaxError::new(format!("the key `{key}` is given twice"), offset));
            }
            keys.push(key.clone());
            Ok((key, parser.ty()?))
        })?;
        Ok(Form::Record { fields })
    }

    fn record_key(&mut self) -> Parse<Name> {
        if let Some(key) = self.cursor.symbol() {
            self.cursor.expect("=>", "after the key")?;
            return Ok(key.into());
        }
        Ok(self.cursor.label().ok_or_else(|| self.cursor.expected("a record's `key:` or a proc's `(`"))?.into())
    }

    fn finish(&self, start: usize, form: Form) -> Arc<Type> {
        let span = self.span(start);
        Arc::new(Type { form, text: span.text().to_owned(), span })
    }

    fn span(&self, start: usize) -> Span {
        Span { source: self.source.clone(), start: start as u32, end: self.cursor.end as u32 }
    }
}
