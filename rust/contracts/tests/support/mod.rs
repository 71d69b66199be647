//! Builds recordings from their stored text.

use rtr_contracts::{Recording, store};
use serde_json::{Value, json};

/// `Shop#it`, with parameters such as `"req a, key b"` and calls whose labels are separated by `;`.
pub fn method(parameters: &str, calls: &[&str]) -> Value {
    let parameters: Vec<_> = parameters.split(", ").filter_map(|parameter| parameter.split_once(' ')).collect();
    let calls: Vec<Vec<_>> = calls.iter().map(|call| call.split(';').map(str::trim).collect()).collect();
    json!({ "owner": "Shop", "singleton": false, "name": "it", "parameters": parameters,
            "visibility": "public", "file": "shop.rb", "line": 1, "calls": calls })
}

/// It knows six Shapes, `S0` to `S5`, and six unrelated classes that quack, `D0` to `D5`.
pub fn recording(methods: &[Value]) -> Recording {
    let mut classes = json!({ "Shape": { "superclass": "Object" }, "Object": { "methods": ["to_s"] } });
    for number in 0..6 {
        classes[format!("S{number}")] = json!({ "superclass": "Shape" });
        classes[format!("D{number}")] =
            json!({ "superclass": "Object", "methods": ["quack", "to_s", format!("own{number}")] });
    }
    store::parse(json!({ "version": 1, "methods": methods, "classes": classes }).to_string().as_bytes()).unwrap()
}
