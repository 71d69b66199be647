//! Finds the Ruby between a refinement's braces, and has it lowered.

use std::ops::Range;

use rtr_ir::Name;
use rtr_ir::signature::Refinement;
use ruby_prism as prism;

use super::{Parse, Parser};
use crate::lower::Lowerer;
use crate::{SyntaxError, with_locals};

/// Each is a run of Prism.
const MAX_ATTEMPTS: usize = 64;

/// Where a refinement might stop.
struct Candidate {
    code: Range<usize>,
    /// Past the closing braces.
    end: usize,
}

impl Parser<'_> {
    /// A brace may be inside a string, a regexp or a comment, which only a Ruby parser can tell. So the refinement
    /// ends at the brace before which the text is Ruby. The brace that balances is tried first, and gives the error.
    pub(super) fn refinement(&mut self, binder: Option<&Name>) -> Parse<Refinement> {
        let binders: Vec<Name> = self.binders.iter().chain(binder).cloned().collect();
        let (text, open) = (&self.source.text, self.cursor.offset);
        let balanced = balancing_brace(text, open);
        let others = text[open..].match_indices('}').map(|(at, _)| open + at).filter(|&at| Some(at) != balanced);

        let mut first_error = None;
        for close in balanced.into_iter().chain(others).take(MAX_ATTEMPTS) {
            for candidate in candidates(text, open, close) {
                match self.ruby(candidate.code, &binders, binder, true) {
                    Ok(lowered) => {
                        self.cursor.advance(candidate.end - open);
                        return lowered;
                    }
                    Err(error) => first_error.get_or_insert(error),
                };
            }
        }
        let unclosed = || SyntaxError::new("this refinement has no closing `}`", open);
        Err(first_error.filter(|_| balanced.is_some()).unwrap_or_else(unclosed))
    }

    pub(super) fn invariant(&mut self) -> Parse<Refinement> {
        self.cursor.advance(self.cursor.rest().len());
        self.ruby(0..self.source.text.len(), &[], None, false)?
    }

    /// The outer error says that the text is not Ruby, and the inner one that it is no refinement.
    fn ruby(
        &self,
        code: Range<usize>,
        binders: &[Name],
        own: Option<&Name>,
        is_braced: bool,
    ) -> Parse<Parse<Refinement>> {
        let text = &self.source.text[code.clone()];
        let options = with_locals(binders).build();
        let result = prism::parse_with_options(text.as_bytes(), &options);
        if let Some(error) = SyntaxError::first_in(&result, code.start) {
            return Err(SyntaxError::new(format!("the refinement is not Ruby: {error}"), error.offset));
        }
        if is_braced && result.comments().any(|comment| comment.location().end() as usize == text.len()) {
            return Err(SyntaxError::new("a comment hides the refinement's closing `}`", code.end));
        }
        let statements = result.node().as_program_node().map(|program| program.statements());
        let Some(statements) = statements.filter(|statements| !statements.body().is_empty()) else {
            return Ok(Err(SyntaxError::new("the refinement is empty", code.start)));
        };
        // The guard's text is cut from the statements, and a heredoc's lines lie outside them.
        if has_heredoc(&statements) {
            return Ok(Err(SyntaxError::new("a refinement cannot hold a heredoc", code.start)));
        }
        let on_entry =
            self.olds.as_ref().map(|names| names.iter().filter(|name| Some(*name) != own).cloned().collect());
        Ok(Lowerer::new(self.source, code.start as u32).refinement(&statements, binders, on_entry))
    }
}

fn balancing_brace(text: &str, open: usize) -> Option<usize> {
    let mut depth = 0;
    let distance = text[open..].bytes().position(|byte| {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        depth == 0
    });
    distance.map(|distance| open + distance)
}

/// `{{ a }}` is `{ a }`, unless the inner braces turn out to be a Hash.
fn candidates(text: &str, open: usize, close: usize) -> impl Iterator<Item = Candidate> {
    let is_doubled = text[open..].starts_with("{{") && text[..close].ends_with('}');
    let widths = if is_doubled { &[2, 1][..] } else { &[1] };
    widths.iter().map(move |width| Candidate { code: open + width..close + 1 - width, end: close + 1 })
}

fn has_heredoc(statements: &prism::StatementsNode<'_>) -> bool {
    struct Finder(bool);

    impl<'pr> prism::Visit<'pr> for Finder {
        fn visit_branch_node_enter(&mut self, node: prism::Node<'pr>) {
            self.0 |= node.location().as_slice().starts_with(b"<<");
        }

        fn visit_leaf_node_enter(&mut self, node: prism::Node<'pr>) {
            let opening = node.as_string_node().and_then(|string| string.opening_loc());
            self.0 |= opening.is_some_and(|opening| opening.as_slice().starts_with(b"<<"));
        }
    }

    let mut finder = Finder(false);
    prism::Visit::visit_statements_node(&mut finder, statements);
    finder.0
}
