//! The program as annotations to start from.

use super::Reporter;
use crate::machine::Code;
use crate::machine::show::{Notation, Style, is_label};
use crate::names::ClassId;

impl Reporter<'_, '_> {
    pub(super) fn annotations(&mut self) -> String {
        let sections: Vec<_> = self.shown_classes().into_iter().map(|class| self.annotations_of(class)).collect();
        let all = ["require \"rtr\"\n".to_owned()].into_iter().chain(sections);
        all.filter(|section| !section.is_empty()).collect::<Vec<_>>().join("\n")
    }

    fn annotations_of(&mut self, class: ClassId) -> String {
        let style = Style::new(Notation::Annotation, class);
        let path = self.machine.program.path(class).unwrap_or_default();
        let mut text = String::new();
        for name in self.variables_of(class) {
            let field = self.machine.text(name);
            if let Some(ty) =
                self.field_type(class, name, style).filter(|_| field.strip_prefix('@').is_some_and(is_label))
            {
                text += &format!("RTR.var_type {path}, :{field}, '{ty}'\n");
            }
        }
        for holder in [self.machine.program.singleton(class), class] {
            for (name, method, _) in self.methods_of(holder) {
                let name = self.machine.text(name);
                if matches!(self.machine.methods[method].code, Code::Unknown | Code::Delegate(_) | Code::Members(_))
                    || name.contains(['\'', '\\'])
                {
                    continue;
                }
                let subject = match holder == class {
                    true if is_label(name.strip_suffix(['?', '!', '=']).unwrap_or(name)) => format!(":{name}"),
                    true => format!("'{name}'"),
                    false => format!("'self.{name}'"),
                };
                for overload in self.overloads(method, style) {
                    text += &format!("RTR.type {path}, {subject}, '{overload}'\n");
                }
            }
        }
        text
    }
}
