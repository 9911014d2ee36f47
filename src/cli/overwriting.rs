//! The files that a build must not replace.

use std::fs;
use std::path::{Path, PathBuf};

use sheer::source::Diagnostic;
use sheer::{Language, Stage};

/// Refuses an output that is a source, whether or not this build reads it, or that is named twice.
pub fn check(outputs: &[&Path], inputs: &[PathBuf], stage: Stage) -> Result<(), Diagnostic> {
    let inputs: Vec<PathBuf> = inputs.iter().map(|input| identity(input)).collect();
    let mut earlier = Vec::new();
    for output in outputs.iter().filter(|output| !is_special(output)) {
        let (real, name) = (identity(output), output.display());
        if inputs.contains(&real) || is_source(&real, stage) {
            let title = format!("the output would replace the source file {name}");
            return Err(Diagnostic::error(title));
        }
        if earlier.contains(&real) {
            let title = format!("two outputs would both be written to {name}");
            return Err(Diagnostic::error(title));
        }
        earlier.push(real);
    }
    Ok(())
}

/// Whether a path names something that exists, and that is not a regular file.
pub fn is_special(path: &Path) -> bool {
    path.exists() && !path.is_file()
}

fn identity(path: &Path) -> PathBuf {
    let real = sheer::follow_links(path).or_else(|_| std::path::absolute(path));
    real.unwrap_or_else(|_| path.to_owned())
}

/// Whether a file exists and is named like a source, unless a build like this may have written it.
fn is_source(path: &Path, stage: Stage) -> bool {
    let extension = path.extension().unwrap_or_default();
    path.exists()
        && match Language::of(path) {
            Some(Language::Core) => !matches!(stage, Stage::Core | Stage::SystemF | Stage::FZip),
            Some(_) => true,
            None if extension == "h" => {
                !fs::read(path).is_ok_and(|text| text.starts_with(sheer_codegen::BANNER.as_bytes()))
            }
            None => extension == "c",
        }
}
