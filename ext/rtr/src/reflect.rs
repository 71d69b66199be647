//! Reflection that Ruby lacks, or that a program could override.

mod callers;

use magnus::rb_sys::{AsRawId, AsRawValue, FromRawValue, protect};
use magnus::value::{Id, ReprValue};
use magnus::{Error, Object, RArray, RClass, RHash, RModule, RString, Ruby, Symbol, Value, function};
use rb_sys::VALUE;

use crate::internals::{self, MethodEntry, MethodKind, Scope};

pub fn define(native: RModule) -> Result<(), Error> {
    callers::define(native)?;
    native.define_singleton_method("method_kind", function!(method_kind, 1))?;
    native.define_singleton_method("method_file", function!(method_file, 1))?;
    native.define_singleton_method("method_origin", function!(method_origin, 1))?;
    native.define_singleton_method("method_block", function!(method_block, 1))?;
    native.define_singleton_method("method_nesting", function!(method_nesting, 1))?;
    native.define_singleton_method("method_refinement_paths", function!(method_refinement_paths, 1))?;
    native.define_singleton_method("block_in", function!(block_in, 1))?;
    native.define_singleton_method("keeping_coverage", function!(keeping_coverage, 1))?;
    native.define_singleton_method("class_of", function!(class_of, 1))?;
    native.define_singleton_method("same?", function!(is_same, 2))?;
    native.define_singleton_method("frozen_object?", function!(is_frozen, 1))?;
    native.define_singleton_method("instance?", function!(is_instance, 2))?;
    native.define_singleton_method("below?", function!(is_below, 2))?;
    native.define_singleton_method("ancestors_of", function!(ancestors_of, 1))?;
    native.define_singleton_method("subclasses", function!(subclasses, 1))?;
    native.define_singleton_method("plain?", function!(is_plain, 1))?;
    native.define_singleton_method("constant", function!(constant, 2))?;
    native.define_singleton_method("slot", function!(slot, 2))?;
    native.define_singleton_method("fill_slot", function!(fill_slot, 3))
}

fn method_kind(ruby: &Ruby, method: Value) -> Symbol {
    ruby.to_symbol(match MethodEntry::of(&method.as_raw()).map_or(MethodKind::Other, |entry| entry.kind()) {
        MethodKind::Def => "def",
        MethodKind::Core => "core",
        MethodKind::Extension => "extension",
        MethodKind::Writer => "writer",
        MethodKind::Reader => "reader",
        MethodKind::Block => "block",
        MethodKind::Optimized => "optimized",
        MethodKind::Other => "other",
    })
}

/// The shared object that holds an extension's method.
fn method_file(method: Value) -> Option<String> {
    MethodEntry::of(&method.as_raw())?.file()
}

/// The module where it was first defined, whatever alias reached it.
fn method_origin(method: Value) -> Option<Value> {
    MethodEntry::of(&method.as_raw()).map(|entry| wrap(entry.origin()))
}

fn method_block(method: Value) -> Option<Value> {
    MethodEntry::of(&method.as_raw())?.block().map(wrap)
}

/// What `Module.nesting` gives in the body of a `def`.
fn method_nesting(ruby: &Ruby, method: Value) -> Result<Option<RArray>, Error> {
    from_scope(ruby, method, |scope| {
        std::iter::successors(Some(scope), |scope| scope.outer()).filter_map(Scope::module).collect()
    })
}

fn method_refinement_paths(ruby: &Ruby, method: Value) -> Result<Option<RArray>, Error> {
    from_scope(ruby, method, |scope| scope.refinement_paths())
}

