//! Types are interned sets of atoms. Their width and depth are bounded, so every chain of joins ends.

use std::hash::Hash;

use bumpalo::Bump;
use rustc_hash::FxHashMap;

use crate::names::{CellId, ClassId, ClosureId, KeyList, Symbol, Type, TypeList, push};

const MAX_ATOMS: usize = 20;
const MAX_SYMBOLS: usize = 8;
const MAX_DEPTH: u8 = 3;
const MAX_TUPLE: usize = 8;
const MAX_RECORD: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Atom {
    /// Not a value, but a mark: the others were pooled from many places, so not all of them need reach this one.
    Loose,
    /// An optional argument that was left out.
    Absent,
    Untyped,
    Nil,
    True,
    False,
    Symbol(Symbol),
    Instance(ClassId, TypeList),
    /// The class or module itself.
    Class(ClassId),
    Tuple(TypeList),
    /// A Hash with these Symbols for keys.
    Record(KeyList, TypeList),
    Proc(ClosureId),
    /// Only in a type argument: whatever is put into a collection that began empty.
    Contents(CellId),
}

impl Atom {
    pub const fn of(class: ClassId) -> Atom {
        Atom::Instance(class, TypeList::NONE)
    }
}

impl TypeList {
    pub const NONE: TypeList = TypeList(0);
}

impl Type {
    /// Nothing is known to arrive here yet. That does not stop the analysis.
    pub const EMPTY: Type = Type(0);
    pub const UNTYPED: Type = Type(1);
    pub const NIL: Type = Type(2);
    pub const TRUE: Type = Type(3);
    pub const FALSE: Type = Type(4);
    pub const BOOL: Type = Type(5);
    pub const ABSENT: Type = Type(6);
    pub const LOOSE: Type = Type(7);
    pub const LOOSE_NIL: Type = Type(8);
    pub const INTEGER: Type = Type(9);
    pub const STRING: Type = Type(10);
    pub const SYMBOL: Type = Type(11);
}

const FIRST_TYPES: [&[Atom]; 12] = [
    &[],
    &[Atom::Untyped],
    &[Atom::Nil],
    &[Atom::True],
    &[Atom::False],
    &[Atom::True, Atom::False],
    &[Atom::Absent],
    &[Atom::Loose],
    &[Atom::Loose, Atom::Nil],
    &[Atom::of(ClassId::INTEGER)],
    &[Atom::of(ClassId::STRING)],
    &[Atom::of(ClassId::SYMBOL)],
];

struct Slices<'a, T> {
    all: Vec<&'a [T]>,
    indexes: FxHashMap<&'a [T], u32>,
}

impl<'a, T: Copy + Eq + Hash> Slices<'a, T> {
    fn new() -> Slices<'a, T> {
        Slices { all: vec![&[]], indexes: [(&[][..], 0)].into_iter().collect() }
    }

    fn intern(&mut self, arena: &'a Bump, items: &[T]) -> u32 {
        self.indexes.get(items).copied().unwrap_or_else(|| {
            let items = &*arena.alloc_slice_copy(items);
            let index = push(&mut self.all, items);
            self.indexes.insert(items, index);
            index
        })
    }
}

pub struct Types<'a> {
    arena: &'a Bump,
    sets: Slices<'a, Atom>,
    lists: Slices<'a, Type>,
    keys: Slices<'a, Symbol>,
    depths: Vec<u8>,
    joins: FxHashMap<(Type, Type), Type>,
}

impl<'a> Types<'a> {
    pub fn new(arena: &'a Bump) -> Types<'a> {
        let (sets, lists, keys) = (Slices::new(), Slices::new(), Slices::new());
        let mut types = Types { arena, sets, lists, keys, depths: vec![0], joins: FxHashMap::default() };
        for atoms in FIRST_TYPES {
            types.intern(atoms);
        }
        types
    }

    /// The atoms, without the `Loose` mark.
    pub fn atoms(&self, ty: Type) -> &'a [Atom] {
        let atoms = self.sets.all[ty];
        atoms.strip_prefix(&[Atom::Loose]).unwrap_or(atoms)
    }

