//! Tail recursion modulo cons, as in Bour, Clément and Scherer, "Tail Modulo Cons".
//!
//! A function that only puts its recursive result into a new object makes that object first, with
//! a hole, and hands it to a copy of itself that loops and fills each hole in turn.
//!
//! ```text
//! call f(t) -> b1(r)                          c = new Cons(h, _); call fill(t, c) -> b1()
//! b1: c = new Cons(h, r); return (c)          b1: return (c)
//! ```
//!
//! The objects are made with a twin of their shape whose hole is mutable. No other pass may follow,
//! since they would take the two shapes for different objects.

use crate::Context;
use crate::rewrite::{copy, define_beside, precede_entry};
use rustc_hash::FxHashMap;
use sheer_ir::analysis::Census;
use sheer_ir::{
    Atom, Atoms, Block, Call, Effect, Exit, Func, Function, Label, Op, Program, Rep, Shape,
    Statement, Var, atoms,
};
use std::mem;

/// A field of a shape.
type Hole = (Shape, u32);

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    let (census, functions) = (context.census(program), context.functions(program));
    let mut fillers = FxHashMap::default();
    for &func in functions.iter() {
        let Some((sites, (shape, index))) = sites(program, &census, func) else {
            continue;
        };
        let mut twin = program.shapes[shape].clone();
        twin.fields[index as usize].mutable = true;
        let hole = (program.shapes.shapes.push(twin), index);
        let filler = make_filler(program, func, &sites, hole);
        let name = program.functions[filler].name;
        let function = &mut program.functions[func];
        for site in sites {
            let (object, mut call) = build_first(function, site, hole);
            (call.callee, call.next) = (
                name.into(),
                Some(
                    function
                        .blocks
                        .push(Block::new(Vec::new(), Exit::Return(atoms(&[object])))),
                ),
            );
            call.args.push(object.into());
            function.blocks[site].exit = Exit::Call(call);
        }
        function.tidy();
        fillers.insert(func, filler);
    }
    define_beside(program, &functions, &fillers);
    !fillers.is_empty()
}

/// Whether this pass would rewrite a function.
pub fn applies(program: &Program, census: &Census, func: Func) -> bool {
    sites(program, census, func).is_some()
}

/// A function's recursive calls, if all their results go into the same field of the same shape.
fn sites(program: &Program, census: &Census, func: Func) -> Option<(Vec<Label>, Hole)> {
    let function = &program.functions[func];
    let calls = function
        .calls()
        .filter(|(_, call)| function.is_recursive(call));
    let holes: Option<Vec<_>> = calls
        .map(|(label, call)| Some((label, hole(program, census, function, call)?)))
        .collect();
    let (labels, holes): (Vec<Label>, Vec<Hole>) = holes?.into_iter().unzip();
    let first = *holes.first()?;
    holes
        .iter()
        .all(|&hole| hole == first)
        .then_some((labels, first))
}

fn hole(program: &Program, census: &Census, function: &Function, call: &Call) -> Option<Hole> {
    let block = &function.blocks[call.next.filter(|_| call.handler.is_none())?];
    let (
        &[result],
        Some(Statement::Let(object, Op::Construct(shape), fields)),
        Exit::Return(returned),
    ) = (&block.params[..], block.statements.last(), &block.exit)
    else {
        return None;
    };
    let can_go_first = |statement: &Statement| matches!(statement, Statement::Let(_, op, _) if op.effect(&program.shapes) == Effect::None);
    let is_word = !program.vars[result].rep.is_raw();
    let index = fields.iter().position(|&field| field == result.into())?;
    let simple = *returned == atoms(&[*object])
        && census.count(result) == 1
        && block.statements.iter().all(can_go_first);
    (simple && is_word).then_some((*shape, index as u32))
}

/// Moves what follows a recursive call before it. Returns the new object, and takes the call out.
fn build_first(function: &mut Function, site: Label, (twin, index): Hole) -> (Var, Call) {
    let Exit::Call(
        call @ Call {
            next: Some(next), ..
        },
    ) = mem::take(&mut function.blocks[site].exit)
    else {
        unreachable!("a site ends in a call that is followed")
    };
    let mut statements = mem::take(&mut function.blocks[next]).statements;
    let Some(Statement::Let(object, op, fields)) = statements.last_mut() else {
        unreachable!("an object is made last")
    };
    (*op, fields[index as usize]) = (Op::Construct(twin), Atom::Unused);
    let object = *object;
    function.blocks[site].statements.append(&mut statements);
    (object, call)
}

/// A copy of a function that stores its result in the hole of an extra argument.
fn make_filler(program: &mut Program, func: Func, sites: &[Label], hole: Hole) -> Func {
    let filler = copy(program, func);
    let mut function = program.functions[filler].take();
    let destination = program.var_for(function.name, Rep::Pointer);
    let fill = |program: &mut Program, value: Atom| {
        Statement::Let(
            program.var_for(destination, Rep::Int),
            Op::SetField(hole.0, hole.1),
            [destination.into(), value].into(),
        )
    };
    let built: Vec<(Var, Call)> = sites
        .iter()
        .map(|&site| build_first(&mut function, site, hole))
        .collect();
    program.stop_tail_calls(&mut function);
    let head = function.blocks.next_key();
    for block in function.blocks.values_mut() {
        if let Exit::Return(results) = &mut block.exit {
            block
                .statements
                .push(fill(program, mem::replace(results, Atoms::new())[0]));
        }
    }
    for (&site, (object, mut call)) in sites.iter().zip(built) {
        call.args.push(object.into());
        function.blocks[site]
            .statements
            .push(fill(program, object.into()));
        function.blocks[site].exit = Exit::Jump(head, call.args);
    }
    function.blocks[Label::ENTRY].params.push(destination);
    let params: Vec<Var> = function
        .params()
        .iter()
        .map(|&param| program.var_like(param))
        .collect();
    precede_entry(&mut function, params.clone(), &params);
    function.results.clear();
    function.tidy();
    program.functions[filler] = function;
    filler
}
