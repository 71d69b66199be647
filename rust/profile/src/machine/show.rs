//! Types as text, in RBS or in the grammar of annotations.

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
}

#[derive(Clone, Copy)]
pub struct Style {
    pub notation: Notation,
    /// The class in whose body the text goes.
    pub within: ClassId,
    depth: usize,
}

impl Style {
    pub fn new(notation: Notation, within: ClassId) -> Style {
        Style { notation, within, depth: 0 }
    }

    pub fn pick<T>(self, rbs: T, annotation: T) -> T {
        if self.notation == Notation::Rbs { rbs } else { annotation }
    }

    pub fn unknown(self) -> &'static str {
        self.pick("untyped", "%any")
    }

    /// Parenthesised, if it is a union.
    pub fn union(self, mut members: Vec<String>, is_operand: bool) -> String {
        // A pile of records says less than one Hash.
        if members.iter().filter(|member| member.starts_with('{')).count() > MAX_RECORDS {
            members.retain(|member| !member.starts_with('{'));
            members.push(self.pick("Hash[Symbol, untyped]", "Hash<Symbol, %any>").to_owned());
        }
        let is_optional = self.notation == Notation::Rbs && members.len() > 1 && members.iter().any(|it| it == "nil");
        members.retain(|member| !is_optional || member != "nil");
        let text = members.join(self.pick(" | ", " or "));
        let is_open_ended = members.len() > 1 || text.starts_with('^');
        match (is_optional, is_open_ended) {
            _ if members.is_empty() => self.unknown().to_owned(),
            (true, true) => format!("({text})?"),
            (true, false) => format!("{text}?"),
            (false, true) if is_operand => format!("({text})"),
            (false, _) => text,
        }
    }
}

