//! What `-g` gives: breakpoints, backtraces, and the place of a failure.

use std::process::Command;

use crate::machine::installed;
use crate::project::{Project, errors, succeed};

const NESTED: &str = "\
data shape = Round | Square;
inner (n : int) : int =
  if n == 0 then
    fail \"bottom\"
  else if n == 1 then
    match (if n > 0 then Square else Round) with | Round => 0 end
  else 7 / (n - 2);
outer (n : int) (depth : int) : int =
  if depth == 0 then 1 + inner n
  else 2 * outer n (depth - 1);
guarded (n : int) : int =
  try outer n 1 with | NotFound => 0 end;
do print (Int.toText (guarded (List.length Sys.args)));
";

#[test]
fn a_failure_says_where_it_was_raised() {
    let project = Project::r1ml(NESTED);
    for level in ["-O0", "-O1"] {
        project.on_each_target(&["-g", level], |command| {
            for (exception, line) in [("Fail \"bottom\"", 4), ("Match", 6), ("Div", 7)] {
                let report = errors(&command.output().unwrap());
                let start =
                    format!("uncaught exception: {exception}\n  raised at main.r1ml:{line}\n");
                assert!(report.starts_with(&start), "{report}");
                let callers =
                    [9, 10, 12, 13].map(|line| format!("  called from main.r1ml:{line}\n"));
                assert!(
                    level == "-O1" || report.ends_with(&callers.concat()),
                    "{report}"
                );
                command.arg("more");
            }
        });
    }
}

#[test]
fn gdb_breaks_at_a_line_and_shows_the_calls() {
    if !installed("gdb") {
        return;
    }
    let project = Project::r1ml(NESTED);
    let mut gdb = Command::new("gdb");
    gdb.args([
        "-batch",
        "-nx",
        "-ex",
        "break main.r1ml:7",
        "-ex",
        "run a b c",
        "-ex",
        "backtrace",
    ]);
    let session = succeed(gdb.arg(project.build(&["-g", "-O0"])));
    assert!(session.contains("7\t  else 7 / (n - 2);"), "{session}");
    let frames = session.lines().filter(|line| line.starts_with('#'));
    let frames: Vec<_> = frames
        .filter_map(|line| line.split_once(" () at main.r1ml:"))
        .collect();
    let frames: Vec<_> = frames
        .iter()
        .map(|(before, line)| (before.rsplit(' ').next().unwrap(), *line))
        .collect();
    assert_eq!(
        frames,
        [
            ("inner", "7"),
            ("outer", "9"),
            ("outer", "10"),
            ("guarded", "12"),
            ("main", "13")
        ],
        "{session}"
    );
}

#[test]
fn a_lazy_program_has_the_lines_inside_its_definitions() {
    let source = "\
half :: Int -> Int
half n
  | even n = n `div` 2
  | otherwise =
      error \"odd\"
main = do
  print (half 2)
  print (half 3)
";
    let project = Project::new("main.hs", source);
    let report = errors(
        &Command::new(project.build(&["-g", "-O0"]))
            .output()
            .unwrap(),
    );
    assert!(
        report.contains(" main.hs:8\n") && !report.contains(" main.hs:6\n"),
        "{report}"
    );
}
