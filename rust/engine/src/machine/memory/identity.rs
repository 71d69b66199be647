//! Which object a value is, and of what class.

use rtr_ir::world::{ClassId, Definition, Layout};
use rtr_smt::{Op, Sort, Term};

use crate::machine::Machine;
use crate::state::{Change, Field};
use crate::value::{Atom, Case, Kind, PathId, Value};

impl Machine<'_, '_> {
    /// Ruby's `equal?`.
    pub fn identical(&mut self, left: &Value, right: &Value) -> Term {
        let is_unknown_regexp = |case: &Case| matches!(&case.atom, Atom::Regexp(regexp) if regexp.is_unknown());
        if left.is_identical(right) && !left.cases().iter().any(is_unknown_regexp) {
            return Term::TRUE;
        }
        self.note_test_of(left);
        self.note_test_of(right);
        self.note_comparison(left, right);
        self.note_comparison(right, left);
        left.when(|left| right.when(|right| self.same_atom(left, right)))
    }

    pub fn is_a(&mut self, value: &Value, class: ClassId) -> Term {
        self.note_class_test(value, class);
        let core = self.program.core;
        value.when(|atom| match (atom, self.class_of(atom)) {
            (Atom::Bool(truth), _) => truth.ite(
                self.program.inherits(core.true_class, class).into(),
                self.program.inherits(core.false_class, class).into(),
            ),
            (Atom::Other(id), _) => self.other_is_a(*id, class),
            (_, Some(own)) => self.program.inherits(own, class).into(),
            (_, None) => Term::FALSE,
        })
    }

    /// Terms that are equal only for the same value. `None` for procs and the like.
    pub fn fingerprint(&mut self, value: &Value) -> Option<[Term; 3]> {
        let blank = [Term::int(-1), Term::int(0).to_real(), Term::text("")];
        value.cases().iter().try_fold(blank, |others, case| {
            let class = self.class_of(&case.atom).map_or(Term::int(-1), |class| Term::int(class.0));
            let own = match &case.atom {
                Atom::Nil | Atom::Module(_) => [class, blank[1], blank[2]],
                Atom::Bool(truth) => [Term::int(-2), truth.ite(1.into(), 0.into()).to_real(), blank[2]],
                Atom::Int(number) | Atom::Rational(number) | Atom::Other(number) => [class, number.to_real(), blank[2]],
                Atom::Object(object) => [class, object.id.to_real(), blank[2]],
                Atom::Symbol(name) => [class, blank[1], *name],
                Atom::Float(float) => {
                    [float.nan.ite((-3).into(), float.sign_bit().ite((-4).into(), class)), float.value, blank[2]]
                }
                _ => return None,
            };
            let guard = if others == blank { Term::TRUE } else { case.guard };
            Some([0, 1, 2].map(|part| guard.ite(own[part], others[part])))
        })
    }

    /// Whether the run has made an object whose `inspect` is written in Ruby.
    pub fn has_made_inspector(&mut self) -> bool {
        self.context.heap().since(0).iter().any(|layer| {
            let Change::Write { object, field: Field::Alive, .. } = layer.change() else { return false };
            let inspect = self.program.method(object.class, &"inspect".into(), None);
            inspect.is_some_and(|method| !matches!(method.definition, Definition::Builtin { .. }))
        })
    }

    /// A value with no identity of its own is of a class that an untyped one must then have a case for.
    fn note_comparison(&mut self, value: &Value, other: &Value) {
        if value.untyped_paths().is_empty() {
            return;
        }
        let core = self.program.core;
        for case in other.cases() {
            let classes = match &case.atom {
                Atom::Bool(_) => vec![core.true_class, core.false_class],
                atom => Vec::from_iter(self.class_of(atom)),
            };
            for class in classes {
                if self.program.is_immediate(class) {
                    self.note_class_test(value, class);
                }
            }
        }
    }

    fn same_atom(&mut self, left: &Atom, right: &Atom) -> Term {
        match (left, right) {
            (Atom::Object(a), Atom::Object(b)) => a.same(b),
            (Atom::Other(id), Atom::Object(object)) | (Atom::Object(object), Atom::Other(id)) => id.equals(object.id),
            (Atom::Other(_), Atom::Module(_) | Atom::Proc(_) | Atom::Regexp(_))
            | (Atom::Module(_) | Atom::Proc(_) | Atom::Regexp(_), Atom::Other(_)) => self.guess("same", Sort::Bool),
            (Atom::Regexp(a), Atom::Regexp(b)) if a.is_unknown() || b.is_unknown() => self.guess("same", Sort::Bool),
            (Atom::Proc(_), Atom::Proc(_)) | (Atom::Regexp(_), Atom::Regexp(_)) if !left.is_same_reference(right) => {
                self.guess("same", Sort::Bool)
            }
            // Large numbers live on the heap, so equal ones may be two objects.
            (Atom::Int(a), Atom::Int(b)) => match a.abs().lt(Term::int(1_i64 << 62)) {
                Term::TRUE => a.equals(*b),
                small => a.equals(*b) & (small | self.fresh("same", Sort::Bool)),
            },
            (Atom::Float(a), Atom::Float(b)) => {
                (a.nan & b.nan | !a.nan & !b.nan & a.value.equals(b.value)) & self.guess("same", Sort::Bool)
            }
            (Atom::Rational(a), Atom::Rational(b)) => a.equals(*b) & self.guess("same", Sort::Bool),
            _ => left.coincides(right),
        }
    }

    fn other_is_a(&mut self, id: Term, class: ClassId) -> Term {
        if self.program.is_immediate(class) || class == self.program.core.basic_object {
            return (class == self.program.core.basic_object).into();
        }
        if self.instance_classes(class).is_some() && self.is_in_any(id) {
            if Kind::of_stranger(id).any(|kind| kind == Kind::Other) {
                self.learned.classes.insert(class);
            }
            let described = self.program.class(class);
            if !described.is_module && !matches!(described.layout, Layout::Module | Layout::Proc | Layout::Regexp) {
                return Term::FALSE;
            }
        }
        self.findings.approximate = true;
        Term::apply(&format!("is_a/{}", class.0), Sort::Bool, &[id])
    }

    /// Whether it is the last case of any value, which leaves the learned classes to the cases before it.
    fn is_in_any(&self, id: Term) -> bool {
        match id.op() {
            Op::Apply(function) => function.name.ends_with(".other") || PathId::of(id).is_some(),
            Op::Ite => id.args()[1..].iter().all(|id| self.is_in_any(*id)),
            _ => false,
        }
    }
}