impl Machine<'_> {
    pub fn show(&mut self, ty: Type) -> String {
        self.spell(ty, Style::new(Notation::Rbs, ClassId::OBJECT))
    }

    pub fn spell(&mut self, ty: Type, style: Style) -> String {
        style.union(self.members(ty, style), false)
    }

    /// Empty if nothing is known.
    pub fn members(&mut self, ty: Type, style: Style) -> Vec<String> {
        let ty = self.contents(ty);
        let atoms = self.types.atoms(ty);
        let is_unsure = self.types.has(ty, Atom::Untyped) || self.types.has(ty, Atom::Loose) && atoms == [Atom::Nil];
        let is_mostly_unknown = atoms.iter().all(|&atom| atom <= Atom::Nil) || style.notation == Notation::Assumption;
        if style.depth > MAX_DEPTH || is_unsure && is_mostly_unknown {
            return Vec::new();
        }
        let inner = Style { depth: style.depth + 1, ..style };
        let mut members = Vec::new();
        for &atom in atoms.iter().filter(|&&atom| atom > Atom::Untyped) {
            let member = self.spell_atom(atom, inner);
            if member == style.unknown() {
                return Vec::new();
            }
            members.extend((!members.contains(&member)).then_some(member));
        }
        members.sort_by_key(|member| member == "nil");
        members
    }

    fn spell_atom(&mut self, atom: Atom, style: Style) -> String {
        let is_shapeless = match atom {
            _ if style.notation == Notation::Assumption => true,
            Atom::Tuple(items) => {
                let items = self.types.list(items);
                items.len() != 2
                    && items.windows(2).all(|pair| self.spell(pair[0], style) == self.spell(pair[1], style))
            }
            Atom::Record(keys, _) => {
                self.types.keys(keys).is_empty() || !self.types.keys(keys).iter().all(|&key| is_label(self.text(key)))
            }
            _ => false,
        };
        match if is_shapeless { self.types.widen(atom) } else { atom } {
            Atom::Nil => "nil".to_owned(),
            Atom::True | Atom::False => style.pick("bool", "%bool").to_owned(),
            Atom::Symbol(_) => self.class_name(ClassId::SYMBOL, style),
            Atom::Instance(class, TypeList::NONE) => self.class_name(class, style),
            // Whoever is handed a collection may put anything into it.
            Atom::Instance(class, _) if style.notation == Notation::Assumption && style.depth > 1 => {
                self.class_name(class, style)
            }
            Atom::Instance(class, arguments) => {
                let (name, arguments) = (self.class_name(class, style), self.spell_each(arguments, style).join(", "));
                let is_generic = matches!(&*name, "Array" | "Hash" | "Range" | "Set");
                style.pick(
                    format!("{name}[{arguments}]"),
                    if is_generic { format!("{name}<{arguments}>") } else { name },
                )
            }
            Atom::Class(class) if style.notation == Notation::Rbs && self.program.path(class).is_some() => {
                format!("singleton({})", self.class_name(class, style))
            }
            Atom::Class(class) if self.program.classes[class].kind == Kind::Module => "Module".to_owned(),
            Atom::Class(_) => "Class".to_owned(),
            Atom::Tuple(items) => format!("[{}]", self.spell_each(items, style).join(", ")),
            Atom::Record(keys, values) => {
                let values = self.spell_each(values, style);
                let fields =
                    self.types.keys(keys).iter().zip(values).map(|(&key, it)| format!("{}: {it}", self.text(key)));
                format!("{{ {} }}", fields.collect::<Vec<_>>().join(", "))
            }
            Atom::Proc(id) => self.spell_proc(id, style),
            Atom::Loose | Atom::Absent | Atom::Untyped | Atom::Contents(_) => style.unknown().to_owned(),
        }
    }

    fn spell_each(&mut self, types: TypeList, style: Style) -> Vec<String> {
        self.types.list(types).iter().map(|&ty| self.spell(ty, style)).collect()
    }

    fn spell_proc(&mut self, id: ClosureId, style: Style) -> String {
        match &self.closures[id].calls[..] {
            [call] if call.splat.is_none() && style.notation == Notation::Rbs && style.depth == 1 => {
                let (parameters, result) = (call.positional.clone(), self.peek(self.closures[id].result));
                format!("^{}", self.spell_function(&parameters, result, style))
            }
            _ => "Proc".to_owned(),
        }
    }

    pub fn spell_function(&mut self, parameters: &[Type], result: Type, style: Style) -> String {
        let parameters: Vec<_> = parameters.iter().map(|&ty| self.spell(ty, style)).collect();
        format!("({}) -> {}", parameters.join(", "), style.union(self.members(result, style), true))
    }

    /// An anonymous class goes by its nearest named ancestor. A name that is shadowed where it is used gets a `::`.
    pub fn class_name(&mut self, class: ClassId, style: Style) -> String {
        let named = std::iter::successors(Some(class), |&it| self.program.classes[it].superclass);
        let Some(path) = named.filter_map(|it| self.program.path(it)).next() else { return "Object".to_owned() };
        if !path.split("::").all(|part| part.starts_with(|it: char| it.is_ascii_uppercase()) && part.is_ascii()) {
            return style.unknown().to_owned();
        }
        let first = self.program.names.symbol(path.split("::").next().unwrap_or_default());
        let outer = |it: &ClassId| self.program.classes[*it].name.map(|name| name.0);
        let mut around = std::iter::successors(Some(style.within), outer).take_while(|&it| it != ClassId::OBJECT);
        if around.any(|it| self.program.classes[it].constants.contains_key(&first)) {
            format!("::{path}")
        } else {
            path
        }
    }

    pub(super) fn describe(&mut self, receiver: Atom) -> String {
        let widened = self.types.widen(receiver);
        self.spell_atom(widened, Style::new(Notation::Rbs, ClassId::OBJECT))
    }

    pub(super) fn show_arguments(&mut self, given: &Arguments) -> String {
        let shown: Vec<_> = given.positional.iter().chain(&given.keywords).map(|&ty| self.show(ty)).collect();
        format!("({})", shown.join(", "))
    }

    /// Such as `Clock#tick` or `Clock.now`.
    pub fn label(&mut self, owner: ClassId, name: Symbol) -> String {
        let (class, mark) = self.program.attached(owner).map_or((owner, '#'), |attached| (attached, '.'));
        format!("{}{mark}{}", self.class_name(class, Style::new(Notation::Rbs, ClassId::OBJECT)), self.text(name))
    }
}

pub fn is_label(name: &str) -> bool {
    name.starts_with(|it: char| it.is_ascii_alphabetic() || it == '_')
        && name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_')
}
