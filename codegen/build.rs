//! Records where the linker that ships with Rust is, so that finding it later runs no process.

use std::env;
use std::path::Path;
use std::process::Command;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let rustc = env::var_os("RUSTC").expect("cargo sets it");
    let answer = Command::new(rustc)
        .args(["--print", "target-libdir"])
        .output();
    let answer = answer.expect("rustc can be run").stdout;
    let linker = Path::new(String::from_utf8_lossy(&answer).trim()).with_file_name("bin/rust-lld");
    println!("cargo::rustc-env=SHEER_RUST_LLD={}", linker.display());
}
