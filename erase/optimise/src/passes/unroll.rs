//! Making small recursions do more for each call.
//!
//! Cranelift sets up a function's whole frame before its first test, and in a recursion over a tree
//! half of the calls end at that test. So a function's quick paths are copied to its recursive
//! calls, and a very small function is first inlined into itself, a few levels deep.
//!
//! ```text
//! call f(m) -> b3(r)         c = less(m, 2); switch c [1 -> jump b3(m), 0 -> call f(m) -> b3(r)]
//! ```

use super::modulo_cons;
use crate::Context;
use crate::rewrite::{copy, splice};
use cranelift_entity::EntitySet;
use sheer_ir::{
    Atoms, Block, Effect, Exit, Func, Function, Label, Op, Program, Statement, Switch, atoms,
};

/// The largest that a function may become by being inlined into itself: once, and in the end.
const MAX_UNROLLED_ONCE: usize = 100;
const MAX_UNROLLED: usize = 300;
/// The most code on the quick paths, and in one block of them.
const MAX_QUICK: usize = 24;
const MAX_QUICK_BLOCK: usize = 12;
/// The most recursive calls that get a copy of them.
const MAX_SITES: usize = 16;

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    let census = context.census(program);
    let mut changed = false;
    for &func in context.functions(program).iter() {
        let function = &program.functions[func];
        let (sites, size) = (recursive_calls(function).len(), function.size());
        if sites == 0
            || function.children().next().is_some()
            || modulo_cons::applies(program, &census, func)
        {
            continue;
        }
        let quick = quick_paths(program, func);
        if sites > 1 && (1 + sites) * size <= MAX_UNROLLED_ONCE {
            unroll(program, func, sites, size);
            changed = true;
        }
        let sites = recursive_calls(&program.functions[func]).len();
        if let Some(quick) = quick.filter(|_| sites <= MAX_SITES) {
            changed |= inline_at_recursive_calls(program, func, quick);
        }
    }
    changed
}

/// Inlines a function of some size, with several recursive calls, into itself for as long as it fits.
fn unroll(program: &mut Program, func: Func, sites: usize, size: usize) {
    let (original, mut calls) = (copy(program, func), sites);
    loop {
        inline_at_recursive_calls(program, func, original);
        calls *= sites;
        if calls * sites > MAX_SITES || program.functions[func].size() + calls * size > MAX_UNROLLED
        {
            return;
        }
    }
}

fn recursive_calls(function: &Function) -> Vec<Label> {
    let calls = function
        .calls()
        .filter(|(_, call)| function.is_recursive(call) && call.handler.is_none());
    calls.map(|(label, _)| label).collect()
}

fn inline_at_recursive_calls(program: &mut Program, func: Func, template: Func) -> bool {
    let mut function = program.functions[func].take();
    for site in recursive_calls(&function) {
        if let Exit::Call(call) = std::mem::take(&mut function.blocks[site].exit) {
            let callee = copy(program, template);
            let callee = program.functions[callee].take();
            function.blocks[site].exit =
                Exit::Jump(splice(program, &mut function, callee, call.next), call.args);
        }
    }
    function.tidy();
    program.functions[func] = function;
    true
}

/// A copy of the paths that return at once and without effects. On the others, it calls the original.
fn quick_paths(program: &mut Program, func: Func) -> Option<Func> {
    let quick = copy(program, func);
    let (name, mut function) = (
        program.functions[func].name,
        program.functions[quick].take(),
    );
    let start_over = Exit::tail_call(
        name.into(),
        atoms(function.params()),
        program.vars[name].span,
    );
    let is_cheap = |statement: &Statement| match statement {
        Statement::Let(_, op, _) => {
            op.effect(&program.shapes) <= Effect::Guarded && !matches!(op, Op::Runtime(_))
        }
        Statement::Functions(_) => false,
    };
    let mut useful = EntitySet::new();
    let slow = function.blocks.next_key();
    for (label, block) in function.blocks.iter_mut().rev() {
        let leads_to_return = match &block.exit {
            Exit::Return(_) => true,
            Exit::Jump(..) | Exit::Switch(_) => block
                .exit
                .successors()
                .iter()
                .any(|&next| useful.contains(next)),
            _ => false,
        };
        if leads_to_return
            && block.size() <= MAX_QUICK_BLOCK
            && block.statements.iter().all(is_cheap)
        {
            useful.insert(label);
            if let Exit::Switch(switch) = &mut block.exit {
                merge_slow_arms(switch, &useful);
            }
        } else {
            *block = Block::new(
                std::mem::take(&mut block.params),
                Exit::Jump(slow, Atoms::new()),
            );
        }
    }
    function.blocks.push(Block::new(Vec::new(), start_over));
    function.tidy();
    let worthwhile =
        useful.contains(Label::ENTRY) && function.size() <= MAX_QUICK + 2 + function.params().len();
    program.functions[quick] = function;
    worthwhile.then_some(quick)
}

/// Makes the arms that are not `useful` one default, unless the default is useful itself.
fn merge_slow_arms(switch: &mut Switch, useful: &EntitySet<Label>) {
    let arms = switch.cases.iter().map(|case| case.1);
    let slow: Vec<Label> = arms
        .chain(switch.default)
        .filter(|&arm| !useful.contains(arm))
        .collect();
    if slow.len() > 1 && switch.default.is_none_or(|arm| !useful.contains(arm)) {
        switch.cases.retain(|case| useful.contains(case.1));
        switch.default = Some(slow[0]);
    }
}
