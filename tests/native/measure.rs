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

#[test]
fn a_step_count_that_was_cut_off_is_marked() {
    let steps = |arguments| {
        let table = measure(arguments);
        let row = table.lines().find(|line| line.starts_with("  steps"));
        row.unwrap().contains(">= ")
    };
    assert!(steps(&["--steps", "5"]) && !steps(&[]));
}

#[test]
fn it_counts_the_bytes_and_the_calls_of_each_line() {
    let project = Project::sized(
        "pairs = Array.make 100 (0, 0);
         do Int.iter 0 size (fun i => Array.set pairs (i % 100) (i, i));
         steps = Array.init 2 (fun k => if k == 0 then fun x => x + size else fun x => x * k);
         do Int.iter 0 300 (fun i => print (Int.toText (Array.get steps (i % 2) (Array.get pairs 5).1 % 2)));
         numbers = List.init 70 (fun i => i + size);
         do print (Int.toText (List.nth numbers (size % 70)));",
    );
    let output = succeed(&mut project.sheer(&["measure", "main.r1ml", "--json", "--", "1000"]));
    let program = &serde_json::from_str::<Value>(&output).unwrap()["programs"][0];
    let entries = |name| program["profile"][name].as_array().unwrap().iter();
    let show = |it: &Value| format!("{} at {}:{}", it["count"], it["file"], it["line"]);

    let total: u64 = entries("bytes_allocated")
        .map(|it| it["count"].as_u64().unwrap())
        .sum();
    assert_eq!(program["optimised"]["allocated_bytes"], total);
    let largest = &program["profile"]["bytes_allocated"][0];
    assert_eq!(show(largest), r#"24000 at "main.r1ml":3"#);
    assert!(
        largest["reason"]
            .as_str()
            .unwrap()
            .ends_with("is stored in an array")
    );
    let cells = entries("bytes_allocated").filter(|it| it["file"] == "<library>/list.r1ml");
    assert!(cells.into_iter().any(|it| it["near"]["line"] == 6));
    let calls: Vec<_> = entries("indirect_calls").map(show).collect();
    assert_eq!(calls, [r#"300 at "main.r1ml":5"#]);
}

#[test]
fn it_links_as_run_does() {
    let project = Project::r1ml(
        r#"do Sys.exit (primitive "int answer(int)" (Float.toInt (primitive "double cbrt(double)" 27.5)));"#,
    );
    fs::write(
        project.path("answer.c"),
        "int answer(int n) { return 39 + n; }",
    )
    .unwrap();
    let arguments = ["measure", "main.r1ml", "answer.c", "-l", "m", "--runs", "1"];
    let table = succeed(&mut project.sheer(&arguments));
    assert!(
        table.contains("the program exited with status 42"),
        "{table}"
    );
}

#[test]
fn a_hot_loop_says_why_it_is_slow() {
    let project = Project::r1ml(
        "n = 200000 + List.length Sys.args;
         a = Array.init n (fun i => (i * 7) % n);
         b = Array.make n 0.5;
         do Int.iter 0 n (fun i => Array.set b (Array.get a i) 1.0);
         do Int.iter 0 n (fun i => Array.set b i (2.0 *. Array.get b i));
         do print (Int.toText (Float.toInt (Array.foldLeft (fun s x => s +. x) 0.0 b)))",
    );
    let flags = ["--json", "--runs", "1", "--steps", "1000"];
    let report = succeed(project.sheer(&["measure", "main.r1ml"]).args(flags));
    let report: Value = serde_json::from_str(&report).unwrap();
    let loops = report["programs"][0]["profile"]["loops"]
        .as_array()
        .unwrap();
    let reason = |line: u64| {
        let mut entries = loops.iter().filter(|entry| {
            entry["near"]["line"] == line || entry["near"].is_null() && entry["line"] == line
        });
        entries
            .next()
            .map(|entry| entry["reason"].as_str().unwrap())
    };
    assert!(
        reason(4).unwrap().starts_with("a bounds check is kept"),
        "{loops:#?}"
    );
    assert_eq!(reason(5), None, "{loops:#?}");
    assert!(
        reason(6).unwrap().contains("floats in another order"),
        "{loops:#?}"
    );
}
