//! What the targets share.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use sheer_core::eval::{self, Limits, MemoryHost};
use sheer_core::{Checked, Program, RefusalKind, check_or_classify};
use sheer_index::Query;
use sheer_source::{Diagnostic, Sources};

/// The value, or else nothing once the error has been rendered.
pub fn shown<T>(result: Result<T, Diagnostic>, sources: &Sources) -> Option<T> {
    result.map_err(|error| error.render(sources)).ok()
}

/// Runs a program for a moment. The interpreter panics if a value is not of its type.
pub fn run(checked: &Checked) {
    let (stack, heap) = (1 << 20, 16 << 20);
    eval::run_for(
        checked,
        &mut MemoryHost::default(),
        Limits { stack, heap },
        500,
    );
}

/// Checks and runs what a front end has made of a program that it accepts.
pub fn run_elaborated(program: Program, sources: &Sources) {
    match check_or_classify(program) {
        Ok(checked) => run(&checked),
        Err(refusal) => {
            let error = refusal.diagnostic.render(sources);
            assert_eq!(refusal.kind, RefusalKind::BeyondLimits, "{error}");
        }
    }
}

/// What an editor may ask about the middle of a file.
pub fn queries(bytes: &[u8]) -> Vec<Query> {
    let mut sources = Sources::new();
    let Ok(file) = sources.add("", bytes) else {
        return vec![Query::Names];
    };
    let text = sources[file].text();
    let middle = text.floor_char_boundary(text.len() / 2);
    vec![
        Query::Names,
        Query::Describe(middle),
        Query::Complete(middle),
    ]
}

/// Indexes, compiles and runs a program of X. A zero byte starts the next of the files with these `names`.
pub fn haskell(names: &[&str], bytes: &[u8], extensions: &[&str]) {
    let contents = bytes.split(|&byte| byte == 0).map(Vec::from);
    let mut files: BTreeMap<_, _> = names.iter().map(PathBuf::from).zip(contents).collect();
    let (mut sources, mut options) = (Sources::new(), sheer_lazy::Options::default());
    (options.signature, options.warnings) = (true, true);
    options.dialect.extensions = extensions.iter().map(|&name| name.into()).collect();
    let main = Path::new(names[0]);
    for query in queries(&files[main]) {
        sheer_lazy::index(&mut files, main, &options.dialect, query);
    }
    match sheer_lazy::compile(&mut sources, &mut files, main, &options) {
        Ok(compiled) => run_elaborated(compiled.program, &sources),
        Err(errors) => errors.iter().for_each(|error| drop(error.render(&sources))),
    }
}
