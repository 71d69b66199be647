//! The program as RBS.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Reporter;
use crate::machine::show::{Notation, Style, is_label};
use crate::names::{ClassId, Symbol, Type};
use crate::program::classes::{Constant, Kind, Origin};

const OPERATORS: [&str; 27] = [
    "+", "-", "*", "/", "%", "**", "+@", "-@", "!", "~", "&", "|", "^", "<<", ">>", "<", "<=", ">", ">=", "<=>", "==",
    "===", "!=", "=~", "!~", "[]", "[]=",
];

impl Reporter<'_, '_> {
    pub(super) fn rbs(&mut self) -> String {
        let (mut inner, mut placed) = (FxHashMap::<_, Vec<_>>::default(), FxHashSet::default());
        let shown = self.shown_classes();
        for mut class in shown.iter().copied() {
            while let Some((outer, _)) =
                self.machine.program.classes[class].name.filter(|_| class != ClassId::OBJECT && placed.insert(class))
            {
                inner.entry(outer).or_default().push(class);
                class = outer;
            }
        }
        let style = Style::new(Notation::Rbs, ClassId::OBJECT);
        let mut sections = vec![
            [self.variable_lines(ClassId::OBJECT, "$", "", style), self.constant_lines(ClassId::OBJECT, style)]
                .concat(),
        ];
        if !self.methods_of(ClassId::OBJECT).is_empty() {
            sections.push(self.class_lines(ClassId::OBJECT, &FxHashMap::default()));
        }
        sections
            .extend(inner.get(&ClassId::OBJECT).into_iter().flatten().map(|&class| self.class_lines(class, &inner)));
        paragraphs(sections).into_iter().map(|line| line + "\n").collect()
    }

    fn class_lines(&mut self, class: ClassId, inner: &FxHashMap<ClassId, Vec<ClassId>>) -> Vec<String> {
        let style = Style::new(Notation::Rbs, class);
        let singleton = self.machine.program.singleton(class);
        let mut facts =
            [self.mixin_lines(class, "include", style), self.mixin_lines(singleton, "extend", style)].concat();
        if class != ClassId::OBJECT {
            facts.extend(self.constant_lines(class, style));
        }
        // The methods of `class A < Struct.new(:b)` have no other name to go under.
        let superclass = self.machine.program.classes[class].superclass;
        let holders: Vec<_> =
            superclass.filter(|&it| self.machine.program.path(it).is_none()).into_iter().chain([class]).collect();
        holders.iter().for_each(|&holder| facts.extend(self.variable_lines(holder, "@", "", style)));
        facts.extend(self.variable_lines(singleton, "@", "self.", style));
        let mut methods = self.method_lines(&[singleton], "self.", style).concat();
        let [public, private] = self.method_lines(&holders, "", style);
        methods.extend(public);
        let mut sections = vec![facts, methods];
        sections.extend(inner.get(&class).into_iter().flatten().map(|&nested| self.class_lines(nested, inner)));
        if !private.is_empty() {
            sections.extend([vec!["private".to_owned()], private]);
        }
        let body =
            paragraphs(sections).into_iter().map(|line| if line.is_empty() { line } else { format!("  {line}") });
        [self.heading(class)].into_iter().chain(body).chain(["end".to_owned()]).collect()
    }

    fn heading(&mut self, class: ClassId) -> String {
        let it = &self.machine.program.classes[class];
        let (outer, name) = it.name.map_or((class, ""), |(outer, name)| (outer, self.machine.text(name)));
        let parameters =
            if it.parameters.is_empty() { String::new() } else { format!("[{}]", it.parameters.join(", ")) };
        let keyword = if it.kind == Kind::Class { "class" } else { "module" };
        let superclass = it.superclass.filter(|&parent| parent != ClassId::OBJECT && it.origin == Origin::Project);
        let parent = superclass.map(|parent| format!(" < {}", self.applied(parent, Style::new(Notation::Rbs, outer))));
        format!("{keyword} {name}{parameters}{}", parent.unwrap_or_default())
    }

    fn applied(&mut self, class: ClassId, style: Style) -> String {
        let program = &self.machine.program;
        let mut chain = std::iter::successors(Some(class), |&it| program.classes[it].superclass);
        let named = chain.find(|&it| program.path(it).is_some_and(|path| path.is_ascii())).unwrap_or(ClassId::OBJECT);
        let arguments = vec!["untyped"; program.classes[named].parameters.len()].join(", ");
        let name = self.machine.class_name(named, style);
        if arguments.is_empty() { name } else { format!("{name}[{arguments}]") }
    }

