//! Claims about every element of an Array, or every key of a Set or a Hash, as quantifiers.
//!
//! A loop would serve, but its history is many times as large, and speaks of an order that a Set's value lacks.

use rtr_ir::world::{ClassId, Layout};
use rtr_smt::{Function, Role, Sort, Space, Summand, Term};

use super::members::{NAMES, NUMBERS, TEXTS};
use crate::machine::{Args, Flow, Machine};
use crate::state::{Field, Layers, State};
use crate::value::{Atom, Key, Seq, Table, TypeBound, Value};

/// An Array that is known to be no longer needs no quantifier.
const MOST_LISTED: usize = 32;

type KeyTest<'t> = &'t mut dyn FnMut(&mut Machine, &Value, Key) -> Option<Term>;

impl Machine<'_, '_> {
    /// Whether the value is a collection of unknown size, in code with predicates.
    pub fn is_of_unknown_size(&mut self, owner: &Value) -> bool {
        self.learned.predicates
            && !self.is_concrete()
            && match self.contents_by_layout(owner).only() {
                Some(Atom::Table(table)) => !table.len().is_constant(),
                Some(Atom::Seq(items)) => !items.len().is_constant(),
                _ => false,
            }
    }

    /// Whether the block is truthy for every key. Nil if that takes a loop, and nothing has happened then.
    pub fn every_key(&mut self, args: &Args) -> Flow {
        let owner = self.fixed_arguments(args, 1)?.remove(0);
        let table = &self.table(&owner)?;
        let holds = self.of_each_key(table, &mut |machine, value, key| {
            let present = table.has(machine, key);
            machine.plain_truth(present, &args.block, value).map(|truth| present.implies(truth))
        });
        Ok(holds.map_or_else(Value::nil, Value::bool))
    }

    /// The same for every index of an Array.
    pub fn every_index(&mut self, args: &Args) -> Flow {
        let owner = self.fixed_arguments(args, 1)?.remove(0);
        let len = self.seq(&owner)?.len();
        // Each is a round, as in a loop, where nothing can be claimed.
        let claim = |machine: &mut Self, index: Term| {
            let present = index.is_below(len);
            let truth =
                machine.in_round(index, |machine| machine.plain_truth(present, &args.block, &Value::int(index)));
            truth.map(|truth| present.implies(truth))
        };
        let holds = match (0..=MOST_LISTED).find(|most| len.le(Term::int(*most)) == Term::TRUE) {
            Some(most) => (0..most).try_fold(Term::TRUE, |all, index| Some(all & claim(self, Term::int(index))?)),
            None if self.is_proving() => {
                let index = Space::POSITIONS.variable(self.rounds().len());
                claim(self, index).map(|claim| Space::POSITIONS.all(index, claim))
            }
            None => None,
        };
        Ok(holds.map_or_else(Value::nil, Value::bool))
    }

    /// The sum of the items. `None` unless they are Integers, and this is a proof.
    pub fn total_of(&mut self, items: &Seq) -> Option<Term> {
        if !self.is_proving() {
            return None;
        }
        let index = Function::fresh("summed", Role::Index).apply(Sort::Int, self.rounds());
        match self.in_round(index, |machine| items.at(machine, index)).only()? {
            Atom::Int(item) => Some(Summand::new(index, *item)?.total(items.len())),
            _ => None,
        }
    }

    /// `None` unless every key is an Integer, a Symbol or a String.
    pub(super) fn of_each_key(&mut self, table: &Table, test: KeyTest) -> Option<Term> {
        let anywhere = self.fresh("anywhere", Sort::Int);
        let mut all = Term::TRUE;
        for case in table.keys.at(self, anywhere).cases() {
            let space = match &case.atom {
                Atom::Int(_) => NUMBERS,
                Atom::Symbol(_) => NAMES,
                Atom::Object(key)
                    if key.layout == Layout::String && self.has_builtin(&case.atom, &["hash", "eql?"], "String") =>
                {
                    TEXTS
                }
                _ => return None,
            };
            let variable = space.variable(self.rounds().len());
            let body = self.in_round(variable, |machine| match &case.atom {
                Atom::Int(_) => test(machine, &Value::int(variable), Key::integer(variable)),
                Atom::Object(key) => machine.with_string(key.class, variable, test),
                _ => test(machine, &Atom::Symbol(variable).into(), Key::symbol(variable)),
            })?;
            all = all & space.all(variable, body);
        }
        Some(all)
    }

    /// Tests a key of which only the class and the text are known.
    fn with_string(&mut self, class: ClassId, text: Term, test: KeyTest) -> Option<Term> {
        let (before, skolem) = (self.context.heap().clone(), self.result_skolem("key"));
        let key = self.generate_instance(&[class], &TypeBound::Any, &skolem);
        let (object, value) = (key.objects().next()?.1.clone(), Atom::Text(text).into());
        self.context.write(Term::TRUE, &object, &Field::Contents, &value);
        let holds = test(self, &key, Key::string(text));
        self.context.revert_heap(&before);
        holds
    }

    /// What the block gives where `present`, if there it always returns, and changes nothing.
    pub fn plain_truth(&mut self, present: Term, block: &Value, argument: &Value) -> Option<Term> {
        let (entry, started, before) = (self.checkpoint(), self.tick(), self.context.state().clone());
        self.context.speculate_from(State { path: before.path.and(present), ..before.clone() });
        let (inside, mark) = (self.context.path().clone(), self.context.exits().len());
        let truth =
            self.call_proc(block, &Args::of(std::slice::from_ref(argument))).map(|value| self.test(&value)).ok();

        let is_kept = |(frame, name, value): (u32, &rtr_ir::Name, &Value)| {
            self.context.locals().get(frame, name).is_some_and(|now| now.is_identical(value))
        };
        let untouched = self.context.heap().since(started).iter().all(|layer| layer.spares(started))
            && before.locals.iter().all(is_kept);
        let left = Term::any(self.context.exits()[mark..].iter().map(|exit| exit.state.path.term()));
        let doubt = left | !Term::all(self.context.path().since(&inside));
        self.undo(&entry);
        truth.filter(|_| untouched && self.is_known(!(present & doubt)))
    }
}
