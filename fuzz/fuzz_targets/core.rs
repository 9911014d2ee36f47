#![no_main]

use sheer_core::{Checked, check, parse, print};
use sheer_fuzz::{run, shown};
use sheer_fzip::{Progress, Reduction, to_f_zip, to_system_f};
use sheer_source::{Diagnostic, Sources};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut sources = Sources::new();
    let Some(checked) = shown(load(bytes, &mut sources), &sources) else {
        return;
    };
    run(&checked);
    if let Err(error) = load(print(checked.program()).as_bytes(), &mut sources) {
        panic!("the printed program is refused: {}", error.render(&sources));
    }
    if let Err(error) = to_f_zip(&checked) {
        panic!("{}", error.render(&sources));
    }
    shown(to_system_f(&checked), &sources).inspect(run);
    if let Err(error) = step(&checked) {
        let message = error.render(&sources);
        assert!(!error.title.starts_with("compiler bug"), "{message}");
    }
});

fn load(bytes: &[u8], sources: &mut Sources) -> Result<Checked, Diagnostic> {
    let file = sources.add("fuzz.fz", bytes)?;
    check(parse(sources, &[file])?)
}

fn step(checked: &Checked) -> Result<(), Diagnostic> {
    let mut reduction = Reduction::new(checked)?;
    for _ in 0..100 {
        if let Progress::End(_) = reduction.step()? {
            break;
        }
    }
    Ok(())
}
