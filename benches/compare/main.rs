//! Compares Sheer with other compilers on the programs in `benches/SUITE/NAME/`.
//!
//! `cargo bench --bench compare -- --help` lists the options. Under `cargo test` this runs the
//! checks in [`checks`], and no benchmark.

mod chart;
mod checks;
mod compiler;
mod figures;
mod hardware;
mod json;
mod measure;
mod suite;
mod table;
#[path = "../../tests/support/template.rs"]
mod template;
mod trial;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;

use compiler::{Compiler, Toolchain};
use figures::{Comparison, Report};
use hardware::Hardware;
use suite::{Benchmark, Size};
use trial::Plan;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Builds each benchmark with Sheer and its peers, checks every output, and compares the costs.
#[derive(Parser)]
#[command(bin_name = "cargo bench --bench compare --")]
struct Options {
    /// Benchmarks or suites, such as fib, strict or strict/fib; by default, all but the large ones
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    /// How many times to run each version
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// How many times to build each version
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    builds: u32,
    /// Use the small arguments, which check the programs but are too short to time
    #[arg(long)]
    small: bool,
    /// Leave out this compiler
    #[arg(long, value_name = "COMPILER")]
    without: Vec<Compiler>,
    /// Take OCaml from this conda environment or opam switch, instead of from PATH
    #[arg(long, value_name = "DIR")]
    ocaml_prefix: Option<PathBuf>,
    /// Write every figure and sample to this file
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    /// Draw the run times in this file
    #[arg(long, value_name = "FILE.svg")]
    chart: Option<PathBuf>,
    /// Passed by `cargo bench`
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let result = match arguments.split_first() {
        Some((first, rest)) if first == measure::LAUNCH => measure::launch(rest),
        _ if arguments.contains(&"--bench".into()) => compare(&Options::parse()),
        _ => return checks::run(),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn compare(options: &Options) -> Result<()> {
    let benchmarks = suite::select(suite::all()?, &options.names)?;
    for path in options.json.iter().chain(&options.chart) {
        check_folder_of(path)?;
    }
    let plan = Plan {
        toolchains: find_toolchains(options)?,
        runs: options.runs,
        builds: options.builds,
        size: if options.small {
            Size::Small
        } else {
            Size::Full
        },
    };
    let report = measure_all(&benchmarks, plan)?;
    print!("{}", table::render(&report));
    if let Some(path) = &options.json {
        write(path, &format!("{:#}\n", json::render(&report)))?;
    }
    if let Some(path) = &options.chart {
        write(path, &chart::render(&report)?)?;
    }
    let failures: Vec<_> = report.failures().collect();
    match failures.len() {
        0 => Ok(()),
        count => Err(format!("{count} of the versions failed\n{}", failures.join("\n")).into()),
    }
}

/// The compilers that are wanted and installed. It says how to install the others.
fn find_toolchains(options: &Options) -> Result<Vec<Toolchain>> {
    let mut found = Vec::new();
    for compiler in Compiler::ALL {
        if options.without.contains(&compiler) {
            continue;
        }
        let prefix = (options.ocaml_prefix.as_deref()).filter(|_| compiler == Compiler::Ocaml);
        match Toolchain::find(compiler, prefix) {
            Ok(toolchain) => found.push(toolchain),
            Err(error) if prefix.is_some() => return Err(error),
            Err(error) => eprintln!(
                "{} is left out: {error}\n  To install it: {}",
                compiler.name(),
                compiler.installation()
            ),
        }
    }
    Ok(found)
}

fn measure_all(benchmarks: &[Benchmark], plan: Plan) -> Result<Report> {
    let mut comparisons = Vec::new();
    for (index, benchmark) in benchmarks.iter().enumerate() {
        eprintln!("[{}/{}] {benchmark}", index + 1, benchmarks.len());
        comparisons.push(Comparison {
            benchmark: benchmark.clone(),
            trials: trial::conduct(benchmark, &plan)?,
        });
    }
    Ok(Report {
        hardware: Hardware::detect(),
        plan,
        comparisons,
    })
}

/// Finds a mistyped output path before the measurements instead of after them.
fn check_folder_of(path: &Path) -> Result<()> {
    match std::path::absolute(path)?.parent() {
        Some(folder) if folder.is_dir() => Ok(()),
        _ => Err(format!("cannot write {}: no such folder", path.display()).into()),
    }
}

fn write(path: &Path, text: &str) -> Result<()> {
    fs::write(path, text)
        .map_err(|error| format!("cannot write {}: {error}", path.display()).into())
}
