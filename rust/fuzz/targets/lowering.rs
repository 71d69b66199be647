//! Any text is refused, or is lowered both exactly and in outline, with places that can be shown.
#![no_main]

use std::sync::Arc;

use rtr_ir::source::Source;
use rtr_syntax::{Parsed, lower_file, print};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let source = Arc::new(Source { file: String::new(), first_line: 1, text: text.into() });
    let Ok(parsed) = Parsed::new(source.clone(), &["outer".into()]) else { return };
    parsed.definitions();
    for body in parsed.bodies().into_iter().chain(lower_file(&source)) {
        print(&body);
        body.span.place();
    }
});
