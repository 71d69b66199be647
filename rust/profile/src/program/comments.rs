//! RBS that is written in comments, after `#:` or `# @rbs`.

use rtr_ir::code::{Body, Parameters};
use rtr_ir::source::Span;
use rtr_syntax::rbs::{self, MethodType};

const PLAIN: &str = "#:";
const TAGGED: &str = "# @rbs";

/// One annotation, with the lines that continue it.
struct Comment {
    marker: &'static str,
    text: String,
}

/// The overloads in the comments just above a definition, or what is wrong with them.
pub fn overloads(method: &Body) -> Result<Vec<MethodType>, String> {
    let comments = above(&method.span).unwrap_or_default();
    if comments.iter().any(|comment| comment.text == "skip") {
        return Ok(Vec::new());
    }
    let parse = |marker: &str, text: &str| {
        rbs::parse_method_type(text)
            .map_err(|error| format!("the `{marker}` comment above this method is not RBS: {error}"))
    };
    let mut overloads = Vec::new();
    for comment in &comments {
        // RDoc's directives, such as `#:nodoc:`, begin the same way.
        let text = without_annotations(&comment.text);
        if text.starts_with(['(', '[', '{', '?', '-']) {
            overloads.extend(parse(comment.marker, text)?);
        }
    }
    let tagged = comments.iter().filter(|comment| comment.marker == TAGGED);
    let parts: Vec<_> = tagged.filter_map(|comment| part(&comment.text)).collect();
    if overloads.is_empty() && !parts.is_empty() {
        parse(TAGGED, &assemble(&method.parameters, &parts))
    } else {
        Ok(overloads)
    }
}

/// The type in a `#:` comment that ends the line, as after `attr_reader :name`.
pub fn type_after(code: &Span) -> Option<rbs::Type> {
    let rest = code.source.text.get(code.end as usize..)?.lines().next()?;
    rbs::parse_type(rest.trim_start().strip_prefix("#: ")?).ok()
}

/// `#|` continues a `#:`, and a line that is indented further continues a `# @rbs`.
fn above(definition: &Span) -> Option<Vec<Comment>> {
    let before = definition.source.text.get(..definition.start as usize)?;
    let lines = before[..before.rfind('\n')?].lines().rev().map(str::trim);
    let lines: Vec<_> = lines.map_while(|line| line.strip_prefix('#')).collect();
    let (mut comments, mut open_indent) = (Vec::<Comment>::new(), None);
    for line in lines.into_iter().rev() {
        let text = line.trim_start();
        let indent = line.len() - text.len();
        let is_indented = open_indent.is_some_and(|open| indent > open);
        if let Some(rest) = text.strip_prefix("@rbs ") {
            comments.push(Comment { marker: TAGGED, text: rest.trim().into() });
            open_indent = Some(indent);
        } else if let Some(rest) = line.strip_prefix(':') {
            comments.push(Comment { marker: PLAIN, text: rest.trim().into() });
            open_indent = None;
        } else if let Some((last, rest)) =
            comments.last_mut().zip(line.strip_prefix('|').or(is_indented.then_some(text)))
        {
            last.text = format!("{} {rest}", last.text);
        } else {
            open_indent = None;
        }
    }
    for comment in &mut comments {
        // What follows `--` is for people.
        comment.text.truncate(comment.text.find(" --").unwrap_or(comment.text.len()));
    }
    Some(comments)
}

/// Drops each leading `%a{...}`, which says nothing of types.
fn without_annotations(mut text: &str) -> &str {
    while let Some(rest) = text.strip_prefix("%a") {
        let pairs = [('{', '}'), ('(', ')'), ('[', ']'), ('<', '>'), ('|', '|')];
        let after = pairs.into_iter().find_map(|(open, close)| rest.strip_prefix(open)?.split_once(close));
        text = after.map_or("", |(_, after)| after.trim_start());
    }
    text
}

/// What is described and its type, as in `count: Integer`, `*rest: String` or `return: void`.
fn part(text: &str) -> Option<(&str, &str)> {
    let (subject, ty) = text.split_once(':').map(|(subject, ty)| (subject.trim(), ty.trim()))?;
    let name = subject.trim_start_matches(['*', '&']);
    let is_name = name.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
    // A rest or a block is known by its sign, as it may have no name.
    let sign = &subject[..subject.len() - name.len()];
    (is_name && !ty.is_empty()).then_some((if sign.is_empty() { name } else { sign }, ty))
}

/// The method type that the parts add up to. What none describes is `untyped`.
fn assemble(parameters: &Parameters, parts: &[(&str, &str)]) -> String {
    let find = |subject: &str| parts.iter().find(|part| part.0 == subject).map(|part| part.1);
    let ty = |subject: &str| find(subject).unwrap_or("untyped");
    let mut list: Vec<_> = parameters.required.iter().map(|name| ty(name).to_owned()).collect();
    list.extend(parameters.optional.iter().map(|(name, _)| format!("?{}", ty(name))));
    list.extend(parameters.rest.iter().map(|_| format!("*{}", ty("*"))));
    list.extend(parameters.trailing.iter().map(|name| ty(name).to_owned()));
    for (name, default) in &parameters.keywords {
        list.push(format!("{}{name}: {}", if default.is_some() { "?" } else { "" }, ty(name)));
    }
    list.extend(parameters.keyword_rest.iter().map(|_| format!("**{}", ty("**"))));
    let block = match find("&") {
        Some(block) => {
            block.strip_prefix('?').map_or_else(|| format!("{{ {block} }}"), |block| format!("?{{ {block} }}"))
        }
        None => String::new(),
    };
    // A bare `|` after the arrow would begin another overload.
    let result = if ty("return").contains('|') { format!("({})", ty("return")) } else { ty("return").to_owned() };
    format!("({}) {block} -> {result}", list.join(", "))
}
