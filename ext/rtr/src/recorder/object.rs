//! Reads Ruby objects without calling any of their methods, and without allocating.

use std::ffi::{c_int, c_void};
use std::sync::LazyLock;

use magnus::Value;
use magnus::rb_sys::{AsRawValue, FromRawValue};
use rb_sys::{ID, VALUE, ruby_value_type};
use rtr_contracts::{Name, Type};

unsafe extern "C" {
    /// Unlike `rb_hash_foreach`, it never looks a key up again, which could call the key's `eql?`.
    fn rb_hash_stlike_foreach(hash: VALUE, visit: Visit, data: VALUE) -> c_int;
}

type Visit = unsafe extern "C" fn(VALUE, VALUE, VALUE) -> c_int;
type SetForeach = unsafe extern "C" fn(VALUE, unsafe extern "C" fn(VALUE, VALUE) -> c_int, VALUE);

/// Set is written in C from Ruby 4.0.
static SET_FOREACH: LazyLock<Option<SetForeach>> = LazyLock::new(|| {
    // SAFETY: the result is null or that function, whose signature is public.
    unsafe { std::mem::transmute::<*mut c_void, _>(libc::dlsym(libc::RTLD_DEFAULT, c"rb_set_foreach".as_ptr())) }
});

/// A value that the VM is keeping alive. It must not be kept past a collection, unless it is pinned.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Object(VALUE);

impl Object {
    pub const NIL: Object = Object(rb_sys::Qnil as VALUE);

    /// # Safety
    /// The word must be a live Ruby value.
    pub unsafe fn from_raw(value: VALUE) -> Object {
        Object(value)
    }

    pub fn of(value: Value) -> Object {
        Object(value.as_raw())
    }

    pub fn raw(self) -> VALUE {
        self.0
    }

    pub fn value(self) -> Value {
        // SAFETY: it is live.
        unsafe { Value::from_raw(self.0) }
    }

    #[inline]
    pub fn is_immediate(self) -> bool {
        rb_sys::SPECIAL_CONST_P(self.0)
    }

    #[inline]
    pub fn fixnum(self) -> Option<isize> {
        (self.0 & 1 == 1).then_some(self.0 as isize >> 1)
    }

    #[inline]
    pub fn is(self, kind: ruby_value_type) -> bool {
        self.header().is_some_and(|header| header.flags & ruby_value_type::RUBY_T_MASK as VALUE == kind as VALUE)
    }

    #[inline]
    pub fn is_module(self) -> bool {
        self.is(ruby_value_type::RUBY_T_CLASS) || self.is(ruby_value_type::RUBY_T_MODULE)
    }

    /// It may be a singleton class. The VM's own objects have none.
    pub fn class(self) -> Option<Object> {
        match self.header() {
            Some(header) => {
                (header.klass != 0 && !self.is(ruby_value_type::RUBY_T_IMEMO)).then_some(Object(header.klass))
            }
            // SAFETY: it takes any immediate but the mark for "undefined".
            None => (self.0 != rb_sys::Qundef as VALUE).then(|| Object(unsafe { rb_sys::rb_obj_class(self.0) })),
        }
    }

    /// Values with one key have one type, but for their elements. It holds until the next collection.
    #[inline]
    pub fn kind(self) -> VALUE {
        const FIXNUM: VALUE = 1;
        const FLONUM: VALUE = 2;
        const SYMBOL: VALUE = 3;
        match self.header() {
            // The odd word tells a class from its instances.
            Some(_) if self.is_module() || self.is(ruby_value_type::RUBY_T_IMEMO) => self.0 | 1,
            Some(header) => header.klass,
            None if self.fixnum().is_some() => FIXNUM,
            None if rb_sys::FLONUM_P(self.0) => FLONUM,
            None if rb_sys::STATIC_SYM_P(self.0) => SYMBOL,
            // Nil, true or false. No class has such an address.
            None => !self.0,
        }
    }

    pub fn is_singleton_class(self) -> bool {
        // SAFETY: it is a class.
        self.is(ruby_value_type::RUBY_T_CLASS) && unsafe { rb_sys::rb_class_real(self.0) } != self.0
    }

    /// A class or module, and then each link of its method lookup: classes, and stand-ins for modules.
    pub fn chain(self) -> impl Iterator<Item = Object> {
        std::iter::successors(Some(self).filter(|it| it.is_module()), |link| {
            // SAFETY: each link is a class, a module or a stand-in, and all have a superclass slot.
            Some(Object(unsafe { rb_sys::rb_class_get_superclass(link.0) })).filter(|next| !next.is_immediate())
        })
    }

    /// The module that a link of a chain stands in for.
    pub fn mixin(self) -> Option<Object> {
        let module = Object(self.header().filter(|_| self.is(ruby_value_type::RUBY_T_ICLASS))?.klass);
        module.is(ruby_value_type::RUBY_T_MODULE).then_some(module)
    }

    /// The name of a class or module, if a program could write it.
    pub fn name(self) -> Option<Name> {
        // SAFETY: it is a module, and the call only reads its stored name.
        let name = self.is_module().then(|| Object(unsafe { rb_sys::rb_mod_name(self.0) }))?;
        str::from_utf8(name.bytes()?).ok().filter(|name| Type::is_constant_path(name)).map(Name::from)
    }

