#![no_main]

use sheer_fuzz::{run_elaborated, shown};
use sheer_lazy::{Options, compile};
use sheer_source::Sources;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut sources = Sources::new();
    let Some(file) = shown(sources.add("fuzz.hs", bytes), &sources) else {
        return;
    };
    let options = Options {
        signature: true,
        warnings: true,
        ..Options::default()
    };
    match compile(&mut sources, file, options) {
        Ok(compiled) => run_elaborated(compiled.program, &sources),
        Err(errors) => errors.iter().for_each(|error| drop(error.render(&sources))),
    }
});
