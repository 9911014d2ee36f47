//! When a build fails it says why, exits with the right status, and leaves the folder as it was.

use std::fs;

use crate::project::{Project, errors, succeed};

const GOOD: &str = "do #print_text \"fine\\n\"";

/// Runs `sheer build ARGUMENTS` beside an earlier output, and returns the status and the message.
fn fail(project: &Project, arguments: &[&str]) -> (i32, String) {
    fs::write(project.path("main"), "earlier").unwrap();
    let before = project.files();
    let output = project.sheer(&["build"]).args(arguments).output().unwrap();
    assert_eq!(project.files(), before);
    assert_eq!(fs::read_to_string(project.path("main")).unwrap(), "earlier");
    assert!(!errors(&output).contains("panicked"));
    (output.status.code().unwrap(), errors(&output))
}

fn assert_fails(project: &Project, arguments: &[&str], status: i32, words: &str) {
    let (actual, message) = fail(project, arguments);
    assert!(
        actual == status && message.contains(words),
        "status {actual}: {message}"
    );
}

#[test]
fn input_that_is_unreadable_malformed_or_ill_typed() {
    assert_fails(
        &Project::core(GOOD),
        &["absent.fz", "-o", "main"],
        1,
        "cannot read absent.fz",
    );
    assert_fails(
        &Project::core("let x = \ndo (1"),
        &["main.fz"],
        1,
        "main.fz:2:1",
    );
    assert_fails(
        &Project::core("do #add 1 true"),
        &["main.fz"],
        1,
        "main.fz:1:11",
    );
}

#[test]
fn a_constructor_whose_tag_does_not_fit() {
    let constants: String = (0..65_536).map(|index| format!("C{index} | ")).collect();
    let project = Project::core(&format!(
        "data T = {constants} Last Int\ndo let _ = Last 1 in {{}}"
    ));
    assert_fails(&project, &["main.fz"], 1, "among the first 65,536");
}

#[test]
fn an_unknown_target() {
    for target in [
        "riscv64gc-unknown-linux-gnu",
        "x86_64-apple-darwin",
        "x86_64-unknown-linux-gnux32",
        "toaster",
    ] {
        let words =
            format!("unknown target `{target}`: Sheer compiles for x86_64-linux and aarch64-linux");
        assert_fails(
            &Project::core(GOOD),
            &["main.fz", "--target", target],
            2,
            &words,
        );
    }
}

#[test]
fn a_linker_that_is_missing_or_fails() {
    let project = Project::core(GOOD);
    assert_fails(
        &project,
        &["main.fz", "--linker", "no-such-linker"],
        1,
        "no linker: cannot run no-such-linker",
    );
    assert_fails(
        &project,
        &["main.fz", "--linker", "false"],
        1,
        "the linker failed",
    );
    assert_fails(
        &project,
        &["main.fz", "--linker", "true"],
        1,
        "it wrote no executable",
    );
}

#[test]
fn an_output_that_cannot_or_must_not_be_written() {
    let project = Project::r1ml("Other = import \"other.r1ml\";");
    fs::write(project.path("other.r1ml"), "x = 1;").unwrap();
    assert_fails(
        &project,
        &["main.r1ml", "-o", "absent/main"],
        1,
        "cannot write absent/main",
    );
    for source in ["./main.r1ml", "other.r1ml"] {
        assert_fails(
            &project,
            &["main.r1ml", "-o", source],
            1,
            "would replace the source file",
        );
    }
    assert_eq!(
        fs::read_to_string(project.path("other.r1ml")).unwrap(),
        "x = 1;"
    );
}

#[test]
fn every_stage_can_be_shown() {
    let project = Project::core(GOOD);
    for (stage, words) in [
        ("core", "#print_text"),
        ("erased", "print_text(\"fine\\n\")"),
        ("optimised", "print_text(\"fine\\n\")"),
        ("closures", "constant text"),
        ("clif", "symbol_value"),
        ("asm", "ret"),
    ] {
        assert!(
            succeed(&mut project.sheer(&["build", "main.fz", "--emit", stage])).contains(words),
            "{stage}"
        );
    }
    succeed(&mut project.sheer(&["build", "main.fz", "--emit", "obj"]));
    succeed(&mut project.sheer(&[
        "build",
        "main.fz",
        "--target",
        "aarch64-unknown-linux-musl",
        "--emit",
        "obj",
        "-o",
        "arm.o",
    ]));
    succeed(&mut project.sheer(&["build", "main.fz"]));
    assert_eq!(project.files(), ["arm.o", "main", "main.fz", "main.o"]);
}

#[test]
fn run_passes_arguments_and_the_status_through() {
    let project = Project::new("-a b; c.fz", "do #print_text (#arg 0)\ndo #exit [{}] 7");
    let output = project
        .sheer(&["run", "./-a b; c.fz", "--", "--$HOME"])
        .output()
        .unwrap();
    assert_eq!(
        (output.status.code(), &output.stdout[..]),
        (Some(7), &b"--$HOME"[..])
    );
    assert_eq!(project.files(), ["-a b; c.fz"]);
}

#[test]
fn a_source_that_the_build_does_not_read_is_not_replaced_either() {
    let project = Project::r1ml("do primitive \"export int f(FILE *log)\" (fun _ => 1);");
    let kept = ["other.r1ml", "other.fz", "other.c", "main.h", "libk.a"];
    for name in kept {
        fs::write(project.path(name), "mine").unwrap();
        let call = ["main.r1ml", "-L.", "-lk", "-o", name];
        assert_fails(&project, &call, 1, "would replace the source file");
    }
    let library = |more: &[&'static str]| [&["main.r1ml", "--lib"], more].concat();
    assert_fails(&project, &library(&[]), 1, "source file main.h");
    assert_fails(&project, &library(&["-o", "new.h"]), 1, "two outputs");
    assert_fails(&project, &library(&["other.c"]), 2, "cannot hold other.c");
    for name in kept {
        assert_eq!(fs::read(project.path(name)).unwrap(), b"mine");
    }
    for _ in 0..2 {
        succeed(project.sheer(&["build"]).args(library(&["-o", "libnew.a"])));
    }
    succeed(&mut project.sheer(&["build", "main.r1ml", "--emit", "core", "-o", "other.fz"]));
}

#[test]
fn a_listing_joins_the_log_that_standard_output_goes_to() {
    let project = Project::core("do #print_int 1");
    fs::write(project.path("log"), "earlier\n").unwrap();
    let log = fs::File::options().append(true).open(project.path("log"));
    let mut build = project.sheer(&["build", "main.fz", "--emit", "core", "-o", "/dev/stdout"]);
    succeed(build.stdout(log.unwrap()));
    assert_eq!(
        fs::read(project.path("log")).unwrap(),
        b"earlier\ndo #print_int 1\n"
    );
}

#[test]
fn input_that_cannot_be_read_is_a_failure_on_every_path() {
    let project = Project::core("do #print_text (#read_all {})");
    for command in ["eval", "run"] {
        let folder = fs::File::open(project.path("")).unwrap();
        let output = project
            .sheer(&[command, "main.fz"])
            .stdin(folder)
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert_eq!(errors(&output), "cannot read the input: Is a directory\n");
    }
}
