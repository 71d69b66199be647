//! The program as annotations to start from.

use rtr_types::{Side, annotation, is_identifier};

use super::Reporter;
use crate::machine::Code;
use crate::machine::show::{Notation, Style};
use crate::names::ClassId;

impl Reporter<'_, '_> {
    pub(super) fn annotations(&mut self) -> String {
        let sections: Vec<_> = self.shown_classes().into_iter().map(|class| self.annotations_of(class)).collect();
        let all = [annotation::PREAMBLE.to_owned()].into_iter().chain(sections);
        all.filter(|section| !section.is_empty()).collect::<Vec<_>>().join("\n")
    }

    fn annotations_of(&mut self, class: ClassId) -> String {
        let style = Style::new(Notation::Annotation, class);
        let path = self.machine.program.path(class).unwrap_or_default();
        let mut lines = Vec::new();
        for name in self.variables_of(class) {
            let field = self.machine.text(name);
            let ty = self.field_type(class, name, style).filter(|_| field.strip_prefix('@').is_some_and(is_identifier));
            lines.extend(ty.map(|ty| annotation::var_type_statement(&path, field, &ty)));
        }
        for (holder, side) in [(self.machine.program.singleton(class), Side::Singleton), (class, Side::Instance)] {
            for (name, method, _) in self.methods_of(holder) {
                if matches!(self.machine.methods[method].code, Code::Unknown | Code::Delegate(_) | Code::Members(_)) {
                    continue;
                }
                for overload in self.overloads(method, style) {
                    let signature = annotation::method_type(&overload);
                    lines.push(annotation::type_statement(&path, side, self.machine.text(name), &signature));
                }
            }
        }
        lines.into_iter().map(|line| line + "\n").collect()
    }
}
