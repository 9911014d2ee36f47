//! Counting the interpreter's steps on the typed program.

use std::io;

use serde::Serialize;
use sheer::ProcessHost;
use sheer::core::Checked;
use sheer::core::eval::{self, Ending, Limits};

use super::Conditions;

#[derive(Serialize)]
pub struct Interpreted {
    pub steps: u64,
    pub erased_steps: u64,
    /// False if the interpreter was stopped at the limit, so that the counts are of a part of the run.
    pub complete: bool,
}

pub fn run(checked: &Checked, conditions: &Conditions, input: &[u8]) -> Interpreted {
    let input = io::Cursor::new(input.to_vec());
    let mut host = ProcessHost::silent(conditions.arguments.clone(), input);
    let outcome = eval::run_for(checked, &mut host, Limits::default(), conditions.steps);
    Interpreted {
        steps: outcome.steps.total,
        erased_steps: outcome.steps.erased,
        complete: matches!(outcome.ending, Ending::Exit(_))
            || outcome.steps.total < conditions.steps,
    }
}
