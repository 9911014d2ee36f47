//! Compiles programs that are held in memory.

use sheer_r1ml::{Compiled, Loader, Options};
use sheer_source::{Diagnostic, File, Sources};

/// The files that have been added so far.
struct Files(Vec<File>);

impl Loader for Files {
    fn load(&mut self, sources: &mut Sources, _: File, path: &str) -> Result<File, Diagnostic> {
        let found = self.0.iter().find(|&&file| sources[file].name() == path);
        found
            .copied()
            .ok_or_else(|| Diagnostic::error(format!("there is no {path}")))
    }
}

/// Compiles the first of `files`, each a name and a text, and checks its Core if it is accepted.
/// Also gives the messages, as they are shown.
pub fn compile(files: &[(&str, &str)], options: Options) -> (Compiled, String) {
    let mut sources = Sources::new();
    let added = files
        .iter()
        .map(|(name, text)| sources.add(name, text.as_bytes()).unwrap());
    let files: Vec<_> = added.collect();
    let compiled = sheer_r1ml::compile(
        &mut sources,
        &files[..1],
        &mut Files(files.clone()),
        options,
    );
    if let Some(Err(refusal)) = compiled.program.clone().map(sheer_core::check) {
        panic!(
            "the Core checker refuses the program:\n{}",
            refusal.render(&sources)
        );
    }
    let messages = compiled
        .diagnostics
        .iter()
        .map(|diagnostic| diagnostic.render(&sources) + "\n");
    let messages = messages.collect();
    (compiled, messages)
}
