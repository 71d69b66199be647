//! What the tracer needs of a method's or a block's bytecode, read once from `InstructionSequence#to_a`.

use magnus::rb_sys::protect;
use magnus::value::ReprValue;
use magnus::{Error, Value};
use rb_sys::{ID, ruby_value_type};
use rtr_contracts::{Name, Parameter, ParameterKind};
use rustc_hash::FxHashMap;

use super::frame::{Frame, Iseq};
use super::object::{Object, intern};

#[derive(Default)]
pub struct Code {
    pub line: u32,
    pub slots: Vec<Slot>,
    /// The calls that it makes, by the offset that follows each.
    pub sites: FxHashMap<u32, Site>,
    /// The instance variables that it, or a block in it, reads or writes.
    pub fields: Vec<(ID, Name)>,
    /// It has a `return` inside a block or a `rescue`, which leaves as an exception does.
    pub returns_by_throw: bool,
    pub block: Option<Local>,
    /// It holds a bit for each keyword whose computed default was used.
    pub keyword_flags: Option<Local>,
    local_count: usize,
    exits: Vec<u32>,
}

/// A parameter's place among the locals.
#[derive(Clone, Copy)]
pub struct Local(usize);

pub struct Slot {
    pub parameter: Parameter,
    /// The parts of `...` have none, in newer Rubies.
    pub local: Option<Local>,
    pub keyword: ID,
    pub fallback: Fallback,
}

/// A parameter's default.
#[derive(PartialEq)]
pub enum Fallback {
    Unknown,
    Immediate(Object),
    Text(Vec<u8>),
    EmptyArray,
    EmptyHash,
    /// Its bit in the keywords' flags.
    Flagged(usize),
}

pub struct Site {
    pub callee: Callee,
    pub flags: isize,
    /// With a `**` counted as one, and without other keywords.
    pub count: usize,
    pub keywords: Vec<ID>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Callee {
    Named(ID),
    Super,
    Block,
}

impl Code {
    /// This runs Ruby's own code, so other threads may run. It gives `None` for a listing that it cannot follow.
    pub fn read(iseq: Iseq) -> Result<Option<Code>, Error> {
        // SAFETY: the call gave a live object.
        let wrapper = unsafe { Object::from_raw(protect(|| iseq.wrapper())?) };
        let listing: Value = wrapper.value().funcall("to_a", ())?;
        let code = Code::from_listing(Object::of(listing), iseq.size());
        std::hint::black_box(listing);
        Ok(code)
    }

    /// The frame must be running this code.
    pub fn get(&self, frame: &Frame, local: Local) -> Object {
        // SAFETY: a `Local` is made only for a parameter, within the count.
        unsafe { frame.local(local.0, self.local_count) }
    }

    /// Whether an event at this offset is about a `leave`, and not about an unwinding.
    pub fn is_exit(&self, offset: u32) -> bool {
        self.exits.binary_search(&offset).is_ok()
    }

    fn from_listing(listing: Object, size: u32) -> Option<Code> {
        let [.., line, _, locals, parameters, _, body] = listing.elements()? else { return None };
        let locals = locals.elements()?;
        let mut code = Code { line: line.fixnum()?.max(0) as u32, local_count: locals.len(), ..Code::default() };
        let mut instructions = Vec::new();
        let mut offset = 0;
        for instruction in body.elements()?.iter().filter_map(Object::elements) {
            let name = instruction.first()?.symbol_name()?;
            instructions.push((offset, instruction));
            offset += instruction.len() as u32;
            code.exits.extend((&*name == "leave").then_some(offset));
            code.sites.extend(Site::of(&name, instruction).map(|site| (offset, site)));
        }
        code.read_parameters(locals, *parameters, &instructions)?;
        code.read_nested(listing, 0);
        (offset == size).then_some(code)
    }

    fn read_parameters(&mut self, locals: &[Object], table: Object, body: &[(u32, &[Object])]) -> Option<()> {
        let number = |key| entry(table, key).fixnum().map(|number| number as usize);
        let local = |index: usize| (index < locals.len()).then_some(Local(index));
        let mut add = |kind, index: usize, fallback| {
            let name = locals.get(index)?.symbol_name().filter(|name| !name.starts_with(['*', '.']));
            let keyword = locals[index].symbol_id().unwrap_or(0);
            self.slots.push(Slot { parameter: Parameter(kind, name), local: local(index), keyword, fallback });
            Some(())
        };
        let leading = number("lead_num").unwrap_or(0);
        (0..leading).try_for_each(|index| add(ParameterKind::Required, index, Fallback::Unknown))?;
        for (index, labels) in entry(table, "opt").elements().unwrap_or_default().windows(2).enumerate() {
            add(ParameterKind::Optional, leading + index, Fallback::between(labels[0], labels[1], body)?)?;
        }
        number("rest_start").into_iter().try_for_each(|index| add(ParameterKind::Rest, index, Fallback::Unknown))?;
        for index in 0..number("post_num").unwrap_or(0) {
            add(ParameterKind::Required, number("post_start")? + index, Fallback::Unknown)?;
        }
        let keywords = entry(table, "keyword");
        let keywords = keywords.elements().unwrap_or_default();
        let required = keywords.iter().filter(|keyword| keyword.elements().is_none()).count();
        for (index, keyword) in keywords.iter().enumerate() {
            let (kind, fallback) = match keyword.elements() {
                None => (ParameterKind::Keyword, Fallback::Unknown),
                Some([_, value]) => (ParameterKind::OptionalKeyword, Fallback::literal(*value)),
                Some(_) => (ParameterKind::OptionalKeyword, Fallback::Flagged(index.checked_sub(required)?)),
            };
            add(kind, (number("kwbits")? + index).checked_sub(keywords.len())?, fallback)?;
        }
        number("kwrest").into_iter().try_for_each(|index| add(ParameterKind::KeywordRest, index, Fallback::Unknown))?;
        if number("rest_start").is_none() && locals.iter().any(|name| name.symbol_id() == Some(intern("..."))) {
            let unread =
                |kind| Slot { parameter: Parameter(kind, None), local: None, keyword: 0, fallback: Fallback::Unknown };
            self.slots.extend([ParameterKind::Rest, ParameterKind::KeywordRest].map(unread));
        }
        self.block = number("block_start").and_then(local);
        self.keyword_flags = number("kwbits").and_then(local);
        Some(())
    }

