//! Giving functions all their arguments at once. Every function must still take and return words.

use crate::Context;
use crate::budget::Gain;
use crate::rewrite::{copy, define_beside, total_size};
use cranelift_entity::{EntitySet, SecondaryMap};
use rustc_hash::FxHashMap;
use sheer_ir::analysis::{Callees, Census};
use sheer_ir::{
    Block, Effect, Exit, Func, FunctionKind, Label, MAX_ARITY, Op, Program, Rep, Statement, Var,
    atoms,
};
use std::mem;

/// Merges a function that only takes its arguments apart with the function that it returns.
///
/// ```text
/// f: b0(p): x = Pair.0(p); define g; return (g)       f: b0(p, y): x = Pair.0(p); ...
/// g: b0(y): ...
/// ```
pub fn uncurry(program: &mut Program, context: &mut Context) -> bool {
    let census = context.census(program);
    let mut changed = false;
    for &func in context.functions(program).iter().rev() {
        if let Some(inner) = only_returned(program, &census, func) {
            let mut merged = program.functions[inner].take();
            let outer = &mut program.functions[func];
            let mut first = mem::take(&mut outer.blocks[Label::ENTRY]);
            first.statements.pop();
            let entry = &mut merged.blocks[Label::ENTRY];
            entry.params.splice(..0, first.params);
            entry.statements.splice(..0, first.statements);
            (outer.blocks, outer.results, outer.applied) = (merged.blocks, merged.results, None);
            outer.kind = merged.kind;
            changed = true;
        }
    }
    changed
}

fn only_returned(program: &Program, census: &Census, func: Func) -> Option<Func> {
    let entry = &program.functions[func].blocks[Label::ENTRY];
    let (last, before) = entry.statements.split_last()?;
    let (&[inner], Exit::Return(results)) = (last.functions(), &entry.exit) else {
        return None;
    };
    let is_read = |statement: &Statement| matches!(statement, Statement::Let(_, op @ Op::Field(..), _) if op.effect(&program.shapes) == Effect::Guarded);
    let function = &program.functions[inner];
    let fits = entry.params.len() + function.params().len() <= MAX_ARITY;
    let returned = *results == atoms(&[function.name]) && census.count(function.name) == 1;
    let lazy = function.is_thunk() || program.functions[func].is_thunk();
    (fits && returned && !lazy && before.iter().all(is_read)).then_some(inner)
}

/// Sends a call with too many arguments to a copy of its function that takes one more.
///
/// The copy applies each value that the original returned. No work moves, so this is right however
/// much the function does before it returns its closure. Once the closures are inlined, recursive
/// calls have the extra argument too, and the next round sends them to the same copy. That is how
/// code written in a state or reader monad comes to pass its state as a parameter. A call in the
/// function's own body asks for no copy, since that copy would ask for another, and so on without end.
///
/// ```text
/// call f(x, s)                                  call f'(x, s)
/// f: b0(x): ...; return (g)                     f': b0(x, s): ...; tail call g(s)
/// ```
pub fn raise(program: &mut Program, context: &mut Context) -> bool {
    let callees = context.callees(program);
    let mut raised = existing_copies(program, &callees);
    let mut added = FxHashMap::default();
    for &caller in &callees.functions {
        let calls = program.functions[caller].calls();
        let wanted: Vec<(Label, Func)> = calls
            .filter_map(|(label, call)| Some((label, overapplied(program, &callees, call)?)))
            .filter(|&(_, func)| func != caller)
            .collect();
        for (label, func) in wanted {
            if raised[func].is_none()
                && may_gain(program, &callees, func)
                && let size = total_size(program, func)
                && let Exit::Call(call) = &mut program.functions[caller].blocks[label].exit
                && context
                    .budget
                    .spend(&mut call.account, Gain::Specialises, size)
            {
                let copy = with_one_more(program, func);
                raised[func] = Some(program.functions[copy].name);
                program.functions[func].applied = raised[func];
                added.insert(func, copy);
            }
        }
    }
    define_beside(program, &callees.functions, &added);
    let mut changed = false;
    for &caller in &callees.functions {
        for label in program.functions[caller].blocks.keys() {
            if let Exit::Call(call) = &program.functions[caller].blocks[label].exit
                && let Some(copy) =
                    overapplied(program, &callees, call).and_then(|func| raised[func])
                && let Exit::Call(call) = &mut program.functions[caller].blocks[label].exit
            {
                call.callee = copy.into();
                changed = true;
            }
        }
    }
    changed
}

