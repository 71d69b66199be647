//! A file as UTF-8.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, SHIFT_JIS, UTF_8, WINDOWS_1252};
use rtr_syntax::MAX_TEXT;

pub fn read(path: &Path) -> io::Result<String> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MAX_TEXT as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_TEXT {
        return Err(io::Error::other(format!("the file is larger than {} MB", MAX_TEXT >> 20)));
    }
    let declared = declared_encoding(&bytes);
    let text = declared.as_deref().map_or(UTF_8, encoding_named).decode(&bytes).0;
    // The text is UTF-8 now, so its magic comment must name no other encoding.
    Ok(match declared.as_deref() {
        None | Some("utf-8" | "binary" | "ascii-8bit") => text.into_owned(),
        Some(_) => text.replacen("coding", "coded_", 1),
    })
}

/// Ruby has names that the Encoding Standard lacks. The rest of those have one byte for each letter.
fn encoding_named(label: &str) -> &'static Encoding {
    Encoding::for_label(label.as_bytes()).unwrap_or(if label == "cp932" { SHIFT_JIS } else { WINDOWS_1252 })
}

fn declared_encoding(bytes: &[u8]) -> Option<String> {
    bytes.split(|&byte| byte == b'\n').take(2).find_map(|line| {
        let line = String::from_utf8_lossy(line).to_ascii_lowercase();
        let label =
            line.trim_start().strip_prefix('#')?.split_once("coding")?.1.trim_start().strip_prefix([':', '='])?;
        Some(label.trim_start().chars().take_while(|&it| it.is_alphanumeric() || "-_".contains(it)).collect())
    })
}
