//! Tells the binary where Z3 is: beside it, or where the system has it. No directory of the build is named.

use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let is_apple = env::var("CARGO_CFG_TARGET_VENDOR").is_ok_and(|vendor| vendor == "apple");
    let (name, beside) = if is_apple { ("libz3.dylib", "@loader_path") } else { ("libz3.so", "$ORIGIN") };

    println!("cargo::rerun-if-env-changed=Z3_LIBRARY_PATH_OVERRIDE");
    let Some(vendored) = env::var_os("Z3_LIBRARY_PATH_OVERRIDE").map(PathBuf::from) else { return Ok(()) };
    println!("cargo::rerun-if-changed={}", vendored.display());
    // A Z3 that was built from source is static.
    let Ok(library) = vendored.join(name).canonicalize() else { return Ok(()) };

    if library.starts_with(vendored.canonicalize()?) {
        println!("cargo::rustc-link-arg=-Wl,-rpath,{beside}");
        offer_to_tests(&library)?;
    } else if let Some(directory) = library.parent() {
        println!("cargo::rustc-link-arg=-Wl,-rpath,{}", directory.display());
    }
    Ok(())
}

/// Cargo lets a test load the libraries of a search path only if that is in the target directory.
fn offer_to_tests(library: &Path) -> io::Result<()> {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    let link = out.join(library.file_name().expect("a file"));
    fs::remove_file(&link).ok();
    println!("cargo::rustc-link-search=native={}", out.display());
    symlink(library, link)
}
