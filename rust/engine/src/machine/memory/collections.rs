//! The contents of Arrays, Strings, Hashes and Sets.

use std::rc::Rc;

use rtr_ir::premise::Premise;
use rtr_ir::reason::Reason;
use rtr_ir::world::{ClassId, Contents, Definition, Layout};
use rtr_kernel::{Justification, axiom};
use rtr_smt::{Function, Role, Sort, Term};

use crate::machine::{Flow, Machine};
use crate::state::Field;
use crate::value::{Atom, Object, Origin, Seq, Table, Value};

impl Machine<'_, '_> {
    pub fn new_array(&mut self, items: Seq) -> Value {
        self.new_with(self.program.core.array, Atom::Seq(items))
    }

    pub fn new_string(&mut self, text: Term) -> Value {
        self.new_with(self.program.core.string, Atom::Text(text))
    }

    pub fn new_hash(&mut self, table: Table) -> Value {
        self.new_with(self.program.core.hash, Atom::Table(table))
    }

    pub fn new_with(&mut self, class: ClassId, contents: Atom) -> Value {
        let object = self.allocate(class);
        self.write(&object, &Field::Contents, &contents.into());
        object
    }

    /// The value must be of one layout on this path.
    pub fn contents(&mut self, owner: &Value) -> Flow<Atom> {
        self.presume_of(Premise::ValidUtf8, owner, Term::TRUE);
        let contents = self.contents_by_layout(owner);
        self.only_case(&contents)
    }

    pub fn contents_by_layout(&mut self, owner: &Value) -> Value {
        let collections =
            self.narrow(owner).retain(|case| matches!(&case.atom, Atom::Object(object) if object.is_collection()));
        self.read(&collections, &Field::Contents)
    }

    /// An Array's elements, or a Hash's values.
    pub fn items_of(&mut self, object: &Rc<Object>) -> Option<Seq> {
        match self.contents_by_layout(&Atom::Object(object.clone()).into()).only()? {
            Atom::Seq(items) => Some(items.clone()),
            Atom::Table(table) => Some(table.values.clone()),
            _ => None,
        }
    }

    pub fn seq(&mut self, array: &Value) -> Flow<Seq> {
        self.contents_of(
            array,
            &[Layout::Array],
            |atom| if let Atom::Seq(seq) = atom { Some(seq.clone()) } else { None },
        )
    }

    pub fn text(&mut self, string: &Value) -> Flow<Term> {
        self.contents_of(string, &[Layout::String], |atom| if let Atom::Text(text) = atom { Some(*text) } else { None })
    }

    pub fn table(&mut self, hash: &Value) -> Flow<Table> {
        let by_identity = hash.when(|atom| match atom {
            Atom::Object(object) if let Origin::Existing { object: id, .. } = object.origin => {
                matches!(*self.program.contents(id), Contents::ByIdentity).into()
            }
            _ => Term::FALSE,
        });
        self.leave_if(by_identity, |machine| {
            machine.stuck(Reason::UnusualObject("uses a Hash or a Set that compares by identity"))
        })?;
        self.contents_of(hash, &[Layout::Hash, Layout::Set], |atom| {
            if let Atom::Table(table) = atom { Some(table.clone()) } else { None }
        })
    }

    pub fn integer(&mut self, value: &Value) -> Flow<Term> {
        match self.expect(value, "an Integer", |atom| matches!(atom, Atom::Int(_)))?.only() {
            Some(Atom::Int(number)) => Ok(*number),
            _ => Err(self.unreachable()),
        }
    }

    /// The cases that pass. The path is stuck if it may be another.
    pub fn expect(&mut self, value: &Value, what: &str, passes: impl Fn(&Atom) -> bool) -> Flow {
        self.settle_for_core(value);
        let wrong = !value.when(|atom| passes(atom).into());
        self.leave_if(wrong, |machine| machine.stuck(Reason::UnknownOperand(what.into())))?;
        Ok(value.retain(|case| passes(&case.atom)))
    }

    pub fn table_store(&mut self, table: &Table, key_value: &Value, value: Value) -> Flow<Table> {
        self.table_keep(table, key_value, value, true)
    }

    pub fn table_store_all(&mut self, table: Table, pairs: impl IntoIterator<Item = (Value, Value)>) -> Flow<Table> {
        pairs.into_iter().try_fold(table, |table, (key, value)| self.table_store(&table, &key, value))
    }

