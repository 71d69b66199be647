//! Interned names, and the ids of everything else.

use bumpalo::Bump;
use rustc_hash::FxHashMap;

/// Declares small ids, each of which indexes a `Vec` of its own.
macro_rules! ids {
    ($($(#[$doc:meta])* $id:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $id(pub u32);

        impl<T> std::ops::Index<$id> for Vec<T> {
            type Output = T;

            fn index(&self, id: $id) -> &T {
                &self[id.0 as usize]
            }
        }

        impl<T> std::ops::IndexMut<$id> for Vec<T> {
            fn index_mut(&mut self, id: $id) -> &mut T {
                &mut self[id.0 as usize]
            }
        }
    )*};
}

ids! {
    Symbol,
    ClassId,
    MethodId,
    FileId,
    /// A type that only grows, and whose readers are analysed again when it does.
    CellId,
    ClosureId,
    /// A method, with the types that it was called with.
    ContextId,
    /// A set of atoms.
    Type,
    TypeList,
    KeyList,
}

/// Adds an item, and gives its index.
pub fn push<T>(items: &mut Vec<T>, item: T) -> u32 {
    items.push(item);
    items.len() as u32 - 1
}

pub fn address<T>(item: &T) -> usize {
    std::ptr::from_ref(item) as usize
}

pub struct Names<'a> {
    arena: &'a Bump,
    texts: Vec<&'a str>,
    symbols: FxHashMap<&'a str, Symbol>,
}

impl<'a> Names<'a> {
    pub fn new(arena: &'a Bump) -> Names<'a> {
        Names { arena, texts: Vec::new(), symbols: FxHashMap::default() }
    }

    pub fn symbol(&mut self, text: &str) -> Symbol {
        self.find(text).unwrap_or_else(|| {
            let text = &*self.arena.alloc_str(text);
            let symbol = Symbol(push(&mut self.texts, text));
            self.symbols.insert(text, symbol);
            symbol
        })
    }

    pub fn find(&self, text: &str) -> Option<Symbol> {
        self.symbols.get(text).copied()
    }

    pub fn text(&self, symbol: Symbol) -> &'a str {
        self.texts[symbol]
    }
}
