//! Cheap eagerness: computing a thunk at once, where that is safe and costs about its allocation.
//!
//! ```text
//! define t     t: m = add(n, 1); return (m)           t = add(n, 1)
//! ```
//!
//! A thunk that forces variables is cheap if they are never thunks. Assuming that of all until the
//! flow analysis shows otherwise finds counters and accumulators that feed themselves, as in Faxén,
//! "Cheap Eagerness: Speculative Evaluation in a Lazy Functional Language".

use super::{compute_at_once, free_standing};
use crate::Context;
use crate::analysis::flow::Flow;
use cranelift_entity::EntitySet;
use rustc_hash::FxHashMap;
use sheer_ir::{Atom, Effect, Exit, Func, Function, IntegerOp, Op, Program, Rep, Statement, Var};

/// The most code in a cheap thunk, not counting the building of its result.
const MAX_CHEAP: usize = 20;

/// Speculates the thunks that force nothing.
pub fn closed(program: &mut Program, context: &mut Context) -> bool {
    if !program.lazy {
        return false;
    }
    let functions = context.functions(program);
    let mut chosen = cheap_thunks(program, context);
    chosen.retain(|&thunk| needed(&program.functions[thunk]).next().is_none());
    speculate(program, &functions, &chosen)
}

/// Speculates the thunks that force only values.
pub fn by_flow(program: &mut Program, context: &mut Context) -> bool {
    if !program.lazy {
        return false;
    }
    let callees = context.callees(program);
    let mut chosen = cheap_thunks(program, context);
    let forced = |&thunk: &Func| {
        let blocks = program.functions[thunk].blocks.values();
        (
            thunk,
            blocks
                .filter_map(|block| block.exit.forced()?.0.var())
                .collect(),
        )
    };
    let conditions: FxHashMap<Func, Vec<Var>> = chosen.iter().map(forced).collect();
    let flow = Flow::speculating(program, &callees, &conditions);
    chosen.retain(|&thunk| needed(&program.functions[thunk]).all(|var| !flow.may_be_thunk(var)));
    speculate(program, &callees.functions, &chosen)
}

fn cheap_thunks(program: &Program, context: &mut Context) -> Vec<Func> {
    let (functions, recursive) = (&*context.functions(program), &*context.recursive(program));
    let is_cheap_thunk = |&func: &Func| {
        let function = &program.functions[func];
        function.is_thunk() && is_cheap(program, function)
    };
    let (standing, mut thunks): (_, Vec<Func>) = rayon::join(
        || free_standing(program, functions, recursive),
        || functions.iter().copied().filter(is_cheap_thunk).collect(),
    );
    thunks.retain(|&thunk| standing.contains(thunk));
    thunks
}

/// Whether a thunk is short, and can neither fail nor loop unless what it forces does.
fn is_cheap(program: &Program, thunk: &Function) -> bool {
    let mut cost = 0;
    thunk.blocks.iter().all(|(label, block)| {
        let is_total = |statement: &Statement| match statement {
            Statement::Let(_, Op::Runtime(_) | Op::Integer(IntegerOp::Mul), _) => false,
            Statement::Let(_, op, _) => op.effect(&program.shapes) <= Effect::Guarded,
            Statement::Functions(_) => true,
        };
        let ends = match &block.exit {
            Exit::Jump(target, _) => *target > label,
            Exit::Switch(_) | Exit::Return(_) => true,
            Exit::Call(call) => call.forces,
            Exit::Raise(_) | Exit::Unreachable => false,
        };
        // A literal tree of constants costs nothing at run time, however large it is.
        let computes =
            |statement: &&Statement| !matches!(statement, Statement::Let(_, Op::Construct(_), _));
        cost += 1 + block.statements.iter().filter(computes).count();
        ends && cost <= MAX_CHEAP && block.statements.iter().all(is_total)
    })
}

/// The variables that a thunk computes with. What it forces last can stand for it unforced.
fn needed(thunk: &Function) -> impl Iterator<Item = Var> {
    thunk
        .blocks
        .values()
        .filter_map(|block| match block.exit.forced()? {
            (Atom::Var(var), Some(_)) => Some(var),
            _ => None,
        })
}

fn speculate(program: &mut Program, functions: &[Func], thunks: &[Func]) -> bool {
    let mut chosen = EntitySet::new();
    for &thunk in thunks {
        let function = &mut program.functions[thunk];
        for block in function.blocks.values_mut() {
            if let Some((word, None)) = block.exit.forced() {
                (block.exit, function.results[0]) = (Exit::Return([word][..].into()), Rep::Any);
            }
        }
        chosen.insert(thunk);
    }
    compute_at_once(program, functions, &chosen);
    !thunks.is_empty()
}
