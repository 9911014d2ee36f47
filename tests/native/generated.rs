//! Core as another compiler's output: `#line`, and the compiler in `examples/imp`.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::machine::installed;
use crate::project::{Project, errors, succeed};

/// The example's program, with `change` made to its main file, and translated to Core.
fn translated(change: impl Fn(String) -> String) -> Project {
    let example = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/imp");
    let read = |name| fs::read_to_string(example.join(name)).unwrap();
    let project = Project::new("search.fz", "");
    fs::write(project.path("search.imp"), change(read("search.imp"))).unwrap();
    fs::write(project.path("numbers.imp"), read("numbers.imp")).unwrap();
    let mut compiler = project.sheer(&["eval"]);
    succeed(
        compiler
            .arg(example.join("main.r1ml"))
            .args(["--", "search.imp", "numbers.imp"]),
    );
    project
}

fn mix(z: u64) -> u64 {
    let z = (z ^ (z >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let z = (z ^ (z >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    z ^ (z >> 31)
}

#[test]
fn a_generated_program_computes_and_fails_at_its_own_lines() {
    const GAMMA: u64 = 0x9E37_79B9_7F4A_7C15;
    let draws =
        |seed: u64| (1..).find(|&n| mix(seed.wrapping_add(GAMMA.wrapping_mul(n))) >> 52 == 0);
    let [three, two, one] = [3, 2, 1].map(|runs| (0..runs).filter_map(draws).sum::<u64>() / runs);
    let project = translated(|source| source.replace('\n', "\r\n"));
    for level in ["-O0", "-O1"] {
        project.on_each_target(&["-g", level], |command| {
            let output = command.output().unwrap();
            let expected = format!("{}\n{three}\n{two}\n{one}\n", mix(GAMMA) as i64);
            assert_eq!(String::from_utf8_lossy(&output.stdout), expected);
            let report = errors(&output);
            assert!(
                report.starts_with("uncaught exception: Div\n  raised at numbers.imp:9\n"),
                "{report}"
            );
            assert!(
                level == "-O1" || report.contains("called from search.imp:24\n"),
                "{report}"
            );
        });
    }
}

#[test]
fn gdb_breaks_at_a_line_of_the_generating_language() {
    if !installed("gdb") {
        return;
    }
    let (project, mut gdb) = (translated(|source| source), Command::new("gdb"));
    gdb.args(["-batch", "-nx"]);
    for command in [
        "break search.imp:8",
        "run",
        "delete",
        "break numbers.imp:4",
        "continue",
        "backtrace",
    ] {
        gdb.args(["-ex", command]);
    }
    let session = succeed(gdb.arg(project.build(&["-g", "-O0"])));
    for part in [
        "8\t    count = count + 1;",
        "mix (z=-7046029254386353131) at numbers.imp:4",
        "draws (state=0, bits=12) at search.imp:9",
        "at search.imp:21",
    ] {
        assert!(session.contains(part), "{session}");
    }
}

#[test]
fn the_checker_names_each_line_that_is_wrong() {
    let project = translated(|source| {
        source
            .replace("mix(state)", "mix()")
            .replace("mean(sum, runs)", "mean(sum)")
    });
    let report = errors(&project.sheer(&["check", "search.fz"]).output().unwrap());
    let places: Vec<_> = report
        .lines()
        .filter_map(|line| line.trim().strip_prefix("--> "))
        .collect();
    assert_eq!(places, ["search.imp:9", "search.imp:24"], "{report}");
}

#[test]
fn printed_core_keeps_the_lines_of_its_source() {
    let project = Project::r1ml(
        "half (n : int) : int =\n  print \"a\" |> fun _ =>\n  1 / n;\ndo print (Int.toText\n  (half (List.length Sys.args)));",
    );
    let direct = errors(
        &Command::new(project.build(&["-g", "-O0"]))
            .output()
            .unwrap(),
    );
    assert!(
        direct.contains("raised at main.r1ml:3") && direct.contains("from main.r1ml:5"),
        "{direct}"
    );
    let core = succeed(&mut project.sheer(&["build", "main.r1ml", "-g", "--emit", "core"]));
    let printed = Project::core(&core);
    let output = Command::new(printed.build(&["-g", "-O0"])).output();
    assert_eq!(errors(&output.unwrap()), direct);
}

#[test]
fn measure_names_the_generating_line() {
    let project = Project::core(
        "data List = Nil | Cons Int List
         let rec upto : Int -> List = fun (n : Int) => if #eq n 0 then Nil else
           #line 40 \"source.toy\"
           Cons n (upto (#sub n 1))
           #line 41
         let kept = #ref_new [List] (upto (#add 1000 (#arg_count {})))
         do match #ref_get [List] kept with | Cons n rest => #print_text (if #equal [List] rest Nil then \"a\" else \"b\") | Nil => {} end",
    );
    let report = succeed(&mut project.sheer(&["measure", "main.fz"]));
    assert!(report.contains("source.toy:40"), "{report}");
}
