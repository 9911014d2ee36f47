//! Asking the C compiler which headers a program's C files read.

use super::{Linking, c_compiler, is_c, is_compiler};
use crate::{Error, Target};
use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::{Path, PathBuf};
use std::process::Command;

/// What the C files of a link include, but for the system's headers.
pub fn included_files(target: Target, linking: &Linking) -> Result<Vec<PathBuf>, Error> {
    let named = linking.linker.clone().filter(|linker| is_compiler(linker));
    let compiler = named.unwrap_or_else(|| c_compiler(target));
    let mut included = Vec::new();
    for file in linking.files.iter().filter(|file| is_c(file)) {
        let mut command = Command::new(&compiler);
        command.args(["-x", "c", "-MM", "-MT", "rule"]);
        let output = command.arg(Path::new(".").join(file)).output();
        let output = output.map_err(|error| super::cannot_run(&compiler, &error))?;
        // The rule's own name and the file come first.
        for path in words(&super::succeeded(output)?).into_iter().skip(2) {
            if !included.contains(&path) {
                included.push(path);
            }
        }
    }
    Ok(included)
}

/// The names in a rule for make.
fn words(mut rule: &[u8]) -> Vec<PathBuf> {
    let (mut words, mut word) = (Vec::new(), Vec::new());
    loop {
        rule = match rule {
            [b'\\', byte @ (b' ' | b'\t' | b'#'), rest @ ..] | [b'$', byte @ b'$', rest @ ..] => {
                word.push(*byte);
                rest
            }
            [b'\\', b'\n', rest @ ..] | [b' ' | b'\n', rest @ ..] => {
                let ended = Some(std::mem::take(&mut word)).filter(|word| !word.is_empty());
                words.extend(ended.map(|word| OsString::from_vec(word).into()));
                rest
            }
            [byte, rest @ ..] => {
                word.push(*byte);
                rest
            }
            [] => return words,
        };
    }
}
