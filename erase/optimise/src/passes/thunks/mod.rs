//! Removing thunks. Each of these passes leaves a program without any as it is.
//!
//! They may change how pure code fails, among the failures that it could reach before the next effect,
//! as in Peyton Jones, Reid, Henderson, Hoare and Marlow, "A Semantics for Imprecise Exceptions".
//! A handler sees that only in an imprecise program. `docs/core.md` has the rule.

mod actions;
pub mod cheap_eagerness;
mod demand;
mod handled;
pub mod one_shot;
pub mod redundant_forces;
pub mod strictness;
pub mod unwrap;

use crate::Context;
use crate::rewrite::insert_call;
use cranelift_entity::EntitySet;
use sheer_ir::{Atom, Func, FunctionKind, Label, Program, Rep, Statement, Var};
use smallvec::smallvec;

/// What a former thunk is called with.
const UNIT: Atom = Atom::Int(0);

/// Whether these passes must see all of a program: to follow its wrappers, or what its handlers enclose.
pub fn need_whole(program: &Program, context: &mut Context) -> bool {
    let functions = context.functions(program);
    let has_handler =
        |&func: &Func| (program.functions[func].calls()).any(|(_, call)| call.handler.is_some());
    unwrap::has_wrappers(program, context)
        || program.lazy && !program.imprecise && functions.iter().any(has_handler)
}

/// The thunks that are defined alone and do not mention themselves, so that they can be computed.
fn free_standing(
    program: &Program,
    functions: &[Func],
    recursive: &EntitySet<Var>,
) -> EntitySet<Func> {
    let blocks = functions
        .iter()
        .flat_map(|&func| program.functions[func].blocks.values());
    let mut thunks = EntitySet::new();
    for statement in blocks.flat_map(|block| &block.statements) {
        if let &[func] = statement.functions()
            && let function = &program.functions[func]
            && function.is_thunk()
            && !recursive.contains(function.name)
        {
            thunks.insert(func);
        }
    }
    thunks
}

/// Makes a thunk an ordinary function of [`UNIT`]. The caller changes its uses.
fn unsuspend(program: &mut Program, thunk: Func) {
    let name = program.functions[thunk].name;
    let unit = program.var_for(name, Rep::Int);
    (program.vars[name].rep, program.vars[unit].name) = (Rep::Pointer, None);
    let function = &mut program.functions[thunk];
    function.kind = FunctionKind::Pure;
    function.blocks[Label::ENTRY].params.push(unit);
}

/// Computes each of the `chosen` thunks where it is defined, and binds its name to the result.
fn compute_at_once(program: &mut Program, functions: &[Func], chosen: &EntitySet<Func>) {
    let is_chosen =
        |statement: &Statement| matches!(statement.functions(), &[func] if chosen.contains(func));
    for &func in functions {
        if !(program.functions[func].children()).any(|child| chosen.contains(child)) {
            continue;
        }
        let mut function = program.functions[func].take();
        for label in function.blocks.keys() {
            let statements = function.blocks[label].statements.iter().enumerate();
            let places: Vec<usize> = statements
                .filter(|statement| is_chosen(statement.1))
                .map(|statement| statement.0)
                .collect();
            for index in places.into_iter().rev() {
                let thunk = function.blocks[label].statements[index].functions()[0];
                let value = program.functions[thunk].name;
                let code = program.var_like(value);
                program.functions[thunk].name = code;
                program.vars[value].rep = program.functions[thunk].results[0];
                unsuspend(program, thunk);

                let (args, span) = (smallvec![UNIT], program.vars[value].span);
                insert_call(&mut function, (label, index + 1), code, args, value, span);
            }
        }
        function.tidy();
        program.functions[func] = function;
    }
}
