//! Making up what an unknown collection holds. An element is made when it is first read.

use std::sync::Arc;

use rtr_ir::signature::{Form, Type};
use rtr_ir::world::Layout;
use rtr_kernel::{Justification, axiom};
use rtr_smt::{Function, Op, Role, Sort, Term};

use crate::machine::structures::mark_key;
use crate::machine::{BY_IDENTITY, Machine};
use crate::state::{HELD, WALL_CLOCK};
use crate::value::{Atom, Case, Flags, Key, Selector, Seq, Skolem, Source, Table, TypeBound, Value};

impl Machine<'_, '_> {
    /// `type_bound` is that of the collection itself.
    pub fn generate_contents(&mut self, layout: Layout, type_bound: &TypeBound, skolem: &Skolem) -> Value {
        let typed = |ty: &Arc<Type>, name: String| type_bound.part(Some(ty), Selector::Entry(name.into()));
        let atom = match (layout, type_bound, form(type_bound)) {
            (_, TypeBound::Shaped(shape), _) if !shape.any => return self.fresh_value(type_bound, skolem),
            (Layout::String, ..) => Atom::Text(skolem.term("text", Sort::Text)),
            (Layout::Array, _, Some(Form::Tuple { items })) => {
                let item = |(index, ty): (usize, _)| {
                    self.fresh_value(
                        &typed(ty, index.to_string()),
                        &skolem.element("item", Term::int(index), Term::int(items.len())),
                    )
                };
                Atom::Seq(Seq::of(items.iter().enumerate().map(item).collect()))
            }
            (Layout::Array, ..) => {
                Atom::Seq(skolem.sequence("item", argument(type_bound, Selector::Element), skolem.natural("size")))
            }
            (Layout::Hash, _, Some(Form::Record { fields })) => {
                let values = fields.iter().map(|(name, ty)| {
                    self.fresh_value(&typed(ty, format!(":{name}")), &skolem.element(name, 0.into(), 1.into()))
                });
                Atom::Table(record(
                    fields.iter().map(|(name, _)| Term::text(name.clone())).collect(),
                    values.collect(),
                    skolem,
                ))
            }
            (Layout::Hash, ..) => Atom::Table(
                skolem.table(argument(type_bound, Selector::Key), Some(argument(type_bound, Selector::Value))),
            ),
            _ => Atom::Table(skolem.table(argument(type_bound, Selector::Element), None)),
        };
        atom.into()
    }

    /// One of the prelude's own fields, in an object that may have these flags, or else one of these defaults.
    pub fn generate_hidden(
        &mut self,
        name: &str,
        type_bound: &TypeBound,
        skolem: &Skolem,
        (flags, defaults): (Flags, Vec<Atom>),
    ) -> Value {
        match name {
            "@__default" if !flags.has(Flags::DEFAULT) && !defaults.is_empty() => {
                let guards = skolem.choices("default", defaults.len());
                guards.into_iter().zip(defaults).map(|(guard, atom)| Case { guard, atom }).collect()
            }
            "@__default" | "@__default_proc" if !flags.has(Flags::DEFAULT) => Value::nil(),
            "@__accidental" if !flags.has(Flags::ACCIDENTAL) => Value::nil(),
            BY_IDENTITY if !flags.has(Flags::BY_IDENTITY) => Value::nil(),
            "@__amount" | "@__instant" => Atom::Rational(skolem.term("rational", Sort::Real)).into(),
            "@__day" | "@__oddity" | "@__time" | "@__nanoseconds" | "@__offset" | WALL_CLOCK => {
                Value::int(skolem.term("int", Sort::Int))
            }
            HELD => {
                let string = self.program.core.string;
                let classes = self.instance_classes(string).unwrap_or_else(|| vec![string]);
                self.generate_instance(&classes, &TypeBound::Any, skolem)
            }
            "@__exclusive" => Value::bool(skolem.term("bool", Sort::Bool)),
            "@__begin" | "@__end" => {
                let open = if flags.has(Flags::OPEN) { skolem.term("open", Sort::Bool) } else { Term::FALSE };
                Value::merge(
                    open,
                    &Value::nil(),
                    &self.fresh_value(&argument(type_bound, Selector::Element), &skolem.provided(!open)),
                )
            }
            _ => {
                self.findings.approximate = true;
                self.fresh_value(&TypeBound::Any, skolem)
            }
        }
    }
}

