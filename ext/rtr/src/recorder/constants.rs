//! Whether a program could name a recorded class, and by what name.

use std::collections::BTreeSet;
use std::collections::hash_map::Entry;

use magnus::rb_sys::protect;
use magnus::value::ReprValue;
use magnus::{Error, RArray, Ruby};
use rb_sys::VALUE;
use rtr_contracts::{Name, Selection, is_support};
use rustc_hash::FxHashMap;

use super::object::Object;

/// The public constants of each module that was asked about. It lives only while those are kept alive.
#[derive(Default)]
pub struct Constants(FxHashMap<VALUE, BTreeSet<Name>>);

impl Constants {
    pub fn is_hidden(&mut self, name: &str, selection: &Selection) -> Result<bool, Error> {
        let (outer, last) =
            name.rsplit_once("::").map_or((Some(top()), name), |(it, last)| (loaded_constant(it), last));
        let Some(outer) = outer else { return Ok(true) };
        if !self.of(outer)?.contains(last) {
            return Ok(true);
        }
        let place: Option<RArray> = outer.value().funcall("const_source_location", (last, false))?;
        let file = place.and_then(|place| place.entry::<String>(0).ok());
        Ok(file.is_some_and(|file| selection.in_project(&file).is_some_and(is_support)))
    }

    pub fn shadows(&mut self, module: Object) -> Result<BTreeSet<Name>, Error> {
        let own = if module == top() { BTreeSet::new() } else { self.of(module)?.clone() };
        Ok(&own & self.of(top())?)
    }

    fn of(&mut self, module: Object) -> Result<&BTreeSet<Name>, Error> {
        Ok(match self.0.entry(module.raw()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => place.insert(public_constants(module)?),
        })
    }
}

fn top() -> Object {
    Object::of(Ruby::get().expect("the tracer runs on a Ruby thread").class_object().as_value())
}

fn public_constants(module: Object) -> Result<BTreeSet<Name>, Error> {
    let inherited = rb_sys::Qfalse as VALUE;
    // SAFETY: it is a module, and the result is a new Array that is read before anything else is allocated.
    let names = unsafe { Object::from_raw(protect(|| rb_sys::rb_mod_constants(1, &inherited, module.raw()))?) };
    Ok(names.elements().unwrap_or_default().iter().filter_map(|name| name.symbol_name()).collect())
}

/// It starts no autoload, and calls no `const_missing`.
pub fn loaded_constant(path: &str) -> Option<Object> {
    // SAFETY: each scope is a module, and a constant is read only if it is there. What that raises is caught.
    unsafe {
        path.split("::").try_fold(Object::from_raw(rb_sys::rb_cObject), |scope, name| {
            let found = protect(|| {
                let id = rb_sys::rb_intern3(name.as_ptr().cast(), name.len() as _, rb_sys::rb_utf8_encoding());
                let is_loaded = rb_sys::rb_autoload_p(scope.raw(), id) == Object::NIL.raw()
                    && rb_sys::rb_const_defined_at(scope.raw(), id) != 0;
                if is_loaded { rb_sys::rb_const_get_at(scope.raw(), id) } else { Object::NIL.raw() }
            });
            Some(Object::from_raw(found.ok()?)).filter(|found| found.is_module())
        })
    }
}
