//! Signatures and their parameter lists.

use rtr_ir::Name;
use rtr_ir::signature::{BlockType, Parameter, ParameterKind, Signature};

use super::{Parse, Parser};
use crate::SyntaxError;

impl Parser<'_> {
    /// Its binders are seen by what follows them inside it, and by nothing outside.
    pub(super) fn signature(&mut self) -> Parse<Signature> {
        let outer_binders = self.binders.len();
        let outer_olds = self.olds.take();

        self.cursor.expect("(", "to begin the parameters")?;
        let mut earlier = Vec::new();
        let parameters = self.list(")", |parser| parser.parameter(outer_binders, &mut earlier))?;
        let block = self.block_type()?;
        self.cursor.expect("->", "before the result")?;
        self.olds = Some(self.binders.clone());
        let result = self.ty()?;

        self.binders.truncate(outer_binders);
        self.olds = outer_olds;
        Ok(Signature { parameters, block, result })
    }

    fn parameter(
        &mut self,
        outer_binders: usize,
        earlier: &mut Vec<(ParameterKind, Option<Name>)>,
    ) -> Parse<Parameter> {
        let offset = self.cursor.offset;
        let (kind, keyword) = self.parameter_kind();
        if let Some(problem) = misplacement(kind, &keyword, earlier) {
            return Err(SyntaxError::new(problem, offset));
        }
        earlier.push((kind, keyword.clone()));

        let ty = self.ty()?;
        if let Some(name) = ty.binders().into_iter().find(|name| self.binders[outer_binders..].contains(name)) {
            return Err(SyntaxError::new(format!("two parameters are both called `{name}`"), offset));
        }
        self.binders.extend(ty.binders().into_iter().cloned());
        Ok(Parameter { kind, keyword, ty })
    }

    fn parameter_kind(&mut self) -> (ParameterKind, Option<Name>) {
        if !self.cursor.word().is_empty()
            && let Some(keyword) = self.cursor.label()
        {
            let kind = if self.cursor.take("?") { ParameterKind::OptionalKeyword } else { ParameterKind::Keyword };
            return (kind, Some(keyword.into()));
        }
        let marks = [("**", ParameterKind::KeywordRest), ("*", ParameterKind::Rest), ("?", ParameterKind::Optional)];
        let marked = marks.into_iter().find(|(mark, _)| self.cursor.take(mark));
        (marked.map_or(ParameterKind::Required, |(_, kind)| kind), None)
    }

    fn block_type(&mut self) -> Parse<Option<BlockType>> {
        let optional = self.cursor.take("?");
        if !optional && !self.cursor.sees("{") {
            return Ok(None);
        }
        self.cursor.expect("{", "to begin the block's signature")?;
        let signature = self.nested(Self::signature)?.into();
        self.cursor.expect("}", "to end the block's signature")?;
        Ok(Some(BlockType { optional, signature }))
    }
}

/// Parameters come in the order that Ruby requires of a `def`.
fn misplacement(
    kind: ParameterKind,
    keyword: &Option<Name>,
    earlier: &[(ParameterKind, Option<Name>)],
) -> Option<String> {
    use ParameterKind::{Keyword, KeywordRest, Optional, OptionalKeyword, Required, Rest};
    let follows = |kinds: &[ParameterKind]| earlier.iter().any(|(kind, _)| kinds.contains(kind));
    let has_trailing = follows(&[Optional, Rest]) && matches!(earlier.last(), Some((Required, _)));
    let problem = match (kind, keyword) {
        _ if follows(&[KeywordRest]) => "`**` must be the last parameter",
        (_, Some(name)) if earlier.iter().any(|(_, other)| other == keyword) => {
            return Some(format!("the keyword `{name}` is given twice"));
        }
        (Required | Optional | Rest, _) if follows(&[Keyword, OptionalKeyword]) => {
            "positional parameters must come before keywords"
        }
        (Rest, _) if follows(&[Rest]) => "there can be only one `*` parameter",
        (Optional, _) if follows(&[Rest]) => "optional parameters must come before `*`",
        (Optional | Rest, _) if has_trailing => "optional and `*` parameters must be next to each other",
        _ => return None,
    };
    Some(problem.to_owned())
}
