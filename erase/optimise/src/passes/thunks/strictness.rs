//! Strictness: evaluating early what is sure to be forced.
//!
//! A thunk that is sure to be forced is computed where it is defined. A parameter that is sure to be
//! forced takes a value, and each call or jump forces its argument first. A function that is also
//! used as a value has been split by then, so its wrapper does the forcing: the worker and wrapper of
//! Peyton Jones and Launchbury, "Unboxed Values as First Class Citizens".
//!
//! ```text
//! sum: b0(total, xs): ...                        sum: b0(total: value, xs: value): ...
//!   define t; tail call sum(t, rest)               t = add(total, x); force rest -> b3(r)
//!                                                  b3: tail call sum(t, r)
//! ```

use super::demand::Demands;
use super::{compute_at_once, free_standing};
use crate::Context;
use crate::rewrite::receivers;
use cranelift_entity::EntitySet;
use sheer_ir::analysis::Callees;
use sheer_ir::{Atom, Block, Call, Exit, Func, Function, Label, Program, Rep, Var, atoms};
use smallvec::SmallVec;
use std::mem;

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    if !program.lazy {
        return false;
    }
    let (callees, recursive) = (&*context.callees(program), &*context.recursive(program));
    let streams = &context.streams;
    let (demands, standing) = rayon::join(
        || Demands::of(program, callees, streams),
        || free_standing(program, &callees.functions, recursive),
    );
    let mut thunks = EntitySet::new();
    thunks.extend(
        standing
            .iter()
            .filter(|&thunk| demands.forced.contains(thunk)),
    );
    let params = strict_parameters(program, callees, &demands);
    // Asking this of a set counts all its members.
    let has_params = !params.is_empty();
    for &func in callees.functions.iter().filter(|_| has_params) {
        let blocks = program.functions[func].blocks.len();
        for label in program.functions[func].blocks.keys() {
            let receivers = receivers(program, callees, func, label).unwrap_or_default();
            let strict: SmallVec<[bool; 8]> = receivers
                .iter()
                .map(|&param| params.contains(param))
                .collect();
            if strict.contains(&true) {
                force_arguments(program, func, label, &strict);
            }
        }
        if program.functions[func].blocks.len() > blocks {
            program.functions[func].tidy();
        }
    }
    params
        .iter()
        .for_each(|param| program.vars[param].rep = Rep::Value);
    compute_at_once(program, &callees.functions, &thunks);
    has_params || !thunks.is_empty()
}

fn strict_parameters(program: &Program, callees: &Callees, demands: &Demands) -> EntitySet<Var> {
    let mut strict = EntitySet::new();
    for &func in &callees.functions {
        let function = &program.functions[func];
        let mut consider = |label: Label, index: usize| {
            let param = function.blocks[label].params[index];
            if program.vars[param].rep == Rep::Any && demands.blocks[func][label].needs(param) {
                strict.insert(param);
            }
        };
        if !callees.escapes(func) {
            (0..function.params().len()).for_each(|index| consider(Label::ENTRY, index));
        }
        // Where branches merely meet, one force is smaller than several, unless some of them vanish.
        let mut heads = EntitySet::new();
        for (label, block) in function.blocks.iter().rev() {
            if let Exit::Jump(target, args) = &block.exit {
                heads.extend(Some(*target).filter(|&target| target <= label));
                let vanishes =
                    |arg: Atom| program.rep(arg) != Rep::Any || callees.thunk(arg).is_some();
                let gains = |&index: &usize| heads.contains(*target) || vanishes(args[index]);
                (0..args.len())
                    .filter(gains)
                    .for_each(|index| consider(*target, index));
            }
        }
    }
    strict
}

/// Forces the `strict` arguments of the jump or call that ends a block, under that call's handler.
/// The caller tidies.
fn force_arguments(program: &mut Program, func: Func, mut label: Label, strict: &[bool]) {
    let mut function = program.functions[func].take();
    for index in (0..strict.len()).filter(|&index| strict[index]) {
        let mut exit = mem::take(&mut function.blocks[label].exit);
        if let Exit::Jump(_, args) | Exit::Call(Call { args, .. }) = &mut exit
            && let Atom::Var(var) = args[index]
            && program.vars[var].rep == Rep::Any
        {
            let (value, span) = (program.var_for(var, Rep::Value), program.vars[var].span);
            args[index] = value.into();
            let rest = Block::new(vec![value], Exit::Unreachable);
            let next = function.blocks.push(rest);
            let mut force = Call::force(var.into(), Some(next), span);
            if let Exit::Call(call) = &mut exit
                && let Some(handler) = call.handler
            {
                call.handler = Some(landing_pad(program, &mut function, handler));
                force.handler = Some(landing_pad(program, &mut function, handler));
            }
            function.blocks[label].exit = Exit::Call(force);
            label = next;
        }
        function.blocks[label].exit = exit;
    }
    program.functions[func] = function;
}

/// A new block that passes an exception on to `handler`.
fn landing_pad(program: &mut Program, function: &mut Function, handler: Label) -> Label {
    let exception = program.var_like(function.blocks[handler].params[0]);
    let jump = Exit::Jump(handler, atoms(&[exception]));
    function.blocks.push(Block::new(vec![exception], jump))
}
