//! What a program in several units costs, and checking one alone.

use std::fs;

use crate::project::{Project, SIZE, errors, succeed};

const LOOP: &str = "sum (i : int) (total : int) : int = if i == size then total else sum (i + 1) (step (i, total));
                    do printLine (Int.toText (sum 0 0));";

fn importing(name: &str, source: &str, main: &str) -> Project {
    let project = Project::r1ml(&format!("{{step}} = import \"{name}\";\n{SIZE}{main}"));
    fs::write(project.path(name), source).unwrap();
    project
}

#[test]
fn a_call_across_languages_costs_what_one_inside_does() {
    let own = importing("step.r1ml", "step (i, total) = total * 3 + i;", LOOP);
    let core = "let step = pure fun (p : {_1 : Int, _2 : Int}) => #add (#mul p._2 3) p._1
                #export step : {_1 : Int, _2 : Int} ~> Int";
    let lazy =
        "module Step (step) where\nstep :: (Int, Int) -> Int\nstep (i, total) = total * 3 + i";
    let calls = |project: &Project| {
        let listing = fs::read_to_string(project.build(&["--emit", "optimised"])).unwrap();
        listing
            .lines()
            .filter(|line| line.contains("call ") || line.starts_with("function"))
            .count()
    };
    let run = own.run(100_000);
    for (name, source) in [("step.fz", core), ("Step.hs", lazy)] {
        let project = importing(name, source, LOOP);
        let other = project.run(100_000);
        assert_eq!(other.output, run.output);
        assert_eq!(
            other.count("allocated_bytes"),
            run.count("allocated_bytes"),
            "{name}"
        );
        assert_eq!(calls(&project), calls(&own), "{name}");
    }
}

#[test]
fn an_infinite_list_is_consumed_in_constant_space() {
    let main = "{LazyList} = import \"Step.hs\";
                sum (n : int) (xs : LazyList.t int) (total : int) : int =
                  if n == 0 then total else sum (n - 1) (LazyList.tail xs) (total + LazyList.head xs);
                do printLine (Int.toText (sum size step 0));";
    let project = importing(
        "Step.hs",
        "module Step (step) where\nstep :: [Int]\nstep = iterate (+ 2) 1",
        main,
    );
    let mut program = std::process::Command::new(project.build(&[]));
    let output = succeed(program.arg("10000000").env("SHEER_HEAP_LIMIT", "16M"));
    assert_eq!(output, "100000000000000\n");
}

#[test]
fn a_unit_is_checked_alone_against_the_interfaces_of_its_imports() {
    let project = Project::core("#import \"lib.fz\" (size)\ndo #print_int size");
    let library = |ty| format!("let size = #add true 1\n#export size : {ty}");
    let check = |flags: &[&str]| {
        errors(
            &project
                .sheer(&["check", "main.fz"])
                .args(flags)
                .output()
                .unwrap(),
        )
    };
    fs::write(project.path("lib.fz"), library("Int")).unwrap();
    assert!(check(&[]).contains("--> lib.fz:1:"));
    assert_eq!(check(&["--alone"]), "");
    fs::write(project.path("lib.fz"), library("Text")).unwrap();
    assert!(check(&["--alone"]).contains("--> main.fz:2:"));
}

#[test]
fn a_unit_with_abstract_types_is_also_a_program() {
    let units = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/core/units");
    for name in ["stack.fz", "client.fz"] {
        let output = succeed(Project::core("").sheer(&["eval"]).arg(units.join(name)));
        assert_eq!(output, "stack starts\n");
    }
}

#[test]
fn an_r1ml_file_is_in_only_one_unit() {
    let project = importing(
        "step.fz",
        "#import \"state.r1ml\" (step)\n#export step : Int",
        "State = import \"state.r1ml\";",
    );
    fs::write(project.path("state.r1ml"), "step = 1;").unwrap();
    let output = project.sheer(&["check", "main.r1ml"]).output();
    assert!(errors(&output.unwrap()).contains("state.r1ml would be part of two units"));
}

#[test]
fn an_export_of_x_that_cannot_cross_is_refused_at_its_definition() {
    let module = "module Step where\nstep x = x + 1\nfirst :: Maybe Int\nfirst = Nothing";
    let output = importing("Step.hs", module, "")
        .sheer(&["check", "main.r1ml"])
        .output();
    let report = errors(&output.unwrap());
    for part in [
        "Step.hs:2:1",
        "has a class constraint",
        "Step.hs:4:1",
        "`Maybe Int` is not exported",
    ] {
        assert!(report.contains(part), "{report}");
    }
}

#[test]
fn a_long_chain_of_units_with_marks_and_carriage_returns_runs_each_once() {
    let project = Project::core(
        "#import \"u300.fz\" (n)\n#import \"./u1.fz\" (n as one)\ndo #print_int (#add n one)",
    );
    fs::write(
        project.path("u0.fz"),
        "do #print_text \"once \" let n = 0 #export n : Int",
    )
    .unwrap();
    for n in 1..=300 {
        let unit = format!(
            "\u{FEFF}#import \"u{}.fz\" (n)\r\n#line 7 \"a.toy\"\r\nlet n = #add n 1\r\n#export n : Int\r\n",
            n - 1
        );
        fs::write(project.path(&format!("u{n}.fz")), unit).unwrap();
    }
    assert_eq!(succeed(&mut project.sheer(&["run", "main.fz"])), "once 301");
}

#[test]
fn a_build_does_not_replace_an_imported_unit() {
    let project = importing(
        "Step.hs",
        "module Step (step) where\nstep :: Int\nstep = 1",
        "",
    );
    let output = project
        .sheer(&["build", "main.r1ml", "-o", "Step.hs"])
        .output();
    assert!(errors(&output.unwrap()).contains("would replace the source file"));
}
