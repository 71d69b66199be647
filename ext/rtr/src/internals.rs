//! The only code that knows how CRuby lays out its private objects. The layouts are the same from 3.1 to 4.0.
//!
//! Each object is found through the collector's own traversal and told by its tag, never by an offset into a
//! public object. Nothing here allocates a Ruby object, so nothing moves while a raw value is held.

pub mod frames;

use std::cell::RefCell;
use std::ffi::{CStr, c_void};
use std::mem::MaybeUninit;
use std::sync::LazyLock;

use rb_sys::{VALUE, ruby_value_type};
use rustc_hash::FxHashMap;

unsafe extern "C" {
    /// Exported for the standard library's objspace extension.
    fn rb_objspace_reachable_objects_from(
        object: VALUE,
        visit: unsafe extern "C" fn(VALUE, *mut c_void),
        data: *mut c_void,
    );
    /// Exported for its coverage extension.
    fn rb_get_coverages() -> VALUE;
}

static RUBY_LIBRARY: LazyLock<Option<usize>> = LazyLock::new(|| library_of(rb_sys::rb_obj_freeze as *const () as _));

const USER_FLAGS: u32 = 12;
const SCOPE_PUSHED_BY_EVAL: VALUE = 1 << (USER_FLAGS + 5);
const SCOPE_OF_SINGLETON: VALUE = 1 << (USER_FLAGS + 7);

/// `enum imemo_type`.
#[derive(Clone, Copy)]
enum Tag {
    Environment = 0,
    Scope = 1,
    SpecialVariables = 2,
    MethodEntry = 6,
    Sequence = 7,
}

/// `rb_method_type_t`, as far as it matters here.
#[derive(Clone, Copy, PartialEq)]
pub enum MethodKind {
    Def,
    /// Written in C, in Ruby itself.
    Core,
    /// Written in C, in an extension.
    Extension,
    Writer,
    Reader,
    Block,
    /// `send`, `Proc#call`, or a Struct's accessor.
    Optimized,
    Other,
}

#[repr(C)]
struct RawEntry {
    flags: VALUE,
    defined_class: VALUE,
    definition: *const RawDefinition,
    called_id: VALUE,
    owner: VALUE,
}

#[repr(C)]
struct RawDefinition {
    /// The low four bits are the type.
    bits: u32,
    /// A C function; an instruction sequence and then its scope; a Proc; or another entry.
    body: [VALUE; 2],
}

#[repr(C)]
struct RawScope {
    flags: VALUE,
    refinements: VALUE,
    module: VALUE,
    outer: *const RawScope,
}

#[repr(C)]
struct RawEnvironment {
    flags: VALUE,
    iseq: VALUE,
    base: *const VALUE,
    slots: *const VALUE,
    size: u32,
}

/// What a Method or an UnboundMethod runs, past any aliases. It borrows from that object, which must stay alive.
pub struct MethodEntry<'a> {
    entry: &'a RawEntry,
    definition: &'a RawDefinition,
}

impl MethodEntry<'_> {
    pub fn of(method: &VALUE) -> Option<MethodEntry<'_>> {
        const ALIAS: u32 = 6;
        const REFINED: u32 = 11;
        let mut value = held_by(*method, Tag::MethodEntry)?;
        loop {
            // SAFETY: the tag says that it is a method entry, and `method` keeps it and its definition alive.
            let (entry, definition) = unsafe {
                let entry = &*(value as *const RawEntry);
                (entry, entry.definition.as_ref()?)
            };
            if !matches!(definition.bits & 0xf, ALIAS | REFINED) {
                return Some(MethodEntry { entry, definition });
            }
            value = Some(definition.body[0]).filter(|&next| is_tagged(next, Tag::MethodEntry))?;
        }
    }

    pub fn kind(&self) -> MethodKind {
        match self.definition.bits & 0xf {
            0 => MethodKind::Def,
            1 if is_in_ruby_itself(self.definition.body[0]) => MethodKind::Core,
            1 => MethodKind::Extension,
            2 => MethodKind::Writer,
            3 => MethodKind::Reader,
            4 => MethodKind::Block,
            9 => MethodKind::Optimized,
            _ => MethodKind::Other,
        }
    }

    /// An alias in a subclass is owned by the subclass, but keeps the place that `super` goes on from.
    pub fn origin(&self) -> VALUE {
        match self.entry.defined_class {
            link if has_type(link, ruby_value_type::RUBY_T_ICLASS) => class_of(link),
            class if has_type(class, ruby_value_type::RUBY_T_CLASS) => class,
            _ => self.entry.owner,
        }
    }

    pub fn file(&self) -> Option<String> {
        let name = (self.kind() == MethodKind::Extension).then(|| place_of(self.definition.body[0]))??.dli_fname;
        // SAFETY: `dladdr` gives a C string that lasts as long as the library is loaded.
        (!name.is_null()).then(|| unsafe { CStr::from_ptr(name) }.to_string_lossy().into_owned())
    }

    /// The Proc that was given to `define_method`.
    pub fn block(&self) -> Option<VALUE> {
        (self.kind() == MethodKind::Block).then_some(self.definition.body[0])
    }

    /// The lexical scope of a `def`.
    pub fn scope(&self) -> Option<Scope<'_>> {
        let value = self.definition.body[1];
        // SAFETY: the tag says that it is a scope, and the definition keeps it alive.
        (self.kind() == MethodKind::Def && is_tagged(value, Tag::Scope))
            .then(|| Scope(unsafe { &*(value as *const _) }))
    }
}

