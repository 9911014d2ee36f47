//! What each source line allocates, calls indirectly and checks in loops, in runs with counters.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};
use std::fmt;

use serde::Serialize;
use sheer::source::{Diagnostic, Sources, Span};
use sheer_codegen::counters::{Event, Site, instrument};
use sheer_codegen::flat::Program;
use sheer_ir::{Op, Var};
use sheer_optimise::{Cost, Remark, Survivor, remarks};

use super::callers::{Callers, Line};
use super::native::Bench;

/// Each list has the largest count first.
#[derive(Serialize)]
pub struct Profile {
    pub bytes_allocated: Vec<Entry>,
    pub indirect_calls: Vec<Entry>,
    /// The bounds checks in loops, and the iterations over arrays that are not done by vectors.
    pub loops: Vec<Entry>,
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

/// The fewest iterations of a loop that is worth a remark.
const HOT: u64 = 100_000;

/// `looping` is the program as it was when its loops could be explained.
pub fn run(
    program: Program,
    survivors: &[Survivor],
    looping: sheer_ir::Program,
    sources: &Sources,
    bench: &Bench,
) -> Result<Profile, Diagnostic> {
    let (reasons, remarks) = (Reasons::of(survivors), remarks(&looping));
    let [bytes, calls] = count(program, &[], sources, bench, |site| {
        let list = usize::from(matches!(site.event, Event::IndirectCall(_)));
        Some((list, reasons.explain(site)?))
    })?;
    let watched: Vec<Var> = remarks.iter().map(|remark| remark.var).collect();
    let remark = |site: &Site| {
        let is_it =
            |remark: &&Remark| matches!(site.event, Event::Watched(var) if var == remark.var);
        Some((0, remarks.iter().find(is_it)?.reason.clone()))
    };
    let [mut loops] = match watched.is_empty() {
        true => [Vec::new()],
        false => count(
            sheer_codegen::convert(looping),
            &watched,
            sources,
            bench,
            remark,
        )?,
    };
    loops.retain(|entry| entry.count >= HOT);
    Ok(Profile {
        bytes_allocated: bytes,
        indirect_calls: calls,
        loops,
    })
}

/// Runs a program with counters. `explain` says which list each belongs in, if any, and why it is there.
fn count<const LISTS: usize>(
    mut program: Program,
    watched: &[Var],
    sources: &Sources,
    bench: &Bench,
    explain: impl Fn(&Site) -> Option<(usize, String)>,
) -> Result<[Vec<Entry>; LISTS], Diagnostic> {
    let sites = instrument(&mut program, watched);
    bench.build(&program, true)?;
    let (statistics, callers) = (bench.run()?.statistics, Callers::of(&program, sources));
    let mut lists = [(); LISTS].map(|()| Totals::new());
    for (index, site) in sites.iter().enumerate() {
        if let Some(count) = statistics.get(&format!("counter_{index}"))
            && let Some((list, reason)) = explain(site)
        {
            let near = match callers.own_line(site.span) {
                Some(_) => None,
                None => callers.sole_caller(site.block),
            };
            *lists[list]
                .entry((sources.line_of(site.span), near, reason))
                .or_default() += count;
        }
    }
    Ok(lists.map(|totals| ranked(totals, sources)))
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
            Event::Watched(_) => return None,
        })
    }
}
