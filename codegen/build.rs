//! Records where the linker that ships with Rust is, so that finding it later runs no process.
//! A binary for other machines, built with `SHEER_PORTABLE` set, only knows its name.

use std::env;
use std::path::Path;
use std::process::Command;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=SHEER_PORTABLE");
    if env::var_os("SHEER_PORTABLE").is_some() {
        return println!("cargo::rustc-env=SHEER_RUST_LLD=rust-lld");
    }
    let rustc = env::var_os("RUSTC").expect("cargo sets it");
    let answer = Command::new(rustc)
        .args(["--print", "target-libdir"])
        .output();
    let answer = answer.expect("rustc can be run").stdout;
    let linker = Path::new(String::from_utf8_lossy(&answer).trim()).with_file_name("bin/rust-lld");
    println!("cargo::rustc-env=SHEER_RUST_LLD={}", linker.display());
}
