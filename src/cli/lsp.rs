//! `sheer lsp`

use std::io::{self, BufReader};

use clap::Args;

use crate::report::{ERROR, Status, output_error};

#[derive(Args)]
pub struct Lsp {
    /// Some clients pass this. There is no other transport
    #[arg(long, hide = true)]
    stdio: bool,
}

impl Lsp {
    pub fn execute(self) -> Result<(), Status> {
        let input = BufReader::new(io::stdin());
        match sheer::serve(input, &mut io::stdout().lock(), sheer::read_source) {
            Ok(true) => Ok(()),
            Ok(false) => Err(ERROR),
            Err(error) => Err(output_error(&error, ERROR)),
        }
    }
}
