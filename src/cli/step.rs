//! `sheer step`.

use clap::Args;
use sheer::core::eval::Ending;
use sheer::core::print_body;
use sheer::source::{Diagnostic, escape};
use sheer_fzip::{Progress, Reduction};

use crate::input::Input;
use crate::report::{FAILED, Status, complain, write_standard_output};

#[derive(Args)]
pub struct Stepping {
    #[command(flatten)]
    input: Input,
    /// Stop with an error after this many steps
    #[arg(long, value_name = "STEPS", default_value_t = 10_000)]
    limit: u64,
    /// Show only each step's rule and what it prints
    #[arg(long)]
    brief: bool,
}

impl Stepping {
    pub fn execute(&self) -> Result<(), Status> {
        let mut frontend = sheer::Frontend::default();
        self.input.check(&mut frontend, |checked, _| {
            match self.trace(Reduction::new(&checked)?) {
                Ok(verdict) => verdict.map(Ok),
                Err(status) => Ok(Err(status)),
            }
        })?
    }

    /// The inner error is about the program, and is yet to be shown.
    fn trace(&self, mut reduction: Reduction) -> Result<Result<(), Diagnostic>, Status> {
        self.show("", &reduction)?;
        for number in 1_u64.. {
            let (rule, printed) = match reduction.step() {
                Ok(Progress::Step(rule, printed)) if number <= self.limit => (rule, printed),
                Ok(Progress::Step(..)) => break,
                Ok(Progress::End(Ending::Failure(message))) => {
                    complain(message);
                    return Err(FAILED);
                }
                Ok(Progress::End(_)) => {
                    let end = format!("-- a result, after {}\n", steps(number - 1));
                    return write_standard_output(end.as_bytes()).map(Ok);
                }
                Err(error) => return Ok(Err(error)),
            };
            let heading = match printed.is_empty() {
                true => format!("-- {number}. {rule}\n"),
                false => format!("-- {number}. {rule} prints {}\n", escape(&printed, '"')),
            };
            self.show(&heading, &reduction)?;
        }
        let title = format!("the program has no result after {}", steps(self.limit));
        Ok(Err(
            Diagnostic::error(title).with_hint("`--limit STEPS` allows more")
        ))
    }

    fn show(&self, heading: &str, reduction: &Reduction) -> Result<(), Status> {
        let text = match (!self.brief).then(|| print_body(reduction.program())) {
            None => heading.to_owned(),
            Some(body) if body.is_empty() => format!("{heading}do {{}}\n\n"),
            Some(body) => format!("{heading}{body}\n"),
        };
        write_standard_output(text.as_bytes())
    }
}

fn steps(count: u64) -> String {
    format!("{count} step{}", if count == 1 { "" } else { "s" })
}
