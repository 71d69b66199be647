//! Turns a finished analysis into text.

mod annotations;
mod assumptions;
mod errors;
mod places;
mod rbs;
mod signatures;

use self::places::Places;
use crate::machine::Machine;
use crate::machine::findings::Failures;
use crate::names::{ClassId, MethodId, Symbol};
use crate::request::Profile;

struct Reporter<'r, 'a> {
    machine: &'r mut Machine<'a>,
    is_live: Vec<bool>,
    /// The instance, class and global variables of each class, in the order in which they were met.
    variables: Vec<Vec<Symbol>>,
    places: Places,
}

pub fn report(machine: &mut Machine<'_>) -> Profile {
    let mut variables = vec![Vec::new(); machine.program.classes.len()];
    let mut all: Vec<_> = machine.variables.iter().collect();
    all.sort_by_key(|(_, cell)| **cell);
    all.into_iter().for_each(|(&(owner, name), _)| variables[owner].push(name));
    let mut reporter = Reporter { is_live: machine.live_contexts(), machine, variables, places: Places::default() };
    let mut profile = Profile { signatures: reporter.wanted_signatures(), ..Profile::default() };
    profile.problems = std::mem::take(&mut reporter.machine.program.problems);
    if reporter.machine.program.request.is_partial {
        return Profile { fields: reporter.fields(), ..profile };
    }
    let errors = Failures::RAISED.map(|(failure, _)| failure);
    Profile {
        errors: reporter.diagnostics(&[&errors[..], &[Failures::SIGNATURE]].concat()),
        warnings: reporter.diagnostics(&[Failures::UNRECORDED]),
        rbs: reporter.rbs(),
        annotations: reporter.annotations(),
        ..profile
    }
}

impl Reporter<'_, '_> {
    /// The named classes that the program's source opens.
    fn shown_classes(&self) -> Vec<ClassId> {
        let program = &self.machine.program;
        let is_shown = |class: ClassId| {
            let it = &program.classes[class];
            it.is_shown || it.singleton.is_some_and(|singleton| program.classes[singleton].is_shown)
        };
        let is_spellable = |class| program.path(class).is_some_and(|path| path.is_ascii() && !path.starts_with('_'));
        (0..program.classes.len() as u32).map(ClassId).filter(|&class| is_shown(class) && is_spellable(class)).collect()
    }

    /// The methods that the source gives a class, in the order of their definitions.
    fn methods_of(&self, class: ClassId) -> Vec<(Symbol, MethodId, bool)> {
        let entries = self.machine.program.classes[class].methods.iter();
        let mut all: Vec<_> =
            entries.filter_map(|(&name, entry)| Some((name, entry.source?, entry.is_private()))).collect();
        all.sort_by_key(|&(name, method, _)| (method, name != self.machine.methods[method].name, name));
        all
    }

    fn variables_of(&self, class: ClassId) -> Vec<Symbol> {
        self.variables.get(class.0 as usize).cloned().unwrap_or_default()
    }
}