/// The names of the copies that still refer to their originals, as when a thunk hides the recursive
/// call. To inline such a copy would only peel off one iteration, and the next round another.
pub fn unfinished_copies(program: &Program, context: &mut Context) -> EntitySet<Var> {
    let (functions, mut unfinished) = (context.functions(program), EntitySet::new());
    let originals: FxHashMap<Var, Var> = (functions.iter().map(|&func| &program.functions[func]))
        .filter_map(|function| Some((function.applied?, function.name)))
        .collect();
    if !originals.is_empty() {
        let free = context.free_vars(program);
        for &func in functions.iter() {
            let name = program.functions[func].name;
            if (originals.get(&name)).is_some_and(|original| free[func].contains(original)) {
                unfinished.insert(name);
            }
        }
    }
    unfinished
}

/// The copies from earlier rounds that are still defined beside their originals, and have not come
/// to need an argument evaluated that the original does not.
fn existing_copies(program: &Program, callees: &Callees) -> SecondaryMap<Func, Option<Var>> {
    let mut groups: SecondaryMap<Func, Option<Func>> = SecondaryMap::new();
    let blocks = callees
        .functions
        .iter()
        .flat_map(|&func| program.functions[func].blocks.values());
    for group in blocks
        .flat_map(|block| &block.statements)
        .map(Statement::functions)
    {
        group.iter().for_each(|&func| groups[func] = Some(group[0]));
    }
    let mut copies = SecondaryMap::new();
    for &func in &callees.functions {
        let is_usable = |&var: &Var| {
            callees.named(var.into()).is_some_and(|copy| {
                groups[copy] == groups[func] && takes_as_much(program, copy, func)
            })
        };
        copies[func] = program.functions[func].applied.filter(is_usable);
    }
    copies
}

fn takes_as_much(program: &Program, copy: Func, original: Func) -> bool {
    let reps = |func: Func| {
        program.functions[func]
            .params()
            .iter()
            .map(|&param| program.vars[param].rep)
    };
    let mut pairs = reps(copy).zip(reps(original).chain([Rep::Any]));
    pairs.all(|(wanted, given)| wanted.join(given) == wanted)
}

fn overapplied(program: &Program, callees: &Callees, call: &sheer_ir::Call) -> Option<Func> {
    callees
        .named(call.callee)
        .filter(|&func| program.functions[func].params().len() < call.args.len())
}

/// Whether the function that `func` returns may be known: it makes it, or a known function does.
fn may_gain(program: &Program, callees: &Callees, func: Func) -> bool {
    let function = &program.functions[func];
    let mut tail_calls = function
        .calls()
        .map(|(_, call)| call)
        .filter(|call| call.next.is_none());
    let mut returned = function
        .blocks
        .values()
        .filter_map(|block| match &block.exit {
            Exit::Return(results) => results.first(),
            _ => None,
        });
    let room = function
        .calls()
        .all(|(_, call)| call.args.len() < MAX_ARITY);
    room && (returned.any(|&result| callees.named(result).is_some())
        || tail_calls.any(|call| {
            callees
                .named(call.callee)
                .is_some_and(|callee| callee != func)
        }))
}

fn with_one_more(program: &mut Program, func: Func) -> Func {
    let copy = copy(program, func);
    let extra = program.var_for(program.functions[copy].params()[0], Rep::Any);
    let span = program.vars[program.functions[copy].name].span;
    program.vars[extra].name = None;
    let mut function = program.functions[copy].take();
    function.kind = FunctionKind::Impure;
    function.blocks[Label::ENTRY].params.push(extra);
    for label in function.blocks.keys() {
        if let Some((_, None)) = function.blocks[label].exit.forced() {
            let value = program.var_for(function.name, Rep::Value);
            let block = Block::new(vec![value], Exit::Return(atoms(&[value])));
            function.continue_call(label, block);
        }
    }
    function.tidy();
    for block in function.blocks.values_mut() {
        match &mut block.exit {
            Exit::Return(results) => {
                block.exit = Exit::tail_call(results[0], atoms(&[extra]), span)
            }
            Exit::Call(call) if call.next.is_none() => call.args.push(extra.into()),
            _ => {}
        }
    }
    program.functions[copy] = function;
    copy
}
