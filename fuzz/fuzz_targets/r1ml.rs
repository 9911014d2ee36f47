#![no_main]

use sheer_fuzz::{queries, run_elaborated, shown};
use sheer_r1ml::syntax::{Dialect, format};
use sheer_r1ml::{Loader, Options, compile, index};
use sheer_source::{Diagnostic, File, Sources};

struct NoImports;

impl Loader for NoImports {
    fn load(&mut self, _: &mut Sources, _: File, path: &str) -> Result<File, Diagnostic> {
        Err(Diagnostic::error(format!("there is no {path}")))
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for name in ["fuzz.r1ml", "fuzz.1ml"] {
        let mut sources = Sources::new();
        let Some(file) = shown(sources.add(name, bytes), &sources) else {
            return;
        };
        for query in queries(bytes) {
            index(&mut sources.clone(), file, &mut NoImports, query);
        }
        match format(&sources[file], Dialect::of_file(name)) {
            Ok(once) => {
                let again = sources.add(name, once.as_bytes()).expect("it is text");
                assert_eq!(format(&sources[again], Dialect::of_file(name)), Ok(once));
            }
            Err(errors) => assert!(!errors[0].title.starts_with("compiler bug")),
        }
        let options = Options {
            signature: true,
            ..Options::default()
        };
        let compiled = compile(&mut sources, &[file], &mut NoImports, options);
        for diagnostic in compiled.diagnostics {
            diagnostic.render(&sources);
        }
        if let Some(program) = compiled.program {
            run_elaborated(program, &sources);
        }
    }
});
