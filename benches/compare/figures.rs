//! From samples to figures: medians, ratios and geometric means.
//!
//! A ratio divides two samples of the same round, which ran within moments of each other. Its
//! figure is the median over the rounds, and its spread runs from the least to the greatest.

use std::collections::BTreeSet;

use crate::compiler::Compiler;
use crate::hardware::Hardware;
use crate::suite::{self, Benchmark, Kind, Variant};
use crate::trial::{Plan, Trial};

/// Everything that was measured.
pub struct Report {
    pub hardware: Hardware,
    pub plan: Plan,
    pub comparisons: Vec<Comparison>,
}

/// The versions of one benchmark.
pub struct Comparison {
    pub benchmark: Benchmark,
    pub trials: Vec<Trial>,
}

/// The comparisons of one suite, of which there is at least one.
#[derive(Clone, Copy)]
pub struct Suite<'a>(pub &'a [Comparison]);

#[derive(Clone, Copy)]
pub enum Measure {
    /// Processor time, which other work on the machine disturbs least.
    Time,
    Elapsed,
    Memory,
    /// Elapsed time, which is what a user waits for.
    BuildTime,
    BuildProcessor,
    Size,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spread {
    pub low: f64,
    pub median: f64,
    pub high: f64,
}

impl Measure {
    pub fn samples(self, trial: &Trial) -> Vec<f64> {
        let (runs, builds) = (trial.runs.iter(), trial.builds.iter());
        match self {
            _ if trial.failure.is_some() => Vec::new(),
            Measure::Time => runs.map(|usage| usage.processor).collect(),
            Measure::Elapsed => runs.map(|usage| usage.elapsed).collect(),
            Measure::Memory => runs.map(|usage| usage.memory).collect(),
            Measure::BuildTime => builds.map(|usage| usage.elapsed).collect(),
            Measure::BuildProcessor => builds.map(|usage| usage.processor).collect(),
            Measure::Size => vec![trial.size as f64],
        }
    }

    fn ratio(self, above: &Trial, below: &Trial) -> Option<Spread> {
        let rounds = self.samples(above).into_iter().zip(self.samples(below));
        let ratios = rounds.map(|(above, below)| above / below);
        Spread::of(ratios.filter(|ratio| ratio.is_normal()).collect())
    }
}

impl Spread {
    pub fn of(mut samples: Vec<f64>) -> Option<Spread> {
        samples.sort_by(f64::total_cmp);
        let count = samples.len();
        Some(Spread {
            low: *samples.first()?,
            median: (samples[(count - 1) / 2] + samples[count / 2]) / 2.0,
            high: samples[count - 1],
        })
    }

    /// The mean of the medians, between the mean of the lows and the mean of the highs.
    pub fn geometric_mean(spreads: &[Spread]) -> Option<Spread> {
        let mean = |part: fn(&Spread) -> f64| {
            let logarithms = spreads.iter().map(|spread| part(spread).ln());
            (logarithms.sum::<f64>() / spreads.len() as f64).exp()
        };
        (!spreads.is_empty()).then(|| Spread {
            low: mean(|spread| spread.low),
            median: mean(|spread| spread.median),
            high: mean(|spread| spread.high),
        })
    }
}

impl Report {
    pub fn suites(&self) -> impl Iterator<Item = Suite<'_>> {
        (self.comparisons)
            .chunk_by(|one, next| one.benchmark.suite == next.benchmark.suite)
            .map(Suite)
    }

    pub fn failures(&self) -> impl Iterator<Item = String> {
        self.comparisons.iter().flat_map(|comparison| {
            comparison.trials.iter().filter_map(|trial| {
                let (benchmark, label) =
                    (&comparison.benchmark, suite::label(trial.version.kind()));
                Some(format!("{benchmark}, {label}: {}", trial.failure.as_ref()?))
            })
        })
    }

    /// Such as `OCaml 5.3.0`.
    pub fn release(&self, compiler: Compiler) -> String {
        let mut toolchains = self.plan.toolchains.iter();
        match toolchains.find(|toolchain| toolchain.compiler == compiler) {
            Some(toolchain) => format!("{} {}", compiler.name(), toolchain.version),
            None => compiler.name().into(),
        }
    }
}

impl Comparison {
    fn trial(&self, kind: Kind) -> Option<&Trial> {
        self.trials.iter().find(|one| one.version.kind() == kind)
    }

    /// How many times as long a compiler's build of the program runs as its build of the flat twin.
    pub fn abstraction_cost(&self, compiler: Compiler) -> Option<Spread> {
        let modular = self.trial((compiler, Variant::Main))?;
        Measure::Time.ratio(modular, self.trial((compiler, Variant::Flat))?)
    }
}

impl<'a> Suite<'a> {
    pub fn title(self) -> &'a str {
        &self.0[0].benchmark.suite
    }

    pub fn kinds(self) -> BTreeSet<Kind> {
        let trials = self.0.iter().flat_map(|comparison| &comparison.trials);
        trials.map(|trial| trial.version.kind()).collect()
    }

    /// The first peer that took part. Every ratio in the suite is to its `main` version.
    pub fn baseline(self) -> Option<Compiler> {
        let mut compilers = self.kinds().into_iter().map(|(compiler, _)| compiler);
        compilers.find(|&compiler| compiler != Compiler::Sheer)
    }

    pub fn ratio(self, comparison: &Comparison, kind: Kind, measure: Measure) -> Option<Spread> {
        let baseline = comparison.trial((self.baseline()?, Variant::Main))?;
        measure.ratio(comparison.trial(kind)?, baseline)
    }

    /// The ratio in each benchmark that has one.
    pub fn ratios(self, kind: Kind, measure: Measure) -> Vec<Spread> {
        let ratio = |comparison| self.ratio(comparison, kind, measure);
        self.0.iter().filter_map(ratio).collect()
    }

    pub fn mean(self, kind: Kind, measure: Measure) -> Option<Spread> {
        Spread::geometric_mean(&self.ratios(kind, measure))
    }

    /// The compilers that built a flat twin.
    pub fn flatteners(self) -> Vec<Compiler> {
        let flat = |(compiler, variant)| (variant == Variant::Flat).then_some(compiler);
        self.kinds().into_iter().filter_map(flat).collect()
    }

    pub fn mean_abstraction_cost(self, compiler: Compiler) -> Option<Spread> {
        let cost = |comparison: &Comparison| comparison.abstraction_cost(compiler);
        Spread::geometric_mean(&self.0.iter().filter_map(cost).collect::<Vec<_>>())
    }
}
