//! A text that is parsed once, and whose methods and blocks are lowered when they are asked for.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Arc;

use rtr_ir::Name;
use rtr_ir::code::Body;
use rtr_ir::source::Source;
use rtr_ir::world::Extent;
use ruby_prism::{self as prism, ParseOptions, ParseResult, Version};
use self_cell::self_cell;

use crate::index::{Index, open_locals};
use crate::lower::Lowerer;
use crate::stack::{MAX_TEXT, with_room_for};
use crate::{SyntaxError, definitions, with_locals};

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Holds Prism's tree, so it stays on the thread that made it.
pub struct Parsed {
    source: Arc<Source>,
    tree: IndexedTree,
    is_utf8: bool,
    /// Captured variables that the text also declares. See `Lowerer::doubting`.
    doubtful: Vec<Name>,
    lowered: RefCell<HashMap<(u32, bool), Arc<Body>>>,
}

self_cell! {
    struct Tree {
        owner: (Arc<Source>, ParseOptions),
        #[covariant]
        dependent: ParseResult,
    }
}

self_cell! {
    struct IndexedTree {
        owner: Tree,
        #[covariant]
        dependent: Index,
    }
}

impl Parsed {
    /// `outer_locals` are the variables of the binding in which the text was evaluated, or any superset of them that
    /// adds only variables which the text declares.
    pub fn new(source: Arc<Source>, outer_locals: &[Name]) -> Result<Parsed, SyntaxError> {
        check_length(&source)?;
        with_room_for(&source.text, || {
            let mut tree = parse(&source, &[]);
            let declared = match &tree {
                Ok(tree) if !outer_locals.is_empty() => open_locals(&tree.borrow_dependent().node()),
                _ => Vec::new(),
            };
            let (doubtful, outer): (Vec<_>, Vec<_>) =
                outer_locals.iter().cloned().partition(|name| declared.contains(name));
            if !outer.is_empty() {
                tree = parse(&source, &outer);
            }
            let tree = IndexedTree::new(tree?, |tree| Index::new(&tree.borrow_dependent().node()));
            let is_utf8 = is_utf8(&source.text);
            Ok(Parsed { source: source.clone(), tree, is_utf8, doubtful, lowered: RefCell::default() })
        })
    }

    /// The `def`, block or lambda whose instruction sequence has this `code_location`.
    ///
    /// If it `freezes`, String literals are frozen unless a magic comment says otherwise.
    pub fn body_at(&self, extent: Extent, freezes: bool) -> Option<Arc<Body>> {
        let find = |margin| {
            let start = self.offset(extent.line, extent.column, margin)?;
            self.tree.borrow_dependent().find(start, self.offset(extent.end_line, extent.end_column, margin)?)
        };
        // Ruby counts a byte order mark in the first line's columns only when it parses with Prism.
        let mark = self.source.text.starts_with(BYTE_ORDER_MARK).then_some(BYTE_ORDER_MARK.len() as u32);
        let entry = find(0).or_else(|| find(mark?))?;
        let doubtful: &[Name] = if entry.sees_outer_locals { &self.doubtful } else { &[] };
        Some(with_room_for(&self.source.text, || self.lower(&entry.node, doubtful, freezes)))
    }

    /// Each method that a `class` or `module` body defines or aliases, by a name like `Integer#abs` or `Math.sqrt`.
    pub fn definitions(&self) -> Vec<(Name, Arc<Body>)> {
        let program = self.result().node();
        with_room_for(&self.source.text, || definitions::collect(&program, &|def| self.lower(def, &[], false)))
    }

    /// Every `def`, block and lambda, outer ones first.
    pub fn bodies(&self) -> Vec<Arc<Body>> {
        let entries = self.tree.borrow_dependent().entries();
        with_room_for(&self.source.text, || {
            entries.map(|entry| self.lower(&entry.node, &self.doubtful, false)).collect()
        })
    }

    fn lower(&self, node: &prism::Node<'_>, doubtful: &[Name], freezes: bool) -> Arc<Body> {
        let mut lowered = self.lowered.borrow_mut();
        let lower =
            || Lowerer::new(&self.source, 0).in_utf8(self.is_utf8).freezing(freezes).doubting(doubtful).outermost(node);
        lowered.entry((node.location().start(), freezes)).or_insert_with(lower).clone()
    }

    fn result(&self) -> &ParseResult<'_> {
        self.tree.borrow_owner().borrow_dependent()
    }

    /// `margin` is where the first line's columns begin.
    fn offset(&self, line: i32, column: u32, margin: u32) -> Option<u32> {
        let index = usize::try_from(line.checked_sub(self.source.first_line)?).ok()?;
        let start = if index == 0 { margin } else { *self.result().line_offsets().get(index)? };
        start.checked_add(column)
    }
}

/// All of a file, with its definitions. Types are kept, but not every value: this is not for proofs.
pub fn lower_file(source: &Arc<Source>) -> Result<Arc<Body>, SyntaxError> {
    check_length(source)?;
    with_room_for(&source.text, || Ok(Lowerer::new(source, 0).file(&parse(source, &[])?.borrow_dependent().node())))
}

fn check_length(source: &Source) -> Result<(), SyntaxError> {
    if source.text.len() > MAX_TEXT {
        return Err(SyntaxError::new(format!("the source is longer than {MAX_TEXT} bytes"), 0));
    }
    Ok(())
}

/// The text was loaded, so some Ruby accepts it. Prism's oldest grammar has the few forms that were removed since.
fn parse(source: &Arc<Source>, locals: &[Name]) -> Result<Tree, SyntaxError> {
    let attempt = |version| {
        let options = with_locals(locals).version(version).build();
        let tree = Tree::new((source.clone(), options), |(source, options)| {
            prism::parse_with_options(source.text.as_bytes(), options)
        });
        let errors = tree.borrow_dependent().errors();
        let error = errors.map(|error| SyntaxError::of(&error, 0)).find(|it| !is_leading_bracket(it, &source.text));
        error.map_or(Ok(tree), Err)
    };
    attempt(Version::CRuby4_0).or_else(|error| attempt(Version::CRuby3_3).map_err(|_| error))
}

/// Ruby reads `/[]a]/` as one class of two characters, where Prism sees an empty class. Prism's tree is right all the
/// same, unless it takes the rest of the class for a named group.
fn is_leading_bracket(error: &SyntaxError, text: &str) -> bool {
    let line = text.get(error.offset + 1..).and_then(|rest| rest.lines().next());
    error.message == "empty char-class"
        && line.is_some_and(|line| line.contains(']') && !line.contains("(?<") && !line.contains("(?'"))
}

/// Whether no magic comment gives string literals another encoding.
fn is_utf8(text: &str) -> bool {
    let lines = text.trim_start_matches(BYTE_ORDER_MARK).lines().take(2);
    let mut comments = lines.filter(|line| line.trim_start().starts_with('#')).map(str::to_ascii_lowercase);
    comments.all(|comment| {
        let declared = comment.split("coding").skip(1).filter_map(|rest| rest.trim_start().strip_prefix([':', '=']));
        declared.map(str::trim_start).all(|encoding| encoding.starts_with("utf-8"))
    })
}
