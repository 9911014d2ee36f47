//! `--depfile`: a rule that tells make or ninja which files a build read.

use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use sheer::source::Diagnostic;

/// Each input also gets an empty rule, so that make does not stop when an import has been deleted.
pub fn rule(output: &Path, inputs: &[PathBuf]) -> Result<Vec<u8>, Diagnostic> {
    let inputs: Vec<Vec<u8>> = inputs
        .iter()
        .map(|path| escaped(path))
        .collect::<Result<_, _>>()?;
    let mut text = [escaped(output)?, inputs.join(&b' ')].join(&b": "[..]);
    text.push(b'\n');
    for input in inputs {
        text.extend([&input, &b":\n"[..]].concat());
    }
    Ok(text)
}

fn escaped(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let mut text = Vec::new();
    for &byte in path.as_os_str().as_bytes() {
        match byte {
            b' ' | b'#' | b':' => text.extend([b'\\', byte]),
            b'$' => text.extend(b"$$"),
            b'\n' | b'\r' | b'\t' | b'\\' | b';' | b'=' | b'%' | b'|' | b'*' | b'?' | b'[' => {
                let title = format!(
                    "a depfile cannot name {path:?}: make would misread its {:?}",
                    char::from(byte)
                );
                return Err(Diagnostic::error(title));
            }
            _ => text.push(byte),
        }
    }
    Ok(text)
}
