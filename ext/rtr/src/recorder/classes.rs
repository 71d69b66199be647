//! The named classes and modules that the tracer has met.

use std::rc::Rc;

use magnus::rb_sys::protect;
use magnus::value::ReprValue;
use magnus::{Error, Ruby};
use rb_sys::ruby_value_type;
use rtr_contracts::{Class, Classes, Field, Name, Selection};
use rustc_hash::FxHashMap;

use super::attribute::Attribute;
use super::constants::{Constants, loaded_constant};
use super::object::Object;
use super::roots::Roots;

pub struct ClassTable {
    roots: Rc<Roots>,
    /// The first of each name is kept alive, so reloading a class again and again keeps only one.
    modules: FxHashMap<Name, Object>,
    unreported: Vec<Name>,
}

impl ClassTable {
    pub fn new(roots: Rc<Roots>) -> ClassTable {
        ClassTable { roots, modules: FxHashMap::default(), unreported: Vec::new() }
    }

    pub fn name(&mut self, module: Object) -> Option<Name> {
        let name = module.name()?;
        if !self.modules.contains_key(&name) {
            self.roots.pin(module);
            self.modules.insert(name.clone(), module);
            self.unreported.push(name.clone());
        }
        Some(name)
    }

    /// The class's own name, or that of its nearest superclass with one.
    pub fn nearest_name(&mut self, class: Object) -> Option<Name> {
        class.chain().find_map(|link| self.name(link))
    }

    /// Adds the ancestry of those that were met since the last report. It does not allocate.
    pub fn report_new(&mut self, classes: &mut Classes) {
        while let Some(name) = self.unreported.pop() {
            classes.add(name.clone(), self.ancestry(self.modules[&name]));
        }
    }

    /// Adds all of them as they are now, with their methods and their namespaces.
    pub fn report_all(&mut self, classes: &mut Classes, selection: &Selection) -> Result<(), Error> {
        self.unreported = self.modules.keys().cloned().collect();
        let mut constants = Constants::default();
        while let Some(name) = self.unreported.pop() {
            let module = self.modules[&name];
            if let Some(namespace) = name.rsplit_once("::").and_then(|(outer, _)| loaded_constant(outer)) {
                self.name(namespace);
            }
            let class = Class {
                methods: public_methods(module)?.into_iter().collect(),
                is_hidden: constants.is_hidden(&name, selection)?,
                shadows: constants.shadows(module)?,
                ..self.ancestry(module)
            };
            classes.add(name, class);
        }
        Ok(())
    }

    /// Adds the field's reader and writer, if its owner has them from `attr_*`. The owner must have been reported.
    pub fn report_attributes(&self, classes: &mut Classes, field: &Field) -> Result<(), Error> {
        let Some(&module) = self.modules.get(&field.owner) else { return Ok(()) };
        let ruby = Ruby::get_with(module.value());
        let reader = field.name.trim_start_matches('@');
        for name in [reader.to_owned(), format!("{reader}=")] {
            if classes.get(&field.owner).is_some_and(|class| class.methods.contains(&*name))
                && Attribute::read(&ruby, module, Object::of(ruby.to_symbol(&*name).as_value()))?
                    .is_some_and(|attribute| attribute.field == field.name)
            {
                classes.add(field.owner.clone(), Class { attributes: [name.into()].into(), ..Class::default() });
            }
        }
        Ok(())
    }

    fn ancestry(&mut self, module: Object) -> Class {
        let mut class = Class { is_module: module.is(ruby_value_type::RUBY_T_MODULE), ..Class::default() };
        for link in module.chain().skip(1) {
            class.mixins.extend(link.mixin().filter(|mixin| *mixin != module).and_then(|mixin| self.name(mixin)));
            class.superclass = self.name(link);
            if class.superclass.is_some() {
                break;
            }
        }
        class
    }
}

fn public_methods(module: Object) -> Result<Vec<Name>, Error> {
    let inherited = rb_sys::Qfalse as rb_sys::VALUE;
    // SAFETY: it is a module, and the result is a new Array that is read before anything else is allocated.
    let names =
        unsafe { Object::from_raw(protect(|| rb_sys::rb_class_public_instance_methods(1, &inherited, module.raw()))?) };
    let names = names.elements().unwrap_or_default().iter().filter_map(|name| name.symbol_name());
    Ok(names.filter(|name| !name.starts_with("__")).collect())
}
