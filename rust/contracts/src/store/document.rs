//! A recording as JSON. Methods are read and written one at a time, since their calls are larger as lists.

use serde::{Deserialize, Serialize};

use crate::{Call, Classes, Contract, Field, Label, Method, Name, Recording, Union, Visibility};

pub const VERSION: u64 = 1;

#[derive(Deserialize)]
pub(crate) struct Document {
    methods: Vec<Definition>,
    #[serde(default)]
    fields: Vec<FieldEntry>,
    #[serde(default)]
    classes: Classes,
}

#[derive(Deserialize)]
#[serde(try_from = "MethodEntry")]
struct Definition(Method, Contract);

#[derive(Serialize, Deserialize)]
pub(crate) struct MethodEntry {
    /// These two are for readers of `--format json`, and are not stored.
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    pub subject: Option<String>,
    #[serde(skip_deserializing, skip_serializing_if = "Vec::is_empty")]
    pub signatures: Vec<String>,
    #[serde(flatten)]
    method: Method,
    visibility: Visibility,
    file: Name,
    line: u32,
    calls: Vec<Vec<Label>>,
}

#[derive(Serialize, Deserialize)]
struct FieldEntry {
    #[serde(flatten)]
    field: Field,
    types: Union,
}

impl Document {
    pub fn into_recording(self) -> Recording {
        let mut recording = Recording { classes: self.classes, ..Recording::default() };
        self.methods.into_iter().for_each(|Definition(method, contract)| recording.add(method, contract));
        self.fields.into_iter().for_each(|entry| recording.add_field(entry.field, entry.types));
        recording
    }
}

impl TryFrom<MethodEntry> for Definition {
    type Error = String;

    fn try_from(MethodEntry { method, visibility, file, line, calls, .. }: MethodEntry) -> Result<Definition, String> {
        let call = |word| Call::from_labels(word).filter(|call| call.arguments.len() == method.parameters.len());
        match calls.into_iter().map(call).collect() {
            Some(calls) => Ok(Definition(method, Contract { visibility, file, line, calls })),
            None => Err(format!("a call of {} does not fit its parameters", method.subject())),
        }
    }
}

impl MethodEntry {
    pub fn of(method: &Method, contract: &Contract) -> MethodEntry {
        MethodEntry {
            subject: None,
            signatures: Vec::new(),
            method: method.clone(),
            visibility: contract.visibility,
            file: contract.file.clone(),
            line: contract.line,
            calls: contract.calls.calls().into_iter().map(|call| call.labels().cloned().collect()).collect(),
        }
    }
}

/// One line for each method, field and class, so that a change is a small diff.
pub fn to_text(recording: &Recording, entry: impl Fn(&Method, &Contract) -> MethodEntry) -> String {
    let field = |(field, types): (&Field, &Union)| json(&FieldEntry { field: field.clone(), types: types.clone() });
    let mut text = format!("{{\n  \"version\": {VERSION},\n  \"methods\": [");
    add_lines(&mut text, recording.methods.iter().map(|(method, contract)| json(&entry(method, contract))));
    text += "],\n  \"fields\": [";
    add_lines(&mut text, recording.fields.iter().map(field));
    text += "],\n  \"classes\": {";
    add_lines(&mut text, recording.classes.0.iter().map(|(name, class)| format!("{}: {}", json(name), json(class))));
    text + "}\n}\n"
}

pub fn to_line(recording: &Recording) -> String {
    to_text(recording, MethodEntry::of).lines().map(str::trim_start).collect()
}

fn add_lines(text: &mut String, lines: impl Iterator<Item = String>) {
    for (index, line) in lines.enumerate() {
        text.extend([if index == 0 { "\n    " } else { ",\n    " }, &line]);
    }
    *text += "\n  ";
}

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("a document has only string keys")
}
