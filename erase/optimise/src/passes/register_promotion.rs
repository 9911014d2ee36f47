//! Register promotion: SSA variables for a mutable object that only its own function touches.
//!
//! Each field becomes a value that is passed to the merges where it is live. `useless-parameters` then drops the
//! parameters that turn out not to vary.
//!
//! ```text
//! r = new Ref(0); jump b1()                            jump b1(0)
//! b1: x = Ref.0(r); y = add(x, 1); set Ref.0(r, y)     b1(x): y = add(x, 1)
//!     jump b1()                                               jump b1(y)
//! ```

use crate::Context;
use crate::rewrite::substitute;
use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashMap;
use sheer_ir::analysis::Census;
use sheer_ir::{Atom, Atoms, Block, Exit, Function, Label, Op, Program, Shape, Statement, Var};
use std::collections::BTreeMap;
use std::mem;

/// The work is the number of cells that are live at each block. Where that averages more than this,
/// there are too few registers anyway, and only the short-lived cells are taken.
const MAX_LIVE: usize = 32;

struct Cell {
    shape: Shape,
    defined_in: Label,
    /// The block of each read and write.
    accesses: Vec<Label>,
}

/// The current fields of each cell.
type Contents = BTreeMap<Var, Atoms>;

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    let (census, functions) = (context.census(program), context.functions(program));
    let (mut replacements, mut changed) = (FxHashMap::default(), false);
    for &func in functions.iter() {
        let cells = local_cells(program, &census, &program.functions[func]);
        if !cells.is_empty() {
            let mut function = program.functions[func].take();
            promote(program, &mut function, &cells, &mut replacements);
            program.functions[func] = function;
            changed = true;
        }
    }
    substitute(program, &functions, &replacements);
    changed
}

fn local_cells(program: &Program, census: &Census, function: &Function) -> BTreeMap<Var, Cell> {
    let mut cells = BTreeMap::new();
    for (label, block) in &function.blocks {
        for statement in &block.statements {
            match *statement {
                Statement::Let(var, Op::Construct(shape), _)
                    if program.shapes[shape].is_mutable() =>
                {
                    cells.insert(
                        var,
                        Cell {
                            shape,
                            defined_in: label,
                            accesses: Vec::new(),
                        },
                    );
                }
                Statement::Let(_, Op::Field(shape, _) | Op::SetField(shape, _), ref args) => {
                    let cell = args[0].var().and_then(|var| cells.get_mut(&var));
                    cell.filter(|cell| cell.shape == shape)
                        .into_iter()
                        .for_each(|cell| cell.accesses.push(label));
                }
                _ => {}
            }
        }
    }
    cells.retain(|&var, cell| cell.accesses.len() == census.count(var) as usize);
    let span = |cell: &Cell| {
        cell.accesses
            .last()
            .map_or(0, |last| last.index() - cell.defined_in.index())
    };
    if cells.values().map(span).sum::<usize>() > MAX_LIVE * function.blocks.len() {
        cells.retain(|_, cell| span(cell) <= MAX_LIVE);
    }
    cells
}

fn promote(
    program: &mut Program,
    function: &mut Function,
    cells: &BTreeMap<Var, Cell>,
    replacements: &mut FxHashMap<Var, Atom>,
) {
    let predecessors = function.predecessors();
    let mut live: SecondaryMap<Label, Vec<Var>> = SecondaryMap::new();
    for (&var, cell) in cells {
        let mut pending = cell.accesses.clone();
        while let Some(label) = pending.pop() {
            if label != cell.defined_in && live[label].last() != Some(&var) {
                live[label].push(var);
                pending.extend(&predecessors[label]);
            }
        }
    }
    let mut inherited: SecondaryMap<Label, Contents> = SecondaryMap::new();
    for (label, block) in function.blocks.iter_mut() {
        let mut contents = mem::take(&mut inherited[label]);
        for &cell in live[label].iter().filter(|_| predecessors[label].len() > 1) {
            let reps: Vec<_> = program.shapes[cells[&cell].shape]
                .fields
                .iter()
                .map(|field| field.rep)
                .collect();
            let fields: Vec<Var> = reps
                .into_iter()
                .map(|rep| program.var_for(cell, rep))
                .collect();
            contents.insert(cell, sheer_ir::atoms(&fields));
            block.params.extend(fields);
        }
        run_statements(block, cells, &mut contents, replacements);
        for next in block.exit.successors() {
            match &mut block.exit {
                Exit::Jump(_, args) if predecessors[next].len() > 1 => {
                    args.extend(live[next].iter().flat_map(|cell| &contents[cell]).copied());
                }
                _ => {
                    inherited[next] = live[next]
                        .iter()
                        .map(|&cell| (cell, contents[&cell].clone()))
                        .collect()
                }
            }
        }
    }
}

/// Carries out, and removes, the statements of a block that touch cells.
fn run_statements(
    block: &mut Block,
    cells: &BTreeMap<Var, Cell>,
    contents: &mut Contents,
    replacements: &mut FxHashMap<Var, Atom>,
) {
    block.statements.retain(|statement| {
        let Statement::Let(var, op, args) = statement else {
            return true;
        };
        let fields = args
            .first()
            .and_then(|object| contents.get_mut(&object.var()?));
        match (*op, fields) {
            (Op::Construct(_), _) if cells.contains_key(var) => {
                _ = contents.insert(*var, args.clone())
            }
            (Op::Field(_, index), Some(fields)) => {
                _ = replacements.insert(*var, fields[index as usize])
            }
            (Op::SetField(_, index), Some(fields)) => fields[index as usize] = args[1],
            _ => return true,
        }
        false
    });
}
