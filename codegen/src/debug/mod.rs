//! What debuggers and profilers read, and the places that a failure reports.
//!
//! Every program has [`unwind`] tables. `-g` adds lines and, without the optimiser, [`variables`].

mod dwarf;
mod sections;
mod unwind;
mod variables;

pub use dwarf::define_dwarf;
pub use unwind::define_unwind_tables;

use crate::lower::Locations;
use cranelift_codegen::CompiledCode;
use rustc_hash::FxHashMap;
use sheer_ir::Local;
use sheer_source::{File, Sources, Span};

/// The sources that a program's spans point into.
#[derive(Clone, Copy, Debug)]
pub struct DebugInfo<'a> {
    /// The files.
    pub sources: &'a Sources,
    /// The folder that their names are relative to.
    pub folder: &'a str,
}

/// Where in the source an instruction is.
#[derive(Clone, Copy, Default)]
pub struct Site {
    /// Where its term starts, unless it is in the function's prologue.
    pub start: Option<u32>,
    /// The innermost variable in scope.
    pub scope: Option<Local>,
}

type Line = (File, usize);

/// What is known of one compiled function. Addresses count from its start.
#[derive(Default)]
pub struct Description {
    name: String,
    /// Where the code of each line starts.
    rows: Vec<(u32, Line)>,
    /// Where each stretch with the same variables in scope starts.
    scopes: Vec<(u32, Option<Local>)>,
    /// Its variables, each with its distance from the frame pointer if its value is kept.
    locals: Vec<(Local, Option<i64>)>,
    /// The return address of each call.
    calls: Vec<u32>,
    size: u32,
}

impl Description {
    pub fn of(
        code: &CompiledCode,
        locations: &Locations,
        (name, definition): (&str, Span),
        sources: &Sources,
    ) -> Self {
        let ranges = code.buffer.get_srclocs_sorted().iter();
        let sites = ranges
            .filter(|range| !range.loc.is_default())
            .map(|range| (range.start, locations.sites[range.loc.bits() as usize]));
        let starts = (sites.clone()).filter_map(|(address, site)| Some((address, site.start?)));
        let line = |(address, start)| Some((address, sources.line_of(Span { start, end: start })?));
        let mut rows: Vec<_> = [(0, definition.start)]
            .into_iter()
            .chain(starts)
            .filter_map(line)
            .collect();
        // A debugger takes the second row for the end of the prologue, even on the same line.
        rows.dedup_by(|later, earlier| earlier.0 > 0 && later.1 == earlier.1);
        let mut scopes: Vec<_> = sites.map(|(address, site)| (address, site.scope)).collect();
        scopes.dedup_by_key(|stretch| stretch.1);
        let distance = |slot| {
            let frame = code.buffer.frame_layout()?;
            Some(i64::from(frame.stackslots[slot].offset) - i64::from(frame.frame_to_fp_offset))
        };
        let locals = locations.locals.iter();
        Self {
            name: name.into(),
            rows,
            scopes,
            locals: (locals.map(|&(local, slot)| (local, slot.and_then(distance)))).collect(),
            calls: code.buffer.call_sites().map(|call| call.ret_addr).collect(),
            size: code.code_buffer().len() as u32,
        }
    }

    fn before(&self, address: u32) -> Option<Line> {
        let after = self.rows.partition_point(|row| row.0 < address);
        Some(self.rows[after.checked_sub(1)?].1)
    }
}

/// The table of [`sheer_runtime::abi::places`], given each function's distance from `sheer_main`.
pub fn places(functions: &[(u32, Description)], debug: Option<DebugInfo>) -> Vec<u8> {
    let (mut pairs, mut texts, mut known) = (Vec::new(), Vec::new(), FxHashMap::default());
    for (start, function) in functions {
        for &call in &function.calls {
            let Some((line, debug)) = function.before(call).zip(debug) else {
                continue;
            };
            let text = *known.entry(line).or_insert_with(|| {
                let offset = texts.len() as u32;
                texts.extend(format!("{}:{}\0", debug.sources[line.0].name(), line.1).bytes());
                offset
            });
            pairs.extend([start + call, text]);
        }
    }
    let numbers = [pairs.len() as u32 / 2].into_iter().chain(pairs);
    numbers.flat_map(u32::to_le_bytes).chain(texts).collect()
}
