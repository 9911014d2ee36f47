//! Counting the interpreter's steps on the typed program.

use std::io;

use serde::Serialize;
use sheer::ProcessHost;
use sheer::core::eval::{self, Ending, Limits};
use sheer::core::{Checked, Program, TermKind};

use super::Conditions;

#[derive(Serialize)]
pub struct Interpreted {
    pub steps: u64,
    pub erased_steps: u64,
    /// False if the interpreter stopped at the limit or at a call of C, so that the counts are of a part of the run.
    pub complete: bool,
}

pub fn run(checked: &Checked, conditions: &Conditions, input: &[u8]) -> Interpreted {
    let input = io::Cursor::new(input.to_vec());
    let mut host = ProcessHost::silent(conditions.arguments.clone(), input);
    let outcome = eval::run_for(checked, &mut host, Limits::default(), conditions.steps);
    let complete = match outcome.ending {
        Ending::Exit(_) => true,
        _ => outcome.steps.total < conditions.steps && !calls_c(checked.program()),
    };
    Interpreted {
        steps: outcome.steps.total,
        erased_steps: outcome.steps.erased,
        complete,
    }
}

fn calls_c(program: &Program) -> bool {
    let mut pending = vec![program.body];
    while let Some(term) = pending.pop() {
        if let TermKind::Foreign(_) = program[term] {
            return true;
        }
        program[term].for_each_child(|child| pending.push(child));
    }
    false
}
