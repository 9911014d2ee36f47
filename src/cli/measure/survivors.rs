//! The closures, boxes and indirect calls that the optimiser left, by source line.

use std::collections::{BTreeMap, HashSet};

use serde::Serialize;
use sheer::core::Checked;
use sheer::source::{Diagnostic, Sources};
use sheer_codegen::flat::Instruction;
use sheer_optimise::{Cost, survivors};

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

pub fn by_line(checked: &Checked, sources: &Sources) -> Result<Vec<Line>, Diagnostic> {
    let mut program = sheer_erase::erase(checked)?;
    sheer_optimise::optimise(&mut program, |_, _| {});
    let flat = sheer_codegen::convert(program.clone());
    let blocks = flat
        .functions
        .values()
        .flat_map(|function| function.blocks.values());
    let allocations = blocks
        .flat_map(|block| &block.statements)
        .filter(|step| matches!(step, Instruction::Allocate(_)));
    let allocated: HashSet<_> = allocations.flat_map(Instruction::results).collect();

    let mut sites = BTreeMap::new();
    for survivor in survivors(&program, |var| allocated.contains(&var)) {
        let place = sources
            .locate(survivor.span)
            .map(|place| (place.file, place.line));
        *sites
            .entry((place.is_none(), place, survivor.cost, survivor.reason))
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
            reason,
        });
    Ok(lines.collect())
}