    fn mixin_lines(&mut self, class: ClassId, verb: &str, style: Style) -> Vec<String> {
        let it = &self.machine.program.classes[class];
        let mut all: Vec<_> =
            it.included.iter().map(|&it| (verb, it)).chain(it.prepended.iter().map(|&it| ("prepend", it))).collect();
        let is_own = |module: ClassId| it.origin == Origin::Project || self.machine.program.classes[module].is_shown;
        all.retain(|&(said, module)| {
            is_own(module) && self.machine.program.path(module).is_some() && (said == verb || verb == "include")
        });
        all.into_iter().map(|(verb, module)| format!("{verb} {}", self.applied(module, style))).collect()
    }

    fn constant_lines(&mut self, class: ClassId, style: Style) -> Vec<String> {
        let constants = self.machine.program.classes[class].constants.iter();
        let assigned = constants
            .filter_map(|(&name, it)| if let Constant::Assigned(cell) = *it { Some((cell, name)) } else { None });
        let mut all: Vec<_> = assigned.map(|(cell, name)| (cell, self.machine.text(name))).collect();
        all.retain(|(_, name)| is_label(name) && name.starts_with(char::is_uppercase));
        all.sort();
        all.into_iter()
            .map(|(cell, name)| format!("{name}: {}", self.machine.spell(self.machine.peek(cell), style)))
            .collect()
    }

    fn variable_lines(&mut self, class: ClassId, sigil: &str, prefix: &str, style: Style) -> Vec<String> {
        let mut lines = Vec::new();
        for name in self.variables_of(class) {
            let (text, ty) = (self.machine.text(name), self.machine.variable_type((class, name)));
            let is_assigned = ty != Type::EMPTY || self.machine.program.classes[class].assigned.contains(&name);
            let is_foreign = sigil == "$" && self.machine.program.variables.contains_key(&(class, name));
            if is_assigned && !is_foreign && text.starts_with(sigil) && is_label(text.trim_start_matches(['@', '$'])) {
                lines.push(format!("{prefix}{text}: {}", self.machine.spell(ty, style)));
            }
        }
        lines
    }

    /// The public methods, and the private ones. Of two holders that have a method, the later wins.
    fn method_lines(&mut self, holders: &[ClassId], prefix: &str, style: Style) -> [Vec<String>; 2] {
        let mut lines = [Vec::new(), Vec::new()];
        let all: Vec<_> = holders.iter().flat_map(|&holder| self.methods_of(holder)).collect();
        for (index, &(name, method, is_private)) in all.iter().enumerate() {
            let is_overridden = holders.len() > 1 && all[index + 1..].iter().any(|later| later.0 == name);
            let Some(spelt) = self.method_name(name).filter(|_| !is_overridden) else { continue };
            let original = self.machine.methods[method].name;
            let is_alias = original != name && all.iter().any(|other| (other.0, other.1) == (original, method));
            let lines = &mut lines[usize::from(is_private)];
            if let Some(original) = self.method_name(original).filter(|_| is_alias) {
                lines.push(format!("alias {prefix}{spelt} {prefix}{original}"));
                continue;
            }
            let head = format!("def {prefix}{spelt}");
            for (index, overload) in self.overloads(method, style).into_iter().enumerate() {
                lines.push(if index == 0 {
                    format!("{head}: {overload}")
                } else {
                    format!("{:1$}| {overload}", "", head.len())
                });
            }
        }
        lines
    }

    fn method_name(&self, name: Symbol) -> Option<String> {
        let text = self.machine.text(name);
        let stem = text.strip_suffix(['?', '!', '=']).unwrap_or(text);
        if is_label(stem) && stem != "self" || OPERATORS.contains(&text) || text == "`" {
            return Some(text.to_owned());
        }
        (text.is_ascii() && !text.is_empty() && !text.contains(['`', '\n', ' ', ':', '\\']))
            .then(|| format!("`{text}`"))
    }
}

fn paragraphs(mut sections: Vec<Vec<String>>) -> Vec<String> {
    sections.retain(|section| !section.is_empty());
    sections.join(&String::new())
}
