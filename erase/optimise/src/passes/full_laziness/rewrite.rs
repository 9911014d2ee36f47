//! Replacing a call by the force of a thunk that makes it.

use super::constants::Point;
use super::{Operand, Plan};
use rustc_hash::FxHashMap;
use sheer_ir::{
    Atoms, Block, Call, Exit, Field, Func, Function, FunctionKind, Label, Op, Program, Rep, Shape,
    ShapeData, ShapeKind, Statement, Var, VarData, atoms,
};

/// Carries out a plan, and adds to the thunks that `main` is to define. The caller tidies.
pub fn share(program: &mut Program, plan: &Plan, constants: &mut Vec<(Point, Func)>) {
    let (func, label) = plan.site;
    let Exit::Call(call) = program.functions[func].blocks[label].exit.clone() else {
        unreachable!("a plan is for a call");
    };
    let function = &program.functions[func];
    let reps: Vec<Rep> = match call.next {
        Some(next) => (function.blocks[next].params.iter())
            .map(|&param| program.vars[param].rep)
            .collect(),
        None => function.results.clone(),
    };
    // A thunk returns one result, and never a suspension. So the results are kept in a box.
    let shape = program.shapes.shapes.push(ShapeData {
        name: program.names.intern("Shared"),
        kind: ShapeKind::Record,
        fields: vec![Field::WORD; reps.len()],
    });
    let mut made: FxHashMap<&[Operand], Func> = FxHashMap::default();
    let mut suspension = fresh(program, &call, Rep::Any);
    for variant in &plan.variants {
        let mut make = || thunk(program, &call, &variant.args, shape);
        let thunk = match variant.home {
            Some(home) => *made.entry(&variant.args).or_insert_with(|| {
                let thunk = make();
                constants.push((home, thunk));
                thunk
            }),
            None => make(),
        };
        let name = program.functions[thunk].name;
        let block = &mut program.functions[func].blocks[variant.from];
        if variant.home.is_none() {
            block.statements.push(Statement::Functions(vec![thunk]));
        }
        match &mut block.exit {
            Exit::Jump(_, args) => args.push(name.into()),
            _ => suspension = name,
        }
    }
    let boxed = fresh(program, &call, Rep::Value);
    let results: Vec<Var> = reps.iter().map(|&rep| fresh(program, &call, rep)).collect();
    let exit = match call.next {
        Some(next) => Exit::Jump(next, atoms(&results)),
        None => Exit::Return(atoms(&results)),
    };
    let mut unbox = Block::new(vec![boxed], exit);
    let read = |(&var, index)| Statement::Let(var, Op::Field(shape, index), atoms(&[boxed]));
    unbox.statements.extend(results.iter().zip(0..).map(read));
    let blocks = &mut program.functions[func].blocks;
    let force = Call::force(suspension.into(), Some(blocks.push(unbox)), call.span);
    blocks[label].exit = Exit::Call(Call {
        handler: call.handler,
        ..force
    });
    if let Some(join) = plan.join {
        blocks[join].params.push(suspension);
    }
}

/// A thunk that makes `call` with other arguments, and boxes the results.
fn thunk(program: &mut Program, call: &Call, operands: &[Operand], shape: Shape) -> Func {
    let mut thunk = Function::new(fresh(program, call, Rep::Any), Block::default());
    thunk.kind = FunctionKind::Thunk;
    let mut last = Label::ENTRY;
    let mut run = |mut step: Call, results: &[Var]| {
        let next = (thunk.blocks).push(Block::new(results.to_vec(), Exit::Unreachable));
        step.next = Some(next);
        thunk.blocks[std::mem::replace(&mut last, next)].exit = Exit::Call(step);
    };
    let argument = |&operand: &Operand| match operand {
        Operand::Given(atom) => atom,
        Operand::Forced(word) => {
            let value = fresh(program, call, Rep::Value);
            run(Call::force(word, None, call.span), &[value]);
            value.into()
        }
    };
    let args: Atoms = operands.iter().map(argument).collect();
    let fields = 0..program.shapes[shape].fields.len();
    let results: Vec<Var> = fields.map(|_| fresh(program, call, Rep::Any)).collect();
    let moved = Call {
        account: call.account,
        ..Call::new(call.callee, args, None, call.span)
    };
    run(moved, &results);
    let boxed = fresh(program, call, Rep::Object(shape));
    let block = &mut thunk.blocks[last];
    (block.statements).push(Statement::Let(boxed, Op::Construct(shape), atoms(&results)));
    block.exit = Exit::Return(atoms(&[boxed]));
    program.functions.push(thunk)
}

fn fresh(program: &mut Program, call: &Call, rep: Rep) -> Var {
    program.vars.push(VarData {
        name: None,
        span: call.span,
        rep,
    })
}
