//! The report as Markdown tables, aligned for reading in a terminal.

use crate::figures::{Comparison, Measure, Report, Spread, Suite};
use crate::suite::{self, Size, Variant};
use crate::trial::Trial;

/// A measure's heading, and the name and size of its unit.
const COLUMNS: [(Measure, &str, &str, f64); 4] = [
    (Measure::Time, "Time", "ms", 1e-3),
    (Measure::Memory, "Peak memory", "MB", 1e6),
    (Measure::BuildTime, "Build time", "ms", 1e-3),
    (Measure::Size, "Size", "kB", 1e3),
];

type Row = Vec<String>;

pub fn render(report: &Report) -> String {
    let mut sections = vec![conditions(report)];
    for suite in report.suites() {
        sections.push(programs(suite));
        sections.extend(means(suite));
        sections.extend(abstraction(suite));
    }
    sections.join("\n")
}

fn conditions(report: &Report) -> String {
    let plan = &report.plan;
    let mut text = format!("- {}\n", report.hardware);
    for toolchain in &plan.toolchains {
        let release = report.release(toolchain.compiler);
        text += &match toolchain.flags.join(" ").as_str() {
            "" => format!("- {release}\n"),
            flags => format!("- {release}, `{flags}`\n"),
        };
    }
    if plan.size == Size::Small {
        text += "- Small arguments: the times mostly show start-up.\n";
    }
    text + &format!(
        "- Runs: {}, in processor time. Builds: {}, in elapsed time. Figures are medians, with \
         the range of each ratio in brackets.\n",
        plan.runs, plan.builds
    )
}

fn programs(suite: Suite) -> String {
    let mut heading = vec!["Program".to_owned(), "Version".to_owned()];
    for (_, name, unit, _) in COLUMNS {
        heading.push(format!("{name}, {unit}"));
        heading.extend(suite.baseline().map(|_| "Ratio".into()));
    }
    let mut rows = vec![heading];
    for comparison in suite.0 {
        let trials = comparison.trials.iter();
        rows.extend(trials.map(|trial| version(suite, comparison, trial)));
    }
    let title = match suite.baseline() {
        Some(baseline) => format!("{}: ratios to {}", suite.title(), baseline.name()),
        None => format!("{}: no peer took part, so no ratios", suite.title()),
    };
    layout(&title, &rows)
}

fn version(suite: Suite, comparison: &Comparison, trial: &Trial) -> Row {
    let kind = trial.version.kind();
    let mut row = vec![comparison.benchmark.name.clone(), suite::label(kind)];
    for (measure, _, _, unit) in COLUMNS {
        let figure = Spread::of(measure.samples(trial)).map(|spread| spread.median / unit);
        row.push(figure.map_or("failed".into(), |figure| format!("{figure:.1}")));
        row.extend(suite.baseline().map(|baseline| {
            let is_baseline = kind == (baseline, Variant::Main);
            ratio((suite.ratio(comparison, kind, measure)).filter(|_| !is_baseline))
        }));
    }
    row
}

fn means(suite: Suite) -> Option<String> {
    let baseline = suite.baseline()?;
    let heading = ["Version", "Programs"].into_iter();
    let heading = heading.chain(COLUMNS.map(|column| column.1));
    let mut rows = vec![heading.map(Into::into).collect()];
    for kind in suite.kinds() {
        if kind != (baseline, Variant::Main) {
            let count = suite.ratios(kind, Measure::Time).len();
            let mut row = vec![suite::label(kind), count.to_string()];
            row.extend(COLUMNS.map(|column| ratio(suite.mean(kind, column.0))));
            rows.push(row);
        }
    }
    let (suite, baseline) = (suite.title(), baseline.name());
    let title = format!("{suite}: geometric means of the ratios to {baseline}");
    Some(layout(&title, &rows))
}

fn abstraction(suite: Suite) -> Option<String> {
    let compilers = suite.flatteners();
    let row = |name: &str, cell: &dyn Fn(_) -> String| -> Row {
        let cells = compilers.iter().copied().map(cell);
        std::iter::once(name.into()).chain(cells).collect()
    };
    let mut rows = vec![row("Program", &|compiler| compiler.name().into())];
    for comparison in suite.0 {
        let cost = |compiler| comparison.abstraction_cost(compiler);
        if compilers.iter().any(|&compiler| cost(compiler).is_some()) {
            rows.push(row(&comparison.benchmark.name, &|one| ratio(cost(one))));
        }
    }
    let mean = |compiler| ratio(suite.mean_abstraction_cost(compiler));
    rows.push(row("Geometric mean", &mean));
    let title = format!("{}: time relative to the flat twin", suite.title());
    (!compilers.is_empty()).then(|| layout(&title, &rows))
}

fn ratio(spread: Option<Spread>) -> String {
    match spread {
        None => String::new(),
        Some(Spread { low, median, high }) if low == high => format!("{median:.2}"),
        Some(Spread { low, median, high }) => format!("{median:.2} ({low:.2}-{high:.2})"),
    }
}

/// The first row is the heading. Columns of numbers are aligned to the right.
fn layout(title: &str, rows: &[Row]) -> String {
    let mut lines = vec![String::from("|"); rows.len() + 1];
    for column in 0..rows[0].len() {
        let cells = || rows.iter().map(|row| &row[column]);
        let width = cells().map(String::len).max().unwrap_or(0);
        let is_numeric = cells().any(|cell| cell.starts_with(|c: char| c.is_ascii_digit()));
        let pad = |cell: &String| match is_numeric {
            true => format!(" {cell:>width$} |"),
            false => format!(" {cell:width$} |"),
        };
        let mut padded: Vec<_> = cells().map(pad).collect();
        let end = if is_numeric { ':' } else { '-' };
        padded.insert(1, format!("{}{end}|", "-".repeat(width + 1)));
        for (line, cell) in lines.iter_mut().zip(padded) {
            *line += &cell;
        }
    }
    format!("### {title}\n\n{}\n", lines.join("\n"))
}
