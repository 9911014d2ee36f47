//! What `cargo test` runs: Sheer's versions print the right output for the small arguments, and the
//! command's own figures can be trusted. No peer is needed.

#[path = "../../tests/support/machine.rs"]
mod machine;

use std::fs;
use std::path::Path;
use std::process::{Command, ExitCode};

use libtest_mimic::{Arguments, Trial as Check};
use machine::Machine;
use serde_json::json;
use sheer::Target;

use crate::compiler::{Compiler, EXECUTABLE, Toolchain};
use crate::figures::{Comparison, Report, Spread};
use crate::hardware::Hardware;
use crate::measure::Usage;
use crate::suite::{Benchmark, Size, Variant, Version};
use crate::trial::{Plan, Trial};
use crate::{Result, chart, measure, suite, table};

pub fn run() -> ExitCode {
    let mut checks = vec![
        check("peak_memory_is_the_childs_own", peak_memory),
        check("a_failed_version_has_no_figures", failed_versions),
        check("ratios_pair_the_samples_of_a_round", ratios),
    ];
    let machines = Target::ALL.map(Machine::find);
    let benchmarks = suite::all().and_then(|all| suite::select(all, &[]));
    let benchmarks = benchmarks.expect("the benchmarks can be listed");
    assert!(!benchmarks.is_empty(), "no benchmarks were found");
    for benchmark in benchmarks {
        let mut versions = benchmark.versions().expect("the versions can be listed");
        versions.retain(|version| version.compiler == Compiler::Sheer);
        for version in versions {
            let native = machines.iter().flatten().cloned().map(Some);
            for machine in native.chain([None]) {
                let mode = (machine.as_ref()).map_or("eval".into(), |one| one.target.to_string());
                let name = format!("{mode}::{benchmark}/{}", version.file_name());
                let (benchmark, source) = (benchmark.clone(), version.source.clone());
                checks.push(check(name, move || prints(&benchmark, &source, machine)));
            }
        }
    }
    libtest_mimic::run(&Arguments::from_args(), checks).exit_code()
}

fn check(name: impl Into<String>, body: impl FnOnce() -> Result<()> + Send + 'static) -> Check {
    Check::test(name, || Ok(body()?))
}

/// Runs a source file on a machine, or without one in the interpreter.
fn prints(benchmark: &Benchmark, source: &Path, machine: Option<Machine>) -> Result<()> {
    let (folder, workload) = (tempfile::tempdir()?, benchmark.workload(Size::Small)?);
    let mut command = Command::new(env!("CARGO_BIN_EXE_sheer"));
    if let Some(machine) = machine {
        let target = machine.target.to_string();
        command.args(["build", "--target", &target, "-o", EXECUTABLE]);
        measure::run(command.arg(source), folder.path())?;
        command = machine.command(&folder.path().join(EXECUTABLE));
    } else {
        command.arg("eval").arg(source).arg("--");
    }
    let (_, output) = measure::run(command.args(&workload.arguments), folder.path())?;
    assert_eq!(output, workload.expected);
    Ok(())
}

fn peak_memory() -> Result<()> {
    let _ballast = std::hint::black_box(vec![1_u8; 100_000_000]);
    let folder = tempfile::tempdir()?;
    let peak = |buffer| -> Result<f64> {
        let mut command = Command::new("dd");
        command.args(["if=/dev/zero", "of=/dev/null", "count=1", buffer]);
        Ok(measure::run(&command, folder.path())?.0.memory)
    };
    let (small, large) = (peak("bs=1")?, peak("bs=40000000")?);
    assert!(small < 10e6, "{small}");
    assert!((40e6..50e6).contains(&large), "{large}");
    Ok(())
}

fn failed_versions() -> Result<()> {
    let folder = tempfile::tempdir()?;
    for (file, text) in [
        ("args", ""),
        ("expected", "1"),
        ("main.fz", "do #print_int 1"),
        ("main.r1ml", "do print \"2\""),
        ("flat.r1ml", "do print unbound"),
    ] {
        fs::write(folder.path().join(file), text)?;
    }
    let benchmark = Benchmark::at("suite".as_ref(), folder.path().into());
    let toolchains = vec![Toolchain::find(Compiler::Sheer, None)?];
    let report = crate::measure_all(&[benchmark], plan(toolchains))?;
    let failures: Vec<_> = report.failures().collect();
    assert_eq!(failures.len(), 2);
    assert!(failures[0].ends_with("Sheer: it printed \"2\", not \"1\""));
    assert!(failures[1].contains("`unbound`"));
    let trials = &report.comparisons[0].trials;
    assert_eq!((trials[1].runs.len(), trials[1].builds.len()), (3, 1));
    assert_eq!(table::render(&report).matches("failed").count(), 8);
    assert!(chart::render(&report).is_err());
    Ok(())
}

fn ratios() -> Result<()> {
    let comparison = |name: &str, times| Comparison {
        benchmark: Benchmark::at("suite".as_ref(), name.into()),
        trials: vec![
            timed(Compiler::Sheer, Variant::Main, times),
            timed(Compiler::Sheer, Variant::Flat, [1.0, 1.0, 1.0]),
            timed(Compiler::Ocaml, Variant::Main, [2.0, 8.0, 4.0]),
        ],
    };
    let report = Report {
        hardware: Hardware::detect(),
        plan: plan(Vec::new()),
        comparisons: vec![
            comparison("a<b", [2.0, 2.0, 3.0]),
            comparison("c", [6.0, 24.0, 12.0]),
        ],
    };
    let program = &crate::json::render(&report)["suites"]["suite"]["programs"]["a<b"];
    let ratio = json!({"low": 0.25, "median": 0.75, "high": 1.0});
    assert_eq!(program["versions"]["Sheer"]["time"]["ratio"], ratio);
    assert_eq!(program["modular_to_flat"]["Sheer"]["median"], 2.0);
    assert!(table::render(&report).contains("| 1.50 (0.87-1.73) |"));
    let chart = chart::render(&report)?;
    assert!(chart.contains(">a&lt;b<") && chart.contains("class='mean'>1.50<"));
    let even = Spread::of(vec![4.0, 1.0, 2.0, 9.0]);
    assert_eq!(even.map(|spread| spread.median), Some(3.0));
    Ok(())
}

fn plan(toolchains: Vec<Toolchain>) -> Plan {
    Plan {
        toolchains,
        runs: 3,
        builds: 1,
        size: Size::Full,
    }
}

/// A trial with made-up run times.
fn timed(compiler: Compiler, variant: Variant, times: [f64; 3]) -> Trial {
    let usage = |time| Usage {
        processor: time,
        elapsed: time,
        memory: 1.0,
    };
    let source = "main".into();
    Trial {
        runs: times.map(usage).into(),
        ..Trial::new(Version {
            compiler,
            variant,
            source,
        })
    }
}