    /// Reads this listing and those of the blocks and `rescue`s in it.
    fn read_nested(&mut self, listing: Object, depth: usize) {
        const MAX_DEPTH: usize = 16;
        let Some([.., handlers, body]) = listing.elements().filter(|parts| parts.len() == 14 && depth < MAX_DEPTH)
        else {
            return;
        };
        let rows = [handlers, body].into_iter().filter_map(Object::elements).flatten().filter_map(Object::elements);
        for row in rows {
            match (row.first().and_then(|name| name.symbol_name()).as_deref(), row) {
                (Some("getinstancevariable" | "setinstancevariable"), [_, name, ..]) => {
                    let field = name.symbol_id().zip(name.symbol_name());
                    self.fields.extend(field.filter(|field| !self.fields.contains(field)));
                }
                (Some("throw"), [_, kind]) => self.returns_by_throw |= kind.fixnum() == Some(1),
                (Some("send" | "invokesuper"), [_, _, nested]) | (Some("rescue" | "ensure"), [_, nested, ..]) => {
                    self.read_nested(*nested, depth + 1);
                }
                _ => {}
            }
        }
    }
}

impl Site {
    fn of(name: &str, instruction: &[Object]) -> Option<Site> {
        let callee = match name {
            "sendforward" | "invokesuperforward" | "opt_new" | "duphash" | "putobject" => return None,
            "invokesuper" => Some(Callee::Super),
            "invokeblock" => Some(Callee::Block),
            _ => None,
        };
        let data = *instruction.iter().rfind(|operand| operand.is(ruby_value_type::RUBY_T_HASH))?;
        Some(Site {
            callee: callee.or_else(|| entry(data, "mid").symbol_id().map(Callee::Named))?,
            flags: entry(data, "flag").fixnum()?,
            count: entry(data, "orig_argc").fixnum()? as usize,
            keywords: entry(data, "kw_arg")
                .elements()
                .unwrap_or_default()
                .iter()
                .filter_map(|it| it.symbol_id())
                .collect(),
        })
    }
}

impl Fallback {
    /// Whether the default cannot have given this value.
    pub fn rules_out(&self, value: Object) -> bool {
        match self {
            Fallback::Immediate(own) => *own != value,
            Fallback::Text(own) => value.bytes() != Some(own),
            Fallback::EmptyArray => value.elements().is_none_or(|elements| !elements.is_empty()),
            Fallback::EmptyHash => value.pairs(&mut [[Object::NIL; 2]]).is_none_or(|pairs| !pairs.is_empty()),
            Fallback::Unknown | Fallback::Flagged(_) => false,
        }
    }

    /// A positional default is the code from one label to the next.
    fn between(from: Object, to: Object, body: &[(u32, &[Object])]) -> Option<Fallback> {
        let offset = |label: Object| label.symbol_name()?.strip_prefix("label_")?.parse::<u32>().ok();
        let range = offset(from)?..offset(to)?;
        let code: Vec<_> = body.iter().filter(|(offset, _)| range.contains(offset)).collect();
        let [(_, [name, operands @ ..]), _] = code[..] else { return Some(Fallback::Unknown) };
        // SAFETY: a Fixnum is always live.
        let fixnum = |number: rb_sys::VALUE| Fallback::Immediate(unsafe { Object::from_raw(number << 1 | 1) });
        Some(match (&*name.symbol_name()?, operands) {
            ("putnil", _) => Fallback::Immediate(Object::NIL),
            ("putobject_INT2FIX_0_", _) => fixnum(0),
            ("putobject_INT2FIX_1_", _) => fixnum(1),
            ("putobject" | "putstring" | "putchilledstring", [value]) => Fallback::literal(*value),
            ("newarray", [size]) if size.fixnum() == Some(0) => Fallback::EmptyArray,
            ("newhash", [size]) if size.fixnum() == Some(0) => Fallback::EmptyHash,
            _ => Fallback::Unknown,
        })
    }

    fn literal(value: Object) -> Fallback {
        match value.bytes() {
            Some(text) => Fallback::Text(text.to_vec()),
            None if value.is_immediate() => Fallback::Immediate(value),
            None => Fallback::Unknown,
        }
    }
}

/// From one of the listing's small Hashes, whose keys are Symbols.
fn entry(table: Object, key: &str) -> Object {
    let key = Some(intern(key));
    let mut buffer = [[Object::NIL; 2]; 16];
    let mut pairs = table.pairs(&mut buffer).unwrap_or_default().iter();
    pairs.find(|[name, _]| name.symbol_id() == key).map_or(Object::NIL, |[_, value]| *value)
}
