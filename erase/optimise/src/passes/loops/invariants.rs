//! Loop-invariant code motion, for loops that make no calls. Cranelift would move the arithmetic, but
//! no load.
//!
//! ```text
//! jump b1(0)                                   n = count_words(a); jump b1(0)
//! b1(i): n = count_words(a); less(i, n)        b1(i): less(i, n)
//! ```

use super::body::{Body, needs_no_test};
use super::{Loop, each_function};
use crate::Context;
use rustc_hash::FxHashSet;
use sheer_ir::{Atom, Function, Program, Statement, Var};

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    each_function(program, context, |program, function, mut loops| {
        loops.retain(|shape| !shape.calls(function));
        let mut changed = false;
        for shape in &loops {
            let moving = invariants(program, function, shape);
            let moves = |one: &mut Statement| matches!(one, Statement::Let(var, ..) if moving.contains(var));
            for &label in &shape.blocks {
                let statements = &mut function.blocks[label].statements;
                let moved: Vec<_> = statements.extract_if(.., moves).collect();
                function.blocks[shape.entry].statements.extend(moved);
            }
            changed |= !moving.is_empty();
        }
        changed
    })
}

/// No test of the loop's comes before those in its head.
fn invariants(program: &Program, function: &Function, shape: &Loop) -> FxHashSet<Var> {
    let (body, mut found) = (Body::of(program, function, shape), FxHashSet::default());
    for &label in &shape.blocks {
        for statement in &function.blocks[label].statements {
            let is_fixed = |&arg: &Atom| {
                body.is_invariant(arg) || arg.var().is_some_and(|var| found.contains(&var))
            };
            if let Statement::Let(var, op, args) = statement
                && args.iter().all(is_fixed)
                && body.is_repeatable(program, *op)
                && (label == shape.head || needs_no_test(program, *op, args))
            {
                found.insert(*var);
            }
        }
    }
    found
}
