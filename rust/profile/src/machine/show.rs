//! From the machine's types to those that RBS or an annotation can write.

use rtr_types::{self as written, Function, is_identifier, rbs};

use super::{Arguments, Machine};
use crate::names::{ClassId, ClosureId, Symbol, Type, TypeList};
use crate::program::classes::Kind;
use crate::types::Atom;

const MAX_DEPTH: usize = 4;
const MAX_RECORDS: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    /// What is known of a union is shown, and its `untyped` part is left out.
    Rbs,
    Annotation,
    /// Annotations that are relied on: whatever is partly unknown is `%any`, and collections have no shape.
    Assumption,
    /// The same, but what is known of a union stays, with `%any` as one more member.
    Speculation,
}

#[derive(Clone, Copy)]
pub struct Style {
    pub notation: Notation,
    /// The class in whose body the text goes.
    pub within: ClassId,
    depth: usize,
}

impl Style {
    const MESSAGE: Style = Style { notation: Notation::Rbs, within: ClassId::OBJECT, depth: 0 };

    pub fn new(notation: Notation, within: ClassId) -> Style {
        Style { notation, within, depth: 0 }
    }

    pub fn pick<T>(self, rbs: T, annotation: T) -> T {
        if self.notation == Notation::Rbs { rbs } else { annotation }
    }
}

/// With no members, nothing is known.
pub fn union(mut members: Vec<written::Type>) -> written::Type {
    // A pile of records says less than one Hash.
    let is_record = |member: &written::Type| matches!(member, written::Type::Record(_));
    if members.iter().filter(|member| is_record(member)).count() > MAX_RECORDS {
        members.retain(|member| !is_record(member));
        members.push(written::Type::named("Hash", vec![written::Type::plain("Symbol"), written::Type::Any]));
    }
    let (nil, others): (Vec<_>, Vec<_>) = members.into_iter().partition(|member| *member == written::Type::Nil);
    match (nil.is_empty(), others.is_empty()) {
        (true, true) => written::Type::Any,
        _ if others.contains(&written::Type::Any) && nil.len() + others.len() > 1 => {
            written::Type::Union([others, nil].concat())
        }
        (true, false) => written::Type::union(others),
        (false, true) => written::Type::Nil,
        (false, false) => written::Type::Union(vec![written::Type::union(others), written::Type::Nil]),
    }
}