    pub fn bytes(&self) -> Option<&[u8]> {
        // SAFETY: it is a String, and no Ruby code runs while the tracer holds the slice.
        self.is(ruby_value_type::RUBY_T_STRING).then(|| unsafe {
            std::slice::from_raw_parts(rb_sys::RSTRING_PTR(self.0).cast(), rb_sys::RSTRING_LEN(self.0) as usize)
        })
    }

    #[inline]
    pub fn elements(&self) -> Option<&[Object]> {
        // SAFETY: it is an Array, which keeps its elements alive, and no Ruby code runs while the slice is held.
        self.is(ruby_value_type::RUBY_T_ARRAY).then(|| unsafe {
            match rb_sys::RARRAY_LEN(self.0) as usize {
                0 => &[][..],
                length => std::slice::from_raw_parts(rb_sys::RARRAY_CONST_PTR(self.0).cast(), length),
            }
        })
    }

    /// Fills the buffer with a Hash's first pairs.
    pub fn pairs(self, buffer: &mut [[Object; 2]]) -> Option<&[[Object; 2]]> {
        let mut sample = Sample { buffer, filled: 0 };
        if !self.is(ruby_value_type::RUBY_T_HASH) {
            return None;
        }
        // SAFETY: it is a Hash, and the callback is given the sample that it expects.
        unsafe { rb_hash_stlike_foreach(self.0, take_pair, (&raw mut sample) as VALUE) };
        Some(&sample.buffer[..sample.filled])
    }

    /// Fills the first of each pair with a member of an instance of Set.
    pub fn members(self, buffer: &mut [[Object; 2]]) -> Option<&[[Object; 2]]> {
        static HASH: LazyLock<ID> = LazyLock::new(|| intern("@hash"));
        let Some(foreach) = SET_FOREACH.filter(|_| self.is(ruby_value_type::RUBY_T_DATA)) else {
            return self.field(*HASH).pairs(buffer);
        };
        let mut sample = Sample { buffer, filled: 0 };
        // SAFETY: it is a native Set, and the callback is given the sample that it expects.
        unsafe { foreach(self.0, take_member, (&raw mut sample) as VALUE) };
        Some(&sample.buffer[..sample.filled])
    }

    /// The ends of an instance of Range.
    pub fn ends(self) -> Option<[Object; 2]> {
        // SAFETY: `rb_range_values` only reads a real Range, and fills all three.
        unsafe {
            let (mut first, mut last, mut is_exclusive) = (0, 0, 0);
            (rb_sys::rb_obj_is_kind_of(self.0, rb_sys::rb_cRange) != 0).then(|| {
                rb_sys::rb_range_values(self.0, &mut first, &mut last, &mut is_exclusive);
                [Object(first), Object(last)]
            })
        }
    }

    /// Nil if it is not set.
    pub fn field(self, name: ID) -> Object {
        // SAFETY: it takes any value.
        Object(unsafe { rb_sys::rb_attr_get(self.0, name) })
    }

    pub fn symbol_id(self) -> Option<ID> {
        // SAFETY: it is a Symbol.
        self.is_symbol().then(|| unsafe { rb_sys::rb_sym2id(self.0) })
    }

    pub fn symbol_name(self) -> Option<Name> {
        // SAFETY: it is a Symbol, which holds its name.
        let name = self.is_symbol().then(|| Object(unsafe { rb_sys::rb_sym2str(self.0) }))?;
        Some(String::from_utf8_lossy(name.bytes()?).into())
    }

    fn is_symbol(self) -> bool {
        rb_sys::STATIC_SYM_P(self.0) || self.is(ruby_value_type::RUBY_T_SYMBOL)
    }

    #[inline]
    fn header(&self) -> Option<&rb_sys::RBasic> {
        // SAFETY: anything that is not an immediate starts with an RBasic.
        (!self.is_immediate()).then(|| unsafe { &*(self.0 as *const rb_sys::RBasic) })
    }
}

pub fn intern(name: &str) -> ID {
    // SAFETY: the length is the string's own.
    unsafe { rb_sys::rb_intern2(name.as_ptr().cast(), name.len() as _) }
}

struct Sample<'a> {
    buffer: &'a mut [[Object; 2]],
    filled: usize,
}

unsafe extern "C" fn take_pair(key: VALUE, value: VALUE, sample: VALUE) -> c_int {
    // SAFETY: it is the sample on the stack of the function that started the walk.
    let sample = unsafe { &mut *(sample as *mut Sample<'_>) };
    let Some(slot) = sample.buffer.get_mut(sample.filled) else { return rb_sys::st_retval::ST_STOP as c_int };
    *slot = [Object(key), Object(value)];
    sample.filled += 1;
    rb_sys::st_retval::ST_CONTINUE as c_int
}

unsafe extern "C" fn take_member(member: VALUE, sample: VALUE) -> c_int {
    // SAFETY: it passes on what it was given.
    unsafe { take_pair(member, member, sample) }
}
