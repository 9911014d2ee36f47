//! Code in one place does not decide how well unrelated code is compiled.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::project::{Project, Run, succeed};
use crate::template;

fn bench(file: &str) -> String {
    fs::read_to_string(
        Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("benches")
            .join(file),
    )
    .unwrap()
}

fn allocation(project: &Project, arguments: &str) -> u64 {
    Run::of(Command::new(project.build(&[])).args(arguments.split_whitespace()))
        .count("allocated_bytes")
}

#[test]
fn cold_modules_leave_the_hot_loops_alone() {
    for (suite, file, count) in [("large", "main.r1ml", 110), ("large-lazy", "main.hs", 13)] {
        let template = bench(&format!("{suite}/{file}.in"));
        let [few, many] = [1, count].map(|modules| {
            allocation(
                &Project::new(file, &template::expand(&template, modules)),
                "",
            )
        });
        assert!(many < few + 5_000_000, "{file}: {few} grew to {many}");
    }
}

#[test]
fn a_handler_or_a_comparison_leaves_suspensions_alone() {
    let additions = [
        "do try #print_int (#div 0 (#add 1 (#arg_count {}))) with _ => {}",
        "do if #equal [{n : Int}] {n = #arg_count {}} {n = -1} then #print_int 0 else {}",
    ];
    for name in ["queens", "classes"] {
        let source = Project::new("main.hs", &bench(&format!("lazy/{name}/Main.hs")));
        let core = succeed(&mut source.sheer(&["build", "main.hs", "--emit", "core"]));
        let arguments = bench(&format!("lazy/{name}/small-args"));
        let before = allocation(&Project::core(&core), &arguments);
        let after = allocation(
            &Project::core(&format!("{core}\n{}", additions.join("\n"))),
            &arguments,
        );
        assert!(
            after <= before + before / 20,
            "{name}: {before} grew to {after}"
        );
    }
}

/// Each hot loop is written over floats, with helpers that also serve other types.
#[test]
fn shared_helpers_leave_floats_unboxed() {
    let project = Project::sized(
        "type point = {x : float; y : float};
         swap a i j = let t = Array.get a i in (Array.set a i (Array.get a j); Array.set a j t);
         reverse a = Int.iter 0 (Array.length a / 2) (fun i => swap a i (Array.length a - 1 - i));
         count x xs = match xs with | [] => 0 | y :: rest => (if x == y then 1 else 0) + count x rest end;
         names = Array.init 3 Int.toText;
         floats = Array.init 1000 Float.fromInt;
         points = Array.init 1000 (fun i => {x = Float.fromInt i; y = 0.5});
         pairs = Array.init 3 (fun i => {x = Int.toText i; y = [i]});
         do (reverse names; reverse floats; reverse points; reverse pairs);
         do Int.iter 0 size (fun round =>
           let i = round % 1000 in (
             Array.set floats i (Array.get floats i *. 0.5 +. (Array.get points i).x);
             if i == 0 then reverse floats));
         total = Array.get floats 7 +. Float.fromInt (count (Array.get points 0) [Array.get points 1]);
         do print (Array.get names 0 ++ (Array.get pairs 0).x ++ Int.toText (count \"a\" [\"a\"]));
         do print (if 0.0 <. total then \"+\" else \"-\")",
    );
    let run = project.run(1_000_000);
    assert_eq!(run.output, "221+");
    assert!(run.count("allocated_bytes") < 100_000);
}
