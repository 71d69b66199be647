//! The IR as S-expressions, for `--dump ir` and for tests.

use rtr_ir::code::{
    Arguments, BlockArgument, Body, CallStyle, ConstantScope, Entry, Handler, Item, Kind, Local, Node, Parameters,
    Variable,
};

use crate::stack::with_room_for;

const WIDTH: usize = 100;

/// A local of an enclosing body has a `^` for each body out. `call` is public, `fcall` private and `vcall` bare.
pub fn print(body: &Body) -> String {
    let mut text = String::new();
    with_room_for("", || of_body("body", body).write(0, &mut text));
    text + "\n"
}

struct Tree {
    head: String,
    /// `None` for an atom.
    children: Option<Vec<Tree>>,
    /// On one line.
    width: usize,
}

impl Tree {
    fn write(&self, indent: usize, text: &mut String) {
        let Some(children) = &self.children else { return text.push_str(&self.head) };
        let separator = if indent + self.width <= WIDTH { " ".to_owned() } else { format!("\n{:1$}", "", indent + 2) };
        text.push('(');
        text.push_str(&self.head);
        for child in children {
            text.push_str(&separator);
            child.write(indent + 2, text);
        }
        text.push(')');
    }
}

fn atom(text: impl ToString) -> Tree {
    let head = text.to_string();
    Tree { width: head.len(), head, children: None }
}

fn list(head: impl ToString, children: impl IntoIterator<Item = Tree>) -> Tree {
    let (head, children) = (head.to_string(), Vec::from_iter(children));
    let width = head.len() + 2 + children.iter().map(|child| child.width + 1).sum::<usize>();
    Tree { head, children: Some(children), width }
}

fn form<'a>(head: impl ToString, nodes: impl IntoIterator<Item = &'a Node>) -> Tree {
    list(head, nodes.into_iter().map(of_node))
}

fn of_body(head: &str, body: &Body) -> Tree {
    list(head, [of_parameters(&body.parameters), of_node(&body.code)])
}

fn of_parameters(parameters: &Parameters) -> Tree {
    let mut trees: Vec<Tree> = parameters.required.iter().map(atom).collect();
    trees.extend(parameters.optional.iter().map(|(name, default)| form(format!("optional {name}"), [default])));
    trees.extend(parameters.rest.iter().map(|name| atom(format!("*{name}"))));
    trees.extend(parameters.trailing_comma.then(|| atom(",")));
    trees.extend(parameters.trailing.iter().map(atom));
    trees.extend(parameters.keywords.iter().map(|(name, default)| form(format!("keyword {name}"), default)));
    trees.extend(parameters.keyword_rest.iter().map(|name| atom(format!("**{name}"))));
    trees.extend(parameters.refuses_keywords.then(|| atom("**nil")));
    trees.extend(parameters.block.iter().map(|name| atom(format!("&{name}"))));
    list("parameters", trees)
}

