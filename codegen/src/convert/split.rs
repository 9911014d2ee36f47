//! Cutting a long `main` into a chain of functions.
//!
//! The top level of a large program is one function, with values that live across thousands of
//! calls. Its stack maps would grow with the square of its length, and its register allocation
//! would run on one core. So it is cut at blocks that control never comes back from, and a value
//! that crosses a cut waits in a global.

use super::Output;
use crate::flat::{Block, Function, Global, Instruction};
use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use rustc_hash::FxHashMap;
use sheer_ir::analysis::{Dominators, Loops};
use sheer_ir::{Atom, Exit, Func, Label, Rep, Var, atoms};
use std::collections::BTreeMap;
use std::mem;

/// About how many instructions each piece has.
const PIECE: usize = 1000;

pub fn split_main(output: &mut Output) {
    let main = Func::new(0);
    if output.program.functions[main]
        .blocks
        .values()
        .map(weight)
        .sum::<usize>()
        < 3 * PIECE
    {
        return;
    }
    let mut function = output.program.functions[main].take();
    shorten_blocks(&mut function);
    let pieces = pieces(&function);
    relay(output, &mut function, &pieces);

    let mut names = BTreeMap::new();
    for label in function
        .blocks
        .keys()
        .skip(1)
        .filter(|&label| pieces[label] == label)
    {
        let name = output.program.source.var_like(function.name);
        output.name_code(name, output.program.functions.len() + names.len());
        names.insert(label, name);
    }
    let mut bodies: BTreeMap<Label, PrimaryMap<Label, Block>> = BTreeMap::new();
    let mut new_labels = SecondaryMap::with_default(Label::ENTRY);
    let dominators = Dominators::of(&function);
    for (label, block) in mem::take(&mut function.blocks) {
        let mut staying = (pieces[label], block);
        if let (Some(&name), Some(parent)) = (names.get(&label), dominators.parent(label)) {
            let params: Vec<Var> = staying
                .1
                .params
                .iter()
                .map(|&param| output.program.source.var_like(param))
                .collect();
            let call = Exit::tail_call(name.into(), atoms(&params), Default::default());
            let (_, entry) = mem::replace(&mut staying, (pieces[parent], Block::new(params, call)));
            bodies.entry(label).or_default().push(entry);
        }
        new_labels[label] = bodies.entry(staying.0).or_default().push(staying.1);
    }
    for (label, mut blocks) in bodies {
        blocks
            .values_mut()
            .for_each(|block| block.exit.relabel(|label| new_labels[label]));
        match names.get(&label) {
            Some(&name) => {
                _ = output.program.functions.push(Function {
                    name,
                    blocks,
                    ..function.take()
                })
            }
            None => output.program.functions[main].blocks = blocks,
        }
    }
}

fn weight(block: &Block) -> usize {
    1 + block.statements.len()
}

fn shorten_blocks(function: &mut Function) {
    for label in function.blocks.keys() {
        while let Some(at) = function.blocks[label]
            .statements
            .len()
            .checked_sub(PIECE)
            .filter(|&at| at > 0)
        {
            let jump = Exit::Jump(function.blocks.next_key(), Default::default());
            let block = &mut function.blocks[label];
            let (statements, exit) = (
                block.statements.split_off(at),
                mem::replace(&mut block.exit, jump),
            );
            function.blocks.push(Block {
                params: Vec::new(),
                statements,
                exit,
            });
        }
    }
    function.tidy();
}

/// For each block, the first block of its piece.
fn pieces(function: &Function) -> SecondaryMap<Label, Label> {
    /// The most parameters of a block that becomes a function.
    const MAX_PARAMS: usize = 32;
    let dominators = Dominators::of(function);
    let parent = |label| dominators.parent(label).unwrap_or(label);
    let mut weights: SecondaryMap<Label, usize> = SecondaryMap::new();
    // The highest block that dominates a target of an edge from each block's subtree.
    let mut reach: PrimaryMap<Label, Label> = function.blocks.keys().collect();
    let mut is_cut: SecondaryMap<Label, bool> = SecondaryMap::new();
    for (label, block) in function.blocks.iter().rev() {
        reach[label] = block
            .exit
            .successors()
            .into_iter()
            .map(parent)
            .fold(reach[label], Label::min);
        weights[label] += weight(block);
        is_cut[label] =
            weights[label] >= PIECE && reach[label] == label && block.params.len() <= MAX_PARAMS;
        if !is_cut[label] {
            weights[parent(label)] += weights[label];
            reach[parent(label)] = reach[parent(label)].min(reach[label]);
        }
    }
    let mut pieces = SecondaryMap::with_default(Label::ENTRY);
    for label in function.blocks.keys() {
        pieces[label] = if is_cut[label] {
            label
        } else {
            pieces[parent(label)]
        };
    }
    pieces
}

/// Stores each variable that another piece uses where it is bound, and loads it in each such block.
/// The last of those clears the global.
fn relay(output: &mut Output, function: &mut Function, pieces: &SecondaryMap<Label, Label>) {
    let mut defined_in = FxHashMap::default();
    for (label, block) in &function.blocks {
        let bound = block
            .params
            .iter()
            .copied()
            .chain(block.statements.iter().flat_map(Instruction::results));
        defined_in.extend(bound.map(|var| (var, pieces[label])));
    }
    let loops = Loops::of(function);
    let mut globals: FxHashMap<Var, Global> = FxHashMap::default();
    for (label, block) in function.blocks.iter_mut().rev() {
        let (mut statements, mut copies) = (Vec::new(), FxHashMap::default());
        let mut fetch = |atom: &mut Atom,
                         statements: &mut Vec<Instruction>,
                         globals: &mut FxHashMap<Var, Global>| {
            let Some(var) = atom.var().filter(|var| {
                defined_in
                    .get(var)
                    .is_some_and(|&definer| definer != pieces[label])
            }) else {
                return;
            };
            *atom = Atom::Var(*copies.entry(var).or_insert_with(|| {
                let is_last = !globals.contains_key(&var) && !loops.repeats(label);
                let global = *globals.entry(var).or_insert_with(|| output.new_global(var));
                let copy = output.program.source.var_like(var);
                statements.push(Instruction::LoadGlobal(copy, global));
                statements.extend(
                    (is_last && global.scanned)
                        .then_some(Instruction::StoreGlobal(global, Rep::Any.filler())),
                );
                copy
            }));
        };
        let store = |var: Var, globals: &FxHashMap<Var, Global>| {
            Some(Instruction::StoreGlobal(*globals.get(&var)?, var.into()))
        };
        statements.extend(
            block
                .params
                .iter()
                .filter_map(|&param| store(param, &globals)),
        );
        for mut statement in mem::take(&mut block.statements) {
            statement.for_each_operand_mut(|atom| fetch(atom, &mut statements, &mut globals));
            let stores: Vec<_> = statement
                .results()
                .filter_map(|var| store(var, &globals))
                .collect();
            statements.push(statement);
            statements.extend(stores);
        }
        block
            .exit
            .operands_mut()
            .for_each(|atom| fetch(atom, &mut statements, &mut globals));
        block.statements = statements;
    }
}
