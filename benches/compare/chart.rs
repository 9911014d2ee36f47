//! The run times as an SVG bar chart: a panel for each suite, with the baseline as a line at 1.

use crate::Result;
use crate::compiler::Compiler;
use crate::figures::{Measure, Report, Spread, Suite};
use crate::suite::{Size, Variant};

const WIDTH: f64 = 760.0;
const MARGIN: f64 = 16.0;
/// Where the bars start, and the length of a bar at [`LONGEST`].
const LEFT: f64 = 140.0;
const SPAN: f64 = 560.0;
/// Longer bars are cut off here, and keep their figure.
const LONGEST: f64 = 2.0;
const BAR: f64 = 12.0;
const GAP: f64 = 9.0;

const STYLE: &str = "text { font: 12px sans-serif; fill: #24292f } \
    .title { font-size: 15px; font-weight: bold } .mean { font-weight: bold } \
    .note { font-size: 11px; fill: #57606a }";

/// A program's name, and each compiler's ratio for it.
type Group<'a> = (&'a str, Vec<Option<Spread>>);

/// A picture that grows downwards.
struct Canvas {
    elements: String,
    bottom: f64,
}

pub fn render(report: &Report) -> Result<String> {
    let mut canvas = Canvas {
        elements: String::new(),
        bottom: 0.0,
    };
    for suite in report.suites() {
        let baseline = suite
            .baseline()
            .ok_or("a chart needs a peer to compare with")?;
        canvas.panel(report, suite, baseline);
    }
    let size = match report.plan.size {
        Size::Small => " with small arguments",
        Size::Full => "",
    };
    let runs = report.plan.runs;
    let method = format!("Median processor time of {runs} runs{size}; whiskers show the range.");
    for note in [method, report.hardware.to_string()] {
        canvas.bottom += 15.0;
        canvas.text(MARGIN, canvas.bottom, "start", "note", &note);
    }
    let (height, elements) = (canvas.bottom + MARGIN, canvas.elements);
    Ok(format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{WIDTH}' height='{height}' \
         viewBox='0 0 {WIDTH} {height}' role='img'>\n<title>Run times</title>\n\
         <style>{STYLE}</style>\n<rect width='100%' height='100%' fill='white'/>\n{elements}</svg>\n"
    ))
}

/// The programs from Sheer's best to its worst, and then the mean.
fn groups<'a>(suite: Suite<'a>, compilers: &[Compiler]) -> Vec<Group<'a>> {
    let kinds = || compilers.iter().map(|&compiler| (compiler, Variant::Main));
    let mut groups: Vec<Group> = Vec::new();
    for comparison in suite.0 {
        let ratios = kinds().map(|kind| suite.ratio(comparison, kind, Measure::Time));
        groups.push((&comparison.benchmark.name, ratios.collect()));
    }
    let first = |group: &Group| {
        let ratio = group.1.first().copied().flatten();
        ratio.map_or(f64::INFINITY, |ratio| ratio.median)
    };
    groups.sort_by(|one, other| first(one).total_cmp(&first(other)));
    let means = kinds().map(|kind| suite.mean(kind, Measure::Time));
    groups.push(("geometric mean", means.collect()));
    groups
}

fn position(ratio: f64) -> f64 {
    LEFT + SPAN * ratio.min(LONGEST) / LONGEST
}

fn colour(compiler: Compiler) -> &'static str {
    match compiler {
        Compiler::Sheer => "#2f81f7",
        Compiler::Ocaml => "#f0a860",
        Compiler::Polyml => "#c9d1d9",
        Compiler::Ghc => "#b392d6",
        Compiler::Gcc => "#7ec699",
    }
}

impl Canvas {
    fn panel(&mut self, report: &Report, suite: Suite, baseline: Compiler) {
        let mut compilers: Vec<_> = suite.kinds().into_iter().map(|kind| kind.0).collect();
        compilers.dedup();
        compilers.retain(|&compiler| compiler != baseline);
        let release = report.release(baseline);
        let title = format!(
            "{}: run time relative to {release} (shorter is faster)",
            suite.title()
        );
        self.text(MARGIN, self.bottom + 28.0, "start", "title", &title);
        self.bottom += 52.0;
        self.legend(report, &compilers);
        let groups = groups(suite, &compilers);
        let step = compilers.len() as f64 * BAR + GAP;
        self.axis(step * groups.len() as f64 + GAP, baseline);
        for (index, (name, ratios)) in groups.iter().enumerate() {
            let class = if index == suite.0.len() { "mean" } else { "" };
            let top = self.bottom + GAP;
            self.text(
                LEFT - 8.0,
                top + (step - GAP) / 2.0 + 4.0,
                "end",
                class,
                name,
            );
            for (place, (&compiler, &ratio)) in compilers.iter().zip(ratios).enumerate() {
                self.bar(top + place as f64 * BAR, compiler, ratio, class);
            }
            self.bottom += step;
        }
        self.bottom += GAP + 24.0;
    }

    fn legend(&mut self, report: &Report, compilers: &[Compiler]) {
        for (place, &compiler) in compilers.iter().enumerate() {
            let x = LEFT + place as f64 * 200.0;
            self.rectangle(x, self.bottom - 10.0, BAR, colour(compiler));
            self.text(
                x + 18.0,
                self.bottom,
                "start",
                "",
                &report.release(compiler),
            );
        }
        self.bottom += 10.0;
    }

    fn axis(&mut self, height: f64, baseline: Compiler) {
        let (top, bottom) = (self.bottom, self.bottom + height);
        for ratio in [0.0, 0.5, 1.0, 1.5, LONGEST] {
            let (label, stroke) = match ratio {
                1.0 => (format!("{} = 1", baseline.name()), colour(baseline)),
                _ => (ratio.to_string(), "#e6e9ed"),
            };
            let x = position(ratio);
            self.path(&format!("M{x} {top}V{bottom}"), stroke, 1.5);
            self.text(x, bottom + 14.0, "middle", "note", &label);
        }
    }

    fn bar(&mut self, top: f64, compiler: Compiler, ratio: Option<Spread>, class: &str) {
        let Some(Spread { low, median, high }) = ratio else {
            return self.text(LEFT + 5.0, top + 10.0, "start", "note", "no figure");
        };
        self.rectangle(LEFT, top, position(median) - LEFT, colour(compiler));
        let (from, to, middle) = (position(low), position(high), top + (BAR - 1.0) / 2.0);
        self.path(&format!("M{from:.1} {middle}H{to:.1}"), "#24292f", 1.0);
        if median > LONGEST {
            self.path(&format!("M{} {top}l-5 {BAR}", to - 12.0), "white", 3.0);
        }
        self.text(
            to + 5.0,
            top + 10.0,
            "start",
            class,
            &format!("{median:.2}"),
        );
    }

    fn rectangle(&mut self, x: f64, y: f64, width: f64, fill: &str) {
        let height = BAR - 1.0;
        self.elements += &format!(
            "<rect x='{x}' y='{y}' width='{width:.1}' height='{height}' fill='{fill}'/>\n"
        );
    }

    fn path(&mut self, route: &str, stroke: &str, width: f64) {
        self.elements += &format!("<path d='{route}' stroke='{stroke}' stroke-width='{width}'/>\n");
    }

    fn text(&mut self, x: f64, y: f64, anchor: &str, class: &str, text: &str) {
        let text = text.replace('&', "&amp;").replace('<', "&lt;");
        self.elements += &format!(
            "<text x='{x:.1}' y='{y}' text-anchor='{anchor}' class='{class}'>{text}</text>\n"
        );
    }
}