impl Skolem {
    pub fn sequence(&self, part: &'static str, items: TypeBound, len: Term) -> Seq {
        let skolem = self.clone();
        Seq::computed(len, move |machine, index| machine.fresh_value(&items, &skolem.element(part, index, len)))
    }

    /// A Set has no type bound for its values.
    pub fn table(&self, keys: TypeBound, values: Option<TypeBound>) -> Table {
        let len = self.natural("size");
        // Ruby freezes a String when it becomes a key.
        let raw = Skolem { flags: Flags::UNKNOWN.into(), ..self.clone() }.sequence("key", keys, len);
        let values = values
            .map_or_else(|| Seq::computed(len, |_, _| Value::bool(true)), |values| self.sequence("value", values, len));
        let (place, args) = (Function::new(format!("{}.place", self.name), Role::Natural), self.args.clone());
        // One more than the key's position, and 0 if it is absent.
        let place = move |key: Key| place.apply(Sort::Int, &[&args[..], &key.terms()].concat());
        let key_at = {
            let (raw, heap) = (raw.clone(), self.heap.clone());
            move |machine: &mut dyn Source, index: Term| {
                let value = raw.at(machine, index);
                machine.in_round(index, |machine| machine.key_in(&heap, &value))
            }
        };
        let keys = {
            let (key_at, place) = (key_at.clone(), place.clone());
            Seq::computed(len, move |machine, index| {
                let key = key_at(machine, index);
                let fact = index.is_below(len).implies(place(key).equals(index + 1));
                key.terms().iter().for_each(|term| attach_to_reads(*term, index, fact));
                raw.at(machine, index)
            })
        };
        Table::new(keys, values, move |machine, key| {
            let place = place(key);
            let found = key_at(machine, place - 1).equals(key);
            axiom(place, place.le(len) & place.gt(0).implies(found), Justification::Definition);
            if machine.quantifies_keys() {
                mark_key(place, key);
            }
            place - 1
        })
    }
}

fn attach_to_reads(term: Term, index: Term, fact: Term) {
    term.walk(|part| {
        let is_read = matches!(part.op(), Op::Apply(_)) && part.args().last() == Some(&index);
        if is_read {
            axiom(part, fact, Justification::Definition);
        }
        !is_read
    });
}

/// A record has exactly its keys, in any order. Looking one up does not depend on the order, and folds away.
fn record(names: Vec<Term>, values: Vec<Value>, skolem: &Skolem) -> Table {
    let count = Term::int(names.len());
    let places: Vec<Term> = match &names[..] {
        [_] => vec![0.into()],
        _ => (0..names.len())
            .map(|field| skolem.natural(&format!("place{field}of{}", names.len())).modulo(count))
            .collect(),
    };
    let distinct = Term::all(places.iter().enumerate().flat_map(|(at, a)| places[..at].iter().map(|b| !a.equals(*b))));
    places
        .iter()
        .filter(|place| !place.is_constant())
        .for_each(|place| axiom(place.args()[0], distinct, Justification::Definition));
    let ordered = |items: Vec<Value>| {
        let places = places.clone();
        Seq::computed(count, move |_, index| match places.iter().position(|place| *place == index) {
            Some(field) => items[field].clone(),
            None => places
                .iter()
                .zip(&items)
                .fold(Value::none(), |other, (place, item)| Value::merge(index.equals(*place), item, &other)),
        })
    };
    let (keys, values) = (ordered(names.iter().map(|name| Atom::Symbol(*name).into()).collect()), ordered(values));
    Table::new(keys, values, move |_, key| {
        names
            .iter()
            .zip(&places)
            .fold(Term::int(-1), |other, (name, place)| Key::symbol(*name).equals(key).ite(*place, other))
    })
}

fn form(type_bound: &TypeBound) -> Option<&Form> {
    match type_bound {
        TypeBound::Typed(ty, _) => Some(&ty.form),
        _ => None,
    }
}

fn argument(type_bound: &TypeBound, selector: Selector) -> TypeBound {
    let ty = match form(type_bound) {
        Some(Form::Named { arguments, .. }) => arguments.get(usize::from(selector == Selector::Value)),
        _ => None,
    };
    type_bound.part(ty, selector)
}
