//! The static argument transformation, which lets a recursive function be specialised.
//!
//! A parameter that every recursive call passes on unchanged is taken out of the recursion: the
//! static argument transformation of Santos, "Compilation by Transformation in Non-Strict
//! Functional Languages". The outer function no longer calls itself, so the simplifier can copy it
//! to a call where that argument is known. If it never does, lambda lifting undoes the change.
//!
//! ```text
//! map: b0(f, xs): ... call map(f, rest)       map: b0(f, xs0): define go; tail call go(xs0)
//!                                             go: b0(xs): ... call go(rest)
//! ```

use crate::Context;
use crate::analysis::known_code::KnownCode;
use cranelift_entity::SecondaryMap;
use sheer_ir::analysis::Callees;
use sheer_ir::{Atom, Block, Call, Exit, Func, Function, Label, Program, Statement, Var, atoms};

/// How many fields of a record are searched for a function.
const MAX_FIELDS: usize = 64;

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    let callees = context.callees(program);
    let given_code = parameters_given_code(program, &callees);
    let mut changed = false;
    for &func in callees.functions.iter().rev() {
        if let Some(fixed) = given_code[func]
            .as_ref()
            .and_then(|given| fixed_parameters(program, func, given))
        {
            split(program, func, &fixed);
            changed = true;
        }
    }
    changed
}

/// For each function, the parameters at which some call passes a known function or a record of them.
fn parameters_given_code(
    program: &Program,
    callees: &Callees,
) -> SecondaryMap<Func, Option<Vec<bool>>> {
    let code = KnownCode::of(program, callees, MAX_FIELDS);
    let is_code = |&atom: &Atom| code.is_in(program, atom, 1);
    let mut given: SecondaryMap<Func, Option<Vec<bool>>> = SecondaryMap::new();
    for (_, call) in callees
        .functions
        .iter()
        .flat_map(|&func| program.functions[func].calls())
    {
        if let Some(func) = callees.direct(call)
            && call.args.iter().any(is_code)
        {
            let places = given[func].get_or_insert_with(|| vec![false; call.args.len()]);
            places
                .iter_mut()
                .zip(&call.args)
                .for_each(|(place, arg)| *place |= is_code(arg));
        }
    }
    given
}

/// Those of the `wanted` parameters that never change, if the function recurses by calls alone.
fn fixed_parameters(program: &Program, func: Func, wanted: &[bool]) -> Option<Vec<bool>> {
    let (name, params) = (
        program.functions[func].name,
        program.functions[func].params(),
    );
    let (mut fixed, mut calls, mut mentions) = (wanted.to_vec(), 0, 0);
    for inner in program.nested_from(func) {
        let function = &program.functions[inner];
        mentions += function
            .blocks
            .values()
            .flat_map(Block::uses)
            .filter(|&var| var == name)
            .count();
        for (_, call) in function
            .calls()
            .filter(|(_, call)| is_recursive(call, name, params.len()))
        {
            calls += 1;
            for ((fixed, &param), &arg) in fixed.iter_mut().zip(params).zip(&call.args) {
                *fixed &= arg == param.into();
            }
        }
    }
    (calls > 0 && calls == mentions && fixed.contains(&true) && fixed.contains(&false))
        .then_some(fixed)
}

fn is_recursive(call: &Call, name: Var, arity: usize) -> bool {
    !call.forces && call.callee == name.into() && call.args.len() == arity
}

fn split(program: &mut Program, func: Func, fixed: &[bool]) {
    fn varying<T: Copy, C: FromIterator<T>>(items: &[T], fixed: &[bool]) -> C {
        items
            .iter()
            .zip(fixed)
            .filter(|(_, fixed)| !**fixed)
            .map(|(&item, _)| item)
            .collect()
    }
    let (name, params) = (
        program.functions[func].name,
        program.functions[func].params().to_vec(),
    );
    let inner_name = program.var_like(name);
    for inner in program.nested_from(func) {
        for call in program.functions[inner]
            .calls_mut()
            .filter(|call| is_recursive(call, name, params.len()))
        {
            (call.callee, call.args) = (inner_name.into(), varying(&call.args, fixed));
        }
    }
    let mut inner = Function {
        name: inner_name,
        applied: None,
        ..program.functions[func].take()
    };
    inner.blocks[Label::ENTRY].params = varying(&params, fixed);
    let outer = params.iter().zip(fixed).map(|(&param, &fixed)| {
        if fixed {
            param
        } else {
            program.var_like(param)
        }
    });
    let outer: Vec<Var> = outer.collect();
    let call = Exit::tail_call(
        inner_name.into(),
        varying(&atoms(&outer), fixed),
        program.vars[name].span,
    );
    let mut entry = Block::new(outer, call);
    entry
        .statements
        .push(Statement::Functions(vec![program.functions.push(inner)]));
    program.functions[func].blocks.push(entry);
}
