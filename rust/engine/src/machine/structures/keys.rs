//! Claims about every key of a Set or a Hash.
//!
//! The value of a predicate is known by its members, and not by their order, so a loop over it shows too little.

use rtr_smt::{Function, Role, Sort, Space, Term};

use crate::machine::{Args, Flow, Machine, Slot};

use crate::value::{Atom, Key, Seq, Table, Value};

const NUMBERS: Space = Space("number key", Sort::Int);
const NAMES: Space = Space("symbol key", Sort::Text);

type KeyTest<'t> = &'t mut dyn FnMut(&mut Machine, &Value, Key) -> Option<Term>;

/// Has claims about every key tried at this one, in any query that mentions `lookup`.
pub fn mark_key(lookup: Term, key: Key) {
    let may_be = |like: Key| key.kind.equals(like.kind) != Term::FALSE;
    if may_be(Key::integer(key.number)) {
        lookup.attach(NUMBERS.mark(key.number));
    }
    if may_be(Key::symbol(key.text)) {
        lookup.attach(NAMES.mark(key.text));
    }
}

/// The same table, but asking whether it has a key says nothing of positions, which cost a solver far more.
pub(super) fn by_members(table: &Table, slot: &Slot) -> Table {
    let (name, args) = (slot.name.clone(), slot.args.clone());
    let part = move |part: &str, role: Role, sort: Sort, key: Key| {
        let apply = |kind: &str, terms: &[Term]| {
            Function::new(format!("{name}.{part}.{kind}"), role).apply(sort, &[&args[..], terms].concat())
        };
        let (number, text) = (apply("number", &[key.number]), apply("symbol", &[key.text]));
        [number, text].into_iter().for_each(|lookup| mark_key(lookup, key));
        let is = |like: Key| key.kind.equals(like.kind);
        is(Key::integer(key.number)).ite(number, is(Key::symbol(key.text)).ite(text, apply("other", &key.terms())))
    };
    let (raw, heap, member) = (table.clone(), slot.heap.clone(), part.clone());
    let keys = Seq::computed(table.len(), move |machine, index| {
        let value = raw.keys.at(machine, index);
        let has = member("has", Role::Plain, Sort::Bool, machine.key_in(&heap, &value));
        machine.attach_to_parts(&value, index.is_below(raw.len()).implies(has));
        value
    });
    let raw = table.clone();
    Table::new(keys, table.values.clone(), move |machine, key| {
        let (has, place) = (part("has", Role::Plain, Sort::Bool, key), part("at", Role::Natural, Sort::Int, key));
        place.attach(has.ite(place, Term::int(-1)).equals(raw.position(machine, key)));
        has.attach(has.implies(raw.len().gt(0)));
        has.ite(place, Term::int(-1))
    })
}

impl Machine<'_, '_> {
    /// Whether the value is a Set or a Hash of unknown size, in a proof with predicates.
    pub fn goes_by_keys(&mut self, owner: &Value) -> bool {
        self.learned.predicates
            && self.is_proving()
            && matches!(self.contents_by_layout(owner).only(), Some(Atom::Table(table)) if !table.len().is_constant())
    }

    /// Whether the block is truthy for every key. Nil if that takes a loop, and nothing has happened then.
    pub fn every_key(&mut self, args: &Args) -> Flow {
        let owner = self.fixed_arguments(args, 1)?.remove(0);
        let table = &self.table(&owner)?;
        let test = &mut |machine: &mut Machine, value: &Value, key| {
            let present = table.position(machine, key).ge(0);
            machine.plain_truth(present, &args.block, value).map(|truth| present.implies(truth))
        };
        let rounds = self.rounds.clone();
        let holds = self.of_each_key(table, test, &|space, variable, body| space.all(variable, body, &rounds));
        Ok(holds.map_or_else(Value::nil, Value::bool))
    }

    pub(super) fn assumed_of_each_key(&mut self, table: &Table, test: KeyTest) -> Option<Term> {
        self.of_each_key(table, test, &Space::assumed)
    }

    /// `None` unless every key is an Integer or a Symbol.
    fn of_each_key(
        &mut self,
        table: &Table,
        test: KeyTest,
        quantify: &dyn Fn(Space, Term, Term) -> Term,
    ) -> Option<Term> {
        let anywhere = self.fresh("anywhere", Sort::Int);
        let mut all = Term::TRUE;
        for case in table.keys.at(self, anywhere).cases() {
            let space = match case.atom {
                Atom::Int(_) => NUMBERS,
                Atom::Symbol(_) => NAMES,
                _ => return None,
            };
            let variable = space.variable(self.rounds.len());
            let (atom, key) = match case.atom {
                Atom::Int(_) => (Atom::Int(variable), Key::integer(variable)),
                _ => (Atom::Symbol(variable), Key::symbol(variable)),
            };
            let body = self.in_round(variable, |machine| test(machine, &atom.into(), key))?;
            all = all & quantify(space, variable, body);
        }
        Some(all)
    }

    /// What the block gives where `present`, if there it always returns, and changes nothing.
    fn plain_truth(&mut self, present: Term, block: &Value, key: &Value) -> Option<Term> {
        let (entry, started, locals) = (self.checkpoint(), self.tick(), self.state.locals.clone());
        self.state.path = self.state.path.and(present);
        let (before, mark) = (self.state.path.clone(), self.exits.len());
        let truth = self.call_proc(block, &Args::of(std::slice::from_ref(key))).map(|value| value.truthy()).ok();

        let is_kept = |(frame, name, value): (u32, &rtr_ir::Name, &Value)| {
            self.state.locals.get(frame, name).is_some_and(|now| now.is_identical(value))
        };
        let untouched = self.state.heap.since(started).iter().all(|layer| layer.change().spares(started))
            && locals.iter().all(is_kept);
        let steps = Term::all(self.state.path.since(&before));
        let doubt = Term::any(self.exits[mark..].iter().map(|exit| exit.state.path.term())) | before.term() & !steps;
        self.undo(&entry);
        truth.filter(|_| untouched && (steps == Term::TRUE && doubt == Term::FALSE || !self.oracle.may_hold(doubt)))
    }
}
