//! Effect rows: what a core or standard-library method with no model takes, gives and does. See docs/models.md.

use std::rc::Rc;

use rtr_ir::subject::Annotation;
use rtr_ir::world::{Method, ScopeId};
use rustc_hash::FxHashMap;

macro_rules! files {
    ($($library:literal,)*) => { &[$(($library, include_str!(concat!("../../rows/", $library, ".txt")))),*] };
}

/// Each is named for the gem that may stand in for Ruby's own copy of the library.
const FILES: &[(&str, &str)] = files! {
    "base64", "cgi", "core", "date", "digest", "erb", "file", "json", "securerandom", "stringio", "strscan", "time",
    "zlib",
};
const COLUMN: &str = " ¦ ";

/// The scope of a row's types. Its names are those of the top level, and its calls reach Ruby's own methods.
pub const ROW_SCOPE: ScopeId = ScopeId(u32::MAX);

/// One way to call a method.
pub struct Row {
    library: &'static str,
    /// The receiver is this module if `is_singleton`, and else an instance of it.
    pub receiver: &'static str,
    pub is_singleton: bool,
    pub signature: Annotation,
    /// What else the receiver must fit.
    pub receiver_type: Option<Annotation>,
    pub writes_receiver: bool,
    /// The String that the receiver holds.
    pub writes_held: bool,
    pub raises: Vec<&'static str>,
    /// The methods that it may call on the receiver and the arguments. The row holds if they are the library's own.
    pub calls: Vec<&'static str>,
    pub sets_last_match: bool,
    pub is_deterministic: bool,
    /// It makes Strings of bytes, which are assumed to be valid UTF-8.
    pub decodes: bool,
    pub gives: Gives,
}

/// Which object the result is, where it is one.
#[derive(Clone, Copy, PartialEq)]
pub enum Gives {
    New,
    /// A new object that holds the first argument, or else an empty String.
    Holder,
    Held,
    /// A new String, which may be of the first argument's class.
    Kin,
    /// It may be frozen, and others may have it.
    Shared,
}

#[derive(Default)]
pub struct Rows {
    /// By the method's name, in the order in which they are tried.
    rows: FxHashMap<&'static str, Vec<Rc<Row>>>,
    aliases: FxHashMap<&'static str, Annotation>,
}

impl Rows {
    pub fn load() -> Rows {
        let mut rows = Rows::default();
        FILES.iter().for_each(|(library, text)| rows.read(library, text));
        rows
    }

    pub fn named(&self, name: &str) -> &[Rc<Row>] {
        self.rows.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn alias(&self, name: &str) -> Option<&Annotation> {
        self.aliases.get(name)
    }

    fn read(&mut self, library: &'static str, text: &'static str) {
        let (file, mut heading) = (rtr_ir::Name::from(format!("<rows>/{library}.txt")), "");
        for (line, text) in (1..).zip(text.lines()).filter(|(_, text)| !text.is_empty() && !text.starts_with('#')) {
            let annotation = |text: &str| Annotation { text: text.into(), file: file.clone(), line, scope: ROW_SCOPE };
            if let Some(owners) = text.strip_prefix("= ") {
                heading = owners;
            } else if let Some((name, ty)) = text.split_once(" = ").filter(|_| text.starts_with('%')) {
                self.aliases.insert(name, annotation(ty));
            } else {
                let (names, columns) = text.split_once(COLUMN).unwrap_or_else(|| panic!("{file}:{line} is no row"));
                for owner in heading.split(' ') {
                    let row = Rc::new(Row::new(library, owner, columns, annotation));
                    names.split(' ').for_each(|name| self.rows.entry(name).or_default().push(row.clone()));
                }
            }
        }
    }
}

impl Row {
    pub fn is_from_library_of(&self, method: &Method) -> bool {
        method.library.as_deref().is_some_and(|library| library == "ruby" || library == self.library)
    }

    fn new(
        library: &'static str,
        owner: &'static str,
        columns: &'static str,
        annotation: impl Fn(&str) -> Annotation,
    ) -> Row {
        let mut columns = columns.split(COLUMN);
        let mut row = Row {
            library,
            receiver: owner.trim_end_matches(['#', '.']),
            is_singleton: owner.ends_with('.'),
            signature: annotation(columns.next().unwrap_or_default()),
            receiver_type: None,
            writes_receiver: false,
            writes_held: false,
            raises: Vec::new(),
            calls: Vec::new(),
            sets_last_match: false,
            is_deterministic: true,
            decodes: false,
            gives: Gives::New,
        };
        for column in columns {
            match column.split_once(' ').unwrap_or((column, "")) {
                ("on", ty) => row.receiver_type = Some(annotation(ty)),
                ("writes", "self") => row.writes_receiver = true,
                ("writes", "self held") => (row.writes_receiver, row.writes_held) = (true, true),
                ("raises", classes) => row.raises.extend(classes.split(' ')),
                ("calls", names) => row.calls.extend(names.split(' ')),
                ("sets", "$~") => row.sets_last_match = true,
                ("varies", "") => row.is_deterministic = false,
                ("decodes", "") => row.decodes = true,
                ("gives", "holder") => row.gives = Gives::Holder,
                ("gives", "held") => row.gives = Gives::Held,
                ("gives", "kin") => row.gives = Gives::Kin,
                ("gives", "shared") => row.gives = Gives::Shared,
                _ => panic!("a row of {library} has the column `{column}`"),
            }
        }
        row
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::Library;

    #[test]
    fn each_signature_and_type_parses() {
        let (rows, mut library) = (Rows::load(), Library::default());
        for row in rows.rows.values().flatten() {
            assert!(library.signature(&row.signature).block.is_none(), "{:?} takes a block", row.signature);
        }
        let receivers = rows.rows.values().flatten().filter_map(|row| row.receiver_type.as_ref());
        rows.aliases.values().chain(receivers).for_each(|annotation| drop(library.ty(annotation)));
    }
}