    pub fn list(&self, list: TypeList) -> &'a [Type] {
        self.lists.all[list]
    }

    pub fn keys(&self, keys: KeyList) -> &'a [Symbol] {
        self.keys.all[keys]
    }

    pub fn is_blank(&self, ty: Type) -> bool {
        ty == Type::EMPTY || ty == Type::LOOSE
    }

    pub fn has(&self, ty: Type, atom: Atom) -> bool {
        self.sets.all[ty].contains(&atom)
    }

    pub fn only(&self, ty: Type) -> Option<Atom> {
        if let [atom] = self.atoms(ty) { Some(*atom) } else { None }
    }

    pub fn one(&mut self, atom: Atom) -> Type {
        self.intern(&[atom])
    }

    /// Keeps the `Loose` mark.
    pub fn filter(&mut self, ty: Type, mut keep: impl FnMut(Atom) -> bool) -> Type {
        let all = self.sets.all[ty];
        let kept: Vec<_> = all.iter().copied().filter(|&atom| atom == Atom::Loose || keep(atom)).collect();
        if kept.len() == all.len() { ty } else { self.intern(&kept) }
    }

    pub fn without(&mut self, ty: Type, atom: Atom) -> Type {
        if self.has(ty, atom) { self.filter(ty, |other| other != atom) } else { ty }
    }

    pub fn loosen(&mut self, ty: Type) -> Type {
        self.join(ty, Type::LOOSE)
    }

    pub fn loosen_union(&mut self, ty: Type) -> Type {
        if self.atoms(ty).len() > 1 && ty != Type::BOOL { self.loosen(ty) } else { ty }
    }

    pub fn tighten(&mut self, ty: Type) -> Type {
        if self.has(ty, Atom::Loose) { self.intern(self.atoms(ty)) } else { ty }
    }

    pub fn instance(&mut self, class: ClassId, arguments: &[Type]) -> Type {
        let arguments: Vec<_> = arguments.iter().map(|&argument| self.tighten(argument)).collect();
        let arguments = self.nest(&arguments);
        self.one(Atom::Instance(class, arguments))
    }

    pub fn array(&mut self, element: Type) -> Type {
        self.instance(ClassId::ARRAY, &[element])
    }

    pub fn hash(&mut self, key: Type, value: Type) -> Type {
        self.instance(ClassId::HASH, &[key, value])
    }

    pub fn tuple(&mut self, items: &[Type]) -> Type {
        if items.len() > MAX_TUPLE {
            let element = self.union(items);
            return self.array(element);
        }
        let items = self.nest(items);
        self.one(Atom::Tuple(items))
    }

    /// Of two fields with one key, the later wins.
    pub fn record(&mut self, fields: &[(Symbol, Type)]) -> Type {
        let mut fields: Vec<_> = fields.iter().rev().copied().collect();
        fields.sort_by_key(|field| field.0);
        fields.dedup_by_key(|field| field.0);
        let (keys, values): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
        if keys.len() > MAX_RECORD {
            let value = self.union(&values);
            return self.hash(Type::SYMBOL, value);
        }
        let record = Atom::Record(KeyList(self.keys.intern(self.arena, &keys)), self.nest(&values));
        self.one(record)
    }

    pub fn fields(&self, keys: KeyList, values: TypeList) -> Vec<(Symbol, Type)> {
        self.keys(keys).iter().copied().zip(self.list(values).iter().copied()).collect()
    }

    /// A tuple as an Array, and a record as a Hash.
    pub fn widen(&mut self, atom: Atom) -> Atom {
        let (class, arguments) = match atom {
            Atom::Tuple(items) => (ClassId::ARRAY, vec![self.union(self.list(items))]),
            Atom::Record(_, TypeList::NONE) => (ClassId::HASH, vec![Type::EMPTY; 2]),
            Atom::Record(_, values) => (ClassId::HASH, vec![Type::SYMBOL, self.union(self.list(values))]),
            _ => return atom,
        };
        Atom::Instance(class, self.nest(&arguments))
    }

    pub fn union(&mut self, types: &[Type]) -> Type {
        types.iter().fold(Type::EMPTY, |all, &ty| self.join(all, ty))
    }

    /// A union that would be too wide stays as `old` was, and gains `untyped`.
    pub fn join(&mut self, old: Type, new: Type) -> Type {
        if old == new || new == Type::EMPTY {
            return old;
        }
        if old == Type::EMPTY {
            return new;
        }
        if let Some(&joined) = self.joins.get(&(old, new)) {
            return joined;
        }
        let mut atoms = self.sets.all[old].to_vec();
        for &atom in self.sets.all[new] {
            self.add(&mut atoms, atom);
        }
        let is_symbol = |atom: &Atom| matches!(atom, Atom::Symbol(_));
        let any_symbol = Atom::of(ClassId::SYMBOL);
        if atoms.contains(&any_symbol) || atoms.iter().filter(|atom| is_symbol(atom)).count() > MAX_SYMBOLS {
            atoms.retain(|atom| !is_symbol(atom));
            atoms.push(any_symbol);
        }
        if atoms.iter().filter(|&&atom| atom > Atom::False).count() > MAX_ATOMS {
            atoms.retain(|&atom| atom <= Atom::False);
            atoms.extend(self.sets.all[old].iter().chain(&[Atom::Untyped]));
        }
        atoms.sort_unstable();
        atoms.dedup();
        let joined = self.intern(&atoms);
        self.joins.insert((old, new), joined);
        joined
    }

    /// A set has one atom for each generic class.
    fn add(&mut self, atoms: &mut Vec<Atom>, atom: Atom) {
        if atoms.contains(&atom) {
            return;
        }
        match generic_class(atom).and_then(|class| atoms.iter().position(|&it| generic_class(it) == Some(class))) {
            Some(index) => atoms[index] = self.merge(atoms[index], atom),
            None => atoms.push(atom),
        }
    }

    fn merge(&mut self, old: Atom, new: Atom) -> Atom {
        match (old, new) {
            (Atom::Tuple(left), Atom::Tuple(right)) if self.list(left).len() == self.list(right).len() => {
                Atom::Tuple(self.join_each(left, right))
            }
            (Atom::Record(keys, left), Atom::Record(others, right)) if keys == others => {
                Atom::Record(keys, self.join_each(left, right))
            }
            _ => match (self.widen(old), self.widen(new)) {
                (Atom::Instance(class, left), Atom::Instance(_, right)) => {
                    Atom::Instance(class, self.join_each(left, right))
                }
                _ => old,
            },
        }
    }

    /// Which part goes with which is lost, so a part that differs is loose.
    fn join_each(&mut self, old: TypeList, new: TypeList) -> TypeList {
        let pairs = self.list(old).iter().zip(self.list(new));
        let mut joined: Vec<_> = pairs.map(|(&old, &new)| self.join(old, new)).collect();
        joined.iter_mut().for_each(|part| *part = self.loosen_union(*part));
        TypeList(self.lists.intern(self.arena, &joined))
    }

    fn nest(&mut self, parts: &[Type]) -> TypeList {
        self.cut_each(parts, MAX_DEPTH - 1)
    }

    fn cut_each(&mut self, parts: &[Type], depth: u8) -> TypeList {
        let parts: Vec<_> = parts.iter().map(|&part| self.cut(part, depth)).collect();
        TypeList(self.lists.intern(self.arena, &parts))
    }

    fn cut(&mut self, ty: Type, depth: u8) -> Type {
        if self.depths[ty] <= depth {
            return ty;
        }
        let cut = self.sets.all[ty].iter().map(|&atom| match atom {
            _ if parts(atom) == TypeList::NONE => atom,
            _ if depth == 0 => Atom::Untyped,
            Atom::Tuple(items) => Atom::Tuple(self.cut_each(self.list(items), depth - 1)),
            Atom::Record(keys, values) => Atom::Record(keys, self.cut_each(self.list(values), depth - 1)),
            Atom::Instance(class, arguments) => Atom::Instance(class, self.cut_each(self.list(arguments), depth - 1)),
            _ => atom,
        });
        let mut atoms: Vec<_> = cut.collect();
        atoms.sort_unstable();
        atoms.dedup();
        self.intern(&atoms)
    }

    fn intern(&mut self, atoms: &[Atom]) -> Type {
        let ty = Type(self.sets.intern(self.arena, atoms));
        if ty.0 as usize == self.depths.len() {
            let depths = atoms.iter().flat_map(|&atom| self.list(parts(atom))).map(|&part| self.depths[part] + 1);
            self.depths.push(depths.max().unwrap_or(0));
        }
        ty
    }
}

pub fn parts(atom: Atom) -> TypeList {
    match atom {
        Atom::Instance(_, parts) | Atom::Tuple(parts) | Atom::Record(_, parts) => parts,
        _ => TypeList::NONE,
    }
}

fn generic_class(atom: Atom) -> Option<ClassId> {
    match atom {
        Atom::Tuple(_) => Some(ClassId::ARRAY),
        Atom::Record(..) => Some(ClassId::HASH),
        Atom::Instance(class, arguments) if arguments != TypeList::NONE => Some(class),
        _ => None,
    }
}
