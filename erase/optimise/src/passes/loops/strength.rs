//! Strength reduction: a product of the counter and an invariant becomes an induction variable.
//!
//! ```text
//! b1(i): k = mul(i, n); ...; jump b1(i + 1)       b1(i, k): ...; jump b1(i + 1, k + n)
//! ```

use super::body::Body;
use super::induction::Induction;
use super::{Loop, each_function};
use crate::Context;
use sheer_ir::analysis::Dominators;
use sheer_ir::{Arithmetic, Atom, Exit, Function, Op, Program, Statement, Var};

/// Each takes a register.
const MAX_REDUCED: usize = 2;

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    each_function(program, context, |program, function, mut loops| {
        let dominators = Dominators::of(function);
        loops.retain(|shape| shape.is_innermost && !shape.calls(function));
        let reduced = |shape: &&Loop| reduce(program, function, shape, &dominators).is_some();
        loops.iter().filter(reduced).count() > 0
    })
}

fn reduce(
    program: &mut Program,
    function: &mut Function,
    shape: &Loop,
    dominators: &Dominators,
) -> Option<()> {
    let body = Body::of(program, function, shape);
    let mut induction = Induction::of(program, &body, dominators).filter(Induction::is_unit)?;
    // A product by a constant is at most a few shifts.
    let product = |statement: &Statement| match *statement {
        Statement::Let(var, Op::Int(Arithmetic::Mul), _) => {
            let formula = induction.affine(var.into())?;
            Some((var, induction.first(formula), formula.stride.var()?))
        }
        _ => None,
    };
    let products = shape.statements(function).filter_map(product);
    let products: Vec<(Var, Atom, Var)> = products.take(MAX_REDUCED).collect();
    let preheader = Some(induction.preheader).filter(|_| !products.is_empty())?;
    let entry = function.blocks[shape.entry].exit.clone();
    let last = preheader.install(function, shape.entry);
    function.blocks[last].exit = entry;
    for (var, first, stride) in products {
        for &label in &shape.blocks {
            let is_it = |one: &Statement| matches!(one, Statement::Let(own, ..) if *own == var);
            function.blocks[label].statements.retain(|one| !is_it(one));
        }
        function.blocks[shape.head].params.push(var);
        pass(&mut function.blocks[last].exit, first);
        for &latch in &shape.latches {
            let (next, args) = (program.var_like(var), sheer_ir::atoms(&[var, stride]));
            let block = &mut function.blocks[latch];
            (block.statements).push(Statement::Let(next, Op::Int(Arithmetic::Add), args));
            pass(&mut block.exit, next.into());
        }
    }
    Some(())
}

fn pass(jump: &mut Exit, argument: Atom) {
    if let Exit::Jump(_, args) = jump {
        args.push(argument);
    }
}
