//! Reading a field: back through the writes that may have set it, to what was there before them.

use std::rc::Rc;

use rtr_ir::Name;
use rtr_ir::world::Layout;
use rtr_kernel::Interpreter;
use rtr_smt::{Sort, Term};

use crate::machine::Machine;
use crate::state::{Change, Context, Field, Heap, Layers, Modifies, Reach, Ruby};
use crate::value::{Atom, Flags, Object, Origin, Past, Seq, Shape, Site, Skolem, Table, TypeBound, Value, View};

impl Interpreter<Ruby> for Machine<'_, '_> {
    fn context(&mut self) -> &mut Context {
        &mut self.context
    }

    fn unknown_field(&mut self, layer: &Heap, object: &Rc<Object>, field: &Field) -> Value {
        match layer.change() {
            Change::Havoc { before, modifies: Modifies::Field { type_bound, reach, .. } } => {
                self.after_rounds((layer, before), (type_bound, *reach), object, field)
            }
            _ => self.settled_field(layer, object, field),
        }
    }

    fn field_at_birth(&mut self, object: &Rc<Object>, field: &Field) -> Value {
        self.at_birth(object, field)
    }

    fn field_before_birth(&mut self, object: &Rc<Object>, field: &Field) -> Value {
        self.before_birth(object, field)
    }

    fn charge(&mut self) {
        self.step();
    }
}

impl Machine<'_, '_> {
    pub fn read(&mut self, owner: &Value, field: &Field) -> Value {
        self.read_in(&self.context.heap().clone(), owner, field)
    }

    pub fn read_in(&mut self, heap: &Heap, owner: &Value, field: &Field) -> Value {
        self.note_read(owner, field);
        self.memory.write_sets.note_read(owner, field);
        owner.flat_map(|atom| match atom {
            Atom::Object(object) => self.read_object(heap, object, field),
            _ => Atom::Unset.into(),
        })
    }

    /// What `old` gives: collections, and objects made after `time`, keep the state that they have in `heap`.
    pub fn copy_of(&mut self, value: &Value, heap: &Heap, time: u32) -> Value {
        let copy_items = |seq: &Seq| {
            let (items, heap) = (seq.clone(), heap.clone());
            Seq::computed(seq.len(), move |machine, index| {
                let item = items.at(machine, index);
                machine.copy_of(&item, &heap, time)
            })
        };
        value.flat_map(|atom| match atom {
            Atom::Object(object) if object.is_collection() || object.made_after(time) => {
                let (origin, id) = (
                    Origin::Copy { original: object.clone(), heap: heap.clone(), time },
                    Term::apply("copy", Sort::Int, &[object.id]),
                );
                Atom::Object(Rc::new(Object { class: object.class, layout: object.layout, id, origin, past: None }))
                    .into()
            }
            Atom::Seq(seq) => Atom::Seq(copy_items(seq)).into(),
            Atom::Table(table) => Atom::Table(table.with_values(copy_items(&table.values))).into(),
            _ => atom.clone().into(),
        })
    }

    pub(super) fn read_object(&mut self, heap: &Heap, object: &Rc<Object>, field: &Field) -> Value {
        self.note_access(object);
        match (&object.origin, &object.past) {
            (Origin::Copy { .. }, Some(past)) => {
                self.rebased(past, |machine| machine.read_object(heap, &past.original, field))
            }
            (Origin::Copy { original, heap, time }, None) => {
                let value = self.read_object(heap, original, field);
                self.copy_of(&value, heap, *time)
            }
            (Origin::Existing { frozen: true, .. }, _) => self.todays_field(object, field),
            _ => rtr_kernel::read(self, heap, object, field),
        }
    }

    /// Earlier rounds of a loop may have set the field, or have left it alone.
    fn after_rounds(
        &mut self,
        (layer, before): (&Heap, &Heap),
        (type_bound, reach): (&TypeBound, Reach),
        object: &Rc<Object>,
        field: &Field,
    ) -> Value {
        let skolem = Skolem { born: layer.time(), heap: layer.clone(), ..self.field_skolem(layer, object, field) };
        let untouched = skolem.term("untouched", Sort::Bool);
        let type_bound = self.declared_bound(object, field).unwrap_or_else(|| type_bound.clone());
        let skolem = Skolem { exists: skolem.exists & !untouched, ..skolem };
        let (kept, written) = (self.read_object(before, object, field), self.fresh_value(&type_bound, &skolem));
        let written = match (kept.only(), written.only()) {
            (Some(Atom::Seq(kept)), Some(Atom::Seq(items))) if !reach.resizes && items.literal().is_none() => {
                Atom::Seq(items.slice(0.into(), kept.len())).into()
            }
            _ => written,
        };
        Value::merge(untouched, &kept, &written)
    }

    fn at_birth(&mut self, object: &Object, field: &Field) -> Value {
        match (field, object.made().and_then(|made| made.template.as_ref())) {
            (Field::Frozen | Field::Alive, _) => Value::bool(false),
            (_, Some((template, heap))) => self.read_in(heap, &Atom::Object(template.clone()).into(), field),
            (Field::Contents, _) if object.layout == Layout::Array => Atom::Seq(Seq::default()).into(),
            (Field::Contents, _) if object.layout == Layout::String => Atom::Text(Term::text("")).into(),
            (Field::Contents, _) => Atom::Table(Table::default()).into(),
            (Field::Variable(_), _) => Atom::Unset.into(),
        }
    }

