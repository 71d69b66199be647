//! Types and labels as text, for the stored file and for queries.
//!
//! A type is `Name`, `Name[A | B, C]`, `singleton(Name)` or `untyped`; `bot` is the empty union. A label is a type,
//! `?Type` (maybe), `-` (absent), `{}` (a block) or `{A, B -> C}`, with `...` after arguments that are not exact.

use std::fmt::{self, Display, Formatter};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::{Label, Name, Type, Union, Yield};

const MAX_DEPTH: usize = 16;

impl Display for Type {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Type::Instance(name) => out.write_str(name),
            Type::Singleton(name) => write!(out, "singleton({name})"),
            Type::Collection(name, parts) => write!(out, "{name}[{}]", join(parts.iter().map(union_text), ", ")),
            Type::Unknown | Type::Variable | Type::Duck(_) => out.write_str("untyped"),
        }
    }
}

impl Display for Label {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Label::Absent => out.write_str("-"),
            Label::Is(ty) => ty.fmt(out),
            Label::Maybe(ty) => write!(out, "?{ty}"),
            Label::Same(layer) => write!(out, "={layer}"),
            Label::Block(None) => out.write_str("{}"),
            Label::Block(Some(run)) => {
                let more = (!run.is_exact).then(|| "...".to_owned());
                let arguments = join(run.arguments.iter().map(Type::to_string).chain(more), ", ");
                write!(out, "{{{arguments} -> {}}}", run.result.clone().map_or(Label::Absent, Label::Is))
            }
        }
    }
}

pub(crate) fn join(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

fn union_text(union: &Union) -> String {
    if union.is_empty() { "bot".to_owned() } else { join(union, " | ") }
}

pub(crate) struct Reader<'a> {
    rest: &'a str,
    depth: usize,
}

pub(crate) type Read<T> = Result<T, String>;

impl<'a> Reader<'a> {
    /// Reads all of the text.
    pub fn whole<T>(text: &'a str, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        let mut reader = Reader { rest: text, depth: 0 };
        let value = read(&mut reader)?;
        if reader.rest.trim().is_empty() { Ok(value) } else { Err(reader.expected("the end")) }
    }

    pub fn take(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    /// A `name:` that starts a keyword argument.
    pub fn keyword(&mut self) -> Option<Name> {
        let (name, rest) = self.rest.trim_start().split_once(':')?;
        (!name.is_empty() && name.chars().all(is_word) && !rest.starts_with(':')).then(|| {
            self.rest = rest;
            name.into()
        })
    }

    /// Items up to and including `end`.
    pub fn list<T>(&mut self, end: &str, mut item: impl FnMut(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        let mut items = Vec::new();
        while !self.take(end) {
            if !items.is_empty() && !self.take(",") {
                return Err(self.expected(&format!("`,` or `{end}`")));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// It takes RBS's `nil`, `bool` and `A?` too, as people write them in queries.
    pub fn union(&mut self) -> Read<Union> {
        let mut union = Union::new();
        loop {
            if self.take("bool") {
                union.extend(["TrueClass", "FalseClass"].map(Type::instance));
            } else if !self.take("bot") {
                union.insert(self.ty()?);
            }
            if self.take("?") {
                union.insert(Type::instance("NilClass"));
            }
            if !self.take("|") && !self.take("or ") {
                return Ok(union);
            }
        }
    }

    fn ty(&mut self) -> Read<Type> {
        let words = [("nil", "NilClass"), ("true", "TrueClass"), ("false", "FalseClass")];
        if let Some((_, class)) = words.iter().find(|(word, _)| self.take(word)) {
            return Ok(Type::instance(class));
        }
        if ["untyped", "%any", "_", "?"].iter().any(|word| self.take(word)) {
            return Ok(Type::Unknown);
        }
        if self.take("singleton(") {
            let name = self.name()?;
            return if self.take(")") { Ok(Type::Singleton(name)) } else { Err(self.expected("`)`")) };
        }
        let name = self.name()?;
        let Some((_, end)) = [("[", "]"), ("<", ">")].into_iter().find(|(start, _)| self.take(start)) else {
            return Ok(Type::Instance(name));
        };
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err("a type is nested too deeply".to_owned());
        }
        let parts = self.list(end, Self::union)?;
        self.depth -= 1;
        Ok(Type::Collection(name, parts.into()))
    }

    fn name(&mut self) -> Read<Name> {
        self.take("::");
        let text = self.rest.trim_start();
        let (name, rest) = text.split_at(text.find(|next| !is_word(next) && next != ':').unwrap_or(text.len()));
        if !Type::is_constant_path(name) {
            return Err(self.expected("a type"));
        }
        self.rest = rest;
        Ok(name.into())
    }

    fn label(&mut self) -> Read<Label> {
        if self.take("-") {
            Ok(Label::Absent)
        } else if self.take("?") {
            self.ty().map(Label::Maybe)
        } else if self.take("{}") {
            Ok(Label::Block(None))
        } else if self.take("{") {
            let items = self.list("->", |reader| if reader.take("...") { Ok(None) } else { reader.ty().map(Some) })?;
            let result = if self.take("-") { None } else { Some(self.ty()?) };
            let is_exact = items.iter().all(Option::is_some);
            let run = Yield { arguments: items.into_iter().flatten().collect(), is_exact, result };
            if self.take("}") { Ok(Label::Block(Some(run))) } else { Err(self.expected("`}`")) }
        } else {
            self.ty().map(Label::Is)
        }
    }

    fn expected(&self, what: &str) -> String {
        match self.rest.trim() {
            "" => format!("expected {what} at the end"),
            rest => format!("expected {what} at `{}`", rest.chars().take(30).collect::<String>()),
        }
    }
}

fn is_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_' || !character.is_ascii()
}

impl Type {
    /// Ruby names some classes in ways that no program can write, such as `fatal` and `#<Module:0x1>::A`.
    pub fn is_constant_path(name: &str) -> bool {
        name.split("::").all(|part| part.starts_with(char::is_uppercase) && part.chars().all(is_word))
    }
}

macro_rules! stored_as_text {
    ($type:ty, $read:ident) => {
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Reader::whole(&String::deserialize(deserializer)?, Reader::$read).map_err(de::Error::custom)
            }
        }
    };
}

stored_as_text!(Type, ty);
stored_as_text!(Label, label);
