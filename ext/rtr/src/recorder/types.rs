//! The type of a value, as a small number. A type that was seen before costs no allocation.

use rb_sys::VALUE;
use rtr_contracts::{Name, Type};
use rustc_hash::FxHashMap;

use super::classes::ClassTable;
use super::constants::loaded_constant;
use super::object::{Object, intern};

/// How many elements are looked at, for a collection at each depth. Those of a deeper one are unknown.
const SAMPLES: [usize; 3] = [MAX_SAMPLE, 4, 2];
const MAX_SAMPLE: usize = 8;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TypeId(pub u32);

pub struct TypeTable {
    pub classes: ClassTable,
    types: Vec<Type>,
    ids: FxHashMap<Type, TypeId>,
    /// The key is the class, and then each union's members, with an `END` after each union.
    collections: FxHashMap<Box<[TypeId]>, TypeId>,
    /// It keeps nothing alive. See `roots`.
    by_kind: FxHashMap<VALUE, (TypeId, Shape)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Plain,
    Array,
    Hash,
    Set,
    Range,
    /// One of RSpec's verifying doubles.
    Double,
}

struct Key {
    ids: [TypeId; 2 * MAX_SAMPLE + 3],
    length: usize,
    /// Of the union that is being added to.
    start: usize,
}

impl TypeId {
    pub const UNKNOWN: TypeId = TypeId(0);
    const END: TypeId = TypeId(u32::MAX);
}

impl TypeTable {
    pub fn new(classes: ClassTable) -> TypeTable {
        TypeTable {
            classes,
            types: vec![Type::Unknown],
            ids: FxHashMap::from_iter([(Type::Unknown, TypeId::UNKNOWN)]),
            collections: FxHashMap::default(),
            by_kind: FxHashMap::default(),
        }
    }

    pub fn get(&self, id: TypeId) -> &Type {
        &self.types[id.0 as usize]
    }

    #[inline(always)]
    pub fn of(&mut self, value: Object) -> TypeId {
        match self.of_kind(value.kind(), value) {
            (id, Shape::Plain) => id,
            (id, shape) => self.sample(id, shape, value, 0).unwrap_or(id),
        }
    }

    /// The type of an Array of these.
    pub fn array_of(&mut self, elements: &[TypeId]) -> TypeId {
        let mut key = Key::new(self.intern(Type::instance("Array")));
        elements.iter().take(MAX_SAMPLE).for_each(|element| key.add(*element));
        key.end_union();
        self.collection(&key)
    }

    pub fn forget_addresses(&mut self) {
        self.by_kind.clear();
    }

    #[inline(always)]
    fn of_kind(&mut self, kind: VALUE, value: Object) -> (TypeId, Shape) {
        self.by_kind.get(&kind).copied().unwrap_or_else(|| self.meet(value))
    }

    #[inline(never)]
    fn sample(&mut self, class: TypeId, shape: Shape, value: Object, depth: usize) -> Option<TypeId> {
        if shape == Shape::Double {
            return self.doubled(value);
        }
        let mut key = Key::new(class);
        let size = SAMPLES.get(depth).copied().unwrap_or(1);
        if shape == Shape::Array {
            // The odd one out is most often at one end.
            let elements = value.elements()?;
            let (head, rest) = elements.split_at(elements.len().min(size - size / 2));
            let tail = &rest[rest.len().saturating_sub(size / 2)..];
            self.add_elements(&mut key, head.iter().chain(tail).copied(), depth);
        } else if shape == Shape::Range {
            self.add_elements(&mut key, value.ends()?.into_iter(), depth);
        } else {
            let buffer = &mut [[Object::NIL; 2]; MAX_SAMPLE][..size];
            let (pairs, sides) =
                if shape == Shape::Hash { (value.pairs(buffer)?, 2) } else { (value.members(buffer)?, 1) };
            (0..sides).for_each(|side| self.add_elements(&mut key, pairs.iter().map(|pair| pair[side]), depth));
        }
        Some(self.collection(&key))
    }

