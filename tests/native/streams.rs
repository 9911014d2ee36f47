//! What only a real process shows of streams: their buffers at its end, and terminals.

use std::fs;
use std::process::{Command, Stdio};

use crate::machine::installed;
use crate::project::{Project, errors, succeed};

#[test]
fn an_open_file_is_written_however_the_program_ends() {
    for (ending, status) in [("{}", 0), ("#exit [{}] 3", 3), ("#error [{}] \"no\"", 2)] {
        let project = Project::core(&format!(
            "let file = #stream_open (#arg 0) 1 do #stream_write file \"kept\" do {ending}"
        ));
        let test = |command: &mut Command| {
            let output = command.arg(project.path("log")).output().unwrap();
            assert_eq!(output.status.code(), Some(status));
            assert_eq!(fs::read_to_string(project.path("log")).unwrap(), "kept");
            fs::remove_file(project.path("log")).unwrap();
        };
        test(&mut project.sheer(&["eval", "main.fz", "--"]));
        project.on_each_target(&[], test);
    }
}

#[test]
fn a_file_that_cannot_be_written_at_the_end_is_a_failure() {
    let project = Project::core("do #stream_write (#stream_open \"/dev/full\" 2) \"lost\"");
    let test = |command: &mut Command| {
        let output = command.output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(
            errors(&output).contains("No space left on device"),
            "{}",
            errors(&output)
        );
    };
    test(&mut project.sheer(&["eval", "main.fz"]));
    project.on_each_target(&[], test);
}

#[test]
fn a_terminal_is_changed_and_then_restored() {
    if !installed("script") {
        return;
    }
    let project = Project::core(
        "let settings = #array_make [Text] 1 \"stty\"
         do #print_text (if #stream_is_terminal 0 then \"terminal\\n\" else \"file\\n\")
         do #stream_set_buffering 0 0
         do #stream_set_echo 0 false
         do #run_process settings 0 1 2
         do #error [{}] \"ended\"",
    );
    project.build(&[]);
    for run in ["./output; stty", "\"$SHEER\" eval main.fz; stty"] {
        let mut script = Command::new("script");
        script
            .args(["-qec", run, "/dev/null"])
            .current_dir(project.path("."));
        script
            .env("SHEER", env!("CARGO_BIN_EXE_sheer"))
            .env("SHELL", "/bin/sh");
        let session = succeed(script.stdin(Stdio::null()));
        let (during, after) = session.split_once("ended").expect(&session);
        let is_raw = |text: &str| {
            ["-icanon", "-echo"].map(|mode| text.split_whitespace().any(|word| word == mode))
        };
        assert!(during.starts_with("terminal"), "{session}");
        assert_eq!(
            (is_raw(during), is_raw(after)),
            ([true; 2], [false; 2]),
            "{session}"
        );
    }
}
