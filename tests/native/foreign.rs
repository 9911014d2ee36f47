//! Calling C, with real C programs on each target.

use std::fs;
use std::process::Command;

use sheer::Target;

use crate::machine::installed;
use crate::project::{Project, errors, succeed};
use crate::toolchain::Toolchain;

fn tool(project: &Project, program: &str, arguments: &[&str]) {
    succeed(
        Command::new(program)
            .args(arguments)
            .current_dir(project.path("")),
    );
}

#[test]
fn r1ml_calls_c_with_every_sort_of_argument() {
    let project = Project::r1ml(include_str!("c/caller.r1ml"));
    fs::create_dir(project.path("-a folder")).unwrap();
    fs::write(project.path("helpers.c"), include_str!("c/helpers.c")).unwrap();
    let expected = "-7 255 -1 1 1.5 5.0 6837.0 []\n> hello, C (1)\n> hello, aarch640 (8)\n4567\ndesserts\nseen a,b\n";
    for Toolchain { machine, gcc } in Toolchain::all() {
        tool(&project, &gcc, &["-O2", "-c", "helpers.c"]);
        fs::rename(project.path("helpers.o"), project.path("@helpers.o")).unwrap();
        _ = fs::remove_file(project.path("-a folder/libhelp.a"));
        tool(
            &project,
            "ar",
            &["rcs", "./-a folder/libhelp.a", "./@helpers.o"],
        );
        let target = machine.target.to_string();
        for flags in [
            &["-O0", "@helpers.o"][..],
            &["-L-a folder", "-l", "help"],
            &["helpers.c"],
        ] {
            let mut program =
                machine.command(&project.build(&[flags, &["--target", &target]].concat()));
            assert_eq!(
                succeed(program.args(["a", "b"]).env("SHEER_GC_STRESS", "1")),
                expected
            );
        }
    }
}

#[test]
fn core_calls_c_and_the_interpreter_says_that_it_cannot() {
    let project = Project::core("do #print_int (#foreign \"long labs(long)\" -3)");
    let printed = succeed(&mut project.sheer(&["build", "--emit", "core", "main.fz"]));
    assert_eq!(printed, "do #print_int (#foreign \"long labs(long)\" -3)\n");
    let output = project.sheer(&["eval", "main.fz"]).output().unwrap();
    assert!(errors(&output).contains("cannot call the C function `labs`"));
    if installed("cc") {
        assert_eq!(succeed(&mut project.sheer(&["run", "main.fz"])), "3");
        let missing = Project::core("do #foreign \"void absent(void)\" {}");
        let output = missing.sheer(&["build", "main.fz"]).output().unwrap();
        assert!(errors(&output).contains("undefined reference to `absent'"));
        assert_eq!(missing.files(), ["main.fz"]);
    }
}

#[test]
fn core_reaches_all_the_bits_and_the_memory_of_c() {
    let project = Project::core(include_str!("c/memory.fz"));
    let expected = "18446744073709551615 9223372036854775807 9223372036854775809 4278190080 \
                    -8 248 -2056 63480 -168364040 4126603256 17434265336802197827 CA 0.6 \
                    0 3 3 b = null -1 9 0 33 2 ";
    for toolchain in Toolchain::all() {
        for level in ["-O0", "-O1"] {
            let mut program = toolchain.program(&project, &[level]);
            program.envs([("EMPTY", ""), ("SHEER_GC_STRESS", "1")]);
            assert_eq!(succeed(&mut program), expected);
        }
    }
}

/// Code from LLVM relies on its caller to widen a `char`, and so sees what this callee does.
#[test]
fn a_plain_char_is_passed_with_the_signedness_of_the_target() {
    let source = "show (n : int) = print (Int.toText n ++ \" \");
        do show (primitive \"int whole(char)\" 200); do show (primitive \"char whole(int)\" 200);
        do show (primitive \"int (*)(void)\" (primitive \"export char (*)(void)\" (fun () => 200)) ());";
    let project = Project::r1ml(source).with("whole.c", "int whole(int n) { return n; }");
    for toolchain in Toolchain::all() {
        let expected = match toolchain.machine.target {
            Target::X86_64Linux => "-56 200 -56 ",
            _ => "200 200 200 ",
        };
        assert_eq!(
            succeed(&mut toolchain.program(&project, &["whole.c"])),
            expected
        );
    }
}

#[test]
fn the_compiler_of_cpp_can_be_the_linker() {
    let alone = Project::core("do #print_int 1");
    let with_c = Project::core("do #print_int (#foreign \"int two(void)\" {})")
        .with("two.c", "int two(void) { int class = 2; return class; }");
    if installed("g++") {
        for (project, files, expected) in [(alone, &[][..], "1"), (with_c, &["two.c"], "2")] {
            let program = project.build(&[&["--linker", "g++"], files].concat());
            assert_eq!(succeed(&mut Command::new(program)), expected);
        }
    }
}
