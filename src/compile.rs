//! From checked Core to each later stage. The back end is this row of calls.

use std::fmt;
use std::path::PathBuf;

use sheer_codegen::{Backend, Target};
use sheer_core::Checked;
use sheer_source::Diagnostic;

/// A form that a program takes on its way to an executable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Stage {
    /// Typed Core, after checking
    Core,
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
    /// A static executable
    Exe,
}

/// How to compile.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The machine to compile for. The default is this one.
    pub target: Option<Target>,
    /// Whether to optimise, which is the default.
    pub optimise: bool,
    /// The linker to run. The default is the first that is installed.
    pub linker: Option<PathBuf>,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            target: None,
            optimise: true,
            linker: None,
        }
    }
}

/// Compiles a program as far as `stage`, and returns that stage's text or bytes.
pub fn compile(checked: &Checked, stage: Stage, options: &Options) -> Result<Vec<u8>, Diagnostic> {
    if stage == Stage::Core {
        return Ok(sheer_core::print(checked.program()).into());
    }
    let mut program = sheer_erase::erase(checked)?;
    if options.optimise && stage != Stage::Erased {
        sheer_erase::optimise(&mut program, |_, _| {});
    }
    if let Stage::Erased | Stage::Optimised = stage {
        return Ok(program.to_string().into());
    }
    let program = sheer_codegen::convert(program);
    if stage == Stage::Closures {
        return Ok(program.to_string().into());
    }
    generate(&program, stage, options).map_err(diagnostic)
}

fn generate(
    program: &sheer_codegen::flat::Program,
    stage: Stage,
    options: &Options,
) -> Result<Vec<u8>, sheer_codegen::Error> {
    let target = options.target.map_or_else(Target::host, Ok)?;
    let backend = Backend::new(program, target, options.optimise)?;
    match stage {
        Stage::Clif => backend.clif().map(Vec::from),
        Stage::Asm => backend.assembly().map(Vec::from),
        Stage::Obj => backend.object(),
        _ => sheer_codegen::link(&backend.object()?, target, options.linker.as_deref()),
    }
}

fn diagnostic(error: impl fmt::Display) -> Diagnostic {
    Diagnostic::error(error.to_string())
}
