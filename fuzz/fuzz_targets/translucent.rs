#![no_main]

use sheer_fuzz::{run_elaborated, shown};
use sheer_source::Sources;
use sheer_translucent::{Options, compile};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut sources = Sources::new();
    let add = |bytes| sources.add("fuzz.tsum", bytes);
    let files: Result<Vec<_>, _> = bytes.split(|&byte| byte == 0).map(add).collect();
    let options = Options {
        alone: true,
        subtyping_limit: 200,
    };
    let program = files.and_then(|files| compile(&sources, &files, options));
    if let Some(program) = shown(program, &sources) {
        run_elaborated(program, &sources);
    }
});
