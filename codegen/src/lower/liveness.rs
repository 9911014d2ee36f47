//! Where each root is live, and what each loop does that matters to the roots around it.

use super::Lowering;
use crate::flat;
use cranelift_entity::{EntitySet, SecondaryMap};
use rustc_hash::{FxHashMap, FxHashSet};
use sheer_ir::analysis::Loops;
use sheer_ir::{Atom, Exit, Label, Var};
use std::ops::RangeInclusive;

/// What happens in a loop, its inner loops included.
#[derive(Default)]
pub struct LoopSummary {
    pub calls_collector: bool,
    pub allocates: bool,
    pub uses: FxHashSet<Var>,
}

pub struct Liveness {
    /// The roots that are live on entry to each block, in order and not counting its parameters.
    live_in: SecondaryMap<Label, Vec<Var>>,
    /// The position of each block. Its statements and its exit have the following ones.
    starts: SecondaryMap<Label, u32>,
    /// The first and last position at which each root is live.
    ranges: FxHashMap<Var, RangeInclusive<u32>>,
    pub loops: FxHashMap<Label, LoopSummary>,
    /// How many loops each block lies in.
    pub depths: SecondaryMap<Label, usize>,
    /// The blocks that can only end in a failure, unless the whole function does.
    pub failing: EntitySet<Label>,
    /// The variables that are read more than once.
    pub shared: FxHashSet<Var>,
}

impl Liveness {
    pub fn of(lowering: &Lowering, function: &flat::Function) -> Self {
        let loops = Loops::of(function);
        let mut this = Self {
            live_in: SecondaryMap::new(),
            starts: SecondaryMap::new(),
            ranges: FxHashMap::default(),
            loops: summarise_loops(lowering, function, &loops),
            depths: function
                .blocks
                .keys()
                .map(|label| (label, loops.around(label).count()))
                .collect(),
            failing: failing_blocks(function),
            shared: FxHashSet::default(),
        };
        let (defined_in, mut uses) = this.number(function);
        uses.sort_unstable();
        let predecessors = function.predecessors();
        for uses in uses.chunk_by(|a, b| a.0 == b.0) {
            let var = uses[0].0;
            if uses.len() > 1 {
                this.shared.insert(var);
            }
            if !lowering.program.is_root(var) {
                continue;
            }
            let (definer, first) = defined_in[&var];
            let mut last = uses[uses.len() - 1].1;
            let mut pending: Vec<Label> = uses.iter().map(|&(_, _, label)| label).collect();
            while let Some(label) = pending.pop() {
                if label != definer && this.live_in[label].last() != Some(&var) {
                    this.live_in[label].push(var);
                    for &source in &predecessors[label] {
                        last = last.max(
                            this.starts[source]
                                + function.blocks[source].statements.len() as u32
                                + 1,
                        );
                        pending.push(source);
                    }
                }
            }
            this.ranges.insert(var, first..=last);
        }
        this
    }

    /// Gives out the positions. Returns where each variable is bound, and each place where it is read.
    fn number(&mut self, function: &flat::Function) -> (Definitions, Vec<(Var, u32, Label)>) {
        let (mut defined_in, mut uses, mut position) = (Definitions::default(), Vec::new(), 0);
        for (label, block) in &function.blocks {
            self.starts[label] = position;
            defined_in.extend(block.params.iter().map(|&var| (var, (label, position))));
            for statement in &block.statements {
                position += 1;
                defined_in.extend(statement.results().map(|var| (var, (label, position))));
                uses.extend(vars(statement.operands()).map(|var| (var, position, label)));
            }
            uses.extend(vars(block.exit.operands()).map(|var| (var, position + 1, label)));
            position += 2;
        }
        (defined_in, uses)
    }

    pub fn is_live_in(&self, label: Label, var: Var) -> bool {
        self.live_in[label].binary_search(&var).is_ok()
    }

    pub fn range(&self, var: Var) -> Option<&RangeInclusive<u32>> {
        self.ranges.get(&var)
    }

    /// For each statement of a block, the roots that are dead once it has run.
    pub fn deaths(&self, program: &flat::Program, block: &flat::Block) -> Vec<Vec<Var>> {
        let successors = block.exit.successors();
        let mut later: FxHashSet<Var> = vars(block.exit.operands()).collect();
        later.extend(successors.iter().flat_map(|&next| &self.live_in[next]));
        let deaths = block.statements.iter().rev().map(|statement| {
            let touched = statement.results().chain(vars(statement.operands()));
            touched
                .filter(|&var| program.is_root(var) && later.insert(var))
                .collect()
        });
        let mut deaths: Vec<_> = deaths.collect();
        deaths.reverse();
        deaths
    }
}

type Definitions = FxHashMap<Var, (Label, u32)>;

fn vars(atoms: impl IntoIterator<Item = Atom>) -> impl Iterator<Item = Var> {
    atoms.into_iter().filter_map(Atom::var)
}

fn failing_blocks(function: &flat::Function) -> EntitySet<Label> {
    let mut failing = EntitySet::new();
    for (label, block) in function.blocks.iter().rev() {
        let next = block.exit.successors();
        if matches!(block.exit, Exit::Raise(_) | Exit::Unreachable)
            || !next.is_empty() && next.iter().all(|&next| failing.contains(next))
        {
            failing.insert(label);
        }
    }
    match failing.contains(Label::ENTRY) {
        true => EntitySet::new(),
        false => failing,
    }
}

fn summarise_loops(
    lowering: &Lowering,
    function: &flat::Function,
    loops: &Loops,
) -> FxHashMap<Label, LoopSummary> {
    let mut summaries: FxHashMap<Label, LoopSummary> = FxHashMap::default();
    for (label, block) in &function.blocks {
        for head in loops.around(label) {
            let summary = summaries.entry(head).or_default();
            summary.calls_collector |=
                matches!(&block.exit, Exit::Call(call) if lowering.is_safepoint(function, call));
            summary.uses.extend(vars(block.exit.operands()));
            for statement in &block.statements {
                summary.calls_collector |= statement.calls_collector();
                summary.allocates |= statement.seldom_collects();
                summary.uses.extend(vars(statement.operands()));
            }
        }
    }
    summaries
}
