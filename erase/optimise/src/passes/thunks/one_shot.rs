//! One-shot thunks: one that is forced at most once, and used in no other way, becomes a function.
//! So does a cheap [action](super::actions).
//!
//! The simplifier then moves its body to where it is forced.
//!
//! ```text
//! define t; switch c [1 -> b1, 0 -> b2]        define t; switch c [1 -> b1, 0 -> b2]
//! b1: force t -> b3                            b1: call t(0) -> b3
//! ```

use super::actions::Actions;
use super::{UNIT, unsuspend};
use crate::Context;
use crate::analysis::occurrences::Occurrences;
use sheer_ir::analysis::{Census, Selector, components};
use sheer_ir::{Exit, Func, Program, Statement};
use std::mem;

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    if !program.lazy {
        return false;
    }
    let (census, callees) = (context.census(program), context.callees(program));
    let split = split_groups(program, context);
    let found = Occurrences::of(program, &callees);
    let actions = Actions {
        program,
        callees: &callees,
        census: &census,
        occurrences: &found,
    };
    let mut chosen = callees.functions.clone();
    chosen.retain(|&func| {
        let (function, forces) = (&program.functions[func], &found.entries[func]);
        function.is_thunk()
            && !forces.is_empty()
            && forces.len() == census.count(function.name) as usize
            && (found.at_most_once(program, &callees, found.definitions[func], forces)
                || actions.is_cheap_action(func))
            && !would_hold_record(program, &census, &found, func)
    });
    for &thunk in &chosen {
        unsuspend(program, thunk);
        for &(func, label) in &found.entries[thunk] {
            if let Exit::Call(call) = &mut program.functions[func].blocks[label].exit {
                call.forces = false;
                call.args.push(UNIT);
            }
        }
    }
    split || !chosen.is_empty()
}

/// Defines apart the members of a group that do not need each other, if any of them is a thunk.
fn split_groups(program: &mut Program, context: &mut Context) -> bool {
    let (functions, mut changed) = (context.functions(program), false);
    let is_mixed = |program: &Program, group: &[Func]| {
        group.len() > 1 && group.iter().any(|&one| program.functions[one].is_thunk())
    };
    for &func in functions.iter() {
        for label in program.functions[func].blocks.keys() {
            let statements = program.functions[func].blocks[label].statements.iter();
            if !statements
                .map(Statement::functions)
                .any(|group| is_mixed(program, group))
            {
                continue;
            }
            let (free, mut statements) = (context.free_vars(program), Vec::new());
            for statement in mem::take(&mut program.functions[func].blocks[label].statements) {
                let group = statement.functions();
                if is_mixed(program, group) {
                    let parts = components(program, &free, group);
                    changed |= parts.len() > 1;
                    statements.extend(parts.into_iter().map(Statement::Functions));
                } else {
                    statements.push(statement);
                }
            }
            program.functions[func].blocks[label].statements = statements;
        }
    }
    changed
}

/// Whether a thunk is a selector that is forced in another function. Moved there, it would be out of
/// the collector's sight, and keep alive the fields that the rest of the program is consuming.
fn would_hold_record(program: &Program, census: &Census, found: &Occurrences, thunk: Func) -> bool {
    let (owner, _) = found.definitions[thunk];
    found.entries[thunk].iter().any(|force| force.0 != owner)
        && Selector::of(program, &program.functions[thunk])
            .is_some_and(|selector| census.count(selector.record) > 1)
}
