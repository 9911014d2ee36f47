//! Errors and warnings on standard error, for people or for editors.

use std::io::{self, IsTerminal};

use serde_json::{Value, json};
use sheer::source::{Diagnostic, Label, Severity, Sources, Span};

use crate::report::complain;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    /// With the source line, and in colour on a terminal
    Human,
    /// One JSON object a line
    Json,
}

impl Format {
    pub fn show(self, diagnostic: &Diagnostic, sources: &Sources) {
        complain(match self {
            Format::Human if wants_colour() => diagnostic.render_in_colour(sources),
            Format::Human => diagnostic.render(sources),
            Format::Json => as_json(diagnostic, sources).to_string(),
        });
    }
}

fn wants_colour() -> bool {
    let setting = |name| std::env::var_os(name).unwrap_or_default();
    io::stderr().is_terminal() && setting("NO_COLOR").is_empty() && setting("TERM") != "dumb"
}

fn as_json(diagnostic: &Diagnostic, sources: &Sources) -> Value {
    let label = |Label { span, message }: &Label| {
        let (start, end) = (
            sources.locate(*span)?,
            sources.locate(Span {
                start: span.end,
                ..*span
            })?,
        );
        Some(json!({
            "file": sources[start.file].name(),
            "line": start.line,
            "column": start.column,
            "end_line": end.line,
            "end_column": end.column,
            "message": message,
        }))
    };
    json!({
        "severity": if diagnostic.severity == Severity::Error { "error" } else { "warning" },
        "message": diagnostic.title,
        "labels": diagnostic.labels.iter().filter_map(label).collect::<Vec<_>>(),
        "notes": diagnostic.notes,
        "hints": diagnostic.hints,
        "rendered": diagnostic.render(sources),
    })
}
