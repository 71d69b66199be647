//! What a reason says of an exception.

use std::fmt;

use crate::Name;

#[derive(Clone, Debug, PartialEq)]
pub struct Exception {
    pub class: String,
    pub message: Option<Message>,
}

/// An exception's message. Those that decide who is to blame are told apart.
#[derive(Clone, Debug, PartialEq)]
pub enum Message {
    /// The receiver's class is `None` for nil.
    MissingMethod {
        name: Name,
        receiver: Option<Name>,
    },
    MissingConstant(Name),
    Arity,
    Incomparable,
    /// A core method was given nil.
    RefusedNil(String),
    Other(String),
}

impl Exception {
    /// Whether it says that something other than nil is of the wrong class.
    pub fn is_about_class(&self) -> bool {
        match &self.message {
            Some(Message::MissingMethod { receiver: None, .. } | Message::RefusedNil(_)) => false,
            Some(Message::Incomparable) => true,
            _ => matches!(&*self.class, "NoMethodError" | "NameError" | "TypeError"),
        }
    }
}

impl Message {
    /// The method or the constant that is not defined.
    pub fn missing_name(&self) -> Option<&str> {
        match self {
            Message::MissingMethod { name, .. } | Message::MissingConstant(name) => Some(name),
            _ => None,
        }
    }
}

impl From<String> for Message {
    fn from(text: String) -> Message {
        Message::Other(text)
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Message {
        Message::Other(text.into())
    }
}

impl fmt::Display for Exception {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.message {
            Some(message) => write!(out, "{} ({message})", self.class),
            None => out.write_str(&self.class),
        }
    }
}

impl fmt::Display for Message {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Message::MissingMethod { name, receiver } => {
                write!(out, "undefined method `{name}` for {}", receiver.as_deref().unwrap_or("nil"))
            }
            Message::MissingConstant(name) => write!(out, "uninitialized constant `{name}`"),
            Message::Arity => out.write_str("wrong number of arguments"),
            Message::Incomparable => out.write_str("comparison failed"),
            Message::RefusedNil(text) | Message::Other(text) => out.write_str(text),
        }
    }
}
