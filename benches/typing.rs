//! How soon diagnostics follow an edit, beside `sheer check`, and whether the server's memory grows.
//!
//! `cargo bench --bench typing`, or `cargo test` with the same flag, prints the table, and fails if a ratio is above 2 or memory grows by
//! more than a tenth.

#[allow(dead_code, reason = "most requests are the tests'")]
#[path = "../tests/editor/client.rs"]
mod client;
#[path = "../tests/support/template.rs"]
mod template;

use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::Instant;

use client::{Client, checked_in};
use serde_json::json;

const EDITS: usize = 1000;
/// One edit in so many is timed beside a check, and followed by the requests that an editor makes.
const SAMPLING: usize = 10;

fn main() -> ExitCode {
    let large = |name: &str, folder: &str| {
        let text = checked_in(&format!("benches/{folder}/{name}.in"));
        vec![(name.to_owned(), template::expand(&text, 110))]
    };
    let programs = [
        ("`examples/query`", "main.r1ml", files_of("examples/query")),
        (
            "`examples/typed-terms.hs`",
            "typed-terms.hs",
            files_of("examples"),
        ),
        (
            "R1ML, 110 modules",
            "main.r1ml",
            large("main.r1ml", "large"),
        ),
        ("X, 110 modules", "main.hs", large("main.hs", "large-lazy")),
    ];
    println!(
        "| Program | `sheer check` | Edit to diagnostics | Ratio | Memory, edits 101 to 200 | Edits 901 to 1,000 |"
    );
    println!("|---|--:|--:|--:|--:|--:|");
    let verdicts = programs.map(|(title, main, files)| measure(title, main, &files));
    ExitCode::from(u8::from(verdicts.contains(&false)))
}

fn files_of(folder: &str) -> Vec<(String, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let file = |path: &Path| {
        let name = path.strip_prefix(&folder).unwrap().display().to_string();
        (name, std::fs::read_to_string(path).unwrap())
    };
    sheer::sources_in(&folder, 0)
        .map(|path| file(&path.unwrap()))
        .collect()
}

/// Each edit adds another binding to the main file. Of the edits that are not timed, half break it.
fn measure(title: &str, main: &str, files: &[(String, String)]) -> bool {
    let mut client = Client::new(&Vec::from_iter(
        files.iter().map(|(name, text)| (&**name, &**text)),
    ));
    let (text, server) = (client.text(main), client.server.as_ref().unwrap().id());
    let (mut checks, mut edits, mut memory) = (Vec::new(), Vec::new(), Vec::new());
    for number in 0..EDITS {
        let value = ["'a'", "nowhere", "'b'", "("][number % 4];
        let edited = format!("{text}\nedit{number} = {value};\n");
        let start = Instant::now();
        let diagnostics = client.edit(main, &edited);
        let time = start.elapsed().as_secs_f64();
        assert_eq!(diagnostics.is_empty(), number % 2 == 0, "{diagnostics:?}");
        if number % SAMPLING == 0 {
            edits.push(time);
            checks.push(time_check(&client.path(main)));
            for method in ["semanticTokens/full", "hover", "completion"] {
                client
                    .ask(method, main, &format!("\n§edit{number}"), json!({}))
                    .unwrap();
            }
        }
        memory.push(resident_megabytes(server));
    }
    let (check, edit) = (median(&mut checks) * 1e3, median(&mut edits) * 1e3);
    let (early, late) = (
        median(&mut memory[100..200]),
        median(&mut memory[EDITS - 100..]),
    );
    let ratio = edit / check;
    println!(
        "| {title} | {check:.0} ms | {edit:.0} ms | {ratio:.2} | {early:.0} MB | {late:.0} MB |"
    );
    ratio <= 2.0 && late <= 1.1 * early
}

fn time_check(path: &Path) -> f64 {
    let (mut check, start) = (Command::new(env!("CARGO_BIN_EXE_sheer")), Instant::now());
    assert!(check.arg("check").arg(path).status().unwrap().success());
    start.elapsed().as_secs_f64()
}

fn resident_megabytes(process: u32) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap();
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmRSS:"))
        .unwrap();
    line.trim_end_matches("kB").trim().parse::<f64>().unwrap() / 1e3
}

fn median(values: &mut [f64]) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