    #[inline(always)]
    fn add_elements(&mut self, key: &mut Key, elements: impl Iterator<Item = Object>, depth: usize) {
        // Most elements are of their neighbour's kind, which need not be looked up again.
        let mut last_plain_kind = None;
        for element in elements {
            let kind = element.kind();
            if last_plain_kind == Some(kind) {
                continue;
            }
            key.add(match self.of_kind(kind, element) {
                _ if depth >= SAMPLES.len() => TypeId::UNKNOWN,
                (id, Shape::Plain) => {
                    last_plain_kind = Some(kind);
                    id
                }
                (id, shape) => self.sample(id, shape, element, depth + 1).unwrap_or(id),
            });
        }
        key.end_union();
    }

    #[inline]
    fn collection(&mut self, key: &Key) -> TypeId {
        let key = &key.ids[..key.length];
        self.collections.get(key).copied().unwrap_or_else(|| self.meet_collection(key))
    }

    #[cold]
    fn meet_collection(&mut self, key: &[TypeId]) -> TypeId {
        let unions = key[1..key.len() - 1].split(|&id| id == TypeId::END);
        let parts = unions.map(|ids| ids.iter().map(|&id| self.get(id).clone()).collect()).collect();
        let class: Name = self.get(key[0]).class().cloned().unwrap_or_default();
        let id = self.intern(Type::Collection(class, parts));
        self.collections.insert(key.into(), id);
        id
    }

    #[cold]
    fn meet(&mut self, value: Object) -> (TypeId, Shape) {
        let met = match value.class() {
            _ if value.is_module() => (self.meet_module(value), Shape::Plain),
            Some(class) => self.meet_class(class),
            None => (TypeId::UNKNOWN, Shape::Plain),
        };
        self.by_kind.insert(value.kind(), met);
        met
    }

    /// RSpec is given either the class or its name.
    fn doubled(&mut self, double: Object) -> Option<TypeId> {
        let reference = double.field(intern("@doubled_module"));
        let (class, text) = (reference.field(intern("@object")), reference.field(intern("@const_name")));
        let class = if class.is_module() { class } else { loaded_constant(str::from_utf8(text.bytes()?).ok()?)? };
        let name = self.classes.nearest_name(class)?;
        Some(self.intern(Type::Instance(name)))
    }

    fn meet_class(&mut self, class: Object) -> (TypeId, Shape) {
        let name = self.classes.nearest_name(class);
        let shape = match name.as_deref() {
            Some("Array") => Shape::Array,
            Some("Hash") => Shape::Hash,
            Some("Set") => Shape::Set,
            Some("Range") => Shape::Range,
            Some("RSpec::Mocks::InstanceVerifyingDouble") => Shape::Double,
            _ => Shape::Plain,
        };
        (self.intern(name.map_or(Type::Unknown, Type::Instance)), shape)
    }

    fn meet_module(&mut self, module: Object) -> TypeId {
        let named = if module.is_singleton_class() { None } else { self.classes.nearest_name(module) };
        let ty = named.map(Type::Singleton).or_else(|| {
            let class = module.class()?.chain().find(|link| link.is_module() && !link.is_singleton_class())?;
            self.classes.nearest_name(class).map(Type::Instance)
        });
        self.intern(ty.unwrap_or(Type::Unknown))
    }

    fn intern(&mut self, ty: Type) -> TypeId {
        *self.ids.entry(ty).or_insert_with_key(|ty| {
            self.types.push(ty.clone());
            TypeId(self.types.len() as u32 - 1)
        })
    }
}

impl Key {
    fn new(class: TypeId) -> Key {
        Key { ids: [class; _], length: 1, start: 1 }
    }

    #[inline]
    fn add(&mut self, member: TypeId) {
        if self.ids[self.start..self.length].iter().all(|known| *known != member) {
            self.ids[self.length] = member;
            self.length += 1;
        }
    }

    #[inline]
    fn end_union(&mut self) {
        if self.length > self.start + 1 {
            self.ids[self.start..self.length].sort_unstable();
        }
        self.ids[self.length] = TypeId::END;
        self.length += 1;
        self.start = self.length;
    }
}
