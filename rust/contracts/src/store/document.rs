//! A recording as JSON.

use serde::{Deserialize, Serialize};

use crate::text::join;
use crate::{Automaton, Call, Classes, Contract, Field, Label, Method, Name, Recording, Union, Visibility};

pub const VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
pub(crate) struct Document {
    version: u64,
    pub methods: Vec<MethodEntry>,
    #[serde(default)]
    fields: Vec<FieldEntry>,
    #[serde(default)]
    classes: Classes,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct MethodEntry {
    /// These two are for readers of `--format json`, and are not stored.
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    pub subject: Option<String>,
    #[serde(skip_deserializing, skip_serializing_if = "Vec::is_empty")]
    pub signatures: Vec<String>,
    #[serde(flatten)]
    pub method: Method,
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
    pub fn of(recording: &Recording) -> Document {
        let methods = recording.methods.iter().map(|(method, contract)| MethodEntry {
            subject: None,
            signatures: Vec::new(),
            method: method.clone(),
            visibility: contract.visibility,
            file: contract.file.clone(),
            line: contract.line,
            calls: contract.calls.calls().iter().map(|call| call.labels().cloned().collect()).collect(),
        });
        let fields =
            recording.fields.iter().map(|(field, types)| FieldEntry { field: field.clone(), types: types.clone() });
        Document {
            version: VERSION,
            methods: methods.collect(),
            fields: fields.collect(),
            classes: recording.classes.clone(),
        }
    }

    pub fn to_line(&self) -> String {
        json(self)
    }

    /// One line for each method, field and class, so that a change is a small diff.
    pub fn to_text(&self) -> String {
        fn block(lines: impl Iterator<Item = String>) -> String {
            join(lines.map(|line| format!("\n    {line}")), ",") + "\n  "
        }
        format!(
            "{{\n  \"version\": {VERSION},\n  \"methods\": [{}],\n  \"fields\": [{}],\n  \"classes\": {{{}}}\n}}\n",
            block(self.methods.iter().map(json)),
            block(self.fields.iter().map(json)),
            block(self.classes.0.iter().map(|(name, class)| format!("{}: {}", json(name), json(class)))),
        )
    }

    pub fn into_recording(self) -> Result<Recording, String> {
        let mut recording = Recording { classes: self.classes, ..Recording::default() };
        for MethodEntry { method, visibility, file, line, calls: words, .. } in self.methods {
            let mut calls = Automaton::default();
            for word in words {
                let call = Call::from_labels(word).filter(|call| call.arguments.len() == method.parameters.len());
                calls.insert(
                    &call.ok_or_else(|| format!("a call of {} does not fit its parameters", method.subject()))?,
                );
            }
            recording.add(method, Contract { visibility, file, line, calls });
        }
        self.fields.into_iter().for_each(|entry| recording.add_field(entry.field, entry.types));
        Ok(recording)
    }
}

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("a document has only string keys")
}
