//! The program as RBS.

use rtr_types::{self as written, Applied, Class, ClassKind, Declaration, Side, is_identifier, rbs};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Reporter;
use crate::machine::show::{Notation, Style};
use crate::names::{ClassId, Type};
use crate::program::classes::{Constant, Kind, Origin};

/// The classes that are shown inside each class.
type Nesting = FxHashMap<ClassId, Vec<ClassId>>;

impl Reporter<'_, '_> {
    pub(super) fn rbs(&mut self) -> String {
        let (mut inner, mut placed) = (Nesting::default(), FxHashSet::default());
        for mut class in self.shown_classes() {
            while let Some((outer, _)) =
                self.machine.program.classes[class].name.filter(|_| class != ClassId::OBJECT && placed.insert(class))
            {
                inner.entry(outer).or_default().push(class);
                class = outer;
            }
        }
        let style = Style::new(Notation::Rbs, ClassId::OBJECT);
        let mut all = self.variables(ClassId::OBJECT, "$", Side::Instance, style);
        all.extend(self.constants(ClassId::OBJECT, style));
        if !self.methods_of(ClassId::OBJECT).is_empty() {
            all.push(self.class(ClassId::OBJECT, &Nesting::default()));
        }
        all.extend(inner.get(&ClassId::OBJECT).into_iter().flatten().map(|&class| self.class(class, &inner)));
        rbs::declarations(&all)
    }

    fn class(&mut self, class: ClassId, inner: &Nesting) -> Declaration {
        let members = self.members(class, inner);
        let it = &self.machine.program.classes[class];
        let (outer, name) = it.name.map_or((class, ""), |(outer, name)| (outer, self.machine.text(name)));
        let kind = if it.kind == Kind::Class { ClassKind::Class } else { ClassKind::Module };
        let parameters = it.parameters.to_vec();
        let parent = it.superclass.filter(|&parent| parent != ClassId::OBJECT && it.origin == Origin::Project);
        let superclass = parent.and_then(|parent| self.applied(parent, Style::new(Notation::Rbs, outer)));
        Declaration::Class(Class { kind, name: name.into(), parameters, superclass, members })
    }

    fn members(&mut self, class: ClassId, inner: &Nesting) -> Vec<Declaration> {
        let style = Style::new(Notation::Rbs, class);
        let singleton = self.machine.program.singleton(class);
        let mut all = self.mixins(class, Side::Instance, style);
        all.extend(self.mixins(singleton, Side::Singleton, style));
        if class != ClassId::OBJECT {
            all.extend(self.constants(class, style));
        }
        // The methods of `class A < Struct.new(:b)` have no other name to go under.
        let superclass = self.machine.program.classes[class].superclass;
        let holders: Vec<_> =
            superclass.filter(|&it| self.machine.program.path(it).is_none()).into_iter().chain([class]).collect();
        holders.iter().for_each(|&holder| all.extend(self.variables(holder, "@", Side::Instance, style)));
        all.extend(self.variables(singleton, "@", Side::Singleton, style));
        all.extend(self.methods(&[singleton], Side::Singleton, style).concat());
        let [public, private] = self.methods(&holders, Side::Instance, style);
        all.extend(public);
        all.extend(inner.get(&class).into_iter().flatten().map(|&nested| self.class(nested, inner)));
        all.extend((!private.is_empty()).then_some(Declaration::Private).into_iter().chain(private));
        all
    }

    fn applied(&mut self, class: ClassId, style: Style) -> Option<Applied> {
        let program = &self.machine.program;
        let mut chain = std::iter::successors(Some(class), |&it| program.classes[it].superclass);
        let named = chain.find(|&it| program.path(it).is_some_and(|path| path.is_ascii())).unwrap_or(ClassId::OBJECT);
        let arguments = vec![written::Type::Any; program.classes[named].parameters.len()];
        Some(Applied { name: self.machine.class_name(named, style)?.into(), arguments })
    }

    fn mixins(&mut self, class: ClassId, side: Side, style: Style) -> Vec<Declaration> {
        let it = &self.machine.program.classes[class];
        let prepended = it.prepended.iter().filter(|_| side == Side::Instance).map(|&module| (module, true));
        let mut all: Vec<_> = it.included.iter().map(|&module| (module, false)).chain(prepended).collect();
        let is_own = |module: ClassId| it.origin == Origin::Project || self.machine.program.classes[module].is_shown;
        all.retain(|&(module, _)| is_own(module) && self.machine.program.path(module).is_some());
        let mixin = |(module, is_prepended)| {
            Some(Declaration::Mixin { module: self.applied(module, style)?, side, is_prepended })
        };
        all.into_iter().filter_map(mixin).collect()
    }

    fn constants(&mut self, class: ClassId, style: Style) -> Vec<Declaration> {
        let constants = self.machine.program.classes[class].constants.iter();
        let assigned = constants
            .filter_map(|(&name, it)| if let Constant::Assigned(cell) = *it { Some((cell, name)) } else { None });
        let mut all: Vec<_> = assigned.map(|(cell, name)| (cell, self.machine.text(name))).collect();
        all.retain(|(_, name)| is_identifier(name) && name.starts_with(char::is_uppercase));
        all.sort();
        let constant = |(cell, name): (_, &str)| Declaration::Constant {
            name: name.into(),
            ty: self.machine.written(self.machine.peek(cell), style),
        };
        all.into_iter().map(constant).collect()
    }

    fn variables(&mut self, class: ClassId, sigil: &str, side: Side, style: Style) -> Vec<Declaration> {
        let mut all = Vec::new();
        for name in self.variables_of(class) {
            let (text, ty) = (self.machine.text(name), self.machine.variable_type((class, name)));
            let is_assigned = ty != Type::EMPTY || self.machine.program.classes[class].assigned.contains(&name);
            let is_foreign = sigil == "$" && self.machine.program.variables.contains_key(&(class, name));
            let is_writable = text.starts_with(sigil) && is_identifier(text.trim_start_matches(['@', '$']));
            if is_assigned && !is_foreign && is_writable {
                all.push(Declaration::Variable { name: text.into(), side, ty: self.machine.written(ty, style) });
            }
        }
        all
    }

    /// The public methods, and the private ones. Of two holders that have a method, the later wins.
    fn methods(&mut self, holders: &[ClassId], side: Side, style: Style) -> [Vec<Declaration>; 2] {
        let mut declarations = [Vec::new(), Vec::new()];
        let all: Vec<_> = holders.iter().flat_map(|&holder| self.methods_of(holder)).collect();
        for (index, &(name, method, is_private)) in all.iter().enumerate() {
            let is_overridden = holders.len() > 1 && all[index + 1..].iter().any(|later| later.0 == name);
            let original = self.machine.methods[method].name;
            let is_alias = original != name && all.iter().any(|other| (other.0, other.1) == (original, method));
            let (name, original) = (self.machine.text(name), self.machine.text(original));
            if is_overridden || rbs::method_name(name).is_none() {
                continue;
            }
            declarations[usize::from(is_private)].push(if is_alias && rbs::method_name(original).is_some() {
                Declaration::MethodAlias { new: name.into(), old: original.into(), side }
            } else {
                let overloads = self.overloads(method, style);
                Declaration::Method { name: name.into(), side, overloads, extends_earlier: false }
            });
        }
        declarations
    }
}
