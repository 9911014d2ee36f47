//! The closures, boxes and indirect calls that the optimiser left, by source line.

use std::collections::{BTreeMap, HashSet};

use serde::Serialize;
use sheer::source::Sources;
use sheer_codegen::flat::{self, Instruction};
use sheer_optimise::{Cost, Survivor, survivors};

#[derive(Serialize)]
pub struct Line {
    /// Empty for code that the compiler wrote.
    pub file: String,
    pub line: usize,
    pub kind: &'static str,
    /// How many places in the machine code there are, since inlining makes copies.
    pub sites: usize,
    pub reason: String,
}

/// The kinds, as the JSON spells them.
pub const KINDS: [&str; 3] = ["closure", "box", "indirect call"];

/// What is left in an optimised `program`, whose closure-converted form is `flat`.
pub fn find(program: &sheer_ir::Program, flat: &flat::Program) -> Vec<Survivor> {
    let blocks = flat
        .functions
        .values()
        .flat_map(|function| function.blocks.values());
    let allocations = blocks
        .flat_map(|block| &block.statements)
        .filter(|step| matches!(step, Instruction::Allocate(_)));
    let allocated: HashSet<_> = allocations.flat_map(Instruction::results).collect();
    survivors(program, |var| allocated.contains(&var))
}

pub fn by_line(survivors: &[Survivor], sources: &Sources) -> Vec<Line> {
    let mut sites = BTreeMap::new();
    for survivor in survivors {
        let place = sources.line_of(survivor.span);
        *sites
            .entry((place.is_none(), place, survivor.cost, &survivor.reason))
            .or_default() += 1;
    }
    let lines = sites
        .into_iter()
        .map(|((_, place, cost, reason), sites)| Line {
            file: place.map_or("", |(file, _)| sources[file].name()).into(),
            line: place.map_or(0, |(_, line)| line),
            kind: match cost {
                Cost::Closure => KINDS[0],
                Cost::Box => KINDS[1],
                Cost::IndirectCall => KINDS[2],
            },
            sites,
            reason: reason.clone(),
        });
    lines.collect()
}
