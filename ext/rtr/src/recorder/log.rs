//! The distinct calls seen so far, as numbers, and their way into a recording.

use rtr_contracts::Selection;
use std::hash::Hash;
use std::path::PathBuf;

use magnus::Error;
use rtr_contracts::{Call, Contract, Field, Label, Method, Recording, Yield, store};
use rustc_hash::{FxHashMap, FxHashSet};

use super::alarm::Alarm;
use super::arguments::Presence;
use super::types::{TypeId, TypeTable};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct MethodId(u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct FieldId(u32);

/// A list of arguments.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ListId(u32);

/// A type and a `Presence` in one word.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Argument(u32);

/// One run of a block.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Run {
    pub arguments: ListId,
    pub is_exact: bool,
    pub result: Option<TypeId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Signature {
    pub method: MethodId,
    pub arguments: ListId,
    /// `Some(None)` is a block that was not seen to run.
    pub block: Option<Option<Run>>,
    pub result: Option<TypeId>,
}

#[derive(Default)]
pub struct Log {
    /// The recording to whose journal each new fact goes at once.
    destination: Option<PathBuf>,
    alarm: Alarm,
    /// The contracts have no calls.
    methods: Vec<(Method, Contract)>,
    fields: Vec<Field>,
    field_ids: FxHashMap<Field, FieldId>,
    lists: Vec<Box<[Argument]>>,
    list_ids: FxHashMap<Box<[Argument]>, ListId>,
    signatures: FxHashSet<Signature>,
    field_types: FxHashSet<(FieldId, TypeId)>,
    /// What the journal does not have yet.
    news: Option<Recording>,
}

impl Argument {
    pub fn new(ty: TypeId, presence: Presence) -> Argument {
        Argument(ty.0 << 2 | presence as u32)
    }

    pub fn passed(ty: TypeId) -> Argument {
        Argument::new(ty, Presence::Passed)
    }

    fn label(self, types: &TypeTable) -> Label {
        let ty = types.get(TypeId(self.0 >> 2)).clone();
        match self.0 & 3 {
            bits if bits == Presence::Passed as u32 => Label::Is(ty),
            bits if bits == Presence::Maybe as u32 => Label::Maybe(ty),
            _ => Label::Absent,
        }
    }
}

impl Log {
    pub fn new(destination: Option<PathBuf>, alarm: Alarm) -> Log {
        Log { destination, alarm, ..Log::default() }
    }

    pub fn method(&mut self, method: Method, contract: Contract) -> MethodId {
        self.methods.push((method, contract));
        MethodId(self.methods.len() as u32 - 1)
    }

    pub fn field(&mut self, field: Field) -> FieldId {
        *self.field_ids.entry(field).or_insert_with_key(|field| {
            self.fields.push(field.clone());
            FieldId(self.fields.len() as u32 - 1)
        })
    }

    #[inline]
    pub fn is_list(&self, id: ListId, arguments: &[Argument]) -> bool {
        self.lists[id.0 as usize].iter().eq(arguments)
    }

    pub fn list(&mut self, arguments: &[Argument]) -> ListId {
        self.list_ids.get(arguments).copied().unwrap_or_else(|| {
            let id = ListId(self.lists.len() as u32);
            self.lists.push(arguments.into());
            self.list_ids.insert(arguments.into(), id);
            id
        })
    }

    /// Says whether it is new.
    #[inline(never)]
    pub fn add(&mut self, types: &TypeTable, signature: Signature) -> bool {
        let is_new = is_new(&mut self.signatures, signature);
        if is_new && self.destination.is_some() {
            let (method, contract) = self.contract(types, &signature);
            self.news.get_or_insert_default().add(method, contract);
        }
        is_new
    }

    pub fn add_field(&mut self, types: &TypeTable, field: FieldId, ty: TypeId) {
        if is_new(&mut self.field_types, (field, ty)) && self.destination.is_some() {
            self.news.get_or_insert_default().add_field(self.fields[field.0 as usize].clone(), [types.get(ty).clone()]);
        }
    }

    #[inline]
    pub fn flush(&mut self, types: &mut TypeTable) {
        if self.news.is_some() {
            self.write_journal(types);
        }
    }

    pub fn recording(&self, types: &mut TypeTable, selection: &Selection) -> Result<Recording, Error> {
        let mut recording = Recording::default();
        for signature in &self.signatures {
            let (method, contract) = self.contract(types, signature);
            recording.add(method, contract);
        }
        for &(field, ty) in &self.field_types {
            recording.add_field(self.fields[field.0 as usize].clone(), [types.get(ty).clone()]);
        }
        types.classes.report_all(&mut recording.classes, selection)?;
        for field in recording.fields.keys().filter(|field| !field.singleton) {
            types.classes.report_attributes(&mut recording.classes, field)?;
        }
        Ok(recording)
    }

    #[cold]
    fn write_journal(&mut self, types: &mut TypeTable) {
        let (Some(mut news), Some(destination)) = (self.news.take(), &self.destination) else { return };
        types.classes.report_new(&mut news.classes);
        // The program must not notice. All of it is saved at the end, unless the program ends abruptly.
        if let Err(error) = store::append(destination, &news) {
            self.alarm.raise(error);
            self.destination = None;
        }
    }

    fn contract(&self, types: &TypeTable, signature: &Signature) -> (Method, Contract) {
        let labels = |list: ListId| self.lists[list.0 as usize].iter().map(|argument| argument.label(types));
        let ty = |id: TypeId| types.get(id).clone();
        let run = |run: Run| Yield {
            arguments: labels(run.arguments).filter_map(|label| label.ty().cloned()).collect(),
            is_exact: run.is_exact,
            result: run.result.map(ty),
        };
        let (method, mut contract) = self.methods[signature.method.0 as usize].clone();
        contract.calls.insert(Call {
            arguments: labels(signature.arguments).collect(),
            block: signature.block.map_or(Label::Absent, |seen| Label::Block(seen.map(run))),
            result: signature.result.map(ty).map_or(Label::Absent, Label::Is),
        });
        (method, contract)
    }
}

/// Nearly all are known, and looking is cheaper than inserting.
fn is_new<T: Eq + Hash>(set: &mut FxHashSet<T>, item: T) -> bool {
    !set.contains(&item) && set.insert(item)
}
