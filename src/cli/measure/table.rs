//! Measurements as text: a column for each program, and their ratio if there are two.

use std::collections::HashSet;

use super::Measurement;
use super::native::Native;
use super::profile::Entry;
use super::survivors::KINDS;

const LABEL_WIDTH: usize = 26;

/// How many entries of a profile are shown. The JSON has them all.
const MOST_ENTRIES: usize = 15;

struct Table<'a> {
    programs: &'a [Measurement],
    text: String,
}

pub fn table(programs: &[Measurement]) -> String {
    let mut table = Table {
        programs,
        text: String::new(),
    };
    let names = programs.iter().map(|program| program.file.clone());
    table.line(
        "",
        names.collect(),
        (programs.len() == 2).then(|| "ratio".into()),
    );
    table.erasure();
    table.native("Native, -O0", |program| &program.unoptimised);
    table.native("Native, optimised", |program| &program.optimised);
    table.text += "Left after optimising\n";
    for (kind, label) in KINDS
        .into_iter()
        .zip(["closures", "boxes", "indirect calls"])
    {
        table.count(label, |program| {
            let lines = program.survivors.iter().filter(|line| line.kind == kind);
            lines.map(|line| line.sites as u64).sum()
        });
    }
    programs.iter().for_each(|program| table.details(program));
    table.text
}

impl Table<'_> {
    fn erasure(&mut self) {
        self.text += "Dropped by erasure\n";
        self.count("type abstractions", |program| {
            program.erased.type_abstractions as u64
        });
        self.count("type applications", |program| {
            program.erased.type_applications as u64
        });
        self.count("packs", |program| program.erased.packs as u64);
        self.count("opens", |program| program.erased.opens as u64);
        self.count("casts", |program| program.erased.casts as u64);
        self.count("type definitions", |program| {
            program.erased.type_definitions as u64
        });
        self.text += "Interpreter, on typed Core\n";
        self.steps("steps", |program| program.interpreter.steps);
        self.steps("removed by erasure", |program| {
            program.interpreter.erased_steps
        });
    }

    /// A count of the interpreter's. One that was cut off is a lower bound, and has no ratio.
    fn steps(&mut self, label: &str, figure: fn(&Measurement) -> u64) {
        if self.programs.iter().all(|it| it.interpreter.complete) {
            return self.count(label, figure);
        }
        let cells = self
            .programs
            .iter()
            .map(|it| match it.interpreter.complete {
                true => figure(it).to_string(),
                false => format!(">= {}", figure(it)),
            });
        self.line(label, cells.collect(), None);
    }

    fn native(&mut self, heading: &str, build: fn(&Measurement) -> &Native) {
        self.text += &format!("{heading}\n");
        self.row("milliseconds", 1, |program| build(program).seconds * 1e3);
        self.count("bytes allocated", |program| build(program).allocated_bytes);
        self.count("most bytes live", |program| build(program).max_live_bytes);
        self.count("minor collections", |program| {
            build(program).minor_collections
        });
        self.count("major collections", |program| {
            build(program).major_collections
        });
        self.count("bytes of code", |program| build(program).code_bytes);
    }

    fn count(&mut self, label: &str, figure: impl Fn(&Measurement) -> u64) {
        self.row(label, 0, |program| figure(program) as f64);
    }

    fn row(&mut self, label: &str, decimals: usize, figure: impl Fn(&Measurement) -> f64) {
        let figures: Vec<f64> = self.programs.iter().map(figure).collect();
        let ratio = match figures[..] {
            [first, second] if second > 0.0 => Some(format!("{:.2}", first / second)),
            _ => None,
        };
        let cells = figures.iter().map(|figure| format!("{figure:.decimals$}"));
        self.line(label, cells.collect(), ratio);
    }

    fn line(&mut self, label: &str, cells: Vec<String>, ratio: Option<String>) {
        self.text += &format!("  {label:LABEL_WIDTH$}");
        for (cell, program) in cells.iter().zip(self.programs) {
            self.text += &format!(
                "  {cell:>width$}",
                width = program.file.chars().count().max(12)
            );
        }
        self.text += &ratio.map_or("\n".into(), |ratio| format!("  {ratio:>6}\n"));
    }

    fn details(&mut self, program: &Measurement) {
        let mut lines = Vec::new();
        if !program.interpreter.complete {
            lines.push(
                "the interpreter was stopped before the end, by --steps or by a call of C".into(),
            );
        }
        if program.optimised.status != 0 {
            lines.push(format!(
                "the program exited with status {}",
                program.optimised.status
            ));
        }
        let profile = &program.profile;
        lines.extend(ranking("Bytes allocated", &profile.bytes_allocated));
        lines.extend(ranking("Indirect calls", &profile.indirect_calls));
        lines.extend(ranking("Checks and iterations in loops", &profile.loops));
        let entries = profile
            .bytes_allocated
            .iter()
            .chain(&profile.indirect_calls);
        let reached: HashSet<_> = entries
            .map(|it| (&it.position.file, it.position.line, &it.reason))
            .collect();
        let unreached = program
            .survivors
            .iter()
            .filter(|it| !reached.contains(&(&it.file, it.line, &it.reason)));
        let unreached: usize = unreached.map(|it| it.sites).sum();
        if unreached > 0 {
            lines.push(format!(
                "Sites that this run did not reach: {unreached}, which --json lists"
            ));
        }
        if !lines.is_empty() {
            self.text += &format!("\nIn {}:\n  {}\n", program.file, lines.join("\n  "));
        }
    }
}

fn ranking(heading: &str, entries: &[Entry]) -> Vec<String> {
    let sum = |entries: &[Entry]| entries.iter().map(|entry| entry.count).sum::<u64>();
    let total = sum(entries);
    let line = |count: u64, text: String| {
        format!(
            "{count:>14} {:>3.0}%  {text}",
            100.0 * count as f64 / total as f64
        )
    };
    let (shown, others) = entries.split_at(entries.len().min(MOST_ENTRIES));
    let mut lines = Vec::from_iter((total > 0).then(|| format!("{heading}, by line")));
    for Entry {
        count,
        position,
        near,
        reason,
    } in shown
    {
        let near = near.as_ref().map(|it| format!(", near {it}"));
        lines.push(line(
            *count,
            format!("{position}{}: {reason}", near.unwrap_or_default()),
        ));
    }
    if !others.is_empty() {
        lines.push(line(sum(others), format!("{} others", others.len())));
    }
    lines
}