#[derive(Clone, Copy)]
pub struct Scope<'a>(&'a RawScope);

impl<'a> Scope<'a> {
    /// `None` at the top level.
    pub fn outer(self) -> Option<Scope<'a>> {
        // SAFETY: a scope keeps the one around it alive.
        unsafe { self.0.outer.as_ref() }.map(Scope)
    }

    /// The module that this level adds to `Module.nesting`. The block of a `class_eval` adds none.
    pub fn module(self) -> Option<VALUE> {
        let RawScope { flags, module, .. } = *self.0;
        let module = if flags & SCOPE_OF_SINGLETON == 0 { module } else { class_of(module) };
        (flags & SCOPE_PUSHED_BY_EVAL == 0 && self.outer().is_some()).then_some(module)
    }

    /// The modules along the lookup path of each refined class: its refinements in force, and then its ancestors.
    pub fn refinement_paths(self) -> Vec<VALUE> {
        let mut modules = Vec::new();
        if has_type(self.0.refinements, ruby_value_type::RUBY_T_HASH) {
            for mut link in reachable(self.0.refinements) {
                while has_type(link, ruby_value_type::RUBY_T_ICLASS) {
                    modules.push(class_of(link));
                    // SAFETY: it is an include class, which has a superclass slot.
                    link = unsafe { rb_sys::rb_class_get_superclass(link) };
                }
            }
        }
        modules
    }
}

/// A Proc or a Symbol, if the binding is that of a method with a block.
pub fn block_in(binding: VALUE) -> Option<VALUE> {
    const OUTERMOST: VALUE = 0x2;
    let value = held_by(binding, Tag::Environment)?;
    // SAFETY: the tag says that it is an environment, whose base points at its flags, just after the block.
    let (flags, block) = unsafe {
        let environment = &*(value as *const RawEnvironment);
        let slots = environment.slots.add(1)..environment.slots.add(environment.size as usize);
        if !slots.contains(&environment.base) {
            return None;
        }
        (*environment.base, *environment.base.sub(1))
    };
    (flags & OUTERMOST != 0 && block != 0).then_some(block)
}

/// Coverage's hidden Hash from paths to counters, if it is set up.
pub fn coverage_table() -> Option<VALUE> {
    // SAFETY: it only reads a field of the VM.
    Some(unsafe { rb_get_coverages() }).filter(|&table| has_type(table, ruby_value_type::RUBY_T_HASH))
}

/// Unlike `Kernel#class`, it does not skip a singleton class; unlike `singleton_class`, it makes none.
pub fn class_of(value: VALUE) -> VALUE {
    // SAFETY: the first call takes any value, and anything that is not a special constant starts with an RBasic.
    unsafe { if rb_sys::SPECIAL_CONST_P(value) { rb_sys::rb_obj_class(value) } else { (*header(value)).klass } }
}

fn held_by(object: VALUE, tag: Tag) -> Option<VALUE> {
    reachable(object).into_iter().find(|&value| is_tagged(value, tag))
}

fn reachable(object: VALUE) -> Vec<VALUE> {
    unsafe extern "C" fn visit(value: VALUE, found: *mut c_void) {
        // SAFETY: this is the vector below, which nothing else uses during the traversal.
        unsafe { &mut *found.cast::<Vec<VALUE>>() }.push(value);
    }

    let mut found: Vec<VALUE> = Vec::new();
    // SAFETY: we hold the GVL, outside a collection, and the callback touches only `found`.
    unsafe { rb_objspace_reachable_objects_from(object, visit, (&raw mut found).cast()) };
    found
}

fn is_tagged(value: VALUE, tag: Tag) -> bool {
    has_type(value, ruby_value_type::RUBY_T_IMEMO) && (flags(value) >> USER_FLAGS) & 0xf == tag as VALUE
}

fn has_type(value: VALUE, wanted: ruby_value_type) -> bool {
    flags(value) & ruby_value_type::RUBY_T_MASK as VALUE == wanted as VALUE
}

fn flags(value: VALUE) -> VALUE {
    // SAFETY: anything that is not a special constant starts with an RBasic.
    if rb_sys::SPECIAL_CONST_P(value) { 0 } else { unsafe { (*header(value)).flags } }
}

fn header(value: VALUE) -> *const rb_sys::RBasic {
    value as *const rb_sys::RBasic
}

/// `dladdr` searches all of a library's symbols, so its answers are kept. Ruby never unloads code.
fn is_in_ruby_itself(code: VALUE) -> bool {
    thread_local! {
        static KNOWN: RefCell<FxHashMap<VALUE, bool>> = RefCell::default();
    }
    KNOWN.with_borrow_mut(|known| *known.entry(code).or_insert_with(|| library_of(code) == *RUBY_LIBRARY))
}

/// The address at which the file that holds this code is mapped.
fn library_of(code: VALUE) -> Option<usize> {
    place_of(code).map(|place| place.dli_fbase.addr())
}

fn place_of(code: VALUE) -> Option<libc::Dl_info> {
    let mut info = MaybeUninit::<libc::Dl_info>::uninit();
    // SAFETY: `dladdr` takes any address, and fills `info` when it succeeds.
    unsafe { (libc::dladdr(code as _, info.as_mut_ptr()) != 0).then(|| info.assume_init()) }
}
