//! Removing the backpatching of `let rec`, which flattens recursive modules.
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

use crate::Context;
use crate::rewrite::{resolve, substitute};
use cranelift_entity::SecondaryMap;
use rustc_hash::{FxHashMap, FxHashSet};
use sheer_ir::analysis::{Census, Constructions, Dominators, free_vars, mentions};
use sheer_ir::{Atom, Block, Func, Function, Label, Op, Program, Shape, Statement, Var};
use std::mem;

const READY: u32 = 0;
const VALUE: u32 = 1;

/// Knots whose lifetimes overlap, and what depends on them up to the last fill.
#[derive(Default)]
struct Cluster {
    /// The statements that make, mention and fill the knots, in order.
    statements: Vec<(Label, usize)>,
    /// What those statements bind.
    vars: FxHashSet<Var>,
    unfilled: FxHashSet<Var>,
    values: FxHashMap<Var, Atom>,
}

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    let functions = context.functions(program);
    let makes_knot = |statement: &Statement| {
        matches!(statement, Statement::Let(_, Op::Construct(Shape::KNOT), _))
    };
    let has_knot = |&&func: &&Func| {
        program.functions[func]
            .blocks
            .values()
            .flat_map(|block| &block.statements)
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

/// The knots that are only ever read and written, and filled in one place.
fn only_accessed(program: &Program, functions: &[Func]) -> FxHashSet<Var> {
    let (census, mut accesses) = (Census::of(program), FxHashMap::<Var, u32>::default());
    let mut fills = FxHashMap::<Var, u32>::default();
    let blocks = functions
        .iter()
        .flat_map(|&func| program.functions[func].blocks.values());
    for statement in blocks.flat_map(|block| &block.statements) {
        if let Statement::Let(
            _,
            op @ (Op::Field(Shape::KNOT, _) | Op::SetField(Shape::KNOT, _)),
            args,
        ) = statement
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
            for (index, statement) in block.statements.iter().enumerate() {
                if !self.extend(&mut cluster, statement, (label, index)) {
                    cluster = Cluster::default();
                } else if cluster.unfilled.is_empty() && !cluster.statements.is_empty() {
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

    /// Adds a statement to the cluster if it belongs there. Fails if the statement uses the cluster too early.
    fn extend(&self, cluster: &mut Cluster, statement: &Statement, place: (Label, usize)) -> bool {
        match statement {
            Statement::Let(var, Op::Construct(Shape::KNOT), _) if self.knots.contains(var) => {
                cluster.unfilled.insert(*var);
                cluster.vars.insert(*var);
            }
            _ if !mentions(&self.free, statement).any(|var| cluster.vars.contains(&var)) => {
                return true;
            }
            Statement::Let(_, Op::SetField(Shape::KNOT, field), args) => {
                match (*field, args[0].var()) {
                    (VALUE, Some(knot)) if cluster.unfilled.contains(&knot) => {
                        _ = cluster.values.insert(knot, args[1])
                    }
                    (READY, Some(knot)) if cluster.unfilled.remove(&knot) => {}
                    _ => return false,
                }
            }
            Statement::Let(var, Op::Construct(shape), _)
                if !self.program.shapes[*shape].has_identity() =>
            {
                cluster.vars.insert(*var);
            }
            Statement::Let(..) => return false,
            Statement::Functions(group) => cluster
                .vars
                .extend(group.iter().map(|&func| self.program.functions[func].name)),
        }
        cluster.statements.push(place);
        true
    }

    /// Keeps the clusters whose last fill comes after all their statements, and before all other uses.
    fn that_can_move(&self, function: &Function, clusters: Vec<Cluster>) -> Vec<Cluster> {
        let dominators = Dominators::of(function);
        let end = |cluster: &Cluster| cluster.statements[cluster.statements.len() - 1].0;
        let in_line = |cluster: &Cluster| {
            cluster
                .statements
                .iter()
                .all(|statement| dominators.dominates(statement.0, end(cluster)))
        };
        let mut movable: Vec<bool> = clusters.iter().map(in_line).collect();
        let members = clusters
            .iter()
            .zip(0..)
            .flat_map(|(cluster, index)| cluster.vars.iter().map(move |&var| (var, index)));
        let members: FxHashMap<Var, usize> = members.collect();
        for (label, block) in &function.blocks {
            let vars = block
                .statements
                .iter()
                .flat_map(|statement| mentions(&self.free, statement))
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
    let mut arrivals: FxHashMap<(Label, usize), Vec<Statement>> = FxHashMap::default();
    let mut gathered = Vec::new();
    for cluster in clusters {
        let (mut group, mut records) = (Vec::new(), Vec::new());
        for &(label, index) in &cluster.statements {
            match mem::replace(
                &mut function.blocks[label].statements[index],
                Statement::Functions(Vec::new()),
            ) {
                Statement::Functions(functions) => group.extend(functions),
                Statement::Let(_, Op::Construct(Shape::KNOT) | Op::SetField(..), _) => {}
                record => records.push(record),
            }
        }
        let block = Block {
            statements: records,
            ..Block::default()
        };
        gathered.push((group.clone(), block.bindings().collect()));
        let statements = [Statement::Functions(group)]
            .into_iter()
            .chain(block.statements);
        arrivals.insert(
            cluster.statements[cluster.statements.len() - 1],
            statements.collect(),
        );
    }
    for (label, block) in function.blocks.iter_mut() {
        let statements = mem::take(&mut block.statements).into_iter().enumerate();
        block.statements = statements
            .flat_map(|(index, statement)| {
                arrivals.remove(&(label, index)).unwrap_or(vec![statement])
            })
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
            block.statements.retain(|statement| {
                let Statement::Let(var, Op::Field(shape, index), args) = statement else {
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
    let (mut copies, mut statements) = (FxHashMap::default(), Vec::new());
    while let Some((var, fields_done)) = pending.pop() {
        let wanted = records.contains(&var) && !copies.contains_key(&var);
        let Some(made) = constructions.get(var.into()).filter(|_| wanted) else {
            continue;
        };
        if fields_done {
            let copy = program.var_like(var);
            statements.push(Statement::Let(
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
        .statements
        .splice(..0, statements);
    substitute(program, &functions, &copies);
}
