//! Any text is an annotation, or is refused at one of its characters.
#![no_main]

use std::sync::Arc;

use rtr_ir::source::Source;
use rtr_syntax::{parse_invariant, parse_signature, parse_type};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let source = Arc::new(Source { file: String::new(), first_line: 1, text: text.into() });
    let errors = [parse_signature(&source).err(), parse_type(&source).err(), parse_invariant(&source).err()];
    for error in errors.into_iter().flatten() {
        assert!(text.is_char_boundary(error.offset), "{error} at {}", error.offset);
    }
});
