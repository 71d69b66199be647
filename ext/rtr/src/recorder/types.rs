//! The type of a value, as a small number. A type that was seen before costs no allocation.

use rtr_contracts::{Name, Type};
use rustc_hash::FxHashMap;

use super::classes::ClassTable;
use super::object::Object;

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
    /// These two keep nothing alive. See `roots`.
    by_class: FxHashMap<Object, (TypeId, Shape)>,
    by_module: FxHashMap<Object, TypeId>,
    integer: Option<TypeId>,
}

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Plain,
    Array,
    Hash,
    Set,
    Range,
}

struct Key {
    ids: [TypeId; 2 * MAX_SAMPLE + 3],
    length: usize,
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
            by_class: FxHashMap::default(),
            by_module: FxHashMap::default(),
            integer: None,
        }
    }

    pub fn get(&self, id: TypeId) -> &Type {
        &self.types[id.0 as usize]
    }

    pub fn of(&mut self, value: Object) -> TypeId {
        self.at_depth(value, 0)
    }

    /// The type of an Array of these.
    pub fn array_of(&mut self, elements: &[TypeId]) -> TypeId {
        let mut key = Key::new(self.intern(Type::instance("Array")));
        key.add_union(elements.iter().copied().take(MAX_SAMPLE));
        self.collection(&key)
    }

    pub fn forget_addresses(&mut self) {
        self.by_class.clear();
        self.by_module.clear();
    }

    fn at_depth(&mut self, value: Object, depth: usize) -> TypeId {
        if let Some(integer) = self.integer.filter(|_| value.fixnum().is_some()) {
            return integer;
        }
        if value.is_module() {
            return self.by_module.get(&value).copied().unwrap_or_else(|| self.meet_module(value));
        }
        let Some(class) = value.class() else { return TypeId::UNKNOWN };
        match self.by_class.get(&class).copied().unwrap_or_else(|| self.meet_class(class, value)) {
            (id, Shape::Plain) => id,
            (id, shape) => self.sample(id, shape, value, depth).map_or(id, |key| self.collection(&key)),
        }
    }

    fn sample(&mut self, class: TypeId, shape: Shape, value: Object, depth: usize) -> Option<Key> {
        let mut key = Key::new(class);
        let limit = SAMPLES.get(depth).copied();
        let size = limit.unwrap_or(1);
        let mut type_of = |element: Object| limit.map_or(TypeId::UNKNOWN, |_| self.at_depth(element, depth + 1));
        let mut buffer = [[Object::NIL; 2]; MAX_SAMPLE];
        match shape {
            Shape::Array => {
                // The odd one out is most often at one end.
                let elements = value.elements()?;
                let (head, rest) = elements.split_at(elements.len().min(size - size / 2));
                let tail = &rest[rest.len().saturating_sub(size / 2)..];
                key.add_union(head.iter().chain(tail).map(|element| type_of(*element)));
            }
            Shape::Hash => {
                let pairs = value.pairs(&mut buffer[..size])?;
                (0..2).for_each(|side| key.add_union(pairs.iter().map(|pair| type_of(pair[side]))));
            }
            Shape::Set => key.add_union(value.members(&mut buffer[..size])?.iter().map(|pair| type_of(pair[0]))),
            Shape::Range => key.add_union(value.ends()?.into_iter().map(type_of)),
            Shape::Plain => return None,
        }
        Some(key)
    }

    fn collection(&mut self, key: &Key) -> TypeId {
        let key = &key.ids[..key.length];
        if let Some(&known) = self.collections.get(key) {
            return known;
        }
        let unions = key[1..key.len() - 1].split(|&id| id == TypeId::END);
        let parts = unions.map(|ids| ids.iter().map(|&id| self.get(id).clone()).collect()).collect();
        let class: Name = self.get(key[0]).class().cloned().unwrap_or_default();
        let id = self.intern(Type::Collection(class, parts));
        self.collections.insert(key.into(), id);
        id
    }

    #[cold]
    fn meet_class(&mut self, class: Object, value: Object) -> (TypeId, Shape) {
        let name = self.classes.nearest_name(class);
        let shape = match name.as_deref() {
            Some("Array") => Shape::Array,
            Some("Hash") => Shape::Hash,
            Some("Set") => Shape::Set,
            Some("Range") => Shape::Range,
            _ => Shape::Plain,
        };
        let id = self.intern(name.map_or(Type::Unknown, Type::Instance));
        self.integer = value.fixnum().map(|_| id).or(self.integer);
        self.by_class.insert(class, (id, shape));
        (id, shape)
    }

    #[cold]
    fn meet_module(&mut self, module: Object) -> TypeId {
        let named = if module.is_singleton_class() { None } else { self.classes.nearest_name(module) };
        let ty = named.map(Type::Singleton).or_else(|| {
            let class = module.class()?.chain().find(|link| link.is_module() && !link.is_singleton_class())?;
            self.classes.nearest_name(class).map(Type::Instance)
        });
        let id = self.intern(ty.unwrap_or(Type::Unknown));
        self.by_module.insert(module, id);
        id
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
        Key { ids: [class; _], length: 1 }
    }

    fn add_union(&mut self, members: impl Iterator<Item = TypeId>) {
        let start = self.length;
        for member in members {
            if !self.ids[start..self.length].contains(&member) {
                self.ids[self.length] = member;
                self.length += 1;
            }
        }
        self.ids[start..self.length].sort_unstable();
        self.ids[self.length] = TypeId::END;
        self.length += 1;
    }
}
