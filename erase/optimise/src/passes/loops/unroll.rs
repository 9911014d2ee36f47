//! Unrolling a short counted loop whose body is one straight run.
//!
//! A new loop does several iterations at a time with one test, and the old one does the rest. What one
//! iteration stores and the next loads then stays in a register.
//!
//! ```text
//! b1(i): less(i, n); body(i)         b9(i): body(i); ... body(i + 3); same(i + 4, end)
//!                                    b1(i): less(i, n); body(i)
//! ```

use super::body::Body;
use super::induction::Induction;
use super::preheader::funnel;
use super::{Loop, each_function};
use crate::Context;
use rustc_hash::FxHashMap;
use sheer_ir::analysis::Dominators;
use sheer_ir::{Atom, Atoms, Block, Comparison, Effect, Exit, Function, Op, Program, Rep};
use sheer_ir::{Statement, Var, atoms};

/// The most copies of a body, and the most statements in them all.
const MAX_COPIES: usize = 4;
const MAX_UNROLLED: usize = 64;
/// How many rounds of the new loop repay the tests before it.
const MIN_ROUNDS: i64 = 2;

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    let remainders = std::mem::take(&mut context.remainders);
    each_function(program, context, |program, function, mut loops| {
        let dominators = Dominators::of(function);
        let is_remainder = |&param: &Var| remainders.contains(param);
        loops.retain(|shape| !function.blocks[shape.head].params.iter().any(is_remainder));
        let unrolled = |shape: &&Loop| unroll(program, function, shape, &dominators).is_some();
        loops.iter().filter(unrolled).count() > 0
    })
}

fn unroll(
    program: &mut Program,
    function: &mut Function,
    shape: &Loop,
    dominators: &Dominators,
) -> Option<()> {
    let statements: Vec<Statement> = shape
        .statements(function)
        .take(MAX_UNROLLED)
        .cloned()
        .collect();
    let copies = MAX_COPIES.min(1 << (MAX_UNROLLED / statements.len().max(1)).ilog2());
    if copies < 2
        || !statements
            .iter()
            .all(|statement| is_light(program, statement))
    {
        return None;
    }
    let body = Body::of(program, function, shape);
    let mut induction = Induction::of(program, &body, dominators)?;
    let index = induction.counter.index;
    if !induction.is_unit() || !induction.is_straight() {
        return None;
    }
    let span = induction.require_span(MIN_ROUNDS * copies as i64);
    let distance = induction.round_down(span, copies as i64);
    let counter = induction.affine(body.params()[index].into())?;
    let end = induction.at(counter, distance);
    let preheader = Some(induction.preheader).filter(|one| !one.is_hopeless)?;

    let (start, params) = (shape.start(function), body.params().to_vec());
    let next: Atoms = function.blocks[shape.latches[0]].exit.operands().collect();
    let own: Vec<Var> = params
        .iter()
        .map(|&param| program.var_like(param))
        .collect();
    let (mut values, mut block) = (atoms(&own), Block::new(own, Exit::Unreachable));
    for _ in 0..copies {
        values = append(program, &mut block, &statements, (&params, values), &next);
    }
    let is_last = program.var_for(params[index], Rep::Int);
    let test = Op::Compare(Comparison::Same);
    (block.statements).push(Statement::Let(is_last, test, [values[index], end].into()));

    let (rest, head) = (
        funnel(program, function, shape.entry, shape.head),
        function.blocks.push(block),
    );
    let mut last_values = values.clone();
    last_values[index] = end;
    let edges = [Exit::Jump(rest, last_values), Exit::Jump(head, values)];
    let [leave, stay] = edges.map(|exit| function.blocks.push(Block::new(Vec::new(), exit)));
    function.blocks[head].exit = Exit::branch(is_last.into(), leave, stay);
    let last = preheader.install(function, shape.entry);
    function.blocks[last].exit = Exit::Jump(head, start);
    Some(())
}

/// Whether a statement takes so little time that the loop's own test matters beside it.
fn is_light(program: &Program, statement: &Statement) -> bool {
    match *statement {
        Statement::Let(_, Op::Field(..) | Op::SetField(..) | Op::Get(_) | Op::Set(_), _) => true,
        Statement::Let(_, Op::Construct(_) | Op::Runtime(_), _) | Statement::Functions(_) => false,
        Statement::Let(_, op, _) => op.effect(&program.shapes) == Effect::None,
    }
}

/// Appends an iteration, given what the parameters are, and returns what they are for the next.
fn append(
    program: &mut Program,
    block: &mut Block,
    statements: &[Statement],
    (params, values): (&[Var], Atoms),
    next: &[Atom],
) -> Atoms {
    let mut renaming: FxHashMap<Var, Atom> = params.iter().copied().zip(values).collect();
    let mut iteration = Block::new(Vec::new(), Exit::Return(next.into()));
    iteration.statements = statements.to_vec();
    iteration.rebind(|var| {
        let copy = program.var_like(var);
        renaming.insert(var, copy.into());
        copy
    });
    iteration.substitute(|var| renaming.get(&var).copied());
    block.statements.extend(iteration.statements);
    iteration.exit.operands().collect()
}
