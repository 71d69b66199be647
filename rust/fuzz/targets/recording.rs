//! Any bytes are refused, or are a recording that can be queried, printed in every format, and read back.
#![no_main]

use rtr_contracts::{print, query, store};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(recording) = store::parse(bytes) else { return };
    print::rbs(&recording, &print::Library::default());
    print::annotations(&recording);
    print::yard(&recording);
    print::entries(&recording.with_one_version(&[]));
    for method in recording.methods.keys() {
        for arguments in ["", "()", "(Integer)", "(_, Array[String] | nil)"] {
            query::ask(&recording, &format!("{}{arguments}", method.subject())).ok();
        }
    }
    assert_eq!(store::parse(print::json(&recording).as_bytes()).unwrap(), recording);
});