    /// If it `copies`, the Hash keeps a frozen copy of a String key, though not of one of a subclass.
    pub fn table_keep(&mut self, table: &Table, key_value: &Value, value: Value, copies: bool) -> Flow<Table> {
        let key = self.key(key_value, true)?;
        let string = self.program.core.string;
        let is_kept_itself = |object: &Object| object.layout == Layout::String && !(copies && object.class == string);
        let own = key_value.objects().filter(|(_, object)| is_kept_itself(object));
        self.memory.keys.extend(own.map(|(_, object)| object.clone()));
        let kept = self.narrow(key_value).flat_map(|atom| match atom {
            Atom::Object(object) if copies && object.class == string => {
                // One that another Hash kept uncopied stays so in some of what is made from that Hash.
                let may_stay = self.memory.keys.iter().any(|key| key.class == string);
                let stays = if may_stay { self.guess("uncopied", Sort::Bool) } else { Term::FALSE };
                // Only `equal?` can tell the key from its copy, and that asks whether they are frozen.
                let frozen = self.without_premises(|machine| machine.is_frozen(&atom.clone().into()));
                let copy = self.allocate_like(string, Some(object));
                self.write(&copy, &Field::Frozen, &Value::bool(true));
                Value::merge(frozen | stays, &atom.clone().into(), &copy)
            }
            _ => atom.clone().into(),
        });
        if self.learned.cases.is_some() && !table.goes_by_members() {
            let is_new = !table.has(self, key);
            if self.decide_by_case(is_new) == Some(true) {
                return Ok(table.append_if(Term::TRUE, key, kept, value));
            }
        }
        Ok(self.ready_for(table, key).store(self, key, kept, value))
    }

    /// The entries of `later` win.
    pub fn table_union(&mut self, earlier: &Table, later: &Table) -> Flow<Table> {
        if earlier.len().is_zero() == Term::TRUE {
            return Ok(later.clone());
        }
        if let (Some(keys), Some(values)) = (later.keys.items(self), later.values.items(self)) {
            return self.table_store_all(earlier.clone(), keys.into_iter().zip(values));
        }
        self.findings.approximate = true;
        let union = self.overlay(earlier, later);
        let by_members = earlier.goes_by_members() || later.goes_by_members();
        Ok(if by_members { self.union_by_members(&union, earlier, later) } else { union })
    }

    /// The earlier keys stay where they are, and some of the later ones follow.
    fn overlay(&mut self, earlier: &Table, later: &Table) -> Table {
        let added = Function::fresh("added", Role::Natural).apply(Sort::Int, self.rounds());
        axiom(added, added.le(later.len()) & (earlier.len() + added).ge(later.len()), Justification::Definition);
        let (source, place, rounds) =
            (Function::fresh("source", Role::Natural), Function::fresh("place", Role::Natural), self.rounds().to_vec());
        let source_of = {
            let (rounds, limit) = (rounds.clone(), later.len());
            move |index: Term| {
                let position = source.apply(Sort::Int, &[&rounds[..], &[index]].concat());
                axiom(position, index.is_below(added).implies(position.lt(limit)), Justification::Definition);
                position
            }
        };
        let follow = |seq: &Seq| {
            let (items, source_of) = (seq.clone(), source_of.clone());
            Seq::derived(added, vec![seq.clone()], move |machine, index| items.at(machine, source_of(index)))
        };
        let (a, b, heap) = (earlier.clone(), later.clone(), self.context.heap().clone());
        let replaced = Seq::derived(earlier.len(), vec![a.values.clone(), b.values.clone()], move |machine, index| {
            let key_value = a.keys.at(machine, index);
            let key = machine.key_in(&heap, &key_value);
            let position = b.position(machine, key);
            Value::merge(position.ge(0), &b.values.at(machine, position), &a.values.at(machine, index))
        });
        let (keys, values) = (earlier.keys.concat(&follow(&later.keys)), replaced.concat(&follow(&later.values)));
        let (a, b) = (earlier.clone(), later.clone());
        Table::new(keys, values, move |machine, key| {
            let (first, second) = (a.position(machine, key), b.position(machine, key));
            let offset = place.apply(Sort::Int, &[&rounds[..], &key.terms()].concat());
            axiom(
                offset,
                (first.lt(0) & second.ge(0)).implies(offset.lt(added) & source_of(offset).equals(second)),
                Justification::Definition,
            );
            first.ge(0).ite(first, second.ge(0).ite(a.len() + offset, Term::int(-1)))
        })
    }

    pub fn has_builtin(&mut self, atom: &Atom, names: &[&str], owner: &str) -> bool {
        let Some(class) = self.class_of(atom) else { return false };
        names.iter().all(|name| {
            let method = self.find_method(class, &(*name).into(), None);
            method.is_some_and(|method| matches!(&method.definition, Definition::Builtin { key, .. } if **key == format!("{owner}#{name}")))
        })
    }

    fn contents_of<T>(&mut self, owner: &Value, layouts: &[Layout], unwrap: impl Fn(&Atom) -> Option<T>) -> Flow<T> {
        let what = format!("{:?}", layouts[0]);
        let owner =
            self.expect(owner, &what, |atom| matches!(atom, Atom::Object(object) if layouts.contains(&object.layout)))?;
        unwrap(&self.contents(&owner)?).ok_or_else(|| self.unreachable())
    }

    fn only_case(&mut self, value: &Value) -> Flow<Atom> {
        match self.narrow(value).cases() {
            [] => Err(self.unreachable()),
            [case] => Ok(case.atom.clone()),
            _ => {
                Err(self.stuck(Reason::PartialModel("passes a core method a collection of more than one kind".into())))
            }
        }
    }
}
