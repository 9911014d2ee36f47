//! Copying some blocks of a function, such as a loop, that are entered at the first of them.
//!
//! First the region is *closed*, as in LLVM's loop-closed SSA form: what it binds is used outside only
//! through the parameters of the blocks that it leaves to. Then a copy can leave to the same blocks.

use crate::rewrite::substitute;
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use sheer_ir::analysis::Dominators;
use sheer_ir::{Atom, Block, Exit, Func, Function, Label, Program, Statement, Var, atoms};
use smallvec::SmallVec;
use std::collections::BTreeMap;

/// Closes regions that do not overlap and define no functions, each with its blocks in order. Returns
/// each with the new blocks on its exits. No label changes, so the function must be tidied afterwards.
pub fn close(
    program: &mut Program,
    function: &mut Function,
    regions: &[&[Label]],
) -> Vec<Vec<Label>> {
    let mut closer = Closer {
        dominators: Dominators::of(function),
        predecessors: function.predecessors(),
        edges: FxHashMap::default(),
        params: FxHashMap::default(),
        program,
        function,
    };
    let uses = closer.outside_uses(regions);
    let closed = regions
        .iter()
        .map(|region| closer.split_exits(region))
        .collect();
    for (label, vars) in uses {
        let rename =
            |(var, binder): (Var, Binder)| (var, closer.value_in(var, binder, label).into());
        let renaming: FxHashMap<Var, Atom> = vars.into_iter().map(rename).collect();
        let block = &mut closer.function.blocks[label];
        block.substitute(|var| renaming.get(&var).copied());
        let nested = nested_in(closer.program, block);
        substitute(closer.program, &nested, &renaming);
    }
    closed
}

/// The region and the block that bind a variable.
type Binder<'a> = (&'a [Label], Label);

/// The analyses are of the graph as it was.
struct Closer<'a> {
    program: &'a mut Program,
    function: &'a mut Function,
    dominators: Dominators,
    predecessors: SecondaryMap<Label, SmallVec<[Label; 2]>>,
    /// The new block before each that a region's switch or call went to.
    edges: FxHashMap<Label, Label>,
    /// The parameter by which a block takes a variable.
    params: FxHashMap<(Var, Label), Var>,
}

fn nested_in(program: &Program, block: &Block) -> Vec<Func> {
    let children = block.statements.iter().flat_map(Statement::functions);
    children
        .flat_map(|&child| program.nested_from(child))
        .collect()
}

impl Closer<'_> {
    fn outside_uses<'r>(&self, regions: &[&'r [Label]]) -> BTreeMap<Label, Vec<(Var, Binder<'r>)>> {
        let mut binders: FxHashMap<Var, Binder> = FxHashMap::default();
        for &region in regions {
            for &label in region {
                let bindings = self.function.blocks[label].bindings();
                binders.extend(bindings.map(|var| (var, (region, label))));
            }
        }
        let mut uses: BTreeMap<Label, Vec<_>> = BTreeMap::new();
        for (label, block) in &self.function.blocks {
            let nested = nested_in(self.program, block).into_iter();
            let blocks = nested.flat_map(|func| self.program.functions[func].blocks.values());
            blocks.chain([block]).flat_map(Block::uses).for_each(|var| {
                if let Some(&binder) = binders
                    .get(&var)
                    .filter(|binder| !binder.0.contains(&label))
                {
                    uses.entry(label).or_default().push((var, binder));
                }
            });
        }
        uses
    }

    /// Puts a block on each exit that is not a jump, and returns the region with those.
    fn split_exits(&mut self, region: &[Label]) -> Vec<Label> {
        let mut closed = region.to_vec();
        for &label in region {
            let mut exit = self.function.blocks[label].exit.clone();
            let is_jump = matches!(exit, Exit::Jump(..));
            exit.relabel(|target| {
                if is_jump || region.contains(&target) {
                    return target;
                }
                let params = self.function.blocks[target].params.iter();
                let params: Vec<Var> = params.map(|&param| self.program.var_like(param)).collect();
                let jump = Exit::Jump(target, atoms(&params));
                let edge = self.function.blocks.push(Block::new(params, jump));
                self.edges.insert(target, edge);
                closed.push(edge);
                edge
            });
            self.function.blocks[label].exit = exit;
        }
        closed
    }

    /// What stands for a variable in a block: itself, or a parameter of the first block outside its
    /// region that dominates this one.
    fn value_in(&mut self, var: Var, binder: Binder, label: Label) -> Var {
        let (region, mut frontier) = binder;
        if region.contains(&label) {
            return var;
        }
        while region.contains(&frontier) {
            frontier = self.dominators.child_towards(frontier, label);
        }
        if let Some(&param) = self.params.get(&(var, frontier)) {
            return param;
        }
        let param = self.program.var_like(var);
        self.params.insert((var, frontier), param);
        let index = self.function.blocks[frontier].params.len();
        self.function.blocks[frontier].params.push(param);
        for source in self.predecessors[frontier].clone() {
            let value = self.value_in(var, binder, source);
            let source = self.edges.get(&frontier).copied().unwrap_or(source);
            if let Exit::Jump(_, args) = &mut self.function.blocks[source].exit {
                args.insert(index, value.into());
            }
        }
        param
    }
}

/// Copies a closed region, without the statements that bind `given` variables, and returns the copy of
/// each block.
pub fn duplicate(
    program: &mut Program,
    function: &mut Function,
    region: &[Label],
    given: FxHashMap<Var, Atom>,
) -> FxHashMap<Label, Label> {
    let (mut labels, mut vars) = (FxHashMap::default(), given);
    for &label in region {
        let mut block = function.blocks[label].clone();
        let is_given =
            |one: &Statement| matches!(one, Statement::Let(var, ..) if vars.contains_key(var));
        block.statements.retain(|statement| !is_given(statement));
        block.rebind(|var| {
            let copy = program.var_like(var);
            vars.insert(var, copy.into());
            copy
        });
        labels.insert(label, function.blocks.push(block));
    }
    for &label in labels.values() {
        let block = &mut function.blocks[label];
        block.substitute(|var| vars.get(&var).copied());
        (block.exit).relabel(|target| labels.get(&target).copied().unwrap_or(target));
    }
    labels
}
