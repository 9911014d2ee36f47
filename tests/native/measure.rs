//! `sheer measure`.

use std::fs;

use serde_json::{Value, json};

use crate::project::{Project, succeed};

/// One package chosen at run time, which holds a closure that gives a float.
const PACKAGED: &str = "type Scale = exists s. {factor : s, apply : s -> Float}
let n = #text_length (#read_all {})
let make = fun [a] (x : a) (f : a -> Float) => pack [a] {factor = x, apply = f} as Scale
let rec scales : Int -> Scale = fun (k : Int) =>
  if #lt k 9 then make [Int] k (fun (x : Int) => #int_to_float (#mul x k))
  else if #lt k 99 then make [{}] {} (fun (x : {}) => 0.5) else let s = scales (#sub k 1) in let _ = #flush {} in s
do unpack [s] m = scales n in #print_text (#float_to_text (m.apply m.factor))
";

fn measure(arguments: &[&str]) -> String {
    let project = Project::core(PACKAGED);
    fs::write(project.path("plain.fz"), "do #print_int 1\ndo #exit [{}] 3").unwrap();
    fs::write(project.path("input"), "four").unwrap();
    succeed(
        project
            .sheer(&["measure", "main.fz", "--input", "input", "--runs", "1"])
            .args(arguments),
    )
}

fn programs(arguments: &[&str]) -> Value {
    serde_json::from_str::<Value>(&measure(&[arguments, &["--json"]].concat())).unwrap()["programs"]
        .take()
}

#[test]
fn it_counts_what_was_erased_and_explains_what_is_left() {
    let program = &programs(&[])[0];
    let erased = json!({
        "type_abstractions": 1, "type_applications": 2, "packs": 1, "opens": 1, "casts": 0, "type_definitions": 0
    });
    assert_eq!(program["erased"], erased);
    assert_eq!(program["interpreter"]["erased_steps"], 3);
    assert_eq!(program["interpreter"]["complete"], true);
    let allocated = |build: &str| program[build]["allocated_bytes"].as_u64().unwrap();
    assert!(0 < allocated("optimised") && allocated("optimised") < allocated("unoptimised"));
    let left = program["survivors"].as_array().unwrap().iter();
    let left: Vec<_> = left
        .map(|line| format!("{} {}: {}", line["line"], line["kind"], line["reason"]))
        .collect();
    assert_eq!(
        left,
        [
            r#"5 "closure": "`f` has free variables and is returned from `scales`""#,
            r#"5 "box": "a float is returned from `f`""#,
            r#"7 "indirect call": "the function is returned by `scales`""#,
        ]
    );
}

#[test]
fn it_compares_two_programs() {
    let both = programs(&["--against", "plain.fz"]);
    assert_eq!(
        (&both[1]["file"], &both[1]["optimised"]["status"]),
        (&json!("plain.fz"), &json!(3))
    );
    let table = measure(&["--against", "plain.fz"]);
    let row = table
        .lines()
        .find(|line| line.contains("type applications"))
        .unwrap();
    assert_eq!(
        row.split_whitespace().skip(2).collect::<Vec<_>>(),
        ["2", "1", "2.00"]
    );
    assert!(table.contains("the program exited with status 3"));
}

#[test]
fn it_says_when_the_interpreter_was_stopped() {
    assert!(measure(&["--steps", "5"]).contains("the interpreter was stopped"));
}