impl Machine<'_> {
    /// For a message.
    pub fn show(&mut self, ty: Type) -> String {
        rbs::ty(&self.written(ty, Style::MESSAGE))
    }

    pub fn written(&mut self, ty: Type, style: Style) -> written::Type {
        union(self.members(ty, style))
    }

    /// Empty if nothing is known.
    pub fn members(&mut self, ty: Type, style: Style) -> Vec<written::Type> {
        let ty = self.contents(ty);
        let atoms = self.types.atoms(ty);
        let is_unsure = self.types.has(ty, Atom::Untyped) || self.types.has(ty, Atom::Loose) && atoms == [Atom::Nil];
        if style.notation == Notation::Speculation {
            return self.speculated_members(atoms, is_unsure, style);
        }
        let is_mostly_unknown = atoms.iter().all(|&atom| atom <= Atom::Nil) || style.notation == Notation::Assumption;
        if style.depth > MAX_DEPTH || is_unsure && is_mostly_unknown {
            return Vec::new();
        }
        let inner = Style { depth: style.depth + 1, ..style };
        let mut members = Vec::new();
        for &atom in atoms.iter().filter(|&&atom| atom > Atom::Untyped) {
            let member = self.written_atom(atom, inner);
            if member == written::Type::Any {
                return Vec::new();
            }
            members.extend((!members.contains(&member)).then_some(member));
        }
        members
    }

    fn speculated_members(&mut self, atoms: &[Atom], is_unsure: bool, style: Style) -> Vec<written::Type> {
        let inner = Style { depth: style.depth + 1, ..style };
        let known = atoms.iter().filter(|&&atom| atom > Atom::Untyped && style.depth <= MAX_DEPTH);
        let all: Vec<_> =
            known.map(|&atom| self.written_atom(atom, inner)).chain(is_unsure.then_some(written::Type::Any)).collect();
        all.iter()
            .enumerate()
            .filter(|(at, member)| !all[..*at].contains(member))
            .map(|(_, member)| member.clone())
            .collect()
    }

    fn written_atom(&mut self, atom: Atom, style: Style) -> written::Type {
        let is_shapeless = match atom {
            _ if style.notation == Notation::Assumption => true,
            // A field's own Array may grow, but one that is an element seldom does.
            Atom::Tuple(_) if style.notation == Notation::Speculation => style.depth == 1,
            _ if style.notation == Notation::Speculation => true,
            Atom::Tuple(items) => {
                let items = self.types.list(items);
                items.len() != 2
                    && items.windows(2).all(|pair| self.written(pair[0], style) == self.written(pair[1], style))
            }
            Atom::Record(keys, _) => {
                self.types.keys(keys).is_empty()
                    || !self.types.keys(keys).iter().all(|&key| is_identifier(self.text(key)))
            }
            _ => false,
        };
        match if is_shapeless { self.types.widen(atom) } else { atom } {
            Atom::Nil => written::Type::Nil,
            Atom::True | Atom::False => written::Type::Bool,
            Atom::Symbol(_) => self.written_instance(ClassId::SYMBOL, TypeList::NONE, style),
            Atom::Instance(class, arguments) => self.written_instance(class, arguments, style),
            Atom::Class(class) if style.notation == Notation::Rbs && self.program.path(class).is_some() => {
                self.class_name(class, style).map_or(written::Type::Any, |name| written::Type::Singleton(name.into()))
            }
            Atom::Class(class) if self.program.classes[class].kind == Kind::Module => written::Type::plain("Module"),
            Atom::Class(_) => written::Type::plain("Class"),
            Atom::Tuple(items) => written::Type::Tuple(self.written_each(items, style)),
            Atom::Record(keys, values) => {
                let values = self.written_each(values, style);
                let keys = self.types.keys(keys).iter().map(|&key| self.text(key).into());
                written::Type::Record(keys.zip(values).collect())
            }
            Atom::Proc(id) => self.written_proc(id, style),
            Atom::Loose | Atom::Absent | Atom::Untyped | Atom::Contents(_) => written::Type::Any,
        }
    }

    fn written_instance(&mut self, class: ClassId, arguments: TypeList, style: Style) -> written::Type {
        let Some(name) = self.class_name(class, style) else { return written::Type::Any };
        let has_arguments = match style.notation {
            _ if arguments == TypeList::NONE => false,
            Notation::Rbs => true,
            // Whoever is handed a collection may put anything into it.
            Notation::Assumption if style.depth > 1 => false,
            _ => matches!(&*name, "Array" | "Hash" | "Range" | "Set"),
        };
        let mut arguments = if has_arguments { self.written_each(arguments, style) } else { Vec::new() };
        // What is known of a Hash's values is about some of its keys, and says nothing of the others.
        for part in arguments.iter_mut().filter(|_| name == "Hash") {
            *part = written::Type::union([part.clone()]);
        }
        written::Type::named(&name, arguments)
    }

    fn written_each(&mut self, types: TypeList, style: Style) -> Vec<written::Type> {
        self.types.list(types).iter().map(|&ty| self.written(ty, style)).collect()
    }

    fn written_proc(&mut self, id: ClosureId, style: Style) -> written::Type {
        match &self.closures[id].calls[..] {
            [call] if call.splat.is_none() && style.notation == Notation::Rbs && style.depth == 1 => {
                let (parameters, result) = (call.positional.clone(), self.peek(self.closures[id].result));
                let parameters = parameters.into_iter().map(|ty| self.written(ty, style)).collect();
                written::Type::Proc(Function::new(parameters, self.written(result, style)).into())
            }
            _ => written::Type::plain("Proc"),
        }
    }

    /// An anonymous class goes by its nearest named ancestor. A name that is shadowed where it is used gets a `::`.
    /// `None` if RBS cannot write it.
    pub fn class_name(&mut self, class: ClassId, style: Style) -> Option<String> {
        let named = std::iter::successors(Some(class), |&it| self.program.classes[it].superclass);
        let Some(path) = named.filter_map(|it| self.program.path(it)).next() else { return Some("Object".to_owned()) };
        if !path.split("::").all(|part| part.starts_with(|it: char| it.is_ascii_uppercase()) && part.is_ascii()) {
            return None;
        }
        let first = self.program.names.symbol(path.split("::").next().unwrap_or_default());
        let outer = |it: &ClassId| self.program.classes[*it].name.map(|name| name.0);
        let mut around = std::iter::successors(Some(style.within), outer).take_while(|&it| it != ClassId::OBJECT);
        let is_shadowed = around.any(|it| self.program.classes[it].constants.contains_key(&first));
        Some(if is_shadowed { format!("::{path}") } else { path })
    }

    pub(super) fn describe(&mut self, receiver: Atom) -> String {
        let widened = self.types.widen(receiver);
        rbs::ty(&self.written_atom(widened, Style::MESSAGE))
    }

    pub(super) fn show_arguments(&mut self, given: &Arguments) -> String {
        let shown: Vec<_> = given.positional.iter().chain(&given.keywords).map(|&ty| self.show(ty)).collect();
        format!("({})", shown.join(", "))
    }

    /// Such as `Clock#tick` or `Clock.now`.
    pub fn label(&mut self, owner: ClassId, name: Symbol) -> String {
        let (class, mark) = self.program.attached(owner).map_or((owner, '#'), |attached| (attached, '.'));
        let class = self.class_name(class, Style::MESSAGE).or_else(|| self.program.path(class)).unwrap_or_default();
        format!("{class}{mark}{}", self.text(name))
    }
}
