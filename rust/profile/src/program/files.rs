//! Source files, and what `require` finds.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rtr_ir::code::Body;
use rtr_ir::source::{Source, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Program, text};
use crate::names::{FileId, push};
use crate::request::Diagnostic;

#[derive(Default)]
pub struct Files<'a> {
    pub bodies: Vec<&'a Body>,
    /// `None` for a file that does not parse.
    ids: FxHashMap<PathBuf, Option<FileId>>,
    given: FxHashSet<PathBuf>,
    features: FxHashMap<String, Option<FileId>>,
    /// Directories to search, each for the features that begin a certain way.
    roots: Vec<(PathBuf, String)>,
}

impl Program<'_> {
    /// A file `a/b.rb` or `a/b/c.rb` is taken to be part of a library `b`, whose features are in `a`.
    pub fn load_given_files(&mut self) -> Vec<FileId> {
        let request = self.request;
        let mut roots: Vec<_> = request.load_path.iter().map(|root| (root.clone(), String::new())).collect();
        let mut seen = FxHashSet::default();
        for path in request.files.iter().filter_map(|path| path.canonicalize().ok()) {
            let library = path.with_extension("");
            for part in library.ancestors().filter(|part| seen.insert(part.to_path_buf())) {
                let (Some(parent), Some(name)) = (part.parent(), part.file_name()) else { continue };
                roots.push((parent.to_owned(), name.to_string_lossy().into_owned()));
                roots.extend((name == "lib" && parent.parent().is_some()).then(|| (part.to_owned(), String::new())));
            }
            self.files.given.insert(path);
        }
        self.files.roots = roots;
        request.files.iter().filter_map(|path| self.load_file(path)).collect()
    }

    pub fn is_given(&self, source: &Source) -> bool {
        self.files.given.contains(Path::new(&source.file))
    }

    pub fn require(&mut self, feature: &str) -> Option<FileId> {
        if let Some(&file) = self.files.features.get(feature) {
            return file;
        }
        let feature_name = feature.trim_end_matches(".rb");
        let library = feature_name.split('/').next().unwrap_or_default();
        let roots = self.files.roots.iter().filter(|(_, only)| only.is_empty() || only == library);
        let found = roots.map(|(root, _)| root.join(format!("{feature_name}.rb"))).find(|path| path.is_file());
        let file = found.as_ref().and_then(|path| self.load_file(path));
        if found.is_none() && !self.load_library(feature_name) {
            self.has_unseen_code = true;
            self.has_unseen_part |= self.is_own(feature_name);
        }
        self.files.features.insert(feature.to_owned(), file);
        file
    }

    pub fn require_relative(&mut self, from: &Source, feature: &str) -> Option<FileId> {
        let path = Path::new(&from.file).with_file_name(format!("{}.rb", feature.trim_end_matches(".rb")));
        if !path.is_file() {
            (self.has_unseen_code, self.has_unseen_part) = (true, true);
            return None;
        }
        self.load_file(&path)
    }

    /// Whether the feature is part of the program, as `nokogiri/nokogiri` is of `nokogiri.rb`.
    fn is_own(&self, feature: &str) -> bool {
        let is_in_lib = |path: &&PathBuf| path.parent().is_some_and(|parent| parent.ends_with("lib"));
        let mut libraries = self.files.given.iter().filter(is_in_lib).filter_map(|path| path.file_stem()?.to_str());
        libraries.any(|library| feature.strip_prefix(library).is_some_and(|rest| rest.starts_with(['/', '_', '.'])))
    }

    fn load_file(&mut self, path: &Path) -> Option<FileId> {
        let real = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if let Some(&file) = self.files.ids.get(&real) {
            return file;
        }
        let file =
            self.lower(&real).map(|body| FileId(push(&mut self.files.bodies, &**self.arenas.bodies.alloc(body))));
        self.has_unseen_code |= file.is_none();
        self.files.ids.insert(real, file);
        file
    }

    fn lower(&mut self, path: &Path) -> Option<Arc<Body>> {
        let file = path.display().to_string();
        let text = text::read(path).map_err(|error| self.complain(file.clone(), error.to_string())).ok()?;
        let source = Arc::new(Source { file, first_line: 1, text });
        let lowered = rtr_syntax::lower_file(&source).map_err(|error| {
            let start = source.text.floor_char_boundary(error.offset.min(source.text.trim_end().len())) as u32;
            let place = Span { source: source.clone(), start, end: start }.place();
            self.problems.push(Diagnostic { message: format!("syntax error: {error}"), place, chain: Vec::new() });
        });
        lowered.ok()
    }
}
