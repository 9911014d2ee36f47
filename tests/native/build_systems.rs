//! What make, editors and impatient people need from a build.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::Command;

use serde_json::{Value, json};

use crate::machine::installed;
use crate::project::{Project, errors, succeed};
use crate::toolchain::Toolchain;

#[test]
fn make_rebuilds_when_an_import_changes() {
    let project = Project::r1ml("do print (import \"a $part#1.r1ml\").word");
    let part = project.path("a $part#1.r1ml");
    fs::write(&part, "word = \"one\"").unwrap();
    project.build(&["--depfile", "output.d"]);
    let rule = fs::read_to_string(project.path("output.d")).unwrap();
    assert_eq!(
        rule.lines().next(),
        Some("output: a\\ $$part\\#1.r1ml main.r1ml")
    );
    if installed("make") {
        fs::write(
            project.path("Makefile"),
            "output:\n\tfalse\ninclude output.d\n",
        )
        .unwrap();
        let is_fresh = || {
            Command::new("make")
                .arg("-qC")
                .arg(project.path(""))
                .output()
                .unwrap()
                .status
                .success()
        };
        assert!(is_fresh());
        let later = std::time::SystemTime::now() + std::time::Duration::from_secs(5);
        fs::File::open(part).unwrap().set_modified(later).unwrap();
        assert!(!is_fresh());
    }
    let output = project
        .sheer(&["build", "main.r1ml", "--depfile", "main.r1ml"])
        .output()
        .unwrap();
    assert!(errors(&output).contains("would replace the source"));
}

#[test]
fn diagnostics_come_as_one_json_object_a_line() {
    let project = Project::r1ml("x = \"\u{6f22}\" ++ lenght;\ny = 1 + true;\n");
    let output = project
        .sheer(&["build", "main.r1ml", "--message-format", "json"])
        .output()
        .unwrap();
    let lines: Vec<Value> = errors(&output)
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!((output.status.code(), lines.len()), (Some(1), 2));
    let place =
        ["file", "line", "column", "end_column"].map(|key| lines[0]["labels"][0][key].clone());
    assert_eq!(json!(place), json!(["main.r1ml", 1, 12, 18]));
    assert_eq!(
        (&lines[0]["severity"], &lines[0]["message"]),
        (&json!("error"), &json!("`lenght` is not defined"))
    );
}

#[test]
fn timings_name_each_phase_and_completions_each_flag() {
    let project = Project::core("do {}");
    let timings = errors(
        &project
            .sheer(&["build", "main.fz", "--timings"])
            .output()
            .unwrap(),
    );
    let phases: Vec<_> = timings
        .lines()
        .filter_map(|line| line.split(' ').next())
        .collect();
    assert_eq!(
        phases,
        [
            "checking",
            "erasing",
            "optimising",
            "converting",
            "generating",
            "linking",
            "total"
        ]
    );
    for shell in ["bash", "zsh", "fish"] {
        assert!(succeed(&mut project.sheer(&["completions", shell])).contains("depfile"));
    }
}

fn with_linker(script: &str) -> Project {
    let project = Project::core("do {}");
    fs::write(
        project.path("linker"),
        format!("#!/bin/sh\n{script}\necho new > program\n"),
    )
    .unwrap();
    fs::set_permissions(project.path("linker"), fs::Permissions::from_mode(0o755)).unwrap();
    project
}

#[test]
fn an_interrupted_build_leaves_the_earlier_output_and_nothing_else() {
    let project = with_linker("kill -TERM $PPID");
    fs::write(project.path("main"), "earlier").unwrap();
    let mut build = project.sheer(&["build", "main.fz", "--linker", "./linker"]);
    assert_eq!(
        build
            .env("TMPDIR", project.path(""))
            .status()
            .unwrap()
            .signal(),
        Some(15)
    );
    assert_eq!(project.files(), ["linker", "main", "main.fz"]);
    assert_eq!(fs::read_to_string(project.path("main")).unwrap(), "earlier");
}

#[test]
fn builds_of_one_output_at_once_all_succeed() {
    let project = Project::core("do #print_int 1");
    let builds = [(); 4].map(|()| project.sheer(&["build", "main.fz"]).spawn().unwrap());
    assert!(builds.map(|mut build| build.wait().unwrap().success()) == [true; 4]);
    assert_eq!(succeed(&mut Command::new(project.path("main"))), "1");
    assert_eq!(project.files(), ["main", "main.fz"]);
}

#[test]
fn a_terminal_gets_colour_and_a_progress_line() {
    if !installed("script") {
        return;
    }
    let project = with_linker("sleep 2");
    let on_terminal = |arguments: &str, no_colour: &str| {
        let mut script = Command::new("script");
        script
            .args(["-qc", &format!("\"$SHEER\" {arguments}"), "/dev/null"])
            .current_dir(project.path(""));
        script.envs([
            ("SHEER", env!("CARGO_BIN_EXE_sheer")),
            ("TERM", "xterm"),
            ("NO_COLOR", no_colour),
        ]);
        succeed(&mut script)
    };
    assert!(on_terminal("check absent.fz", "").contains("\x1b[1m"));
    assert!(on_terminal("check absent.fz", "1").starts_with("error: cannot read"));
    let slow = on_terminal("build main.fz --linker ./linker", "");
    assert!(
        slow.contains("linking... ") && slow.ends_with("\r\x1b[K"),
        "{slow:?}"
    );
}

#[test]
fn the_depfile_lists_what_a_c_file_includes() {
    let project = Project::core("do #print_int (#foreign \"int two(void)\" {})")
        .with(
            "-two.c",
            "#include <stdio.h>\n#include \"a $b#.h\"\nint two(void) { return TWO; }",
        )
        .with("a $b#.h", "#include \"inner.inc\"")
        .with("inner.inc", "#define TWO 2");
    for toolchain in Toolchain::all() {
        toolchain.program(&project, &["./-two.c", "--depfile", "output.d"]);
        let rule = fs::read_to_string(project.path("output.d")).unwrap();
        let expected = "output: main.fz ./-two.c a\\ $$b\\#.h inner.inc";
        assert_eq!(rule.lines().next(), Some(expected));
    }
}

#[test]
fn an_output_is_written_through_a_dangling_link() {
    let project = Project::core("do #print_int 1");
    fs::create_dir(project.path("bin")).unwrap();
    for (link, target) in [
        ("first", "bin/second"),
        ("bin/second", "real"),
        ("ring", "ring"),
    ] {
        symlink(target, project.path(link)).unwrap();
    }
    let build = |more: &[&str]| {
        project
            .sheer(&["build", "main.fz"])
            .args(more)
            .output()
            .unwrap()
    };
    assert!(errors(&build(&["-o", "first", "--depfile", "bin/real"])).contains("two outputs"));
    assert!(build(&["-o", "first"]).status.success());
    assert_eq!(succeed(&mut Command::new(project.path("bin/real"))), "1");
    assert!(errors(&build(&["-o", "ring"])).contains("Too many levels"));
    assert!(
        ["first", "bin/second", "ring"].map(|link| project.path(link).is_symlink()) == [true; 3]
    );
}

#[test]
fn help_that_cannot_be_written_is_an_error() {
    for call in [&["--help"][..], &["--version"], &["build", "-h"]] {
        let full = fs::File::create("/dev/full").unwrap();
        let output = Project::core("")
            .sheer(call)
            .current_dir("/")
            .stdout(full)
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert_eq!(
            errors(&output),
            "cannot write the output: No space left on device\n"
        );
    }
}
