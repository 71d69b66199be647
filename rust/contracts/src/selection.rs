//! Which files are recorded, and which gem each belongs to.

use std::path::{Path, PathBuf};

use glob::Pattern;
use serde::Deserialize;

use crate::{Gem, Name};

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub struct Selection {
    /// The project's directory.
    pub root: PathBuf,
    /// Ruby's own load path, whose libraries have no directory that tells their version.
    pub libraries: Vec<PathBuf>,
    /// The version given to those.
    pub library_version: String,
    /// Never recorded.
    pub hidden: Vec<PathBuf>,
    /// Each is a gem's name or a path, and may be a glob.
    pub include: Vec<String>,
    pub exclude: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Origin {
    pub file: Name,
    pub gem: Option<Gem>,
}

impl Selection {
    /// Gives `None` for code that is not recorded. `path` is as the VM has it, so it may not be a file.
    pub fn origin(&self, path: &str) -> Option<Origin> {
        let path = evaluated_in(path);
        let whole = self.root.join(path);
        if path.starts_with("<internal:") || self.hidden.iter().any(|directory| whole.starts_with(directory)) {
            return None;
        }
        let origin = self.installed(&whole).or_else(|| self.library(&whole)).unwrap_or_else(|| Origin {
            file: whole.strip_prefix(&self.root).unwrap_or(&whole).to_string_lossy().into(),
            gem: None,
        });
        let any = |patterns: &[String]| patterns.iter().any(|pattern| self.matches(pattern, &whole, &origin));
        ((origin.gem.is_none() || any(&self.include)) && !any(&self.exclude)).then_some(origin)
    }

    /// The path from the root, if it is under that.
    pub fn in_project<'a>(&self, path: &'a str) -> Option<&'a str> {
        let path = Path::new(path);
        if path.is_relative() { path.strip_prefix(".").unwrap_or(path) } else { path.strip_prefix(&self.root).ok()? }
            .to_str()
    }

    /// A pattern that names a directory covers all that is in it.
    fn matches(&self, pattern: &str, path: &Path, origin: &Origin) -> bool {
        let fits =
            |pattern: &str, text: &str| pattern == text || Pattern::new(pattern).is_ok_and(|it| it.matches(text));
        let pattern = pattern.trim_start_matches("./").trim_end_matches('/');
        let covers = |path: &Path| path.ancestors().any(|part| fits(pattern, &part.to_string_lossy()));
        origin.gem.as_ref().is_some_and(|gem| fits(pattern, &gem.name) || fits(pattern, &gem.to_string()))
            || (pattern.starts_with(['/', '*']) && covers(path))
            || path.strip_prefix(&self.root).is_ok_and(covers)
    }

    /// RubyGems installs in `gems/NAME-VERSION`, and Bundler checks out in `bundler/gems/NAME-COMMIT`.
    fn installed(&self, path: &Path) -> Option<Origin> {
        path.ancestors().skip(1).take_while(|directory| !self.root.starts_with(directory)).find_map(|directory| {
            let parent = directory.parent().filter(|parent| parent.ends_with("gems"))?;
            let label = directory.file_name()?.to_str()?;
            let is_version = |rest: &str| {
                rest.split_once('.').is_some_and(|(major, _)| major.parse::<u64>().is_ok())
                    || rest.parse::<u64>().is_ok()
            };
            let dash = match parent.ends_with("bundler/gems") {
                true => label.rfind('-')?,
                false => label.match_indices('-').map(|(at, _)| at).find(|at| is_version(&label[at + 1..]))?,
            };
            let gem = Gem { name: label[..dash].into(), version: label[dash + 1..].into() };
            Some(Origin { file: path.strip_prefix(directory).ok()?.to_string_lossy().into(), gem: Some(gem) })
        })
    }

    fn library(&self, path: &Path) -> Option<Origin> {
        let inside = self.libraries.iter().filter_map(|directory| path.strip_prefix(directory).ok());
        let file = inside.min_by_key(|file| file.as_os_str().len())?.to_string_lossy();
        let name = file.split('/').next()?.trim_end_matches(".rb");
        let gem = Gem { name: name.into(), version: self.library_version.as_str().into() };
        Some(Origin { file: file.into(), gem: Some(gem) })
    }
}

/// Whether a file of the project, given from its root, is for its tests or its tasks.
pub fn is_support(file: &str) -> bool {
    match file.split('/').next() {
        Some("spec" | "test" | "tests" | "features") => true,
        Some("lib" | "app") => file.ends_with(".rake"),
        _ => ["_spec.rb", "_test.rb", ".rake", "Rakefile"].iter().any(|ending| file.ends_with(ending)),
    }
}

/// From Ruby 3.3, a string that is evaluated with no path has `(eval at FILE:LINE)`.
fn evaluated_in(mut path: &str) -> &str {
    while let Some((file, _)) = path.strip_prefix("(eval at ").and_then(|rest| rest.rsplit_once(':')) {
        path = file;
    }
    path
}
