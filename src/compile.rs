//! From checked Core to each later stage. The back end is this row of calls.

use std::fmt;

use sheer_codegen::{Backend, DebugInfo, Linking, Needs, Product, Target};
use sheer_core::Checked;
use sheer_erase::Debugging;
use sheer_source::Diagnostic;

/// A form that a program takes on its way to an executable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Stage {
    /// Typed Core, after checking
    Core,
    /// Core with its open existentials translated to `pack` and `unpack`
    SystemF,
    /// Core with its `pack`s and `unpack`s translated to open existentials
    FZip,
    /// The untyped IR, straight after erasure
    Erased,
    /// The untyped IR, after the optimiser
    Optimised,
    /// First-order code, after closure conversion
    Closures,
    /// Cranelift's IR
    Clif,
    /// Machine instructions
    Asm,
    /// An ELF object file
    Obj,
    /// An executable
    Exe,
    /// A static library for C
    Lib,
    /// The C header for that library
    Header,
    /// A shared library for C
    Shared,
}

/// How to compile.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options<'a> {
    /// The machine to compile for. The default is this one.
    pub target: Option<Target>,
    /// Whether to optimise, which is the default.
    pub optimise: bool,
    /// The program's sources, if the code is to say which line each part comes from.
    pub debug: Option<DebugInfo<'a>>,
    /// How to link an executable.
    pub linking: Linking,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Options {
            target: None,
            optimise: true,
            debug: None,
            linking: Linking::default(),
        }
    }
}

/// Compiles a program as far as `stage`, and returns that stage's text or bytes.
pub fn compile(checked: &Checked, stage: Stage, options: &Options) -> Result<Vec<u8>, Diagnostic> {
    compile_with_progress(checked, stage, options, |_| {})
}

/// The same, and tells `entering` the name of each phase as it starts.
pub fn compile_with_progress(
    checked: &Checked,
    stage: Stage,
    options: &Options,
    mut entering: impl FnMut(&'static str),
) -> Result<Vec<u8>, Diagnostic> {
    let print = |checked: &Checked| match options.debug {
        Some(debug) => Ok(sheer_core::print_with_lines(checked.program(), debug.sources).into()),
        None => Ok(sheer_core::print(checked.program()).into()),
    };
    match stage {
        Stage::Core => return print(checked),
        Stage::SystemF => return print(&sheer_fzip::to_system_f(checked)?),
        Stage::FZip => return print(&sheer_fzip::to_f_zip(checked)?),
        _ => {}
    }
    entering("erasing");
    let debugging = match (options.debug, options.optimise) {
        (None, _) => Debugging::None,
        (Some(_), true) => Debugging::Traces,
        (Some(_), false) => Debugging::Variables,
    };
    let mut program = sheer_erase::erase_for(checked, debugging)?;
    if matches!(stage, Stage::Lib | Stage::Shared | Stage::Header)
        && !program.foreign.iter().any(|it| it.defines_symbol())
    {
        let hint = "declare a C function with `export`, as in \"export int twice(int)\"";
        return Err(
            Diagnostic::error("this program exports nothing for a library").with_hint(hint),
        );
    }
    if stage == Stage::Header {
        return Ok(sheer_codegen::header(&program).into());
    }
    if options.optimise && stage != Stage::Erased {
        entering("optimising");
        sheer_optimise::optimise(&mut program, |_, _| {});
    }
    if let Stage::Erased | Stage::Optimised = stage {
        return Ok(program.to_string().into());
    }
    entering("converting closures");
    let program = sheer_codegen::convert(program);
    if stage == Stage::Closures {
        return Ok(program.to_string().into());
    }
    generate(&program, stage, options, entering).map_err(diagnostic)
}

fn generate(
    program: &sheer_codegen::flat::Program,
    stage: Stage,
    options: &Options,
    mut entering: impl FnMut(&'static str),
) -> Result<Vec<u8>, sheer_codegen::Error> {
    entering("generating code");
    let target = options.target.map_or_else(Target::host, Ok)?;
    let backend = Backend::new(program, target, options.optimise, options.debug)?;
    match stage {
        Stage::Clif => backend.clif().map(Vec::from),
        Stage::Asm => backend.assembly().map(Vec::from),
        Stage::Obj => backend.object(),
        Stage::Lib => sheer_codegen::archive(&backend.object()?, target),
        _ => {
            let object = backend.object()?;
            let needs = Needs::of(program, options.debug.is_some());
            entering("linking");
            let product = match stage {
                Stage::Shared => Product::Shared,
                _ => Product::Executable,
            };
            sheer_codegen::link(&object, (target, product), needs, &options.linking)
        }
    }
}

fn diagnostic(error: impl fmt::Display) -> Diagnostic {
    Diagnostic::error(error.to_string())
}
