//! Calling C and being called by it, with real C programs on each target.

use std::fs;
use std::process::Command;

use crate::machine::{Machine, installed};
use crate::project::{Project, errors, succeed};

/// Each machine for which there is a C compiler, and that compiler.
fn toolchains() -> impl Iterator<Item = (Machine, String)> {
    let machines = sheer::Target::ALL.into_iter().filter_map(Machine::find);
    let toolchains = machines.map(|machine| (format!("{}-gnu-gcc", machine.target), machine));
    toolchains
        .filter(|(gcc, _)| installed(gcc))
        .map(|(gcc, machine)| (machine, gcc))
}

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
    for (machine, gcc) in toolchains() {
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
fn c_calls_a_library_whose_collector_runs_and_whose_exceptions_stay_inside() {
    let project = Project::new("store.r1ml", include_str!("c/store.r1ml"));
    fs::write(project.path("client.c"), include_str!("c/client.c")).unwrap();
    for (machine, gcc) in toolchains() {
        let target = machine.target.to_string();
        let is_native = sheer::Target::host().is_ok_and(|host| host == machine.target);
        for (level, size, stress) in [("-O1", 1_000_000_u64, "0"), ("-O0", 500, "1")] {
            succeed(&mut project.sheer(&[
                "build",
                "--lib",
                "store.r1ml",
                "--target",
                &target,
                level,
            ]));
            let linkage = if is_native { "-pie" } else { "-static" };
            tool(
                &project,
                &gcc,
                &[
                    "-O2", "-Wall", "-Werror", linkage, "client.c", "-L.", "-lstore", "-o",
                    "client",
                ],
            );
            let mut client = machine.command(&project.path("client"));
            let output = client
                .arg(size.to_string())
                .env("SHEER_GC_STRESS", stress)
                .output()
                .unwrap();
            let (keys, total) = (size / 100, size * (size - 1) / 2);
            let expected = format!(
                "{} {} 2.5\nchurning\n{total}\nname 2\nnull Missing -5\nQUIET please 1 -2.50 1\n",
                keys + 2,
                keys * (keys + 1) / 2
            );
            assert_eq!(String::from_utf8_lossy(&output.stdout), expected);
            assert_eq!(
                errors(&output),
                "C called an exported function while the program was running\n"
            );
        }
    }
}

#[test]
fn a_library_must_export_something() {
    let project = Project::r1ml("x = 1");
    let output = project
        .sheer(&["build", "--lib", "main.r1ml"])
        .output()
        .unwrap();
    assert!(errors(&output).contains("exports nothing"));
    assert_eq!(project.files(), ["main.r1ml"]);
}

#[test]
fn the_last_definition_of_an_export_holds() {
    let define = |n| format!("do primitive \"export int f(FILE *)\" (fun _ => {n});");
    let project = Project::r1ml(&[define(1), define(2)].concat());
    let client = "#include \"main.h\"\nint main(void) { printf(\"%d\", f(stdout)); }";
    fs::write(project.path("client.c"), client).unwrap();
    for (machine, gcc) in toolchains() {
        let target = machine.target.to_string();
        succeed(&mut project.sheer(&["build", "--lib", "main.r1ml", "--target", &target]));
        tool(&project, &gcc, &["-static", "client.c", "libmain.a"]);
        assert_eq!(succeed(&mut machine.command(&project.path("a.out"))), "2");
    }
}
