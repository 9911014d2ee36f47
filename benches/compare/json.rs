//! The report as JSON, with every sample. A figure that could not be had is `null`.

use serde_json::{Value, json};

use crate::compiler::Compiler;
use crate::figures::{Comparison, Measure, Report, Spread, Suite};
use crate::suite::{self, Size};
use crate::trial::Trial;

/// Each measure's key and unit.
const MEASURES: [(Measure, &str, &str); 6] = [
    (Measure::Time, "time", "processor seconds"),
    (Measure::Elapsed, "elapsed", "seconds"),
    (Measure::Memory, "memory", "bytes"),
    (Measure::BuildTime, "build_time", "seconds"),
    (
        Measure::BuildProcessor,
        "build_processor",
        "processor seconds",
    ),
    (Measure::Size, "size", "bytes"),
];

pub fn render(report: &Report) -> Value {
    let (hardware, plan) = (&report.hardware, &report.plan);
    let compilers = plan.toolchains.iter().map(|toolchain| {
        let about = json!({"version": toolchain.version, "flags": toolchain.flags});
        (toolchain.compiler.name(), about)
    });
    let suites = report.suites().map(|one| (one.title(), suite(one)));
    json!({
        "hardware": {
            "processor": hardware.processor,
            "cores": hardware.cores,
            "memory": hardware.memory_bytes,
            "system": hardware.system,
        },
        "compilers": Value::from_iter(compilers),
        "runs": plan.runs,
        "builds": plan.builds,
        "small": plan.size == Size::Small,
        "units": Value::from_iter(MEASURES.map(|(_, key, unit)| (key, unit))),
        "suites": Value::from_iter(suites),
    })
}

fn suite(suite: Suite) -> Value {
    let programs = suite.0.iter().map(|comparison| {
        let trials = comparison.trials.iter();
        let versions = trials.map(|trial| version(suite, comparison, trial));
        let program = json!({
            "versions": Value::from_iter(versions),
            "modular_to_flat": by_compiler(suite, |one| comparison.abstraction_cost(one)),
        });
        (&comparison.benchmark.name, program)
    });
    let means = suite.kinds().into_iter().map(|kind| {
        let mut means = by_measure(|measure| spread(suite.mean(kind, measure)));
        means["programs"] = suite.ratios(kind, Measure::Time).len().into();
        (suite::label(kind), means)
    });
    json!({
        "baseline": suite.baseline().map(Compiler::name),
        "programs": Value::from_iter(programs),
        "geometric_means": Value::from_iter(means),
        "modular_to_flat": by_compiler(suite, |one| suite.mean_abstraction_cost(one)),
    })
}

fn version(suite: Suite, comparison: &Comparison, trial: &Trial) -> (String, Value) {
    let kind = trial.version.kind();
    let mut version = by_measure(|measure| {
        let samples = measure.samples(trial);
        json!({
            "samples": samples,
            "median": Spread::of(samples).map(|spread| spread.median),
            "ratio": spread(suite.ratio(comparison, kind, measure)),
        })
    });
    version["source"] = trial.version.file_name().into();
    version["failure"] = trial.failure.clone().into();
    (suite::label(kind), version)
}

fn by_measure(value: impl Fn(Measure) -> Value) -> Value {
    Value::from_iter(MEASURES.map(|(measure, key, _)| (key, value(measure))))
}

fn by_compiler(suite: Suite, figure: impl Fn(Compiler) -> Option<Spread>) -> Value {
    let compilers = suite.flatteners().into_iter();
    Value::from_iter(compilers.map(|compiler| (compiler.name(), spread(figure(compiler)))))
}

fn spread(spread: Option<Spread>) -> Value {
    let fields = |Spread { low, median, high }| json!({"low": low, "median": median, "high": high});
    spread.map(fields).into()
}
