//! The worker/wrapper split of a function that is both called directly and used as a value.
//!
//! The value is a wrapper that takes and returns words. The direct calls go to a worker, whose
//! signature later passes are free to change.
//!
//! ```text
//! f: b0(x): ...    call f(1)    new Box(f)       worker: b0(x): ...    call worker(1)
//!                                                f: b0(y): tail call worker(y)    new Box(f)
//! ```

use crate::Context;
use crate::rewrite::define_beside;
use rustc_hash::FxHashMap;
use sheer_ir::{Block, Exit, Func, Function, Program, Var, atoms};

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    let callees = context.callees(program);
    let mut names: FxHashMap<Func, Var> = FxHashMap::default();
    for &caller in &callees.functions {
        let mut function = program.functions[caller].take();
        for call in function.calls_mut() {
            if let Some(func) = callees.direct(call).filter(|&func| callees.escapes(func)) {
                let name = program.functions[func].name;
                call.callee = (*names.entry(func).or_insert_with(|| program.var_like(name))).into();
            }
        }
        program.functions[caller] = function;
    }
    let mut workers = FxHashMap::default();
    for (&func, &name) in callees
        .functions
        .iter()
        .filter_map(|func| Some((func, names.get(func)?)))
    {
        let worker = Function {
            name,
            ..program.functions[func].take()
        };
        let params: Vec<Var> = worker
            .params()
            .iter()
            .map(|&param| program.var_like(param))
            .collect();
        let call = Exit::tail_call(name.into(), atoms(&params), program.vars[name].span);
        program.functions[func]
            .blocks
            .push(Block::new(params, call));
        workers.insert(func, program.functions.push(worker));
    }
    define_beside(program, &callees.functions, &workers);
    !workers.is_empty()
}
