//! A file as UTF-8.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, SHIFT_JIS, WINDOWS_1252};
use rtr_syntax::MAX_TEXT;

pub fn read(path: &Path) -> io::Result<String> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MAX_TEXT as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_TEXT {
        return Err(io::Error::other(format!("the file is larger than {} MB", MAX_TEXT >> 20)));
    }
    if matches!(Encoding::for_bom(&bytes), Some((_, 2))) {
        return Err(io::Error::other("the file is UTF-16: save it as UTF-8"));
    }
    Ok(decode(bytes))
}

/// Bytes that are not UTF-8 are decoded as the magic comment says, and that comment is then made to name no encoding.
fn decode(bytes: Vec<u8>) -> String {
    let bytes = match String::from_utf8(bytes) {
        Ok(text) => return text,
        Err(error) => error.into_bytes(),
    };
    let Some(label) = declared_encoding(&bytes).filter(|label| label != "utf-8") else {
        return String::from_utf8_lossy(&bytes).into_owned();
    };
    let fallback = if label == "cp932" { SHIFT_JIS } else { WINDOWS_1252 };
    let text = Encoding::for_label(label.as_bytes()).unwrap_or(fallback).decode_without_bom_handling(&bytes).0;
    if matches!(&*label, "binary" | "ascii-8bit") { text.into_owned() } else { text.replacen("coding", "coded_", 1) }
}

fn declared_encoding(bytes: &[u8]) -> Option<String> {
    bytes.split(|&byte| byte == b'\n').take(2).find_map(|line| {
        let line = String::from_utf8_lossy(line).to_ascii_lowercase();
        let label =
            line.trim_start().strip_prefix('#')?.split_once("coding")?.1.trim_start().strip_prefix([':', '='])?;
        Some(label.trim_start().chars().take_while(|&it| it.is_alphanumeric() || "-_".contains(it)).collect())
    })
}
