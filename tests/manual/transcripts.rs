//! Shell transcripts. A line that starts with `$ ` is a command, and so is each `> ` line after it.
//! What follows is its output and errors, and then `[N]` if its status is not 0. A line that starts
//! with `# ` is a comment, and blank lines at the end of an output do not count.

use std::path::Path;
use std::process::Command;

use libtest_mimic::Failed;

use crate::output_of;

/// Runs each command in `folder`, where the word `name` stands for `program`.
pub fn replay(text: &str, folder: &Path, name: &str, program: &Command) -> Result<(), Failed> {
    let words = std::iter::once(program.get_program()).chain(program.get_args());
    let words: Vec<_> = words.map(|word| quote(&word.to_string_lossy())).collect();
    let definition = format!("{name}() {{ {} \"$@\"; }}", words.join(" "));
    let steps = steps(text);
    assert!(!steps.is_empty(), "the transcript has no commands");
    for (command, expected) in steps {
        let script = format!("{definition}\n{{ {command}\n}} 2>&1 || echo \"[$?]\"");
        let actual = output_of(Command::new("sh").args(["-c", &script]).current_dir(folder))?;
        if actual.trim_end() != expected.trim_end() {
            return Err(
                format!("$ {command}\n-- expected:\n{expected}-- actual:\n{actual}").into(),
            );
        }
    }
    Ok(())
}

/// Each command, and what it should print.
fn steps(text: &str) -> Vec<(String, String)> {
    let mut steps: Vec<(String, String)> = Vec::new();
    for line in text.lines().filter(|line| !line.starts_with("# ")) {
        match (line.split_at_checked(2), steps.last_mut()) {
            (Some(("$ ", command)), _) => steps.push((command.into(), String::new())),
            (Some(("> ", more)), Some((command, _))) => command.extend(["\n", more]),
            (_, Some((_, output))) => output.extend([line, "\n"]),
            (_, None) => {}
        }
    }
    steps
}

fn quote(word: &str) -> String {
    format!("'{}'", word.replace('\'', r"'\''"))
}
