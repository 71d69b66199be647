//! Ruby's core methods, written in Ruby. Each is parsed when it is first needed, as a proof uses very few of them.

use std::cell::OnceCell;
use std::sync::Arc;

use rtr_ir::code::Body;
use rustc_hash::FxHashMap;

use super::excerpts::{self, Excerpt, File};

macro_rules! files {
    ($($name:literal,)*) => {
        &[$(File {
            name: concat!("<prelude>/", $name, ".rb"),
            text: include_str!(concat!("../../prelude/", $name, ".rb")),
        }),*]
    };
}

const FILES: &[File] = files! {
    "array", "array_changes", "array_iteration", "big_decimal", "callables", "comparable", "date", "enumerable",
    "enumerable_groups", "enumerator", "environment", "exception", "float", "hash", "hash_changes", "helpers/calendar",
    "helpers/collections", "helpers/conversions", "helpers/distinct", "helpers/formats", "helpers/matching",
    "helpers/numbers", "helpers/ranges", "helpers/replacing", "helpers/sorting", "helpers/splitting", "helpers/strings",
    "helpers/syntax", "integer", "kernel", "math", "module", "numeric", "random", "range", "rational", "regexp", "set",
    "singletons", "string", "string_bytes", "string_changes", "string_searches", "struct", "symbol", "thread", "time",
};

const SHARED: &str = include_str!("../../prelude/shared.txt");

#[derive(Default)]
pub struct Prelude {
    methods: Vec<(Excerpt, OnceCell<Arc<Body>>)>,
    /// Where in `methods` each key is.
    keys: FxHashMap<String, usize>,
}

impl Prelude {
    pub fn load() -> Prelude {
        let mut prelude = Prelude::default();
        for file in FILES {
            let outline = excerpts::outline(file);
            for (key, excerpt) in outline.methods {
                prelude.keys.insert(key, prelude.methods.len());
                prelude.methods.push((excerpt, OnceCell::new()));
            }
            outline.aliases.into_iter().for_each(|(key, original)| prelude.alias(key, &original));
        }
        for line in SHARED.lines().filter(|line| !line.starts_with('#')) {
            if let [class, ancestor, names @ ..] = &line.split_whitespace().collect::<Vec<&str>>()[..] {
                names.iter().for_each(|name| prelude.alias(format!("{class}#{name}"), &format!("{ancestor}#{name}")));
            }
        }
        prelude
    }

    /// By a key such as `Integer#abs` or `Math.sqrt`.
    /// The instance methods of that class which have models.
    pub fn names_in(&self, owner: &str) -> Vec<rtr_ir::Name> {
        let mut names: Vec<_> = self.keys.keys().filter_map(|key| key.strip_prefix(owner)?.strip_prefix('#')).collect();
        names.sort_unstable();
        names.into_iter().map(Into::into).collect()
    }

    pub fn get(&self, key: &str) -> Option<&Arc<Body>> {
        let (excerpt, body) = &self.methods[*self.keys.get(key)?];
        Some(body.get_or_init(|| excerpt.lower()))
    }

    fn alias(&mut self, key: String, original: &str) {
        let position = *self.keys.get(original).unwrap_or_else(|| panic!("the prelude has no {original}"));
        self.keys.insert(key, position);
    }
}

#[cfg(test)]
mod tests {
    use rtr_ir::source::Source;
    use rtr_syntax::{Parsed, print};

    use super::*;

    #[test]
    fn each_method_is_what_a_parse_of_its_whole_file_finds() {
        let prelude = Prelude::load();
        for file in FILES {
            let source = Arc::new(Source { file: file.name.into(), first_line: 1, text: file.text.into() });
            for (key, whole) in Parsed::new(source, &[]).unwrap().definitions() {
                let alone = prelude.get(&key).unwrap_or_else(|| panic!("{key} is not found"));
                let essence = |body: &Body| (print(body), body.span.start, body.span.end, body.span.line());
                assert_eq!(essence(alone), essence(&whole), "{key}");
            }
        }
    }
}
