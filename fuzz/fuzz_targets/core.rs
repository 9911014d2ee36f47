#![no_main]

use sheer_core::{Checked, Program, check_all, parse_unit, print_with_lines, read_directives};
use sheer_fuzz::{run, shown};
use sheer_fzip::{Progress, Reduction, to_f_zip, to_system_f};
use sheer_source::{Diagnostic, Sources};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut sources = Sources::new();
    let Some(checked) = shown(load(bytes, &mut sources), &sources) else {
        return;
    };
    run(&checked);
    let printed = print_with_lines(checked.program(), &sources);
    if let Err(error) = load(printed.as_bytes(), &mut sources) {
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

/// Form feeds divide the input into units, and each import is of the unit before.
fn load(bytes: &[u8], sources: &mut Sources) -> Result<Checked, Diagnostic> {
    let (mut program, mut exports) = (Program::new(), None);
    for unit in bytes.split(|&byte| byte == 0x0C) {
        let file = sources.add("fuzz.fz", unit)?;
        let count = read_directives(sources, file)?.len();
        let imports = exports.map(|exports| vec![program.export("unit", exports); count]);
        let parsed = parse_unit(&mut program, sources, &[file], &imports.unwrap_or_default());
        exports = Some(parsed.map_err(|mut errors| errors.remove(0))?);
    }
    program.drop_exports();
    check_all(program).map_err(|mut refusals| refusals.remove(0).diagnostic)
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
