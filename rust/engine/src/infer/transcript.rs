//! A pinned script as one line of plain Ruby.

use num_traits::ToPrimitive;
use rtr_ir::Name;
use rtr_smt::Term;

use super::draft::{Argument, Input, Message, Script};
use super::sketch::Keys;

/// `hidden` is for a method that only `send` can reach.
pub fn script(script: &Script, hidden: bool) -> String {
    let (receiver, call) = (input(&script.receiver), message(&script.call, hidden));
    if script.history.is_empty() {
        return format!("{receiver}.{call}");
    }
    let steps: Vec<String> = script.history.iter().map(|(_, step)| message(step, false)).collect();
    let repeated = |alike: &[String]| match alike {
        [step] => format!("subject.{step}; "),
        _ => format!("{}.times {{ subject.{} }}; ", alike.len(), alike[0]),
    };
    let history: String = steps.chunk_by(PartialEq::eq).map(repeated).collect();
    format!("subject = {receiver}; {history}subject.{call}")
}

pub fn input(value: &Input) -> String {
    match value {
        Input::Nil => "nil".into(),
        Input::Bool(term) | Input::Integer(term) | Input::Float(term) | Input::String(term) => constant(*term),
        Input::Symbol(name) => symbol(&name.as_text().unwrap_or_default()),
        Input::Array(_, items) => format!("[{}]", items.iter().map(input).collect::<Vec<_>>().join(", ")),
        Input::Hash(_, pairs) if pairs.is_empty() => "{}".into(),
        Input::Hash(Keys::Symbols, pairs) => format!("{{ {} }}", arguments(pairs).join(", ")),
        Input::Hash(Keys::Strings, pairs) => {
            let pair = |pair: &Argument| format!("{} => {}", string(&pair.name), input(&pair.input));
            format!("{{ {} }}", pairs.iter().map(pair).collect::<Vec<_>>().join(", "))
        }
        Input::Proc(result) => format!("proc {{ {} }}", constant(*result)),
        Input::Module(_, name) => name.to_string(),
        Input::New(blueprint, new, links) => {
            let link = |(name, link): &(Name, Input)| format!(".tap {{ |it| it.{name} = {} }}", input(link));
            format!("{}.{}{}", blueprint.name, message(new, false), links.iter().map(link).collect::<String>())
        }
        Input::Unknown(_) | Input::Assembled(..) | Input::Either(_) => "Object.new".into(),
    }
}

pub fn constant(term: Term) -> String {
    match (term.as_text(), term.as_number()) {
        (Some(text), _) => string(&text),
        (_, Some(number)) if term.sort() == rtr_smt::Sort::Real => format!("{:?}", number.to_f64().unwrap_or_default()),
        _ => format!("{term:?}"),
    }
}

pub fn key(class: Keys, name: &str) -> String {
    if class == Keys::Symbols { symbol(name) } else { string(name) }
}

pub fn symbol(name: &str) -> String {
    if is_word(name) { format!(":{name}") } else { format!(":{}", string(name)) }
}

fn is_word(name: &str) -> bool {
    name.starts_with(|letter: char| letter.is_ascii_alphabetic())
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
}

fn string(text: &str) -> String {
    let escape = |letter: char| match letter {
        '"' | '\\' | '#' => format!("\\{letter}"),
        '\n' => "\\n".into(),
        ' '..='~' => letter.into(),
        _ => format!("\\u{{{:x}}}", letter as u32),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

fn message(message: &Message, hidden: bool) -> String {
    let (mut name, mut given) = (&*message.name, arguments(&message.arguments));
    let block = message.block.map(|result| format!(" {{ {} }}", constant(result))).unwrap_or_default();
    let is_writer = name.strip_suffix('=').is_some_and(is_word);
    if let (true, false, [value], None) = (is_writer, hidden, &given[..], message.block) {
        return format!("{} = {value}", name.trim_end_matches('='));
    }
    if hidden || is_writer || name.contains([' ', '.']) || name.len() > 2 && name.contains('-') {
        given.insert(0, symbol(name));
        name = if hidden { "__send__" } else { "public_send" };
    }
    if given.is_empty() { format!("{name}{block}") } else { format!("{name}({}){block}", given.join(", ")) }
}

fn arguments(arguments: &[Argument]) -> Vec<String> {
    let text = |argument: &Argument| match argument.is_keyword {
        true => format!("{}: {}", &symbol(&argument.name)[1..], input(&argument.input)),
        false => input(&argument.input),
    };
    arguments.iter().map(text).collect()
}