fn of_node(node: &Node) -> Tree {
    match &node.kind {
        Kind::Nil => atom("nil"),
        Kind::Bool(value) => atom(value),
        Kind::SelfValue => atom("self"),
        Kind::Integer(value) => atom(value),
        Kind::Float(value) => atom(format!("{value:?}")),
        Kind::Rational(value) => list("rational", [atom(value.numer()), atom(value.denom())]),
        Kind::Symbol(name) if name.contains([' ', '"', '(', ')', '\n']) || name.is_empty() => {
            atom(format!(":{name:?}"))
        }
        Kind::Symbol(name) => atom(format!(":{name}")),
        Kind::String { text, frozen: false } => atom(format!("{text:?}")),
        Kind::String { text, frozen: true } => list("frozen", [atom(format!("{text:?}"))]),
        Kind::Concat(parts) => form("concat", parts),
        Kind::Regexp { source, options } => list("regexp", [atom(format!("{source:?}")), atom(options)]),
        Kind::Array(items) => list("array", items.iter().map(of_item)),
        Kind::Hash(entries) => list("hash", entries.iter().map(of_entry)),
        Kind::Range { from, to, exclusive } => form(if *exclusive { "..." } else { ".." }, [&**from, to]),
        Kind::Lambda(body) => of_body("lambda", body),
        Kind::Get(variable) => atom(variable_name(variable)),
        Kind::Set(variable, value) => form(format!("set {}", variable_name(variable)), [&**value]),
        Kind::HasField(name) => list("has-field", [atom(name)]),
        Kind::Constant(ConstantScope::Lexical, name) => atom(name),
        Kind::Constant(ConstantScope::Top, name) => atom(format!("::{name}")),
        Kind::Constant(ConstantScope::Within(scope), name) => list("::", [of_node(scope), atom(name)]),
        Kind::Sequence(steps) => form("do", steps),
        Kind::If { test, then, otherwise } => form("if", [&**test, then, otherwise]),
        Kind::And(left, right) => form("and", [&**left, right]),
        Kind::Or(left, right) => form("or", [&**left, right]),
        Kind::While { test, body, body_first } => form(if *body_first { "do-while" } else { "while" }, [&**test, body]),
        Kind::Return(value) => form("return", [&**value]),
        Kind::Break(value) => form("break", [&**value]),
        Kind::Next(value) => form("next", [&**value]),
        Kind::Retry => list("retry", []),
        Kind::Rescue { body, handlers, otherwise } => {
            let otherwise = otherwise.iter().map(|otherwise| form("else", [&**otherwise]));
            list("rescue", [of_node(body)].into_iter().chain(handlers.iter().map(of_handler)).chain(otherwise))
        }
        Kind::Ensure { body, cleanup } => form("ensure", [&**body, cleanup]),
        Kind::Call(call) => {
            let style = match call.style {
                CallStyle::Public => "call",
                CallStyle::Private => "fcall",
                CallStyle::Bare => "vcall",
            };
            let operands = [of_node(&call.receiver)].into_iter().chain(of_arguments(&call.arguments));
            list(format!("{style} {}", call.name), operands)
        }
        Kind::Super(arguments) => list("super", of_arguments(arguments)),
        Kind::Yield(arguments) => list("yield", of_arguments(arguments)),
        Kind::Intrinsic(intrinsic, operands) => form(format!("{intrinsic:?}"), operands),
        Kind::Outline(_) => atom("outline"),
        Kind::Old(value) => form("old", [&**value]),
        Kind::Unsupported(what) => list("unsupported", [atom(format!("{what:?}"))]),
    }
}

fn of_item(item: &Item) -> Tree {
    match item {
        Item::One(value) => of_node(value),
        Item::Splat(value) => form("*", [value]),
    }
}

fn of_entry(entry: &Entry) -> Tree {
    match entry {
        Entry::Pair(key, value) => form("=>", [key, value]),
        Entry::Splat(value) => form("**", [value]),
    }
}

fn of_arguments(arguments: &Arguments) -> Vec<Tree> {
    let block = arguments.block.iter().map(|block| match block {
        BlockArgument::Literal(body) => of_body("block", body),
        BlockArgument::Value(value) => form("&", [&**value]),
    });
    arguments.positional.iter().map(of_item).chain(arguments.keywords.iter().map(of_entry)).chain(block).collect()
}

fn of_handler(handler: &Handler) -> Tree {
    let classes = list("classes", handler.classes.iter().map(of_item));
    let variable = handler.variable.iter().map(|local| atom(local_name(local)));
    list("on", [classes].into_iter().chain(variable).chain([of_node(&handler.body)]))
}

fn variable_name(variable: &Variable) -> String {
    match variable {
        Variable::Local(local) => local_name(local),
        Variable::Instance(name) | Variable::Class(name) | Variable::Global(name) => name.to_string(),
    }
}

fn local_name(local: &Local) -> String {
    format!("{}{}", "^".repeat(local.depth as usize), local.name)
}
