//! Programs that state their own behaviour, in comments that start a line.
//!
//! | Comment | Means |
//! |---|---|
//! | `prints: LINE` | the next line of the output |
//! | `warns: TEXT` | a part of a warning; without one, standard error must be empty |
//! | `refused: TEXT` | a part of the error that refuses the program |

use std::fs;
use std::path::Path;
use std::process::Command;

use libtest_mimic::Failed;

use crate::{Mode, output_of, sheer};

pub fn behaves(path: &Path, mode: &Mode) -> Result<(), Failed> {
    let (source, scratch) = (fs::read_to_string(path)?, tempfile::tempdir()?);
    let stated = |mark| -> Vec<_> {
        let comments = source.lines().filter_map(comment);
        (comments.filter_map(|text| text.strip_prefix(mark))).collect()
    };
    let (causes, warnings) = (stated("refused: "), stated("warns: "));
    let status = if causes.is_empty() { 0 } else { 1 };
    let parts = [causes, warnings].concat();
    let output = prepare(path, mode, scratch.path())?.output()?;
    let printed = String::from_utf8_lossy(&output.stdout);
    let errors = String::from_utf8_lossy(&output.stderr);
    // A message quotes the source, which may include the comment that states it.
    let says = |part| (errors.lines()).any(|line| line.contains(part) && !quotes_source(line));
    let agrees = output.status.code() == Some(status)
        && printed.lines().eq(stated("prints: "))
        && errors.is_empty() == parts.is_empty()
        && parts.into_iter().all(says);
    match agrees {
        true => Ok(()),
        false => Err(format!("{source}\nended with {}:\n{printed}{errors}", output.status).into()),
    }
}

pub fn comment(line: &str) -> Option<&str> {
    [";; ", "-- ", "// "]
        .into_iter()
        .find_map(|mark| line.strip_prefix(mark))
}

fn quotes_source(line: &str) -> bool {
    (line.trim_start()).starts_with(|first: char| first.is_ascii_digit())
}

/// A command that runs the program, and lacks only its arguments.
pub fn prepare(path: &Path, mode: &Mode, scratch: &Path) -> Result<Command, Failed> {
    let mut command = sheer();
    let Some(machine) = mode else {
        command.arg("eval").arg(path).arg("--");
        return Ok(command);
    };
    let executable = scratch.join("program");
    command.args(["build", "--target", &machine.target.to_string(), "-o"]);
    output_of(command.arg(&executable).arg(path))?;
    Ok(machine.command(&executable))
}
