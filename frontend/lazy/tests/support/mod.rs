//! Compiles and runs programs that are held in memory.

#![allow(dead_code, reason = "each test uses a part of it")]

use std::collections::BTreeMap;
use std::path::Path;

use sheer_core::Checked;
use sheer_core::eval::{self, Limits, MemoryHost};
use sheer_lazy::{Extent, Options};
use sheer_source::Sources;

/// A program that both the front end and the checker of Core have accepted.
pub struct Accepted {
    pub checked: Checked,
    pub signature: String,
    /// The line and the title of each.
    pub warnings: Vec<String>,
    pub arena_bytes: usize,
}

/// The error is the messages, as they are shown. Panics if the Core is not well typed.
pub fn compile(text: &str, extent: Extent) -> Result<Accepted, String> {
    compile_files(&[("test.hs", text.as_bytes())], extent)
}

/// The same for several files, of which the first is the main one.
pub fn compile_files(files: &[(&str, &[u8])], extent: Extent) -> Result<Accepted, String> {
    let (mut sources, main, text) = (
        Sources::new(),
        Path::new(files[0].0),
        String::from_utf8_lossy(files[0].1),
    );
    let mut files: BTreeMap<_, _> = files
        .iter()
        .map(|&(path, bytes)| (path.into(), bytes.into()))
        .collect();
    let options = Options {
        extent,
        signature: true,
        warnings: true,
        ..Options::default()
    };
    let compiled =
        sheer_lazy::compile(&mut sources, &mut files, main, &options).map_err(|errors| {
            let messages = errors.iter().map(|error| error.render(&sources) + "\n");
            messages.collect::<String>()
        })?;
    match sheer_core::check(compiled.program) {
        Ok(checked) => Ok(Accepted {
            checked,
            signature: compiled.signature,
            warnings: compiled
                .warnings
                .iter()
                .map(|warning| {
                    let (_, line) = sources.line_of(warning.span()).unwrap();
                    format!("{line}: {}", warning.title)
                })
                .collect(),
            arena_bytes: compiled.arena_bytes,
        }),
        Err(refusal) => panic!(
            "the Core checker refuses:\n{}\n{text:.4000}",
            refusal.render(&sources)
        ),
    }
}

pub fn accept(text: &str) -> Accepted {
    compile(text, Extent::Reached).unwrap_or_else(|messages| panic!("{messages:.4000}"))
}

/// What the program prints in the interpreter.
pub fn output(text: &str) -> String {
    let mut host = MemoryHost::default();
    eval::run(&accept(text).checked, &mut host, Limits::default());
    String::from_utf8(host.output).unwrap()
}
