//! Loop introduction and contification: turning functions into blocks of their callers.

use crate::Context;
use crate::rewrite::{precede_entry, splice};
use cranelift_entity::{EntitySet, SecondaryMap};
use sheer_ir::analysis::Callees;
use sheer_ir::{Atoms, Call, Exit, Func, Function, Label, Program, Statement, Var, table_for};
use std::mem;

/// Turns a function's tail calls of itself into a loop. The loop carries only the parameters that
/// change, and the function can be inlined, since it no longer calls itself.
///
/// ```text
/// f: b0(g, i): ...; tail call f(g, j)        f: b0(g, i0): jump b1(i0)
///                                               b1(i): ...; jump b1(j)
/// ```
pub fn loops(program: &mut Program, context: &mut Context) -> bool {
    let mut changed = false;
    for &func in context.functions(program).iter() {
        let function = &program.functions[func];
        let (name, params) = (function.name, function.params().to_vec());
        let repeats = |call: &Call| {
            call.next.is_none()
                && !call.forces
                && call.callee == name.into()
                && call.args.len() == params.len()
        };
        let calls: Vec<&Call> = function
            .calls()
            .map(|(_, call)| call)
            .filter(|call| repeats(call))
            .collect();
        if calls.is_empty() {
            continue;
        }
        let varies = |&index: &usize| {
            calls
                .iter()
                .any(|call| call.args[index] != params[index].into())
        };
        let varying: Vec<usize> = (0..params.len()).filter(varies).collect();
        if (varying.iter()).any(|&index| context.streams.contains(params[index])) {
            continue;
        }
        let mut outer = params.clone();
        varying
            .iter()
            .for_each(|&index| outer[index] = program.var_like(params[index]));
        let pick =
            |vars: &[Var]| -> Vec<Var> { varying.iter().map(|&index| vars[index]).collect() };

        let function = &mut program.functions[func];
        let head = precede_entry(function, outer.clone(), &pick(&outer));
        function.blocks[head].params = pick(&params);
        for block in function.blocks.values_mut() {
            if let Exit::Call(call) = &block.exit
                && repeats(call)
            {
                block.exit = Exit::Jump(
                    head,
                    varying.iter().map(|&index| call.args[index]).collect(),
                );
            }
        }
        function.tidy();
        changed = true;
    }
    changed
}

/// Where the calls of a function stand and return to.
#[derive(Clone, Default)]
enum Calls {
    #[default]
    None,
    /// All are in one function, and go on to one block or are all tail calls.
    Alike {
        caller: Func,
        next: Option<Label>,
        sites: Vec<Label>,
    },
    Various,
}

/// Moves a function into its one caller, if all its calls return to one place. This is the simplest
/// case of Fluet and Weeks, "Contification Using Dominators"; repeated, it keeps the graph reducible.
///
/// ```text
/// b1: tail call g(1)      b2: tail call g(2)           b1: jump b3(1)     b2: jump b3(2)
/// ```
pub fn run(program: &mut Program, context: &mut Context) -> bool {
    let callees = context.callees(program);
    let mut calls = survey(program, &callees);
    let (mut moved, mut grown) = (EntitySet::new(), EntitySet::new());
    for &func in &callees.functions {
        let Calls::Alike {
            caller,
            next,
            sites,
        } = mem::take(&mut calls[func])
        else {
            continue;
        };
        // One call is the simplifier's business, which also knows when the caller is large enough.
        if sites.len() < 2 || caller == func || moved.contains(caller) || grown.contains(func) {
            continue;
        }
        let (callee, mut function) = (
            program.functions[func].take(),
            program.functions[caller].take(),
        );
        let entry = splice(program, &mut function, callee, next);
        for site in sites {
            let exit = &mut function.blocks[site].exit;
            *exit = Exit::Jump(entry, exit.operands().skip(1).collect::<Atoms>());
        }
        program.functions[caller] = function;
        moved.insert(func);
        grown.insert(caller);
    }
    for &func in callees
        .functions
        .iter()
        .filter(|&&func| !moved.contains(func))
    {
        let function = &mut program.functions[func];
        for statement in function
            .blocks
            .values_mut()
            .flat_map(|block| &mut block.statements)
        {
            if let Statement::Functions(group) = statement {
                group.retain(|&func| !moved.contains(func));
            }
        }
        if grown.contains(func) {
            function.tidy();
        }
    }
    !moved.is_empty()
}

fn survey(program: &Program, callees: &Callees) -> SecondaryMap<Func, Calls> {
    let mut calls: SecondaryMap<Func, Calls> = table_for(&program.functions);
    for &func in &callees.functions {
        let function = &program.functions[func];
        for (site, call) in function.calls() {
            let Some(callee) = callees.private(call) else {
                continue;
            };
            calls[callee] = match (
                mem::take(&mut calls[callee]),
                destination(function, site, call),
            ) {
                (Calls::None, Some(next)) => Calls::Alike {
                    caller: func,
                    next,
                    sites: vec![site],
                },
                (
                    Calls::Alike {
                        caller,
                        next,
                        mut sites,
                    },
                    found,
                ) if (caller, Some(next)) == (func, found) => {
                    sites.push(site);
                    Calls::Alike {
                        caller,
                        next,
                        sites,
                    }
                }
                _ => Calls::Various,
            };
        }
    }
    calls
}

/// The later block that a call's results are passed on to, or none for a tail call.
fn destination(function: &Function, site: Label, call: &Call) -> Option<Option<Label>> {
    match (call.next, call.handler) {
        (None, _) => Some(None),
        (Some(next), None) => function.blocks[next]
            .forwards_to()
            .filter(|&target| target > site)
            .map(Some),
        (Some(_), Some(_)) => None,
    }
}
