//! Flattening recursive modules.
//!
//! Erasure ties a `let rec` of records with knots, and tests one at each read. Often nothing can
//! run the functions that read a knot until it has been filled. Then those functions, and the
//! records that hold them, move down to the last fill and become one recursive group. The knots and
//! their tests go, and a function that was reached through a record is named directly.
//!
//! ```text
//! k = new Knot(0, _); define f; a = new A(f)        define f, g; a = new A(f); b = new B(g)
//! define g; b = new B(g); set Knot(k, b)            f: tail call g(x)
//! f: m = Knot.1(k); h = B.0(m); tail call h(x)
//! ```

use super::Budget;
use super::rewrite::{resolve, substitute};
use crate::analysis::{Census, Constructions, Dominators, free_vars, mentions};
use crate::ir::{Atom, Block, Func, Function, Label, Op, Program, Shape, Step, Var};
use cranelift_entity::SecondaryMap;
use rustc_hash::{FxHashMap, FxHashSet};
use std::mem;

const READY: u32 = 0;
const VALUE: u32 = 1;

/// Knots whose lifetimes overlap, and what depends on them up to the last fill.
#[derive(Default)]
struct Cluster {
    /// The steps that make, mention and fill the knots, in order.
    steps: Vec<(Label, usize)>,
    /// What those steps bind.
    vars: FxHashSet<Var>,
    unfilled: FxHashSet<Var>,
    values: FxHashMap<Var, Atom>,
}

pub fn run(program: &mut Program, _: &mut Budget) -> bool {
    let functions = program.reachable();
    let makes_knot = |step: &Step| matches!(step, Step::Let(_, Op::Construct(Shape::KNOT), _));
    let has_knot = |&&func: &&Func| {
        program.functions[func]
            .blocks
            .values()
            .flat_map(|block| &block.steps)
            .any(makes_knot)
    };
    let holders: Vec<Func> = functions.iter().filter(has_knot).copied().collect();
    if holders.is_empty() {
        return false;
    }
    let finder = Finder {
        program,
        free: free_vars(program),
        knots: only_accessed(program, &functions),
    };
    let clusters: Vec<_> = holders
        .into_iter()
        .map(|func| (func, finder.clusters(&program.functions[func])))
        .collect();
    let values = clusters
        .iter()
        .flat_map(|(_, clusters)| clusters)
        .flat_map(|cluster| &cluster.values);
    let values: FxHashMap<Var, Atom> = values.map(|(&knot, &value)| (knot, value)).collect();
    if values.is_empty() {
        return false;
    }
    let groups = clusters
        .iter()
        .flat_map(|(func, clusters)| gather(&mut program.functions[*func], clusters));
    let groups: Vec<_> = groups.collect();
    read_directly(program, &values);
    let constructions = Constructions::of(program, &program.reachable());
    for (group, records) in groups {
        group
            .into_iter()
            .for_each(|func| rebuild_records(program, func, &records, &constructions));
    }
    true
}

/// The knots that are only ever read and written, and filled in one place. An export may have several.
fn only_accessed(program: &Program, functions: &[Func]) -> FxHashSet<Var> {
    let (census, mut accesses) = (Census::of(program), FxHashMap::<Var, u32>::default());
    let mut fills = FxHashMap::<Var, u32>::default();
    let blocks = functions
        .iter()
        .flat_map(|&func| program.functions[func].blocks.values());
    for step in blocks.flat_map(|block| &block.steps) {
        if let Step::Let(_, op @ (Op::Field(Shape::KNOT, _) | Op::SetField(Shape::KNOT, _)), args) =
            step
            && let Atom::Var(knot) = args[0]
        {
            *accesses.entry(knot).or_default() += 1;
            if let Op::SetField(_, VALUE) = op {
                *fills.entry(knot).or_default() += 1;
            }
        }
    }
    accesses
        .into_iter()
        .filter(|&(knot, count)| count == census.count(knot) && fills.get(&knot) == Some(&1))
        .map(|(knot, _)| knot)
        .collect()
}

struct Finder<'a> {
    program: &'a Program,
    free: SecondaryMap<Func, Vec<Var>>,
    knots: FxHashSet<Var>,
}

