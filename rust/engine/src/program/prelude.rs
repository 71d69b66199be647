//! Ruby's core methods, written in Ruby. A class's files are parsed when one of its methods is first needed.

use std::cell::OnceCell;
use std::sync::Arc;

use rtr_ir::Name;
use rtr_ir::code::Body;
use rtr_ir::source::Source;
use rtr_syntax::Parsed;
use rustc_hash::FxHashMap;

type File = (&'static str, &'static str);
type Bodies = FxHashMap<Name, Arc<Body>>;

macro_rules! parts {
    ($($owners:literal => [$($name:literal),*],)*) => {
        &[$(($owners, &[$((concat!($name, ".rb"), include_str!(concat!("../../prelude/", $name, ".rb")))),*])),*]
    };
}

/// The owner of the prelude's own functions, whose names begin with two underscores.
const HELPERS: &str = "__";

/// Files, by the classes that they define methods for.
const PARTS: &[(&str, &[File])] = parts! {
    "__" => ["helpers/conversions", "helpers/syntax"],
    "__" => ["helpers/collections", "helpers/sorting"],
    "__" => ["helpers/numbers"],
    "__" => ["helpers/strings", "helpers/matching", "helpers/formats"],
    "__ BigDecimal Date Kernel Time" => ["big_decimal", "date", "time"],
    "Array" => ["array", "array_changes", "array_iteration"],
    "BasicObject Kernel" => ["kernel"],
    "Proc Method Kernel __" => ["callables"],
    "Comparable" => ["comparable"],
    "Enumerable" => ["enumerable", "enumerable_groups"],
    "Enumerator" => ["enumerator"],
    "Exception FrozenError KeyError NameError NoMethodError" => ["exception"],
    "Float" => ["float"],
    "Hash" => ["hash", "hash_changes"],
    "Integer" => ["integer"],
    "Math" => ["math"],
    "Module Class Proc" => ["module"],
    "NilClass TrueClass FalseClass" => ["singletons"],
    "Numeric" => ["numeric"],
    "Range" => ["range"],
    "Rational" => ["rational"],
    "Regexp MatchData" => ["regexp"],
    "Set" => ["set"],
    "String" => ["string", "string_changes", "string_searches"],
    "Struct" => ["struct"],
    "Symbol" => ["symbol"],
    "Thread Thread::Mutex" => ["thread"],
};

const SHARED: &str = include_str!("../../prelude/shared.txt");

pub struct Prelude {
    parts: Vec<OnceCell<Bodies>>,
    /// Where in `PARTS` each owner is.
    owners: FxHashMap<&'static str, Vec<usize>>,
    /// A key whose model is that of another key.
    shared: FxHashMap<String, String>,
}

impl Prelude {
    pub fn load() -> Prelude {
        let mut owners: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        for (position, (names, _)) in PARTS.iter().enumerate() {
            names.split(' ').for_each(|owner| owners.entry(owner).or_default().push(position));
        }
        let mut shared = FxHashMap::default();
        for line in SHARED.lines().filter(|line| !line.starts_with('#')) {
            if let [class, ancestor, names @ ..] = &line.split_whitespace().collect::<Vec<&str>>()[..] {
                shared.extend(names.iter().map(|name| (format!("{class}#{name}"), format!("{ancestor}#{name}"))));
            }
        }
        Prelude { parts: PARTS.iter().map(|_| OnceCell::new()).collect(), owners, shared }
    }

    /// By a key such as `Integer#abs` or `Math.sqrt`.
    pub fn get(&self, key: &str) -> Option<&Arc<Body>> {
        let key = self.shared.get(key).map_or(key, String::as_str);
        let (owner, name) = key.split_once(['#', '.'])?;
        let is_helper = name.starts_with(HELPERS) && !name.ends_with(HELPERS);
        let positions = self.owners.get(if is_helper { HELPERS } else { owner })?;
        positions.iter().find_map(|position| self.parts[*position].get()?.get(key)).or_else(|| {
            let unread = positions.iter().filter(|position| self.parts[**position].get().is_none());
            let mut likely = unread.filter(|position| !is_helper || defines(PARTS[**position].1, name));
            likely.find_map(|position| self.parts[*position].get_or_init(|| lower(PARTS[*position].1)).get(key))
        })
    }
}

fn defines(files: &[File], name: &str) -> bool {
    let definition = format!("def {name}");
    files.iter().any(|(_, text)| text.contains(&definition))
}

fn lower(files: &[File]) -> Bodies {
    let definitions = |&(file, text): &File| {
        let source = Arc::new(Source { file: format!("<prelude>/{file}"), first_line: 1, text: text.into() });
        Parsed::new(source, &[]).unwrap_or_else(|error| panic!("{file}: {}", error.message)).definitions()
    };
    files.iter().flat_map(definitions).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_definition_is_found_by_its_key() {
        let prelude = Prelude::load();
        let defined = PARTS.iter().flat_map(|(_, files)| lower(files).into_keys()).map(|key| key.to_string());
        for key in defined.chain(prelude.shared.keys().cloned()) {
            assert!(Prelude::load().get(&key).is_some(), "{key}");
        }
    }
}
