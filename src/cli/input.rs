//! The source files that a command is given, and `sheer check`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::Args;
use sheer::core::Checked;
use sheer::r1ml::{Imports, Options};
use sheer::source::Diagnostic;
use sheer::{Frontend, Refused};

use crate::report::{ERROR, Status, complain, write_standard_output};

#[derive(Args)]
pub struct Input {
    /// Source files, joined in order; the extension chooses the language
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// How many comparisons one subtyping query of a .tsum program may make
    #[arg(long, value_name = "N", default_value_t = sheer::translucent::Options::default().subtyping_limit)]
    pub subtyping_limit: u64,
}

impl Input {
    /// Checks the files and goes on with `next`, and shows the errors and warnings of both.
    pub fn check<T>(
        &self,
        frontend: &mut Frontend,
        next: impl FnOnce(Checked, &Frontend) -> Result<T, Diagnostic>,
    ) -> Result<T, Status> {
        frontend.translucent.subtyping_limit = self.subtyping_limit;
        let result = frontend.check(&self.files).and_then(|checked| {
            next(checked, frontend).map_err(|error| {
                frontend.diagnostics.push(error);
                Refused
            })
        });
        let in_colour = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
        for diagnostic in &frontend.diagnostics {
            complain(match in_colour {
                true => diagnostic.render_in_colour(&frontend.sources),
                false => diagnostic.render(&frontend.sources),
            });
        }
        result.map_err(|Refused| ERROR)
    }
}

pub fn check(input: &Input, signature: bool, alone: bool) -> Result<(), Status> {
    let imports = if alone { Imports::Trust } else { Imports::Read };
    let mut frontend = Frontend {
        options: Options { imports, signature },
        ..Frontend::default()
    };
    frontend.translucent.alone = alone;
    input.check(&mut frontend, |_, _| Ok(()))?;
    write_standard_output(frontend.signature.as_bytes())
}