impl Finder<'_> {
    fn clusters(&self, function: &Function) -> Vec<Cluster> {
        let (mut found, mut cluster) = (Vec::new(), Cluster::default());
        for (label, block) in &function.blocks {
            for (index, step) in block.steps.iter().enumerate() {
                if !self.extend(&mut cluster, step, (label, index)) {
                    cluster = Cluster::default();
                } else if cluster.unfilled.is_empty() && !cluster.steps.is_empty() {
                    found.push(mem::take(&mut cluster));
                }
            }
            if block
                .exit
                .operands()
                .filter_map(Atom::var)
                .any(|var| cluster.vars.contains(&var))
            {
                cluster = Cluster::default();
            }
        }
        self.that_can_move(function, found)
    }

    /// Adds a step to the cluster if it belongs there. Fails if the step uses the cluster too early.
    fn extend(&self, cluster: &mut Cluster, step: &Step, place: (Label, usize)) -> bool {
        match step {
            Step::Let(var, Op::Construct(Shape::KNOT), _) if self.knots.contains(var) => {
                cluster.unfilled.insert(*var);
                cluster.vars.insert(*var);
            }
            _ if !mentions(&self.free, step).any(|var| cluster.vars.contains(&var)) => return true,
            Step::Let(_, Op::SetField(Shape::KNOT, field), args) => match (*field, args[0].var()) {
                (VALUE, Some(knot)) if cluster.unfilled.contains(&knot) => {
                    _ = cluster.values.insert(knot, args[1])
                }
                (READY, Some(knot)) if cluster.unfilled.remove(&knot) => {}
                _ => return false,
            },
            Step::Let(var, Op::Construct(shape), _)
                if !self.program.shapes[*shape].has_identity() =>
            {
                cluster.vars.insert(*var);
            }
            Step::Let(..) => return false,
            Step::Functions(group) => cluster
                .vars
                .extend(group.iter().map(|&func| self.program.functions[func].name)),
        }
        cluster.steps.push(place);
        true
    }

    /// Keeps the clusters whose last fill comes after all their steps, and before all other uses.
    fn that_can_move(&self, function: &Function, clusters: Vec<Cluster>) -> Vec<Cluster> {
        let dominators = Dominators::of(function);
        let end = |cluster: &Cluster| cluster.steps[cluster.steps.len() - 1].0;
        let in_line = |cluster: &Cluster| {
            cluster
                .steps
                .iter()
                .all(|step| dominators.dominates(step.0, end(cluster)))
        };
        let mut movable: Vec<bool> = clusters.iter().map(in_line).collect();
        let members = clusters
            .iter()
            .zip(0..)
            .flat_map(|(cluster, index)| cluster.vars.iter().map(move |&var| (var, index)));
        let members: FxHashMap<Var, usize> = members.collect();
        for (label, block) in &function.blocks {
            let vars = block
                .steps
                .iter()
                .flat_map(|step| mentions(&self.free, step))
                .chain(block.uses());
            for &index in vars.filter_map(|var| members.get(&var)) {
                let end = end(&clusters[index]);
                movable[index] &= label < end || dominators.dominates(end, label);
            }
        }
        clusters
            .into_iter()
            .zip(movable)
            .filter_map(|(cluster, movable)| movable.then_some(cluster))
            .collect()
    }
}

/// Moves each cluster's functions and records to its last fill, and returns them.
fn gather(function: &mut Function, clusters: &[Cluster]) -> Vec<(Vec<Func>, FxHashSet<Var>)> {
    let mut arrivals: FxHashMap<(Label, usize), Vec<Step>> = FxHashMap::default();
    let mut gathered = Vec::new();
    for cluster in clusters {
        let (mut group, mut records) = (Vec::new(), Vec::new());
        for &(label, index) in &cluster.steps {
            match mem::replace(
                &mut function.blocks[label].steps[index],
                Step::Functions(Vec::new()),
            ) {
                Step::Functions(functions) => group.extend(functions),
                Step::Let(_, Op::Construct(Shape::KNOT) | Op::SetField(..), _) => {}
                record => records.push(record),
            }
        }
        let block = Block {
            steps: records,
            ..Block::default()
        };
        gathered.push((group.clone(), block.bindings().collect()));
        let steps = [Step::Functions(group)].into_iter().chain(block.steps);
        arrivals.insert(cluster.steps[cluster.steps.len() - 1], steps.collect());
    }
    for (label, block) in function.blocks.iter_mut() {
        let steps = mem::take(&mut block.steps).into_iter().enumerate();
        block.steps = steps
            .flat_map(|(index, step)| arrivals.remove(&(label, index)).unwrap_or(vec![step]))
            .collect();
    }
    gathered
}

/// Replaces each read of a filled knot, and each read of a field of a known record.
fn read_directly(program: &mut Program, values: &FxHashMap<Var, Atom>) {
    let functions = program.reachable();
    let constructions = Constructions::of(program, &functions);
    let mut replacements = FxHashMap::default();
    for &func in &functions {
        for block in program.functions[func].blocks.values_mut() {
            block.steps.retain(|step| {
                let Step::Let(var, Op::Field(shape, index), args) = step else {
                    return true;
                };
                let object = resolve(&replacements, args[0]);
                let record = constructions
                    .get(object)
                    .filter(|made| made.shape == *shape && !program.shapes[*shape].is_mutable());
                let value = match (object.var().and_then(|knot| values.get(&knot)), record) {
                    (Some(_), _) if *index == READY => Atom::Int(1),
                    (Some(&value), _) => value,
                    (None, Some(record)) => record.fields[*index as usize],
                    (None, None) => return true,
                };
                replacements.insert(*var, value);
                false
            });
        }
    }
    substitute(program, &functions, &replacements);
}

/// The records now come after the functions, so a function that needs one whole makes its own.
fn rebuild_records(
    program: &mut Program,
    func: Func,
    records: &FxHashSet<Var>,
    constructions: &Constructions,
) {
    let functions = program.nested_from(func);
    let blocks = functions
        .iter()
        .flat_map(|&func| program.functions[func].blocks.values());
    let mut pending: Vec<(Var, bool)> = blocks
        .flat_map(Block::uses)
        .map(|var| (var, false))
        .collect();
    let (mut copies, mut steps) = (FxHashMap::default(), Vec::new());
    while let Some((var, fields_done)) = pending.pop() {
        let wanted = records.contains(&var) && !copies.contains_key(&var);
        let Some(made) = constructions.get(var.into()).filter(|_| wanted) else {
            continue;
        };
        if fields_done {
            let copy = program.var_like(var);
            steps.push(Step::Let(
                copy,
                Op::Construct(made.shape),
                made.fields.clone(),
            ));
            copies.insert(var, copy.into());
        } else {
            pending.push((var, true));
            pending.extend(
                made.fields
                    .iter()
                    .filter_map(|field| Some((field.var()?, false))),
            );
        }
    }
    program.functions[func].blocks[Label::ENTRY]
        .steps
        .splice(..0, steps);
    substitute(program, &functions, &copies);
}