fn from_scope(ruby: &Ruby, method: Value, read: fn(Scope<'_>) -> Vec<VALUE>) -> Result<Option<RArray>, Error> {
    let read = || Some(read(MethodEntry::of(&method.as_raw())?.scope()?));
    let Some(size) = read().map(|modules| modules.len()) else { return Ok(None) };
    // Making the array may move the modules, so they are read again once it has room for them all.
    let array = ruby.ary_new_capa(size);
    for module in read().into_iter().flatten() {
        array.push(wrap(module))?;
    }
    Ok(Some(array))
}

/// The block of the method that a Binding was taken in, though no parameter names it.
fn block_in(binding: Value) -> Option<Value> {
    internals::block_in(binding.as_raw()).map(wrap)
}

/// Yields, and then puts back the file's counters, which compiling it again replaces on newer Rubies.
fn keeping_coverage(ruby: &Ruby, path: RString) -> Result<Value, Error> {
    let table = || internals::coverage_table().map(wrap).and_then(RHash::from_value);
    let counters = table().map(|table| table.lookup::<_, Value>(path)).transpose()?;
    let outcome = ruby.yield_value(());
    match (table(), counters) {
        (Some(table), Some(counters)) if counters.is_nil() => table.delete::<_, Value>(path).map(drop)?,
        (Some(table), Some(counters)) => table.aset(path, counters)?,
        _ => {}
    }
    outcome
}

fn class_of(value: Value) -> Value {
    wrap(internals::class_of(value.as_raw()))
}

fn is_same(one: Value, other: Value) -> bool {
    one.as_raw() == other.as_raw()
}

fn is_frozen(value: Value) -> bool {
    value.is_frozen()
}

fn is_instance(ruby: &Ruby, value: Value, module: Value) -> Result<bool, Error> {
    let module = raw_module(ruby, module)?;
    // SAFETY: it raises only if the second is not a module.
    Ok(wrap(unsafe { rb_sys::rb_obj_is_kind_of(value.as_raw(), module) }).to_bool())
}

fn is_below(ruby: &Ruby, module: Value, ancestor: Value) -> Result<bool, Error> {
    let (module, ancestor) = (raw_module(ruby, module)?, raw_module(ruby, ancestor)?);
    // SAFETY: both are modules, which it only reads.
    Ok(wrap(unsafe { rb_sys::rb_class_inherited_p(module, ancestor) }).to_bool())
}

fn ancestors_of(ruby: &Ruby, module: Value) -> Result<Value, Error> {
    let module = raw_module(ruby, module)?;
    // SAFETY: it is a module, and `protect` stops any jump.
    protect(|| unsafe { rb_sys::rb_mod_ancestors(module) }).map(wrap)
}

fn raw_module(ruby: &Ruby, value: Value) -> Result<VALUE, Error> {
    let is_module = RClass::from_value(value).is_some() || RModule::from_value(value).is_some();
    is_module.then(|| value.as_raw()).ok_or_else(|| Error::new(ruby.exception_type_error(), "not a module"))
}

/// Active Support 6 replaces `Class#subclasses` with a walk of the whole heap.
fn subclasses(class: RClass) -> Result<Value, Error> {
    // SAFETY: it is given a class, and `protect` stops any jump.
    protect(|| unsafe { rb_sys::rb_class_subclasses(class.as_raw()) }).map(wrap)
}

/// Whether its instances hold nothing but instance variables.
fn is_plain(ruby: &Ruby, class: RClass) -> bool {
    // SAFETY: it is given a class, and only reads it.
    let allocator = |class: RClass| unsafe { rb_sys::rb_get_alloc_func(class.as_raw()) }.map(|code| code as usize);
    allocator(class) == allocator(ruby.class_basic_object())
}

/// Like `const_get`, but it finds private constants too, as a bare name does.
fn constant(ruby: &Ruby, module: Value, name: Symbol) -> Result<Value, Error> {
    let module = raw_module(ruby, module)?;
    // SAFETY: it is a module, and whatever autoloading raises is caught.
    protect(|| unsafe { rb_sys::rb_const_get(module, Id::from(name).as_raw()) }).map(wrap)
}

/// Reads an instance variable. One whose name has no `@` is invisible to Ruby code.
fn slot(object: Value, name: Symbol) -> Value {
    // SAFETY: it takes any value, and gives nil for a variable that is not set.
    wrap(unsafe { rb_sys::rb_attr_get(object.as_raw(), Id::from(name).as_raw()) })
}

fn fill_slot(object: Value, name: Symbol, value: Value) -> Result<Value, Error> {
    // SAFETY: it takes any value, and the FrozenError is caught.
    protect(|| unsafe { rb_sys::rb_ivar_set(object.as_raw(), Id::from(name).as_raw(), value.as_raw()) }).map(wrap)
}

fn wrap(value: VALUE) -> Value {
    // SAFETY: each caller has just read it from a live object, and it is an ordinary Ruby object.
    unsafe { Value::from_raw(value) }
}
