//! Joining an object file with the runtime, by an installed linker.
//!
//! The linker runs in a temporary folder on files with fixed names, so nothing that a user wrote
//! reaches its command line, and a failure leaves nothing behind.

use crate::{Error, Target};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{fs, io, path};

const INPUTS: [&str; 3] = ["start.o", "program.o", "runtime.a"];
const OUTPUT: &str = "program";

/// Links a static executable and returns its bytes. Without a `linker`, it tries the `rust-lld` of
/// the toolchain that built Sheer, then that of today's toolchain, `ld.lld`, and `cc`.
pub fn link(object: &[u8], target: Target, linker: Option<&Path>) -> Result<Vec<u8>, Error> {
    let runtime = target.runtime().ok_or(Error::NoRuntime(target))?;
    let folder = tempfile::tempdir().map_err(Error::Io)?;
    for (name, bytes) in INPUTS
        .into_iter()
        .zip([runtime.start, object, runtime.library])
    {
        fs::write(folder.path().join(name), bytes).map_err(Error::Io)?;
    }
    let output = match linker {
        Some(linker) => run(linker, folder.path()).map_err(|error| {
            Error::NoLinker(format!("cannot run {}: {error}", linker.display()))
        })?,
        None => installed_linkers(target)
            .find_map(|linker| run(&linker, folder.path()).ok())
            .ok_or_else(none_installed)?,
    };
    if !output.status.success() {
        return Err(Error::Link(
            String::from_utf8_lossy(&output.stderr).trim_end().into(),
        ));
    }
    fs::read(folder.path().join(OUTPUT)).map_err(|_| Error::Link("it wrote no executable".into()))
}

/// Succeeds if [`link`] would find a linker.
pub(crate) fn find_linker(target: Target) -> Result<(), Error> {
    let starts = |linker: PathBuf| Command::new(linker).arg("--version").output().is_ok();
    installed_linkers(target)
        .any(starts)
        .then_some(())
        .ok_or_else(none_installed)
}

fn none_installed() -> Error {
    Error::NoLinker("install lld, or name one with --linker".into())
}

fn installed_linkers(target: Target) -> impl Iterator<Item = PathBuf> {
    let native = Target::host().is_ok_and(|host| host == target);
    let built_with = std::iter::once(env!("SHEER_RUST_LLD").into());
    let todays = std::iter::once_with(toolchain_linker).flatten();
    built_with
        .chain(todays)
        .chain(["ld.lld".into()])
        .chain(native.then(|| "cc".into()))
}

fn toolchain_linker() -> Option<PathBuf> {
    let answer = Command::new("rustc")
        .args(["--print", "target-libdir"])
        .output()
        .ok()?;
    Some(Path::new(str::from_utf8(&answer.stdout).ok()?.trim()).with_file_name("bin/rust-lld"))
}

fn run(linker: &Path, folder: &Path) -> io::Result<Output> {
    let name = linker
        .file_name()
        .and_then(OsStr::to_str)
        .unwrap_or_default();
    let is_compiler = name.ends_with("cc") || name.contains("gcc-") || name.contains("clang");
    let flags: &[&str] = match name {
        "rust-lld" | "lld" => &["-flavor", "gnu", "--gc-sections", "--strip-debug"],
        _ if is_compiler => &["-nostdlib", "-no-pie", "-Wl,--gc-sections,--strip-debug"],
        _ => &["--gc-sections", "--strip-debug"],
    };
    // A relative path would be looked up from the temporary folder.
    let has_folder = linker.components().count() > 1;
    let program = if has_folder {
        path::absolute(linker)?
    } else {
        linker.into()
    };
    let mut command = Command::new(program);
    command
        .args(flags)
        .args(["-static", "-o", OUTPUT])
        .args(INPUTS);
    command.current_dir(folder).output()
}