    /// The object was made in an earlier round of a loop, or else is not made on this path at all.
    fn before_birth(&mut self, object: &Object, field: &Field) -> Value {
        match &object.past {
            Some(past) => self.rebased(past, |machine| match &past.rebase.heap {
                Some(heap) => machine.read_object(heap, &past.original, field),
                None => machine.before_birth(&past.original, field),
            }),
            None if *field == Field::Alive => Value::bool(false),
            None => Value::none(),
        }
    }

    fn rebased(&mut self, past: &Past, read: impl FnOnce(&mut Self) -> Value) -> Value {
        past.rebase.value(&self.in_round(past.rebase.index, read))
    }

    /// What the field held at the start, or just after a havoc.
    fn settled_field(&mut self, layer: &Heap, object: &Rc<Object>, field: &Field) -> Value {
        if let (Origin::Unknown(view), Some(past)) = (&object.origin, &object.past)
            && layer.time() <= view.heap.time()
        {
            return self.rebased(past, |machine| machine.read_object(layer, &past.original, field));
        }
        if *field == Field::Alive {
            return Value::bool(true);
        }
        if let Some(before) = self.memory.constants.look_past(layer, object) {
            return self.read_object(before, object, field);
        }
        if self.is_as_today(layer, object, field) && self.ghost_bound(object, field).is_none() {
            return self.todays_field(object, field);
        }
        let mut skolem = self.field_skolem(layer, object, field);
        if let (Field::Variable(name), false) = (field, field.is_hidden()) {
            if let Some(value) = self.declared_field(layer, object, name) {
                return value;
            }
            let ghost = self.ghost_field(object, field, &skolem);
            return ghost.unwrap_or_else(|| self.shaped_field(layer, object, name, &skolem));
        }
        let mut type_bound = self.changing_contents(object, field).unwrap_or(TypeBound::Any);
        if let Origin::Unknown(view) = &object.origin {
            let immutable = object.is_immutable();
            let current = if immutable { Term::TRUE } else { view.heap.unchanged_since(layer, object, field) };
            if current != Term::FALSE {
                type_bound = view.type_bound.clone();
                skolem = Skolem {
                    exists: view.exists & current,
                    heap: view.heap.clone(),
                    born: view.born,
                    since: view.since,
                    ..skolem
                };
            }
        }
        skolem.site = object.site().cloned();
        let mut flags = self.initial_flags(object);
        if layer.time() > 0 {
            flags |= self.flags_left(None, object.class) | self.findings.summary.overwrites;
        }
        match field {
            Field::Frozen => {
                Value::bool(if flags.has(Flags::FROZEN) { skolem.term("", Sort::Bool) } else { Term::FALSE })
            }
            Field::Variable(name) => {
                self.generate_hidden(name, &type_bound, &skolem, (flags, self.constructed_defaults(object)))
            }
            _ => self.generate_contents(object.layout, &type_bound, &skolem),
        }
    }

    /// An undeclared field has the shape that a loop or a recursion was seen to give it, until something changes it.
    fn shaped_field(&mut self, layer: &Heap, object: &Rc<Object>, name: &Name, skolem: &Skolem) -> Value {
        let Origin::Unknown(View { type_bound: TypeBound::Shaped(shape), heap, .. }) = &object.origin else {
            return self.undeclared_field(object, name, skolem);
        };
        let (Some(held), Term::TRUE) =
            (shape.fields.get(name), heap.unchanged_since(layer, object, &Field::Variable(name.clone())))
        else {
            return self.undeclared_field(object, name, skolem);
        };
        self.fresh_value(&Shape::bound(Some(held)), &Skolem { heap: heap.clone(), ..skolem.clone() })
    }

    pub(in crate::machine) fn field_skolem(&mut self, layer: &Heap, object: &Rc<Object>, field: &Field) -> Skolem {
        let (exists, born) = match (&object.origin, layer.change()) {
            (Origin::Unknown(view), _) => (view.exists, view.born),
            (Origin::Made(_), Change::Havoc { before, .. }) if layer.is_settled() => {
                (self.read_object(before, object, &Field::Alive).truthy(), 0)
            }
            _ => (Term::TRUE, 0),
        };
        let reached =
            if let Some(Modifies::Region(scope)) = layer.modifies() { scope.reaches(object) } else { Term::TRUE };
        let name = format!("{field}@{}", layer.time());
        let skolem = Skolem::new(name, [layer.rounds(), &[object.id]].concat(), layer, born.max(layer.time()));
        let (flags, outer) = (self.flags_within(object, field), object.site().cloned());
        let site = match field {
            Field::Variable(name) => Some(Rc::new(Site { class: object.class, field: name.clone(), depth: 0, outer })),
            _ => None,
        };
        Skolem { exists: exists & layer.happened() & reached, flags, site, ..skolem }
    }
}
