//! Finds the methods in a file of the prelude by its indentation, which is far quicker than parsing it.

use std::ops::Range;
use std::sync::Arc;

use rtr_ir::code::Body;
use rtr_ir::source::Source;
use rtr_syntax::Parsed;

const INDENT: usize = 2;

pub struct File {
    pub name: &'static str,
    pub text: &'static str,
}

/// The text of one `def`.
pub struct Excerpt {
    file: &'static File,
    line: i32,
    bytes: Range<usize>,
}

/// Each is named by a key such as `Integer#abs`.
#[derive(Default)]
pub struct Outline {
    pub methods: Vec<(String, Excerpt)>,
    pub aliases: Vec<(String, String)>,
}

pub fn outline(file: &'static File) -> Outline {
    let (mut outline, mut owners, mut end, mut is_in_def) = (Outline::default(), Vec::new(), 0, false);
    for (line, text) in (1..).zip(file.text.split_inclusive('\n')) {
        let (start, words) = (end, text.trim_ascii());
        let depth = (text.len() - text.trim_ascii_start().len()) / INDENT;
        end += text.len();
        let key = |name: &str| match name.strip_prefix("self.") {
            Some(name) => [&owners.join("::"), ".", name].concat(),
            None => [&owners.join("::"), "#", name].concat(),
        };
        match words.split_once(' ').filter(|_| depth == owners.len()) {
            Some(("def", rest)) => {
                let name = rest.split(['(', ' ']).next().unwrap_or(rest);
                outline.methods.push((key(name), Excerpt { file, line, bytes: start..end }));
                is_in_def = true;
            }
            Some(("alias", names)) => {
                outline.aliases.extend(names.split_once(' ').map(|(new, old)| (key(new), key(old))));
                is_in_def = false;
            }
            Some(("class" | "module", name)) => {
                owners.push(name);
                is_in_def = false;
            }
            _ if words == "end" && depth < owners.len() => {
                owners.pop();
                is_in_def = false;
            }
            _ => outline.methods.last_mut().filter(|_| is_in_def).into_iter().for_each(|last| last.1.bytes.end = end),
        }
    }
    outline
}

impl Excerpt {
    /// The file's first line is its magic comment. Spaces stand for the rest, so that every span is where it was.
    pub fn lower(&self) -> Arc<Body> {
        let File { name, text } = self.file;
        let magic = text.split_inclusive('\n').next().unwrap_or_default();
        let text = [magic, &" ".repeat(self.bytes.start - magic.len() - 1), "\n", &text[self.bytes.clone()]].concat();
        let source = Arc::new(Source { file: (*name).into(), first_line: self.line - 2, text });
        let parsed = Parsed::new(source, &[]).unwrap_or_else(|error| panic!("{name}:{}: {}", self.line, error.message));
        parsed.definitions().remove(0).1
    }
}
