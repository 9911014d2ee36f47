//! The bytes allocated and the indirect calls made at each source line, in a run with counters.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};
use std::fmt;

use serde::Serialize;
use sheer::source::{Diagnostic, Sources, Span};
use sheer_codegen::counters::{Event, Site, instrument};
use sheer_codegen::flat::Program;
use sheer_ir::{Op, Var};
use sheer_optimise::{Cost, Survivor};

use super::callers::{Callers, Line};
use super::native::Bench;

/// Each list has the largest count first.
#[derive(Serialize)]
pub struct Profile {
    pub bytes_allocated: Vec<Entry>,
    pub indirect_calls: Vec<Entry>,
}

#[derive(Serialize)]
pub struct Entry {
    pub count: u64,
    #[serde(flatten)]
    pub position: Position,
    /// For a line of a library, the line of the program that it serves, if there is only one.
    pub near: Option<Position>,
    pub reason: String,
}

#[derive(Serialize)]
pub struct Position {
    /// Empty for code that the compiler wrote.
    pub file: String,
    pub line: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.file.as_str() {
            "" => f.write_str("(built in)"),
            file => write!(f, "{file}:{}", self.line),
        }
    }
}

pub fn run(
    mut program: Program,
    survivors: &[Survivor],
    sources: &Sources,
    bench: &Bench,
) -> Result<Profile, Diagnostic> {
    let sites = instrument(&mut program);
    bench.build(&program, true)?;
    let statistics = bench.run()?.statistics;
    let (callers, reasons) = (Callers::of(&program, sources), Reasons::of(survivors));
    let (mut bytes, mut calls) = (Totals::new(), Totals::new());
    for (index, site) in sites.iter().enumerate() {
        if let Some(count) = statistics.get(&format!("counter_{index}"))
            && let Some(reason) = reasons.explain(site)
        {
            let near = match callers.own_line(site.span) {
                Some(_) => None,
                None => callers.sole_caller(site.block),
            };
            let totals = match site.event {
                Event::IndirectCall(_) => &mut calls,
                _ => &mut bytes,
            };
            *totals
                .entry((sources.line_of(site.span), near, reason))
                .or_default() += count;
        }
    }
    Ok(Profile {
        bytes_allocated: ranked(bytes, sources),
        indirect_calls: ranked(calls, sources),
    })
}

/// The count for each line, line that it serves, and reason.
type Totals = BTreeMap<(Option<Line>, Option<Line>, String), u64>;

fn ranked(totals: Totals, sources: &Sources) -> Vec<Entry> {
    let position = |line: Option<Line>| Position {
        file: line.map_or("", |line| sources[line.0].name()).into(),
        line: line.map_or(0, |line| line.1),
    };
    let entries = totals
        .into_iter()
        .map(|((line, near, reason), count)| Entry {
            count,
            position: position(line),
            near: near.map(|line| position(Some(line))),
            reason,
        });
    let mut entries: Vec<_> = entries.collect();
    entries.sort_by_key(|entry| Reverse(entry.count));
    entries
}

/// Why each cost is left. Closure conversion renames some variables, and those are found by their
/// spans alone. The flag tells calls from objects.
struct Reasons<'a>(HashMap<(bool, Span, Option<Var>), &'a str>);

impl<'a> Reasons<'a> {
    fn of(survivors: &'a [Survivor]) -> Self {
        let keyed = survivors.iter().flat_map(|it| {
            let is_call = it.cost == Cost::IndirectCall;
            [Some(it.var), None].map(|var| ((is_call, it.span, var), it.reason.as_str()))
        });
        Reasons(keyed.collect())
    }

    fn find(&self, is_call: bool, span: Span, var: Var) -> Option<&'a str> {
        let by_span = || {
            self.0
                .get(&(is_call, span, None))
                .filter(|_| span != Span::NONE)
        };
        self.0
            .get(&(is_call, span, Some(var)))
            .or_else(by_span)
            .copied()
    }

    /// There is none for the calls that finish another, whose arguments were too few or too many.
    fn explain(&self, site: &Site) -> Option<String> {
        Some(match site.event {
            Event::IndirectCall(var) => self.find(true, site.span, var)?.into(),
            Event::Object(var) => match self.find(false, site.span, var) {
                Some(reason) => reason.into(),
                None if site.span == Span::NONE => {
                    "an unknown function is given too few arguments".into()
                }
                None => "an exception is made".into(),
            },
            Event::Operation(Op::Runtime(service)) => {
                format!("`#{}` makes its result", service.name())
            }
            Event::Operation(Op::Integer(_)) => "an integer is too large for a word".into(),
            Event::Operation(_) => "an array is made".into(),
        })
    }
}
