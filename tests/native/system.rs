//! Compiled programs and the system under them: pipes, a full disk, limits and symbols.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use object::{Object, ObjectSymbol};

use crate::project::{Project, errors, succeed};

const ENDLESS: &str = "again () : () = (printLine \"y\"; again ()); do again ();";

#[test]
fn a_closed_pipe_ends_a_program_quietly() {
    Project::r1ml(ENDLESS).on_each_target(&[], |command| {
        let mut child = command
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
        assert_eq!(first.unwrap().unwrap(), "y");
        let output = child.wait_with_output().unwrap();
        assert_eq!(
            (output.status.signal(), errors(&output)),
            (Some(13), String::new())
        );
    });
}

#[test]
fn a_full_disk_is_a_failure() {
    for source in [ENDLESS, "do printLine \"short\";"] {
        Project::r1ml(source).on_each_target(&[], |command| {
            let output = command
                .stdout(File::create("/dev/full").unwrap())
                .output()
                .unwrap();
            assert_eq!(output.status.code(), Some(2));
            assert_eq!(
                errors(&output),
                "cannot write the output: No space left on device\n"
            );
        });
    }
}

#[test]
fn a_program_runs_under_a_low_limit_on_address_space() {
    let project =
        Project::sized("do printLine (Int.toText (List.length (List.init size (fun i => [i]))));");
    let mut limited = Command::new("sh");
    limited
        .args(["-c", "ulimit -v 400000 && exec \"$0\" 1000000"])
        .arg(project.build(&[]));
    assert_eq!(succeed(&mut limited), "1000000\n");
}

#[test]
fn a_setting_that_is_not_a_size_is_named() {
    let project = Project::core("do #print_int 1");
    let mut command = Command::new(project.build(&[]));
    let output = command.env("SHEER_STACK_LIMIT", "lots").output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(errors(&output).starts_with("SHEER_STACK_LIMIT is \"lots\""));
}

#[test]
fn symbols_are_named_after_the_source_and_cannot_clash_with_the_runtime() {
    let project = Project::r1ml(
        "memcpy (n : int) : int = n + 1; sheer_main (n : int) : int = memcpy n; (<*>) (a : int, b : int) = a * b;
         do printLine (Int.toText (sheer_main 2 <*> 5));",
    );
    let executable = project.build(&["-O0"]);
    assert_eq!(succeed(&mut Command::new(&executable)), "15\n");
    let bytes = fs::read(executable).unwrap();
    let file = object::File::parse(&*bytes).unwrap();
    let names: Vec<&str> = file
        .symbols()
        .map(|symbol| symbol.name().unwrap())
        .collect();
    for name in ["memcpy.1", "sheer_main.1", "$3C$2A$3E.1"] {
        assert!(names.contains(&name), "{name}");
    }
}

#[test]
fn builds_repeat_byte_for_byte_and_hold_only_what_is_used() {
    let source = include_str!("../cases/r1ml/applicative-set.r1ml");
    let [first, second, small] = [source, source, "do printLine \"hello\";"]
        .map(|source| fs::read(Project::r1ml(source).build(&[])).unwrap());
    assert!(first == second);
    assert!(small.len() < 100_000, "{} bytes", small.len());
}
