//! Lowers every body in the Ruby files that are named on standard input, and counts what is unsupported.
//!
//!     find /usr/lib/ruby -name '*.rb' | cargo run --release -p rtr-syntax --example survey

use std::collections::HashMap;
use std::sync::Arc;
use std::{fs, io};

use rtr_ir::source::Source;
use rtr_syntax::{Parsed, print};

fn main() -> io::Result<()> {
    let (mut total, mut whole) = (0, 0);
    let mut causes: HashMap<String, usize> = HashMap::new();
    for file in io::stdin().lines() {
        let file = file?;
        let Ok(text) = fs::read_to_string(&file) else { continue };
        let parsed = Parsed::new(Arc::new(Source { file: file.clone(), first_line: 1, text }), &[]);
        for body in parsed.inspect_err(|error| eprintln!("{file}: {error}")).iter().flat_map(Parsed::bodies) {
            let ir = print(&body);
            total += 1;
            match ir.split_once("(unsupported").and_then(|(_, rest)| rest.split('"').nth(1)) {
                Some(cause) => *causes.entry(cause.to_owned()).or_default() += 1,
                None => whole += 1,
            }
        }
    }
    println!("{whole} of {total} bodies are lowered whole. The first obstacle in the others:");
    let mut causes = Vec::from_iter(causes);
    causes.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
    causes.iter().for_each(|(cause, count)| println!("{count:>7}  {cause}"));
    Ok(())
}
