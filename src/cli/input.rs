//! The source files that a command is given, and `sheer check`.

use std::path::PathBuf;

use clap::Args;
use sheer::core::Checked;
use sheer::source::Diagnostic;
use sheer::{Checking, Frontend, IntBits, Refused};

use crate::messages::Format;
use crate::report::{ERROR, Status, write_standard_output};

#[derive(Args, Clone)]
pub struct Input {
    /// Source files, joined in order; the extension chooses the language
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// How many comparisons one subtyping query of a .tsum program may make
    #[arg(long, value_name = "N", default_value_t = Checking::default().subtyping_limit)]
    pub subtyping_limit: u64,
    /// How to write errors and warnings, on standard error
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    pub message_format: Format,
    #[command(flatten)]
    pub haskell: Haskell,
}

#[derive(Args, Clone)]
pub struct Haskell {
    /// Look here too for Haskell modules and included files
    #[arg(short = 'i', id = "modules", value_name = "FOLDER")]
    folders: Vec<PathBuf>,
    /// Give every Haskell module this extension
    #[arg(short = 'X', value_name = "EXTENSION")]
    extensions: Vec<String>,
    /// Define a macro for Haskell's preprocessor
    #[arg(short = 'D', value_name = "NAME[=VALUE]")]
    macros: Vec<String>,
    /// The width of Haskell's Int: 63 is faster, and 64 is GHC's
    #[arg(long, value_name = "N", default_value_t = 63, value_parser = clap::value_parser!(u8).range(63..=64))]
    int_bits: u8,
}

impl Input {
    /// Checks the files and goes on with `next`, and shows the errors and warnings of both.
    pub fn check<T>(
        &self,
        frontend: &mut Frontend,
        next: impl FnOnce(Checked, &Frontend) -> Result<T, Diagnostic>,
    ) -> Result<T, Status> {
        let result = self.load(frontend, next);
        self.report(frontend);
        result
    }

    /// The same, but leaves the errors and warnings to [`Self::report`].
    pub fn load<T>(
        &self,
        frontend: &mut Frontend,
        next: impl FnOnce(Checked, &Frontend) -> Result<T, Diagnostic>,
    ) -> Result<T, Status> {
        frontend.options.subtyping_limit = self.subtyping_limit;
        let (dialect, flags) = (&mut frontend.dialect, self.haskell.clone());
        (dialect.folders, dialect.extensions, dialect.macros) =
            (flags.folders, flags.extensions, flags.macros);
        if flags.int_bits == 64 {
            dialect.int_bits = IntBits::SixtyFour;
        }
        let checked = frontend.check(&self.files).map_err(|Refused| ERROR)?;
        next(checked, frontend).map_err(|error| {
            frontend.diagnostics.push(error);
            ERROR
        })
    }

    pub fn report(&self, frontend: &Frontend) {
        for diagnostic in &frontend.diagnostics {
            self.message_format.show(diagnostic, &frontend.sources);
        }
    }
}

pub fn check(input: &Input, signature: bool, alone: bool) -> Result<(), Status> {
    let mut frontend = Frontend::default();
    frontend.options.signature = signature;
    frontend.options.alone = alone;
    frontend.options.all_warnings = true;
    input.check(&mut frontend, |_, _| Ok(()))?;
    write_standard_output(frontend.signature.as_bytes())
}
